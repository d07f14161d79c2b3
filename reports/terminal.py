"""A document's summary and findings as plain text. No figure is ever cut to fit."""

import re
import shutil
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from tabulate import tabulate

from reports.document import Document
from statements import Amount, Cell, Finding, Heading, Line, Note, Statement, Table, Values
from statements.units import dollars, show

_TEXT_CELL_WIDTH = 48
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def render(document: Document) -> str:
    parts = [f"{document.title}\n{document.subtitle}"]
    parts += map(_wrapped, document.notices)
    for statement in (document.summary, *document.on_terminal):
        parts += _blocks(statement, document.values)
    if findings := document.printed_findings or document.findings:
        parts.append("\n".join(map(finding_text, findings)))
    return harmless("\n\n".join(parts))


def harmless(text: str) -> str:
    """Blank out control characters, which could redraw or recolour the screen."""
    return _CONTROLS.sub(" ", text)


def _blocks(statement: Statement, values: Values) -> Iterator[str]:
    runs = groupby(statement.blocks, lambda block: isinstance(block, Line | Heading))
    for _, run in runs:
        blocks = list(run)
        if rows := [_row(each, values) for each in blocks if isinstance(each, Line | Heading)]:
            yield _grid(rows, (), ("left", "right", "left"))
        for block in blocks:
            if isinstance(block, Note):
                yield _wrapped(block.text)
            elif isinstance(block, Table) and block.rows:
                yield _table(block, values)


def _row(block: Line | Heading, values: Values) -> list[str]:
    if isinstance(block, Heading):
        return [block.text.upper(), "", ""]
    return [block.label, cell_text(block, values), block.original.id]


def _table(table: Table, values: Values) -> str:
    columns = table.columns.values()
    headings = [table.row_heading, *(column.heading for column in columns)]
    rows = [
        [_fold(row.label), *(cell_text(row.cells.get(key, ""), values) for key in table.columns)]
        for row in table.rows
    ]
    sides = ["left", *("left" if column.unit is None else "right" for column in columns)]
    grid = _grid(rows, [_fold(heading, 16) for heading in headings], sides)
    return f"{table.title}\n{grid}" if table.title else grid


def cell_text(cell: Cell, values: Values) -> str:
    if isinstance(cell, Line):
        is_absent = not cell.original.is_provided and not values[cell.id]
        return "not provided" if is_absent else values.show(cell, cents=True)
    if isinstance(cell, Amount):
        return show(cell.value, cell.unit, cents=True)
    return _fold(cell)


def _grid(rows: list[list[str]], headings: Sequence[str], sides: Sequence[str]) -> str:
    style = "simple" if headings else "plain"
    return tabulate(rows, headings, style, disable_numparse=True, colalign=sides)


def finding_text(finding: Finding) -> str:
    worth = "" if finding.effect is None else f" [{dollars(finding.effect)}]"
    return _wrapped(f"{finding.severity}{worth}: {finding}", indent="    ")


def _fold(text: str, width: int = _TEXT_CELL_WIDTH) -> str:
    return textwrap.fill(harmless(text), width, break_long_words=False, break_on_hyphens=False)


def _wrapped(text: str, indent: str = "") -> str:
    width = max(60, shutil.get_terminal_size((200, 24)).columns - 1)
    return textwrap.fill(
        text, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
