"""The one reader of tables, in the forms in which people save them."""

from form1_inputs.tables.cells import BadCell, RawCell, Sheet, Style
from form1_inputs.tables.dates import parse_date, parse_month
from form1_inputs.tables.fields import (
    DATE,
    DOLLARS,
    INTEGER,
    MONTH,
    NUMBER,
    PERIOD,
    RATE,
    TEXT,
    YEAR,
    Field,
    FieldKind,
    one_of,
)
from form1_inputs.tables.grid import read_sheets
from form1_inputs.tables.numbers import parse_number
from form1_inputs.tables.reader import read_table
from form1_inputs.tables.rows import InputRow, InputTable, refuse_doubts, repeated
from statements import CurableError

# Its released name.
UnreadableError = CurableError

__all__ = [
    "DATE", "DOLLARS", "INTEGER", "MONTH", "NUMBER", "PERIOD", "RATE", "TEXT", "YEAR", "BadCell",
    "Field", "FieldKind", "InputRow", "InputTable", "RawCell", "Sheet", "Style", "UnreadableError",
    "one_of", "parse_date", "parse_month", "parse_number", "read_sheets", "read_table",
    "refuse_doubts", "repeated",
]  # fmt: skip
