"""Rate worksheets, period by period."""

from collections.abc import Iterable, Sequence
from datetime import date

from form1_inputs.common.months import span_text
from reports.document import Document
from statements import Chart, Column, InputError, Series, Source, problem, refuse
from statements.options import option
from statements.units import DOLLARS_PER_MWH
from to4.tac.builder import ChargeBuilder
from to4.tac.grid_wide import add_grid_wide
from to4.tac.hybrid import add_hybrid
from to4.tac.schedule import Period, Schedule
from to4.tac.transition import add_transition
from to4.tac.worksheet import Version, Worksheet, add_low_voltage

TITLE = "CAISO Transmission Access Charge"
ONE_VERSION = Version()


def rates_document(schedule: Schedule, on: date | None = None) -> Document:
    builder = ChargeBuilder("rates", TITLE)
    worksheets = list(add_worksheets(builder, schedule, periods_to_show(schedule, on)).values())
    summarize_rates(builder, worksheets)
    last = worksheets[-1]
    if last.period.share and on is None:
        builder.summary.note(
            f"The last rates hold through {last.period.end}; then the rules change."
        )
    return builder.finish(subtitle("Rates", schedule, worksheets), list(last.rates.values()))


def subtitle(what: str, schedule: Schedule, worksheets: Sequence[Worksheet]) -> str:
    return f"{titled(what, schedule)}, effective {span_text(w.period.start for w in worksheets)}"


def titled(what: str, schedule: Schedule) -> str:
    return f"{what} under the Hybrid Proposal" if schedule.rules.hybrid else what


def periods_to_show(schedule: Schedule, on: date | None) -> list[Period]:
    """Choose the period in force `on` a day, or else all up to the last effective date."""
    if on is None:
        return schedule.between(schedule.start, schedule.owners.rows[-1].effective)
    if on < schedule.start:
        message = f"There is no rate on {on}: {schedule.owners.file} begins on {schedule.start}."
        raise InputError(problem("no_rate", Source(option("on")), message, "Choose a later day."))
    return schedule.between(on, on)


def add_worksheets(
    builder: ChargeBuilder,
    schedule: Schedule,
    periods: Iterable[Period],
    version: Version = ONE_VERSION,
) -> dict[Period, Worksheet]:
    wanted = sorted(set(periods), key=lambda period: period.start)
    refuse(dict.fromkeys(each for period in wanted for each in schedule.problems(period)))
    builder.findings += [*schedule.owners.remarks, *schedule.remarks()]
    label = f"Owners {version.name.replace('_', ' ')}".strip()
    builder.particulars.append((label, schedule.owners.file))
    if schedule.rules.hybrid or any(period.has_areas for period in wanted):
        builder.parameter_sheet()
    worksheets = {}
    for period in wanted:
        title = f"{titled('Rates', schedule)} from {period.start}"
        sheet = version.statement(builder, period.start, title)
        work = Worksheet(builder, period, sheet, version.id(period.start), schedule.filed)
        _fill(work, schedule)
        add_low_voltage(work)
        worksheets[period] = work
    return worksheets


def _fill(work: Worksheet, schedule: Schedule) -> None:
    period, rules, year = work.period, schedule.rules, work.period.start.year
    if rules.hybrid:
        add_hybrid(work, rules.hybrid)
        if year <= max(rules.shares):
            message = "The hybrid proposal has no areas and no Transition Charge, even in "
            work.builder.findings.warn(
                "transition", Source(schedule.owners.file), f"{message}{year}."
            )
    elif period.share and period.has_areas:
        add_transition(work, period.share, rules.caps)
    else:
        add_grid_wide(work)
        if period.share:
            message = f"The Transition Charge of {year} is left out."
            cure = "To have it, give every owner an area, existing_hv_trr and new_hv_trr."
            work.builder.findings.warn("transition", Source(schedule.owners.file), message, cure)
        elif year in rules.dropped_years:
            message = f"It has no row for {year}, which then has one rate and no Transition Charge."
            cure = "To keep them, list every year of the transition."
            work.builder.findings.warn("transition", Source(option("shares")), message, cure)


def summarize_rates(builder: ChargeBuilder, worksheets: Sequence[Worksheet]) -> None:
    shown = [work.totals | work.rates for work in worksheets]
    units = {heading: line.unit for lines in shown for heading, line in lines.items()}
    rates = {heading for work in worksheets for heading in work.rates}
    columns = [
        Column(heading, f"{heading} ({unit.name})" if heading in rates else heading, unit)
        for heading, unit in units.items()
    ]
    table = builder.summary.table("", "Effective", columns, ids=("TAC:rates", "{column}", "{row}"))
    for work, lines in zip(worksheets, shown, strict=True):
        row = table.row(str(work.period.start))
        for heading, line in lines.items():
            row.repeat(heading, line)
    series = [
        Series(heading, [work.rates[heading] for work in worksheets])
        for heading, unit in units.items()
        if unit is DOLLARS_PER_MWH and all(heading in work.rates for work in worksheets)
    ]
    if series and len(worksheets) > 2:
        labels = [row.label for row in table.rows]
        builder.summary.chart(
            Chart("lines", "Rates by effective date", labels, series, DOLLARS_PER_MWH)
        )
