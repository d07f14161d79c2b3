"""Tables of rows by columns, whose cells are lines or text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, TypeAlias

from statements.expressions import Operand, as_expr, total
from statements.lines import Line, Role, role_of
from statements.places import Column, StatementPlace, column_letters
from statements.sources import Source
from statements.units import DOLLARS, Unit


@dataclass(frozen=True, slots=True)
class Amount:
    """A value measured outside the book, such as a finding's effect. Nothing can refer to it."""

    value: Decimal
    unit: Unit = DOLLARS


Cell: TypeAlias = Line | Amount | str
# How a redline colours a row. One that is "replaced" holds the earlier figures of the next.
Revision: TypeAlias = Literal["", "changed", "added", "removed", "replaced"]


class Table:
    """Rows of cells. `ids`, such as ("{column}", "{row}"), makes each cell's id from its keys.

    A table that may run to thousands of rows is not `named`: a workbook gives its cells no names.
    """

    def __init__(
        self,
        statement: StatementPlace,
        title: str,
        row_heading: str,
        columns: Sequence[Column],
        ids: tuple[str, ...],
        named: bool,
        subject: str,
    ) -> None:
        self.statement = statement
        self.title = title
        self.row_heading = row_heading
        self.columns = {column.key: column for column in columns}
        self.marks = {
            column.key: column.mark or f"({column_letters(index).lower()})"
            for index, column in enumerate(columns)
        }
        self.ids = ids
        self.named = named
        self.subject = subject
        self.rows: list[Row] = []

    def row(self, label: str, key: str | None = None, *, total: bool = False) -> Row:
        """Add a row. Its key, which is its label unless given, goes into its cells' ids."""
        row = Row(self, label, label if key is None else key, total)
        self.rows.append(row)
        self.statement.renumber()
        return row

    def cells(self, column: str) -> list[Line]:
        """A column's lines, without those of total rows."""
        found = (row.cells.get(column) for row in self.rows if not row.is_total)
        return [cell for cell in found if isinstance(cell, Line)]

    def total_row(self, columns: Iterable[str], label: str = "Total", key: str = "") -> Row:
        """Add a row of sums. With no key, each id is its column's with no row part."""
        row = self.row(label, key, total=True)
        row.sum_columns(columns)
        return row


@dataclass(slots=True, eq=False)
class Row:
    table: Table
    label: str
    key: str
    is_total: bool
    cells: dict[str, Cell] = field(default_factory=dict)
    revision: Revision = ""
    # Shown in place of its number, where the row quotes a line of another document.
    quoted_number: str | None = None

    @property
    def number(self) -> int:
        return self.table.statement.numbers[self]

    @property
    def number_text(self) -> str:
        return str(self.number) if self.quoted_number is None else self.quoted_number

    def __getitem__(self, column: str) -> Line:
        cell = self.cells[column]
        if not isinstance(cell, Line):
            raise KeyError(f"{column} of {self.label} is not a line.")
        return cell

    def line(self, column: str, expr: Operand, *, id: str = "", listed: bool = True) -> Line:
        rule = as_expr(expr)
        line = self._place(column, id, role_of(rule))
        line.expr, line.listed = rule, listed
        return line

    def sum_columns(self, columns: Iterable[str]) -> None:
        for column in columns:
            self.line(column, total(self.table.cells(column)))

    def repeat(self, column: str, line: Line) -> Line:
        return self.line(column, line, listed=False)

    def input(
        self, column: str, value: Decimal, source: Source, *, id: str = "", role: Role = Role.INPUT
    ) -> Line:
        line = self._place(column, id, role)
        line.given, line.source = value, source
        return line

    def fixed(self, column: str, value: Decimal | int, reason: str, *, id: str = "") -> Line:
        return self.input(column, Decimal(value), Source(text=reason), id=id, role=Role.FIXED)

    def put(self, **cells: str | Amount) -> Row:
        """Fill cells with text or with measured amounts, by column key."""
        self.cells.update(cells)
        return self

    def _place(self, key: str, id: str, role: Role) -> Line:
        table = self.table
        column = table.columns[key]
        if column.unit is None:
            raise ValueError(f"{key} is a column of text.")
        if not id:
            keys = {"{column}": key, "{row}": self.key}
            id = ".".join(filter(None, (keys.get(part, part) for part in table.ids)))
        label = ", ".join(filter(None, (column.heading, table.subject, self.label)))
        line = Line(id, label, column.unit, column.citation, role, table.statement)
        line.row, line.column, line.is_total = self, column, self.is_total
        self.cells[key] = table.statement.book.register(line)
        return line
