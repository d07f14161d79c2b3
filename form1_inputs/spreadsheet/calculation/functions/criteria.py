"""COUNTIF, SUMIF and their like: choosing cells by criteria such as ">0" and "Trans*"."""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache, partial

from form1_inputs.spreadsheet.addresses import LAST_COLUMN, LAST_ROW, CellRange
from form1_inputs.spreadsheet.calculation.entries import Entries, number_key, search_key
from form1_inputs.spreadsheet.calculation.functions.registry import FUNCTIONS, function
from form1_inputs.spreadsheet.calculation.scope import Argument, Scope, as_range, shape
from form1_inputs.spreadsheet.coercion import (
    BAD_VALUE,
    COMPARISONS,
    FormulaError,
    compare,
    number_in,
)
from form1_inputs.spreadsheet.contents import CellError, Value

# Each function that aggregates the cells chosen by the function of its name in brackets.
CONDITIONAL = {
    "SUMIF": "SUM", "SUMIFS": "SUM", "AVERAGEIF": "AVERAGE", "AVERAGEIFS": "AVERAGE",
    "MAXIFS": "MAX", "MINIFS": "MIN",
}  # fmt: skip
_CRITERION = re.compile(r"(<=|>=|<>|<|>|=|)(.*)", re.DOTALL)
_WILDCARD = re.compile(r"~[~*?]|.", re.DOTALL)


def has_wildcards(text: str) -> bool:
    return "*" in text or "?" in text or "~" in text


@lru_cache(maxsize=256)
def wildcard_pattern(text: str, *, is_whole: bool = True) -> re.Pattern[str]:
    """A pattern in which ? is any character and * any run, to be used with `match` if whole."""
    runs = [""]
    for each in _WILDCARD.findall(text):
        if each == "*":
            runs.append("")
        else:
            runs[-1] += "." if each == "?" else re.escape(each[-1])
    runs[-1] += r"\Z" if is_whole else ""
    # Each run takes its first match and keeps it, so many stars cannot take exponential time.
    return re.compile(runs[0] + "".join(f"(?>.*?{run})" for run in runs[1:]), re.I | re.DOTALL)


def _matching(scope: Scope, entries: Entries, criterion: Value) -> tuple[Collection[int], bool]:
    """The positions that meet a criterion; or, with True, the only ones that do not."""
    sign = "="
    wanted: Value = 0.0 if criterion is None else criterion
    if isinstance(criterion, str):
        parts = _CRITERION.fullmatch(criterion)
        assert parts is not None
        sign, wanted = parts[1], _operand(scope, parts[2])
    if wanted == "" and sign in ("", "=", "<>"):
        empty = () if sign else entries.positions.get("", ())
        return entries.values.keys() - empty, sign != "<>"
    if sign in ("", "=", "<>"):
        return _equal(entries, wanted, sign != "<>"), sign == "<>"
    if type(wanted) is float:
        ordered, orders = entries.ascending, COMPARISONS[sign]

        def order(position: int) -> int:
            return compare(entries.values[position], wanted)

        start = bisect_left(ordered, orders[0], key=order)
        return ordered[start : bisect_right(ordered, orders[-1], key=order)], False
    alike = () if isinstance(wanted, CellError) else entries.by_type.get(type(wanted), ())
    return {n for n in alike if compare(entries.values[n], wanted) in COMPARISONS[sign]}, False


def _operand(scope: Scope, text: str) -> Value:
    if (number := number_in(text)) is not None:
        return number
    if (serial := scope.serial_of(text)) is not None:
        return serial
    if text.upper() in ("TRUE", "FALSE"):
        return text.upper() == "TRUE"
    is_error = re.fullmatch(r"#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)", text.upper())
    return CellError(text.upper()) if is_error else text


def _equal(entries: Entries, wanted: Value, takes_texts: bool) -> Collection[int]:
    if isinstance(wanted, str) and has_wildcards(wanted):
        pattern = wildcard_pattern(wanted)
        texts = (each for each in entries.positions.items() if isinstance(each[0], str))
        return {n for text, positions in texts if pattern.match(text) for n in positions}
    if type(wanted) is not float:
        return entries.positions.get(search_key(wanted), ())
    found = entries.by_number.get(number_key(wanted), [])
    return found if takes_texts else [n for n in found if type(entries.values[n]) is float]


def _chosen(scope: Scope, pairs: Sequence[Argument]) -> tuple[set[int], bool]:
    """The positions that meet every criterion; or, with True, the only ones that do not."""
    if len(pairs) % 2 or len(set(map(shape, pairs[::2]))) > 1:
        raise FormulaError(BAD_VALUE)
    tests = [
        _matching(scope, scope.entries(as_range(area)), scope.single(criterion))
        for area, criterion in zip(pairs[::2], pairs[1::2], strict=True)
    ]
    excluded = set().union(*(positions for positions, is_inverse in tests if is_inverse))
    required = [positions for positions, is_inverse in tests if not is_inverse]
    if not required:
        return excluded, True
    return set(required[0]).intersection(*required[1:]) - excluded, False


@function("COUNTIF COUNTIFS", "re|re...")
def _count(scope: Scope, *pairs: Argument) -> float:
    if len(pairs) == 2:
        entries = scope.entries(as_range(pairs[0]))
        positions, is_inverse = _matching(scope, entries, scope.single(pairs[1]))
    else:
        positions, is_inverse = _chosen(scope, pairs)
    return float(math.prod(shape(pairs[0])) - len(positions) if is_inverse else len(positions))


@function("(SUMIFS) (AVERAGEIFS) (MAXIFS) (MINIFS)", "rre|re...")
def _cells(scope: Scope, target: Argument, *pairs: Argument) -> list[CellRange]:
    area = as_range(target)
    if shape(area) != shape(pairs[0]):
        raise FormulaError(BAD_VALUE)
    positions, is_inverse = _chosen(scope, pairs)
    if is_inverse:
        positions = set(map(area.position, scope.grid.layout.cells(area))) - positions
    return [area.part(*divmod(position, area.width)) for position in sorted(positions)]


@function("(SUMIF) (AVERAGEIF)", "re|r")
def _cells_of_one(
    scope: Scope, tested: Argument, criterion: Value, target: Argument = None
) -> list[CellRange]:
    area = as_range(tested if target is None else target)
    if shape(area) != shape(tested):  # Excel takes only its first cell, and the other's shape.
        area = area.part(0, 0, *shape(tested))
        bottom, right = min(area.bottom, LAST_ROW), min(area.right, LAST_COLUMN)
        area = scope.reach(area._replace(bottom=bottom, right=right))
        tested = as_range(tested).part(0, 0, *shape(area))
    return _cells(scope, area, tested, criterion)


def _aggregate(
    name: str, choose: Callable[..., list[CellRange]], scope: Scope, *arguments: Argument
) -> Value:
    result: Value = FUNCTIONS[name].run(scope, choose(scope, *arguments))
    return result


for _name, _aggregate_name in CONDITIONAL.items():
    _chooser = FUNCTIONS[f"({_name})"]
    function(_name, _chooser.signature)(partial(_aggregate, _aggregate_name, _chooser.run))
