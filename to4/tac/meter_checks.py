"""Whether metered load fits an owners table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from form1_inputs.common.months import Month, span_text
from form1_inputs.common.names import quoted, suggest
from form1_inputs.tac.metered import Metered, MeterReading
from form1_inputs.tac.owners import LOAD, PEAK
from statements import Finding, InputError, Source, problem
from statements.findings import warning
from statements.options import option
from to4.tac.schedule import Schedule

# A month's load that is this many times over or under a twelfth of the filed load is suspect.
_IMPLAUSIBLE = 5


def months_from(metered: Metered, first: date | None) -> Metered:
    """Leave out the months that end before `first`."""
    kept = tuple(each for each in metered.readings if each.month.last_day >= (first or date.min))
    if not kept:
        message = f"{metered.file} has no month from {first}."
        source = Source(option("from_"))
        raise InputError(problem("no_load", source, message, "Choose an earlier day."))
    return replace(metered, readings=kept)


def meter_findings(
    schedules: Sequence[Schedule], metered: Metered, first: date | None
) -> Iterator[Finding]:
    """Check metered load against the owners. In a refund, it need fit only one of two tables."""
    names = {key: name for each in schedules for key, name in each.owners.names.items()}
    files = " or ".join(each.owners.file for each in schedules)
    for reading in metered.readings:
        if reading.key not in names:
            message = f"{quoted(reading.name)} is not an owner in {files}."
            yield problem("owner", reading.source, message, suggest(reading.name, names.values()))
    unmetered: dict[str, list[Month]] = {}
    for month, readings in metered.by_month.items():
        source = readings[0].source
        if unrated := [
            found for each in schedules for found in each.missing_rates(month, source, first)
        ]:
            yield from unrated
            continue
        served: dict[str, str] = {}
        for schedule in schedules:
            for period in (subperiod.period for subperiod in schedule.subperiods(month, first)):
                yield from schedule.problems(period)
                served |= {owner.key: owner.name for owner in period.owners if owner.has_load}
        for reading in readings:
            if served.pop(reading.key, None):
                for schedule in schedules:
                    yield from _reading_findings(schedule, reading, first)
            elif reading.key in names and any(reading.figures.values()):
                message = f"It has metered load in {month}, but no filed load then in {files}."
                cure = "Check the month, or give it a row with its gross_load_mwh."
                yield problem("no_load", reading.source, message, cure, reading.name)
        for name in served.values():
            unmetered.setdefault(name, []).append(month)
    yield from _unmetered(metered.file, unmetered)


def _reading_findings(
    schedule: Schedule, reading: MeterReading, first: date | None
) -> Iterator[Finding]:
    source, name, month, load = reading.source, reading.name, reading.month, reading.figures[LOAD]
    subperiods = schedule.subperiods(month, first)
    served = [
        (subperiod, owner)
        for subperiod in subperiods
        for owner in subperiod.period.owners
        if owner.key == reading.key and owner.has_load
    ]
    if schedule.rules.hybrid and PEAK not in reading.figures:
        message = f"It has no {PEAK} for {month}, which the hybrid proposal needs."
        yield problem("no_peak", source, message, "Give its load in the system's peak hour.", name)
    if len(served) < len(subperiods):
        days = sum(subperiod.days for subperiod, _ in served)
        message = (
            f"In {schedule.owners.file} it has load on {days} days of {month}, so "
            f"{days}/{month.days} of its metered load is billed."
        )
        yield warning("part_month", source, message, "Give the whole month's load.", name)
    filed = served[0][1].figures[LOAD] if served else 0
    if load and filed and not 1 <= load * 12 * _IMPLAUSIBLE / filed <= _IMPLAUSIBLE**2:
        message = f"Its {load:,.0f} MWh in {month} is far from a twelfth of its filed {filed:,.0f}."
        yield warning("magnitude", source, message, "Check that both are in MWh.", name)


def _unmetered(file: str, months_by_owner: dict[str, list[Month]]) -> Iterator[Finding]:
    groups: dict[tuple[Month, ...], list[str]] = {}
    for name, months in months_by_owner.items():
        groups.setdefault(tuple(months), []).append(name)
    for missed, names in groups.items():
        is_run = list(missed) == missed[0].through(missed[-1])
        when = span_text(missed) if is_run else ", ".join(map(str, missed))
        message = f"It has no row for {', '.join(names)} in {when}, so that load is not billed."
        cure = "Add the rows: every owner's disbursement depends on them."
        yield warning("unmetered", Source(file), message, cure)
