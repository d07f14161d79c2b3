"""Passing changes on through the formulas that depend on them."""

from __future__ import annotations

import heapq
import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from form1_inputs.spreadsheet.addresses import CellRange, Key
from form1_inputs.spreadsheet.calculation.formulas import CompiledFormula
from form1_inputs.spreadsheet.calculation.graph import DependencyGraph
from form1_inputs.spreadsheet.calculation.grid import Layout, Place, ValueGrid
from form1_inputs.spreadsheet.calculation.scope import Scope
from form1_inputs.spreadsheet.coercion import UnworkableError
from form1_inputs.spreadsheet.contents import Spreadsheet, Value

CIRCULAR = "it is part of a circular reference"
# Each pass may show that an OFFSET or an INDIRECT reads cells that must be worked before it.
_MOST_PASSES = 20


@dataclass(frozen=True, eq=False)
class CellState:
    """Every cell's value and formula. `held` gives the reason why a formula is not followed."""

    book: Spreadsheet
    values: dict[Key, Value]
    formulas: Mapping[Key, CompiledFormula]
    layout: Layout
    computed: Mapping[Key, frozenset[CellRange]] = field(default_factory=dict)
    held: Mapping[Key, str] = field(default_factory=dict)
    uncertain: frozenset[Key] = frozenset()
    known_graph: DependencyGraph | None = None

    @cached_property
    def graph(self) -> DependencyGraph:
        return self.known_graph or DependencyGraph(self.formulas, self.layout, self.computed)

    def scope(self) -> Scope:
        return Scope(self.book, ValueGrid(self.values, self.layout))

    def blind_cells(self) -> list[Key]:
        """The held cells that any change might have moved."""
        return [key for key in self.held if self.formulas[key].may_read_anything]


def is_same(one: Value, other: Value) -> bool:
    """Whether two values are equal, but for the digits that saving a file drops."""
    if type(one) is float and type(other) is float:
        return math.isclose(one, other, rel_tol=1e-14)
    return type(one) is type(other) and one == other


def propagate(state: CellState, moved: Collection[Place], stale: Collection[Key] = ()) -> CellState:
    """The state once the `stale` formulas, and all that read what has `moved`, are worked again.

    A formula that cannot be worked is held, and a held one that is reached becomes uncertain.
    """
    for remaining in reversed(range(_MOST_PASSES)):
        run = _Pass(state)
        run.work(moved, stale)
        if not run.unforeseen or not remaining:
            break
        state = replace(state, computed={**state.computed, **run.unforeseen}, known_graph=None)
    failed = run.failed | dict.fromkeys(run.unforeseen, "its references do not settle")
    doubted = {*run.doubted, *failed, *state.uncertain, *(state.blind_cells() if moved else ())}
    uncertain = _with_dependents(state, doubted) if doubted else frozenset()
    return replace(
        state, values=run.values, held={**state.held, **failed}, uncertain=uncertain,
        known_graph=state.graph,
    )  # fmt: skip


def _with_dependents(state: CellState, cells: Iterable[Key]) -> frozenset[Key]:
    # A formula that has been given a value is still in the graph, but no longer reads anything.
    overwritten = {key for key in state.graph.precedents if len(key) == 3} - state.formulas.keys()
    reached = state.graph.downstream(cells, overwritten)
    return frozenset(place for place in reached if len(place) == 3)


class _Pass:
    def __init__(self, state: CellState) -> None:
        self._state = state
        self.values = dict(state.values)
        self._scope = Scope(state.book, ValueGrid(self.values, state.layout))
        self.doubted: list[Key] = []
        self.failed: dict[Key, str] = {}
        self.unforeseen: dict[Key, frozenset[CellRange]] = {}

    def work(self, moved: Collection[Place], stale: Collection[Key]) -> None:
        order, dependents = self._state.graph.order, self._state.graph.dependents
        queued = {*stale, *(reader for place in moved for reader in dependents.get(place, ()))}
        pending = sorted((order[place], place) for place in queued)
        while pending:
            _, place = heapq.heappop(pending)
            if len(place) == 3 and not self._moves(place):
                continue
            for reader in dependents.get(place, ()):
                if reader not in queued:
                    queued.add(reader)
                    heapq.heappush(pending, (order[reader], reader))

    def _moves(self, key: Key) -> bool:
        state, scope = self._state, self._scope
        formula = state.formulas.get(key)
        if formula is None:
            return False
        if key in state.held:
            self.doubted.append(key)
            return False
        if key in state.graph.circular:
            self.failed[key] = CIRCULAR
            return False
        try:
            value = formula.value(scope, key)
        except UnworkableError as error:
            self.failed[key] = str(error)
            value = self.values[key]
        if scope.computed:
            foreseen = state.computed.get(key, frozenset())
            if not foreseen.issuperset(scope.computed):
                self.unforeseen[key] = frozenset(scope.computed)
        if is_same(value, self.values[key]):
            return False
        self.values[key] = value
        return True
