"""Links whose words leave the cell open: "Attachment 5", "To line 9", a line with two columns.

A link that has slipped leaves behind a figure that nothing takes, and that is the evidence here.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator

from form1_inputs.spreadsheet.addresses import CellAddress, cell_id
from to4.audit.references.comparing import Verdict
from to4.audit.references.conventions import scaled
from to4.audit.references.describing import Describer
from to4.audit.references.expressions import (
    Expression,
    Working,
    cells_of,
    is_additive,
    linked_cell,
    negated,
    replaced,
)
from to4.audit.references.outline import name_words
from to4.audit.references.placing import gap
from to4.audit.references.survey import Survey
from to4.audit.references.wording import Reference
from to4.audit.suspects import Suspect

_CHECK_LINE = re.compile(r"(?i)check|differen|variance|memo|remainder|per form|proof")
_SUMS_UP = re.compile(r"(?i)total|average|\bnet\b")
_NEAR_IN_SIZE = math.log(1.5)
_NEAR_IN_ROWS = 3
_LARGEST_SHEET = 3_000


class LinkCheck:
    def __init__(self, survey: Survey, describer: Describer) -> None:
        self._survey = survey
        self._outline = survey.outline
        self._model = survey.outline.model
        self._probe = survey.outline.probe
        self._describer = describer
        self._unused: dict[str, list[str]] = {}

    def suspects(self) -> Iterator[Suspect]:
        for sheet, row, reference in self._survey.others:
            figures = self._outline.figures(sheet, row)
            if reference.is_sent:
                yield from self._of_sent(figures, reference)
            elif reference.is_whole and not any(map(self._is_settled, figures)):
                yield from self._of_sheet(figures, reference)
        for verdict in self._survey.agreeing.values():
            yield from self._of_columns(verdict)
        yield from self._of_labels()

    def _is_settled(self, id: str) -> bool:
        return id in self._survey.agreeing or id in self._survey.faults

    def _is_unused(self, id: str) -> bool:
        """Whether nothing takes it, but for a check whose own figure goes nowhere."""
        model, labels = self._model, self._outline.workbook.labels
        return id != self._outline.workbook.result and all(
            _CHECK_LINE.search(labels.of(each).name) and not model.dependents(each)
            for each in model.dependents(id)
        )

    def _of_sent(self, figures: list[str], reference: Reference) -> Iterator[Suspect]:
        """A figure that is said to go to a line, which takes something else or is typed."""
        source, survey = figures[-1], self._survey
        verdict = survey.compare(source, reference)
        target = linked_cell(verdict.stated)
        if target is None or not reference.is_whole or not self._probe.is_amount(target):
            return
        line = self._outline.figures(*CellAddress.of(target)[:2])
        if not self._model.downstream(figures).isdisjoint(line) or any(map(self._is_settled, line)):
            return
        fetching = [x for x in line if self._probe.origin(x) != x or self._probe.is_typed(x)]
        pairs = [(x, y) for x in fetching for y in figures if self._is_unused(y)]
        if pairs:
            target, source = min(pairs, key=lambda pair: gap(*map(self._probe.value, pair)))
            says = f'{self._describer.place(source, target)} says "{reference.text}"'
            yield self._relinked(target, source, says)

    def _of_sheet(self, figures: list[str], reference: Reference) -> Iterator[Suspect]:
        """A figure said to come from a sheet, where another that fits it better goes unused."""
        sheets = [name for name, _ in self._outline.sheets_named(reference.sheet_alone)]
        if len(sheets) != 1 or figures[0].startswith(f"{sheets[0]}!"):
            return
        fetching = [x for x in figures if self._is_from(x, sheets[0])]
        is_fetched = bool(fetching)
        for id in fetching or figures:
            source = linked_cell(self._probe.expression(id))
            if source is None and not self._probe.is_typed(id):
                continue
            if not is_fetched and id != figures[0] and self._outline.is_ratio(id):
                continue
            if self._is_turned(id, reference):
                message = f'has a minus sign, which its reference, "{reference.text}", has not.'
                stated = negated(self._probe.expression(id) or 0.0)
                yield self._describer.suspect(id, stated, "wrong_sign", message, "warning")
            elif better := self._better(id, source, sheets[0]):
                says = f'its reference says "{reference.text}"'
                says += f", where nothing takes {self._describer.place(better, id)}"
                yield self._relinked(id, better, says)
                return

    def _is_turned(self, id: str, reference: Reference) -> bool:
        own, conventions = self._probe.expression(id), self._survey.comparer.conventions
        has_minus = isinstance(own, Working) and own.operator == "neg"
        return (
            has_minus
            and not conventions.may_be_opposite(id, False)
            and not reference.is_negated
            and bool(self._probe.value(id))
        )

    def _of_labels(self) -> Iterator[Suspect]:
        """A line that has another's name and no reference, and takes a neighbour of that line."""
        outline, probe = self._outline, self._probe
        by_name: dict[frozenset[str], list[str]] = defaultdict(list)
        for sheet, row in outline.rows_with_figures():
            words, figures = (
                name_words(outline.layout(sheet).label(row)),
                outline.figures(sheet, row),
            )
            if len(words) > 1 and len(figures) == 1 and outline.layout(sheet).line(row):
                by_name[words] += figures
        for words, ids in by_name.items():
            own = [x for x in ids if probe.origin(x) == x]
            worked = [x for x in own if not probe.is_typed(x)] or own
            for id in ids if len(worked) == 1 else ():
                if (
                    id != worked[0]
                    and not self._is_settled(id)
                    and self._misses(id, worked[0], words)
                ):
                    says = f"it has the name of {self._describer.place(worked[0], id)}"
                    yield self._relinked(id, worked[0], says)

    def _misses(self, id: str, named: str, words: frozenset[str]) -> bool:
        probe, outline = self._probe, self._outline
        if probe.identity(id) == probe.identity(named):
            return False
        source = linked_cell(probe.expression(id))
        if source is None:
            is_missed = self._is_unused(named) and 0 < self._size_gap(id, named) < _NEAR_IN_SIZE
        else:
            taken, meant = CellAddress.of(source), CellAddress.of(named)
            is_beside = taken.sheet == meant.sheet and abs(taken.row - meant.row) <= _NEAR_IN_ROWS
            is_other = not words <= name_words(outline.label(source))
            is_missed = is_beside and is_other and (self._is_unused(named) or taken.row < meant.row)
        return is_missed and id not in self._model.upstream([named])

    def _is_from(self, id: str, sheet: str) -> bool:
        return any(area.sheet == sheet for area in self._model.references(id))

    def _better(self, id: str, source: str | None, sheet: str) -> str | None:
        probe = self._probe
        unused = [x for x in self._unused_on(sheet) if id not in self._model.upstream([x])]
        if source is None:
            unused = [x for x in unused if self._size_gap(id, x) < _NEAR_IN_SIZE]
            unused = [x for x in unused if self._fit(id, x) or not probe.is_typed(x)]
            is_known = unused and probe.value(id)
            return (
                max(unused, key=lambda x: (self._fit(id, x), -self._size_gap(id, x)))
                if is_known
                else None
            )
        fit = self._fit(id, source) if source.startswith(f"{sheet}!") else 0

        def is_total_of_source(other: str) -> bool:
            is_beneath = CellAddress.of(other).column == CellAddress.of(source).column
            is_total = _SUMS_UP.search(self._outline.label(other))
            return is_beneath and bool(is_total) and source in self._model.upstream([other])

        # A link that is only one of several to its cell, or that stops before the last step.
        is_shared = len(self._model.dependents(source)) > 1
        better = [
            x
            for x in unused
            if (self._fit(id, x) > fit and is_shared)
            or (self._fit(id, x) >= fit and is_total_of_source(x))
        ]
        return max(better, key=lambda x: (self._fit(id, x), -self._size_gap(id, x)), default=None)

    def _size_gap(self, id: str, other: str) -> float:
        return gap(self._probe.value(id), self._probe.amount(self._in_units_of(id, other)))

    def _fit(self, id: str, other: str) -> int:
        """How many words of a line's name another figure's label and heading have."""
        labels = self._outline.workbook.labels
        there = labels.of(other)
        words = name_words(f"{there.label} {there.heading}")
        if _SUMS_UP.search(there.label):
            words |= name_words(there.section)
        return len(name_words(self._outline.label(id)) & words - {"total"})

    def _unused_on(self, sheet: str) -> list[str]:
        if sheet not in self._unused:
            outline, labels = self._outline, self._outline.workbook.labels
            ids = [id for row in outline.layout(sheet).rows for id in outline.figures(sheet, row)]
            ids = [] if len(ids) > _LARGEST_SHEET else list(filter(self._probe.value, ids))
            unused = filter(self._is_unused, ids)
            self._unused[sheet] = [x for x in unused if not _CHECK_LINE.search(labels.of(x).name)]
        return self._unused[sheet]

    def _in_units_of(self, id: str, source: str) -> Expression:
        labels = self._outline.workbook.labels
        if self._outline.is_ratio(source):
            return source
        return scaled(source, labels.unit(source).scale / labels.unit(id).scale)

    def _relinked(self, id: str, source: str, says: str) -> Suspect:
        probe, describer = self._probe, self._describer
        own = probe.expression(id)
        taken = linked_cell(own)
        if own is not None and taken:
            stated = replaced(own, lambda leaf: source)
            deed = f"takes {describer.place(taken, id)}"
        else:
            stated = self._in_units_of(id, source)
            stated = negated(stated) if probe.value(id) * probe.value(source) < 0 else stated
            deed = f"is typed as {self._outline.workbook.shown(id)}"
        return describer.suspect(id, stated, "wrong_reference", f"{deed}, but {says}.", "warning")

    def _of_columns(self, verdict: Verdict) -> Iterator[Suspect]:
        """The right line in the wrong column, such as the company's total for transmission's."""
        id, own = verdict.cell, verdict.formula
        if own is None or verdict.reference.names("column", "mark"):
            return
        home, probe, outline = CellAddress.of(id), self._probe, self._outline
        used = {each: CellAddress.of(each) for each in cells_of(own)}
        beneath = {
            each: other
            for each, at in used.items()
            if at.sheet == home.sheet and at.row != home.row and at.column != home.column
            if (other := cell_id((at.sheet, at.row, home.column))) in outline.figures(*at[:2])
            if other not in used and outline.is_ratio(other) == outline.is_ratio(each)
            if probe.identity(other) != probe.identity(each) and probe.value(other)
        }
        if not beneath or not self._model.downstream([id]).isdisjoint(beneath.values()):
            return
        in_own_column = sum(at.column == home.column for at in used.values())
        is_odd_term = is_additive(own) and len(beneath) == 1 and in_own_column > 0
        is_twin = any(
            x != id and probe.identity(x) == probe.identity(id) for x in outline.figures(*home[:2])
        )
        is_left_over = any(self._is_unused(x) and not probe.is_typed(x) for x in beneath.values())
        if is_odd_term or is_twin or (is_left_over and not outline.is_ratio(id)):
            stated = replaced(own, lambda leaf: beneath.get(str(leaf), leaf))
            taken, meant = next(iter(beneath.items()))
            place = self._describer.place
            message = f"takes {place(taken, id)}, but its own column has {place(meant, id)}."
            yield self._describer.suspect(id, stated, "wrong_reference", message, "warning")
