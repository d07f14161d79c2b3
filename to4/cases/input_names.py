"""What comparisons and sweeps share: the figure studied, and how inputs are named and grouped."""

import re

from form1_inputs.case.items import ITEMS, Kind
from statements import Book, Line
from statements.options import bad_option
from statements.trace import find_line
from to4.cases.line_names import LineNames, label_of

CYCLE = "cycle"
_TOGETHER = {
    "sales": "sales",
    "prime_rate": "interest rates",
    "interest_rate": "interest rates",
    "class_shares": "class shares",
}
_IN_WORDS = {
    CYCLE: "The cycle's calendar",
    "sales.kwh": "Sales in kWh",
    "sales.revenue": "Recorded revenue",
    "sales.true_up_revenue": "Revenue for earlier true-ups",
    "hv_share": "high voltage share",
    "future_use": "held for future use",
    "incentive_cwip": "incentive CWIP",
}
_FORECAST_WORD = re.compile(r"\b(hv_share|future_use|incentive_cwip)\b")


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
    # A case's own item, or a dated parameter, is a line that its months or dates are named after.
    is_whole = head in ITEMS or (line.is_editable and head in line.statement.book.lines)
    return head if is_whole else _TOGETHER.get(head, line.id)


def in_words(name: str, names: LineNames) -> str:
    """Word what `name_of` or `subject_of` gave, for a reader who has not seen the ids."""
    head, colon, rest = name.partition(": ")
    if colon and head == "forecast":
        return f"Forecast: {_FORECAST_WORD.sub(lambda word: _IN_WORDS[word[0]], rest)}"
    if colon and head not in _TOGETHER and names.line(name) is None:
        return f"{names.label(head)}: {rest}"
    if name.startswith("sales.") and (line := names.line(name)) is not None:
        return f"Sales: {label_of(line)}"
    if name in _TOGETHER.values():
        return name.capitalize()
    return _IN_WORDS.get(name) or names.label(name)
