"""Turning a filing's book into the filed edition's: the same lines, without the preparer's part."""

from dataclasses import replace

from statements import (
    NOT_PROVIDED,
    Block,
    Chart,
    Expr,
    Heading,
    Line,
    Note,
    Operation,
    Source,
    Statement,
    Table,
)
from statements.lines import role_of
from to4.formula.work import Work

# What the working edition says, and what is filed in its place.
_NOTES = {
    "The case has no itemized": "There are no itemized",
    "The case has no incentive": "There are no incentive",
    "The case has no forecast, so there are no additions": "No additions are forecast",
    "The case has no sales, so there is no true-up": "This filing includes no true-up",
    "The case has no kWh for": "No kWh are reported for",
    "The case gives no Gross Load, so there is no": "This filing states no Gross Load and no",
    "The case reads this as level payments": "Amortization is by level payments",
    "The case lacks no required input, so nothing was estimated": "No figure is estimated",
    "These inputs were missing and have been estimated. Ask the utility for each": (
        "These figures are estimates, and are not from the Company's records"
    ),
    "What amortization does not explain is a remeasurement, a transfer or an error; an": (
        "Other changes are those besides amortization, such as remeasurements and transfers; an"
    ),
}
_SOURCES = {
    NOT_PROVIDED.text: "none",
    "the default: no adjustment": "no adjustment",
    "the default: all of it": "included in full",
}
_HEADINGS = {"Not explained by amortization": "Other changes", "Parameters": "Stated Values"}
ESTIMATES = "Estimated Figures"


def reword(work: Work) -> None:
    """Reword notes, headings and the sources that the formula gives. Footnotes come after this."""
    for statement in work.book.statements:
        statement.blocks = [
            _filed_block(block) for block in statement.blocks if not isinstance(block, Chart)
        ]
        for table in statement.tables:
            _retitle(table)
    for line in work.book.lines.values():
        if line.source is not None:
            line.source = Source(text=_SOURCES.get(line.source.text, line.source.text))
    if work.sheets.stand_ins:
        _reword_estimates(work.sheets.stand_ins)


def remove_readings(work: Work) -> None:
    """Leave each rule as the branch in force, since a filed formula has no switches."""
    for line in work.book.lines.values():
        if line.expr is not None:
            line.expr = _chosen(line.expr)
            line.role = role_of(line.expr)
    work.book.remove(work.sheets.readings, work.sheets.workings)


def _retitle(table: Table) -> None:
    for key, column in table.columns.items():
        if heading := _HEADINGS.get(column.heading):
            table.columns[key] = replace(column, heading=heading)
            for cell in (row.cells.get(key) for row in table.rows):
                if isinstance(cell, Line):
                    cell.label = cell.label.replace(column.heading, heading)
                    cell.column = table.columns[key]


def _filed_block(block: Block) -> Block:
    if isinstance(block, Heading):
        return Heading(_HEADINGS.get(block.text, block.text))
    if not isinstance(block, Note):
        return block
    text = block.text
    for working, filed in _NOTES.items():
        text = text.replace(working, filed)
    return Note(text)


def _reword_estimates(sheet: Statement) -> None:
    sheet.key, sheet.title = "Estimates", ESTIMATES
    for table in sheet.tables:
        table.row_heading = "Figure"
        for row in table.rows:
            row.label = row.label.partition(": ")[2]


def _chosen(expr: Expr) -> Expr:
    if not isinstance(expr, Operation):
        return expr
    choice, *branches = expr.operands
    if expr.operator == "choose" and isinstance(choice, Line) and choice.given is not None:
        return _chosen(branches[int(choice.given)])
    return Operation(expr.operator, tuple(map(_chosen, expr.operands)))
