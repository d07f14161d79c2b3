"""The Interest True-Up Adjustment: interest on the previous cycle's balances (II.E)."""

from form1_inputs.case.input_ids import sales_id
from form1_inputs.case.model import noted_source
from form1_inputs.common.months import Month
from statements import Column, Expr, Line, choose, level_payment, mean, total, when
from statements.expressions import as_expr
from statements.units import COUNT, KWH, PERCENT
from to4.formula.sales import ALL_CUSTOMERS, sales_by_class
from to4.formula.work import Work
from to4.interest.account import Account, account_columns
from to4.interest.rates import InterestRates

_LABEL = "Interest True-Up Adjustment"


def interest_true_up_months(work: Work) -> list[Month]:
    periods = work.periods
    return periods.base.first.through(periods.following_year.last) if periods.true_up else []


def add_interest_true_up(work: Work, rates: InterestRates) -> None:
    sheet, put = work.sheets.interest_true_up, work.inputs.put
    if work.periods.true_up is None:
        sheet.note("Cycle 1 has no previous cycle, so there is no interest true-up.")
        sheet.line("interest_true_up", _LABEL, 0, "II.E", total=True)
        return
    previous = put(sheet, "previous_true_up")
    previous_interest = put(sheet, "previous_interest_true_up")
    first = _base_year_interest(work, rates, previous)

    sheet.heading(f"Pace of Amortization in {work.periods.year + 1}")
    pace = _amortization_shares(work)
    label = "Mean Monthly Interest Rate"
    sheet.line("mean_interest_rate", label, mean(rates[month] for month in pace), "II.E.b", PERCENT)

    sheet.heading("Part 2: Interest while the Previous True-Up Is Amortized")
    balance = sheet.line(
        "interest_true_up.part_2.balance",
        "Balance to Amortize",
        choose(
            work.readings["interest_true_up"],
            balance_with_interest=previous + first,
            as_printed=first,
        ),
        "II.E.b",
    )
    second = _amortization_interest(work, rates, pace, balance, 2, "II.E.b")
    sheet.heading("Part 3: Interest while the Previous Interest True-Up Is Amortized")
    third = _amortization_interest(work, rates, pace, sheet.repeat(previous_interest), 3, "II.E.d")
    sheet.line("interest_true_up", _LABEL, first + second + third, "II.E.c", total=True)


def _base_year_interest(work: Work, rates: InterestRates, balance: Line) -> Line:
    sheet = work.sheets.interest_true_up
    sheet.heading(f"Part 1: Interest on the Previous True-Up through {work.periods.year}")
    ids = ("interest_true_up", "part_1", "{column}", "{row}")
    table = sheet.table("", "Month", account_columns(), ids=ids, subject="part 1")
    account = Account(rates, balance)
    for month in work.periods.base.months:
        account.post(table.row(str(month)), month)
    label, interest = "Part 1: Interest in the Base Year", total(table.cells("interest"))
    return sheet.line("interest_true_up.part_1", label, interest, "II.E.a", total=True)


def _amortization_shares(work: Work) -> dict[Month, Expr]:
    """The share of a balance that each month of the following year amortizes."""
    sheet, year = work.sheets.interest_true_up, work.periods.following_year
    classes = sales_by_class(work.case, year)
    if not classes:
        sheet.note(f"The case has no kWh for {year.first.year}, so each month takes a twelfth.")
        months = sheet.fixed("months_of_amortization", "Months", 12, "a year", "II.E.b", COUNT)
        return dict.fromkeys(year.months, 1 / months)
    columns = [Column(f"class.{name}", name or ALL_CUSTOMERS, KWH, "II.E.b") for name in classes]
    columns += [Column("kwh", "Total", KWH, "II.E.b"), Column("share", "Share", PERCENT, "II.E.b")]
    table = sheet.table("", "Month", columns, ids=("amortization", "{column}", "{row}"))
    rows = {month: table.row(str(month)) for month in year.months}
    for month, row in rows.items():
        cells = []
        for name, sales in classes.items():
            given, id = sales[month], sales_id("kwh", month, name)
            cells.append(row.input(f"class.{name}", given.kwh, noted_source(given), id=id))
        row.line("kwh", total(cells))
    whole = table.total_row(["kwh"])["kwh"]
    return {
        month: row.line("share", when(whole.equals(0), as_expr(1) / 12, row["kwh"] / whole))
        for month, row in rows.items()
    }


def _amortization_interest(
    work: Work, rates: InterestRates, pace: dict[Month, Expr], balance: Line, part: int, cite: str
) -> Line:
    sheet, id = work.sheets.interest_true_up, f"interest_true_up.part_{part}"
    columns = [Column("amortized", "Amortization", citation=cite), *account_columns()]
    ids = (id, "{column}", "{row}")
    table = sheet.table("", "Month", columns, ids=ids, subject=f"part {part}")
    account = Account(rates, balance)
    for month, share in pace.items():
        row = table.row(str(month))
        account.post(row, month, row.line("amortized", -balance * share))
    interest = choose(
        work.readings["amortization"],
        per_kwh=total(table.cells("interest")),
        level_payment=12 * level_payment(work["mean_interest_rate"], 12, balance) - balance,
    )
    reading = work.case.readings.get("amortization")
    if reading and reading.value == "level_payment":
        sheet.note("The case reads this as level payments, so the schedule above is not used.")
    return sheet.line(id, f"Part {part}: Interest during Amortization", interest, cite, total=True)
