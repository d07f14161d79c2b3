"""What surrounds the statements: particulars, findings, basis, colour key and contents."""

from collections import Counter
from collections.abc import Mapping, Sequence

from reports.document import Document
from reports.workbook.layout import FIRST_FIGURE, LABEL
from reports.workbook.page import SheetPage
from statements import Finding, Role, Statement
from statements.units import CHOICE, count_text, dollars

FINDINGS = "Findings"
FINDING_WIDTHS = (10, 36, 80, 16)
_KEY = {
    Role.INPUT: ("Green", "An input from outside, with its source beside it."),
    Role.REPEAT: ("Yellow", "Repeats another cell of this workbook."),
    Role.FORMULA: ("No colour", "A formula, or a value that the tariff or the calendar fixes."),
}
_PRECISION = "Figures are shown rounded. Each cell holds, and passes on, its full precision."


def write_particulars(page: SheetPage, document: Document, findings_sheet: str) -> None:
    if document.formalities:
        page.paragraph(" ".join(document.formalities.forum), "strong", LABEL)
    _write_pairs(page, document.particulars)
    if findings_sheet:
        counts = Counter(finding.severity for finding in document.findings)
        words = (count_text(count, kind) for kind, count in counts.items())
        page.link(LABEL, FINDINGS, findings_sheet)
        page.put(FIRST_FIGURE, ", ".join(words), "strong", page.last)
        page.end_row()
    page.skip()


def _write_pairs(page: SheetPage, pairs: Sequence[tuple[str, str]]) -> None:
    for label, text in pairs:
        page.put(LABEL, label, "subtitle")
        page.put(FIRST_FIGURE, text, "text", page.last)
        page.end_row()


def write_guide(page: SheetPage, document: Document, sheets: Mapping[Statement, str]) -> None:
    page.skip()
    if document.formalities:
        page.heading("Attestation")
        page.paragraph(document.formalities.attestation, column=LABEL)
        page.skip()
        _write_pairs(page, document.formalities.signature)
        page.skip()
    if document.basis:
        page.heading("Basis")
        for text in document.basis:
            page.paragraph(text, column=LABEL)
        page.skip()
    page.heading("Colours")
    for role, (colour, meaning) in _KEY.items():
        page.put(LABEL, meaning)
        page.sheet.write_string(page.row, FIRST_FIGURE, colour, page.styles.figure(CHOICE, role))
        page.end_row()
    page.paragraph(_PRECISION, "note", LABEL)
    if len(document.statements) > 1:
        page.skip()
        _write_contents(page, document.statements[1:], sheets)


def _write_contents(
    page: SheetPage, statements: Sequence[Statement], sheets: Mapping[Statement, str]
) -> None:
    page.heading("Contents")
    for statement in statements:
        if statement in sheets:
            page.link(LABEL, statement.caption, sheets[statement], page.last)
        else:
            page.put(LABEL, f"{statement.caption} (not used)", "subtitle", page.last)
        page.end_row()


def write_findings(page: SheetPage, findings: Sequence[Finding]) -> None:
    for column, heading in enumerate(("Severity", "Where", "Finding", "Tariff")):
        page.put(column, heading, "header")
    page.end_row()
    page.freeze()
    for finding in findings:
        worth = "" if finding.effect is None else f"Effect: {dollars(finding.effect)}."
        page.put(0, finding.severity, "text" if finding.severity == "note" else "notice")
        page.put(1, finding.where)
        page.put(2, " ".join(filter(None, (finding.message, finding.cure, worth))))
        page.put(3, finding.citation)
        page.end_row()
