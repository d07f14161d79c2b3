"""What a table's columns hold."""

import re
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from form1_inputs.common.months import Month
from form1_inputs.common.names import fold, quoted, suggest
from form1_inputs.tables.cells import US_STYLE, BadCell, RawCell, Style, cell_text
from form1_inputs.tables.dates import YEARS, excel_date, parse_date, parse_month
from form1_inputs.tables.numbers import parse_number, within_range
from statements import CurableError

_YEAR = re.compile(r"(?:(?:CY|FY|Year) ?)?([0-9]{4})(?:\.0+)?", re.IGNORECASE)
# Excel saves a long number in a narrow column as 5.08E+09, and its other digits are lost.
_SHORTENED = re.compile(r"-?[0-9][.,][0-9]{1,5}E\+(0[6-9]|1[0-9])")


@dataclass(frozen=True, slots=True, eq=False)
class FieldKind:
    """Reads one kind of cell. `parse` gets no blank or bad cell, and may raise CurableError."""

    parse: Callable[[RawCell, Style], Any]
    is_number: bool = False
    is_time: bool = False

    def read(self, cell: RawCell, style: Style = US_STYLE) -> Any:
        """The cell's value, or None for a blank. Raises CurableError, a ValueError."""
        if isinstance(cell, BadCell):
            raise cell.error
        return None if cell is None else self.parse(cell, style)

    def accepts(self, cell: RawCell, style: Style = US_STYLE) -> bool:
        try:
            return self.read(cell, style) is not None
        except CurableError:
            return False


@dataclass(frozen=True, slots=True)
class Field:
    """A column. `required` is about the column, and `blank` lets its cells be empty.

    Unless `blank` is given, cells may be empty just where the column is optional.
    """

    name: str
    kind: FieldKind
    _: KW_ONLY
    required: bool = True
    blank: bool | None = None
    aliases: tuple[str, ...] = ()

    @property
    def may_be_blank(self) -> bool:
        return not self.required if self.blank is None else self.blank


def _rate(cell: RawCell, style: Style) -> Decimal:
    if isinstance(cell, Decimal):
        return within_range(Decimal(cell))
    if isinstance(cell, datetime):
        reason = f"The cell holds a date, {cell_text(cell)}, where a number is needed."
        raise CurableError(reason, "Format the cell as a number, and check its value.")
    return parse_number(str(cell), style)


def _number(cell: RawCell, style: Style) -> Decimal:
    value = _rate(cell, style)
    if isinstance(cell, str) and "%" in cell:
        reason = f"{quoted(cell)} is a percentage, where an amount is needed."
        raise CurableError(reason, "Write the amount itself.")
    if isinstance(cell, str) and _SHORTENED.fullmatch(cell):
        reason = f"{quoted(cell)} is in scientific notation, in which Excel drops digits."
        raise CurableError(reason, "Format the column as Number in the original, and save it.")
    return value


def _integer(cell: RawCell, style: Style) -> int:
    value = _number(cell, style)
    if value != int(value):
        raise CurableError(f"{quoted(cell)} is not a whole number.", "Write a whole number.")
    return int(value)


def _date(cell: RawCell, style: Style) -> date:
    text = cell_text(cell)
    return excel_date(text) or parse_date(text, style)


def _month(cell: RawCell, style: Style) -> Month:
    text = cell_text(cell)
    day = excel_date(text)
    return Month.of(day) if day else parse_month(text, style)


def _year(cell: RawCell, _style: Style) -> int:
    match = _YEAR.fullmatch(cell_text(cell))
    if not match or int(match[1]) not in YEARS:
        raise CurableError(f"{quoted(cell_text(cell))} is not a year.", "Write it as 2017.")
    return int(match[1])


def _period(cell: RawCell, style: Style) -> Month | int:
    return _year(cell, style) if _YEAR.fullmatch(cell_text(cell)) else _month(cell, style)


def one_of(*words: str, what: str = "word") -> FieldKind:
    """One of some words, in any case and spacing. The value is the word as it is given here."""
    by_key = {fold(word): word for word in words}

    def parse(cell: RawCell, _style: Style) -> str:
        text = cell_text(cell)
        if word := by_key.get(fold(text)):
            return word
        raise CurableError(f"{quoted(text)} is an unknown {what}.", suggest(text, words))

    return FieldKind(parse)


TEXT = FieldKind(lambda cell, _style: cell_text(cell))  # str
NUMBER = FieldKind(_number, is_number=True)  # Decimal, scaled only by a unit in its own header
DOLLARS = FieldKind(_number, is_number=True)  # Decimal, scaled by a stated unit of thousands
RATE = FieldKind(_rate, is_number=True)  # Decimal: 10.05% is 0.1005
INTEGER = FieldKind(_integer)  # int
DATE = FieldKind(_date, is_time=True)  # date
MONTH = FieldKind(_month, is_time=True)  # Month
YEAR = FieldKind(_year, is_time=True)  # int
PERIOD = FieldKind(_period, is_time=True)  # Month, or int for a year
