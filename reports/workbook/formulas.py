"""An expression as a formula, with only functions that every Excel and LibreOffice has."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from reports.workbook.page import Address
from statements import Constant, Expr, Line, Operation
from statements.expressions import Operator, as_expr
from statements.units import decimal_text

_SIGNED, _SUM, _PRODUCT, _ATOM = range(4)
_INFIX = {"add": ("+", _SUM), "sub": ("-", _SUM), "mul": ("*", _PRODUCT), "div": ("/", _PRODUCT)}
_COMPARISONS = {"lt": "<", "le": "<=", "eq": "="}
_FUNCTIONS = {"abs": "ABS", "round": "ROUND", "pow": "POWER", "ln": "LN", "floor": "INT"}
_AGGREGATES = {"sum": "SUM", "mean": "AVERAGE", "min": "MIN", "max": "MAX"}
# Excel allows 255 arguments, 8,192 characters and 64 levels. No function here has more than four
# operands besides the aggregates, so a formula whose parts are within these is within Excel's.
_MOST_ARGUMENTS = 255
_LONGEST_PART = 1_900
_MOST_BRACKETS = 56


class _Argument(NamedTuple):
    text: str
    terms: Sequence[Expr]


def options_of(line: Line) -> tuple[str, ...]:
    """A choice's options, also where the line only repeats one."""
    while not line.options and isinstance(line.expr, Line):
        line = line.expr
    return line.options


class Formula:
    """Writes the rule of one line.

    A part too large for Excel is handed to `own_cell`, which gives it a cell of its own.
    """

    def __init__(
        self,
        line: Line,
        addresses: Mapping[Line, Address],
        own_cell: Callable[[Expr, str], Address],
    ) -> None:
        self._line = line
        self._sheet = addresses[line].sheet
        self._addresses = addresses
        self._own_cell = own_cell

    def text(self) -> str:
        expr = self._line.expr
        assert expr is not None
        return f"={self._reference(expr) if isinstance(expr, Line) else self._write(expr)[0]}"

    def _operand(self, expr: Expr, precedence: int = _SIGNED) -> str:
        text, strength = self._write(expr)
        if len(text) > _LONGEST_PART or text.count("(") > _MOST_BRACKETS:
            return self._own_cell(expr, f"={text}").a1()
        return f"({text})" if strength < precedence else text

    def _write(self, expr: Expr) -> tuple[str, int]:
        if isinstance(expr, Line):
            if options := options_of(expr):
                return self._choice(expr, [as_expr(n) for n in range(len(options))]), _ATOM
            return self._reference(expr), _ATOM
        if isinstance(expr, Constant):
            return decimal_text(expr.value), _ATOM if expr.value >= 0 else _SIGNED
        assert isinstance(expr, Operation)
        operator, operands = expr.operator, expr.operands
        if operator in _INFIX:
            sign, strength = _INFIX[operator]
            left = self._operand(operands[0], strength)
            return f"{left}{sign}{self._operand(operands[1], strength + 1)}", strength
        if operator in _AGGREGATES:
            return self._aggregate(operator, operands)
        if operator == "neg":
            return f"-{self._operand(operands[0], _ATOM)}", _SIGNED
        if operator == "digits":  # which is all that a spreadsheet keeps
            return self._write(operands[0])
        if operator == "payment":
            return f"-PMT({self._listed(operands)})", _SIGNED
        if operator == "months":
            day = self._operand(operands[0])
            return f"YEAR({day})*12+MONTH({day})", _SUM
        return self._function(expr), _ATOM

    def _function(self, expr: Operation) -> str:
        if expr.operator == "error":
            return "NA()"
        first, *rest = expr.operands
        if expr.operator == "iserror":
            return f"IF(ISERROR({self._operand(first)}),1,0)"
        if expr.operator in ("nth", "irr"):
            # CHOOSE makes an array of terms that may lie anywhere.
            numbers = ",".join(str(number) for number in range(1, len(rest) + 1))
            name = "SMALL" if expr.operator == "nth" else "IRR"
            array = f"CHOOSE({{{numbers}}},{self._listed(rest)})"
            return f"SUMPRODUCT({name}({array},{self._operand(first)}))"
        if expr.operator in _COMPARISONS:
            return f"IF({self._condition(expr)},1,0)"
        if expr.operator == "if":
            return f"IF({self._condition(first)},{self._listed(rest)})"
        if expr.operator == "choose":
            assert isinstance(first, Line)
            return self._choice(first, rest)
        return f"{_FUNCTIONS[expr.operator]}({self._listed(expr.operands)})"

    def _listed(self, operands: Sequence[Expr]) -> str:
        return ",".join(map(self._operand, operands))

    def _condition(self, expr: Expr) -> str:
        if isinstance(expr, Operation) and expr.operator in _COMPARISONS:
            return _COMPARISONS[expr.operator].join(map(self._operand, expr.operands))
        return f"{self._operand(expr)}<>0"

    def _choice(self, choice: Line, branches: Sequence[Expr]) -> str:
        """Write a choice as nested IFs. Any text that is not an option gives #N/A."""
        cell, text = self._reference(choice), "NA()"
        for option, branch in reversed(list(zip(options_of(choice), branches, strict=True))):
            word = option.replace('"', '""')
            text = f'IF({cell}="{word}",{self._operand(branch)},{text})'
        return text

    def _aggregate(self, operator: Operator, operands: Sequence[Expr]) -> tuple[str, int]:
        arguments = [_Argument(self._run_text(run), run) for run in self._runs(operands)]
        batches = _batches(arguments)
        if len(batches) == 1:
            return _call(operator, arguments), _ATOM
        inner: Operator = "sum" if operator == "mean" else operator
        while len(batches) > 1:
            arguments = [self._subtotal(inner, batch) for batch in batches]
            batches = _batches(arguments)
        whole = _call(inner, arguments)
        return (f"{whole}/{len(operands)}", _PRODUCT) if operator == "mean" else (whole, _ATOM)

    def _subtotal(self, operator: Operator, batch: Sequence[_Argument]) -> _Argument:
        part = Operation(operator, tuple(term for each in batch for term in each.terms))
        return _Argument(self._own_cell(part, f"={_call(operator, batch)}").a1(), [part])

    def _runs(self, operands: Sequence[Expr]) -> list[list[Expr]]:
        """The operands, with those that follow one another down or across put together."""
        runs: list[list[Expr]] = []
        previous = direction = None
        for operand in operands:
            is_figure = isinstance(operand, Line) and not options_of(operand)
            here = self._addresses[operand] if isinstance(operand, Line) and is_figure else None
            step = _step(previous, here)
            if step and direction in (None, step):
                runs[-1].append(operand)
                direction = step
            else:
                runs.append([operand])
                direction = None
            previous = here
        return runs

    def _run_text(self, run: Sequence[Expr]) -> str:
        first, last = run[0], run[-1]
        if len(run) > 1 and isinstance(first, Line) and isinstance(last, Line):
            return f"{self._reference(first)}:{self._addresses[last].a1(self._is_anchored(last))}"
        return self._operand(first)

    def _reference(self, line: Line) -> str:
        address, anchored = self._addresses[line], self._is_anchored(line)
        return address.a1(anchored) if address.sheet == self._sheet else address.full(anchored)

    def _is_anchored(self, line: Line) -> bool:
        """Whether to refer to it with dollar signs, so that a table's formula fills down."""
        return self._line.row is not None and line.row is None


def _step(previous: Address | None, here: Address | None) -> tuple[int, int] | None:
    if previous is None or here is None or previous.sheet != here.sheet:
        return None
    step = here.row - previous.row, here.column - previous.column
    return step if step in ((1, 0), (0, 1)) else None


def _call(operator: Operator, arguments: Sequence[_Argument]) -> str:
    return f"{_AGGREGATES[operator]}({','.join(each.text for each in arguments)})"


def _batches(arguments: Sequence[_Argument]) -> list[list[_Argument]]:
    batches: list[list[_Argument]] = [[]]
    length = 0
    for argument in arguments:
        length += len(argument.text) + 1
        if len(batches[-1]) == _MOST_ARGUMENTS or length > 4 * _LONGEST_PART:
            batches.append([])
            length = len(argument.text) + 1
        batches[-1].append(argument)
    return batches
