"""The checks that need no reference column. Each effect is worked out from the rows below."""

from collections import defaultdict

import pytest
from openpyxl import load_workbook
from openpyxl.styles import Font

from tests.support import read_rows
from tests.to4.audit.stand_ins import BOOKS, planted
from tests.to4.workbooks.sheets import write_book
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
    assert sum(right) >= 0.8 * sum(map(len, flagged.values()))
    assert sum(map(bool, right)) >= 0.65 * len(labelled)
