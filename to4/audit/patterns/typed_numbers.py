"""A number typed where its neighbours call for a formula."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isclose
from typing import NamedTuple

from form1_inputs.spreadsheet.addresses import Key, cell_id
from form1_inputs.spreadsheet.meaning.phrases import has_reference
from form1_inputs.spreadsheet.syntax import Infix, Node, Ref
from to4.audit.patterns.runs import CopiedFormula, FormulaRuns
from to4.audit.patterns.survey import (
    DOWN,
    Direction,
    WorkbookSurvey,
    is_in_line,
    other,
    short,
)
from to4.audit.patterns.trees import terms, written
from to4.audit.suspects import Suspect

SOURCED = re.compile(r"\b(?:records|books|ledger|input|zero|fixed|stated|form 1)\b", re.IGNORECASE)
# Two like formulas may be the subtotals of two tables. Three make a pattern.
_PATTERN = 3
_MOST_TYPED_TOGETHER = 3
_EXACT, _ROUNDED, _NEAR = 1e-6, 0.002, 0.1
# A match in fewer significant digits may be chance.
_TELLING = 3
_COUNTING = ((Infix, "+"), Ref, 1.0)
_WHOLES = (1, 100)


class _Gap(NamedTuple):
    """Typed cells next to the `copies` of a formula, which may go on at their other side."""

    copied: CopiedFormula
    copies: list[Key]
    typed: list[Key]
    is_between: bool


def typed_over(runs: FormulaRuns) -> Iterator[Suspect]:
    survey = runs.survey
    for direction, strip in runs.strips:
        is_input = [False, *map(survey.is_input, strip), False]
        for at, key in enumerate(strip):
            if key in survey.trees and not is_input[at + 1]:
                for step in (1, -1):
                    if is_input[at + 1 + step] and runs.shape(key).refs:
                        yield from _in_gap(runs, _gap(runs, strip, at, step, direction))


def _gap(runs: FormulaRuns, strip: Sequence[Key], at: int, step: int, direction: Direction) -> _Gap:
    model, end, places = strip[at], at + step, range(len(strip))
    while end in places and runs.survey.is_input(strip[end]):
        end += step
    beyond, behind = (
        runs.shared(model, strip[each], direction) if each in places else None
        for each in (end, at - step)
    )
    if beyond and behind and beyond != behind:
        beyond = None
    copied = beyond or behind or runs.as_copied(model, direction)
    copies = [model, *runs.copies(copied, strip, at, -step)]
    if beyond:
        copies[1:1] = runs.copies(copied, strip, end - step, step)
    typed = [strip[n] for n in range(at + step, end, step)]
    if step < 0 and not beyond and copied.looks_back:
        del typed[-1]  # The opening balance.
    return _Gap(copied, copies, typed, bool(beyond))


def _in_gap(runs: FormulaRuns, gap: _Gap) -> Iterator[Suspect]:
    """Try the formula in each typed cell in turn, for as long as it belongs there."""
    survey, copied = runs.survey, gap.copied
    model, way = copied.model, copied.direction
    is_lone = len(gap.copies) == 1 and not gap.is_between
    if is_lone and any(is_in_line(area.first, model, way) for area in copied.moving_at(model)):
        return  # A total under its own list.
    for key in gap.typed:
        is_place = all(map(survey.is_figure, (key, model))) and runs.has_inputs(copied, key)
        tree = runs.tree_at(copied, key) if is_place else None
        value = survey.tried(tree, key) if tree else None
        if tree is None or type(value) is not float:
            return
        if not _belongs(runs, gap, key, value):
            return
        if not _has_own_source(survey, key, copied):
            named = " and ".join(short(each, key) for each in sorted(gap.copies[:2]))
            why = f"{named} {'have' if len(gap.copies) > 1 else 'has'} a formula"
            found = typed_suspect(survey, key, tree, value, why)
            is_harmless = copied.outline == _COUNTING and survey.number(key) == value
            yield replace(found, severity="note") if is_harmless else found


def _belongs(runs: FormulaRuns, gap: _Gap, key: Key, value: float) -> bool:
    survey = runs.survey
    fits = _is_copy if is_pasted(survey, key, value) else _is_expected
    is_placed = not _is_set_off(survey, gap, key, value) and fits(survey, gap, key, value)
    is_called_for = is_placed or _is_proved(runs, gap.copied, key, value)
    return is_called_for and not _is_remainder(runs, gap.copied, key)


def _is_remainder(runs: FormulaRuns, copied: CopiedFormula, key: Key) -> bool:
    """Whether the formula would work a line back from a total that is typed under it."""
    survey = runs.survey
    under = (at for at in runs.inputs(copied, key) if at > key and is_in_line(at, key, DOWN))
    subtracts = any(sign < 0 for sign, _ in terms(survey.trees[copied.model]))
    return subtracts and any(survey.is_typed(at) and survey.is_total(at) for at in under)


def _is_proved(runs: FormulaRuns, copied: CopiedFormula, key: Key, value: float) -> bool:
    """Whether the typed number has, digit for digit, what the formula works from several others.

    One neighbour is then enough, whatever its format, unless it only sums up the run itself.
    A total that cites Form 1 may rightly be typed.
    """
    survey = runs.survey
    if not isclose(survey.number(key) or 0.0, value, rel_tol=_EXACT) or _digits(value) < _TELLING:
        return False
    inputs = runs.inputs(copied, key)
    if any(is_in_line(each, key, copied.direction) for each in inputs) or survey.is_cited(key):
        return False
    sizes = [abs(n) for each in inputs if (n := survey.number(each))]
    return len(sizes) > 1 and not any(isclose(n, abs(value), rel_tol=_EXACT) for n in sizes)


def _digits(value: float) -> int:
    return len(f"{abs(value):e}".partition("e")[0].replace(".", "").rstrip("0"))


def _is_set_off(survey: WorkbookSurvey, gap: _Gap, key: Key, value: float) -> bool:
    """Whether a cell past the end of a run is a total, or further off than the run's own are."""
    way, model = gap.copied.direction, gap.copied.model
    if gap.is_between:
        return False
    if any(
        abs(gap.typed[0][way] - model[way]) > abs(at[way] - model[way]) for at in gap.copies[1:2]
    ):
        return True
    is_total = survey.is_total(key, way) and not survey.is_total(model, way)
    return is_total and not _is_typed_sum(survey, gap, key, value)


def is_pasted(survey: WorkbookSurvey, key: Key, value: float) -> bool:
    """Whether a typed number is what a formula gives, but for rounding."""
    number = survey.number(key) or 0.0
    return bool(number) and abs(number - value) <= _ROUNDED * abs(number)


def _is_copy(survey: WorkbookSurvey, gap: _Gap, key: Key, value: float) -> bool:
    """Whether it is more than chance that the formula gives the typed number."""
    copied = gap.copied
    if copied.outline == _COUNTING and len(gap.typed) > _MOST_TYPED_TOGETHER:
        return False
    if _is_apart(survey, gap, key) or (copied.is_link and not gap.is_between):
        return len(gap.copies) > _PATTERN and survey.is_series(key, copied.model, copied.direction)
    if value in _WHOLES and not gap.is_between:
        return False
    if len(gap.copies) >= _PATTERN:
        return True
    if copied.is_link or not survey.is_formatted_alike(key, copied.model):
        return False
    return (len(gap.copies) > 1 and not gap.is_between) or _is_typed_sum(survey, gap, key, value)


def _is_expected(survey: WorkbookSurvey, gap: _Gap, key: Key, value: float) -> bool:
    """Whether a run calls for its formula in a cell, though another number is typed there."""
    copied, count = gap.copied, len(gap.copies)
    if _is_typed_sum(survey, gap, key, value):
        return True
    if len(gap.typed) > (_MOST_TYPED_TOGETHER if gap.is_between else 1) or count <= len(gap.typed):
        return False
    if gap.is_between:
        is_series = survey.is_series(key, copied.model, copied.direction)
        if is_series or copied.is_link or not copied.moving_at(key):
            return is_series and count >= _PATTERN
        is_idle = not value and (bool(survey.values[key]) or survey.is_numbered(key))
        return not is_idle and (count >= _PATTERN or _is_one_of_them(survey, gap, key, value))
    if count < 2 or _is_apart(survey, gap, key):
        return False
    if survey.period(copied.model, copied.direction):
        return count > _PATTERN and survey.is_series(key, copied.model, copied.direction)
    if copied.is_link or not copied.moving_at(key):
        return False
    is_alike = is_about(survey, key, value)
    return _is_one_of_them(survey, gap, key, value) or (count >= _PATTERN and is_alike)


def _is_one_of_them(survey: WorkbookSurvey, gap: _Gap, key: Key, value: float) -> bool:
    """Whether it is a total as the copies are, or the next line of the list that they are in."""
    if _is_total_line(survey, gap, key, value):
        return True
    model, way = gap.copied.model, gap.copied.direction
    if way != DOWN or abs(key[way] - model[way]) > 1 or not is_about(survey, key, value):
        return False
    totals = (total for total, _ in survey.totals_of(key))
    return any(all(survey.reads(total, each) for each in gap.copies) for total in totals)


def _is_total_line(survey: WorkbookSurvey, gap: _Gap, key: Key, value: float) -> bool:
    way = other(gap.copied.direction)
    is_named = survey.is_total(key, way) or survey.is_average(key, way)
    return is_named and is_about(survey, key, value) and not gap.copied.is_link


def _is_typed_sum(survey: WorkbookSurvey, gap: _Gap, key: Key, value: float) -> bool:
    """Whether it is named a total, and is near what its neighbour's sum would give."""
    model = gap.copied.model
    if not _is_total_line(survey, gap, key, value) or not survey.is_formatted_alike(key, model):
        return False
    has_range = any(not area.is_cell for area in gap.copied.moving_at(key))
    if survey.reaches_result(key) and not survey.is_cited(key):
        return has_range or len(list(survey.summed(model))) > 1
    return has_range and abs((survey.number(key) or 0.0) / value - 1) < _NEAR


def is_about(survey: WorkbookSurvey, key: Key, value: float) -> bool:
    return value != 0 and 0.5 < (survey.number(key) or 0.0) / value < 2


def _is_apart(survey: WorkbookSurvey, gap: _Gap, key: Key) -> bool:
    """Whether it stands before a run in a format of its own, as an assumption does."""
    model = gap.copied.model
    is_alike = survey.style(key).number_format == survey.style(model).number_format
    return not gap.is_between and key < model and not is_alike


def _has_own_source(survey: WorkbookSurvey, key: Key, copied: CopiedFormula) -> bool:
    """Whether a cell's own line or column says that it is an input, as the formula's does not."""
    layout = survey.workbook.labels.sheet(key[0])
    own, usual = (
        survey.asides(each)
        if copied.direction == DOWN
        else [text.text for text in layout.column_texts(each[1], each[2])]
        for each in (key, copied.model)
    )
    return any(
        SOURCED.search(text) or (copied.is_link and has_reference(text))
        for text in own
        if text not in usual
    )


def typed_suspect(survey: WorkbookSurvey, key: Key, tree: Node, value: float, why: str) -> Suspect:
    right, shown = written(tree, key), survey.shown(key, value)
    is_same = shown == survey.shown(key)
    outcome = "the same now and would follow a change" if is_same else shown
    message = (
        f"{survey.name(key)} is typed as {survey.shown(key)}, where {why}. "
        f"It should be {right}, which gives {outcome}."
    )
    return Suspect("typed_over", survey.severity(key, not is_same), cell_id(key), message, right)
