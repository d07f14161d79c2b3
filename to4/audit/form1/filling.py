"""Next year's workbook: a template with each cited input taken from a Form 1."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from form1_inputs.common import limits
from form1_inputs.form1.cited import CitedForm
from form1_inputs.spreadsheet.addresses import CellAddress
from form1_inputs.spreadsheet.contents import Value
from form1_inputs.spreadsheet.patching import patched
from form1_inputs.spreadsheet.recalculation import Recalculation
from statements import Finding
from to4.audit.form1.comparison import ComparedCell, compare, last_years
from to4.audit.form1.discrepancies import unplaced_remarks
from to4.workbooks.opening import OpenedWorkbook

NOT_CITED = "it cites no line of Form 1"


@dataclass(frozen=True, slots=True)
class FilledWorkbook:
    """`left` has each input that is still the template's, with the reason.

    `unsaved` are the formulas that are saved with no value, since to4 is not sure of theirs.
    """

    content: bytes
    filled: list[ComparedCell]
    left: dict[str, str]
    unsaved: list[str]
    remarks: list[Finding]


def fill_workbook(workbook: OpenedWorkbook, form: CitedForm) -> FilledWorkbook:
    filled, left = [], {}
    # How a cell is used shows only through formulas that are followed, stale or not.
    followed = OpenedWorkbook(workbook.path, workbook.model.recalculated())
    cells = compare(followed if workbook.model.disagreeing else workbook, form)
    for cell in cells:
        if reason := _why_not(workbook, cell, form):
            if cell.cited.is_typed or not workbook.model.references(cell.id):
                left[cell.id] = reason
        else:
            filled.append(cell)
    inputs = {cell.id: float(cell.right or 0) for cell in filled}
    left |= {id: NOT_CITED for id in _inputs(workbook) if id not in inputs and id not in left}
    values = workbook.model.changed(inputs)
    unsaved = _unsure(workbook, values)
    saved: dict[str, Value] = {
        id: values.value(id) for id in (*values.moved, *workbook.model.unchecked, *inputs)
    }
    saved |= dict.fromkeys(unsaved)
    spreadsheet = workbook.model.spreadsheet
    changed = {
        id: value
        for id, value in saved.items()
        if (old := spreadsheet.cell(id)) is None or old.value != value
    }
    content = limits.read_bytes(workbook.path, limits.MAX_TABLE_BYTES)
    remarks = list(unplaced_remarks(workbook, cells, "warning"))
    return FilledWorkbook(patched(content, spreadsheet, changed), filled, left, unsaved, remarks)


def _why_not(workbook: OpenedWorkbook, cell: ComparedCell, form: CitedForm) -> str:
    citation = cell.citation
    if isinstance(cell.filed, str):
        return f"it cites {citation.text}, but {cell.filed}"
    if not cell.cited.is_typed:
        return f"it cites {citation.text}, but holds a formula, {workbook.model.formula(cell.id)}"
    if citation.is_partial and not cell.agrees:
        earlier = last_years(form, citation)
        was_whole = cell.holds_either_sign(earlier)
        was_part = bool(cell.amount) and isinstance(earlier, Decimal) and not was_whole
        if was_part or not (was_whole or citation.is_footnote):
            return f"it cites {citation.text}, which may be only a part of that line"
    return ""


def _inputs(workbook: OpenedWorkbook) -> Iterator[str]:
    """The typed figures that a formula reads."""
    model = workbook.model
    read = model.upstream(model.formulas)
    for sheet in model.spreadsheet.sheets:
        layout = workbook.labels.sheet(sheet.name)
        for (row, column), cell in sheet.cells.items():
            id = CellAddress(sheet.name, row, column).id
            if not cell.written and id in read and layout.is_figure(row, column):
                yield id


def _unsure(workbook: OpenedWorkbook, values: Recalculation) -> list[str]:
    """The formulas that a change may reach through a held cell, or that were stale already."""
    model = workbook.model
    never_worked = model.unchecked & model.held.keys()
    doubtful = {*values.uncertain, *model.downstream([*model.disagreeing, *never_worked])}
    return [id for id in model.formulas if id in doubtful]
