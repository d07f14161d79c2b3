"""The totals of a Form 1, and the lines that should add up to each."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from form1_inputs.case.items import FACTS
from form1_inputs.form1.filing import Form1Figure, citation
from form1_inputs.form1.lines import LATER_LINES, LINES, ORDER_898_YEAR, read_map
from statements.arithmetic import exact_sum

# The most that rounding each line of a page to the dollar can add up to.
ROUNDING = 10


@dataclass(frozen=True, slots=True)
class Footing:
    """A total and its `parts`, each with its sign: 1, or -1 for a "(Less)" line."""

    total: str
    parts: Mapping[str, int]

    @property
    def page(self) -> int:
        return LINES[self.total].page

    def gap(self, amounts: Mapping[str, Decimal]) -> Decimal | None:
        """The total less its parts, given one period's Form 1 amounts by item.

        A blank part is nil. None where there is nothing to foot: the total is blank, or the
        amounts hold none of this footing's detail, as in a form1 table that was typed.
        """
        has_detail = any(item in amounts for item in (self.total, *self.parts) if item in FACTS)
        if self.total not in amounts or not has_detail or amounts.keys().isdisjoint(self.parts):
            return None
        deducted = (
            amounts[item].copy_negate() if sign > 0 else amounts[item]
            for item, sign in self.parts.items()
            if item in amounts
        )
        return exact_sum(amounts[self.total], *deducted)


def _footings() -> tuple[Footing, ...]:
    parts: dict[str, dict[str, int]] = {}
    for row in read_map("footings.csv"):
        parts.setdefault(row["total"], {})[row["part"]] = -1 if row["sign"] == "-" else 1
    return tuple(Footing(total, signs) for total, signs in parts.items())


FOOTINGS = _footings()


def later_lines(figures: Sequence[Form1Figure], year: int) -> Iterator[Form1Figure]:
    """What the totals of `year`'s filing hold in lines that Order 898 added, which are not read."""
    if year < ORDER_898_YEAR:
        return
    for period in sorted({each.period for each in figures}):
        amounts = {each.item: each.amount for each in figures if each.period == period}
        for footing in FOOTINGS:
            if footing.total in LATER_LINES and (gap := footing.gap(amounts) or 0) > ROUNDING:
                how = f"not filed: line {LINES[footing.total].line} less the lines that were read"
                source = citation(year, footing.page, remark=how)
                yield Form1Figure(LATER_LINES[footing.total], period, Decimal(gap), source)
