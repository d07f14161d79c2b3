"""Reading a cell's new content: a number in its own units, a date, words or a formula."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import TypeAlias

from form1_inputs.case.changes import Change
from form1_inputs.spreadsheet.labels import Labels
from form1_inputs.spreadsheet.model import SpreadsheetModel
from form1_inputs.tables import parse_date, parse_month, parse_number
from statements import CurableError, Findings, InputError, Source, refuse

NewValue: TypeAlias = float | Decimal | str | bool | None
# A cell may hold a number far larger or smaller than any amount in a case.
_SCIENTIFIC = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?[12]?\d\d?)?", re.IGNORECASE)
_TRUTHS = {"true": True, "false": False}
# A change by about a thousand times is more likely a slip of unit than a what-if.
_SLIP = 200


def read_cell_changes(
    model: SpreadsheetModel, labels: Labels, changes: Sequence[Change], remarks: Findings
) -> dict[str, NewValue]:
    """Each cell's new value by id. Raises InputError with every change that cannot be read."""
    values: dict[str, NewValue] = {}
    problems = Findings()
    for change in map(_with_whole_formula, changes):
        try:
            id = model.find(change.name)
            values[id] = cell_value(model, labels, id, change.value)
        except InputError as error:
            problems += (replace(each, source=change.source) for each in error.problems)
        except CurableError as error:
            problems.error("change", change.source, error.reason, error.cure, change.name)
        else:
            remarks += remark_on_change(model, labels, id, change.value, change.source)
    refuse(problems)
    return values


def cell_value(model: SpreadsheetModel, labels: Labels, id: str, text: str) -> NewValue:
    """What typed text means in a cell. Only a cell of words takes words. Raises CurableError."""
    present = model.base.value(id)
    if not text:
        raise CurableError("A value is blank.", "Give a number, such as 0.")
    if text.startswith("="):
        return text
    if text.lower() in _TRUTHS and type(present) is not float:
        return _TRUTHS[text.lower()]
    try:
        return parse_number(text)
    except CurableError:
        if _SCIENTIFIC.fullmatch(text):
            return Decimal(text)
        if isinstance(present, str):
            return text
        for read in (parse_date, lambda month: parse_month(month).last_day.replace(day=1)):
            with suppress(ValueError):
                if labels.unit(id).kind == "date":
                    return float((read(text) - model.spreadsheet.day_zero).days)
        raise


def _with_whole_formula(change: Change) -> Change:
    """CELL==A1+1 was split at its last equals sign, as a name may have one."""
    name, sign, start = change.name.partition("=")
    if not sign or (start and not start.startswith("=")):
        return change
    return replace(change, name=name.strip(), value=f"{start}={change.value}")


def remark_on_change(
    model: SpreadsheetModel, labels: Labels, id: str, text: str, source: Source
) -> Findings:
    """What the user may not have meant by typing `text` for a cell."""
    present, unit, remarks = model.base.value(id), labels.unit(id), Findings()
    if formula := model.formula(id):
        remarks.note("change", source, f"This replaces the formula {formula[:120]}.", id)
    elif present is None:
        remarks.note("change", source, "The cell was empty.", id)
    elif not model.dependents(id):
        remarks.warn(
            "change", source, "No formula names it.", "Check that it is the one meant.", id
        )
    value = cell_value(model, labels, id, text)
    if not isinstance(value, Decimal) or type(present) is not float:
        return remarks
    if unit.kind == "percent" and abs(value) > 1 >= abs(present) and "%" not in text:
        message = f"{text} was taken as {value:.0%}."
        remarks.warn("change", source, message, f"For a percentage write {text}%.", id)
    elif unit.scale > 1 and present and abs(float(value) / present) > _SLIP:
        message = f"The cell is in {unit.name}, so {text} is ${value * unit.scale:,.0f}."
        remarks.warn("change", source, message, "Give it in the workbook's own units.", id)
    return remarks
