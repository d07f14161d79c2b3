"""The made-up formula rates, and copies of them with one cell changed."""

from dataclasses import replace
from functools import cache

from form1_inputs.spreadsheet.addresses import CellAddress
from form1_inputs.spreadsheet.contents import CellStyle, SheetCell, WrittenFormula
from form1_inputs.spreadsheet.model import SpreadsheetModel
from form1_inputs.spreadsheet.reader import read_spreadsheet
from tests.support import REFERENCE, read_rows
from to4.workbooks.opening import OpenedWorkbook

BOOKS = {path.stem: path for path in sorted((REFERENCE / "workbooks").glob("*/*.xlsx"))}
_read = cache(read_spreadsheet)


def faults(needs):
    keys = ((name, path.with_name(f"{name}-faults.csv")) for name, path in BOOKS.items())
    return [(name, row) for name, key in keys for row in read_rows(key) if row["needs"] == needs]


def planted(name, cell=None, content=None):
    """`content` is as the keys have it: a formula, a number, text:N or link:N."""
    book = _read(BOOKS[name])
    if cell is not None:
        title, row, column = CellAddress.of(cell)
        kind, _, stored = content.partition(":")
        if kind == "link":
            linked = {"[1]Budget": {(9, 4): float(stored)}}
            book = replace(book, linked=linked, link_targets={1: "Budget.xlsx"})
            content = "=[1]Budget!$D$9"
        sheet = book.sheet(title)
        style = sheet.cells[row, column].style if (row, column) in sheet.cells else CellStyle()
        if content.startswith("="):
            new = SheetCell(row, column, None, style, WrittenFormula(content, row, column))
        else:
            new = SheetCell(row, column, stored if kind == "text" else float(content), style)
        edited = replace(sheet, cells=dict(sorted((sheet.cells | {(row, column): new}).items())))
        book = replace(book, sheets=[edited if x is sheet else x for x in book.sheets])
    return OpenedWorkbook(BOOKS[name], SpreadsheetModel(book).recalculated())
