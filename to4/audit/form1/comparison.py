"""Each cited amount of a workbook beside what the Form 1 says, in the cell's own unit and sign."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

from form1_inputs.form1.citations import FormCitation
from form1_inputs.form1.cited import CitedForm, combined, open_form1
from form1_inputs.spreadsheet.addresses import CellAddress
from to4.audit.form1.cells import CitedCell, cited_cells
from to4.audit.form1.conventions import (
    SCALES,
    is_contra,
    is_filed_either_way,
    is_labelled_deduction,
    is_to_be_negated,
    is_within_rounding,
    use_of,
)
from to4.audit.written import amount_in
from to4.workbooks.opening import OpenedWorkbook

# Megawatts and megawatt-hours, which a workbook may hold in any multiple.
_NOT_DOLLARS = {300: "defg", 328: "hij", 400: "bcdefghij", 401: "bcdef"}
_TITLE_ROWS = 12


@dataclass(frozen=True, slots=True)
class ComparedCell:
    """`filed` is the cited amount in dollars, or why there is none. `amount` is the cell's.

    The cell should hold `filed` times `sign`, in units of `scale` dollars.
    """

    cited: CitedCell
    amount: Decimal | None
    filed: Decimal | str
    scale: int
    sign: int = 1

    @property
    def id(self) -> str:
        return self.cited.id

    @property
    def citation(self) -> FormCitation:
        return self.cited.citation

    @property
    def right(self) -> Decimal | None:
        return None if isinstance(self.filed, str) else self.filed * self.sign / self.scale + 0

    @property
    def agrees(self) -> bool | None:
        return None if isinstance(self.filed, str) else self.holds(self.filed * self.sign)

    def holds(self, dollars: Decimal, scale: int | None = None) -> bool:
        amount, terms = self.amount or Decimal(0), len(self.citation.terms)
        return is_within_rounding(amount, dollars, scale or self.scale, terms)

    def holds_either_sign(self, dollars: Decimal | str, scale: int | None = None) -> bool:
        """False for nil, which shows nothing."""
        if isinstance(dollars, str) or not dollars or not self.amount:
            return False
        return self.holds(dollars, scale) or self.holds(-dollars, scale)


def form1_for(workbook: OpenedWorkbook, paths: Sequence[Path], respondent: str) -> CitedForm:
    """The latest filing in the files. Unless a respondent is named, the workbook's titles do it."""
    titles = [
        cell.value
        for sheet in workbook.model.spreadsheet.sheets
        for (row, _), cell in sheet.cells.items()
        if row <= _TITLE_ROWS and isinstance(cell.value, str)
    ]
    return open_form1(paths, respondent, titles)


def compare(workbook: OpenedWorkbook, form: CitedForm) -> list[ComparedCell]:
    cells = [
        ComparedCell(each, amount_in(workbook, each.id), "", workbook.labels.unit(each.id).scale)
        for each in cited_cells(workbook, form)
    ]
    cells = [_with_filed(each, form) for each in cells]
    scales = _shown_scales(cells, form)
    cells = [replace(each, scale=scale) for each, scale in zip(cells, scales, strict=True)]
    return [replace(each, sign=_sign(workbook, each, form)) for each in cells]


def last_years(form: CitedForm, citation: FormCitation) -> Decimal | str:
    """What the same citation came to a year earlier."""
    amounts = [form.last_year_at(place) for place in citation.places]
    if citation.is_last_years or all(isinstance(each, str) for each in amounts):
        return "it is not known"
    return combined(citation, (Decimal(0) if isinstance(e, str) else e for e in amounts))


def _with_filed(cell: ComparedCell, form: CitedForm) -> ComparedCell:
    """Of the ways to read a citation, take the one that the cell holds, or else the first."""
    amounts = form.amounts(cell.citation)
    if isinstance(amounts, str):
        return replace(cell, filed=amounts)
    readings = list(_readings(cell.citation, amounts, form))
    held = (each for each in readings if any(cell.holds_either_sign(each, s) for s in SCALES))
    return replace(cell, filed=next(held, readings[0]))


def _readings(citation: FormCitation, amounts: list[Decimal], form: CitedForm) -> Iterator[Decimal]:
    places = citation.places
    if len(places) > 1:
        # A "(Less)" line is deducted however it was filed, though a workbook may add it as filed.
        pairs = list(zip(citation.terms, amounts, strict=True))
        yield combined(
            citation, (abs(a) if t.place.is_deducted and t.sign < 0 else a for t, a in pairs)
        )
        yield combined(citation, (-abs(a) * t.sign if t.place.is_deducted else a for t, a in pairs))
        yield combined(citation, (a * t.sign if t.place.is_deducted else a for t, a in pairs))
    yield combined(citation, amounts)
    if len(places) == 1 and citation.terms[0].is_column_assumed:
        on_line = (amount for at, amount in form.pages.amounts.items() if at[:2] == places[0][:2])
        yield from (each for each in on_line if isinstance(each, Decimal))


def _shown_scales(cells: Sequence[ComparedCell], form: CitedForm) -> Iterator[int]:
    """Each cell's unit: the one that its labels state, unless its neighbours all show another."""

    def group(cell: ComparedCell) -> tuple[str, int]:
        return CellAddress.of(cell.id).sheet, cell.scale

    shown: dict[str, int] = {}
    for cell in cells:
        for dollars in (last_years(form, cell.citation), cell.filed):
            fitting = (s for s in (cell.scale, *SCALES) if cell.holds_either_sign(dollars, s))
            if scale := next(fitting, None):
                shown[cell.id] = scale
    votes = Counter((group(each), shown[each.id]) for each in cells if each.id in shown)
    for cell in cells:
        place = cell.citation.places[0] if cell.citation.terms else None
        usual = max(SCALES, key=lambda scale: votes[group(cell), scale])
        if place and place.column in _NOT_DOLLARS.get(place.schedule, ""):
            yield shown.get(cell.id, 1)
        elif votes[group(cell), usual] > max(1, 2 * votes[group(cell), cell.scale]):
            yield usual
        else:
            yield cell.scale


def _sign(workbook: OpenedWorkbook, cell: ComparedCell, form: CitedForm) -> int:
    """-1 where the workbook holds the amount negated, as a deduction that it adds."""
    filed, amount, citation = cell.filed, cell.amount or 0, cell.citation
    if isinstance(filed, str) or not filed:
        return 1
    is_habit = filed < 0 and len(citation.terms) == 1 and is_filed_either_way(citation.places[0])
    is_negated = citation.is_negated or is_to_be_negated(workbook, cell.id)
    is_plain = not cell.cited.is_typed or not (
        is_negated or is_labelled_deduction(workbook, cell.id)
    )
    if cell.agrees and filed > 0 and is_plain:
        return 1
    use = use_of(workbook, cell.id)
    if is_habit:
        return 1 if amount < 0 or (not amount and use.is_netted and use.direction > 0) else -1
    earlier = last_years(form, citation)
    like = (
        earlier if cell.holds_either_sign(earlier) and not cell.holds_either_sign(filed) else filed
    )
    is_opposite = isinstance(like, Decimal) and amount * like < 0
    if use.direction < 0:
        # A negated amount that is then taken away is added, which suits anything but a deduction.
        return -1 if is_opposite and cell.holds_either_sign(like) and not use.is_deduction else 1
    if is_negated or (use.is_deduction and use.has_negative_peers):
        return -1
    if not amount or (amount < 0 and use.is_netted):
        return -1 if use.is_netted and use.direction > 0 else 1
    return -1 if is_opposite and (use.is_deduction or is_contra(citation)) else 1
