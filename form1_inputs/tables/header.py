"""Finding the header row, and the field of each column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from form1_inputs.common.names import fold, nearest, quoted, suggest
from form1_inputs.tables.cells import RawCell, Sheet, Style, cell_text
from form1_inputs.tables.dates import day_first, is_month_name
from form1_inputs.tables.fields import YEAR, Field
from form1_inputs.tables.units import StatedUnit, bare_unit, mentions_scale, split_unit
from statements import Finding, Findings, Source
from statements.places import column_letters

_DEEPEST_HEADER = 100
_SUMMARY = re.compile(r"\b(totals?|sum|average|avg|mean)\b", re.IGNORECASE)
_UNIT = ("unit", "units", "scale")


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
        elif _key(text) not in own_names and _key(texts[header.columns[found.name]]) in own_names:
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


def header_problems(
    header: Header, fields: Sequence[Field], file: str, *, other_columns: bool
) -> list[Finding]:
    source = Source(file, header.row)
    unused = [each.name for each in fields if each.name not in header.present]
    missing = header.missing(fields)
    problems = Findings()
    for index in header.unknown:
        text = cell_text(header.cells[index])
        among_months = bool(header.across) and header.across[0] < index < header.across[-1]
        if other_columns and not among_months and not nearest(text, missing, cutoff=0.8):
            continue
        close = nearest(text, unused)
        missing = [name for name in missing if name != close]
        cure = suggest(text, [close] if close else [each.name for each in fields])
        if among_months or is_month_name(text.strip("0123456789- ")):
            cure = "If it is a month, write it with its year in full, as 2017-12 or Dec 2017."
        message = f"{quoted(text)}, in column {column_letters(index)}, is an unknown column."
        problems.error("column", source, message, cure)
    for first, second in header.twice:
        message = (
            f"Columns {column_letters(first)} and {column_letters(second)} are both "
            f"{quoted(header.cells[first])}: the column is given twice."
        )
        problems.error("column", source, message, "Keep one of them.")
    for name in missing:
        cure = f"Add it. The columns needed are {needed(fields)}."
        problems.error("column", source, f"The column {name} is missing.", cure)
    return problems


def needed(fields: Sequence[Field]) -> str:
    return ", ".join(each.name for each in fields if each.required)
