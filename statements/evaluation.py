"""Computing the value of every line of a book, with or without overrides."""

from __future__ import annotations

import copy
import heapq
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal, localcontext

from statements.arithmetic import CONTEXT, OPERATORS
from statements.book import Book
from statements.expressions import Constant, Expr, Operation
from statements.findings import InputError, problem
from statements.lines import Line, lines_in
from statements.sources import Source
from statements.units import show

_MOST_INPUTS_NAMED = 12


class EvaluationError(InputError):
    """A line cannot be computed from these inputs."""


class Values(Mapping[str, Decimal]):
    """The value of every line of a book, by id. `overrides` replace any line, computed or not."""

    def __init__(self, book: Book, overrides: Mapping[str, Decimal] | None = None) -> None:
        self.book = book
        self._values: dict[str, Decimal] = {}
        self._overrides = {book.lines[id].id: value for id, value in (overrides or {}).items()}
        with localcontext(CONTEXT):
            for id, line in book.lines.items():
                value = self._overrides.get(id, line.given)
                self._values[id] = self._compute(line) if value is None else value

    def changed(self, overrides: Mapping[str, Decimal]) -> Values:
        """These values with more lines replaced. Only what depends on them is evaluated again."""
        order, dependents = self.book.order, self.book.dependents
        result = copy.copy(self)
        result._values = self._values.copy()
        result._overrides = self._overrides | dict(overrides)
        queued = {self.book.lines[id] for id in overrides}
        pending = sorted((order[line], line) for line in queued)
        with localcontext(CONTEXT):
            while pending:
                _, line = heapq.heappop(pending)
                given = result._overrides.get(line.id)
                value = result._compute(line) if given is None else given
                if value == result._values[line.id]:
                    continue
                result._values[line.id] = value
                for dependent in dependents[line]:
                    if dependent not in queued:
                        queued.add(dependent)
                        heapq.heappush(pending, (order[dependent], dependent))
        return result

    def __getitem__(self, id: str) -> Decimal:
        return self._values[id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def of(self, expr: Expr | Decimal) -> Decimal:
        """The value of a line, or of any expression over the book's lines."""
        if isinstance(expr, Decimal):
            return expr
        if isinstance(expr, Line):
            return self._values[expr.id]
        with localcontext(CONTEXT):
            return self._evaluate(expr)

    def fails(self, expr: Expr) -> bool:
        """Whether an expression cannot be computed."""
        try:
            self.of(expr)
        except ArithmeticError:
            return True
        return False

    def add(self, line: Line, value: Decimal) -> None:
        """Add a line to the book, with its given value or the one that `of` gave for its rule."""
        self._values[self.book.register(line).id] = value

    def show(self, line: Line, *, thousands: bool = False, cents: bool = False) -> str:
        value = self._values[line.id]
        if line.options:
            return line.options[int(value)]
        return show(value, line.unit, thousands=thousands, cents=cents)

    def figures(self) -> dict[str, Decimal]:
        """The listed lines that are numbers: no repeats, workings, dates or choices."""
        lines = self.book.lines.values()
        return {each.id: self[each.id] for each in lines if each.listed and each.unit.is_numeric}

    def branch(self, expr: Operation) -> Expr:
        """The branch that an `if` or a `choose` takes."""
        return expr.operands[self.branch_index(expr)]

    def branch_index(self, expr: Operation) -> int:
        selector = self.of(expr.operands[0])
        if expr.operator == "if":
            return 1 if selector else 2
        return 1 + int(selector)

    def _evaluate(self, expr: Expr) -> Decimal:
        if isinstance(expr, Line):
            return self._values[expr.id]
        if isinstance(expr, Constant):
            return expr.value
        assert isinstance(expr, Operation)
        if expr.operator in ("if", "choose"):
            return self._evaluate(self.branch(expr))
        if expr.operator == "iserror":
            return Decimal(self.fails(expr.operands[0]))
        operands = [self._evaluate(operand) for operand in expr.operands]
        if expr.operator == "div" and not operands[1]:
            raise _ZeroDivisorError(expr.operands[1])
        return OPERATORS[expr.operator](*operands)

    def _compute(self, line: Line) -> Decimal:
        assert line.expr is not None
        try:
            return self._evaluate(line.expr)
        except _ZeroDivisorError as error:
            raise self._failure(line, "its divisor is zero", error.divisor) from None
        except ArithmeticError:
            raise self._failure(line, "its result is out of range", line.expr) from None

    def _failure(self, line: Line, cause: str, culprit: Expr) -> EvaluationError:
        inputs = [each for each in upstream(lines_in(culprit)) if each.expr is None]
        inputs.sort(key=lambda each: not each.is_provided)
        named = [f"{each.id} = {self.show(each)} from {each.source}" for each in inputs]
        if len(named) > _MOST_INPUTS_NAMED:
            named[_MOST_INPUTS_NAMED:] = [f"and {len(named) - _MOST_INPUTS_NAMED} more"]
        cited = f", {line.citation}" if line.citation else ""
        return EvaluationError(
            problem(
                "evaluation",
                next((each.source for each in inputs if each.source), Source()),
                f"{line.label} ({line.statement.key} line {line.number}{cited}) "
                f"cannot be computed: {cause}.",
                f"Check the inputs behind it: {'; '.join(named)}.",
                line.id,
            )
        )


class _ZeroDivisorError(ZeroDivisionError):
    def __init__(self, divisor: Expr) -> None:
        self.divisor = divisor


def upstream(lines: Iterable[Line]) -> list[Line]:
    """The lines given and all that they depend on, nearest first."""
    found = list(dict.fromkeys(lines))
    seen = set(found)
    for line in found:
        fresh = [operand for operand in line.operands if operand not in seen]
        seen.update(fresh)
        found.extend(fresh)
    return found
