"""A workbook's values, as it stands or with some cells changed."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from form1_inputs.spreadsheet.addresses import CellAddress, CellRange, Key, cell_id
from form1_inputs.spreadsheet.calculation.formulas import CompiledFormula, compile_formula
from form1_inputs.spreadsheet.calculation.grid import Layout, Place
from form1_inputs.spreadsheet.calculation.parsing import parse
from form1_inputs.spreadsheet.calculation.propagation import CellState, is_same, propagate
from form1_inputs.spreadsheet.coercion import NO_VALUE, UnworkableError, to_figure
from form1_inputs.spreadsheet.contents import CellError, Value
from statements import InputError, Source, problem

if TYPE_CHECKING:
    from form1_inputs.spreadsheet.as_lines.sheet_lines import SheetLines
    from statements.arrays import Array

# A text that starts with = is a formula, and None clears the cell.
NewContent: TypeAlias = Value | Decimal | int


@dataclass(frozen=True, eq=False)
class Recalculation:
    """Every cell's value by its id. `before` has the values that `changes` were made to."""

    state: CellState
    before: Mapping[Key, Value]
    changes: Mapping[str, NewContent] = field(default_factory=dict)

    def value(self, id: str) -> Value:
        return self.state.values.get(CellAddress.of(id))

    def number(self, id: str) -> Decimal | None:
        value = self.value(id)
        return to_figure(value) if type(value) is float else None

    def figures(self) -> dict[str, Decimal]:
        """Every cell that is a number, to the 15 digits that Excel keeps."""
        return {cell_id(key): to_figure(v) for key, v in self._own() if type(v) is float}

    def errors(self) -> dict[str, str]:
        return {cell_id(key): v.text for key, v in self._own() if isinstance(v, CellError)}

    @cached_property
    def moved(self) -> list[str]:
        before = self.before
        return [
            cell_id(key)
            for key, value in self.state.values.items()
            if value is not before.get(key) and not is_same(value, before.get(key))
        ]

    @cached_property
    def uncertain(self) -> list[str]:
        """The cells whose values are not to be trusted, since a change may reach a held cell."""
        return in_sheet_order(self.state, self.state.uncertain)

    def changed(self, changes: Mapping[str, NewContent]) -> Recalculation:
        """The values with cells replaced. Raises InputError for a formula that cannot be used."""
        if not changes:
            return self
        values: dict[Key, Value] = {}
        formulas: dict[Key, CompiledFormula] = {}
        for id, content in changes.items():
            key = self._key(id)
            if isinstance(content, str) and content.startswith("="):
                formulas[key] = compile_formula(parse(content, key, self.state.book))
            else:
                values[key] = self._value(key, content)
        state = self._with(values, formulas)
        for key in formulas.keys() & state.held.keys():
            message = f"The formula given for it cannot be used: {state.held[key]}."
            raise self._refusal(cell_id(key), message, "Give it a value or another formula.")
        return Recalculation(state, self.before, {**self.changes, **changes})

    def lines(self, targets: Iterable[str] | None = None) -> SheetLines:
        """The cells as a book of lines: all of them, or those that the targets depend on."""
        from form1_inputs.spreadsheet.as_lines.sheet_lines import lines_of

        keys = None if targets is None else [self._key(id) for id in targets]
        return lines_of(self.state, keys, set(map(self._key, self.changes)))

    def sweep(
        self, varied: Mapping[str, Array], targets: Sequence[str]
    ) -> tuple[dict[str, Array], dict[str, Array]]:
        """Each target in each scenario, NaN where it is no number; and where it is uncertain."""
        from form1_inputs.spreadsheet.as_lines.scenarios import sweep

        return sweep(self, varied, targets)

    def _own(self) -> Iterable[tuple[Key, Value]]:
        return (each for each in self.state.values.items() if each[0][0][0] != "[")

    def _key(self, id: str) -> Key:
        address = CellAddress.of(id)
        sheet = self.state.book.sheet(address.sheet)
        if sheet is None and address.sheet not in self.state.book.linked:
            raise self._refusal(id, "The workbook has no such sheet.", "Check its spelling.")
        return sheet.name if sheet else address.sheet, address.row, address.column

    def _value(self, key: Key, content: NewContent) -> Value:
        if content is None or isinstance(content, str | bool | CellError):
            return content
        if not math.isfinite(content):
            raise self._refusal(cell_id(key), f"{content} is not a number.", "Give it a number.")
        return float(content)

    def _refusal(self, id: str, message: str, cure: str) -> InputError:
        return InputError(problem("change", Source(self.state.book.name), message, cure, id))

    def _with(self, values: dict[Key, Value], formulas: dict[Key, CompiledFormula]) -> CellState:
        old = self.state
        keys = values.keys() | formulas.keys()
        moved: list[Place] = list(keys)
        for key in keys - self.before.keys():
            moved += old.graph.ranges_over(key)
        kept = dict(old.formulas)
        for key in keys:
            kept.pop(key, None)
        now = old.values | dict.fromkeys(formulas, NO_VALUE) | values
        state = replace(
            old,
            values=now,
            formulas=kept,
            layout=old.layout if len(now) == len(old.values) else Layout(now),
            held={key: reason for key, reason in old.held.items() if key not in keys},
            uncertain=old.uncertain - keys,
            known_graph=old.graph,
        )
        if not formulas:
            same = {key for key, value in values.items() if _is_exactly(value, old.values.get(key))}
            return propagate(state, [place for place in moved if place not in same])
        if results := _if_independent(state, formulas, moved):
            state = propagate(replace(state, values=now | results), moved)
            return replace(state, formulas=kept | formulas, known_graph=None)
        return propagate(replace(state, formulas=kept | formulas, known_graph=None), keys, formulas)


def _is_exactly(one: Value, other: Value) -> bool:
    return type(one) is type(other) and one == other


def _if_independent(
    state: CellState, formulas: Mapping[Key, CompiledFormula], moved: Sequence[Place]
) -> dict[Key, Value]:
    """New formulas' values, if no change can reach what they read. It saves making a new graph."""
    unsettled = state.graph.downstream([*moved, *state.uncertain, *state.blind_cells()])
    cells = [place for place in unsettled if len(place) == 3]
    scope, results = state.scope(), {}
    for key, formula in formulas.items():
        for place in formula.places(key):
            if place in unsettled or (
                isinstance(place, CellRange) and any(map(place.holds, cells))
            ):
                return {}
        try:
            results[key] = formula.value(scope, key)
        except UnworkableError:
            return {}
        if scope.computed:
            return {}
    return results


def in_sheet_order(state: CellState, places: Iterable[Place]) -> list[str]:
    """The ids of the workbook's own cells among the places."""
    sheets = {sheet.name: index for index, sheet in enumerate(state.book.sheets)}
    cells = [place for place in places if len(place) == 3 and place[0] in sheets]
    return [cell_id(key) for key in sorted(cells, key=lambda key: (sheets[key[0]], key))]
