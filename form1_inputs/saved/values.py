"""What one cell of a line holds, against what was written there."""

from datetime import date, datetime
from decimal import Decimal

from form1_inputs.common.names import quoted
from form1_inputs.saved.manifest import WrittenCell
from form1_inputs.tables import BadCell, RawCell
from form1_inputs.tables.cells import cell_text
from statements import CurableError
from statements.arithmetic import CONTEXT
from statements.units import DATE, MONTH, day_number, decimal_text, show

# A spreadsheet keeps 15 digits, and rounds to them again each time that it saves.
_LOST_IN_SAVING = Decimal("1e-14")
_FIRST_DAY, _LAST_DAY = day_number(date(1950, 1, 1)), day_number(date(2199, 12, 31))


def value_of(written: WrittenCell, cell: RawCell) -> Decimal:
    """The value as a line holds it. Raises CurableError for anything of another kind."""
    if isinstance(cell, BadCell):
        raise cell.error
    if isinstance(written.kind, tuple):
        return _option(written.kind, cell)
    if written.kind == "number":
        if isinstance(cell, Decimal):
            return Decimal(cell)
        raise _wrong(cell, "a number", "Type the number alone, with 0 for none.")
    day = day_number(cell.date()) if isinstance(cell, datetime) else cell
    if isinstance(day, Decimal) and _FIRST_DAY <= day <= _LAST_DAY:
        return day
    raise _wrong(cell, "a date", "Type a date, such as 2019-03-01.")


def text_of(written: WrittenCell, value: Decimal) -> str:
    """Write a value in the form that a change to a case takes."""
    if isinstance(written.kind, tuple):
        return written.kind[int(value)]
    if written.kind == "number":
        return decimal_text(value)
    return show(value, MONTH if written.kind == "month" else DATE)


def original_text(written: WrittenCell) -> str:
    if isinstance(written.kind, tuple):
        return written.content
    return text_of(written, Decimal(written.content))


def is_unchanged(written: WrittenCell, value: Decimal) -> bool:
    if written.kind != "number":
        return text_of(written, value) == original_text(written)
    original = Decimal(written.content)
    difference = CONTEXT.subtract(value, original).copy_abs()
    return difference <= CONTEXT.multiply(original.copy_abs(), _LOST_IN_SAVING)


def _option(options: tuple[str, ...], cell: RawCell) -> Decimal:
    """The index of the option in a cell, in any case, as a spreadsheet compares text."""
    words = [option.casefold() for option in options]
    if isinstance(cell, str) and cell.casefold() in words:
        return Decimal(words.index(cell.casefold()))
    raise _wrong(cell, "one of its options", f"Choose {' or '.join(options)}.")


def _wrong(cell: RawCell, wanted: str, cure: str) -> CurableError:
    if cell is None:
        return CurableError(f"The cell is blank, where {wanted} is needed.", cure)
    kind = "text" if isinstance(cell, str) else "date" if isinstance(cell, datetime) else "number"
    held = f"the {kind} {quoted(cell_text(cell))}"
    return CurableError(f"The cell holds {held}, where {wanted} is needed.", cure)
