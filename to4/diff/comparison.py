"""What changed between two cases, and what each change is worth."""

from dataclasses import dataclass, replace
from decimal import Decimal, localcontext

from form1_inputs.case import Case
from statements import Line, Role, Values
from statements.arithmetic import CONTEXT, exact_sum
from statements.attribution import Pair, attribute
from statements.trace import find_line
from statements.units import PERCENT, round_half_up, show
from to4.cases.input_names import (
    CYCLE,
    decimals_of,
    figure_named,
    is_forecast_cell,
    name_of,
    subject_of,
)
from to4.diff.alignment import Alignment
from to4.diff.comparable import dated_parameter_of, terms_in_words, with_dates_of, with_terms_of
from to4.diff.effects import rounded_to_sum
from to4.formula.assembly import assemble
from to4.formula.own_lines import own_line_id
from to4.formula.parameters import DATABLE
from to4.formula.sales import ALL_CUSTOMERS

_ZERO = Decimal(0)


@dataclass(frozen=True, slots=True)
class Difference:
    """One input that changed. `before` and `after` are None where a case does not have it."""

    input: str
    subject: str
    before: str | Decimal | None
    after: str | Decimal | None
    shown: tuple[str, str]
    where: str
    effect: Decimal


class Comparison:
    """Attributes a figure's `change` to `differences`, largest first, which add up exactly."""

    def __init__(self, before: Case, after: Case, id: str = "btrr_eu") -> None:
        self.cases = before, after
        with_effects = id.startswith("readings.")
        works = [assemble(case, with_effects=with_effects) for case in self.cases]
        self.before, self.after = (Values(work.book) for work in works)
        find_line(self.before.book, id)
        self.line = figure_named(self.after.book, id)
        self.remarks = [remark for work in works for remark in work.remarks]
        self.decimals = decimals_of(self.line)
        self.alignment = Alignment(before, self.before.book, after)
        self._true_ups = {works[0].sheets.true_up.key, works[0].sheets.interest_true_up.key}
        with localcontext(CONTEXT):
            self.change = round_half_up(self.after[id] - self.before[id], self.decimals)
            terms = self._make_comparable(id, with_effects=with_effects)
            self.differences = self._rounded([*terms, *self._differences(id)])

    def by_subject(self) -> dict[str, Decimal]:
        effects: dict[str, Decimal] = {}
        for each in self.differences:
            effects[each.subject] = exact_sum(effects.get(each.subject, _ZERO), each.effect)
        return dict(sorted(effects.items(), key=lambda each: (-abs(each[1]), each[0])))

    def _make_comparable(self, id: str, *, with_effects: bool) -> list[Difference]:
        """Give both cases the same dates, and their own lines the same terms, for the trace.

        Returns what each change of a line's terms is worth, at the earlier case's amounts.
        """
        before, after = self.cases
        self._before, self._after = self.before, self.after

        def computed(case: Case) -> Values:
            return Values(assemble(case, with_effects=with_effects).book)

        if before.dated_parameters or after.dated_parameters:
            before, after = with_dates_of(before, after), with_dates_of(after, before)
            self._before, self._after = computed(before), computed(after)
        differences = []
        for name, changed in with_terms_of(before, after):
            earlier, self._before = self._before, computed(changed)
            old, new = terms_in_words(before.lines[name]), terms_in_words(after.lines[name])
            effect, where = self._before[id] - earlier[id], after.lines[name].source.place
            differences.append(
                Difference(own_line_id(name), name, old, new, (old, new), where, effect)
            )
        self._identity = Alignment(before, self._before.book, after).identity
        return differences

    def _differences(self, id: str) -> list[Difference]:
        effects = attribute(
            self._before,
            self._after,
            id,
            self._identity,
            opens=lambda line: line.statement.key not in self._true_ups,
        )
        inputs = self._inputs()
        by_input: dict[str, Decimal] = {}
        by_cause: dict[str, Decimal] = {}
        for pair, effect in effects.items():
            key = self._identity(pair.line)
            if key in inputs:
                by_input[key] = by_input.get(key, _ZERO) + effect
            else:
                cause = self._cause(pair.line)
                by_cause[cause] = by_cause.get(cause, _ZERO) + effect
        found = [
            self._difference(pair, by_input.get(key, _ZERO))
            for key, pair in inputs.items()
            if key in by_input or self._is_changed(pair)
        ]
        return found + [self._structural(cause, effect) for cause, effect in by_cause.items()]

    def _inputs(self) -> dict[str, Pair]:
        """Each line that is an input in either case, with its counterpart in the other."""
        before = {self._identity(line): line for line in self._before.book.lines.values()}
        after = self._after.book.lines
        pairs = {key: Pair(before.get(key), after.get(key)) for key in before.keys() | after.keys()}
        return {
            key: pair
            for key, pair in pairs.items()
            if any(line is not None and line.is_editable for line in pair)
        }

    def _is_changed(self, pair: Pair) -> bool:
        before, after = pair
        if before is None or after is None:
            line = pair.line
            is_detail = is_forecast_cell(line) and not line.id.endswith(".amount")
            is_schedule = subject_of(line) in ("sales", "interest rates")
            return bool(line.given) and not is_detail and not is_schedule
        if not (before.is_provided and after.is_provided):
            # Where an item has been filled in month by month, the months are what changed.
            return bool(before.given or after.given)
        return self._before[before.id] != self._after[after.id]

    def _difference(self, pair: Pair, effect: Decimal) -> Difference:
        line = pair.line
        name = name_of(line)
        if is_forecast_cell(line):
            case = self.cases[0 if pair.after is None else 1]
            row = case.forecast[int(line.id.split(".")[1]) - 1]
            name += (
                f" ({row.month})" if row.kind == "transmission" else f" ({row.kind}, {row.month})"
            )
        sides = list(zip(pair, (self._before, self._after), strict=True))
        before, after = (_value(each, values) for each, values in sides)
        old, new = ("none" if each is None else values.show(each) for each, values in sides)
        source = next(each.source for each in reversed(pair) if each is not None and each.source)
        where = source.place or source.text
        return Difference(name, subject_of(line), before, after, (old, new), where, effect)

    def _cause(self, line: Line) -> str:
        """What a change that belongs to no single input is due to."""
        cycles = {case.cycle for case in self.cases}
        early_cycles_differ = len(cycles) > 1 and min(cycles) <= 2
        if parameter := dated_parameter_of(line):
            return parameter
        if line.role is Role.FIXED or early_cycles_differ:
            return CYCLE
        return "sales" if line.statement.key in self._true_ups else line.id

    def _structural(self, cause: str, effect: Decimal) -> Difference:
        if cause in DATABLE:
            return self._of_the_days(cause, effect)
        if cause == CYCLE:
            before, after = (str(case.cycle) for case in self.cases)
        elif cause == "sales":
            before, after = _sales(*self.cases), _sales(*reversed(self.cases))
        else:
            before, after = "one rule", "another"
        return Difference(cause, cause, before, after, (before, after), "", effect)

    def _of_the_days(self, name: str, effect: Decimal) -> Difference:
        """Another cycle has other days under each dated value. Its means stand for that."""
        before, after = self.before[name], self.after[name]
        shown = show(before, PERCENT), show(after, PERCENT)
        return Difference(name, name, before, after, shown, "its dates", effect)

    def _rounded(self, differences: list[Difference]) -> list[Difference]:
        differences.sort(key=_content)
        effects = rounded_to_sum([each.effect for each in differences], self.change, self.decimals)
        rounded = (replace(each, effect=x) for each, x in zip(differences, effects, strict=True))
        return sorted(rounded, key=lambda each: -abs(each.effect))


def _sales(case: Case, other: Case) -> str:
    """A case's sales in brief, with the classes that the other case does not have."""
    classes, others = ({row.customer_class for row in each.sales} for each in (case, other))
    own = ", ".join(sorted(name or ALL_CUSTOMERS for name in classes - others)) if others else ""
    return f"{len(case.sales)} rows" + (f", with {own}" if own else "")


def _content(difference: Difference) -> tuple[str, ...]:
    return difference.input, *difference.shown


def _value(line: Line | None, values: Values) -> str | Decimal | None:
    if line is None or not line.is_provided:
        return None
    return values[line.id] if line.unit.is_numeric else values.show(line)
