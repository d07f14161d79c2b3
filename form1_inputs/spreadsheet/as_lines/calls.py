"""The calls of functions in a cell's formula, as expressions over lines."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from form1_inputs.spreadsheet.addresses import CellRange
from form1_inputs.spreadsheet.as_lines.operators import NotArithmeticError, OperatorExpresser
from form1_inputs.spreadsheet.as_lines.terms import (
    Term,
    Truth,
    fits_a_number,
    is_live,
    is_number,
    is_truth,
    sample,
    truth_of,
)
from form1_inputs.spreadsheet.calculation.compiling import (
    branch_number,
)
from form1_inputs.spreadsheet.calculation.functions import FUNCTIONS
from form1_inputs.spreadsheet.calculation.functions.aggregates import same_shapes, subtotal_function
from form1_inputs.spreadsheet.calculation.functions.criteria import CONDITIONAL
from form1_inputs.spreadsheet.calculation.functions.logic import KIND_TESTS
from form1_inputs.spreadsheet.calculation.functions.numeric import AS_SHOWN
from form1_inputs.spreadsheet.calculation.functions.rules import ERROR, RULES, TALLIED, built
from form1_inputs.spreadsheet.calculation.scope import Matrix, broadcast
from form1_inputs.spreadsheet.coercion import (
    BAD_VALUE,
    UnworkableError,
    checked,
    to_truth,
)
from form1_inputs.spreadsheet.contents import CellError
from form1_inputs.spreadsheet.syntax import Call, Node, Scalar
from statements import Expr, Line, largest, smallest, total, when
from statements.expressions import operation


class FormulaExpresser(OperatorExpresser):
    def _call(self, node: Call, arrays: bool) -> Any:
        name, arguments = node.name, node.arguments
        if (name == "IF" and len(arguments) == 3) or (name == "CHOOSE" and len(arguments) > 1):
            return self._branching(node, arrays)
        if name in ("IFERROR", "IFNA") and len(arguments) == 2:
            return self._fallback(node, arrays)
        kinds = FUNCTIONS[name].kinds(len(arguments)) if name in FUNCTIONS else None
        if kinds is None:
            raise NotArithmeticError
        if name in TALLIED or name in RULES:
            return self._by_rule(name, kinds, arguments, arrays)
        if name in KIND_TESTS or name in ("NOT", "N"):
            return broadcast(partial(self._test, name), [self.term(arguments[0], arrays)])
        if name == AS_SHOWN:
            value, decimals = (self.term(each, False) for each in arguments)
            is_rounded = is_number(value)
            return (
                RULES["ROUND"].build(*map(self._number, (value, decimals))) if is_rounded else value
            )
        if name in ("AND", "OR"):
            return self._connective(name, arguments, arrays)
        if name == "SUMPRODUCT":
            return self._sum_of_products(arguments)
        if name in ("COUNT", "COUNTA"):
            return self._count(node, arrays)
        if name in CONDITIONAL and not arrays:
            return self._by_rule(CONDITIONAL[name], "r", [Call(f"({name})", arguments)], arrays)
        if name == "SUBTOTAL" and isinstance(arguments[0], Scalar):
            inner = subtotal_function(int(self._scope.number(arguments[0].value)))
            return self._call(Call(inner, (Call("(SUBTOTAL)", arguments),)), arrays)
        raise NotArithmeticError

    def _by_rule(self, name: str, kinds: str, nodes: Sequence[Node], arrays: bool) -> Any:
        if name in TALLIED:
            found = [self._argument(node, arrays) for node in nodes]
            is_mean = name == "AVERAGE" and len(found) == 1 and isinstance(found[0], CellRange)
            if is_mean and (whole := self._lines.subtotal("SUM", found[0])) is not None:
                return whole / self._grid.tally(found[0]).numbers
            return TALLIED[name]([term for each in found for term in self._numbers(each, name)])
        operands = [
            self.term(node, arrays) if kind == "n" else self._numbers(self._argument(node, arrays))
            for kind, node in zip(kinds, nodes, strict=True)
        ]

        def build(*items: Any) -> Expr:
            return built(
                RULES[name], [i if isinstance(i, list) else self._number(i) for i in items]
            )

        return broadcast(build, operands)

    def _numbers(self, found: Any, name: str = "") -> list[Expr]:
        """The terms that SUM and its like take from an argument."""
        if isinstance(found, list):
            return [term for area in found for term in self._numbers(area, name)]
        if (
            isinstance(found, CellRange)
            and (whole := self._lines.subtotal(name, found)) is not None
        ):
            return [whole]
        if not isinstance(found, CellRange | Matrix):
            return [self._number(found)]
        terms = self._members(found)
        return [self._number(t) for t in terms if is_number(t) or isinstance(t, CellError)]

    def _members(self, found: CellRange | Matrix) -> Sequence[Term]:
        if isinstance(found, Matrix):
            return found.items
        return [self._lines.term(key) for key in self._grid.layout.cells(found)]

    def _by_position(self, found: CellRange | Matrix) -> dict[int, Term]:
        if isinstance(found, Matrix):
            return dict(enumerate(found.items))
        return {
            found.position(key): self._lines.term(key) for key in self._grid.layout.cells(found)
        }

    def _sum_of_products(self, nodes: Sequence[Node]) -> Expr:
        arguments = (self._argument(node, True) for node in nodes)
        found = same_shapes(
            self._scope, [Matrix([x], 1, 1) if is_live(x) else x for x in arguments]
        )
        arrays = list(map(self._by_position, found))
        products = []
        for position in sorted(set[int]().union(*arrays)):
            factors = [array.get(position) for array in arrays]
            if any(isinstance(each, CellError) for each in factors):
                return ERROR
            if all(map(is_number, factors)) and (any(map(is_live, factors)) or all(factors)):
                products.append(built(RULES["PRODUCT"], [list(map(self._number, factors))]))
        return total(products)

    def _count(self, node: Call, arrays: bool) -> Term:
        """A count stays as it is while no number among its cells turns into an error."""
        found = [self._argument(each, arrays) for each in node.arguments]
        areas = [each for each in found if isinstance(each, CellRange)]
        if len(areas) < len(found):
            raise NotArithmeticError
        for area in areas if node.name == "COUNT" else ():
            self._settled_failure(total(self._numbers(area, "SUM")))
            if self._grid.tally(area).error:
                raise NotArithmeticError
        count: float = FUNCTIONS[node.name].run(self._scope, *areas)
        return count

    def _test(self, name: str, term: Any) -> Term:
        if not is_live(term):
            if name == "NOT":
                return not to_truth(term)
            result: Term = FUNCTIONS[name].run(self._scope, checked(term) if name == "N" else term)
            return result
        expr = self._number(term)
        if name in ("NOT", "N"):
            return Truth(expr.equals(0)) if name == "NOT" else expr
        usual = KIND_TESTS[name](sample(term))
        if name in ("ISNA", "ISERR"):  # An expression does not know one error from another.
            if self._settled_failure(expr):
                raise NotArithmeticError
            return usual
        is_typed = isinstance(expr, Line) and expr.expr is None
        if is_typed or usual == KIND_TESTS[name](BAD_VALUE):
            return usual
        failure = operation("iserror", expr)
        return Truth(failure.equals(0) if usual else failure)

    def _connective(self, name: str, nodes: Sequence[Node], arrays: bool) -> Term:
        terms: list[Term] = []
        for found in (self._argument(node, arrays) for node in nodes):
            if isinstance(found, CellRange | Matrix):
                terms += (t for t in self._members(found) if not isinstance(t, str | None))
            elif isinstance(found, list):
                raise NotArithmeticError
            else:
                terms.append(found)
        if not any(map(is_live, terms)):
            raise NotArithmeticError
        truths = [truth_of(t) if is_truth(t) else when(truth_of(t), 1, 0) for t in terms]
        return Truth((smallest if name == "AND" else largest)(*truths))

    def _branching(self, node: Call, arrays: bool) -> Any:
        selector = self.term(node.arguments[0], arrays)
        branches = [Scalar(0.0) if each == Scalar(None) else each for each in node.arguments[1:]]
        if isinstance(selector, Matrix):
            options = [self.term(each, arrays) for each in branches]
            return broadcast(lambda at, *all: self._pick(node.name, at, all), [selector, *options])
        if not is_live(selector):
            taken = branches[branch_number(node.name, self._scope, selector, len(branches))]
            return self._argument(taken, arrays)
        return self._pick(node.name, selector, [self._branch(each, arrays) for each in branches])

    def _branch(self, node: Node, arrays: bool) -> Any:
        """A branch's term. One that cannot be worked matters only if it is taken."""
        try:
            found = self._argument(node, arrays)
        except UnworkableError as error:
            return error
        is_cell = isinstance(found, CellRange) and found.is_cell
        return _Cell(found, self._lines.term(found.first)) if is_cell else found

    def _pick(self, name: str, selector: Any, options: Sequence[Any]) -> Any:
        if not is_live(selector):
            return options[branch_number(name, self._scope, selector, len(options))]
        test = self._number(selector)
        terms = [each.term if isinstance(each, _Cell) else each for each in options]
        are_truths = all(map(is_truth, terms))
        if are_truths or (all(map(fits_a_number, terms)) and any(map(is_number, terms))):
            numbers = list(map(self._number, terms))
            chosen = when(test, *numbers) if name == "IF" else _chosen(test, numbers)
            return Truth(chosen) if are_truths else chosen
        if self._lines.values.fails(test):
            raise NotArithmeticError
        self._lines.watch_value(when(test, 1, 0) if name == "IF" else test)
        now = float(self._lines.values.of(test))
        taken = options[branch_number(name, self._scope, now, len(options))]
        if isinstance(taken, UnworkableError):
            raise taken
        return taken.area if isinstance(taken, _Cell) else taken

    def _fallback(self, node: Call, arrays: bool) -> Any:
        first = self.term(node.arguments[0], arrays)
        if isinstance(first, Matrix):
            raise NotArithmeticError
        failed = self._test("ISERROR" if node.name == "IFERROR" else "ISNA", first)
        if failed is False:
            return first
        if failed is True:
            return self.term(node.arguments[1], arrays)
        return self._pick("IF", failed, [self._branch(node.arguments[1], arrays), first])


class _Cell(NamedTuple):
    """A branch that is one cell, which a function may take as a value or as a reference."""

    area: CellRange
    term: Term


def _chosen(number: Expr, options: Sequence[Expr]) -> Expr:
    result = ERROR
    for index, option in reversed(list(enumerate(options, 2))):
        result = when(number < index, option, result)
    return when(number < 1, ERROR, result)
