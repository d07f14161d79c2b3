"""Reading a workbook's cells, formulas and layout, in each form that a program may save."""

import io
import re
import zipfile
from datetime import date
from decimal import Decimal

import pytest

from form1_inputs.spreadsheet.addresses import CellRange
from form1_inputs.spreadsheet.reader import spreadsheet_of
from statements import InputError
from tests.form1_inputs.spreadsheet.making import opened, workbook
from tests.reports.workbook.books import with_parts_changed

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def with_rows(rows):
    def change(_, text):
        return re.sub("<sheetData>.*</sheetData>", f"<sheetData>{rows}</sheetData>", text)

    return with_parts_changed(workbook({"A1": 1}), change)


def zipped(parts, start=b""):
    stream = io.BytesIO(start)
    with zipfile.ZipFile(stream, "a") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return stream.getvalue()


def test_styles_and_layout():
    def lay_out(book):
        sheet = book.get_worksheet_by_name("A, b")
        look = {"bold": True, "bg_color": "#FFFF99", "bottom": 6, "indent": 2, "num_format": 10}
        sheet.write("B2", 0.5, book.add_format(look))
        sheet.write_blank("C2", None, book.add_format({"top": 1}))
        sheet.merge_range("A4:C4", "Title")
        sheet.set_column("D:E", 20, options={"hidden": True})
        sheet.set_row(6, options={"hidden": True})
        sheet.print_area("A1:C9")
        sheet.set_h_pagebreaks([5])
        book.get_worksheet_by_name("H").hide()
        book.set_calc_mode("manual")

    book = spreadsheet_of(workbook({"A, b!A1": 1, "H!A1": 2}, lay_out), "b.xlsx")
    sheet, style = book.sheets[0], book.cell("a, B!B2").style
    assert (style.bold, style.fill, style.borders) == (True, "FFFF99", {"bottom": "double"})
    assert (style.indent, style.number_format, style.is_date) == (2, "0.00%", False)
    assert sheet.blank_styles[2, 3].borders == {"top": "thin"}
    assert (sheet.hidden_rows, sheet.hidden_columns, sheet.row_breaks) == ({7}, {4, 5}, [5])
    assert (sheet.merges[0].id, sheet.print_areas) == (
        "A, b!A4:C4",
        [CellRange("A, b", 1, 1, 9, 3)],
    )
    assert (int(sheet.column_widths[4]), book.sheets[1].hidden, book.is_manual) == (20, True, True)


def test_shared_formulas_inline_strings_and_cells_without_addresses():
    model = opened(
        with_rows(
            '<row><c><v>2</v></c><c><f t="shared" si="0" ref="B1:B2">A1*$A$1</f><v>4</v></c></row>'
            '<row><c><v>3</v></c><c><f t="shared" si="0"/><v>6</v></c><c t="inlineStr">'
            "<is><r><t>Net_x000A_</t></r><r><t>plant</t></r><rPh><t>x</t></rPh></is></c></row>"
            '<row><c r="C9"><f t="shared" si="7"/><v>1</v></c></row>'
        )
    )
    assert (model.formula("S!B2"), model.base.value("S!C2")) == ("=A2*$A$1", "Net\nplant")
    assert model.held == {"S!C9": "its formula cannot be read"}


def test_an_array_formula_fills_its_range_and_a_data_table_is_held():
    model = opened(
        with_rows(
            '<row><c><v>2</v></c><c><f t="array" ref="B1:B2">A1:A2*2</f><v>4</v></c>'
            '<c><f t="dataTable" ref="C1:C2" r1="A1"/><v>7</v></c></row>'
            "<row><c><v>3</v></c><c><v>6</v></c><c><v>8</v></c></row>"
        )
    )
    changed = model.changed({"S!A2": 5})
    assert (changed.value("S!B2"), changed.uncertain) == (10, ["S!C1", "S!C2"])
    assert model.base.lines().book.lines["S!B2"].operands[0].id == "S!A2"


def test_a_link_uses_its_stored_values_and_is_not_followed():
    def link(name, text):
        relation = f'<Relationship Id="x" Type="{RELATIONS}/externalLink" Target="link.xml"/>'
        if name.endswith("workbook.xml.rels"):
            return text.replace("</Relationships>", f"{relation}</Relationships>")
        listed = '<externalReferences><externalReference r:id="x"/></externalReferences>'
        return text.replace("</sheets>", f"</sheets>{listed}")

    cells = {"A1": 2, "A2": ("='[1]Form 1'!B2*A1", 14), "A3": ("=[2]Gone!A1*A1", 6)}
    stored = (
        f'<externalLink xmlns="{MAIN}"><externalBook><sheetNames><sheetName val="Form 1"/>'
        '</sheetNames><sheetDataSet><sheetData sheetId="0"><row r="2"><cell r="B2"><v>7</v>'
        "</cell></row></sheetData></sheetDataSet></externalBook></externalLink>"
    )
    model = opened(zipped({"xl/link.xml": stored}, with_parts_changed(workbook(cells), link)))
    changed = model.changed({"S!A1": 3})
    assert (changed.figures(), changed.uncertain) == ({"S!A1": 3, "S!A2": 21, "S!A3": 6}, ["S!A3"])
    assert model.base.lines().values["S!A2"] == 14


def test_precision_as_displayed_rounds_each_result():
    def add(book):
        sheet = book.get_worksheet_by_name("S")
        for row, (code, saved) in enumerate([("#,##0", 3333), ("0.0%", 3333.333), ("0,", 3000)]):
            sheet.write_formula(row, 1, "=$A$1/3", book.add_format({"num_format": code}), saved)

    def setting(_, text):
        return text.replace("<calcPr ", '<calcPr fullPrecision="0" ')

    model = opened(with_parts_changed(workbook({"A1": 10_000}, add), setting))
    assert (model.held, model.tree("S!B1").operator) == ({}, "/")
    changed = model.changed({"S!A1": 20_000})
    assert [changed.value(f"S!B{row}") for row in (1, 2, 3)] == [6667, 6666.667, 7000]
    assert model.base.lines().values.changed({"S!A1": Decimal(20_000)})["S!B1"] == 6667


def test_1904_dates():
    cells = {"A1": date(2019, 3, 1), "A2": "=YEAR(A1)", "A3": "=DATE(2019,3,2)-A1"}
    figures = opened(workbook(cells, date_1904=True)).base.figures()
    assert figures == {"S!A1": 43525 - 1462, "S!A2": 2019, "S!A3": 1}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\xd0\xcf\x11\xe0 old", "xls.*Save As"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "clear the password"),
        (zipped({"xl/workbook.bin": ""}), "xlsb.*Save As"),
        (zipped({"content.xml": ""}), "ods.*Save As"),
        (zipped({"word/document.xml": ""}), "not an xlsx workbook"),
        (b"<html>", "not an Excel workbook"),
        (with_rows('<row><c t="s"><v>9</v></c></row>'), "damaged"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_another_kind_of_file_is_told_how_to_be_saved(content, cause):
    with pytest.raises(InputError, match=cause):
        spreadsheet_of(content, "b.xlsx")
