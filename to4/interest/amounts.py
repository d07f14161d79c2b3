"""Interest on any table of dated amounts."""

from collections.abc import Sequence
from datetime import date

from form1_inputs.case import MonthRate
from form1_inputs.common.months import Month
from form1_inputs.interest.dated_amounts import DatedAmount
from reports.document import Document
from statements import Column, Finding, Statement, problem, refuse, total
from statements.expressions import as_expr
from statements.options import option
from statements.units import CENTS, COUNT, FACTOR
from to4.interest.rates import CITATION, InterestRates
from to4.interest.schedule import Posting, add_repayment, add_schedule
from to4.results.builder import DocumentBuilder

_BASIS = (
    f"Interest follows {CITATION} and is compounded quarterly. An amount with a date bears "
    "interest from the next day; one with only a month bears it for half of that month."
)


def interest_document(
    amounts: Sequence[DatedAmount],
    through: date | None = None,
    payments: int = 0,
    own_rates: Sequence[MonthRate] = (),
    remarks: Sequence[Finding] = (),
) -> Document:
    """Carry the amounts with interest `through` a day, or else to the end of their last month."""
    through = through or amounts[-1].month.last_day
    refuse(
        problem(
            "period",
            each.source,
            f"{each.day or each.month} is not within the time to {through}, when interest ends.",
            f"Remove the row, or give a later {option('through')}.",
        )
        for each in amounts
        if (each.day or each.month.last_day) > through
    )
    builder = DocumentBuilder("interest", "Interest on Dated Amounts", basis=[_BASIS])
    book = builder.book
    summary = book.statement("Summary", "Summary")
    listed = book.statement("Amounts", "Amounts")
    schedule = book.statement("Schedule", "Interest Schedule")
    repayment = book.statement("Repayment", "Level Repayment") if payments else None
    last = Month.of(through)
    months = amounts[0].month.through(last + payments)
    rates = InterestRates(book.statement("Rates", "Interest Rates"), months, own_rates)

    postings = _postings(listed, amounts, through)
    principal = total(each.amount for each in postings)
    parts = [
        summary.line("principal", "Principal", principal, unit=CENTS),
        summary.repeat(add_schedule(schedule, rates, postings, through)),
    ]
    label = f"Balance on {through}"
    balance = summary.line("balance", label, total(parts), CITATION, CENTS, total=True)
    if repayment:
        for line in add_repayment(repayment, rates, balance, (last + 1).through(last + payments)):
            summary.repeat(line)
    builder.findings += [*remarks, *rates.remarks]
    return builder.document(f"{amounts[0].source.file}, through {through}", headline=["balance"])


def _postings(sheet: Statement, amounts: Sequence[DatedAmount], through: date) -> list[Posting]:
    columns = [
        Column("note", "Note", None),
        Column("amount", "Amount", CENTS),
        Column("days", "Days owed in its month", COUNT, CITATION),
        Column("share", "Share of its month", FACTOR, CITATION),
    ]
    table = sheet.table("", "Date", columns, named=False)
    postings = []
    for position, each in enumerate(amounts, 1):
        row = table.row(str(each.day or each.month), str(position)).put(note=each.note)
        amount = row.input("amount", each.amount, each.source)
        if each.day is None:
            share = row.line("share", as_expr(1) / 2)
        else:
            days = (min(through, each.month.last_day) - each.day).days
            share = row.line("share", row.fixed("days", days, "the calendar") / each.month.days)
        postings.append(Posting(each.month, amount, share))
    return postings
