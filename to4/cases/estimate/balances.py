"""Balances that are known for some month-ends and not for others."""

from decimal import Decimal

from form1_inputs.case.items import ITEMS, Kind
from form1_inputs.common.months import Month
from form1_inputs.form1.footings import FOOTINGS, ROUNDING
from form1_inputs.form1.lines import BOTH_ENDS, PAGE_OF
from to4.cases.estimate.draft import ZERO, DraftEstimate, nil_rule


def known(draft: DraftEstimate, item: str, project: str = "") -> dict[Month, Decimal]:
    """The item's amounts at the month-ends of the Base Period, in order."""
    months = draft.periods.opening.through(draft.periods.closing)
    amounts = ((month, draft.get(item, str(month), project)) for month in months)
    return {month: amount for month, amount in amounts if amount is not None}


def complete(draft: DraftEstimate, item: str, project: str = "") -> None:
    """Fill the months that the formula needs from those that are known, if any are."""
    points = known(draft, item, project)
    for month in map(Month.parse, draft.needed(item) if points else ()):
        before = max((each for each in points if each < month), default=None)
        after = min((each for each in points if each > month), default=None)
        if before and after:
            rise = (points[after] - points[before]) * month.since(before) / after.since(before)
            rule = "on a straight line between the month-ends before and after it"
            draft.fill(item, points[before] + rise, rule, str(month), project)
        elif nearest := before or after:
            draft.fill(
                item, points[nearest], f"held at its amount of {nearest}", str(month), project
            )


def complete_the_rest(draft: DraftEstimate) -> None:
    """Optional balances that were begun. Those that are wholly absent stay "not provided".

    An item that the case itself declares is required, and so needs a stand-in.
    """
    projects = sorted({entry.project for entry in draft.case.ledger if entry.project})
    for item in draft.case.items.values():
        for project in projects if item.by_project else [""]:
            is_closing = item.kind is Kind.CLOSING
            if item.kind.is_balance and (not is_closing or draft.is_typed(item.name, project)):
                complete(draft, item.name, project)
    for item in draft.case.own_items:
        if item.name not in ITEMS:
            draft.fill_all(item.name, ZERO, "taken as nil, since Form 1 has nothing like it")


def fill_blank_columns(draft: DraftEstimate) -> None:
    """A line with only one of its two columns filled was nil at the other end of the year."""
    for item in BOTH_ENDS:
        is_averaged = item in ITEMS and ITEMS[item].kind is not Kind.CLOSING
        if not is_averaged or draft.lacks(item) or draft.is_typed(item):
            continue
        for period in (draft.opening, draft.closing):
            if draft.has_detail(PAGE_OF[item]) and _foots_without(draft, item, period):
                draft.fill(item, ZERO, nil_rule(draft, item), period)


def _foots_without(draft: DraftEstimate, item: str, period: str) -> bool:
    """A gap in the page's total shows that the line was lost, and not left blank."""
    amounts = {entry.item: entry.amount for entry in draft.case.form1 if entry.period == period}
    gaps = (footing.gap(amounts) for footing in FOOTINGS if item in footing.parts)
    return all(gap is None or abs(gap) <= ROUNDING for gap in gaps)
