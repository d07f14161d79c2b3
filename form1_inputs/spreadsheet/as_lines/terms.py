"""What a part of a formula becomes in a line: an expression, or a value that is settled."""

from dataclasses import dataclass
from typing import TypeAlias

from form1_inputs.spreadsheet.calculation.functions.numeric import constant
from form1_inputs.spreadsheet.calculation.functions.rules import ERROR, digits, power
from form1_inputs.spreadsheet.calculation.scope import Scope
from form1_inputs.spreadsheet.coercion import FormulaError, checked, to_truth
from form1_inputs.spreadsheet.contents import CellError, Value
from statements import Expr
from statements.expressions import Operator, operation

_ARITHMETIC: dict[str, Operator] = {"+": "add", "-": "sub", "*": "mul", "/": "div"}


@dataclass(frozen=True, slots=True)
class Truth:
    """An expression that is 1 or 0, for TRUE or FALSE."""

    expr: Expr


Term: TypeAlias = Expr | Truth | Value


def is_live(term: Term) -> bool:
    return isinstance(term, Expr | Truth)


def number_of(term: Term, scope: Scope) -> Expr:
    if isinstance(term, Truth):
        return term.expr
    if isinstance(term, Expr):
        return term
    try:
        return constant(scope.number(term))
    except FormulaError:
        return ERROR


def truth_of(term: Term) -> Expr:
    """An expression that is not zero where the term is true."""
    if isinstance(term, Truth):
        return term.expr
    return term if isinstance(term, Expr) else constant(to_truth(term))


def arithmetic(sign: str, left: Expr, right: Expr) -> Expr:
    return power(left, right) if sign == "^" else operation(_ARITHMETIC[sign], left, right)


def comparison(sign: str, left: Expr, right: Expr) -> Truth:
    left, right = digits(left), digits(right)
    if sign in ("=", "<>"):
        return Truth(left.equals(right) if sign == "=" else left.equals(right).equals(0))
    if sign.startswith(">"):
        left, right = right, left
    return Truth(left <= right if sign.endswith("=") else left < right)


def is_number(term: Term) -> bool:
    return isinstance(term, Expr) or type(term) is float


def is_truth(term: Term) -> bool:
    return isinstance(term, Truth | bool)


def fits_a_number(term: Term) -> bool:
    """Whether a branch can stand in a numeric expression, where a blank is 0 and an error fails."""
    return is_number(term) or term is None or isinstance(term, CellError)


def sample(term: Term) -> Value:
    """A value of the term's kind. Raises FormulaError if it is an error."""
    if isinstance(term, Expr | Truth):
        return 0.0 if isinstance(term, Expr) else False
    return checked(term)
