"""Each owner's share of a year's energy, and of its one, four or twelve coincident peaks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from form1_inputs.common.months import Month, months_of, span_text
from form1_inputs.tac.metered import Metered, MeterReading
from form1_inputs.tac.owners import LOAD, PEAK
from statements import Column, Finding, InputError, Row, Source, problem, refuse, total
from statements.arithmetic import exact_sum
from statements.options import option
from statements.units import MW, MWH, PERCENT
from to4.tac.builder import ChargeBuilder
from to4.tac.terms import IMPACTS


@dataclass(frozen=True, slots=True)
class LoadShares:
    """Rows by owner's name, with `energy_mwh`, `energy_share`, `12cp_mw`, and so on."""

    months: Sequence[Month]
    rows: Mapping[str, Row]
    totals: Row


def add_load_shares(
    builder: ChargeBuilder, metered: Metered, year: int | None, frequencies: Sequence[int]
) -> LoadShares:
    by_month = metered.by_month
    months = _twelve_months(builder, metered, year)
    owners: dict[str, dict[Month, MeterReading]] = {}
    for month in months:
        for reading in by_month[month]:
            owners.setdefault(reading.name, {})[month] = reading
    refuse(each for name, own in owners.items() for each in _problems(name, own, months))
    system = {m: exact_sum(*(each.figures[PEAK] for each in by_month[m])) for m in months}
    ranked = sorted(months, key=system.__getitem__, reverse=True)
    sheet = builder.book.statement("Shares", "Shares of Energy and of Coincident Peaks")
    monthly = _monthly_load(builder, owners)
    columns = [
        Column("energy_mwh", "Energy", MWH),
        Column("energy_share", "Share", PERCENT, IMPACTS),
    ]
    for count in frequencies:
        columns.append(Column(f"{count}cp_mw", f"{count}CP", MW, IMPACTS))
        columns.append(Column(f"{count}cp_share", f"Share of {count}CP", PERCENT, IMPACTS))
    table = sheet.table("", "Owner", columns)
    rows = {name: table.row(name) for name in owners}
    for name, row in rows.items():
        row.line("energy_mwh", total(monthly[name][month][LOAD] for month in months))
        for count in frequencies:
            row.line(f"{count}cp_mw", total(monthly[name][m][PEAK] for m in sorted(ranked[:count])))
    quantities, shares = [c.key for c in columns[::2]], [c.key for c in columns[1::2]]
    totals = table.total_row(quantities)
    for quantity, share in zip(quantities, shares, strict=True):
        for row in rows.values():
            row.line(share, row[quantity] / totals[quantity])
    totals.sum_columns(shares)
    for count in frequencies:
        if count < len(months):
            chosen = ", ".join(map(str, sorted(ranked[:count])))
            sheet.note(f"{count}CP takes the system's highest monthly peaks, as read: {chosen}.")
    return LoadShares(months, rows, totals)


def _twelve_months(builder: ChargeBuilder, metered: Metered, year: int | None) -> list[Month]:
    """Choose the year asked for; else the only twelve months; else the last whole year."""
    given, source = list(metered.by_month), Source(metered.file)
    if year is None and given == given[0].through(given[0] + 11):
        return given
    whole = [y for y in sorted({m.year for m in given}) if set(months_of(y)) <= set(given)]
    if year is None and whole:
        message = f"The load of {whole[-1]} is used. Choose another with {option('year')}."
        builder.findings.note("year", source, message)
        return months_of(whole[-1])
    if year is not None and year in whole:
        return months_of(year)
    message = f"It covers {span_text(given)}, without all twelve months of {year or 'any year'}."
    raise InputError(problem("no_load", source, message, "Give a whole year's load."))


def _problems(
    name: str, own: Mapping[Month, MeterReading], months: Sequence[Month]
) -> Iterator[Finding]:
    source = next(iter(own.values())).source
    if absent := [str(month) for month in months if month not in own]:
        message = f"It has no row for {', '.join(absent)}."
        yield problem("no_load", source, message, "Add the rows, with 0 for no load.", name)
    elif not any(reading.figures[LOAD] for reading in own.values()):
        yield problem("no_load", source, "It has no load in the year.", "Remove its rows.", name)
    for reading in own.values():
        if PEAK not in reading.figures:
            cure = "Give its load in the system's peak hour."
            yield problem("no_peak", reading.source, f"It has no {PEAK}.", cure, name)


def _monthly_load(
    builder: ChargeBuilder, owners: Mapping[str, Mapping[Month, MeterReading]]
) -> dict[str, dict[Month, Row]]:
    sheet = builder.book.statement("Load", "Monthly Load")
    columns = [Column(LOAD, "Energy", MWH), Column(PEAK, "Coincident peak", MW)]
    monthly = {}
    for name, readings in owners.items():
        table = sheet.table(name, "Month", columns, ids=("{row}", "{column}", name), subject=name)
        rows = monthly[name] = {month: table.row(str(month)) for month in readings}
        for month, reading in readings.items():
            for column in table.columns:
                rows[month].input(column, reading.figures[column], reading.source)
    return monthly
