"""Running the checks over a workbook, and making one priced finding of each cell at fault."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TYPE_CHECKING

from statements import Finding, InputError
from statements.units import round_half_up
from to4.audit.checks import CHECKS, NAMES
from to4.audit.result_cell import restore_result
from to4.audit.suspects import Audit, Suspect
from to4.review.ranking import SEVERITIES, ranked
from to4.workbooks.documents import effect_decimals, effect_unit
from to4.workbooks.opening import OpenedWorkbook

if TYPE_CHECKING:
    from form1_inputs.form1.cited import CitedForm

# Pricing a cell takes a recalculation. A workbook with more suspects has them listed unpriced.
_MOST_PRICED = 300


@dataclass(frozen=True, slots=True)
class WorkbookReview:
    audit: Audit
    form: "CitedForm | None"
    findings: list[Finding]


def audit_workbook(
    workbook: OpenedWorkbook, form: "CitedForm | None" = None, prior: OpenedWorkbook | None = None
) -> WorkbookReview:
    audit = Audit(workbook, prior)
    # Formulas saved without their values are no fault of the rate's.
    findings = [
        replace(each, severity="note") if each.check == "no_saved_values" else each
        for each in (*workbook.model.findings, *workbook.remarks)
    ]
    for check in CHECKS:
        # A cell that the user has set no longer holds what the workbook has there.
        findings += _collect(audit, check(audit), workbook.changes)
    if form is not None:
        findings += _collect(audit, _against_form1(audit, form))
    restore_result(audit)
    cells = sorted(audit.suspects.values(), key=_gravity)
    findings += [_finding(workbook, each, n < _MOST_PRICED) for n, each in enumerate(cells)]
    return WorkbookReview(audit, form, ranked(findings))


def _collect(
    audit: Audit, reports: Iterable[Suspect | Finding], passed_over: Iterable[str] = ()
) -> Iterator[Finding]:
    """Keep the suspects, and pass on the findings that are about no one cell."""
    for each in reports:
        if isinstance(each, Finding):
            yield each
        elif each.cell not in passed_over:
            audit.suspects.setdefault(each.cell, []).append(each)


def _against_form1(audit: Audit, form: "CitedForm") -> Iterator[Suspect | Finding]:
    from to4.audit.form1.discrepancies import review_citations

    review = review_citations(audit.workbook, form)
    audit.summary.append(review.summary)
    audit.data["citations"] = review.citations
    yield from review.remarks
    for each in review.discrepancies:
        yield Suspect(
            "form1_mismatch", each.severity, each.cell, each.message, each.right, each.citation
        )


def _gravity(suspects: Sequence[Suspect]) -> int:
    return min(SEVERITIES.index(each.severity) for each in suspects)


def _finding(workbook: OpenedWorkbook, suspects: Sequence[Suspect], is_priced: bool) -> Finding:
    """The surest suspicion of a cell leads. Another is told only if it would mend it otherwise."""
    ordered = sorted(suspects, key=lambda each: (each.right is None, _gravity([each])))
    effects = [_effect(workbook, each) if is_priced else None for each in ordered]
    lead, cell = ordered[0], ordered[0].cell
    messages = [lead.message]
    for other, effect in zip(ordered[1:], effects[1:], strict=True):
        if other.severity != "note" and effect not in (None, effects[0]):
            messages.append(f"Another check would mend it otherwise: {other.message}")
    checks = [each.check for each in ordered]
    return Finding(
        next((name for name in NAMES if name in checks), lead.check),
        SEVERITIES[_gravity(suspects)],
        " ".join(dict.fromkeys(messages)),
        workbook.source(cell),
        citation=next((each.citation for each in ordered if each.citation), ""),
        expected=_shown(workbook, cell, lead.right),
        found=workbook.model.formula(cell) or workbook.shown(cell),
        effect=effects[0],
        cell=cell,
    )


def _effect(workbook: OpenedWorkbook, suspect: Suspect) -> Decimal | None:
    if suspect.right is None or workbook.result is None:
        return None
    try:
        effect = workbook.effect_of({suspect.cell: suspect.right, **suspect.with_it})
    except InputError:  # The formula put right would be circular.
        return None
    decimals = effect_decimals(effect_unit(workbook, workbook.result))
    return None if effect is None else round_half_up(effect, decimals)


def _shown(workbook: OpenedWorkbook, cell: str, content: Decimal | float | str | None) -> str:
    return "" if content is None else workbook.shown_as(cell, content)
