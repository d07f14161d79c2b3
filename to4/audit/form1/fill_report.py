"""The account of a filled workbook: what was taken from the Form 1, and what is left to type."""

from decimal import Decimal
from itertools import groupby

from form1_inputs.form1.cited import CitedForm
from form1_inputs.spreadsheet.addresses import CellAddress, a1
from reports.document import Document
from statements import Statement
from statements.places import Column
from statements.tables import Amount
from to4.audit.form1.comparison import ComparedCell
from to4.audit.form1.filling import NOT_CITED, FilledWorkbook
from to4.workbooks.documents import WorkbookDocumentBuilder
from to4.workbooks.opening import OpenedWorkbook


def fill_document(
    template: OpenedWorkbook, new: OpenedWorkbook, form: CitedForm, filled: FilledWorkbook
) -> Document:
    basis = f"The cited inputs are from {form.title}, {form.filing.description}."
    remarks = [*form.remarks, *filled.remarks]
    builder = WorkbookDocumentBuilder("fill", new, basis=[basis], findings=remarks)
    builder.notices.append(
        f"NOT COMPLETE. {len(filled.left):,} inputs, and all titles and dates, are still those of "
        f"{template.name}."
    )
    for cell in filled.filled:
        if doubt := _doubt(cell):
            builder.findings.warn("form1_filled", new.source(cell.id), doubt, "Check it.")
    if filled.unsaved:
        message = (
            f"{len(filled.unsaved):,} formulas are saved with no value, for Excel to work out."
        )
        builder.findings.note("form1_filled", new.source(filled.unsaved[0]), message)
    sheet = builder.book.statement("Filled", f"Filled from {form.title}")
    _filled(sheet, template, filled)
    _left(sheet, template, filled)
    data = {
        "filled": [
            {
                "cell": cell.id,
                "citation": cell.citation.text,
                "form1_value": cell.filed,
                "before": cell.amount,
                "after": cell.right,
            }
            for cell in filled.filled
        ],
        "left": [
            {"cell": id, "label": template.labels.of(id).name, "reason": reason}
            for id, reason in filled.left.items()
        ],
        "unsaved": filled.unsaved,
    }
    return builder.document(f"{len(filled.filled):,} inputs filled from Form 1", data=data)


def _doubt(cell: ComparedCell) -> str:
    text = cell.citation.text
    if cell.citation.is_partial and not cell.agrees:
        return f"It cites {text}, which may be only a part of the line that was filled in."
    if any(term.is_column_assumed for term in cell.citation.terms) and not cell.agrees:
        return f"It cites {text} with no column, and {cell.citation} was taken."
    if (cell.amount or 0) * (cell.right or 0) < 0:
        return f"It has changed sign, from {cell.amount:,} to {cell.right:,}."
    return ""


def _filled(sheet: Statement, template: OpenedWorkbook, filled: FilledWorkbook) -> None:
    headings = {"label": "Input", "citation": "Form 1"}
    columns = [Column(key, heading, None) for key, heading in headings.items()]
    columns += [Column("before", "Was"), Column("after", "Now")]
    table = sheet.table("Filled, in each cell's own units", "Cell", columns, named=False)
    for cell in filled.filled:
        unit = template.unit(cell.id)
        table.row(cell.id).put(
            label=template.labels.of(cell.id).name,
            citation=str(cell.citation) if len(cell.citation.terms) == 1 else cell.citation.text,
            before="" if cell.amount is None else Amount(cell.amount, unit),
            after=Amount(cell.right or Decimal(0), unit),
        )


def _left(sheet: Statement, template: OpenedWorkbook, filled: FilledWorkbook) -> None:
    columns = [Column("label", "Input", None), Column("reason", "Why", None)]
    if cited := {id: reason for id, reason in filled.left.items() if reason != NOT_CITED}:
        table = sheet.table("Left to type, although cited", "Cell", columns, named=False)
        for id, reason in cited.items():
            table.row(id).put(label=template.labels.of(id).name, reason=f"I{reason[1:]}.")
    if others := [CellAddress.of(id) for id in filled.left if id not in cited]:
        cells = [Column("cells", "Cells", None)]
        table = sheet.table("Left to type from the company's records", "Sheet", cells, named=False)
        for name, group in groupby(others, key=lambda each: each.sheet):
            table.row(name).put(cells=", ".join(_runs(list(group))))


def _runs(cells: list[CellAddress]) -> list[str]:
    """The cells as ranges down each column, such as E10:E20."""
    ordered = sorted((each.column, each.row) for each in cells)
    runs = []
    for _, group in groupby(
        enumerate(ordered), key=lambda each: (each[1][0], each[1][1] - each[0])
    ):
        names = [a1(row, column) for _, (column, row) in group]
        runs.append(names[0] if len(names) == 1 else f"{names[0]}:{names[-1]}")
    return runs
