"""Arithmetic on cells: the one form in which a reference and a formula are compared."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from form1_inputs.spreadsheet.addresses import CellAddress


@dataclass(frozen=True, slots=True)
class Pointer:
    """A place as a reference names it. Whatever it leaves unsaid is empty.

    `last_line` and `last_column` end a run. `symbol` is a name such as FIT, or a label.
    """

    sheet: str = ""
    page: int | None = None
    line: str = ""
    last_line: str = ""
    column: str = ""
    last_column: str = ""
    symbol: str = ""
    is_row_above: bool = False


@dataclass(frozen=True, slots=True)
class Working:
    """One of + - * / ^ on two operands, "neg" on one, or an aggregate of any number."""

    operator: str
    operands: tuple["Expression", ...]


# A text is a cell's id. Pointers are replaced by cells before anything is worked out.
Expression: TypeAlias = float | str | Pointer | Working
AGGREGATES = ("sum", "average", "max", "min")
_STRENGTH = {"+": 1, "-": 1, "*": 2, "/": 2, "neg": 3, "^": 4}
_PLAIN_SHEET = re.compile(r"[A-Za-z_]{4,}")


def operation(operator: str, *operands: Expression) -> Working:
    return Working(operator, operands)


def negated(expression: Expression) -> Expression:
    if isinstance(expression, Working) and expression.operator == "neg":
        return expression.operands[0]
    return operation("neg", expression)


def signed_leaves(expression: Expression, sign: int = 1) -> Iterator[tuple[Expression, int]]:
    """Each cell, pointer and constant in order, with -1 if it is subtracted or negated."""
    if not isinstance(expression, Working):
        yield expression, sign
        return
    operator = expression.operator
    for index, operand in enumerate(expression.operands):
        is_turned = operator == "neg" or (operator == "-" and index == 1)
        yield from signed_leaves(operand, -sign if is_turned else sign)


def cells_of(expression: Expression) -> list[str]:
    return list(dict.fromkeys(x for x, _ in signed_leaves(expression) if isinstance(x, str)))


def constants_of(expression: Expression) -> list[float]:
    return [x for x, _ in signed_leaves(expression) if isinstance(x, float)]


def pointers_of(expression: Expression) -> list[Pointer]:
    return [x for x, _ in signed_leaves(expression) if isinstance(x, Pointer)]


def replaced(expression: Expression, change: Callable[[Expression], Expression]) -> Expression:
    """With each leaf as `change` gives it."""
    if isinstance(expression, Working):
        operands = tuple(replaced(each, change) for each in expression.operands)
        return Working(expression.operator, operands)
    return change(expression)


def is_additive(expression: Expression) -> bool:
    """Whether it only adds and subtracts."""
    if not isinstance(expression, Working):
        return True
    adds = expression.operator in ("+", "-", "neg", "sum")
    return adds and all(map(is_additive, expression.operands))


def linked_cell(expression: Expression | None) -> str | None:
    """The one cell that it repeats, with either sign."""
    while isinstance(expression, Working) and len(expression.operands) == 1:
        expression = expression.operands[0]
    return expression if isinstance(expression, str) else None


def amount(expression: Expression, value_of: Callable[[str], float]) -> float:
    """Its value, which is NaN where it cannot be worked out."""
    if not isinstance(expression, Working):
        return expression if isinstance(expression, float) else value_of(str(expression))
    values = [amount(each, value_of) for each in expression.operands]
    try:
        return float(_ARITHMETIC[expression.operator](values))
    except (ArithmeticError, ValueError):
        return math.nan


_ARITHMETIC: dict[str, Callable[[list[float]], float]] = {
    "+": sum,
    "sum": sum,
    "-": lambda values: values[0] - values[1],
    "*": math.prod,
    "/": lambda values: values[0] / values[1],
    "^": lambda values: math.pow(*values),
    "neg": lambda values: -values[0],
    "average": lambda values: sum(values) / len(values),
    "max": max,
    "min": min,
}


def written(expression: Expression, sheet: str, strength: int = 0) -> str:
    """As a formula on this sheet has it, without the equals sign."""
    if isinstance(expression, float):
        return f"{expression:.15g}"
    if not isinstance(expression, Working):
        return _address(CellAddress.of(str(expression)), sheet)
    operator, operands = expression.operator, expression.operands
    if operator in AGGREGATES:
        return f"{operator.upper()}({','.join(_arguments(operands, sheet)) or 0})"
    own = _STRENGTH[operator]
    if operator == "neg":
        text = f"-{written(operands[0], sheet, own)}"
    else:
        text = f"{written(operands[0], sheet, own)}{operator}{written(operands[1], sheet, own + 1)}"
    return f"({text})" if own < strength else text.replace("+-", "-").replace("--", "+")


def _address(cell: CellAddress, sheet: str) -> str:
    if cell.sheet == sheet:
        return cell.a1
    quoted = "'" + cell.sheet.replace("'", "''") + "'"
    return f"{cell.sheet if _PLAIN_SHEET.fullmatch(cell.sheet) else quoted}!{cell.a1}"


def _arguments(operands: tuple[Expression, ...], sheet: str) -> list[str]:
    """Cells that stand one under another are written as a range."""
    texts: list[str] = []
    last = None
    for each in operands:
        cell = CellAddress.of(each) if isinstance(each, str) else None
        if cell and last and cell == (last.sheet, last.row + 1, last.column):
            texts[-1] = f"{texts[-1].partition(':')[0]}:{cell.a1}"
        else:
            texts.append(written(each, sheet))
        last = cell
    return texts
