"""What a filing does to the access charge, and to each owner's bill."""

from dataclasses import replace
from datetime import date

from form1_inputs.case import Case
from form1_inputs.common.names import quoted, suggest
from form1_inputs.tac.names import owner_key
from form1_inputs.tac.owners import LOAD, SPLIT, OwnerRow, Owners
from reports.document import Document
from statements import Chart, Column, InputError, Line, Series, Source, problem, when
from statements.options import option
from statements.units import FACTOR
from to4.cases.bounds import bounds_of
from to4.formula.periods import Periods
from to4.tac.builder import ChargeBuilder
from to4.tac.rates import TITLE, add_worksheets, periods_to_show, subtitle, summarize_rates
from to4.tac.schedule import Schedule
from to4.tac.terms import REVISION, SHARE
from to4.tac.worksheet import Version, Worksheet


def filing_document(
    before: Schedule, case: Case, filing: Document, name: str, on: date | None = None
) -> Document:
    """Compute the rates with a case's `filing` in the rows of the owner `name`, and without it."""
    builder = ChargeBuilder("rates", TITLE, filing.findings)
    builder.book.include(filing.values.book)
    builder.bounds |= {
        id: bounds_of(id) for id, line in builder.book.lines.items() if line.is_editable
    }
    builder.notices += filing.notices
    builder.basis += filing.basis
    months = Periods.of(case.cycle).rate_effective
    first, last = months.first.first_day, months.last.last_day
    lines = _filed_lines(filing)
    owners, replaced = _with_filing(builder, before.owners, filing, name, first, last)
    after = Schedule(owners, before.rules)
    before = Schedule(before.owners, before.rules, [period.start for period in after.periods])
    filed = {(row, column): line for row in replaced for column, line in lines.items()}
    worksheets = list(
        add_worksheets(builder, after, periods_to_show(after, on), filed=filed).values()
    )
    summarize_rates(builder, worksheets)
    changed = [work for work in worksheets if set(replaced) & set(work.period.owners)]
    if not changed:
        message = f"The filing, for {months}, is not in force on {on}."
        builder.findings.warn("filing", Source(option("on")), message)
    starts = {work.period.start for work in changed}
    periods = [period for period in before.periods if period.start in starts]
    earlier = add_worksheets(builder, before, periods, Version("before"))
    for was, now in zip(earlier.values(), changed, strict=True):
        builder.summary.heading(f"The Filing's Effect from {now.period.start}")
        _compare_rates(builder, was, now)
        _compare_bills(builder, was, now)
    builder.particulars += [
        ("Filing", f"{case.utility}, Cycle {case.cycle}, as {replaced[0].name}"),
        ("Rate Effective Period", str(months)),
    ]
    headline = list((changed or worksheets[-1:])[0].rates.values())
    return builder.finish(subtitle("Rates with the Filing", after, worksheets), headline)


def _filed_lines(filing: Document) -> dict[str, Line]:
    lines = filing.values.book.lines
    found = {id: lines[id] for id in ("hv_trr", "lv_trr", LOAD) if id in lines}
    return {id: line for id, line in found.items() if line.is_provided}


def _with_filing(
    builder: ChargeBuilder, owners: Owners, filing: Document, name: str, first: date, last: date
) -> tuple[Owners, list[OwnerRow]]:
    """Put the filing in the owner's rows from `first` to `last`. Returns table and rows."""
    key, source = owner_key(name), Source(option("as_"))
    if key not in owners.names:
        message = f"{quoted(name)} is not an owner in {owners.file}."
        raise InputError(problem("owner", source, message, suggest(name, owners.names.values())))
    own = [row for row in owners.rows if row.key == key]
    opening = [replace(row, effective=first) for row in own if row.effective < first][-1:]
    during = [row for row in own if first <= row.effective <= last]
    if not (opening or during):
        message = f"Its first row is after the filing's Rate Effective Period, {first} to {last}."
        cure = "Use an owners table that is in force then."
        raise InputError(problem("owner", own[0].source, message, cure, own[0].name))
    figures = {id: filing.values[id] for id in _filed_lines(filing)}
    replaced = [
        replace(row, figures={k: v for k, v in row.figures.items() if k not in SPLIT} | figures)
        for row in {row.effective: row for row in (*opening, *during)}.values()
    ]
    for row in during:
        message = f"The filing takes the place of its row for {row.effective}."
        builder.findings.note("filing", row.source, message, row.name)
    if LOAD not in figures:
        message = "The filing gives no Gross Load, so the table's is kept."
        builder.findings.note("filing", replaced[0].source, message, replaced[0].name)
    kept = [row for row in owners.rows if row not in during]
    rows = sorted([*kept, *replaced], key=lambda row: row.effective)
    return replace(owners, rows=tuple(rows)), replaced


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
