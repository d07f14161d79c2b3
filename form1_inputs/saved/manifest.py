"""The hidden sheet of a workbook that to4 wrote. docs/outputs.md gives its layout."""

import base64
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel

from form1_inputs.common import limits
from form1_inputs.saved.identity import BUILD_AGAIN, check_identity, not_ours
from form1_inputs.tables import Sheet
from form1_inputs.tables.cells import cell_text

_MARK = "Statements manifest."
FIRST_ROW = 5


class WrittenCell(NamedTuple):
    """A cell as written, counted from 1. `kind` is number, month, date or a choice's options."""

    id: str
    row: int
    column: int
    role: str
    kind: str | tuple[str, ...]
    listed: bool
    content: str


class WrittenSheet(BaseModel):
    """A sheet as written: the row and label of each line, and the column of each heading."""

    name: str
    columns: int
    lines: list[tuple[int, str]]
    headings: list[tuple[int, str]]
    cells: list[WrittenCell]


class Manifest(BaseModel):
    case: dict[str, Any]
    sheets: list[WrittenSheet]


def find_manifest(sheets: Sequence[Sheet], file: str) -> tuple[Sheet, Manifest]:
    marked = [sheet for sheet in sheets if cell_text(sheet.cell(1, 1)).startswith(_MARK)]
    if not marked:
        raise not_ours(file, "workbook")
    if len(marked) > 1:
        message = "It has the manifests of several workbooks, so it is not clear which to read."
        raise limits.refusal(file, message, "Keep each filing in a workbook of its own.")
    (sheet,) = marked
    check_identity(file, cell_text(sheet.cell(2, 1)), cell_text(sheet.cell(3, 1)))
    rows = range(FIRST_ROW, len(sheet.rows) + 1)
    try:
        packed = base64.b64decode("".join(cell_text(sheet.cell(row, 1)) for row in rows))
        return sheet, _unpacked(packed)
    except (ValueError, zlib.error):
        message = f"Its hidden sheet {sheet.name}, which holds its case, was changed or damaged."
        raise limits.refusal(file, message, BUILD_AGAIN) from None


def _unpacked(packed: bytes) -> Manifest:
    unpacker = zlib.decompressobj()
    data = unpacker.decompress(packed, limits.MAX_WORKBOOK_UNPACKED_BYTES)
    if not unpacker.eof:
        raise ValueError("The record is cut short, or too large.")
    manifest = Manifest.model_validate_json(data)
    if not all(map(_is_consistent, manifest.sheets)):
        raise ValueError("The record has cells outside its rows and columns.")
    return manifest


def _is_consistent(sheet: WrittenSheet) -> bool:
    rows, columns = dict(sheet.lines), range(1, sheet.columns + 1)
    return 2 <= sheet.columns <= limits.MAX_COLUMNS and all(
        cell.row in rows and cell.column in columns for cell in sheet.cells
    )
