"""Each item against the prior cycle, and what should move with what."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from form1_inputs.case.input_ids import entry_id
from form1_inputs.case.items import ITEMS, Item, Kind
from statements.arithmetic import exact_sum
from statements.units import PERCENT, Unit, show
from to4.cases.validation.entries import PREVIOUS_BALANCES
from to4.formula.btrr import ADJUSTMENTS
from to4.formula.parameters import PARAMETERS
from to4.review.checks.balances import A_AND_G_EXCLUSIONS, O_AND_M_EXCLUSIONS, RESERVES
from to4.review.checks.forecast import forecast_additions
from to4.review.checks.orders import RECOVERIES
from to4.review.draft import Draft
from to4.review.figures import Figure, added
from to4.review.year.accounts import account_moves, account_of
from to4.review.year.growth import ALL_PLANT, UNCHANGED, WAGES, Growth, GrowthRate, level, scaled
from to4.review.year.move import Benchmark, Concern, Move

_DEBT = ("bonds", "other_long_term_debt")
_INTEREST = "long_term_debt_interest"
_EXCESS_TAXES = ("excess_deferred_tax_liability", "deficient_deferred_tax_asset")
# Items that one mistake, or one true event, moves together.
_SUBJECTS = {
    "O&M": ("transmission_om", *O_AND_M_EXCLUSIONS),
    "A&G": ("administrative_and_general", *A_AND_G_EXCLUSIONS, "nuclear_insurance"),
    "wages": WAGES,
    "plant": (*ALL_PLANT, "transmission_retirement_costs", "directly_assigned_plant"),
    "deferred taxes": (
        "transmission_adit",
        "general_common_adit",
        "intangible_adit",
        *_EXCESS_TAXES,
    ),
    "capital": (*_DEBT, "reacquired_bonds", "preferred_stock", "proprietary_capital", _INTEREST),
    "property taxes": ("property_taxes", "songs_property_taxes"),
}
_SUBJECT_OF = {name: subject for subject, names in _SUBJECTS.items() for name in names}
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
    _INTEREST: (_DEBT, "debt"),
    "proprietary_capital": (_DEBT, "debt"),
    "transmission_adit": (["transmission_plant"], "transmission plant"),
    "general_common_adit": (["general_plant", "common_plant"], "general and common plant"),
    "intangible_adit": (["intangible_plant"], "intangible plant"),
    "incentive_adit": (["incentive_plant"], "the project's plant"),
}
# These are judged by their average, since their closing balance says little of the year.
_BY_AVERAGE = (
    "materials_and_supplies",
    "prepayments",
    "future_use_plant",
    "directly_assigned_plant",
)
_NOT_COMPARED = (*PREVIOUS_BALANCES, *ADJUSTMENTS, "gross_load_mwh")
_RATIO_TOLERANCE, _PLANT_TOLERANCE, _LUMPY_TOLERANCE = map(Decimal, ("0.025", "0.015", "0.05"))
_SHARE = Unit(PERCENT.name, 2, PERCENT.kind)


class ItemMoves:
    def __init__(self, draft: Draft, prior: Draft, growth: Growth) -> None:
        self._draft, self._prior, self._growth = draft, prior, growth
        # A doubtful plant balance must not make all that is measured against it doubtful too.
        self._in_question: set[str] = set()

    def moves(self) -> Iterator[Move]:
        draft, prior = self._draft, self._prior
        keys = {
            (item.name, project) for each in (draft, prior) for item, project, _ in each.series()
        }
        for name, project in sorted(keys, key=lambda key: (key[0] not in ALL_PLANT, key)):
            is_given = name in draft.items and not draft.is_stand_in(name)
            if name in _NOT_COMPARED or not (is_given and prior.is_known(name)):
                continue
            if move := self._move(draft.items[name], project):
                is_off = move.departure > 1 and move.most > Concern.SLIGHT
                if name in ALL_PLANT and (is_off or any(f.flagged for f in draft.figures(name))):
                    self._in_question.add(name)
                yield move
                yield from account_moves(move, draft, prior, self._growth)

    def _move(self, item: Item, project: str) -> Move | None:
        now, before = (each.figures(item.name, project) for each in (self._draft, self._prior))
        is_series = item.kind in (Kind.MONTHLY, Kind.TWO_POINT)
        if is_series and len(now) != len(self._draft.periods.needed(item.kind)):
            return None  # A balance that is dropped or partly missing is told of elsewhere.
        for draft, rows in ((self._draft, now), (self._prior, before)):
            if not rows and (draft.case.is_estimate or draft.values is None):
                return None  # There, an absent item is not known to be nil.
        is_average = item.name in _BY_AVERAGE
        measured, earlier = (
            (rows[1:] if is_average else rows[-1:]) if is_series else rows for rows in (now, before)
        )
        count = len(measured) if is_series else 1
        current = sum((each.drafted for each in measured), Decimal(0)) / count
        last = added(earlier) / (len(earlier) or 1) if is_series else added(earlier)
        if not (current or last):
            return None
        if is_series:
            benchmarks = self._for_balance(item, project, now[0].amount, before, last)
            shares = _months_moved(now, is_average)
        else:
            benchmarks = scaled(last, self._rates(item, project))
            shares = {entry_id(item.name, project): Decimal(1)}
        ordinary = scaled(last, [*self._growth.expenses, *self._growth.plant])
        which = "average" if is_average else "closing balance" if is_series else ""
        move = Move(
            ", ".join(filter(None, (item.name, project))),
            ", ".join(filter(None, (item.label, project, which))),
            project or _SUBJECT_OF.get(item.name, item.name), last, current, benchmarks,
            abs(last) * self._tolerance(item), shares,
            max(measured, key=lambda each: abs(each.amount)).source if now else self._draft.ledger,
            item.citation, measured, [each.amount for each in ordinary], account_of(item),
            remark=self._ratio(item, project), may_be_stale=item.required and item.name != "bonds",
            is_steady=True,
        )  # fmt: skip
        return self._qualified(move, item, now)

    def _qualified(self, move: Move, item: Item, figures: list[Figure]) -> Move:
        needs_order = any(item.name in names for _, names in RECOVERIES.values())
        is_reported = any(each.flagged for each in figures) or not self._draft.is_known(item.name)
        if is_reported or item.name in self._draft.reported_ids or (needs_order and not move.prior):
            move.most = Concern.NONE
        elif item.name == "transmission_plant" and move.unexplained < 0 and not move.is_stale:
            move.most = Concern.SLIGHT  # Projects are often late.
        elif not move.prior and self._is_new_by_law(item):
            move.most = Concern.SLIGHT
            move.remark = "An order, or a change in the tax rate, gives a reason for it to be new."
        return move

    def _is_new_by_law(self, item: Item) -> bool:
        rates, year = PARAMETERS["federal_tax_rate"].history, self._draft.periods.year
        # Deferred taxes are remeasured at the end of the year before the rate changes.
        has_changed = any(-1 <= year - day.year <= 2 for day in list(rates)[1:])
        is_excess = item.name in (*_EXCESS_TAXES, "excess_deferred_tax_amortization")
        return item.name not in ITEMS or (is_excess and has_changed)

    def _rates(self, item: Item, project: str) -> list[GrowthRate]:
        growth, name = self._growth, item.name
        all_plant = growth.of(ALL_PLANT, "all plant", closing=True)
        if name in WAGES:
            rates = growth.of_wages()
        elif name in _DEBT:
            equity = growth.of(["proprietary_capital"], "equity")
            rates = [*equity, *growth.of([_INTEREST], "interest"), *all_plant]
            rates += UNCHANGED if name != "bonds" else []
        elif name in (_INTEREST, "proprietary_capital"):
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
        if not self._in_question.isdisjoint(names):
            rates += self._growth.expenses
        return rates

    def _for_balance(
        self, item: Item, project: str, opening: Decimal, before: list[Figure], last: Decimal
    ) -> list[Benchmark]:
        """The year's movement is set against the prior year's, from this year's own opening."""
        rise = before[-1].amount - before[0].amount if len(before) > 1 else Decimal(0)
        start = last if item.name in _BY_AVERAGE and item.required else opening
        benchmarks = [Benchmark(start + rise, "the prior year's movement")]
        if len(before) > 1 and before[0].amount > 0:
            rate = GrowthRate(before[-1].amount / before[0].amount, "the prior year")
            benchmarks += scaled(start, [rate]) if item.name in ALL_PLANT else []
        benchmarks += scaled(start, self._in_proportion(item, project))
        if item.name in RESERVES:
            benchmarks += self._as_accrued(RESERVES[item.name], opening, rise)
        elif item.name == "transmission_plant" or item.by_project:
            benchmarks += self._as_forecast(item, project, opening)
        if item.required and item.name not in (
            *_STEADY,
            "transmission_plant",
            "transmission_reserve",
        ):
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

    def _tolerance(self, item: Item) -> Decimal:
        if item.name == "transmission_plant":
            return _PLANT_TOLERANCE
        if item.name in _BY_AVERAGE or not item.required or item.name not in ITEMS:
            return max(_LUMPY_TOLERANCE, 2 * self._growth.spread)
        is_ratio = item.name in _STEADY or item.kind.is_balance
        return _RATIO_TOLERANCE if is_ratio else self._growth.spread

    def _ratio(self, item: Item, project: str) -> str:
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
            shares.append(show(part / whole, _SHARE))
        return f"It is {shares[0]} of {words}, and was {shares[1]}."


def _months_moved(figures: list[Figure], is_level: bool) -> dict[str, Decimal]:
    """A change in the average is in every month. One in the closing balance builds up evenly."""
    last = len(figures) - 1
    return {
        each.id: Decimal(1) if is_level else Decimal(n) / last
        for n, each in enumerate(figures)
        if n
    }
