"""A ledger's periods: numbered or named, in a fiscal year, and as a report's title states them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Literal

from form1_inputs.common.months import Month
from form1_inputs.common.names import quoted
from form1_inputs.tables import DATE, MONTH, FieldKind, RawCell, Style
from form1_inputs.tables.cells import US_STYLE, cell_text
from form1_inputs.tables.dates import YEARS, is_month_name
from statements import CurableError
from statements.options import option

WHOLE_YEAR = re.compile(r"([cf]y ?)?(19|20)\d\d", re.IGNORECASE)
_LAST_ADJUSTMENT = 16
# PeopleSoft's adjustments are 901 to 998, and 999 closes the year.
_CLOSING = 999
_KINDS = {
    "adjustment": re.compile(r"adj[a-z]*|audit"),
    "opening": re.compile(r"open(ing)?|beg(in(ning)?)?|bbf"),
    "closing": re.compile(r"clos(e|ing)|cls"),
}
_FISCAL = frozenset(["fy", "fiscal", "p", "per", "pd", "period"])
_PLAIN = frozenset(["m", "month", "year", "cy"])


@dataclass(frozen=True, slots=True)
class SpecialPeriod:
    """No month of its own: the balance at the start of `month`, or entries after its end."""

    month: Month
    kind: Literal["opening", "adjustment", "closing"]
    number: int = 0

    def __str__(self) -> str:
        return f"{self.month} ({self.kind})"


Day = date | Month | SpecialPeriod | None


def month_of(day: date | Month | SpecialPeriod) -> Month:
    if isinstance(day, SpecialPeriod):
        return day.month
    return day if isinstance(day, Month) else Month.of(day)


@dataclass(frozen=True, slots=True)
class FiscalYear:
    """One fiscal year's name and first month, from which all the others follow."""

    name: int
    start: Month

    def first(self, year: int) -> Month:
        return self.start + 12 * (year - self.name)

    def named(self, year: int, month: int) -> Month:
        return self.first(year) + (month - self.start.number) % 12


CALENDAR = FiscalYear(2000, Month(2000, 1))


def _fiscal_year(cell: RawCell, style: Style) -> FiscalYear:
    name, _, start = cell_text(cell).partition("=")
    with suppress(CurableError):
        year, month = year_of(name), MONTH.read(start.strip() or None, style)
        if month and abs(month.since(Month(year, 1))) < 12:
            return FiscalYear(year, month)
    reason = f"{quoted(cell)} is not a fiscal year and its first month."
    raise CurableError(reason, "Write 2017=2016-07 if fiscal 2017 starts in July 2016.")


FISCAL_YEAR = FieldKind(_fiscal_year)


def fiscal_year_cure(example: str = "2017=2016-07") -> str:
    return f"Give a fiscal year and its first month, as {option('fiscal_year')} {example}."


def year_of(text: str) -> int:
    written = re.fullmatch(r"(?:[cf]y ?)?(\d\d|\d{4})(?:\.0+)?", text.strip(), re.IGNORECASE)
    year = written and int(written[1]) + 2000 * (len(written[1]) == 2)
    if not year or year not in YEARS:
        raise CurableError(f"{quoted(text)} is not a year.", "Write it as 2017.")
    return year


def parse_period(
    text: str, year: int | None, fiscal: FiscalYear, style: Style, *, is_fiscal: bool = False
) -> date | Month | SpecialPeriod:
    """Read JAN-17, ADJ-17, 013/2017, or 7 of a `year`. A year alone stands for its last month.

    2017-07 is July, unless its column `is_fiscal`. Raises CurableError.
    """
    if not re.fullmatch(r"\d{6,7}", text):
        with suppress(CurableError):
            day: date = DATE.read(text, style)
            return day
    bare = re.sub(r"^(\d+)\.0+$", r"\1", text.lower().rpartition(" : ")[2].strip())
    words, numbers = re.findall(r"[a-z]+", bare), re.findall(r"\d+", bare)
    kind = next((k for k, form in _KINDS.items() if any(map(form.fullmatch, words))), None)
    if kind:
        bare = _KINDS[kind].sub("", bare).strip(" -_/()")
        words = re.findall(r"[a-z]+", bare)
    names = [word for word in words if is_month_name(word)]
    if set(words) - {*names, *_FISCAL, *_PLAIN} or len(names) > 1 or len(numbers) > 2:
        raise _not_a_period(text)
    if names:
        month = _named_month(bare, names[0], numbers, year, fiscal, style)
        return _special(month, month, kind, 0) if kind else month
    own_year, number = _year_and_number(text, numbers, year, is_special=bool(kind))
    is_plain = len(numbers) + (len(numbers[0]) == 6) == 2 if numbers else False
    if is_plain and not (is_fiscal or kind or _FISCAL & set(words) or 3 in map(len, numbers)):
        fiscal = CALENDAR if number in range(1, 13) else fiscal
    first = fiscal.first(own_year)
    if kind or number == 0:
        return _special(first, first + 11, kind or "opening", number or 0)
    if number is None or number <= 12:
        return first + ((number or 12) - 1)
    if number > _LAST_ADJUSTMENT and number < 900:
        raise _not_a_period(text)
    return _special(first, first + 11, "closing" if number == _CLOSING else "adjustment", number)


def _special(first: Month, last: Month, kind: str, number: int) -> SpecialPeriod:
    if kind == "opening":
        return SpecialPeriod(first, "opening")
    return SpecialPeriod(last, "closing" if kind == "closing" else "adjustment", number)


def _named_month(
    text: str, name: str, numbers: list[str], year: int | None, fiscal: FiscalYear, style: Style
) -> Month:
    number: int = MONTH.read(f"{name} 2000").number
    if "fy" in text and numbers:
        return fiscal.named(year_of(numbers[0]), number)
    if numbers and not (year and text.startswith(numbers[0]) and int(numbers[-1]) <= 12):
        month: Month = MONTH.read(text, style)
        return month
    return fiscal.named(_known(year, text), number)


def _year_and_number(
    text: str, numbers: list[str], year: int | None, *, is_special: bool
) -> tuple[int, int | None]:
    match numbers:
        case [] if is_special:
            return _known(year, text), None
        case [only] if len(only) == 4 or (
            len(only) == 2 and (text.lower().startswith("fy") or (is_special and int(only) > 13))
        ):
            return year_of(only), None
        case [only] if len(only) <= 3:
            return (_known(year, text), int(only)) if year or not is_special else (year_of(only), 0)
        case [only] if len(only) in (6, 7):
            is_year_first = int(only[:4]) in YEARS
            name, number = (only[:4], only[4:]) if is_year_first else (only[-4:], only[:-4])
            return year_of(name), int(number)
        case [first, second] if not re.fullmatch(r"\d{4}\.1", text):
            if len(first) == 4 or text.lower().startswith("fy"):
                return year_of(first), int(second)
            if len(first) == 2 and int(first) > _LAST_ADJUSTMENT >= int(second):
                return year_of(first), int(second)
            if len(second) == 4 or int(second) > 12:
                return year_of(second), int(first)
    raise _not_a_period(text)


def _known(year: int | None, text: str) -> int:
    if year is None:
        reason = f"The period {quoted(text)} has no year."
        raise CurableError(reason, fiscal_year_cure("2017=2017-01"))
    return year


def _not_a_period(text: str) -> CurableError:
    return CurableError(f"{quoted(text)} is not a period.", "Write it as 2017-12.")


_NAME = r"\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_WHEN = re.compile(
    rf"(?:\d\d?[ -])?{_NAME}(?: \d\d?,? \d{{4}}| \d\d?, \d\d|,?[ -]\d{{4}}|[ -]'?\d\d)\b"
    r"|\b\d\d?[/.-]\d\d?[/.-](?:\d{4}|\d\d)\b|\b\d{4}-\d\d(?:-\d\d)?\b|\b\d\d?/\d{4}\b"
)
_FROM = re.compile(rf"({_NAME})(?: 1)? ?(?:[-\u2013]|to|through|thru) ?(?={_NAME})")
_STAMP = re.compile(r"\b(run|print(ed)?|generated|exported|prepared|created)\b.*|.*\d:\d\d.*")
_CUE = re.compile(r"\b(as of|as at|end(ed|ing)?|through|thru|periods?|for|from|to|balances?)\b")
_YEAR_LONG = re.compile(r"\b(years?|(12|twelve) months)[ -]end|\bfye\b")
_YEAR = re.compile(r"(?:\b|(?<=fy))((?:19|20)\d\d)\b|\bfy ?(\d\d)\b")
_NUMBER = re.compile(r"\bperiods?\W*(?:0*1 ?(?:-|to|through) ?)?(\d{1,3})\b(?![/.-]\d)")


@dataclass(frozen=True, slots=True)
class TitlePeriod:
    """What titles say of the time. `first` is known only where they give a span."""

    last: Month | None = None
    first: Month | None = None
    year: int | None = None
    number: int | None = None

    @property
    def text(self) -> str:
        """The period as a cell would name it."""
        if self.last:
            return self.last.last_day.isoformat()
        return (
            f"FY{self.year} P{self.number}" if self.year and self.number else str(self.year or "")
        )


def title_period(titles: Iterable[str]) -> TitlePeriod:
    """The period of a report, apart from the day on which it was printed."""
    texts = [_STAMP.sub("", " ".join(title[:300].lower().split())) for title in titles]
    dated = [(text, own) for text in texts if (own := _months(text))]
    cued = [pair for pair in dated if _CUE.search(pair[0]) or len(pair[1]) > 1]
    months = {month for _, found in cued or dated for month in found}
    years = {year_of(a or b) for text in texts for a, b in _YEAR.findall(_WHEN.sub("", text))}
    year = years.pop() if len(years) == 1 else None
    if not months or (not cued and (len(months) > 1 or year not in (None, max(months).year))):
        numbers = [int(found[1]) for text in texts if (found := _NUMBER.search(text))]
        return TitlePeriod(year=year, number=max(numbers, default=None))
    last, first = max(months), min(months) if len(months) > 1 else None
    if any(_YEAR_LONG.search(text) for text, _ in dated):
        first = last - 11
    return TitlePeriod(last, first, year)


def _months(text: str) -> list[Month]:
    months: list[Month] = []
    for written in _WHEN.findall(text):
        for style in (US_STYLE, Style(day_first=True)):
            with suppress(CurableError):
                months.append(MONTH.read(written, style))
                break
    if len(months) == 1 and (start := _FROM.search(text)) and is_month_name(start[1]):
        months.append(months[0] - (months[0].number - MONTH.read(f"{start[1]} 2000").number) % 12)
    return months
