"""One cell's formula as an expression over lines.

Arithmetic stays live. Anything else, such as a lookup or a text, is settled at what it gives now,
and the cells that decided it are watched: if one of them moves, the expression may be wrong.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial
from typing import Any, Protocol

from form1_inputs.spreadsheet.addresses import CellRange, Key
from form1_inputs.spreadsheet.as_lines.terms import (
    Term,
    arithmetic,
    comparison,
    is_live,
    number_of,
    sample,
)
from form1_inputs.spreadsheet.calculation.compiling import (
    Step,
    argument_step,
    caught,
    operate,
    simplified,
)
from form1_inputs.spreadsheet.calculation.grid import Place, RecordingGrid
from form1_inputs.spreadsheet.calculation.scope import Matrix, Scope, broadcast
from form1_inputs.spreadsheet.coercion import (
    BAD_VALUE,
    COMPARISONS,
    FAILURES,
    FormulaError,
)
from form1_inputs.spreadsheet.syntax import Call, Infix, Node, Prefix, Ref, Scalar
from statements import Expr, Line, Values
from statements.expressions import operation


class CellLines(Protocol):
    """The lines made so far, and what the one being made watches."""

    values: Values

    def term(self, key: Key) -> Term: ...
    def require_ready(self, areas: Sequence[CellRange]) -> None: ...
    def watch(self, place: Place) -> None: ...
    def watch_value(self, expr: Expr) -> None: ...
    def subtotal(self, name: str, area: CellRange) -> Expr | None: ...


class NotArithmeticError(Exception):
    """This part of a formula has no expression, so it must be settled."""


class OperatorExpresser(ABC):
    """References and operators. Functions are in `calls`."""

    def __init__(self, lines: CellLines, scope: Scope, grid: RecordingGrid) -> None:
        self._lines = lines
        self._scope = scope
        self._grid = grid
        self._steps: dict[tuple[Node, bool], Step] = {}

    def term(self, node: Node, arrays: bool) -> Any:
        """A Term; or, where `arrays` are worked, a Term or a Matrix of them."""
        found = self._argument(node, arrays)
        if arrays and isinstance(found, CellRange) and not found.is_cell:
            return self._matrix(found)
        try:
            if isinstance(found, CellRange):
                return self._lines.term(self._scope.crossing(found))
        except FormulaError as failure:
            return failure.error
        if isinstance(found, Matrix) and not arrays:
            return found.items[0]
        return BAD_VALUE if isinstance(found, list) else found

    def _matrix(self, found: CellRange) -> Matrix:
        sheet, top, left, bottom, right = area = self._scope.clipped(found)
        rows, columns = range(top, bottom + 1), range(left, right + 1)
        items = [self._lines.term((sheet, row, column)) for row in rows for column in columns]
        return Matrix(items, area.height, area.width)

    def _argument(self, node: Node, arrays: bool) -> Any:
        """As `term`, but a reference stays a reference."""
        node = simplified(node)
        try:
            if isinstance(node, Scalar):
                return node.value
            if isinstance(node, Ref) and not node.sheet.startswith("["):
                return node.at(self._scope.row, self._scope.column)
            if isinstance(node, Prefix):
                return broadcast(self._negative, [self.term(node.operand, arrays)])
            if isinstance(node, Infix) and node.operator != "&":
                operands = self.term(node.left, arrays), self.term(node.right, arrays)
                return broadcast(partial(self._operate, node.operator), operands)
            if isinstance(node, Call):
                return self._call(node, arrays)
        except (NotArithmeticError, *FAILURES):
            pass
        return self._settled(node, arrays)

    def _settled(self, node: Node, arrays: bool) -> Any:
        if (step := self._steps.get((node, arrays))) is None:
            step = self._steps[node, arrays] = argument_step(node, arrays)
        self._grid.reads, self._scope.computed = [], []
        result = caught(step, self._scope)
        self._lines.require_ready(self._scope.computed)
        for place in self._grid.reads:
            self._lines.watch(place)
        return result

    def _number(self, term: Term) -> Expr:
        return number_of(term, self._scope)

    def _negative(self, term: Any) -> Term:
        return -self._number(term) if is_live(term) else operate("-", self._scope, 0.0, term)

    def _operate(self, sign: str, left: Any, right: Any) -> Term:
        if not is_live(left) and not is_live(right):
            return operate(sign, self._scope, left, right)
        if sign not in COMPARISONS:
            return arithmetic(sign, self._number(left), self._number(right))
        kinds = {type(sample(each)) for each in (left, right) if each is not None}
        if len(kinds) == 1:
            return comparison(sign, self._number(left), self._number(right))
        # A number is never equal to a text, whatever the number, so long as it is no error.
        if any(self._settled_failure(self._number(t)) for t in (left, right) if is_live(t)):
            raise NotArithmeticError
        return operate(sign, self._scope, sample(left), sample(right))

    def _settled_failure(self, expr: Expr) -> bool:
        """Whether an expression cannot be computed, with a watch on that staying so."""
        if not isinstance(expr, Line) or expr.expr is not None:
            self._lines.watch_value(operation("iserror", expr))
        return self._lines.values.fails(expr)

    @abstractmethod
    def _call(self, node: Call, arrays: bool) -> Any: ...
