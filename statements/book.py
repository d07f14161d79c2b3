"""A book of numbered statements, which together hold every line."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import TypeAlias

from statements.charts import Chart
from statements.expressions import Operand, as_expr
from statements.lines import Line, Role, role_of
from statements.places import Column
from statements.sources import Source
from statements.tables import Row, Table
from statements.units import CHOICE, DOLLARS, Unit


@dataclass(frozen=True, slots=True)
class Heading:
    text: str


@dataclass(frozen=True, slots=True)
class Note:
    text: str


Block: TypeAlias = Line | Table | Heading | Note | Chart


class Book:
    """Holds every statement and line. In `lines`, each line comes after all that it refers to."""

    def __init__(self) -> None:
        self.lines: dict[str, Line] = {}
        self._own: list[Statement] = []
        self._included: list[Statement] = []

    @property
    def statements(self) -> list[Statement]:
        return self._own + self._included

    @cached_property
    def order(self) -> dict[Line, int]:
        """Each line's position in `lines`. Use it, and `dependents`, only once the book is done."""
        return {line: position for position, line in enumerate(self.lines.values())}

    @cached_property
    def dependents(self) -> dict[Line, list[Line]]:
        """The lines whose rules name each line."""
        dependents: dict[Line, list[Line]] = {line: [] for line in self.lines.values()}
        for line in self.lines.values():
            for operand in line.operands:
                dependents[operand].append(line)
        return dependents

    def statement(
        self, key: str, title: str, *, kind: str = "", printed: bool = True, used: bool = True
    ) -> Statement:
        """Add a statement. `key` is short, is unique, and names its sheet in a workbook."""
        return self.add_statement(Statement(self, key, title, kind, printed, used))

    def add_statement(self, statement: Statement) -> Statement:
        self._require_new_key(statement.key)
        self._own.append(statement)
        return statement

    def include(self, other: Book) -> None:
        """Append another book's statements, so that lines made from now on may refer to them."""
        for statement in other.statements:
            self._require_new_key(statement.key)
            self._included.append(statement)
        for line in other.lines.values():
            self.register(line)

    def remove(self, *statements: Statement) -> None:
        """Take out statements with their lines, to which no other line may still refer."""
        self._own = [each for each in self._own if each not in statements]
        self.lines = {
            id: each for id, each in self.lines.items() if each.statement not in statements
        }

    def register(self, line: Line) -> Line:
        if self.lines.setdefault(line.id, line) is not line:
            raise ValueError(f"Two lines have the id {line.id!r}.")
        return line

    def _require_new_key(self, key: str) -> None:
        if any(statement.key == key for statement in self.statements):
            raise ValueError(f"Two statements have the key {key!r}.")


class Statement:
    """Headings, notes, lines, tables and charts, in the order in which they are shown.

    `kind` is the word before its key, as in "Statement AD". One that is not `printed` holds
    workings, which live outputs need and paper does not. One that is not `used` is empty and
    appears only in a table of contents.
    """

    def __init__(
        self, book: Book, key: str, title: str, kind: str, printed: bool, used: bool
    ) -> None:
        self.book = book
        self.key = key
        self.title = title
        self.kind = kind
        self.printed = printed
        self.used = used
        self.blocks: list[Block] = []
        self._numbers: dict[Line | Row, int] | None = None

    @property
    def caption(self) -> str:
        """ "Statement AD: Cost of Plant", or the title alone if it has no kind."""
        return f"{self.kind} {self.key}: {self.title}" if self.kind else self.title

    @property
    def lines(self) -> list[Line]:
        """Its lines that are outside tables."""
        return [block for block in self.blocks if isinstance(block, Line)]

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    @property
    def value_heading(self) -> str:
        """The heading of the column that holds its lines' values."""
        return "Option" if all(line.options for line in self.lines) else "Amount"

    @property
    def numbers(self) -> dict[Line | Row, int]:
        """The printed number of each line and table row, which are counted together."""
        if self._numbers is None:
            numbered: list[Line | Row] = []
            for block in self.blocks:
                if isinstance(block, Line):
                    numbered.append(block)
                elif isinstance(block, Table):
                    numbered.extend(block.rows)
            self._numbers = {each: number for number, each in enumerate(numbered, 1)}
        return self._numbers

    def renumber(self) -> None:
        self._numbers = None

    def heading(self, text: str) -> None:
        self.blocks.append(Heading(text))

    def note(self, text: str) -> None:
        self.blocks.append(Note(text))

    def chart(self, chart: Chart) -> None:
        self.blocks.append(chart)

    def table(
        self,
        title: str,
        row_heading: str,
        columns: Sequence[Column],
        *,
        ids: tuple[str, ...] = ("{column}", "{row}"),
        named: bool = True,
        subject: str = "",
    ) -> Table:
        """Add a table. A cell's id is the parts of `ids` joined by dots.

        Where tables share their headings, `subject` goes into each cell's label to tell them apart.
        """
        table = Table(self, title, row_heading, columns, ids, named, subject)
        self.blocks.append(table)
        return table

    def line(
        self,
        id: str,
        label: str,
        expr: Operand,
        cite: str = "",
        unit: Unit = DOLLARS,
        *,
        total: bool = False,
    ) -> Line:
        """Add a computed line. A `total` is ruled off and set in bold."""
        rule = as_expr(expr)
        return self._place(Line(id, label, unit, cite, role_of(rule), self, rule, is_total=total))

    def repeat(self, line: Line, label: str = "", *, total: bool = False) -> Line:
        """Show a line again here. Rules that follow may use the repeat, to read locally."""
        line = line.original
        id = self._repeat_id(line)
        while id in self.book.lines:
            id += "'"
        repeat = self.line(id, label or line.label, line, line.citation, line.unit, total=total)
        repeat.listed, repeat.options = False, line.options
        return repeat

    def less(self, line: Line) -> Line:
        """Repeat a line that is about to be subtracted."""
        return self.repeat(line, f"Less: {line.original.label}")

    def local(self, line: Line) -> Line:
        """The first repeat of a line here if there is one, so that a reference stays short."""
        return self.book.lines.get(self._repeat_id(line), line)

    def input(
        self,
        id: str,
        label: str,
        value: Decimal,
        source: Source,
        cite: str = "",
        unit: Unit = DOLLARS,
        *,
        role: Role = Role.INPUT,
    ) -> Line:
        return self._place(Line(id, label, unit, cite, role, self, given=value, source=source))

    def fixed(
        self,
        id: str,
        label: str,
        value: Decimal | int,
        reason: str,
        cite: str = "",
        unit: Unit = DOLLARS,
    ) -> Line:
        source = Source(text=reason)
        return self.input(id, label, Decimal(value), source, cite, unit, role=Role.FIXED)

    def choice(
        self,
        id: str,
        label: str,
        options: Sequence[str],
        chosen: str,
        source: Source,
        cite: str = "",
    ) -> Line:
        """Add a switch for `choose`. Its value is the index of the chosen option."""
        index = Decimal(options.index(chosen))
        line = self.input(id, label, index, source, cite, CHOICE, role=Role.PARAMETER)
        line.options = tuple(options)
        return line

    def _repeat_id(self, line: Line) -> str:
        return f"{self.key}:{line.id}"

    def _place(self, line: Line) -> Line:
        self.blocks.append(self.book.register(line))
        self.renumber()
        return line
