import hashlib
import io
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter

from form1_inputs.common.months import Month
from form1_inputs.tables import (
    DATE,
    DOLLARS,
    MONTH,
    NUMBER,
    RATE,
    TEXT,
    YEAR,
    BadCell,
    Field,
    read_sheets,
    read_table,
)
from tests.form1_inputs.saving import said, saved, xlsx_bytes

FIELDS = [
    Field("project", TEXT),
    Field("month", MONTH),
    Field("cost", DOLLARS, aliases=("amount",)),
    Field("share", RATE, required=False),
    Field("mwh", NUMBER, required=False),
    Field("note", TEXT, required=False),
]
HEAD = "project,month,cost\n"
TWO = "A,2017-01,100\nB,2017-02,250\n"


@pytest.fixture
def read(tmp_path):
    def read(content, fields=FIELDS, **options):
        name = "t.xlsx" if content[:2] == b"PK" else "t.csv"
        return read_table(saved(tmp_path, name, content), fields, **options)

    return read


def costs(table):
    assert said(table.problems) == ""
    return [row["cost"] for row in table.rows]


def test_rows_have_values_and_sources(read):
    text = 'Title\n\n Project ,AMOUNT,Month,Source\n"A\nB","$1,200",Dec-17,p. 4\n\nC,(5),1/2018,\n'
    table = read(text)
    assert costs(table) == [1200, -5]
    assert [str(row.source) for row in table.rows] == ["t.csv, row 4 (p. 4)", "t.csv, row 6"]
    assert (table.rows[0]["month"], table.rows[0]["share"]) == (Month(2017, 12), None)
    assert table.columns == ("project", "month", "cost", "source")
    assert table.digest == hashlib.sha256(text.encode()).hexdigest()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("project;month;cost\nA;2017-01;1.234,50\nB;2017-02;1.234\n", ["1234.5", "1234"]),
        ("project;month;cost\nA;2017-01;1,234.50\nB;2017-02;1,234\n", ["1234.5", "1234"]),
        (
            "project;month;cost\nA, a, a;2017-01;1,234,567\nB, b, b;2017-01;1,234",
            ["1234567", "1234"],
        ),
        ("sep=;\nproject;month;cost\nA;2017-01;5\n", ["5"]),
        ("project\tmonth\tcost\nA\t2017-01\t1,234\n", ["1234"]),
        ("project\tmonth\tcost\nA\t2017-01\t12,5\n", ["12.5"]),
        ("A title, with, many, commas\nproject;month;cost\nA;2017-01;5\n", ["5"]),
        (",project,month,cost,\n,A,2017-01,5,\n", ["5"]),
        (HEAD + TWO + HEAD + "C,43100,7\n", ["100", "250", "7"]),
        ("project,month,cost,share\n,,$,-\n" + TWO, ["100", "250"]),
        (HEAD + ",,($000)\n" + TWO, ["100000", "250000"]),
        (HEAD + TWO + "\nNote: amounts are in thousands.\n", ["100000", "250000"]),
        ("project,month,cost,,(in millions)\nA,2017-01,1.5\n", ["1500000"]),
        ("project,month,cost,unit\nA,2017-01,1,$000\nB,2017-01,2,dollars\n", ["1000", "2"]),
        (HEAD + TWO + "Total,,350\nSource: general ledger, December 31, 2017\n", ["100", "250"]),
        (HEAD + TWO + "Total 2017,,350\nC,2018-01,5\nSubtotal,,5\n,,355\n", ["100", "250", "5"]),
        (HEAD + TWO + "Total rebuild,2017-03,350\nNote: x,2017-03,1\n", ["100", "250", "350", "1"]),
        (
            HEAD + TWO + "These figures are unaudited, and may change, said the controller\n",
            ["100", "250"],
        ),
        ("project,Jan-17,Feb-17,Total\nA,1,2,3\nB,,4,4\nTotal,1,6,7\n", ["1", "2", "4"]),
        (",2016,2017,\nproject,Dec,Jan,Feb\nA,1,2,3\n", ["1", "2", "3"]),
    ],
)
def test_ordinary_forms(read, text, expected):
    assert costs(read(text)) == [Decimal(each) for each in expected]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "project;month;cost\nA;2017-01;1.234\n",
            "row 2, A: Column C (cost): '1.234' is ambiguous",
        ),
        ("project;month;cost\nA;2017-01;1,5\nB;2017-01;2.5\n", "decimal comma"),
        (HEAD + 'A,2017-01,"12,34"\n', "decimal comma"),
        (HEAD + "A,2017-01,1,234\n", "split into two cells"),
        ("project,month,cost,note\nA,2017-01,1,234\n", "split into two cells"),
        ("project,month,cost,share\nA,2017-01,1,000,\n", "split into two cells"),
        (HEAD + "A,2017-01,5,x\n", "Column D has no header"),
        (HEAD + "A,2017-01,#REF!\n", "Excel error #REF!"),
        (HEAD + "A,2017-01,=B2*2\n", "formula"),
        (HEAD + "A,2017-01,5.08E+09\n", "drops digits"),
        (HEAD + "A,2017-01,5%\n", "percentage"),
        (HEAD + "A,2017-01,\n", "cost is blank"),
        (HEAD + TWO + "Total rebuild,2017-33,9\n", "row 4"),
        (HEAD + TWO + "Total rebuild,,9\n", "month is blank"),
        (HEAD + TWO + "Total,2017-02,9\n", "not the sum"),
        (HEAD + TWO + "Source substation,soon,9\n", "row 4"),
        (HEAD + TWO + "Phase 2: rebuild,tbd,tbd\n", "row 4"),
        (HEAD + TWO + "C;2017-03;9\n", "row 4"),
        (HEAD + 'A,2017-01,1\n"B,2017-02,2\nC,2017-03,3\n', "row 3: A quotation mark"),
        (HEAD + '"A,2017-01,1\nB,2017-02,2\n"C",2017-03,3\n', "row 2: A quotation mark"),
        ("project,month,cost,note\nA,2017-01,1,x\nB,2017-02,25", "truncated"),
        ("Z,2016-12,9\n" + HEAD + TWO, "above the header"),
        (HEAD + "A,01/01/2017,1\nB,01/02/2017,1\n", "ambiguous"),
        (HEAD + "A,13/01/2017,1\nB,01/14/2017,1\n", "day first"),
        (HEAD + "A,2017-01,1\nIn thousands\nB,2017-02,2\n", "some rows only"),
        (HEAD + TWO + "Note: project B is in thousands\n", "some rows only"),
        ("In millions\nproject,month,cost ($000)\nA,2017-01,1\n", "two units"),
        ("project,month,cots\n" + TWO, "Did you mean cost?"),
        ("project,month\nA,2017-01\n", "cost is missing"),
        ("project,month,cost,Cost\nA,2017-01,1,2\n", "given twice"),
        ("project,Jan,Feb\nA,1,2\n", "with its year"),
        ("project,Jan-17,Fbe-17,Mar-17\nA,1,2,3\n", "'Fbe-17'"),
        ("project,Jan-17,Feb-17,Total\nA,,,3\n", "only in a column of totals"),
        (TWO, "No header"),
        ("", "empty"),
        ("\n\n", "empty"),
        ("<html><table>", "web page"),
        (b"%PDF-1.4", "PDF"),
        (b"\xd0\xcf\x11\xe0abc", "old Excel"),
        (bytes(range(256)), "not a text file"),
        ((HEAD + TWO).encode("utf-16")[:-1], "truncated"),
    ],
)
def test_doubtful_forms_name_the_cause(read, text, cause):
    assert cause in said(read(text).problems)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (HEAD + TWO + "Total,,999\n", "not the sum"),
        (HEAD + TWO + "Sunrise Powerlink second circuit\n", "no figures"),
        (HEAD + TWO + "Total both,2017-02,350\n", "equals the sum"),
        ("project,month,cost,note\nA,2017-01,1,in thousands\n", "read as they are written"),
        ("In thousands\nproject,month,cost,mwh\nA,2017-01,1,2\n", "dollars only"),
    ],
)
def test_what_may_be_a_mistake_is_announced(read, text, warning):
    table = read(text)
    assert not table.problems
    assert warning in said(table.remarks, "warning")


def test_a_unit_scales_only_what_it_is_stated_for(read):
    row = read("In thousands\nproject,month,cost,mwh,share\nA,2017-01,1.5,2,0.5\n").rows[0]
    assert (row["cost"], row["mwh"], row["share"]) == (1500, 2, Decimal("0.5"))
    row = read("project,month,cost,MWh (000),share (%)\nA,2017-01,1,2,50\n").rows[0]
    assert (row["cost"], row["mwh"], row["share"]) == (1, 2000, Decimal("0.5"))


def test_cells_that_a_format_scales_are_not_scaled_again(read):
    rows = [
        ["In thousands"],
        ["project", "month", "cost", "share (%)"],
        ["A", "2017-01", 5000, 0.6],
    ]
    row = read(xlsx_bytes(rows, formats={"C3": "#,##0,", "D3": "0%"})).rows[0]
    assert (row["cost"], row["share"]) == (5000, Decimal("0.6"))


def test_dates_follow_the_rest_of_their_column(read):
    fields = [Field("date", DATE), Field("cost", DOLLARS)]
    assert read("date,cost\n1/2/2017,1\n25/2/2017,1\n", fields).rows[0]["date"] == date(2017, 2, 1)
    table = read("date,cost\n1/2/2017,1\n", fields)
    assert table.rows[0]["date"] == date(2017, 1, 2)
    assert "month first" in said(table.remarks)
    assert "ambiguous" in said(read("date;cost\n1/2/2017;1\n", fields).problems)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *[
            ("Peñasquitos – 2", e)
            for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
        ],
        ("Подстанция северная новая", "cp1251"),
    ],
)
def test_encodings(read, name, encoding):
    assert read(f"{HEAD}{name},2017-01,1\n".encode(encoding)).rows[0]["project"] == name


def test_a_stray_windows_byte_does_not_spoil_utf_8(read):
    table = read(f"{HEAD}Peña,2017-01,1\n".encode() + "Café,2017-01,1\n".encode("cp1252"))
    assert [row["project"] for row in table.rows] == ["Peña", "Café"]


def test_other_columns_and_repeats(read):
    text = "project,month,cost,owner\nA,2017-01,1,x\n a ,Jan-17,2,y\n"
    assert "'owner'" in said(read(text).remarks, "note")
    table = read(text, other_columns=True)
    assert costs(table) == [1, 2]
    assert "rows 2 and 3" in said(table.repeated("project", "month"))


def test_a_missing_file_or_a_folder_is_a_problem(tmp_path):
    assert "no such file" in said(read_table(tmp_path / "no.csv", FIELDS).problems)
    assert "a folder" in said(read_table(tmp_path, FIELDS).problems)


def test_workbook_cells(read):
    rows = [["project", "month", "cost"], [230, datetime(2017, 12, 31), 0.1 + 0.2]]
    row = read(xlsx_bytes([*rows, ["Total", "", "=SUM(C2:C2)"]])).rows[0]
    assert (row["project"], row["month"], row["cost"]) == ("230", Month(2017, 12), Decimal("0.3"))


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("#DIV/0!", "Excel error"),
        ("=1+1", "no saved value"),
        (True, "not a number"),
        (date(2017, 1, 1), "a date"),
    ],
)
def test_bad_workbook_cells_are_not_zero(read, cell, cause):
    table = read(
        xlsx_bytes([["project", "month", "cost"], ["A", "2017-01", cell]]), absent_without=["cost"]
    )
    assert not table.rows
    assert cause in said(table.problems)


@pytest.mark.parametrize(("value", "expected"), [(0, BadCell("=1+1", True)), (2, 2)])
def test_a_placeholder_zero_is_no_saved_value(tmp_path, value, expected):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        book.add_worksheet("My sheet").write_formula("B3", "=1+1", None, value)
        book.define_name("answer", "='My sheet'!$B$3")
    [sheet] = read_sheets(saved(tmp_path, "t.xlsx", stream.getvalue()))
    assert sheet.cell(*sheet.names["answer"]) == expected


def test_choosing_among_sheets(read):
    one, two = ([["project", "month", "cost"], ["A", "2017-01", cost]] for cost in (1, 2))
    table = read(xlsx_bytes(Cover=[["Amounts in thousands"]], Data=one))
    assert costs(table) == [1]
    assert "'Cover' says" in said(table.remarks, "warning")
    assert "Several sheets" in said(read(xlsx_bytes(Old=one, New=two)).problems)
    table = read(xlsx_bytes(Old=one, T=two))
    assert costs(table) == [2]
    assert "only 'T' was read" in said(table.remarks, "warning")


def merged_bytes(rows, *ranges):
    book = openpyxl.load_workbook(io.BytesIO(xlsx_bytes(rows)))
    for cells in ranges:
        book.active.merge_cells(cells)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def test_a_merged_name_or_rate_holds_for_its_rows_and_a_merged_amount_counts_once(read):
    rows = [
        ["project", "month", "cost", "share"],
        ["", "", "($000)"],
        ["A", "2017-01", 1, 0.6],
        ["", "2017-02", 2],
        ["", "2017-03"],
    ]
    content = merged_bytes(rows, "A1:A2", "B1:B2", "A3:A5", "D3:D5", "C4:C5")
    table = read(content, absent_without=["cost"])
    assert not table.problems
    assert [(row["project"], row["cost"], row["share"]) for row in table.rows] == [
        ("A", 1000, Decimal("0.6")),
        ("A", 2000, Decimal("0.6")),
    ]


def test_a_header_merged_over_its_years_and_months(read):
    rows = [["project", 2016, 2017], ["", "Dec", "Jan", "Feb"], ["A", 1, 2, 3]]
    table = read(merged_bytes(rows, "A1:A2", "C1:D1"))
    months = [(str(row["month"]), row["cost"]) for row in table.rows]
    assert months == [("2016-12", 1), ("2017-01", 2), ("2017-02", 3)]


@pytest.mark.parametrize("mark", ["1", "2/", "(1)", "[a]", "b)"])
def test_a_footnote_with_its_mark_in_a_cell_of_its_own(read, mark):
    table = read(f"{HEAD}{TWO}{mark},Ties to Form 1\n")
    assert (len(table.rows), table.problems) == (2, ())
    assert "skipped as a note" in said(table.remarks, "note")


@pytest.mark.parametrize("title", ["Costs ($ thous.)", "Units: 1000 USD", "(in K)", "Scale,1000"])
def test_thousands_stated_in_short(read, title):
    assert [row["cost"] for row in read(f"{title}\n{HEAD}{TWO}").rows] == [100_000, 250_000]


@pytest.mark.parametrize("title", ["Costs in TUSD", "MUSD", "Costs (USD m)"])
def test_a_lone_letter_leaves_the_unit_in_doubt(read, title):
    assert "in doubt" in said(read(f"{title}\n{HEAD}{TWO}").problems)


def test_semicolons_in_a_first_column_of_text_do_not_hide_the_commas(tmp_path):
    path = tmp_path / "trr.csv"
    path.write_text("source,cost,year\na (b; c),20,2018\nd; e,30,2019\n", encoding="utf-8")
    table = read_table(path, [Field("cost", DOLLARS), Field("year", YEAR)])
    assert [(row["cost"], row["year"]) for row in table.rows] == [(20, 2018), (30, 2019)]


@pytest.mark.parametrize("header", ["khw", "kwhs"])
def test_a_misspelled_optional_column_is_the_only_problem(tmp_path, header):
    fields = [Field("month", MONTH), Field("kwh", DOLLARS, required=False)]
    table = read_table(saved(tmp_path, "t.csv", f"month,{header}\n2017-01,5\n"), fields)
    (problem,) = table.problems
    assert "Did you mean kwh?" in problem.cure
    assert not table.rows
