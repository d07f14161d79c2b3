"""Reading a file as a table of typed rows."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from form1_inputs.common import limits
from form1_inputs.common.names import fold, quoted
from form1_inputs.tables import body, stated, units
from form1_inputs.tables.assembly import Assembler
from form1_inputs.tables.body import BodyRow
from form1_inputs.tables.cells import Sheet, Style
from form1_inputs.tables.dates import in_doubt
from form1_inputs.tables.encodings import encoding_remarks
from form1_inputs.tables.fields import TEXT, Field
from form1_inputs.tables.grid import sheets_of
from form1_inputs.tables.header import Header, find_header, needed
from form1_inputs.tables.non_data_rows import RowClassifier
from form1_inputs.tables.other_columns import header_findings
from form1_inputs.tables.rows import InputTable
from statements import CurableError, Finding, InputError, Source, problem, refuse, warning

_SOURCE = Field("source", TEXT, required=False)


def read_table(
    path: Path,
    fields: Sequence[Field],
    *,
    other_columns: bool = False,
    absent_without: Sequence[str] = (),
) -> InputTable:
    """Read a CSV, TSV or xlsx file. Whatever is wrong with it is in `problems`, never raised.

    Any table may have a `source` column. Unknown columns are passed over with a note, and
    `other_columns` does so for cells with no header too.
    A row in which all the fields `absent_without` are blank counts as absent, as in a template.
    """
    if all(each.name != _SOURCE.name for each in fields):
        fields = [*fields, _SOURCE]
    digest = ""
    try:
        content = limits.read_bytes(path, limits.MAX_TABLE_BYTES)
        digest = hashlib.sha256(content).hexdigest()
        sheets = sheets_of(content, path.name)
        sheet, header, remarks = choose_sheet(sheets, fields, path)
        found = header_findings(sheet, header, fields, path.name)
        # Without a column that is misspelled, each row would seem at fault too.
        refuse(found)
        remarks += found
        table = _Body(path.name, sheet, header, fields, other_columns).read(absent_without)
    except InputError as error:
        return InputTable(path.name, problems=error.problems, digest=digest)
    remarks += encoding_remarks(path.name, sheet.encoding)
    if not any(row.shifts for row in table.rows):
        remarks += stated.cover_remarks(path.name, [each for each in sheets if each is not sheet])
    return replace(table, digest=digest, remarks=(*remarks, *table.remarks))


def choose_sheet(
    sheets: Sequence[Sheet], fields: Sequence[Field], path: Path
) -> tuple[Sheet, Header, list[Finding]]:
    """The one sheet that has the table, or of several the one that is named as the file is."""
    found = [(each, header) for each in sheets if (header := find_header(each, fields, path.name))]
    if not found:
        is_empty = not any(any(row) for sheet in sheets for row in sheet.rows)
        message = "The file is empty." if is_empty else "No header row was found."
        raise limits.refusal(path.name, message, f"The columns needed are {needed(fields)}.")
    whole = [pair for pair in found if not pair[1].missing(fields)]
    if len(whole) <= 1:
        return *max(whole or found, key=lambda pair: len(pair[1].present)), []
    chosen, remarks = one_sheet([sheet for sheet, _ in whole], path)
    return chosen, next(header for sheet, header in whole if sheet is chosen), remarks


def preferred_sheets(sheets: Sequence[Sheet], path: Path) -> Sequence[Sheet]:
    """The visible ones, and of those any that is named as the file is."""
    visible = [each for each in sheets if not each.hidden] or sheets
    return [each for each in visible if fold(each.name) == fold(path.stem)] or visible


def one_sheet(sheets: Sequence[Sheet], path: Path) -> tuple[Sheet, list[Finding]]:
    """The one to read of the sheets that hold a table, and a warning if others are left."""
    chosen, *others = preferred_sheets(sheets, path)
    names = ", ".join(quoted(each.name) for each in sheets)
    if others:
        cure = f"Put all the rows on one sheet, and name it {quoted(path.stem)}."
        raise limits.refusal(path.name, f"Several sheets hold such a table: {names}.", cure)
    message = f"Of the sheets {names}, only {quoted(chosen.name)} was read."
    return chosen, [warning("sheet", Source(path.name), message)] if sheets[1:] else []


class _Body:
    """Reads the rows above and below a sheet's header."""

    def __init__(
        self, file: str, sheet: Sheet, header: Header, fields: Sequence[Field], other_columns: bool
    ) -> None:
        self._file, self._sheet, self._header = file, sheet, header
        self._fields, self._other_columns = fields, other_columns
        self._present = [each for each in fields if each.name in header.present]
        rows = list(body.filled_rows(sheet))
        for row in rows:
            if row.number in sheet.merged:
                body.fill_merged(row, sheet, header, fields)
            body.lay_out(row, header, fields)
        self._titles = [row for row in rows if row.number < header.row]
        self._rows = [row for row in rows if row.number > header.row]
        if self._rows and stated.take_units_row(self._rows[0], header, fields, file):
            del self._rows[0]
        header.spare_text = body.spare_text_columns(self._rows, header)
        self._records = [record for row in self._rows for record in row.records]
        self._style = body.style_of(self._records, fields, sheet.delimiter)

    def read(self, absent_without: Sequence[str]) -> InputTable:
        file, header = self._file, self._header
        problems = [_above_header(file, row) for row in self._titles if _is_data(self._parse(row))]
        classifier = self._classified(absent_without)
        _check_ending(self._sheet, header, classifier.data)
        non_data_rows = [*self._titles, *classifier.notes]
        unit = stated.sheet_unit(file, self._sheet, header, non_data_rows, classifier.data)
        shifts, remarks = units.field_shifts(self._present, header.units, unit)
        dates = body.texts_of(self._records, [each for each in self._present if each.kind.is_time])
        remarks += style_remarks(file, self._style, dates)
        table = Assembler(file, header, self._fields, shifts).table(classifier.data)
        return replace(
            table,
            problems=(*problems, *table.problems),
            remarks=(*remarks, *classifier.remarks, *table.remarks),
        )

    def _parse(self, row: BodyRow) -> BodyRow:
        for record in row.records:
            body.read_values(record, self._present, self._style)
        row.fault = row.fault or body.shape_fault(
            row,
            self._header,
            self._fields,
            self._sheet.delimiter,
            other_columns=self._other_columns,
        )
        return row

    def _classified(self, absent_without: Sequence[str]) -> RowClassifier:
        classifier = RowClassifier(self._file, self._header, self._fields)
        faulty = 0
        for row in self._rows:
            classifier.add(self._parse(row))
            if classifier.data and classifier.data[-1] is row:
                if absent_without:
                    body.drop_unfilled(row, absent_without)
                faulty += not row.is_sound
            if faulty > limits.MAX_FAULTY_ROWS:
                table = Assembler(self._file, self._header, self._fields, {}).table(classifier.data)
                raise InputError([*table.problems, too_many_faults(Source(self._file, row.number))])
        return classifier


def too_many_faults(source: Source) -> Finding:
    message = f"Reading stopped here, after {limits.MAX_FAULTY_ROWS:,} rows at fault."
    return problem("limit", source, message, "Correct those, and run the command again.")


def _is_data(row: BodyRow) -> bool:
    values = (value for record in row.records for value in record.values.values())
    return row.is_sound and any(isinstance(value, Decimal) for value in values)


def _above_header(file: str, row: BodyRow) -> Finding:
    message = "This row of data is above the header."
    return problem("row", Source(file, row.number), message, "Move it below the header.")


def _check_ending(sheet: Sheet, header: Header, rows: Sequence[BodyRow]) -> None:
    if not (sheet.ends_mid_line and len(rows) > 1 and rows[-1].number == len(sheet.rows)):
        return
    if len(rows[-1].cells) < len(header.cells) <= min(len(row.cells) for row in rows[:-1]):
        reason = "The file ends in the middle of this row, so it seems to be truncated."
        rows[-1].fault = CurableError(reason, "Complete the row, or save the file again.")


def style_remarks(file: str, style: Style, dates: Iterable[str]) -> list[Finding]:
    """Say so where numbers or dates could have been read another way."""
    messages = []
    if style.decimal_mark == ",":
        messages.append("Numbers were read with a decimal comma, as 1.234,56.")
    if style.day_first:
        messages.append("Dates were read with the day first, as 31/12/2017.")
    elif style.day_first is False and (doubtful := in_doubt(dates)):
        messages.append(f"Dates such as {quoted(doubtful)} were read with the month first.")
    return [Finding("style", "note", message, Source(file)) for message in messages]
