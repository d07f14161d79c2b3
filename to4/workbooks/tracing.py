"""Explaining a workbook's cell, as a tree of labelled lines down to typed cells."""

from collections.abc import Iterator

from form1_inputs.spreadsheet.meaning.phrases import tidy
from statements import Line, Source
from statements.trace import Explanation, unfold
from to4.workbooks.opening import OpenedWorkbook
from to4.workbooks.uncertainty import marked

_LONGEST_FORMULA = 500


def explain_cell(workbook: OpenedWorkbook, text: str, depth: int | None = None) -> Explanation:
    """The tree under the cell that `text` names. A lookup shows its key and the cell it found."""
    root = workbook.model.find(text)
    lines = workbook.values.lines([root]).book.lines
    uncertain = set(workbook.values.uncertain)

    def node(id: str) -> Explanation:
        label = workbook.labels.of(id)
        is_plain = label.unit.kind == "percent" or label.unit.name in ("$", label.name)
        unit = "" if is_plain else label.unit.name
        shown = marked(f"{workbook.shown(id)} {unit}".strip(), id in uncertain)
        change = workbook.changes.get(id)
        is_formula = isinstance(change, str) and change.startswith("=")
        formula = str(change) if is_formula else workbook.model.formula(id) or ""
        if len(formula) > _LONGEST_FORMULA:
            formula = f"{formula[:_LONGEST_FORMULA]}…"
        return Explanation(
            id, label.name, workbook.values.number(id), shown, label.place,
            label.reference, " ".join(formula[1:].splitlines()),
            None if is_formula else _source(workbook, id),
        )  # fmt: skip

    def operands(id: str) -> list[str]:
        line = lines.get(id)
        used = [] if line is None else list(_cells_used(line))
        if id in workbook.changes:
            return used
        if line is None or line.expr is None:
            return workbook.model.precedents(id)
        named = (each.id for each in workbook.model.references(id) if each.is_cell)
        filled = set(workbook.model.precedents(id))
        return list(dict.fromkeys([*(each for each in named if each in filled), *used]))

    return unfold(root, node, operands, depth)


def _cells_used(line: Line) -> Iterator[str]:
    pending = list(reversed(line.operands))
    while pending:
        operand = pending.pop()
        if operand.listed:
            yield operand.id
        else:
            pending += reversed(operand.operands)


def _source(workbook: OpenedWorkbook, id: str) -> Source | None:
    model = workbook.model
    if id in workbook.changes:
        return Source(text=f"changed from {workbook.shown_as(id, model.base.value(id))}")
    if id in model.held:
        formula = (model.formula(id) or "")[:_LONGEST_FORMULA]
        state = "with no value" if id in model.unchecked else "at its saved value"
        return Source(text=f"held {state}, as {model.held[id]}: {tidy(formula)}")
    if model.formula(id):
        return None
    return Source(text="nothing is in it" if model.base.value(id) is None else "typed")
