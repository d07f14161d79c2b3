"""A sheet as a person reads it: pages, line numbers, labels, headings and figures."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from form1_inputs.spreadsheet import phrases
from form1_inputs.spreadsheet.addresses import cell_id
from form1_inputs.spreadsheet.contents import CellSheet, Value
from form1_inputs.spreadsheet.headings import Headings, marks_in
from form1_inputs.spreadsheet.line_numbers import Filled, find_line_numbers
from form1_inputs.spreadsheet.pages import PrintedPage, find_pages

_YEARS = range(1980, 2101)
_FEWEST_PERIODS = 5
_LAST_DAY = 2_900_000


class PlacedText(NamedTuple):
    """A cell's text, with the heading of its column."""

    id: str
    row: int
    column: int
    text: str
    heading: str = ""


class SheetLayout:
    """`value_of` gives a formula's value by id. `lines` has the number of each numbered row."""

    def __init__(self, sheet: CellSheet, value_of: Callable[[str], Value], day_zero: date) -> None:
        self.name = sheet.name
        self._day_zero = day_zero
        self._rows = _rows_of(sheet, value_of)
        self.rows = list(self._rows)
        self.lines, self._line_cells = find_line_numbers(self._rows)
        self._numbered = set(self.lines)
        self._figures: dict[int, list[int]] = {}
        self._labels: dict[int, str] = {}
        self._cells_of_labels: dict[int, list[Filled]] = {}
        self._texts: dict[int, list[PlacedText]] = {}
        self._references: dict[int, list[PlacedText]] = {}
        self._worded: dict[tuple[int, int], tuple[str, list[PlacedText]]] = {}
        runs: list[list[int]] = [[]]
        for row in self.rows:
            if self._is_heading(row, runs[-1]):
                runs[-1].append(row)
            else:
                self._figures[row] = self._figures_in(row)
                if runs[-1] and (self._figures[row] or row in self.lines):
                    runs.append([])
        self._headings = Headings(sheet, self._rows, [run for run in runs if run])
        self._places = self._set_places_aside()
        body = [row for row in self.rows if row in self.lines or self.figures(row)]
        self.pages = find_pages(sheet, self._rows, self.lines, body)
        self._move_lines_to_their_figures()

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

    def label(self, row: int, column: int | None = None) -> str:
        """A row's label. Where tables stand side by side, `column` chooses among their labels."""
        if column is not None and (beside := self._label_beside(row, column)):
            return beside
        if row not in self._labels:
            self._labels[row] = self._joined_label(row)
        return self._labels[row]

    def label_columns(self, row: int) -> list[int]:
        return [cell.column for cell in self._label_cells(row)]

    def section(self, row: int) -> str:
        """The nearest heading above a row, in the labels' column and on the same page."""
        position = bisect_left(self._sections, row)
        above = self._sections[position - 1] if position else 0
        return self._own_label(above) if above >= self.page(row).first_row else ""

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

    def references(self, row: int) -> list[PlacedText]:
        """A row's texts, other than its label, that point somewhere or stand under "Reference"."""
        if row not in self._references:
            is_under = self._headings.is_over_references
            self._references[row] = [
                each
                for each in self.texts(row)
                if each.column not in self.label_columns(row)
                and (phrases.has_reference(each.text) or is_under(row, each.column))
            ]
        return self._references[row]

    def is_under_references(self, row: int, column: int) -> bool:
        return self._headings.is_over_references(row, column)

    @cached_property
    def _rows_by_line(self) -> dict[str, list[int]]:
        rows: dict[str, list[int]] = {}
        for row, line in self.lines.items():
            rows.setdefault(line, []).append(row)
        return rows

    @cached_property
    def _sections(self) -> list[int]:
        return [
            row
            for row in self.rows
            if self._is_words_only(row) and not self._is_part_of_label(row) and self._heads(row)
        ]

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

    def _heads(self, row: int) -> bool:
        """Whether a row of words comes soon before figures, as a title or a footnote does not."""
        position = bisect_right(self.rows, row)
        below = next(filter(None, map(self.figures, self.rows[position : position + 3])), None)
        is_at_the_left = below is not None and self.label_columns(row)[0] < below[0]
        return is_at_the_left and "reserved" not in self._own_label(row).lower()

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
            stands_alone = len(cells) == 1 and row not in self.lines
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
                if column in figures and phrases.heads_places(self.heading(row, column)):
                    figures.remove(column)
                    places.add((row, column))
        return places

    def _label_cells(self, row: int) -> list[Filled]:
        if row in self._cells_of_labels:
            return self._cells_of_labels[row]
        figures = self.figures(row)
        found = self._cells_of_labels[row] = []
        for cell in self._rows.get(row, ()):
            if figures and cell.column >= figures[0]:
                break
            if not self.is_line_number(row, cell.column) and self._can_label(row, cell, found):
                found.append(cell)
        return found

    def _can_label(self, row: int, cell: Filled, earlier: Sequence[Filled]) -> bool:
        text = cell.value
        if not isinstance(text, str):
            return bool(self.figures(row)) and (row, cell.column) not in self._places
        if not earlier and phrases.sums_up(text):
            return True
        if not phrases.is_wordy(text) or phrases.is_reference(text):
            return False
        if not earlier:
            return True
        is_aside = phrases.has_reference(text) or phrases.is_code(text) or len(earlier) > 2
        return not is_aside and not self.is_under_references(row, cell.column)

    def _own_label(self, row: int) -> str:
        cells = self._label_cells(row)
        if not cells and self.figures(row):
            # "Form 1, line 5" or "350.1" is all the name that some rows have.
            first = self.figures(row)[0]
            return next((each.text for each in self.texts(row) if each.column < first), "")
        return ", ".join(dict.fromkeys(map(self._shown, cells)))

    def _joined_label(self, row: int) -> str:
        parts = [self._own_label(row)]
        if self.figures(row):
            if self._starts_label(row - 1):
                parts.insert(0, self._own_label(row - 1))
            if self._ends_label(row + 1):
                parts.append(self._own_label(row + 1))
        return " ".join(filter(None, parts))

    def _is_words_only(self, row: int) -> bool:
        return row in self._rows and not self.figures(row) and len(self._label_cells(row)) == 1

    def _is_part_of_label(self, row: int) -> bool:
        return self._starts_label(row) or self._ends_label(row)

    def _starts_label(self, row: int) -> bool:
        """Whether a row has the first half of the label of the figures below it."""
        if not (self.figures(row + 1) and self._is_words_only(row)):
            return False
        first, second = self._own_label(row), self._own_label(row + 1)
        if row in self._numbered and row + 1 not in self._numbered and not first.endswith(":"):
            return True
        if not second:
            return not any(self.heading(row + 1, each) == first for each in self.figures(row + 1))
        return not self._label_cells(row)[0].style.bold and phrases.runs_on(first, second)

    def _ends_label(self, row: int) -> bool:
        if not (self.figures(row - 1) and self._is_words_only(row)) or self._starts_label(row):
            return False
        second = self._own_label(row)
        is_aside = second.startswith("(") and second.endswith(")") and row not in self._numbered
        return is_aside or phrases.runs_on(self._own_label(row - 1), second)

    def _label_beside(self, row: int, column: int) -> str:
        figures = self.figures(row)
        if not figures or column <= figures[0]:
            return ""
        for cell in reversed(self._texts_by_row[row]):
            text = str(cell.value)
            if figures[0] < cell.column < column and self.is_figure(row, cell.column + 1):
                is_label = phrases.is_wordy(text) and not phrases.is_code(text) and len(text) > 3
                is_headed = self.heading(row, cell.column) and self.heading(row, column)
                if is_label and not is_headed and not phrases.has_reference(text):
                    return text
        return ""

    @cached_property
    def _texts_by_row(self) -> dict[int, list[Filled]]:
        return {
            row: [cell for cell in cells if isinstance(cell.value, str)]
            for row, cells in self._rows.items()
        }

    def _move_lines_to_their_figures(self) -> None:
        """Where a label takes two rows and the first has the number, the second is the line."""
        self.lines = {
            row + 1 if row + 1 not in self.lines and self._starts_label(row) else row: line
            for row, line in self.lines.items()
        }

    def _placed(self, row: int, cell: Filled, heading: str = "") -> PlacedText:
        id = cell_id((self.name, row, cell.column))
        return PlacedText(id, row, cell.column, self._shown(cell), heading)

    def _shown(self, cell: Filled) -> str:
        value = cell.value
        if type(value) is not float:
            return str(value)
        if not (cell.style.is_date and 0 < value < _LAST_DAY):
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


def _is_period(cell: Filled) -> bool:
    """Whether it is a date or a year, which may name a row or a column."""
    if type(cell.value) is not float:
        return False
    form = cell.style.number_format
    is_year = cell.value.is_integer() and int(cell.value) in _YEARS
    return cell.style.is_date or (is_year and not any(sign in form for sign in ",$%."))
