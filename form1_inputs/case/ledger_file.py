"""Adding rows to a case's ledger, and losing nothing that its file held."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import count
from pathlib import Path

from form1_inputs.case import Case, Entry
from form1_inputs.case.folder import look_in
from form1_inputs.case.tables import LEDGER
from form1_inputs.case.writer import LEDGER_COLUMNS, entry_rows, table_bytes
from form1_inputs.common import limits
from form1_inputs.common.names import fold
from form1_inputs.tables import Field, InputRow, RawCell, one_of, read_sheets, read_table
from form1_inputs.tables.body import filled_rows
from form1_inputs.tables.cells import cell_text
from form1_inputs.tables.reader import choose_sheet
from statements import Findings, Source
from statements.atomic import write_files

_NEW = "ledger.csv"


@dataclass(frozen=True, slots=True)
class _OldLedger:
    """A ledger's rows, unfilled ones too, and by row the cells of columns that to4 passes over."""

    rows: Sequence[InputRow] = ()
    own_columns: Sequence[str] = ()
    own_cells: Mapping[int, Sequence[object]] = field(default_factory=dict)
    # Whether plain CSV would lose nothing of the file.
    is_plain: bool = True


def rewrite_ledger(
    folder: Path, case: Case, kept: Sequence[Entry], added: Sequence[Entry], findings: Findings
) -> Path:
    """Save the ledger as plain CSV. One in any other form is also kept, under another name.

    The old ledger must have been read without errors, since a row at fault is not among `kept`.
    """
    old = look_in(folder).tables.get("ledger")
    before = _read_old(old, case) if old else _OldLedger()
    typed = [part for each in kept for part in each.parts or [each]]
    rows = [*zip((each.source.row or 0 for each in typed), entry_rows(typed), strict=True)]
    filled = {_key(*each.key) for each in added}
    rows += [
        (row.source.row or 0, tuple(row[name] for name in LEDGER_COLUMNS))
        for row in before.rows
        if row["amount"] is None and _row_key(row) not in filled
    ]
    rows.sort(key=lambda pair: pair[0])
    # A new row takes over the analyst's own cells from the row whose place it takes.
    staying = {number for number, _ in rows}
    leaving = [row for row in before.rows if row.source.row not in staying]
    for cells in entry_rows(added):
        key = _key(cells[0], cells[1], cells[3])
        place = next((n for n, row in enumerate(leaving) if _row_key(row) == key), None)
        rows.append((0 if place is None else leaving.pop(place).source.row or 0, cells))
    blank = [None] * len(before.own_columns)
    whole = [(*cells, *before.own_cells.get(number, blank)) for number, cells in rows]
    is_plain = before.is_plain and not any(row.source.row in before.own_cells for row in leaving)
    new = old if old and old.suffix.lower() == ".csv" else folder / _NEW
    files = {new: table_bytes((*LEDGER_COLUMNS, *before.own_columns), whole)}
    if old and not is_plain:
        backup = _backup_path(old)
        files = {backup: limits.read_bytes(old, limits.MAX_TABLE_BYTES), **files}
        message = f"Its rows are now in plain CSV, and it is kept as {backup.name}."
        findings.note("ledger", Source(old.name), message)
    write_files(files, updates=[new], removes=[old] if old and old != new else [])
    return new


def _read_old(path: Path, case: Case) -> _OldLedger:
    item = Field("item", one_of(*case.items))
    fields = [item, *(replace(each, blank=True) for each in LEDGER[1:])]
    table = read_table(path, fields)
    sheet, header, _ = choose_sheet(read_sheets(path), fields, path)
    filled = list(filled_rows(sheet))
    remarks = [each for each in table.remarks if each.check != "column"]
    is_plain = sheet.delimiter == "," and not (remarks or table.problems or header.across)
    own = sorted(header.unknown)
    cells = {row.number: [_own_cell(row.at(index)) for index in own] for row in filled}
    return _OldLedger(
        table.rows,
        [cell_text(header.cells[index]) for index in own],
        {n: row for n, row in cells.items() if any(cell is not None for cell in row)},
        is_plain and len(filled) == len(table.rows) + 1,
    )


def _own_cell(cell: RawCell) -> str | Decimal | None:
    """A cell to write back, such that a spreadsheet still takes -5 for a number."""
    text = cell_text(cell)
    return Decimal(text) if re.fullmatch(r"-[1-9]\d*(\.\d+)?|-0\.\d+", text) else text or None


def _key(item: object, period: object, project: object) -> tuple[object, str, str]:
    return item, str(period), fold(str(project or ""))


def _row_key(row: InputRow) -> tuple[object, str, str]:
    return _key(row["item"], row["period"], row["project"])


def _backup_path(old: Path) -> Path:
    names = (f"{old.stem}-before-import{f'-{n}' * (n > 1)}{old.suffix}" for n in count(1))
    return next(old.with_name(name) for name in names if not old.with_name(name).exists())
