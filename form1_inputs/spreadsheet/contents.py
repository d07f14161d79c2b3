"""What a workbook's file holds, before any formula is worked."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple, TypeAlias

from form1_inputs.spreadsheet.addresses import CellAddress, CellRange, translate
from statements.units import DAY_ZERO

# A serial past this is too near the year 9999 to be taken for a date.
LAST_DAY = 2_900_000

_DAY_ZERO_1904 = date(1904, 1, 1)
_NOT_A_FORMAT_CODE = re.compile(r'"[^"]*"|[\\_*].|\[(?!h+\]|m+\]|s+\])[^\]]*\]', re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class CellError:
    """An error value, such as #REF!."""

    text: str

    def __str__(self) -> str:
        return self.text


# A date is a number, and a blank is None.
Value: TypeAlias = float | str | bool | CellError | None


@dataclass(frozen=True)
class CellStyle:
    """How a cell looks. A colour is "RRGGBB", or "" for the default. `borders` is by side."""

    number_format: str = "General"
    bold: bool = False
    italic: bool = False
    underline: bool = False
    color: str = ""
    fill: str = ""
    borders: Mapping[str, str] = field(default_factory=dict, hash=False)
    indent: int = 0
    align: str = ""
    wrap: bool = False

    @cached_property
    def is_date(self) -> bool:
        """Whether its format shows a date or a time."""
        codes = _NOT_A_FORMAT_CODE.sub("", self.number_format).partition(";")[0]
        return bool(re.search("[dmyhs]", codes, re.IGNORECASE))


class WrittenFormula(NamedTuple):
    """A formula's text, and the cell for which it was written. Other cells may share it.

    `array` is the range that an array formula or a data table fills.
    """

    text: str
    row: int
    column: int
    array: CellRange | None = None
    is_data_table: bool = False


@dataclass(slots=True)
class SheetCell:
    """A filled cell. `value` is what was saved: None if a formula was saved without one."""

    row: int
    column: int
    value: Value
    style: CellStyle
    written: WrittenFormula | None = None

    @property
    def formula(self) -> str | None:
        written = self.written
        if written is None:
            return None
        if written.array:
            return written.text
        return translate(written.text, self.row - written.row, self.column - written.column)

    @property
    def array(self) -> CellRange | None:
        return self.written.array if self.written else None

    @property
    def is_data_table(self) -> bool:
        return self.written is not None and self.written.is_data_table


@dataclass(slots=True, eq=False)
class CellSheet:
    """One sheet. `part` is its member of the archive, and a break is a page's last row.

    `blank_styles` has the empty cells that show a fill or a border. Widths are in characters.
    """

    name: str
    part: str = ""
    hidden: bool = False
    cells: dict[tuple[int, int], SheetCell] = field(default_factory=dict)
    blank_styles: dict[tuple[int, int], CellStyle] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    column_widths: dict[int, float] = field(default_factory=dict)
    default_width: float = 9.14
    merges: list[CellRange] = field(default_factory=list)
    print_areas: list[CellRange] = field(default_factory=list)
    row_breaks: list[int] = field(default_factory=list)
    is_filtered: bool = False


class DefinedName(NamedTuple):
    """A name and what it stands for. `sheet` is "" unless only that sheet knows it."""

    name: str
    sheet: str
    formula: str


class SheetTable(NamedTuple):
    """A range that formulas may refer to by its own name and by its columns' names."""

    name: str
    range: CellRange
    columns: tuple[str, ...]
    header_rows: int
    total_rows: int


@dataclass(eq=False)
class Spreadsheet:
    """A workbook's contents. `names` and `tables` are keyed in lower case.

    `linked` has the values stored for other workbooks' sheets, under names such as "[1]Sheet".
    """

    name: str
    sheets: list[CellSheet] = field(default_factory=list)
    names: dict[tuple[str, str], DefinedName] = field(default_factory=dict)
    tables: dict[str, SheetTable] = field(default_factory=dict)
    linked: dict[str, dict[tuple[int, int], Value]] = field(default_factory=dict)
    link_targets: dict[int, str] = field(default_factory=dict)
    date1904: bool = False
    is_manual: bool = False
    rounds_as_shown: bool = False
    recalculates_on_load: bool = False
    # How a text such as 01/04/2019 is read. The file does not say; only its saved values can.
    is_day_first: bool = False

    @property
    def day_zero(self) -> date:
        return _DAY_ZERO_1904 if self.date1904 else DAY_ZERO

    @cached_property
    def _by_name(self) -> dict[str, CellSheet]:
        return {sheet.name.lower(): sheet for sheet in self.sheets}

    def sheet(self, name: str) -> CellSheet | None:
        return self._by_name.get(name.lower())

    def cell(self, id: str) -> SheetCell | None:
        name, row, column = CellAddress.of(id)
        sheet = self.sheet(name)
        return sheet.cells.get((row, column)) if sheet else None

    def defined(self, name: str, sheet: str = "") -> DefinedName | None:
        """What a name means on a sheet: the sheet's own definition, or else the workbook's."""
        return self.names.get((sheet, name.lower())) or self.names.get(("", name.lower()))

    @cached_property
    def has_placeholder_values(self) -> bool:
        """Whether a program that cannot calculate saved 0 for each formula, and flagged it."""
        return self.recalculates_on_load and not any(
            cell.written and cell.value for sheet in self.sheets for cell in sheet.cells.values()
        )
