"""Finding a workbook's final revenue requirement, from its wording and from what feeds what."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from form1_inputs.spreadsheet.addresses import CellAddress, cell_id
from form1_inputs.spreadsheet.labels import Labels
from form1_inputs.spreadsheet.model import SpreadsheetModel
from form1_inputs.spreadsheet.phrases import LONGEST
from form1_inputs.spreadsheet.syntax import Call, Infix

_NAMES_IT = re.compile(
    r"rev(?:enues?|\.)? ?(?:req|rqmt|rqt)|\b(?:[abnp]|za|na)?trr\b|\b[an]rr\b|cost[- ]of[- ]service"
    r"|\bt?cos\b|required revenue|revenues? to be (?:collected|recovered)",
    re.IGNORECASE,
)
# A label's last word may be on a row of its own.
_MAY_NAME_IT = re.compile(rf"{_NAMES_IT.pattern}|^\s*requirement", re.IGNORECASE)
_WITH = r"(?:with|incl(?:uding|\.)?|after|plus|and|net of|adjusted for|w/)"
# What a label's words add to the case for its being the final figure.
_WORDING = [
    (re.compile(pattern, re.IGNORECASE), weight)
    for pattern, weight in (
        (r"\bnet\b", 1.0),
        (r"\b(?:final|to be (?:collected|recovered|billed)|for billing|for rates)\b", 1.0),
        (rf"\b{_WITH}\W+(?:\w+\W+){{0,3}}true.?up|trued.?up", 1.0),
        (r"\b(?:total|zonal|base)\b", 0.5),
        (r"\b(?:end.use|retail)\b", 1.0),
        (r"\b(?:wholesale|caiso|point.to.point)\b", -1.0),
        (r"\b(?:gross|sub.?total|before|excl(?:uding|\.)?|without|w/o|prior to)\b", -2.0),
        (r"\b(?:prior|previous|last) (?:year|period|cycle)|\bbilled in\b", -2.0),
    )
]
# Words for a part of the requirement, a change in it or a trial of it.
_NOT_THE_WHOLE = re.compile(
    r"^\W*(?:less|plus|add|deduct)\b|\b(?:difference|variance|change|increase|decrease|incremental"
    r"|impact|effect|check|(?:over|under)\W.*(?:recovery|collection)|basis points?|incentive|adder"
    r"|projects?|schedule 1a?|(?:high|low).voltage|[hl]v|monthly|weekly|daily|share|portion"
    r"|additions|credits?|interest|true.?up|adjustments?)\b",
    re.IGNORECASE,
)
_INCLUDED = re.compile(
    rf"\b(?:{_WITH}|before|excl\w*|without|(?<=. )less)(?!\w).*|\(.*", re.IGNORECASE
)
_TOTAL = re.compile(r"\b(?:total|net|transmission|allocated)\b", re.IGNORECASE)
_IS_TOTAL = re.compile(r"(?:grand )?total|net\b", re.IGNORECASE)
_MOST_CANDIDATES = 60
_PART, _BY_HEADING, _SPLIT, _HIDDEN, _SUPERSEDED = -4.0, -2.5, -1.5, -3.0, -5.0
_COVERAGE, _FIRST_SHEET = 3.0, 1.0
_LEAST_WORDING = -4.0


@dataclass(slots=True)
class _Candidate:
    id: str
    dollars: float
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
    found = sorted(_candidates(model, labels), key=lambda each: -each.wording)[:_MOST_CANDIDATES]
    candidates = _without_repeats(model, {each.id: each for each in found})
    if not candidates:
        return []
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
    return [ranked[0].id, *(each.id for each in ranked[1:] if each in main)]


def _candidates(model: SpreadsheetModel, labels: Labels) -> Iterator[_Candidate]:
    may_name_it = cache(lambda text: bool(_MAY_NAME_IT.search(text[:LONGEST])))
    for sheet in model.spreadsheet.sheets:
        rows = set()
        for (row, column), cell in sheet.cells.items():
            value = cell.value
            if value is None or (cell.written and not value):
                value = model.base.value(cell_id((sheet.name, row, column)))
            if type(value) is str and may_name_it(value):
                rows.add(row)
        if not rows:
            continue
        layout = labels.sheet(sheet.name)
        totals = {
            row for row in layout.rows if layout.figures(row) and _IS_TOTAL.match(layout.label(row))
        }
        nearby = {row + step for row in rows for step in (-1, 0, 1)}
        for row in sorted(nearby | totals):
            for column in layout.figures(row):
                id = cell_id((sheet.name, row, column))
                if sheet.cells[row, column].written and (found := _candidate(id, model, labels)):
                    found.wording += _HIDDEN * (sheet.hidden or row in sheet.hidden_rows)
                    yield found


def _candidate(id: str, model: SpreadsheetModel, labels: Labels) -> _Candidate | None:
    sheet, row, column = CellAddress.of(id)
    layout = labels.sheet(sheet)
    label, heading = layout.label(row, column)[:LONGEST], layout.heading(row, column)[:LONGEST]
    if _NAMES_IT.search(label):
        text, wording = label, 0.0
    elif _IS_TOTAL.match(label) and len(label.split()) < 4:
        text = next((x for x in (heading, layout.section(row)) if _NAMES_IT.search(x)), "")
        wording = _BY_HEADING
    else:
        return None
    unit, value = labels.unit(id), model.base.value(id)
    if not text or unit.kind not in ("dollars", "number") or "/" in unit.name or "W" in unit.name:
        return None
    wording += sum(weight for pattern, weight in _WORDING if pattern.search(text))
    is_one_of_several = len(layout.figures(row)) > 1
    subject = _INCLUDED.sub("", text) + " " + _INCLUDED.sub("", heading) * is_one_of_several
    wording += _PART * bool(_NOT_THE_WHOLE.search(subject))
    wording += 0.25 * bool(is_one_of_several and _TOTAL.search(heading))
    wording += _SPLIT * _is_product(model, id)
    dollars = value * unit.scale if type(value) is float else 0.0
    return _Candidate(id, dollars, wording) if wording >= _LEAST_WORDING else None


def _is_product(model: SpreadsheetModel, id: str) -> bool:
    """Whether it is a share of one cell, by another: a zone's part, or a rate."""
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
        elif original.wording < 0 <= each.wording and original.sheet == each.sheet:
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
    if later.wording <= _PART + 1.5 < earlier.wording:
        return False
    is_alike = abs(earlier.dollars) / 2 <= abs(later.dollars) or not later.dollars
    if order[later.sheet] > order[earlier.sheet]:
        # A later sheet is more often a work paper that starts from the result.
        return is_alike and later.wording >= earlier.wording
    return is_alike and later.wording >= min(earlier.wording, 0) - 0.5
