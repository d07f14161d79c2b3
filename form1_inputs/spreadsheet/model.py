"""A workbook whose formulas have been checked, ready to be changed, traced and audited."""

from __future__ import annotations

import gc
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path

from form1_inputs.spreadsheet.addresses import (
    CellAddress,
    CellRange,
    Key,
    cell_id,
    range_of,
    relative_form,
    split_sheet,
    translate,
)
from form1_inputs.spreadsheet.calculation.checking import Checked, check
from form1_inputs.spreadsheet.calculation.graph import reachable
from form1_inputs.spreadsheet.calculation.grid import Place
from form1_inputs.spreadsheet.calculation.parsing import parse
from form1_inputs.spreadsheet.calculation.propagation import propagate
from form1_inputs.spreadsheet.coercion import NO_VALUE
from form1_inputs.spreadsheet.contents import CellSheet, Spreadsheet, Value
from form1_inputs.spreadsheet.reader import read_spreadsheet
from form1_inputs.spreadsheet.recalculation import NewContent, Recalculation, in_sheet_order
from form1_inputs.spreadsheet.syntax import Node, Ref, Unresolved, walk
from statements import Finding, Findings, InputError, Source, problem

_MOST_NAMED = 5
_RECALCULATE = "Open it in Excel, press Ctrl+Alt+F9 and save it."


def open_model(path: Path) -> SpreadsheetModel:
    """Read a workbook and check its formulas. Raises InputError."""
    with _without_collection():
        return SpreadsheetModel(read_spreadsheet(path))


@contextmanager
def _without_collection() -> Iterator[None]:
    """Pause the search for garbage, which would go over each cell many times and find none."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class SpreadsheetModel:
    """A formula is live if it gives the value that was saved. Otherwise it is held at that value.

    `disagreeing` are the held cells whose formulas give something else, with what they give.
    `unchecked` formulas had no saved value. `refreshed` ones disagreed, and are now followed.
    """

    def __init__(self, spreadsheet: Spreadsheet, checked: Checked | None = None) -> None:
        with _without_collection():
            self._checked = checked = checked or check(spreadsheet)
        self._state = state = checked.state
        self.spreadsheet = spreadsheet
        self.base = Recalculation(state, state.values)
        self.held = {cell_id(key): state.held[key] for key in state.formulas if key in state.held}
        self.disagreeing: dict[str, Value] = {cell_id(k): v for k, v in checked.disagreeing.items()}
        self.unchecked = set(map(cell_id, checked.unsaved))
        self.refreshed: list[str] = []

    @cached_property
    def formulas(self) -> list[str]:
        return list(map(cell_id, self._state.formulas))

    def changed(self, changes: Mapping[str, NewContent]) -> Recalculation:
        return self.base.changed(changes)

    def recalculated(self) -> SpreadsheetModel:
        """The workbook with its stale cells following their formulas, as Excel would make it."""
        stale = self._checked.disagreeing
        if not stale:
            return self
        held = {key: reason for key, reason in self._state.held.items() if key not in stale}
        state = propagate(replace(self._state, held=held), stale, stale)
        model = SpreadsheetModel(self.spreadsheet, Checked(state, {}, self._checked.unsaved))
        model.refreshed = list(self.disagreeing)
        return model

    def find(self, text: str) -> str:
        """The id of the cell that a user named, in any of Excel's ways. Raises InputError."""
        book, text = self.spreadsheet, text.strip().removeprefix("=")
        name, bang, rest = text.rpartition("!")
        sheet = book.sheet(name) or book.sheet(split_sheet(text)[0]) or self._loosely(name)
        if bang and sheet is None:
            nearest = get_close_matches(name.strip("'"), [each.name for each in book.sheets])
            listed = _some([each.name for each in book.sheets], 20)
            cure = f"Did you mean {' or '.join(nearest)}?" if nearest else f"It has {listed}."
            raise self._unknown(f"It has no sheet named {name!r}.", cure)
        home = (sheet or book.sheets[0]).name
        area = range_of(home, rest)
        if area and not bang and len(book.sheets) > 1:
            raise self._unknown(f"{text} has no sheet.", f"Write it as {home}!{text}.")
        area = area or self._named(rest, home if bang else "")
        if not area.is_cell:
            raise self._unknown(f"{text} is the range {area.id}.", "Name one cell.")
        return area.id

    def _loosely(self, name: str) -> CellSheet | None:
        """The one sheet of that name, but for spaces at its ends, which nobody can see."""
        bare = name.strip("' ").lower()
        found = [each for each in self.spreadsheet.sheets if each.name.strip().lower() == bare]
        return found[0] if len(found) == 1 else None

    def _named(self, name: str, sheet: str) -> CellRange:
        book = self.spreadsheet
        alike = [each for each in book.names.values() if each.name.lower() == name.lower()]
        defined = book.defined(name, sheet) or (alike[0] if len(alike) == 1 and not sheet else None)
        if defined is None and alike:
            choices = " or ".join(f"{each.sheet}!{each.name}" for each in alike[:_MOST_NAMED])
            raise self._unknown(f"The name {name} belongs to a sheet.", f"Write {choices}.")
        if defined is None:
            nearest = get_close_matches(name, [each.name for each in book.names.values()])
            usual = f"Write a cell as {book.sheets[0].name}!E14."
            cure = f"Did you mean {' or '.join(nearest)}?" if nearest else usual
            raise self._unknown(f"{name!r} is not a cell or a defined name.", cure)
        tree = parse(defined.formula, (defined.sheet or book.sheets[0].name, 1, 1), book)
        if not isinstance(tree, Ref) or not all(tree.absolute):
            message = f"The name {name} stands for {defined.formula}, and not for one fixed cell."
            raise self._unknown(message, "Name a cell.")
        return tree.at(1, 1)

    def _unknown(self, message: str, cure: str) -> InputError:
        return InputError(problem("unknown_id", Source(self.spreadsheet.name), message, cure))

    def formula(self, id: str) -> str | None:
        cell = self.spreadsheet.cell(id)
        return cell.formula if cell else None

    def relative(self, id: str) -> str | None:
        cell = self.spreadsheet.cell(id)
        return relative_form(*cell.written[:3]) if cell and cell.written else None

    def translated(self, id: str, to: str) -> str:
        """A cell's formula as it would read if it were copied to another cell."""
        source, target = CellAddress.of(id), CellAddress.of(to)
        rows, columns = target.row - source.row, target.column - source.column
        return translate(self.formula(id) or "", rows, columns)

    def tree(self, id: str) -> Node | None:
        formula = self._state.formulas.get(CellAddress.of(id))
        tree = formula.written_tree if formula else None
        return None if isinstance(tree, Unresolved) else tree

    def parse(self, formula: str, at: str) -> Node:
        return parse(formula, CellAddress.of(at), self.spreadsheet)

    def references(self, id: str) -> list[CellRange]:
        key = CellAddress.of(id)
        formula = self._state.formulas.get(key)
        if formula is None:
            return []
        _, row, column = formula.origin(key)
        return [node.at(row, column) for node in walk(formula.tree) if isinstance(node, Ref)]

    def cells_in(self, area: CellRange) -> list[str]:
        return list(map(cell_id, self._state.layout.cells(area)))

    def precedents(self, id: str) -> list[str]:
        return self._neighbours(CellAddress.of(id), self._state.graph.precedents)

    def dependents(self, id: str) -> list[str]:
        return self._neighbours(CellAddress.of(id), self._state.graph.dependents)

    def _neighbours(self, key: Key, links: Mapping[Place, list[Place]]) -> list[str]:
        found = reachable(links.get(key, ()), lambda at: links.get(at, ()) if len(at) > 3 else ())
        return in_sheet_order(self._state, found & self._state.values.keys())

    def upstream(self, ids: Iterable[str]) -> set[str]:
        return self._filled(self._state.graph.upstream(map(CellAddress.of, ids)))

    def downstream(self, ids: Iterable[str]) -> set[str]:
        return self._filled(self._state.graph.downstream(map(CellAddress.of, ids)))

    def _filled(self, places: Iterable[Place]) -> set[str]:
        values = self._state.values
        return {cell_id(at) for at in places if len(at) == 3 and at in values and at[0][0] != "["}

    def held_behind(self, id: str) -> list[str]:
        """The held cells that a cell depends on, itself among them if it is held."""
        if not self.held:
            return []
        behind = self._state.graph.upstream([CellAddress.of(id)])
        return in_sheet_order(self._state, behind & self._state.held.keys())

    def summary(self, result: str | None = None) -> str:
        """One line on how many formulas are live, and which held cells the result depends on."""
        count, held = len(self._state.formulas), len(self.held)
        if not count:
            return "It has no formulas."
        if not held:
            return f"All {count:,} formulas are live." if count > 1 else "Its one formula is live."
        line = f"{count - held:,} of {count:,} formulas are live, and {held:,} held"
        if result is None:
            return f"{line}."
        behind = self.held_behind(result)
        return f"{line}; the result depends on {_some(behind) if behind else 'no held cell'}."

    @cached_property
    def findings(self) -> list[Finding]:
        """What the user should know of the values that the workbook was saved with."""
        book, found = self.spreadsheet, Findings()
        source = Source(book.name)
        if self.unchecked:
            message = (
                f"It was saved with no values for {len(self.unchecked):,} of its formulas. "
                "to4 has calculated them, and could not check them against Excel."
            )
            if missing := [id for id in self.held if self.base.value(id) == NO_VALUE]:
                message += f" It has no figure for {_some(missing)}."
            found.warn("no_saved_values", source, message, _RECALCULATE)
        if stale := self.refreshed or list(self.disagreeing):
            done = "recalculated" if self.refreshed else "held at the saved values"
            message = (
                f"The saved values are not what the formulas give in {_some(stale)}. "
                f"They are stale, or to4 works them otherwise than Excel. They are {done}."
            )
            found.warn("stale_values", source, message, _RECALCULATE)
        if book.rounds_as_shown:
            message = "It is set to round each result as it is displayed, and to4 does the same."
            found.note("precision_as_displayed", source, message)
        if book.is_manual:
            message = "It is set to manual calculation, so its saved values may be stale."
            found.note("manual_calculation", source, message)
        return found


def _some(names: list[str], most: int = _MOST_NAMED) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
