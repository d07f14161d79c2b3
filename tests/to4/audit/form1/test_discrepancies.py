from datetime import date
from decimal import Decimal

import pytest

from form1_inputs.form1.cited import open_form1
from tests.cases import json_of
from tests.form1_inputs.form1.makers import fact, instance, saved
from tests.support import REFERENCE, read_rows
from tests.to4.audit.form1.layouts import (
    CLOSING,
    DEFERRED,
    EXPENSE,
    FILING,
    INSURANCE,
    LAST_EXPENSE,
    MONTHS,
    OPENING,
    RESERVE,
    WHEELING,
    opened,
)
from to4.audit.form1.comparison import form1_for
from to4.audit.form1.discrepancies import review_citations
from to4.workbooks.opening import open_workbook

BALANCES = [OPENING, *range(420_000_000, 420_000_011), CLOSING]
LAYOUTS = {
    "three cells": (
        [
            ["Line", "Item", "Page", "Line", "Col.", "Amount"],
            [1, "Plant", 207, 58, "g", CLOSING],
            [2, "O&M less wheeling", "320-323", "112 less 96", "(b)", EXPENSE - WHEELING],
        ],
        {"F4": CLOSING, "F5": EXPENSE - WHEELING},
    ),
    "in the label, beside an account and an allocation": (
        [
            ["Item", "Account", "Company Total", "Allocator", "Transmission"],
            ["Wheeling (321.96.b)", 565, WHEELING, 0.9, "=C4*D4"],
        ],
        {"C4": WHEELING},
    ),
    "both ends on one row": (
        [
            ["Item", "Source", "Beginning of Year", "End of Year", "Average"],
            ["Plant", "206.58.b & 207.58.g", OPENING, CLOSING, "=(C4+D4)/2"],
            ["Reserve", "219.25.c", 111_000_000, RESERVE, "=(C5+D5)/2"],
        ],
        {"C4": OPENING, "D4": CLOSING, "D5": RESERVE},
    ),
    "a citation for each marked column, in one cell": (
        [
            [None, None, "Col 1", "Col 2"],
            ["Item", "Source", "Expense", "Plant"],
            ["Total", "Col 2: FF1 p.207, L.58, col g; Col 1: FF1 321.112.b", EXPENSE, CLOSING],
        ],
        {"C5": EXPENSE, "D5": CLOSING},
    ),
    "both ends in words, over the months": (
        [
            ["Month", "Transmission"],
            [None, "206.58.b for beginning of year, 207.58.g for end of year, records for others"],
            *([month, BALANCES[n]] for n, month in enumerate(MONTHS)),
        ],
        {"B5": OPENING, "B17": CLOSING},
    ),
    "months across": (
        [
            ["Item", "Source", *(date(2021 + (n > 0), (n - 1) % 12 + 1, 28) for n in range(13))],
            ["Plant", "FF1 207.58g", *BALANCES, "=AVERAGE(C4:O4)"],
        ],
        {"C4": OPENING, "O4": CLOSING},
    ),
    "months down, named in words, under one citation": (
        [
            ["Month", "Year", "Transmission"],
            [None, None, "FF1, page 207 Col.(g) & pg. 206 Col. (b), ln 58"],
            *([month, 2021 + (n > 0), BALANCES[n]] for n, month in enumerate(MONTHS)),
            ["Average", None, "=AVERAGE(C5:C17)"],
        ],
        {"C5": OPENING, "C17": CLOSING},
    ),
    "page 219 cited for both Decembers": (
        [
            [month, "p219.25.c" if n % 12 == 0 else None, 2021 + (n > 0), RESERVE - 12 + n]
            for n, month in enumerate(MONTHS)
        ],
        {"D3": None, "D15": RESERVE},
    ),
    "a link to an input": (
        [["O&M", "p321.112.b", "=C6"], [], [], ["O&M input", None, EXPENSE]],
        {"C6": EXPENSE},
    ),
    "a subtotal": (
        [["Method", 88_000_000], ["Other", 123_457], ["Subtotal - p275.2.k", "=SUM(B3:B4)"]],
        {"B5": DEFERRED},
    ),
    "signs": (
        [
            ["O&M", "321.112.b", EXPENSE],
            ["Less: Account 565", "321.96.b", -WHEELING],
            ["Less: Insurance", "323.185.b", -INSURANCE],
            ["Account No. 282", "275.2.k", -DEFERRED],
            ["Preferred Dividends", "118.29c", 70_500],
            ["Total", None, "=SUM(C3:C7)"],
        ],
        {"C3": EXPENSE, "C4": WHEELING, "C5": INSURANCE, "C6": DEFERRED, "C7": -70_500},
    ),
    "whole thousands that nothing states": (
        [["O&M", "321.112.b", 31_416], ["Plant", "207.58.g", 452_987], ["Wages", "354.21.b", 9]],
        {"C3": EXPENSE, "C4": CLOSING, "C5": None},
    ),
    "numbers and a unit, which are no citation": ([["Sales", 200, 300, "M$", 5]], {}),
    "a formula that only starts from the citation": (
        [["Plant", 5], ["Plant, allocated", "207.58.g", "=B3*2"]],
        {},
    ),
}


@pytest.mark.parametrize(("rows", "expected"), LAYOUTS.values(), ids=LAYOUTS)
def test_a_sound_layout_agrees(tmp_path, rows, expected):
    review = review_citations(*opened(tmp_path, *rows))
    assert {each["cell"][2:]: each["form1_value"] for each in review.citations} == expected
    assert review.discrepancies == []


@pytest.mark.parametrize(
    ("citation", "typed", "severity", "says", "right"),
    [
        ("321.112.b", LAST_EXPENSE, "error", "last year's figure, for 2021", EXPENSE),
        ("321.112.b", 31_451_926, "error", "digits are swapped", EXPENSE),
        ("321.112.b", 31_416, "error", "a thousand times too small", EXPENSE),
        ("321.112.b", -EXPENSE, "error", "sign is reversed", EXPENSE),
        ("321.112.b", WHEELING, "error", "another line's figure, 321.96.b", EXPENSE),
        ("321.112.b", 3_141_926, "error", "a digit too few", EXPENSE),
        ("321.112.b", None, "error", "is empty", EXPENSE),
        ("321.112.b", "=31415926+500", "warning", "has $31,415,926", EXPENSE),
        ("207.58.g", 50_505_123, "error", "another column's figure, 206.58.c", CLOSING),
        ("206.58.b", CLOSING, "error", "207.58.g, which is a year later", OPENING),
        ("321.112.b less 96.b", EXPENSE, "error", "leaves out 321.96.b", EXPENSE - WHEELING),
        ("321.112.b (Note B)", 30_000_001, "warning", "may explain", EXPENSE),
        ("321.112.b (footnote)", 30_000_001, "note", "only a part", EXPENSE),
        ("321.112.b (footnote)", LAST_EXPENSE, "warning", "last year's", EXPENSE),
    ],
)
def test_what_a_wrong_amount_is(tmp_path, citation, typed, severity, says, right):
    rows = [["Item", "Source", "Amount"], ["Cost", citation, typed], ["Other", None, 5_000]]
    review = review_citations(*opened(tmp_path, *rows, ["Total", None, "=C4+C5"]))
    (found,) = review.discrepancies
    assert (found.cell, found.severity, found.right) == ("A!C4", severity, right)
    assert says in found.message


@pytest.mark.parametrize(
    ("typed", "total", "right"),
    [(-WHEELING, "=C3-C4+C5", WHEELING), (WHEELING, "=SUM(C3:C5)", -WHEELING)],
)
def test_a_deduction_that_ends_up_added(tmp_path, typed, total, right):
    rows = [
        ["O&M", "321.112.b", EXPENSE],
        ["Less 565", "321.96.b", typed],
        ["Less other", None, -9],
    ]
    (found,) = review_citations(*opened(tmp_path, *rows, ["Net", None, total])).discrepancies
    assert (found.cell, found.right) == ("A!C4", right)


def test_another_companys_filing_is_one_finding(tmp_path):
    rows = [[f"Account {line}", f"321.{line}.b", 1000 + line] for line in range(85, 99)]
    review = review_citations(*opened(tmp_path, *rows))
    assert ([each.check for each in review.remarks], review.discrepancies) == (["form1_filing"], [])


@pytest.mark.parametrize(
    ("book", "form1"),
    [("attachment-h", "xbrl/form1-2022.zip"), ("statements", "dbf/f1_2017.zip")],
)
def test_the_stand_ins_agree_and_their_faults_are_priced(run, shared, book, form1):
    rates, form1 = REFERENCE / "workbooks" / "formula-rates", shared / "form1" / form1
    faults = [row for row in read_rows(rates / f"{book}-faults.csv") if row["needs"] == "form1"]
    key = {row["cell"]: row["form1_value"] for row in read_rows(rates / f"{book}-citations.csv")}
    report = json_of(run("review", rates / f"{book}.xlsx", "--form1", form1, "--json"))
    found = {each["cell"]: (each["form1_value"], each["agrees"]) for each in report["citations"]}
    assert found == {id: (value or None, bool(value) or None) for id, value in key.items()}
    workbook = open_workbook(rates / f"{book}.xlsx")
    form = form1_for(workbook, [form1], "")
    for fault in faults:
        workbook.values = workbook.model.changed({fault["cell"]: float(fault["content"])})
        (found,) = review_citations(workbook, form).discrepancies
        assert found.cell == fault["cell"]
        assert round(workbook.effect_of({found.cell: found.right}), 2) == Decimal(fault["effect"])


def test_a_figure_that_was_resubmitted_since(tmp_path):
    workbook, _ = opened(tmp_path, ["O&M", "321.112.b", EXPENSE], ["Plant", "207.58.g", CLOSING])
    changes = instance(fact("TransmissionExpenses", 30_000_007, 2022), SubmissionType="R")
    form = open_form1(saved(tmp_path, {"first.xbrl": FILING, "second.xbrl": changes}))
    (found,) = review_citations(workbook, form).discrepancies
    assert (found.cell, found.right) == ("A!C3", 30_000_007)
    assert "an earlier filing, first.xbrl" in found.message
