"""What reaches the result unseen: a hidden amount, an error, or a link to another file."""

import re
from collections.abc import Iterator
from pathlib import PureWindowsPath

from form1_inputs.spreadsheet.addresses import Key, cell_id
from form1_inputs.spreadsheet.contents import CellError
from form1_inputs.spreadsheet.syntax import Call, Infix, Node, Ref, walk
from statements.places import column_letters
from to4.audit.patterns.survey import WorkbookSurvey, short
from to4.audit.patterns.trees import core
from to4.audit.suspects import Suspect

_CATCHING = ("IFERROR", "IFNA", "ISERROR", "ISERR", "ISNA")
_SHOWS_NOTHING = re.compile(r'(?:""|" "| )?;(?:""|" "| )?;.*|"\s*"')
_DIVISION = CellError("#DIV/0!")
_NARROWEST = 0.5
_WHITE = "FFFFFF"
# A hidden place with more inputs than this is a work paper, and not an amount to take out.
_MOST_PLUGGED = 3


def hidden_amounts(survey: WorkbookSurvey) -> Iterator[Suspect]:
    """One finding for each hidden cell, or for each hidden place that holds many."""
    places: dict[tuple[str, str], list[Key]] = {}
    for key, how in _hidden(survey):
        if survey.number(key) and survey.matters(key) and _is_brought_in(survey, key):
            places.setdefault((key[0], how), []).append(key)
    for (_, how), keys in places.items():
        if len(keys) > _MOST_PLUGGED:
            key = max(keys, key=lambda each: abs(survey.number(each) or 0))
            message = (
                f"{survey.name(key)} is the largest of {len(keys):,} amounts in use that are "
                f"{how}. They should be shown, with their sources."
            )
            yield Suspect("hidden_amount", "warning", cell_id(key), message)
            continue
        for key in keys:
            reader = survey.readers(key)[0]
            message = (
                f"{survey.name(key)} is {survey.shown(key)} and goes into {short(reader, key)}, "
                f"but it is {how}. It should be shown with its source, or taken out."
            )
            is_amount = survey.is_input(key) and abs(survey.number(key) or 0) > 1
            right = 0.0 if is_amount or survey.totals_of(key) else None
            yield Suspect("hidden_amount", "warning", cell_id(key), message, right)


def _hidden(survey: WorkbookSurvey) -> Iterator[tuple[Key, str]]:
    for name, sheet in survey.sheets.items():
        narrow = {at for at, width in sheet.column_widths.items() if width < _NARROWEST}
        columns = sheet.hidden_columns | narrow
        for (row, column), cell in sheet.cells.items():
            style, key = cell.style, (name, row, column)
            if sheet.hidden:
                yield key, "on a hidden sheet"
            elif row in sheet.hidden_rows:
                yield (
                    key,
                    "in a row that is filtered out" if sheet.is_filtered else "in a hidden row",
                )
            elif column in columns:
                yield key, f"in the hidden column {column_letters(column - 1)}"
            elif style.color and style.color == (style.fill or _WHITE):
                yield key, "written in the colour of its background"
            elif style.number_format[:1] in ';" ' and _SHOWS_NOTHING.fullmatch(style.number_format):
                yield key, "formatted to show nothing"


def _is_brought_in(survey: WorkbookSurvey, key: Key) -> bool:
    """Whether it is an input in use, or a line of a total, and not a step in a calculation."""
    if survey.is_input(key):
        return any(map(survey.is_figure, survey.readers(key)))
    if survey.sheets[key[0]].hidden or not survey.reaches_result(key):
        return False
    return any(len(list(survey.summed(total))) > 2 for total, _ in survey.totals_of(key))


def errors(survey: WorkbookSurvey) -> Iterator[Suspect]:
    """Each formula, with its copies, where an error starts."""
    found: dict[object, list[Key]] = {}
    for key, value in survey.values.items():
        if type(value) is not CellError or key[0] not in survey.sheets or not survey.matters(key):
            continue
        tree = survey.trees.get(key)
        is_idle = tree and _is_idle(survey, key, tree, value) and not _has_failed(survey)
        if not is_idle and not _passes_on(survey, key):
            found.setdefault(id(tree) if tree else key, []).append(key)
    for key, *copies in found.values():
        value = survey.values[key]
        formula = f"{survey.formula(key)}, which gives " if survey.formula(key) else ""
        message = f"{survey.name(key)} is {formula}{value}. It should give a number.{_also(copies)}"
        severity = survey.severity(key, value != _DIVISION or _has_failed(survey))
        yield Suspect("error_value", severity, cell_id(key), message)


def covered_errors(survey: WorkbookSurvey) -> Iterator[Suspect]:
    """An error that an IFERROR turns into a number on its way to the result."""
    for key, guarded in survey.each_formula(_guarded) if survey.has_result else ():
        for node in guarded if guarded and survey.reaches_result(key) else ():
            value = survey.tried(node, key)
            if type(value) is not CellError or _passes_on(survey, key):
                continue
            if not _is_idle(survey, key, node, value):
                message = (
                    f"{survey.name(key)} is {survey.formula(key)}, which meets {value} and "
                    f"gives {survey.shown(key)} in its place. The error should be mended."
                )
                severity = survey.severity(key, value.text in ("#REF!", "#NAME?", "#VALUE!"))
                yield Suspect("error_value", severity, cell_id(key), message)


def _guarded(tree: Node) -> Iterator[Node]:
    for each in walk(tree):
        if isinstance(each, Call) and each.name in _CATCHING:
            yield from each.arguments[:1]


def _also(copies: list[Key]) -> str:
    return f" So should its copies, up to {cell_id(copies[-1])}." if copies else ""


def _has_failed(survey: WorkbookSurvey) -> bool:
    result = survey.workbook.result
    return result is not None and survey.workbook.model.base.number(result) is None


def _passes_on(survey: WorkbookSurvey, key: Key) -> bool:
    return any(type(survey.values[each]) is CellError for each in survey.sources(key))


def _is_idle(survey: WorkbookSurvey, key: Key, tree: Node, error: CellError) -> bool:
    """Whether an error is only that of a line not in use: nothing over nothing, or no code."""
    if error == _DIVISION:
        quotients = (
            each for each in walk(tree) if isinstance(each, Infix) and each.operator == "/"
        )
        return not any(
            survey.tried(each.left, key) and not survey.tried(each.right, key) for each in quotients
        )
    if error.text == "#N/A" and isinstance(call := core(tree), Call):
        sought = (each for each in walk(call) if isinstance(each, Ref) and each.is_cell)
        return not any(survey.values.get(each.first_at(key[1], key[2])) for each in sought)
    return False


def external_links(survey: WorkbookSurvey) -> Iterator[Suspect]:
    """One finding for each formula, with its copies, that reads another file."""
    found: dict[int, list[Key]] = {}
    sheets: dict[int, str] = {}
    for key, formula in survey.formulas.items():
        if id(formula) not in sheets:
            refs = (*formula.cells, *formula.ranges)
            sheets[id(formula)] = next((ref.sheet for ref in refs if ref.sheet[0] == "["), "")
        if sheets[id(formula)] and survey.matters(key):
            found.setdefault(id(formula), []).append(key)
    for formula_id, (key, *copies) in found.items():
        name = sheets[formula_id][1:].partition("]")[0]
        targets = survey.workbook.model.spreadsheet.link_targets
        name = PureWindowsPath(targets.get(int(name), "") if name.isdecimal() else name).name
        message = (
            f"{survey.name(key)} takes {survey.shown(key)} from another file"
            f"{f', {name}' if name else ''}, so it cannot be checked and may change unseen. "
            f"It should be worked in this workbook, or typed with its source.{_also(copies)}"
        )
        yield Suspect("external_link", "warning", cell_id(key), message)
