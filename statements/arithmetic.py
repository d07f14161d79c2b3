"""Each operator in Decimal arithmetic, the same on every machine."""

import operator
from collections.abc import Callable, Sequence
from decimal import (
    MAX_PREC,
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    ROUND_HALF_UP,
    Context,
    Decimal,
    DivisionByZero,
    InvalidOperation,
    Overflow,
)
from functools import partial, reduce
from typing import Any

from statements.expressions import Operator
from statements.units import as_date, round_half_up

CONTEXT = Context(
    prec=34, rounding=ROUND_HALF_EVEN, traps=[DivisionByZero, InvalidOperation, Overflow]
)
_EXACT = Context(prec=MAX_PREC)
_SPREADSHEET = Context(prec=15, rounding=ROUND_HALF_UP)
# The search for a rate: the most steps, the nudge that measures a slope, and the step that ends it.
SEARCH_STEPS, SEARCH_NUDGE, SEARCH_END = 200, 1e-7, 1e-13


def exact_sum(*terms: Decimal) -> Decimal:
    return reduce(_EXACT.add, terms, Decimal(0))


def _payment(rate: Decimal, periods: Decimal, balance: Decimal) -> Decimal:
    if not rate:
        return balance / periods
    return balance * rate / (1 - (1 + rate) ** -periods)


def _months(value: Decimal) -> Decimal:
    day = as_date(value)
    return Decimal(day.year * 12 + day.month)


def _error() -> Decimal:
    raise InvalidOperation


def _power(base: Decimal, exponent: Decimal) -> Decimal:
    if not base and exponent < 0:
        raise ZeroDivisionError
    return base**exponent


def _nth(rank: Decimal, *terms: Decimal) -> Decimal:
    return sorted(terms)[int(rank) - 1] if 1 <= int(rank) <= len(terms) else _error()


def rate_of_return(worth: Callable[[float], float], guess: float) -> float:
    """The rate at which `worth` is zero, by Newton's method. Raises ArithmeticError if none is."""
    rate = guess
    for _ in range(SEARCH_STEPS if guess > -1 else 0):
        here, nudge = worth(rate), SEARCH_NUDGE * (1 + rate)
        if (rise := worth(rate + nudge) - here) == 0:
            break
        step = here * nudge / rise
        if abs(step) < SEARCH_END * (1 + rate):
            return rate - step
        rate = max(rate - step, 0.9 * rate - 0.1)  # at most a tenth of the way to a total loss
    raise InvalidOperation


def present_value(flows: Sequence[Any], rate: Any) -> Any:
    """What flows of one a period are worth at the first, for floats or for arrays of them."""
    return reduce(lambda later, flow: flow + later / (1 + rate), reversed(flows), 0.0)


def _irr(guess: Decimal, *flows: Decimal) -> Decimal:
    if not min(flows, default=0) < 0 < max(flows, default=0):
        return _error()
    rate = rate_of_return(partial(present_value, list(map(float, flows))), float(guess))
    return Decimal(repr(rate))


# `if`, `choose` and `iserror` are absent: they need not compute every operand, so each evaluator
# handles them.
OPERATORS: dict[Operator, Callable[..., Decimal]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "neg": operator.neg,
    "abs": abs,
    "sum": exact_sum,
    "mean": lambda *terms: exact_sum(*terms) / len(terms),
    "min": lambda *terms: min(terms),
    "max": lambda *terms: max(terms),
    "round": lambda value, decimals: round_half_up(value, int(decimals)),
    "lt": lambda left, right: Decimal(left < right),
    "le": lambda left, right: Decimal(left <= right),
    "eq": lambda left, right: Decimal(left == right),
    "payment": _payment,
    "months": _months,
    "pow": _power,
    "ln": lambda value: value.ln() if value > 0 else _error(),
    "floor": lambda value: value.to_integral_value(ROUND_FLOOR),
    "digits": _SPREADSHEET.plus,
    "nth": _nth,
    "irr": _irr,
    "error": _error,
}
