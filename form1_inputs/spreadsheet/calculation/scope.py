"""Where a formula is being worked, and the ranges and arrays that its functions receive."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any, TypeAlias

from form1_inputs.spreadsheet.addresses import LAST_COLUMN, LAST_ROW, CellRange, Key
from form1_inputs.spreadsheet.calculation.entries import Entries
from form1_inputs.spreadsheet.calculation.grid import ValueGrid
from form1_inputs.spreadsheet.coercion import (
    BAD_VALUE,
    FAILURES,
    NOT_AVAILABLE,
    FormulaError,
    UnworkableError,
    checked,
    date_in,
    error_of,
    to_number,
)
from form1_inputs.spreadsheet.contents import Spreadsheet, Value

_LARGEST_ARRAY = 1_100_000


@dataclass(frozen=True, slots=True)
class Matrix:
    """An array's items, row by row."""

    items: Sequence[Any]
    height: int
    width: int

    def item(self, row: int, column: int) -> Any:
        """The item at a place counted from 0. One row or column repeats, as in Excel."""
        row, column = row * (self.height > 1), column * (self.width > 1)
        is_within = row < self.height and column < self.width
        return self.items[row * self.width + column] if is_within else NOT_AVAILABLE


# What a part of a formula gives. A list is a union of ranges.
Argument: TypeAlias = Value | CellRange | Matrix | list[CellRange]


def check_size(height: int, width: int) -> None:
    if height * width > _LARGEST_ARRAY:
        raise UnworkableError("it works on too large an array")


def broadcast(function: Callable[..., Any], arguments: Sequence[Any]) -> Any:
    """Apply a function, item by item if any of its arguments is an array."""
    arrays = [each for each in arguments if isinstance(each, Matrix)]
    if not arrays:
        return function(*arguments)
    height, width = max(each.height for each in arrays), max(each.width for each in arrays)
    check_size(height, width)
    items = []
    for operands in zip(*(_stretched(each, height, width) for each in arguments), strict=True):
        try:
            items.append(function(*operands))
        except FAILURES as failure:
            items.append(error_of(failure))
    return Matrix(items, height, width)


def _stretched(argument: Any, height: int, width: int) -> Iterable[Any]:
    if not isinstance(argument, Matrix):
        return repeat(argument, height * width)
    if (argument.height, argument.width) == (height, width):
        return argument.items
    return (argument.item(row, column) for row in range(height) for column in range(width))


class Scope:
    """The cell being worked. `computed` gathers the ranges that its text does not name."""

    def __init__(self, book: Spreadsheet, grid: ValueGrid) -> None:
        self.book = book
        self.grid = grid
        self.read: Callable[[Key], Value] = grid.value
        self.sheet, self.row, self.column = "", 0, 0
        self.computed: list[CellRange] = []
        self.array_results: dict[CellRange, tuple[Argument, list[CellRange]]] = {}
        self.readers_of_dates: set[Key] = set()

    def number(self, value: Value) -> float:
        return value if type(value) is float else to_number(value, self.serial_of)

    def serial_of(self, text: str) -> float | None:
        """The day that a text names, if it names one."""
        if "/" in text or "-" in text:
            self.readers_of_dates.add((self.sheet, self.row, self.column))
        day = date_in(text, self.book.is_day_first)
        return None if day is None else float((day - self.book.day_zero).days)

    def reach(self, area: CellRange) -> CellRange:
        """Note a range that the formula has worked out, as OFFSET does."""
        self.computed.append(area)
        return area

    def single(self, argument: Argument) -> Value:
        """One value: of a range, the cell in the formula's own row or column."""
        if isinstance(argument, CellRange):
            return self.read(self.crossing(argument))
        if isinstance(argument, Matrix):
            first: Value = argument.items[0]
            return first
        return BAD_VALUE if isinstance(argument, list) else argument

    def crossing(self, area: CellRange) -> Key:
        row = area.top if area.top == area.bottom else self.row
        column = area.left if area.left == area.right else self.column
        if not area.holds((area.sheet, row, column)):
            raise FormulaError(BAD_VALUE)
        return area.sheet, row, column

    def spread(self, argument: Argument) -> Value | Matrix:
        """All the values, as an array formula takes them."""
        if isinstance(argument, Matrix):
            return argument
        if isinstance(argument, CellRange) and not argument.is_cell:
            return self.matrix(argument)
        return self.single(argument)

    def matrix(self, argument: Argument) -> Matrix:
        if isinstance(argument, Matrix):
            return argument
        if not isinstance(argument, CellRange):
            return Matrix([self.single(argument)], 1, 1)
        area = self.clipped(argument)
        values = self.grid.entries(area).values
        return Matrix(list(map(values.get, range(area.height * area.width))), *shape(area))

    def clipped(self, area: CellRange) -> CellRange:
        """A range as an array: whole columns and rows end where the workbook's cells do."""
        if area.height == LAST_ROW:
            area = area._replace(bottom=self.grid.layout.last_row)
        if area.width == LAST_COLUMN:
            area = area._replace(right=self.grid.layout.last_column)
        check_size(*shape(area))
        return area

    def entries(self, argument: Argument) -> Entries:
        if isinstance(argument, CellRange):
            return self.grid.entries(argument)
        items = self.matrix(argument).items
        return Entries({n: item for n, item in enumerate(items) if item is not None}, len(items))

    def listed(self, arguments: Sequence[Argument]) -> Iterator[tuple[Value, bool]]:
        """Each filled value, and whether it was given by itself and not in a range or an array."""
        for argument in arguments:
            if isinstance(argument, list):
                yield from self.listed(argument)
            elif isinstance(argument, CellRange | Matrix):
                yield from ((value, False) for value in self.entries(argument).values.values())
            else:
                yield argument, True

    def numbers(self, arguments: Sequence[Argument]) -> list[float]:
        """The numbers that SUM and its like take: texts and truths in ranges are passed over."""
        return [
            self.number(value)
            for value, is_direct in self.listed(arguments)
            if is_direct or type(checked(value)) is float
        ]


def shape(argument: Argument) -> tuple[int, int]:
    if isinstance(argument, CellRange | Matrix):
        return argument.height, argument.width
    if isinstance(argument, list):
        raise FormulaError(BAD_VALUE)
    checked(argument)
    return 1, 1


def as_range(argument: Argument) -> CellRange:
    if not isinstance(argument, CellRange):
        shape(argument)
        raise FormulaError(BAD_VALUE)
    return argument
