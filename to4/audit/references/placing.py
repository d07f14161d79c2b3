"""Finding the cells that a reference means.

A reference seldom says everything: "line 5" may have several columns. What it leaves open is
taken as the formula has it, so that a formula is faulted only for what the words do say.
"""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from form1_inputs.spreadsheet.addresses import CellAddress, cell_id
from form1_inputs.spreadsheet.meaning.line_numbers import line_key
from to4.audit.references.expressions import (
    AGGREGATES,
    Expression,
    Pointer,
    Working,
    cells_of,
    is_additive,
    pointers_of,
)
from to4.audit.references.outline import Outline, UnplacedError

# The gap between two amounts that are of about one size.
ABOUT = math.log(2)
_MOST_ITEMS = 8


class Placer:
    """Places references for the one cell that they describe."""

    def __init__(self, outline: Outline, id: str) -> None:
        self._outline = outline
        self._probe = outline.probe
        self.id = id
        self.home = CellAddress.of(id)
        self.formula = self._probe.expression(id)
        self.used = outline.model.precedents(id) if self.formula is None else cells_of(self.formula)

    @cached_property
    def _identities(self) -> set[int]:
        return set(map(self._probe.identity, self.used)) - {0}

    @cached_property
    def _used_rows(self) -> set[tuple[str, int]]:
        return {CellAddress.of(id)[:2] for id in self.used}

    def uses(self, id: str) -> bool:
        """Whether the formula takes a cell, or another that must be equal to it."""
        return self._probe.identity(id) in self._identities

    def placed(self, expression: Expression) -> Expression:
        """With cells for its pointers. Raises UnplacedError."""
        if isinstance(expression, Pointer):
            return self._cell(expression)
        if not isinstance(expression, Working):
            return expression
        if run := _run_by_column(expression):
            return self._sum_of_products(*run)
        if expression.operator not in (*AGGREGATES, "list"):
            return Working(expression.operator, tuple(map(self.placed, expression.operands)))
        terms: list[Expression] = []
        for each in expression.operands:
            terms += self._run(each) if isinstance(each, Pointer) else [self.placed(each)]
        if not terms:
            raise UnplacedError("its lines have no figures")
        return Working(expression.operator.replace("list", "sum"), tuple(terms))

    def _sum_of_products(self, run: Pointer, mark: str) -> Expression:
        products = []
        for id in self._run(run):
            sheet, row, _ = CellAddress.of(id)
            column = self._outline.column_of(mark, sheet, row)
            if column is None:
                raise UnplacedError(f"there is no column {mark}")
            products.append(Working("*", (id, cell_id((sheet, row, column)))))
        return Working("sum", tuple(products))

    def _cell(self, pointer: Pointer, may_be_empty: bool = False) -> str:
        if pointer.symbol:
            return self._symbol(pointer.symbol)
        sheet, row = self._row(pointer, pointer.line)
        if pointer.column and not pointer.line and (item := self._item_above(pointer.column)):
            return item
        if pointer.column:
            column = self._outline.column_of(pointer.column, sheet, row)
            if column and self._probe.is_amount(id := cell_id((sheet, row, column))):
                return id
            if column and (may_be_empty or cell_id((sheet, row, column)) in self.used):
                return cell_id((sheet, row, column))
            if not pointer.line:
                if column is None:
                    raise UnplacedError(f"there is no column {pointer.column}")
                return cell_id((sheet, row, column))
        figures = [id for id in self._outline.figures(sheet, row) if id != self.id]
        if figures:
            return self._chosen(figures)
        own = [id for id in self.used if CellAddress.of(id)[:2] == (sheet, row)]
        if own or may_be_empty or (sheet == self.home.sheet and self._outline.texts(sheet, row)):
            return own[0] if own else cell_id((sheet, row, self.home.column))
        raise UnplacedError(f"line {pointer.line} has no figure")

    def _item_above(self, mark: str) -> str | None:
        """The figure of "a. Charges for all transactions", which a total below calls (a)."""
        sheet, row, column = self.home
        if len(self._outline.figures(sheet, row)) == 1:
            for above in range(row - 1, max(row - _MOST_ITEMS, 0), -1):
                id = cell_id((sheet, above, column))
                if self._outline.label(id).lower().startswith((f"{mark}. ", f"({mark}) ")):
                    return id
        return None

    def _symbol(self, name: str) -> str:
        sheet, row, _ = self.home
        if column := self._outline.layout(sheet).column_of_mark(name, row):
            return cell_id((sheet, row, column))
        exact, partial = self._outline.cells_named(name)
        exact, partial = ([x for x in ids if x != self.id] for ids in (exact, partial))
        if taken := next(filter(self.uses, exact or partial), None):
            return taken
        if not exact and len(set(map(self._probe.identity, partial))) != 1:
            raise UnplacedError(f"it is not clear which line is {name}")
        return min(exact or partial, key=self._distance)

    def _distance(self, id: str) -> tuple[bool, int]:
        sheet, row, _ = CellAddress.of(id)
        return sheet != self.home.sheet, abs(row - self.home.row)

    def _row(self, pointer: Pointer, line: str) -> tuple[str, int]:
        if not line:
            if pointer.sheet or pointer.page:
                raise UnplacedError("it names no line")
            sheet, row, _ = self.home
            return sheet, row - pointer.is_row_above
        outline = self._outline
        rows = outline.rows_of(pointer, line, self.home)
        is_taken = any(self.uses(id) for each in rows for id in outline.figures(*each))
        if not is_taken and not pointer.sheet and pointer.page is None:
            # Lines may be numbered on through several sheets, or a work paper mean the main one's.
            key = line_key(line)
            own = (x for x in self._used_rows if x[0] in outline.sheets and x != self.home[:2])
            away = (x for x in own if x[0] != self.home.sheet)
            if outline.restarts_numbering(self.home.sheet):
                page = outline.layout(self.home.sheet).page
                rows = [x for x in rows if page(x[1]) is page(self.home.row)]
            rows = sorted(x for x in away if outline.layout(x[0]).line(x[1]) == key) or rows
        if not rows:
            raise UnplacedError(f"there is no line {line} where it says")
        if len(rows) == 1:
            return rows[0]
        taken = (x for x in rows if any(map(self.uses, outline.figures(*x))))
        near = (x for x in rows if any(x[0] == sheet for sheet, _ in self._used_rows))
        return next(taken, None) or next(near, rows[0])

    def _chosen(self, figures: Sequence[str]) -> str:
        """The figure of a line that the formula takes, or else the one most like what it takes."""
        if len(figures) == 1:
            return figures[0]
        sheet, row, _ = CellAddress.of(figures[0])
        beneath = cell_id((sheet, row, self.home.column)) if sheet == self.home.sheet else ""
        taken = [id for id in figures if id in self.used] or list(filter(self.uses, figures))
        if taken:
            return beneath if beneath in taken else taken[0]
        outline = self._outline
        others = [id for id in self.used if CellAddress.of(id)[:2] != self.home[:2]] or [self.id]
        kinds = set(map(outline.is_ratio, others))
        columns = {CellAddress.of(id).column for id in others if id.startswith(f"{sheet}!")}
        heading = outline.layout(self.home.sheet).heading(*self.home[1:])

        is_columnar = len(outline.figures(*self.home[:2])) > 1

        def unlikeness(id: str) -> tuple[object, ...]:
            column = CellAddress.of(id).column
            is_under = id == beneath and (column in columns or not self.used or is_columnar)
            return (
                outline.is_ratio(id) not in kinds,
                not is_under,
                column not in columns or not self.used,
                not heading or outline.layout(sheet).heading(row, column) != heading,
                min(gap(self._probe.value(id), self._probe.value(x)) for x in others),
                -column,
            )

        return min(figures, key=unlikeness)

    def _run(self, pointer: Pointer) -> list[str]:
        if pointer.last_column:
            return self._across(pointer)
        if not pointer.last_line:
            return [self._cell(pointer, may_be_empty=True)]
        sheet, first = self._row(pointer, pointer.line)
        ends = self._outline.rows_of(pointer, pointer.last_line, self.home)
        last = min((row for name, row in ends if name == sheet and row >= first), default=0)
        if not last:
            raise UnplacedError(f"there is no line {pointer.last_line} where it says")
        rows = [row for row in range(first, last + 1) if (sheet, row) != self.home[:2]]
        column = self._outline.column_of(pointer.column, sheet, first) if pointer.column else None
        column = column or self._column_of_run(sheet, rows)
        cells = []
        for row in rows:
            id, figures = cell_id((sheet, row, column)), self._outline.figures(sheet, row)
            taken = [each for each in figures if each in self.used]
            if not pointer.column and (len(taken) > 1 or not self._probe.is_amount(id)):
                cells += taken
            elif id in figures or (self._probe.is_amount(id) and id in self.used):
                cells.append(id)
        return self._counted_once(cells)

    def _column_of_run(self, sheet: str, rows: Sequence[int]) -> int:
        figures = [id for row in rows for id in self._outline.figures(sheet, row)]
        taken = Counter(CellAddress.of(id).column for id in figures if id in self.used)
        filled = Counter(CellAddress.of(id).column for id in figures)
        own = self.home.column if sheet == self.home.sheet else 0
        return max(filled, key=lambda x: (taken[x], x == own, filled[x], x), default=own)

    def _across(self, pointer: Pointer) -> list[str]:
        sheet, row = self._row(pointer, pointer.line)
        left = self._outline.column_of(pointer.column, sheet, row)
        right = self._outline.column_of(pointer.last_column, sheet, row)
        if not left or not right:
            raise UnplacedError(f"there are no columns {pointer.column} to {pointer.last_column}")
        cells = (cell_id((sheet, row, column)) for column in range(left, right + 1))
        return self._counted_once([x for x in cells if self._probe.is_amount(x) and x != self.id])

    def _counted_once(self, cells: Sequence[str]) -> list[str]:
        """A run without what no total of it would add: subtotals' parts, factors and memos."""
        if all(id in self.used for id in cells):
            return list(cells)
        within, left_out = set(cells), set()
        is_of_amounts = not all(map(self._outline.is_ratio, filter(self._probe.value, cells)))
        for id in cells:
            own = self._probe.expression(id)
            parts = within.intersection(cells_of(own)) if own is not None else set()
            sheet, row, _ = CellAddress.of(id)
            if own is not None and len(parts) > 1:
                is_itemized = is_additive(own) and id not in self.used and parts & {*self.used}
                left_out |= {id} if is_itemized else parts.difference(self.used)
            if id not in self.used:
                is_factor = is_of_amounts and self._outline.is_ratio(id)
                is_memo = not self._outline.layout(sheet).line(row) and self._passes_over(id)
                left_out |= {id} if is_factor or is_memo else set()
        return [id for id in cells if id not in left_out]

    def _passes_over(self, id: str) -> bool:
        rows = [row for _, row in self._used_rows]
        return bool(rows) and min(rows) < CellAddress.of(id).row < max(rows)


def _run_by_column(expression: Working) -> tuple[Pointer, str] | None:
    """The run and the second column of "Lines 4 to 12, column (g) x column (i)"."""
    pointers = pointers_of(expression)
    if expression.operator == "*" and len(pointers) == 2 and pointers[1] == expression.operands[1]:
        run, other = pointers
        if run.last_line and run.column and other.column and not other.line:
            return run, other.column
    return None


def gap(first: float, second: float) -> float:
    """How far apart two amounts are in size, as the logarithm of their ratio."""
    if first and second and math.isfinite(first) and math.isfinite(second):
        return abs(math.log(abs(first)) - math.log(abs(second)))
    return 0.0 if first == second else math.inf
