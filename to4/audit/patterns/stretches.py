"""Which cells belong in a range that leaves them out."""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from form1_inputs.spreadsheet.addresses import CellRange, Key
from form1_inputs.spreadsheet.syntax import Infix, Ref, walk
from to4.audit.patterns.survey import (
    DOWN,
    Direction,
    WorkbookSurvey,
    is_in_line,
    moved,
)

_MONTHS = re.compile(r"\b(?:(13|thirteen)|12|twelve)[- ]*(?:mo|cp|point)", re.IGNORECASE)
_SET_APART = re.compile(r"\b(?:memo|of which|information\w* only|not included)\b", re.IGNORECASE)
_WITHOUT = re.compile(r"\b(?:excl(?:uding|\.)?|except|without|before|w/o) (\w+(?: \w{3,})?)")
_MOST_LEFT_OUT = 3
_FARTHEST_TOTAL = 3


class Stretch(NamedTuple):
    """The cells of one row or one column, from `first` to `last`, that the cell `total` adds up."""

    survey: WorkbookSurvey
    total: Key
    first: Key
    last: Key
    direction: Direction

    @property
    def area(self) -> CellRange:
        return CellRange(*self.first, *self.last[1:])

    @property
    def length(self) -> int:
        return self.last[self.direction] - self.first[self.direction] + 1

    @property
    def is_monthly(self) -> bool:
        start, end = (self.survey.period(each, self.direction) for each in (self.first, self.last))
        if not (start and end and start.month and end.month):
            return False
        return (end.month - start.month - self.length + 1) % 12 == 0

    def months_left_out(self, is_average: bool, divisor: float | None) -> list[Key]:
        """The months that would make it up to a year of 12, or to 13 month-ends."""
        survey, way = self.survey, self.direction
        before, after = ([at for at in self._next_to(n) if survey.period(at, way)] for n in (-1, 1))
        there = self.length + len(before) + len(after)
        stated = _MONTHS.search(survey.wording(self.total))
        is_13 = bool(stated[1]) if stated else there == 13 and (is_average or divisor == 12)
        wanted = 13 if is_13 or divisor == 13 else 12
        if not 0 < wanted - self.length <= _MOST_LEFT_OUT or not wanted <= there <= 13:
            return []
        if any(map(self._is_in_another_period, (*before, *after))):
            return []
        return [*after, *before][: wanted - self.length]

    def lines_left_out(self, is_alone: bool) -> list[Key]:
        """The amounts at either end of a total's own list that nothing else adds up.

        `is_alone` says that the sum is all of the formula.
        """
        survey, total, way = self.survey, self.total, self.direction
        if not is_in_line(total, self.first, way):
            return []
        if not is_alone and not survey.is_total(total, way):
            return []
        step = 1 if total > self.last else -1
        near = self._next_to(step)
        edge = near[-1] if near else self.last if step > 0 else self.first
        if abs(total[way] - edge[way]) > _FARTHEST_TOTAL:
            return []
        far = self._beyond(-step) if is_alone and survey.reaches_result(total) else []
        return [each for side in (near, far) if self._are_its_lines(side) for each in side]

    def belongs(self, cell: Key) -> bool:
        """Whether a cell reads as one more line of the list, and is in no other total."""
        survey, way = self.survey, self.direction
        title = survey.title(cell, way)
        is_summary = (survey.is_total(cell, way) and cell > self.last) or survey.is_average(
            cell, way
        )
        excluded = _WITHOUT.findall(survey.title(self.total, way).lower())
        if not title or is_summary or _SET_APART.search(title):
            return False
        if any(words in title.lower() for words in excluded):
            return False
        if not any(survey.is_formatted_alike(cell, each) for each in (self.first, self.last)):
            return False
        totals = [each for each, _ in survey.totals_of(cell) if is_in_line(each, cell, way)]
        if min(self.last, self.total) < cell < max(self.first, self.total):
            # Between the list and its total, only a sum that has the rest too gives it a place.
            return not any(
                survey.reads(at, self.total) or survey.reads(at, self.first) for at in totals
            )
        is_in_another = any(len(list(survey.summed(each))) > 1 for each in totals)
        return not is_in_another or self._is_listed_beside(cell)

    def _are_its_lines(self, cells: Sequence[Key]) -> bool:
        return len(cells) <= _MOST_LEFT_OUT and all(map(self.belongs, cells))

    def _beyond(self, step: int) -> list[Key]:
        """The figures at the end away from the total, which are less surely a part of the list."""
        far = self._next_to(step)
        if len(far) > 1 and self._is_lost(far[0]) and not self.survey.is_unused(far[1]):
            return far[:1]
        if listed := list(takewhile(self._is_listed_beside, far)):
            return listed
        return [] if len(far) >= _MOST_LEFT_OUT or any(map(self._has_own_use, far)) else far

    def _is_listed_beside(self, cell: Key) -> bool:
        """Whether another column's total, on the same line, adds this line to the list's."""
        survey, (sheet, row, column) = self.survey, self.total
        columns = survey.workbook.labels.sheet(sheet).figures(row) if self.direction == DOWN else ()
        return any(
            {(1, (sheet, at[1], each)) for at in (cell, self.first, self.last)}
            <= set(survey.summed((sheet, row, each)))
            for each in columns
            if each != column
        )

    def _is_lost(self, cell: Key) -> bool:
        """Whether nothing uses a cell, and the result does not have its parts in another way."""
        survey, parts = self.survey, self.survey.sources(cell)
        is_counted = len(parts) > 1 and all(map(survey.reaches_result, parts))
        return survey.is_unused(cell) and not is_counted

    def _next_to(self, step: int) -> list[Key]:
        """The figures that follow on from one end, and that the total does not read."""
        survey, way = self.survey, self.direction
        at = self.first if step < 0 else self.last
        found: list[Key] = []
        if at not in survey.values:
            return found
        while len(found) <= _MOST_LEFT_OUT and survey.is_figure(at := moved(at, way, step)):
            if at == self.total or survey.reads(self.total, at) or survey.reads(at, self.total):
                break
            if any(map(self.area.holds, survey.sources(at))) and not survey.period(at, way):
                break
            found.append(at)
        return found

    def _has_own_use(self, cell: Key) -> bool:
        """Whether the result takes up a cell in a way in which it does not take up the list."""
        survey, origin = self.survey, self.survey.origin(cell).key
        usual = {id(survey.formulas[at]) for at in survey.readers(self.first)}
        return any(
            survey.reaches_result(at) and survey.origin(at).key != origin
            for at in survey.readers(cell)
            if id(survey.formulas[at]) not in usual and not self._is_share(at)
        )

    def _is_share(self, reader: Key) -> bool:
        """Whether a formula divides by the total, as one that takes a part's share of it does."""
        tree = self.survey.trees.get(reader)
        divisors = (
            (x.right for x in walk(tree) if isinstance(x, Infix) and x.operator == "/")
            if tree
            else ()
        )
        return any(isinstance(x, Ref) and x.first_at(*reader[1:]) == self.total for x in divisors)

    def _is_in_another_period(self, month: Key) -> bool:
        """Whether a month is in another total of months, of which the range's are no part."""
        survey, way = self.survey, self.direction
        others = set(survey.readers(month)) - set(survey.readers(self.first))
        return any(
            sum(is_in_line(at, month, way) for at in survey.sources(each)) > 2
            for each in others
            if not survey.period(each, way)
        )
