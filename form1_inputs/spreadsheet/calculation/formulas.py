"""A workbook's formulas, each distinct one parsed and compiled once."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any

from form1_inputs.spreadsheet.addresses import CellRange, Key, relative_form
from form1_inputs.spreadsheet.calculation.compiling import Step, caught, whole_step
from form1_inputs.spreadsheet.calculation.functions.numeric import AS_SHOWN
from form1_inputs.spreadsheet.calculation.grid import Place
from form1_inputs.spreadsheet.calculation.parsing import parse
from form1_inputs.spreadsheet.calculation.scope import Matrix, Scope
from form1_inputs.spreadsheet.coercion import BAD_NUMBER, UnworkableError
from form1_inputs.spreadsheet.contents import Spreadsheet, Value, WrittenFormula
from form1_inputs.spreadsheet.number_formats import decimals_shown
from form1_inputs.spreadsheet.syntax import Call, Infix, Node, Ref, Scalar, Unresolved, children
from form1_inputs.spreadsheet.xlsx.sheet_reader import LOST_FORMULA

# Functions that use their first argument's place and not its value.
_OF_PLACES = {"ROW", "COLUMN", "ROWS", "COLUMNS", "OFFSET", "ISREF"}
_REACHING = {"OFFSET", "INDIRECT", "ANCHORARRAY"}
_UNNAMED_TABLE = re.compile(r"[-=+*/^&(<> ]\[(?![0-9]+\])")
_TOO_DEEP = "its formula is nested too deeply"


@dataclass(frozen=True, slots=True)
class CompiledFormula:
    """`cells` and `ranges` are the references whose values it may use, on whichever branch.

    One that `may_read_anything` has references that are known only by working it.
    """

    tree: Node
    step: Step
    cells: tuple[Ref, ...]
    ranges: tuple[Ref, ...]
    may_read_anything: bool
    array: CellRange | None = None

    @property
    def written_tree(self) -> Node:
        """The tree without any rounding that the workbook's settings add."""
        tree = self.tree
        return tree.arguments[0] if isinstance(tree, Call) and tree.name == AS_SHOWN else tree

    def origin(self, key: Key) -> Key:
        """The cell from which its references count."""
        return self.array.first if self.array else key

    def places(self, key: Key) -> list[Place]:
        _, row, column = self.origin(key)
        places: list[Place] = [ref.first_at(row, column) for ref in self.cells]
        for ref in self.ranges:
            places.append(ref.at(row, column))
        return places

    def value(self, scope: Scope, key: Key) -> Value:
        """Work it in a cell. Raises UnworkableError."""
        scope.sheet, scope.row, scope.column = self.origin(key)
        scope.computed = []
        try:
            value = self._item(scope, key) if self.array else caught(self.step, scope)
        except RecursionError:
            raise UnworkableError(_TOO_DEEP) from None
        if type(value) is float:
            return value + 0.0 if math.isfinite(value) else BAD_NUMBER
        result: Value = 0.0 if value is None else value
        return result

    def _item(self, scope: Scope, key: Key) -> Any:
        assert self.array is not None
        if self.array not in scope.array_results:
            scope.array_results[self.array] = caught(self.step, scope), scope.computed
        result, scope.computed = scope.array_results[self.array]
        if isinstance(result, Matrix):
            return result.item(key[1] - self.array.top, key[2] - self.array.left)
        return result


def compile_formula(tree: Node, arrays: bool = False) -> CompiledFormula:
    try:
        step = whole_step(tree, arrays)
    except RecursionError:
        step = whole_step(Unresolved("", _TOO_DEEP), arrays)
    reads, reaches = [], False
    pending = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, Ref):
            reads.append(node)
            continue
        below = children(node)
        if isinstance(node, Call):
            reaches = reaches or node.name in _REACHING
            if node.name in _OF_PLACES and below and isinstance(below[0], Ref):
                below = below[1:]
        elif isinstance(node, Unresolved) or (isinstance(node, Infix) and node.operator == ":"):
            reaches = True
        pending += below
    refs = dict.fromkeys(reversed(reads))
    cells, ranges = (tuple(r for r in refs if r.is_cell is is_cell) for is_cell in (True, False))
    return CompiledFormula(tree, step, cells, ranges, reaches)


def compile_workbook(book: Spreadsheet) -> dict[Key, CompiledFormula]:
    formulas: dict[Key, CompiledFormula] = {}
    for sheet in book.sheets:
        by_text: dict[WrittenFormula, CompiledFormula] = {}
        by_form: dict[tuple[str, bool], CompiledFormula] = {}
        for (row, column), cell in sheet.cells.items():
            written = cell.written
            if written is None:
                continue
            if written not in by_text:
                form = relative_form(*written[:3]), written.array is not None
                # A reference such as [@Cost] means another column in another table.
                if form not in by_form or _UNNAMED_TABLE.search(written.text):
                    by_form[form] = compile_formula(_tree(written, sheet.name, book), form[1])
                compiled = by_form[form]
                by_text[written] = replace(compiled, array=written.array) if form[1] else compiled
            formulas[sheet.name, row, column] = by_text[written]
    return _rounding_as_shown(formulas, book) if book.rounds_as_shown else formulas


def _rounding_as_shown(
    formulas: dict[Key, CompiledFormula], book: Spreadsheet
) -> dict[Key, CompiledFormula]:
    """Follow Excel's option "Set precision as displayed", which rounds each result."""
    made: dict[tuple[int, int], CompiledFormula] = {}
    result = dict(formulas)
    for sheet in book.sheets:
        for (row, column), cell in sheet.cells.items():
            formula = formulas.get((sheet.name, row, column))
            if formula is None or (decimals := decimals_shown(cell.style.number_format)) is None:
                continue
            if (id(formula), decimals) not in made:
                tree = Call(AS_SHOWN, (formula.tree, Scalar(float(decimals))))
                made[id(formula), decimals] = compile_formula(tree)
            if formula.array is None:
                result[sheet.name, row, column] = made[id(formula), decimals]
    return result


def _tree(written: WrittenFormula, sheet: str, book: Spreadsheet) -> Node:
    if written.is_data_table:
        return Unresolved(written.text, "it is part of a data table")
    if written.text == LOST_FORMULA:
        return Unresolved(written.text, "its formula cannot be read")
    return parse(written.text, (sheet, written.row, written.column), book)
