"""Checks of the forecast and sales tables against the cycle's periods."""

from collections.abc import Iterator
from decimal import Decimal

from form1_inputs.case import Case, SalesRow
from form1_inputs.common.months import Month
from form1_inputs.common.names import suggest
from statements import Finding, problem
from statements.arithmetic import exact_sum
from statements.units import decimal_text
from to4.cases.validation.tables import table_source
from to4.formula.periods import Periods, Span
from to4.formula.sales import ALL_CUSTOMERS, sales_by_class

# Leaves room for a third typed to many places; at most a tenth of a cent on a million dollars.
_SHARE_TOLERANCE = Decimal("1e-9")


def check_forecast(case: Case, periods: Periods) -> Iterator[Finding]:
    if not case.forecast:
        yield Finding("no_forecast", "note", "The case has no forecast, so it has no additions.")
    for row in case.forecast:
        if row.month in periods.forecast:
            continue
        early = row.month < periods.forecast.first
        result = (
            "It is counted, though Base Period plant may hold it" if early else "It is weighted"
        )
        message = (
            f"{row.month} is outside the Forecast Period, {periods.forecast}. "
            f"{result}{'' if early else ' by the usual rule, which gives such plant nothing'}."
        )
        cure = "Correct the month, or remove the row."
        yield Finding(
            "forecast_period", "warning", message, row.source, row.project, cure, "I.B.16"
        )


def check_sales(case: Case, periods: Periods) -> Iterator[Finding]:
    if periods.true_up is None:
        if case.sales:
            message = "Cycle 1 has no true-up, so its sales are not used."
            yield Finding("unused", "note", message, table_source(case, "sales"))
        return
    years = Span(periods.base.first, periods.following_year.last)
    for row in case.sales:
        if row.month not in years:
            message = f"{row.month} is outside the base year and the year after, {years}."
            cure = "Correct the month, or remove the row."
            yield problem("period", row.source, message, cure, row.customer_class)
    yield from _missing_revenue([row for row in case.sales if row.month in periods.true_up])
    classes = sales_by_class(case, periods.base)
    following = sales_by_class(case, periods.following_year)
    yield from _whole_years(case, classes, periods.base)
    yield from _whole_years(case, following, periods.following_year)
    if not classes:
        message = f"The case has no sales for {periods.year}, so it has no true-up."
        cure = "Fill in the sales table: the tariff trues up every cycle after the first."
        # A Form 1 has no monthly sales, and an estimate from it alone says so in its stand-ins.
        is_expected = case.is_estimate and not case.ledger
        if not is_expected and not any(table == "sales" for table, _, _ in case.unread):
            yield Finding("no_sales", "warning", message, cure=cure, citation="II.D")
        return
    yield from _true_up_revenue(case, periods)
    if "" in classes and len(classes) > 1:
        row = next(iter(classes[""].values()))
        message, cure = "This row has no class, where others have one.", "Name its class."
        yield problem("missing", row.source, message, cure, "class")
    yield from _check_shares(case, list(classes))


def _missing_revenue(rows: list[SalesRow]) -> Iterator[Finding]:
    blank = [row for row in rows if row.revenue is None]
    if blank:
        first, others = blank[0], [str(row.source.row or row.month) for row in blank[1:]]
        message = f"The revenue of {first.month}, which is in the True-Up Period, is missing."
        if len(blank) == len(rows) > 1:
            message += " So is that of every other row."
        elif others:
            message += f" So is that of these rows: {', '.join(others)}."
        cure = "Fill it in, with 0 if that is true."
        yield problem("missing", first.source, message, cure, first.customer_class)


def _true_up_revenue(case: Case, periods: Periods) -> Iterator[Finding]:
    """Interest that the previous cycle charged shows that the one before it had a true-up.

    Where `previous` is given, the amount itself is known, and is checked as the case is loaded.
    """
    rows = [row for row in case.sales if row.month in periods.base]
    interest = case.entries().get(("previous_interest_true_up", str(periods.year), ""), [])
    is_blank = all(row.true_up_revenue is None for row in rows)
    if is_blank and not case.carried and any(entry.amount for entry in interest):
        message = (
            f"The column is empty, though previous_interest_true_up shows that the rates of "
            f"{periods.year} held an earlier true-up. This true-up undoes it."
        )
        cure = "Give the part of each month's revenue that billed it, with 0 if that is true."
        name = "true_up_revenue"
        yield Finding(name, "warning", message, rows[0].source, name, cure, "II.D.2.a")


def _whole_years(
    case: Case, classes: dict[str, dict[Month, SalesRow]], year: Span
) -> Iterator[Finding]:
    for name, rows in classes.items():
        absent = [
            str(month)
            for month in year.months
            if month not in rows and not case.is_unread(("sales", str(month), name))
        ]
        if absent:
            message = f"Sales are missing for {', '.join(absent)}."
            cure = f"Give all twelve months of {year.first.year}, with 0 where that is true."
            source = table_source(case, "sales")
            yield problem("missing", source, message, cure, name or ALL_CUSTOMERS)


def _check_shares(case: Case, classes: list[str]) -> Iterator[Finding]:
    shares = case.class_shares
    if not shares:
        return
    first = next(iter(shares.values())).source
    for name, share in shares.items():
        if name not in classes:
            message = "The sales table has no such class in the base year."
            cure = suggest(name, classes) if any(classes) else "Give the table a class column."
            yield problem("class_shares", share.source, message, cure, name)
        elif share.value < 0:
            message, cure = "A class's share cannot be negative.", "Give a fraction from 0 to 1."
            yield problem("class_shares", share.source, message, cure, name)
    for name in classes:
        if name and name not in shares:
            message = "This class has sales and no share under [class_shares]."
            cure = "Give every class a share, or give none, to share the cost by kWh."
            yield problem("class_shares", first, message, cure, name)
    whole = exact_sum(*(share.value for share in shares.values()))
    if abs(whole - 1) > _SHARE_TOLERANCE:
        message = f"The shares add up to {decimal_text(whole)}."
        yield problem("class_shares", first, message, "Make them add up to 1.", "class_shares")
