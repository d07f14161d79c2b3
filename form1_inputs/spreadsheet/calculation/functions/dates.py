"""Dates, which a workbook holds as days from its day zero."""

import calendar
from datetime import date, timedelta

from form1_inputs.spreadsheet.calculation.functions.registry import function
from form1_inputs.spreadsheet.calculation.scope import Argument, Scope
from form1_inputs.spreadsheet.coercion import BAD_NUMBER, FormulaError, UnworkableError

# Excel counts a 29 February 1900, so its days up to that one are one out.
_FALSE_LEAP_DAY = 60


def _day(scope: Scope, serial: float) -> date:
    if serial < 0:
        raise FormulaError(BAD_NUMBER)
    is_early = serial < _FALSE_LEAP_DAY and not scope.book.date1904
    return scope.book.day_zero + timedelta(int(serial) + is_early)


def _serial(scope: Scope, day: date) -> float:
    serial = (day - scope.book.day_zero).days
    if serial <= _FALSE_LEAP_DAY and not scope.book.date1904:
        serial -= 1
    if serial < 0:
        raise FormulaError(BAD_NUMBER)
    return float(serial)


def _parts(scope: Scope, serial: float) -> tuple[int, int, int]:
    if not scope.book.date1904 and serial >= 0 and int(serial) in (0, _FALSE_LEAP_DAY):
        return (1900, 2, 29) if int(serial) else (1900, 1, 0)
    day = _day(scope, serial)
    return day.year, day.month, day.day


def _first_of(year: int, month: int) -> date:
    """The first day of a month, which may be past December or before January."""
    years, index = divmod(month - 1, 12)
    return date(year + years, index + 1, 1)


def _length(day: date) -> int:
    return calendar.monthrange(day.year, day.month)[1]


function("YEAR", "n")(lambda scope, serial: float(_parts(scope, serial)[0]))
function("MONTH", "n")(lambda scope, serial: float(_parts(scope, serial)[1]))
function("DAY", "n")(lambda scope, serial: float(_parts(scope, serial)[2]))
function("DAYS", "ii")(lambda _, end, start: float(end - start))
function("DATEVALUE", "t")(lambda scope, text: float(int(scope.number(text))))
function("TIME", "iii")(lambda _, h, m, s: (h * 3600 + m * 60 + s) % 86_400 / 86_400)
function("HOUR", "n")(lambda _, serial: float(round(serial * 86_400) // 3600 % 24))
function("MINUTE", "n")(lambda _, serial: float(round(serial * 86_400) // 60 % 60))


@function("DATE", "iii")
def _date(scope: Scope, year: int, month: int, day: int) -> float:
    serial = _serial(scope, _first_of(year + 1900 * (0 <= year < 1900), month)) + day - 1
    _day(scope, serial)
    return serial


@function("EDATE", "ni")
def _months_on(scope: Scope, serial: float, months: int) -> float:
    year, month, day = _parts(scope, serial)
    first = _first_of(year, month + months)
    return _serial(scope, first) + min(day, _length(first)) - 1


@function("EOMONTH", "ni")
def _month_end(scope: Scope, serial: float, months: int) -> float:
    year, month, _ = _parts(scope, serial)
    return _serial(scope, _first_of(year, month + months + 1)) - 1


@function("WEEKDAY", "i|i")
def _weekday(scope: Scope, serial: int, kind: int = 1) -> float:
    from_monday = (scope.book.day_zero.weekday() + serial) % 7
    if serial < 0 or kind not in (1, 2, 3, *range(11, 18)):
        raise FormulaError(BAD_NUMBER)
    first_day = {1: 6, 2: 0, 3: 0}.get(kind, kind - 11)
    return float((from_monday - first_day) % 7 + (kind != 3))


@function("NETWORKDAYS", "ii|r")
def _working_days(scope: Scope, first: int, last: int, holidays: Argument = None) -> float:
    start, end = sorted((first, last))
    _day(scope, end)
    weeks, rest = divmod(end - start + 1, 7)
    days_off = {int(day) for day in scope.numbers([] if holidays is None else [holidays])}
    odd = sum(_weekday(scope, start + day, 2) < 6 for day in range(rest))
    lost = sum(start <= day <= end and _weekday(scope, day, 2) < 6 for day in days_off)
    return float((weeks * 5 + odd - lost) * (1 if first <= last else -1))


def _thirties(start: date, end: date, first: int, last: int) -> int:
    return (end.year - start.year) * 360 + (end.month - start.month) * 30 + last - first


@function("DAYS360", "nn|b")
def _days_360(scope: Scope, first: float, last: float, is_european: bool = False) -> float:
    start, end = _day(scope, first), _day(scope, last)
    if is_european:
        return float(_thirties(start, end, min(start.day, 30), min(end.day, 30)))
    from_day = 30 if start.day == _length(start) else start.day
    return float(_thirties(start, end, from_day, min(end.day, 30) if from_day == 30 else end.day))


@function("YEARFRAC", "nn|i")
def _year_fraction(scope: Scope, first: float, last: float, basis: int = 0) -> float:
    start, end = sorted((_day(scope, first), _day(scope, last)))
    if basis == 0:
        from_day, to_day = min(start.day, 30), min(end.day, 30) if start.day >= 30 else end.day
        if start.month == 2 and start.day == _length(start):
            from_day, to_day = 30, 30 if end.month == 2 and end.day == _length(end) else to_day
        return _thirties(start, end, from_day, to_day) / 360
    if basis == 4:
        return _days_360(scope, min(first, last), max(first, last), True) / 360
    if basis not in (1, 2, 3):
        raise FormulaError(BAD_NUMBER)
    return (end - start).days / {2: 360, 3: 365}.get(basis, _year_length(start, end))


def _year_length(start: date, end: date) -> float:
    years = range(start.year, end.year + 1)
    if len(years) == 1 or (end.year - 1, end.month, end.day) > (start.year, start.month, start.day):
        return 365 + sum(map(calendar.isleap, years)) / len(years)
    return 365 + any(calendar.isleap(year) and start <= date(year, 2, 29) <= end for year in years)


@function("DATEDIF", "nnt")
def _between(scope: Scope, first: float, last: float, unit: str) -> float:
    start, end = _day(scope, first), _day(scope, last)
    if start > end:
        raise FormulaError(BAD_NUMBER)
    months = (end.year - start.year) * 12 + end.month - start.month - (end.day < start.day)
    counts = {"D": (end - start).days, "M": months, "Y": months // 12, "YM": months % 12}
    if unit.upper() not in counts:
        raise UnworkableError(f"to4 does not work DATEDIF with {unit!r}")
    return float(counts[unit.upper()])
