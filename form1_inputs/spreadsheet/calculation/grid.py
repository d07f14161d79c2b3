"""Every cell's value, read by ranges at a cost that follows their filled cells."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple, TypeAlias

from form1_inputs.spreadsheet.addresses import CellRange, Key
from form1_inputs.spreadsheet.calculation.entries import Entries
from form1_inputs.spreadsheet.contents import CellError, Value

# A cell or a range.
Place: TypeAlias = Key | CellRange

# A range of more cells than this is made of smaller ones, which overlapping ranges share.
_MOST_IN_ONE_PART = 32
_PARTS = 16
_MOST_REMEMBERED = 500_000
_FEWEST_GROWN = 32  # rows


class Layout:
    """Which cells are filled."""

    def __init__(self, keys: Iterable[Key]) -> None:
        self._rows: dict[str, dict[int, list[int]]] = {}
        for sheet, row, column in keys:
            self._rows.setdefault(sheet, {}).setdefault(column, []).append(row)
        self._columns = {sheet: sorted(columns) for sheet, columns in self._rows.items()}
        self.last_row = self.last_column = 1
        for columns in self._rows.values():
            for column, rows in columns.items():
                rows.sort()
                self.last_row = max(self.last_row, rows[-1])
                self.last_column = max(self.last_column, column)

    def cells(self, area: CellRange) -> list[Key]:
        """The filled cells of a range, row by row."""
        found = list(self._by_column(area))
        if area.left != area.right and area.top != area.bottom:
            found.sort()
        return found

    def parts(self, area: CellRange) -> list[Place]:
        """A range's filled cells if they are few, or else smaller ranges that make it up."""
        sheet, top, left, bottom, right = area
        few: list[Place] = list(islice(self._by_column(area), _MOST_IN_ONE_PART + 1))
        if len(few) <= _MOST_IN_ONE_PART:
            return sorted(few)
        bottom, right = min(bottom, self.last_row), min(right, self.last_column)
        if bottom - top >= right - left:
            parts = [CellRange(sheet, a, left, b - 1, right) for a, b in _spans(top, bottom + 1)]
        else:
            parts = [CellRange(sheet, top, a, bottom, b - 1) for a, b in _spans(left, right + 1)]
        return [part.first if part.is_cell else part for part in parts]

    def _by_column(self, area: CellRange) -> Iterator[Key]:
        sheet, top, left, bottom, right = area
        columns = self._columns.get(sheet, [])
        for column in columns[bisect_left(columns, left) : bisect_right(columns, right)]:
            rows = self._rows[sheet][column]
            for index in range(bisect_left(rows, top), bisect_right(rows, bottom)):
                yield sheet, rows[index], column


def _spans(start: int, stop: int) -> Iterable[tuple[int, int]]:
    """Cut a run at round numbers: short spans at its ends, and one long one between them."""
    step = 1
    while stop - start > step * _PARTS and not start % (step * _PARTS) + stop % (step * _PARTS):
        step *= _PARTS
    low, high = start + -start % (step * _PARTS), stop - stop % (step * _PARTS)
    if low >= high or stop - start <= step * _PARTS:
        return pairwise(range(start, stop + 1, step))
    return pairwise([*range(start, low + 1, step), *range(high, stop + 1, step)])


class RangeTally(NamedTuple):
    """The numbers among some values, and the first error among them."""

    total: float = 0.0
    numbers: int = 0
    least: float = math.inf
    most: float = -math.inf
    filled: int = 0
    error: CellError | None = None


def tally(values: Iterable[Value | RangeTally]) -> RangeTally:
    numbers, parts = [], []
    others, error = 0, None
    for value in values:
        if type(value) is float:
            numbers.append(value)
        elif isinstance(value, RangeTally):
            parts.append(value)
            error = error or value.error
        elif value is not None:
            others += 1
            error = error or (value if isinstance(value, CellError) else None)
    count = len(numbers)
    if not parts:
        least, most = min(numbers, default=math.inf), max(numbers, default=-math.inf)
        return RangeTally(math.fsum(numbers), count, least, most, count + others, error)
    totals, counts, leasts, mosts, filled, _ = zip(*parts, strict=True)
    return RangeTally(
        math.fsum([*numbers, *totals]), count + sum(counts), min([*numbers, *leasts]),
        max([*numbers, *mosts]), count + others + sum(filled), error,
    )  # fmt: skip


class ValueGrid:
    """Values by cell. It remembers the ranges read, so a range's cells must be final by then."""

    def __init__(self, values: dict[Key, Value], layout: Layout) -> None:
        self.values = values
        self.layout = layout
        self.value = values.get
        self._tallies: dict[CellRange, RangeTally] = {}
        self._entries: dict[CellRange, Entries] = {}
        self._last_from: dict[tuple[str, int, int, int], CellRange] = {}
        self._remembered = 0

    def tally(self, area: CellRange) -> RangeTally:
        if (known := self._tallies.get(area)) is None:
            known = self._tallies[area] = tally(
                self._tally_of(part) if isinstance(part, CellRange) else self.values.get(part)
                for part in self.layout.parts(area)
            )
        return known

    _tally_of = tally

    def entries(self, area: CellRange) -> Entries:
        """A range that is one just read and a few rows more, as A$1:A9 is, takes its entries."""
        if (known := self._entries.get(area)) is not None:
            return known
        start = area.sheet, area.top, area.left, area.right
        shorter, self._last_from[start] = self._last_from.get(start), area
        if shorter and shorter in self._entries and _FEWEST_GROWN < shorter.height < area.height:
            known, unread = self._entries.pop(shorter), area._replace(top=shorter.bottom + 1)
        else:
            known, unread = Entries({}, 0), area
        width, first = area.width, area.top * area.width + area.left
        values: dict[int, Value] = {
            key[1] * width + key[2] - first: value
            for key in self.layout.cells(unread)
            if (value := self.values.get(key)) is not None
        }
        known.extend(values, area.height * width)
        self._remembered += len(values)
        if self._remembered > _MOST_REMEMBERED:
            self._entries, self._remembered = {}, len(values)
        self._entries[area] = known
        return known


class RecordingGrid(ValueGrid):
    """A grid that lists the cells and ranges that a formula reads."""

    def __init__(self, values: dict[Key, Value], layout: Layout) -> None:
        super().__init__(values, layout)
        self.reads: list[Place] = []
        self.value = self._value  # type: ignore[assignment]

    def _value(self, key: Key) -> Value:
        self.reads.append(key)
        return self.values.get(key)

    def tally(self, area: CellRange) -> RangeTally:
        self.reads.append(area)
        return super().tally(area)

    def entries(self, area: CellRange) -> Entries:
        self.reads.append(area)
        return super().entries(area)
