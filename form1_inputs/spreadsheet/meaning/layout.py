"""A sheet as a person reads it: its figures, with the label and the section of each row."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from datetime import date
from functools import cached_property

from form1_inputs.spreadsheet.contents import CellSheet, Value
from form1_inputs.spreadsheet.meaning import phrases
from form1_inputs.spreadsheet.meaning.figures import PlacedText, SheetFigures
from form1_inputs.spreadsheet.meaning.line_numbers import Filled

__all__ = ["PlacedText", "SheetLayout"]


class SheetLayout(SheetFigures):
    def __init__(self, sheet: CellSheet, value_of: Callable[[str], Value], day_zero: date) -> None:
        super().__init__(sheet, value_of, day_zero)
        self._numbered = set(self.lines)
        self._labels: dict[int, str] = {}
        self._cells_of_labels: dict[int, list[Filled]] = {}
        self._references: dict[int, list[PlacedText]] = {}
        self._move_lines_to_their_figures()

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

    @cached_property
    def _sections(self) -> list[int]:
        return [
            row
            for row in self.rows
            if self._is_words_only(row) and not self._is_part_of_label(row) and self._heads(row)
        ]

    def _heads(self, row: int) -> bool:
        """Whether a row of words comes soon before figures, as a title or a footnote does not."""
        position = bisect_right(self.rows, row)
        below = next(filter(None, map(self.figures, self.rows[position : position + 3])), None)
        is_at_the_left = below is not None and self.label_columns(row)[0] < below[0]
        return is_at_the_left and "reserved" not in self._own_label(row).lower()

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
