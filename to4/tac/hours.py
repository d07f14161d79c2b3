"""Joining files of hourly load, and finding their gaps and overlaps."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import groupby

from form1_inputs.common.clock import falls_back, springs_forward
from form1_inputs.common.months import Month
from form1_inputs.tac.hourly import Hour, HourlyLoad
from form1_inputs.tac.hourly_layout import SYSTEM
from form1_inputs.tac.names import owner_key
from statements import Finding, Source
from statements.findings import warning

_MOST_GAPS = 20
# Files number the hour that spring skips as 2 or 3, or else count that day's hours to 23.
_SKIPPED = ({2}, {3}, {24})


@dataclass(frozen=True, slots=True)
class JoinedHours:
    """All the files' hours, in order. `missing` counts the hours that each month lacks."""

    hours: Sequence[Hour]
    missing: Counter[Month]
    findings: Sequence[Finding]


def join(files: Sequence[HourlyLoad]) -> JoinedHours:
    """Join files into one run of hours. Where they overlap, the one named first is used."""
    findings = [remark for each in files for remark in each.remarks]
    taken: dict[tuple[date, int], Hour] = {}
    whole: dict[date, Hour] = {}
    hours: list[Hour] = []
    spellings: dict[str, str] = {}
    for each in files:
        own = _respelled(each.hours, spellings)
        earlier = [(taken.get((h.day, h.ending)) or whole.get(h.day), h) for h in own]
        findings += _overlaps([(first, hour) for first, hour in earlier if first], hours)
        fresh = [hour for first, hour in earlier if not first]
        hours += fresh
        whole |= _whole_days(fresh)
        taken.update({(hour.day, hour.ending): hour for hour in fresh})
    hours.sort(key=lambda hour: (hour.day, hour.ending))
    gaps = list(_gaps(hours))
    findings += _gap_findings(gaps)
    findings += _remarks(hours)
    missing = Counter(Month.of(day) for _, run in gaps for day, _ in run)
    return JoinedHours(hours, missing, findings)


def _whole_days(hours: Sequence[Hour]) -> dict[date, Hour]:
    """Find the complete days, each with an hour. Files number a clock change differently."""
    counts = Counter(hour.day for hour in hours)
    return {h.day: h for h in hours if counts[h.day] >= 24 - springs_forward(h.day)}


def _respelled(hours: Sequence[Hour], spellings: dict[str, str]) -> Sequence[Hour]:
    names = [spellings.setdefault(owner_key(name), name) for name in hours[0].loads]
    if names == list(hours[0].loads):
        return hours
    return [replace(h, loads=dict(zip(names, h.loads.values(), strict=True))) for h in hours]


def _overlaps(pairs: Sequence[tuple[Hour, Hour]], used: Sequence[Hour]) -> Iterator[Finding]:
    known = {(hour.day, hour.ending, *hour.loads.values()) for hour in used} if pairs else set()
    for file, group in groupby(pairs, lambda pair: pair[0].file):
        repeats = [hour for _, hour in group]
        differing = sum((h.day, h.ending, *h.loads.values()) not in known for h in repeats)
        message = (
            f"Its {len(repeats):,} hours from {repeats[0]} to {repeats[-1]} overlap {file}, "
            f"{f'and {differing:,} of them differ' if differing else 'with the same loads'}. "
            f"They are counted once, from {file}."
        )
        cure = "Name first the file that you trust." if differing else ""
        yield warning("overlap", repeats[0].source, message, cure)


def _gaps(hours: Sequence[Hour]) -> Iterator[tuple[Hour, list[tuple[date, int]]]]:
    """Find each run of missing hours from the first month to the last, and an hour next to it."""
    by_day = {day: list(group) for day, group in groupby(hours, lambda hour: hour.day)}
    day, last = Month.of(hours[0].day).first_day, Month.of(hours[-1].day).last_day
    run: list[tuple[date, int]] = []
    while day <= last:
        given = by_day.get(day, [])
        present = {hour.ending: hour for hour in given}
        absent = set(range(1, 25)) - present.keys()
        is_misnumbered = len(given) == 24 and not falls_back(day)
        is_whole = is_misnumbered or (springs_forward(day) and absent in _SKIPPED)
        for ending in range(1, 25):
            if ending in absent and not is_whole:
                run.append((day, ending))
            elif run and ending in present:
                yield present[ending], run
                run = []
        day += timedelta(1)
    if run:
        yield hours[-1], run


def _gap_findings(gaps: Sequence[tuple[Hour, list[tuple[date, int]]]]) -> Iterator[Finding]:
    for beside, run in gaps[:_MOST_GAPS]:
        first, last = (f"{day} hour {ending}" for day, ending in (run[0], run[-1]))
        what = f"{len(run):,} hours, from {first} to {last}" if run[1:] else f"1 hour, {first}"
        message = f"There is a gap of {what}. Nothing is filled in for the missing load."
        yield warning("gap", beside.source, message)
    if more := gaps[_MOST_GAPS:]:
        message = f"There are {len(more):,} more gaps, of {sum(len(r) for _, r in more):,} hours."
        yield warning("gap", Source(more[0][0].file), message)


def _remarks(hours: Sequence[Hour]) -> Iterator[Finding]:
    changes: dict[str, list[str]] = {}
    for day, group in groupby(hours, lambda hour: hour.day):
        if springs_forward(day) or falls_back(day):
            rows = list(group)
            changes.setdefault(rows[0].file, []).append(f"{day} has {len(rows)} hours")
    for file, days in changes.items():
        message = f"Days on which the clocks change are taken as published: {', '.join(days)}."
        yield Finding("clock_change", "note", message, Source(file))
    empty = [h for h in hours if h.loads[SYSTEM] <= 0 and not springs_forward(h.day)]
    if empty:
        message = f"The system's load is not above zero in {len(empty):,} hours, from {empty[0]}."
        yield warning("gap", empty[0].source, message, "Check for missing data.")
