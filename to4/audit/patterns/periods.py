"""Reading the month or the year that names a row or a column."""

import re
from functools import lru_cache
from typing import NamedTuple

from to4.audit.stated_periods import MONTH_NAME, MONTHS

_NAMED = re.compile(rf"\b({MONTH_NAME})(?![a-z])(?:(?:-| ?')(\d\d)\b(?!-))?")
_NUMBERED = re.compile(r"\b(\d\d?)/(?:\d\d?/(\d\d)\b|(?:\d\d?/)?\d{4})|\b\d{4}-(\d\d)-\d\d\b")
_YEAR = re.compile(r"(?<![\d.])(?:19|20)\d\d(?!\d)")
_COUNTED = re.compile(r"(?:month|year|yr|period|quarter|qtr|q|fy|cy)\.? ?\d{1,4}")
_SUMS_UP = re.compile(r"total|average|\bavg|\bsum\b|months|ytd|\bthr(?:u|ough)\b")
_LONGEST = 70


class NamedPeriod(NamedTuple):
    """A month from 1 to 12 and a year. Either is 0 where it is not given."""

    month: int
    year: int


@lru_cache(maxsize=8192)
def period_named(text: str) -> NamedPeriod | None:
    """The period of "Dec 2016", "December", "12/31/16" or "2016", but not of "Total 2016"."""
    text = text.lower()
    if len(text) > _LONGEST or _SUMS_UP.search(text):
        return None
    years = years_in(text)
    if len(named := _NAMED.findall(text)) == 1:
        month, short = MONTHS.index(named[0][0][:3]) + 1, named[0][1]
    elif numbered := _NUMBERED.search(text):
        month, short = int(numbered[1] or numbered[3]), numbered[2]
    elif _COUNTED.fullmatch(text) or (len(years) == 1 and len(text.split()) <= 2):
        month, short = 0, ""
    else:
        return None
    return NamedPeriod(month, years[0] if years else 2000 + int(short) if short else 0)


def years_in(text: str) -> list[int]:
    return [int(each) for each in _YEAR.findall(text)]
