import io
import re
import zipfile

import openpyxl
import pytest

from form1_inputs.spreadsheet.patching import patched
from form1_inputs.spreadsheet.reader import spreadsheet_of
from statements import InputError
from tests import libreoffice
from tests.form1_inputs.form1.makers import zipped
from tests.support import REFERENCE, read_rows
from tests.to4.audit.form1.layouts import DEFERRED, EXPENSE, INSURANCE, WHEELING, filing, written
from to4.api.filling import fill

RATES = REFERENCE / "workbooks" / "formula-rates"


def values(path):
    book = openpyxl.load_workbook(path, data_only=True)
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    return {f"{c.parent.title}!{c.coordinate}": c.value for c in cells if c.value is not None}


def parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def filled(folder, *rows, **others):
    result = fill(written(folder, *rows, **others), form1=filing(folder), out=folder / "n.xlsx")
    return result, values(folder / "n.xlsx")


@pytest.mark.parametrize(
    "old", [(29_000, -4_000, -600, -80_000), (0, 0, 0, -1), (None,) * 3 + (-1,)]
)
def test_each_cell_keeps_its_unit_and_sign(tmp_path, old):
    _, new = filled(
        tmp_path,
        ["O&M", "321.112.b", old[0]],
        ["Less: Wheeling", "321.96.b", old[1]],
        ["Less: Insurance", "323.185.b", old[2]],
        ["Account No. 282", "275.2.k", old[3]],
        ["Revenue Requirement", None, "=SUM(C3:C6)"],
        title="($000)",
    )
    expected = [EXPENSE, -WHEELING, -INSURANCE, -DEFERRED]
    assert [round(new[f"A!C{row}"] * 1000) for row in range(3, 8)] == [*expected, sum(expected)]


def test_what_is_left_is_listed_and_no_formula_is_replaced(tmp_path):
    result, new = filled(
        tmp_path,
        ["O&M", "321.112.b", 1],
        ["Wheeling", "321.96.b", "=2+3"],
        ["Wages", "354.21.b", 7],
        ["Part of insurance", "Portion of 323.185.b", 8],
        ["Rents", "Company Records", 9],
        ["Total", None, "=SUM(C3:C7)"],
    )
    assert new["A!C8"] == EXPENSE + 5 + 7 + 8 + 9
    left = {each["cell"]: each["reason"] for each in result.document.data["left"]}
    assert list(left) == ["A!C4", "A!C5", "A!C6", "A!C7"]
    assert "lacks page 354" in left["A!C5"]


def test_a_result_that_cannot_be_worked_is_saved_with_no_value(tmp_path):
    rows = [["O&M", "321.112.b", 1], ["Odd", None, "=BESSELJ(C3,1)"], ["Sum", None, "=C3+C4"]]
    template = written(tmp_path, *rows, ["Words", None, '=IF(C3>5,"<big>","small")'])
    content = template.read_bytes()
    saved = {"A!C4": 0.44, "A!C5": 1.44, "A!C6": "small"}
    template.write_bytes(patched(content, spreadsheet_of(content, "b"), saved))
    fill(template, form1=filing(tmp_path), out=tmp_path / "n.xlsx")
    new = values(tmp_path / "n.xlsx")
    assert [new.get(f"A!C{row}") for row in range(3, 7)] == [EXPENSE, None, None, "<big>"]


def test_a_sheet_with_prefixes_and_no_cell_addresses(tmp_path):
    members = parts(written(tmp_path, ["a", 1, 2]).read_bytes())
    xml = re.sub(rb'(<c[^>]*?) r="\w+"', rb"\1", members["xl/worksheets/sheet1.xml"])
    xml = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")
    content = zipped(members | {"xl/worksheets/sheet1.xml": xml})
    new = spreadsheet_of(patched(content, spreadsheet_of(content, "b"), {"A!C3": 5.5}), "b")
    assert (new.cell("A!B3").value, new.cell("A!C3").value) == (1, 5.5)


@pytest.mark.parametrize(
    ("out", "says"), [("book.xlsx", "exists already"), ("new.csv", "must end in .xlsx")]
)
def test_nothing_is_written_over(tmp_path, out, says):
    template = written(tmp_path, ["O&M", "321.112.b", 1])
    with pytest.raises(InputError, match=says):
        fill(template, form1=filing(tmp_path), out=tmp_path / out)


def test_a_workbook_that_cites_nothing(tmp_path):
    with pytest.raises(InputError, match="None of its inputs"):
        filled(tmp_path, ["O&M", "Line 3", 1])
    assert not (tmp_path / "n.xlsx").exists()


def test_attachment_h_for_another_company(run, shared, soffice, tmp_path):
    template, out = RATES / "attachment-h.xlsx", tmp_path / "toledo.xlsx"
    archive = shared / "form1" / "xbrl" / "form1-2022.zip"
    result = run("fill", template, "--form1", archive, "--respondent", "Toledo", "--out", out)
    assert result.status == 0

    def without_values(path):
        patterns = rb"<v>[^<]*</v>|<calcPr[^>]*>"
        return {name: re.sub(patterns, b"", xml) for name, xml in parts(path.read_bytes()).items()}

    assert without_values(out) == without_values(template)
    old, new = values(template), values(out)
    formulas = openpyxl.load_workbook(template)
    moved = [id.split("!") for id in old if old[id] != new[id]]
    typed = {f"{sheet}!{at}" for sheet, at in moved if formulas[sheet][at].data_type != "f"}
    assert typed <= {row["cell"] for row in read_rows(RATES / "attachment-h-citations.csv")}
    key = read_rows(REFERENCE / "form1" / "xbrl" / "expected.csv")
    key = {row["item"]: int(row["amount"]) for row in key if "Toledo" in row["file"]}
    assert new["Appendix A!H93"] == key["transmission_om"]
    formulas = openpyxl.load_workbook(out)
    formulas.save(tmp_path / "bare.xlsx")
    (worked,) = libreoffice.recalculate(soffice, [tmp_path / "bare.xlsx"], tmp_path / "worked")
    numbers = {id: value for id, value in values(worked).items() if isinstance(value, int | float)}
    assert {id: new[id] for id in numbers} == pytest.approx(numbers, rel=1e-9, abs=1e-6)


def test_a_template_whose_cited_inputs_are_blank(shared, tmp_path):
    sound = RATES / "statements.xlsx"
    cited = [
        row["cell"] for row in read_rows(RATES / "statements-citations.csv") if row["form1_value"]
    ]
    book = openpyxl.load_workbook(sound)
    for sheet, at in (id.split("!") for id in cited):
        book[sheet][at] = None
    book.save(tmp_path / "blank.xlsx")
    fill(tmp_path / "blank.xlsx", form1=shared / "form1/dbf/f1_2017.zip", out=tmp_path / "n.xlsx")
    old, new = values(sound), values(tmp_path / "n.xlsx")
    wanted = [*cited, "BK-1!E152"]
    assert [new[id] for id in wanted] == pytest.approx([old[id] for id in wanted])


@pytest.mark.parametrize("text", ["n/a", " - ", "(2)", "1,250"])
def test_an_input_that_holds_text_is_filled(tmp_path, text):
    _, new = filled(
        tmp_path, ["O&M", "321.112.b", text], ["Other", None, 5], ["All", None, "=SUM(C3:C4)"]
    )
    assert new["A!C5"] == EXPENSE + 5


def test_a_citation_with_no_amount_and_a_change_of_sign_are_told(tmp_path):
    result, _ = filled(
        tmp_path, ["Insurance", "323.185.b", 5_000], [], ["Plant", None, None, "207.58.g"]
    )
    told = " ".join(each.message for each in result.findings)
    assert "No amount was found for the citation in A!D5." in told
    assert "changed sign, from 5,000 to -538,689" in told
