"""Franchise fees and uncollectibles, which rates add (§6) and the account takes out (§7)."""

from dataclasses import dataclass
from decimal import Decimal

from form1_inputs.reliability.reader import InputReader
from statements import NOT_PROVIDED, Expr, Line, Source, Statement
from statements.units import PERCENT, show
from to4.reliability.documents import section

_HIGH_RATE, _IMPOSSIBLE_RATE = Decimal("0.05"), Decimal("0.5")


@dataclass(frozen=True, slots=True)
class OptionFigure:
    """A figure from outside any table, such as an option's."""

    value: Decimal = Decimal(0)
    source: Source = NOT_PROVIDED


@dataclass(frozen=True, slots=True)
class FeeRates:
    franchise: OptionFigure = OptionFigure()
    uncollectible: OptionFigure = OptionFigure()

    def check(self, reader: InputReader) -> None:
        for rate in (self.franchise, self.uncollectible):
            message = f"{show(rate.value, PERCENT)} is not a likely rate."
            cure = "Write one percent as 1% or 0.01."
            if not 0 <= rate.value < _IMPOSSIBLE_RATE:
                reader.reject(rate.source, message, cure)
            elif rate.value > _HIGH_RATE:
                reader.findings.warn("range", rate.source, message, cure)


class Fees:
    """The two rates as lines. Each applies before both, and uncollectibles only to end users."""

    def __init__(self, sheet: Statement, rates: FeeRates) -> None:
        def line(id: str, label: str, rate: OptionFigure) -> Line:
            return sheet.input(id, label, rate.value, rate.source, section("6, 7"), PERCENT)

        self.franchise = line("franchise_rate", "Franchise Fee Rate", rates.franchise)
        self.uncollectible = line("uncollectible_rate", "Uncollectible Rate", rates.uncollectible)

    def taken_from(self, revenue: Expr, *, end_use: bool) -> Expr:
        """Find the amount that comes to `revenue` once its fees are added."""
        multiplier = 1 + self.franchise
        return revenue / (multiplier + self.uncollectible if end_use else multiplier)
