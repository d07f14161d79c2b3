"""Truths, and tests of what kind a value is. IF, CHOOSE and IFERROR are in `compiling`."""

from collections.abc import Callable, Sequence

from form1_inputs.spreadsheet.calculation.functions.registry import function
from form1_inputs.spreadsheet.calculation.scope import Argument, Scope
from form1_inputs.spreadsheet.coercion import BAD_VALUE, NOT_AVAILABLE, FormulaError, to_truth
from form1_inputs.spreadsheet.contents import CellError, Value

KIND_TESTS: dict[str, Callable[[Value], bool]] = {
    "ISNUMBER": lambda value: type(value) is float,
    "ISBLANK": lambda value: value is None,
    "ISTEXT": lambda value: isinstance(value, str),
    "ISNONTEXT": lambda value: not isinstance(value, str),
    "ISLOGICAL": lambda value: isinstance(value, bool),
    "ISERROR": lambda value: isinstance(value, CellError),
    "ISERR": lambda value: isinstance(value, CellError) and value != NOT_AVAILABLE,
    "ISNA": lambda value: value == NOT_AVAILABLE,
}
for _name, _test in KIND_TESTS.items():
    function(_name, "e")(lambda _, value, test=_test: test(value))


def _truths(scope: Scope, arguments: Sequence[Argument]) -> list[bool]:
    truths = [
        to_truth(value)
        for value, is_direct in scope.listed(arguments)
        if is_direct or not isinstance(value, str)
    ]
    if not truths:
        raise FormulaError(BAD_VALUE)
    return truths


function("AND", "r|r...")(lambda scope, *arguments: all(_truths(scope, arguments)))
function("OR", "r|r...")(lambda scope, *arguments: any(_truths(scope, arguments)))
function("XOR", "r|r...")(lambda scope, *arguments: sum(_truths(scope, arguments)) % 2 == 1)
function("NOT", "b")(lambda _, truth: not truth)
function("TRUE", "")(lambda _: True)
function("FALSE", "")(lambda _: False)
function("NA", "")(lambda _: NOT_AVAILABLE)
function("ISEVEN", "i")(lambda _, number: number % 2 == 0)
function("ISODD", "i")(lambda _, number: number % 2 == 1)
function("N", "v")(lambda _, value: float(value) if isinstance(value, float | bool) else 0.0)
function("T", "v")(lambda _, value: value if isinstance(value, str) else "")
