"""Where a line stands: what it knows of the statement, table, row and column that hold it.

Statements and tables are built of lines, so a line names them only by these protocols.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from statements.units import DOLLARS, Unit


@dataclass(frozen=True, slots=True)
class Column:
    """A column of figures, or of text if `unit` is None. `mark` replaces the usual (a), (b)."""

    key: str
    heading: str
    unit: Unit | None = DOLLARS
    citation: str = ""
    mark: str = ""


class StatementPlace(Protocol):
    key: str
    kind: str
    title: str
    printed: bool

    @property
    def book(self) -> Any: ...
    @property
    def numbers(self) -> Mapping[Any, int]: ...
    def renumber(self) -> None: ...


class TablePlace(Protocol):
    marks: dict[str, str]
    named: bool

    @property
    def rows(self) -> Sequence["RowPlace"]: ...


class RowPlace(Protocol):
    label: str
    is_total: bool

    @property
    def table(self) -> TablePlace: ...
    @property
    def number(self) -> int: ...


def column_letters(index: int) -> str:
    """Name a column, counted from 0, as a spreadsheet does: A to Z, then AA."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
