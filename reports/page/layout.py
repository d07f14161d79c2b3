"""What the template asks of a document: its parts, links and figures, ready to be set."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple
from urllib.parse import quote

from markupsafe import Markup, escape

from reports.charts import svg
from reports.document import Document
from reports.page.sheets import ShownWorkbook
from statements import (
    Amount,
    Block,
    Cell,
    Chart,
    Column,
    Finding,
    Heading,
    Line,
    Row,
    Statement,
    Table,
    Unit,
)
from statements.references import column_references, reference
from statements.units import dollars, show

_MOST_COLUMNS_UPRIGHT = 7
# A cell of text is kept on one line, or wrapped, or given a wide column, by its length.
_LONGEST_WORD, _LONGEST_PHRASE = 16, 100
_ABBREVIATION = re.compile(r"\(([A-Z][A-Z_]{3,})\)$")


class PageLayout:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._values = document.values
        self.headline = [self._values.book.lines[id] for id in document.headline]
        self.has_inputs = any(line.is_editable for line in self._values.book.lines.values())

    @property
    def findings(self) -> Sequence[Finding] | None:
        """The findings to list; None where the page has no section for them."""
        document = self._document
        if any(statement.key == "Findings" for statement in document.statements):
            return None
        if document.page_findings is not None:
            return document.page_findings
        return document.findings or None

    def subjects(self, finding: Finding) -> list[Line]:
        """The lines that a finding's name is the id of, or a list of the ids of."""
        lines = self._values.book.lines
        ids = [finding.name] if finding.name in lines else finding.name.split(", ")
        return [lines[id] for id in ids] if all(id in lines for id in ids) else []

    def parts(self, statement: Statement) -> Iterator[tuple[str, Block | list[Block]]]:
        """Each block with the name of its kind. Lines, with the headings among them, are a run."""
        for is_run, group in groupby(
            statement.blocks, lambda each: isinstance(each, Line | Heading)
        ):
            blocks = list(group)
            after: list[Block] = []
            while is_run and blocks and isinstance(blocks[-1], Heading):
                after.insert(0, blocks.pop())
            if is_run and blocks:
                yield "lines", blocks
            for block in after if is_run else blocks:
                yield type(block).__name__.lower(), block

    def most_columns(self, statement: Statement) -> float:
        """The widest table's width in columns of figures. One of text takes half as much again."""
        columns = (table.columns.values() for table in statement.tables)
        return max((sum(1 if each.unit else 1.5 for each in some) for some in columns), default=0)

    def is_wide(self, statement: Statement) -> bool:
        return self.most_columns(statement) > _MOST_COLUMNS_UPRIGHT

    def is_heading(self, block: Block) -> bool:
        return isinstance(block, Heading)

    def has_lines(self, row: Row) -> bool:
        return any(isinstance(cell, Line) for cell in row.cells.values())

    def link(self, line: Line) -> str:
        return _link(line.original.id)

    def figure(self, line: Line) -> Markup:
        shown = self._values.show(line)
        kinds = "figure"
        if line.original.is_editable:
            kinds += " input"
        if line.options:
            kinds += " choice"
        elif shown.endswith(")"):
            kinds += " negative"
        link, id, text = self.link(line), escape(line.id), escape(shown)
        # Scripts go by position, since markup cannot hold every character that an id can.
        names = f'data-line="{id}" data-index="{self._values.book.order[line]}"'
        return Markup(f'<a class="{kinds}" href="{link}" {names}>{text}</a>')

    def cells(self, row: Row) -> Markup:
        """Write a row's cells. The template would be several times slower on a long table."""
        columns = row.table.columns.values()
        return Markup("".join(self._cell(row.cells.get(each.key, ""), each) for each in columns))

    def _cell(self, cell: Cell, column: Column) -> str:
        if isinstance(cell, Line):
            return f"<td>{self.figure(cell)}</td>"
        if isinstance(cell, Amount):
            shown = show(cell.value, cell.unit)
            return (
                f'<td><span class="amount{" negative" * shown.endswith(")")}">{shown}</span></td>'
            )
        length = "word" if len(cell) <= _LONGEST_WORD else "phrase"
        length = "prose" if len(cell) > _LONGEST_PHRASE else length
        return f'<td class="{length}{" text" if column.unit is None else ""}">{escape(cell)}</td>'

    def unit(self, unit: Unit | None) -> str:
        """The unit's name, where the figure does not show it itself."""
        return unit.name if unit and unit.kind in ("dollars", "number") else ""

    def column_unit(self, table: Table, column: Column) -> str:
        """The unit to add to a heading; none if it has it already, or some cell has another."""
        name = self.unit(column.unit)
        cells = (row.cells.get(column.key, "") for row in table.rows)
        is_mixed = any(self.unit(cell.unit) != name for cell in cells if not isinstance(cell, str))
        return "" if is_mixed or name in column.heading else name

    def amount(self, line: Line) -> str:
        """A figure with its unit, as it stands outside a statement."""
        if line.unit.name == "$":
            return dollars(self._values[line.id], line.unit.decimals)
        return f"{self._values.show(line)} {self.unit(line.unit)}".strip()

    def short_name(self, line: Line) -> str:
        """The abbreviation in parentheses that a label ends in, or else the label."""
        abbreviation = _ABBREVIATION.search(line.label)
        return abbreviation[1] if abbreviation else line.label

    def effect(self, finding: Finding) -> str:
        return "" if finding.effect is None else dollars(finding.effect)

    def reference(self, line: Line) -> str:
        return reference(line, self._values)

    def column_notes(self, table: Table) -> list[tuple[Column, str]]:
        references = column_references(table, self._values)
        return [(table.columns[key], text) for key, text in references.items()]

    def chart(self, chart: Chart) -> Markup:
        return Markup(svg(chart, self._values))


class _NamedCell(NamedTuple):
    id: str


class SheetPageLayout:
    """What the template asks of a spreadsheet's page, whose findings are about cells."""

    def __init__(self, document: Document, workbook: ShownWorkbook) -> None:
        self.workbook = workbook
        self.findings = document.page_findings or document.findings

    def subjects(self, finding: Finding) -> list[_NamedCell]:
        id = finding.cell or (finding.name if finding.name in self.workbook.cells else "")
        return [_NamedCell(id)] if id else []

    def link(self, cell: _NamedCell) -> str:
        return _link(cell.id)

    def effect(self, finding: Finding) -> str:
        assert finding.effect is not None
        unit = self.workbook.effect_unit
        return dollars(finding.effect) if unit.name == "$" else show(finding.effect, unit)


def _link(id: str) -> str:
    return f"#{quote(id, safe=':!', errors='replace')}"
