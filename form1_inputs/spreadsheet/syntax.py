"""A formula's syntax tree. References are relative, so all copies of a formula share one tree."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from form1_inputs.spreadsheet.addresses import LAST_COLUMN, LAST_ROW, CellRange, Key
from form1_inputs.spreadsheet.contents import Value


@dataclass(frozen=True, slots=True)
class Scalar:
    """A number, a text, a truth value or an error. An omitted argument is None."""

    value: Value


@dataclass(frozen=True, slots=True)
class Ref:
    """A cell or a range. `name` is the defined name or the table by which it was written.

    An edge that is not `absolute` counts from the cell that holds the formula.
    """

    sheet: str
    top: int
    left: int
    bottom: int
    right: int
    absolute: tuple[bool, bool, bool, bool]
    name: str = ""

    @property
    def is_cell(self) -> bool:
        """Whether it is one cell wherever the formula stands."""
        is_alike = self.absolute[:2] == self.absolute[2:]
        return is_alike and self.top == self.bottom and self.left == self.right

    def first_at(self, row: int, column: int) -> Key:
        """Its first end as written: the whole of it, if it is one cell."""
        fixed = self.absolute
        # A defined name's relative reference runs off one edge of the sheet and on at the other.
        top = self.top if fixed[0] else (self.top + row - 1) % LAST_ROW + 1
        left = self.left if fixed[1] else (self.left + column - 1) % LAST_COLUMN + 1
        return self.sheet, top, left

    def at(self, row: int, column: int) -> CellRange:
        """The range that it means in a formula at this row and column."""
        fixed = self.absolute
        _, top, left = self.first_at(row, column)
        bottom = self.bottom if fixed[2] else (self.bottom + row - 1) % LAST_ROW + 1
        right = self.right if fixed[3] else (self.right + column - 1) % LAST_COLUMN + 1
        if top > bottom:
            top, bottom = bottom, top
        if left > right:
            left, right = right, left
        return CellRange(self.sheet, top, left, bottom, right)


@dataclass(frozen=True, slots=True)
class Call:
    name: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Infix:
    """Arithmetic, a comparison or &; or the span (:), union (,) or overlap ( ) of references."""

    operator: str
    left: Node
    right: Node


@dataclass(frozen=True, slots=True)
class Prefix:
    """An operator with one operand: - + @, or % and #, which are written after it."""

    operator: str
    operand: Node


@dataclass(frozen=True, slots=True)
class ArrayConstant:
    rows: tuple[tuple[Value, ...], ...]


@dataclass(frozen=True, slots=True)
class Unresolved:
    """A part that cannot be read, and so might refer to anything."""

    text: str
    reason: str


Node: TypeAlias = Scalar | Ref | Call | Infix | Prefix | ArrayConstant | Unresolved


def children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Call):
        return node.arguments
    if isinstance(node, Infix):
        return node.left, node.right
    return (node.operand,) if isinstance(node, Prefix) else ()


def walk(node: Node) -> Iterator[Node]:
    """A node and all those under it, in the order in which they are written."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(children(node))
