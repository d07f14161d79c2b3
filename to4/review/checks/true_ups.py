"""What one cycle hands to the next (II.D.2.a, II.E)."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from form1_inputs.case import Case, SalesRow
from form1_inputs.case.items import ITEMS
from statements import Finding, Severity
from statements.units import dollars
from to4.cases.handover import billed_in_words, in_rates, is_as_billed, is_same_figure
from to4.cases.loading import carried_entries
from to4.cases.validation.entries import PREVIOUS_BALANCES
from to4.review.checks.scale_errors import REVERSAL, THOUSAND, is_near, scale_error
from to4.review.draft import Draft
from to4.review.figures import ROUNDING, Figure, Issue, added, sales_figure, unflagged

# Cycle 2's true-up, the first under TO4, is billed in 2015, which is Cycle 4's Base Period.
_FIRST_BILLED_CYCLE = 4
_LEAST_BILLED_SHARE = Decimal("0.0001")


def previous_balances(draft: Draft) -> Iterator[Issue]:
    """The previous true-ups must be those that the prior cycle computed (II.E)."""
    prior, carried = draft.prior, draft.case.carried
    if prior and prior.values is not None and not prior.is_refused:
        carried = carried_entries(prior.values, draft.case.base_year, prior.origin)
    for entry in carried:
        figures = draft.figures(entry.item)
        gap = abs(added(figures) - entry.amount)
        same = [each for each in draft.reported("previous_true_up") if each.name == entry.item]
        if is_same_figure(added(figures), entry.amount):
            draft.dismiss(same)
            continue
        if not draft.is_known(entry.item):
            continue
        found = dollars(added(figures)) if figures else "not provided"
        message = (
            f"{ITEMS[entry.item].label} is {found}, where the prior cycle "
            f"({entry.source.file}) computes {dollars(entry.amount)}."
        )
        severity: Severity = "warning" if gap < ROUNDING else "error"
        finding = Finding(
            "previous_true_up", severity, message, figures[0].source if figures else draft.ledger,
            entry.item, citation="II.E", expected=dollars(entry.amount), found=found,
        )  # fmt: skip
        yield Issue(finding, {entry.item: entry.amount}, figures, same)
    # What the prior cycle confirms needs no further check of its size or sign.
    for entry in carried:
        for figure in draft.figures(entry.item):
            figure.flagged = True


def billed_true_up(draft: Draft) -> Iterator[Issue]:
    """Revenue that billed an earlier true-up must be set apart, or it is returned (II.D.2.a)."""
    rows = _true_up_rows(draft)
    revenue = added(sales_figure(row, "revenue") for row in rows)
    if revenue <= 0:
        return
    parts = [sales_figure(row, "true_up_revenue") for row in rows]
    billed, said = _billed(draft), draft.reported("true_up_revenue")
    issue = None
    if any(each.id in draft.reported_ids for each in parts):
        draft.dismiss(said)  # The rows at fault have been told.
    elif billed and is_near(-added(parts), billed):
        evidence = f"the true-ups billed in {draft.periods.year} were {dollars(billed)}"
        issue = scale_error(unflagged(parts), REVERSAL, evidence, "warning")
    elif billed is not None and not is_as_billed(added(parts), billed):
        issue = _not_as_billed(draft, rows, parts, billed)
    elif billed is None and not unflagged(parts) and _suggests_billing(draft):
        issue = _not_set_apart(draft, rows)
    elif billed is None and 0 < abs(added(parts)) < revenue * _LEAST_BILLED_SHARE:
        evidence = f"the year's revenue is {dollars(revenue)}"
        issue = scale_error(unflagged(parts), THOUSAND, evidence, "warning")
    if issue:
        yield replace(issue, replaces=said)


def _true_up_rows(draft: Draft) -> list[SalesRow]:
    span = draft.periods.true_up
    return [row for row in draft.case.sales if span and row.month in span]


def _billed(draft: Draft) -> Decimal | None:
    """The base year's rates held the true-ups of two cycles back, which the prior cycle carries."""
    prior = draft.prior
    if prior is None or (values := prior.values or draft.values) is None:
        return None
    return in_rates(prior.case, _rate_setter(draft), values)


def _rate_setter(draft: Draft) -> Case | None:
    return draft.prior.prior.case if draft.prior and draft.prior.prior else None


def _suggests_billing(draft: Draft) -> bool:
    true_up, interest = (added(draft.figures(name)) for name in PREVIOUS_BALANCES)
    return bool(interest or (true_up and draft.case.cycle >= _FIRST_BILLED_CYCLE))


def _not_set_apart(draft: Draft, rows: list[SalesRow]) -> Issue:
    finding = Finding(
        "true_up_revenue", "warning",
        f"No revenue is marked as billing an earlier true-up, though the case carries earlier "
        f"true-up balances. If the rates of {draft.periods.year} held one, this true-up undoes it.",
        rows[0].source, "true_up_revenue", citation="II.D.2.a", expected="an amount", found="none",
    )  # fmt: skip
    return Issue(finding)


def _not_as_billed(
    draft: Draft, rows: list[SalesRow], parts: list[Figure], billed: Decimal
) -> Issue:
    found = dollars(added(parts)) if unflagged(parts) else "none"
    message = (
        f"{billed_in_words(draft.case, billed, _rate_setter(draft))}, and the revenue that is "
        f"marked as billing them is {found}. The effect assumes that they were billed in full, "
        "in step with revenue."
    )
    finding = Finding(
        "true_up_revenue", "warning", message, rows[0].source, "true_up_revenue",
        citation="II.D.2.a", expected=f"about {dollars(billed)}", found=found,
    )  # fmt: skip
    whole = added(sales_figure(row, "revenue") for row in rows)
    spread = {
        part.id: billed * (row.revenue or 0) / whole for row, part in zip(rows, parts, strict=True)
    }
    return Issue(finding, spread)


def balance_signs(draft: Draft) -> Iterator[Issue]:
    """Without a prior cycle, the only sign of a reversed balance is the others' signs (II.E)."""
    billed = added(sales_figure(row, "true_up_revenue") for row in _true_up_rows(draft))
    true_up, interest = (unflagged(draft.figures(name)) for name in PREVIOUS_BALANCES)
    # The previous interest true-up is interest on the very true-up that the base year billed.
    if added(interest) * billed < 0:
        evidence = f"it is interest on a true-up that was billed at {dollars(billed)}"
        yield scale_error(interest, REVERSAL, evidence, "warning")
    elif added(true_up) * billed < 0 and added(true_up) * added(interest) < 0:
        evidence = "the true-up before it went the other way, and no prior case confirms the turn"
        yield scale_error(true_up, REVERSAL, evidence, "note")
