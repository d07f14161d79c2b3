"""What `--prior` adds to the review of a workbook."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import timedelta

from form1_inputs.spreadsheet.addresses import CellAddress
from statements import Finding, Source
from to4.audit.patterns.periods import years_in
from to4.audit.patterns.survey import WorkbookSurvey
from to4.audit.prior.changes import changed_cells
from to4.audit.prior.openings import carried_balances, follows_on, opening_balances
from to4.audit.suspects import Audit, Suspect
from to4.diff.cell_changes import CellChange, cell_changes
from to4.diff.cell_matching import CellMatching
from to4.workbooks.opening import OpenedWorkbook

# Where more of the inputs than this differ, they are another year's, whatever the titles say.
_MOST_CHANGED_IN_A_YEAR = 0.2
_FEW_CHANGES = 3
_LEAST_MATCHED = 0.5
_LAST_DAY = 2_900_000


def check_against(audit: Audit, prior: OpenedWorkbook) -> Iterator[Suspect | Finding]:
    matching = CellMatching(prior, audit.workbook)
    old, new = WorkbookSurvey(prior), WorkbookSurvey(audit.workbook)
    formulas = audit.workbook.model.formulas
    if sum(bool(matching.earlier(id)) for id in formulas) < _LEAST_MATCHED * len(formulas):
        message = (
            f"Fewer than half of the formulas have a place in {prior.name}, so the two were not "
            "compared. Give last year's version of this workbook, or its approved template."
        )
        yield Finding("prior_unlike", "warning", message, Source(prior.name))
        return
    changes = cell_changes(matching)
    balances = carried_balances(matching, old, new)
    years = 1 if follows_on(old, new, balances) else _years_later(matching)
    is_same_year = not years and _has_same_inputs(old, changes)
    yield from changed_cells(matching, old, new, changes, is_same_year)
    if is_same_year:
        compared = "is for the same year, so every formula and every input was compared with it."
    elif years == 1 or (years is None and any(each.kind == "input" for each in changes)):
        compared = (
            "was taken as last year's. Formulas, fixed rates and opening balances were compared."
        )
        yield from opening_balances(matching, old, new, balances)
    else:
        compared = (
            "is not dated a year before. Formulas and fixed rates were compared, and no balances."
        )
    audit.summary.append(f"{prior.name} {compared}")
    if years and years < 0:
        message = "The prior workbook is dated later than the one under review. Are they swapped?"
        yield Finding("prior_is_later", "warning", message, Source(prior.name))


def _years_later(matching: CellMatching) -> int | None:
    """By how much the years in its titles and headings have moved on, if it has any.

    Notes cite orders and dockets whose years never move, so a few that do are enough.
    """
    moves: Counter[int] = Counter()
    for sheet in matching.new.model.spreadsheet.sheets:
        for (row, column), cell in sheet.cells.items():
            if isinstance(cell.value, str) or cell.style.is_date:
                id = CellAddress(sheet.name, row, column).id
                earlier = matching.earlier(id) if (now := _year(matching.new, id)) else None
                if earlier and (then := _year(matching.old, earlier)):
                    moves[now - then] += 1
    unmoved = moves.pop(0, 0)
    if moves and 4 * moves.total() >= unmoved:
        return moves.most_common(1)[0][0]
    return 0 if unmoved else None


def _year(workbook: OpenedWorkbook, id: str) -> int:
    value, cell = workbook.values.value(id), workbook.model.spreadsheet.cell(id)
    if type(value) is float and cell and cell.style.is_date:
        day_zero = workbook.model.spreadsheet.day_zero
        return (day_zero + timedelta(int(value))).year if 0 < value < _LAST_DAY else 0
    return max(years_in(value), default=0) if isinstance(value, str) else 0


def _has_same_inputs(old: WorkbookSurvey, changes: Sequence[CellChange]) -> bool:
    amounts = sum(
        1 for key, value in old.values.items() if value and old.is_typed(key) and old.is_figure(key)
    )
    changed = sum(each.kind == "input" for each in changes)
    return changed <= max(_MOST_CHANGED_IN_A_YEAR * amounts, min(_FEW_CHANGES, amounts / 2))
