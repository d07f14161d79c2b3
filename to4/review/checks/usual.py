"""How large each item usually is, for a utility of SDG&E's kind.

The bounds in usual_sizes.csv are multiples of transmission plant. They are this program's
judgement, not the tariff's, and are wide: they are there to tell dollars from thousands.
"""

import csv
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path

from to4.review.checks.scale_errors import SCALES
from to4.review.draft import Draft

_FILE = Path(__file__).with_name("usual_sizes.csv")
_MINOR_ITEM = (Decimal("0.00002"), Decimal("0.01"))
_DIGITS_SHOWN = 2


@dataclass(frozen=True, slots=True)
class Usual:
    least: Decimal
    most: Decimal

    @classmethod
    def of(cls, draft: Draft, item: str) -> "Usual":
        least, most = _multiples().get(item, _MINOR_ITEM)
        return cls(least * draft.size, most * draft.size)

    def __contains__(self, amount: Decimal) -> bool:
        return not self.most or self.least <= abs(amount) <= self.most

    def distance(self, amount: Decimal) -> Decimal:
        """How many times an amount, which is not zero, is from the middle of the range."""
        ratio = abs(amount) / ((self.least * self.most).sqrt() or abs(amount))
        return max(ratio, 1 / ratio)

    def slip(self, amount: Decimal) -> Decimal | None:
        """The change of scale that would bring an amount from outside the range into it."""
        if not amount or amount in self:
            return None
        return next((slip for slip in SCALES if amount * slip in self), None)

    def rounded(self) -> tuple[Decimal, Decimal]:
        least, most = (
            round(bound, _DIGITS_SHOWN - 1 - bound.adjusted()) for bound in (self.least, self.most)
        )
        return least, most


@cache
def _multiples() -> dict[str, tuple[Decimal, Decimal]]:
    with _FILE.open(encoding="utf-8", newline="") as stream:
        rows = csv.DictReader(stream)
        return {row["item"]: (Decimal(row["least"]), Decimal(row["most"])) for row in rows}
