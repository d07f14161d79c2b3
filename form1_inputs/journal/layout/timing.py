"""How an export tells the time: by its columns, its titles, or what the user says."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from form1_inputs.common.months import Month
from form1_inputs.common.names import quoted
from form1_inputs.journal.days import Timing, When, day_of, day_or_none
from form1_inputs.journal.layout.header_row import ExportHeader
from form1_inputs.journal.layout.header_words import NAMES, key_of
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.journal.periods import (
    CALENDAR,
    WHOLE_YEAR,
    FiscalYear,
    SpecialPeriod,
    TitlePeriod,
    fiscal_year_cure,
    month_of,
    title_period,
)
from form1_inputs.tables import MONTH, Style
from form1_inputs.tables.body import BodyRow
from form1_inputs.tables.cells import cell_text
from form1_inputs.tables.dates import is_month_name
from statements import CurableError, InputError, Source, problem
from statements.options import option

_FISCAL = re.compile(r"fiscal|\bfye?\b|\bfy\d|\byear[ -]end(ed|ing|s)\b", re.IGNORECASE)
_STARTS = re.compile(r"\b(?:start|begin)\w* (?:in |on )?(?:1 )?([a-z]{3})", re.IGNORECASE)
_ENDS = re.compile(r"\bend\w* (?:in |on )?(?:3[01] )?([a-z]{3})", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class ExportTime:
    timing: Timing
    # What stands for a year or a period that no column gives. Headings may change it.
    year: str | None = None
    period: str | None = None
    # The month whose start a column of beginning balances is for, if not each row's own.
    opening_period: str = ""
    # Whether each amount is for more than a month, and the first of those if a title gives it.
    is_span: bool = False
    first: Month | None = None
    # Whether periods were numbered, so that the fiscal year placed them.
    is_numbered: bool = False

    def filled(self, when: When) -> When:
        year = self.year if when.year is None and when.date is None else when.year
        return When(when.date, year, self.period if when.period is None else when.period)


def find_time(
    file: str,
    header: ExportHeader,
    titles: Sequence[str],
    body: Sequence[BodyRow],
    style: Style,
    mapping: JournalMap,
) -> ExportTime:
    """Raises InputError where the file does not show which months it is for."""
    roles, source = header.roles, Source(file, header.row)
    title = title_period(titles[:-1])
    title = title if title.text else title_period(titles[-1:])  # the sheet's name
    start = _first_month(titles, title)
    fiscal = mapping.fiscal_year or _fiscal_year(title, start)
    key = {role: key_of(header.texts[index]) for role, index in roles.items()}
    timing = Timing(fiscal, "fiscal" in key.get("period", ""), key.get("date") == "juliandate")
    year = mapping.fiscal_year.name if mapping.fiscal_year else None
    if title.last and not title.year and (title.first or title.last) >= title.last - 11:
        year = year or (title.last.year if start == 1 else fiscal.name)
    time = ExportTime(timing, str(title.year or year or "") or None)
    times = list(dict.fromkeys(map(header.when, body)))
    if "date" in roles and not header.across:
        return replace(time, timing=_beside_dates(times, timing, style))
    if header.across:
        periods = list(dict.fromkeys(each.period for each in header.across.values()))
        years = (when.year for when in times if day_or_none(When(year=when.year), timing, style))
        dated = [day for each in periods if (day := day_or_none(When(period=each), timing, style))]
        if dated and not time.year and fiscal == CALENDAR:  # for a column of adjustments
            time = replace(time, year=str(max(map(month_of, dated)).year))
        times = [When(None, own, each) for own in [next(years, time.year)] for each in periods]
        time = replace(time, opening_period=_first_across(times, timing, style, source))
        time = replace(time, is_span=all(map(WHOLE_YEAR.fullmatch, periods)))
    elif "period" not in roles:
        time = _without_columns(time, title, header, body, mapping, source)
    elif all(WHOLE_YEAR.fullmatch(when.period) for when in times if when.period):
        time = replace(time, is_span=True)
    else:
        time = replace(time, timing=replace(timing, is_monthly=True))
    other = replace(timing, fiscal=FiscalYear(fiscal.name, fiscal.start + 1))
    filled = [time.filled(when) for when in times] or [time.filled(When())]
    is_numbered = any(day_or_none(w, timing, style) != day_or_none(w, other, style) for w in filled)
    is_named = mapping.fiscal_year or (start != 1 and title.year and title.last)
    if is_numbered and not is_named and (start != 1 or _months_show_fiscal_year(header, body)):
        message = "It shows a fiscal year that is not the calendar's, but not which year that is."
        raise InputError(problem("choice", source, message, fiscal_year_cure()))
    return replace(time, is_numbered=is_numbered)


def _first_month(titles: Sequence[str], title: TitlePeriod) -> int:
    """The number of the month in which the titles say that the fiscal year starts."""
    fiscal = [text[:300] for text in titles if _FISCAL.search(text[:300])]
    if fiscal and title.last and title.first == title.last - 11:
        return title.first.number
    for text in fiscal:
        for form, later in ((_STARTS, 0), (_ENDS, 1)):
            found = form.search(text)
            if found and (month := title_period([f"{found[1]} 2000"]).last):
                return (month + later).number
    return 1


def _months_show_fiscal_year(header: ExportHeader, body: Sequence[BodyRow]) -> bool:
    """Whether period 1 is named July, say, or a year's months run on from December to January."""
    keys = set(map(key_of, NAMES["period"]))
    columns = [n for n, text in enumerate(header.texts) if key_of(text) in keys]
    by_year: dict[str, dict[int, None]] = {}
    for row in body:
        texts = [cell_text(row.at(index)) for index in columns]
        named = [month for text in texts if (month := _month_named(text))]
        numbers = {int(text) for text in texts if text.isdecimal() and len(text) <= 3}
        if named and numbers & set(range(1, 13)) - {named[0]}:
            return True
        if named and "year" in header.roles:
            by_year.setdefault(cell_text(row.at(header.roles["year"])), {})[named[0]] = None
    steps = [[later - month for month, later in pairwise(each)] for each in by_year.values()]
    return any(len(each) > 3 and set(each) == {1, -11} for each in steps)


def _month_named(text: str) -> int | None:
    name = next(filter(is_month_name, re.findall(r"[A-Za-z]+", text[:50])), None)
    return MONTH.read(f"{name} 2000").number if name else None


def _fiscal_year(title: TitlePeriod, start: int) -> FiscalYear:
    if start == 1:
        return CALENDAR
    last = title.last or Month(2000, 1)
    first = last - (last.number - start) % 12
    return FiscalYear(title.year or (first + 11).year, first)


def _beside_dates(times: Sequence[When], timing: Timing, style: Style) -> Timing:
    """Let periods decide if most of them are the months of their lines' dates."""
    deciding = replace(timing, period_decides=True)
    agree = [
        month_of(own) == month_of(dated)
        for when in times
        if when.period
        and (dated := day_or_none(When(when.date), timing, style))
        and (own := day_or_none(when, deciding, style))
        and not isinstance(own, SpecialPeriod)
    ]
    return deciding if 2 * sum(agree) > len(agree) else timing


def _first_across(times: Sequence[When], timing: Timing, style: Style, source: Source) -> str:
    """The earliest of the periods across, which must each be known and be in order."""
    try:
        days = [day_of(when, timing, style) for when in times]
    except CurableError as error:
        raise InputError(problem("column", source, error.reason, error.cure)) from None
    months = [month_of(day) for day in days]
    has_years = all(day_or_none(When(period=when.period), timing, style) for when in times)
    is_fiscal = any("fy" in (when.period or "").lower() for when in times)
    if (is_fiscal or not has_years) and months not in (sorted(months), sorted(months)[::-1]):
        message = f"The months across start with {quoted(times[0].period)}, and have no years."
        raise InputError(problem("choice", source, message, fiscal_year_cure()))
    return times[months.index(min(months))].period or ""


def _without_columns(
    time: ExportTime,
    title: TitlePeriod,
    header: ExportHeader,
    body: Sequence[BodyRow],
    mapping: JournalMap,
    source: Source,
) -> ExportTime:
    """Take the period from the user, a column of years, the titles or the headings."""
    if mapping.period:
        first = title.first if title.last == mapping.period else None
        title = TitlePeriod(mapping.period, first)
    elif "year" in header.roles:
        return replace(time, is_span=True)
    has_headings = any(
        title_period([row.text]).last
        for row in body
        if all(row.at(n) is None for n in header.money)
    )
    if not (title.text or has_headings) and header.money:
        message = "No column was found for date or period, and no title gives one."
        cure = (
            'Export one, or name it in the mapping, under [columns], as date = "Its Header". '
            f"If it is one trial balance, give its month, as {option('period')} 2017-12."
        )
        raise InputError(problem("column", source, message, cure))
    first = title.first
    if title.year and not (title.last or title.number):
        first = time.timing.fiscal.first(title.year)
    opening = first.last_day.isoformat() if first else ""
    return replace(
        time, period=title.text, opening_period=opening, is_span=bool(first), first=first
    )
