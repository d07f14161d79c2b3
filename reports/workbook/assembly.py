"""Putting the sheets together."""

import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from reports.document import Document
from reports.workbook import front
from reports.workbook.charts import Charts, data_columns
from reports.workbook.figures import Figures
from reports.workbook.layout import StatementLayout, column_widths
from reports.workbook.manifest import write_manifest
from reports.workbook.names import SheetNames, defined_names
from reports.workbook.page import Address, SheetPage, writable
from reports.workbook.styles import FONT, Styles
from reports.workbook.validation import validate_inputs
from statements import Line, Statement

# The time of writing is left out, so that the same document gives the same bytes.
_NO_DATE = datetime(1980, 1, 1)
_LONGEST_PROPERTY = 255


def render(document: Document) -> bytes:
    from xlsxwriter import Workbook

    stream = io.BytesIO()
    workbook = Workbook(stream, {"in_memory": True, "default_format_properties": dict(FONT)})
    title = writable(f"{document.title}: {document.subtitle}")[:_LONGEST_PROPERTY]
    workbook.set_properties(
        {
            "title": title,
            "author": writable(document.author)[:_LONGEST_PROPERTY],
            "created": _NO_DATE,
        }
    )
    workbook.set_size(2400, 1400)
    workbook.set_tab_ratio(85)
    _Assembly(workbook, document).write()
    workbook.close()
    return stream.getvalue()


class _Assembly:
    def __init__(self, workbook: Any, document: Document) -> None:
        self._workbook = workbook
        self._document = document
        self._styles = Styles(workbook)
        self._names = SheetNames()
        self._sheets = {
            statement: self._names.of(statement.key)
            for statement in document.statements
            if statement.used or statement is document.summary
        }
        is_listed = any(statement.key == front.FINDINGS for statement in document.statements)
        self._findings = (
            self._names.of(front.FINDINGS) if document.findings and not is_listed else ""
        )

    def write(self) -> None:
        values = self._document.values
        layouts = [self._summary()]
        if self._findings:
            page = self._page(self._findings, front.FINDING_WIDTHS, front.FINDINGS)
            front.write_findings(page, self._document.findings)
            page.finish(self._document)
        layouts += map(self._statement, list(self._sheets)[1:])
        addresses = {line: at for layout in layouts for line, at in layout.addresses.items()}
        written = {
            layout: Figures(layout.page, values, addresses).write(list(layout.addresses))
            for layout in layouts
        }
        for layout in layouts:
            validate_inputs(layout.page.sheet, self._document, layout.addresses)
        for line, name in defined_names(values.book.lines.values()).items():
            self._workbook.define_name(name, f"={addresses[line].full(absolute=True)}")
        self._charts(layouts, addresses)
        manifest = self._workbook.add_worksheet(self._names.of("Manifest"))
        write_manifest(manifest, self._document, written)

    def _page(self, name: str, widths: Sequence[float], title: str = "") -> SheetPage:
        """Add a sheet under its title, or under the document's if it has none."""
        document = self._document
        page = SheetPage(self._workbook.add_worksheet(name), self._styles, widths)
        subtitle = f"{document.title}. {document.subtitle}" if title else document.subtitle
        page.title_block(title or document.title, subtitle, document.notices)
        return page

    def _layout(self, statement: Statement, title: str = "") -> StatementLayout:
        values = self._document.values
        page = self._page(self._sheets[statement], column_widths(statement, values), title)
        return StatementLayout(statement, page, values)

    def _summary(self) -> StatementLayout:
        document = self._document
        layout = self._layout(document.summary)
        # Its header is not frozen, since more than lines follows it.
        layout.page.finish(document)
        front.write_particulars(layout.page, document, self._findings)
        layout.write()
        front.write_guide(layout.page, document, self._sheets)
        return layout

    def _statement(self, statement: Statement) -> StatementLayout:
        layout = self._layout(statement, statement.caption)
        layout.write()
        layout.page.finish(self._document, layout.frozen_columns)
        return layout

    def _charts(self, layouts: Sequence[StatementLayout], addresses: dict[Line, Address]) -> None:
        placed = [(layout, chart, at) for layout in layouts for chart, at in layout.charts]
        if not placed:
            return
        widths = [48, *[20] * max(2, *(data_columns(chart) for _, chart, _ in placed))]
        page = self._page(self._names.of("Chart data"), widths, "Figures behind the charts")
        charts = Charts(self._workbook, page, self._document.values, addresses)
        for layout, chart, corner in placed:
            charts.draw(chart, layout.page.sheet, corner)
        page.finish(self._document)
