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
ASIDE_SIZE = 7.2
# A taller row is cut into strips, so that a page can end inside it.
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


class Style(NamedTuple):
    """The type of a strip, and the space above and below it, which includes any rule."""

    name: str
    size: float
    leading: float
    above: float
    below: float
    bold: bool = False


TITLE = Style("title", 23, 28, 0, 8, bold=True)
SUBTITLE = Style("subtitle", 13, 17, 2, 14)
MASTHEAD = Style("masthead", 16, 20, 0, 2, bold=True)
SUBHEAD = Style("subhead", 10.5, 13, 1, 6)
PARTICULAR = Style("particular", 10.5, 13, 3.5, 3.5)
NOTICE = Style("notice", 9, 12, 5, 5, bold=True)
BANNER = Style("banner", 7.2, 9, 2.5, 2.5, bold=True)
RUNNING = Style("running", 7.5, 9, 2, 2)
CAPTION = Style("caption", 11, 14, 0, 5, bold=True)
HEADLINE = Style("headline", 10, 13, 3, 3, bold=True)
HEADING = Style("heading", 8.5, 10.5, 5, 1.5, bold=True)
TABLE_TITLE = Style("table-title", 9, 11, 2, 3, bold=True)
PROSE = Style("prose", 8.5, 11, 2, 2)
ENTRY = Style("entry", 9, 11, 1.75, 1.75)
HEAD = Style("head", 7.2, 8.5, 2.5, 2.5, bold=True)
MARKS = Style("marks", 7.2, 8.5, 0, 2.5)
LINE = Style("line", 8.2, 9.6, 1, 1)
LINE_TOTAL = Style("line-total", 8.2, 9.6, 1.5, 1.5, bold=True)
ROW = Style("row", 7.8, 9.2, 1, 1)
ROW_TOTAL = Style("row-total", 7.8, 9.2, 1.5, 1.5, bold=True)
TIGHT = Style("tight", 6.8, 8.4, 1, 1)
TIGHT_TOTAL = Style("tight-total", 6.8, 8.4, 1.5, 1.5, bold=True)
LEGEND = Style("legend", 6.8, 8.2, 0.6, 0.6)
STYLES = (
    *(TITLE, SUBTITLE, MASTHEAD, SUBHEAD, PARTICULAR, NOTICE, BANNER, RUNNING, CAPTION, HEADING),
    *(TABLE_TITLE, PROSE, ENTRY, HEAD, MARKS, LINE, LINE_TOTAL, ROW, ROW_TOTAL, TIGHT),
    *(TIGHT_TOTAL, LEGEND, HEADLINE),
)


class Text(NamedTuple):
    """A cell. `kind` is its class in pages.css, such as "right", "negative" or "aside"."""

    text: str
    kind: str = ""
    span: int = 1


@dataclass(slots=True, eq=False)
class Grid:
    """Column widths. `head` stands above its first strip, and `again` atop each further page."""

    widths: Sequence[float]
    banded: bool = False
    head: list[Strip] = field(default_factory=list)
    again: list[Strip] = field(default_factory=list)
    _rows: int = 0

    def row(
        self, style: Style, *cells: Text, keep: bool = False, plain: bool = False
    ) -> list[Strip]:
        """One strip, or several if the row is very tall. A `plain` row is outside the bands."""
        self._rows += not plain
        wrapped = [
            wrap(cell.text, *measure)
            for cell, measure in zip(cells, self._measures(style, cells), strict=True)
        ]
        strips = [
            self._strip(style, cells, [each[top : top + _MOST_LINES] for each in wrapped], keep)
            for top in range(0, max(map(len, wrapped)), _MOST_LINES)
        ]
        for strip in strips:
            strip.shaded = self.banded and not plain and self._rows % 2 == 0
        return strips

    def brief(self, style: Style, *cells: Text, most_lines: int = 1) -> Strip:
        """A strip of bounded height, for text that is repeated from page to page."""
        measures = zip(cells, self._measures(style, cells), strict=True)
        wrapped = [
            shorten(cell.text, room, size, most_lines, bold)
            for cell, (room, size, bold) in measures
        ]
        return self._strip(style, cells, wrapped, keep=True)

    def _measures(self, style: Style, cells: Sequence[Text]) -> list[tuple[float, float, bool]]:
        measures, column = [], 0
        for cell in cells:
            room = sum(self.widths[column : column + cell.span]) - 2 * INSET
            column += cell.span
            if cell.kind == "negative":
                room += PARENTHESIS * style.size
            elif cell.kind in ("aside", "apart"):
                room -= GUTTER
            size = ASIDE_SIZE if cell.kind == "aside" else style.size
            measures.append((room, size, style.bold and cell.kind not in ("aside", "quiet")))
        return measures

    def _strip(
        self, style: Style, cells: Sequence[Text], wrapped: Sequence[Sequence[str]], keep: bool
    ) -> Strip:
        height = style.above + style.leading * max(map(len, wrapped)) + style.below
        texts = [
            Text("\n".join(lines), cell.kind, cell.span)
            for cell, lines in zip(cells, wrapped, strict=True)
        ]
        return Strip(height, self, style, texts, keep)


@dataclass(slots=True, eq=False)
class Strip:
    """A row of a grid; or, with no grid, a drawing or an empty space."""

    height: float
    grid: Grid | None = None
    style: Style | None = None
    cells: Sequence[Text] = ()
    keep: bool = False  # on the same page as the next strip
    drawing: str = ""
    width: float = 0  # of the drawing
    may_shrink: bool = False
    shaded: bool = False
    bookmark: str = ""
    target: Section | None = None  # where a click on it leads

    @property
    def is_space(self) -> bool:
        return self.grid is None and not self.drawing


@dataclass(slots=True, eq=False)
class Section:
    """A statement, or a part of the front matter. A page would rather not end inside a group."""

    caption: str
    paper: Paper
    groups: list[list[Strip]]
    again: list[Strip] = field(default_factory=list)  # atop each further page
    starts_page: bool = False


def space(height: float) -> Strip:
    return Strip(height, keep=True)


def paragraph(text: str, paper: Paper, style: Style = PROSE, *, keep: bool = False) -> list[Strip]:
    return Grid([paper.room]).row(style, Text(text), keep=keep)


def captioned(caption: str, paper: Paper, groups: list[list[Strip]], remark: str = "") -> Section:
    """A section under a ruled caption, with a remark at its right."""
    beside = 88 if remark else 2 * INSET + GUTTER
    grid = Grid([paper.room - beside, beside])
    top = [*grid.row(CAPTION, Text(caption), Text(remark, "aside"), keep=True), space(4)]
    continued = Text(f"{caption} (continued)"), Text(remark, "aside")
    again = [grid.brief(CAPTION, *continued, most_lines=2), space(4)]
    first, *rest = groups or [[]]
    return Section(caption, paper, [top + first, *rest], again)
