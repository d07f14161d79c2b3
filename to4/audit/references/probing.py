"""Telling whether two expressions mean the same, whatever the inputs happen to be today.

Every input is given an arbitrary whole number, and the formulas are worked from those modulo a
large prime. Expressions that then agree are the same algebra, through any links and subtotals.
The arithmetic is exact, so a tiny term counts as much as a large one, and so does a zero.
"""

import math
import re
from fractions import Fraction
from functools import lru_cache
from hashlib import blake2b

from form1_inputs.spreadsheet.addresses import CellAddress, CellRange, cell_id
from form1_inputs.spreadsheet.syntax import Call, Infix, Node, Prefix, Ref, Scalar
from to4.audit.references.expressions import (
    Expression,
    Working,
    amount,
    cells_of,
    linked_cell,
    negated,
    operation,
)
from to4.audit.written import text_number
from to4.workbooks.opening import OpenedWorkbook

_PRIME = 2**61 - 1
# A cell this far up a chain of formulas is taken as an input, to keep within Python's stack.
_DEEPEST = 40
_LONGEST_FORMULA = 600
_LARGEST_RANGE = 2_000
# These leave the meaning of their first argument as it is.
_WRAPPERS = frozenset({"ROUND", "ROUNDUP", "ROUNDDOWN", "TRUNC", "IFERROR", "IFNA", "N", "VALUE"})
_SUBTOTALS = {1.0: "average", 9.0: "sum", 101.0: "average", 109.0: "sum"}
_UNUSED_LINE = re.compile(r"(?i)\W*(?:reserved|not used|unused|(?:\w+ ){0,4}left blank|blank\W*$)")


class _BeyondArithmeticError(Exception):
    """A formula looks something up or chooses, as no reference's arithmetic does."""


class Probe:
    """The formulas of a workbook as expressions, without their rounding and their guards."""

    def __init__(self, workbook: OpenedWorkbook) -> None:
        self._workbook = workbook
        self._model = workbook.model
        self._expressions: dict[str, Expression | None] = {}
        self._residues: dict[str, int] = {}
        self._depth = 0

    def expression(self, id: str) -> Expression | None:
        """None for a typed cell, and for a formula that is more than arithmetic."""
        if id not in self._expressions:
            tree, found = self._model.tree(id), None
            if tree is not None and len(self._model.formula(id) or "") <= _LONGEST_FORMULA:
                try:
                    found = self._read(tree, CellAddress.of(id))
                except _BeyondArithmeticError:
                    found = None
            self._expressions[id] = found
        return self._expressions[id]

    def is_typed(self, id: str) -> bool:
        """Whether it is a number, or a formula of numbers alone, such as =1/8."""
        if not self._model.formula(id):
            return True
        expression = self.expression(id)
        return expression is not None and not self._model.references(id)

    def is_amount(self, id: str) -> bool:
        """Whether it has a number, even one stored as text."""
        value = self._model.base.value(id)
        return (text_number(value) if isinstance(value, str) else value) is not None

    def value(self, id: str) -> float:
        value = self._model.base.value(id)
        return value if type(value) is float else 0.0

    def amount(self, expression: Expression) -> float:
        return amount(expression, self.value)

    def origin(self, id: str) -> str:
        """The cell at the end of a chain of plain links."""
        for _ in range(_DEEPEST):
            id = linked_cell(self.expression(id)) or id
        return id

    def identity(self, id: str) -> int:
        """The same for cells that must be equal or opposite, and 0 for an empty one."""
        residue = self.residue(id)
        return min(residue, _PRIME - residue)

    def agree(self, first: Expression, second: Expression) -> bool:
        return self.residue(first) == self.residue(second)

    def residue(self, expression: Expression) -> int:
        if isinstance(expression, float):
            return _of_constant(expression)
        if isinstance(expression, Working):
            return _worked(expression.operator, [self.residue(x) for x in expression.operands])
        id = str(expression)
        if id not in self._residues:
            # A circular formula meets this value in place of itself.
            self._residues[id] = self._arbitrary(id)
            own = self.expression(id) if self._depth < _DEEPEST else None
            if own is not None and cells_of(own):
                self._depth += 1
                self._residues[id] = self.residue(own) or self._residues[id]
                self._depth -= 1
        return self._residues[id]

    def _arbitrary(self, id: str) -> int:
        if not self.is_amount(id) and not self._model.formula(id):
            return 0
        sheet, row, _ = CellAddress.of(id)
        if not self.value(id) and self._model.spreadsheet.sheet(sheet):
            label = self._workbook.labels.sheet(sheet).label(row)
            if _UNUSED_LINE.match(label) and self.is_typed(id):
                return 0
        return _scrambled(id)

    def _read(self, node: Node, at: CellAddress) -> Expression:
        if isinstance(node, Scalar) and type(node.value) is float:
            return node.value
        if isinstance(node, Ref) and (area := node.at(at.row, at.column)).is_cell:
            return area.id
        if isinstance(node, Prefix) and node.operator != "#":
            operand = self._read(node.operand, at)
            if node.operator == "%":
                return (
                    operand / 100 if isinstance(operand, float) else operation("*", operand, 0.01)
                )
            return negated(operand) if node.operator == "-" else operand
        if isinstance(node, Infix) and node.operator in ("+", "-", "*", "/", "^"):
            return operation(node.operator, self._read(node.left, at), self._read(node.right, at))
        if isinstance(node, Call) and node.arguments:
            return self._call(node.name, node.arguments, at)
        raise _BeyondArithmeticError

    def _call(self, name: str, arguments: tuple[Node, ...], at: CellAddress) -> Expression:
        first = arguments[0]
        if name in _WRAPPERS:
            return self._read(first, at)
        if name == "ABS":
            operand = self._read(first, at)
            return negated(operand) if self.amount(operand) < 0 else operand
        if name in ("IF", "MAX", "MIN"):
            outcomes = arguments[1:] if name == "IF" else arguments
            real = [each for each in outcomes if not _is_nothing(each)]
            if name == "IF" and len(real) == 2 and _tests_for_zero(first):
                real = [each for each in real if each != Scalar(1.0)]  # A share of nothing is all.
            if len(real) == 1 and not (isinstance(real[0], Ref) and not real[0].is_cell):
                return self._read(real[0], at)
        if name == "SUBTOTAL" and isinstance(first, Scalar) and first.value in _SUBTOTALS:
            terms = self._terms(arguments[1:], at)
            kept = (x for x in terms if "SUBTOTAL(" not in (self._formula_of(x)).upper())
            return Working(_SUBTOTALS[float(first.value)], tuple(kept))
        if name in ("SUM", "AVERAGE", "MAX", "MIN"):
            return Working(name.lower(), tuple(self._terms(arguments, at)))
        if name == "PRODUCT":
            return _product(self._terms(arguments, at))
        if name == "SUMPRODUCT" and all(isinstance(each, Ref) for each in arguments):
            areas = [each.at(at.row, at.column) for each in arguments if isinstance(each, Ref)]
            rows = zip(*map(_every_cell, areas), strict=False)
            return Working("sum", tuple(_product(list(row)) for row in rows))
        raise _BeyondArithmeticError

    def _formula_of(self, term: Expression) -> str:
        return (self._model.formula(term) or "") if isinstance(term, str) else ""

    def _terms(self, arguments: tuple[Node, ...], at: CellAddress) -> list[Expression]:
        terms: list[Expression] = []
        for each in arguments:
            if isinstance(each, Ref):
                cells = self._model.cells_in(each.at(at.row, at.column))
                terms += [id for id in cells if self.is_amount(id)]
            else:
                terms.append(self._read(each, at))
        if len(terms) > _LARGEST_RANGE:
            raise _BeyondArithmeticError
        return terms


def _is_nothing(node: Node) -> bool:
    """Whether it is what a guard gives in place of an error: zero, or a text."""
    return isinstance(node, Scalar) and (not node.value or isinstance(node.value, str))


def _tests_for_zero(node: Node) -> bool:
    return isinstance(node, Infix) and node.right == Scalar(0.0)


def _product(factors: list[Expression]) -> Expression:
    if not factors:
        raise _BeyondArithmeticError
    product = factors[0]
    for each in factors[1:]:
        product = operation("*", product, each)
    return product


def _every_cell(area: CellRange) -> list[str]:
    if area.height * area.width > _LARGEST_RANGE:
        raise _BeyondArithmeticError
    rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
    return [cell_id((area.sheet, row, column)) for row in rows for column in columns]


def _scrambled(key: object) -> int:
    return int.from_bytes(blake2b(repr(key).encode(), digest_size=8).digest(), "big") % _PRIME


@lru_cache(maxsize=1024)
def _of_constant(number: float) -> int:
    ratio = Fraction(f"{number:.15g}") if math.isfinite(number) else Fraction(0)
    return _divided(ratio.numerator, ratio.denominator)


def _divided(numerator: int, denominator: int) -> int:
    return numerator * pow(denominator, -1, _PRIME) % _PRIME if denominator % _PRIME else 0


def _worked(operator: str, values: list[int]) -> int:
    if operator in ("+", "sum"):
        return sum(values) % _PRIME
    if operator in ("-", "neg"):
        return (sum(values[:-1]) - values[-1]) % _PRIME
    if operator == "*":
        return math.prod(values) % _PRIME
    if operator == "/":
        return _divided(*values)
    if operator == "average":
        return _divided(sum(values), len(values))
    # The rest agree only with the same function of the same operands.
    return _scrambled((operator, values if operator == "^" else sorted(values)))
