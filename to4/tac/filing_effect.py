"""What a filing does to the access charge, and to each owner's bill."""

from datetime import date

from reports.document import Document
from statements import Chart, Column, Series, Source, when
from statements.options import option
from statements.units import FACTOR
from to4.tac.builder import ChargeBuilder
from to4.tac.filed_owners import OwnerFiling, include_filing
from to4.tac.rates import TITLE, add_worksheets, periods_to_show, subtitle, summarize_rates
from to4.tac.schedule import Schedule
from to4.tac.terms import REVISION, SHARE
from to4.tac.worksheet import Version, Worksheet


def filing_document(
    before: Schedule, filing: OwnerFiling, on: date | None = None
) -> tuple[Document, Schedule]:
    """Compute the rates with a filing and without it. Also returns the schedule that has it."""
    builder = ChargeBuilder("rates", TITLE)
    after = include_filing(builder, before, filing)
    before = Schedule(before.owners, before.rules, [period.start for period in after.periods])
    worksheets = list(add_worksheets(builder, after, periods_to_show(after, on)).values())
    summarize_rates(builder, worksheets)
    changed = [work for work in worksheets if after.has_filing(work.period)]
    if not changed:
        message = f"The filing, for {filing.months}, is not in force on {on}."
        builder.findings.warn("filing", Source(option("on")), message)
    starts = {work.period.start for work in changed}
    periods = [period for period in before.periods if period.start in starts]
    earlier = add_worksheets(builder, before, periods, Version("before"))
    for was, now in zip(earlier.values(), changed, strict=True):
        builder.summary.heading(f"The Filing's Effect from {now.period.start}")
        _compare_rates(builder, was, now)
        _compare_bills(builder, was, now)
    headline = list((changed or worksheets[-1:])[0].rates.values())
    return builder.finish(subtitle("Rates with the Filing", after, worksheets), headline), after


def _compare_rates(builder: ChargeBuilder, was: Worksheet, now: Worksheet) -> None:
    columns = [
        Column("before", "Before", FACTOR),
        Column("after", "After", FACTOR),
        Column("change", "Change", FACTOR, REVISION),
        Column("change_percent", "Change (%)", SHARE, REVISION),
    ]
    table = builder.summary.table("", "Rate", columns, ids=("{row}", "{column}"))
    for heading, rate in now.rates.items():
        row = table.row(f"{heading} ({rate.unit.name})", rate.id)
        before = row.line("before", was.rates[heading])
        change = row.line("change", row.line("after", rate) - before)
        row.line("change_percent", when(before.equals(0), 0, change / before))
        for key in ("before", "after", "change"):
            row[key].unit = rate.unit


def _compare_bills(builder: ChargeBuilder, was: Worksheet, now: Worksheet) -> None:
    columns = [
        Column("bill_before", "Bill before"),
        Column("bill_after", "Bill after"),
        Column("bill_change", "Change in bill", citation=REVISION),
        Column("net_change", "Change in bill less own TRR", citation=REVISION),
    ]
    title = "A year's access charge on filed load"
    table = builder.summary.table(title, "Owner", columns, ids=(now.stem, "{column}", "{row}"))
    for owner in now.period.owners:
        row, key = table.row(owner.name), owner.key
        before = row.line("bill_before", was.bills.get(key, 0))
        change = row.line("bill_change", row.line("bill_after", now.bills[key]) - before)
        row.line("net_change", change - (now.requirements[key] - was.requirements.get(key, 0)))
    served = [
        row for row, owner in zip(table.rows, now.period.owners, strict=True) if owner.has_load
    ]
    table.total_row(table.columns)
    series = Series("Change in bill", [row["bill_change"] for row in served])
    labels = [row.label for row in served]
    builder.summary.chart(Chart("bars", "Change in each owner's annual bill", labels, [series]))
