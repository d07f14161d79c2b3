"""The True-Up Adjustment: the cost of service less revenue, by class, with interest (II.D)."""

from decimal import Decimal

from form1_inputs.case import SalesRow
from form1_inputs.case.input_ids import class_share_id, sales_id
from form1_inputs.case.model import noted_source
from form1_inputs.common.months import Month
from statements import NOT_PROVIDED, Column, Expr, Line, Row, Table, total, when
from statements.units import KWH, PERCENT
from to4.formula.cost_of_capital import CostOfCapital
from to4.formula.incentives import Incentives
from to4.formula.periods import Span
from to4.formula.sales import ALL_CUSTOMERS, sales_by_class
from to4.formula.true_up_terms import TrueUpTerms
from to4.formula.work import Work
from to4.interest.account import Account, account_columns
from to4.interest.rates import InterestRates

_LABEL = "True-Up Adjustment"
_VALLEY_RAINBOW_MONTH = Month(2013, 9)
_VALLEY_RAINBOW_REMAINDER = 157_724
_CLASS_COLUMNS = [
    Column("kwh", "Base Period kWh", KWH, "II.D.1.B"),
    Column("share", "Share of the cost", PERCENT, "II.D.1.B"),
    Column("undercollection", "Cost less revenue", citation="II.D.1.A"),
    Column("interest", "Interest", citation="II.D.3"),
    Column("adjustment", _LABEL, citation="II.D"),
]
_MONTH_COLUMNS = [
    Column("kwh", "kWh", KWH, "II.D.1.B"),
    Column("revenue", "Recorded revenue", citation="II.D.2"),
    Column("true_up_revenue", "Of which earlier true-ups", citation="II.D.2.a"),
    Column("cost", "Cost of service", citation="II.D.1.B"),
    Column("net_revenue", "Revenue before fees", citation="II.D.2"),
    Column("undercollection", "Cost less revenue", citation="II.D.1.A"),
    *account_columns(),
]


def true_up_span(work: Work) -> Span | None:
    """The True-Up Period, if the cycle has one and the case has sales for it."""
    return work.periods.true_up if sales_by_class(work.case, work.periods.base) else None


def add_true_up(
    work: Work, capital: CostOfCapital, incentives: Incentives, rates: InterestRates
) -> None:
    sheet, span = work.sheets.true_up, true_up_span(work)
    if span is None:
        lacks = "Cycle 1 has no True-Up Period" if work.case.cycle == 1 else "The case has no sales"
        sheet.note(f"{lacks}, so there is no true-up.")
        sheet.line("true_up", _LABEL, 0, "II.D", total=True)
        return
    sheet.note(f"The True-Up Period is {span}. An undercollection is positive.")
    terms = TrueUpTerms(work, capital, incentives, span)
    _add_valley_rainbow(work)
    summary = sheet.table(
        "By class", "Class", _CLASS_COLUMNS, ids=("true_up", "classes", "{row}", "{column}")
    )
    months = {}
    for name, sales in sales_by_class(work.case, work.periods.base).items():
        months[name] = table = _sales_table(work, name, sales, span)
        summary.row(name or ALL_CUSTOMERS).repeat("kwh", table.rows[-1]["kwh"])
    all_classes = summary.total_row(["kwh"])
    for row, (name, table) in zip(summary.rows, months.items(), strict=False):
        _fill_months(work, table, _share(work, row, name, all_classes["kwh"]), terms, rates)
        totals = table.rows[-1]
        undercollection = row.repeat("undercollection", totals["undercollection"])
        row.line("adjustment", undercollection + row.repeat("interest", totals["interest"]))
    all_classes.sum_columns(["share", "undercollection", "interest"])
    adjustment = all_classes.line("adjustment", total(summary.cells("adjustment")), id="true_up")
    adjustment.label = _LABEL


def _add_valley_rainbow(work: Work) -> None:
    if _VALLEY_RAINBOW_MONTH in work.periods.base:
        label = f"Valley Rainbow Costs of {_VALLEY_RAINBOW_MONTH}"
        amount, reason = _VALLEY_RAINBOW_REMAINDER, "fixed by the tariff"
        work.sheets.true_up.fixed("valley_rainbow_true_up", label, amount, reason, "I.B.83")


def _sales_table(work: Work, name: str, sales: dict[Month, SalesRow], span: Span) -> Table:
    title = name or ALL_CUSTOMERS
    ids = ("true_up", "months", title, "{column}", "{row}")
    table = work.sheets.true_up.table(title, "Month", _MONTH_COLUMNS, ids=ids, subject=title)
    for month, given in sales.items():
        row = table.row(str(month))
        amounts: dict[str, Decimal | None] = {"kwh": given.kwh}
        if month in span:
            amounts |= {"revenue": given.revenue, "true_up_revenue": given.true_up_revenue}
        for field, amount in amounts.items():
            source = NOT_PROVIDED if amount is None else noted_source(given)
            row.input(field, amount or Decimal(0), source, id=sales_id(field, month, name))
    table.total_row(["kwh", "revenue", "true_up_revenue"])
    return table


def _share(work: Work, row: Row, name: str, all_kwh: Line) -> Line:
    id = class_share_id(name or ALL_CUSTOMERS)
    if given := work.case.class_shares.get(name):
        return row.input("share", given.value, given.source, id=id)
    return row.line("share", row["kwh"] / all_kwh, id=id)


def _fill_months(
    work: Work, table: Table, share: Line, terms: TrueUpTerms, rates: InterestRates
) -> None:
    *rows, totals = table.rows
    account = Account(rates)
    has_kwh = any(row["kwh"].given for row in rows)
    for month, row in zip(work.periods.base.months, rows, strict=True):
        if month not in terms.costs:
            continue
        cost: Expr = terms.costs[month] * share * row["kwh"] / totals["kwh"]
        if not has_kwh:
            # A class with revenue alone, such as standby service, has no cost to spread.
            cost = when(share.equals(0), 0, cost)
        if month == _VALLEY_RAINBOW_MONTH:
            cost += work["valley_rainbow_true_up"] * share
        # Fees are added once, at the end. Revenue that billed an earlier true-up would, if left
        # in, make this one take a refund back.
        revenue = (row["revenue"] - row["true_up_revenue"]) / terms.fee_multipliers[month]
        shortfall = row.line("cost", cost) - row.line("net_revenue", revenue)
        account.post(row, month, row.line("undercollection", shortfall))
    totals.sum_columns(["cost", "net_revenue", "undercollection", "interest"])
