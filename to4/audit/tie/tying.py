"""A tie: the readings that a workbook follows, and where it still differs from a case."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from typing import Literal

from form1_inputs.case import Case
from form1_inputs.common.names import suggest
from statements import Finding, Findings, Line, Source, Values, warning
from statements.arithmetic import CONTEXT
from to4.audit.tie.alignment import AlignedInputs
from to4.audit.tie.cell_index import NEARLY, CellIndex
from to4.audit.tie.cell_map import Link, shift_of
from to4.audit.tie.input_matching import InputMatch
from to4.audit.tie.line_matching import Evidence, LineMatcher, with_line
from to4.audit.tie.locating import Culprit, Locator
from to4.formula.readings import READINGS, reading_id
from to4.review.departures import Compared, Departures
from to4.review.filed_lines import FiledLine

DifferenceKind = Literal["input", "formula", "rounding"]
_FLOAT_NOISE, _CENT = Decimal("1e-9"), Decimal("0.01")
_MOST_LOCATED = 12
_UNDOING_STEPS = 100


@dataclass(frozen=True, slots=True)
class LineDifference:
    """A line at which the workbook first differs, with its effects on BTRR_EU and BTRR_CAISO.

    `ours` is the case's input, or what the rule makes of the workbook's own operands.
    """

    kind: DifferenceKind
    line: Line
    cells: tuple[str, ...]
    theirs: Decimal
    ours: Decimal
    effect: Decimal
    caiso_effect: Decimal
    culprit: Culprit | None = None

    @property
    def cell(self) -> str:
        """The cell to look at first."""
        return self.culprit.cell if self.culprit else next(iter(self.cells), "")


class Tie:
    """`values` are the case's figures under the `readings` that the workbook follows."""

    def __init__(self, match: InputMatch, case: Case, drawn: Case) -> None:
        self.match, self.case, self.workbook = match, case, match.workbook
        self.findings = Findings(match.findings)
        with localcontext(CONTEXT):
            self._inputs = inputs = AlignedInputs(self.workbook, case, drawn, match.links)
            self.own_values, self.inputs = inputs.values, inputs.theirs
            if match.figures.is_pasted:
                self._restore_digits()
            matcher = self._matched_lines()
            self.readings = matcher.readings
            self.evidence: dict[str, Evidence] = {name: matcher.evidence(name) for name in READINGS}
            self.values = inputs.values.changed(dict(map(_choice, self.readings.items())))
            self.links = inputs.links | matcher.links
            self._line_links = matcher.links
            self.compared = Departures(self.values, self._filed(), is_ours=False).compared(
                seeks_causes=False
            )
            self.differences = list(self._differences())
            self.theirs = {each.line.id: each.filed.value for each in self.compared}
            self.difference = self.theirs["btrr_eu"] - self.values["btrr_eu"]

    @property
    def unmatched_amounts(self) -> list[str]:
        return self.match.unmatched_amounts([link.cell for link in self._line_links.values()])

    def _restore_digits(self) -> None:
        """Pasted results were worked from the inputs as they were before they were rounded."""
        for id, each in self.inputs.items():
            if self._is_rounded_input(self.own_values.book.lines[id]):
                self.inputs[id] = replace(each, value=self.own_values[id])

    def _is_rounded_input(self, line: Line) -> bool:
        """Whether the workbook has in whole thousands, or dollars, what the case has exactly."""
        theirs, ours = self.inputs[line.id], self.own_values[line.id]
        if line.unit.kind != "dollars" or not theirs.cells:
            return False
        scale = self.match.figures.scale(theirs.cells[0])
        is_near = abs(theirs.value - ours) * 2 <= scale * len(theirs.cells)
        return is_near and not theirs.value % scale

    def _matched_lines(self) -> LineMatcher:
        inputs, figures = self._inputs, self.match.figures
        theirs = {id: each.value for id, each in inputs.theirs.items()}
        values = inputs.values.changed(theirs)
        cells = {id: [link.cell] for id, link in inputs.links.items() if link.cell and id in values}
        cells |= {id: list(each.cells) for id, each in inputs.theirs.items()}
        result = self.match.result or self.workbook.required_result()
        self._index = CellIndex(figures, values, cells, result)
        given = {id: link for id, link in self.match.line_links.items() if id in values}
        self.findings += unknown_ids(self.match.line_links, values)
        if result != given.get("btrr_eu", Link()).cell:
            given["btrr_eu"] = Link(result, None, matched_by="label")
        for id, link in given.items():
            if link.cell and link.shift is None:
                is_money = values.book.lines[id].unit.kind == "dollars"
                given[id] = replace(link, shift=shift_of(figures.scale(link.cell)) * is_money)
        return LineMatcher(self.workbook, self._index, values, cells, given)

    def _filed(self) -> dict[Line, FiledLine]:
        lines, workbook = self.values.book.lines, self.workbook
        filed = {}
        for id, each in self.inputs.items():
            filed[lines[id]] = _exact(lines[id], each.value)
        for id, link in self._line_links.items():
            if (value := link.value(workbook)) is not None:
                filed[lines[id]] = exact = _exact(lines[id], value)
                if self.match.figures.is_pasted:
                    # Nothing is worked from a pasted value, so its rounding moves nothing.
                    step = 2 * self._index.rounding(link.cell).scaleb(link.shift or 0)
                    filed[lines[id]] = replace(exact, step=max(exact.step, step))
        return filed

    def _differences(self) -> Iterator[LineDifference]:
        """Inputs and then lines, each put in on top of those before, so that the effects add up."""
        departing = [each for each in self.compared if self._departs(each)]
        departing.sort(key=lambda each: each.line.id not in self.inputs)
        before, located = self.values, 0
        for each in departing:
            after = with_line(before, each.line.id, each.filed.value)
            eu, caiso = (after[id] - before[id] for id in ("btrr_eu", "btrr_caiso"))
            kind, cells = self._kind_and_cells(each)
            located += kind == "formula"
            is_wanted = kind == "formula" and located <= _MOST_LOCATED
            culprit = self._culprit(each, before) if is_wanted else None
            yield LineDifference(
                kind, each.line, cells, each.filed.value, each.reworked, eu, caiso, culprit
            )
            before = after

    def _departs(self, compared: Compared) -> bool:
        """A line that comes back to the case's figure has undone a difference, and so is one."""
        gap = abs(compared.filed.value - compared.reworked)
        undoes = gap > _UNDOING_STEPS * compared.filed.step and not self.match.figures.is_pasted
        return compared.verdict == "departs" or undoes

    def _kind_and_cells(self, compared: Compared) -> tuple[DifferenceKind, tuple[str, ...]]:
        line = compared.line
        if given := self.inputs.get(line.id):
            return "rounding" if self._is_rounded_input(line) else "input", given.cells
        link = self._line_links[line.id]
        is_rounded = self._index.holds(link, compared.reworked, NEARLY)
        return "rounding" if is_rounded else "formula", (link.cell,)

    def _culprit(self, compared: Compared, values: Values) -> Culprit | None:
        if self.match.figures.is_pasted:
            return None
        cells = {id: link.cell for id, link in self.links.items() if link.cell}
        cells |= {id: each.cells[0] for id, each in self.inputs.items() if each.cells}
        locator = Locator(self.match.figures, values, cells)
        return locator.culprit(compared.line, self._line_links[compared.line.id], compared.reworked)


def unknown_ids(links: Mapping[str, Link], values: Values) -> Iterator[Finding]:
    for id, link in links.items():
        if id not in values:
            message = "The formula has no figure with this id, so the row was passed over."
            yield warning(
                "map", link.source or Source(), message, suggest(id, values.figures()), id
            )


def _choice(reading: tuple[str, str]) -> tuple[str, Decimal]:
    name, option = reading
    return reading_id(name), Decimal(list(READINGS[name].options).index(option))


def _exact(line: Line, value: Decimal) -> FiledLine:
    least = _CENT if line.unit.kind == "dollars" else Decimal("1e-12")
    return FiledLine(value, max(abs(value) * _FLOAT_NOISE, least), Source())
