"""The parts that every review's document has: its findings, their counts and its data requests."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from statements import Amount, Book, Column, Finding, Statement, Unit
from statements.units import COUNT, DOLLARS
from to4.review.drafting import DataRequest
from to4.review.ranking import SEVERITIES

_MOST_NUMBERS = 6


def count_findings(sheet: Statement, findings: Sequence[Finding]) -> None:
    for severity in SEVERITIES:
        number = sum(each.severity == severity for each in findings)
        sheet.fixed(f"{severity}s", f"{severity.title()}s", number, "counted", unit=COUNT)


def add_findings(
    book: Book,
    findings: Sequence[Finding],
    meaning: str,
    result: str,
    authority: str,
    place: Callable[[Finding], str],
    unit: Unit = DOLLARS,
) -> None:
    """`meaning` says what an effect on `result` is, and `authority` heads the citations."""
    sheet = book.statement("Findings", "Findings")
    if not findings:
        sheet.note("The checks found nothing.")
        return
    sheet.note(f"{meaning} Errors of unknown effect come first.")
    columns = [
        Column("where", "Where", None),
        Column("message", "Finding", None),
        Column("expected", "Expected", None),
        Column("found", "Found", None),
        Column("effect", f"Effect on {result}", unit),
        Column("citation", authority, None),
    ]
    table = sheet.table("", "Severity", columns, named=False)
    for number, each in enumerate(findings, 1):
        table.row(each.severity.title(), str(number)).put(
            where=place(each),
            message=f"{each.message} {each.cure}".strip(),
            expected=each.expected,
            found=each.found,
            effect="not known" if each.effect is None else Amount(each.effect, unit),
            citation=each.citation,
        )


def add_requests(book: Book, requests: Sequence[DataRequest], authority: str) -> None:
    sheet = book.statement("Requests", "Data Requests")
    sheet.note("These are drafts, to be edited before they are served.")
    headings = {"text": "Request", "citation": authority, "findings": "Finding"}
    columns = [Column(key, heading, None) for key, heading in headings.items()]
    table = sheet.table("", "Number", columns, named=False)
    for each in requests:
        numbers = ", ".join(map(str, each.findings[:_MOST_NUMBERS]))
        more = " and others" if len(each.findings) > _MOST_NUMBERS else ""
        table.row(f"DR-{each.number}").put(
            text=each.text, citation=each.citation, findings=numbers + more
        )


def finding_records(
    findings: Sequence[Finding], of_cells: bool = False
) -> list[dict[str, str | Decimal | int | None]]:
    """The rows of a review's CSV, or one empty row under its headings."""
    records = [_record(number, each, of_cells) for number, each in enumerate(findings, 1)]
    return records or [dict.fromkeys(_record(0, Finding("", "note", ""), of_cells))]


def _record(number: int, finding: Finding, of_cells: bool) -> dict[str, str | Decimal | int | None]:
    return {
        "number": number,
        "severity": finding.severity,
        "check": finding.check,
        "effect": finding.effect,
        "file": finding.source.file,
        **({"cell": finding.cell} if of_cells else {"row": finding.source.row}),
        "name": finding.name,
        "expected": finding.expected,
        "found": finding.found,
        "message": f"{finding.message} {finding.cure}".strip(),
        "citation": finding.citation,
    }
