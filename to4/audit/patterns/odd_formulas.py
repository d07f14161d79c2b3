"""One formula that is unlike its neighbours."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import isclose

from form1_inputs.spreadsheet.addresses import Key, cell_id
from form1_inputs.spreadsheet.meaning.phrases import has_reference
from form1_inputs.spreadsheet.syntax import Call
from to4.audit.patterns.runs import CopiedFormula, FormulaRuns
from to4.audit.patterns.survey import (
    DOWN,
    Direction,
    WorkbookSurvey,
    end_of,
    is_in_line,
    moved,
    other,
    short,
)
from to4.audit.patterns.trees import core, written
from to4.audit.suspects import Suspect


def broken_patterns(runs: FormulaRuns) -> Iterator[Suspect]:
    trees = runs.survey.trees
    for direction, strip in runs.strips:
        own = [None, *map(trees.get, strip), None]
        for at, key in enumerate(strip if len(strip) > 2 else ()):
            tree = own[at + 1]
            if tree is None or tree is own[at] or tree is own[at + 2]:
                continue
            if runs.shape(key).refs and (found := _odd_one(runs, strip, at, direction)):
                yield found


def missing_formulas(runs: FormulaRuns) -> Iterator[Suspect]:
    """A month left empty, where the months on both sides have the formula."""
    survey = runs.survey
    for way, strip in runs.strips:
        for first, second in pairwise(strip):
            if second[way] - first[way] != 2 or (key := moved(first, way, 1)) in survey.values:
                continue
            copied = runs.shared(first, second, way)
            if not copied or not runs.has_inputs(copied, key):
                continue
            neighbours = moved(first, way, -1), moved(second, way, 1)
            if not any(runs.fits(copied, each) for each in neighbours):
                continue
            tree = runs.tree_at(copied, key)
            value = survey.tried(tree, key) if tree and survey.is_series(key, first, way) else None
            if tree and value and type(value) is float:
                right = written(tree, key)
                message = (
                    f"{survey.name(key)} is empty, where {short(first, key)} and "
                    f"{short(second, key)} have a formula. Like them it would be {right}, "
                    f"which gives {survey.shown(first, value)}."
                )
                yield Suspect("broken_pattern", "warning", cell_id(key), message, right)


def _odd_one(
    runs: FormulaRuns, strip: Sequence[Key], at: int, direction: Direction
) -> Suspect | None:
    survey, key = runs.survey, strip[at]
    pairs = [(at + a, at + b) for a, b in ((-1, 1), (-1, -2), (1, 2))]
    shared = (
        runs.shared(strip[a], strip[b], direction)
        for a, b in pairs
        if min(a, b) >= 0 and max(a, b) < len(strip)
    )
    candidates = [each for each in shared if each]
    if any(runs.fits(each, key) for each in candidates):
        return None
    for copied in candidates:
        before, after = (runs.copies(copied, strip, at, step) for step in (-1, 1))
        if len(before) + len(after) < (2 if before and after else 3):
            continue
        if not runs.has_inputs(copied, key) or not _is_slip(runs, copied, key, before, after):
            continue
        tree = runs.tree_at(copied, key)
        value = survey.tried(tree, key) if tree else None
        if tree is None or type(value) is not float:
            continue
        is_same = isclose(value, survey.number(key) or 0.0, rel_tol=1e-9, abs_tol=1e-9)
        is_rewritten = runs.shape(key).outline != copied.outline
        if is_same and (is_rewritten or set(survey.sources(key)) == runs.inputs(copied, key)):
            continue
        right, nearest = written(tree, key), [*before[:1], *after, *before[1:]][:2]
        outcome = f"{survey.shown(key, value)} and not {survey.shown(key)}"
        message = (
            f"{survey.name(key)} is {survey.formula(key)}, unlike its neighbours "
            f"{' and '.join(short(each, key) for each in sorted(nearest))}. Like them it would be "
            f"{right}, which gives {'the same for now' if is_same else outcome}."
        )
        is_sure = bool(before and after) and survey.is_series(key, copied.model, direction)
        severity = survey.severity(key, is_sure and not is_same)
        return Suspect("broken_pattern", severity, cell_id(key), message, right)
    return None


def _is_slip(
    runs: FormulaRuns, copied: CopiedFormula, key: Key, before: Sequence[Key], after: Sequence[Key]
) -> bool:
    """Whether a cell belongs to a run, and is not its opening, its total or a line of its own."""
    survey, way, model = runs.survey, copied.direction, copied.model
    count, is_between = len(before) + len(after), bool(before and after)
    if (
        not survey.is_figure(model)
        or _sums_run(runs, key, copied)
        or _is_as_named(runs, key, copied)
    ):
        return False
    if not is_between and _is_outside(runs, copied, key, before or after):
        return False
    if runs.has_copy(key, other(way)) and not (is_between and _is_alone(runs, key, copied)):
        return False
    if survey.is_series(key, model, way):
        return not _recurs(runs, key, way)
    if after and _drops_input(runs, copied, key):
        return True
    kinds = {(survey.is_total(each, way), survey.is_average(each, way)) for each in (key, model)}
    if len(kinds) > 1 or copied.is_link or survey.period(model, way):
        return False
    if runs.shape(key).outline == copied.outline and _strays(runs, copied, key):
        return True
    if way == DOWN and _is_explained(survey, key, model):
        return False
    return (_is_near(runs, copied, key) and not _recurs(runs, key, way)) or (
        is_between and count > 3
    )


def _is_outside(runs: FormulaRuns, copied: CopiedFormula, key: Key, copies: Sequence[Key]) -> bool:
    """Whether a cell at the end of a run opens it, stands apart, or has a source of its own."""
    way = copied.direction
    if key < copies[0] and copied.looks_back:
        earlier = moved(key, way, -1)
        is_second = runs.survey.number(earlier) is not None and runs.survey.period(earlier, way)
        if not is_second or runs.shape(key).outline != copied.outline:
            return True
    if abs(copies[0][way] - key[way]) > abs(copies[0][way] - copies[1][way]):
        return True
    own, usual = ({area.sheet for area in each} for each in (runs.areas(key), copied.areas))
    beyond = (each for each in runs.beside(key, way) if each != copies[0])
    return bool(own - usual) or any(runs.shared(key, each, way) for each in beyond)


def _is_alone(runs: FormulaRuns, key: Key, copied: CopiedFormula) -> bool:
    """Whether the cell's copies beside it are at home in their own runs, as it is not in its."""
    way = other(copied.direction)
    copies = [each for each in runs.beside(key, way) if runs.shared(key, each, way)]
    return all(runs.has_copy(each, copied.direction) for each in copies)


def _recurs(runs: FormulaRuns, key: Key, direction: Direction) -> bool:
    """Whether the same formula comes again each quarter or each year."""
    trees = runs.survey.trees
    return any(trees.get(moved(key, direction, n)) is trees[key] for n in (-12, -4, -3, 3, 4, 12))


def _sums_run(runs: FormulaRuns, key: Key, copied: CopiedFormula) -> bool:
    """Whether it reads at least two more cells of its own strip than the run's formula does."""

    def in_line(cell: Key) -> int:
        return sum(is_in_line(each, cell, copied.direction) for each in runs.survey.sources(cell))

    return in_line(key) > in_line(copied.model) + 1


def _is_as_named(runs: FormulaRuns, key: Key, copied: CopiedFormula) -> bool:
    """Whether it is the average that its line names, as the run's formula is not."""
    own, usual = (core(runs.survey.trees[each]) for each in (key, copied.model))
    if not (
        isinstance(own, Call) and isinstance(usual, Call) and own.name == "AVERAGE" != usual.name
    ):
        return False
    return runs.survey.is_average(key, other(copied.direction))


def _drops_input(runs: FormulaRuns, copied: CopiedFormula, key: Key) -> bool:
    """Whether the result loses an amount, which the copies would read and nothing else does."""
    survey = runs.survey
    own, usual = set(survey.sources(key)), runs.inputs(copied, key)
    if not (own < usual and survey.reaches_result(key)):
        return False
    return all(survey.number(at) and survey.is_unused(at) for at in usual - own)


def _strays(runs: FormulaRuns, copied: CopiedFormula, key: Key) -> bool:
    """Whether it reads another row where each copy reads its own, or another column likewise."""
    way = copied.direction
    differing = [
        (a, b) for a, b in zip(copied.areas_at(key), runs.areas(key), strict=True) if a != b
    ]
    return all(
        usual.sheet == own.sheet == key[0]
        and usual[way] == end_of(usual, way) == key[way]
        and 0 < max(abs(own[way] - key[way]), abs(end_of(own, way) - key[way])) <= 2
        and own[other(way)] == usual[other(way)]
        for usual, own in differing
    )


def _is_explained(survey: WorkbookSurvey, key: Key, model: Key) -> bool:
    """Whether a numbered line has a reference or a code of its own."""
    own, usual = survey.asides(key), survey.asides(model)
    return survey.is_numbered(key) and (own != usual or has_reference(survey.title(key)))


def _is_near(runs: FormulaRuns, copied: CopiedFormula, key: Key) -> bool:
    """Whether it differs in one reference, or in what it does with mostly the same ones."""
    usual, own = set(copied.areas_at(key)), set(runs.areas(key))
    if runs.shape(key).outline == copied.outline:
        return len(usual - own) <= 1
    return bool(usual & own) and len(usual ^ own) <= 1
