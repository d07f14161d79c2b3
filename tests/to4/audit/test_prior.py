"""A workbook against its approved template, and against last year's."""

import re
from dataclasses import replace
from decimal import Decimal
from functools import cache

import pytest

from form1_inputs.spreadsheet.addresses import CellAddress
from form1_inputs.spreadsheet.model import SpreadsheetModel
from tests.to4.audit.stand_ins import BOOKS, faults, planted
from tests.to4.workbooks.sheets import write_book
from to4.api import review
from to4.audit.prior.checking import check_against
from to4.audit.suspects import Audit
from to4.workbooks.opening import OpenedWorkbook

clean = cache(planted)

PLANT = """
Transmission Formula Rate for {year}
Line | Item | Amount | Source
1 | Plant in service, average | =(Balances!B3+Balances!C3)/2
2 | Return on equity | {roe}
3 | Transmission depreciation rate | {depreciation}
4 | Interest rate | {interest}
5 | Stated PBOP expense | {pbop}
6 | Operating expense | {expense}
7 | Reserve | =(Balances!B6+Balances!B7)/2
8 | Net revenue requirement | {formula}
"""
BALANCES = """
Balances
Item | Beginning of year | End of year
Plant in service | {opening} | {closing}

Reserve | Amount
Balance, December {last} | {reserve_opening}
Balance, December {year} | {reserve_closing}
"""
LAST_YEAR = {
    "year": 2021, "last": 2020, "roe": "10%", "depreciation": "2%", "interest": "3%", "pbop": 500,
    "expense": 7000, "formula": "=(C3-C9)*(C4+C5+C6)+C7+C8", "opening": 90000, "closing": 100000,
    "reserve_opening": 9000, "reserve_closing": 10000,
}  # fmt: skip
THIS_YEAR = LAST_YEAR | {
    "year": 2022, "last": 2021, "interest": "4%", "expense": 7700, "opening": 100000,
    "closing": 120000, "reserve_opening": 10000, "reserve_closing": 12000,
}  # fmt: skip


def reviewed(tmp_path, **changes):
    prior, book = (
        write_book(tmp_path / name, {"Rate": PLANT.format(**x), "Balances": BALANCES.format(**x)})
        for name, x in (("2021.xlsx", LAST_YEAR), ("2022.xlsx", THIS_YEAR | changes))
    )
    return [(x.check, x.cell, x.effect) for x in review(book, prior=prior).findings if x.cell]


def test_a_year_of_ordinary_inputs_raises_nothing(tmp_path):
    assert reviewed(tmp_path) == []


# The rate base is 110,000 - 11,000, and the three rates come to 16%.
@pytest.mark.parametrize(
    ("change", "check", "cell", "effect"),
    [
        ({"roe": "10.5%"}, "changed_rate", "Rate!C4", 495),
        ({"depreciation": "3%"}, "changed_rate", "Rate!C5", 990),
        ({"pbop": 800}, "changed_rate", "Rate!C7", 300),
        ({"formula": "=C3*(C4+C5+C6)+C7+C8"}, "changed_formula", "Rate!C10", 1760),
        ({"opening": 101000}, "opening_balance", "Balances!B3", 80),
        ({"reserve_opening": 9000}, "opening_balance", "Balances!B6", 80),
    ],
)
def test_a_change_from_last_year_is_priced(tmp_path, change, check, cell, effect):
    assert reviewed(tmp_path, **change) == [(check, cell, effect)]


@pytest.mark.parametrize(("name", "fault"), faults("template"), ids=lambda x: str(x)[:20])
def test_the_template_gives_a_fault_away(name, fault):
    workbook = planted(name, fault["cell"], fault["content"])
    (found,) = check_against(Audit(workbook), clean(name))
    assert found.cell == fault["cell"]
    effect = workbook.effect_of({found.cell: found.right})
    assert effect == pytest.approx(Decimal(fault["effect"]), abs=1)


def a_year_on(workbook):
    """Every amount is 7% more, opening balances too, and every date and year is one later."""

    def later(sheet, cell):
        value = cell.value
        if cell.written:
            return replace(cell, value=None)
        if isinstance(value, str):
            return replace(cell, value=re.sub(r"\b20[12]\d\b", lambda x: str(int(x[0]) + 1), value))
        if cell.style.is_date:
            day = book.day_zero.fromordinal(book.day_zero.toordinal() + int(value))
            return replace(cell, value=value + (day.replace(year=day.year + 1) - day).days)
        is_amount = workbook.is_amount(CellAddress(sheet.name, cell.row, cell.column).id)
        return replace(cell, value=value * 1.07) if is_amount and abs(value) > 500 else cell

    book = workbook.model.spreadsheet
    sheets = [replace(x, cells={at: later(x, c) for at, c in x.cells.items()}) for x in book.sheets]
    return OpenedWorkbook(workbook.path, SpreadsheetModel(replace(book, sheets=sheets)))


@pytest.mark.parametrize("name", BOOKS)
def test_an_equal_workbook_raises_nothing(name):
    assert list(check_against(Audit(clean(name)), clean(name))) == []


def test_a_year_on_only_the_opening_balances_are_questioned():
    found = list(check_against(Audit(a_year_on(clean("attachment-h"))), clean("attachment-h")))
    assert {each.check for each in found} == {"opening_balance"}
    decembers = [f"{column}{row}" for row in (9, 27) for column in "EFGH"] + ["E46"]
    assert [each.cell for each in found] == [f"5 - Cost Support!{each}" for each in decembers]
    assert found[0].right == clean("attachment-h").values.value("5 - Cost Support!E21")


def test_balances_that_follow_on_show_a_later_year_whatever_the_titles_say(tmp_path):
    found = reviewed(tmp_path, year=2021, last=2020, opening=101000)
    assert found == [("opening_balance", "Balances!B3", 80)]


def test_another_utility_s_workbook_is_not_compared(tmp_path):
    other = write_book(tmp_path / "other.xlsx", {"Balances": BALANCES.format(**LAST_YEAR)})
    checks = [each.check for each in review(BOOKS["attachment-h"], prior=other).findings]
    assert "prior_unlike" in checks
    assert "changed_formula" not in checks


@pytest.mark.parametrize(("formula", "cells"), [("=(B3+C3)/2", ["Rate!B3"]), ("=C3-B3", [])])
def test_columns_under_bare_years_are_balances_if_they_are_averaged(tmp_path, formula, cells):
    rows = "Formula Rate\nItem | {} | {} | Amount\nPlant in service | {} | {} | " + formula
    rows += "\nNet revenue requirement | | | =D3/4"
    prior = write_book(tmp_path / "a.xlsx", {"Rate": rows.format(2020, 2021, 90000, 100000)})
    book = write_book(tmp_path / "b.xlsx", {"Rate": rows.format(2021, 2022, 101000, 120000)})
    assert [x.cell for x in review(book, prior=prior).findings if x.cell] == cells
