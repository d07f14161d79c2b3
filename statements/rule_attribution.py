"""Attributing a change between two books whose rules may differ, as two spreadsheets' do.

Where a rule differs, the old rule is first worked on the new book's values. What that moves is
passed down to the inputs as usual, and the rest is the effect of the new rule.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, localcontext

from statements.arithmetic import CONTEXT
from statements.attribution import Attribution, Pair
from statements.evaluation import Values
from statements.expressions import Constant, Expr, Operation
from statements.findings import InputError
from statements.lines import Line

_ZERO = Decimal(0)


@dataclass(frozen=True, slots=True)
class Counterparts:
    """How two books correspond. `later` gives an old line's new one, if the new book has it."""

    later: Callable[[Line], Line | None]
    is_in_both: Callable[[Line], bool]
    is_rewritten: Callable[[Pair], bool]


def attribute_with_rules(
    before: Values, after: Values, figure: tuple[Line, Line], counterparts: Counterparts
) -> dict[Pair, Decimal]:
    """The effect on a figure of each changed input and each changed rule. They add up exactly."""

    def identity(line: Line) -> Line:
        is_old = before.book.lines.get(line.id) is line
        later = counterparts.later(line) if is_old else None
        return line if later is None else later

    attribution = _RuleAttribution(
        before, after, identity, lambda _: True, counterparts=counterparts
    )
    with localcontext(CONTEXT):
        return attribution.run(*figure)


@dataclass
class _RuleAttribution(Attribution):
    counterparts: Counterparts = field(kw_only=True)

    def _open(self, pair: Pair, weight: Decimal) -> None:
        before, after = pair
        if before is None or after is None or not self.counterparts.is_rewritten(pair):
            super()._open(pair, weight)
        else:
            old_rule = Constant(self._before[before.id]) if before.expr is None else before.expr
            self._pass_across_rules(pair, old_rule, after, weight)

    def _pass(self, owner: Pair, before: Expr | None, after: Expr | None, weight: Decimal) -> None:
        before, after = (None if x is None else _without_workings(x) for x in (before, after))
        is_other_line = isinstance(before, Line) and self.counterparts.later(before) is not after
        if isinstance(before, Line) and isinstance(after, Line) and is_other_line:
            self._pass_across_rules(owner, before, after, weight)
        else:
            super()._pass(owner, before, after, weight)

    def _pass_unlike(self, owner: Pair, before: Expr, after: Expr, weight: Decimal) -> None:
        self._pass_across_rules(owner, before, after, weight)

    def _pass_operation(
        self, owner: Pair, before: Operation, after: Operation, weight: Decimal
    ) -> None:
        if before.operator == "sum":
            super()._pass_operation(owner, before, after, weight)
            return
        slopes = self._slopes_or_own_effect(owner, before, after, weight)
        for old, new, slope in zip(before.operands, after.operands, slopes, strict=True):
            if slope:
                self._pass(owner, old, new, weight * slope)

    def _pass_one_side(
        self, owner: Pair, before: Expr | None, after: Expr | None, weight: Decimal
    ) -> None:
        lines = (each for each in (before, after) if isinstance(each, Line))
        if any(map(self.counterparts.is_in_both, lines)):
            # The line is no different; it is the rule that now takes it in or leaves it out.
            self._add_effect(owner, before, after, weight)
        else:
            super()._pass_one_side(owner, before, after, weight)

    def _pass_across_rules(self, owner: Pair, before: Expr, after: Expr, weight: Decimal) -> None:
        carried = self._carried(before)
        try:
            rest = self._after.of(after) - self._after.of(carried)
        except (ArithmeticError, InputError):
            self._add_effect(owner, before, after, weight)
            return
        if rest:
            self._effects[owner] = self._effects.get(owner, _ZERO) + weight * rest
        self._pass_carried(owner, before, carried, weight)

    def _carried(self, expr: Expr) -> Expr:
        """An old expression over the new book's lines. A line that is gone keeps its value."""
        expr = _without_workings(expr)
        if isinstance(expr, Line):
            later = self.counterparts.later(expr)
            return Constant(self._before[expr.id]) if later is None else later
        if isinstance(expr, Operation):
            return Operation(expr.operator, tuple(map(self._carried, expr.operands)))
        return expr

    def _pass_carried(self, owner: Pair, before: Expr, carried: Expr, weight: Decimal) -> None:
        before = _without_workings(before)
        if isinstance(before, Line) and isinstance(carried, Line):
            self._queue(before, carried, weight)
        elif isinstance(before, Operation) and isinstance(carried, Operation):
            slopes = self._slopes_or_own_effect(owner, before, carried, weight)
            for old, new, slope in zip(before.operands, carried.operands, slopes, strict=True):
                if slope:
                    self._pass_carried(owner, old, new, weight * slope)

    def _slopes_or_own_effect(
        self, owner: Pair, before: Operation, after: Operation, weight: Decimal
    ) -> Sequence[Decimal | int]:
        """The slopes. Where a step between the two has no value, the owner takes the whole."""
        if before.operator == "sum":
            return [1] * len(before.operands)
        try:
            return self._slopes(before, after)
        except (ArithmeticError, InputError, KeyError):
            self._add_effect(owner, before, after, weight)
            return [0] * len(before.operands)


def _without_workings(expr: Expr) -> Expr:
    """Put a working's own rule in its place, since no working has a counterpart."""
    while isinstance(expr, Line) and not expr.listed and expr.expr is not None:
        expr = expr.expr
    if (
        isinstance(expr, Operation)
        and expr.operator == "sum"
        and any(map(_is_working, expr.operands))
    ):
        return Operation("sum", tuple(_terms(expr)))
    return expr


def _is_working(expr: Expr) -> bool:
    return isinstance(expr, Line) and not expr.listed


def _terms(total: Operation) -> Iterator[Expr]:
    for operand in total.operands:
        term = _without_workings(operand)
        is_part = _is_working(operand) and isinstance(term, Operation) and term.operator == "sum"
        yield from term.operands if is_part and isinstance(term, Operation) else (term,)
