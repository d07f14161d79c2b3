"""A workbook as the checks look it over: by place, with any formula tried in any cell."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias, TypeVar

from form1_inputs.spreadsheet.addresses import CellAddress, CellRange, Key, cell_id
from form1_inputs.spreadsheet.calculation.formulas import compile_formula
from form1_inputs.spreadsheet.calculation.graph import reachable
from form1_inputs.spreadsheet.calculation.grid import ValueGrid
from form1_inputs.spreadsheet.calculation.scope import Scope
from form1_inputs.spreadsheet.coercion import UnworkableError
from form1_inputs.spreadsheet.contents import CellStyle, Value
from form1_inputs.spreadsheet.number_formats import number_format
from form1_inputs.spreadsheet.syntax import Node, Ref, Unresolved
from statements import Severity
from to4.audit.patterns.periods import NamedPeriod, period_named
from to4.audit.patterns.trees import plain, terms
from to4.workbooks.opening import OpenedWorkbook

# A direction is the index, in a cell's key, of the number that changes along it.
Direction: TypeAlias = Literal[1, 2]
DOWN: Direction = 1
ACROSS: Direction = 2
TOTAL = re.compile(r"\b(?:sub-? ?)?totals?\b|^sum\b", re.IGNORECASE)
AVERAGE = re.compile(r"\b(?:average|avg|mean)\b", re.IGNORECASE)
_LONGEST_CHAIN = 20
_Part = TypeVar("_Part")


def moved(key: Key, direction: Direction, steps: int) -> Key:
    sheet, row, column = key
    return (sheet, row + steps, column) if direction == DOWN else (sheet, row, column + steps)


def other(direction: Direction) -> Direction:
    return ACROSS if direction == DOWN else DOWN


def end_of(area: CellRange, direction: Direction) -> int:
    return area.bottom if direction == DOWN else area.right


def is_in_line(first: Key, second: Key, direction: Direction) -> bool:
    """Whether two cells are in one column, going down, or in one row, going across."""
    return first[0] == second[0] and first[other(direction)] == second[other(direction)]


def short(key: Key, seen_from: Key) -> str:
    """A cell's id, without its sheet if that is the reader's."""
    return CellAddress(*key).a1 if key[0] == seen_from[0] else cell_id(key)


class Origin(NamedTuple):
    """The cell that another only repeats, and whether with its sign changed."""

    key: Key
    sign: int


class WorkbookSurvey:
    """`trees` has each formula that could be read, other than array formulas."""

    def __init__(self, workbook: OpenedWorkbook) -> None:
        self.workbook = workbook
        self._state = state = workbook.model.base.state
        self.values, self.formulas = state.values, state.formulas
        self.sheets = {sheet.name: sheet for sheet in state.book.sheets}
        self.trees = {
            key: formula.written_tree
            for key, formula in state.formulas.items()
            if formula.array is None and not isinstance(formula.tree, Unresolved)
        }
        self._scope = Scope(state.book, ValueGrid(state.values, state.layout))

    def each_formula(
        self, find: Callable[[Node], Iterable[_Part]]
    ) -> Iterator[tuple[Key, list[_Part]]]:
        """Each formula's cell, with what is found in its tree. All its copies share one search."""
        known: dict[int, list[_Part]] = {}
        for key, tree in self.trees.items():
            if id(tree) not in known:
                known[id(tree)] = list(find(tree))
            yield key, known[id(tree)]

    def number(self, key: Key) -> float | None:
        value = self.values.get(key)
        return value if type(value) is float else None

    def is_typed(self, key: Key) -> bool:
        return type(self.values.get(key)) is float and key not in self.formulas

    def is_input(self, key: Key) -> bool:
        """Whether it is a typed number, or arithmetic on typed numbers such as =1/8."""
        return self.number(key) is not None and not self._state.graph.precedents.get(key)

    def is_figure(self, key: Key) -> bool:
        """Whether it is a number, and not a line's number, a date or a heading."""
        if self.number(key) is None or key[0] not in self.sheets or self.style(key).is_date:
            return False
        return self.workbook.labels.sheet(key[0]).is_figure(key[1], key[2])

    def style(self, key: Key) -> CellStyle:
        cell = self.sheets[key[0]].cells.get(key[1:])
        return cell.style if cell else CellStyle()

    def is_formatted_alike(self, first: Key, second: Key) -> bool:
        one, another = (number_format(self.style(each).number_format) for each in (first, second))
        return (one.is_percent, one.decimals) == (another.is_percent, another.decimals)

    def cells(self, area: CellRange) -> list[Key]:
        return self._state.layout.cells(area)

    def tried(self, tree: Node, at: Key) -> Value:
        """What a formula would give in a cell, or None if that cannot be told."""
        try:
            return compile_formula(tree).value(self._scope, at)
        except UnworkableError:
            return None

    def readers(self, key: Key) -> list[Key]:
        """The formulas that read a cell, alone or in a range."""
        links = self._state.graph.dependents
        found = reachable(links.get(key, ()), lambda at: links.get(at, ()) if len(at) > 3 else ())
        return sorted(at for at in found if len(at) == 3)

    def reads(self, reader: Key, key: Key) -> bool:
        places = self._state.graph.precedents.get(reader, ())
        return any(at.holds(key) if isinstance(at, CellRange) else at == key for at in places)

    def is_unused(self, key: Key) -> bool:
        return key not in self._state.graph.dependents

    def sources(self, key: Key) -> list[Key]:
        """The filled cells that a formula reads."""
        places = self._state.graph.precedents.get(key, ())
        found = ([at] if len(at) == 3 else self.cells(CellRange(*at)) for at in places)
        return [each for cells in found for each in cells if each in self.values]

    def summed(self, key: Key) -> Iterator[tuple[int, Key]]:
        """The filled cells that a formula adds or takes away as they are, with their signs."""
        for sign, term in terms(self.trees[key]) if key in self.trees else ():
            if isinstance(term, Ref):
                yield from ((sign, each) for each in self.cells(term.at(key[1], key[2])))

    def totals_of(self, key: Key) -> list[tuple[Key, int]]:
        """The formulas that add a cell or take it away as it is, with its sign in each."""
        readers = self.readers(key)
        return [(at, sign) for at in readers for sign, each in self.summed(at) if each == key]

    def origin(self, key: Key) -> Origin:
        sign = 1
        for _ in range(_LONGEST_CHAIN):
            parts = list(terms(self.trees[key])) if key in self.trees else []
            link = plain(parts[0][1]) if len(parts) == 1 else None
            if not isinstance(link, Ref) or not link.is_cell or link.sheet not in self.sheets:
                break
            key, sign = link.first_at(key[1], key[2]), sign * parts[0][0]
        return Origin(key, sign)

    @cached_property
    def has_result(self) -> bool:
        return self.workbook.result is not None

    @cached_property
    def _behind_result(self) -> set[Key | CellRange]:
        return self._state.graph.upstream([CellAddress.of(self.workbook.required_result())])

    def reaches_result(self, key: Key) -> bool:
        return self.has_result and key in self._behind_result

    def matters(self, key: Key) -> bool:
        """Whether the result depends on a cell. With no result, any cell may matter."""
        return not self.has_result or key in self._behind_result

    def severity(self, key: Key, is_sure: bool) -> Severity:
        return "error" if is_sure and self.reaches_result(key) else "warning"

    def title(self, key: Key, direction: Direction = DOWN) -> str:
        """What tells a cell from its neighbours in a direction: its label, or its heading."""
        layout = self.workbook.labels.sheet(key[0])
        return (layout.label if direction == DOWN else layout.heading)(key[1], key[2])

    def is_total(self, key: Key, direction: Direction = DOWN) -> bool:
        return bool(TOTAL.search(self.title(key, direction)))

    def is_average(self, key: Key, direction: Direction = DOWN) -> bool:
        return bool(AVERAGE.search(self.title(key, direction)))

    def period(self, key: Key, direction: Direction) -> NamedPeriod | None:
        return period_named(self.title(key, direction)) if key[0] in self.sheets else None

    def is_series(self, first: Key, second: Key, direction: Direction) -> bool:
        """Whether two cells are each a month or a year of their row or column."""
        return bool(self.period(first, direction) and self.period(second, direction))

    def is_cited(self, key: Key) -> bool:
        """Whether its row cites a place in Form 1."""
        from form1_inputs.form1.citations import parse_citation

        return any(map(parse_citation, self.asides(key)))

    def asides(self, key: Key) -> list[str]:
        """The texts in a cell's row other than its label: references, codes and notes."""
        layout = self.workbook.labels.sheet(key[0])
        labels = layout.label_columns(key[1])
        return [each.text for each in layout.texts(key[1]) if each.column not in labels]

    def wording(self, key: Key) -> str:
        """All that is written in a cell's row and above its column."""
        layout = self.workbook.labels.sheet(key[0])
        texts = (*layout.texts(key[1]), *layout.column_texts(key[1], key[2]))
        return " | ".join((self.title(key), *(each.text for each in texts)))

    def is_numbered(self, key: Key) -> bool:
        return bool(self.workbook.labels.sheet(key[0]).line(key[1]))

    def name(self, key: Key) -> str:
        return self.workbook.labels.of(cell_id(key)).name or "The cell"

    def formula(self, key: Key) -> str:
        return self.workbook.model.formula(cell_id(key)) or ""

    def shown(self, key: Key, value: Value = None) -> str:
        """A cell's value, or another as the cell would show it."""
        return self.workbook.shown_as(
            cell_id(key), self.values.get(key) if value is None else value
        )
