"""A workbook's review as a document: a summary, the findings and the data requests."""

from dataclasses import replace

from reports.document import Document
from statements import Finding, Statement
from statements.units import COUNT, DOLLARS
from to4.audit.auditor import WorkbookReview
from to4.audit.checks import REQUESTS
from to4.audit.patterns.alike import joined
from to4.review.drafting import from_findings, numbered
from to4.review.listing import add_findings, add_requests, count_findings, finding_records
from to4.workbooks.documents import WorkbookDocumentBuilder, effect_note, effect_unit
from to4.workbooks.opening import OpenedWorkbook

_EFFECT = (
    "A finding's effect is the result as it stands, less the result with that one cell put right. "
    "It is positive where the result is overstated. Effects do not add up."
)


def audit_document(review: WorkbookReview) -> Document:
    audit, findings, workbook = review.audit, review.findings, review.audit.workbook
    builder = WorkbookDocumentBuilder("review", workbook)
    builder.findings[:] = findings
    builder.particulars += [
        ("Form 1", review.form.title if review.form else "not given"),
        ("Prior workbook", audit.prior.name if audit.prior else "not given"),
    ]

    def place(finding: Finding) -> str:
        cell = finding.cell
        return f"{workbook.labels.of(cell).place} (cell {cell})" if cell else finding.where

    def worded(finding: Finding, ask: str) -> str:
        return f"Refer to {place(finding)}. {finding.message} {ask}"

    told = joined(findings)
    printed, covered = list(told.values()), list(told)
    requests = numbered(list(from_findings(printed, REQUESTS, worded)))
    # In print a request cites the lines of the table. In the JSON it cites each cell's finding.
    by_cell = [
        replace(each, findings=tuple(n for line in each.findings for n in covered[line - 1]))
        for each in requests
    ]
    meaning, unit = _meaning(workbook), DOLLARS
    if workbook.result and workbook.labels.unit(workbook.result).kind != "dollars":
        unit = effect_unit(workbook, workbook.result)
    _summary(builder.book.statement("Summary", "Summary"), review, len(requests))
    add_findings(builder.book, printed, meaning, "the result", "Authority", place, unit)
    if requests:
        add_requests(builder.book, requests, "Authority")
    return builder.document(
        "Review of the Workbook",
        data={"effect_meaning": meaning, **audit.data, "data_requests": by_cell},
        records=finding_records(findings, of_cells=True),
        printed_findings=printed,
    )


def _meaning(workbook: OpenedWorkbook) -> str:
    if workbook.result is None:
        return "With no result, the findings have no effects."
    return f"{_EFFECT} {effect_note(workbook, workbook.result)}"


def _summary(sheet: Statement, review: WorkbookReview, requests: int) -> None:
    workbook = review.audit.workbook
    result = workbook.result
    if result and (value := workbook.values.number(result)) is not None:
        label = workbook.labels.of(result).name or "The result"
        sheet.fixed("reviewed_result", label, value, result, unit=workbook.unit(result))
    count_findings(sheet, review.findings)
    sheet.fixed("data_requests", "Data requests drafted", requests, "counted", unit=COUNT)
    for sentence in review.audit.summary:
        sheet.note(sentence)
    if any(each.effect is not None for each in review.findings):
        sheet.note(_meaning(workbook))
    if review.form is None:
        sheet.note("With no Form 1, the inputs were not checked.")
    if review.audit.prior is None:
        sheet.note("With no prior workbook, a changed template or fixed rate may go unseen.")
