"""Which cell of one workbook is which cell of another, by labels and structure and not by place."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from form1_inputs.spreadsheet.addresses import CellAddress, Corner, cell_id, corners
from form1_inputs.spreadsheet.contents import CellSheet, SheetCell
from form1_inputs.spreadsheet.meaning import phrases
from statements.places import column_letters
from to4.diff.sequences import Traits, likeness, line_up
from to4.workbooks.opening import OpenedWorkbook

_YEAR = re.compile(
    r"\b(?:(?:fy|cy)? ?(?:19|20)\d\d(?:[-/]\d\d\b)?|cycle \d+)\b|(?<=[a-z]{3}-)\d\d\b"
)
# "Total O&M (sum lines 1-7)" is the same label once its lines are renumbered.
_LINE_NUMBERS = re.compile(
    r"\((?=[^)]*\b(?:lines?|lns?|notes?|col)\b)[^)]*\)|\b(?:lines?|ln) \d+\w?"
)
_AREA = r"\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+"
_REFERENCE = re.compile(
    rf""""[^"]*"|(?<![\w.$])(?:(?:'((?:[^']|'')+)'|([\w.\[\]]+))!)?({_AREA})(?![\w(!])"""
)
_SAME_NAME, _LEAST_LIKENESS = 0.5, 0.4


class Axis:
    """How the rows, or the columns, of a sheet line up with those of its other version."""

    def __init__(self, matches: Mapping[int, int], filled: Iterable[int]) -> None:
        self.matches = dict(sorted(matches.items()))
        self.unmatched = [at for at in filled if at not in matches]
        self._own = list(self.matches)
        self._is_in_order = all(a < b for a, b in pairwise(self.matches.values()))

    def position(self, at: int) -> int | None:
        """Where a position is in the other version. An empty one keeps its place after the last."""
        if at in self.matches or self.has_unmatched(at, at):
            return self.matches.get(at)
        index = bisect_left(self._own, at)
        guess = at + (self.matches[self._own[index - 1]] - self._own[index - 1] if index else 0)
        return None if guess in self._matched_others else guess

    def spans_the_same(self, own: tuple[int, int], other: tuple[int, int], back: "Axis") -> bool:
        """Whether two spans cover the same positions, of those that both versions have."""
        mine, theirs = self._within(*own), back._within(*other)
        if len(mine) != len(theirs):
            return False
        if self._is_in_order:
            return not mine or self.matches[self._own[mine[0]]] == back._own[theirs[0]]
        return all(other[0] <= self.matches[self._own[index]] <= other[1] for index in mine)

    def has_unmatched(self, first: int, last: int) -> bool:
        return bisect_left(self.unmatched, first) < bisect_right(self.unmatched, last)

    def _within(self, first: int, last: int) -> range:
        return range(bisect_left(self._own, first), bisect_right(self._own, last))

    @cached_property
    def _matched_others(self) -> set[int]:
        return set(self.matches.values())


class SheetMatch(NamedTuple):
    """A sheet's name in the other workbook, and where its rows and columns are there."""

    name: str
    rows: Axis
    columns: Axis


class CellMatching:
    """`forward` is keyed by the old workbook's sheets, and `backward` by the new one's."""

    def __init__(self, old: OpenedWorkbook, new: OpenedWorkbook) -> None:
        self.old, self.new = old, new
        self.forward: dict[str, SheetMatch] = {}
        self.backward: dict[str, SheetMatch] = {}
        sides = [
            [_SheetTraits(book, each) for each in book.model.spreadsheet.sheets]
            for book in (old, new)
        ]
        for before, after in _paired_sheets(*sides):
            rows = line_up(before.rows, after.rows)
            columns = before.columns(rows), after.columns({row: row for row in rows.values()})
            axes = _axes(rows, before.rows, after.rows), _axes(line_up(*columns), *columns)
            self.forward[before.name] = SheetMatch(after.name, axes[0][0], axes[1][0])
            self.backward[after.name] = SheetMatch(before.name, axes[0][1], axes[1][1])
        self.sheets = {name: match.name for name, match in self.forward.items()}

    def later(self, id: str) -> str | None:
        """The new workbook's cell for one of the old, unless its row or its column is gone."""
        return _other(self.forward, id)

    def earlier(self, id: str) -> str | None:
        return _other(self.backward, id)

    def carried_formula(self, id: str) -> str | None:
        """An old cell's formula as the new workbook would have it, unless a cell of it is gone."""
        formula, sheet = self.old.model.formula(id), CellAddress.of(id).sheet
        lost = []

        def moved(found: re.Match[str]) -> str:
            named = (found[1] or found[2] or "").replace("''", "'")
            if not found[3] or named.startswith("["):
                return found[0]
            target = self.old.model.spreadsheet.sheet(named or sheet)
            match = self.forward.get(target.name) if target else None
            ends = [_moved_corner(end, match) for end in corners(found[3])] if match else []
            if match is None or not ends or not all(ends):
                lost.append(found[0])
                return ""
            return ("'{}'!".format(match.name.replace("'", "''")) if named else "") + ":".join(ends)

        carried = formula and _REFERENCE.sub(moved, formula)
        return None if lost else carried


@lru_cache(maxsize=65_536)
def timeless(text: str) -> str:
    """A label without what changes from one year's workbook to the next."""
    plain = _LINE_NUMBERS.sub("", _YEAR.sub("year", text[: phrases.LONGEST].casefold()))
    return " ".join(re.findall(r"\w+(?:\.\d+)?", plain))


class _SheetTraits:
    def __init__(self, workbook: OpenedWorkbook, sheet: CellSheet) -> None:
        self.name = sheet.name
        self._layout = layout = workbook.labels.sheet(sheet.name)
        self._cells: dict[int, list[SheetCell]] = {}
        self._all_columns = sorted({column for _, column in sheet.cells})
        for (row, column), cell in sorted(sheet.cells.items()):
            if not layout.is_line_number(row, column):
                self._cells.setdefault(row, []).append(cell)
        self.rows = {row: self._row(row, cells) for row, cells in self._cells.items()}
        self.features = frozenset(traits.name for traits in self.rows.values())

    def columns(self, common_rows: Mapping[int, int]) -> dict[int, Traits]:
        """Each column's traits, in the rows that both versions have, by their new numbers."""
        found: dict[int, list[tuple[int, SheetCell]]] = {each: [] for each in self._all_columns}
        for row, number in common_rows.items():
            for cell in self._cells[row]:
                found[cell.column].append((number, cell))
        traits = {}
        for column, cells in found.items():
            shapes = frozenset((row, _shape(cell)) for row, cell in cells)
            words = [each for each in shapes if each[1][:1] == "'" and len(each[1]) > 1]
            typed = tuple((row, cell.value) for row, cell in cells if not cell.written)
            name = frozenset(words) or shapes or None
            traits[column] = Traits(name, (shapes, typed), shapes | frozenset(typed))
        return traits

    def _row(self, row: int, cells: list[SheetCell]) -> Traits:
        label = self._layout.label(row)
        name = timeless(label)
        shapes = tuple(_shape(cell) for cell in cells if not isinstance(cell.value, str))
        typed = tuple(cell.value for cell in cells if not cell.written and cell.value)
        features: set[Hashable] = {*name.split(), *typed, shapes}
        return Traits(name or shapes, (label, shapes, typed), frozenset(features))


def _shape(cell: SheetCell) -> str:
    """What a cell is, whatever its amount and wherever its references now point."""
    if cell.written:
        return _without_references(cell.written.text)
    if not isinstance(cell.value, str):
        return "date" if cell.style.is_date else "number"
    text = phrases.tidy(cell.value)
    is_numbering = phrases.column_mark(text) or phrases.has_reference(text)
    return "'" if is_numbering else f"'{timeless(text)}"


@lru_cache(maxsize=65_536)
def _without_references(formula: str) -> str:
    return _REFERENCE.sub("", formula).replace(" ", "")


def _paired_sheets(
    old: list[_SheetTraits], new: list[_SheetTraits]
) -> Iterator[tuple[_SheetTraits, _SheetTraits]]:
    def score(first: _SheetTraits, second: _SheetTraits) -> float:
        is_same_name = first.name.casefold().strip() == second.name.casefold().strip()
        is_like_name = timeless(first.name) == timeless(second.name)
        named = _SAME_NAME if is_same_name else _LEAST_LIKENESS * is_like_name
        return likeness(first.features, second.features) + named

    scored = [(score(a, b), i, j) for i, a in enumerate(old) for j, b in enumerate(new)]
    free_old, free_new = set(range(len(old))), set(range(len(new)))
    for value, i, j in sorted(scored, key=lambda each: (-each[0], abs(each[1] - each[2]))):
        if value >= _LEAST_LIKENESS and i in free_old and j in free_new:
            free_old.remove(i)
            free_new.remove(j)
            yield old[i], new[j]


def _axes(matches: Mapping[int, int], old: Iterable[int], new: Iterable[int]) -> tuple[Axis, Axis]:
    back = {second: first for first, second in matches.items()}
    return Axis(matches, old), Axis(back, new)


def _other(there: Mapping[str, SheetMatch], id: str) -> str | None:
    sheet, row, column = CellAddress.of(id)
    if (match := there.get(sheet)) is None:
        return None
    new_row, new_column = match.rows.position(row), match.columns.position(column)
    return cell_id((match.name, new_row, new_column)) if new_row and new_column else None


def _moved_corner(end: Corner, match: SheetMatch) -> str:
    row = end.row and match.rows.position(end.row)
    column = end.column and match.columns.position(end.column)
    if (end.row and not row) or (end.column and not column):
        return ""
    letters = "$" * end.is_column_absolute + column_letters(column - 1) if column else ""
    return letters + ("$" * end.is_row_absolute + str(row) if row else "")
