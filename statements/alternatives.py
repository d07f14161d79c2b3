"""What a figure would be under a choice's other option, as live lines."""

from collections.abc import Sequence

from statements.book import Statement
from statements.evaluation import upstream
from statements.expressions import Expr, Operation
from statements.lines import Line


class Alternatives:
    """Recomputes targets under a choice's other option, copying only the lines that it reaches."""

    def __init__(self, targets: Sequence[Line], workings: Statement) -> None:
        self._targets = targets
        self._workings = workings
        needed = set(upstream(targets))
        lines = workings.book.lines.values()
        self._rules = [(line, set(line.operands)) for line in lines if line in needed]

    def otherwise(self, choice: Line) -> list[Line]:
        """Each target as it would be with `choice` the other way."""
        copies: dict[Line, Line] = {}
        self._workings.heading(f"With the other option of {choice.id}")
        for line, operands in self._rules:
            if line.expr is None or (choice not in operands and copies.keys().isdisjoint(operands)):
                continue
            rule = _rewritten(line.expr, choice, copies)
            if isinstance(rule, Line):
                copies[line] = rule
                continue
            id = f"{choice.id}:{line.id}"
            copies[line] = self._workings.line(id, line.label, rule, line.citation, line.unit)
            copies[line].listed = False
        return [copies.get(target, target) for target in self._targets]


def _rewritten(expr: Expr, choice: Line, copies: dict[Line, Line]) -> Expr:
    if isinstance(expr, Line):
        return copies.get(expr, expr)
    if not isinstance(expr, Operation):
        return expr
    operands = [_rewritten(operand, choice, copies) for operand in expr.operands]
    if expr.operator == "choose" and operands[0] is choice:
        operands[1:] = reversed(operands[1:])
    return Operation(expr.operator, tuple(operands))
