"""The wheeling rates, and bills at them (Proposal 7.1.1.4)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from form1_inputs.common.names import quoted, suggest
from form1_inputs.tac.metered import Metered, MeterReading
from form1_inputs.tac.names import area_key
from form1_inputs.tac.owners import LOAD, PEAK, Owners
from reports.document import Document
from statements import Column, Expr, Finding, Line, Source, problem, refuse, total
from statements.options import bad_option
from statements.units import CENTS, MW, MWH
from to4.tac.builder import ChargeBuilder
from to4.tac.cents import cents, total_in_cents
from to4.tac.meter_checks import months_from
from to4.tac.rates import TITLE, add_worksheets, periods_to_show, subtitle
from to4.tac.schedule import Hybrid, Period, Rules, Schedule, Subperiod
from to4.tac.settlement import day_shares, prorated
from to4.tac.terms import RATE, WHEELING
from to4.tac.worksheet import Worksheet


def wheeling_schedule(owners: Owners, rules: Rules, *, tariff: bool) -> Schedule:
    """Choose the rate design: the one asked for, else the proposal's if the owners have peaks."""
    if tariff and rules.hybrid:
        raise bad_option("tariff", "It rules out the hybrid proposal.", "Choose one of them.")
    if tariff or rules.hybrid:
        return Schedule(owners, rules)
    if any(row.figures.get(PEAK) for row in owners.rows):
        return Schedule(owners, replace(rules, hybrid=Hybrid()))
    message = f"It has no {PEAK}, so these are the tariff's rates and not the proposal's three."
    remark = Finding("wheeling", "note", message, Source(owners.file))
    return Schedule(replace(owners, remarks=(*owners.remarks, remark)), rules)


def wheeling_document(
    schedule: Schedule, metered: Metered | None = None, first: date | None = None
) -> Document:
    builder = ChargeBuilder("wheeling", TITLE, metered.remarks if metered else ())
    months = months_from(metered, first).by_month if metered else {}
    refuse(each for readings in months.values() for each in _problems(schedule, readings, first))
    subperiods = {month: schedule.subperiods(month, first) for month in months}
    periods = [subperiod.period for each in subperiods.values() for subperiod in each]
    worksheets = add_worksheets(builder, schedule, periods or periods_to_show(schedule, None))
    headline = _summarize_rates(builder, list(worksheets.values()))
    bills: dict[str, list[Line]] = {}
    for month, readings in months.items():
        for name, bill in _add_bills(builder, readings, subperiods[month], worksheets).items():
            bills.setdefault(name, []).append(bill)
    if bills:
        table = builder.summary.table("Bills", "Customer", [Column("billed", "Billed", CENTS)])
        for name, amounts in bills.items():
            table.row(name).line("billed", cents(total(amounts)))
        total_in_cents(table.row("Total", "", total=True), "billed")
    return builder.finish(subtitle("Wheeling Rates", schedule, list(worksheets.values())), headline)


def _problems(
    schedule: Schedule, readings: Sequence[MeterReading], first: date | None
) -> Iterator[Finding]:
    month = readings[0].month
    yield from schedule.missing_rates(month, readings[0].source, first)
    periods = [subperiod.period for subperiod in schedule.subperiods(month, first)]
    for reading in readings:
        source, name = reading.source, reading.name
        if schedule.rules.hybrid and reading.kind == "load" and PEAK not in reading.figures:
            message = f"It is a load with no {PEAK}, which the hybrid proposal needs."
            yield problem("no_peak", source, message, "Give its load in the peak hour.", name)
        for period in periods:
            areas = {area_key(owner.area): owner.area for owner in period.owners}
            if period.share and period.share.value < 1 and area_key(reading.area) not in areas:
                message = f"In {month} each area has its rate, and {quoted(reading.area)} is none."
                yield problem("area", source, message, suggest(reading.area, areas.values()), name)
                break


def _summarize_rates(builder: ChargeBuilder, worksheets: Sequence[Worksheet]) -> list[Line]:
    shown = [_wheeling_rates(work) for work in worksheets]
    units = {heading: line.unit for rates in shown for heading, line in rates.items()}
    columns = [Column(heading, f"{heading} ({unit.name})", unit) for heading, unit in units.items()]
    table = builder.summary.table("", "Effective", columns, ids=("TAC:rates", "{column}", "{row}"))
    for work, rates in zip(worksheets, shown, strict=True):
        row = table.row(str(work.period.start))
        for heading, line in rates.items():
            row.repeat(heading, line)
    return list(shown[-1].values())


def _wheeling_rates(work: Worksheet) -> dict[str, Line]:
    if len(work.parts) == 1:
        return {f"Area {area}" if area else "Rate": rate for area, rate in work.wheeling.items()}
    work.sheet.heading("Wheeling Rates for the Loads of Entities That Are Not Owners")
    rates = {"Exports": work.wheeling[""]}
    for part in work.parts:
        id, label = work.id(f"wheeling_{part.name}_rate"), f"Loads, {part.name}"
        rate, unit = next(iter(part.rates.values())), part.determinant.rate_unit
        rates[label] = work.sheet.line(id, label, rate, WHEELING, unit)
    return rates


def _add_bills(
    builder: ChargeBuilder,
    readings: Sequence[MeterReading],
    subperiods: Sequence[Subperiod],
    worksheets: Mapping[Period, Worksheet],
) -> dict[str, Line]:
    month = readings[0].month
    sheet = builder.book.statement(str(month), f"Wheeling Bills for {month}")
    shares = day_shares(sheet, str(month), month, subperiods)
    works = [worksheets[subperiod.period] for subperiod in subperiods]
    is_hybrid = len(works[0].parts) > 1
    cite = WHEELING if is_hybrid else RATE
    columns = [Column(LOAD, "Energy", MWH), Column("energy_charge", "Energy charge", CENTS, cite)]
    if is_hybrid:
        columns += [
            Column(PEAK, "Coincident peak", MW),
            Column("demand_charge", "Demand charge", CENTS, cite),
        ]
    ids = (str(month), "{column}", "{row}")
    table = sheet.table("Charges", "Customer", columns, ids=ids)
    charges: dict[str, list[Line]] = {}
    for reading in readings:
        names = list(filter(None, (reading.name, reading.kind, reading.area)))
        row = table.row(", ".join(names), ".".join(names))
        rates = [_rates_for(work, reading) for work in works]
        for quantity, charge in ((LOAD, "energy_charge"), (PEAK, "demand_charge")):
            if quantity in rates[0]:
                used = row.input(quantity, reading.figures[quantity], reading.source)
                parts = (
                    prorated(used, s) * r[quantity] for s, r in zip(shares, rates, strict=True)
                )
                charges.setdefault(reading.name, []).append(row.line(charge, cents(total(parts))))
    table = sheet.table("Bills", "Customer", [Column("billed", "Billed", CENTS, cite)], ids=ids)
    bills = {
        name: table.row(name).line("billed", cents(total(each))) for name, each in charges.items()
    }
    total_in_cents(table.row("Total", "", total=True), "billed")
    return bills


def _rates_for(work: Worksheet, reading: MeterReading) -> dict[str, Expr]:
    """Find the rates that a customer pays, by the column that each is charged on."""
    if len(work.parts) > 1 and reading.kind == "load":
        lines = work.builder.book.lines
        return {p.determinant.column: lines[work.id(f"wheeling_{p.name}_rate")] for p in work.parts}
    by_area = {area_key(area): rate for area, rate in work.wheeling.items()}
    return {LOAD: by_area[""] if "" in by_area else by_area[area_key(reading.area)]}
