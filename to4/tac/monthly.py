"""Each month's energy and coincident peak, from its hours."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from itertools import groupby

from form1_inputs.common.months import Month
from form1_inputs.tac.hourly import Hour, HourlyLoad
from form1_inputs.tac.hourly_layout import SYSTEM
from form1_inputs.tac.metered import Metered, MeterReading
from form1_inputs.tac.names import owner_key
from form1_inputs.tac.owners import LOAD, PEAK
from statements import Finding, Source, problem, refuse
from statements.arithmetic import CONTEXT, exact_sum
from statements.findings import warning
from to4.tac.hours import join

_FOOTING = Decimal("0.005")


@dataclass(frozen=True, slots=True)
class MonthLoad:
    """A month's energy by area. `peak` is the first hour of the system's highest load."""

    month: Month
    energy: Mapping[str, Decimal]
    source: Source
    peak: Hour
    hours: int
    missing: int

    @property
    def areas(self) -> list[str]:
        return [area for area in self.energy if area != SYSTEM]

    @property
    def peak_source(self) -> Source:
        return Source(self.peak.file, self.peak.row, str(self.peak))


@dataclass(frozen=True, slots=True)
class MonthlyLoad:
    months: Sequence[MonthLoad]
    findings: Sequence[Finding]

    def metered(self) -> Metered:
        readings = tuple(
            MeterReading(
                each.month,
                owner_key(area),
                area,
                {LOAD: each.energy[area], PEAK: each.peak.loads[area]},
                Source(each.source.file, None, f"{each.source.text}; peak in row {each.peak.row}"),
            )
            for each in self.months
            for area in each.areas
        )
        files = ", ".join(dict.fromkeys(each.source.file for each in self.months))
        return Metered(files, readings, tuple(self.findings))


def monthly_load(files: Sequence[HourlyLoad]) -> MonthlyLoad:
    joined = join(files)
    by_month = groupby(joined.hours, lambda hour: (hour.day.year, hour.day.month))
    hours = {Month(*month): list(group) for month, group in by_month}
    refuse(each for month, group in hours.items() for each in _area_problems(month, group))
    months = [_month(month, group, joined.missing[month]) for month, group in hours.items()]
    return MonthlyLoad(months, [*joined.findings, *_footings(months)])


def _area_problems(month: Month, hours: Sequence[Hour]) -> Iterator[Finding]:
    first = hours[0]
    if other := next((hour for hour in hours if hour.loads.keys() != first.loads.keys()), None):
        areas = ", ".join(sorted(other.loads.keys() ^ first.loads.keys()))
        message = f"It shares {month} with {first.file}, but only one of them has {areas}."
        yield problem("no_load", other.source, message, "Give both files the same areas.")


def _month(month: Month, hours: Sequence[Hour], missing: int) -> MonthLoad:
    import pandas

    loads = pandas.DataFrame([hour.loads for hour in hours], dtype=object)
    with localcontext(CONTEXT):
        energy = {str(area): amount for area, amount in loads.sum().items()}
    rows: dict[str, list[int]] = {}
    for hour in hours:
        rows.setdefault(hour.file, []).append(hour.row)
    ranges = " and ".join(f"{min(each)}-{max(each)}" for each in rows.values())
    source = Source(" and ".join(rows), None, f"sum of rows {ranges}")
    peak = hours[int(loads[SYSTEM].to_numpy().argmax())]
    return MonthLoad(month, energy, source, peak, len(hours), missing)


def _footings(months: Sequence[MonthLoad]) -> Iterator[Finding]:
    for each in months:
        for what, loads in (("energy", each.energy), ("peak", each.peak.loads)):
            areas, system = exact_sum(*(loads[area] for area in each.areas)), loads[SYSTEM]
            if abs(areas - system) > abs(system) * _FOOTING:
                message = (
                    f"In {each.month} the areas' {what} adds up to {areas:,.0f}, "
                    f"and the {SYSTEM} column's is {system:,.0f}."
                )
                yield warning("footing", Source(each.source.file), message)
