"""Amounts carried with interest to a date, and their repayment."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from form1_inputs.common.months import Month
from statements import Column, Expr, Line, Statement, level_payment, mean, total
from statements.expressions import as_expr
from statements.units import CENTS, COUNT, PERCENT
from to4.interest.account import Account, account_columns
from to4.interest.rates import CITATION, InterestRates


@dataclass(frozen=True, slots=True)
class Posting:
    """An amount that joins the balance in a month, and the share of that month that it is owed."""

    month: Month
    amount: Expr
    share_of_month: Expr


def add_schedule(
    sheet: Statement, rates: InterestRates, postings: Sequence[Posting], through: date
) -> Line:
    """Lay out the months from the first posting on, and return the line `interest`."""
    by_month: dict[Month, list[Posting]] = {}
    for posting in postings:
        by_month.setdefault(posting.month, []).append(posting)
    columns = [Column("added", "Added in the month", CENTS, CITATION), *account_columns(CENTS)]
    table = sheet.table("Month by month", "Month", columns, ids=("{row}", "{column}"))
    account = Account(rates)
    for month in min(by_month).through(Month.of(through)):
        row = table.row(str(month))
        elapsed = as_expr(through.day) / month.days if through < month.last_day else None
        if month not in by_month:
            account.post(row, month, elapsed=elapsed)
            continue
        added = row.line("added", total(each.amount for each in by_month[month]))
        exposure = total(each.amount * each.share_of_month for each in by_month[month])
        account.post(row, month, added, exposure=exposure, elapsed=elapsed)
    label = f"Interest through {through}"
    return sheet.line("interest", label, total(table.cells("interest")), CITATION, CENTS)


def add_repayment(
    sheet: Statement, rates: InterestRates, balance: Line, months: Sequence[Month]
) -> list[Line]:
    """Lay out level month-end payments at the months' mean rate, and return the main lines."""
    count = sheet.fixed("payments", "Number of Payments", len(months), "as asked", unit=COUNT)
    label = "Mean Monthly Interest Rate"
    rate = sheet.line("repayment_rate", label, mean(map(rates.__getitem__, months)), unit=PERCENT)
    owed = sheet.repeat(balance)
    label = "Level Monthly Payment"
    payment = sheet.line("payment", label, level_payment(rate, count, owed), unit=CENTS, total=True)
    label = "Interest during Repayment"
    interest = sheet.line("repayment_interest", label, payment * count - owed, unit=CENTS)
    headings = {"interest": "Interest", "payment": "Payment", "closing": "Closing balance"}
    columns = [Column(key, heading, CENTS) for key, heading in headings.items()]
    table = sheet.table("Month by month", "Month", columns, ids=("repayment", "{row}", "{column}"))
    for month in months:
        row = table.row(str(month))
        grown = owed + row.line("interest", owed * rate)
        owed = row.line("closing", grown - row.repeat("payment", payment))
    return [payment, interest]
