"""The totals of a Form 1, and the lines that should add up to each."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from form1_inputs.case.items import FACTS
from form1_inputs.form1.lines import PAGE_OF
from form1_inputs.form1.pages import read_map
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
        return PAGE_OF[self.total]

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

    def holds(self, amounts: Mapping[str, Decimal]) -> bool:
        """Whether there is something to foot, and it foots."""
        gap = self.gap(amounts)
        return gap is not None and abs(gap) <= ROUNDING


def _footings() -> tuple[Footing, ...]:
    parts: dict[str, dict[str, int]] = {}
    for row in read_map("footings.csv"):
        parts.setdefault(row["total"], {})[row["part"]] = -1 if row["sign"] == "-" else 1
    return tuple(Footing(total, signs) for total, signs in parts.items())


FOOTINGS = _footings()
