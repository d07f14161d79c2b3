"""A spreadsheet as its web page is given it: plain data, with the lines that work its formulas."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from statements import Unit, Values

CellKind = Literal["number", "truth", "text", "error"]


class ShownRange(NamedTuple):
    """A block of cells, counted from 1, on the sheet at a position in the workbook."""

    sheet: int
    top: int
    left: int
    bottom: int
    right: int


class CellMeaning(NamedTuple):
    """A figure as a reader would describe it."""

    label: str
    place: str
    section: str
    reference: str
    unit: Unit


@dataclass(slots=True)
class ShownCell:
    """A filled cell. A number or a truth has the value of the line with its id.

    `style` is a position among the workbook's styles. `named` and `ranges` are the cells and the
    blocks that the formula names. `held` is why the formula is not followed. `replaced` is what
    the cell had before a change that the page was built with.
    """

    id: str
    sheet: int
    row: int
    column: int
    style: int
    kind: CellKind
    text: str = ""
    meaning: CellMeaning | None = None
    formula: str = ""
    named: Sequence[str] = ()
    ranges: Sequence[ShownRange] = ()
    held: str = ""
    replaced: str = ""


@dataclass(frozen=True, slots=True)
class ShownSheet:
    """`blanks` has the row, column and style of empty cells that show. Widths are in characters."""

    name: str
    hidden: bool
    hidden_rows: Sequence[int]
    hidden_columns: Sequence[int]
    widths: Mapping[int, float]
    default_width: float
    merges: Sequence[ShownRange]
    blanks: Sequence[tuple[int, int, int]]


@dataclass(frozen=True, slots=True)
class ShownWorkbook:
    """`watches` gives, for an id, the ids whose moving makes it uncertain.

    Any change makes those `always_uncertain` so, and those `uncertain` are so already.
    `built_with` has the changes made before the page was built, as a file of changes has them.
    `cautions` stay in view, and `remarks` are listed with the findings.
    """

    sheets: Sequence[ShownSheet]
    cells: Mapping[str, ShownCell]
    styles: Sequence[Mapping[str, Any]]
    values: Values
    watches: Mapping[str, Sequence[str]]
    always_uncertain: Collection[str]
    uncertain: Collection[str]
    result: str | None
    effect_unit: Unit
    is_1904: bool
    built_with: Sequence[tuple[str, str]]
    command: str
    cautions: Sequence[str]
    remarks: Sequence[str]
    is_reviewed: bool
