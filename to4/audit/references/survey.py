"""Going through a workbook's references, and deciding which figures each one speaks of.

Beside one figure a reference is plainly that figure's. Beside several, or above a column, it is
taken to be of those that agree with it and of those that are one slip away from it.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from form1_inputs.spreadsheet.addresses import CellAddress
from to4.audit.references.comparing import Comparer, Verdict
from to4.audit.references.expressions import (
    Expression,
    cells_of,
    is_additive,
    linked_cell,
    replaced,
)
from to4.audit.references.gathering import Gatherer, one_for_each_column
from to4.audit.references.outline import Outline
from to4.audit.references.placing import ABOUT, gap
from to4.audit.references.wording import Reference

_OF_SIGN = re.compile(r"(?i)neg|less|credit|revers|deduct|sign|offset|remov|exclu|net of|subtr")


class Survey:
    """`agreeing` has the cells that do as a reference says, and `faults` those that do not.

    `unread` are the references that could not be checked. `others` name only a sheet, or say
    where a figure goes, and are listed by their row.
    """

    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self.comparer = Comparer(outline)
        self.gatherer = Gatherer(outline)
        self.count = 0
        self.agreeing: dict[str, Verdict] = {}
        self.faults: dict[str, Verdict] = {}
        self.unread: list[Verdict] = []
        self.others: list[tuple[str, int, Reference]] = []
        self._probe = outline.probe
        rows, columns = self._compare()
        for verdicts in rows:
            self._settle(verdicts, list(self._faults_in_row(verdicts)))
        for verdicts in columns:
            self._settle(verdicts, list(self._faults_in_column(verdicts)))

    def _compare(self) -> tuple[list[list[Verdict]], list[list[Verdict]]]:
        rows: list[list[Verdict]] = []
        columns: dict[object, list[Verdict]] = defaultdict(list)
        for sheet, row in self.outline.rows_with_figures():
            figures = self.outline.figures(sheet, row)
            for reference in self.gatherer.beside(sheet, row):
                if reference.is_sent or reference.sheet_alone:
                    self.others.append((sheet, row, reference))
                else:
                    rows.append([self.compare(id, reference, figures) for id in figures])
            rows += [[self.compare(*each)] for each in self.gatherer.overhead(sheet, row)]
            for id in figures:
                for reference in self.gatherer.above(id):
                    key = sheet, CellAddress.of(id).column, reference
                    columns[key].append(self.compare(id, reference))
        for verdicts in (*rows, *columns.values()):
            self.agreeing |= {
                x.cell: x for x in verdicts if x.agrees and x.cell not in self.agreeing
            }
        return rows, list(columns.values())

    def compare(self, id: str, reference: Reference, figures: Sequence[str] = ()) -> Verdict:
        readings = self.gatherer.readings(reference)
        each = list(one_for_each_column(readings[0])) if readings and len(figures) > 1 else []
        if each:
            taking = [x for x in figures if not self._works_along_row(x)]
            is_paired = len(taking) == len(each) and id in taking
            readings = [each[taking.index(id)], *readings] if is_paired else [*readings, *each]
        return self.comparer.compare(id, reference, readings)

    def set_aside(self, cells: Collection[str]) -> None:
        """Take cells as sound, since it is their references that are at fault."""
        self.faults = {id: each for id, each in self.faults.items() if id not in cells}
        self.unread = [each for each in self.unread if each.cell not in cells]

    def _settle(self, verdicts: Sequence[Verdict], faults: Sequence[Verdict]) -> None:
        for each in faults:
            known = self.faults.get(each.cell)
            if known is None or (each.is_near and not known.is_near):
                self.faults[each.cell] = each
        reference = verdicts[0].reference
        if faults or any(each.agrees for each in verdicts):
            self.count += 1
            return
        # Beside typed figures, what names nothing in the workbook is the source of an input.
        worked = [each for each in verdicts if not self._probe.is_typed(each.cell)]
        is_plain = reference.names("line", "lines", "column") or not reference.tokens
        if worked and is_plain and not all(each.cell in self.agreeing for each in worked):
            nearest = min(worked, key=lambda each: each.distance)
            if all(
                (x.cell, x.reference.text) != (nearest.cell, reference.text)
                for x in self.unread[-1:]
            ):
                self.count += 1
                self.unread.append(replace(nearest, reason=nearest.reason or _doubt(nearest)))

    def _faults_in_row(self, verdicts: Sequence[Verdict]) -> Iterator[Verdict]:
        agreed = [each for each in verdicts if each.agrees]
        doubted = [x for x in verdicts if x.stated is not None and x.cell not in self.agreeing]
        if not verdicts[0].reference.is_firm:
            yield from () if agreed else filter(self._is_plain_slip, doubted)
        elif len(verdicts) == 1:
            yield from filter(self._departs, doubted)
        elif agreed:
            taken = {id for each in agreed for id in each.shared}
            doubted = [self._as_beside(each, agreed[0]) for each in doubted]
            yield from (each for each in doubted if self._is_like(each, taken))
        else:
            yield from self._likeliest(doubted)

    def _as_beside(self, verdict: Verdict, sound: Verdict) -> Verdict:
        """A typed number cannot show which figures of a line are meant, but its neighbour can."""
        if not verdict.is_typed or verdict.distance < ABOUT or sound.stated is None:
            return verdict
        own, other = CellAddress.of(verdict.cell), CellAddress.of(sound.cell)

        def moved(leaf: Expression) -> Expression:
            at = CellAddress.of(leaf) if isinstance(leaf, str) else None
            if at and (at.sheet, at.column) == (other.sheet, other.column):
                return at._replace(column=own.column).id
            return leaf

        return self.comparer.against(verdict.cell, verdict.reference, replaced(sound.stated, moved))

    def _is_plain_slip(self, verdict: Verdict) -> bool:
        """What even a reference that is read only in part can show."""
        if verdict.is_typed:
            return (
                verdict.reference.is_whole and verdict.distance < ABOUT and len(verdict.lacking) > 1
            )
        if verdict.reference.is_whole:
            return verdict.is_near and len(verdict.stray) <= len(verdict.lacking)
        if verdict.formula is not None and verdict.stated is not None and not verdict.distance:
            is_sum = is_additive(verdict.formula) and is_additive(verdict.stated)
            return is_sum and not _OF_SIGN.search(verdict.reference.text)
        # The words that were passed over may name the sheet that the formula goes to.
        sheets = {CellAddress.of(id).sheet for id in (*verdict.stray, *verdict.lacking)}
        is_swap = len(verdict.stray) == len(verdict.lacking) == len(sheets) == 1
        is_swap &= not verdict.constants
        is_short = not verdict.stray and verdict.is_near and bool(verdict.lacking)
        return (
            (is_swap or is_short)
            and verdict.formula is not None
            and self._departs(verdict)
            and not self._reaches(verdict)
        )

    def _departs(self, verdict: Verdict) -> bool:
        """A lookup or a choice is faulted only for never reaching a line that is named."""
        if verdict.is_typed or verdict.formula is not None:
            return True
        return (
            bool(verdict.lacking)
            and not self._reaches(verdict)
            and verdict.cell not in self.outline.model.held
        )

    def _reaches(self, verdict: Verdict) -> bool:
        behind = self.outline.model.upstream([verdict.cell])
        return all(id in behind for id in verdict.lacking)

    def _is_like(self, verdict: Verdict, taken: set[str]) -> bool:
        """Whether a figure is one more of the columns that a row's reference has been true of."""
        if verdict.stated is None or self._works_along_row(verdict.cell):
            return False
        own = set(cells_of(verdict.stated)) - taken
        if verdict.is_typed:
            is_alike = all(self.outline.is_ratio(x) for x in own) == self.outline.is_ratio(
                verdict.cell
            )
            return (
                bool(own)
                and is_alike
                and verdict.distance < ABOUT
                and bool(self._probe.value(verdict.cell))
            )
        source = linked_cell(verdict.stated)
        if not verdict.shared and len(verdict.lacking) == len(verdict.stray) == 1:
            (source,), (stray,) = verdict.lacking, verdict.stray
            first, second = CellAddress.of(source), CellAddress.of(stray)
            is_beneath = (first.sheet, first.column) == (second.sheet, second.column)
            return (
                bool(own)
                and is_beneath
                and self.outline.is_ratio(source) == self.outline.is_ratio(stray)
            )
        return (
            verdict.is_near
            and (bool(own) or not verdict.stray)
            and (len(verdict.shared) > 1 or bool(own) or bool(source))
        )

    def _likeliest(self, doubted: Sequence[Verdict]) -> Iterator[Verdict]:
        """No figure of the row agrees, so at least one is at fault, if it can be told which."""
        of_lines = doubted and doubted[0].reference.names("line", "lines")
        open_ = [x for x in doubted if not (of_lines and self._works_along_row(x.cell))]
        near = [each for each in open_ if each.is_near]
        alike = [each for each in open_ if self._departs(each) and self._is_same_kind(each)]
        worked = [each for each in alike if not each.is_typed]
        typed = [
            x for x in alike if x.is_typed and x.distance < ABOUT and self._probe.value(x.cell)
        ]
        if near:
            yield from near
        elif typed and (
            not worked or min(x.distance for x in typed) <= min(map(self._gap, worked))
        ):
            yield min(typed, key=lambda each: each.distance)
        elif worked:
            yield min(worked, key=self._gap)
        elif len(open_) == 1 and self._departs(open_[0]):
            yield open_[0]

    def _gap(self, verdict: Verdict) -> float:
        return gap(self._probe.value(verdict.cell), self._stated_amount(verdict))

    def _stated_amount(self, verdict: Verdict) -> float:
        return self._probe.amount(0.0 if verdict.stated is None else verdict.stated)

    def _is_same_kind(self, verdict: Verdict) -> bool:
        size = abs(self._stated_amount(verdict))
        return not size or (size <= 1) == self.outline.is_ratio(verdict.cell)

    def _faults_in_column(self, verdicts: Sequence[Verdict]) -> Iterator[Verdict]:
        agreeing = sum(each.agrees for each in verdicts)
        doubted = [
            each
            for each in verdicts
            if each.stated is not None
            and each.cell not in self.agreeing
            and not self._works_down_column(each.cell)
        ]
        slips = [each for each in doubted if each.is_near and not self._has_empty_factor(each)]
        typed = [each for each in doubted if each.is_typed and self._is_lost_formula(each)]
        if agreeing >= max(len(slips) + len(typed), 1):
            yield from slips + typed
        elif len(doubted) == len(slips) == 1 and verdicts[0].reference.is_whole:
            yield from slips

    def _has_empty_factor(self, verdict: Verdict) -> bool:
        stated: Expression = 0.0 if verdict.stated is None else verdict.stated
        return not self._probe.residue(stated)

    def _is_lost_formula(self, verdict: Verdict) -> bool:
        matters = self._stated_amount(verdict) or self._probe.value(verdict.cell)
        return bool(matters) and not self._has_empty_factor(verdict)

    def _works_along_row(self, id: str) -> bool:
        """Whether it takes an amount of its own row, as a cross total or an allocation does."""
        row = CellAddress.of(id)[:2]
        return any(CellAddress.of(each)[:2] == row for each in self.comparer.placer(id).used)

    def _works_down_column(self, id: str) -> bool:
        used = [CellAddress.of(each) for each in self.comparer.placer(id).used]
        sheet, _, column = CellAddress.of(id)
        return bool(used) and all((x.sheet, x.column) == (sheet, column) for x in used)


def _doubt(verdict: Verdict) -> str:
    if not verdict.reference.is_whole:
        return "only a part of its wording is understood"
    if verdict.formula is None:
        return "the formula is a lookup or a choice, which words cannot confirm"
    return "it is not clear which figure it describes"
