"""A line's rule in words and line numbers, as a reference column prints it."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from statements.evaluation import Values
from statements.expressions import Constant, Expr, Operation
from statements.lines import Line
from statements.places import StatementPlace
from statements.sources import Source
from statements.tables import Table
from statements.units import decimal_text

_COMPARISON, _SUM, _PRODUCT, _ATOM = range(4)
_INFIX = {
    "add": ("+", _SUM),
    "sub": ("−", _SUM),
    "mul": ("×", _PRODUCT),
    "div": ("/", _PRODUCT),
    "lt": ("<", _COMPARISON),
    "le": ("≤", _COMPARISON),
    "eq": ("=", _COMPARISON),
}
_FUNCTIONS = {"payment": "PMT", "months": "month", "mean": "average", "irr": "IRR"}
_SHORTEST_RANGE = 3
_MOST_SPELLED_OUT = 4
_MARK = re.compile(r"\([a-z]+\)")
# Past this many runs, a list of the rows or lines that a source serves gives only its bounds.
_MOST_RUNS = 36


class Wording:
    """Puts expressions into words. A `choose` reads as the branch that is in force.

    `name` words one line. `span`, if given, words a run of adjacent lines from its two ends,
    and `several` words lines of one column that are not all adjacent.
    """

    def __init__(
        self,
        values: Values,
        name: Callable[[Line], str],
        span: Callable[[Line, Line], str] | None = None,
        several: Callable[[Sequence[Line]], str] | None = None,
    ) -> None:
        self._values = values
        self._name = name
        self._span = span
        self._several = several

    def __call__(self, expr: Expr, precedence: int = _COMPARISON) -> str:
        text, strength = self._words(expr)
        return f"({text})" if strength < precedence else text

    def _words(self, expr: Expr) -> tuple[str, int]:
        if isinstance(expr, Line):
            return self._name(expr), _ATOM
        if isinstance(expr, Constant):
            return decimal_text(expr.value), _ATOM if expr.value >= 0 else _SUM
        assert isinstance(expr, Operation)
        operator, operands = expr.operator, expr.operands
        if operator in _INFIX:
            sign, strength = _INFIX[operator]
            left = self(operands[0], strength)
            right = self(operands[1], strength if operator == "add" else strength + 1)
            return f"{left} {sign} {right}", strength
        if operator == "choose":
            return self._words(self._values.branch(expr))
        if operator == "digits":
            return self._words(operands[0])
        if operator == "error":
            return "an error", _ATOM
        if operator == "pow":
            return f"{self(operands[0], _ATOM)}^{self(operands[1], _ATOM)}", _PRODUCT
        if operator == "neg":
            return f"−{self(operands[0], _ATOM)}", _PRODUCT
        if operator == "if":
            condition, then, otherwise = map(self, operands)
            return f"if {condition} then {then}, else {otherwise}", _COMPARISON
        if operator in ("sum", "mean", "min", "max") and len(operands) == 1:
            return self._words(operands[0])
        function = _FUNCTIONS.get(operator, operator)
        if self._span and len(operands) >= _SHORTEST_RANGE and (ends := run_ends(operands)):
            if operator in ("sum", "mean"):
                return f"{function} of {self._span(*ends)}", _COMPARISON
            return f"{function}({self._span(*ends)})", _ATOM
        if operator == "sum" and self._several and (lines := _in_one_column(operands)):
            return f"sum of {self._several(lines)}", _COMPARISON
        if operator == "sum":
            return " + ".join(self(operand, _SUM) for operand in operands), _SUM
        listed = ", ".join(map(self, operands))
        return function + (listed if _MARK.fullmatch(listed) else f"({listed})"), _ATOM


def run_ends(operands: Sequence[Expr]) -> tuple[Line, Line] | None:
    """The first and last of the operands, if they are lines one under another."""
    lines = [operand for operand in operands if isinstance(operand, Line)]
    adjacent = len(lines) == len(operands) and all(
        above.statement is below.statement
        and above.column is below.column
        and above.number + 1 == below.number
        for above, below in pairwise(lines)
    )
    return (lines[0], lines[-1]) if adjacent else None


def _in_one_column(operands: Sequence[Expr]) -> list[Line]:
    """The operands, if they are many distinct lines of one column; else nothing."""
    lines = [operand for operand in dict.fromkeys(operands) if isinstance(operand, Line)]
    together = len(lines) == len(operands) > _MOST_SPELLED_OUT and all(
        one.statement is other.statement and _mark(one) == _mark(other)
        for one, other in pairwise(lines)
    )
    return lines if together else []


def place(line: Line, seen_from: StatementPlace | None = None) -> str:
    """Where a line stands: "AD line 12", or "line 3(b)" within its own statement."""
    return f"{_prefix(line, seen_from)}line {line.number}{_mark(line)}"


def reference(line: Line, values: Values) -> str:
    """A computed line's rule, such as "AD line 12 × line 5", or an input's source."""
    if line.expr is None:
        return str(line.source)
    if isinstance(line.expr, Constant) and not line.expr.value:
        return "none"
    here = line.statement
    rule = _on_paper(values, lambda each: place(each, here), here)(line.expr)
    return rule if line.original.is_provided else f"{rule}, {line.original.source}"


def column_references(table: Table, values: Values) -> dict[str, str]:
    """For each column that has lines, its rules and sources, with the rows that each serves.

    One that serves every row but the totals names no rows.
    """
    references = {}
    for key in table.columns:
        cells = [row.cells.get(key) for row in table.rows]
        lines = [cell for cell in cells if isinstance(cell, Line)]
        groups: dict[str | Source, list[Line]] = {}
        for line in lines:
            groups.setdefault(_pattern(line, values), []).append(line)
        parts = []
        ordinary = sum(not row.is_total for row in table.rows)
        for pattern, members in groups.items():
            if isinstance(pattern, Source):
                text = _sources(pattern, members)
            else:
                text = _shared_rule(pattern, members, values)
            serves_all = sum(not member.is_total for member in members) == ordinary > 0
            if len(groups) > 1 and not serves_all:
                numbers = (member.number for member in members)
                text = f"{_numbers('line', numbers, _MOST_RUNS)}: {text}"
            parts.append(text)
        if parts:
            references[key] = "; ".join(parts)
    return references


def _pattern(line: Line, values: Values) -> str | Source:
    if line.source is not None:
        return Source(line.source.file, None, line.source.text)
    return _cell_rule(line, values, generic=True)


def _shared_rule(pattern: str, members: list[Line], values: Values) -> str:
    first, *others = (_cell_rule(member, values, generic=False) for member in members)
    return first if all(other == first for other in others) else f"{pattern}, by matching row"


def _cell_rule(line: Line, values: Values, *, generic: bool) -> str:
    """A cell's rule relative to its own row, so that rows with one rule read alike."""
    assert line.row is not None
    assert line.expr is not None
    row = line.row
    if isinstance(line.expr, Line) and not line.expr.statement.printed:
        return f"worked out in {line.expr.statement.key}"

    def name(other: Line) -> str:
        if other.row is row:
            return _mark(other)
        if other.row is not None and other.row.table is row.table:
            if other.number == row.number - 1 and not row.is_total:
                return f"prior {_mark(other)}"
        elif generic and other.row is not None and other.row.label == row.label:
            rows = other.row.table.rows
            where = f"{_prefix(other, line.statement)}lines {rows[0].number}–{rows[-1].number}"
            return f"{where}{_mark(other)}"
        return place(other, line.statement)

    return _on_paper(values, name, line.statement)(line.expr)


def _on_paper(values: Values, name: Callable[[Line], str], seen_from: StatementPlace) -> Wording:
    def span(first: Line, last: Line) -> str:
        return f"{_prefix(first, seen_from)}lines {first.number}–{last.number}{_mark(first)}"

    def several(lines: Sequence[Line]) -> str:
        numbers = _numbers("line", (line.number for line in lines))
        column = f" in column {mark}" if (mark := _mark(lines[0])) else ""
        return f"{_prefix(lines[0], seen_from)}{numbers}{column}"

    return Wording(values, name, span, several)


def _prefix(line: Line, seen_from: StatementPlace | None) -> str:
    return "" if line.statement is seen_from else f"{line.statement.key} "


def _mark(line: Line) -> str:
    return line.row.table.marks[line.column.key] if line.row and line.column else ""


def _sources(shared: Source, lines: list[Line]) -> str:
    rows = [line.source.row for line in lines if line.source and line.source.row is not None]
    file = f"{shared.file}, {_numbers('row', rows, _MOST_RUNS)}" if rows else shared.file
    return str(Source(file, None, shared.text))


def _numbers(word: str, numbers: Iterable[int], most_runs: int | None = None) -> str:
    """Words such as "rows 2–12, 15"; past `most_runs` runs, only the outer bounds."""
    ordered = sorted(set(numbers))
    runs: list[list[int]] = []
    for number in ordered:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    if len(runs) > 5 and len({high - low for low, high in pairwise(ordered)}) == 1:
        return f"{word}s {ordered[0]}, {ordered[1]}, {ordered[2]}, …, {ordered[-1]}"
    if most_runs is not None and len(runs) > most_runs:
        return f"{len(ordered):,} of {word}s {ordered[0]}–{ordered[-1]}"
    listed = ", ".join(str(low) if low == high else f"{low}–{high}" for low, high in runs)
    return f"{word}{'s' if len(ordered) > 1 else ''} {listed}"
