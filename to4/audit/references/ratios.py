"""Ratios that have no reference, since their place says what they are.

"NP=" on a row of totals is the one total over the other, and each part of a capital structure
has its share of the whole beside it.
"""

from collections.abc import Iterator

from form1_inputs.spreadsheet.addresses import CellAddress, cell_id
from to4.audit.references.describing import Describer
from to4.audit.references.expressions import Working, cells_of, operation
from to4.audit.references.outline import Outline
from to4.audit.references.placing import ABOUT
from to4.audit.references.survey import Survey
from to4.audit.references.wording import Reference
from to4.audit.suspects import Suspect

_MOST_PARTS = 5


def implied_ratios(survey: Survey, describer: Describer) -> Iterator[Suspect]:
    outline = survey.outline
    for id, (part, whole, why) in (_allocators(outline) | _shares(outline)).items():
        if id in survey.agreeing or id in survey.faults:
            continue
        verdict = survey.comparer.against(id, Reference(""), operation("/", part, whole))
        if verdict.is_typed:
            is_slip = outline.probe.value(id) not in (0, 1) and verdict.distance < ABOUT
        else:
            is_slip = verdict.is_near and len(verdict.stray) == len(verdict.lacking) == 1
        if is_slip and not verdict.agrees and verdict.stated is not None:
            check, deed = describer.deed(verdict, verdict.stated)
            yield describer.suspect(id, verdict.stated, check, f"{deed}, but {why}.", "warning")


def _allocators(outline: Outline) -> dict[str, tuple[str, str, str]]:
    found = {}
    for name, ids in outline.symbols.items():
        for id in ids:
            sheet, row, _ = CellAddress.of(id)
            totals = [each for each in outline.figures(sheet, row) if each != id]
            texts = {text.replace(" ", "") for text in outline.texts(sheet, row)}
            are_totals = len(totals) == 2 and not any(
                outline.is_ratio(each) or outline.probe.is_typed(each) for each in totals
            )
            if are_totals and texts & {f"{name}=", f"={name}"}:
                found[id] = totals[1], totals[0], f"{name} is the ratio of its line's two totals"
    return found


def _shares(outline: Outline) -> dict[str, tuple[str, str, str]]:
    probe, found = outline.probe, {}
    for id in (each for at in outline.rows_with_figures() for each in outline.figures(*at)):
        own = probe.expression(id)
        if not isinstance(own, Working) or own.operator != "/":
            continue
        part, whole = own.operands
        total = probe.expression(whole) if isinstance(whole, str) else None
        if not isinstance(total, Working) or total.operator not in ("+", "sum"):
            continue
        sheet, row, column = CellAddress.of(id)
        parts = {each: CellAddress.of(each) for each in cells_of(total)}
        if part not in parts or parts[str(part)][:2] != (sheet, row) or len(parts) > _MOST_PARTS:
            continue
        for other, at in parts.items():
            share = cell_id((sheet, at.row, column))
            if at.sheet == sheet and at.row != row and share in outline.figures(sheet, at.row):
                found[share] = other, str(whole), "its column has each line's share of the total"
    return found
