"""A figure as a cell of a page."""

from reports.document import Document
from reports.pdf.rows import Text
from statements import Amount, Cell, Line, Unit
from statements.units import dollars, show


def cell_text(cell: Cell, column_unit: Unit | None, document: Document) -> Text:
    """Format a table's cell. An amount that is not in its column's unit shows its own."""
    if isinstance(cell, str):
        return Text(cell, side(column_unit))
    if isinstance(cell, Line):
        return line_text(cell, document)
    if cell.unit != column_unit:
        return Text(_with_unit(cell), side(column_unit))
    return figure(show(cell.value, cell.unit, thousands=document.thousands))


def side(column_unit: Unit | None) -> str:
    """The kind of cell that suits a column: text is set to the left and figures to the right."""
    return "indented" if column_unit is None else "right"


def line_text(line: Line, document: Document) -> Text:
    if not line.is_provided:
        return Text("not provided", "right quiet")
    return figure(document.values.show(line, thousands=document.thousands))


def labelled(label: str, unit: Unit | None, document: Document) -> str:
    """The label with the unit's name, unless the label, the figure or the page already has it."""
    if unit is None or unit.kind != "number" or not unit.name:
        return label
    if unit.name == "$":
        return f"{label} (dollars)" if document.thousands else label
    return label if unit.name in label else f"{label} ({unit.name})"


def figure(text: str) -> Text:
    return Text(text, "negative" if text.endswith(")") else "right")


def _with_unit(amount: Amount) -> str:
    unit = amount.unit
    if unit.name == "$":
        return dollars(amount.value, unit.decimals)
    return f"{show(amount.value, unit)} {unit.name if unit.kind == 'number' else ''}"
