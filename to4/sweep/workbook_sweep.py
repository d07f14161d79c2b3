"""A workbook's cells over ranges of other cells, and the typed cells that matter most."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from math import isfinite

import numpy

from reports.document import Document
from statements import Book, Findings, InputError, Line, Source, Values, upstream
from statements.attribution import attribute
from statements.units import COUNT, decimal_text, round_half_up
from to4.sweep.grid import INCREASE, InputRange, Sensitivity, Sweep, bad_range, range_source, ranked
from to4.sweep.tables import add_sweep, with_scenario_rows, written
from to4.workbooks.changes import remark_on_change
from to4.workbooks.documents import (
    WorkbookDocumentBuilder,
    effect_decimals,
    effect_note,
    effect_unit,
)
from to4.workbooks.opening import LARGEST_SHOWN, OpenedWorkbook
from to4.workbooks.uncertainty import marked
from to4.workbooks.workbook_result import WorkbookResult

# Each input that is ranked is a scenario, so ranking them all would cost the square of the size.
_MOST_RANKED, _MOST_HIDDEN_RANKED = 1_200, 300
_MOST_DECIMALS = 4
_METHOD = "Scenarios are worked in binary floating point, as Excel works them."


class WorkbookSweep(Sweep):
    """The first of its figures is the workbook's result."""

    def __init__(
        self, workbook: OpenedWorkbook, ranges: Sequence[InputRange], figures: Sequence[str]
    ) -> None:
        super().__init__(ranges)
        self.workbook = workbook
        self.remarks = Findings()
        ids = [workbook.required_result(), *(workbook.figure(each, "figure") for each in figures)]
        self.figures = list(map(self._line, dict.fromkeys(ids)))
        if ranges:
            self.vary(list(map(self._varied_line, ranges)))
            targets = [line.id for line in self.figures]
            self.results, uncertain = workbook.values.sweep(self.inputs, targets)
            self.uncertain = {id: flags for id, flags in uncertain.items() if flags.any()}
            for results in self.results.values():
                results[abs(results) >= LARGEST_SHOWN] = numpy.nan
            self._remark_on_results()

    def sensitivities(self) -> list[Sensitivity]:
        """What the result gains, in dollars if it is money, when one typed cell is 1% larger."""
        workbook, result = self.workbook, self.figures[0].id
        # The rows that a lookup passes over are left out, but not what a held cell hides.
        values = workbook.values.lines([result]).values
        behind = upstream([values.book.lines[result]]) if result in values else []
        used = sorted(line.id for line in behind if line.listed and self._is_typed_amount(line.id))
        under_held = workbook.model.upstream(workbook.model.held_behind(result))
        hidden = sorted(filter(self._is_typed_amount, under_held.difference(used)))
        inputs = [*_likeliest(values, result, used), *hidden[:_MOST_HIDDEN_RANKED]]
        if len(inputs) < (count := len(used) + len(hidden)):
            message = (
                f"It depends on {count:,} typed cells. Only {len(inputs):,} are ranked, chosen by "
                f"their shares of the effect when all are {INCREASE:.0%} larger."
            )
            self.remarks.note("ranking", Source(workbook.name), message, result)
        return ranked(self._effects(inputs)) if inputs else []

    def _effects(self, inputs: Sequence[str]) -> Iterator[Sensitivity]:
        workbook, result = self.workbook, self.figures[0].id
        # The last scenario changes nothing, so that rounding cancels out of each effect.
        factors = 1 + INCREASE * numpy.eye(len(inputs), len(inputs) + 1)
        varied = {
            id: workbook.values.value(id) * row for id, row in zip(inputs, factors, strict=True)
        }
        results, uncertain = workbook.values.sweep(varied, [result])
        effects = (results[result] - results[result][-1]) * workbook.scale(result)
        for id, effect, flag in zip(inputs, effects.tolist(), uncertain[result], strict=False):
            if abs(effect) < LARGEST_SHOWN:
                yield Sensitivity(id, effect, bool(flag))

    def _is_typed_amount(self, id: str) -> bool:
        workbook = self.workbook
        is_typed = id in workbook.changes or not workbook.model.formula(id)
        return is_typed and bool(workbook.values.number(id)) and workbook.is_amount(id)

    def _varied_line(self, span: InputRange) -> Line:
        workbook = self.workbook
        id = workbook.model.find(span.name)
        if isinstance(workbook.values.value(id), str):
            raise bad_range(f"{id} holds words.", "Vary a cell that holds a number.", span.name)
        self.remarks += remark_on_change(
            workbook.model, workbook.labels, id, span.high, range_source()
        )
        line = self._line(id)
        # The cell's own format may be too coarse to tell one step from the next.
        shift = 100 if line.unit.kind == "percent" else 1
        steps = (f"{span.point(n) * shift:.{_MOST_DECIMALS}f}" for n in range(min(2, span.count)))
        needed = max(len(text.rstrip("0").partition(".")[2]) for text in steps)
        line.unit = replace(line.unit, decimals=max(line.unit.decimals, needed))
        return line

    def _line(self, id: str) -> Line:
        label, unit = self.workbook.labels.of(id), self.workbook.unit(id)
        name = f"{label.name}, {id}{f', in {unit.name}' if label.unit.scale > 1 else ''}"
        sheet = Book().statement("Cells", "Cells")
        return sheet.fixed(
            id, name if label.name else id, 0, "", unit=unit if unit.is_numeric else COUNT
        )

    def _remark_on_results(self) -> None:
        source = Source(self.workbook.name)
        for id, results in self.results.items():
            if failed := int((~numpy.isfinite(results)).sum()):
                message = (
                    f"It is an error or out of range in {failed:,} of {self.count:,} scenarios."
                )
                self.remarks.warn("evaluation", source, message, "Narrow the range.", id)
        reached = self.workbook.model.upstream(line.id for line in self.figures)
        for line in self.varied:
            is_flat = all(numpy.ptp(each) == 0 for each in self.results.values())
            if line.id not in reached and is_flat and not self.uncertain:
                message = f"{self.figures[0].id} does not depend on it."
                self.remarks.note("change", source, message, line.id)


def _likeliest(values: Values, result: str, inputs: list[str]) -> list[str]:
    """The inputs that are worth ranking, from one pass in which all of them grow."""
    if len(inputs) <= _MOST_RANKED:
        return inputs
    growth = 1 + Decimal(repr(INCREASE))
    try:
        grown = values.changed({id: values[id] * growth for id in inputs})
        effects = attribute(values, grown, result, lambda line: line, lambda _: True)
        sizes = {pair.line.id: abs(effect) for pair, effect in effects.items()}
    except (ArithmeticError, InputError):  # The result has no value with all of them larger.
        sizes = {id: abs(values[id]) for id in inputs}
    return sorted(inputs, key=lambda id: -sizes.get(id, 0))[:_MOST_RANKED]


def sweep_workbook(
    workbook: OpenedWorkbook, ranges: Sequence[InputRange], figures: Sequence[str]
) -> WorkbookResult:
    document = _document(WorkbookSweep(workbook, ranges, figures))
    return WorkbookResult(workbook, document, partial(with_scenario_rows, document))


def _document(sweep: WorkbookSweep) -> Document:
    workbook, result = sweep.workbook, sweep.figures[0]
    ranking, unit = sweep.sensitivities(), effect_unit(workbook, result.id)
    builder = WorkbookDocumentBuilder("sweep", workbook, basis=[_METHOD], findings=sweep.remarks)
    summary = builder.book.statement("Summary", "Summary")
    for line in sweep.figures:
        if (value := workbook.values.number(line.id)) is not None and abs(value) < LARGEST_SHOWN:
            label = marked(f"{line.label}, as it stands", line.id in workbook.values.uncertain)
            summary.fixed(line.id, label, value, workbook.name, unit=line.unit)
    worded = [replace(each, subject=workbook.described(each.subject)) for each in ranking]
    add_sweep(summary, sweep, replace(result, label=result.id, unit=unit), worded)
    summary.note(effect_note(workbook, result.id))
    if sweep.uncertain:
        counts = (f"{id} in {int(flags.sum()):,}" for id, flags in sweep.uncertain.items())
        builder.notices.append(
            f"UNCERTAIN. The change may reach a held cell or a lookup, so do not rely on "
            f"{', '.join(counts)} of the {sweep.count:,} scenarios."
        )
    records = [
        {
            "input": each.subject,
            "label": workbook.labels.of(each.subject).name,
            "value": workbook.values.number(each.subject),
            "effect": round_half_up(Decimal(repr(each.effect)), effect_decimals(unit)),
            "uncertain": each.is_uncertain,
        }
        for each in ranking
    ]
    data = {
        "ranking": records,
        "scenarios": {line.id: written(array, _text) for line, array in sweep.columns()},
        "uncertain": list(dict.fromkeys([*workbook.values.uncertain, *sweep.uncertain])),
        "uncertain_scenarios": {
            id: numpy.flatnonzero(flags).tolist() for id, flags in sweep.uncertain.items()
        },
    }
    names = " and ".join(line.id for line in sweep.varied)
    subject = f"{sweep.count:,} scenarios of {names}" if names else f"What moves {result.id}"
    return builder.document(subject, data=data, records=records)


def _text(value: float) -> str | None:
    """A value to the 15 digits that Excel keeps, with no exponent."""
    if not isfinite(value):
        return None
    text = f"{value:.15g}"
    return decimal_text(Decimal(text)) if "e" in text else text
