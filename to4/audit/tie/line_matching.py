"""Matching the formula's lines to a workbook's cells, and finding the readings that it follows.

The formula is worked on the workbook's inputs, and each line is looked for by its value. Where that
fails on the way to a result, a reading is tried, and then a cell in the line's place. Either is
kept only if more of the later lines are then found.
"""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from itertools import combinations
from typing import Literal

from statements import EvaluationError, Line, Values
from to4.audit.tie.cell_index import NEARLY, CellIndex, differ
from to4.audit.tie.cell_map import Link
from to4.formula.readings import READINGS, reading_id
from to4.workbooks.opening import OpenedWorkbook

Evidence = Literal["settled", "alike", "unsettled"]
RESULTS = ("btrr_eu", "btrr_caiso", "btrr_caiso_hv", "btrr_caiso_lv", "hv_trr", "lv_trr")
# The true-up works the cost of capital again, in lines with this ending. A workbook's follows its
# PYRR.
_RESTATED = ".true_up"


def with_line(values: Values, id: str, value: Decimal) -> Values:
    """The figures with a line replaced, in the true-up's restatement too."""
    twin = id + _RESTATED
    is_repeated = twin in values and values[twin] == values[id]
    return values.changed({id: value, twin: value} if is_repeated else {id: value})


class LineMatcher:
    """`links` has the cell of each line that was found. `given` ones are taken on trust."""

    def __init__(
        self,
        workbook: OpenedWorkbook,
        index: CellIndex,
        values: Values,
        inputs: Mapping[str, object],
        given: Mapping[str, Link],
    ) -> None:
        self._workbook, self._index, self._values = workbook, index, values
        self._lines = [
            line
            for id, line in values.book.lines.items()
            if id in given or (line.listed and line.unit.is_numeric and id not in inputs)
        ]
        self._inputs = inputs
        self._expected = {id: link for id, link in given.items() if link.cell}
        self._left_out = given.keys() - self._expected.keys()
        self._replaced: dict[str, Link] = {}
        self._by_value: dict[tuple[str, Decimal], Link | None] = {}
        for id in set(RESULTS) - given.keys():
            if link := index.result(values.book.lines[id], values[id]):
                self._expected[id] = link
        # A workbook may work the other readings too, off to the side.
        self._used = index.behind([link.cell for link in self._expected.values()])
        self.links = self._match()

    @property
    def readings(self) -> dict[str, str]:
        lines = self._values.book.lines
        return {name: self._values.show(lines[reading_id(name)]) for name in READINGS}

    def evidence(self, name: str) -> Evidence:
        """Whether the other option would lose a line, would change none, or fits no better."""
        values = self._values
        other = values.changed(self._flips(name))
        evidence: Evidence = "alike"
        for id, link in self.links.items():
            rule = values.book.lines[id].expr
            if rule is None or other.fails(rule) or not differ(values.of(rule), other.of(rule)):
                continue
            if not self._index.holds(link, values.of(rule), NEARLY):
                evidence = "unsettled"
            elif not self._index.holds(link, other.of(rule), NEARLY):
                return "settled"
        return evidence

    def _match(self) -> dict[str, Link]:
        tried: set[Line] = set()
        while True:
            self._follow_rounding()
            found = self._found(self._values)
            waiting = [line for line in self._open(found) if line not in tried]
            if not waiting:
                return found | self._named_zeros(found)
            if self._try_readings(self._score(found)):
                continue
            taken = {link.cell for link in found.values()}
            near = {line: link for line in waiting if (link := self._nearly(line, taken))}
            taken |= {link.cell for link in near.values()}
            for line in waiting:
                tried.add(line)
                if link := near.get(line) or self._replacement(line, taken):
                    self._replace(line, link)
                    break

    def _find(self, line: Line, values: Values) -> Link | None:
        id, value = line.id, values[line.id]
        if id in self._replaced:
            return self._replaced[id]
        if link := self._expected.get(id):
            return link if self._index.holds(link, value) else None
        is_restated = id.endswith(_RESTATED) and value == values.get(id.removesuffix(_RESTATED))
        if not value or is_restated or id in self._left_out:
            return None
        if (id, value) not in self._by_value:
            self._by_value[id, value] = self._index.with_value(line, value)
        return self._by_value[id, value]

    def _found(self, values: Values) -> dict[str, Link]:
        return {line.id: link for line in self._lines if (link := self._find(line, values))}

    def _follow_rounding(self) -> None:
        """Later lines are worked from a rounded cell, and so the formula's must be."""
        for line in self._lines:
            link = None if line.id in self._replaced else self._find(line, self._values)
            if link and not self._index.is_pasted:
                theirs = link.value(self._workbook)
                if theirs is not None and differ(theirs, self._values[line.id]):
                    self._replace(line, link)

    def _open(self, found: Mapping[str, Link]) -> list[Line]:
        """The lines not found, between those that were and a result that differs, in order."""
        book = self._values.book
        lines = [book.lines[id] for id in self._expected if id not in found]
        seen = set(lines)
        for line in lines:
            fresh = {each for each in line.operands if each not in seen}
            seen |= fresh
            lines += [e for e in fresh if e.id not in found and e.id not in self._inputs]
        # A workbook has its own tables of months and rows, and only their totals can be ours.
        wanted = (
            line
            for line in lines
            if line.id in self._expected
            or (line.listed and line.expr is not None and "." not in line.id)
        )
        return sorted(wanted, key=book.order.__getitem__)

    def _score(self, found: Mapping[str, Link]) -> int:
        return len({link.cell for link in found.values()} & self._used)

    def _flips(self, *names: str) -> dict[str, Decimal]:
        return {reading_id(name): 1 - self._values[reading_id(name)] for name in names}

    def _try_readings(self, score: int) -> bool:
        """Change the one reading, or else the two, that would find most lines."""
        for count in (1, 2):
            best, most = None, score
            for names in combinations(READINGS, count):
                with suppress(EvaluationError):
                    trial = self._values.changed(self._flips(*names))
                    if (found := self._score(self._found(trial))) > most:
                        best, most = trial, found
            if best is not None:
                self._values = best
                return True
        return False

    def _nearly(self, line: Line, taken: set[str]) -> Link | None:
        value = self._values[line.id]
        if not value or line.id in self._expected or line.id in self._left_out:
            return None
        link = self._index.with_value(line, value, NEARLY)
        return link if link and link.cell not in taken else None

    def _replacement(self, line: Line, taken: set[str]) -> Link | None:
        if line.id in self._expected or line.id in self._left_out:
            return self._expected.get(line.id)
        value = self._values[line.id]
        named = self._index.named(line, value)
        best, most = None, 0
        for link in self._index.alike(line, value):
            if link.cell not in taken and (gain := self._gain(line, link, taken)) > most:
                best, most = link, gain
        return best or (named if named and named.cell not in taken else None)

    def _gain(self, line: Line, link: Link, taken: set[str]) -> int:
        """How many more cells are found with this one in a line's place."""
        theirs = link.value(self._workbook) or Decimal(0)
        try:
            trial = with_line(self._values, line.id, theirs)
        except EvaluationError:
            return 0
        found = self._found(trial)
        gained = {e.cell for id, e in found.items() if differ(abs(trial[id]), abs(theirs))} - taken
        return len(gained & self._used)

    def _replace(self, line: Line, link: Link) -> None:
        if (theirs := link.value(self._workbook)) is not None:
            with suppress(EvaluationError):
                self._values = with_line(self._values, line.id, theirs)
                self._replaced[line.id] = link

    def _named_zeros(self, found: Mapping[str, Link]) -> dict[str, Link]:
        """A line of zero can be found only by its label."""
        done = {*found, *self._left_out}
        wanted = (line for line in self._lines if line.id not in done)
        return {
            line.id: link
            for line in wanted
            if not self._values[line.id] and (link := self._index.named(line, Decimal(0)))
            if self._index.holds(link, Decimal(0))
        }
