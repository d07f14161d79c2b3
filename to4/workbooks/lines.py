"""A workbook's cells as lines with their labels and units."""

from collections.abc import Sequence

from form1_inputs.spreadsheet.lines import SheetLines
from to4.workbooks.opening import OpenedWorkbook


def labelled_lines(workbook: OpenedWorkbook, targets: Sequence[str] | None = None) -> SheetLines:
    """The lines of every numeric cell, or of those that `targets` need."""
    lines = workbook.values.lines(targets)
    for line in lines.book.lines.values():
        if line.listed:
            label = workbook.labels.of(line.id)
            line.label, line.citation = label.name or line.id, label.reference
            line.unit = workbook.unit(line.id)
    return lines
