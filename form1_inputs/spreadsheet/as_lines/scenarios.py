"""Many scenarios of a workbook at once."""

import math
from collections.abc import Mapping, Sequence
from typing import Protocol, Self

import numpy

from form1_inputs.spreadsheet.as_lines.sheet_lines import SheetLines
from form1_inputs.spreadsheet.calculation.graph import reachable
from form1_inputs.spreadsheet.contents import Value
from statements.arrays import Array, evaluate_arrays

# Scenarios that unsettle a lookup are worked one by one, up to about this many cells in all.
_MOST_CELLS_ONE_BY_ONE = 1_000_000
_WATCHED_AT_ONCE = 4_000_000


class Changeable(Protocol):
    """What a sweep needs of a Recalculation."""

    @property
    def uncertain(self) -> list[str]: ...
    def value(self, id: str) -> Value: ...
    def changed(self, changes: Mapping[str, float]) -> Self: ...
    def lines(self, targets: Sequence[str]) -> SheetLines: ...


def sweep(
    start: Changeable, varied: Mapping[str, Array], targets: Sequence[str]
) -> tuple[dict[str, Array], dict[str, Array]]:
    count = len(next(iter(varied.values())))
    now = {id: start.value(id) for id in varied}
    # Each varied cell is made an input, at its own value if that is a number.
    base = start.changed({id: v if type(v) is float else varied[id][0] for id, v in now.items()})
    lines = base.lines([*targets, *varied])
    numeric = [id for id in targets if id in lines.book.lines]
    results = {id: numpy.full(count, math.nan) for id in targets}
    doubts = {id: numpy.full(count, id not in numeric) for id in targets}
    _by_arrays(lines, varied, numeric, results, doubts)
    for id in set(base.uncertain).intersection(targets):
        doubts[id][:] = True
    unsettled = numpy.flatnonzero(numpy.any(list(doubts.values()), axis=0))
    if len(unsettled) * len(lines.book.lines) <= _MOST_CELLS_ONE_BY_ONE:
        for index in unsettled:
            scenario = start.changed({id: values[index] for id, values in varied.items()})
            for id in targets:
                value = scenario.value(id)
                results[id][index] = value if isinstance(value, float | bool) else math.nan
                doubts[id][index] = id in scenario.uncertain
    return results, doubts


def _by_arrays(
    lines: SheetLines,
    varied: Mapping[str, Array],
    targets: Sequence[str],
    results: Mapping[str, Array],
    doubts: Mapping[str, Array],
) -> None:
    book = lines.book
    movable = {
        line.id
        for line in reachable((book.lines[id] for id in varied), book.dependents.__getitem__)
    }
    watched = {}
    for id in targets:
        behind = lines.behind(id)
        watched[id] = {each for at in behind for each in lines.watches.get(at, ())} & movable
        doubts[id][:] = not behind.isdisjoint(lines.always_uncertain)
    every = set().union(*watched.values())
    step = max(1, _WATCHED_AT_ONCE // (len(every) + 1))
    for first in range(0, len(next(iter(varied.values()))), step):
        chunk = slice(first, first + step)
        part = {id: values[chunk] for id, values in varied.items()}
        found = evaluate_arrays(lines.values, part, [*targets, *every])
        moved = {id: ~numpy.isclose(found[id], float(lines.values[id]), 1e-13, 0) for id in every}
        for id in targets:
            results[id][chunk] = numpy.where(numpy.isfinite(found[id]), found[id], math.nan)
            for each in watched[id]:
                doubts[id][chunk][moved[each]] = True
