"""Finding the header row, and the field of each column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from form1_inputs.common.names import fold
from form1_inputs.common.scales import mentions_scale
from form1_inputs.tables.cells import RawCell, Sheet, Style, cell_text
from form1_inputs.tables.dates import day_first, is_month_name
from form1_inputs.tables.fields import YEAR, Field
from form1_inputs.tables.units import StatedUnit, bare_unit, split_unit
from statements import Source

_DEEPEST_HEADER = 100
_SUMMARY = re.compile(r"\b(totals?|sum|average|avg|mean)\b", re.IGNORECASE)
# The fields on which no figure rests.
COMMENTARY = ("note", "source", "account")
_UNIT = ("unit", "units", "scale")
_MAY_BE_UNIT = re.compile(
    r"^\W*(k|m|mm|mn|bn?|[\d,. ]*000s?)\W*$"
    r"|[$€£]|th?ous|hundred|mill?|bill|cent|usd|eur|cad|wh",
    re.IGNORECASE,
)


@dataclass(slots=True)
class Header:
    """A header row and the field of each column. Columns count from 0, and `row` from 1."""

    row: int
    cells: list[RawCell]
    columns: dict[str, int] = field(default_factory=dict)
    units: dict[str, StatedUnit] = field(default_factory=dict)
    unknown: list[int] = field(default_factory=list)
    twice: list[tuple[int, int]] = field(default_factory=list)
    unit_column: int | None = None
    # Cells that name no column but state a unit.
    remarks: list[str] = field(default_factory=list)
    # Where months run across: their columns, their field, and the fields that lie under them.
    # With several such fields, each row names its own in the measure column.
    across: list[int] = field(default_factory=list)
    time_field: str = ""
    value_fields: list[str] = field(default_factory=list)
    measure_column: int | None = None
    summaries: list[int] = field(default_factory=list)
    # Unknown columns with no figures of their own, into which a comma may have split an amount.
    spare_text: set[int] = field(default_factory=set)

    @property
    def present(self) -> list[str]:
        return [*self.columns, *([self.time_field, *self.value_fields] if self.across else [])]

    def missing(self, fields: Sequence[Field]) -> list[str]:
        return [each.name for each in fields if each.required and each.name not in self.present]


def field_named(text: str, fields: Sequence[Field]) -> tuple[Field | None, int | None]:
    """The field that a header names, and the power of ten of any unit in it."""
    if found := _named(text, fields):
        return found, None
    name, shift = split_unit(text[:200])
    return _named(name, fields), shift


def _named(text: str, fields: Sequence[Field]) -> Field | None:
    key = _key(text)
    by_name = (each for each in fields if key == _key(each.name))
    by_alias = (each for each in fields if key in map(_key, each.aliases))
    return next(by_name, None) or next(by_alias, None)


def _key(text: str) -> str:
    return fold(text).strip("*:#.")


def find_header(sheet: Sheet, fields: Sequence[Field], file: str) -> Header | None:
    """The first row that has every required column; else the row that comes nearest."""
    best = None
    filled = (number for number, row in enumerate(sheet.rows, 1) if any(row))
    for number in islice(filled, _DEEPEST_HEADER):
        if _stands_over_months(sheet, number):
            continue
        merged_in = sheet.filled_down(number, sheet.merged.get(number, {}))
        header = _match(Header(number, _with_years(merged_in, sheet, number)), fields, file)
        if header.columns or header.unknown:
            _find_months(header, fields, sheet)
            _pass_over_other_unit(header, sheet)
        if header.present and not header.missing(fields):
            return header
        if len(header.present) > (len(best.present) if best else 0):
            best = header
    return best


def _stands_over_months(sheet: Sheet, row: int) -> bool:
    """Whether it is a header's upper row, of years, with its other cells merged into the next."""
    below = sheet.rows[row] if row + 1 in sheet.merged else []
    return any(isinstance(cell, str) and is_month_name(cell) for cell in below)


def _with_years(cells: list[RawCell], sheet: Sheet, row: int) -> list[RawCell]:
    """Bare names of months, with the years from the row above, where each spans its months."""
    dated = list(cells)
    year = None
    seen: set[str] = set()
    for index, cell in enumerate(cells):
        if not (isinstance(cell, str) and is_month_name(cell)):
            continue
        if YEAR.accepts(above := sheet.cell(row - 1, index + 1)):
            year, seen = YEAR.read(above), set()
        if "dec" in seen:
            year = None
        seen.add(cell[:3].lower())
        if year:
            dated[index] = f"{cell} {year}"
    return dated


def _match(header: Header, fields: Sequence[Field], file: str) -> Header:
    texts = {index: cell_text(cell) for index, cell in enumerate(header.cells) if cell is not None}
    own_names = {_key(each.name) for each in fields}
    # A column with a field's own name comes before one that has only an alias of it.
    for index, text in sorted(texts.items(), key=lambda pair: _key(pair[1]) not in own_names):
        found, shift = field_named(text, fields)
        if found is None and _key(text) in _UNIT and header.unit_column is None:
            header.unit_column = index
        elif found is None and bare_unit(text) and mentions_scale(text):
            header.remarks.append(text)
        elif found is None:
            header.unknown.append(index)
        elif found.name not in header.columns:
            header.columns[found.name] = index
            if shift is not None:
                header.units[found.name] = StatedUnit(shift, Source(file, header.row, text))
        elif found.name in COMMENTARY or (
            _key(text) not in own_names and _key(texts[header.columns[found.name]]) in own_names
        ):
            header.unknown.append(index)
        else:
            header.twice.append((header.columns[found.name], index))
    return header


def _find_months(header: Header, fields: Sequence[Field], sheet: Sheet) -> None:
    absent = [each for each in fields if each.name not in header.columns]
    times = [each for each in absent if each.kind.is_time and each.required]
    numbers = [each for each in absent if each.kind.is_number]
    if len(times) != 1 or not numbers:
        return
    texts = [cell_text(header.cells[index]) for index in header.unknown]
    style = Style(day_first=bool(day_first(texts, sheet.delimiter, are_months=True)))
    across = [n for n in header.unknown if times[0].kind.accepts(header.cells[n], style)]
    if not across:
        return
    measure, named = _find_measure(header, numbers, sheet, across[0])
    values = named or [each.name for each in numbers if each.required]
    if not named and (len(values) != 1 or not (header.columns or len(across) > 1)):
        return
    header.across, header.time_field = across, times[0].name
    header.measure_column, header.value_fields = measure, values
    others = [index for index in header.unknown if index not in across and index != measure]
    header.summaries = [n for n in others if _SUMMARY.search(cell_text(header.cells[n]))]
    header.unknown = [index for index in others if index not in header.summaries]


def _pass_over_other_unit(header: Header, sheet: Sheet) -> None:
    """A column headed Unit that names business units or generators is just an unknown one."""
    if (index := header.unit_column) is None:
        return
    texts = {cell_text(row[index]) for row in sheet.rows[header.row :] if index < len(row)} - {""}
    if texts and not any(
        bare_unit(text) is not None or _MAY_BE_UNIT.search(text) for text in texts
    ):
        header.unknown.append(index)
        header.unit_column = None


def _find_measure(
    header: Header, numbers: Sequence[Field], sheet: Sheet, first_month: int
) -> tuple[int | None, list[str]]:
    """The column whose cells say which figure a row holds, such as kwh; and those figures."""
    body = sheet.rows[header.row :]
    for index in range(first_month):
        if index not in header.columns.values():
            texts = {cell_text(row[index]) for row in body if index < len(row)}
            named = {field_named(text, numbers)[0] for text in texts}
            if names := [each.name for each in numbers if each in named]:
                return index, names
    return None, []


def needed(fields: Sequence[Field]) -> str:
    return ", ".join(each.name for each in fields if each.required)
