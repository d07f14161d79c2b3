"""A sum or an average that stops short, or whose divisor is not its count."""

from collections.abc import Iterator
from typing import NamedTuple

from form1_inputs.spreadsheet.addresses import Key, cell_id
from form1_inputs.spreadsheet.meaning.phrases import has_reference
from form1_inputs.spreadsheet.syntax import Call, Infix, Node, Ref, Scalar, walk
from to4.audit.patterns.runs import FormulaRuns
from to4.audit.patterns.stretches import Stretch
from to4.audit.patterns.survey import (
    ACROSS,
    AVERAGE,
    DOWN,
    Direction,
    WorkbookSurvey,
    short,
)
from to4.audit.patterns.trees import core, literal, plain, ref_to, replaced, terms, written
from to4.audit.suspects import Suspect

_LONGEST = 2000
_MOST_MISCOUNTED = 2


class _Aggregate(NamedTuple):
    """A SUM or an AVERAGE of one range, and the number that it is divided by, if any."""

    call: Call
    ref: Ref
    divisor: Node | None


def short_ranges(runs: FormulaRuns) -> Iterator[Suspect]:
    survey = runs.survey
    for key, aggregates in survey.each_formula(_aggregates):
        for aggregate in aggregates:
            area = aggregate.ref.at(key[1], key[2])
            narrow, long = sorted((area.height, area.width))
            if area.sheet not in survey.sheets or not narrow == 1 < long < _LONGEST:
                continue
            way = DOWN if area.width == 1 else ACROSS
            stretch = Stretch(survey, key, area.first, (area.sheet, area.bottom, area.right), way)
            # A sum that is copied along its own range is a total to date, or a moving average.
            if (found := _checked(aggregate, stretch)) and not runs.has_copy(key, way):
                yield found
        if not aggregates and (found := _short_addition(runs, key)):
            yield found


def _aggregates(tree: Node) -> Iterator[_Aggregate]:
    divisors = {}
    for node in walk(tree):
        if isinstance(node, Infix) and node.operator == "/" and literal(node.right):
            divisors[id(plain(node.left))] = node.right
        elif isinstance(node, Call) and node.name in ("SUM", "AVERAGE"):
            refs = [each for each in node.arguments if isinstance(each, Ref) and not each.is_cell]
            is_divided = node.name == "SUM" and len(node.arguments) == 1
            if len(refs) == 1:
                yield _Aggregate(node, refs[0], divisors.get(id(node)) if is_divided else None)


def _checked(aggregate: _Aggregate, stretch: Stretch) -> Suspect | None:
    survey, key = stretch.survey, stretch.total
    tree, divisor = survey.trees[key], literal(aggregate.divisor) if aggregate.divisor else None
    if stretch.is_monthly:
        left_out = stretch.months_left_out(aggregate.call.name == "AVERAGE", divisor)
    elif divisor == stretch.length and "13" not in survey.title(key):
        left_out = []
    else:
        left_out = stretch.lines_left_out(core(tree) is aggregate.call or divisor is not None)
    if not left_out:
        return _miscounted(aggregate, stretch)
    if aggregate.divisor and divisor == stretch.length:
        tree = replaced(tree, aggregate.divisor, Scalar(float(stretch.length + len(left_out))))
    ends = sorted([stretch.first, stretch.last, *left_out])
    whole = stretch._replace(first=ends[0], last=ends[-1]).area
    right = written(replaced(tree, aggregate.ref, ref_to(whole, key, aggregate.ref)), key)
    return _suspect(survey, key, left_out, stretch.direction, right)


def _miscounted(aggregate: _Aggregate, stretch: Stretch) -> Suspect | None:
    survey, key = stretch.survey, stretch.total
    divisor = literal(aggregate.divisor) if aggregate.divisor else None
    if aggregate.divisor is None or divisor is None or divisor == stretch.length:
        return None
    count = sum(survey.number(each) is not None for each in survey.cells(stretch.area))
    if stretch.is_monthly:
        count = stretch.length
    # A twelfth of a sum of lines is a month's amount, and no average.
    is_average = AVERAGE.search(survey.wording(key)) and (divisor != 12 or count == 13)
    if not (is_average or (stretch.is_monthly and count in (12, 13))) or count <= 2:
        return None
    if not 0 < abs(divisor - count) <= _MOST_MISCOUNTED:
        return None
    right = written(replaced(survey.trees[key], aggregate.divisor, Scalar(float(count))), key)
    message = (
        f"{survey.name(key)} is {survey.formula(key)}, which divides {count} amounts "
        f"by {divisor:g}. It should be {right}."
    )
    return Suspect("short_range", survey.severity(key, True), cell_id(key), message, right)


def _short_addition(runs: FormulaRuns, key: Key) -> Suspect | None:
    """A total written as A+B+C that passes over a line of its own list, which nothing uses."""
    survey, refs = runs.survey, runs.shape(key).refs
    if len(refs) < 2 or any(ref.sheet != key[0] or not ref.is_cell for ref in refs):
        return None
    if len({ref.left for ref in refs}) > 1:
        return None
    parts = sorted(ref.first_at(key[1], key[2]) for ref in refs)
    if any(each[2] != key[2] for each in parts) or key[1] - parts[0][1] != len(parts) + 1:
        return None
    above = ((key[0], row, key[2]) for row in range(parts[0][1], key[1]))
    line = next(each for each in above if each not in parts)
    if not survey.is_unused(line) or not survey.is_figure(line):
        return None
    if any(sign < 0 or not isinstance(term, Ref) for sign, term in terms(survey.trees[key])):
        return None
    if not survey.is_total(key) or set(survey.sources(line)) & set(parts):
        return None
    if runs.has_copy(key, ACROSS) or any(map(has_reference, survey.asides(key))):
        return None
    if not Stretch(survey, key, parts[0], parts[-1], DOWN).belongs(line):
        return None
    return _suspect(survey, key, [line], DOWN, f"{survey.formula(key)}+{short(line, key)}")


def _suspect(
    survey: WorkbookSurvey, key: Key, left_out: list[Key], direction: Direction, right: str
) -> Suspect:
    named = " and ".join(
        f"{short(each, key)} ({survey.title(each, direction)}: {survey.shown(each)})"
        for each in sorted(left_out)
    )
    message = (
        f"{survey.name(key)} is {survey.formula(key)}, which leaves out {named}. "
        f"It should be {right}."
    )
    is_sure = any(map(survey.number, left_out))
    return Suspect("short_range", survey.severity(key, is_sure), cell_id(key), message, right)
