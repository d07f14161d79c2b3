"""The headings and marks, such as (a) or (3), that stand above a sheet's columns."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from operator import attrgetter

from form1_inputs.spreadsheet.contents import CellSheet
from form1_inputs.spreadsheet.meaning.line_numbers import Filled, Rows
from form1_inputs.spreadsheet.meaning.phrases import (
    column_mark,
    heads_line_numbers,
    heads_references,
    page_number,
)

_MOST_ROWS_ABOVE = 3
_WIDEST_SPAN = 60
_ROW = attrgetter("row")


@dataclass(slots=True)
class ColumnHeader:
    """The headings between two runs of lines. One that `is_complete` ends all before it."""

    row: int
    cells: dict[int, list[tuple[int, Filled]]] = field(default_factory=dict)
    marks: dict[int, str] = field(default_factory=dict)
    is_complete: bool = False


class ColumnHeadings:
    """Finds the header that governs a cell.

    `runs` are the runs of rows that are not lines, and `figures` gives a row's columns of figures.
    """

    def __init__(
        self,
        sheet: CellSheet,
        rows: Rows,
        runs: Iterable[Sequence[int]],
        figures: Callable[[int], Sequence[int]],
    ) -> None:
        self._rows = rows
        self._spans = {(each.top, each.left): each.right for each in sheet.merges}
        self._by_column: dict[int, list[ColumnHeader]] = {}
        self._complete: list[ColumnHeader] = []
        self._marked: list[ColumnHeader] = []
        self._table_starts: list[ColumnHeader] = []
        for run in runs:
            header = self._header(run)
            if header.is_complete or _heads_table(header, figures(run[-1] + 1)):
                self._table_starts.append(header)
            for column in header.cells:
                self._by_column.setdefault(column, []).append(header)
            if header.is_complete:
                self._complete.append(header)
            if header.marks:
                self._marked.append(header)

    def above(self, row: int, column: int) -> list[tuple[int, Filled]]:
        """The row and cell of each heading over a cell, from the top down."""
        header = _in_force(self._by_column.get(column, ()), self._table_starts, row)
        return header.cells[column] if header else []

    def columns_headed(self, test: Callable[[str], bool]) -> list[int]:
        return [
            column
            for column, headers in self._by_column.items()
            if any(test(str(cell.value)) for each in headers for _, cell in each.cells[column])
        ]

    def marks(self, row: int) -> dict[int, str]:
        header = _in_force(self._marked, self._complete, row)
        return header.marks if header else {}

    def is_over_references(self, row: int, column: int) -> bool:
        headers = (
            _last_above(self._complete, row),
            _last_above(self._by_column.get(column, ()), row),
        )
        return any(
            isinstance(cell.value, str) and heads_references(cell.value)
            for header in filter(None, headers)
            for _, cell in header.cells.get(column, ())
        )

    def _header(self, run: Sequence[int]) -> ColumnHeader:
        header = ColumnHeader(run[0])
        for row in run:
            header.marks = marks_in(self._rows[row]) or header.marks
        for row in self._below_titles(run):
            cells = self._rows[row]
            header.is_complete |= _has_line_heading(cells)
            for cell in cells:
                if not (isinstance(cell.value, str) and page_number(cell.value)):
                    for column in self._covered(row, cell):
                        header.cells.setdefault(column, []).append((row, cell))
        header.is_complete |= bool(header.marks)
        return header

    def _below_titles(self, run: Sequence[int]) -> Sequence[int]:
        """The run from the top of the block that has its last row of headings."""
        rows = self._rows
        named = [index for index, row in enumerate(run) if _has_line_heading(rows[row])]
        wide = named or [index for index, row in enumerate(run) if len(rows[row]) > 1]
        if not wide:
            return run[-_MOST_ROWS_ABOVE:]
        start = wide[-1]
        while start and run[start - 1] == run[start] - 1 and wide[-1] - start < _MOST_ROWS_ABOVE:
            if marks_in(rows[run[start]]) and start < wide[-1]:
                break
            start -= 1
        return run[start:]

    def _covered(self, row: int, cell: Filled) -> Iterator[int]:
        """The columns under a cell. A title or a note, merged from the margin, heads none."""
        right = self._spans.get((row, cell.column), cell.column)
        is_title = right > cell.column and len(self._rows[row]) == 1 and cell.column <= 3
        if not is_title:
            yield from range(cell.column, min(right, cell.column + _WIDEST_SPAN) + 1)


def marks_in(cells: Sequence[Filled]) -> dict[int, str]:
    """Each column's mark, if the row is one of marks."""
    numbers = [cell for cell in cells if not isinstance(cell.value, str)]
    if numbers:
        # Excel takes a typed (1) for minus one.
        is_bracketed = all(
            cell.value == -count or (cell.value == count and _shows_brackets(cell))
            for count, cell in enumerate(numbers, 1)
        )
        if is_bracketed and len(numbers) > 1 and len(cells) - len(numbers) <= 1:
            return {cell.column: str(count) for count, cell in enumerate(numbers, 1)}
        return {}
    texts = {cell.column: str(cell.value) for cell in cells}
    marks = {column: mark for column, text in texts.items() if (mark := column_mark(text))}
    if len(marks) > 1 or (marks and (len(cells) == 1 or _has_line_heading(cells))):
        return marks if len(marks) > 1 or {*marks.values()} <= {"a", "1"} else {}
    letters = {column: text.lower() for column, text in texts.items() if len(text) == 1}
    return letters if len(letters) > 2 and _is_alphabet(letters.values()) else {}


def _shows_brackets(cell: Filled) -> bool:
    positive = cell.style.number_format.partition(";")[0]
    return "(" in positive.replace("_(", "")


def _is_alphabet(letters: Collection[str]) -> bool:
    return all(ord(second) - ord(first) == 1 for first, second in pairwise(letters))


def _has_line_heading(cells: Sequence[Filled]) -> bool:
    first = cells[0].value
    return isinstance(first, str) and heads_line_numbers(first)


def _heads_table(header: ColumnHeader, figures: Sequence[int]) -> bool:
    """Whether it heads several figures straight below it, so that older headings lapse."""
    return sum(column in header.cells for column in figures) > 1


def _in_force(
    headers: Sequence[ColumnHeader], ends: Sequence[ColumnHeader], row: int
) -> ColumnHeader | None:
    """The last of the headers above a row, unless one of `ends` has come since."""
    header = _last_above(headers, row)
    end = header and _last_above(ends, row)
    return None if header and end and end.row > header.row else header


def _last_above(headers: Sequence[ColumnHeader], row: int) -> ColumnHeader | None:
    position = bisect_left(headers, row, key=_ROW)
    return headers[position - 1] if position else None
