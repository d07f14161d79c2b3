"""Arithmetic on lines, kept as data so that every output derives from the one rule.

The operators, with their operands:

    add sub mul div   two
    neg abs           one
    sum mean min max  one or more
    round             value, decimals; halves go away from zero
    lt le eq          two; gives 1 or 0
    if                condition, then, otherwise; only the branch taken is evaluated
    choose            a CHOICE line, then one branch for each of its options
    payment           rate, periods, balance: the level payment, with the balance's sign
    months            a MONTH or DATE value; gives year × 12 + month
    pow               base, exponent
    ln floor          one: its natural logarithm; the whole number at or below it
    digits            one: rounded to the 15 digits that a spreadsheet keeps
    nth               n, then one or more: the nth smallest of them
    irr               a guess, then the flows of each period: the rate at which they are worth 0
    error             none; it cannot be computed
    iserror           one; gives 1 if that cannot be computed, else 0
"""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from typing import Literal, TypeAlias

Operator = Literal[
    "add", "sub", "mul", "div", "neg", "abs", "sum", "mean", "min", "max", "round",
    "lt", "le", "eq", "if", "choose", "payment", "months",
    "pow", "ln", "floor", "digits", "nth", "irr", "error", "iserror",
]  # fmt: skip


class Expr:
    """A constant, an operation or a line. Floats are refused, since they are not exact."""

    __slots__ = ()

    def __add__(self, other: Operand) -> Expr:
        return operation("add", self, other)

    def __radd__(self, other: Operand) -> Expr:
        return operation("add", other, self)

    def __sub__(self, other: Operand) -> Expr:
        return operation("sub", self, other)

    def __rsub__(self, other: Operand) -> Expr:
        return operation("sub", other, self)

    def __mul__(self, other: Operand) -> Expr:
        return operation("mul", self, other)

    def __rmul__(self, other: Operand) -> Expr:
        return operation("mul", other, self)

    def __truediv__(self, other: Operand) -> Expr:
        return operation("div", self, other)

    def __rtruediv__(self, other: Operand) -> Expr:
        return operation("div", other, self)

    def __neg__(self) -> Expr:
        return operation("neg", self)

    def __abs__(self) -> Expr:
        return operation("abs", self)

    def __lt__(self, other: Operand) -> Expr:
        return operation("lt", self, other)

    def __le__(self, other: Operand) -> Expr:
        return operation("le", self, other)

    def __gt__(self, other: Operand) -> Expr:
        return operation("lt", other, self)

    def __ge__(self, other: Operand) -> Expr:
        return operation("le", other, self)

    def equals(self, other: Operand) -> Expr:
        return operation("eq", self, other)

    def __bool__(self) -> bool:
        raise TypeError("An expression has no value yet; use when() to branch on it.")


Operand: TypeAlias = Expr | Decimal | int


class Constant(Expr):
    __slots__ = ("value",)

    def __init__(self, value: Decimal) -> None:
        self.value = value


class Operation(Expr):
    __slots__ = ("operands", "operator")

    def __init__(self, operator: Operator, operands: tuple[Expr, ...]) -> None:
        self.operator = operator
        self.operands = operands


def as_expr(operand: Operand) -> Expr:
    if isinstance(operand, Expr):
        return operand
    if isinstance(operand, Decimal | int):
        return Constant(Decimal(operand))
    raise TypeError(f"{operand!r} is not a line, a Decimal or an int.")


def operation(operator: Operator, *operands: Operand) -> Expr:
    return Operation(operator, tuple(map(as_expr, operands)))


def total(operands: Iterable[Operand]) -> Expr:
    """An exact sum, so that the order of its terms never matters. Zero if there are none."""
    terms = tuple(operands)
    return operation("sum", *terms) if terms else Constant(Decimal(0))


def mean(operands: Iterable[Operand]) -> Expr:
    return operation("mean", *operands)


def smallest(*operands: Operand) -> Expr:
    return operation("min", *operands)


def largest(*operands: Operand) -> Expr:
    return operation("max", *operands)


def rounded(value: Operand, decimals: int) -> Expr:
    return operation("round", value, decimals)


def when(condition: Expr, then: Operand, otherwise: Operand) -> Expr:
    return operation("if", condition, then, otherwise)


def level_payment(rate: Operand, periods: Operand, balance: Operand) -> Expr:
    return operation("payment", rate, periods, balance)


def month_number(day: Expr) -> Expr:
    """Year × 12 + month, so that a difference of two counts months."""
    return operation("months", day)
