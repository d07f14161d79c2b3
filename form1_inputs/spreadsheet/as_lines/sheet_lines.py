"""A workbook's cells as a book of lines, for the trace, the sweep, the attribution and the page."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from form1_inputs.spreadsheet.addresses import CellRange, Key, cell_id
from form1_inputs.spreadsheet.as_lines.calls import FormulaExpresser
from form1_inputs.spreadsheet.as_lines.terms import Term, Truth, is_live, is_number, number_of
from form1_inputs.spreadsheet.calculation.functions.rules import TALLIED
from form1_inputs.spreadsheet.calculation.graph import reachable
from form1_inputs.spreadsheet.calculation.grid import Place, RecordingGrid
from form1_inputs.spreadsheet.calculation.propagation import CellState
from form1_inputs.spreadsheet.calculation.scope import Matrix, Scope
from form1_inputs.spreadsheet.coercion import UnworkableError, to_decimal
from form1_inputs.spreadsheet.contents import CellError
from form1_inputs.spreadsheet.syntax import Call, Infix, Scalar
from statements import Book, Expr, Line, Role, Source, Statement, Unit, Values
from statements.lines import lines_in, role_of
from statements.tables import Row

_UNIT = Unit("", 4)
_MOST_TERMS = 256
# A line's value, in decimals, may differ from the cell's, in binary, by this share of itself, or
# by this share of its operands where they cancel.
_AGREEMENT, _CANCELLED = Decimal("1e-9"), Decimal("1e-13")
_JUST_SHORT = 0.99999999999999


@dataclass(frozen=True, eq=False)
class SheetLines:
    """A line for each cell that is a number or a truth, with lookups settled as they stand.

    `watches` gives, for a line, another cell or a range, the ids whose moving would unsettle it.
    Any change at all may unsettle those that are `always_uncertain`.
    """

    values: Values
    watches: Mapping[str, tuple[str, ...]]
    always_uncertain: frozenset[str]

    @property
    def book(self) -> Book:
        return self.values.book

    def behind(self, id: str) -> set[str]:
        """The ids whose being uncertain would make this one so."""
        lines = self.book.lines

        def onward(id: str) -> list[str]:
            operands = lines[id].operands if id in lines else ()
            return [*self.watches.get(id, ()), *(line.id for line in operands)]

        return reachable([id], onward)


class _SheetStatement(Statement):
    """A sheet, whose lines are numbered by their rows."""

    def __init__(self, book: Book, name: str) -> None:
        super().__init__(book, name, name, "", True, True)
        self.rows: dict[Line | Row, int] = {}

    @property
    def numbers(self) -> dict[Line | Row, int]:
        return self.rows


def lines_of(
    state: CellState, targets: Sequence[Key] | None, changed: Collection[Key]
) -> SheetLines:
    graph = state.graph
    wanted: Collection[Place] = state.values if targets is None else graph.upstream(targets)
    builder = _LineBuilder(state, changed)
    for key in state.held:  # first, since a circular cell's readers may be sorted before it
        if key in wanted:
            builder.term(key)
    for place in graph.order:
        if len(place) == 3 and place in wanted and place in state.formulas:
            builder.add_formula(place)
    for key in state.values if targets is None else targets:
        builder.term(key)
    return builder.finished()


class _LineBuilder:
    def __init__(self, state: CellState, changed: Collection[Key]) -> None:
        self._state = state
        self._changed = changed
        self.values = Values(Book())
        self._statements = {each.name: self._statement(each.name) for each in state.book.sheets}
        self._grid = RecordingGrid(state.values, state.layout)
        self._scope = Scope(state.book, self._grid)
        self._expresser = FormulaExpresser(self, self._scope, self._grid)
        self._lines: dict[Key, Line] = {}
        self._subtotals: dict[tuple[str, CellRange], Line | None] = {}
        self._arrays: dict[CellRange, Term | Matrix] = {}
        self._watches: dict[Place | str, list[Place | str]] = {}
        self._watched: list[Place | str] = []
        self._blind: set[str] = set()
        self._key: Key = ("", 0, 0)
        self._tests = 0

    def _statement(self, name: str) -> _SheetStatement:
        statement = _SheetStatement(self.values.book, name)
        self.values.book.add_statement(statement)
        return statement

    def term(self, key: Key) -> Term:
        """A cell as an operand."""
        value = self._state.values.get(key)
        if not isinstance(value, float | bool):
            if key in self._state.formulas:  # A text or an error may turn into something else.
                self._watched.append(key)
            return value
        if key not in self._lines:
            self._add_given(key, value, self._state.held.get(key, ""))
        return Truth(self._lines[key]) if isinstance(value, bool) else self._lines[key]

    def require_ready(self, areas: Sequence[CellRange]) -> None:
        """An OFFSET on a branch that is not taken may reach cells that have no lines yet."""
        if not self._state.computed.get(self._key, frozenset()).issuperset(areas):
            raise UnworkableError("it reaches cells that were not foreseen")

    def watch(self, place: Place) -> None:
        self._watched.append(place)

    def watch_value(self, expr: Expr) -> None:
        self._tests += 1
        id = f"{cell_id(self._key)} test {self._tests}"
        self._add(self._key, id, self.values.of(expr), expr).listed = False
        self._watched.append(id)

    def subtotal(self, name: str, area: CellRange) -> Expr | None:
        """A working line for the SUM, MIN or MAX of a long range, made of shared parts."""
        if name not in ("SUM", "MIN", "MAX") or area.height * area.width <= _MOST_TERMS:
            return None
        found = self._grid.tally(area)
        return None if found.error or found.numbers <= _MOST_TERMS else self._part(name, area)

    def _part(self, name: str, area: CellRange) -> Line | None:
        id = f"{area.id} {name.lower()}"
        if (name, area) not in self._subtotals:
            outer, self._watched = self._watched, []
            terms = [
                self._part(name, part) if isinstance(part, CellRange) else self.term(part)
                for part in self._state.layout.parts(area)
            ]
            line = None
            if numbers := [each for each in terms if isinstance(each, Expr)]:
                expr = TALLIED[name](numbers)
                line = self._add(area.first, id, self.values.of(expr), expr)
                line.listed = False
            self._subtotals[name, area] = line
            self._watches[id], self._watched = self._watched, outer
        if self._subtotals[name, area] is None:
            self._watched.append(id)
        return self._subtotals[name, area]

    def add_formula(self, key: Key) -> None:
        state, value = self._state, self._state.values[key]
        self._key, self._tests, self._watched = key, 0, []
        try:
            term = None if key in state.held else self._formula_term(key)
            is_expressed = key not in state.held and (
                self._add_expressed(key, term) or self._add_rounded_down(key)
            )
        except (UnworkableError, RecursionError):
            is_expressed = False
        if not is_expressed:
            if isinstance(value, float | bool) and key not in self._lines:
                self._add_given(key, value, "its formula cannot be shown as arithmetic")
            self._watched = [*state.graph.precedents[key]]
            if key in state.held and state.formulas[key].may_read_anything:
                self._blind.add(cell_id(key))
        self._watches[key], self._watched = self._watched, []

    def _formula_term(self, key: Key) -> Term:
        formula, scope = self._state.formulas[key], self._scope
        scope.sheet, scope.row, scope.column = formula.origin(key)
        area = formula.array
        if area is None:
            term: Term = self._expresser.term(formula.tree, False)
            return term
        if area not in self._arrays:
            self._arrays[area] = self._expresser.term(formula.tree, True)
            self._watches[f"{area.id} array"] = self._watched
        whole, self._watched = self._arrays[area], [f"{area.id} array"]
        return (
            whole.item(key[1] - area.top, key[2] - area.left)
            if isinstance(whole, Matrix)
            else whole
        )

    def _add_expressed(self, key: Key, term: Term) -> bool:
        """Add a formula's line, if its expression gives what the cell has."""
        value = self._state.values[key]
        if not isinstance(value, float | bool):
            if is_live(term):  # An error, which any move of its operands may mend.
                self._watched += (line.id for line in lines_in(number_of(term, self._scope)))
            return isinstance(value, CellError) or not is_live(term)
        if not (is_number(term) or isinstance(term, Truth | bool | None)):
            return False
        expr, wanted = number_of(term, self._scope), to_decimal(value)
        try:
            computed = self.values.of(expr)
        except ArithmeticError:
            return False
        if (gap := abs(computed - wanted)) > abs(wanted) * _AGREEMENT:
            size = sum(abs(self.values.of(line)) for line in lines_in(expr))
            if gap > max(size * _CANCELLED, _AGREEMENT):
                return False
        self._lines[key] = self._add(key, cell_id(key), computed, expr)
        return True

    def _add_rounded_down(self, key: Key) -> bool:
        """Add the line of a ROUND whose operand is a half, but just short of it in binary."""
        tree = self._state.formulas[key].tree
        if not isinstance(tree, Call) or tree.name != "ROUND":
            return False
        short = Infix("*", tree.arguments[0], Scalar(_JUST_SHORT))
        rounded = Call(tree.name, (short, *tree.arguments[1:]))
        return self._add_expressed(key, self._expresser.term(rounded, False))

    def _add_given(self, key: Key, value: float, reason: str) -> None:
        name = self._state.book.name
        line = self._lines[key] = self._add(key, cell_id(key), to_decimal(value), None)
        line.source = Source(name, text=f"held, because {reason}" if reason else "")
        if key in self._changed:
            line.source = Source(text="changed for this run")
        elif key[0].startswith("["):
            line.source = Source(name, text="as stored for a linked workbook")
        line.role = Role.FIXED if reason else Role.INPUT

    def _add(self, key: Key, id: str, value: Decimal, expr: Expr | None) -> Line:
        if key[0] not in self._statements:
            self._statements[key[0]] = self._statement(key[0])
        statement = self._statements[key[0]]
        role, given = (Role.INPUT, value) if expr is None else (role_of(expr), None)
        line = Line(id, id, _UNIT, "", role, statement, expr, given)
        statement.rows[line] = key[1]
        self.values.add(line, value)
        return line

    def finished(self) -> SheetLines:
        watches = {}
        pending = list(self._watches)
        while pending:
            owner = pending.pop()
            watched = [each for each in dict.fromkeys(self._watches[owner]) if self._can_move(each)]
            for each in watched:
                if isinstance(each, CellRange) and each not in self._watches:
                    self._watches[each] = [*self._state.layout.parts(each)]
                    pending.append(each)
            if watched:
                watches[_name(owner)] = tuple(map(_name, watched))
        for key in sorted(self._lines):
            self._statements[key[0]].blocks.append(self._lines[key])
        return SheetLines(self.values, watches, frozenset(self._blind))

    def _can_move(self, watched: Place | str) -> bool:
        if isinstance(watched, str | CellRange):
            return True
        return is_live(self.term(watched)) or watched in self._state.formulas


def _name(watched: Place | str) -> str:
    if isinstance(watched, CellRange):
        return f"{watched.id} cells"
    return watched if isinstance(watched, str) else cell_id(watched)
