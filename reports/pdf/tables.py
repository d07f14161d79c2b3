"""Laying out a table: its rows under repeated headings, and then its columns' references."""

from collections.abc import Sequence

from reports.document import Document
from reports.pdf import widths
from reports.pdf.figures import cell_text, labelled, side
from reports.pdf.rows import (
    GUTTER,
    HEAD,
    INSET,
    LEGEND,
    MARKS,
    PORTRAIT,
    ROW,
    ROW_TOTAL,
    TABLE_TITLE,
    TIGHT,
    TIGHT_TOTAL,
    Grid,
    PageRow,
    Paper,
    RowStyle,
    Text,
    paragraph,
    space,
)
from reports.typesetting import printable, width
from statements import Column, Table
from statements.references import column_references

_MOST_HEADING_LINES = 14
_WIDEST_LEGEND_NAME = 165
_NARROWEST_CITATION, _WIDEST_CITATION = 24, 110
_TOTALS = {ROW: ROW_TOTAL, TIGHT: TIGHT_TOTAL}


def number_width(highest: int) -> float:
    """The width of the column of line numbers."""
    return max(width("Line", HEAD.size, bold=True), width(str(highest), 8.2)) + 2 * INSET + 2


def citation_width(citations: Sequence[str], size: float) -> float:
    widest = max(width(printable(each), size) for each in citations)
    return min(max(widest + 1, _NARROWEST_CITATION), _WIDEST_CITATION) + 2 * INSET + GUTTER


class TableLayout:
    """Lays out one table, in small type only if that avoids splitting its columns."""

    def __init__(self, table: Table, document: Document) -> None:
        self._table = table
        self._document = document
        self._columns = list(table.columns.values())
        self._references = column_references(table, document.values)
        self._number_width = number_width(len(table.statement.numbers))
        # By column, starting with the rows' labels.
        self._cells = [[Text(row.label) for row in table.rows]] + [
            [cell_text(row.cells.get(each.key, ""), each.unit, document) for row in table.rows]
            for each in self._columns
        ]
        self._headings = [table.row_heading] + [
            labelled(each.heading, each.unit, document) for each in self._columns
        ]
        self._ems = list(map(self._widest, self._cells))

    @property
    def is_wide(self) -> bool:
        return bool(self._table.rows) and not self._fits(ROW, PORTRAIT)

    def groups(self, paper: Paper) -> list[list[PageRow]]:
        title = self._table.title
        if not self._table.rows:
            return [[*self._title(title, paper), *paragraph("None.", paper)]] if title else []
        style = TIGHT if self._fits(TIGHT, paper) and not self._fits(ROW, paper) else ROW
        labels, *needs = self._needs(style)
        runs = widths.split(needs, paper.room - self._number_width - labels.least)
        groups = []
        for part, run in enumerate(runs, 1):
            if len(runs) > 1:
                title = f"{self._table.title or 'Columns'}, part {part} of {len(runs)}"
            shared = widths.share([labels, *(needs[i] for i in run)], self._room(paper))
            grid = self._grid(title, run, [self._number_width, *shared], paper)
            rows, legend = self._rows(grid, run, style), self._legend(run, paper)
            rows[-1].keep = bool(legend)
            groups.append([*self._title(title, paper), *rows, *legend])
        groups[0][0].bookmark = self._table.title
        return groups

    def _widest(self, cells: Sequence[Text]) -> float:
        texts = {(c.text, row.is_total) for c, row in zip(cells, self._table.rows, strict=True)}
        return max((width(printable(text), 1, bold) for text, bold in texts), default=0)

    def _needs(self, style: RowStyle) -> list[widths.WidthNeeded]:
        are_text = [True, *(column.unit is None for column in self._columns)]
        return [
            widths.need(heading, ems * style.size, is_text=is_text)
            for heading, ems, is_text in zip(self._headings, self._ems, are_text, strict=True)
        ]

    def _room(self, paper: Paper) -> float:
        return paper.room - self._number_width

    def _fits(self, style: RowStyle, paper: Paper) -> bool:
        return widths.fits(self._needs(style), self._room(paper))

    def _title(self, title: str, paper: Paper) -> list[PageRow]:
        return paragraph(title, paper, TABLE_TITLE, keep=True) if title else []

    def _grid(self, title: str, run: range, shared: list[float], paper: Paper) -> Grid:
        grid = Grid(shared, banded=True)
        headings = [Text("Line", "right"), Text(self._headings[0])]
        marks = [Text(""), Text("")]
        for index in run:
            column = self._columns[index]
            headings.append(Text(self._headings[index + 1], side(column.unit)))
            marks.append(Text(self._table.marks[column.key], side(column.unit)))
        grid.head = [grid.short_row(HEAD, *headings, most_lines=_MOST_HEADING_LINES)]
        if any(self._has_legend(column) or column.mark for column in self._columns):
            grid.head.append(grid.short_row(MARKS, *marks, most_lines=4))
        continued = Grid([paper.room]).short_row(TABLE_TITLE, Text(f"{title} (continued)"))
        grid.continued_head = [continued, *grid.head] if title else grid.head
        return grid

    def _rows(self, grid: Grid, run: range, style: RowStyle) -> list[PageRow]:
        columns = [self._cells[0], *(self._cells[index + 1] for index in run)]
        rows: list[PageRow] = []
        for row, *cells in zip(self._table.rows, *columns, strict=True):
            if rows and (row.is_total or not row.label or len(rows) == 1):
                rows[-1].keep = True
            number = Text(row.number_text, "right quiet")
            parts = grid.row(_TOTALS[style] if row.is_total else style, number, *cells)
            for part in parts:
                part.revision, part.keep = row.revision, row.revision == "replaced"
            rows += parts
        return rows

    def _has_legend(self, column: Column) -> bool:
        return column.key in self._references or bool(column.citation)

    def _legend(self, run: range, paper: Paper) -> list[PageRow]:
        columns = list(filter(self._has_legend, self._columns[run.start : run.stop]))
        if not columns:
            return []
        marks = [self._table.marks[column.key] for column in columns]
        mark = min(max(width(each, LEGEND.size) for each in marks) + 2 * INSET + 1, 90)
        names = max(width(printable(column.heading), LEGEND.size) for column in columns)
        name = min(names + 1, _WIDEST_LEGEND_NAME) + 2 * INSET
        cited = citation_width([column.citation for column in columns], LEGEND.size)
        mark = max(mark, self._number_width)
        grid = Grid([mark, name, paper.room - mark - name - cited, cited])
        heading = Text(f"References to the columns of {self._span()} (continued)", span=4)
        grid.continued_head = [grid.short_row(LEGEND, heading)]
        rows = [space(4)]
        for column, each in zip(columns, marks, strict=True):
            rule = Text(self._references.get(column.key, ""))
            citation = Text(column.citation, "indented")
            rows += grid.row(LEGEND, Text(each, "right"), Text(column.heading), rule, citation)
        return rows

    def _span(self) -> str:
        first, last = self._table.rows[0].number, self._table.rows[-1].number
        return f"line {first}" if first == last else f"lines {first}–{last}"
