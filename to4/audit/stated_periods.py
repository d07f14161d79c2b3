"""The month, the year and the end of the year that a label or a heading states."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
MONTH_NAME = (
    r"jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?"
)
_MONTH = re.compile(rf"\b({MONTH_NAME})(?![a-z])(?:[-'.]\s?(\d\d)\b(?!,))?")
_NUMERIC_MONTH = re.compile(r"\b(\d\d?)/(?:\d\d?/(?:20)?|20)(\d\d)\b|\b20(\d\d)-(0\d|1[0-2])\b")
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")
_OPENING = re.compile(r"\bbeg(?:in|\b)|\bopening|\bboy\b|\bstart of|\b(?:prior|previous|last) y")
_CLOSING = re.compile(r"\bend(?:ing)?\b|\bclosing|\beoy\b|\bcurrent y")
_SERIES = 3


class StatedPeriod(NamedTuple):
    """What a row's label or a column's heading says of its date. `end` is -1, 0 or 1."""

    month: int | None
    year: int | None
    end: int


def period_in(text: str) -> StatedPeriod:
    text = text.lower()
    month = year = None
    if named := _MONTH.search(text):
        month, year = MONTHS.index(named[1][:3]) + 1, 2000 + int(named[2]) if named[2] else None
    elif digits := _NUMERIC_MONTH.search(text):
        month, year = int(digits[1] or digits[4]), 2000 + int(digits[2] or digits[3])
    if stated := _YEAR.search(text):
        year = int(stated[0])
    return StatedPeriod(
        month, year, -1 if _OPENING.search(text) else int(bool(_CLOSING.search(text)))
    )


def is_series(periods: Iterable[StatedPeriod]) -> bool:
    return len({each.month for each in periods} - {None}) >= _SERIES


def year_ends(periods: Sequence[StatedPeriod]) -> tuple[int | None, int | None]:
    """The positions of the opening and the closing balance, among periods in the sheet's order.

    Only their order counts, so that last year's template can be filled with this year's figures.
    """
    if is_series(periods):
        months = [(each.month, at) for at, each in enumerate(periods) if each.month]
        if (months[0][0] - months[1][0]) % 12 < 6 and months[0][0] != months[1][0]:
            months.reverse()
        decembers = [at for month, at in months if month == 12]
        opening = decembers.pop(0) if months[0][0] == 12 else None
        if opening is None and periods[0].end < 0:
            opening = 0
        ending = (at for at, each in enumerate(periods) if each.end > 0 and not each.month)
        return opening, decembers[0] if decembers else next(ending, None)
    dates = sorted({(each.year, each.month or 12) for each in periods if each.year})
    if len(dates) > 1:
        stated = [(each.year, each.month or 12) for each in periods]
        return stated.index(dates[-2]), stated.index(dates[-1])
    ends = [each.end for each in periods]
    return ends.index(-1) if -1 in ends else None, ends.index(1) if 1 in ends else None
