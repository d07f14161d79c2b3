"""Where a sheet may state its unit: titles, notes, a row under the header, the sheet's name."""

from collections.abc import Sequence

from form1_inputs.common import scales
from form1_inputs.common.names import quoted
from form1_inputs.tables import units
from form1_inputs.tables.body import BodyRow
from form1_inputs.tables.cells import Sheet, cell_text
from form1_inputs.tables.fields import Field
from form1_inputs.tables.header import Header
from form1_inputs.tables.units import StatedUnit
from statements import Finding, Source

_COVER_ROWS = 30


def take_units_row(row: BodyRow, header: Header, fields: Sequence[Field], file: str) -> bool:
    """If the row is a second line of the header, such as "($000)", add its units to the header."""
    cells = {name: row.at(index) for name, index in header.columns.items()}
    numbers = {each.name for each in fields if each.kind.is_number}
    texts = {name: cell_text(cell) for name, cell in cells.items() if cell not in (None, "-")}
    shifts = {name: units.bare_unit(text) for name, text in texts.items() if name in numbers}
    others = [text for name, text in texts.items() if name not in numbers]
    if not shifts or None in shifts.values() or any(text[0] not in "([" for text in others):
        return False
    for name, shift in shifts.items():
        if shift:
            header.units[name] = StatedUnit(shift, Source(file, row.number, texts[name]))
    return True


def sheet_unit(
    file: str,
    sheet: Sheet,
    header: Header,
    non_data_rows: Sequence[BodyRow],
    data: Sequence[BodyRow],
) -> StatedUnit | None:
    """The unit of the whole table. Raises InputError if it may be meant for a part only."""
    first, last = (data[0].number, data[-1].number) if data else (header.row, header.row)
    sources = [Source(file, row.number, row.text) for row in non_data_rows]
    titles = [each for each in sources if (each.row or 0) < first]
    titles += [Source(file, header.row, text) for text in header.remarks]
    titles.append(Source(file, None, sheet.name))
    notes = [each for each in sources if (each.row or 0) > first]
    whole = units.table_unit(titles)
    for note in notes:
        stated = units.table_unit([note])
        is_new = stated and stated.shift != (whole.shift if whole else 0)
        if is_new and ((note.row or 0) < last or not scales.is_general(note.text)):
            raise units.unclear(note, f"{quoted(note.text)} may be meant for some rows only.")
    return units.table_unit([*titles, *notes])


def cover_remarks(file: str, others: Sequence[Sheet]) -> list[Finding]:
    """Warn of a unit stated on another sheet, which may or may not be meant for this one."""
    return [
        units.not_applied(Source(file), f"The sheet {quoted(sheet.name)} says {quoted(cell)}")
        for sheet in others
        for row in sheet.rows[:_COVER_ROWS]
        for cell in row
        if isinstance(cell, str) and scales.mentions_scale(cell)
    ][:1]
