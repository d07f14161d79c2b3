"""Naming cells and ranges, and moving the references in a formula's text."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

from statements.places import column_letters

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

# A CellAddress as a plain tuple, which is equal to it and quicker to make.
Key: TypeAlias = tuple[str, int, int]

_COLUMN, _ROW = r"\$?[A-Za-z]{1,3}", r"\$?[0-9]{1,7}"
_END = re.compile(rf"({_COLUMN})?({_ROW})?")
_AREA = rf"{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW}"
_WHOLE_AREA = re.compile(_AREA)
# Texts, sheets' names and tables' columns are matched too, so that nothing in them is changed.
_IN_FORMULA = re.compile(
    r""""[^"]*"|'[^']*'|\[(?:'.|[^\[\]'])*\]"""
    rf"|(?<![\w.\\?$])({_AREA})(?![\w.(!\[?]|:[\w.]+!)"
)
_ON_SHEET = re.compile(r"(?:'((?:[^']|'')+)'|([^'!]+))!([^!]+|#REF!)")


class CellAddress(NamedTuple):
    sheet: str
    row: int
    column: int

    @classmethod
    def of(cls, id: str) -> CellAddress:
        """The address of an id such as "Sheet name!E14"."""
        return _address(id)

    @property
    def id(self) -> str:
        return cell_id(self)

    @property
    def a1(self) -> str:
        return a1(self.row, self.column)


class CellRange(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def id(self) -> str:
        first = cell_id(self.first)
        return first if self.is_cell else f"{first}:{a1(self.bottom, self.right)}"

    @property
    def first(self) -> Key:
        return self.sheet, self.top, self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def is_cell(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    def holds(self, address: Key) -> bool:
        sheet, row, column = address
        is_within = self.top <= row <= self.bottom and self.left <= column <= self.right
        return is_within and sheet == self.sheet

    def position(self, address: Key) -> int:
        """Where one of its cells is, counted row by row from 0."""
        return (address[1] - self.top) * self.width + address[2] - self.left

    def part(self, down: int, across: int, height: int = 1, width: int = 1) -> CellRange:
        """The range of a size that starts so many rows and columns from this one's start."""
        top, left = self.top + down, self.left + across
        return CellRange(self.sheet, top, left, top + height - 1, left + width - 1)


class Corner(NamedTuple):
    """One end of a reference as it is written. A whole column has no row, and so on."""

    row: int | None
    column: int | None
    is_row_absolute: bool
    is_column_absolute: bool


@lru_cache(maxsize=4096)
def _address(id: str) -> CellAddress:
    sheet, _, cell = id.rpartition("!")
    letters = cell.rstrip("0123456789")
    return CellAddress(sheet, int(cell[len(letters) :]), column_number(letters))


@cache
def _letters(column: int) -> str:
    return column_letters(column - 1)


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def a1(row: int, column: int) -> str:
    return f"{_letters(column)}{row}"


def cell_id(address: Key) -> str:
    return f"{address[0]}!{_letters(address[2])}{address[1]}"


def split_sheet(reference: str) -> tuple[str, str]:
    """The sheet's name without its quotes, or "", and the rest of a reference."""
    if match := _ON_SHEET.fullmatch(reference):
        return match[2] or match[1].replace("''", "'"), match[3]
    return "", reference


def corners(text: str) -> Sequence[Corner]:
    """The one or two ends of "$A1", "A1:B2", "A:B" or "1:2". Anything else has none."""
    return _corners(text) if _WHOLE_AREA.fullmatch(text) else []


@lru_cache(maxsize=16_384)
def _corners(text: str) -> Sequence[Corner]:
    found = []
    for end in text.split(":"):
        match = _END.fullmatch(end)
        assert match is not None
        letters, digits = match.groups("")
        row = int(digits.lstrip("$")) if digits else None
        column = column_number(letters.lstrip("$")) if letters else None
        if row == 0 or (row or 0) > LAST_ROW or (column or 0) > LAST_COLUMN:
            return []
        found.append(Corner(row, column, "$" in digits, "$" in letters))
    return found


def range_of(sheet: str, text: str) -> CellRange | None:
    """The range that text such as "A1:B2" names on a sheet, if it names one."""
    ends = corners(text)
    if not ends:
        return None
    top, bottom = sorted((ends[0].row or 1, ends[-1].row or LAST_ROW))
    left, right = sorted((ends[0].column or 1, ends[-1].column or LAST_COLUMN))
    return CellRange(sheet, top, left, bottom, right)


def translate(formula: str, rows: int, columns: int) -> str:
    """A formula as it reads once copied so many rows down and columns to the right."""

    def moved(end: Corner) -> str | None:
        text = ""
        if end.column:
            column = end.column + (0 if end.is_column_absolute else columns)
            if not 1 <= column <= LAST_COLUMN:
                return None
            text = "$" * end.is_column_absolute + _letters(column)
        if end.row:
            row = end.row + (0 if end.is_row_absolute else rows)
            if not 1 <= row <= LAST_ROW:
                return None
            text += "$" * end.is_row_absolute + str(row)
        return text

    return _respell(formula, moved) if rows or columns else formula


def relative_form(formula: str, row: int, column: int) -> str:
    """A cell's formula in R1C1 notation, in which all its copies read alike."""

    def relative(end: Corner) -> str:
        at_row, at_column, is_row_absolute, is_column_absolute = end
        down = _axis("R", at_row, 0 if is_row_absolute else row)
        return down + _axis("C", at_column, 0 if is_column_absolute else column)

    return _respell(formula, relative)


@lru_cache(maxsize=16_384)
def _axis(letter: str, number: int | None, origin: int) -> str:
    if number is None:
        return ""
    if not origin:
        return f"{letter}{number}"
    return letter if number == origin else f"{letter}[{number - origin}]"


def _respell(formula: str, spell: Callable[[Corner], str | None]) -> str:
    def replace(match: re.Match[str]) -> str:
        ends = _corners(match[1]) if match[1] else ()
        if not ends:
            return match[0]
        first, last = spell(ends[0]), spell(ends[1]) if len(ends) > 1 else ""
        if first is None or last is None:
            return "#REF!"
        return f"{first}:{last}" if last else first

    return _IN_FORMULA.sub(replace, formula)
