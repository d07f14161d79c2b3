"""The line: one figure, with either its rule or its source."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from statements.expressions import Expr, Operand, Operation, operation
from statements.places import Column, RowPlace, StatementPlace
from statements.sources import NOT_PROVIDED, Source
from statements.units import Unit


class Role(StrEnum):
    INPUT = "input"  # from outside: a file, or "not provided"
    PARAMETER = "parameter"  # set by a tariff, and open to a what-if
    FIXED = "fixed"  # set by a tariff or the calendar, and not open to change
    FORMULA = "formula"
    REPEAT = "repeat"  # the same value as one other line


@dataclass(slots=True, eq=False, repr=False)
class Line(Expr):
    """One figure: `expr` if it is computed, else `given` and `source`.

    A table's cell has `row` and `column`. A line that is not `listed` is a working, such as
    a repeat: it is shown in its place but is left out of lists of figures.
    """

    id: str
    label: str
    unit: Unit
    citation: str
    role: Role
    statement: StatementPlace
    expr: Expr | None = None
    given: Decimal | None = None
    source: Source | None = None
    options: tuple[str, ...] = ()
    is_total: bool = False
    listed: bool = True
    row: RowPlace | None = None
    column: Column | None = None

    def __repr__(self) -> str:
        return f"Line({self.id!r})"

    @property
    def number(self) -> int:
        """The line number printed beside it; a cell has its row's."""
        return self.statement.numbers[self if self.row is None else self.row]

    @property
    def is_editable(self) -> bool:
        return self.role in (Role.INPUT, Role.PARAMETER)

    @property
    def is_provided(self) -> bool:
        return self.source != NOT_PROVIDED

    @property
    def original(self) -> Line:
        """The line that a chain of unlisted repeats starts from."""
        line = self
        while not line.listed and isinstance(line.expr, Line):
            line = line.expr
        return line

    @property
    def operands(self) -> tuple[Line, ...]:
        """The lines that its rule names, once each, on whichever branch."""
        return () if self.expr is None else tuple(dict.fromkeys(lines_in(self.expr)))


def lines_in(expr: Expr) -> Iterator[Line]:
    if isinstance(expr, Line):
        yield expr
    elif isinstance(expr, Operation):
        for operand in expr.operands:
            yield from lines_in(operand)


def choose(choice: Line, **branches: Operand) -> Expr:
    """The branch named by a CHOICE line's option."""
    if set(branches) != set(choice.options):
        raise ValueError(f"{choice.id} needs one branch for each of {choice.options}.")
    return operation("choose", choice, *(branches[option] for option in choice.options))


def role_of(expr: Expr) -> Role:
    return Role.REPEAT if isinstance(expr, Line) else Role.FORMULA
