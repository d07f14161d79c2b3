"""Finding the columns in a sheet of CAISO's hourly load."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from form1_inputs.common.names import fold, quoted
from form1_inputs.tables import NUMBER, RawCell, Sheet, Style
from form1_inputs.tables.cells import cell_text
from form1_inputs.tables.dates import day_first
from form1_inputs.tables.illustrative import says_illustrative
from form1_inputs.tables.numbers import decimal_mark

SYSTEM = "CAISO"
_DEEPEST_HEADER = 100
_LONGEST_AREA = 30
_UNIT = re.compile(r"[\s_]*[(\[]?\b(mwh?)[)\]]?$|_mwh?$", re.IGNORECASE)
_DATE = re.compile(r"(opr|trade|operating)?(dates?|dt)|timestamp|datetime|time")
_HOUR = re.compile(r"he|(opr|trade)?(hr|hour)(ending)?")
_SYSTEM = re.compile(r"(ca)?iso(total|system|load)?|total(caiso)?")
_NOT_AN_AREA = re.compile(
    r"year|month|day|weekday|index|id|row|unnamed.*|notes?|comments?|remarks?|source"
)


@dataclass(frozen=True, slots=True)
class HourlyLayout:
    """The header's `row`, from 1, and its columns, from 0. `loads` ends with the system's."""

    row: int
    width: int
    date: int
    hour: int | None
    loads: Sequence[tuple[str, int]]
    style: Style
    others: Sequence[str] = ()


def cell_at(cells: Sequence[RawCell], index: int) -> RawCell:
    return cells[index] if index < len(cells) else None


def find_layout(sheet: Sheet) -> HourlyLayout | None:
    """Find the header: the first row that names a date column and a CAISO column."""
    filled = ((number, cells) for number, cells in enumerate(sheet.rows, 1) if any(cells))
    for number, cells in islice(filled, _DEEPEST_HEADER):
        names = [_UNIT.sub("", cell_text(cell)[:200]) for cell in cells]
        day, hour, system = (_column(names, form) for form in (_DATE, _HOUR, _SYSTEM))
        if day is None or system is None:
            continue
        body = sheet.rows[number:]
        loads = [
            (name, index)
            for index, name in enumerate(names)
            if index not in (day, hour, system) and _is_area(name, index, system, body)
        ]
        loads.append((SYSTEM, system))
        dates = _texts(body, [day])
        style = Style(
            decimal_mark(_texts(body, [index for _, index in loads]), sheet.delimiter),
            day_first(dates, sheet.delimiter, are_months=False),
        )
        used = {day, hour, *(index for _, index in loads)}
        unused = (name for index, name in enumerate(names) if name and index not in used)
        others = [quoted(name) for name in unused if not says_illustrative([name])]
        return HourlyLayout(number, len(cells), day, hour, loads, style, others)
    return None


def _column(names: Sequence[str], form: re.Pattern[str]) -> int | None:
    return next((n for n, name in enumerate(names) if form.fullmatch(fold(name))), None)


def _is_area(name: str, index: int, system: int, body: Sequence[Sequence[RawCell]]) -> bool:
    """Whether a column is an area's. One with no numbers, right of the system's, is a note."""
    if not name or any(form.fullmatch(fold(name)) for form in (_NOT_AN_AREA, _DATE)):
        return False
    if index < system and len(name) <= _LONGEST_AREA:
        return True
    return any(NUMBER.accepts(cell_at(cells, index)) for cells in body)


def _texts(body: Sequence[Sequence[RawCell]], columns: Sequence[int]) -> list[str]:
    cells = (cell_at(row, index) for row in body for index in columns)
    return [cell for cell in cells if isinstance(cell, str)]
