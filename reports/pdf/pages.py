"""Filling pages with rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from reports.document import Document
from reports.pdf.rows import BANNER, RUNNING, Grid, PageRow, Paper, Section, Text, space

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
    """One laid-out page. Rows and sections have their distance from the top of the paper."""

    paper: Paper
    rows: list[tuple[float, PageRow]] = field(default_factory=list)
    sections: list[tuple[float, Section]] = field(default_factory=list)
    depth: float = TOP

    @property
    def room(self) -> float:
        return self.paper.height - FOOT - _CLEARANCE - self.depth

    def add(self, *rows: PageRow) -> None:
        for row in rows:
            self.rows.append((self.depth, row))
            self.depth += row.height


class Paginator:
    """Breaks sections into pages, each with a running head except the document's first."""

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
            self._new_page(section.paper)
        self._page.sections.append((self._page.depth, section))
        self._grid = None
        for index, group in enumerate(section.groups):
            if index and self._is_better_on_next_page(group):
                self._continue(section)
            for run in _unbroken_runs(group):
                self._place_run(run, section)

    @property
    def _page(self) -> Page:
        return self.pages[-1]

    def _shares_page(self, section: Section) -> bool:
        """Whether to start on this page: it fits, or must break anyway and much is free."""
        if not self.pages or section.starts_page or self._page.paper != section.paper:
            return False
        rows = [row for group in section.groups for row in group]
        height, room = _height(rows, None), self._page.room - _SECTION_GAP
        follows_title = not self._page.sections or not self._page.sections[-1][1].caption
        is_free = room > max(
            self._full_room * _MOST_WASTE, _height(next(_unbroken_runs(rows)), None)
        )
        return height <= room or (is_free and (follows_title or height > self._full_room))

    def _is_better_on_next_page(self, group: Sequence[PageRow]) -> bool:
        room = self._page.room
        is_cut = room < _height(group, self._grid) < self._full_room * 0.9
        return is_cut and room < self._full_room * _MOST_WASTE and not group[-1].drawing

    def _place_run(self, run: list[PageRow], section: Section) -> None:
        excess = _height(run, self._grid) - self._page.room
        if excess > 0 and (last := run[-1]).may_shrink:
            scale = 1 - (excess + 0.01) / last.height
            if scale >= _SMALLEST_DRAWING:
                run[-1] = replace(last, height=last.height * scale, width=last.width * scale)
                excess = 0
        if excess > 0 and self._page.room < self._full_room / 2:
            self._continue(section)
        for row in run:
            self._place_row(row, section)

    def _place_row(self, row: PageRow, section: Section) -> None:
        if row.is_space:
            if self._page.room < self._full_room or not section.continued_head:
                self._page.add(row)
            self._grid = None
            return
        if _height([row], self._grid) > self._page.room:
            self._continue(section)
        if row.grid is not None:
            if row.grid is not self._grid:
                self._page.add(*row.grid.head)
            elif self._page.room == self._full_room:
                self._page.add(*row.grid.continued_head)
        elif row.height > self._page.room:
            scale = self._page.room / row.height
            row = replace(row, height=self._page.room, width=row.width * scale)
        self._page.add(row)
        self._grid = row.grid

    def _continue(self, section: Section) -> None:
        self._new_page(section.paper, section.continued_head)

    def _new_page(self, paper: Paper, continued_head: Sequence[PageRow] = ()) -> None:
        page = Page(paper)
        if self.pages or not self._opens_document:
            page.add(*_running_head(self._document, paper))
        else:
            page.add(space(12))
        page.add(*continued_head)
        self.pages.append(page)
        self._full_room = page.room


def footer(document: Document, paper: Paper, number: int, count: int) -> PageRow:
    units = "Dollars are in thousands unless marked otherwise" if document.thousands else ""
    side = (paper.room - 190) / 2
    # A docket and an exhibit need more room than a program's name.
    more = side - 70 if document.formalities else 0
    page = Text(f"Page {number} of {count}", "right")
    cells = Text(document.imprint), Text(units, "centre"), page
    return Grid([side + more, 190, side - more]).short_row(RUNNING, *cells)


def _running_head(document: Document, paper: Paper) -> list[PageRow]:
    grid = Grid([paper.room * 0.42, paper.room * 0.58])
    head = grid.short_row(RUNNING, Text(document.title), Text(document.subtitle, "right"))
    return [head, *_banner(document.notices, paper), space(12)]


def _banner(notices: Sequence[str], paper: Paper) -> list[PageRow]:
    grid = Grid([paper.room])
    rows = [row for notice in notices for row in grid.row(BANNER, Text(notice))]
    if sum(row.cells[0].text.count("\n") + 1 for row in rows) <= _MOST_BANNER_LINES:
        return rows
    shown = notices[: _MOST_BANNER_LINES - 1]
    each = (_MOST_BANNER_LINES - 1) // len(shown)
    rows = [grid.short_row(BANNER, Text(notice), most_lines=each) for notice in shown]
    return [*rows, grid.short_row(BANNER, Text("The notices are in full from page 1."))]


def _unbroken_runs(rows: Sequence[PageRow]) -> Iterator[list[PageRow]]:
    """Runs of rows that belong on one page."""
    run: list[PageRow] = []
    for row in rows:
        run.append(row)
        if not row.keep:
            yield run
            run = []
    if run:
        yield run


def _height(rows: Sequence[PageRow], grid: Grid | None) -> float:
    """The rows' height, with the column headings that they need after a row of `grid`."""
    height = 0.0
    for row in rows:
        if row.grid is not None and row.grid is not grid:
            height += sum(each.height for each in row.grid.head)
        height += row.height
        grid = row.grid
    return height
