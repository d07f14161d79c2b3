"""The memo for the preparer: what the filed edition leaves out, and what is left to do."""

from collections.abc import Iterator

from form1_inputs.case import Case
from form1_inputs.case.items import ITEMS
from form1_inputs.case.presentation import FOOTNOTED_ITEMS
from reports.document import Document
from statements import Amount, Column, Line, Statement
from to4.cases.filed.references import CitedCase, has_program_word
from to4.cases.line_names import label_of, statement_line
from to4.cases.notes import is_about_import, sentences
from to4.formula.footnotes import without_marks
from to4.formula.form1_pages import lacking_pages
from to4.formula.readings import READINGS
from to4.formula.work import Work
from to4.results.builder import DocumentBuilder

_NOT_TO_FILE = "FOR THE PREPARER. This memo is not part of the filing."
_WORKBOOK = (
    "The workbook has a hidden sheet, Manifest, by which to4 reads it back. It holds every input "
    "as cited, with its id. filing.json also has your files' names, all your notes and the "
    "warnings, so keep it as your own record."
)


def memo_document(case: Case, working: Document, filed: Work, cited: CitedCase) -> Document:
    builder = DocumentBuilder(
        "preparer-memo",
        case.utility,
        basis=working.basis,
        notices=[_NOT_TO_FILE, *working.notices],
        findings=working.findings,
    )
    sheet = builder.book.statement("Memo", "Before You File")
    results = sheet.table("", "Result, as filed", [Column("amount", "Dollars")])
    for id in working.headline:
        results.row(without_marks(filed[id].label)).put(amount=Amount(working.values[id]))
    tasks = sheet.table("What to see to", "Matter", [Column("what", "What to know or do", None)])
    for matter, what in (*_blanks(case, filed), *_texts(case, cited), ("Hidden sheet", _WORKBOOK)):
        tasks.row(matter).put(what=what)
    _absent_inputs(sheet, working)
    _readings(builder.book.statement("Readings", "Readings of the Tariff"), working)
    return builder.document(f"TO4 Formula Rate, Cycle {case.cycle}: Memo for the Preparer")


def _blanks(case: Case, filed: Work) -> Iterator[tuple[str, str]]:
    if blank := [name for name, given in case.cover if not given and name != "attestation"]:
        yield "Blanks on the cover", f"Give {', '.join(blank)} under [cover] in case.toml."
    if not case.cover.attestation:
        yield (
            "Attestation",
            "Its words are to4's. Have counsel approve them, or give your own under [cover].",
        )
    for name in lacking_pages(filed):
        yield (
            "Form 1 page left blank",
            (
                f"{FOOTNOTED_ITEMS[name]} asks for the page of the footnote that shows "
                f"{ITEMS[name].label}. Give {name} under [form1_footnotes]."
            ),
        )
    if not case.depreciation_rates:
        yield (
            "Work paper missing",
            (
                "I.B.53 has Statement AJ's work papers show each subaccount's depreciation rate. "
                "Give them in depreciation_rates.csv."
            ),
        )


def _texts(case: Case, cited: CitedCase) -> Iterator[tuple[str, str]]:
    for name, source in cited.changed:
        yield (
            "Changed figure",
            (
                f"{name} was changed outside the case's own files: {source}. It is cited as "
                "stated by the Company."
            ),
        )
    for text, source in cited.withheld.items():
        yield "Words left out", f"“{text}” ({source.place}) names a file, an id or an option."
    for text in sentences(case.note):
        if is_about_import(text):
            continue
        if has_program_word(text):
            yield "Words left out", f"“{text}”, in the note, names a file, an id or an option."
        elif text:
            yield "Note on every page", f"“{text}” is from the note in case.toml."
    for footnote in case.footnotes:
        if has_program_word(footnote.text):
            yield (
                "Footnote to reword",
                f"{footnote.source.place} is filed as written, with a file's name or an id in it.",
            )


def _absent_inputs(sheet: Statement, working: Document) -> None:
    absent: dict[str, list[Line]] = {}
    for line in working.values.book.lines.values():
        if not line.is_provided:
            # A table's column is told once, and not for each of its months.
            name = (
                line.column.heading
                if line.column and line.id.startswith("sales.")
                else label_of(line)
            )
            absent.setdefault(name, []).append(line)
    if absent:
        title = "Not provided, and filed as zero with the reference “none”"
        table = sheet.table(title, "Input", [Column("where", "Where", None)])
        for name, (first, *others) in absent.items():
            more = f", and {len(others)} more" if others else ""
            table.row(name).put(where=statement_line(first) + more)


def _readings(sheet: Statement, working: Document) -> None:
    sheet.note(
        "Appendix VIII can be read two ways in these places. The filed edition shows only the rule "
        "that it follows. Each change is that of taking the other reading alone."
    )
    columns = [
        Column("chosen", "As filed", None),
        Column("other", "The other reading", None),
        Column("effect", "Change in BTRR_EU ($)"),
        Column("caiso_effect", "Change in BTRR_CAISO ($)"),
    ]
    table = sheet.table("", "Reading", columns)
    columns = [Column("default", "Default", None), Column("why", "Why", None)]
    reasons = sheet.table("Why each default was chosen", "Name under [readings]", columns)
    for priced in working.data["readings"]:
        reading = READINGS[priced["reading"]]
        row = table.row(f"{reading.label} ({reading.citation})")
        row.put(
            **{key: f"{priced[key]}: {reading.options[priced[key]]}" for key in ("chosen", "other")}
        )
        row.put(**{key: Amount(priced[key]) for key in ("effect", "caiso_effect")})
        reasons.row(reading.name).put(default=reading.default, why=reading.reason)
    for footnote in working.data["footnotes"]:
        if any(each["statement"] == sheet.key for each in footnote["on"]):
            sheet.note(f"[{footnote['number']}] {footnote['text']}")
