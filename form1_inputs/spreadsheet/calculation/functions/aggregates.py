"""Sums, counts and the like over ranges and arrays."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from form1_inputs.spreadsheet.addresses import CellRange
from form1_inputs.spreadsheet.calculation.entries import Entries
from form1_inputs.spreadsheet.calculation.functions.registry import FUNCTIONS, function
from form1_inputs.spreadsheet.calculation.grid import RangeTally, tally
from form1_inputs.spreadsheet.calculation.scope import Argument, Matrix, Scope, as_range, check_size
from form1_inputs.spreadsheet.coercion import (
    BAD_VALUE,
    FormulaError,
    UnworkableError,
    checked,
    is_noise,
    number_in,
)
from form1_inputs.spreadsheet.contents import CellError, Value

# SUBTOTAL's functions, in the order of their numbers.
_SUBTOTALS = "AVERAGE COUNT COUNTA MAX MIN PRODUCT STDEV STDEVP SUM VAR VARP".split()  # noqa: SIM905


def _parts(
    scope: Scope, arguments: Sequence[Argument], direct: Callable[[Value], Value]
) -> Iterator[Value | RangeTally]:
    for argument in arguments:
        if isinstance(argument, CellRange):
            yield scope.read(argument.first) if argument.is_cell else scope.grid.tally(argument)
        elif isinstance(argument, Matrix):
            yield from argument.items
        elif isinstance(argument, list):
            yield from _parts(scope, argument, direct)
        else:
            yield direct(argument)


def _numbers(scope: Scope, arguments: Sequence[Argument]) -> RangeTally:
    if len(arguments) == 1 and isinstance(arguments[0], CellRange):
        found = scope.grid.tally(arguments[0])
    else:
        found = tally(_parts(scope, arguments, scope.number))
    checked(found.error)
    return found


@function("SUM", "r|r...")
def _sum(scope: Scope, *arguments: Argument) -> float:
    found = _numbers(scope, arguments)
    return 0.0 if is_noise(found.total, found.most, 0.25) else found.total


@function("AVERAGE", "r|r...")
def _average(scope: Scope, *arguments: Argument) -> float:
    found = _numbers(scope, arguments)
    return found.total / found.numbers


@function("MIN", "r|r...")
def _min(scope: Scope, *arguments: Argument) -> float:
    found = _numbers(scope, arguments)
    return found.least if found.numbers else 0.0


@function("MAX", "r|r...")
def _max(scope: Scope, *arguments: Argument) -> float:
    found = _numbers(scope, arguments)
    return found.most if found.numbers else 0.0


@function("COUNT", "r|r...")
def _count(scope: Scope, *arguments: Argument) -> float:
    def counted(value: Value) -> Value:
        if isinstance(value, str | CellError):
            return number_in(str(value))
        return 0.0

    return float(tally(_parts(scope, arguments, counted)).numbers)


@function("COUNTA", "r|r...")
def _count_filled(scope: Scope, *arguments: Argument) -> float:
    return float(tally(_parts(scope, arguments, lambda _: 0.0)).filled)


@function("COUNTBLANK", "r")
def _count_blank(scope: Scope, area: Argument) -> float:
    entries = scope.entries(as_range(area))
    return float(entries.size - len(entries.values) + len(entries.positions.get("", ())))


def _with_texts(name: str, scope: Scope, *arguments: Argument) -> Value:
    """AVERAGEA and its like, which take a range's texts as 0 and its truths as 1 and 0."""
    numbers = [
        0.0 if isinstance(value, str) and not is_direct else scope.number(value)
        for value, is_direct in scope.listed(arguments)
    ]
    result: Value = FUNCTIONS[name].run(scope, Matrix(numbers, len(numbers), 1))
    return result


for _name in ("AVERAGE", "MAX", "MIN", "STDEV", "STDEVP", "VAR", "VARP"):
    function(f"{_name}A", "r|r...")(partial(_with_texts, _name))


def same_shapes(scope: Scope, arguments: Sequence[Argument]) -> list[CellRange | Matrix]:
    """SUMPRODUCT's arguments. A range stays one, so that only its filled cells are read."""
    arrays = [scope.clipped(x) if isinstance(x, CellRange) else scope.matrix(x) for x in arguments]
    if len({(each.height, each.width) for each in arrays}) > 1:
        raise FormulaError(BAD_VALUE)
    return arrays


def _numbers_by_position(entries: Entries) -> dict[int, float]:
    values = ((position, checked(each)) for position, each in entries.values.items())
    return {position: each for position, each in values if type(each) is float}


@function("SUMPRODUCT", "a|a...")
def _sum_of_products(scope: Scope, *arguments: Argument) -> float:
    first, *others = (
        _numbers_by_position(scope.entries(array)) for array in same_shapes(scope, arguments)
    )
    return math.fsum(
        math.prod([each, *(other.get(n, 0.0) for other in others)]) for n, each in first.items()
    )


@function("TRANSPOSE", "a")
def _transpose(scope: Scope, argument: Argument) -> Matrix:
    array = scope.matrix(argument)
    items = [each for column in range(array.width) for each in array.items[column :: array.width]]
    return Matrix(items, array.width, array.height)


@function("MMULT", "aa")
def _matrix_product(scope: Scope, first: Argument, second: Argument) -> Matrix:
    left, right = scope.matrix(first), scope.matrix(second)
    is_numeric = all(type(checked(each)) is float for each in (*left.items, *right.items))
    if left.width != right.height or not is_numeric:
        raise FormulaError(BAD_VALUE)
    check_size(left.height * left.width, right.width)
    items = [
        math.fsum(left.item(row, n) * right.item(n, column) for n in range(left.width))
        for row in range(left.height)
        for column in range(right.width)
    ]
    return Matrix(items, left.height, right.width)


def subtotal_function(number: int) -> str:
    if number // 100 not in (0, 1) or not 1 <= number % 100 <= len(_SUBTOTALS):
        raise FormulaError(BAD_VALUE)
    return _SUBTOTALS[number % 100 - 1]


@function("(SUBTOTAL)", "ir|r...")
def _subtotal_cells(scope: Scope, number: int, *areas: Argument) -> list[CellRange]:
    """The cells that a subtotal takes: no other subtotal, and from 101 on, no hidden row."""
    taken = []
    for area in map(as_range, areas):
        sheet = scope.book.sheet(area.sheet)
        if sheet is None:
            raise UnworkableError("it takes a subtotal of another workbook")
        skipped = sheet.hidden_rows if number > 100 or sheet.is_filtered else set()
        for _, row, column in scope.grid.layout.cells(area):
            cell = sheet.cells.get((row, column))
            is_subtotal = cell and cell.written and "SUBTOTAL(" in cell.written.text.upper()
            if row not in skipped and not is_subtotal:
                taken.append(CellRange(area.sheet, row, column, row, column))
    return taken


@function("SUBTOTAL", "ir|r...")
def _subtotal(scope: Scope, number: int, *areas: Argument) -> Value:
    run = FUNCTIONS[subtotal_function(number)].run
    result: Value = run(scope, _subtotal_cells(scope, number, *areas))
    return result
