"""CAISO's operating hours, in Pacific prevailing time, numbered by the hour that they end."""

from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from form1_inputs.common.months import Month

HOURS = range(1, 25)
_HOUR = timedelta(hours=1)


@cache
def hours_of(day: date) -> dict[int, int]:
    """A day's hours, keyed so that consecutive hours have consecutive keys, over midnight too.

    The day on which clocks go forward has no hour 3; that on which they go back has hour 2 twice.
    """
    pacific = ZoneInfo("America/Los_Angeles")
    moment = datetime.combine(day, time(), pacific).astimezone(UTC)
    hours = {}
    while (local := moment.astimezone(pacific)).date() == day:
        hours[moment.toordinal() * 24 + moment.hour] = local.hour + 1
        moment += _HOUR
    return hours


def springs_forward(day: date) -> bool:
    return len(hours_of(day)) < len(HOURS)


def falls_back(day: date) -> bool:
    return len(hours_of(day)) > len(HOURS)


def days_through(first: date, last: date) -> list[date]:
    return [first + timedelta(offset) for offset in range((last - first).days + 1)]


def hours_in(month: Month) -> int:
    return sum(len(hours_of(day)) for day in days_through(month.first_day, month.last_day))
