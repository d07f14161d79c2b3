"""Which amount each Form 1 citation of a workbook is for."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache, partial
from itertools import groupby, pairwise

from form1_inputs.form1.citations import FormCitation
from form1_inputs.form1.cited import CitedForm
from form1_inputs.form1.pages import is_balance, years_back
from form1_inputs.spreadsheet.addresses import CellAddress
from form1_inputs.spreadsheet.meaning.phrases import column_mark
from to4.audit.form1.conventions import SCALES, is_within_rounding, linked_cell
from to4.audit.form1.grid import CitingSheet, blank_inputs
from to4.audit.form1.texts import WrittenCitation, written_citations
from to4.audit.stated_periods import StatedPeriod, is_series, year_ends
from to4.audit.written import amount_in
from to4.workbooks.opening import OpenedWorkbook

_NOT_ACTUAL = re.compile(r"(?i)project|forecast|budget|estimat|pro.?forma")
_OWN_SOURCE = re.compile(r"(?i)records|books|ledger|prior.{0,12}(?:filing|update)")
_MOST_EMPTY_ROWS = 5
_LONGEST_COLUMN = 60


@dataclass(frozen=True, slots=True)
class CitedCell:
    """An amount and what is cited for it.

    It `is_implied` where a column of months cites its closing balance, and this is its opening one.
    """

    id: str
    citation: FormCitation
    written_at: str
    is_typed: bool
    is_implied: bool = False


@dataclass(frozen=True, slots=True)
class _Choice:
    """The cells that a citation may be for, the likeliest first, with the period of each.

    Unless it `is_sure` that one of them is meant, only one that holds the cited amount is taken.
    """

    written: WrittenCitation
    cells: Sequence[tuple[int, int]]
    periods: Sequence[StatedPeriod]
    is_sure: bool = True


def cited_cells(workbook: OpenedWorkbook, form: CitedForm | None = None) -> list[CitedCell]:
    """In the sheets' order. Where a row has several amounts, `form` helps to choose."""
    blanks = cache(partial(blank_inputs, workbook))
    found: dict[str, CitedCell] = {}
    near_a_citation: set[str] = set()
    for each in workbook.model.spreadsheet.sheets:
        sheet = CitingSheet(workbook, each, blanks)
        choices = list(_choices(sheet, written_citations(sheet)))
        near_a_citation.update(sheet.id(*at) for choice in choices for at in choice.cells)
        for cited in _Chooser(workbook, sheet, form, choices).cited():
            if cited.id not in found or _rank(cited) > _rank(found[cited.id]):
                found[cited.id] = cited
    for cited in [each for each in found.values() if not each.is_typed]:
        source = linked_cell(workbook.model, cited.id)
        if source != cited.id and not workbook.model.formula(source):
            del found[cited.id]
            if source not in near_a_citation:
                found.setdefault(source, replace(cited, id=source, is_typed=True))
    order = {sheet.name: at for at, sheet in enumerate(workbook.model.spreadsheet.sheets)}
    addresses = {id: CellAddress.of(id) for id in found}
    ids = sorted(found, key=lambda id: (order.get(addresses[id].sheet, 0), addresses[id]))
    return [found[id] for id in ids if addresses[id].sheet in order]


def unplaced_citations(workbook: OpenedWorkbook, cited: Iterable[CitedCell]) -> list[str]:
    """The cells that cite a line of Form 1 with no amount that it could be for."""
    placed = {each.written_at for each in cited}
    sheets = (CitingSheet(workbook, each, dict) for each in workbook.model.spreadsheet.sheets)
    return [
        sheet.id(row, column)
        for sheet in sheets
        for row, column, citation, _ in written_citations(sheet)
        if citation.terms and sheet.id(row, column) not in placed and not sheet.amounts(row)
    ]


def _rank(cited: CitedCell) -> tuple[bool, bool]:
    return bool(cited.citation.terms), not cited.is_implied


def _choices(sheet: CitingSheet, citations: Sequence[WrittenCitation]) -> Iterator[_Choice]:
    citing_rows = {each.row for each in citations}
    for row, group in groupby(citations, key=lambda each: each.row):
        in_row, columns = list(group), sheet.amounts(row)
        if columns:
            for written, own in zip(in_row, _shared_out(sheet, in_row, columns), strict=True):
                yield _in_row(sheet, written, row, own)
            continue
        for written in in_row:
            cells = _column_run(sheet, written, 1) or _column_run(sheet, written, -1)[::-1]
            if cells:
                periods = [sheet.row_period(at) for at, _ in cells]
                is_alone = sum(sheet.is_typed(*at) for at in cells) == 1
                yield _Choice(written, cells, periods, is_alone and cells[0][0] > row)
            elif row + 1 not in citing_rows:
                yield replace(
                    _in_row(sheet, written, row + 1, sheet.amounts(row + 1)), is_sure=False
                )


def _shared_out(
    sheet: CitingSheet, citations: Sequence[WrittenCitation], columns: Sequence[int]
) -> list[list[int]]:
    """The columns that each of a row's citations may be for, the likeliest first."""
    places = [each.column for each in citations]
    cited = [each.citation for each in citations if each.citation.terms]
    lines = {tuple(place[:2] for place in each.places) for each in cited}
    periods = [sheet.column_period(citations[0].row, at) for at in columns]
    # The two ends of one line find their own columns, by date.
    is_dated = len(lines) == 1 and (is_series(periods) or None not in year_ends(periods))
    named = [[at for at in columns if _is_subject(sheet, each, at)] for each in citations]
    if all(named) and not is_dated:
        return named
    if is_dated or len(set(map(str, cited))) < 2:
        return [_by_likelihood(sheet, each, columns) for each in citations]
    follows_amount = columns[0] < places[0] and columns[-1] < places[-1]
    bounds = [0, *places] if follows_amount else [*places, columns[-1] + 1]
    shares = [[at for at in columns if low < at < high] for low, high in pairwise(bounds)]
    if all(shares):
        return [share[::-1] if follows_amount else share for share in shares]
    # The citations stand together, in the order of their amounts.
    typed = [at for at in columns if sheet.is_typed(citations[0].row, at)]
    return [typed[at : at + 1] for at in range(len(citations))]


def _is_subject(sheet: CitingSheet, written: WrittenCitation, column: int) -> bool:
    """Whether a citation starts by naming a column, by its mark or its heading."""
    if mark := column_mark(written.subject):
        return sheet.layout.mark(written.row, column) == mark
    heading = sheet.layout.heading(written.row, column)
    return bool(written.subject) and heading.lower() == written.subject.lower()


def _by_likelihood(
    sheet: CitingSheet, written: WrittenCitation, columns: Sequence[int]
) -> list[int]:
    left = [at for at in columns if at < written.column]
    right = [at for at in columns if at > written.column]
    if not left or not right:
        return list(columns)
    # Between two amounts a citation follows its own, unless that is a bare account number.
    value = sheet.value(written.row, left[-1])
    is_account = type(value) is float and 100 <= value < 1000 and len(f"{value:g}") <= 5
    return right + left if is_account else left[::-1] + right


def _in_row(
    sheet: CitingSheet, written: WrittenCitation, row: int, columns: Sequence[int]
) -> _Choice:
    actual = [at for at in columns if not _NOT_ACTUAL.search(sheet.layout.heading(row, at))]
    columns = actual or columns
    periods = [sheet.column_period(row, at) for at in columns]
    if is_series(periods):
        columns = sorted(columns)
        periods = [sheet.column_period(row, at) for at in columns]
    return _Choice(written, [(row, at) for at in columns], periods)


def _column_run(sheet: CitingSheet, written: WrittenCitation, step: int) -> list[tuple[int, int]]:
    """The amounts under a citation, or over it, as far as the next heading."""
    merged = (each for each in sheet.sheet.merges if (each.top, each.left) == written[:2])
    for column in range(written.column, next((each.right for each in merged), written.column) + 1):
        cells, last = [], written.row
        for row in range(last + step, max(last + step * _LONGEST_COLUMN, 0), step):
            if column in sheet.amounts(row):
                cells.append((row, column))
                last = row
            elif abs(row - last) > _MOST_EMPTY_ROWS or (cells and sheet.value(row, column)):
                break
        if cells:
            return cells
    return []


class _Chooser:
    """Settles one sheet's choices. Rows of one shape are taken to have their amounts alike."""

    def __init__(
        self,
        workbook: OpenedWorkbook,
        sheet: CitingSheet,
        form: CitedForm | None,
        choices: Sequence[_Choice],
    ) -> None:
        self._workbook, self._sheet, self._form = workbook, sheet, form
        self._choices = [each for each in choices if each.cells]
        self._votes = Counter(
            (_shape(choice), column)
            for choice in self._choices
            for _, column in self._holding(choice, choice.written.citation)
        )

    def cited(self) -> Iterator[CitedCell]:
        for choice in self._choices:
            written_at = self._sheet.id(*choice.written[:2])
            for at, citation, is_implied in self._settled(choice):
                is_typed = self._sheet.is_typed(*at)
                yield CitedCell(self._sheet.id(*at), citation, written_at, is_typed, is_implied)

    def _settled(self, choice: _Choice) -> Iterator[tuple[tuple[int, int], FormCitation, bool]]:
        citation, cells = choice.written.citation, choice.cells
        opening, closing = (None if at is None else cells[at] for at in year_ends(choice.periods))
        is_of_year_end = all(map(is_balance, citation.places))
        is_monthly = is_series(choice.periods)
        if (ends := citation.ends()) and opening and closing:
            yield opening, ends[0], False
            yield closing, ends[1], False
        elif is_monthly and is_of_year_end:
            is_opening = citation.is_last_years or any(map(years_back, citation.places))
            if at := opening if is_opening else closing:
                yield at, citation, False
            if opening and not is_opening and citation.terms and not self._has_source(opening):
                yield opening, replace(citation, is_last_years=True), True
        elif is_monthly:
            totals = [
                at for at, period in zip(cells, choice.periods, strict=True) if not period.month
            ]
            yield from ((at, citation, False) for at in totals[:1])
        elif at := self._likeliest(choice, opening, closing):
            is_earlier = citation.is_last_years or self._is_opening_row(choice, at)
            yield at, replace(citation, is_last_years=is_earlier), False

    def _likeliest(
        self, choice: _Choice, opening: tuple[int, int] | None, closing: tuple[int, int] | None
    ) -> tuple[int, int] | None:
        citation = choice.written.citation
        holding = self._holding(choice, citation)
        is_opening = citation.is_last_years or any(map(years_back, citation.places))
        if opening and closing and not holding:
            return opening if is_opening else closing
        if not choice.is_sure:
            holding = holding or self._holding(choice, replace(citation, is_last_years=True))
            return next(iter(holding), None)
        last_years = self._holding(choice, replace(citation, is_last_years=True))

        def likelihood(at: tuple[int, int]) -> tuple[bool, ...]:
            votes = self._votes[_shape(choice), at[1]]
            is_typed = self._sheet.is_typed(*at)
            return votes > 1, at in holding, votes > 0, at in last_years, is_typed and bool(holding)

        return max(choice.cells, key=likelihood)

    def _is_opening_row(self, choice: _Choice, at: tuple[int, int]) -> bool:
        """Whether a closing balance is cited on a row for the year before, as page 219 must be."""
        citation, row = choice.written.citation, at[0]
        is_closing = all(is_balance(each) and not years_back(each) for each in citation.places)
        if not is_closing or citation.is_average:
            return False
        own, following = self._sheet.row_period(row), self._sheet.row_period(row + 1)
        is_year_before = bool(own.year and own.month == following.month == 12)
        is_year_before = is_year_before and following.year == (own.year or 0) + 1
        starts_months = own.month == 12 and following.month == 1
        if self._sheet.row_period(row - 1).month == 11:
            return False
        return starts_months or is_year_before or (own.end < 0 < following.end)

    def _has_source(self, at: tuple[int, int]) -> bool:
        texts = self._sheet.rows.get(at[0], {}).values()
        return any(isinstance(text, str) and _OWN_SOURCE.search(text) for text in texts)

    def _holding(self, choice: _Choice, citation: FormCitation) -> list[tuple[int, int]]:
        """The cells that hold the cited amount, in any unit and with either sign."""
        filed = self._form.value(citation) if self._form else ""
        if not isinstance(filed, Decimal) or not filed:
            return []
        amounts = {at: amount_in(self._workbook, self._sheet.id(*at)) for at in choice.cells}
        return [
            at
            for at, amount in amounts.items()
            if amount and any(is_within_rounding(abs(amount), abs(filed), each) for each in SCALES)
        ]


def _shape(choice: _Choice) -> tuple[int, ...]:
    return choice.written.column, *(column for _, column in choice.cells)
