"""Where filed figures first depart from the formula, apart from those that only inherit it.

Each line is worked again from the filed values of its operands, through any that are not filed.
A filed line that then comes out right has only inherited its difference.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from statements import EvaluationError, Line, Role, Values, upstream
from to4.review.filed_lines import FiledLine
from to4.review.pricing import change_in_result
from to4.review.ranges import Range, range_of

Verdict = Literal["agrees", "departs", "inherits"]
# The true-up restates the return from a rate of its own. A filer's true-up has no such line, and
# simply follows its PYRR.
_RESTATEMENT = "true_up_tax_year_change"
_MOST_CANDIDATES, _MOST_SEARCHES = 40, 3
_SOLVER_STEPS = 8


@dataclass(frozen=True, slots=True)
class Compared:
    """One filed line beside the formula. `reworked` is what its rule makes of the filed operands.

    A `cause` is a line that was not filed, with the value that would explain the departure.
    """

    line: Line
    filed: FiledLine
    formula: Decimal
    reworked: Decimal
    verdict: Verdict
    cause: tuple[Line, Decimal] | None = None
    effect: Decimal | None = None


class Departures:
    """Judges each filed line: it agrees, first departs, or inherits a departure."""

    def __init__(self, values: Values, filed: Mapping[Line, FiledLine], *, is_ours: bool) -> None:
        self._filed = filed
        self._restatement = None if is_ours else values.book.lines.get(_RESTATEMENT)
        held = {} if self._restatement is None else {_RESTATEMENT: values[_RESTATEMENT]}
        self._values = values
        self._held = values.changed(held)
        self._reached = _downstream(values, list(filed))

    def compared(self, *, seeks_causes: bool = True) -> list[Compared]:
        """Every filed line, in the order in which the formula works them out.

        `seeks_causes` looks for one line, not filed, that would explain several departures.
        """
        causes: dict[Line, tuple[Line, Range]] = {}
        results = self._rework({})
        roots = _departing(results)
        for root in roots[:_MOST_SEARCHES] if seeks_causes and len(roots) > 1 else []:
            if root in _departing(results) and (found := self._explain(root, results, causes)):
                causes[root], results = found
        return [self._finished(line, *results[line], causes.get(line)) for line in results]

    def _rework(self, assumed: Mapping[Line, Range]) -> dict[Line, tuple[Verdict, Decimal]]:
        ranges, results = dict(assumed), {}
        lines = self._reached | _downstream(self._values, list(assumed))
        for line in sorted(lines - assumed.keys(), key=self._values.book.order.__getitem__):
            exact = self._values.of(line)
            reworked = Range.around(exact)
            with suppress(ArithmeticError):
                reworked = range_of(line if line.expr is None else line.expr, ranges, self._values)
            if line is self._restatement:
                reworked = reworked.including(exact)._replace(value=exact)
            ranges[line] = reworked
            if filed := self._filed.get(line):
                verdict, ranges[line] = _judge(line, filed, exact, reworked)
                results[line] = verdict, reworked.value
        return results

    def _explain(
        self,
        root: Line,
        results: dict[Line, tuple[Verdict, Decimal]],
        causes: Mapping[Line, tuple[Line, Range]],
    ) -> tuple[tuple[Line, Range], dict[Line, tuple[Verdict, Decimal]]] | None:
        """The one line, not filed, whose value would explain this departure and most others."""
        best, fewest = None, len(_departing(results)) - 1
        target = self._shifted(root, results[root][1])
        for candidate in self._candidates(root, _departing(results)):
            implied = self._solve(candidate, root, target)
            if implied is None:
                continue
            trial = self._rework({**dict(causes.values()), candidate: implied})
            if root not in _departing(trial) and len(_departing(trial)) < fewest:
                best, fewest = ((candidate, implied), trial), len(_departing(trial))
            if not fewest:
                break
        return best

    def _candidates(self, root: Line, roots: list[Line]) -> list[Line]:
        """Lines behind the root, short of any filed line, that also feed another root."""
        shared = set(upstream(each for each in roots if each is not root))
        behind, seen = [root], {root}
        for line in behind:
            fresh = [each for each in line.operands if each not in seen and each not in self._filed]
            seen.update(fresh)
            behind += fresh
        dependents = self._values.book.dependents
        candidates = [
            line
            for line in behind[1:]
            if line in shared and line.listed and line.unit.is_numeric and len(dependents[line]) > 1
        ]
        # Where several would do, a parameter is the likeliest.
        return sorted(candidates, key=lambda line: line.role is not Role.PARAMETER)[
            :_MOST_CANDIDATES
        ]

    def _solve(self, candidate: Line, root: Line, target: Decimal) -> Range | None:
        """Find the candidate's value that gives `target`, to within the root's rounding."""
        step = self._filed[root].step
        before, missed = self._held.of(candidate), self._held.of(root) - target
        guess = before * Decimal("1.01") or Decimal("0.01")
        with suppress(EvaluationError, ArithmeticError):
            for _ in range(_SOLVER_STEPS):
                misses = self._held.changed({candidate.id: guess}).of(root) - target
                slope = (misses - missed) / (guess - before)
                if abs(misses) < step / 100:
                    return Range.around(guess, step / abs(slope))
                before, missed, guess = guess, misses, guess - misses / slope
        return None

    def _shifted(self, line: Line, reworked: Decimal) -> Decimal:
        """The formula's value with this line's own departure, and none that it inherits."""
        return self._values.of(line) + self._filed[line].value - reworked

    def _finished(
        self, line: Line, verdict: Verdict, reworked: Decimal, cause: tuple[Line, Range] | None
    ) -> Compared:
        filed, formula = self._filed[line], self._values.of(line)
        if cause:
            candidate, value = cause[0], cause[1].value
            effect = change_in_result(self._held, {candidate.id: value})
            return Compared(line, filed, formula, formula, "departs", (candidate, value), effect)
        if verdict != "departs":
            return Compared(line, filed, formula, reworked, verdict)
        effect = change_in_result(self._held, {line.id: self._shifted(line, reworked)})
        return Compared(line, filed, formula, reworked, verdict, None, effect)


def _judge(line: Line, filed: FiledLine, exact: Decimal, reworked: Range) -> tuple[Verdict, Range]:
    """The verdict on a filed line, and what the lines after it may have been worked from."""
    # A computed line may also be the sum of rounded lines that were not filed.
    margin = filed.step / 2 if line.expr is None else filed.step
    is_exact = abs(filed.value - exact) <= margin
    if not (is_exact or reworked.admits(filed.value, margin)):
        return "departs", Range.around(filed.value, filed.step / 2)
    if is_exact or abs(reworked.value - exact) <= margin:
        best = reworked.value if abs(filed.value - reworked.value) <= margin else exact
        return "agrees", Range.around(best).including(filed.value).including(exact)
    return "inherits", Range.around(filed.value, filed.step / 2)


def _departing(results: Mapping[Line, tuple[Verdict, Decimal]]) -> list[Line]:
    return [line for line, (verdict, _) in results.items() if verdict == "departs"]


def _downstream(values: Values, lines: list[Line]) -> set[Line]:
    found = set(lines)
    for line in lines:
        fresh = [each for each in values.book.dependents[line] if each not in found]
        found.update(fresh)
        lines += fresh
    return found
