"""One figure in this cycle and the prior one, with the amounts that would need no explanation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum
from typing import NamedTuple

from statements import Source
from to4.review.figures import ROUNDING, Figure

# In tolerances: a departure that is never told, one told only if it is worth much, and one that
# is in doubt even as a small understatement.
_NOISE, _NEAR, _GROSS = Decimal("0.2"), Decimal("0.4"), 5


class Benchmark(NamedTuple):
    """An amount that something else in the books would explain. `basis` is a phrase naming it."""

    amount: Decimal
    basis: str


class Concern(IntEnum):
    NONE = 0
    SLIGHT = 1  # material
    DOUBTFUL = 2  # beyond what such a figure varies by, or a large overstatement
    CLEAR = 3  # twice that far, and unlike the growth of both the expenses and the plant


@dataclass(slots=True, eq=False)
class Move:
    """Any amount from the least to the greatest of the `benchmarks` is explained.

    `shares` tells how a dollar of this figure enters the formula's lines, by id. Moves of one
    `subject` may have one cause. `ordinary` amounts are not expected, and would not surprise.
    """

    name: str
    label: str
    subject: str
    prior: Decimal
    current: Decimal
    benchmarks: Sequence[Benchmark]
    tolerance: Decimal
    shares: Mapping[str, Decimal]
    source: Source
    citation: str
    figures: Sequence[Figure] = ()
    ordinary: Sequence[Decimal] = ()
    account: str = ""
    # The item that a Form 1 account is a part of.
    part_of: str = ""
    # A sentence that puts the move in proportion, or tells why it may be right.
    remark: str = ""
    most: Concern = Concern.CLEAR
    may_be_stale: bool = False
    # A whole item of the books, which varies less than an account, a forecast or sales do.
    is_steady: bool = False
    # What the unexplained part, and the whole change, are worth in BTRR_EU.
    effect: Decimal | None = field(default=None, init=False)
    change_effect: Decimal | None = field(default=None, init=False)

    @property
    def nearest(self) -> Benchmark:
        return min(self.benchmarks, key=lambda each: abs(each.amount - self.current))

    @property
    def expected(self) -> Decimal:
        amounts = [each.amount for each in self.benchmarks]
        nearest = min(max(self.current, min(amounts)), max(amounts))
        return self.current if abs(nearest - self.current) < ROUNDING else nearest

    @property
    def unexplained(self) -> Decimal:
        return self.current - self.expected

    @property
    def worth(self) -> Decimal:
        return abs(self.effect or Decimal(0))

    @property
    def is_stale(self) -> bool:
        return self.may_be_stale and self.current == self.prior != 0

    @property
    def departure(self) -> Decimal:
        """The unexplained part, in tolerances."""
        return abs(self.unexplained) / max(self.tolerance, Decimal(1))

    def concern(self, material: Decimal) -> Concern:
        return min(self._concern(material), self.most)

    def _concern(self, material: Decimal) -> Concern:
        if self.is_stale and self.worth * 4 >= material:
            return Concern.CLEAR
        is_large = self.worth >= material * 2
        if self.worth < material or self.departure < (_NOISE if is_large else _NEAR):
            return Concern.NONE
        is_overstated = (self.effect or 0) > 0
        if self.departure <= 1:
            # What customers would overpay is judged by its dollars, though small in percent.
            is_doubtful = self.is_steady and is_overstated and is_large and self.departure >= _NEAR
            return Concern.DOUBTFUL if is_doubtful else Concern.SLIGHT
        if not (is_overstated or is_large or self.departure > _GROSS):
            return Concern.SLIGHT
        margin = self.tolerance / 2
        is_ordinary = bool(self.ordinary) and (
            min(self.ordinary) - margin <= self.current <= max(self.ordinary) + margin
        )
        return Concern.CLEAR if self.departure > 2 and not is_ordinary else Concern.DOUBTFUL
