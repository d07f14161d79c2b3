"""Cells are described as a person would read them, in the layouts that formula rates use."""

import pytest

from tests.to4.workbooks.sheets import STAND_INS, STATEMENTS, write_book
from to4.workbooks.opening import open_workbook

PAGES = """
|||||Attachment O, page 1 of 2
|Formula Rate - Non-Levelized

Line|||||Allocated
No.|||||Amount
1|GROSS REVENUE REQUIREMENT|(page 2, line 3)||| =F20
2|Revenue credits|(Note T)|||4000
2a|Refunds||||500
3|NET REVENUE REQUIREMENT|(line 1 minus lines 2 and 2a)|||=F6-F7-F8
4|Annual Cost ($/kW/Yr)||||=F9/1000

|||||Attachment O, page 2 of 2
|(In thousands of dollars)

|-1|-2|-3|-4|-5
Line||Form No. 1|||Transmission
No.||Page, Line, Col.|Company Total|Allocator|(Col 3 times Col 4)
'(1)|Operation and maintenance|321.112.b|900|50%|=D18*E18
'(2)|Depreciation|336.7.f|300|100%|=D19*E19
'(3)|TOTAL (sum lines 1-2)||=D18+D19||=(F18+F19)*1000
12.1|Amortization of loss on
|reacquired debt|117.64.c|45
"""
COSTS = """
Unit costs
Panel price|410||Discount rate|7%
Year|2024|2025|2026
Output (MWh)|800|790|780
Cost ($000)|31|32|33
Total spend|125000000|126000000|127000000
"""


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    path = tmp_path_factory.mktemp("labels") / "made.xlsx"
    formats = {"Costs!B6": '$#,##0,"K"', "Costs!C6": "$#,##0", "Att O!F20": "#,##0,"}
    return open_workbook(write_book(path, {"Att O": PAGES, "Costs": COSTS}, formats)).labels


@pytest.fixture(scope="module")
def statements():
    return open_workbook(STATEMENTS).labels


@pytest.mark.parametrize(
    ("id", "expected"),
    [
        ("Att O!F8", {"label": "Refunds", "line": "2a", "page": 1, "heading": "Allocated Amount"}),
        ("Att O!F9", {"line": "3", "reference": "(line 1 minus lines 2 and 2a)"}),
        ("Att O!D18", {"line": "1", "page": 2, "mark": "3", "heading": "Company Total"}),
        ("Att O!F19", {"name": "Depreciation, Transmission", "mark": "5", "reference": "336.7.f"}),
        (
            "Att O!D20",
            {"label": "TOTAL (sum lines 1-2)", "place": "Att O, page 2, line 3, column (3)"},
        ),
        ("Att O!D22", {"label": "Amortization of loss on reacquired debt", "line": "12.1"}),
        ("Costs!B2", {"label": "Panel price", "line": ""}),
        ("Costs!E2", {"label": "Discount rate"}),
        ("Costs!C4", {"name": "Output (MWh), 2025", "place": "Costs, row 4"}),
    ],
)
def test_a_cell_is_described(made, id, expected):
    assert {field: getattr(made.of(id), field) for field in expected} == expected


@pytest.mark.parametrize(
    ("id", "kind", "name", "scale"),
    [
        ("Att O!F7", "dollars", "$", 1),
        ("Att O!F10", "number", "$/kW/Yr", 1),
        ("Att O!D18", "dollars", "$000", 1000),
        ("Att O!E18", "percent", "%", 1),
        ("Att O!F20", "dollars", "$", 1),
        ("Costs!B4", "number", "MWh", 1),
        ("Costs!B5", "dollars", "$000", 1000),
        ("Costs!B6", "dollars", "$", 1),
        ("Costs!C6", "dollars", "$", 1),
    ],
)
def test_units_come_from_titles_labels_and_formats(made, id, kind, name, scale):
    assert made.unit(id)[:3] == (kind, name, scale)


def test_a_line_is_found_by_page_and_never_guessed(made):
    assert made.find_line("Att O", "3", page=2) == 20
    assert made.find_line("Att O", "3", near=6) == 9
    assert made.find_line("Att O", "2a") == 8
    assert made.find_line("Att O", "3") is None


def test_the_statements_are_read(statements):
    label = statements.of("BK-1!E89")
    assert (label.label, label.page, label.line) == ("Total Transmission Rate Base", 2, "31")
    assert (label.reference, label.unit.scale) == ("Line 15 + Line 23 + Line 29", 1000)
    assert statements.of("AD-1!C9").name == "Dec 2016, Transmission Plant per Books"
    assert statements.of("Stmt AD!I10").mark == "c"
    assert statements.unit("TU-1!E9")[:3] == ("dollars", "$", 1)
    assert statements.unit("True-Up!C18").name == "kWh"
    assert statements.sheet("BK-1").figures(89) == [5]


def test_sheets_are_known_by_their_other_names(statements):
    assert statements.sheets_named("Statement AH") == ["Stmt AH"]
    assert statements.sheets_named("Work Paper AD-1") == ["AD-1"]
    assert statements.sheets_named("Statement ZZ") == []
    attachments = open_workbook(STAND_INS / "attachment-h.xlsx").labels
    assert attachments.sheets_named("Att. 5") == ["5 - Cost Support"]
    assert attachments.of("Appendix A!H116").reference == "(Line 53 + 61 + 66)"


def test_a_heading_lapses_where_another_table_starts(tmp_path):
    text = """
Plant|Gross|Reserve|Peak (MW)
Lines|500|100|90
|
Expense|Booked|Excluded
O&M|700|20|=B5-C5
"""
    labels = open_workbook(write_book(tmp_path / "book.xlsx", {"A": text})).labels
    assert [labels.of(f"A!{cell}").heading for cell in ("D2", "C5", "D5")] == [
        "Peak (MW)", "Excluded", "",
    ]  # fmt: skip


def test_an_amount_that_looks_like_a_year_is_a_figure_under_another(tmp_path):
    workbook = open_workbook(write_book(tmp_path / "book.xlsx", {"A": "|2017\n|1500\n|2000\n|70"}))
    assert workbook.is_amount("A!B3")
    assert workbook.labels.of("A!B4").heading == "2017"
