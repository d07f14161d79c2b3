"""Evaluating the same expressions over NumPy arrays, one element a scenario."""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any, TypeAlias

import numpy
import numpy_financial
from numpy.typing import NDArray

from statements.arithmetic import SEARCH_END, SEARCH_NUDGE, SEARCH_STEPS, present_value
from statements.evaluation import Values, upstream
from statements.expressions import Constant, Expr, Operation, Operator
from statements.lines import Line
from statements.units import DAY_ZERO

Array: TypeAlias = NDArray[numpy.float64]

# Every line that varies holds an array at once, so a chunk's length bounds the memory.
_CELLS_AT_ONCE = 4_000_000
# A binary fraction can fall just short of the half that it stands for.
_HALF = 0.5 + 1e-9


def _round(value: Any, decimals: Any) -> Any:
    scale = 10 ** numpy.trunc(decimals)
    return numpy.sign(value) * numpy.floor(abs(value) * scale + _HALF) / scale


def _finite(value: Any) -> Any:
    return numpy.where(numpy.isfinite(value), value, numpy.nan)[()]


def _unless_failed(result: Any, *operands: Any) -> Any:
    """A result, or NaN where an operand is NaN."""
    failed = reduce(operator.or_, map(numpy.isnan, operands))
    return numpy.where(failed, numpy.nan, result)[()]


def _compared(test: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda left, right: _unless_failed(test(left, right), left, right)


def _power(base: Any, exponent: Any) -> Any:
    result = numpy.where((base == 0) & (exponent == 0), numpy.nan, base**exponent)
    return _unless_failed(_finite(result), base, exponent)


def _digits(value: Any) -> Any:
    scale = 10 ** (14 - numpy.floor(numpy.log10(abs(value))))
    return numpy.where(numpy.isfinite(scale), numpy.round(value * scale) / scale, value)[()]


def _nth(rank: Any, *terms: Any) -> Any:
    rank, *spread = numpy.broadcast_arrays(numpy.trunc(rank), *terms)
    if not terms:
        return rank * numpy.nan
    is_valid = (rank >= 1) & (rank <= len(terms))
    index = numpy.where(is_valid, rank - 1, 0).astype(int)
    found = numpy.take_along_axis(numpy.sort(spread, axis=0), index[None], axis=0)[0]
    return _unless_failed(numpy.where(is_valid, found, numpy.nan), *terms)


def _irr(rate: Any, *flows: Any) -> Any:
    """The same search as `arithmetic.rate_of_return`, for every scenario at once."""
    step = rate * numpy.nan
    for _ in range(SEARCH_STEPS):
        here, nudge = present_value(flows, rate), SEARCH_NUDGE * (1 + rate)
        step = here * nudge / (present_value(flows, rate + nudge) - here)
        rate = numpy.maximum(rate - step, 0.9 * rate - 0.1)
        if not numpy.any(abs(step) >= SEARCH_END * (1 + rate)):
            break
    return numpy.where(abs(step) < SEARCH_END * (1 + rate), rate, numpy.nan)[()]


def _months(value: Any) -> Any:
    days = numpy.datetime64(DAY_ZERO) + numpy.asarray(value).astype("timedelta64[D]")
    return days.astype("datetime64[M]").astype(float) + 1970 * 12 + 1


_OPERATORS: dict[Operator, Callable[..., Any]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": lambda left, right: _finite(left / right),
    "neg": operator.neg,
    "abs": abs,
    "sum": lambda *terms: sum(terms),
    "mean": lambda *terms: sum(terms) / len(terms),
    "min": lambda *terms: reduce(numpy.minimum, terms),
    "max": lambda *terms: reduce(numpy.maximum, terms),
    "round": _round,
    "lt": _compared(operator.lt),
    "le": _compared(operator.le),
    "eq": _compared(operator.eq),
    "if": lambda test, then, otherwise: _unless_failed(numpy.where(test, then, otherwise), test),
    "payment": lambda rate, periods, balance: -numpy_financial.pmt(rate, periods, balance),
    "months": _months,
    "pow": _power,
    "ln": lambda value: _finite(numpy.log(value)),
    "floor": numpy.floor,
    "digits": _digits,
    "nth": _nth,
    "irr": _irr,
    "error": lambda: numpy.float64("nan"),
    "iserror": lambda value: 1.0 - numpy.isfinite(value),
}


def evaluate_arrays(
    base: Values, varied: Mapping[str, Array], targets: Sequence[str]
) -> dict[str, Array]:
    """Each target for each scenario, in binary floating point; NaN where it cannot be computed.

    Lines that the varied ones do not reach keep their values in `base`. A choice cannot vary.
    """
    lines = base.book.lines
    needed = set(upstream(lines[id] for id in targets))
    reached = {lines[id] for id in varied}
    rules = []
    for line in lines.values():
        if line in needed and line not in reached and not reached.isdisjoint(line.operands):
            reached.add(line)
            rules.append(line)
    constants = {line.id: numpy.float64(base[line.id]) for line in needed - reached}
    count = len(next(iter(varied.values())))
    step = max(1, _CELLS_AT_ONCE // len(reached))
    results = {id: numpy.empty(count) for id in targets}
    for start in range(0, count, step):
        chunk = slice(start, start + step)
        known: dict[str, Any] = constants | {id: array[chunk] for id, array in varied.items()}
        with numpy.errstate(all="ignore"):
            for line in rules:
                assert line.expr is not None
                known[line.id] = _evaluate(line.expr, known, base)
        for id in targets:
            results[id][chunk] = known[id]
    return results


def _evaluate(expr: Expr, known: dict[str, Any], base: Values) -> Any:
    if isinstance(expr, Line):
        return known[expr.id]
    if isinstance(expr, Constant):
        return numpy.float64(expr.value)
    assert isinstance(expr, Operation)
    if expr.operator == "choose":
        return _evaluate(base.branch(expr), known, base)
    return _OPERATORS[expr.operator](*(_evaluate(each, known, base) for each in expr.operands))
