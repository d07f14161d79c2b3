"""A statement on its sheet: line numbers, labels, places for figures, and references."""

from collections.abc import Iterator
from decimal import Decimal

from reports.workbook.formulas import options_of
from reports.workbook.page import Address, SheetPage, writable
from statements import (
    Amount,
    Cell,
    Chart,
    Heading,
    Line,
    Note,
    Row,
    Source,
    Statement,
    Table,
    Unit,
    Values,
)
from statements.references import column_references, reference

NUMBER, LABEL, FIRST_FIGURE = range(3)
CHART_ROWS = 24
_MOST_SOURCES_IN_FULL = 2
_LEAST_REFERENCE, _MOST_REFERENCE = 44, 72
_LEAST_PAGE, _CHART_PAGE = 90, 120


def column_widths(statement: Statement, values: Values) -> list[float]:
    """The widths of line, label and figures, then of reference and tariff where needed."""
    lines, tables = statement.lines, statement.tables
    rows = [row for table in tables for row in table.rows]
    labels = [each.label for each in lines] + [row.label for row in rows]
    figures = [max([17.0, *(_width(line, values) for line in lines)])] if lines else []
    for table in tables:
        for index, (key, column) in enumerate(table.columns.items()):
            longest_word = max(map(len, column.heading.split()), default=0)
            cells = (_width(row.cells.get(key, ""), values) for row in table.rows)
            width = max([12.0, min(longest_word + 3, 30), *cells])
            figures[index : index + 1] = [max([width, *figures[index : index + 1]])]
    label = min(max([16, *map(len, labels)]) + 3, 52 if tables else 62)
    if not tables:
        return [6, max(label, 52), *(figures or [17]), _LEAST_REFERENCE, 14]
    # A source starts where its table ends, and a line's reference after the first figure.
    lacking = [_LEAST_REFERENCE - sum(figures[1:])] if lines else []
    lacking += (
        _source_width(table) - sum(figures[len(table.columns) :])
        for table in tables
        if any(map(_sources, table.rows))
    )
    has_chart = any(isinstance(block, Chart) for block in statement.blocks)
    if (spare := (_CHART_PAGE if has_chart else _LEAST_PAGE) - label - sum(figures)) > 0:
        lacking.append(spare)
    extra = [max(2, *lacking)] if lacking else []
    return [6, label, *figures, *extra, *([14] if lines else [])]


class StatementLayout:
    """Writes all but the lines' own cells, whose formulas must wait for the other sheets."""

    def __init__(self, statement: Statement, page: SheetPage, values: Values) -> None:
        self.statement = statement
        self.page = page
        self.addresses: dict[Line, Address] = {}
        self.charts: list[tuple[Chart, Address]] = []
        # What shows, on reading back, that rows and columns are still in their places.
        self.labels: list[tuple[int, str]] = []
        self.headings: list[tuple[int, str]] = []
        self._values = values
        self._tables = statement.tables
        self._reference_end = FIRST_FIGURE + max(
            [1, *(len(table.columns) for table in self._tables)]
        )
        self._is_under_line_header = False

    @property
    def frozen_columns(self) -> int:
        return FIRST_FIGURE if self._tables else 0

    def write(self) -> None:
        page, blocks = self.page, self.statement.blocks
        for index, block in enumerate(blocks):
            if isinstance(block, Line):
                self._line(block)
            elif isinstance(block, Heading):
                following = (each for each in blocks[index:] if isinstance(each, Line | Table))
                if isinstance(next(following, None), Line):
                    self._line_header()
                else:
                    self._end_lines()
                page.heading(block.text)
            elif isinstance(block, Note):
                page.paragraph(block.text, "note", LABEL)
            elif isinstance(block, Table):
                self._table(block)
            else:
                page.skip()
                self.charts.append((block, page.at(LABEL)))
                page.skip(CHART_ROWS)
        page.sheet.ignore_errors({"number_stored_as_text": f"A1:B{page.row + 1}"})

    def _line_header(self) -> None:
        if self._is_under_line_header:
            return
        page = self.page
        self._header_start("Description")
        self._column_heading(FIRST_FIGURE, self.statement.value_heading, "header_right")
        page.put(FIRST_FIGURE + 1, "Reference or source", "header_indented", self._reference_end)
        page.put(page.last, "Tariff", "header_indented")
        page.end_row()
        if not self._tables:
            page.freeze()
        self._is_under_line_header = True

    def _end_lines(self) -> None:
        if self._is_under_line_header:
            self.page.skip()
        self._is_under_line_header = False

    def _line(self, line: Line) -> None:
        page = self.page
        self._line_header()
        self._row_start(str(line.number), _with_unit(line.label, line.unit), line.is_total)
        self.addresses[line] = page.at(FIRST_FIGURE)
        page.put(FIRST_FIGURE + 1, reference(line, self._values), "reference", self._reference_end)
        page.put(page.last, line.citation, "reference")
        page.end_row()

    def _table(self, table: Table) -> None:
        page = self.page
        self._end_lines()
        if table.title:
            page.heading(table.title)
        sources = [_source_text(row) for row in table.rows]
        self._table_header(table, any(sources))
        for row, source in zip(table.rows, sources, strict=True):
            page.revision = row.revision
            self._row_start(row.number_text, row.label, row.is_total)
            for index, key in enumerate(table.columns, FIRST_FIGURE):
                self._cell(index, row, key)
            if source:
                page.put(FIRST_FIGURE + len(table.columns), source, "reference", page.last)
            page.end_row()
        references = column_references(table, self._values)
        for key, column in table.columns.items():
            cited = f"[{column.citation}]" if column.citation else ""
            if text := f"{references.get(key, '')} {cited}".strip():
                page.paragraph(f"{table.marks[key]} {text}", "footnote", LABEL)
        page.skip()

    def _table_header(self, table: Table, has_sources: bool) -> None:
        page = self.page
        self._header_start(table.row_heading)
        for index, (key, column) in enumerate(table.columns.items(), FIRST_FIGURE):
            text = f"{_with_unit(column.heading, column.unit)}\n{table.marks[key]}"
            self._column_heading(index, text, "header_right" if column.unit else "header_indented")
        if has_sources:
            page.put(FIRST_FIGURE + len(table.columns), "Source", "header_indented", page.last)
        page.end_row()
        if len(self._tables) == 1 and not self.statement.lines:
            page.freeze()

    def _header_start(self, heading: str) -> None:
        self.page.put(NUMBER, "Line", "header")
        self.page.put(LABEL, heading, "header")

    def _column_heading(self, column: int, text: str, style: str) -> None:
        self.page.put(column, text, style)
        self.headings.append((column, writable(text)))

    def _row_start(self, number: str, label: str, is_total: bool) -> None:
        # As text, so that every number on a sheet is a figure.
        self.page.put(NUMBER, number, "number")
        self.page.put(LABEL, label, "strong" if is_total else "text")
        self.labels.append((self.page.row, writable(label)))

    def _cell(self, column: int, row: Row, key: str) -> None:
        page, cell = self.page, row.cells.get(key, "")
        if isinstance(cell, Line):
            self.addresses[cell] = page.at(column)
        elif isinstance(cell, Amount):
            look = page.styles.figure(cell.unit, is_total=row.is_total, revision=row.revision)
            page.sheet.write_number(page.row, column, float(cell.value), look)
        elif cell or row.revision:
            page.put(column, cell, "cell" if row.table.columns[key].unit is None else "right")


def _source_width(table: Table) -> int:
    return min(max(len(_source_text(row)) for row in table.rows) + 3, _MOST_REFERENCE)


def _source_text(row: Row) -> str:
    """Word a row's sources; if many, by file and row, with their words under the table."""
    marks: dict[Source, str] = {}
    for mark, source in _sources(row):
        marks[source] = marks.get(source, "") + mark
    if len(marks) == 1:
        return str(next(iter(marks)))
    if len(marks) <= _MOST_SOURCES_IN_FULL:
        return "; ".join(f"{mark} {source}" for source, mark in marks.items())
    return "; ".join(_places(marks))


def _places(marks: dict[Source, str]) -> Iterator[str]:
    file = None
    for source, mark in marks.items():
        is_same_file = source.file == file and source.row is not None
        yield f"{mark} row {source.row}" if is_same_file else f"{mark} {source.place or source}"
        file = source.file


def _sources(row: Row) -> list[tuple[str, Source]]:
    cells = ((mark, row.cells.get(key)) for key, mark in row.table.marks.items())
    return [
        (mark, cell.source)
        for mark, cell in cells
        if isinstance(cell, Line) and cell.is_editable and cell.source
    ]


def _with_unit(label: str, unit: Unit | None) -> str:
    """Add the unit to a label, except dollars and percent, which number formats show."""
    if unit is None or not unit.is_numeric or unit.name in "$%" or unit.name in label:
        return label
    return f"{label} ({unit.name})"


def _width(cell: Cell, values: Values) -> float:
    if isinstance(cell, str):
        return min(len(cell) + 3, 48)
    if isinstance(cell, Amount):
        return figure_width(cell.value, cell.unit)
    if options := options_of(cell):
        return max(map(len, options)) + 3
    return figure_width(values[cell.id], cell.unit)


def figure_width(value: Decimal, unit: Unit) -> float:
    """A figure's width, with room for a sign, bold type and a what-if that adds a digit."""
    if not unit.is_numeric:
        return 12
    digits = max(1, value.adjusted() + (4 if unit.kind == "percent" else 1)) if value else 1
    return min(digits + digits // 3 * 0.5 + unit.decimals + 5, 80)
