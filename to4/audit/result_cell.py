"""Finding the result of a workbook whose faults have cut the chain that leads to it."""

from dataclasses import replace

from form1_inputs.spreadsheet.addresses import CellAddress
from form1_inputs.spreadsheet.contents import WrittenFormula
from form1_inputs.spreadsheet.model import SpreadsheetModel
from to4.audit.suspects import Audit
from to4.workbooks.opening import OpenedWorkbook


def restore_result(audit: Audit) -> None:
    """If an error does not reach the result that was taken, take that of the mended workbook."""
    workbook = audit.workbook
    mended = {
        cell: each.right
        for cell, suspects in audit.suspects.items()
        for each in reversed(suspects)
        if each.severity == "error" and isinstance(each.right, str) and each.right.startswith("=")
    }
    if workbook.named_result or workbook.result is None or not mended:
        return
    if mended.keys() <= workbook.model.upstream([workbook.result]):
        return
    book = workbook.model.spreadsheet
    sheets = {sheet.name: replace(sheet, cells=dict(sheet.cells)) for sheet in book.sheets}
    for id, formula in mended.items():
        name, row, column = CellAddress.of(id)
        if cell := sheets[name].cells.get((row, column)):
            written = WrittenFormula(formula, row, column)
            sheets[name].cells[row, column] = replace(cell, value=None, written=written)
    model = SpreadsheetModel(replace(book, sheets=list(sheets.values()))).recalculated()
    workbook.result = OpenedWorkbook(workbook.path, model).result or workbook.result
