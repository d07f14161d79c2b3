"""Finding a workbook's final revenue requirement, from its wording and from what feeds what."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from form1_inputs.spreadsheet.addresses import CellAddress, cell_id
from form1_inputs.spreadsheet.contents import CellSheet
from form1_inputs.spreadsheet.labels import Labels
from form1_inputs.spreadsheet.meaning.phrases import LONGEST
from form1_inputs.spreadsheet.model import SpreadsheetModel
from form1_inputs.spreadsheet.syntax import Call, Infix
from to4.workbooks.result_wording import (
    PART,
    concludes,
    is_bare_total,
    is_for_comparison,
    is_wholesale_form,
    may_name_requirement,
    names_requirement,
    weight_of,
)

_MOST_CANDIDATES = 60
_NEAR = 15  # rows
_BY_HEADING, _SPLIT, _HIDDEN, _SUPERSEDED = -2.5, -1.5, -3.0, -5.0
_COVERAGE, _FIRST_SHEET = 3.0, 1.0
_LEAST_WORDING = PART
# A product that keeps this much of a figure is a gross-up or a small exclusion, and no share.
_MOST_OF_IT = 0.9


@dataclass(slots=True)
class _Candidate:
    id: str
    dollars: float
    text: str
    wording: float
    upstream: frozenset[str] = frozenset()

    @property
    def sheet(self) -> str:
        return CellAddress.of(self.id).sheet


def rank_results(model: SpreadsheetModel, labels: Labels) -> list[str]:
    """The cells that could be the final revenue requirement, the likeliest first.

    A figure that another, of about its size, is worked from is not final, and a mere repeat
    gives way to the cell that it repeats.
    """
    rows = _worded_rows(model)
    found = [*_labelled(model, labels, rows)] or [*_beside_words(model, labels, rows)]
    found.sort(key=lambda each: -each.wording)
    typed = [each for each in found if not model.formula(each.id) and each.wording >= 0]
    worked = [each for each in found if model.formula(each.id)][:_MOST_CANDIDATES]
    candidates = _without_repeats(model, {each.id: each for each in worked})
    if not candidates:
        # The workbook was saved as values. Of labels that weigh the same, the lower is the later.
        best = [x.id for x in typed if (x.wording, x.sheet) == (typed[0].wording, typed[0].sheet)]
        return best[-1:]
    for each in candidates:
        each.upstream = frozenset(model.upstream([each.id]))
    # Of a row's figures, such as a company's total and its transmission part, one stands for it.
    candidates.sort(key=lambda each: (each.wording, len(each.upstream)))
    candidates = list({CellAddress.of(each.id)[:2]: each for each in candidates}.values())
    order = {sheet.name: index for index, sheet in enumerate(model.spreadsheet.sheets)}
    widest = max(len(each.upstream) for each in candidates)
    finals = [
        each for each in candidates if not any(_supersedes(o, each, order) for o in candidates)
    ]
    main = [each for each in finals if 2 * len(each.upstream) > widest and each.wording >= 0]
    first = min((order[each.sheet] for each in main), default=-1)

    def score(each: _Candidate) -> float:
        coverage = _COVERAGE * len(each.upstream) / widest
        return each.wording + coverage + _FIRST_SHEET * (order[each.sheet] == first)

    ranked = sorted(
        candidates,
        key=lambda each: (-score(each) - _SUPERSEDED * (each not in finals), -abs(each.dollars)),
    )
    final = _typed_over(model, labels, ranked[0], typed) or _concluded(model, labels, ranked[0].id)
    return [final, *(each.id for each in ranked[1:] if each in main)]


def _worded_rows(model: SpreadsheetModel) -> dict[CellSheet, set[int]]:
    """The rows with a text that may name a revenue requirement."""
    may_name_it = cache(lambda text: may_name_requirement(text[:LONGEST]))
    found: dict[CellSheet, set[int]] = {}
    for sheet in model.spreadsheet.sheets:
        for (row, column), cell in sheet.cells.items():
            value = cell.value
            if value is None or (cell.written and not value):
                value = model.base.value(cell_id((sheet.name, row, column)))
            if type(value) is str and may_name_it(value):
                found.setdefault(sheet, set()).add(row)
    return found


def _labelled(
    model: SpreadsheetModel, labels: Labels, worded: dict[CellSheet, set[int]]
) -> Iterator[_Candidate]:
    for sheet, rows in worded.items():
        layout = labels.sheet(sheet.name)
        totals = {
            row for row in layout.rows if layout.figures(row) and is_bare_total(layout.label(row))
        }
        nearby = {row + step for row in rows for step in (-1, 0, 1)}
        for row in sorted(nearby | totals):
            for column in layout.figures(row):
                id = cell_id((sheet.name, row, column))
                if found := _by_label(id, model, labels):
                    found.wording += _HIDDEN * (sheet.hidden or row in sheet.hidden_rows)
                    yield found


def _beside_words(
    model: SpreadsheetModel, labels: Labels, worded: dict[CellSheet, set[int]]
) -> Iterator[_Candidate]:
    """Where no row has such a label: a formula just before the words, or the last under them."""
    for sheet, rows in worded.items():
        layout = labels.sheet(sheet.name)
        for words in (each for row in sorted(rows) for each in layout.texts(row)):
            text, row, column = words.text[:LONGEST], words.row, words.column
            if layout.is_figure(row, column - 1):
                column -= 1
            else:
                while layout.is_figure(row + 1, column):
                    row += 1
            id = cell_id((sheet.name, row, column))
            is_worked = layout.is_figure(row, column) and model.formula(id)
            if is_worked and names_requirement(text):
                yield from filter(None, [_candidate(id, model, labels, text, weight_of(text))])


def _by_label(id: str, model: SpreadsheetModel, labels: Labels) -> _Candidate | None:
    sheet, row, column = CellAddress.of(id)
    layout = labels.sheet(sheet)
    label, heading = layout.label(row, column)[:LONGEST], layout.heading(row, column)[:LONGEST]
    if names_requirement(label):
        text, wording = label, 0.0
    elif is_bare_total(label):
        text = next((x for x in (heading, layout.section(row)) if names_requirement(x)), "")
        wording = _BY_HEADING
    else:
        return None
    wording += weight_of(text, heading if len(layout.figures(row)) > 1 else "")
    return _candidate(id, model, labels, text, wording) if text else None


def _candidate(
    id: str, model: SpreadsheetModel, labels: Labels, text: str, wording: float
) -> _Candidate | None:
    unit, value = labels.unit(id), model.base.value(id)
    if unit.kind not in ("dollars", "number") or "/" in unit.name or "W" in unit.name:
        return None
    wording += _SPLIT * _is_share(model, id)
    dollars = value * unit.scale if type(value) is float else 0.0
    return _Candidate(id, dollars, text, wording) if wording >= _LEAST_WORDING else None


def _typed_over(
    model: SpreadsheetModel, labels: Labels, last: _Candidate, typed: list[_Candidate]
) -> str | None:
    """A typed requirement below the last one that is worked, which now leads nowhere."""
    start = CellAddress.of(last.id)
    if any(CellAddress.of(id).sheet == start.sheet for id in model.dependents(last.id)):
        return None
    for each in typed:
        sheet, row, column = CellAddress.of(each.id)
        is_below = (sheet, column) == (start.sheet, start.column) and 0 < row - start.row <= _NEAR
        is_alike = abs(each.dollars - last.dollars) < abs(last.dollars) / 2
        if is_below and is_alike and each.wording > last.wording:
            return None if is_for_comparison(labels.of(each.id).label[:LONGEST]) else each.id
    return None


def _concluded(model: SpreadsheetModel, labels: Labels, id: str) -> str:
    """The last line that adds to a requirement, lower on its sheet, whatever it is called."""
    start, value = CellAddress.of(id), model.base.value(id)
    for later in model.dependents(id):
        at, amount = CellAddress.of(later), model.base.value(later)
        if at.sheet != start.sheet or at.row <= start.row or _is_product(model, later):
            continue
        if type(value) is float and type(amount) is float and value and 0.6 < amount / value < 1.5:
            label = labels.of(later).label
            is_new = len(model.precedents(later)) > 1 and not names_requirement(label)
            if is_new and at.column == start.column and concludes(label[:LONGEST]):
                return later
    return id


def _is_share(model: SpreadsheetModel, id: str) -> bool:
    """Whether it is a part of one cell, by another: a zone's share, or a rate."""
    if not _is_product(model, id):
        return False
    own, *others = (
        abs(float(model.base.number(each) or 0)) for each in (id, *model.precedents(id))
    )
    return own < _MOST_OF_IT * max(others, default=0)


def _is_product(model: SpreadsheetModel, id: str) -> bool:
    tree = model.tree(id)
    while isinstance(tree, Call) and tree.name in ("ROUND", "IFERROR") and tree.arguments:
        tree = tree.arguments[0]
    return isinstance(tree, Infix) and tree.operator in "*/" and len(model.references(id)) > 1


def _without_repeats(model: SpreadsheetModel, found: dict[str, _Candidate]) -> list[_Candidate]:
    kept = []
    for each in found.values():
        original = next((found[id] for id in repeated(model, each.id) if id in found), None)
        if original is None:
            kept.append(each)
        elif each.wording >= 0 and original.wording < (0 if original.sheet == each.sheet else -2):
            # "Net revenue requirement = line 20" is the figure's proper name.
            kept.append(each)
    return kept


def repeated(model: SpreadsheetModel, id: str) -> Iterator[str]:
    """The cells that a cell only repeats, nearest first. It may round them or change their unit."""
    seen = {id}
    while len(sources := model.precedents(id)) == 1 and sources[0] not in seen:
        own, other = model.base.value(id), model.base.value(sources[0])
        if type(own) is not float or type(other) is not float:
            return
        if not any(
            abs(own - other * scale) <= 0.001 * abs(own) for scale in (1, 1e3, 1e-3, 1e6, 1e-6)
        ):
            return
        id = sources[0]
        seen.add(id)
        yield id


def _supersedes(later: _Candidate, earlier: _Candidate, order: dict[str, int]) -> bool:
    if later is earlier or earlier.id not in later.upstream or later.id in earlier.upstream:
        return False
    if later.wording <= PART + 1.5 < earlier.wording or is_wholesale_form(later.text, earlier.text):
        return False
    is_alike = abs(earlier.dollars) / 2 <= abs(later.dollars) or not later.dollars
    if order[later.sheet] > order[earlier.sheet]:
        # A later sheet is more often a work paper that starts from the result.
        return is_alike and later.wording >= earlier.wording
    return is_alike and later.wording >= min(earlier.wording, 0) - 0.5
