"""Months and dates as people write them: Dec-17, 12/31/2017, December 2017, Excel's dates."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache

from form1_inputs.common.months import Month
from form1_inputs.common.names import quoted
from form1_inputs.tables.cells import US_STYLE, Style
from statements import CurableError
from statements.units import DAY_ZERO

YEARS = range(1900, 2200)
# Not the calendar module's names, which follow the machine's language.
_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:size]: n for n, name in enumerate(_NAMES.split(), 1) for size in (3, 4, 9)}
_TIME = re.compile(
    r"(?:t|,? +)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[-+]\d\d:?\d\d)?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +")
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b")
_WRITTEN = re.compile(r"[a-z0-9\s,./'\u2019_\u2010-\u2015-]{1,40}")
_TOKEN = re.compile(r"[a-z]+|[0-9]+")
_EITHER_ORDER = re.compile(r"(\d{1,2})([-/.])(\d{1,2})\2(?:\d\d|\d{4})(?!\d)", re.ASCII)
_MONTH_END = re.compile(r" (?:2[89]|3[01])\s*$")
_EXCEL_DAYS = range(29221, 73051)  # 1980 to 2099
_CENTURY_TURNS_AT = 70

_Parts = tuple[int, int, int | None]


@lru_cache(maxsize=4096)
def parse_month(text: str, style: Style = US_STYLE) -> Month:
    """The month that the text names, or that its date falls in. Raises ValueError."""
    year, month, day = _parts(text, style, "a month such as 2017-12")
    return Month.of(_date(text, year, month, 1 if day is None else day))


def parse_date(text: str, style: Style = US_STYLE) -> date:
    """Read a date in any usual spelling, or raise ValueError with the reason."""
    year, month, day = _parts(text, style, "a date such as 2017-12-31")
    if day is None:
        reason = f"{quoted(text)} is a month, where a day is needed."
        raise CurableError(reason, "Write the date as 2017-12-31.")
    return _date(text, year, month, day)


def excel_date(text: str) -> date | None:
    """The date of a day number, which Excel shows once a date has lost its format."""
    number = re.fullmatch(r"([0-9]{5})(?:\.[0-9]+)?", text)
    if number and int(number[1]) in _EXCEL_DAYS:
        return DAY_ZERO + timedelta(int(number[1]))
    return None


def day_first(texts: Iterable[str], delimiter: str, *, are_months: bool) -> bool | None:
    """Whether 01/02/2017 is in February, by the file's other dates. None if it cannot be told."""
    found = [match for text in texts if (match := _EITHER_ORDER.match(text))]
    firsts, seconds = ({int(match[part]) for match in found} for part in (1, 3))
    if not found:
        return False
    if max(firsts) > 12 or max(seconds) > 12:
        return max(seconds) <= 12
    if are_months and seconds == {1} and len(firsts) > 1:
        return False
    if all(match[2] == "." for match in found):
        return True
    firsts_of_months = are_months and firsts == {1} and len(seconds) > 1
    return None if firsts_of_months or delimiter == ";" else False


def in_doubt(texts: Iterable[str]) -> str | None:
    """A date that reads either way, if no other date shows which way is meant."""
    found = {text: match for text in texts if (match := _EITHER_ORDER.match(text))}
    if any(int(part) > 12 for match in found.values() for part in match.group(1, 3)):
        return None
    return next((text for text, match in found.items() if int(match[1]) != int(match[3])), None)


def is_month_name(text: str) -> bool:
    return text.lower().rstrip(".") in _MONTHS


def _parts(text: str, style: Style, wanted: str) -> _Parts:
    bare = _ORDINAL.sub("", _WEEKDAY.sub("", _TIME.sub("", text.strip().lower()[:80])))
    tokens = _TOKEN.findall(bare) if _WRITTEN.fullmatch(bare) else []
    words = [token for token in tokens if token.isalpha()]
    numbers = [token for token in tokens if token.isdigit()]
    parts = None
    if len(words) == 1 and words[0] in _MONTHS:
        parts = _named(text, _MONTHS[words[0]], numbers, starts_with_name=tokens[0] == words[0])
    elif not words or (len(tokens) == 3 and tokens[1] in ("m", "p")):
        parts = _numeric(text, numbers, style)
    if parts is None:
        raise CurableError(f"{quoted(text)} is not {wanted}.", "Write it in that form.")
    return parts


def _named(text: str, month: int, numbers: list[str], *, starts_with_name: bool) -> _Parts | None:
    match [len(number) for number in numbers]:
        case [4]:
            return int(numbers[0]), month, None
        case [2] if starts_with_name and not _MONTH_END.search(text):
            return _year(numbers[0]), month, None
        case [1 | 2]:
            reason = f"{quoted(text)} is ambiguous: its number may be a day or a year."
            raise CurableError(reason, "Write the year in full, as 2017-12.")
        case [4, 1 | 2]:
            return int(numbers[0]), month, int(numbers[1])
        case [1 | 2, 2 | 4]:
            return _year(numbers[1]), month, int(numbers[0])
    return None


def _numeric(text: str, numbers: list[str], style: Style) -> _Parts | None:
    match [len(number) for number in numbers]:
        case [6 | 8]:
            digits = numbers[0]
            return int(digits[:4]), int(digits[4:6]), int(digits[6:]) if digits[6:] else None
        case [4, 1] if text.strip().endswith(".1"):
            reason = f"{quoted(text)} is ambiguous: it may be January, or October without its 0."
            raise CurableError(reason, "Write it as 2017-10.")
        case [4, 1 | 2]:
            return int(numbers[0]), int(numbers[1]), None
        case [1 | 2, 4]:
            return int(numbers[1]), int(numbers[0]), None
        case [1 | 2, 1 | 2]:
            reason = f"{quoted(text)} is ambiguous: it does not show which part is the year."
            raise CurableError(reason, "Write the year in full, as 2017-12.")
        case [4, 1 | 2, 1 | 2]:
            return int(numbers[0]), int(numbers[1]), int(numbers[2])
        case [1 | 2, 1 | 2, 2 | 4]:
            first, second = int(numbers[0]), int(numbers[1])
            if style.day_first is None and first != second:
                reason = f"{quoted(text)} is ambiguous: the day or the month may come first."
                raise CurableError(reason, "Write dates as 2017-12-31.")
            month, day = (second, first) if style.day_first else (first, second)
            if month > 12 >= day:
                reason = f"{quoted(text)} has its day first, where the month is expected first."
                raise CurableError(reason, "Write every date as 2017-12-31.")
            return _year(numbers[2]), month, day
    return None


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < _CENTURY_TURNS_AT else 1900)


def _date(text: str, year: int, month: int, day: int) -> date:
    if year in YEARS and 1 <= month <= 12 and 1 <= day <= Month(year, month).days:
        return date(year, month, day)
    raise CurableError(f"{quoted(text)} is not in the calendar.", "Check the month and the year.")
