"""Someone else's figures: a table of ids and values, a mapped workbook, or a file of ours."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from form1_inputs.common import limits
from form1_inputs.common.names import fold, quoted, suggest
from form1_inputs.tables import RATE, TEXT, Field, RawCell, Sheet, Style, units
from form1_inputs.tables.cells import cell_text
from form1_inputs.tables.encodings import encoding_remarks
from form1_inputs.tables.grid import read_sheets
from form1_inputs.tables.numbers import decimal_mark
from form1_inputs.tables.other_columns import header_findings
from form1_inputs.tables.reader import choose_sheet
from statements import CurableError, Findings, InputError, Source, problem, refuse
from statements.options import option
from statements.places import column_letters

# Each unit's power of ten.
UNITS = {"dollars": 0, "thousands": 3, "millions": 6}

# The other columns of to4's own filing.csv and maps.
_OWN_COLUMNS = ("label", "statement", "line", "role", "reference", "citation", "notice")
_MATCHED_BY = "matched by"
_ID = Field("id", TEXT, aliases=("figure", "item", "name", "line id", "result", "figure id"))
_VALUE = Field(
    "value", RATE, aliases=("filed", "amount", "filed value", "filed amount", "as filed")
)
_CELL = Field("cell", TEXT, aliases=("address", "reference", "cells"))
_SHEET = Field("sheet", TEXT, required=False, aliases=("tab", "worksheet"))
_SIGN = Field("sign", TEXT, required=False)
_BARE_SIGNS = {"": 1, "+": 1, "-": -1}
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")
_NOT_SCALED = ("", "%", "percent", "factor", "rate", "fraction", "as is", "thousandths")


@dataclass(frozen=True, slots=True)
class FiledFigure:
    """One figure as written, but for a % sign. `shift` is the power of ten stated for dollars."""

    id: str
    value: Decimal
    source: Source
    shift: int | None = None
    has_percent_sign: bool = False


@dataclass(frozen=True, slots=True)
class MappedCell:
    """A row of a map, as written. `shift` is the power of ten stated for its unit."""

    id: str
    address: str
    sheet: str
    sign: int
    shift: int | None
    unit: str
    source: Source


@dataclass(slots=True)
class Filed:
    """A file's figures. `is_ours` if to4 wrote it, so that its figures are not rounded."""

    file: str
    figures: list[FiledFigure] = field(default_factory=list)
    findings: Findings = field(default_factory=Findings)
    is_ours: bool = False


def read_filed(path: Path, cell_map: Path | None = None, unit: str | None = None) -> Filed:
    """Read figures to compare. Raises InputError if there are none; bad rows are findings."""
    shift = None if unit is None else UNITS[unit]
    if cell_map is not None:
        filed = _read_mapped(path, cell_map, shift)
    elif path.suffix.lower() == ".json":
        filed = _read_saved(path)
    else:
        sheets = read_sheets(path)
        filed = _read_saved(path) if _has_manifest(sheets) else _read_table(path, sheets, shift)
    if not filed.figures:
        refuse(filed.findings, str(path))
        cure = "Give an id and its value on each row. Save a workbook from Excel, with its values."
        raise limits.refusal(path.name, "It holds no figures.", cure)
    return filed


def _has_manifest(sheets: Sequence[Sheet]) -> bool:
    if len(sheets) == 1:
        return False
    from form1_inputs.saved.manifest import find_manifest

    try:
        find_manifest(sheets, "")
    except InputError as error:
        return error.problems[0].check != "not_a_filing"
    return True


def _read_saved(path: Path) -> Filed:
    from form1_inputs.saved import read_saved

    saved = read_saved(path)
    cells = {each.id: each.source for each in saved.altered}
    cells |= {each.name: each.source for each in saved.edits}
    shown = {**saved.figures, **{a.id: a.value for a in saved.altered if a.value is not None}}
    figures = [FiledFigure(id, v, cells.get(id, Source(path.name)), 0) for id, v in shown.items()]
    filed = Filed(path.name, figures, is_ours=True)
    for each in saved.altered:
        if each.value is None:
            formula = each.original[:120]
            message = f"The formula {formula} was changed, and the file has no value for it."
            cure = "Open the file in Excel, recalculate it and save it."
            filed.findings.error("altered_formula", each.source, message, cure, each.id)
    return filed


class _Table:
    """A table of ids whose cells stay raw, since one column mixes dollars and rates."""

    def __init__(
        self, path: Path, sheets: Sequence[Sheet], fields: Sequence[Field], shift: int | None
    ) -> None:
        self._file = path.name
        self.sheet, self._header, self.remarks = choose_sheet(sheets, fields, path)
        self.remarks += encoding_remarks(path.name, self.sheet.encoding)
        cells, own = self._header.cells, (*_OWN_COLUMNS, _MATCHED_BY)
        self._header.unknown = [n for n in self._header.unknown if cells[n] not in own]
        found = header_findings(self.sheet, self._header, fields, path.name)
        refuse(found)
        self.remarks += found
        self._shift = self._unit(shift)

    def rows(self, keeps_blanks: bool = False) -> Iterator[tuple[dict[str, RawCell], Source]]:
        """Rows that have an id and something beside it; others are headings and notes."""
        for number in range(self._header.row + 1, len(self.sheet.rows) + 1):
            cells = {
                name: self.sheet.cell(number, n + 1) for name, n in self._header.columns.items()
            }
            beside = self.sheet.rows[number - 1] if keeps_blanks else cells.values()
            if cells["id"] is not None and sum(each is not None for each in beside) > 1:
                yield cells, Source(self._file, number)

    def check_width(self, source: Source) -> None:
        """Refuse a row wider than the header: 1,234 without quotes would be read as 1."""
        cells = self.sheet.rows[(source.row or 0) - 1]
        if self.sheet.delimiter and any(cells[len(self._header.cells) :]):
            reason = "The row has more cells than the header."
            raise CurableError(reason, "Put quotes round a number that has commas.")

    def unit_of(self, source: Source) -> str:
        column = self._header.unit_column
        return "" if column is None else cell_text(self.sheet.cell(source.row or 0, column + 1))

    def shift_of(self, source: Source) -> int | None:
        """The row's own unit, or else the table's."""
        text = self.unit_of(source)
        if text.casefold() in _NOT_SCALED:
            return self._shift
        shift = units.bare_unit(text)
        if shift is None:
            reason = f"{quoted(text)} is an unknown unit."
            raise CurableError(reason, "Write dollars, thousands or millions.")
        return self._shift if shift == units.PERCENT else shift

    def _unit(self, given: int | None) -> int | None:
        non_data_rows = [
            Source(self._file, number, " ".join(map(cell_text, row)))
            for number, row in enumerate(self.sheet.rows, 1)
            if number < self._header.row or sum(each is not None for each in row) == 1
        ]
        stated = [*self._header.units.values(), units.table_unit(non_data_rows)]
        shifts = {each.shift for each in stated if each and each.shift != units.PERCENT}
        shifts |= set() if given is None else {given}
        if len(shifts) > 1:
            message = f"Its title, its header and {option('unit')} do not agree on the unit."
            raise limits.refusal(self._file, message, "State one unit.")
        return next(iter(shifts), None)


def _read_table(path: Path, sheets: Sequence[Sheet], shift: int | None) -> Filed:
    try:
        table = _Table(path, sheets, (_ID, _VALUE), shift)
    except InputError as error:
        if sheets[0].delimiter or error.problems[0].check == "unit":
            raise
        cure = "For a workbook in a layout of its own, give a table of id and cell with "
        cure += f"{option('map')}."
        hint = problem("file", Source(path.name), "It has no table of id and value.", cure)
        raise InputError([*error.problems, hint]) from None
    filed, rows = Filed(path.name, findings=Findings(table.remarks)), list(table.rows())
    texts = [cells["value"] for cells, _ in rows]
    mark = decimal_mark((each for each in texts if isinstance(each, str)), table.sheet.delimiter)
    for cells, source in rows:
        id = cell_text(cells["id"])
        try:
            table.check_width(source)
            figure = _figure(id, cells["value"], source, table.shift_of(source), Style(mark))
            filed.figures.append(figure)
        except CurableError as error:
            filed.findings.error("filed", source, error.reason, error.cure, id)
    return filed


def read_cell_map(
    path: Path, shift: int | None = None, *, keeps_blanks: bool = False
) -> tuple[list[MappedCell], Findings]:
    """Read a table of id and cell, and perhaps sheet, unit and sign. Bad rows are findings."""
    table = _Table(path, read_sheets(path), (_ID, _CELL, _SHEET, _SIGN), shift)
    rows, findings = [], Findings(table.remarks)
    for cells, source in table.rows(keeps_blanks):
        id, address, sheet, sign = (
            cell_text(cells.get(name)) for name in ("id", "cell", "sheet", "sign")
        )
        try:
            stated = _sign(sign), table.shift_of(source), table.unit_of(source).casefold()
            rows.append(MappedCell(id, address, sheet, *stated, source))
        except CurableError as error:
            findings.error("filed", source, error.reason, error.cure, id)
    return rows, findings


def _read_mapped(path: Path, cell_map: Path, shift: int | None) -> Filed:
    sheets = read_sheets(path)
    rows, findings = read_cell_map(cell_map, shift)
    filed = Filed(path.name, findings=findings)
    for each in rows:
        source = each.source
        try:
            sheet, row, column = _locate(sheets, each.address, each.sheet)
            tab = sheet.name and f"sheet {sheet.name}"
            parts = path.name, tab, f"cell {column_letters(column - 1)}{row}"
            source = Source(", ".join(filter(None, parts)))
            cell = sheet.cell(row, column)
            filed.figures.append(_figure(each.id, cell, source, each.shift, Style(), each.sign))
        except CurableError as error:
            filed.findings.error("filed", source, error.reason, error.cure, each.id)
    return filed


def _sign(text: str) -> int:
    if text in _BARE_SIGNS:
        return _BARE_SIGNS[text]
    if RATE.accepts(text) and abs(number := RATE.read(text)) == 1:
        return int(number)
    raise CurableError(f"{quoted(text)} is not a sign.", "Write -1, or nothing.")


def _locate(sheets: Sequence[Sheet], address: str, sheet_name: str) -> tuple[Sheet, int, int]:
    """Find the cell named by 'BK-1'!E12, by E12 with a sheet's name, or by a defined name."""
    prefix, _, cell = address.removeprefix("=").rpartition("!")
    for sheet in sheets:
        for name, (row, column) in sheet.names.items():
            if name.casefold() == cell.casefold():
                return sheet, row, column
    match = _ADDRESS.fullmatch(cell.strip())
    if not match:
        raise CurableError(f"{quoted(address)} is not a cell.", "Write it as BK-1!E12.")
    name = prefix.strip("'").replace("''", "'") or sheet_name
    named = [each for each in sheets if each.name == name]
    named = named or [each for each in sheets if fold(name) in ("", fold(each.name))]
    if len(named) != 1:
        reason = f"There is no sheet {quoted(name)}." if name else "The cell has no sheet."
        names = [each.name for each in sheets]
        raise CurableError(reason, suggest(name, names) if name else "Write it as BK-1!E12.")
    column = 0
    for character in match[1].upper():
        column = column * 26 + ord(character) - ord("A") + 1
    return named[0], int(match[2]), column


def _figure(
    id: str, cell: RawCell, source: Source, shift: int | None, style: Style, sign: int = 1
) -> FiledFigure:
    value: Decimal | None = RATE.read(cell, style)
    if value is None:
        raise CurableError("The cell is empty.", "Correct the map, or remove the row.")
    value = value if sign > 0 else value.copy_negate()
    return FiledFigure(id, value, source, shift, isinstance(cell, str) and "%" in cell)
