"""CAISO's hourly load files, as published."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache
from itertools import pairwise
from pathlib import Path

from form1_inputs.common.clock import falls_back
from form1_inputs.common.names import quoted
from form1_inputs.tables import DATE, NUMBER, RawCell, Sheet, Style, read_sheets
from form1_inputs.tables.cells import cell_text
from form1_inputs.tables.other_columns import passed_over
from form1_inputs.tables.reader import style_remarks
from form1_inputs.tac.checks import illustrative_remarks
from form1_inputs.tac.hourly_layout import SYSTEM, HourlyLayout, cell_at, find_layout
from form1_inputs.tac.names import owner_key
from statements import CurableError, Finding, Findings, InputError, Source, problem, refuse
from statements.places import column_letters

_MOST_PROBLEMS = 20
_DAY = timedelta(1)
_CLOCK = re.compile(
    r"(?:t|,? +)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(z|utc|[-+]\d\d:?\d\d)?$",
    re.IGNORECASE,
)
_PACIFIC = ("-07", "-08")
_DAY_NUMBER = re.compile(r"[0-9]{5}(\.[0-9]+)")
_HOUR = re.compile(r"(?:he ?)?([0-9]{1,2})(?:\.0+|:00(?::00)?)?", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Hour:
    """One hour's load in MW by area, with the system's last. `ending` runs from 1 to 24."""

    day: date
    ending: int
    loads: Mapping[str, Decimal]
    file: str
    row: int

    @property
    def source(self) -> Source:
        return Source(self.file, self.row)

    def __str__(self) -> str:
        return f"{self.day} hour {self.ending}"


@dataclass(frozen=True, slots=True)
class HourlyLoad:
    """One sheet's hours."""

    hours: Sequence[Hour]
    remarks: Sequence[Finding]


def is_hourly(path: Path) -> bool:
    return any(map(find_layout, read_sheets(path)))


def read_hourly(path: Path) -> list[HourlyLoad]:
    """Read every sheet that holds hourly load. A sheet's name is not trusted to give its month."""
    found = [(sheet, layout) for sheet in read_sheets(path) if (layout := find_layout(sheet))]
    if not found:
        cure = "It needs Date and HE (or timestamp), a column for each area, and CAISO."
        raise InputError(problem("column", Source(path.name), "No header row was found.", cure))
    return [
        _HourlyReader(f"{path.name}, sheet {sheet.name}" if found[1:] else path.name, layout).read(
            sheet
        )
        for sheet, layout in found
    ]


class _HourlyReader:
    def __init__(self, file: str, layout: HourlyLayout) -> None:
        self._file = file
        self._layout = layout
        self._problems = Findings()
        self._remarks = Findings(style_remarks(file, layout.style, []))

    def read(self, sheet: Sheet) -> HourlyLoad:
        self._check_header()
        hours = list(self._hours(sheet))
        if hours and hours[0].day > hours[-1].day:
            hours.reverse()
        hours = (
            self._redate_hour_24(hours)
            if self._layout.hour is not None
            else self._read_timestamps(hours)
        )
        self._check_repeats(hours)
        if not self._problems:
            self._check_loads(hours)
        if more := len(self._problems[_MOST_PROBLEMS:]):
            message = f"There are {more:,} more problems."
            self._problems[_MOST_PROBLEMS:] = [problem("cell", Source(self._file), message, "")]
        refuse(self._problems)
        edges = (*sheet.rows[: self._layout.row + 1], *sheet.rows[-3:])
        marks = illustrative_remarks(self._file, (cell_text(cell) for row in edges for cell in row))
        return HourlyLoad(hours, [*self._remarks, *marks])

    def _refuse(self, row: int, check: str, message: str, cure: str) -> None:
        self._problems.error(check, Source(self._file, row), message, cure)

    def _check_header(self) -> None:
        names = [name for name, _ in self._layout.loads]
        if others := self._layout.others:
            self._remarks.append(passed_over(Source(self._file, self._layout.row), others))
        counts = Counter(map(owner_key, names))
        for name in dict.fromkeys(name for name in names if counts[owner_key(name)] > 1):
            message = f"The column {quoted(name)} is given twice."
            self._refuse(self._layout.row, "column", message, "Keep one of them.")
        if names == [SYSTEM]:
            self._refuse(self._layout.row, "column", "It names no area.", "Add their columns.")
        refuse(self._problems)

    def _hours(self, sheet: Sheet) -> Iterator[Hour]:
        layout, header = self._layout, sheet.rows[self._layout.row - 1]
        for number, cells in enumerate(sheet.rows[layout.row :], layout.row + 1):
            loads = [cell_at(cells, index) for _, index in layout.loads]
            if cells == header or not self._is_data(cells, loads):
                continue
            if any(cell_text(cell).lower().endswith(("total", "totals")) for cell in cells[:2]):
                message = "This row of totals was left out."
                self._remarks.note("row", Source(self._file, number), message)
                continue
            try:
                if sheet.delimiter and any(map(NUMBER.accepts, cells[layout.width :])):
                    reason = "The row has more numbers than the header has columns."
                    raise CurableError(reason, "Remove any thousands separators.")
                yield Hour(*self._moment(cells), self._loads(loads), self._file, number)
            except CurableError as error:
                self._refuse(number, "cell", error.reason, error.cure)

    def _is_data(self, cells: Sequence[RawCell], loads: Sequence[RawCell]) -> bool:
        """Whether a row is an hour with loads. One without is later reported as a gap."""
        style = self._layout.style
        if any(NUMBER.accepts(cell, style) for cell in loads):
            return True
        return any(loads) and DATE.accepts(cell_at(cells, self._layout.date), style)

    def _loads(self, cells: Sequence[RawCell]) -> dict[str, Decimal]:
        loads = {}
        for (name, index), cell in zip(self._layout.loads, cells, strict=True):
            try:
                if cell is None:
                    raise CurableError("The load is blank.", "Fill it in, or remove the row.")
                loads[name] = NUMBER.read(cell, self._layout.style)
            except CurableError as error:
                reason = f"Column {column_letters(index)} ({name}): {error.reason}"
                raise CurableError(reason, error.cure) from None
        return loads

    def _moment(self, cells: Sequence[RawCell]) -> tuple[date, int]:
        layout, stamp = self._layout, cell_at(cells, self._layout.date)
        if stamp is None:
            raise CurableError("The date is blank.", "Fill it in on every row.")
        text = cell_text(stamp)
        day = _day(_CLOCK.sub("", text), layout.style)
        if layout.hour is None:
            start = datetime.combine(day, time()) + timedelta(hours=_clock_hour(text))
            return start.date(), start.hour + 1
        written = cell_text(cell_at(cells, layout.hour))
        match = _HOUR.fullmatch(written)
        if not match or not 1 <= int(match[1]) <= 24 + falls_back(day):
            reason = f"{quoted(written)} is not an hour of {day}."
            raise CurableError(reason, "Number each day's hours from 1 to 24.")
        return day, int(match[1])

    def _redate_hour_24(self, hours: list[Hour]) -> list[Hour]:
        """Move hour 24 back a day, where a file gives it the date that begins at its end."""
        moved = [
            index
            for index, (before, hour) in enumerate(pairwise(hours), 1)
            if hour.ending == 24 > before.ending
            and hour.day == before.day + _DAY
            and (before.ending == 23 or any(h.day == hour.day for h in hours[index + 1 :][:1]))
        ]
        for index in moved:
            hours[index] = replace(hours[index], day=hours[index].day - _DAY)
        if moved:
            message = f"Hour 24 has the next day's date in {len(moved)} rows, and was moved back."
            self._remarks.note("hour_24", hours[moved[0]].source, message)
        return hours

    def _read_timestamps(self, hours: list[Hour]) -> list[Hour]:
        """Read timestamps as hours' starts, or as ends if they run from 01:00 to midnight."""
        if len(hours) > 1 and all(hour.ending == 1 for hour in hours):
            cure = "Add a column HE, with each day's hours from 1 to 24."
            self._refuse(self._layout.row, "column", "The dates have no hours.", cure)
            return []
        if not hours or (hours[0].ending, hours[-1].ending) != (2, 1):
            return hours
        message = "The timestamps run from 01:00 to midnight, so each was read as an hour's end."
        self._remarks.note("timestamp", hours[0].source, message)
        return [
            replace(hour, ending=hour.ending - 1)
            if hour.ending > 1
            else replace(hour, day=hour.day - _DAY, ending=24)
            for hour in hours
        ]

    def _check_repeats(self, hours: Sequence[Hour]) -> None:
        first: dict[tuple[date, int], Hour] = {}
        lengths = Counter(hour.day for hour in hours)
        for hour in hours:
            earlier = first.setdefault((hour.day, hour.ending), hour)
            is_clock_change = falls_back(hour.day) and hour.ending <= 3 and lengths[hour.day] <= 25
            if earlier is hour or is_clock_change:
                continue
            message = f"{hour} is given twice, in rows {earlier.row} and {hour.row}."
            if lengths[hour.day] == 24 and earlier.loads != hour.loads:
                message += " The day has 24 rows, so both are counted."
                self._remarks.warn("duplicate", hour.source, message)
            else:
                self._refuse(hour.row, "duplicate", message, "Keep one of them.")

    def _check_loads(self, hours: Sequence[Hour]) -> None:
        if not hours:
            self._refuse(self._layout.row, "empty", "There are no hours under the header.", "")
            return
        for name, _ in self._layout.loads:
            if not any(hour.loads[name] for hour in hours):
                message = f"The area {quoted(name)} has no load in any hour."
                self._refuse(self._layout.row, "no_load", message, "Fill it in, or remove it.")


@cache
def _day(text: str, style: Style) -> date:
    day: date = DATE.read(text, style)
    return day


def _clock_hour(text: str) -> int:
    """Read the hour of a timestamp. A spreadsheet may hold 01:00 as 00:59:59.99."""
    seconds = 0
    if serial := _DAY_NUMBER.fullmatch(text):
        seconds = int(Decimal(serial[1]) * 86400)
    elif clock := _CLOCK.search(text):
        hour, half, zone = int(clock[1]), (clock[4] or "").lower(), clock[5]
        if zone and not zone.startswith(_PACIFIC):
            raise CurableError(f"{quoted(text)} is not Pacific time.", "Convert it.")
        hour = hour % 12 + 12 * (half == "pm") if half else hour
        seconds = hour * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)
    hours, rest = divmod(seconds + 30, 3600)
    if rest > 60 or hours > 24:
        raise CurableError(f"{quoted(text)} is not on the hour.", "Give one row for each hour.")
    return hours
