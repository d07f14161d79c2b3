"""Formulas against their words, on small workbooks."""

import pytest

from tests.to4.workbooks.sheets import write_book
from to4.audit.references.check import check_references
from to4.audit.suspects import Audit, Suspect
from to4.workbooks.opening import open_workbook

# Lines 1 to 8 are in rows 2 to 9, and the line under test is in row 10.
LINES = """
Line | Description | Reference | Amount
1 | Production | | 1100
2 | Transmission | | 2300
3 | Distribution | | 3700
4 | General | | 410
5 | Common | | 0
6 | Wages Allocator (W/S) | | =D5/D4
7 | Tax Rate | | 21%
8 | Plant Allocator | | =D3/D4
"""
SCHEDULE = """
Schedule 6 - Plant
| | Col 1 | Col 2
Line | Description | Opening | Closing
17 | Land | 50 | 60
18 | Towers | 700 | 900
"""


@pytest.fixture
def check(tmp_path):
    def checked(sheets):
        audit = Audit(open_workbook(write_book(tmp_path / "rate.xlsx", sheets)))
        reports = list(check_references(audit))
        suspects = {each.cell: each for each in reports if isinstance(each, Suspect)}
        return suspects, [each for each in reports if not isinstance(each, Suspect)], audit

    return checked


def with_line(reference, formula, label="Result", lines=LINES):
    return {"Rate": f"{lines}9 | {label} | {reference} | {formula}", "Sch 6": SCHEDULE}


@pytest.mark.parametrize(
    ("reference", "right", "wrong"),
    [
        ("Line 3 + Line 4", "=D4+D5", "=D4+D3"),
        ("(Line 2 - 3)", "=D3-D4", "=D3+D4"),
        ("(Line 1 - 4)", "=D2-D5", "=D2"),
        ("(3 + 4)", "=D4+D5", "=D4+D6"),
        ("Sum 1 to 4", "=SUM(D2:D5)", "=SUM(D2:D4)"),
        ("Lines 3 + 4", "=D4+D5", "=D4"),
        ("Sum Lines 1 thru 4", "=SUM(D2:D5)", "=SUM(D2:D4)"),
        ("(sum lines 1-4)", "=SUM(D2:D5)", "=SUM(D3:D5)"),
        ("sum of lines 1, 2 & 4-5", "=SUM(D2:D3,D5:D6)", "=SUM(D2:D6)"),
        ("line 1 less lines 2 & 3", "=D2-SUM(D3:D4)", "=D2-D3+D4"),
        ("Subtract line 2 from line 3", "=D4-D3", "=D3-D4"),
        ("ln 4 * ln 6", "=D5*D7", "=D5*D9"),
        ("L3 + L4", "=D4+D5", "=D4+D5+250"),
        ("[L1 + L2] × {1 − L7}", "=(D2+D3)*(1-D8)", "=D2+D3*(1-D8)"),
        ("Negative of Schedule 6; Line 18; Col. 1", "=-'Sch 6'!C5", "='Sch 6'!C5"),
        ("Schedule 6, Line 18, Col 2", "='Sch 6'!D5", "='Sch 6'!C5"),
        ("Col 2, line 17 of Sch. 6", "='Sch 6'!D4", "='Sch 6'!D5"),
        ("Sch 6, L18, C2 / C1", "='Sch 6'!D5/'Sch 6'!C5", "='Sch 6'!D5/'Sch 6'!C4"),
        ("1/8 of line 2", "=1/8*D3", "=D3/6"),
        ("Line 2 / 12", "=D3/12", "=D4/12"),
        ("(Line 2 x 45/360)", "=D3*45/360", "=D3*45/365"),
        ("Average of lines 1-4", "=AVERAGE(D2:D5)", "=SUM(D2:D4)/4"),
        ("Average (sum lines 1-4 / 4)", "=SUM(D2:D5)/4", "=SUM(D2:D4)/4"),
        ("Average (sum lines 1-4)", "=AVERAGE(D2:D5)", "=AVERAGE(D2:D4)"),
        ("Average (sum lns 1 to 4) / 4", "=SUM(D2:D5)/4", "=SUM(D2:D4)/4"),
        ("(Sch 6, line 18, Closing)", "='Sch 6'!D5", "='Sch 6'!C5"),
        ("Line 2 above", "=D3", "2200"),
        ("From line 3", "=D4", "=D2"),
        ("Line 3 (enter negative)", "=-D4", "=D4"),
        ("Line 4 x W/S", "=D5*D7", "=D5*D9"),
        ("Line 4 * Plant Allocator", "=D5*D9", "=D5*D7"),
        ("#3 + #4", "=D4+D5", "=D4+D3"),
        ("Line 3 (Distribution) + Line 4 (General)", "=D4+D5", "=D4+D3"),
        ("Sum (Line 1 : Line 4)", "=SUM(D2:D5)", "=SUM(D2:D4)"),
        ("Sum (1) thru (4)", "=SUM(D2:D5)", "=SUM(D2:D4)"),
        ("Excess of line 3 over line 2", "=D4-D3", "=D4+D3"),
        ("Line 3 less line 2 (if negative, enter 0)", "=D4-D3", "=D4+D3"),
        ("Line 2 / Line 3; if Line 3 is zero, enter 1", "=D3/D4", "=D3/D2"),
        ("Line 4 allocated on W/S", "=D5*D7", "=D5*D9"),
        ("Line 3 * (-1)", "=-D4", "=D4"),
        ("Line 2 divided by eight", "=D3/8", "=D4/8"),
    ],
)
def test_each_wording_passes_its_formula_and_mends_a_wrong_one(check, reference, right, wrong):
    assert check(with_line(reference, right))[:2] == ({}, [])
    (suspect,) = check(with_line(reference, wrong))[0].values()
    assert (suspect.cell, suspect.severity, suspect.right) == ("Rate!D10", "error", right)


@pytest.mark.parametrize(
    ("reference", "formula"),
    [
        ("Line 2 / Line 3", "=IF(D4=0,0,D3/D4)"),
        ("Line 2 / Line 3", "=ROUND(IFERROR(D3/D4,0),4)"),
        ("Line 2 / Line 3", "=D9"),
        ("Line 2 / Line 3", "=IF(D4=0,1,D3/D4)"),
        ("Line 3 (credit)", "=-D4"),
        ("Line 1 x Line 8", "=D2*D3/D4"),
        ("(Line 1 + Line 2) x Line 7", "=D8*D2+D8*D3"),
        ("1/8 of line 2", "=D3*0.125"),
        ("Schedule 6, Line 18", "='Sch 6'!D5*1000"),
        ("Line 3 - Line 2", "=MAX(D4-D3,0)"),
    ],
)
def test_the_same_meaning_in_other_spelling_passes(check, reference, formula):
    assert check(with_line(reference, formula))[:2] == ({}, [])


@pytest.mark.parametrize(
    ("lines", "reference"),
    [
        ("A1 A2 A3 A4", "Line A1 + Line A2 + Line A3"),
        ("A-1 A-2 A-3 B-1", "Lines A-1 through A-3"),
        ("B.1 B.2 B.3 B.4", "Sum B.1 to B.3"),
        ("A B C D", "Sum of lines A-C"),
    ],
)
def test_lettered_lines(check, lines, reference):
    sheet = """
Line | Description | Reference | Amount
{} | Poles | | 100
{} | Wires | | 230
{} | Land | | 70
{} | Plant | {} | {}
"""
    assert check({"Rate": sheet.format(*lines.split(), reference, "=D2+D3+D4")})[:2] == ({}, [])
    suspects, _, _ = check({"Rate": sheet.format(*lines.split(), reference, "=D2+D3")})
    assert "leaves out line" in suspects["Rate!D5"].message


@pytest.mark.parametrize(
    ("cells", "mended"),
    [
        (("=C2/C4", "=E4/C4", "=C5-C6"), {}),
        (("0.43", "=E4/C4", "=C5-C6"), {"Rate!D2": "=C2/C4"}),
        (("=C2/C4", "0.8", "=C5-C6"), {"Rate!G4": "=E4/C4"}),
        (("=C2/C4", "=E4/C4", "=C5+C6"), {"Rate!C7": "=C5-C6"}),
    ],
)
def test_lines_whose_place_or_label_says_what_they_take(check, cells, mended):
    sheet = """
Line | Description | Total | Share | Allocated | |
1 | Poles | 400 | {} | 300
2 | Wires | 600 | =C3/C4 | 550
3 | Plant | =C2+C3 | | =E2+E3 | GP= | {}
4 | a. All charges | 90
5 | b. Charges in the divisor | 20
6 | Total of (a)-(b) | {}
"""
    suspects, _, _ = check({"Rate": sheet.format(*cells)})
    assert {cell: each.right for cell, each in suspects.items()} == mended


def test_a_plug_beside_a_change_of_unit_is_mended_in_that_unit(check):
    (suspect,) = check(with_line("Sch 6, line 18", "='Sch 6'!D5*1000+7000"))[0].values()
    assert suspect.right == "='Sch 6'!D5*1000"


def test_a_lone_reference_that_would_strand_a_line_may_be_out_of_date(check):
    (suspect,) = check(with_line("Line 2 x Line 7", "=D2*D8"))[0].values()
    assert (suspect.severity, suspect.right) == ("warning", "=D3*D8")
    assert "may be out of date" in suspect.message


def test_a_fault_that_is_worth_nothing_today_is_a_warning(check):
    (suspect,) = check(with_line("Sum lines 1 to 5", "=SUM(D2:D5)"))[0].values()
    assert (suspect.check, suspect.severity) == ("short_range", "warning")
    assert "leaves out line 5 (Common)" in suspect.message


def test_a_run_passes_over_reserved_lines_and_the_parts_of_a_subtotal(check):
    sheet = """
Line | Description | Reference | Amount
1 | Poles | | 100
2 | Wires | | 230
3 | Subtotal | Line 1 + Line 2 | =D2+D3
4 | Reserved | | 0
5 | Land | | 70
6 | Total | Sum lines 1-5 | {}
"""
    for formula in ("=D4+D6", "=D2+D3+D6"):
        assert check({"Rate": sheet.format(formula)})[:2] == ({}, [])
    assert list(check({"Rate": sheet.format("=D4")})[0]) == ["Rate!D7"]


DEDUCTION = """
Line | Description | Reference | Amount
1 | Credits received | | 40
2 | Expense | | 900
3 | Less: Credits | Line 1 | {}
4 | Net expense | {} | {}
"""


@pytest.mark.parametrize(
    ("credit", "reference", "total", "at_fault"),
    [
        ("=-D2", "Line 2 less line 3", "=D3+D4", []),
        ("=D2", "Line 2 less line 3", "=D3-D4", []),
        ("=D2", "Sum lines 2 and 3", "=D3-D4", []),
        ("=D2", "Line 2 less line 3", "=D3+D4", ["Rate!D5"]),
        ("=-D2", "Line 2 less line 3", "=D3-D4", ["Rate!D4"]),
        ("=D2", "Sum lines 2 and 3", "=D3+D4", ["Rate!D4"]),
        ("=D2", "", "=D3+D4", ["Rate!D5"]),
    ],
)
def test_a_deduction_may_have_either_sign_if_it_deducts(check, credit, reference, total, at_fault):
    assert list(check({"Rate": DEDUCTION.format(credit, reference, total)})[0]) == at_fault


ALLOCATED = """
| | (3) | (4) | | (5)
Line | Description | Total | Allocator | | (Col 3 times Col 4)
1 | Transmission | 900 | TP | =F8 | =C3*E3
2 | General | 400 | W/S | {} | {}
3 | Land | 70 | TP | =F8 | =C5*E5
4 | Intangible | 55 | DA | 1 | =C6*E6
5 | Total (sum lines 1-4) | =SUM(C3:C6) | | | {}
6 | Share of plant | | | TP= | 90%
7 | Share of wages | | | W/S= | 12%
"""


@pytest.mark.parametrize(
    ("cells", "mended"),
    [
        (("=F9", "=C4*E4", "=SUM(F3:F6)"), {}),
        (("=F8", "=C4*E4", "=SUM(F3:F6)"), {"Rate!E4": "=F9"}),
        (("0.15", "=C4*E4", "=SUM(F3:F6)"), {"Rate!E4": "=F9"}),
        (("=F9", "=C4*E3", "=SUM(F3:F6)"), {"Rate!F4": "=C4*E4"}),
        (("=F9", "50", "=SUM(F3:F6)"), {"Rate!F4": "=C4*E4"}),
        (("=F9", "=C4*E4", "=F3+C4+F5+F6"), {"Rate!F7": "=SUM(F3:F6)"}),
    ],
)
def test_codes_and_column_headings(check, cells, mended):
    suspects, _, _ = check({"Rate": ALLOCATED.format(*cells)})
    assert {cell: each.right for cell, each in suspects.items()} == mended


def test_a_label_that_repeats_an_allocators_name_must_take_it(check):
    assert not check(with_line("", "=D7", "Wages Allocation Factor"))[0]
    (suspect,) = check(with_line("", "=D9", "Wages Allocation Factor"))[0].values()
    assert (suspect.check, suspect.right) == ("wrong_allocator", "=D7")


def test_a_label_that_repeats_an_inputs_name_must_take_it(check):
    assert not check(with_line("", "=D8", "Tax Rate"))[0]
    assert check(with_line("", "=D7", "Tax Rate"))[0]["Rate!D10"].right == "=D8"


def test_a_reference_for_each_column(check):
    sheet = """
| | | Col 1 | Col 2
Line | Description | Reference | Amount | Cost
1 | Debt | | 500 | 20
2 | Equity | | 700 | 60
3 | Picked | Col 1: Line 1; Col 2: Line 2 | =D3 | {}
"""
    assert check({"Rate": sheet.format("=E4")})[:2] == ({}, [])
    assert check({"Rate": sheet.format("=E3")})[0]["Rate!E5"].right == "=E4"


def test_a_figure_that_is_sent_to_a_line_must_arrive(check):
    lines = LINES.replace("1 | Production | |", "1 | Production | To line 9 |")
    assert not check(with_line("", "=D2", lines=lines))[0]
    assert check(with_line("", "=D3", lines=lines))[0]["Rate!D10"].right == "=D2"


def test_a_sheets_own_abbreviation_is_learnt_from_a_formula_that_bears_it_out(check):
    lines = LINES.replace("5 | Common | | 0", "5 | Common | PIS, ln 17 | ='Sch 6'!D4")
    suspects, _, _ = check(with_line("PIS, ln 18", "='Sch 6'!D4", lines=lines))
    assert {cell: each.right for cell, each in suspects.items()} == {"Rate!D10": "='Sch 6'!D5"}


def test_a_line_on_another_page(check):
    sheet = """
Page 1 of 2
Line | Description | Reference | Amount
1 | Gross requirement | (page 2, line 2) | {}
2 | Credits | | 15
3 | Refunds | | 4
Page 2 of 2
Line | Description | Reference | Amount
1 | Return | | 300
2 | Requirement | | 800
3 | Load | | 61
"""
    assert not check({"Rate": sheet.format("=D9")})[0]
    assert check({"Rate": sheet.format("=D4")})[0]["Rate!D3"].right == "=D9"


@pytest.mark.parametrize(
    "reference", ["Schedule 44, line 2", "Plant study; Line 2", "Line 77", "Line 2 pro rata line 3"]
)
def test_what_is_not_understood_is_listed_and_not_guessed_at(check, reference):
    suspects, (note,), audit = check(with_line(reference, "='Sch 6'!D5"))
    assert not suspects
    assert (note.check, note.severity) == ("unread_references", "note")
    assert [each["reference"] for each in audit.data["unread_references"]] == [reference]


def test_references_left_behind_by_an_inserted_line_are_one_finding(check):
    rows = ["Line | Description | Reference | Amount", "1 | First | | 10", "2 | Inserted | | 7"]
    rows += ["3 | Third | | 30", "4 | Fourth | | 45"]
    for line in range(5, 12):
        rows.append(f"{line} | Step | Line {line - 3} + Line {line - 2} | =D{line - 1}+D{line}")
    suspects, (finding,), _ = check({"Rate": "\n".join(rows)})
    assert not suspects
    assert finding.check == "stale_references"
    assert finding.message.startswith("7 references")


def test_only_the_cell_at_fault_is_named_where_another_goes_round_it(check):
    lines = LINES.replace("5 | Common | | 0", "5 | Common | Line 1 | =D3")
    assert list(check(with_line("Line 5", "=D2", lines=lines))[0]) == ["Rate!D6"]
