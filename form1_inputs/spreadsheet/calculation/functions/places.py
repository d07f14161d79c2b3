"""Functions and operators that make references, or say where a reference is."""

import re

from form1_inputs.spreadsheet.addresses import LAST_COLUMN, LAST_ROW, CellRange, a1
from form1_inputs.spreadsheet.calculation.functions.registry import function
from form1_inputs.spreadsheet.calculation.parsing import parse
from form1_inputs.spreadsheet.calculation.scope import Argument, Matrix, Scope, as_range, shape
from form1_inputs.spreadsheet.coercion import (
    BAD_REFERENCE,
    BAD_VALUE,
    EMPTY,
    NOT_AVAILABLE,
    FormulaError,
    UnworkableError,
)
from form1_inputs.spreadsheet.contents import Value
from form1_inputs.spreadsheet.syntax import Ref, Scalar, Unresolved
from statements.places import column_letters


@function("(SPAN)", "rr")
def _span(scope: Scope, first: Argument, last: Argument) -> CellRange:
    one, other = as_range(first), as_range(last)
    if one.sheet != other.sheet:
        raise FormulaError(BAD_VALUE)
    start, end = map(min, one[1:3], other[1:3]), map(max, one[3:], other[3:])
    return scope.reach(CellRange(one.sheet, *start, *end))


@function("(OVERLAP)", "rr")
def _overlap(_: Scope, first: Argument, second: Argument) -> CellRange:
    one, other = as_range(first), as_range(second)
    area = CellRange(one.sheet, *map(max, one[1:3], other[1:3]), *map(min, one[3:], other[3:]))
    if one.sheet != other.sheet or min(shape(area)) < 1:
        raise FormulaError(EMPTY)
    return area


@function("(UNION)", "rr")
def _union(_: Scope, *parts: Argument) -> list[CellRange]:
    return [
        each for part in parts for each in (part if isinstance(part, list) else [as_range(part)])
    ]


@function("SINGLE", "r")
def _single(scope: Scope, argument: Argument) -> Argument:
    if not isinstance(argument, CellRange):
        return scope.single(argument)
    sheet, row, column = scope.crossing(argument)
    return CellRange(sheet, row, column, row, column)


@function("ANCHORARRAY", "r")
def _spill(scope: Scope, first: Argument) -> CellRange:
    cell = scope.book.cell(as_range(first).part(0, 0).id)
    if cell is None or cell.array is None:
        raise FormulaError(BAD_REFERENCE)
    return scope.reach(cell.array)


@function("OFFSET", "rii|vv")
def _offset(
    scope: Scope, start: Argument, down: int, across: int, height: Value = None, width: Value = None
) -> CellRange:
    area = as_range(start)
    rows = area.height if height is None else int(scope.number(height))
    columns = area.width if width is None else int(scope.number(width))
    # A negative size runs up or to the left.
    area = area.part(down + min(rows + 1, 0), across + min(columns + 1, 0), abs(rows), abs(columns))
    is_within = 1 <= area.top <= area.bottom <= LAST_ROW
    if not (is_within and 1 <= area.left <= area.right <= LAST_COLUMN):
        raise FormulaError(BAD_REFERENCE)
    return scope.reach(area)


@function("INDIRECT", "t|b")
def _indirect(scope: Scope, text: str, is_a1: bool = True) -> Argument:
    if not is_a1 or re.match(r"[^!]*\[[^!]*\][^!]*!", text):
        raise UnworkableError("its INDIRECT is in R1C1 notation, or names another workbook")
    tree = parse(f"={text}", (scope.sheet, scope.row, scope.column), scope.book)
    if isinstance(tree, Ref):
        return scope.reach(tree.at(scope.row, scope.column))
    if not isinstance(tree, Scalar | Unresolved) and scope.book.defined(text, scope.sheet):
        raise UnworkableError("its INDIRECT names a formula")
    return BAD_REFERENCE


def _numbered(first: int, height: int, width: int) -> Value | Matrix:
    numbers = [float(first + each) for each in range(height * width)]
    return Matrix(numbers, height, width) if len(numbers) > 1 else numbers[0]


@function("ROW", "|r")
def _row(scope: Scope, reference: Argument = None) -> Value | Matrix:
    if reference is None:
        return float(scope.row)
    area = scope.clipped(as_range(reference))
    return _numbered(area.top, area.height, 1)


@function("COLUMN", "|r")
def _column(scope: Scope, reference: Argument = None) -> Value | Matrix:
    if reference is None:
        return float(scope.column)
    area = scope.clipped(as_range(reference)._replace(top=1, bottom=1))
    return _numbered(area.left, 1, area.width)


function("ROWS", "a")(lambda _, argument: float(shape(argument)[0]))
function("COLUMNS", "a")(lambda _, argument: float(shape(argument)[1]))
function("ISREF", "r")(lambda _, argument: isinstance(argument, CellRange | list))


@function("ADDRESS", "ii|vvt")
def _address(
    scope: Scope, row: int, column: int, kind: Value = None, is_a1: Value = None, sheet: str = ""
) -> str:
    if is_a1 is not None and not is_a1:
        raise UnworkableError("its ADDRESS is in R1C1 notation")
    form = 1 if kind is None else int(scope.number(kind))
    if not (1 <= row <= LAST_ROW and 1 <= column <= LAST_COLUMN and 1 <= form <= 4):
        raise FormulaError(BAD_VALUE)
    if sheet and not re.fullmatch(r"[^\W\d]\w*", sheet):
        sheet = "'{}'".format(sheet.replace("'", "''"))
    cell = f"{'$' * (form % 2)}{column_letters(column - 1)}{'$' * (form < 3)}{row}"
    return f"{sheet}!{cell}" if sheet else cell


@function("FORMULATEXT", "r")
def _formula_text(scope: Scope, reference: Argument) -> Value:
    area = as_range(reference)
    cell = scope.book.cell(f"{area.sheet}!{a1(area.top, area.left)}")
    return (cell.formula if cell else None) or NOT_AVAILABLE
