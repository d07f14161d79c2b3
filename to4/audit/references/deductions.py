"""Lines that are labelled as deductions, and yet increase the total that takes them."""

import re
from collections.abc import Iterator

from form1_inputs.spreadsheet.addresses import CellAddress
from to4.audit.references.conventions import OF_EITHER_SIGN, ONLY_REDUCES
from to4.audit.references.describing import Describer
from to4.audit.references.expressions import cells_of, negated, replaced
from to4.audit.references.survey import Survey
from to4.audit.suspects import Suspect

_NET = re.compile(r"(?i)\bnet (?:\w+ )?plant|rate base|revenue requirement")


def added_deductions(survey: Survey, describer: Describer) -> Iterator[Suspect]:
    outline, conventions = survey.outline, survey.comparer.conventions
    for sheet, row in outline.rows_with_figures():
        id, layout = outline.figures(sheet, row)[0], outline.layout(sheet)
        if not layout.line(row) or id in survey.faults or outline.is_ratio(id):
            continue
        is_deduction = conventions.is_less(id) or conventions.is_said_negative(id)
        label = outline.label(id)
        if not (is_deduction or ONLY_REDUCES.search(label)) or OF_EITHER_SIGN.search(label):
            continue
        value = outline.probe.value(id)
        totals = {
            total: sign
            for total, sign in conventions.signs_in_totals(id).items()
            if CellAddress.of(total).sheet == sheet and CellAddress.of(total).row > row
            if is_deduction or _is_net(outline.label(total))
        }
        is_added = totals and all(sign * value > 0 for sign in totals.values())
        if is_added and survey.faults.keys().isdisjoint(totals):
            yield from _at_fault(survey, describer, id, next(iter(totals)))


def _is_net(label: str) -> bool:
    """Whether a total is one that a reserve or a credit can only reduce."""
    return bool(_NET.search(label)) and not re.search(r"(?i)credit|accum|reserve", label)


def _at_fault(survey: Survey, describer: Describer, id: str, total: str) -> Iterator[Suspect]:
    """The line, if its sign is not that of its sheet's other deductions; or else the total."""
    probe, conventions = survey.outline.probe, survey.comparer.conventions
    value, own = probe.value(id), probe.expression(id)
    is_negative = conventions.is_said_negative(id)
    is_negative |= conventions.stores_negative(CellAddress.of(id).sheet)
    deed = f"is a deduction, but as {survey.outline.workbook.shown(id)} it increases"
    message = f"{deed} {describer.place(total, id)}."
    formula = probe.expression(total)
    has_minus = conventions.is_marked_negative(id)
    if value > 0 and (is_negative or total in survey.agreeing) and probe.is_typed(id):
        yield Suspect("wrong_sign", "warning", id, f"{describer.subject(id)} {message}", -value)
    elif value > 0 and (is_negative or total in survey.agreeing):
        if own is not None and not _has_negative_source(survey, id):
            yield describer.suspect(id, negated(own), "wrong_sign", message, "warning")
    elif value < 0 and has_minus and not is_negative and own is not None:
        yield describer.suspect(id, negated(own), "wrong_sign", message, "warning")
    elif (value > 0 or has_minus) and formula is not None and id in cells_of(formula):
        stated = replaced(formula, lambda leaf: negated(leaf) if leaf == id else leaf)
        message = f"is increased by {describer.place(id, total)}, which is a deduction."
        yield describer.suspect(total, stated, "wrong_sign", message, "warning")


def _has_negative_source(survey: Survey, id: str) -> bool:
    """If so, it is the source whose sign is in question."""
    probe = survey.outline.probe
    return any(probe.value(each) < 0 for each in survey.comparer.placer(id).used)
