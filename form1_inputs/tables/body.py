"""The rows under a header: their cells by field, and the values of those cells."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from form1_inputs.common.names import quoted, suggest
from form1_inputs.tables.cells import RawCell, Sheet, Style, cell_text
from form1_inputs.tables.dates import day_first
from form1_inputs.tables.fields import DATE, DOLLARS, NUMBER, TEXT, Field
from form1_inputs.tables.header import Header, field_named
from form1_inputs.tables.numbers import decimal_mark
from statements import CurableError
from statements.places import column_letters

_GROUP_BEFORE = re.compile(r"[-($ ]*[1-9][0-9]{0,2}")
_AMOUNT = re.compile(r"[-($ ]*[0-9][0-9,]{4,}(\.[0-9]+)?[-)]?")
_GROUP_AFTER = re.compile(r"[0-9]{3}(\.[0-9]+)?[-)]?")


@dataclass(slots=True)
class RowRecord:
    """One row's cells by field. Where months run across, a row has a record for each."""

    cells: dict[str, RawCell]
    column: int | None = None
    values: dict[str, Any] = field(default_factory=dict)
    faults: dict[str, CurableError] = field(default_factory=dict)


@dataclass(slots=True)
class BodyRow:
    number: int
    cells: list[RawCell]
    records: list[RowRecord] = field(default_factory=list)
    # A fault of the row as a whole.
    fault: CurableError | None = None
    # The field that a row of months holds, and the unit in its name.
    measure: str = ""
    measure_shift: int | None = None

    def at(self, index: int | None) -> RawCell:
        return self.cells[index] if index is not None and index < len(self.cells) else None

    @property
    def is_sound(self) -> bool:
        return not self.fault and not any(record.faults for record in self.records)

    @property
    def text(self) -> str:
        return ", ".join(cell_text(cell) for cell in self.cells if cell is not None)


def filled_rows(sheet: Sheet) -> Iterator[BodyRow]:
    for number, cells in enumerate(sheet.rows, 1):
        if any(cell is not None for cell in cells):
            yield BodyRow(number, cells)


def fill_merged(row: BodyRow, sheet: Sheet, header: Header, fields: Sequence[Field]) -> None:
    """Copy a merged name, month or rate to each of its rows. A merged amount counts once."""
    amounts = (each.name for each in fields if each.kind in (DOLLARS, NUMBER))
    once = {*map(header.columns.get, amounts), *header.across, *header.summaries}
    merged = {
        column: top
        for column, top in sheet.merged[row.number].items()
        if top > header.row and column - 1 not in once
    }
    row.cells = sheet.filled_down(row.number, merged)


def lay_out(row: BodyRow, header: Header, fields: Sequence[Field]) -> None:
    """Split a row into its records: one, or one a month where months run across."""
    cells = {name: row.at(index) for name, index in header.columns.items()}
    if not header.across:
        row.records = [RowRecord(cells)]
        return
    row.measure = header.value_fields[0]
    if header.measure_column is not None:
        text = cell_text(row.at(header.measure_column))
        numbers = [each for each in fields if each.kind.is_number]
        named, row.measure_shift = field_named(text, numbers)
        if named and named.name in header.value_fields:
            row.measure = named.name
        else:
            reason = f"{quoted(text)} does not say which figure the row holds."
            row.fault = CurableError(reason, suggest(text, [each.name for each in numbers]))
    row.records = [
        RowRecord({**cells, header.time_field: header.cells[n], row.measure: row.at(n)}, n)
        for n in header.across
        if row.at(n) is not None
    ]
    if not row.records and any(row.at(index) for index in header.summaries):
        reason = "The row has a figure only in a column of totals or averages, which is not read."
        row.fault = CurableError(reason, "Put it under its month, or under a year such as 2017.")


def style_of(records: Sequence[RowRecord], fields: Sequence[Field], delimiter: str) -> Style:
    numbers = texts_of(records, [each for each in fields if each.kind.is_number])
    times = [each for each in fields if each.kind.is_time]
    are_months = all(each.kind is not DATE for each in times)
    order = day_first(texts_of(records, times), delimiter, are_months=are_months)
    return Style(decimal_mark(numbers, delimiter), order)


def texts_of(records: Sequence[RowRecord], fields: Sequence[Field]) -> Iterator[str]:
    cells = (record.cells.get(each.name) for each in fields for record in records)
    return (cell for cell in cells if isinstance(cell, str))


def read_values(record: RowRecord, fields: Sequence[Field], style: Style) -> None:
    for each in fields:
        cell = record.cells.get(each.name)
        try:
            if cell is None and each.name in record.cells and not each.may_be_blank:
                raise blank(each.name)
            record.values[each.name] = each.kind.read(cell, style)
        except CurableError as error:
            record.faults[each.name] = error


def drop_unfilled(row: BodyRow, figures: Sequence[str]) -> None:
    """Drop records that have none of the figures, unless something else in them is wrong."""
    for record in list(row.records):
        if row.fault or any(record.cells.get(name) is not None for name in figures):
            continue
        record.faults = {n: e for n, e in record.faults.items() if record.cells[n] is not None}
        texts = (value for value in record.values.values() if isinstance(value, str))
        if misplaced := next((text for text in texts if _AMOUNT.fullmatch(text)), None):
            reason = f"The {figures[0]} is blank, and {quoted(misplaced)} is in another column."
            row.fault = CurableError(reason, "Move it to its column, or remove it.")
        elif not record.faults:
            row.records.remove(record)


def blank(name: str) -> CurableError:
    return CurableError(f"The {name} is blank.", "Fill it in on every row, or remove the row.")


def shape_fault(
    row: BodyRow, header: Header, fields: Sequence[Field], delimiter: str, *, other_columns: bool
) -> CurableError | None:
    """The fault of a row whose cells are out of their columns, if it has one."""
    if delimiter == "," and (split := _split_number(row, header, fields)):
        reason = f"{quoted(split)} looks like one number that its comma has split into two cells."
        return CurableError(reason, "Remove the thousands separators, or put it in quotes.")
    for index, cell in enumerate(row.cells):
        is_beyond = index >= len(header.cells)
        if cell is None or index == header.measure_column:
            continue
        if (is_beyond or header.cells[index] is None) and not _may_be_ignored(
            delimiter, is_beyond, other_columns
        ):
            held = quoted(cell_text(cell))
            reason = f"Column {column_letters(index)} has no header, but holds {held}."
            cure = "Name the column, clear the cell, or put text that has commas in quotes."
            return CurableError(reason, cure)
    return None


def _may_be_ignored(delimiter: str, is_beyond: bool, other_columns: bool) -> bool:
    """Whether a cell with no header is harmless. In text, one past the end shows a split."""
    return other_columns and not (delimiter and is_beyond)


def _split_number(row: BodyRow, header: Header, fields: Sequence[Field]) -> str | None:
    kinds = {header.columns[each.name]: each.kind for each in fields if each.name in header.columns}
    for index in (*header.across, *(n for n, kind in kinds.items() if kind.is_number)):
        is_before_text = kinds.get(index + 1) is TEXT or index + 1 in header.spare_text
        if (len(row.cells) > len(header.cells) or is_before_text) and _looks_split(row, index):
            return f"{cell_text(row.at(index))},{cell_text(row.at(index + 1))}"
    return None


def spare_text_columns(rows: Sequence[BodyRow], header: Header) -> set[int]:
    """The unknown columns in which every number could be the end of the amount before it."""
    return {
        index
        for index in header.unknown
        if all(_looks_split(row, index - 1) for row in rows if NUMBER.accepts(row.at(index)))
    }


def _looks_split(row: BodyRow, index: int) -> bool:
    before, after = cell_text(row.at(index)), cell_text(row.at(index + 1))
    return bool(_GROUP_BEFORE.fullmatch(before) and _GROUP_AFTER.fullmatch(after))
