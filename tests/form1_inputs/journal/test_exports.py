"""Exports as ledger systems write them. All hold the same books: those of `MONTHLY`."""

import calendar
import csv
from datetime import datetime
from decimal import Decimal

import pytest

from form1_inputs.case.reader import read_case
from form1_inputs.journal.lines import blocks
from form1_inputs.journal.sources import amounts_by_account
from tests.form1_inputs.saving import csv_bytes, saved, xlsx_bytes
from tests.support import REFERENCE

FAULTS = REFERENCE / "faults" / "ledgers"
SYSTEMS = REFERENCE / "ledger-systems"
MONTHS = range(1, 13)
# Uneven months, which come to 7,800 times the first figure.
SHAPE = (700, 400, 900, 500, 800, 300, 1000, 600, 200, 1100, 450, 850)
MONTHLY = {560000: 10, 561400: 2, 565000: 3, 920000: 8, 922000: -1}
RIGHT = {
    "transmission_om.2017": 117_000,
    "scheduling_and_dispatch_services.2017": 15_600,
    "transmission_by_others.2017": 23_400,
    "administrative_and_general.2017": 54_600,
}
OM = "transmission_om.2017"
NAMES = [calendar.month_abbr[month] for month in MONTHS]
CELLS = [(account, month) for account in MONTHLY for month in MONTHS]


def moved(account, month):
    return MONTHLY[account] * SHAPE[month - 1]


def to_date(account, month):
    return MONTHLY[account] * sum(SHAPE[:month])


def end(month):
    return f"{month}/{calendar.monthrange(2017, month)[1]}/2017"


def sides(amount):
    return [amount, None] if amount >= 0 else [None, -amount]


def table(header, row, *titles):
    return [*([t] for t in titles), header.split(","), *(row(*cell) for cell in CELLS)]


def across(header, figure, *titles, total=None):
    rows = [
        [a, "x", *(figure(a, m) for m in MONTHS), *([total(a)] if total else [])] for a in MONTHLY
    ]
    return [*([t] for t in titles), ["Account", "Name", *header, *["Total"] * bool(total)], *rows]


def year_end(*titles):
    rows = [[account, *sides(to_date(account, 12))] for account in MONTHLY]
    return [*([t] for t in titles), ["Account", "Debit", "Credit"], *rows, ["Total", 179400, 7800]]


def beside(column, actual, *others):
    rows = [[end(m), a, moved(a, m), kind] for kind in (actual, *others) for a, m in CELLS]
    return [["Date", "Account", "Amount", column], *rows]


def by_account(header, heading, line, total):
    rows = [header.split(",")]
    for account in MONTHLY:
        rows += [*heading(account), *(line(account, m) for m in MONTHS), *total(account)]
    return rows


def fiscal(month):
    """July is period 1, and a fiscal year is named for its end."""
    return 2017 + (month > 6), (month - 7) % 12 + 1


def fiscal_balances():
    # Each account has 1,000 by the end of 2016, and starts again in July.
    rows = [["2016-12", account, 1000] for account in MONTHLY]
    for a, m in CELLS:
        rows.append([f"2017-{m:02}", a, to_date(a, m) + (1000 if m < 7 else -to_date(a, 6))])
    return [["Period", "Account", "Ending Balance"], *rows]


def with_adjustment(label, month_label):
    rows = [[month_label(m), a, moved(a, m) - 5 * (m == 12)] for a, m in CELLS]
    return [["Period", "Account", "Amount"], *rows, *([label, a, 5] for a in MONTHLY)]


DATED = [f"{name}-17" for name in NAMES]
FISCAL_PERIODS = table(
    "Fiscal Year,Period,Account,Amount", lambda a, m: [*fiscal(m), a, moved(a, m)]
)
SHOWN = {
    "stacked, titled": table(
        "Period,Account,Debit,Credit", lambda a, m: [DATED[m - 1], a, *sides(to_date(a, m))], "YTD"
    ),
    "rolled forward": table(
        "Period,Account,Beginning Balance,Debit,Credit,Ending Balance",
        lambda a, m: [f"2017-{m:02}", a, to_date(a, m - 1), *sides(moved(a, m)), to_date(a, m)],
    ),
    "balance columns": table(
        "Month,Account,Debit Balance,Credit Balance",
        lambda a, m: [datetime(2017, m, 1), a, *sides(to_date(a, m))],
    ),
    "Oracle balances": table(
        "PERIOD_NAME,ACCOUNT,BEGIN_BALANCE_DR,BEGIN_BALANCE_CR,PERIOD_NET_DR,PERIOD_NET_CR",
        lambda a, m: [DATED[m - 1], a, *sides(to_date(a, m - 1)), *sides(moved(a, m))],
    ),
    "across, summed": across(DATED, moved, total=lambda a: to_date(a, 12)),
    "across, to date": across(DATED, to_date, total=lambda a: to_date(a, 12)),
    "across, bare months": across(NAMES, moved, "Monthly activity, 2017"),
    "across, numbered": across([f"Period {m}" for m in MONTHS], to_date, "Ending balances FY2017"),
    "across, headed": across([f"Balance at {end(m)}" for m in MONTHS], to_date),
    "across, two rows": [
        ["Net change by month"],
        ["Account", *(cell for name in DATED for cell in (name, None))],
        [None, *["Debit", "Credit"] * 12],
        *([a, *(cell for m in MONTHS for cell in sides(moved(a, m)))] for a in MONTHLY),
    ],
    "across, with budget": [
        ["Monthly activity"],
        ["Account", *(f"{name} {kind}" for name in DATED for kind in ("Actual", "Budget"))],
        *([a, *(cell for m in MONTHS for cell in (moved(a, m), 9))] for a in MONTHLY),
    ],
    "SAP totals": [
        ["RYEAR", "RACCT", "HSLVT", *(f"HSL{m:02}" for m in range(1, 17))],
        *([2017, a, 0, *(moved(a, m) for m in MONTHS), 0, 0, 0, 0] for a in MONTHLY),
    ],
    "year end": year_end("Trial Balance", "As of December 31, 2017", "Run date: 3/15/2018"),
    "year ended": year_end("Trial Balance", "For the year ended 12/31/2017"),
    "period in title": year_end("Trial Balance", "Fiscal Year: 2017  Period: 12"),
    "QuickBooks trial balance": [
        ["Trial Balance"], [None, "Dec 31, 17"], [None, "Debit", "Credit"], *year_end()[1:]
    ],
    "blocks under titles": [
        row
        for m in MONTHS
        for row in (
            [f"Trial balance as of {end(m)}"],
            ["Account", "Balance"],
            *([a, to_date(a, m)] for a in MONTHLY),
            [None, sum(to_date(a, m) for a in MONTHLY)],
        )
    ],
    "rolled up": [
        *year_end("Trial Balance", "December 2017")[:-1],
        ["560-573 Transmission", 117000, None],
        ["935999 Total A&G", 54600, None],
    ],
    "Oracle flags": beside("ACTUAL_FLAG", "A", "B", "E"),
    "JD Edwards ledgers": beside("LT", "AA", "BA", "AU"),
    "scenario": beside("Scenario", "Actual", "Forecast", "Plan"),
    "unnamed": beside("Col9", "Actuals", "Budget"),
    "statistical": beside("Currency", "USD", "STAT"),
    "PeopleSoft status": beside("JRNL_HDR_STATUS", "P", "V", "N", "E"),
    "Workday status": beside("Status", "Posted", "In Progress", "Canceled"),
    "budget flag": beside("Budget Flag", "N", "Y"),
    "posted date": beside("Posted Date", "1/5/2018", None),
    "comparative": [
        ["Trial Balance"], ["Account", 2017, 2016], *([a, to_date(a, 12), 5] for a in MONTHLY)
    ],
    "adjustments across": [
        ["Activity"],
        ["Account", *DATED, "Adjustments"],
        *([a, *(moved(a, m) - 5 * (m == 12) for m in MONTHS), 5] for a in MONTHLY),
    ],
    "a year among months": by_account(
        "Account,Period,Amount",
        lambda a: [],
        lambda a, m: [a, DATED[m - 1], moved(a, m)],
        lambda a: [[a, 2017, to_date(a, 12)]],
    ),
    "headings with totals": by_account(
        "Date,Memo,Amount",
        lambda a: [[f"{a} Name", None, to_date(a, 12)]],
        lambda a, m: [end(m), "x", moved(a, m)],
        lambda a: [],
    ),
    "codes alone": beside("X", "P", "U"),
    "scenario in other words": beside("Plan Name", "FY17 Actuals", "Working Budget"),
    "posted flag": beside("Posted", "Y", "N"),
    "NetSuite posting": beside("Posting", "Yes", "No"),
    "SAP value type": beside("WRTTP", "04", "01"),
    "ADJ-17": with_adjustment("ADJ-17", lambda m: DATED[m - 1].upper()),
    "013/2017": with_adjustment("013/2017", lambda m: f"{m:03}/2017"),
    "201713": with_adjustment(201713, lambda m: 201700 + m),
    "periods 0, 998, 999": [
        *table("FISCAL_YEAR,ACCOUNTING_PERIOD,ACCOUNT,POSTED_TOTAL_AMT",
               lambda a, m: [2017, 998 if m == 12 else m, a, moved(a, m)]),
        *([2017, period, a, -to_date(a, 12)] for a in MONTHLY for period in (0, 999)),
    ],
    "closed in period 13": [
        *table("Year,Period,Account,Amount", lambda a, m: [2017, m, a, moved(a, m)]),
        *([2017, 13, a, -to_date(a, 12)] for a in MONTHLY),
    ],
    "fiscal year in title": [["Fiscal year 2018, ending June 30, 2018"], *FISCAL_PERIODS],
    "fiscal periods with dates": table(
        "Posting Date,Fiscal Year,Period,Account,Amount",
        lambda a, m: [end(m), *fiscal(m), a, moved(a, m)],
    ),
    "posted late": table(
        "Date,Year,Period,Account,Amount",
        lambda a, m: ["1/9/2018" if m == 12 else end(m), 2017, m, a, moved(a, m)],
    ),
    "subtotals above": by_account(
        "Account,Date,Amount",
        lambda a: [[a, None, to_date(a, 12)]],
        lambda a, m: [a, end(m), moved(a, m)],
        lambda a: [],
    ),
    "dated subtotals": by_account(
        "Account,Date,Journal ID,Amount",
        lambda a: [],
        lambda a, m: [a, end(m), f"J{m}", moved(a, m)],
        lambda a: [[a, end(12), None, to_date(a, 12)]],
    ),
    "labelled subtotals": by_account(
        "Account,Date,Amount,Memo",
        lambda a: [],
        lambda a, m: [a, end(m), moved(a, m), "Total Energies"],
        lambda a: [[a, end(12), to_date(a, 12), "Yearly total"]],
    ),
    "headings, no column": by_account(
        "Date,Memo,Debit,Credit",
        lambda a: [[f"Account: {a} Name"]],
        lambda a, m: [end(m), "x", *sides(moved(a, m))],
        lambda a: [[None, None, *sides(to_date(a, 12))]],
    ),
    "Sage": by_account(
        "Account ID,Name,Date,Reference,Trans Description,Debit Amt,Credit Amt,Balance",
        lambda a: [[a, "Name", "1/1/2017", None, "Beginning Balance"]],
        lambda a, m: [None, None, end(m), "J", "x", *sides(moved(a, m))],
        lambda a: [[None, None, None, None, "Current Period Change", *sides(to_date(a, 12))]],
    ),
    "JD Edwards": table(
        "GLDGJ,GLOBJ,GLAA,GLACR,GLLT,GLPOST",
        lambda a, m: [117000 + 30 * m, a, f"{moved(a, m)}.00", 1, "AA", "P"],
    ),
} | {
    header: table(header, lambda a, m: [end(m), a, 1, moved(a, m)])
    for header in (
        "Jrnl Dt,Acct,Foreign Amt,Monetary Amt",
        "Date,Main account,Amount in transaction currency,Amount in accounting currency",
        "Accounting Date,Ledger Account,Transaction Amount,Ledger Debit minus Credit",
        "Date,Account (Line),Amount (Foreign Currency),Amount",
        "Pstng Date,G/L Acct,Amount in doc. curr.,Amount in local cur.",
        "gl_posting_mo_yr,ferc_account,quantity,amount",
    )
}  # fmt: skip
CHOSEN = {
    "across, with plant": (
        [*across(DATED, moved, "Trial balance"), [353, "x", *SHAPE]],
        *("--amounts", "movements"),
    ),
    "across, to date": (across(DATED, to_date), "--amounts", "balances"),
    "a total of balances": (
        across(DATED, to_date, total=lambda a: sum(to_date(a, m) for m in MONTHS)),
        *("--amounts", "balances"),
    ),
    "stacked": (
        table("Year,Period,Account,Amount", lambda a, m: [2017, m, a, to_date(a, m)]),
        *("--amounts", "balances"),
    ),
    "called balances": (across(DATED, moved, "Month-end balances"), "--amounts", "mixed"),
    "two ledgers": (beside("Ledger", "FERC", "GAAP"), "--only", "Ledger=FERC"),
    "odd status": (beside("Status", "Posted", "Q"), "--only", "Status=Posted"),
    "blank status": (beside("X", "P", None), "--only", "X=P"),
    "other words": (beside("Set", "Real", "Budget"), "--only", "Set=Real"),
    "fiscal periods": (FISCAL_PERIODS, "--fiscal-year", "2017=2016-07"),
    "no period": (year_end("Trial Balance"), "--period", "2017-12"),
    "unnamed year": ([["Year ends June 30"], *FISCAL_PERIODS], "--fiscal-year", "2017=2016-07"),
    "fiscal balances": (fiscal_balances(), "--fiscal-year", "2018=2017-07"),
}


def right(figures):
    return {key: figures.get(key) for key in RIGHT} == RIGHT


@pytest.mark.parametrize("name", sorted(path.name for path in FAULTS.iterdir()))
def test_the_reference_exports(imports, name):
    saved(imports.case, "ledger.csv", "item,period,amount\nbonds,2016-12,50000000\n")
    figures = imports((FAULTS / name).read_bytes())
    assert [figures[key] for key in RIGHT] == [240_000, 24_000, 36_000, 84_000]
    if name == "natural-signs.csv":
        assert figures["bonds.2017-12"] == 62_000_000
    if name == "trial-balances-stacked.csv":
        assert figures["transmission_plant.2017-03"] == 5_083_000_000
    if name == "actuals-and-budget.csv":
        assert figures["journal.lines.budget"] == 72
        assert "'Ledger' is 'BUDGET'" in imports.said


def listed(name):
    with (SYSTEMS / name).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


@pytest.mark.parametrize("export", listed("files.csv"), ids=lambda export: export["file"])
def test_the_layouts_of_ledger_systems(imports, export):
    content, options = (SYSTEMS / export["file"]).read_bytes(), ()
    if export["expect"] != "import":
        assert "1 problem" in imports.refusal(content)
        options = ("--only", "RLDNR=0L")
    if export["expect"] != "refuse":
        figures = imports(content, None, *options)
        key = [row for row in listed("key.csv") if row["file"] == export["file"]]
        found = [figures[f"{row['item']}.{row['period']}"] for row in key]
        assert key
        assert found == [Decimal(row["amount"]) for row in key]


@pytest.mark.parametrize("save", [csv_bytes, xlsx_bytes])
@pytest.mark.parametrize("name", SHOWN)
def test_an_export_that_shows_its_kind(imports, name, save):
    assert right(imports(save(SHOWN[name])))


@pytest.mark.parametrize(
    "name", ["subtotals above", "dated subtotals", "headings, no column", "blocks under titles"]
)
def test_where_blocks_end_changes_no_heading_or_subtotal(imports, monkeypatch, name):
    monkeypatch.setattr(blocks, "BLOCK_CHARACTERS", 90)
    assert right(imports(csv_bytes(SHOWN[name])))


@pytest.mark.parametrize("name", CHOSEN)
def test_a_choice_is_asked_for_and_works(imports, name):
    rows, flag, value = CHOSEN[name]
    said = imports.refusal(csv_bytes(rows))
    assert "1 problem" in said
    assert flag in said
    assert right(imports(csv_bytes(rows), None, flag, value))


def test_months_that_do_not_come_to_their_total_are_warned_of(imports):
    rows = across(DATED, moved, total=lambda a: to_date(a, 12))
    rows[1][2] = None
    assert imports(csv_bytes(rows))[OM] == 110_000
    assert "row 2: The months of 1 row(s) do not come to their total" in imports.said


def test_a_sheet_for_each_month(imports):
    sheets = {
        f"{NAMES[m - 1]} 2017": [
            ["Account", "Balance"],
            [353, 100 + m],
            *([a, to_date(a, m)] for a in MONTHLY),
        ]
        for m in MONTHS
    }
    figures = imports(xlsx_bytes(**sheets))
    assert right(figures)
    assert figures["transmission_plant.2017-05"] == 105


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (beside("Currency", "USD", "EUR"), "may not be dollars"),
        ([*beside("Memo", "x"), ["Budget"], *beside("Memo", "y")], "not posted actuals"),
        (across([*DATED[:5], "Jnu-17", *DATED[6:]], moved, "Activity"), "'Jnu-17' may be a month"),
        (across([f"17-{name}" for name in NAMES], moved, "Activity"), "year in full"),
        (beside("Ledger", "BUDGET"), "no posted actuals"),
        ([["2017 Budget"], *beside("x", "y")], "not actuals"),
        (year_end("Trial Balance", "As of June 30, 2017"), "no balances at the end"),
        (across([*NAMES[6:], *NAMES[:6]], moved, "Activity 2017"), "--fiscal-year"),
        (table("Period,Account,Amount", lambda a, m: [m, a, 1]), "has no year"),
        (table("Date,Account,Foreign Budget", lambda a, m: [end(m), a, 1]), '"Its Header"'),
        ([*beside("Memo", "x"), [None, 560000, 77, None]], "If it is a total, delete it"),
        (table("GLDGJ,GLOBJ,GLAA", lambda a, m: [117031, a, 100]), "no decimal point"),
        (
            [["Date", "Amount"], ["560 Operation"], ["Substations"], ["1/5/2017", 1]],
            "no account number",
        ),
    ],
    ids=range(13),
)
def test_what_cannot_be_read_rightly_is_one_refusal(imports, rows, cause):
    said = imports.refusal(csv_bytes(rows))
    assert "1 problem" in said
    assert cause in said


def bonds(opening, amount, step, *, newest_first=False):
    rows = [[end(m), 221, f"J{m}", amount, opening + step * m] for m in MONTHS]
    header = ["Date", "Account", "Journal", "Amount", "Balance"]
    return csv_bytes([header, *(rows[::-1] if newest_first else rows)])


@pytest.mark.parametrize(
    ("journal", "closing"),
    [
        (bonds(500, 10, 10), 620),
        (bonds(500, 10, 10, newest_first=True), 620),
        (bonds(-500, -10, -10), 620),
        (bonds(500, -10, 10), 620),
        (bonds(500, -10, -10), 380),
        (bonds(-500, 10, 10), 380),
    ],
    ids=range(6),
)
def test_a_running_balance_gives_the_sign_and_the_opening(imports, journal, closing):
    assert imports(journal)["bonds.2017-12"] == closing


def test_a_running_total_from_zero_does_not_show_the_sign(imports):
    saved(imports.case, "ledger.csv", "item,period,amount\nbonds,2016-12,500\n")
    assert "--positive natural" in imports.refusal(bonds(0, 10, 10))
    assert imports(bonds(0, 10, 10), None, "--positive", "natural")["bonds.2017-12"] == 620
    assert imports(bonds(0, 10, 10), None, "--positive", "debit")["bonds.2017-12"] == 380


def test_period_zero_opens_a_balance(imports):
    rows = "".join(
        f"2017,{period},353,{amount}\n" for period, amount in ((0, 900), (2, 5), (13, 1))
    )
    figures = imports("Year,Period,Account,Amount\n" + rows)
    months = ("2016-12", "2017-01", "2017-11", "2017-12")
    assert [figures[f"transmission_plant.{month}"] for month in months] == [900, 900, 905, 906]


def test_balances_are_not_added_to_their_opening(imports):
    saved(imports.case, "ledger.csv", "item,period,amount\ntransmission_plant,2016-12,900\n")
    journal = "Period,Account,Amount\n" + "".join(f"2017-{m:02},353,{900 + m}\n" for m in MONTHS)
    assert "about the size of its balance" in imports.refusal(journal)
    assert imports(journal, None, "--amounts", "balances")["transmission_plant.2017-12"] == 912


@pytest.mark.parametrize(("sign", "reserve"), [(1, 1), (1, -1), (-1, -1)])
def test_a_year_end_trial_balance_gives_only_its_own_months(imports, sign, reserve):
    mapping = "".join(
        f'[[rule]]\nitem = "{item}"\naccounts = ["{accounts}"]\n'
        for item, accounts in (("transmission_reserve", "108"), ("transmission_adit", "282-283"))
    )
    journal = (
        "Trial balance\nJanuary - December 2017\nAccount,Opening balance,Closing balance\n"
        f"108,{reserve * 40},{reserve * 45}\n"
        f"282,{sign * 10},{sign * 12}\n283,{sign * 3},{sign * 4}\n"
    )
    imports(journal, mapping)
    ledger = read_case(imports.case).ledger
    assert [(each.period, each.amount) for each in ledger] == [
        *(("2016-12", 40), ("2017-12", 45), ("2016-12", 13), ("2017-12", 16))
    ]
    assert amounts_by_account(ledger[-1]) == {"282": 12, "283": 4}
    assert "no balance for 11 month(s)" in imports.said


def test_the_choices_are_keys_of_the_mapping_too(imports):
    mapping = 'amounts = "movements"\nfiscal_year = "2017=2016-07"\n[only]\nBook = ["A1"]\n'
    mapping += '[[rule]]\nitem = "transmission_om"\naccounts = ["560"]\n'
    journal = "Year,Period,Book,Account,Amount\n2018,1,A1,560,5\n2018,1,A2,560,7\n2017,1,A1,560,9\n"
    assert imports(journal, mapping)[OM] == 5


def test_a_rule_may_name_a_line_of_the_case_s_own(imports):
    with (imports.case / "case.toml").open("a") as settings:
        settings.write('[lines.refund]\nenters = "pyrr"\nkind = "annual"\ndeduct = true\n')
        settings.write('authority = "ER00-0000"\n')
    mapping = '[[rule]]\nitem = "refund"\naccounts = ["456"]\n'
    assert imports("date,account,amount\n2017-05-05,456,-8\n", mapping)["refund.2017"] == 8
