"""Findings about someone else's figures, and about formulas altered in a workbook of ours."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal, localcontext
from typing import TYPE_CHECKING

from form1_inputs.saved.filed import Filed
from statements import EvaluationError, Finding, Line, Source, Values, problem, refuse
from statements.arithmetic import CONTEXT
from statements.references import Wording
from statements.units import round_half_up
from to4.review.departures import Compared, Departures
from to4.review.figures import in_words, told_apart
from to4.review.filed_lines import filed_lines
from to4.review.pricing import change_in_result

if TYPE_CHECKING:
    from form1_inputs.saved import Altered

_LONGEST_RULE = 160


def compare_filed(filed: Filed, values: Values | None) -> tuple[list[Compared], list[Finding]]:
    """Compare filed figures with the formula. Raises InputError if none of their ids is known."""
    if values is None:
        message = "Its figures were not compared, since the case cannot be computed."
        cure = "Put the case's errors right first."
        return [], [*filed.findings, problem("filed", Source(filed.file), message, cure)]
    with localcontext(CONTEXT):
        lines, findings = filed_lines(filed, values)
        if not lines:
            refuse(findings, filed.file)
        compared = Departures(values, lines, is_ours=filed.is_ours).compared()
        roots = [_departure(each, values) for each in compared if each.verdict == "departs"]
    return compared, [*findings, *roots]


def _departure(compared: Compared, values: Values) -> Finding:
    line = compared.line
    found, expected = told_apart(line, compared.filed.value, compared.reworked)
    origin = "the case has" if line.expr is None else "the formula gives"
    message = f"{line.label} is filed as {found}, where {origin} {expected}"
    if _shown(line, compared.reworked) != _shown(line, compared.formula):
        message += (
            f" from the filed lines before it ({_shown(line, compared.formula)} from the case)"
        )
    message += f"{_basis(line, values)}."
    cure = ""
    if compared.cause:
        candidate, value = compared.cause
        would_be, is_now = told_apart(candidate, value, values.of(candidate))
        message += (
            f" This and later lines are as they would be if {candidate.id}, which is not filed, "
            f"were {would_be} and not {is_now}."
        )
        cure = f"Ask what was used for {candidate.id}."
    effect = None if compared.effect is None else round_half_up(compared.effect, 2)
    return Finding(
        "filed_departure", "error", message, compared.filed.source, line.id, cure,
        citation=line.citation, expected=expected, found=found, effect=effect,
    )  # fmt: skip


def _basis(line: Line, values: Values) -> str:
    if line.expr is None:
        return f" ({line.source})"
    rule = Wording(values, lambda each: each.original.id)(line.expr)
    return f", as {rule}" if len(rule) <= _LONGEST_RULE else ""


def _shown(line: Line, value: Decimal) -> str:
    return in_words(value, line.unit)


def with_altered(
    findings: Sequence[Finding], altered: Sequence["Altered"], values: Values | None
) -> list[Finding]:
    """Each warning of an altered formula becomes an error, with what the cell does to BTRR_EU."""
    effects = {} if values is None else _effects(altered, values)
    lines = {} if values is None else values.book.lines

    def raised(warning: Finding) -> Finding:
        effect, cure = effects.get(warning.name), "Restore the formula."
        if effect is None and warning.found.startswith("="):
            cure += " To see its effect, recalculate the workbook in Excel and save it."
        citation = lines[warning.name].citation if warning.name in lines else ""
        return replace(warning, severity="error", cure=cure, citation=citation, effect=effect)

    return [raised(each) if each.check == "altered_formula" else each for each in findings]


def _effects(altered: Sequence["Altered"], values: Values) -> dict[str, Decimal | None]:
    """A cell's own departure is what it shows less what its rule makes of the altered cells."""
    shown = {each.id: each.value for each in altered if each.value is not None}
    effects: dict[str, Decimal | None] = {id: Decimal(0) for id in shown if id not in values}
    shown = {id: value for id, value in shown.items() if id in values}
    workbook = values
    with suppress(EvaluationError):
        workbook = values.changed(shown)
    with localcontext(CONTEXT):
        for id, value in shown.items():
            rule, reworked = values.book.lines[id].expr, values[id]
            with suppress(ArithmeticError):
                reworked = reworked if rule is None else workbook.of(rule)
            change = change_in_result(values, {id: values[id] + value - reworked})
            effects[id] = None if change is None else round_half_up(change, 2)
    return effects
