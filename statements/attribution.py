"""Attributing the change in a figure, from one book to another, to the inputs behind it.

The change is passed down through both books' expressions at once. A sum hands each term its own
change. A product hands each factor its change times the mean of the other, and every other
operator does the like: an operand gets the mean of its effect over all orders of making the
changes. Each step is exact, so the effects add up to the whole, and no order is favoured.
"""

import heapq
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from itertools import permutations
from typing import NamedTuple

from statements.arithmetic import CONTEXT, OPERATORS
from statements.evaluation import Values
from statements.expressions import Constant, Expr, Operation
from statements.lines import Line, lines_in

_ZERO, _ONE = Decimal(0), Decimal(1)
_SIGNS = {"add": (1, 1), "sub": (1, -1), "neg": (-1,)}
_MOST_PERMUTED = 4


class Pair(NamedTuple):
    """A line before and after. One side is None where only the other book has it."""

    before: Line | None
    after: Line | None

    @property
    def line(self) -> Line:
        line = self.before if self.after is None else self.after
        assert line is not None
        return line


def attribute(
    before: Values,
    after: Values,
    id: str,
    identity: Callable[[Line], Hashable],
    opens: Callable[[Line], bool],
) -> dict[Pair, Decimal]:
    """The effect of each pair of inputs on the line `id`.

    `identity` tells which terms of two sums are the same thing. A term that only one book has is
    traced to its own inputs through the lines that `opens` allows. Any other computed line whose
    rule differs between the books is itself given the effect.
    """
    attribution = Attribution(before, after, identity, opens)
    with localcontext(CONTEXT):
        return attribution.run(before.book.lines[id], after.book.lines[id])


@dataclass
class Attribution:
    """Passes a change down from one line to its inputs, through both books at once."""

    _before: Values
    _after: Values
    _identity: Callable[[Line], Hashable]
    _opens: Callable[[Line], bool]
    _weights: dict[Pair, Decimal] = field(default_factory=dict)
    _pending: list[tuple[int, int, Pair]] = field(default_factory=list)
    _effects: dict[Pair, Decimal] = field(default_factory=dict)

    def run(self, before: Line, after: Line) -> dict[Pair, Decimal]:
        self._queue(before, after, _ONE)
        while self._pending:
            *_, pair = heapq.heappop(self._pending)
            self._open(pair, self._weights.pop(pair))
        return self._effects

    def _queue(self, before: Line | None, after: Line | None, weight: Decimal) -> None:
        pair = Pair(*(None if line is None else line.original for line in (before, after)))
        if pair not in self._weights:
            # Latest lines first, so that a pair has all its weight before it is opened.
            first = -1 if pair.before is None else self._before.book.order[pair.before]
            second = -1 if pair.after is None else self._after.book.order[pair.after]
            heapq.heappush(self._pending, (-first - second, first, pair))
        self._weights[pair] = self._weights.get(pair, _ZERO) + weight

    def _open(self, pair: Pair, weight: Decimal) -> None:
        before, after = (None if line is None else line.expr for line in pair)
        sides = zip(pair, (before, after), strict=True)
        # An input that is given is where a trace ends; one that is not provided is as if absent.
        is_given = any(
            line is not None and rule is None and line.is_provided for line, rule in sides
        )
        if is_given or (before is None and after is None):
            self._add_effect(pair, pair.before, pair.after, weight)
        else:
            self._pass(pair, before, after, weight)

    def _pass(self, owner: Pair, before: Expr | None, after: Expr | None, weight: Decimal) -> None:
        """Account for weight × (after − before), two parts of the owner's rules."""
        if _is_nothing(before) or _is_nothing(after):
            self._pass_one_side(owner, before, after, weight)
        elif isinstance(before, Line) and isinstance(after, Line):
            self._queue(before, after, weight)
        elif (
            isinstance(before, Operation) and isinstance(after, Operation) and _alike(before, after)
        ):
            self._pass_operation(owner, before, after, weight)
        elif before is not None and after is not None:
            self._pass_unlike(owner, before, after, weight)

    def _pass_unlike(self, owner: Pair, before: Expr, after: Expr, weight: Decimal) -> None:
        self._add_effect(owner, before, after, weight)

    def _pass_operation(
        self, owner: Pair, before: Operation, after: Operation, weight: Decimal
    ) -> None:
        if before.operator == "sum":
            for old, new in self._matched(before.operands, after.operands):
                self._pass(owner, old, new, weight)
            return
        try:
            slopes = self._slopes(before, after)
        except ArithmeticError:  # It has no value partway through the change.
            self._add_effect(owner, before, after, weight)
            return
        for old, new, slope in zip(before.operands, after.operands, slopes, strict=True):
            if slope:
                self._pass(owner, old, new, weight * slope)

    def _slopes(self, before: Operation, after: Operation) -> Sequence[Decimal | int]:
        """Numbers that, times each operand's change, add up to the operation's change."""
        if before.operator in _SIGNS:
            return _SIGNS[before.operator]
        count = len(before.operands)
        if before.operator == "mean":
            return [_ONE / count] * count
        if before.operator in ("if", "choose"):
            return self._branch_slopes(before, after)
        if before.operator == "iserror":
            raise ArithmeticError
        old = [self._before.of(operand) for operand in before.operands]
        new = [self._after.of(operand) for operand in after.operands]
        if before.operator == "mul":
            return (old[1] + new[1]) / 2, (old[0] + new[0]) / 2
        if before.operator == "div":
            return (1 / old[1] + 1 / new[1]) / 2, -(old[0] + new[0]) / 2 / (old[1] * new[1])
        return _mean_slopes(OPERATORS[before.operator], old, new)

    def _branch_slopes(self, before: Operation, after: Operation) -> list[Decimal]:
        old, new = self._before.branch_index(before), self._after.branch_index(after)
        slopes = [_ZERO] * len(before.operands)
        if old == new:
            slopes[old] = _ONE
            return slopes
        jump = self._after.of(after) - self._before.of(before)
        # A branch that an `if` passes over may have no value, so its condition takes the whole.
        if before.operator == "choose":
            for index in (old, new):
                slopes[index] = _ONE / 2
                jump -= self._change(before.operands[index], after.operands[index]) / 2
        slopes[0] = jump / self._change(before.operands[0], after.operands[0])
        return slopes

    def _pass_one_side(
        self, owner: Pair, before: Expr | None, after: Expr | None, weight: Decimal
    ) -> None:
        is_new = _is_nothing(before)
        expr, values = (after, self._after) if is_new else (before, self._before)
        parts: Sequence[tuple[Expr, Decimal | int]] = ()
        if isinstance(expr, Operation):
            parts = _parts(expr, values)
        if not self._opens(owner.line) or not (parts or isinstance(expr, Line)):
            self._add_effect(owner, before, after, weight)
        elif isinstance(expr, Line):
            self._queue(None if is_new else expr, expr if is_new else None, weight)
        else:
            for part, share in parts:
                self._pass(
                    owner, None if is_new else part, part if is_new else None, weight * share
                )

    def _matched(
        self, before: Sequence[Expr], after: Sequence[Expr]
    ) -> list[tuple[Expr | None, Expr | None]]:
        def key(term: Expr) -> Hashable:
            return tuple(self._identity(line.original) for line in lines_in(term))

        unmatched: dict[Hashable, list[Expr]] = {}
        for term in before:
            unmatched.setdefault(key(term), []).append(term)
        pairs: list[tuple[Expr | None, Expr | None]] = []
        for term in after:
            candidates = unmatched.get(key(term))
            pairs.append((candidates.pop(0) if candidates else None, term))
        return pairs + [(term, None) for terms in unmatched.values() for term in terms]

    def _change(self, before: Expr | None, after: Expr | None) -> Decimal:
        old = _ZERO if before is None else self._before.of(before)
        return (_ZERO if after is None else self._after.of(after)) - old

    def _add_effect(
        self, pair: Pair, before: Expr | None, after: Expr | None, weight: Decimal
    ) -> None:
        if change := self._change(before, after):
            self._effects[pair] = self._effects.get(pair, _ZERO) + weight * change


def _is_nothing(expr: Expr | None) -> bool:
    return expr is None or (isinstance(expr, Constant) and not expr.value)


def _alike(before: Operation, after: Operation) -> bool:
    same_size = before.operator == "sum" or len(before.operands) == len(after.operands)
    return before.operator == after.operator and same_size


def _parts(expr: Operation, values: Values) -> list[tuple[Expr, Decimal | int]]:
    """The operands that a whole value is due to. Rules put the quantity first, then its rate."""
    operator, operands = expr.operator, expr.operands
    if operator in _SIGNS:
        return list(zip(operands, _SIGNS[operator], strict=True))
    if operator in ("sum", "mean"):
        share = _ONE if operator == "sum" else _ONE / len(operands)
        return [(operand, share) for operand in operands]
    if operator in ("mul", "div"):
        factor = values.of(operands[1])
        return [(operands[0], factor if operator == "mul" else 1 / factor)]
    return []


def _mean_slopes(
    function: Callable[..., Decimal], old: list[Decimal], new: list[Decimal]
) -> list[Decimal]:
    changed = [index for index in range(len(old)) if old[index] != new[index]]
    slopes = [_ZERO] * len(old)
    # An order and its reverse still share any two operands' joint effect evenly.
    is_few = len(changed) <= _MOST_PERMUTED
    orders = list(permutations(changed)) if is_few else [(*changed,), (*reversed(changed),)]
    for order in orders:
        point, end = list(old), function(*old)
        for index in order:
            point[index] = new[index]
            start, end = end, function(*point)
            slopes[index] += (end - start) / (new[index] - old[index]) / len(orders)
    return slopes
