"""Laying out a statement as a section of rows."""

from collections.abc import Iterator, Sequence

from reports import charts
from reports.charts.canvas import WIDTH as CHART_WIDTH
from reports.document import Document
from reports.pdf.figures import labelled, line_text
from reports.pdf.rows import (
    GUTTER,
    HEAD,
    HEADING,
    HEADLINE,
    INSET,
    LANDSCAPE,
    LINE,
    LINE_TOTAL,
    PORTRAIT,
    PROSE,
    SMALL_SIZE,
    Grid,
    PageRow,
    Paper,
    Section,
    Text,
    captioned,
    paragraph,
    space,
)
from reports.pdf.tables import TableLayout, citation_width, number_width
from reports.pdf.typefaces import FAMILIES
from reports.typesetting import printable, width
from statements import Block, Chart, Heading, Line, Note, Statement, Table
from statements.references import reference
from statements.units import dollars

_GAP = 9
_NARROWEST_AMOUNT, _WIDEST_AMOUNT = 46, 150
_REFERENCE_PERCENTS = sorted(range(24, 60, 2), key=lambda percent: abs(percent - 40))
_MOST_LEADING_ROWS = 3
_CHART_SCALE = PORTRAIT.room / CHART_WIDTH
# A taller one is cut into slices, so as to run from page to page.
_TALLEST_CHART = 440
_CHART_SLICE = 150


def section_of(statement: Statement, document: Document) -> Section:
    tables = {table: TableLayout(table, document) for table in statement.tables}
    paper = LANDSCAPE if any(table.is_wide for table in tables.values()) else PORTRAIT
    grid = _line_grid(statement, document, paper)
    groups = _headline(document, paper) if statement is document.summary else []
    follows_lines = False
    for headings, body in _blocks_with_headings(statement.blocks):
        first = body[0] if body else None
        are_lines = isinstance(first, Line)
        if isinstance(first, Table):
            fresh = tables[first].groups(paper)
        elif isinstance(first, Chart):
            fresh = _chart(first, document)
        else:
            fresh = [_lines([each for each in body if isinstance(each, Line)], grid, document)]
        fresh = fresh or [[]]
        fresh[0][:0] = _heading_rows(headings, paper, grid if are_lines else None, follows_lines)
        for group in filter(None, fresh):
            if not groups or (are_lines and follows_lines):
                groups.append(group)
            elif follows_lines and not headings and _introduces(groups[-1]):
                groups[-1] += [space(_GAP), *group]
            else:
                groups.append([space(_GAP), *group])
        follows_lines = are_lines
    in_thousands = document.thousands and _has_dollars(statement)
    remark = "Thousands of dollars" if in_thousands else ""
    return captioned(statement.caption, paper, groups, remark)


def _headline(document: Document, paper: Paper) -> list[list[PageRow]]:
    """Give the main results to the dollar, where the statements are in thousands."""
    lines = [document.values.book.lines[id] for id in document.headline]
    grid = Grid([paper.room - _WIDEST_AMOUNT, _WIDEST_AMOUNT])
    rows = []
    for line in lines:
        if document.thousands and line.unit.kind == "dollars":
            amount = Text(dollars(document.values.of(line)), "right")
            rows += grid.row(HEADLINE, Text(f"{line.label}, in dollars"), amount)
    return [rows] if rows else []


def _introduces(group: Sequence[PageRow]) -> bool:
    """Whether it is a heading and a line or two, which belong with the table after them."""
    return len(group) <= _MOST_LEADING_ROWS and bool(group[0].bookmark)


def _blocks_with_headings(
    blocks: Sequence[Block],
) -> Iterator[tuple[list[Heading | Note], list[Block]]]:
    """Each table, chart or run of lines, with the headings and notes before it."""
    headings: list[Heading | Note] = []
    body: list[Block] = []
    for block in blocks:
        if body and not (isinstance(block, Line) and isinstance(body[0], Line)):
            yield headings, body
            headings, body = [], []
        if isinstance(block, Heading | Note):
            headings.append(block)
        else:
            body.append(block)
    if headings or body:
        yield headings, body


def _heading_rows(
    headings: Sequence[Heading | Note], paper: Paper, grid: Grid | None, inside: bool
) -> list[PageRow]:
    """Lay out headings and notes; among lines, in their grid, so that its head is not repeated."""
    rows = []
    for heading in headings:
        is_heading = isinstance(heading, Heading)
        style = HEADING if is_heading else PROSE
        inside = inside or is_heading
        if grid and inside:
            text = Text(heading.text, span=len(grid.widths) - 1)
            new = grid.row(style, Text(""), text, keep=is_heading, plain=True)
        else:
            new = [
                *paragraph(heading.text, paper, style, keep=is_heading),
                PageRow(3, keep=is_heading),
            ]
        new[0].bookmark = heading.text if is_heading else ""
        rows += new
    return rows


def _line_grid(statement: Statement, document: Document, paper: Paper) -> Grid:
    lines = statement.lines
    number = number_width(len(statement.numbers))
    figures = (width(printable(line_text(each, document).text), LINE.size, True) for each in lines)
    amount = min(max(_NARROWEST_AMOUNT, *figures, 0) + 1, _WIDEST_AMOUNT) + 2 * INSET
    citations = [line.citation for line in lines if line.citation]
    cited = [citation_width(citations, SMALL_SIZE)] if citations else []
    rest = paper.room - number - amount - sum(cited)
    source = _reference_width(lines, document, rest)
    grid = Grid([number, rest - source, amount, source, *cited], banded=True)
    headings = Text("Line", "right"), Text("Description"), Text(statement.value_heading, "right")
    tariff = [Text("Tariff", "indented") for _ in cited]
    grid.head = grid.continued_head = [
        grid.short_row(HEAD, *headings, Text("Reference", "indented"), *tariff)
    ]
    return grid


def _reference_width(lines: Sequence[Line], document: Document, room: float) -> float:
    """The references' share of the room that they have with the labels, for the fewest breaks."""
    labels = [width(_label(each, document), LINE.size, each.is_total) for each in lines]
    rules = [width(_reference(each, document), SMALL_SIZE) for each in lines]

    def rows(share: float) -> float:
        for_label, for_rule = room - share - 2 * INSET, share - 2 * INSET - GUTTER
        pairs = zip(labels, rules, strict=True)
        return sum(max(label // for_label, rule // for_rule) for label, rule in pairs)

    return min((room * percent / 100 for percent in _REFERENCE_PERCENTS), key=rows)


def _lines(lines: Sequence[Line], grid: Grid, document: Document) -> list[PageRow]:
    rows: list[PageRow] = []
    for line in lines:
        if rows and line.is_total:
            rows[-1].keep = True
        cells = [
            Text(str(line.number), "right quiet"),
            Text(_label(line, document)),
            line_text(line, document),
            Text(_reference(line, document), "small"),
            Text(line.citation, "small"),
        ]
        rows += grid.row(LINE_TOTAL if line.is_total else LINE, *cells[: len(grid.widths)])
    return rows


def _label(line: Line, document: Document) -> str:
    return labelled(line.label, line.unit, document)


def _reference(line: Line, document: Document) -> str:
    if line.is_provided:
        return reference(line, document.values)
    value = document.values.show(line, thousands=document.thousands)
    return f"counted as {value if document.values.of(line) else 'zero'}"


def _chart(chart: Chart, document: Document) -> list[list[PageRow]]:
    canvas = charts.draw(chart, document.values, thousands=document.thousands)
    is_whole = canvas.height * _CHART_SCALE <= _TALLEST_CHART
    slices = canvas.slices(canvas.height if is_whole else _CHART_SLICE, FAMILIES)
    rows = [
        PageRow(height * _CHART_SCALE, drawing=markup, width=PORTRAIT.room, may_shrink=is_whole)
        for markup, height in slices
    ]
    return [[space(4), *rows]]


def _has_dollars(statement: Statement) -> bool:
    units = [line.unit for line in statement.lines]
    for table in statement.tables:
        units += [column.unit for column in table.columns.values() if column.unit]
    return any(unit.kind == "dollars" for unit in units)
