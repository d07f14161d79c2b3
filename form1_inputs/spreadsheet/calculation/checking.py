"""Checking each formula against the value that was saved for it."""

import math
import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from form1_inputs.spreadsheet.addresses import CellRange, Key
from form1_inputs.spreadsheet.calculation.formulas import CompiledFormula, compile_workbook
from form1_inputs.spreadsheet.calculation.grid import Layout, Place, RecordingGrid, ValueGrid, tally
from form1_inputs.spreadsheet.calculation.propagation import CIRCULAR, CellState, is_same, propagate
from form1_inputs.spreadsheet.calculation.scope import Scope
from form1_inputs.spreadsheet.coercion import NO_VALUE, UnworkableError, to_text
from form1_inputs.spreadsheet.contents import CellError, Spreadsheet, Value
from form1_inputs.spreadsheet.syntax import Call, Ref, walk

_AGREEMENT = 1e-11
# Excel stops its search for a rate within about this of the answer.
_SEARCHED, _SEARCH_AGREEMENT = {"IRR", "XIRR", "RATE"}, 1e-7
# Excel stops iterating before the cells that read a circular reference have quite caught up.
_ITERATED_AGREEMENT = 1e-9
# A file may keep only 15 digits of each operand.
_LOST_IN_SAVING = 1e-14
_TRIALS = 12


@dataclass(frozen=True, slots=True)
class Checked:
    """`disagreeing` has what to4 gets where that is not what was saved."""

    state: CellState
    disagreeing: dict[Key, Value]
    unsaved: frozenset[Key]


def check(book: Spreadsheet) -> Checked:
    """Work each formula from its operands' saved values, so that one fault does not spread.

    A date in a text is read month first, unless more formulas agree with the day first.
    """
    formulas = compile_workbook(book)
    found, readers_of_dates = _check(book, formulas)
    if readers_of_dates.isdisjoint(found.state.held):
        return found
    other, _ = _check(replace(book, is_day_first=True), formulas)
    return min(found, other, key=lambda each: len(each.state.held))


def _check(book: Spreadsheet, formulas: dict[Key, CompiledFormula]) -> tuple[Checked, set[Key]]:
    values = {(s.name, *at): cell.value for s in book.sheets for at, cell in s.cells.items()}
    values |= {(name, *at): v for name, cells in book.linked.items() for at, v in cells.items()}
    unsaved = [key for key in formulas if values[key] is None or book.has_placeholder_values]
    state = CellState(book, values | dict.fromkeys(unsaved, NO_VALUE), formulas, Layout(values))
    if unsaved:
        state = _with_values(state, unsaved)
    held, computed, disagreeing = dict(state.held), dict(state.computed), {}
    scope, passed = state.scope(), {*unsaved, *held}
    for key, formula in formulas.items():
        if key in passed:
            continue
        try:
            value = formula.value(scope, key)
            if not _agrees(value, state, key):
                _refuse_if_link_failed(formula, values[key])
                disagreeing[key] = value
        except UnworkableError as error:
            held[key] = str(error)
        if scope.computed:
            computed[key] = frozenset(scope.computed)
    if computed != state.computed:
        state = replace(state, computed=computed, known_graph=None)
    for key in filter(state.graph.circular.__contains__, formulas):
        held[key] = CIRCULAR
        disagreeing.pop(key, None)
    if disagreeing and state.graph.circular:
        for key in disagreeing.keys() & state.graph.downstream(state.graph.circular):
            value, saved = disagreeing[key], state.values[key]
            if _is_within(value, saved, _ITERATED_AGREEMENT):
                del disagreeing[key]
    for key, value in disagreeing.items():
        held[key] = f"its formula gives {_shown(value)}, but {_shown(state.values[key])} was saved"
    state = replace(state, held=held, known_graph=state.graph)
    return Checked(state, disagreeing, frozenset(unsaved)), scope.readers_of_dates


def _refuse_if_link_failed(formula: CompiledFormula, saved: Value) -> None:
    """Excel gives an error for an OFFSET or a SUMIF over a closed workbook. That is not stale."""
    refs = (node for node in walk(formula.tree) if isinstance(node, Ref))
    if isinstance(saved, CellError) and any(ref.sheet.startswith("[") for ref in refs):
        raise UnworkableError("it needs another workbook to be open")


def _with_values(state: CellState, unsaved: list[Key]) -> CellState:
    """Work the formulas that have no saved value, leaving the others as they were saved."""
    state_of_unsaved = replace(state, formulas={key: state.formulas[key] for key in unsaved})
    worked = propagate(state_of_unsaved, (), unsaved)
    held = dict.fromkeys(worked.uncertain, "it depends on a cell that has no value")
    held |= worked.held
    graph = worked.graph if len(unsaved) == len(state.formulas) else None
    values = worked.values | dict.fromkeys(held, NO_VALUE)
    return replace(state, values=values, held=held, computed=worked.computed, known_graph=graph)


def _shown(value: Value) -> str:
    if isinstance(value, str):
        return repr(value if len(value) < 40 else f"{value[:37]}...")
    return value.text if isinstance(value, CellError) else to_text(value)


def _is_within(value: Value, saved: Value, share: float) -> bool:
    return (
        type(value) is float and type(saved) is float and math.isclose(value, saved, rel_tol=share)
    )


def _agrees(value: Value, state: CellState, key: Key) -> bool:
    saved = state.values[key]
    if isinstance(value, CellError) and isinstance(saved, CellError):
        return True  # Programs differ on which error a formula gives.
    if type(value) is not float or type(saved) is not float:
        return value == saved  # LibreOffice does not keep TRUE and 1 apart, and nor does this.
    if math.isclose(value, saved, rel_tol=_AGREEMENT):
        return True
    calls = {node.name for node in walk(state.formulas[key].tree) if isinstance(node, Call)}
    if calls & _SEARCHED and abs(value - saved) < _SEARCH_AGREEMENT * max(1, abs(saved)):
        return True
    grid = RecordingGrid(state.values, state.layout)
    state.formulas[key].value(Scope(state.book, grid), key)
    reads, difference = list(grid.reads), abs(value - saved)
    if difference < 10 * _LOST_IN_SAVING * max(_size(reads, grid), 1):
        # Where large terms cancel, their last digits are all that is left.
        spreads = (abs(other - value) for other in _nudged(state, key, reads))
        return difference < _LOST_IN_SAVING or any(difference <= 10 * each for each in spreads)
    # Programs differ on which way a half goes when its binary form falls just short.
    is_rounded = any("ROUND" in name for name in calls)
    return is_rounded and any(is_same(other, saved) for other in _nudged(state, key, reads))


def _size(reads: Sequence[Place], grid: ValueGrid) -> float:
    """A bound on the sum of the sizes of the numbers that were read."""
    tallies = [grid.tally(p) if isinstance(p, CellRange) else tally([grid.value(p)]) for p in reads]
    return sum(max(each.most, -each.least) * each.numbers for each in tallies if each.numbers)


def _nudged(state: CellState, key: Key, reads: Sequence[Place]) -> Iterator[float]:
    """A formula's values when its operands are moved in their last digit, in several ways."""
    read = [state.layout.cells(p) if isinstance(p, CellRange) else [p] for p in reads]
    operands = {cell: state.values.get(cell) for cells in read for cell in cells}
    chance = random.Random(0)
    for _ in range(_TRIALS):
        values = dict(operands)
        for cell, each in operands.items():
            if type(each) is float:
                values[cell] = each * (1 + chance.uniform(-1, 1) * _LOST_IN_SAVING)
        with suppress(UnworkableError):
            other = state.formulas[key].value(replace(state, values=values).scope(), key)
            if type(other) is float:
                yield other
