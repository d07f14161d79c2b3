"""Each item against the prior cycle."""

from collections.abc import Iterator
from decimal import Decimal

from form1_inputs.case.input_ids import entry_id
from form1_inputs.case.items import ITEMS, Item, Kind
from to4.cases.validation.entries import PREVIOUS_BALANCES
from to4.formula.btrr import ADJUSTMENTS
from to4.formula.parameters import PARAMETERS
from to4.review.checks.balances import A_AND_G_EXCLUSIONS, O_AND_M_EXCLUSIONS
from to4.review.checks.orders import RECOVERIES
from to4.review.draft import Draft
from to4.review.figures import Figure, added
from to4.review.year.accounts import account_moves, account_of
from to4.review.year.expectations import BY_AVERAGE, DEBT, INTEREST, Expectations
from to4.review.year.growth import ALL_PLANT, WAGES, Growth, scaled
from to4.review.year.move import Concern, Move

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
    "capital": (*DEBT, "reacquired_bonds", "preferred_stock", "proprietary_capital", INTEREST),
    "property taxes": ("property_taxes", "songs_property_taxes"),
}
_SUBJECT_OF = {name: subject for subject, names in _SUBJECTS.items() for name in names}
_NOT_COMPARED = (*PREVIOUS_BALANCES, *ADJUSTMENTS, "gross_load_mwh")


class ItemMoves:
    def __init__(self, draft: Draft, prior: Draft, growth: Growth) -> None:
        self._draft, self._prior, self._growth = draft, prior, growth
        self._expected = Expectations(draft, prior, growth)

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
                    self._expected.in_question.add(name)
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
        is_average = item.name in BY_AVERAGE
        measured, earlier = (
            (rows[1:] if is_average else rows[-1:]) if is_series else rows for rows in (now, before)
        )
        count = len(measured) if is_series else 1
        current = sum((each.drafted for each in measured), Decimal(0)) / count
        last = added(earlier) / (len(earlier) or 1) if is_series else added(earlier)
        if not (current or last):
            return None
        if is_series:
            benchmarks = self._expected.for_balance(item, project, now[0].amount, before, last)
            shares = _months_moved(now, is_average)
        else:
            benchmarks = scaled(last, self._expected.rates(item, project))
            shares = {entry_id(item.name, project): Decimal(1)}
        ordinary = scaled(last, [*self._growth.expenses, *self._growth.plant])
        which = "average" if is_average else "closing balance" if is_series else ""
        move = Move(
            ", ".join(filter(None, (item.name, project))),
            ", ".join(filter(None, (item.label, project, which))),
            project or _SUBJECT_OF.get(item.name, item.name), last, current, benchmarks,
            abs(last) * self._expected.tolerance(item), shares,
            max(measured, key=lambda each: abs(each.amount)).source if now else self._draft.ledger,
            item.citation, measured, [each.amount for each in ordinary], account_of(item),
            remark=self._expected.ratio(item, project), is_steady=True,
            may_be_stale=item.required and item.name != "bonds",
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


def _months_moved(figures: list[Figure], is_level: bool) -> dict[str, Decimal]:
    """A change in the average is in every month. One in the closing balance builds up evenly."""
    last = len(figures) - 1
    return {
        each.id: Decimal(1) if is_level else Decimal(n) / last
        for n, each in enumerate(figures)
        if n
    }
