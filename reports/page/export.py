"""A book's lines and expressions as the data that the page's scripts read.

In an expression, a number is a line's position in the list, a string is a constant, and a list
is an operator followed by its operands.
"""

from collections.abc import Mapping
from dataclasses import asdict
from decimal import Decimal
from itertools import repeat
from typing import Any

from reports.document import Document
from statements import Constant, Expr, Line, Operation
from statements.references import place
from statements.units import decimal_text


def export(document: Document) -> dict[str, Any]:
    lines = document.values.book.lines.values()
    exporter = _Exporter(document)
    return {
        "name": document.name,
        "headline": list(document.headline),
        "savable": document.case is not None,
        "estimate": bool(document.data.get("estimate")),
        "units": [asdict(unit) for unit in exporter.units],
        "statements": [
            {"key": each.key, "caption": each.caption, "printed": each.printed, "used": each.used}
            for each in document.statements
        ],
        "lines": [exporter.line(line) for line in lines],
    }


class _Exporter:
    def __init__(self, document: Document) -> None:
        lines = document.values.book.lines.values()
        self._document = document
        self._positions = document.values.book.order
        self._statements = {each.key: index for index, each in enumerate(document.statements)}
        units = dict.fromkeys(line.unit for line in lines)
        self.units = {unit: index for index, unit in enumerate(units)}

    def line(self, line: Line) -> list[Any]:
        """Export a line as a list, which is smaller than an object. See book.js."""
        return [
            line.id,
            line.label,
            self.units[line.unit],
            self._statements[line.statement.key],
            place(line, line.statement),
            line.citation,
            decimal_text(self._document.values[line.id]),
            self._particulars(line),
        ]

    def _particulars(self, line: Line) -> dict[str, Any]:
        found: dict[str, Any] = {}
        if line.expr is not None:
            found["rule"] = exported_expression(line.expr, self._positions)
        if line.source is not None:
            found["source"] = [line.source.place, line.source.text]
        if line.is_editable:
            found["editable"] = str(line.role)
        if bounds := self._document.bounds.get(line.id):
            found["bounds"] = [_bound(each) for each in bounds]
        if line.options:
            found["options"] = line.options
        if not line.listed:
            found["listed"] = False
        return found


def exported_expression(expr: Expr, positions: Mapping[Line, int]) -> object:
    if isinstance(expr, Line):
        return positions[expr]
    if isinstance(expr, Constant):
        return decimal_text(expr.value)
    assert isinstance(expr, Operation)
    return [expr.operator, *map(exported_expression, expr.operands, repeat(positions))]


def _bound(value: Decimal | None) -> str | None:
    return None if value is None else decimal_text(Decimal(value))
