"""Which cells depend on which, and an order in which to work them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from functools import cached_property
from typing import TypeVar

from form1_inputs.spreadsheet.addresses import CellRange, Key
from form1_inputs.spreadsheet.calculation.formulas import CompiledFormula
from form1_inputs.spreadsheet.calculation.grid import Layout, Place

_Item = TypeVar("_Item", bound=Hashable)


def reachable(starts: Iterable[_Item], onward: Callable[[_Item], Iterable[_Item]]) -> set[_Item]:
    """The starts, and all that can be reached from them."""
    found = set(starts)
    pending = list(found)
    while pending:
        for each in onward(pending.pop()):
            if each not in found:
                found.add(each)
                pending.append(each)
    return found


class DependencyGraph:
    """Formulas, and the cells and ranges that they read.

    A range stands once between its cells and its readers, so a table that many formulas search
    costs no more than its size. `computed` has the ranges that formulas were seen to work out.
    """

    def __init__(
        self,
        formulas: Mapping[Key, CompiledFormula],
        layout: Layout,
        computed: Mapping[Key, frozenset[CellRange]],
    ) -> None:
        self.computed = computed
        self.precedents: dict[Place, list[Place]] = {
            key: formula.places(key) for key, formula in formulas.items()
        }
        for key in computed.keys() & formulas.keys():
            self.precedents[key] += computed[key]
        self._ranges: dict[str, list[CellRange]] = {}
        pending = list(self.precedents.values())
        while pending:
            for place in pending.pop():
                if isinstance(place, CellRange) and place not in self.precedents:
                    self._ranges.setdefault(place.sheet, []).append(place)
                    self.precedents[place] = layout.parts(place)
                    pending.append(self.precedents[place])
        self.order: dict[Place, int] = {}
        self.circular: set[Place] = set()
        for start in self.precedents:
            if start not in self.order:
                self._sort_from(start)

    @cached_property
    def dependents(self) -> dict[Place, list[Place]]:
        found: dict[Place, list[Place]] = {}
        for reader, places in self.precedents.items():
            for place in places:
                found.setdefault(place, []).append(reader)
        return found

    def ranges_over(self, key: Key) -> list[CellRange]:
        """The ranges that hold a cell. A blank cell is not otherwise linked to them."""
        return [area for area in self._ranges.get(key[0], ()) if area.holds(key)]

    def upstream(self, places: Iterable[Place]) -> set[Place]:
        return reachable(places, lambda place: self.precedents.get(place, ()))

    def downstream(self, places: Iterable[Place], stops: Collection[Place] = ()) -> set[Place]:
        dependents = self.dependents
        return reachable(places, lambda at: (p for p in dependents.get(at, ()) if p not in stops))

    def _sort_from(self, start: Place) -> None:
        """Tarjan's search for circles, with a stack of its own since chains may be very long."""
        precedents, order = self.precedents, self.order
        unsorted, lowest = [start], {start: 0}
        path = [(start, iter(precedents[start]), 0)]
        while path:
            place, remaining, position = path[-1]
            for other in remaining:
                if other in order or other not in precedents:
                    continue
                if other not in lowest:
                    lowest[other] = len(unsorted)
                    path.append((other, iter(precedents[other]), len(unsorted)))
                    unsorted.append(other)
                    break
                lowest[place] = min(lowest[place], lowest[other])
                self.circular.add(place)
            else:
                path.pop()
                if lowest[place] < position:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[place])
                    continue
                if len(unsorted) > position + 1:
                    self.circular.update(unsorted[position:])
                while len(unsorted) > position:
                    order[unsorted.pop()] = len(order)
