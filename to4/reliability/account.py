"""The Reliability Services Balancing Account (§7)."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from form1_inputs.case import MonthRate
from form1_inputs.common.months import Month, span_text
from form1_inputs.reliability.account import AccountMonth, read_account
from form1_inputs.reliability.reader import InputReader
from reports.document import Document
from statements import (
    NOT_PROVIDED,
    Book,
    Chart,
    Column,
    Expr,
    Finding,
    InputError,
    Row,
    Series,
    Statement,
    Table,
    Values,
    problem,
    refuse,
)
from to4.interest.account import Account, account_columns
from to4.interest.rates import CITATION, InterestRates
from to4.reliability.documents import reliability_document, section
from to4.reliability.fees import FeeRates, Fees, OptionFigure

_CITE = section(7)
_FIRST_MONTH = Month(2001, 8)
_WHOLESALE = Column("wholesale_revenue", "Of which wheeling and contract", citation=_CITE)


def account_document(
    path: Path, opening: OptionFigure, fee_rates: FeeRates, own_rates: Sequence[MonthRate] = ()
) -> Document:
    reader = InputReader()
    months = read_account(path, reader)
    fee_rates.check(reader)
    refuse(reader.findings)
    _remark_on_start(months[0], opening, reader)
    book = Book()
    summary = book.statement("Summary", "Balancing Account")
    sheet = book.statement("Account", "The Account by Month")
    rates = _interest_rates(book.statement("Interest", "FERC Interest Rates"), months, own_rates)
    reader.findings += rates.remarks
    balance = summary.input(
        "opening_balance", "Opening Balance", opening.value, opening.source, _CITE
    )
    table = _post(sheet, months, Fees(sheet, fee_rates), Account(rates, balance))
    _summarize(summary, table, balance)
    subtitle = f"Balancing Account, {span_text(each.month for each in months)}"
    return reliability_document("account", subtitle, Values(book), reader, ["closing_balance"])


def _interest_rates(
    sheet: Statement, months: list[AccountMonth], own: Sequence[MonthRate]
) -> InterestRates:
    try:
        return InterestRates(sheet, (each.month for each in months), own)
    except InputError as error:
        # The likelier fault is a mistyped year, so the row is named too.
        first = months[0]
        message = f"The account starts in {first.month}."
        start = problem("date", first.source, message, "Check the year.")
        raise InputError([start, *error.problems]) from None


def _post(sheet: Statement, months: list[AccountMonth], fees: Fees, account: Account) -> Table:
    has_wholesale = any(each.wholesale_revenue is not None for each in months)
    entries = [
        Column("cost", "Cost", citation=_CITE),
        Column("revenue", "Revenue billed", citation=_CITE),
        *([_WHOLESALE] if has_wholesale else []),
        Column("net_revenue", "Revenue net of fees", citation=_CITE),
        Column("undercollection", "Cost less revenue", citation=_CITE),
    ]
    ids = ("months", "{row}", "{column}")
    table = sheet.table("", "Month", [*entries, *account_columns()], ids=ids)
    for each in months:
        row = table.row(str(each.month))
        cost = row.input("cost", each.cost, each.source)
        revenue = row.line("net_revenue", _net_revenue(row, each, fees))
        account.post(row, each.month, row.line("undercollection", cost - revenue))
    table.total_row([*(column.key for column in entries), "interest"], key="total")
    return table


def _net_revenue(row: Row, month: AccountMonth, fees: Fees) -> Expr:
    revenue = row.input("revenue", month.revenue, month.source)
    if _WHOLESALE.key not in row.table.columns:
        return fees.taken_from(revenue, end_use=True)
    source = NOT_PROVIDED if month.wholesale_revenue is None else month.source
    wholesale = row.input(_WHOLESALE.key, month.wholesale_revenue or Decimal(0), source)
    retail = fees.taken_from(revenue - wholesale, end_use=True)
    return retail + fees.taken_from(wholesale, end_use=False)


def _summarize(sheet: Statement, table: Table, opening: Expr) -> None:
    *rows, totals = table.rows
    cost = sheet.line("cost", "Reliability Services Costs", totals["cost"], _CITE)
    revenue = sheet.line("net_revenue", "Less: Revenue Net of Fees", totals["net_revenue"], _CITE)
    interest = sheet.line("interest", "Interest", totals["interest"], CITATION)
    closing = opening + cost - revenue + interest
    sheet.line("closing_balance", "Closing Balance", closing, _CITE, total=True)
    sheet.note("An undercollection is positive: customers owe it. An overcollection is negative.")
    series = Series("Closing balance", table.cells("closing"))
    sheet.chart(Chart("lines", "Balance at each month's end", [r.label for r in rows], [series]))


def _remark_on_start(first: AccountMonth, opening: OptionFigure, reader: InputReader) -> None:
    if first.month < _FIRST_MONTH:
        message = f"{first.month} is before the schedule took effect, on August 1, 2001 (§3)."
        reader.findings.warn("date", first.source, message, "Check the year.")
    if opening.value and not (first.month - 1).ends_quarter:
        message = (
            f"The account opens within a quarter, in {first.month}, and all of the opening balance "
            "bears interest from then."
        )
        cure = "If it holds interest of that quarter, start the table with the quarter."
        reader.findings.append(Finding("opening", "note", message, opening.source, cure=cure))
