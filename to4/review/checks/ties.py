"""Figures that another record also gives: Form 1, and the prior cycle's closing balances."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from statistics import median

from form1_inputs.case.input_ids import entry_id
from statements import Finding, Severity
from statements.arithmetic import exact_sum
from to4.cases.handover import is_same_figure
from to4.cases.validation.entries import ONCE_ONLY_FACTS, form1_differences
from to4.review.checks.scale_errors import factor_from
from to4.review.checks.usual import UsualSize
from to4.review.draft import Draft
from to4.review.figures import ROUNDING, Figure, Issue, added, report
from to4.review.pricing import is_material

# The tariff takes only a part of these Form 1 lines, so the ledger may rightly give less.
_PARTLY_TAKEN = ("transmission_by_others", "prepayments", "materials_and_supplies")
_EXACTLY = Decimal("1.001")


def form1_ties(draft: Draft) -> Iterator[Issue]:
    """The formula is populated from Form 1 and its underlying accounts (Introduction)."""
    for warning, (item, period, _), filed in form1_differences(draft.case):
        figures = [each for each in draft.figures(item) if each.period == period]
        if not figures:
            continue
        figure, used = figures[0], added(figures)
        if is_same_figure(used, filed):
            draft.dismiss([warning])
            continue
        message = f"{figure.label} does not tie to Form 1. {warning.message}"
        finding = replace(warning, message=message)
        if _is_other_mistyped(draft, item, filed, used):
            message += " It is the Form 1 figure, which is not used, that looks mistyped."
            yield Issue(replace(finding, message=message), replaces=[warning])
            continue
        if item in _PARTLY_TAKEN and 0 <= used < filed and not factor_from(used, filed, _EXACTLY):
            message += " The tariff takes only a part of that line."
            yield Issue(replace(finding, severity="note", message=message), replaces=[warning])
            continue
        finding = replace(finding, message=f"{message} The effect takes Form 1's figure.")
        is_explained = abs(used - filed) < ROUNDING or figure.note
        if factor_from(used, filed, _EXACTLY) or not is_explained:
            finding = replace(finding, severity="error")
        yield Issue(finding, {figure.id: figure.amount + filed - used}, figures, [warning])


def total_plant(draft: Draft) -> Iterator[Issue]:
    """Plant that Form 1 shows and Total Plant leaves out is judged by its dollars (I.B.46)."""
    closing = str(draft.periods.closing)
    for warning in draft.reported("total_plant") if draft.values else ():
        facts = ONCE_ONLY_FACTS[warning.name]
        rows = (each for each in draft.case.form1 if each.item in facts and each.period == closing)
        corrections = {warning.name: exact_sum(*(each.amount for each in rows))}
        severity: Severity = "warning" if is_material(draft, corrections) else "note"
        message = f"{warning.message} The effect assumes that balance all year."
        yield Issue(
            replace(warning, severity=severity, message=message), corrections, (), [warning]
        )


def opening_balances(draft: Draft) -> Iterator[Issue]:
    """A Base Period opens with the balances on which the last one closed (I.B.6)."""
    prior, month = draft.prior, str(draft.periods.opening)
    if prior is None or prior.periods.closing != draft.periods.opening:
        return
    for item, project, figures in draft.series():
        opening, closing = figures[0], prior.at(item.name, month, project)
        if opening.period != month or opening.flagged or not prior.is_known(item.name):
            continue
        closed = closing.amount if closing else Decimal(0)
        if is_same_figure(opening.amount, closed):
            continue
        there = f"{prior.origin}, {closing.source.place}" if closing else "it has no such row"
        message = (
            f"{opening.label} is {opening.show()}, where the prior cycle closed with "
            f"{opening.show(closed)} ({there})."
        )
        if _is_other_mistyped(draft, item.name, closed, opening.amount):
            message += " It is the prior cycle's figure that looks mistyped."
            yield replace(report("opening_balance", "warning", opening, message), subjects=())
        elif (
            factor_from(opening.amount, closed)
            == factor_from(figures[-1].amount, closed)
            is not None
        ):
            continue  # Every month is off alike, which the check of magnitudes reports whole.
        else:
            is_slight = abs(opening.amount - closed) < ROUNDING or not closing
            severity: Severity = "warning" if is_slight else "error"
            yield _wrong_opening(figures, closed, severity, message)
    yield from _dropped_balances(draft, prior)


def _wrong_opening(
    figures: list[Figure], closed: Decimal, severity: Severity, message: str
) -> Issue:
    """Where the later months follow from the wrong opening balance, they are off by as much."""
    opening, later = figures[0], figures[1:]
    gap, first_move = opening.amount - closed, later[0].amount - opening.amount
    usual = median(b.amount - a.amount for a, b in pairwise(figures)) if len(later) > 1 else None
    is_shifted = usual is not None and abs(first_move - usual) < abs(first_move + gap - usual)
    if not is_shifted:
        message += " The effect takes the prior cycle's figure, for this balance alone."
        return report("opening_balance", severity, opening, message, closed)
    message += " The months follow on from it. The effect assumes that each is off by as much."
    issue = report("opening_balance", severity, opening, message, closed)
    return Issue(issue.finding, {each.id: each.amount - gap for each in figures}, figures)


def _dropped_balances(draft: Draft, prior: Draft) -> Iterator[Issue]:
    for item, project, figures in prior.series():
        closing = figures[-1]
        is_dropped = not draft.figures(item.name, project) and draft.is_known(item.name)
        if len(draft.periods.needed(item.kind)) > 1 and closing.amount and is_dropped:
            message = (
                f"{item.label} is not provided, though the prior cycle closed with "
                f"{closing.show()} ({prior.origin}, {closing.source.place}). The effect assumes "
                "that balance all year."
            )
            finding = Finding(
                "opening_balance", "warning", message, draft.ledger, closing.name,
                citation=item.citation, expected=closing.show(), found="not provided",
            )  # fmt: skip
            id = entry_id(item.name, project)
            yield Issue(finding, {id: closing.amount} if id in (draft.values or ()) else {})


def _is_other_mistyped(draft: Draft, item: str, other: Decimal, own: Decimal) -> bool:
    """Whether it is the other record, and not the figure in use, that is out of all proportion."""
    usual = UsualSize.of(draft, item)
    if other < 0 < own and draft.items[item].required:
        return True
    return own in usual and other not in usual and factor_from(other, own) is not None
