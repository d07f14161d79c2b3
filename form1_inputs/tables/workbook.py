"""The cells of an xlsx workbook, read with openpyxl once its parts are known to be safe."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache
from typing import Any
from xml.parsers import expat

from openpyxl import load_workbook
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from form1_inputs.common import limits
from form1_inputs.common.limits import Archive, over_limit, refusal
from form1_inputs.tables.cells import BadCell, RawCell, Sheet, ShownScaled, text_cell
from form1_inputs.tables.text import SAVE_AGAIN
from statements import InputError

_EXCEL_ROWS = 1_048_576
_ONE_CELL = re.compile(r"(?:'(.+)'|([^'!]+))!\$?([A-Z]{1,3})\$?([0-9]+)")
_NEVER_CALCULATED = re.compile(rb"fullCalcOnLoad=\"(1|true)\"")
_ESCAPED = re.compile(r"_x(00[01][0-9A-F])_")


def workbook_sheets(content: bytes, name: str) -> list[Sheet]:
    archive = Archive(content, name, limits.MAX_WORKBOOK_UNPACKED_BYTES)
    if "xl/workbook.xml" not in archive.names:
        message = "It is a zip archive or another kind of spreadsheet, not an xlsx workbook."
        raise refusal(name, message, SAVE_AGAIN)
    try:
        has_formulas, merges = _inspect(archive)
        with warnings.catch_warnings(action="ignore"):
            sheets = _saved_values(content, name, merges)
            if has_formulas:
                flagged = bool(_NEVER_CALCULATED.search(archive.read("xl/workbook.xml")))
                _mark_unsaved(sheets, content, flagged)
    except InputError:
        raise
    except Exception:  # openpyxl raises a dozen kinds of error for a damaged file
        raise refusal(name, "The workbook is truncated or damaged.", SAVE_AGAIN) from None
    for sheet in sheets:
        for row in sheet.rows:
            row[:] = [None if cell == "" else cell for cell in row]
    return sheets


def _inspect(archive: Archive) -> tuple[bool, dict[str, list[str]]]:
    """Refuse entities, deep nesting and too many cells in any part.

    Say if it has formulas, and give each part's merged ranges, which openpyxl's fast mode omits.
    """
    merges: dict[str, list[str]] = {}
    depth = elements = 0
    has_formulas = False
    too_many_cells = over_limit(
        archive.name, "too many cells", f"{limits.MAX_CELLS:,} XML elements"
    )

    def enter(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth, elements, has_formulas
        depth += 1
        elements += 1
        has_formulas = has_formulas or tag == "f" or tag.endswith(":f")
        if tag.endswith("mergeCell") and "ref" in attributes:
            merges.setdefault(member, []).append(attributes["ref"])
        if depth > limits.MAX_NESTING:
            raise over_limit(archive.name, "XML nested too deeply", f"{limits.MAX_NESTING} levels")
        if elements > limits.MAX_CELLS:
            raise too_many_cells

    def leave(_tag: str) -> None:
        nonlocal depth
        depth -= 1

    def refuse_entities(*_: object) -> None:
        message = "It declares XML entities or a document type, which Excel never does."
        raise refusal(archive.name, message, SAVE_AGAIN)

    for member in archive.names:
        part = archive.read(member)
        values = part.count(b"</v>") + part.count(b"</is>")
        if min(part.count(b"</row>"), values) > limits.MAX_ROWS:
            raise over_limit(archive.name, "too many rows", f"{limits.MAX_ROWS:,}")
        if part.count(b"</") > limits.MAX_CELLS:
            raise too_many_cells
        depth = 0
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = enter, leave
        parser.StartDoctypeDeclHandler = refuse_entities
        try:
            parser.Parse(part, True)
        except expat.ExpatError:
            if member.endswith((".xml", ".rels")):
                raise
    return has_formulas, merges


def _open(content: bytes, *, values: bool) -> Any:
    return load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False)


def _rows(worksheet: Any) -> Iterator[tuple[Any, ...]]:
    # Some programs state a sheet's size wrongly, and rows beyond it would be lost.
    worksheet.reset_dimensions()
    yield from worksheet.iter_rows()


def _saved_values(content: bytes, name: str, merges: dict[str, list[str]]) -> list[Sheet]:
    with closing(_open(content, values=True)) as book:
        names = _defined_names(book)
        sheets = []
        for each in book.worksheets:
            is_hidden = each.sheet_state != "visible"
            sheet = Sheet(each.title, _grid(each, name), is_hidden, names.get(each.title, {}))
            _note_merged(sheet, merges.get(each._worksheet_path, []), name)
            sheets.append(sheet)
        return sheets


def _note_merged(sheet: Sheet, ranges: list[str], name: str) -> None:
    cells = 0
    for left, top, _, bottom in map(range_boundaries, ranges):
        if not (left and top and bottom) or sheet.cell(top, left) in (None, ""):
            continue
        below = range(top + 1, min(bottom, len(sheet.rows)) + 1)
        cells += len(below)
        if cells > limits.MAX_ROWS:
            raise over_limit(name, "too many merged cells", f"{limits.MAX_ROWS:,}")
        for row in below:
            sheet.merged.setdefault(row, {})[left] = top


def _grid(worksheet: Any, name: str) -> list[list[RawCell]]:
    rows: list[list[RawCell]] = []
    cells = 0
    for number, row in enumerate(_rows(worksheet), 1):
        values = [_value(cell) for cell in row]
        cells += len(values)
        while values and values[-1] is None:
            values.pop()
        if number > (limits.MAX_ROWS if values else _EXCEL_ROWS):
            raise over_limit(name, "too many rows", f"{limits.MAX_ROWS:,}")
        if len(values) > limits.MAX_COLUMNS:
            raise over_limit(name, "too many columns", f"{limits.MAX_COLUMNS:,}")
        if cells > limits.MAX_CELLS:
            raise over_limit(name, "too many cells", f"{limits.MAX_CELLS:,}")
        if values:
            rows += [*([] for _ in range(number - 1 - len(rows))), values]
    return rows


def _value(cell: Any) -> RawCell:
    """Convert a cell. Empty text stays "" for now, to tell it from a formula with no value."""
    value = cell.value
    if value is None:
        return "" if cell.data_type == "str" else None
    if cell.data_type == "e":
        return BadCell(str(value))
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        # Excel keeps 15 digits; any more are the noise of binary fractions.
        number = Decimal(value if isinstance(value, int) else f"{value + 0.0:.15g}")
        return ShownScaled(number) if _shows_scaled(cell.number_format) else number
    if isinstance(value, date):
        return value if isinstance(value, datetime) else datetime.combine(value, time())
    return text_cell(_ESCAPED.sub(lambda code: chr(int(code[1], 16)), str(value))) or ""


@lru_cache(maxsize=256)
def _shows_scaled(number_format: str | None) -> bool:
    """Whether a format shows percent, or thousands, as #,##0, does with its last comma."""
    return bool(re.search(r"%|[0#?],+(?![0#?,])", re.sub(r'"[^"]*"', "", number_format or "")))


def formulas_of(content: bytes) -> list[dict[tuple[int, int], str]]:
    """Read each sheet's formulas, by row and column, once `workbook_sheets` has passed the file."""
    with warnings.catch_warnings(action="ignore"), closing(_open(content, values=False)) as book:
        return [
            {
                # openpyxl spells out shared formulas, and gives an array formula as an object.
                (cell.row, cell.column): str(getattr(cell.value, "text", cell.value))
                for row in _rows(worksheet)
                for cell in row
                if cell.data_type == "f"
            }
            for worksheet in book.worksheets
        ]


def _mark_unsaved(sheets: list[Sheet], content: bytes, flagged: bool) -> None:
    pairs = zip(sheets, formulas_of(content), strict=True)
    formulas = [(sheet, *at, text) for sheet, found in pairs for at, text in found.items()]
    # A program that cannot calculate may save 0 for each formula, and flag the workbook.
    all_zero = flagged and not any(sheet.cell(row, column) for sheet, row, column, _ in formulas)
    for sheet, row, column, text in formulas:
        if row > limits.MAX_ROWS or column > limits.MAX_COLUMNS:
            continue
        saved = sheet.cell(row, column)
        if saved is None or (all_zero and saved != ""):
            sheet.rows.extend([] for _ in range(row - len(sheet.rows)))
            cells = sheet.rows[row - 1]
            cells.extend([None] * (column - len(cells)))
            cells[column - 1] = BadCell(text, is_unsaved_formula=True)


def _defined_names(book: Any) -> dict[str, dict[str, tuple[int, int]]]:
    by_sheet: dict[str, dict[str, tuple[int, int]]] = {}
    for name, defined in book.defined_names.items():
        if cell := _ONE_CELL.fullmatch(defined.value or ""):
            title = (cell[1] or cell[2]).replace("''", "'")
            by_sheet.setdefault(title, {})[name] = coordinate_to_tuple(cell[3] + cell[4])
    return by_sheet
