"""Numbers that were typed where no line is, and so are not read."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal

from form1_inputs.saved.grid import FormulaGrid
from form1_inputs.saved.placement import Placement
from form1_inputs.spreadsheet.addresses import a1
from form1_inputs.tables import NUMBER
from statements import Finding, Severity, problem

_MOST_NAMED = 8


def unread_cells(placement: Placement) -> Iterator[Finding]:
    """Report added figures: an error among the lines, where sums may count them, else a warning."""
    grid, rows, columns = placement.grid, placement.rows, placement.columns
    known = {(rows[cell.row], columns[cell.column]) for cell in placement.written.cells}
    line_rows, own_columns = set(rows.values()), set(columns.values())
    row_span, column_span = _span(list(line_rows)), _span([column for _, column in known])
    known |= {(row, placement.number_column) for row in line_rows}
    among, outside = [], []
    for row, column, cell in grid.filled():
        if (row, column) in known:
            continue
        is_figure = isinstance(cell, Decimal | datetime) or (row, column) in grid.formulas
        is_added = row not in line_rows or column not in own_columns
        if is_added and row in row_span and column in column_span:
            if is_figure or NUMBER.accepts(cell):
                among.append((row, column))
        elif is_figure:
            outside.append((row, column))
    if among:
        message = f"A row or column of figures was added, and cannot be read: {_listed(among)}."
        cure = "Clear it. Add the amount to an input's cell, or add a row in the case's own files."
        yield problem("not_read", grid.source(*among[0]), message, cure)
    yield from _unread(grid, outside, "warning")


def typed_numbers(grid: FormulaGrid) -> Iterator[Finding]:
    """Note the numbers typed on a sheet that has no lines."""
    typed = [
        (row, column)
        for row, column, cell in grid.filled()
        if isinstance(cell, Decimal | datetime) and (row, column) not in grid.formulas
    ]
    return _unread(grid, typed, "note")


def _unread(
    grid: FormulaGrid, cells: Sequence[tuple[int, int]], severity: Severity
) -> Iterator[Finding]:
    if cells:
        message = f"Figures outside the filing's own cells are not read: {_listed(cells)}."
        cure = "To use one, put it in an input's cell, or point that cell's formula at it."
        yield Finding("not_read", severity, message, grid.source(*cells[0]), cure=cure)


def _span(numbers: Sequence[int]) -> range:
    return range(min(numbers), max(numbers) + 1)


def _listed(cells: Sequence[tuple[int, int]]) -> str:
    more = f" and {len(cells) - _MOST_NAMED:,} more" if len(cells) > _MOST_NAMED else ""
    return ", ".join(a1(*cell) for cell in cells[:_MOST_NAMED]) + more
