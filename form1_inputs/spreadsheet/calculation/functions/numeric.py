"""The values of the functions that have rules, and of the numeric ones that have none."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from statistics import NormalDist

from form1_inputs.spreadsheet.calculation.functions.registry import function
from form1_inputs.spreadsheet.calculation.functions.rules import RULES, NumericRule, built
from form1_inputs.spreadsheet.calculation.scope import Argument, Scope
from form1_inputs.spreadsheet.coercion import (
    BAD_NUMBER,
    DIV_ZERO,
    NOT_AVAILABLE,
    FormulaError,
    checked,
    to_decimal,
)
from form1_inputs.spreadsheet.contents import Value
from statements import Book, Constant, Expr, Values
from statements.arithmetic import rate_of_return

AS_SHOWN = "(SHOWN)"
_NO_LINES = Values(Book())
_LONGEST_LIFE = 100_000  # periods
_SAME_PERIOD = 1e-9


def constant(number: float) -> Expr:
    return Constant(to_decimal(number))


def _by_rule(rule: NumericRule, scope: Scope, *arguments: Argument) -> float:
    kinds = rule.signature.replace("|", "").rstrip(".").ljust(len(arguments), "r")
    operands: list[Expr | list[Expr]] = [
        constant(each)
        if kind == "n" and isinstance(each, float)
        else list(map(constant, scope.numbers([each])))
        for kind, each in zip(kinds, arguments, strict=False)
    ]
    return float(_NO_LINES.of(built(rule, operands)))


for _name, _rule in RULES.items():
    function(_name, _rule.signature)(partial(_by_rule, _rule))


@function(AS_SHOWN, "vn")
def _as_shown(scope: Scope, value: Value, decimals: float) -> Value:
    return _by_rule(RULES["ROUND"], scope, value, decimals) if type(value) is float else value


def _declare_plain(name: str, run: Callable[[float], float]) -> None:
    function(name, "n")(lambda _, value: float(run(value)))


for _name in (
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "radians",
    "degrees",
    "sinh",
    "cosh",
    "tanh",
):
    _declare_plain(_name.upper(), getattr(math, _name))
_declare_plain("FACT", lambda value: math.gamma(math.floor(value) + 1))
_declare_plain("EVEN", lambda value: math.copysign(math.ceil(abs(value) / 2) * 2, value))
_declare_plain("ODD", lambda value: math.copysign(math.ceil((abs(value) + 1) / 2) * 2 - 1, value))
_declare_plain("NORMSDIST", NormalDist().cdf)
_declare_plain("NORMSINV NORM.S.INV", NormalDist().inv_cdf)
function("ATAN2", "nn")(lambda _, x, y: math.atan2(y, x) if x or y else DIV_ZERO)
function("PI", "")(lambda _: math.pi)


@function("NORMDIST NORM.DIST", "nnnb")
def _normal(_: Scope, value: float, mean: float, deviation: float, is_below: bool) -> float:
    curve = NormalDist(mean, deviation)
    return curve.cdf(value) if is_below else curve.pdf(value)


function("NORM.S.DIST", "nb")(lambda scope, z, is_below: _normal(scope, z, 0, 1, is_below))


@function("DB", "nnni|i")
def _fixed_declining(
    _: Scope, cost: float, salvage: float, life: float, period: int, months: int = 12
) -> float:
    if not (1 <= period <= life + 1 and 1 <= months <= 12):
        raise FormulaError(BAD_NUMBER)
    rate = round(1 - math.pow(salvage / cost, 1 / life), 3)
    first = cost * rate * months / 12
    if period == 1:
        return first
    charge = (cost - first) * math.pow(1 - rate, period - 2) * rate
    return charge if period <= life else charge * (12 - months) / 12


@function("VDB", "nnnnn|nb")
def _variable_declining(
    _: Scope,
    cost: float,
    salvage: float,
    life: float,
    start: float,
    end: float,
    factor: float = 2.0,
    never_switches: bool = False,
) -> float:
    """Declining balance until straight line gives more, as in tax depreciation."""
    if not 0 <= start <= end <= min(life, _LONGEST_LIFE) or not 0 <= salvage <= cost or factor <= 0:
        raise FormulaError(BAD_NUMBER)
    left, found = cost, 0.0
    # Excel takes the part of a period first, and whole periods from there.
    steps = (start % 1 + count for count in range(math.ceil(end - start % 1)))
    for first, last in pairwise(sorted({0, *steps, end})):
        straight = 0 if never_switches else (left - salvage) / (life - first)
        charge = min(max(left * factor / life, straight) * (last - first), left - salvage)
        found += charge * (first > start - _SAME_PERIOD)
        left -= charge
    return found


@function("RATE", "nnn|nnn")
def _rate(
    _: Scope,
    periods: float,
    pay: float,
    now: float,
    later: float = 0.0,
    is_early: float = 0.0,
    guess: float = 0.1,
) -> float:
    def worth(rate: float) -> float:
        discount = math.pow(1 + rate, -periods)
        annuity = -math.expm1(-periods * math.log1p(rate)) / rate if rate else periods
        return now + pay * (1 + rate * bool(is_early)) * annuity + later * discount

    return rate_of_return(worth, guess)


@function("XIRR", "rr|n")
def _xirr(scope: Scope, flows: Argument, days: Argument, guess: float = 0.1) -> float:
    amounts, serials = scope.numbers([flows]), list(map(int, scope.numbers([days])))
    if len(amounts) != len(serials) or not min(amounts) < 0 < max(amounts):
        raise FormulaError(BAD_NUMBER)
    pairs = [(each, (serials[0] - day) / 365) for each, day in zip(amounts, serials, strict=True)]
    return rate_of_return(lambda rate: sum(a * math.pow(1 + rate, t) for a, t in pairs), guess)


@function("MIRR", "rnn")
def _mirr(scope: Scope, flows: Argument, finance: float, reinvestment: float) -> float:
    amounts = scope.numbers([flows])
    last = len(amounts) - 1
    gains = sum(max(a, 0) * math.pow(1 + reinvestment, last - n) for n, a in enumerate(amounts))
    costs = sum(min(a, 0) / math.pow(1 + finance, n) for n, a in enumerate(amounts))
    if not gains:
        raise FormulaError(DIV_ZERO)
    return math.pow(-gains / costs, 1 / last) - 1


@function("RANK RANK.EQ", "nr|b")
def _rank(scope: Scope, value: float, among: Argument, is_ascending: bool = False) -> float:
    numbers = [each for each, _ in scope.listed([among]) if type(each) is float]
    if value not in numbers:
        raise FormulaError(NOT_AVAILABLE)
    return 1.0 + sum(each < value if is_ascending else each > value for each in numbers)


def _fit(scope: Scope, ys: Argument, xs: Argument) -> tuple[float, float]:
    """The slope and the intercept of least squares, through the pairs that are both numbers."""
    left, right = scope.entries(xs), scope.entries(ys)
    if left.size != right.size:
        raise FormulaError(NOT_AVAILABLE)
    both = ((checked(x), checked(right.values.get(n))) for n, x in left.values.items())
    pairs: Sequence[tuple[float, float]] = [
        (x, y) for x, y in both if type(x) is float and type(y) is float
    ]
    mid_x, mid_y = (math.fsum(pair[n] for pair in pairs) / len(pairs) for n in (0, 1))
    spread = math.fsum((x - mid_x) ** 2 for x, _ in pairs)
    slope = math.fsum((x - mid_x) * (y - mid_y) for x, y in pairs) / spread
    return slope, mid_y - slope * mid_x


function("SLOPE", "aa")(lambda scope, ys, xs: _fit(scope, ys, xs)[0])
function("INTERCEPT", "aa")(lambda scope, ys, xs: _fit(scope, ys, xs)[1])


@function("FORECAST FORECAST.LINEAR", "naa")
def _forecast(scope: Scope, x: float, ys: Argument, xs: Argument) -> float:
    slope, intercept = _fit(scope, ys, xs)
    return intercept + slope * x
