"""What each item is expected to follow from one year to the next, and how closely."""

from collections.abc import Sequence
from decimal import Decimal

from form1_inputs.case.items import ITEMS, Item, Kind
from statements.arithmetic import exact_sum
from to4.review.checks.balances import RESERVES
from to4.review.checks.forecast import forecast_additions
from to4.review.draft import Draft
from to4.review.figures import Figure, added, in_percent
from to4.review.year.growth import ALL_PLANT, UNCHANGED, WAGES, Growth, GrowthRate, level, scaled
from to4.review.year.move import Benchmark

DEBT = ("bonds", "other_long_term_debt")
INTEREST = "long_term_debt_interest"
# The ratios that should hold steady: each item, with what it is a share of.
_STEADY: dict[str, tuple[Sequence[str], str]] = {
    "transmission_depreciation": (["transmission_plant"], "transmission plant"),
    "equity_afudc_depreciation": (["transmission_plant"], "transmission plant"),
    "general_depreciation": (["general_plant"], "general plant"),
    "common_depreciation": (["common_plant"], "common plant"),
    "intangible_amortization": (["intangible_plant"], "intangible plant"),
    "incentive_depreciation": (["incentive_plant"], "the project's plant"),
    "property_taxes": (ALL_PLANT, "all plant"),
    "payroll_taxes": (["wages_total"], "wages"),
    INTEREST: (DEBT, "debt"),
    "proprietary_capital": (DEBT, "debt"),
    "transmission_adit": (["transmission_plant"], "transmission plant"),
    "general_common_adit": (["general_plant", "common_plant"], "general and common plant"),
    "intangible_adit": (["intangible_plant"], "intangible plant"),
    "incentive_adit": (["incentive_plant"], "the project's plant"),
}
# These are judged by their average, since their closing balance says little of the year.
BY_AVERAGE = (
    "materials_and_supplies",
    "prepayments",
    "future_use_plant",
    "directly_assigned_plant",
)
_RATIO_TOLERANCE, _PLANT_TOLERANCE, _LUMPY_TOLERANCE = map(Decimal, ("0.025", "0.015", "0.05"))


class Expectations:
    def __init__(self, draft: Draft, prior: Draft, growth: Growth) -> None:
        self._draft, self._prior, self._growth = draft, prior, growth
        # A doubtful plant balance must not make all that is measured against it doubtful too.
        self.in_question: set[str] = set()

    def rates(self, item: Item, project: str) -> list[GrowthRate]:
        growth, name = self._growth, item.name
        all_plant = growth.of(ALL_PLANT, "all plant", closing=True)
        if name in WAGES:
            rates = growth.of_wages()
        elif name in DEBT:
            equity = growth.of(["proprietary_capital"], "equity")
            rates = [*equity, *growth.of([INTEREST], "interest"), *all_plant]
            rates += UNCHANGED if name != "bonds" else []
        elif name in (INTEREST, "proprietary_capital"):
            rates = [*self._in_proportion(item, project), *all_plant]
        elif name in ("hv_plant", "lv_plant"):
            rates = growth.of(["transmission_plant"], "transmission plant", closing=True)
        elif name.endswith(("_depreciation", "intangible_amortization")):
            rates = self._in_proportion(item, project)
        else:
            rates = [*self._in_proportion(item, project), *growth.expenses]
            is_fixed = item.kind is Kind.CLOSING or "amortization" in name or name not in ITEMS
            rates += UNCHANGED if is_fixed else []
        return rates or growth.expenses or UNCHANGED

    def _in_proportion(self, item: Item, project: str) -> list[GrowthRate]:
        if item.name not in _STEADY:
            return []
        names, words = _STEADY[item.name]
        rates = self._growth.of(names, words, closing=item.kind.is_balance, project=project)
        if not self.in_question.isdisjoint(names):
            rates += self._growth.expenses
        return rates

    def for_balance(
        self, item: Item, project: str, opening: Decimal, before: list[Figure], last: Decimal
    ) -> list[Benchmark]:
        """The year's movement is set against the prior year's, from this year's own opening."""
        rise = before[-1].amount - before[0].amount if len(before) > 1 else Decimal(0)
        start = last if item.name in BY_AVERAGE and item.required else opening
        benchmarks = [Benchmark(start + rise, "the prior year's movement")]
        if len(before) > 1 and before[0].amount > 0:
            rate = GrowthRate(before[-1].amount / before[0].amount, "the prior year")
            benchmarks += scaled(start, [rate]) if item.name in ALL_PLANT else []
        benchmarks += scaled(start, self._in_proportion(item, project))
        if item.name in RESERVES:
            benchmarks += self._as_accrued(RESERVES[item.name], opening, rise)
        elif item.name == "transmission_plant" or item.by_project:
            benchmarks += self._as_forecast(item, project, opening)
        has_its_own = item.name in (*_STEADY, "transmission_plant", "transmission_reserve")
        if item.required and not has_its_own:
            benchmarks += scaled(start, self._growth.expenses)
        if not item.required or item.name not in ITEMS:
            benchmarks.append(Benchmark(opening, "the opening balance"))
        return benchmarks

    def _as_accrued(self, expense: str, opening: Decimal, rise: Decimal) -> list[Benchmark]:
        """A reserve grows by the year's expense, less retirements and the cost of removal."""
        accrued = level(self._draft, [expense])
        return [
            *([Benchmark(opening + accrued, "the year's expense")] if accrued else []),
            *(
                Benchmark(opening + rise * rate.factor, f"the prior year's movement, with {rate}")
                for rate in self._growth.of([expense], "the expense")
            ),
        ]

    def _as_forecast(self, item: Item, project: str, opening: Decimal) -> list[Benchmark]:
        draft, basis = self._draft, "the prior cycle's forecast"
        if item.name == "transmission_plant":
            due = forecast_additions(self._prior, draft.periods.base)
            pace = forecast_additions(draft, draft.periods.following_year)
            # A busier year than the last is no surprise where the next is to be as busy.
            busier = [Benchmark(opening + pace, "the pace of the forecast")] if pace > due else []
            # Nor is a year in which projects were late, and plant grew only as distribution did.
            slower = self._growth.of(["distribution_plant"], "distribution plant", closing=True)
            late = [each for each in scaled(opening, slower) if each.amount < opening + due]
            return [Benchmark(opening + due, basis), *busier, *late] if due else busier
        rows = (row for row in self._prior.case.forecast if row.month in draft.periods.base)
        closing = opening + exact_sum(*(row.amount for row in rows if row.project == project))
        if item.name == "incentive_cwip":
            return [Benchmark(closing, basis), Benchmark(Decimal(0), "the project's completion")]
        cwip = added(draft.figures("incentive_cwip", project)[:1])
        return [Benchmark(closing + cwip, basis)] if item.name == "incentive_plant" else []

    def tolerance(self, item: Item) -> Decimal:
        if item.name == "transmission_plant":
            return _PLANT_TOLERANCE
        if item.name in BY_AVERAGE or not item.required or item.name not in ITEMS:
            return max(_LUMPY_TOLERANCE, 2 * self._growth.spread)
        is_ratio = item.name in _STEADY or item.kind.is_balance
        return _RATIO_TOLERANCE if is_ratio else self._growth.spread

    def ratio(self, item: Item, project: str) -> str:
        if item.name not in _STEADY:
            return ""
        names, words = _STEADY[item.name]
        shares = []
        for draft in (self._draft, self._prior):
            part, whole = (
                level(draft, each, closing=item.kind.is_balance, project=project)
                for each in ([item.name], names)
            )
            if not (part and whole):
                return ""
            shares.append(in_percent(part / whole, 2))
        return f"It is {shares[0]} of {words}, and was {shares[1]}."
