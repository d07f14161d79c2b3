"""Filling pages with strips."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from reports.document import Document
from reports.pdf.rows import BANNER, RUNNING, Grid, Paper, Section, Strip, Text, space

TOP = 30
FOOT = 44  # from the foot of the paper up to the footer's rule
_CLEARANCE = 6
_SECTION_GAP = 20
_MOST_BANNER_LINES = 6
_SMALLEST_DRAWING = 0.7
# To keep a group whole, a page may end with this share of it empty.
_MOST_WASTE = 0.45


@dataclass(slots=True, eq=False)
class Page:
    """`strips` has each strip with its distance from the top of the paper."""

    paper: Paper
    strips: list[tuple[float, Strip]] = field(default_factory=list)
    sections: list[tuple[float, Section]] = field(default_factory=list)
    depth: float = TOP

    @property
    def room(self) -> float:
        return self.paper.height - FOOT - _CLEARANCE - self.depth

    def add(self, *strips: Strip) -> None:
        for strip in strips:
            self.strips.append((self.depth, strip))
            self.depth += strip.height


class Paginator:
    """The document's first page has its title and notices in full, and so no running head."""

    def __init__(self, document: Document, *, opens_document: bool) -> None:
        self.pages: list[Page] = []
        self._document = document
        self._opens_document = opens_document
        self._full_room = 0.0
        self._grid: Grid | None = None

    def place(self, section: Section) -> None:
        if self._shares_page(section):
            self._page.add(space(_SECTION_GAP))
        else:
            self._turn(section.paper)
        self._page.sections.append((self._page.depth, section))
        self._grid = None
        for index, group in enumerate(section.groups):
            if index and self._is_better_on_next_page(group):
                self._continue(section)
            for chain in _chains(group):
                self._place_chain(chain, section)

    @property
    def _page(self) -> Page:
        return self.pages[-1]

    def _shares_page(self, section: Section) -> bool:
        """If it fits whole; or if it must be broken in any case, and much of the page is free."""
        if not self.pages or section.starts_page or self._page.paper != section.paper:
            return False
        strips = [strip for group in section.groups for strip in group]
        height, room = _height(strips, None), self._page.room - _SECTION_GAP
        follows_title = not self._page.sections or not self._page.sections[-1][1].caption
        is_free = room > max(self._full_room * _MOST_WASTE, _height(next(_chains(strips)), None))
        return height <= room or (is_free and (follows_title or height > self._full_room))

    def _is_better_on_next_page(self, group: Sequence[Strip]) -> bool:
        room = self._page.room
        is_cut = room < _height(group, self._grid) < self._full_room * 0.9
        return is_cut and room < self._full_room * _MOST_WASTE and not group[-1].drawing

    def _place_chain(self, chain: list[Strip], section: Section) -> None:
        excess = _height(chain, self._grid) - self._page.room
        if excess > 0 and (last := chain[-1]).may_shrink:
            scale = 1 - (excess + 0.01) / last.height
            if scale >= _SMALLEST_DRAWING:
                chain[-1] = replace(last, height=last.height * scale, width=last.width * scale)
                excess = 0
        if excess > 0 and self._page.room < self._full_room / 2:
            self._continue(section)
        for strip in chain:
            self._place_strip(strip, section)

    def _place_strip(self, strip: Strip, section: Section) -> None:
        if strip.is_space:
            if self._page.room < self._full_room or not section.again:
                self._page.add(strip)
            self._grid = None
            return
        if _height([strip], self._grid) > self._page.room:
            self._continue(section)
        if strip.grid is not None:
            if strip.grid is not self._grid:
                self._page.add(*strip.grid.head)
            elif self._page.room == self._full_room:
                self._page.add(*strip.grid.again)
        elif strip.height > self._page.room:
            scale = self._page.room / strip.height
            strip = replace(strip, height=self._page.room, width=strip.width * scale)
        self._page.add(strip)
        self._grid = strip.grid

    def _continue(self, section: Section) -> None:
        self._turn(section.paper, section.again)

    def _turn(self, paper: Paper, again: Sequence[Strip] = ()) -> None:
        page = Page(paper)
        if self.pages or not self._opens_document:
            page.add(*_running_head(self._document, paper))
        else:
            page.add(space(12))
        page.add(*again)
        self.pages.append(page)
        self._full_room = page.room


def footer(document: Document, paper: Paper, number: int, count: int) -> Strip:
    units = "Dollars are in thousands unless marked otherwise" if document.thousands else ""
    side = (paper.room - 190) / 2
    cells = (
        Text(document.producer),
        Text(units, "centre"),
        Text(f"Page {number} of {count}", "right"),
    )
    return Grid([side, 190, side]).brief(RUNNING, *cells)


def _running_head(document: Document, paper: Paper) -> list[Strip]:
    grid = Grid([paper.room * 0.42, paper.room * 0.58])
    head = grid.brief(RUNNING, Text(document.title), Text(document.subtitle, "right"))
    return [head, *_banner(document.notices, paper), space(12)]


def _banner(notices: Sequence[str], paper: Paper) -> list[Strip]:
    grid = Grid([paper.room])
    strips = [strip for notice in notices for strip in grid.row(BANNER, Text(notice))]
    if sum(strip.cells[0].text.count("\n") + 1 for strip in strips) <= _MOST_BANNER_LINES:
        return strips
    shown = notices[: _MOST_BANNER_LINES - 1]
    each = (_MOST_BANNER_LINES - 1) // len(shown)
    strips = [grid.brief(BANNER, Text(notice), most_lines=each) for notice in shown]
    return [*strips, grid.brief(BANNER, Text("The notices are in full from page 1."))]


def _chains(strips: Sequence[Strip]) -> Iterator[list[Strip]]:
    """Runs of strips that belong on one page."""
    chain: list[Strip] = []
    for strip in strips:
        chain.append(strip)
        if not strip.keep:
            yield chain
            chain = []
    if chain:
        yield chain


def _height(strips: Sequence[Strip], grid: Grid | None) -> float:
    """With the headings that they need after a strip of `grid`."""
    height = 0.0
    for strip in strips:
        if strip.grid is not None and strip.grid is not grid:
            height += sum(each.height for each in strip.grid.head)
        height += strip.height
        grid = strip.grid
    return height
