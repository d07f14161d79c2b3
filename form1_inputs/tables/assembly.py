"""From the rows that hold data to a table: units applied, faults reported, measures joined."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from form1_inputs.common import scales
from form1_inputs.common.names import fold, quoted
from form1_inputs.tables import units
from form1_inputs.tables.body import BodyRow, RowRecord, blank
from form1_inputs.tables.cells import ShownScaled, cell_text
from form1_inputs.tables.fields import DOLLARS, NUMBER, Field
from form1_inputs.tables.header import Header
from form1_inputs.tables.numbers import shifted, within_range
from form1_inputs.tables.rows import InputRow, InputTable
from statements import CurableError, Finding, Source, problem
from statements.places import column_letters


class Assembler:
    def __init__(
        self, file: str, header: Header, fields: Sequence[Field], shifts: Mapping[str, int]
    ) -> None:
        self._file = file
        self._header = header
        self._fields = {each.name: each for each in fields}
        self._shifts = shifts
        self._problems: dict[Finding, None] = {}
        self._remarks: dict[str, Finding] = {}

    def table(self, body: Sequence[BodyRow]) -> InputTable:
        rows: list[InputRow] = []
        rejected: list[InputRow] = []
        for row in body:
            shifts = self._row_shifts(row)
            if row.fault:
                values = row.records[0].values if row.records else {}
                self._report(Source(self._file, row.number), values, row.fault)
            for record in row.records:
                built = self._build(row, record, shifts)
                (rejected if row.fault or record.faults else rows).append(built)
        if self._header.measure_column is not None:
            rows = self._joined(rows, rejected)
        return InputTable(
            self._file,
            tuple(rows),
            tuple(self._problems),
            tuple(self._remarks.values()),
            tuple(name for name in self._fields if name in self._header.present),
            rejected=tuple(rejected),
        )

    def _row_shifts(self, row: BodyRow) -> dict[str, int]:
        """The table's units, unless the row states its own."""
        shifts = dict(self._shifts)
        if text := cell_text(row.at(self._header.unit_column)):
            shift = units.bare_unit(text)
            if shift in (None, units.PERCENT):
                reason = f"{quoted(text)} is an unknown unit."
                row.fault = CurableError(reason, "Write dollars, thousands or millions.")
            dollars = [name for name, each in self._fields.items() if each.kind is DOLLARS]
            shifts.update(dict.fromkeys(dollars, shift or 0))
            if shift:
                self._remark(row, "Amounts were read in the unit that each row states.")
        if row.measure_shift and self._fields[row.measure].kind in (DOLLARS, NUMBER):
            shifts[row.measure] = row.measure_shift
            self._remark(row, "Amounts were read in the unit that each row states.")
        elif row.measure_shift:
            shifts[row.measure] = units.PERCENT
        return shifts

    def _build(self, row: BodyRow, record: RowRecord, shifts: Mapping[str, int]) -> InputRow:
        applied = {}
        for name, shift in shifts.items():
            cell = record.cells.get(name)
            if record.values.get(name) is None or not shift or "%" in cell_text(cell):
                continue
            if isinstance(cell, ShownScaled):
                self._remark(row, "Cells whose format shows them in that unit were not scaled.")
                continue
            try:
                record.values[name] = within_range(shifted(record.values.pop(name), shift))
                applied[name] = shift
            except CurableError as error:
                record.faults[name] = error
        values = {name: record.values.get(name) for name in self._fields}
        source = Source(self._file, row.number, values["source"] or "")
        comments = {name: values.get(name) for name in ("note", "source")}
        for index in self._header.spare_text:
            comments[f"column {quoted(self._header.cells[index])}"] = cell_text(row.at(index))
        self._check_commentary(source, comments, shifts)
        if not row.fault:
            for name, fault in record.faults.items():
                column = self._header.columns.get(name, record.column)
                self._report(
                    source, values, fault, f"Column {column_letters(column or 0)} ({name}): "
                )
        texts = {name: cell_text(record.cells[name]) for name in record.faults}
        return InputRow(values, source, applied, texts)

    def _check_commentary(
        self, source: Source, comments: Mapping[str, Any], shifts: Mapping[str, int]
    ) -> None:
        for name, text in comments.items():
            if text and not any(shifts.values()) and scales.mentions_scale(text):
                statement = f"The {name} says {quoted(text)}"
                self._remarks.setdefault(
                    text, units.not_applied(Source(source.file, source.row), statement)
                )

    def _joined(self, rows: Sequence[InputRow], rejected: list[InputRow]) -> list[InputRow]:
        """One row for each month from the rows of its kwh, its revenue and so on."""
        measures = self._header.value_fields
        keys = [name for name in self._fields if name not in (*measures, "source", "note")]
        joined: dict[tuple[str, ...], InputRow] = {}
        repeats = []
        for row in rows:
            key = tuple(fold(str(row[name])) for name in keys)
            first = joined.setdefault(key, row)
            given = {name: row[name] for name in measures if row[name] is not None}
            if first is not row and any(first[name] is not None for name in given):
                repeats.append(row)
            else:
                shifts = {**first.shifts, **row.shifts}
                joined[key] = replace(first, values={**first.values, **given}, shifts=shifts)
        whole: list[InputRow] = []
        for row in (*joined.values(), *repeats):
            blanks = [n for n in measures if row[n] is None and not self._fields[n].may_be_blank]
            for name in blanks:
                self._report(
                    row.source, row.values, blank(name), f"{row[self._header.time_field]}: "
                )
            (rejected if blanks else whole).append(row)
        return whole

    def _report(
        self, source: Source, values: Mapping[str, Any], fault: CurableError, place: str = ""
    ) -> None:
        names = (value for key, value in values.items() if key not in ("source", "note"))
        name = next((value for value in names if isinstance(value, str)), "")
        self._problems[problem("cell", source, place + fault.reason, fault.cure, name)] = None

    def _remark(self, row: BodyRow, message: str) -> None:
        source = Source(self._file, row.number)
        self._remarks.setdefault(message, Finding("unit", "note", message, source))
