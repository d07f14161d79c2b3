"""Dollars added to thousands."""

from collections.abc import Iterator
from statistics import median

from form1_inputs.spreadsheet.addresses import Key, cell_id
from form1_inputs.spreadsheet.meaning.cell_units import CellUnit
from form1_inputs.spreadsheet.syntax import Infix, Node, Ref, Scalar
from to4.audit.patterns.runs import FormulaRuns
from to4.audit.patterns.survey import ACROSS, DOWN, WorkbookSurvey, short
from to4.audit.patterns.trees import core, literal, replaced, terms, written
from to4.audit.suspects import Suspect

_NAMES = {1: "dollars", 1_000: "thousands", 1_000_000: "millions", 1_000_000_000: "billions"}
_THOUSAND = 1000
# An amount is out of scale if it is this many times its fellows, or as many times less.
_FAR = 100
_STEADY = 3


def mixed_scales(runs: FormulaRuns) -> Iterator[Suspect]:
    survey = runs.survey
    for key, tree in survey.trees.items() if survey.has_result else ():
        if any(ref.sheet != key[0] for ref in runs.shape(key).refs) and survey.reaches_result(key):
            yield from _brought_over(survey, key, tree)
    yield from _typed_out_of_scale(runs)


def _brought_over(survey: WorkbookSurvey, key: Key, tree: Node) -> Iterator[Suspect]:
    """An amount from a sheet in another unit that is not converted, or converted wrongly."""
    labels = survey.workbook.labels
    for _, term in terms(core(tree)):
        ref, factor = _scaled(term)
        source = ref.first_at(key[1], key[2]) if ref else key
        if source[0] == key[0] or source[0] not in survey.sheets or not survey.number(source):
            continue
        own, theirs = labels.unit(cell_id(key)), labels.unit(cell_id(source))
        if ref is None or not all(map(_may_be_money, (own, theirs))):
            continue
        wanted = theirs.scale / own.scale
        if 0.5 < factor / wanted < 2:
            continue
        is_stated = own.is_stated and theirs.is_stated
        if not is_stated and not _is_odd(survey, key, source, wanted / factor, factor):
            continue
        operator, by = ("/", 1 / wanted) if wanted < 1 else ("*", wanted)
        converted = ref if wanted == 1 else Infix(operator, ref, Scalar(float(round(by))))
        right = written(replaced(tree, term, converted), key)
        message = (
            f"{survey.name(key)} is in {_NAMES[own.scale]}, and {cell_id(source)} is in "
            f"{_NAMES[theirs.scale]}. It is {survey.formula(key)}, and should be {right}."
        )
        yield Suspect("mixed_units", survey.severity(key, True), cell_id(key), message, right)


def _may_be_money(unit: CellUnit) -> bool:
    return unit.kind == "dollars" or (unit.kind == "number" and not unit.name)


def _scaled(term: Node) -> tuple[Ref | None, float]:
    """The reference that a term is, and any power of a thousand by which it is multiplied."""
    if isinstance(term, Infix) and term.operator in ("*", "/") and isinstance(term.left, Ref):
        number = literal(term.right)
        if number in (1e3, 1e6, 1e-3, 1e-6) and number:
            return term.left, number if term.operator == "*" else 1 / number
    return (term if isinstance(term, Ref) else None), 1


def _is_odd(survey: WorkbookSurvey, key: Key, source: Key, mended: float, factor: float) -> bool:
    """Where a sheet states no unit: whether converting brings the amount nearer to its fellows."""
    size = abs(survey.number(source) or 0) * factor
    sums = [key, *survey.readers(key)]
    fellows = [
        each for total in sums for _, each in survey.summed(total) if each not in (key, source)
    ]
    sizes = [abs(number) for each in fellows if (number := survey.number(each))]
    if not sizes:
        return False
    if mended < 1:
        return size > _STEADY * max(sizes)
    return size * _STEADY < min(sizes) and size * mended < _STEADY * max(sizes)


def _typed_out_of_scale(runs: FormulaRuns) -> Iterator[Suspect]:
    """A typed amount that is a thousand times off those that it is added to."""
    survey = runs.survey
    seen: set[Key] = set()
    for total, formula in survey.formulas.items():
        if not (formula.ranges or len(formula.cells) > 2) or not survey.reaches_result(total):
            continue
        parts = survey.sources(total)
        sizes = sorted((abs(n), key) for key in parts if (n := survey.number(key)))
        for (size, key), rest in (
            ((sizes[-1], sizes[:-1]), (sizes[0], sizes[1:])) if len(sizes) > 2 else ()
        ):
            low, high = rest[0][0], rest[-1][0]
            if key in seen or not survey.is_typed(key) or low / _FAR < size < high * _FAR:
                continue
            is_large = size > high
            mended = size / _THOUSAND if is_large else size * _THOUSAND
            is_month = any(survey.is_series(key, rest[0][1], way) for way in (DOWN, ACROSS))
            is_steady = high < _STEADY * low and low / 2 < mended < high * 2 and len(rest) > _STEADY
            if (is_month and is_steady) or (is_large and _dwarfs_all(survey, key, total)):
                seen.add(key)
                usual = survey.shown(key, median(each for each, _ in rest))
                right = mended if (survey.number(key) or 0) > 0 else -mended
                message = (
                    f"{survey.name(key)} is typed as {survey.shown(key)}, and {short(total, key)} "
                    f"takes it with amounts of about {usual}. It seems to be in "
                    f"{'dollars among thousands' if is_large else 'thousands among dollars'}, "
                    f"and should be {survey.shown(key, right)}."
                )
                yield Suspect("mixed_units", "warning", cell_id(key), message, right)


def _dwarfs_all(survey: WorkbookSurvey, key: Key, total: Key) -> bool:
    """Whether an amount, on a sheet in thousands, is far more than any other typed there."""
    labels = survey.workbook.labels
    if labels.unit(cell_id(key)).scale == 1 or key not in [
        each for _, each in survey.summed(total)
    ]:
        return False
    cells = ((key[0], *place) for place in survey.sheets[key[0]].cells)
    others = [
        abs(survey.number(each) or 0) for each in cells if each != key and survey.is_typed(each)
    ]
    return abs(survey.number(key) or 0) > 10 * max(others, default=0) > 0
