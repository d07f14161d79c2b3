"""A rule evaluated on operands that are known only to within their rounding."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from statements import Constant, Expr, Line, Operation, Values
from statements.arithmetic import OPERATORS

# These never fall as an operand rises, so their ends come from their operands' ends.
_RISING = ("add", "sum", "mean", "min", "max", "round")


class Range(NamedTuple):
    """The best value, and the least and the most that rounding could have made of it."""

    value: Decimal
    low: Decimal
    high: Decimal

    @classmethod
    def around(cls, value: Decimal, margin: Decimal = Decimal(0)) -> "Range":
        return cls(value, value - margin, value + margin)

    def including(self, other: Decimal) -> "Range":
        return Range(self.value, min(self.low, other), max(self.high, other))

    def admits(self, other: Decimal, margin: Decimal) -> bool:
        return self.low - margin <= other <= self.high + margin


def range_of(expr: Expr, ranges: Mapping[Line, Range], values: Values) -> Range:
    """Evaluate over `ranges`; other lines have their `values`. May raise ArithmeticError."""
    if isinstance(expr, Line | Constant):
        known = ranges.get(expr) if isinstance(expr, Line) else None
        return known or Range.around(values.of(expr))
    assert isinstance(expr, Operation)
    if expr.operator in ("if", "choose"):
        selector = range_of(expr.operands[0], ranges, values).value
        index = 1 + int(selector) if expr.operator == "choose" else 1 if selector else 2
        return range_of(expr.operands[index], ranges, values)
    apply = OPERATORS[expr.operator]
    operands = [range_of(operand, ranges, values) for operand in expr.operands]
    if expr.operator in _RISING:
        return Range(*(apply(*ends) for ends in zip(*operands, strict=True)))
    value = apply(*(each.value for each in operands))
    corners = [apply(*ends) for ends in product(*({each.low, each.high} for each in operands))]
    return Range(value, min(value, *corners), max(value, *corners))
