"""The review of a workbook's inputs against the Form 1 that they cite."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from form1_inputs.form1.cited import CitedForm
from statements import Finding, Findings, Severity, Source
from statements.options import option
from statements.units import dollars
from to4.audit.form1.cells import unplaced_citations
from to4.audit.form1.comparison import ComparedCell, compare, last_years
from to4.audit.form1.diagnosis import likely_cause
from to4.workbooks.opening import OpenedWorkbook

_TOTAL = re.compile(r"(?i)total")
# With fewer amounts than this, most of them may well be wrong each in its own way.
_ENOUGH_TO_JUDGE = 8
_MOST_NAMED = 10


@dataclass(frozen=True, slots=True)
class Discrepancy:
    """A cell that is not what it cites. `right` is what it should hold."""

    cell: str
    severity: Severity
    message: str
    right: Decimal
    citation: str


@dataclass(frozen=True, slots=True)
class Form1Review:
    """`remarks` are about the filing and the citations as a whole."""

    form: CitedForm
    cells: list[ComparedCell]
    discrepancies: list[Discrepancy]
    remarks: list[Finding]

    @property
    def citations(self) -> list[dict[str, object]]:
        return [
            {
                "cell": cell.id,
                "citation": cell.citation.text,
                "form1_value": None if isinstance(cell.filed, str) else cell.filed,
                "agrees": cell.agrees,
            }
            for cell in self.cells
        ]

    @property
    def summary(self) -> str:
        compared = [cell for cell in self.cells if cell.agrees is not None]
        agreeing = sum(bool(cell.agrees) for cell in compared)
        return (
            f"Of {len(self.cells):,} Form 1 citations, {len(compared):,} were compared with "
            f"{self.form.title}, and {agreeing:,} agree."
        )


def review_citations(workbook: OpenedWorkbook, form: CitedForm) -> Form1Review:
    # Which of a year's filings was taken is no fault of the workbook's.
    remarks = Findings(e if e.source.file else replace(e, severity="note") for e in form.remarks)
    every = compare(workbook, form)
    if form.previous and _is_other_filing(every):
        earlier = compare(workbook, form.previous)
        if not _is_other_filing(earlier):
            form, every = form.previous, earlier
    wrong = {cell.id for cell in every if cell.agrees is False}
    remarks += unplaced_remarks(workbook, every, "note")
    every = [cell for cell in every if _is_meant(cell, form)]
    cells = [cell for cell in every if _is_comparable(workbook, cell, wrong)]
    source = Source(workbook.name)
    remarks += _unchecked(every, cells, source)
    if _is_other_filing(cells):
        remarks.append(_other_filing(cells, form, source))
        return Form1Review(form, cells, [], remarks)
    found = [_discrepancy(workbook, cell, form) for cell in cells if cell.agrees is False]
    return Form1Review(form, cells, found, remarks)


def unplaced_remarks(
    workbook: OpenedWorkbook, cells: Sequence[ComparedCell], severity: Severity
) -> Iterator[Finding]:
    if ids := unplaced_citations(workbook, (cell.cited for cell in cells)):
        more = f" and {len(ids) - _MOST_NAMED:,} more" if len(ids) > _MOST_NAMED else ""
        message = f"No amount was found for the citation in {', '.join(ids[:_MOST_NAMED])}{more}."
        yield Finding("form1_unchecked", severity, message, Source(workbook.name))


def _is_meant(cell: ComparedCell, form: CitedForm) -> bool:
    """The opening balance under a citation of the closing one counts only if it seems to be it."""
    return not cell.cited.is_implied or bool(cell.agrees or likely_cause(cell, form))


def _is_comparable(workbook: OpenedWorkbook, cell: ComparedCell, wrong: set[str]) -> bool:
    """Beside a formula, a citation usually says where its working starts, and not what it gives."""
    model = workbook.model
    if cell.cited.is_typed or cell.agrees or not model.references(cell.id):
        return True
    parts = model.precedents(cell.id)
    is_subtotal = _TOTAL.search(f"{cell.citation.text} {workbook.labels.of(cell.id).label}")
    is_sum = (model.formula(cell.id) or "").upper().lstrip("=+").startswith("SUM(")
    is_plain = is_sum and "/" not in (model.formula(cell.id) or "")
    return bool(is_subtotal) and is_plain and wrong.isdisjoint(parts)


def _is_other_filing(cells: Sequence[ComparedCell]) -> bool:
    typed = [cell for cell in cells if cell.cited.is_typed and cell.agrees is not None]
    telling = [cell for cell in typed if cell.filed or cell.amount]
    differing = sum(not cell.agrees for cell in telling)
    return len(telling) >= _ENOUGH_TO_JUDGE and differing * 3 > len(telling) * 2


def _other_filing(cells: Sequence[ComparedCell], form: CitedForm, source: Source) -> Finding:
    differing = [cell for cell in cells if cell.agrees is False]
    earlier = sum(cell.holds_either_sign(last_years(form, cell.citation)) for cell in differing)
    cause = "It may be for another year or company, or hold projections."
    if earlier * 2 > len(differing):
        cause = f"Most are that filing's figures for {form.filing.year - 1}."
    message = f"{len(differing):,} of its cited amounts are not those of {form.title}. {cause}"
    cure = f"Check {option('form1')} and {option('respondent')}; to4 fill puts these figures in."
    return Finding("form1_filing", "error", message, source, cure=cure)


def _unchecked(
    every: Sequence[ComparedCell], comparable: Sequence[ComparedCell], source: Source
) -> Iterator[Finding]:
    if not every:
        message = "No citation of Form 1 was found in it, so nothing was compared."
        yield Finding("form1_unchecked", "warning", message, source)
    reasons = Counter(cell.filed for cell in comparable if isinstance(cell.filed, str))
    if beside_formulas := len(every) - len(comparable):
        reasons["it stands beside a formula that works on the cited amount"] = beside_formulas
    if reasons:
        listed = "; ".join(f"{reason} ({count:,})" for reason, count in reasons.items())
        message = f"{reasons.total():,} of its Form 1 citations could not be checked: {listed}."
        yield Finding("form1_unchecked", "note", message, source)


def _discrepancy(workbook: OpenedWorkbook, cell: ComparedCell, form: CitedForm) -> Discrepancy:
    citation, cause = cell.citation, likely_cause(cell, form)
    right, filed = cell.right or Decimal(0), cell.filed
    name = workbook.labels.of(cell.id).name or "It"
    place = str(citation) if len(citation.terms) <= 3 else citation.text
    place += " for the year before" * citation.is_last_years
    message = (
        f"{name} is {workbook.shown_as(cell.id, cell.amount)}, where Form 1, {place}, has "
        f"{filed if isinstance(filed, str) else dollars(filed)}. {cause}"
    ).strip()
    severity: Severity = "error"
    is_assumed = any(term.is_column_assumed for term in citation.terms)
    if citation.is_partial or cell.cited.is_implied:
        severity = "warning" if cause else "note"
        message += "" if cause else " The citation may be for only a part of that line."
    elif not cause and (citation.has_note or is_assumed or not cell.cited.is_typed):
        severity = "warning"
        message += " The note that it refers to may explain that." * citation.has_note
    return Discrepancy(cell.id, severity, message, right, f"Form 1, {place}")
