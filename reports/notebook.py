"""A document's summary and findings as HTML for a notebook. Every text is escaped."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import groupby

from reports.document import Document
from reports.terminal import cell_text, finding_text
from statements import Heading, Line, Note, Statement, Table, Values


def render(document: Document) -> str:
    parts = [_tag("h4", f"{document.title}: {document.subtitle}")]
    parts += (f"<p>{_tag('strong', notice)}</p>" for notice in document.notices)
    for statement in (document.summary, *document.on_terminal):
        parts += _blocks(statement, document.values)
    parts += (
        _tag("p", finding_text(each)) for each in document.printed_findings or document.findings
    )
    # The classes keep Jupyter from reading the text between two dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _blocks(statement: Statement, values: Values) -> Iterator[str]:
    for _, run in groupby(statement.blocks, type):
        blocks = list(run)
        if lines := [each for each in blocks if isinstance(each, Line)]:
            yield _table((), ([x.label, cell_text(x, values), x.original.id] for x in lines))
        for block in blocks:
            if isinstance(block, Table):
                headings = [block.row_heading, *(each.heading for each in block.columns.values())]
                rows = (
                    [row.label, *(cell_text(row.cells.get(k, ""), values) for k in block.columns)]
                    for row in block.rows
                )
                yield _tag("h5", block.title) + _table(headings, rows) if block.rows else ""
            elif isinstance(block, Note | Heading):
                yield _tag("p" if isinstance(block, Note) else "h5", block.text)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    cells = [[_tag("th", each) for each in headings]]
    cells += ([_tag("td", each) for each in row] for row in rows)
    return "<table>" + "".join(f"<tr>{''.join(row)}</tr>" for row in cells if row) + "</table>"


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"
