"""Searching a row or a column. Each gives a reference where it can, so that a line can name it."""

from bisect import bisect_left

from form1_inputs.spreadsheet.addresses import CellRange
from form1_inputs.spreadsheet.calculation.entries import Entries, search_key
from form1_inputs.spreadsheet.calculation.functions.criteria import has_wildcards, wildcard_pattern
from form1_inputs.spreadsheet.calculation.functions.registry import function
from form1_inputs.spreadsheet.calculation.scope import Argument, Matrix, Scope, shape
from form1_inputs.spreadsheet.coercion import (
    BAD_REFERENCE,
    BAD_VALUE,
    NOT_AVAILABLE,
    FormulaError,
    UnworkableError,
    compare,
)
from form1_inputs.spreadsheet.contents import Value


def _part(whole: Argument, down: int, across: int, height: int = 1, width: int = 1) -> Argument:
    rows, columns = shape(whole)
    if down + height > rows or across + width > columns:
        raise FormulaError(BAD_REFERENCE)
    if isinstance(whole, CellRange):
        return whole.part(down, across, height, width)
    if not isinstance(whole, Matrix):
        return whole
    items = [whole.item(down + r, across + c) for r in range(height) for c in range(width)]
    return Matrix(items, height, width) if len(items) > 1 else items[0]


def _vector(scope: Scope, argument: Argument) -> Entries:
    if min(shape(argument)) > 1:
        raise FormulaError(NOT_AVAILABLE)
    return scope.entries(argument)


def _exact(entries: Entries, wanted: Value, wildcards: bool = True) -> list[int]:
    if wildcards and isinstance(wanted, str) and has_wildcards(wanted):
        pattern, texts = wildcard_pattern(wanted), entries.by_type.get(str, [])
        return [n for n in texts if pattern.match(str(entries.values[n]))]
    return entries.positions.get(search_key(wanted), [])


def _in_sorted(entries: Entries, wanted: Value, direction: int) -> int | None:
    """The last position that is not past a value, found by halving as Excel does."""
    alike = entries.by_type.get(type(wanted), [])
    low, high, found = 0, min(entries.size - 1, next(reversed(entries.values), 0)), None
    while low <= high:
        middle = (low + high) // 2
        index = bisect_left(alike, middle)
        if index == len(alike) or alike[index] > high:
            high = middle - 1
            continue
        order = compare(entries.values[alike[index]], wanted) * direction
        if order > 0:
            high = middle - 1
            continue
        while not order and index + 1 < len(alike):
            if compare(entries.values[alike[index + 1]], wanted):
                break
            index += 1
        found, low = alike[index], alike[index] + 1
        if not order:
            break
    return found


def _position(entries: Entries, wanted: Value, direction: int) -> int:
    if direction:
        found = _in_sorted(entries, wanted, direction)
    else:
        found = next(iter(_exact(entries, wanted)), None)
    if found is None:
        raise FormulaError(NOT_AVAILABLE)
    return found


@function("MATCH", "vr|n")
def _match(scope: Scope, wanted: Value, among: Argument, kind: float = 1.0) -> float:
    return 1.0 + _position(_vector(scope, among), wanted, (kind > 0) - (kind < 0))


@function("VLOOKUP", "vri|b")
def _down(
    scope: Scope, wanted: Value, table: Argument, column: int, is_sorted: bool = True
) -> Argument:
    if column < 1:
        raise FormulaError(BAD_VALUE)
    keys = scope.entries(_part(table, 0, 0, shape(table)[0], 1))
    return _part(table, _position(keys, wanted, is_sorted), column - 1)


@function("HLOOKUP", "vri|b")
def _across(
    scope: Scope, wanted: Value, table: Argument, row: int, is_sorted: bool = True
) -> Argument:
    if row < 1:
        raise FormulaError(BAD_VALUE)
    keys = scope.entries(_part(table, 0, 0, 1, shape(table)[1]))
    return _part(table, row - 1, _position(keys, wanted, is_sorted))


@function("LOOKUP", "va|a")
def _lookup(scope: Scope, wanted: Value, among: Argument, results: Argument = None) -> Argument:
    height, width = shape(among)
    if results is None:
        if width > height:
            return _across(scope, wanted, among, height)
        return _down(scope, wanted, among, width)
    position = _position(_vector(scope, among), wanted, 1)
    place = (0, position) if shape(results)[1] > 1 else (position, 0)
    if isinstance(results, CellRange) and position >= max(shape(results)):
        return scope.reach(results.part(*place))
    return _part(results, *place)


def _modern_position(entries: Entries, wanted: Value, mode: int, order: int) -> int | None:
    if wanted is None or abs(order) > 1:
        raise UnworkableError("it looks up a blank, or searches by halving, with a newer function")
    found = _exact(entries, wanted, wildcards=mode == 2)
    if not found and abs(mode) == 1:
        alike = (entries.values[n] for n in entries.by_type.get(type(wanted), []))
        beyond = [search_key(each) for each in alike if compare(each, wanted) == mode]
        found = entries.positions[(min if mode > 0 else max)(beyond)] if beyond else []
    return found[-1 if order < 0 else 0] if found else None


@function("XMATCH", "va|ii")
def _xmatch(scope: Scope, wanted: Value, among: Argument, mode: int = 0, order: int = 1) -> Value:
    position = _modern_position(_vector(scope, among), wanted, mode, order)
    return NOT_AVAILABLE if position is None else position + 1.0


@function("XLOOKUP", "vaa|rii")
def _xlookup(
    scope: Scope,
    wanted: Value,
    among: Argument,
    results: Argument,
    otherwise: Argument = None,
    mode: int = 0,
    order: int = 1,
) -> Argument:
    (height, width), (rows, columns) = shape(among), shape(results)
    is_down = width == 1 and height == rows
    if not is_down and (height, width) != (1, columns):
        raise FormulaError(BAD_VALUE)
    position = _modern_position(scope.entries(among), wanted, mode, order)
    if position is None:
        return NOT_AVAILABLE if otherwise is None else otherwise
    if is_down:
        return _part(results, position, 0, 1, columns)
    return _part(results, 0, position, rows, 1)


@function("INDEX", "ai|ii")
def _index(
    _: Scope, whole: Argument, row: int, column: int | None = None, area: int = 1
) -> Argument:
    areas: list[Argument] = [*whole] if isinstance(whole, list) else [whole]
    if not 1 <= area <= len(areas):
        raise FormulaError(BAD_REFERENCE)
    height, width = shape(areas[area - 1])
    if column is None:
        row, column = (1, row) if height == 1 else (row, 0)
    if row < 0 or column < 0:
        raise FormulaError(BAD_VALUE)
    size = 1 if row else height, 1 if column else width
    return _part(areas[area - 1], max(row - 1, 0), max(column - 1, 0), *size)
