"""Turning a formula's tree into a Python function of the cell that it stands in."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

from form1_inputs.spreadsheet.addresses import CellRange
from form1_inputs.spreadsheet.calculation.functions import FUNCTIONS
from form1_inputs.spreadsheet.calculation.scope import Matrix, Scope, broadcast
from form1_inputs.spreadsheet.coercion import (
    ARITHMETIC,
    BAD_NUMBER,
    BAD_VALUE,
    COMPARISONS,
    FAILURES,
    NOT_AVAILABLE,
    FormulaError,
    UnworkableError,
    checked,
    compare,
    error_of,
    fitted,
    is_noise,
    to_text,
    to_truth,
)
from form1_inputs.spreadsheet.contents import CellError, Value
from form1_inputs.spreadsheet.syntax import (
    ArrayConstant,
    Call,
    Infix,
    Node,
    Prefix,
    Ref,
    Scalar,
    Unresolved,
)

Step: TypeAlias = Callable[[Scope], Any]

_AS_FUNCTIONS = {":": "(SPAN)", ",": "(UNION)", " ": "(OVERLAP)", "@": "SINGLE", "#": "ANCHORARRAY"}
_CONVERSIONS: dict[str, Callable[[Scope, Value], Any]] = {
    "n": Scope.number,
    "i": lambda scope, value: int(float(f"{scope.number(value):.15g}")),
    "t": lambda _, value: to_text(value),
    "b": lambda _, value: to_truth(value),
    "v": lambda _, value: checked(value),
}


def simplified(node: Node) -> Node:
    """The same thing in fewer kinds of node: IFS and SWITCH as IF, and some signs as functions."""
    if isinstance(node, Infix) and node.operator in _AS_FUNCTIONS:
        return Call(_AS_FUNCTIONS[node.operator], (node.left, node.right))
    if isinstance(node, Prefix):
        if node.operator in _AS_FUNCTIONS:
            return Call(_AS_FUNCTIONS[node.operator], (node.operand,))
        if node.operator == "%":
            return Infix("/", node.operand, Scalar(100.0))
        return simplified(node.operand) if node.operator == "+" else node
    if not isinstance(node, Call) or len(node.arguments) < 2:
        return node
    if node.name == "IF" and len(node.arguments) == 2:
        return Call("IF", (*node.arguments, Scalar(False)))
    if node.name not in ("IFS", "SWITCH"):
        return node
    cases = list(node.arguments[node.name == "SWITCH" :])
    result = cases.pop() if len(cases) % 2 else Scalar(NOT_AVAILABLE)
    while cases:
        then, test = cases.pop(), cases.pop()
        test = test if node.name == "IFS" else Infix("=", node.arguments[0], test)
        result = Call("IF", (test, then, result))
    return simplified(result)


def whole_step(node: Node, arrays: bool) -> Step:
    """The step for a whole formula. Excel makes a last subtraction zero if it nearly is."""
    if arrays or not isinstance(node, Infix) or node.operator not in ("+", "-"):
        return value_step(node, arrays)
    left, right = value_step(node.left, False), value_step(node.right, False)
    operate = ARITHMETIC[node.operator]

    def step(scope: Scope) -> float:
        first = scope.number(left(scope))
        result = operate(first, scope.number(right(scope)))
        return 0.0 if is_noise(result, first, 0.25) else result

    return step


def value_step(node: Node, arrays: bool) -> Step:
    """A step that gives a value; or, where `arrays` are worked, a value or a Matrix."""
    node = simplified(node)
    if isinstance(node, Ref) and node.is_cell and not node.sheet.startswith("["):
        cell_at = node.first_at
        return lambda scope: scope.read(cell_at(scope.row, scope.column))
    step = argument_step(node, arrays)
    if isinstance(node, Scalar | Infix | Prefix):
        return step
    if arrays:
        return lambda scope: scope.spread(step(scope))
    return lambda scope: scope.single(step(scope))


def argument_step(node: Node, arrays: bool) -> Step:
    """A step that leaves a reference as a reference."""
    node = simplified(node)
    if isinstance(node, Scalar):
        value = node.value
        return lambda _: value
    if isinstance(node, Ref):
        return partial(_range_of, node)
    if isinstance(node, Infix):
        return _infix(node, arrays)
    if isinstance(node, Prefix):
        return _infix(Infix("-", Scalar(0.0), node.operand), arrays)
    if isinstance(node, ArrayConstant):
        items = [item for row in node.rows for item in row]
        if len(items) != len(node.rows) * len(node.rows[0]):
            return _unworkable("its formula cannot be read")
        return lambda _: Matrix(items, len(node.rows), len(node.rows[0]))
    return _unworkable(node.reason) if isinstance(node, Unresolved) else _call(node, arrays)


def caught(step: Step, scope: Scope) -> Any:
    """What a step gives, with an error as a value."""
    try:
        return step(scope)
    except FAILURES as failure:
        return error_of(failure)


def _unworkable(reason: str) -> Step:
    def step(_: Scope) -> None:
        raise UnworkableError(reason)

    return step


def _range_of(ref: Ref, scope: Scope) -> CellRange:
    if ref.sheet.startswith("[") and ref.sheet not in scope.book.linked:
        raise UnworkableError("it refers to another workbook, whose values are not stored here")
    return ref.at(scope.row, scope.column)


def operate(operator: str, scope: Scope, left: Value, right: Value) -> Value:
    if operator in COMPARISONS:
        return compare(left, right) in COMPARISONS[operator]
    if operator == "&":
        return fitted(to_text(left) + to_text(right))
    result = ARITHMETIC[operator](scope.number(left), scope.number(right))
    if not math.isfinite(result):
        raise FormulaError(BAD_NUMBER)
    return result


def _infix(node: Infix, arrays: bool) -> Step:
    left, right = value_step(node.left, arrays), value_step(node.right, arrays)
    sign = node.operator
    if arrays:
        return lambda scope: broadcast(partial(operate, sign, scope), (left(scope), right(scope)))
    return lambda scope: operate(sign, scope, left(scope), right(scope))


def _call(node: Call, arrays: bool) -> Step:
    name, count = node.name, len(node.arguments)
    if (name == "IF" and count == 3) or (name == "CHOOSE" and count > 1):
        return _branching(node, arrays)
    if name in ("IFERROR", "IFNA") and count == 2:
        return _fallback(node, arrays)
    function = FUNCTIONS.get(name)
    kinds = function.kinds(count) if function else None
    if function is None or kinds is None:
        form = " in that form" if function else ""
        return _unworkable(f"to4 does not work the function {name}{form}")
    steps = [_argument(each, k, arrays) for each, k in zip(node.arguments, kinds, strict=True)]
    run = function.run
    if arrays:
        return partial(_call_over_arrays, run, steps, kinds)
    pairs = [(step, _CONVERSIONS.get(kind)) for step, kind in zip(steps, kinds, strict=True)]
    return lambda scope: run(
        scope, *[convert(scope, step(scope)) if convert else step(scope) for step, convert in pairs]
    )


def _argument(node: Node, kind: str, arrays: bool) -> Step:
    if kind in "ra":
        return partial(caught, argument_step(node, arrays or kind == "a"))
    return partial(caught, value_step(node, arrays)) if kind == "e" else value_step(node, arrays)


def _call_over_arrays(
    run: Callable[..., Any], steps: Sequence[Step], kinds: str, scope: Scope
) -> Any:
    arguments = [step(scope) for step in steps]
    singles = [index for index, kind in enumerate(kinds) if kind not in "ra"]
    values = [arguments[index] for index in singles]

    def call(*items: Value) -> Any:
        for index, item in zip(singles, items, strict=True):
            convert = _CONVERSIONS.get(kinds[index])
            arguments[index] = convert(scope, item) if convert else item
        return run(scope, *arguments)

    if any(isinstance(each, Matrix) for each in values):
        return broadcast(lambda *items: _item(scope, call(*items)), values)
    return call(*values)


def _item(scope: Scope, result: Any) -> Value:
    if isinstance(result, CellRange) and not result.is_cell:
        raise UnworkableError("it works on an array of ranges")
    return scope.single(result)


def branch_number(name: str, scope: Scope, selector: Value, count: int) -> int:
    """Which of its branches, from 0, an IF or a CHOOSE takes."""
    if name == "IF":
        return 0 if to_truth(selector) else 1
    number = int(scope.number(selector))
    if not 1 <= number <= count:
        raise FormulaError(BAD_VALUE)
    return number - 1


def _branching(node: Call, arrays: bool) -> Step:
    selector = value_step(node.arguments[0], arrays)
    # An omitted branch is 0, and not a blank.
    written = [Scalar(0.0) if each == Scalar(None) else each for each in node.arguments[1:]]
    branches = [argument_step(each, arrays) for each in written]
    name, count = node.name, len(branches)

    def step(scope: Scope) -> Any:
        chosen = selector(scope)
        if not isinstance(chosen, Matrix):
            return branches[branch_number(name, scope, chosen, count)](scope)
        options = [scope.spread(caught(branch, scope)) for branch in branches]
        return broadcast(
            lambda item, *items: items[branch_number(name, scope, item, count)], [chosen, *options]
        )

    return step


def _fallback(node: Call, arrays: bool) -> Step:
    first, second = (value_step(each, arrays) for each in node.arguments)

    def is_caught(value: Value) -> bool:
        return isinstance(value, CellError) and (node.name == "IFERROR" or value == NOT_AVAILABLE)

    def step(scope: Scope) -> Any:
        value = caught(first, scope)
        if isinstance(value, Matrix):
            pairs = (value, caught(second, scope))
            return broadcast(lambda item, other: other if is_caught(item) else item, pairs)
        return second(scope) if is_caught(value) else value

    return step
