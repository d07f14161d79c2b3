"""A case's figures over ranges of inputs, and the inputs that matter most."""

from collections.abc import Sequence
from decimal import Decimal

import numpy

from form1_inputs.case import Case
from form1_inputs.case.changes import Change
from statements import Finding, InputError, Line, Values, problem, refuse, upstream
from statements.arrays import Array, evaluate_arrays
from statements.options import option
from to4.cases.changes import DATES_REPLACED, apply_changes
from to4.cases.input_names import figure_named, subject_of
from to4.cases.validation import validate
from to4.cases.validation.parameters import UNDATED
from to4.formula.assembly import assemble
from to4.formula.parameters import PARAMETERS
from to4.sweep.grid import INCREASE, InputRange, Sensitivity, Sweep, bad_range, range_source, ranked


class CaseSweep(Sweep):
    def __init__(self, case: Case, ranges: Sequence[InputRange], figures: Sequence[str]) -> None:
        super().__init__(ranges)
        self.case = case
        self._with_effects = any(id.startswith("readings.") for id in figures)
        self.remarks: list[Finding] = []
        self.base = self._values(case)
        self.figures = [figure_named(self.base.book, id) for id in dict.fromkeys(figures)]
        if ranges:
            self._run()

    def sensitivities(self) -> list[Sensitivity]:
        """What the first figure gains when one subject's amounts are each 1% larger."""
        target = self.figures[0]
        subjects: dict[str, list[Line]] = {}
        for line in upstream([target]):
            is_quantity = line.unit.is_numeric and not line.id.endswith(".hv_share")
            if line.is_editable and is_quantity and line.given:
                subjects.setdefault(_scaled_with(line), []).append(line)
        if not subjects:
            return []
        varied: dict[str, Array] = {}
        # The last scenario changes nothing, so that rounding cancels out of each effect.
        for index, lines in enumerate(subjects.values()):
            factors = numpy.ones(len(subjects) + 1)
            factors[index] += INCREASE
            varied |= {line.id: float(self.base[line.id]) * factors for line in lines}
        *results, unchanged = evaluate_arrays(self.base, varied, [target.id])[target.id].tolist()
        found = [
            Sensitivity(subject, result - unchanged)
            for subject, result in zip(subjects, results, strict=True)
            if numpy.isfinite(result)
        ]
        return ranked(found)

    def _values(self, case: Case) -> Values:
        work = assemble(case, with_effects=self._with_effects)
        self.remarks = work.remarks
        return Values(work.book)

    def _run(self) -> None:
        # Setting both ends checks them as any change is checked, and makes each name an input line.
        highs = [Change(each.name, each.high, range_source()) for each in self.ranges]
        lows = [Change(each.name, each.low, range_source()) for each in self.ranges]
        case = apply_changes(self.case, [*highs, *lows])
        refuse(dict.fromkeys(case.problems))
        for name, word in case.readings.items():
            if word != self.case.readings.get(name):
                raise _cannot_vary(name)
        start = self._values(case)
        self.remarks = [*self.remarks, *self._about_dates(case, apply_changes(self.case, highs))]
        self.vary([_input(start, each.name) for each in self.ranges])
        self.results = evaluate_arrays(start, self.inputs, [line.id for line in self.figures])
        for id, results in self.results.items():
            failed = numpy.flatnonzero(~numpy.isfinite(results))
            if failed.size:
                self._explain_failure(start, id, int(failed[0]))

    def _about_dates(self, *ends: Case) -> list[Finding]:
        """Say where a range holds on every day: over the true-up, or in place of dated values."""
        found = {
            (each.check, each.name): each
            for case in ends
            for each in validate(case)
            if each.check in (UNDATED, DATES_REPLACED) and each.source == range_source()
        }
        return list(found.values())

    def _explain_failure(self, start: Values, figure: str, scenario: int) -> None:
        values = {id: Decimal(repr(float(grid[scenario]))) for id, grid in self.inputs.items()}
        where = ", ".join(f"{id} = {value}" for id, value in values.items())
        try:
            start.changed(values)
        except InputError as error:
            raise InputError(error.problems, f"the scenario {where}") from None
        message = f"{figure} cannot be computed at {where}."
        raise InputError(problem("evaluation", range_source(), message, "Narrow the range."))


def _scaled_with(line: Line) -> str:
    """Sales are ranked by field, since more kWh and more revenue are different things."""
    subject = subject_of(line)
    return ".".join(line.id.split(".")[:2]) if subject == "sales" else subject


def _input(values: Values, name: str) -> Line:
    lines = values.book.lines
    # An annual or closing item may be named with its period, which its id does not have.
    line = lines.get(name, lines.get(name.rpartition(".")[0]))
    if line is None or not line.unit.is_numeric or name.startswith("class_shares."):
        raise _cannot_vary(name)
    if line.id in PARAMETERS and not line.is_editable:
        cure = f"Vary it alone, or each of its values by date, as in {line.id}.2019-06-01."
        raise bad_range("This names the mean of a dated parameter.", cure, name)
    return line


def _cannot_vary(name: str) -> InputError:
    message = "It is not an amount or a rate that can vary by itself in this case."
    others = f"use {option('set')} for a reading, a month or class shares"
    return bad_range(message, f"Vary a parameter or an amount; {others}.", name)
