"""Which of a sheet's cells are figures, and which are line numbers and headings."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from form1_inputs.spreadsheet.addresses import cell_id
from form1_inputs.spreadsheet.contents import LAST_DAY, CellSheet, Value
from form1_inputs.spreadsheet.meaning import phrases
from form1_inputs.spreadsheet.meaning.headings import ColumnHeadings, marks_in
from form1_inputs.spreadsheet.meaning.line_numbers import Filled, find_line_numbers
from form1_inputs.spreadsheet.meaning.pages import PrintedPage, find_pages

_YEARS = range(1980, 2101)
_LARGEST_ACCOUNT = 10_000
_FEWEST_PERIODS = 5


class PlacedText(NamedTuple):
    """A cell's text, with the heading of its column."""

    id: str
    row: int
    column: int
    text: str
    heading: str = ""


class SheetFigures:
    """`value_of` gives a formula's value by id. `lines` has the number of each numbered row."""

    def __init__(self, sheet: CellSheet, value_of: Callable[[str], Value], day_zero: date) -> None:
        self.name = sheet.name
        self._day_zero = day_zero
        self._rows = _rows_of(sheet, value_of)
        self.rows = list(self._rows)
        self.lines, self._line_cells = find_line_numbers(self._rows)
        self._figures: dict[int, list[int]] = {}
        self._texts: dict[int, list[PlacedText]] = {}
        self._worded: dict[tuple[int, int], tuple[str, list[PlacedText]]] = {}
        runs: list[list[int]] = [[]]
        for row in self.rows:
            if self._is_heading(row, runs[-1]):
                runs[-1].append(row)
            else:
                self._figures[row] = self._figures_in(row)
                if runs[-1] and (self._figures[row] or row in self.lines):
                    runs.append([])
        self._headings = ColumnHeadings(sheet, self._rows, filter(None, runs), self.figures)
        self._places = self._set_places_aside()
        body = [row for row in self.rows if row in self.lines or self.figures(row)]
        self.pages = find_pages(sheet, self._rows, self.lines, body)

    def page(self, row: int) -> PrintedPage:
        return self.pages[bisect_right(self.pages, row, key=lambda page: page.first_row) - 1]

    def line(self, row: int) -> str:
        return self.lines.get(row, "")

    def rows_of_line(self, line: str, page: int | None = None) -> list[int]:
        rows = self._rows_by_line.get(line, [])
        return [row for row in rows if page is None or self.page(row).number == page]

    def figures(self, row: int) -> list[int]:
        """The columns of a row's numbers, without its line number and the date that names it."""
        return self._figures.get(row, [])

    def is_figure(self, row: int, column: int) -> bool:
        figures = self.figures(row)
        position = bisect_left(figures, column)
        return position < len(figures) and figures[position] == column

    def is_line_number(self, row: int, column: int) -> bool:
        return (row, column) in self._line_cells

    def texts(self, row: int) -> list[PlacedText]:
        if row not in self._texts:
            self._texts[row] = [
                self._placed(row, cell, self.heading(row, cell.column))
                for cell in self._rows.get(row, ())
                if (isinstance(cell.value, str) or (row, cell.column) in self._places)
                and not self.is_line_number(row, cell.column)
            ]
        return self._texts[row]

    def column_texts(self, row: int, column: int) -> list[PlacedText]:
        return self._header_words(row, column)[1]

    def heading(self, row: int, column: int) -> str:
        return self._header_words(row, column)[0]

    def mark(self, row: int, column: int) -> str:
        return self._headings.marks(row).get(column, "")

    def column_of_mark(self, mark: str, row: int) -> int | None:
        marks = self._headings.marks(row)
        return next((column for column in marks if marks[column] == mark.lower()), None)

    def is_under_references(self, row: int, column: int) -> bool:
        return self._headings.is_over_references(row, column)

    @cached_property
    def _rows_by_line(self) -> dict[str, list[int]]:
        rows: dict[str, list[int]] = {}
        for row, line in self.lines.items():
            rows.setdefault(line, []).append(row)
        return rows

    def _header_words(self, row: int, column: int) -> tuple[str, list[PlacedText]]:
        """A column's heading, without its mark and its references, and all the texts above it."""
        above = self._headings.above(row, column)
        key = above[0][0] if above else 0, column
        if key not in self._worded:
            texts = [self._placed(*each) for each in above]
            words = [each.text for each in texts if not phrases.column_mark(each.text)]
            named = [text for text in words if not phrases.has_reference(text)]
            self._worded[key] = " ".join(named or words[:1]), texts
        return self._worded[key]

    def _is_heading(self, row: int, run: Sequence[int]) -> bool:
        cells = [cell for cell in self._rows[row] if (row, cell.column) not in self._line_cells]
        if not cells:
            return False
        numbers = [cell for cell in cells if not isinstance(cell.value, str)]
        first = cells[0].value
        is_named = isinstance(first, str) and phrases.heads_line_numbers(first)
        if numbers:
            if not all(map(_is_period, numbers)):
                return bool(marks_in(cells)) or (row not in self.lines and _counts_periods(cells))
            is_series = len({cell.value for cell in numbers}) == len(numbers) > 1
            follows = bool(run) and run[-1] == row - 1 and len(self._rows[row - 1]) > 1
            # Straight under a figure, 2000 is another amount.
            is_under = self.is_figure(row - 1, cells[0].column) and not cells[0].style.is_date
            stands_alone = len(cells) == 1 and row not in self.lines and not is_under
            return is_named or stands_alone or (row not in self.lines and (is_series or follows))
        if row in self.lines:
            return bool(marks_in(cells)) and len(cells) > 1
        # Among figures, a label with a word beside it is an input in words, or a line left blank.
        is_among = bool(self._figures.get(row - 1)) and len(cells) == 2
        return is_named or not is_among or cells[-1].style.bold

    def _figures_in(self, row: int) -> list[int]:
        cells = [
            cell
            for cell in self._rows[row]
            if not isinstance(cell.value, str) and (row, cell.column) not in self._line_cells
        ]
        if len(cells) > 1 and _is_period(cells[0]):
            before = [each for each in self._rows[row] if each.column < cells[0].column]
            texts = [each.value for each in before if isinstance(each.value, str)]
            if all(len(text) < 4 or phrases.is_month(text) for text in texts):
                del cells[0]
        return [cell.column for cell in cells]

    def _set_places_aside(self) -> set[tuple[int, int]]:
        """Take the numbers under "Page" or "Account" out of the figures."""
        places = set()
        for column in self._headings.columns_headed(phrases.heads_places):
            for row, figures in self._figures.items():
                is_small = column in figures and any(
                    cell.column == column and _is_small(cell) for cell in self._rows[row]
                )
                if is_small and phrases.heads_places(self.heading(row, column)):
                    figures.remove(column)
                    places.add((row, column))
        return places

    def _placed(self, row: int, cell: Filled, heading: str = "") -> PlacedText:
        id = cell_id((self.name, row, cell.column))
        return PlacedText(id, row, cell.column, self._shown(cell), heading)

    def _shown(self, cell: Filled) -> str:
        value = cell.value
        if type(value) is not float:
            return str(value)
        if not (cell.style.is_date and 0 < value < LAST_DAY):
            return f"({-value:g})" if value < 0 else f"{value:g}"
        day = self._day_zero + timedelta(int(value))
        has_day = "d" in cell.style.number_format.lower()
        return f"{day:%b} {day.day}, {day.year}" if has_day else f"{day:%b} {day.year}"


def _rows_of(sheet: CellSheet, value_of: Callable[[str], Value]) -> dict[int, list[Filled]]:
    rows: dict[int, list[Filled]] = {}
    for (row, column), cell in sheet.cells.items():
        value = value_of(cell_id((sheet.name, row, column))) if cell.written else cell.value
        if isinstance(value, str):
            value = phrases.tidy(value)
        if value != "" and (value is not None or cell.written):
            rows.setdefault(row, []).append(Filled(column, value, cell.style))
    return dict(sorted(rows.items()))


def _counts_periods(cells: Sequence[Filled]) -> bool:
    """Whether a row is "Year 0 1 2 3", which heads the columns of a cash flow."""
    values = [cell.value for cell in cells if not isinstance(cell.value, str)]
    counts = [list(range(start, start + len(values))) for start in (0, 1)]
    return len(values) >= _FEWEST_PERIODS and values in counts


def _is_small(cell: Filled) -> bool:
    """Whether it could be the number of a page or an account."""
    is_plain = "," not in cell.style.number_format
    return is_plain and type(cell.value) is float and 0 <= cell.value < _LARGEST_ACCOUNT


def _is_period(cell: Filled) -> bool:
    """Whether it is a date or a year, which may name a row or a column."""
    if type(cell.value) is not float:
        return False
    form = cell.style.number_format
    is_year = cell.value.is_integer() and int(cell.value) in _YEARS
    return cell.style.is_date or (is_year and not any(sign in form for sign in ",$%."))
