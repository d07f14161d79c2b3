"""Small workbooks for tests, written by XlsxWriter."""

import io

import xlsxwriter

from form1_inputs.spreadsheet.model import SpreadsheetModel
from form1_inputs.spreadsheet.reader import spreadsheet_of


def workbook(cells, more=lambda book: None, **options):
    """Bytes from cells by id, where "A1" is on the sheet S. A pair is a formula and its value."""
    stream = io.BytesIO()
    settings = {"in_memory": True, "use_future_functions": True} | options
    with xlsxwriter.Workbook(stream, settings) as book:
        for id, content in cells.items():
            name, _, cell = id.rpartition("!")
            sheet = book.get_worksheet_by_name(name or "S") or book.add_worksheet(name or "S")
            formula, saved = content if isinstance(content, tuple) else (content, "")
            if not isinstance(formula, str) or not formula.startswith(("=", "{=")):
                sheet.write(cell, content)
            elif formula.startswith("{"):
                sheet.write_array_formula(cell, formula, None, saved)
            else:
                sheet.write_formula(cell, formula, None, saved)
        more(book)
    return stream.getvalue()


def opened(content):
    return SpreadsheetModel(spreadsheet_of(content, "book.xlsx"))


def model_of(cells, more=lambda book: None, **options):
    return opened(workbook(cells, more, **options))


def unsettled(lines, moved):
    """The lines that are not to be trusted once some have moved."""
    tripped = {id for id, watched in lines.watches.items() if not set(moved).isdisjoint(watched)}
    tripped |= lines.always_uncertain
    return {id for id in lines.book.lines if lines.behind(id) & tripped}
