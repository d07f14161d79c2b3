"""A spreadsheet as the data that its page's scripts read. See scripts/sheets/cells.js.

One list has the lines, each after all that it refers to, then the other cells, then whatever else
is watched. They refer to one another by position, and to texts, units and ranges likewise.
"""

from collections.abc import Hashable, Iterable
from dataclasses import asdict
from itertools import chain
from typing import Any, Generic, TypeVar

from reports.document import Document
from reports.page.export import exported_expression
from reports.page.sheets import ShownCell, ShownRange, ShownSheet, ShownWorkbook
from statements import Unit
from statements.units import decimal_text

_Item = TypeVar("_Item", bound=Hashable)


class Positions(dict[_Item, int], Generic[_Item]):
    """Numbers each distinct item as it is first asked for, so that it is written once."""

    def __missing__(self, item: _Item) -> int:
        self[item] = position = len(self)
        return position


def export_sheets(document: Document, workbook: ShownWorkbook) -> dict[str, Any]:
    exporter = _SheetExporter(workbook)
    lines = [exporter.line(id) for id in exporter.positions]
    return {
        "name": document.title.rpartition(".")[0] or document.title,
        "command": workbook.command,
        "builtWith": workbook.built_with,
        "result": exporter.positions.get(workbook.result or ""),
        "is1904": workbook.is_1904,
        "statements": list(map(_sheet, workbook.sheets)),
        "styles": workbook.styles,
        "lines": lines,
        "texts": list(exporter.texts),
        "units": list(map(asdict, exporter.units)),
        "ranges": list(exporter.ranges),
        "alwaysUncertain": sorted(exporter.among(workbook.always_uncertain)),
        "uncertain": exporter.among(workbook.uncertain),
    }


def _sheet(sheet: ShownSheet) -> dict[str, Any]:
    return {
        "key": sheet.name,
        "hidden": sheet.hidden,
        "hiddenRows": sheet.hidden_rows,
        "hiddenColumns": sheet.hidden_columns,
        "widths": sheet.widths,
        "defaultWidth": sheet.default_width,
        "merges": sheet.merges,
        "blanks": sheet.blanks,
    }


class _SheetExporter:
    def __init__(self, workbook: ShownWorkbook) -> None:
        self._workbook = workbook
        self._lines = workbook.values.book.lines
        self._order = workbook.values.book.order
        ids = dict.fromkeys(chain(self._lines, workbook.cells, workbook.watches))
        self.positions = {id: position for position, id in enumerate(ids)}
        self.texts: Positions[str] = Positions({"": 0})
        self.units: Positions[Unit] = Positions({Unit(""): 0})
        self.ranges: Positions[ShownRange] = Positions()

    def among(self, ids: Iterable[str]) -> list[int]:
        return [self.positions[id] for id in ids if id in self.positions]

    def line(self, id: str) -> list[Any]:
        """Its value and its particulars; then its id, or a cell's place, style and meaning."""
        workbook, texts = self._workbook, self.texts
        line, cell = self._lines.get(id), workbook.cells.get(id)
        found: dict[str, Any] = {"watches": self.among(workbook.watches.get(id, ()))}
        value = None if line is None else decimal_text(workbook.values[id])
        if cell is not None:
            operands = () if line is None else line.operands
            found |= self._particulars(cell, {each.id for each in operands})
        found = {key: each for key, each in found.items() if each}
        if line is not None and line.expr is not None:
            found["rule"] = exported_expression(line.expr, self._order)
        if cell is None:
            return [value, found, id]
        exported = [value, found, cell.sheet, cell.row, cell.column, cell.style]
        if cell.meaning is not None:
            *words, unit = cell.meaning
            exported += [self.units[unit], *(texts[str(each)] for each in words)]
        return exported

    def _particulars(self, cell: ShownCell, operands: set[str]) -> dict[str, Any]:
        return {
            "kind": "" if cell.kind == "number" else cell.kind,
            "text": self.texts[cell.text],
            "formula": cell.formula,
            "named": self.among(id for id in cell.named if id not in operands),
            "ranges": [self.ranges[each] for each in cell.ranges],
            "held": self.texts[cell.held],
            "replaced": cell.replaced,
        }
