"""When each line falls, by its date, year and period. Which of day and month is first may not
show until late in the file."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from form1_inputs.common.months import Month
from form1_inputs.common.names import quoted
from form1_inputs.journal.periods import (
    CALENDAR,
    WHOLE_YEAR,
    Day,
    FiscalYear,
    SpecialPeriod,
    month_of,
    parse_period,
    year_of,
)
from form1_inputs.tables import DATE, MONTH, Style
from form1_inputs.tables.cells import cell_text, csv_cell
from form1_inputs.tables.dates import day_first, in_doubt
from form1_inputs.tables.reader import style_remarks
from statements import CurableError, Finding, Source, problem

_MOST_REMEMBERED = 10_000


class When(NamedTuple):
    """A line's cells that tell the time. Each is None where the export has no such thing."""

    date: str | None = None
    year: str | None = None
    period: str | None = None


@dataclass(frozen=True, slots=True)
class Timing:
    """How an export tells the time."""

    fiscal: FiscalYear = CALENDAR
    # Whether a period such as 2017-07 is the seventh of a fiscal year, and not July.
    is_fiscal: bool = False
    # JD Edwards writes January 31, 2017 as 117031.
    is_julian: bool = False
    # Beside a date, a period decides only where the two are seen to keep one calendar.
    period_decides: bool = False
    # Among months, a year alone is no period, but marks their total.
    is_monthly: bool = False


class DayComesFirst(Exception):  # noqa: N818 (a signal, not an error)
    """The file must be read again, with the day first."""


class DayReader:
    def __init__(
        self, file: str, delimiter: str, timing: Timing, style: Style, stated_order: bool | None
    ) -> None:
        self.style = replace(style, day_first=bool(stated_order))
        self._file, self._delimiter, self._timing = file, delimiter, timing
        self._is_stated = stated_order is not None
        self._seen: dict[str, None] = {}

    def read(self, times: list[When]) -> list[Day]:
        """Read each as a date; as a month if it is only a period; else as None."""
        if not self._is_stated and len(self._seen) < _MOST_REMEMBERED:
            known = len(self._seen)
            texts = (text for each in times for text in (each.date, each.period) if text)
            self._seen.update(dict.fromkeys(text.strip() for text in texts))
            if len(self._seen) > known and self._order():
                raise DayComesFirst
        return [day_or_none(each, self._timing, self.style) for each in times]

    def findings(self) -> list[Finding]:
        if self._order() is None and (doubtful := in_doubt(self._seen)):
            message = f"{quoted(doubtful)} is ambiguous: the day or the month may come first."
            cure = "Say which at the top of the mapping: day_first = true, or day_first = false."
            return [problem("cell", Source(self._file), message, cure)]
        return style_remarks(self._file, self.style, self._seen)

    def _order(self) -> bool | None:
        return day_first(self._seen, self._delimiter, are_months=True)


@lru_cache(maxsize=_MOST_REMEMBERED)
def day_or_none(when: When, timing: Timing, style: Style) -> Day:
    with suppress(CurableError):
        return day_of(when, timing, style)
    return None


def day_of(when: When, timing: Timing, style: Style) -> date | Month | SpecialPeriod:
    """Raises CurableError."""
    written, year, period = (text and cell_text(csv_cell(text)) for text in when)
    if written is None:
        return _period(year, period, timing, style)
    if not written:
        with suppress(CurableError):
            # Balances brought forward and adjustments may have a period and no date.
            if period and isinstance(own := _period(year, period, timing, style), SpecialPeriod):
                return own
        raise _blank("date")
    day = _date(written, timing, style)
    if period:
        with suppress(CurableError):
            return _in_period(day, year, period, timing, style)
    return day


def _date(text: str, timing: Timing, style: Style) -> date | Month | SpecialPeriod:
    if timing.is_julian and len(text) == 6 and text.isdigit() and 1 <= int(text[3:]) <= 366:
        return date.fromordinal(date(1900 + int(text[:3]), 1, 1).toordinal() + int(text[3:]) - 1)
    if text[0] == "C" and DATE.accepts(text[1:], style):  # a closing date of Dynamics
        return SpecialPeriod(MONTH.read(text[1:], style), "closing")
    with suppress(CurableError):
        day: date = DATE.read(csv_cell(text), style)
        return day
    month: Month = MONTH.read(csv_cell(text), style)
    return month


def _period(
    year: str | None, period: str | None, timing: Timing, style: Style
) -> date | Month | SpecialPeriod:
    if period == "" or (period is None and not year):
        raise _blank("year" if period is None else "period")
    if period is None:
        return timing.fiscal.first(year_of(year or "")) + 11
    if timing.is_monthly and WHOLE_YEAR.fullmatch(period):
        raise _blank("month")
    try:
        number = year_of(year) if year else None
        return parse_period(period, number, timing.fiscal, style, is_fiscal=timing.is_fiscal)
    except CurableError as error:
        raise (_blank("year") if year == "" else error) from None


def _in_period(
    day: date | Month | SpecialPeriod, year: str | None, period: str, timing: Timing, style: Style
) -> date | Month | SpecialPeriod:
    """A dated line, as the books count it: a late entry belongs to the period that it names."""
    dated = month_of(day)
    own = _period(year or str(dated.year), period, timing, style)
    month = month_of(own)
    if not timing.period_decides:
        is_end = isinstance(day, date) and day == dated.last_day
        month = dated + (is_end and isinstance(own, SpecialPeriod) and own.kind == "opening")
    elif not year:  # The period's year is absent, or may be a fiscal one.
        month = dated + ((month.since(dated) + 6) % 12 - 6)
    if isinstance(own, SpecialPeriod):
        return replace(own, month=month)
    return day if month == dated else month


def _blank(what: str) -> CurableError:
    cure = f"If the row is an entry, give it its {what}. If it is a total, delete it."
    return CurableError(f"The {what} is blank.", cure)
