"""The rows that pages are made of. Their lines are already broken, so their heights are known.

That lets pages be numbered before any is rendered, and then be rendered in any order.
All lengths are in points.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reports.typesetting import shorten, wrap

MARGIN = 43
INSET = 3  # on each side of a cell's text
GUTTER = 7  # more, to the left of text that may follow a figure
PARENTHESIS = 0.333  # its width in ems, by which it hangs to the right of the digits
SMALL_SIZE = 7.2
# A taller row is cut into several, so that a page can end inside it.
_MOST_LINES = 14


class Paper(NamedTuple):
    name: str
    width: int
    height: int

    @property
    def room(self) -> int:
        return self.width - 2 * MARGIN


PORTRAIT = Paper("portrait", 612, 792)
LANDSCAPE = Paper("landscape", 792, 612)


class RowStyle(NamedTuple):
    """A row's typeface, and the space above and below it, which includes any rule."""

    name: str
    size: float
    leading: float
    above: float
    below: float
    bold: bool = False


TITLE = RowStyle("title", 23, 28, 0, 8, bold=True)
SUBTITLE = RowStyle("subtitle", 13, 17, 2, 14)
SHORT_TITLE = RowStyle("short-title", 16, 20, 0, 2, bold=True)
SUBHEAD = RowStyle("subhead", 10.5, 13, 1, 6)
PARTICULAR = RowStyle("particular", 10.5, 13, 3.5, 3.5)
NOTICE = RowStyle("notice", 9, 12, 5, 5, bold=True)
BANNER = RowStyle("banner", 7.2, 9, 2.5, 2.5, bold=True)
RUNNING = RowStyle("running", 7.5, 9, 2, 2)
CAPTION = RowStyle("caption", 11, 14, 0, 5, bold=True)
HEADLINE = RowStyle("headline", 10, 13, 3, 3, bold=True)
HEADING = RowStyle("heading", 8.5, 10.5, 5, 1.5, bold=True)
TABLE_TITLE = RowStyle("table-title", 9, 11, 2, 3, bold=True)
PROSE = RowStyle("prose", 8.5, 11, 2, 2)
ENTRY = RowStyle("entry", 9, 11, 1.75, 1.75)
HEAD = RowStyle("head", 7.2, 8.5, 2.5, 2.5, bold=True)
MARKS = RowStyle("marks", 7.2, 8.5, 0, 2.5)
LINE = RowStyle("line", 8.2, 9.6, 1, 1)
LINE_TOTAL = RowStyle("line-total", 8.2, 9.6, 1.5, 1.5, bold=True)
ROW = RowStyle("row", 7.8, 9.2, 1, 1)
ROW_TOTAL = RowStyle("row-total", 7.8, 9.2, 1.5, 1.5, bold=True)
TIGHT = RowStyle("tight", 6.8, 8.4, 1, 1)
TIGHT_TOTAL = RowStyle("tight-total", 6.8, 8.4, 1.5, 1.5, bold=True)
LEGEND = RowStyle("legend", 6.8, 8.2, 0.6, 0.6)
STYLES = (
    *(TITLE, SUBTITLE, SHORT_TITLE, SUBHEAD, PARTICULAR, NOTICE, BANNER, RUNNING, CAPTION, HEADING),
    *(TABLE_TITLE, PROSE, ENTRY, HEAD, MARKS, LINE, LINE_TOTAL, ROW, ROW_TOTAL, TIGHT),
    *(TIGHT_TOTAL, LEGEND, HEADLINE),
)


class Text(NamedTuple):
    """A cell. `kind` is its class in pages.css, such as "right", "negative" or "small"."""

    text: str
    kind: str = ""
    span: int = 1


@dataclass(slots=True, eq=False)
class Grid:
    """Makes rows of set column widths, under `head`, and `continued_head` on later pages."""

    widths: Sequence[float]
    banded: bool = False
    head: list[PageRow] = field(default_factory=list)
    continued_head: list[PageRow] = field(default_factory=list)
    _count: int = 0

    def row(
        self, style: RowStyle, *cells: Text, keep: bool = False, plain: bool = False
    ) -> list[PageRow]:
        """One row, or several if the row is very tall. A `plain` row is outside the bands."""
        self._count += not plain
        wrapped = [
            wrap(cell.text, *measure)
            for cell, measure in zip(cells, self._measures(style, cells), strict=True)
        ]
        rows = [
            self._row(style, cells, [each[top : top + _MOST_LINES] for each in wrapped], keep)
            for top in range(0, max(map(len, wrapped)), _MOST_LINES)
        ]
        for row in rows:
            row.shaded = self.banded and not plain and self._count % 2 == 0
        return rows

    def short_row(self, style: RowStyle, *cells: Text, most_lines: int = 1) -> PageRow:
        """A row of bounded height, for text that is repeated from page to page."""
        measures = zip(cells, self._measures(style, cells), strict=True)
        wrapped = [
            shorten(cell.text, room, size, most_lines, bold)
            for cell, (room, size, bold) in measures
        ]
        return self._row(style, cells, wrapped, keep=True)

    def _measures(self, style: RowStyle, cells: Sequence[Text]) -> list[tuple[float, float, bool]]:
        measures, column = [], 0
        for cell in cells:
            room = sum(self.widths[column : column + cell.span]) - 2 * INSET
            column += cell.span
            if cell.kind == "negative":
                room += PARENTHESIS * style.size
            elif cell.kind in ("small", "indented"):
                room -= GUTTER
            size = SMALL_SIZE if cell.kind == "small" else style.size
            measures.append((room, size, style.bold and cell.kind not in ("small", "quiet")))
        return measures

    def _row(
        self, style: RowStyle, cells: Sequence[Text], wrapped: Sequence[Sequence[str]], keep: bool
    ) -> PageRow:
        height = style.above + style.leading * max(map(len, wrapped)) + style.below
        texts = [
            Text("\n".join(lines), cell.kind, cell.span)
            for cell, lines in zip(cells, wrapped, strict=True)
        ]
        return PageRow(height, self, style, texts, keep)


@dataclass(slots=True, eq=False)
class PageRow:
    """A row of a grid; or, with no grid, a drawing or an empty space."""

    height: float
    grid: Grid | None = None
    style: RowStyle | None = None
    cells: Sequence[Text] = ()
    keep: bool = False  # on the same page as the next row
    drawing: str = ""
    width: float = 0  # of the drawing
    may_shrink: bool = False
    shaded: bool = False
    revision: str = ""
    bookmark: str = ""
    target: Section | None = None  # where a click on it leads

    @property
    def is_space(self) -> bool:
        return self.grid is None and not self.drawing


@dataclass(slots=True, eq=False)
class Section:
    """A statement, or a part of the front matter. Each group stays on one page if it can."""

    caption: str
    paper: Paper
    groups: list[list[PageRow]]
    continued_head: list[PageRow] = field(default_factory=list)  # atop each further page
    starts_page: bool = False


def space(height: float) -> PageRow:
    return PageRow(height, keep=True)


def paragraph(
    text: str, paper: Paper, style: RowStyle = PROSE, *, keep: bool = False
) -> list[PageRow]:
    return Grid([paper.room]).row(style, Text(text), keep=keep)


def captioned(caption: str, paper: Paper, groups: list[list[PageRow]], remark: str = "") -> Section:
    """A section under a ruled caption, with a remark at its right."""
    beside = 88 if remark else 2 * INSET + GUTTER
    grid = Grid([paper.room - beside, beside])
    top = [*grid.row(CAPTION, Text(caption), Text(remark, "small"), keep=True), space(4)]
    continued = Text(f"{caption} (continued)"), Text(remark, "small")
    continued_head = [grid.short_row(CAPTION, *continued, most_lines=2), space(4)]
    first, *rest = groups or [[]]
    return Section(caption, paper, [top + first, *rest], continued_head)
