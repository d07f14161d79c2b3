"""The sheets of an xlsx workbook, as the raw cells of tables."""

import re
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from form1_inputs.common import limits
from form1_inputs.common.limits import over_limit
from form1_inputs.spreadsheet.addresses import range_of, split_sheet
from form1_inputs.spreadsheet.contents import CellError, CellSheet, SheetCell, Spreadsheet
from form1_inputs.tables.cells import BadCell, RawCell, Sheet, ShownScaled, text_cell

_MILLISECONDS_A_DAY = 86_400_000
# Excel counts a 29 February 1900, so its earlier days are one out.
_FALSE_LEAP_DAY = 60


def workbook_sheets(book: Spreadsheet) -> list[Sheet]:
    names = _defined_names(book)
    sheets = []
    for each in book.sheets:
        sheet = Sheet(each.name, _rows(each, book), each.hidden, names.get(each.name, {}))
        _note_merged(sheet, each, book.name)
        sheets.append(sheet)
    return sheets


def _rows(sheet: CellSheet, book: Spreadsheet) -> list[list[RawCell]]:
    rows: list[list[RawCell]] = []
    count = 0
    for (row, column), cell in sheet.cells.items():
        value = _value(cell, book)
        if value is None:
            continue
        if row > limits.MAX_ROWS:
            raise over_limit(book.name, "too many rows", f"{limits.MAX_ROWS:,}")
        if column > limits.MAX_COLUMNS:
            raise over_limit(book.name, "too many columns", f"{limits.MAX_COLUMNS:,}")
        if row > len(rows):
            rows.extend([] for _ in range(row - len(rows)))
        cells = rows[row - 1]
        count += max(0, column - len(cells))
        if count > limits.MAX_CELLS:
            raise over_limit(book.name, "too many cells", f"{limits.MAX_CELLS:,}")
        cells.extend([None] * (column - len(cells)))
        cells[column - 1] = value
    return rows


def _note_merged(sheet: Sheet, source: CellSheet, name: str) -> None:
    cells = 0
    for _, top, left, bottom, _ in source.merges:
        if sheet.cell(top, left) is None:
            continue
        below = range(top + 1, min(bottom, len(sheet.rows)) + 1)
        cells += len(below)
        if cells > limits.MAX_ROWS:
            raise over_limit(name, "too many merged cells", f"{limits.MAX_ROWS:,}")
        for row in below:
            sheet.merged.setdefault(row, {})[left] = top


def _value(cell: SheetCell, book: Spreadsheet) -> RawCell:
    value = cell.value
    if value is None or (cell.written and value != "" and book.has_placeholder_values):
        return BadCell(cell.formula or "", is_unsaved_formula=True)
    if isinstance(value, str):
        return text_cell(value)
    if isinstance(value, CellError):
        return BadCell(value.text)
    if isinstance(value, bool):
        return str(value).upper()
    if cell.style.is_date:
        return _moment(value, book)
    # Excel keeps 15 digits; any more are the noise of binary fractions.
    number = Decimal(int(value) if value.is_integer() else f"{value:.15g}")
    return ShownScaled(number) if _shows_scaled(cell.style.number_format) else number


def _moment(serial: float, book: Spreadsheet) -> RawCell:
    if 1 <= serial < _FALSE_LEAP_DAY and not book.date1904:
        serial += 1
    try:
        elapsed = timedelta(milliseconds=round(serial * _MILLISECONDS_A_DAY))
        moment = datetime.combine(book.day_zero, time()) + elapsed
    except OverflowError:
        return BadCell("#VALUE!")
    return str(moment.time()) if 0 <= serial < 1 else moment


@lru_cache(maxsize=256)
def _shows_scaled(number_format: str) -> bool:
    """Whether a format shows percent, or thousands, as #,##0, does with its last comma."""
    return bool(re.search(r"%|[0#?],+(?![0#?,])", re.sub(r'"[^"]*"', "", number_format)))


def _defined_names(book: Spreadsheet) -> dict[str, dict[str, tuple[int, int]]]:
    by_sheet: dict[str, dict[str, tuple[int, int]]] = {}
    for name, scope, formula in book.names.values():
        area = range_of(*split_sheet(formula[1:]))
        if area and area.is_cell and not scope:
            by_sheet.setdefault(area.sheet, {})[name] = area.top, area.left
    return by_sheet
