"""What comparisons and sweeps share: the figure studied, and how inputs are named and grouped."""

from form1_inputs.case.items import ITEMS, Kind
from statements import Book, Line
from statements.options import bad_option
from statements.trace import find_line

CYCLE = "cycle"
_TOGETHER = {
    "sales": "sales",
    "prime_rate": "interest rates",
    "interest_rate": "interest rates",
    "class_shares": "class shares",
}


def figure_named(book: Book, id: str) -> Line:
    line = find_line(book, id)
    if not line.unit.is_numeric:
        message, cure = f"{id} is not an amount or a rate.", "Name one, such as btrr_eu."
        raise bad_option("figure", message, cure)
    return line


def decimals_of(line: Line) -> int:
    """Dollars are reported to the cent, and anything else to twelve places."""
    return 2 if line.unit.name == "$" else 12


def is_forecast_cell(line: Line) -> bool:
    return line.id.startswith("forecast.") and line.row is not None and not line.is_total


def name_of(line: Line) -> str:
    """Name an input by its id, with words for a row's position, which depends on row order."""
    head, _, rest = line.id.partition(".")
    if line.row is not None and is_forecast_cell(line):
        return f"forecast: {line.row.label}, {line.id.rpartition('.')[2]}"
    if rest and head in ITEMS and ITEMS[head].kind is Kind.ANNUAL_LIST:
        has_note = not line.label.startswith(ITEMS[head].label)
        return f"{head}: {line.label}" if has_note else head
    return line.id


def subject_of(line: Line) -> str:
    """An item with all its months or rows, a forecast project, the sales, or else the line."""
    head = line.id.partition(".")[0]
    if line.row is not None and is_forecast_cell(line):
        return f"forecast: {line.row.label}"
    return head if head in ITEMS else _TOGETHER.get(head, line.id)
