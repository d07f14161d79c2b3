"""How much the plant, the expenses and the capital grew from the prior cycle."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from form1_inputs.case.items import Kind
from to4.review.checks.balances import A_AND_G_EXCLUSIONS, O_AND_M_EXCLUSIONS
from to4.review.draft import Draft
from to4.review.figures import added, in_percent
from to4.review.year.move import Benchmark

WAGES = ("wages_transmission", "wages_administrative", "wages_total")
ALL_PLANT = (
    "production_plant",
    "transmission_plant",
    "distribution_plant",
    "general_plant",
    "common_plant",
    "intangible_plant",
)
_EXPENSES = (
    *WAGES,
    "transmission_om",
    *O_AND_M_EXCLUSIONS,
    "administrative_and_general",
    *A_AND_G_EXCLUSIONS,
    "payroll_taxes",
    "revenue_credits",
)
# An expense may differ from the others by three times their median difference, within these.
_LEAST_SPREAD, _MOST_SPREAD = Decimal("0.02"), Decimal("0.05")


class GrowthRate(NamedTuple):
    """This year's amount of something for each dollar of last year's."""

    factor: Decimal
    of: str

    def __str__(self) -> str:
        change = in_percent(abs(self.factor - 1))
        return f"the {change} {'fall' if self.factor < 1 else 'growth'} of {self.of}"


UNCHANGED = [GrowthRate(Decimal(1), "nothing")]


def scaled(amount: Decimal, rates: Sequence[GrowthRate]) -> list[Benchmark]:
    """What the prior amount comes to at each rate."""
    same = Benchmark(amount, "the prior amount")
    return [
        Benchmark(amount * rate.factor, str(rate)) if amount and rate.factor != 1 else same
        for rate in rates
    ]


class Growth:
    """Each method gives no rate where a figure behind it is absent or in doubt."""

    def __init__(self, draft: Draft, prior: Draft) -> None:
        self._draft, self._prior = draft, prior
        self.plant = self.of(["transmission_plant"], "transmission plant")
        # A figure that was copied from last year tells nothing of this one.
        factors = [each for each in self._factors(_EXPENSES) if each != 1]
        self.expenses = [GrowthRate(median(factors), "most expenses")] if factors else self.plant
        gaps = [abs(each - median(factors)) for each in factors] or [_MOST_SPREAD]
        self.spread = min(max(3 * median(gaps), _LEAST_SPREAD), _MOST_SPREAD)

    def of(
        self, names: Sequence[str], words: str, *, closing: bool = False, project: str = ""
    ) -> list[GrowthRate]:
        """The growth of these items together: of their averages, or of their closing balances."""
        now, before = (
            level(each, names, closing=closing, project=project)
            for each in (self._draft, self._prior)
        )
        return [GrowthRate(now / before, words)] if now and before and now / before > 0 else []

    def of_wages(self) -> list[GrowthRate]:
        """The middle one of the three is sound, if only one is wrong or two were shifted."""
        factors = self._factors(WAGES)
        return [GrowthRate(median(factors), "the other wages")] if len(factors) > 2 else []

    def _factors(self, names: Iterable[str]) -> list[Decimal]:
        return [rate.factor for name in names for rate in self.of([name], name)]


def level(
    draft: Draft, names: Sequence[str], *, closing: bool = False, project: str = ""
) -> Decimal | None:
    """The sum of these items, or None if any is in doubt."""
    if not all(map(draft.is_known, names)):
        return None
    whole = Decimal(0)
    for name in names:
        figures, kind = draft.figures(name, project), draft.items[name].kind
        is_series = kind in (Kind.MONTHLY, Kind.TWO_POINT)
        if figures and is_series:
            whole += figures[-1].amount if closing else added(figures) / len(figures)
        else:
            whole += added(figures)
    return whole
