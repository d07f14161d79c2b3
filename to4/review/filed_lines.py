"""Filed figures as values of the formula's lines, each with the rounding that it shows."""

from dataclasses import dataclass
from decimal import Decimal

from form1_inputs.common.names import fold, suggest
from form1_inputs.saved.filed import Filed, FiledFigure
from statements import Finding, Line, Source, Values, problem
from statements.options import option

_CENT = Decimal("0.01")
# A workbook keeps 15 digits, and loses a few of them along the way.
_FLOAT_NOISE = Decimal("1e-11")
# A short rate, such as 0.1, has more likely lost its trailing zeros than been rounded so far.
_USUAL_RATE_STEP, _COARSEST_RATE_STEP = Decimal("0.0001"), Decimal("0.001")
# A rate that is worked from amounts in thousands is right to about six places.
_RATE_STEP_OF_THOUSANDS = Decimal("1e-6")
_ENOUGH_TO_TELL = 3
_MOST_SUGGESTIONS = 20


@dataclass(frozen=True, slots=True)
class FiledLine:
    """A filed value, with the last digit shown as `step`: $1,000 in a filing in thousands."""

    value: Decimal
    step: Decimal
    source: Source


def filed_lines(filed: Filed, values: Values) -> tuple[dict[Line, FiledLine], list[Finding]]:
    figures, findings = _matched(filed, values)
    if filed.is_ours:
        return {line: _exact(line, figure) for line, figure in figures.items()}, findings
    amounts = {line: each for line, each in figures.items() if line.unit.kind == "dollars"}
    shift = _evident_shift(amounts, values)
    if shift:
        word = "thousands" if shift == 3 else "millions"
        message = f"No unit is stated. The amounts look like {word}, and were read so."
        cure = f"Give {option('unit')} {word} to confirm it."
        findings.append(Finding("unit", "warning", message, Source(filed.file), cure=cure))
    lines = _amounts(amounts, shift)
    in_thousands = any(shift if each.shift is None else each.shift for each in amounts.values())
    others = {line: each for line, each in figures.items() if line not in lines}
    lines |= _others(others, values, _RATE_STEP_OF_THOUSANDS if in_thousands else _FLOAT_NOISE)
    return lines, findings


def _matched(filed: Filed, values: Values) -> tuple[dict[Line, FiledFigure], list[Finding]]:
    lines = values.book.lines
    listed = {fold(id): id for id in values.figures()}
    figures: dict[Line, FiledFigure] = {}
    findings, unknown = list(filed.findings), []
    for figure in filed.figures:
        line = lines.get(figure.id if figure.id in lines else listed.get(fold(figure.id), ""))
        if line is None:
            unknown.append(figure)
        elif line.unit.is_numeric and figures.setdefault(line, figure).value != figure.value:
            message = f"It is given again, with another value; {figures[line].source} is used."
            findings.append(problem("filed", figure.source, message, "Keep one.", figure.id))
    # A review does not work out what the other readings would make.
    unknown = [each for each in unknown if not each.id.startswith("readings.")]
    for figure in unknown[:_MOST_SUGGESTIONS]:
        message = "The case has no figure with this id, so it was not compared."
        cure = suggest(figure.id, listed.values())
        findings.append(problem("filed", figure.source, message, cure, figure.id))
    if rest := unknown[_MOST_SUGGESTIONS:]:
        message = f"The case has no figure for {len(rest):,} more ids, from this one on."
        cure = "Check that the figures are of this case's cycle."
        findings.append(problem("filed", rest[0].source, message, cure, rest[0].id))
    return figures, findings


def _exact(line: Line, figure: FiledFigure) -> FiledLine:
    least = _CENT if line.unit.kind == "dollars" else _FLOAT_NOISE
    return FiledLine(figure.value, max(abs(figure.value) * _FLOAT_NOISE, least), figure.source)


def _evident_shift(amounts: dict[Line, FiledFigure], values: Values) -> int:
    """Where no unit is stated, the one in which most of several amounts are near the formula's."""
    ratios = [
        values.of(line) / each.value
        for line, each in amounts.items()
        if each.shift is None and each.value
    ]
    for shift in (3, 6):
        near = sum(Decimal("0.5") < ratio.scaleb(-shift) < 2 for ratio in ratios)
        if near > 1 and near * 2 > len(ratios):
            return shift
    return 0


def _amounts(amounts: dict[Line, FiledFigure], assumed: int) -> dict[Line, FiledLine]:
    steps = [_last_digit(each.value) for each in amounts.values() if each.value]
    # Whole dollars that all end in 000 were rounded to thousands.
    in_thousands = len(steps) >= _ENOUGH_TO_TELL and min(steps) >= 1000
    lines = {}
    for line, figure in amounts.items():
        shift = assumed if figure.shift is None else figure.shift
        step = min([Decimal(1), *steps]) if shift else min(_last_digit(figure.value), Decimal(1))
        step = Decimal(1000) if in_thousands and not shift else step.scaleb(shift)
        if shift:  # Whatever more its cells hold, a filing in thousands shows no more than those.
            step = max(step, Decimal(1000))
        value = figure.value.scaleb(shift)
        lines[line] = FiledLine(value, max(step, abs(value) * _FLOAT_NOISE, _CENT), figure.source)
    return lines


def _others(
    figures: dict[Line, FiledFigure], values: Values, finest: Decimal
) -> dict[Line, FiledLine]:
    read = {line: _as_fraction(line, each, values.of(line)) for line, each in figures.items()}
    rate_steps = [
        _last_digit(value) for line, value in read.items() if line.unit.decimals and value
    ]
    coarsest = _USUAL_RATE_STEP
    if len(rate_steps) >= _ENOUGH_TO_TELL and min(rate_steps) > coarsest:
        coarsest = _COARSEST_RATE_STEP
    lines = {}
    for line, value in read.items():
        step = min(_last_digit(value), coarsest if line.unit.decimals else Decimal(1))
        if line.unit.name == "$/MWh":
            step = min(_last_digit(value), _CENT)
        elif figures[line].has_percent_sign:
            step = min(Decimal(1).scaleb(int(value.as_tuple().exponent)), _COARSEST_RATE_STEP)
        step = max(step, abs(value) * _FLOAT_NOISE, finest)
        lines[line] = FiledLine(value, step, figures[line].source)
    return lines


def _as_fraction(line: Line, figure: FiledFigure, formula: Decimal) -> Decimal:
    """A rate with no % sign is a fraction or a percentage, whichever is nearer the formula's."""
    is_percentage = not line.unit.name.strip("%") and abs(figure.value) > abs(formula) * 10 > 0
    if is_percentage and line.unit.decimals and not figure.has_percent_sign:
        return figure.value.scaleb(-2)
    return figure.value


def _last_digit(value: Decimal) -> Decimal:
    return Decimal(1).scaleb(int(value.normalize().as_tuple().exponent))
