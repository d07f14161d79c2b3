"""Which line of one filing is which line of another, whatever their cycles and row orders."""

import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

from form1_inputs.case import Case, Entry, ForecastRow
from form1_inputs.case.input_ids import entry_id, forecast_id
from form1_inputs.case.items import ITEMS, Kind
from form1_inputs.common.months import Month
from form1_inputs.common.names import fold
from statements import Book, Line, Role
from to4.formula.periods import Periods

_Row = TypeVar("_Row")
_MONTH_PART = re.compile(r"(?<=\.)[12]\d{3}-(?:0[1-9]|1[0-2])(?=\.|$)")
_YEAR_PART = re.compile(r"(?<=\.)[12]\d{3}$")
_FORECAST_ROW = re.compile(r"forecast\.\d+\.")


class Alignment:
    """Matches lines across two filings: a pair has one `identity`, the later line's id."""

    def __init__(self, before: Case, earlier_book: Book, after: Case) -> None:
        self._earlier_book = earlier_book
        self._years = after.base_year - before.base_year
        self.shift = Periods.of(after.cycle).closing.since(Periods.of(before.cycle).closing)
        self._renamed = _forecast_ids(before, after) | _list_ids(before, after)

    def identity(self, line: Line) -> str:
        if line.statement.book is not self._earlier_book:
            return line.id
        if line.id in self._renamed:
            return self._renamed[line.id]
        if row := _FORECAST_ROW.match(line.id):
            return self._renamed[row[0]] + line.id[row.end() :]
        if line.role is Role.FIXED and (year := _YEAR_PART.search(line.id)):
            return f"{line.id[: year.start()]}{int(year[0]) + self._years}"
        return _MONTH_PART.sub(lambda month: str(Month.parse(month[0]) + self.shift), line.id)


def _forecast_ids(before: Case, after: Case) -> dict[str, str]:
    def project(row: ForecastRow) -> tuple[str, str]:
        return row.kind, row.project if row.kind.startswith("incentive") else fold(row.project)

    def whole(row: ForecastRow) -> tuple[Any, ...]:
        return project(row), row.month, row.amount, row.hv_share is None, row.hv_share or 0

    match_keys = (
        whole,
        lambda row: (project(row), row.month, row.amount),
        lambda row: (project(row), row.month),
        lambda row: (project(row), row.amount),
        project,
    )
    matches = _match(before.forecast, after.forecast, match_keys, whole)
    return {forecast_id(old, ""): forecast_id(new, "") for old, new in matches.items()}


def _list_ids(before: Case, after: Case) -> dict[str, str]:
    def whole(entry: Entry) -> tuple[Any, ...]:
        return fold(entry.note), entry.amount

    match_keys = (whole, lambda entry: fold(entry.note), lambda entry: entry.amount)
    old_rows, new_rows = before.entries(), after.entries()
    ids = {}
    for name, item in ITEMS.items():
        if item.kind is Kind.ANNUAL_LIST:
            old = old_rows.get((name, str(before.base_year), ""), [])
            new = new_rows.get((name, str(after.base_year), ""), [])
            for position, other in _match(old, new, match_keys, whole).items():
                ids[entry_id(name, part=position)] = entry_id(name, part=other)
    return ids


def _match(
    before: Sequence[_Row],
    after: Sequence[_Row],
    match_keys: Sequence[Callable[[_Row], Hashable]],
    order: Callable[[_Row], tuple[Any, ...]],
) -> dict[int, int]:
    """For each earlier row's position from 1, the later row's, or a negative one if it is gone.

    The strictest key is tried first. Ties go by content, so that row order has no say.
    """
    old = dict(sorted(enumerate(before, 1), key=lambda each: order(each[1])))
    new = dict(sorted(enumerate(after, 1), key=lambda each: order(each[1])))
    matches = {}
    for key in match_keys:
        candidates: dict[Hashable, list[int]] = {}
        for position, row in reversed(new.items()):
            candidates.setdefault(key(row), []).append(position)
        for position, row in list(old.items()):
            if alike := candidates.get(key(row)):
                matches[position] = alike.pop()
                del old[position], new[matches[position]]
    return matches | {position: -position for position in old}
