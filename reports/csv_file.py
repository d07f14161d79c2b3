"""A document as one flat table, with its notices in the last column of every row."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from reports.document import Document
from reports.listing import listing
from statements import Amount, Line, Row
from statements.units import decimal_text, show

_COLUMNS = (
    "id", "value", "unit", "label", "statement", "line", "role", "reference", "citation",
)  # fmt: skip
_NOTICE = "notice"
# A spreadsheet would run text that starts with one of these, so an apostrophe goes first.
_NEEDS_APOSTROPHE = re.compile(r"'*[=+\-@]")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]+")


def render(document: Document) -> bytes:
    records: Sequence[Mapping[str, Any]]
    if document.records is None:
        records, columns = [*listing(document.values), *_measured(document)], list(_COLUMNS)
    else:
        records = document.records
        columns = list(dict.fromkeys(column for record in records for column in record))
    notice = _cell(" ".join(document.notices))
    stream = io.StringIO(newline="")
    writer = csv.writer(stream)
    writer.writerow(map(_cell, [*columns, _NOTICE]))
    for record in records or ([{}] if notice else []):
        writer.writerow([*(_cell(record.get(column)) for column in columns), notice])
    text = stream.getvalue()
    # Excel takes a file without a byte-order mark to be in the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def _measured(document: Document) -> Iterator[dict[str, Any]]:
    """List what tables hold besides lines; tables of words only if there is no figure."""
    has_figures = bool(document.values.figures())
    for statement in document.statements:
        for table in statement.tables:
            if not has_figures or any(column.unit for column in table.columns.values()):
                for row in table.rows:
                    yield from _row_records(row)


def _row_records(row: Row) -> Iterator[dict[str, Any]]:
    table = row.table
    cells = [(column, row.cells.get(key)) for key, column in table.columns.items()]
    amounts = [(column, cell) for column, cell in cells if isinstance(cell, Amount)]
    if not amounts and any(isinstance(cell, Line) for _, cell in cells):
        return
    words = [f"{each.heading}: {cell}" for each, cell in cells if isinstance(cell, str) and cell]
    shared = {"statement": table.statement.key, "line": row.number, "reference": "; ".join(words)}
    if not amounts:
        yield shared | {"label": row.label, "role": "text"}
    for column, amount in amounts:
        unit = amount.unit
        yield shared | {
            "id": f"{table.statement.key}:{row.number}.{column.key}",
            "value": amount.value if unit.is_numeric else show(amount.value, unit),
            "unit": "fraction" if unit.kind == "percent" else unit.name,
            "label": ", ".join(filter(None, (column.heading, table.subject, row.label))),
            "role": "measured",
            "citation": column.citation,
        }


def _cell(value: object) -> str:
    if isinstance(value, str):
        text = _CONTROLS.sub(" ", value).strip()
        return f"'{text}" if _NEEDS_APOSTROPHE.match(text) else text
    if isinstance(value, Decimal):
        return decimal_text(value)
    return "" if value is None else str(value)
