"""Any table file as sheets of raw cells, whatever its name says that it is."""

from pathlib import Path

from form1_inputs.common import limits
from form1_inputs.tables.cells import Sheet
from form1_inputs.tables.text import SAVE_AGAIN, text_sheet

ZIP_MARK = b"PK\x03\x04"
_OTHER_FORMS = {
    b"\xd0\xcf\x11\xe0": "an old Excel file (xls), or a workbook protected by a password",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a word processor's document",
}


def read_sheets(path: Path) -> list[Sheet]:
    """Every sheet of an xlsx file, or the one sheet of a CSV or TSV file. Raises InputError."""
    return sheets_of(limits.read_bytes(path, limits.MAX_TABLE_BYTES), path.name)


def sheets_of(content: bytes, name: str) -> list[Sheet]:
    if content.startswith(ZIP_MARK):
        from form1_inputs.spreadsheet.reader import spreadsheet_of
        from form1_inputs.tables.workbook import workbook_sheets

        return workbook_sheets(spreadsheet_of(content, name))
    refuse_other_forms(content, name)
    return [text_sheet(content, name)]


def refuse_other_forms(start: bytes, name: str) -> None:
    for mark, form in _OTHER_FORMS.items():
        if start.startswith(mark):
            raise limits.refusal(name, f"It is {form}, which cannot be read.", SAVE_AGAIN)
    if name.lower().endswith(".xlsx"):
        message = "It is not an Excel workbook, although its name ends in .xlsx."
        raise limits.refusal(name, message, SAVE_AGAIN)
