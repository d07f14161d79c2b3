"""Ordinary variations on ledger exports, which all hold the same seasonal books."""

import calendar

import pytest

from form1_inputs.journal.lines import blocks
from tests.form1_inputs.saving import csv_bytes, saved, xlsx_bytes
from tests.support import read_rows

MONTHS = range(1, 13)
SEASON = (13, 9, 11, 12, 15, 10, 8, 14, 12, 9, 16, 21)  # 150 in all
SIZES = {"562": 700, "561.4": 110, "565": 330, "571": 450, "923": 900, "924": 120, "929": -40}
RIGHT = {
    "transmission_om.2017": 238_500,
    "transmission_by_others.2017": 49_500,
    "administrative_and_general.2017": 147_000,
}
BY_ACCOUNT = [(account, month) for account in SIZES for month in MONTHS]
BY_MONTH = [(account, month) for month in MONTHS for account in SIZES]
NAMED = [f"{calendar.month_abbr[month]} 2017" for month in MONTHS]


def moved(account, month):
    return SIZES[account] * SEASON[month - 1]


def to_date(account, month):
    return SIZES[account] * sum(SEASON[:month])


def end(month):
    return f"{month}/{calendar.monthrange(2017, month)[1]}/2017"


def table(header, rows_of, cells=BY_ACCOUNT):
    return [header.split(","), *(row for cell in cells for row in rows_of(*cell))]


def marked(column, *marks):
    header = f"{column},GL Account,Posting Date,Amount"
    return table(header, lambda a, m: [[mark, a, end(m), moved(a, m)] for mark in marks])


def across(figure=moved):
    return [["Account", *NAMED], *([a, *(figure(a, m) for m in MONTHS)] for a in SIZES)]


def by_department(total, *, is_above=False, west=lambda month: 30):
    def rows_of(a, m):
        parts = [("East", moved(a, m) - west(m)), *([("West", west(m))] if west(m) else [])]
        parts.insert(0 if is_above else len(parts), (total, moved(a, m)))
        return [[NAMED[m - 1], a, *part] for part in parts]

    return table("Period,Account,Dept,Amount", rows_of)


def first(account, cell):
    return cell if account == "562" else None


def july_year(header, cells_of):
    months = [(2017 + (m > 6), m, moved) for m in MONTHS]
    months[:0] = [(2017, m, lambda a, m: 999) for m in range(7, 13)]
    rows = [[y, *cells_of(m), a, figure(a, m)] for y, m, figure in months for a in SIZES]
    return [header.split(","), *rows]


SHOWN = {
    "units beside dollars": marked("UOM", "USD", "FTE"),
    "STAT under Unit": marked("Unit", "USD", "STAT"),
    "STAT as a measure": marked("Unit of Measure", None, "STAT"),
    "a measure of a quantity": table(
        "Date,Account,Amount,Quantity,UOM",
        lambda a, m: [[end(m), a, moved(a, m), *((5, "HR") if m % 2 else (None, None))]],
    ),
    "A and B": marked("Act/Bud", "A", "B"),
    "period once": table(
        "Period,Account,Net Change",
        lambda a, m: [[first(a, NAMED[m - 1]), a, moved(a, m)]],
        BY_MONTH,
    ),
    "year and period once": table(
        "Year,Period,Account,Net Change",
        lambda a, m: [[first(a, 2017) if m == 1 else None, first(a, m), a, moved(a, m)]],
        BY_MONTH,
    ),
    "date once an entry": table(
        "Date,Num,Account,Amount",
        lambda a, m: [[f"{m}/12/2017", m, 131, -moved(a, m)], [None, None, a, moved(a, m)]],
    ),
    "PTD and YTD": table(
        "Period Name,Account,PTD Balance,YTD Balance",
        lambda a, m: [[NAMED[m - 1], a, moved(a, m), to_date(a, m)]],
    ),
    "PTD alone": table("Period,Account,PTD Balance", lambda a, m: [[NAMED[m - 1], a, moved(a, m)]]),
    "months that go up and down": across(),
    "a total against the title": [
        ["Year to date through December 2017"],
        ["Account", *NAMED, "YTD"],
        *([*row, sum(row[1:])] for row in across()[1:]),
    ],
    "actual and budget over the months": [
        [None, *["Actual"] * 12, *["Budget"] * 12],
        ["Account", *NAMED, *NAMED],
        *([*row, *[4000] * 12] for row in across()[1:]),
    ],
    "each as of a day": [
        row
        for m in MONTHS
        for row in (
            [f"Trial Balance as of {end(m)}"],
            ["Account", "Amount"],
            *([a, to_date(a, m)] for a in SIZES),
        )
    ],
    "subtotals with no department": by_department(None),
    "subtotals of one department": by_department(None, west=lambda month: 30 * (month % 2)),
    "subtotals called All": by_department("All"),
    "subtotals above": by_department("All", is_above=True),
    "lines with no department": table(
        "Period,Account,Dept,Amount",
        lambda a, m: [
            [NAMED[m - 1], a, *part]
            for part in (("East", moved(a, m) - 60), ("West", 30), (None, 30))
        ],
    ),
}
JULY = "--fiscal-year", "2017=2016-07"
CHOSEN = {
    "units beside blanks": (marked("Unit of Measure", None, "KWH"), "--only", "Unit of Measure="),
    "period 1 named July": (
        july_year(
            "Year,Period,Period Name,Account,Amount",
            lambda m: [(m + 5) % 12 + 1, calendar.month_name[m]],
        ),
        *JULY,
    ),
    "January after December": (
        july_year("Fiscal Year,Month,Account,Amount", lambda m: [calendar.month_name[m]]),
        *JULY,
    ),
    "credits positive": (
        table("Date,Account,Amount", lambda a, m: [[end(m), a, -moved(a, m)]]),
        *("--positive", "credit"),
    ),
}


def is_right(figures):
    return {key: figures.get(key) for key in RIGHT} == RIGHT


@pytest.mark.parametrize("save", [csv_bytes, xlsx_bytes])
@pytest.mark.parametrize("name", SHOWN)
def test_a_variant_is_read(imports, name, save):
    assert is_right(imports(save(SHOWN[name])))


@pytest.mark.parametrize("name", ["year and period once", "date once an entry"])
def test_a_time_written_once_holds_from_block_to_block(imports, monkeypatch, name):
    monkeypatch.setattr(blocks, "BLOCK_CHARACTERS", 50)
    assert is_right(imports(csv_bytes(SHOWN[name])))


@pytest.mark.parametrize("name", CHOSEN)
def test_a_variant_asks_for_its_choice(imports, name):
    rows, flag, value = CHOSEN[name]
    said = imports.refusal(csv_bytes(rows))
    assert "1 problem" in said
    assert flag in said
    assert is_right(imports(csv_bytes(rows), None, flag, value))


def test_balances_for_the_quarter_to_date_are_not_taken_for_movements(imports):
    rows = across(lambda a, m: to_date(a, m) - to_date(a, (m - 1) // 3 * 3))
    assert "--amounts" in imports.refusal(csv_bytes(rows))


def test_months_under_forecast_are_not_actuals(imports):
    rows = [[None, *["Actual"] * 6, *["Forecast"] * 6], *across()]
    figures = imports(csv_bytes(rows), None, "--amounts", "movements")
    assert figures["transmission_by_others.2017"] == to_date("565", 6)
    assert "No line is dated in 2017-07" in imports.said


def test_a_parent_of_one_account_is_a_total_only_beside_other_parents(imports):
    rows = "Trial balance as of 12/31/2017\nAccount,Balance\n561,7\n561.4,7\n"
    imports(rows)
    assert "was read as an entry, although it equals its sub-account" in imports.said
    assert imports(rows + "569,5\n569.1,2\n569.2,3\n")["transmission_om.2017"] == 12


def test_numbered_periods_are_said_to_be_calendar_months(imports):
    imports("Year,Period,Account,Amount\n2017,1,560,5\n")
    assert "so period 1 is January" in imports.said


def test_the_ledger_keeps_columns_of_the_analyst_s_own(imports):
    ledger = saved(
        imports.case,
        "ledger.csv",
        "Checked by,item,period,amount,Tick\nAB,payroll_taxes,2017,9,-5\n"
        "CD,transmission_om,2017,,\n,property_taxes,2017,,later\n",
    )
    for _ in range(2):
        imports("date,account,amount\n2017-05-05,560,8\n")
        rows = read_rows(ledger)
        assert [(row["item"], row["Checked by"], row["Tick"]) for row in rows] == [
            ("payroll_taxes", "AB", "-5"),
            ("property_taxes", "", "later"),
            ("transmission_om", "CD", ""),
        ]
    assert sorted(path.name for path in imports.case.iterdir()) == ["case.toml", "ledger.csv"]
