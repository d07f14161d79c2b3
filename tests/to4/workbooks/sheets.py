"""Small workbooks, written as rows of text with | between the cells."""

import re

from openpyxl import Workbook

from tests.support import REFERENCE

STAND_INS = REFERENCE / "workbooks" / "formula-rates"
STATEMENTS = STAND_INS / "statements.xlsx"


def write_book(path, sheets, formats=None):
    """A cell that looks like a number is one, unless it starts with '. No values are saved."""
    book = Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for row, line in enumerate(text.strip("\n").splitlines(), 1):
            for column, content in enumerate(map(str.strip, line.split("|")), 1):
                if re.fullmatch(r"-?[\d.]+%?", content):
                    is_percent = content.endswith("%")
                    cell = sheet.cell(row, column, float(content.rstrip("%")) / 100**is_percent)
                    cell.number_format = "0.00%" if is_percent else "General"
                elif content:
                    sheet.cell(row, column, content.removeprefix("'"))
    for id, code in (formats or {}).items():
        name, _, cell = id.partition("!")
        book[name][cell].number_format = code
    book.save(path)
    return path
