"""Cells as a file holds them, before they have a meaning."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Literal, TypeAlias

from statements import CurableError

_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\x1a"
_EXCEL_ERROR = re.compile(
    r"#(REF!|DIV/0!|VALUE!|N/A|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!)|Err:\d{3}", re.IGNORECASE
)
_EXCEL_TEXT = re.compile(r'="([^"]*)"')
# A spreadsheet would run text that starts with one of these, so CSV puts an apostrophe first.
_NEEDS_APOSTROPHE = re.compile(r"'*[=+\-@]")


@dataclass(frozen=True, slots=True)
class BadCell:
    """An Excel error such as #REF!, or a formula that was saved without its value."""

    text: str
    is_unsaved_formula: bool = False

    def __str__(self) -> str:
        return self.text

    @property
    def error(self) -> CurableError:
        if self.is_unsaved_formula:
            reason = f"The cell holds a formula, {self.text[:60]}, with no saved value."
            return CurableError(reason, "Open the file in Excel, recalculate it and save it.")
        reason = f"The cell holds the Excel error {self.text}."
        return CurableError(reason, "Repair the formula, or type the value.")


class ShownScaled(Decimal):
    """A number that its cell's format shows in thousands or percent, but that is unscaled."""


# Text is trimmed, and a blank is None.
RawCell: TypeAlias = str | Decimal | datetime | BadCell | None


@dataclass(frozen=True, slots=True)
class Style:
    """How a file writes numbers and dates. None means that the file does not show which way."""

    decimal_mark: Literal[".", ","] | None = "."
    day_first: bool | None = False


US_STYLE = Style()


@dataclass(frozen=True, slots=True)
class Sheet:
    """A sheet's raw cells, in rows of any length. A text file is one sheet with no name."""

    name: str
    rows: list[list[RawCell]]
    hidden: bool = False
    # The workbook's defined names for single cells of this sheet, as (row, column) from 1.
    names: dict[str, tuple[int, int]] = field(default_factory=dict)
    # By row, the cells that are merged with one above: each one's column, and that one's row.
    merged: dict[int, dict[int, int]] = field(default_factory=dict)
    # Of a text file only.
    delimiter: str = ""
    encoding: str = ""
    ends_mid_line: bool = False

    def cell(self, row: int, column: int) -> RawCell:
        """The cell at a row and a column, both counted from 1."""
        cells = self.rows[row - 1] if 0 < row <= len(self.rows) else []
        return cells[column - 1] if 0 < column <= len(cells) else None

    def filled_down(self, row: int, merged: Mapping[int, int]) -> list[RawCell]:
        """A row's cells, with the value of the cell above in each of those that are `merged`."""
        cells = self.rows[row - 1]
        if not merged:
            return cells
        columns = range(1, max(len(cells), *merged) + 1)
        return [self.cell(merged.get(column, row), column) for column in columns]


def text_cell(text: str) -> str | BadCell | None:
    text = text.strip().strip(_INVISIBLE).strip().replace("\u00a0", " ")
    if text[:1] in "#E" and _EXCEL_ERROR.fullmatch(text):
        return BadCell(text)
    return text or None


def csv_cell(text: str) -> str | BadCell | None:
    """A cell of a text file, without the marks that make a spreadsheet keep it as text."""
    if text[:1] == "'" and _NEEDS_APOSTROPHE.match(text):
        text = text[1:]
    elif text[:1] == "=" and (kept := _EXCEL_TEXT.fullmatch(text)):
        text = kept[1]
    return text_cell(text)


def guarded(text: str) -> str:
    """Text for a CSV cell that no spreadsheet will run, and that `csv_cell` restores."""
    text = text.strip()
    return f"'{text}" if _NEEDS_APOSTROPHE.match(text) else text


def cell_text(cell: RawCell) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    return "" if cell is None else str(cell)
