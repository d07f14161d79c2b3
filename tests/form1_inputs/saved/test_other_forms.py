"""Our own workbook, saved again with 1904 dates or as Strict."""

import re
from datetime import date, timedelta

from openpyxl import load_workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from form1_inputs.saved import read_saved
from tests.reports.workbook.books import with_parts_changed

STRICT = {
    "schemas.openxmlformats.org/spreadsheetml/2006": "purl.oclc.org/ooxml/spreadsheetml",
    "schemas.openxmlformats.org/officeDocument/2006": "purl.oclc.org/ooxml/officeDocument",
    "<workbook ": '<workbook conformance="strict" ',
}


def rewritten(built, folder, change):
    (folder / "other.xlsx").write_bytes(with_parts_changed(built.xlsx.read_bytes(), change))
    return read_saved(folder / "other.xlsx")


def test_dates_converted_to_1904_are_no_edits(built, tmp_path):
    path = built.edited_workbook(tmp_path, change=lambda b: setattr(b, "epoch", CALENDAR_MAC_1904))
    assert load_workbook(path).epoch == CALENDAR_MAC_1904
    saved = read_saved(path)
    assert (saved.edits, saved.altered, saved.case) == ([], [], built.filing.case)


def test_a_switch_to_1904_that_keeps_the_numbers_is_no_edit_but_is_told(built, tmp_path):
    saved = rewritten(
        built, tmp_path, lambda _, text: text.replace("<workbookPr ", '<workbookPr date1904="1" ')
    )
    assert (saved.edits, saved.altered) == ([], [])
    assert "date_system" in [each.check for each in saved.case.remarks]


def test_strict_with_its_dates_written_out(built, tmp_path):
    cell = built.cells["forecast.1.month"]
    written = []

    def as_date(match):
        written.append(date(1899, 12, 30) + timedelta(int(match[2])))
        return f'{match[1]} t="d"><v>{written[-1]}</v>'

    def strict(_, text):
        for old, new in STRICT.items():
            text = text.replace(old, new)
        return re.sub(rf'(<c r="{cell.coordinate}" s="\d+")><v>(4\d{{4}})</v>', as_date, text)

    saved = rewritten(built, tmp_path, strict)
    assert cell.value.date() in written
    assert (saved.edits, saved.altered, saved.case) == ([], [], built.filing.case)
