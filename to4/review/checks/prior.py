"""This cycle's annual and closing figures against the prior cycle's."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from form1_inputs.case.input_ids import entry_id
from form1_inputs.case.items import ITEMS, Kind, Sign
from form1_inputs.common.names import fold
from statements import Finding
from statements.units import dollars
from to4.review.checks.balances import A_AND_G_EXCLUSIONS, O_AND_M_EXCLUSIONS
from to4.review.checks.orders import RECOVERIES
from to4.review.checks.scale_errors import is_near
from to4.review.draft import Draft
from to4.review.figures import Figure, Issue, added, in_percent, report

# Whatever lowers the revenue requirement, and so is worth missing.
_DEDUCTIONS = (
    *O_AND_M_EXCLUSIONS,
    *A_AND_G_EXCLUSIONS,
    "nuclear_insurance",
    "songs_property_taxes",
    "revenue_credits",
    "itc_amortization",
    "excess_deferred_tax_amortization",
    "hv_standby_revenue",
    "lv_standby_revenue",
)
_VOLTAGES = ("hv_plant", "lv_plant")
_NOT_IN_BTRR_EU = (
    "hv_trbaa",
    "lv_trbaa",
    "hv_standby_revenue",
    "lv_standby_revenue",
    "gross_load_mwh",
)
_LARGE_IF_REQUIRED, _LARGE_IF_OPTIONAL = Decimal("0.2"), Decimal("0.5")
# The least change worth reporting, as a share of transmission plant: $500,000 on $5 billion.
_LEAST_CHANGE = Decimal("0.0001")
_VOLTAGE_SHIFT = Decimal("0.05")


def vanished_exclusions(draft: Draft) -> Iterator[Issue]:
    """An exclusion or credit that the prior cycle had, and this one has not (I.B.48, 57, 79)."""
    prior = draft.prior
    if prior is None:
        return
    for name in _DEDUCTIONS:
        now, before = draft.figures(name), prior.figures(name)
        if not draft.is_known(name) or any(each.flagged for each in now):
            continue
        gone = _vanished(now, before) if added(now) else before
        lost = added(gone)
        # A row that has only been renamed leaves the total much as it was.
        if lost <= 0 or added(before) - added(now) < lost / 2:
            continue
        rows = "; ".join(f"{each.label}, {each.show()}, in {each.source.place}" for each in gone)
        message = (
            f"The prior cycle ({prior.origin}) had {rows}. This cycle has nothing for it. "
            "The effect takes the prior amount."
        )
        finding = Finding(
            "vanished_exclusion", "warning", message, now[0].source if now else draft.ledger, name,
            citation=ITEMS[name].citation, expected=f"about {dollars(added(now) + lost)}",
            found=dollars(added(now)) if now else "not provided",
        )  # fmt: skip
        yield Issue(finding, {name: added(now) + lost}, now)


def _vanished(now: list[Figure], before: list[Figure]) -> list[Figure]:
    """The prior rows that no row of this cycle matches, by its note or else by its amount."""
    notes = {fold(each.note) for each in now if each.note}
    earlier_notes = {fold(each.note) for each in before if each.note}
    gone = [each for each in before if fold(each.note) not in notes]
    for figure in now:
        if gone and fold(figure.note) not in earlier_notes:
            gone.remove(min(gone, key=lambda each: abs(each.amount - figure.amount)))
    return gone


def large_changes(draft: Draft) -> Iterator[Issue]:
    """By percent, where dollars of BTRR_EU cannot judge: they are unknown, or it has no effect."""
    prior = draft.prior
    if prior is None:
        return
    yield from _voltage_shift(draft, prior)
    for item, project, figures in draft.series():
        if item.kind in (Kind.MONTHLY, Kind.TWO_POINT) or item.name in _VOLTAGES:
            continue
        if item.sign is Sign.EITHER or (draft.values and item.name not in _NOT_IN_BTRR_EU):
            continue
        if any(each.flagged for each in figures) or not prior.is_known(item.name):
            continue
        now, before = added(figures), added(prior.figures(item.name, project))
        if not before and any(item.name in names for _, names in RECOVERIES.values()):
            continue  # `needs_order` has said all that there is to say.
        large = _LARGE_IF_REQUIRED if item.required else _LARGE_IF_OPTIONAL
        if abs(now - before) <= max(abs(before) * large, draft.size * _LEAST_CHANGE):
            continue
        figure = max(figures, key=lambda each: abs(each.amount))
        change = f"{in_percent(abs(now / before - 1), 0)} " if before else ""
        message = (
            f"{item.label} is {figure.show(now)}, {change}{'up' if now > before else 'down'} from "
            f"{figure.show(before)} in the prior cycle. The effect is that of the change."
        )
        expected = f"about {figure.show(before)}"
        finding = report("large_change", "warning", figure, message, expected=expected).finding
        corrections = {entry_id(item.name, project): before}
        yield Issue(replace(finding, found=figure.show(now)), corrections, figures)


def _voltage_shift(draft: Draft, prior: Draft) -> Iterator[Issue]:
    now, before = draft.of_all_projects(*_VOLTAGES), prior.of_all_projects(*_VOLTAGES)
    if len(now) + len(before) < 4 or any(each.flagged for each in now):
        return
    if not is_near(added(now), added(before)):
        return
    share, earlier = now[0].amount / added(now), before[0].amount / added(before)
    if abs(share - earlier) > _VOLTAGE_SHIFT:
        found, expected = in_percent(share, 0), in_percent(earlier, 0)
        message = (
            f"High voltage is {found} of the plant, and was {expected} in the prior cycle. "
            "This moves cost between the voltages, not into BTRR_EU."
        )
        finding = report("large_change", "warning", now[0], message, expected=expected).finding
        high = added(now) * earlier
        corrections = {"hv_plant": high, "lv_plant": added(now) - high}
        yield Issue(replace(finding, name="hv_plant, lv_plant", found=found), corrections, now)
