"""The hidden sheet by which a workbook is known again, and read back with its edits.

Row 1 has the mark, and the next three the format, the document's name and the producer. Below,
column A has the record: JSON, packed with zlib, in base64, cut into cells. From column B, row
5 + n has a formula that points at each column of the record's sheet n, so that a spreadsheet
program itself keeps track of renamed sheets and inserted columns. docs/outputs.md has the rest.
"""

import base64
import json
import zlib
from collections.abc import Mapping, Sequence
from typing import Any

from reports.document import Document
from reports.workbook.figures import WrittenLine
from reports.workbook.formulas import options_of
from reports.workbook.layout import StatementLayout
from reports.workbook.page import ROW_HEIGHT
from statements.places import column_letters
from statements.units import Unit

MARK = "Statements manifest. Do not edit: it lets this workbook be read back."
_FIRST_ROW = 4
_CHARACTERS_PER_CELL = 4_000


def write_manifest(
    sheet: Any, document: Document, sheets: Mapping[StatementLayout, Sequence[WrittenLine]]
) -> None:
    sheet.hide()
    sheet.set_default_row(ROW_HEIGHT)
    for row, text in enumerate((MARK, str(document.format), document.name, document.producer)):
        sheet.write_string(row, 0, text)
    case = document.formalities.case if document.formalities else document.case
    if case is None:
        return
    described = [_describe(layout, cells) for layout, cells in sheets.items()]
    for row, text in enumerate(_packed({"case": case, "sheets": described}), _FIRST_ROW):
        sheet.write_string(row, 0, text)
    for row, each in enumerate(described, _FIRST_ROW):
        for column in range(each["columns"]):
            letters = column_letters(column)
            formula = f"=COLUMN('{each['name']}'!${letters}:${letters})"
            sheet.write_formula(row, column + 1, formula, None, column + 1)


def _describe(layout: StatementLayout, cells: Sequence[WrittenLine]) -> dict[str, Any]:
    """Describe a sheet for the manifest, with rows and columns counted from 1."""
    return {
        "name": layout.page.name,
        "columns": max([2, *(cell.address.column + 1 for cell in cells)]),
        "lines": [(row + 1, label) for row, label in layout.labels],
        "headings": [(column + 1, text) for column, text in layout.headings],
        "cells": [_cell(cell, layout) for cell in cells],
    }


def _cell(cell: WrittenLine, layout: StatementLayout) -> tuple[object, ...]:
    line, address = cell.line, cell.address
    role = line.role if address == layout.addresses[line] else "part"
    kind = _kind(line.unit, options_of(line))
    return line.id, address.row + 1, address.column + 1, role, kind, line.listed, cell.content


def _kind(unit: Unit, options: Sequence[str]) -> str | Sequence[str]:
    return options or ("number" if unit.is_numeric else unit.kind)


def _packed(record: Mapping[str, Any]) -> list[str]:
    data = json.dumps(record, separators=(",", ":")).encode()
    text = base64.b64encode(zlib.compress(data)).decode()
    starts = range(0, len(text), _CHARACTERS_PER_CELL)
    return [text[start : start + _CHARACTERS_PER_CELL] for start in starts]
