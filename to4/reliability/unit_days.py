"""A unit's committed hours, by operating day, with its starts."""

from dataclasses import dataclass, field
from datetime import date

from form1_inputs.reliability.commitments import CommittedHour, Timeline
from form1_inputs.reliability.reader import InputReader
from statements import Finding, Source


@dataclass(slots=True)
class UnitDay:
    """What one day-ahead schedule asks of one unit. `runs` are unbroken spells of hours."""

    day: date
    runs: list[list[CommittedHour]] = field(default_factory=list)
    starts: int = 0

    @property
    def hours(self) -> list[CommittedHour]:
        return [hour for run in self.runs for hour in run]

    @property
    def text(self) -> str:
        ends = [(run[0].hour, run[-1].hour) for run in self.runs]
        return ", ".join(f"{first}–{last}" if first < last else str(first) for first, last in ends)


def source_of(hours: list[CommittedHour]) -> Source:
    rows = list(dict.fromkeys(each.commitment for each in hours))
    first = rows[0].source
    return first if len(rows) == 1 else Source(first.file, first.row, "and the day's later hours")


def unit_days(name: str, timeline: Timeline, reader: InputReader) -> list[UnitDay]:
    """Group hours by day and count starts: hours that follow one not committed, on any day."""
    days: dict[date, UnitDay] = {}
    for key, each in timeline.items():
        day = days.setdefault(each.day, UnitDay(each.day))
        before, row = timeline.get(key - 1), each.commitment
        if before is None or not day.runs:
            day.runs.append([])
        day.runs[-1].append(each)
        if before is None:
            day.starts += row.start is not False
        elif row.start and before.commitment is not row:
            message = (
                f"It is marked as a start, but runs on from row {before.commitment.source.row}."
            )
            reader.reject(row.source, message, "Clear start, or correct the hours.", name)
    _remark_on_first_hour(name, next(iter(timeline.values())), reader)
    return list(days.values())


def _remark_on_first_hour(name: str, first: CommittedHour, reader: InputReader) -> None:
    if first.hour == 1 and first.commitment.start is None:
        message = f"Its first commitment opens at midnight on {first.day}, and counts as a start."
        cure = "If the unit ran on from the day before, write no in a column named start."
        reader.findings.append(
            Finding("start", "note", message, first.commitment.source, name, cure)
        )
