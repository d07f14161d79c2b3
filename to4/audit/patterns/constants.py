"""A constant plugged into a formula."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from form1_inputs.spreadsheet.addresses import Key, cell_id
from form1_inputs.spreadsheet.syntax import Call, Infix, Node, Prefix, Ref, children, walk
from to4.audit.patterns.runs import FormulaRuns
from to4.audit.patterns.survey import ACROSS, DOWN, WorkbookSurvey
from to4.audit.patterns.trees import literal, plain, terms, without, written
from to4.audit.suspects import Suspect

# Halves, quarters and eighths; the calendar and the clock; percent and the metric prefixes.
_CUSTOMARY = (1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 16, 24, 30, 45, 52, 60, 260, 360, 365, 365.25, 366,
    4160, 8760, 8784, 100, 1e3, 1e4, 1e6, 1e9)  # fmt: skip
_CUSTOMARY_FACTORS = {0, *_CUSTOMARY, *(1 / each for each in _CUSTOMARY)}
# As in 1 - t, a count that goes up by one, or the middle of a month.
_CUSTOMARY_TERMS = {0, 0.5, 1}
_LARGEST_COUNT = 366
_PASSING_ON = {"ROUND": slice(1), "ROUNDUP": slice(1), "ROUNDDOWN": slice(1), "ABS": slice(1),
    "IF": slice(1, 3), "IFERROR": slice(1), "MAX": slice(None), "MIN": slice(None)}  # fmt: skip
_NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?|\.\d+")


class _Constant(NamedTuple):
    node: Node
    number: float
    verb: str
    is_term: bool


def plugs(runs: FormulaRuns) -> Iterator[Suspect]:
    survey = runs.survey
    found: dict[int, list[tuple[Key, _Constant]]] = {}
    for key, constants in survey.each_formula(_constants):
        for constant in constants if constants and runs.shape(key).refs else ():
            if survey.matters(key) and _is_plug(runs, key, constant):
                found.setdefault(id(constant), []).append((key, constant))
    for cells in found.values():
        yield _suspect(survey, cells)


def _constants(tree: Node) -> Iterator[_Constant]:
    """The numbers that go into the amount, and not into a test, a date or a lookup."""
    pending = [tree]
    while pending:
        node = plain(pending.pop())
        parts = list(terms(node))
        if len(parts) > 1:
            is_worked = any(isinstance(each, Ref) for each in walk(node))
            for sign, term in parts if is_worked else ():
                number = literal(term)
                if number is None:
                    pending.append(term)
                elif number not in _CUSTOMARY_TERMS:
                    yield _Constant(term, number, "adds" if sign > 0 else "takes away", True)
        elif isinstance(node, Infix) and node.operator in ("*", "/"):
            for side in children(node):
                number = literal(side)
                divides = node.operator == "/"
                if number is None:
                    pending.append(side)
                elif abs(number) not in _CUSTOMARY_FACTORS and not (divides and side is node.left):
                    yield _Constant(
                        side, number, "divides by" if divides else "multiplies by", False
                    )
        elif isinstance(node, Prefix):
            pending.append(node.operand)
        elif isinstance(node, Call) and node.name in _PASSING_ON:
            pending += node.arguments[_PASSING_ON[node.name]]


def _is_plug(runs: FormulaRuns, key: Key, constant: _Constant) -> bool:
    survey, size = runs.survey, abs(constant.number)
    # Other models hold constants of their own trade. There, only a lone amount is worth telling.
    is_copied = any(runs.has_copy(key, way) for way in (DOWN, ACROSS))
    is_lone_amount = constant.is_term and size > _LARGEST_COUNT and not is_copied
    if not (survey.reaches_result(key) or is_lone_amount):
        return False
    if not survey.is_figure(key):
        return False
    if size.is_integer() and size <= _LARGEST_COUNT:
        is_counted = size == len(survey.sources(key)) and constant.verb == "divides by"
        is_count = survey.workbook.labels.unit(cell_id(key)).kind != "dollars"
        if is_counted or (constant.is_term and is_count):
            return False
    stated = (float(each.replace(",", "")) for each in _NUMBER.findall(survey.wording(key)))
    scales = (1,) if size.is_integer() else (1, 100, 10_000)
    is_line_number = size.is_integer() and size <= _LARGEST_COUNT
    return is_line_number or not any(abs(each - size * n) < 1e-9 for each in stated for n in scales)


def _suspect(survey: WorkbookSurvey, cells: list[tuple[Key, _Constant]]) -> Suspect:
    """One finding for a formula and all its copies."""
    key, constant = cells[0]
    tree = without(survey.trees[key], constant.node)
    right = written(tree, key)
    copies = {cell_id(each): written(tree, each) for each, _ in cells[1:]}
    message = (
        f"{survey.name(key)} is {survey.formula(key)}, which {constant.verb} "
        f"{constant.number:,.15g}. That number has no line or source of its own. "
        f"Without it the formula is {right}."
    )
    if copies:
        message += f" The effect includes its copies, up to {cell_id(cells[-1][0])}."
    severity = survey.severity(key, constant.is_term and not copies)
    return Suspect("plug", severity, cell_id(key), message, right, with_it=copies)
