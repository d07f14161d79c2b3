"""Form 1 detail that does not add up to its total."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from form1_inputs.case import Entry
from form1_inputs.case.items import FACTS, ITEMS
from form1_inputs.form1.footings import FOOTINGS, ROUNDING, Footing
from form1_inputs.form1.pages import ORDER_898_YEAR
from statements import Finding, Severity
from statements.units import dollars
from to4.review.checks.scale_errors import CORRECTIONS
from to4.review.draft import Draft
from to4.review.figures import Figure, Issue

FOOTED = frozenset(item for footing in FOOTINGS for item in (footing.total, *footing.parts))
_LABELS = {name: item.label for name, item in (FACTS | ITEMS).items()}


def form1_footings(draft: Draft) -> Iterator[Issue]:
    """The formula is populated from Form 1 (Introduction), whose totals must foot."""
    for period in sorted({entry.period for entry in draft.case.form1}):
        rows = {entry.item: entry for entry in draft.case.form1 if entry.period == period}
        amounts = {item: entry.amount for item, entry in rows.items()}
        while broken := [each for each in FOOTINGS if _is_broken(each, amounts)]:
            footing = broken[0]
            wrong = _wrong_line(footing, broken, amounts)
            if wrong:
                item, right, reason = wrong
                yield _issue(draft, footing, rows[item], right, reason, "error", amounts)
                amounts[item] = right
                continue
            right = amounts[footing.total] - (footing.gap(amounts) or 0)
            total = rows[footing.total]
            if _may_be_unread(draft, footing, amounts):
                reason = "The rest may be accounts 351.1 to 351.3, which to4 did not find"
                yield Issue(_issue(draft, footing, total, right, reason, "note", amounts).finding)
            else:
                reason = "Which line is wrong cannot be told"
                issue = _issue(draft, footing, total, right, reason, "warning", amounts)
                yield _with_parts(draft, issue, footing, period)
            _stop_footing(footing.total, amounts)


def is_borne_out(draft: Draft, item: str, figure: Figure) -> bool:
    """Whether an imported figure's sign is confirmed by a positive total that foots with it."""
    rows = (entry for entry in draft.case.form1 if entry.period == figure.period)
    amounts = {entry.item: entry.amount for entry in rows}
    return figure.is_imported and any(
        item in footing.parts and footing.holds(amounts) and amounts[footing.total] > 0
        for footing in FOOTINGS
    )


def _may_be_unread(draft: Draft, footing: Footing, amounts: Mapping[str, Decimal]) -> bool:
    """The XBRL names of the transmission accounts that Order 898 added are only presumed."""
    is_new_form = footing.total == "transmission_plant" and draft.case.base_year >= ORDER_898_YEAR
    is_found = any(item.startswith("form1_plant_351_") for item in amounts)
    return is_new_form and not is_found and (footing.gap(amounts) or 0) > 0


def _stop_footing(total: str, amounts: dict[str, Decimal]) -> None:
    """Stop footing a total that is in doubt, and the larger totals that it is a part of."""
    amounts.pop(total, None)
    for footing in FOOTINGS:
        if total in footing.parts:
            _stop_footing(footing.total, amounts)


def _is_broken(footing: Footing, amounts: Mapping[str, Decimal]) -> bool:
    return abs(footing.gap(amounts) or Decimal(0)) > ROUNDING


def _wrong_line(
    footing: Footing, broken: list[Footing], amounts: Mapping[str, Decimal]
) -> tuple[str, Decimal, str] | None:
    """The one line that explains the gap, with its right amount and the evidence."""
    gap = footing.gap(amounts) or Decimal(0)
    for item, sign in {footing.total: -1, **footing.parts}.items():
        if item not in amounts:
            continue
        right = amounts[item] + sign * gap
        mended = {**amounts, item: right}
        touched = [each for each in FOOTINGS if item == each.total or item in each.parts]
        if any(_is_broken(each, mended) for each in touched):
            continue
        for factor, words in CORRECTIONS.items():
            if right and abs(amounts[item] * factor - right) <= max(Decimal(ROUNDING), factor):
                return item, right, f"This line looks {words}"
        if sum(each in broken for each in touched) > 1:
            return item, right, "A second total is out by the same amount, and shares this line"
    return None


def _issue(
    draft: Draft,
    footing: Footing,
    entry: Entry,
    right: Decimal,
    reason: str,
    severity: Severity,
    amounts: Mapping[str, Decimal],
) -> Issue:
    total = amounts[footing.total]
    detail = total - (footing.gap(amounts) or 0)
    message = (
        f"Form 1, page {footing.page}, does not foot for {entry.period}: {_LABELS[footing.total]} "
        f"is {dollars(total)}, and its lines add up to {dollars(detail)}. {reason}."
    )
    figure = draft.at(entry.item, entry.period)
    finding = Finding(
        "form1_footing", severity, message, entry.source, entry.item,
        citation=figure.citation if figure else "Introduction",
        expected=dollars(right), found=dollars(entry.amount),
    )  # fmt: skip
    if figure is None or figure.flagged or figure.source != entry.source:
        return Issue(finding)
    return Issue(finding, {figure.id: right}, [figure])


def _with_parts(draft: Draft, issue: Issue, footing: Footing, period: str) -> Issue:
    """Any of the formula's items among the lines could be the wrong one, so each is named."""
    finding = issue.finding
    used = [item for item in footing.parts if draft.at(item, period)]
    if used:
        finding = replace(finding, name=f"{finding.name} (or {', '.join(used)})")
    if issue.corrections:
        finding = replace(
            finding, message=f"{finding.message} The effect takes it to be the total."
        )
    return replace(issue, finding=finding)
