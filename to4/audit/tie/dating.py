"""The period of a workbook's figure, and the year of the workbook."""

import re
from collections import Counter
from collections.abc import Iterable

from form1_inputs.case.items import Kind
from form1_inputs.common.months import Month
from form1_inputs.spreadsheet.addresses import CellAddress
from to4.audit.stated_periods import StatedPeriod, period_in
from to4.audit.tie.figures import WorkbookFigures
from to4.audit.tie.vocabulary import words_of
from to4.formula.periods import Periods

_BASE_YEAR = re.compile(
    r"(?i)(?:ending|ended|base (?:period|year)|calendar year)\D*(?:\d\d?\D+)*(20\d\d)"
)
_NEW_YEARS_DAY = re.compile(r"(?i)\bjan\w*\.? 0?1\b|\b0?1/0?1/")
_LAST_YEAR = re.compile(r"(?i)\b(?:prior|previous|last)[ -]year|\bpy\b")
_AVERAGE = re.compile(r"(?i)\bav(?:era)?ge?\b")


def stated_period(figures: WorkbookFigures, id: str) -> StatedPeriod:
    """What a cell's label and heading say of its date, with a year from beside or above it."""
    label = figures.workbook.labels.of(id)
    texts = [label.label, label.heading]
    if not words_of(label.heading).unknown and words_of(label.label).unknown:
        texts.reverse()  # A long label may mention a date that is not its amount's.
    stated = [period_in(text) for text in texts]
    month = next((each.month for each in stated if each.month), None)
    if month:
        beside = [each.text for each in label.row_texts if re.fullmatch(r"20\d\d", each.text)]
        stated += map(period_in, beside)
    year = next((each.year for each in stated if each.year), None)
    return StatedPeriod(month, year, next((each.end for each in stated if each.end), 0))


def stated_month(figures: WorkbookFigures, id: str) -> Month | None:
    month, year, _ = stated_period(figures, id)
    return Month(year, month) if month and year else None


def base_year(figures: WorkbookFigures, balances: Iterable[str]) -> int | None:
    """The year in which the Base Period ends: that of the closing balances, or else the titles'."""
    months = Counter(filter(None, (stated_month(figures, id) for id in balances)))
    ends = [month for month in months if month - 12 in months]
    if ends:
        return max(ends, key=lambda month: (min(months[month], months[month - 12]), month)).year
    labels, sheets = figures.workbook.labels, figures.workbook.model.spreadsheet.sheets
    titles = (title for each in sheets for title in labels.sheet(each.name).pages[0].titles)
    years = Counter(int(match[1]) for title in titles if (match := _BASE_YEAR.search(title[:200])))
    years = years or Counter(month.year for month in months if month.number == 12)
    return max(years, key=lambda year: (years[year], year), default=None)


def balance_month(
    figures: WorkbookFigures, id: str, kind: Kind, periods: Periods, cited_years_back: int | None
) -> Month | None:
    """The month at whose end a balance stands, or None if nothing says."""
    for cell in figures.repeats(id):
        if figures.is_figure(cell) and (month := _month_of(figures, cell, kind, periods)):
            return month
    if cited_years_back is not None:
        return periods.opening if cited_years_back else periods.closing
    is_average = _AVERAGE.search(figures.workbook.labels.of(id).name) or figures.means(id)
    return periods.closing if kind is Kind.CLOSING and not is_average else None


def _month_of(figures: WorkbookFigures, id: str, kind: Kind, periods: Periods) -> Month | None:
    number, year, end = stated_period(figures, id)
    label = figures.workbook.labels.of(id)
    text = f"{label.label} {label.heading}"
    if kind is not Kind.MONTHLY and _NEW_YEARS_DAY.search(text):
        return Month(year or periods.year, 1) - 1
    if number and year:
        return Month(year, number)
    if number and number != periods.closing.number:
        return next(month for month in periods.base.months if month.number == number)
    if year and not _AVERAGE.search(text):
        return Month(year, periods.closing.number) - (12 if end < 0 else 0)
    if end < 0 or _LAST_YEAR.search(text):
        return periods.opening
    if number and (place := _place_in_series(figures, id)) is not None:
        return periods.closing if place else periods.opening
    return periods.closing if end > 0 else None


def _place_in_series(figures: WorkbookFigures, id: str) -> int | None:
    """Which of 13 months a December with no year is."""
    for mean in figures.means(id):
        cells = sorted(figures.operands[mean], key=CellAddress.of)
        if len(cells) == 13 and id in cells and stated_period(figures, cells[1]).month == 1:
            return cells.index(id)
    return None
