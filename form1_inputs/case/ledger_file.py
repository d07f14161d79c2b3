"""Adding rows to a case's ledger, and losing nothing that its file held."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from form1_inputs.case import Case, Entry
from form1_inputs.case.folder import look_in
from form1_inputs.case.tables import LEDGER
from form1_inputs.case.writer import LEDGER_COLUMNS, entry_rows, table_bytes
from form1_inputs.common import limits
from form1_inputs.common.names import fold
from form1_inputs.tables import Field, InputRow, one_of, read_sheets, read_table
from form1_inputs.tables.body import filled_rows
from statements import Findings, Source
from statements.atomic import write_files

_NEW = "ledger.csv"


def rewrite_ledger(
    folder: Path, case: Case, kept: Sequence[Entry], added: Sequence[Entry], findings: Findings
) -> Path:
    """Save the ledger as plain CSV. One in any other form is also kept, under another name.

    The old ledger must have been read without errors, since a row at fault is not among `kept`.
    """
    old = look_in(folder).tables.get("ledger")
    blanks, is_plain = _blank_rows(old, case) if old else ([], True)
    filled = {(each.item, each.period, fold(each.project)) for each in added}
    typed = [part for each in kept for part in each.parts or [each]]
    rows = [*zip((each.source.row or 0 for each in typed), entry_rows(typed), strict=True)]
    rows += [
        (row.source.row or 0, tuple(row[name] for name in LEDGER_COLUMNS))
        for row in blanks
        if (row["item"], str(row["period"]), fold(row["project"] or "")) not in filled
    ]
    cells = [row for _, row in sorted(rows, key=lambda pair: pair[0])]
    new = old if old and old.suffix.lower() == ".csv" else folder / _NEW
    files = {new: table_bytes(LEDGER_COLUMNS, [*cells, *entry_rows(added)])}
    if old and not is_plain:
        backup = _backup_path(old)
        files = {backup: limits.read_bytes(old, limits.MAX_TABLE_BYTES), **files}
        message = f"Its rows are now in plain CSV, and it is kept as {backup.name}."
        findings.note("ledger", Source(old.name), message)
    write_files(files, updates=[new], removes=[old] if old and old != new else [])
    return new


def _blank_rows(path: Path, case: Case) -> tuple[list[InputRow], bool]:
    """A template's unfilled rows, and whether plain CSV would lose nothing of the file."""
    item = Field("item", one_of(*case.items))
    table = read_table(path, [item, *(replace(each, blank=True) for each in LEDGER[1:])])
    sheet = read_sheets(path)[0]
    is_plain = sheet.delimiter == "," and not (table.remarks or table.problems)
    is_plain = is_plain and len(list(filled_rows(sheet))) == len(table.rows) + 1
    return [row for row in table.rows if row["amount"] is None], is_plain


def _backup_path(old: Path) -> Path:
    names = (f"{old.stem}-before-import{f'-{n}' * (n > 1)}{old.suffix}" for n in count(1))
    return next(old.with_name(name) for name in names if not old.with_name(name).exists())
