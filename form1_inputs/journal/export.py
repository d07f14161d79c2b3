"""Reading a ledger export, of whatever kind, into totals with debits positive."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from form1_inputs.common import limits
from form1_inputs.common.months import Month, span_text
from form1_inputs.common.names import quoted
from form1_inputs.journal.days import DayComesFirst
from form1_inputs.journal.layout.column_problems import missing_column
from form1_inputs.journal.layout.detection import find_layout
from form1_inputs.journal.layout.header_row import find_export_header
from form1_inputs.journal.layout.model import JournalLayout
from form1_inputs.journal.lines.blocks import SAMPLE_BYTES, read_blocks
from form1_inputs.journal.lines.reader import LineReader
from form1_inputs.journal.lines.selection import Selection
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.journal.totals.balances import AmountsReading
from form1_inputs.journal.totals.signs import SignReading
from form1_inputs.journal.totals.totaller import Totaller, Totals
from form1_inputs.tables import Sheet, read_sheets
from form1_inputs.tables.encodings import encoding_remarks
from form1_inputs.tables.grid import ZIP_MARK, refuse_other_forms
from form1_inputs.tables.reader import one_sheet, preferred_sheets
from form1_inputs.tables.text import text_sheet
from statements import Finding, InputError, Source, refuse, warning
from statements.options import option

_READ_AS = {
    "movements": "each period's movements, and were added up",
    "balances": "balances for the year to date, and were not added up",
    "mixed": "movements of income accounts, and balances of the others",
}


@dataclass(frozen=True, slots=True)
class LedgerExport:
    totals: Totals
    amounts: AmountsReading
    # By reason, the count and the cents of the lines that are not posted actuals.
    left_out: dict[str, tuple[int, int]]
    findings: list[Finding]


def read_export(
    path: Path, mapping: JournalMap, first: Month, progress: Callable[[float], None]
) -> LedgerExport:
    """Read an export for the Base Period that starts in `first`. Raises InputError."""
    layouts = _layouts(path, mapping)
    try:
        return _read(path, layouts, mapping, first, mapping.day_first, progress)
    except DayComesFirst:
        return _read(path, layouts, mapping, first, True, progress)


def _read(
    path: Path,
    layouts: Sequence[JournalLayout],
    mapping: JournalMap,
    first: Month,
    day_first: bool | None,
    progress: Callable[[float], None],
) -> LedgerExport:
    totaller, selection = Totaller(mapping, first), Selection(mapping)
    findings: list[Finding] = []
    for layout in layouts:
        reader = LineReader(layout, mapping, selection, first, day_first)
        for block in read_blocks(path, layout, progress):
            for lines in reader.read(block):
                totaller.add(lines)
        for account, cents in reader.brought_forward.items():
            totaller.bring_forward(account, cents)
        findings += [*reader.findings(), *layout.remarks]
    findings += [*selection.findings(path.name), *mapping.remarks]
    refuse(findings)
    layout = layouts[0]
    amounts = AmountsReading(layouts, path.name, first, mapping.amounts)
    signs = SignReading(layout, mapping, path.name, totaller.group_of)
    totals = signs.settle(amounts.settle(totaller.totals()), reader.running)
    findings += [*signs.findings, *_how_read(layout, amounts.kind, Source(path.name))]
    findings += encoding_remarks(path.name, layout.sheet.encoding)
    left_out = {why: (count, selection.cents[why]) for why, count in selection.lines.items()}
    return LedgerExport(totals, amounts, left_out, findings)


def _sheets(path: Path) -> list[Sheet]:
    """A workbook's sheets, or the start of a text file."""
    with limits.open_file(path, limits.MAX_JOURNAL_BYTES) as stream:
        start = stream.read(SAMPLE_BYTES)
        is_whole = not stream.read(1)
    if start.startswith(ZIP_MARK):
        return read_sheets(path)
    refuse_other_forms(start, path.name)
    sheet = text_sheet(start, path.name, is_whole=is_whole)
    if not is_whole:
        sheet.rows.pop()
    return [sheet]


def _layouts(path: Path, mapping: JournalMap) -> list[JournalLayout]:
    """The one sheet that has the export, or several that each have a month's trial balance."""
    sheets = _sheets(path)
    found = [(s, header) for s in sheets if (header := find_export_header(s, mapping.columns))]
    if not found:
        if not any(any(row) for sheet in sheets for row in sheet.rows):
            raise limits.refusal(path.name, "The file is empty.", "Export it again.")
        raise InputError(missing_column(Source(path.name), "date, account and amount"))
    rank = max(header.rank for _, header in found)
    whole = [pair for pair in found if pair[1].rank == rank][: None if rank > 1 else 1]
    headers = {sheet.name: header for sheet, header in whole}
    several = [(s, headers[s.name]) for s in preferred_sheets([s for s, _ in whole], path)]
    texts = several[0][1].texts
    if several[1:] and all(h.texts == texts and not (h.has_time or h.across) for _, h in several):
        layouts = [find_layout(f"{path.name}, sheet {s.name}", s, h, mapping) for s, h in several]
        if len({each.time.period for each in layouts}) == len(layouts):
            return layouts
    sheet, remarks = one_sheet([sheet for sheet, _ in whole], path)
    layout = find_layout(path.name, sheet, headers[sheet.name], mapping)
    layout.remarks += remarks
    return [layout]


def _how_read(layout: JournalLayout, kind: str, source: Source) -> Iterator[Finding]:
    """Say which columns were used, and all that was concluded about the file."""
    texts, time = layout.header.texts, layout.time
    read = [
        f"{role} from {quoted(texts[n])}" for role, n in layout.columns.items() if role != "entry"
    ]
    amounts = [quoted(texts[index]) for index in layout.amounts]
    read.append(f"amounts from {' and '.join(amounts) if len(amounts) < 5 else span_text(amounts)}")
    if layout.running_balance is not None:
        read.append(f"the running balance from {quoted(texts[layout.running_balance])}")
    notes = [f"Columns read: {', '.join(read)}."]
    used = {*layout.columns.values(), *layout.amounts, *layout.others.values()}
    used |= {*(each.index for each in layout.kinds), *filter(None, [layout.running_balance])}
    if others := [quoted(text) for n, text in enumerate(texts) if text and n not in used]:
        notes[0] += f" Passed over: {', '.join(others)}."
    if not layout.is_journal:
        notes.append(f"Its amounts were read as {_READ_AS[kind]}.")
    if layout.accounts_are_headings:
        notes.append("A line with no account was given the account that heads it.")
    if layout.written_once:
        roles = " or ".join(layout.written_once)
        notes.append(f"A line with no {roles} was given that of the line above it.")
    if time.period:
        notes.append(f"It has no column of dates, so its period was taken as {time.period}.")
    if time.is_numbered or kind == "balances":
        start = f"{time.timing.fiscal.start.first_day:%B}"
        notes.append(
            f"The fiscal year was taken to start in {start}"
            + f", so period 1 is {start}" * time.is_numbered
            + f". If the books keep another, give it with {option('fiscal_year')}."
        )
    yield from (Finding("column", "note", message, source) for message in notes)
    if layout.text_column is None and kind == "movements":
        message = "It has no column of descriptions, so no line was screened for review."
        yield warning("column", source, message, "Name the column in the mapping's [columns].")
