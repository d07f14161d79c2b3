"""The checks that need no reference column. Each effect is worked out from the rows below."""

from collections import defaultdict

import pytest
from openpyxl import load_workbook
from openpyxl.styles import Font

from reports.terminal import render
from tests.support import read_rows
from tests.to4.audit.stand_ins import BOOKS, planted
from tests.to4.workbooks.sheets import write_book
from to4.api import review
from to4.audit.auditor import audit_workbook
from to4.audit.patterns.checking import check_patterns
from to4.audit.suspects import Audit
from to4.workbooks.opening import open_workbook

NAMES = "Dec Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
# Rows 3 to 15 have plant of 1,300 to 2,500, a tenth of it, and a running balance of that.
MONTHS = "\n".join(
    [
        "Plant",
        "Month | Plant | Charge | Balance",
        "Dec 2021 | 1300 | =B3*$B$18 | 0",
        *(
            f"{name} 2022 | {1000 + 100 * row} | =B{row}*$B$18 | =D{row - 1}+C{row}"
            for row, name in enumerate(NAMES[1:], 4)
        ),
        "13-month average | =SUM(B3:B15)/13 | =AVERAGE(C3:C15)",
        "",
        "Charge rate | 0.1",
    ]
)
ACROSS = "\n".join(
    [
        "Sales",
        "Item | " + " | ".join(NAMES[1:]) + " | Total",
        "Billed | " + "100 | " * 12 + "=SUM(B3:M3)",
        "Net | " + "".join(f"={x}3/2 | " for x in "BCDEFGHIJKLM") + "=SUM(B4:M4)",
    ]
)
RATE = """
Formula Rate
Item | Amount
Wages | 4000
Rents | 300
Supplies | 200
Less: refunds | -50
Total expense | =SUM(B3:B6)

Average plant | =Plant!B16
Average charge | =Plant!C16
Year-end balance | =Plant!D15
Net sales | =Sales!N4
Deferred taxes | =Taxes!B4*1000
Tax rate | 0.2
Working capital (1/8) | 0.125
Net revenue requirement | =B7+B9+B10+B11+B12+B13+B7*B15+B7/(1-B14)*0
"""
TAXES = "Deferred Taxes\n($000)\nItem | Amount\nDeferred taxes | 3"


def found(tmp_path, edits, restyle=None):
    sheets = {"Rate": RATE, "Plant": MONTHS, "Sales": ACROSS, "Taxes": TAXES}
    path = write_book(tmp_path / "book.xlsx", sheets)
    book = load_workbook(path)
    for id, content in edits.items():
        name, _, cell = id.partition("!")
        book[name][cell] = content
    if restyle:
        restyle(book)
    book.save(path)
    findings = audit_workbook(open_workbook(path, "Rate!B16", recalculate=True)).findings
    return [(x.check, x.cell, x.effect and round(x.effect)) for x in findings if x.cell]


def test_a_sound_workbook_has_no_finding(tmp_path):
    assert found(tmp_path, {}) == []


@pytest.mark.parametrize(
    ("check", "cell", "content", "effect"),
    [
        ("typed_over", "Plant!C9", 320, 140),
        ("typed_over", "Plant!C9", 190, 0),
        ("typed_over", "Plant!C3", 260, 10),
        ("typed_over", "Plant!C15", 380, 140),
        ("typed_over", "Plant!D4", 150, 10),
        ("typed_over", "Sales!M4", 70, 20),
        ("typed_over", "Rate!B7", 4530, 90),
        ("typed_over", "Plant!B16", 2000, 100),
        ("short_range", "Rate!B7", "=SUM(B3:B5)", 56),
        ("short_range", "Rate!B7", "=SUM(B4:B6)", -4500),
        ("short_range", "Rate!B7", "=B3+B4+B6", -225),
        ("short_range", "Plant!B16", "=SUM(B4:B15)/13", -100),
        ("short_range", "Plant!B16", "=SUM(B4:B15)/12", 50),
        ("short_range", "Plant!B16", "=SUM(B3:B15)/12", 158),
        ("short_range", "Plant!C16", "=AVERAGE(C3:C14)", -5),
        ("short_range", "Sales!N4", "=SUM(C4:M4)", -50),
        ("broken_pattern", "Plant!C9", "=B8*$B$18", -11),
        ("broken_pattern", "Plant!C9", None, -190),
        ("broken_pattern", "Plant!C3", "=B3", 90),
        ("broken_pattern", "Plant!D15", "=D14-C15", -500),
        ("broken_pattern", "Plant!D4", "=D3+C3", -10),
        ("broken_pattern", "Sales!B4", "=B3/4", -25),
        ("plug", "Rate!B9", "=Plant!B16+750", 750),
        ("plug", "Rate!B9", "=ROUND(Plant!B16*1.02,2)", 38),
        ("text_number", "Rate!B3", "$4,000", -4500),
        ("text_number", "Rate!B6", "(50)", 56),
        ("text_number", "Plant!B3", "1,300.00", -100),
        ("mixed_units", "Rate!B13", "=Taxes!B4", -2997),
        ("stated_value", "Rate!B15", 0.145, 89),
        ("wrong_sign", "Rate!B6", 50, 112),
        ("error_value", "Rate!B9", "=IFERROR(Plant!B16+#REF!,0)", None),
        ("error_value", "Rate!B9", "=Plant!B16/Plant!B19", None),
    ],
)
def test_a_fault_is_found_at_its_cell_and_priced(tmp_path, check, cell, content, effect):
    assert found(tmp_path, {cell: content}) == [(check, cell, effect)]


def test_a_month_typed_in_dollars_among_thousands(tmp_path):
    (only,) = found(tmp_path, {"Sales!F3": 100_000, "Rate!B12": "=Sales!N3"})
    assert only == ("mixed_units", "Sales!F3", 99_900)


@pytest.mark.parametrize(
    "edits",
    [
        {"Plant!C9": "=$B$18*B9"},
        {"Plant!C9": "=+B9*B18"},
        {"Rate!B9": "=Plant!B16/12*365/1000*(1-B14)/8"},
        {"Rate!B9": "=Plant!B16+IFERROR(B20/B21,0)"},
        {"Rate!A6": "Memo: refunds", "Rate!B7": "=SUM(B3:B5)"},
        {"Plant!A16": "12-month average", "Plant!B16": "=SUM(B4:B15)/12", "Plant!C16": 0},
    ],
)
def test_another_way_to_write_it_is_no_fault(tmp_path, edits):
    assert found(tmp_path, edits) == []


@pytest.mark.parametrize(
    "hide",
    [
        lambda book: setattr(book["Rate"].row_dimensions[5], "hidden", True),
        lambda book: setattr(book["Rate"]["B5"], "font", Font(color="FFFFFF")),
        lambda book: setattr(book["Rate"]["B5"], "number_format", ";;;"),
    ],
)
def test_a_hidden_amount_is_priced_as_if_taken_out(tmp_path, hide):
    assert found(tmp_path, {}, hide) == [("hidden_amount", "Rate!B5", 225)]


def test_a_hidden_sheet(tmp_path):
    hidden = found(tmp_path, {}, lambda book: setattr(book["Taxes"], "sheet_state", "veryHidden"))
    assert hidden == [("hidden_amount", "Taxes!B4", 3000)]


def suspected(tmp_path, rows, result=None):
    path = write_book(tmp_path / "table.xlsx", {"Table": "Costs\n" + rows})
    suspects = check_patterns(Audit(open_workbook(path, result, recalculate=True)))
    return [(x.check, x.cell.removeprefix("Table!"), x.right) for x in suspects]


@pytest.mark.parametrize(("typed", "is_flagged"), [(1357, True), (1400, False), (1234, False)])
def test_one_neighbour_is_enough_where_it_gives_the_very_number(tmp_path, typed, is_flagged):
    rows = f"Item | North | South\nPoles | 500 | 1234\nWire | 60 | 123\nBoth | =B3+B4 | {typed}"
    assert suspected(tmp_path, rows) == [("typed_over", "C5", "=C3+C4")] * is_flagged


def test_steady_months_are_not_typed_over_their_own_average(tmp_path):
    months = "".join(f"{name} | {49931 - row / 100}\n" for row, name in enumerate(NAMES))
    assert suspected(tmp_path, f"Month | Plant\n{months}Average | =AVERAGE(B3:B15)") == []


def test_a_line_is_not_worked_back_from_a_typed_total(tmp_path):
    rows = """Item | East | West | North | South
Poles | 510 | 520 | 530 | 540
Other | =B5-B3 | =C5-C3 | =D5-D3 | 434
Total | 911 | 932 | 953 | 974"""
    assert suspected(tmp_path, rows) == []


def test_a_range_that_leaves_out_only_an_empty_cell_is_no_fault(tmp_path):
    rows = """Item | East | West | North | South
Poles | 510 | 520 | 530
Wire | 61 | 62 | 63 | 64
Land | 7 | 8 | 9 | 10
Total | =SUM(B3:B5) | =SUM(C3:C5) | =SUM(D3:D5) | =SUM(E4:E5)"""
    assert suspected(tmp_path, rows) == []


@pytest.mark.parametrize(
    "use", ["Share of poles | =B3/B6", "Poles less wire | =B3-B4"], ids=["share", "listed beside"]
)
def test_a_first_line_is_missed_from_its_sum_though_it_has_another_use(tmp_path, use):
    beside = " | =SUM(C3:C5)" if "less" in use else ""
    rows = f"""Item | Company | Allocated
Poles | 510 | 51
Wire | 61 | 6
Land | 7 | 1
Total | =SUM(B4:B5){beside}

{use}
Revenue requirement | =B6*B8"""
    assert suspected(tmp_path, rows, "Table!B9") == [("short_range", "B6", "=SUM(B3:B5)")]


@pytest.mark.parametrize(
    ("name", "cell", "content"),
    [
        ("schedules", "3-Plant!C20", "8300000000"),
        ("schedules", "3-Plant!E25", "{grown}"),
        ("statements", "Stmt AD!I12", "=(E12)/2"),
        ("attachment-o", "Nonlevelized-IOU!H176", "=E176"),
        ("worksheets", "WS C!E17", "=E13+SUM(E14:E16)"),
    ],
)
def test_a_slip_in_a_short_run_is_found_at_its_cell_alone(name, cell, content):
    sound = planted(name).values
    faulty = planted(name, cell, content.format(grown=sound.value(cell) * 1.13))
    (only,) = (x for x in audit_workbook(faulty).findings if x.cell and x.severity != "note")
    assert only.cell == cell
    assert only.effect


def test_a_row_of_like_cells_is_printed_and_asked_about_once(tmp_path):
    rows = """Sales
Item | East | West | North | South | Coast | Hills
Billed | 510 | 520 | 530 | 540 | 550 | 560
Unbilled | 61 | 62 | 63 | 64 | 65 | 66
Total | =B3+B4 | =C3+C4 | 593 | 604 | 615 | 626"""
    document = review(write_book(tmp_path / "sales.xlsx", {"Sales": rows})).document
    numbers = {x.cell: n for n, x in enumerate(document.findings, 1) if x.check == "typed_over"}
    assert list(numbers) == ["Sales!D5", "Sales!E5", "Sales!F5", "Sales!G5"]
    (request,) = document.data["data_requests"]
    assert request.findings == tuple(numbers.values())
    assert "Likewise 3 more cells: E5, F5, G5." in request.text
    assert " ".join(render(document).split()).count("is typed as") == 1


def test_a_link_names_its_file():
    (link,) = check_patterns(Audit(planted("worksheets", "WS C!E18", "link:1146500")))
    assert (link.check, link.cell) == ("external_link", "WS C!E18")
    assert "Budget.xlsx" in link.message


@pytest.mark.parametrize("name", BOOKS)
def test_a_clean_stand_in_has_no_finding(name):
    assert list(check_patterns(Audit(planted(name)))) == []


def test_most_flagged_cells_of_the_benchmark_are_labelled_as_faults(shared):
    """The labels are by the authors of CUSTODES and ExceLint."""
    folder, labelled = shared / "workbooks" / "labelled", defaultdict(set)
    for row in read_rows(folder / "labels.csv"):
        if row["kind"] != "no":
            labelled[row["file"]].add(row["cell"])
    flagged = {
        path.name: {
            each.cell
            for each in check_patterns(Audit(open_workbook(path, recalculate=True)))
            if each.check in ("typed_over", "short_range", "broken_pattern")
        }
        for path in folder.glob("*.xlsx")
    }
    right = [len(flagged[name] & cells) for name, cells in labelled.items()]
    assert sum(right) >= 0.85 * sum(map(len, flagged.values()))
    assert sum(map(bool, right)) >= 0.7 * len(labelled)
