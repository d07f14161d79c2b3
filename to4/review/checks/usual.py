"""How large each item usually is, for a utility of SDG&E's kind."""

from dataclasses import dataclass
from decimal import Decimal

from to4.review.checks.scale_errors import SCALES
from to4.review.draft import Draft

_DIGITS_SHOWN = 2


@dataclass(frozen=True, slots=True)
class UsualSize:
    least: Decimal
    most: Decimal

    @classmethod
    def of(cls, draft: Draft, item: str) -> "UsualSize":
        least, most = draft.items[item].usual_size
        return cls(least * draft.size, most * draft.size)

    def __contains__(self, amount: Decimal) -> bool:
        return not self.most or self.least <= abs(amount) <= self.most

    def distance(self, amount: Decimal) -> Decimal:
        """How many times an amount, which is not zero, is from the middle of the range."""
        ratio = abs(amount) / ((self.least * self.most).sqrt() or abs(amount))
        return max(ratio, 1 / ratio)

    def correcting_factor(self, amount: Decimal) -> Decimal | None:
        """The change of scale that would bring an amount from outside the range into it."""
        if not amount or amount in self:
            return None
        return next((factor for factor in SCALES if amount * factor in self), None)

    def rounded(self) -> tuple[Decimal, Decimal]:
        least, most = (
            round(bound, _DIGITS_SHOWN - 1 - bound.adjusted()) for bound in (self.least, self.most)
        )
        return least, most
