"""An item's own rows, against each other: spikes, repeats, movements and gaps."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from statistics import median

from form1_inputs.case.items import ITEMS, Item, Kind
from form1_inputs.common.names import fold
from statements import Finding, Severity
from statements.units import dollars
from to4.formula.btrr import ADJUSTMENTS
from to4.review.draft import Draft
from to4.review.figures import Figure, Issue, added, report, unflagged

O_AND_M_EXCLUSIONS = (
    "scheduling_and_dispatch_services",
    "reliability_planning_services",
    "transmission_by_others",
    "om_exclusions",
)
A_AND_G_EXCLUSIONS = (
    "property_insurance",
    "franchise_requirements",
    "general_advertising",
    "ag_exclusions",
    "cpuc_intervenor_funding",
    "cpuc_mandated_costs",
)
# The least spike worth reporting, as a share of the balance.
_STEADY = {"transmission_plant": Decimal("0.01"), "transmission_reserve": Decimal("0.01")}
_LUMPY = {"prepayments": Decimal("0.3"), "incentive_cwip": Decimal("0.15")}
_OTHER_SPIKE = Decimal("0.05")
_USUAL_STEPS = 3
_GROSS_SPIKE = 20
# A first or last month has one neighbour, and a large project may well close in December.
_END_SPIKE = 8
_MOST_MOVEMENT = Decimal("0.5")
_LEAST_MOVEMENT = Decimal("0.001")
RESERVES = {
    "transmission_reserve": "transmission_depreciation",
    "general_reserve": "general_depreciation",
    "common_reserve": "common_depreciation",
    "intangible_reserve": "intangible_amortization",
}
_MOST_ACCRUAL = Decimal("1.5")
_USUALLY_GIVEN = (
    "scheduling_and_dispatch_services",
    "reliability_planning_services",
    "om_exclusions",
    "franchise_requirements",
    "general_advertising",
    "ag_exclusions",
    "cpuc_mandated_costs",
    "revenue_credits",
)


def spikes(draft: Draft) -> Iterator[Issue]:
    """A month, or two, that leaves the path of a 13-month balance and comes back (II.A.1)."""
    for _, figures, floor, step in _monthly_balances(draft):
        least = max(floor, step * _USUAL_STEPS, Decimal(1))
        for width in (1, 2):
            windows = [figures[n : n + width + 2] for n in range(len(figures) - width - 1)]
            for window in sorted(windows, key=_excursion, reverse=True):
                if _excursion(window) > least and not any(each.flagged for each in window[1:-1]):
                    yield _spike(window, _excursion(window) > floor * _GROSS_SPIKE > 0)


def spikes_at_ends(draft: Draft) -> Iterator[Issue]:
    for item, figures, floor, step in _monthly_balances(draft):
        if not item.by_project and not any(each.flagged for each in figures[1:-1]):
            least = max(floor, step) * _END_SPIKE
            # The prior cycle has already confirmed the opening balance, or faulted it.
            yield from () if draft.prior else _spike_at_end(figures[:3], least)
            yield from _spike_at_end(figures[:-4:-1], least)


def _monthly_balances(draft: Draft) -> Iterator[tuple[Item, list[Figure], Decimal, Decimal]]:
    """Each whole balance, with the least spike worth reporting and its median monthly step."""
    for item, _, figures in draft.series():
        if item.kind is Kind.MONTHLY and len(figures) == len(draft.periods.needed(item.kind)):
            share = (_STEADY | _LUMPY).get(item.name, _OTHER_SPIKE)
            floor = share * median(abs(each.amount) for each in figures)
            step = median(abs(b.amount - a.amount) for a, b in pairwise(figures))
            yield item, figures, floor, step


def _excursion(window: Sequence[Figure]) -> Decimal:
    """How far all the inner months lie beyond both the outer ones."""
    low, high = sorted((window[0].amount, window[-1].amount))
    inner = [each.amount for each in window[1:-1]]
    return max(min(inner) - high, low - max(inner))


def _spike(window: Sequence[Figure], is_gross: bool) -> Issue:
    before, *inner, after = window
    step = (after.amount - before.amount) / (len(inner) + 1)
    path = {each.id: before.amount + step * n for n, each in enumerate(inner, 1)}
    first = inner[0]
    also = f", and {inner[1].show()} in {inner[1].period}" if len(inner) > 1 else ""
    message = (
        f"{first.label} is {first.show()}{also}, between {before.show()} and {after.show()}. "
        "The effect takes a straight line between those months."
    )
    severity: Severity = "error" if is_gross else "warning"
    issue = report("spike", severity, first, message, expected=f"about {dollars(path[first.id])}")
    return Issue(issue.finding, path, inner)


def _spike_at_end(from_the_end: Sequence[Figure], least: Decimal) -> Iterator[Issue]:
    end, next_, third = from_the_end
    if not end.flagged and abs(end.amount - next_.amount) > least > 0:
        trend = 2 * next_.amount - third.amount
        message = (
            f"{end.label} is {end.show()}, far from the {next_.show()} of {next_.period}. "
            "The effect takes the trend of the two nearest months."
        )
        yield report("spike", "warning", end, message, trend, f"about {dollars(trend)}")


def repeated_rows(draft: Draft) -> Iterator[Issue]:
    """An amount that is listed twice, or taken out of one account twice (I.B.48, 57, 79)."""
    for names in (
        O_AND_M_EXCLUSIONS,
        A_AND_G_EXCLUSIONS,
        ["revenue_credits"],
        *([name] for name in ADJUSTMENTS),
    ):
        seen: dict[tuple[Decimal, str], Figure] = {}
        in_lists_last = sorted(names, key=lambda name: ITEMS[name].kind is Kind.ANNUAL_LIST)
        for figure in unflagged(row for name in in_lists_last for row in draft.figures(name)):
            twin = seen.setdefault((figure.amount, fold(figure.note)), figure)
            alike = seen.setdefault((figure.amount, "any note"), figure)
            is_listed = ITEMS[figure.name].kind is Kind.ANNUAL_LIST
            if twin is not figure and twin.name == figure.name:
                yield _repeat(figure, twin, "error" if figure.note else "warning")
            elif alike is not figure and is_listed and _is_distinctive(figure, draft):
                yield _repeat(figure, alike, "warning")


def _is_distinctive(figure: Figure, draft: Draft) -> bool:
    """Small amounts agree by chance."""
    return abs(figure.amount) * 10_000 > draft.size


def _repeat(figure: Figure, earlier: Figure, severity: Severity) -> Issue:
    message = (
        f"{figure.label} is {figure.show()}, as is {earlier.label} in {earlier.source.place}, "
        "so it may be counted twice. The effect removes this row."
    )
    return report("repeated_row", severity, figure, message, Decimal(0), "counted once")


def yearly_movements(draft: Draft) -> Iterator[Issue]:
    """A main balance that moves by half in a year, or a reserve that outruns its expense."""
    for item, _, figures in draft.series():
        if (
            item.name not in ITEMS
            or not item.required
            or len(figures) < 2
            or unflagged(figures) != figures
        ):
            continue
        opening, closing = figures[0], figures[-1]
        rise = closing.amount - opening.amount
        if abs(rise) < draft.size * _LEAST_MOVEMENT:
            continue
        message = f"{item.label} goes from {opening.show()} to {closing.show()} in the Base Period"
        expense = RESERVES.get(item.name)
        if item.kind is Kind.TWO_POINT and abs(rise) > _MOST_MOVEMENT * min(
            opening.amount, closing.amount
        ):
            message += f" (the first is in {opening.source.place})."
            severity: Severity = "note" if closing.is_imported else "warning"
            yield report("movement", severity, closing, message, expected="a change under 50%")
        elif expense and draft.is_known(expense):
            accrued = added(draft.figures(expense))
            if rise > accrued * _MOST_ACCRUAL > 0:
                message += f", which is more than the year's {expense} of {dollars(accrued)}."
                expected = f"at most about {dollars(opening.amount + accrued)}"
                yield report("movement", "warning", closing, message, expected=expected)


def absent_amounts(draft: Draft) -> Iterator[Issue]:
    """Required items typed as zero, and the exclusions that SDG&E has every year (I.B.48, 57)."""
    for item, _, figures in draft.series():
        zeros = [each for each in figures if not (each.amount or each.flagged or each.is_imported)]
        if item.required and item.name in ITEMS and zeros and not draft.case.is_estimate:
            message = f"{zeros[0].label} is zero, which is unlikely for a required item."
            yield report("zero", "warning", zeros[0], message, expected="an amount")
    if draft.prior is not None or draft.case.is_estimate:
        return
    absent = [
        name for name in _USUALLY_GIVEN if draft.is_known(name) and not added(draft.figures(name))
    ]
    if absent:
        message = "Nothing is taken out for this, though SDG&E would usually have an amount."
        name, cite = ", ".join(absent), "I.B.48, 57, 79"
        yield Issue(Finding("no_exclusion", "warning", message, draft.ledger, name, citation=cite))
