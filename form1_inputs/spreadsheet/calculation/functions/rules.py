"""The numeric functions as expressions. One rule gives both a cell's value and its line."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import reduce
from operator import mul
from typing import NamedTuple

from statements import Constant, Expr, largest, level_payment, mean, smallest, total, when
from statements.expressions import as_expr, operation

ZERO, ONE = as_expr(0), as_expr(1)
ERROR = operation("error")
_E = Constant(Decimal("2.718281828459045235360287471352662"))
_TWO, _TEN = as_expr(2), as_expr(10)
_HALF, _GUESS = Constant(Decimal("0.5")), Constant(Decimal("0.1"))
_DAYS_A_YEAR = 365


class NumericRule(NamedTuple):
    """In its signature, `n` is a number and `r` the numbers of a range, as a list.

    The arguments of a signature that repeats are gathered into one list.
    """

    signature: str
    build: Callable[..., Expr]


def digits(value: Expr) -> Expr:
    """A value to the 15 digits that Excel compares and rounds."""
    is_short = isinstance(value, Constant) and len(value.value.as_tuple().digits) <= 15
    return value if is_short else operation("digits", value)


def power(base: Expr, exponent: Expr) -> Expr:
    return operation("pow", base, exponent)


def _ln(value: Expr) -> Expr:
    return operation("ln", value)


def _floor(value: Expr) -> Expr:
    return operation("floor", digits(value))


def _ceiling(value: Expr) -> Expr:
    return -_floor(-value)


def _sign(value: Expr) -> Expr:
    return (value > 0) - (value < 0)


def _round(value: Expr, decimals: Expr = ZERO) -> Expr:
    return operation("round", digits(value), decimals)


def _round_by(to_whole: Callable[[Expr], Expr]) -> Callable[..., Expr]:
    def rounded(value: Expr, decimals: Expr = ZERO) -> Expr:
        scale = power(_TEN, _sign(decimals) * _floor(abs(decimals)))
        if isinstance(decimals, Constant):
            scale = Constant(Decimal(10) ** int(decimals.value))
        return _sign(value) * to_whole(abs(value) * scale) / scale

    return rounded


def _to_multiple(to_whole: Callable[[Expr], Expr]) -> Callable[..., Expr]:
    def rounded(value: Expr, step: Expr) -> Expr:
        multiple = when((value > 0) * (step < 0), ERROR, to_whole(value / step) * step)
        # Of a step of zero, CEILING and MROUND give zero and FLOOR an error.
        return when(value if to_whole is _floor else step, multiple, 0)

    return rounded


def _to_multiple_math(to_whole: Callable[[Expr], Expr]) -> Callable[..., Expr]:
    def rounded(value: Expr, step: Expr = ONE, mode: Expr = ZERO) -> Expr:
        direction = when(mode * (value < 0), -1, 1) * abs(step)
        return when(step, to_whole(value / direction) * direction, 0)

    return rounded


def _annuity(rate: Expr, periods: Expr, is_early: Expr) -> Expr:
    """What a payment of 1 each period grows to."""
    grown = (power(1 + rate, periods) - 1) / rate
    return when(rate, grown if is_early is ZERO else grown * when(is_early, 1 + rate, 1), periods)


def _fv(rate: Expr, periods: Expr, pay: Expr, now: Expr = ZERO, is_early: Expr = ZERO) -> Expr:
    return -(now * power(1 + rate, periods) + pay * _annuity(rate, periods, is_early))


def _pv(rate: Expr, periods: Expr, pay: Expr, later: Expr = ZERO, is_early: Expr = ZERO) -> Expr:
    return -(later + pay * _annuity(rate, periods, is_early)) / power(1 + rate, periods)


def _pmt(rate: Expr, periods: Expr, now: Expr, later: Expr = ZERO, is_early: Expr = ZERO) -> Expr:
    balance = now if later is ZERO else now + later / power(1 + rate, periods)
    level = -level_payment(rate, periods, balance)
    return when(periods, level if is_early is ZERO else level / when(is_early, 1 + rate, 1), ERROR)


def _ipmt(
    rate: Expr, period: Expr, periods: Expr, now: Expr, later: Expr = ZERO, is_early: Expr = ZERO
) -> Expr:
    owed = _fv(rate, period - 1, _pmt(rate, periods, now, later, is_early), now, is_early)
    interest = owed * rate * when(is_early, (period > 1) / (1 + rate), 1)
    return when((period < 1) + (period > periods), ERROR, interest)


def _ppmt(rate: Expr, period: Expr, *loan: Expr) -> Expr:
    return _pmt(rate, *loan) - _ipmt(rate, period, *loan)


def _cumulative_principal(
    rate: Expr, periods: Expr, now: Expr, first: Expr, last: Expr, is_early: Expr
) -> Expr:
    pay = _pmt(rate, periods, now, ZERO, is_early)

    def owed_after(period: Expr) -> Expr:
        return -_fv(rate, period, pay, now, is_early) / when(is_early * period, 1 + rate, 1)

    is_wrong = (rate <= 0) + (now <= 0) + (first < 1) + (last < first) + (last > periods)
    return when(is_wrong, ERROR, owed_after(_floor(last)) - owed_after(_floor(first) - 1))


def _cumulative_interest(
    rate: Expr, periods: Expr, now: Expr, first: Expr, last: Expr, is_early: Expr
) -> Expr:
    paid = _pmt(rate, periods, now, ZERO, is_early) * (_floor(last) - _floor(first) + 1)
    return paid - _cumulative_principal(rate, periods, now, first, last, is_early)


def _nper(rate: Expr, pay: Expr, now: Expr, later: Expr = ZERO, is_early: Expr = ZERO) -> Expr:
    perpetual = pay * when(is_early, 1 + rate, 1) / rate
    periods = _ln((perpetual - later) / (perpetual + now)) / _ln(1 + rate)
    return when(rate, periods, -(now + later) / pay)


def _declining(cost: Expr, salvage: Expr, life: Expr, period: Expr, factor: Expr = _TWO) -> Expr:
    rate = smallest(factor / life, 1)
    left = cost * when(period > 1, power(1 - rate, period - 1), 1)
    charge = largest(smallest(left * rate, left - salvage), 0)
    return when((period < 1) + (period > life), ERROR, charge)


def _npv(rate: Expr, flows: Sequence[Expr]) -> Expr:
    return total(flow / power(1 + rate, as_expr(n)) for n, flow in enumerate(flows, 1))


def _xnpv(rate: Expr, flows: Sequence[Expr], days: Sequence[Expr]) -> Expr:
    if len(flows) != len(days) or not flows:
        return ERROR
    years = [(_floor(day) - _floor(days[0])) / _DAYS_A_YEAR for day in days]
    return total(flow / power(1 + rate, each) for flow, each in zip(flows, years, strict=True))


def _nth(terms: Sequence[Expr], rank: Expr | int) -> Expr:
    return operation("nth", rank, *terms)


def _median(terms: Sequence[Expr]) -> Expr:
    middle, is_odd = divmod(len(terms), 2)
    return _nth(terms, middle + 1) if is_odd else mean(_nth(terms, middle + n) for n in (0, 1))


def _percentile(terms: Sequence[Expr], share: Expr) -> Expr:
    rank = share * (len(terms) - 1) + 1
    low, high = _nth(terms, _floor(rank)), _nth(terms, _ceiling(rank))
    return low + (rank - _floor(rank)) * (high - low)


def _variance(terms: Sequence[Expr], lost: int) -> Expr:
    # Measured from the first term, so that large terms do not cancel.
    gaps = [term - terms[0] for term in terms]
    squares = total(gap * gap for gap in gaps) - total(gaps) * total(gaps) / len(terms)
    return largest(squares, 0) / (len(terms) - lost)


def _product(terms: Sequence[Expr]) -> Expr:
    while len(terms) > 8:  # in groups, so that a long range does not nest deeply
        terms = [_product(terms[start : start + 8]) for start in range(0, len(terms), 8)]
    return reduce(mul, terms) if terms else ZERO


def _named(table: dict[str, tuple[str, Callable[..., Expr]]]) -> dict[str, NumericRule]:
    return {name: NumericRule(*rule) for names, rule in table.items() for name in names.split()}


RULES = _named(
    {
        "ABS": ("n", abs),
        "SIGN": ("n", _sign),
        "INT": ("n", _floor),
        "MOD": ("nn", lambda value, step: value - step * _floor(value / step)),
        "QUOTIENT": ("nn", lambda value, step: _round_by(_floor)(value / step)),
        "ROUND": ("nn", _round),
        "ROUNDUP": ("nn", _round_by(_ceiling)),
        "ROUNDDOWN TRUNC": ("n|n", _round_by(_floor)),
        "MROUND": ("nn", lambda x, step: when(x * step < 0, ERROR, _to_multiple(_round)(x, step))),
        "CEILING": ("nn", _to_multiple(_ceiling)),
        "FLOOR": ("nn", _to_multiple(_floor)),
        "CEILING.MATH": ("n|nn", _to_multiple_math(_ceiling)),
        "FLOOR.MATH": ("n|nn", _to_multiple_math(_floor)),
        "POWER": ("nn", power),
        "SQRT": ("n", lambda value: power(value, _HALF)),
        "EXP": ("n", lambda value: power(_E, value)),
        "LN": ("n", _ln),
        "LOG LOG10": ("n|n", lambda value, base=_TEN: _ln(value) / _ln(base)),
        "PMT": ("nnn|nn", _pmt),
        "PV": ("nnn|nn", _pv),
        "FV": ("nnn|nn", _fv),
        "NPER": ("nnn|nn", _nper),
        "IPMT": ("nnnn|nn", _ipmt),
        "PPMT": ("nnnn|nn", _ppmt),
        "CUMIPMT": ("nnnnnn", _cumulative_interest),
        "CUMPRINC": ("nnnnnn", _cumulative_principal),
        "EFFECT": ("nn", lambda rate, n: power(1 + rate / _floor(n), _floor(n)) - 1),
        "NOMINAL": ("nn", lambda rate, n: (power(1 + rate, 1 / _floor(n)) - 1) * _floor(n)),
        "RRI": ("nnn", lambda periods, now, later: power(later / now, 1 / periods) - 1),
        "SLN": ("nnn", lambda cost, salvage, life: (cost - salvage) / life),
        "SYD": ("nnnn", lambda cost, left, n, at: (cost - left) * (n - at + 1) * 2 / (n * (n + 1))),
        "DDB": ("nnnn|n", _declining),
        "NPV": ("nr|r...", _npv),
        "XNPV": ("nrr", _xnpv),
        "IRR": ("r|n", lambda flows, guess=_GUESS: operation("irr", guess, *flows)),
        "PRODUCT": ("r|r...", _product),
        "SUMSQ": ("r|r...", lambda terms: total(term * term for term in terms)),
        "GEOMEAN": ("r|r...", lambda terms: power(_E, total(map(_ln, terms)) / len(terms))),
        "MEDIAN": ("r|r...", _median),
        "SMALL": ("rn", lambda terms, rank: _nth(terms, _floor(rank))),
        "LARGE": ("rn", lambda terms, rank: _nth(terms, len(terms) + 1 - _ceiling(rank))),
        "PERCENTILE PERCENTILE.INC": ("rn", _percentile),
        "QUARTILE QUARTILE.INC": ("rn", lambda terms, n: _percentile(terms, _floor(n) / 4)),
        "VAR VAR.S": ("r|r...", lambda terms: _variance(terms, 1)),
        "VARP VAR.P": ("r|r...", lambda terms: _variance(terms, 0)),
        "STDEV STDEV.S": ("r|r...", lambda terms: power(_variance(terms, 1), _HALF)),
        "STDEVP STDEV.P": ("r|r...", lambda terms: power(_variance(terms, 0), _HALF)),
    }
)
# These are so common that their values come from a RangeTally, and only their lines from here.
TALLIED: dict[str, Callable[[Sequence[Expr]], Expr]] = {
    "SUM": total,
    "AVERAGE": lambda terms: mean(terms) if terms else ERROR,
    "MIN": lambda terms: smallest(*terms) if terms else ZERO,
    "MAX": lambda terms: largest(*terms) if terms else ZERO,
}


def built(rule: NumericRule, arguments: Sequence[Expr | list[Expr]]) -> Expr:
    if not rule.signature.endswith("..."):
        return rule.build(*arguments)
    singles = [each for each in arguments if isinstance(each, Expr)]
    return rule.build(
        *singles, [term for each in arguments if isinstance(each, list) for term in each]
    )
