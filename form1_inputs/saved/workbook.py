"""A workbook that to4 wrote: its case, its edited inputs and its altered formulas."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from form1_inputs.case.changes import Change
from form1_inputs.saved import formulas, values
from form1_inputs.saved.grid import FormulaGrid, formula_grids
from form1_inputs.saved.identity import with_digest, with_findings
from form1_inputs.saved.inputs import case_of
from form1_inputs.saved.manifest import FIRST_ROW, Manifest, WrittenCell, find_manifest
from form1_inputs.saved.placement import Placement, label_remarks, locate
from form1_inputs.saved.result import Altered, Saved
from form1_inputs.saved.unread_cells import typed_numbers, unread_cells
from form1_inputs.spreadsheet.addresses import a1
from form1_inputs.spreadsheet.contents import Spreadsheet
from form1_inputs.spreadsheet.reader import spreadsheet_of
from form1_inputs.tables.cells import cell_text
from statements import CurableError, Finding, Findings, InputError, Role, Source, refuse, warning

_LONGEST_SHOWN = 120


def read_workbook(content: bytes, name: str) -> Saved:
    book = spreadsheet_of(content, name)
    saved = _read(book, content)
    if not book.date1904 or not saved.edits:
        return saved
    # Excel's 1904 option keeps each date's number and shows it four years on. Other programs
    # keep the date and change the number. The reading with fewer edits is what happened.
    switched = _read(replace(book, date1904=False), content)
    if len(switched.edits) + len(switched.altered) >= len(saved.edits) + len(saved.altered):
        return saved
    message = (
        "It has been switched to the 1904 date system, so Excel shows its dates four years late. "
        "They are read as they were before the switch."
    )
    cure = "Clear 'Use 1904 date system' in Excel's advanced options, and check any date you typed."
    remark = warning("date_system", Source(name), message, cure)
    return replace(switched, case=with_findings(switched.case, [remark]))


def _read(book: Spreadsheet, content: bytes) -> Saved:
    name, grids = book.name, formula_grids(book)
    hidden, manifest = find_manifest([grid.sheet for grid in grids], name)
    case = case_of(manifest.case, name)
    anchors = next(grid for grid in grids if grid.sheet is hidden)
    placements = _placements(manifest, anchors, grids)
    comparer = _CellComparer(placements)
    findings = list(comparer.findings)
    for placement in placements:
        findings += [*unread_cells(placement), *label_remarks(placement)]
    read = {anchors, *(placement.grid for placement in placements)}
    findings += (each for grid in grids if grid not in read for each in typed_numbers(grid))
    if comparer.edits:
        case = with_digest(case, name, content)
    return Saved(with_findings(case, findings), comparer.edits, comparer.altered, comparer.figures)


def _placements(
    manifest: Manifest, anchors: FormulaGrid, grids: Sequence[FormulaGrid]
) -> list[Placement]:
    by_name = {grid.sheet.name.casefold(): grid for grid in grids}
    placements, problems = [], list[Finding]()
    for row, written in enumerate(manifest.sheets, FIRST_ROW):
        if not written.cells:
            continue
        pointers = [anchors.formulas.get((row, 2 + index)) for index in range(written.columns)]
        try:
            placements.append(locate(written, pointers, by_name, anchors.file))
        except InputError as error:
            problems += error.problems
    refuse(problems)
    return placements


class _CellComparer:
    """Compares each line's cell with what was written there."""

    def __init__(self, placements: Sequence[Placement]) -> None:
        self.edits: list[Change] = []
        self.altered: list[Altered] = []
        self.figures: dict[str, Decimal] = {}
        self.findings = Findings()
        self._placements = {each.written.name: each for each in placements}
        self._has_moves = any(map(_has_moved, placements))
        for placement in placements:
            for cell in placement.written.cells:
                self._read(placement, cell)

    def _read(self, placement: Placement, written: WrittenCell) -> None:
        grid, at = placement.grid, (placement.rows[written.row], placement.columns[written.column])
        is_input, value = written.role in (Role.INPUT, Role.PARAMETER), None
        try:
            if written.role != "part":
                value = values.value_of(written, grid.sheet.cell(*at))
        except CurableError as error:
            if is_input:
                self.findings.error("cell", grid.source(*at), error.reason, error.cure, written.id)
        if value is not None and written.listed and written.kind == "number":
            self.figures[written.id] = value
        if not is_input:
            self._compare(placement, written, at, value)
        elif value is not None and not values.is_unchanged(written, value):
            self.edits.append(Change(written.id, values.text_of(written, value), grid.source(*at)))

    def _compare(
        self, placement: Placement, written: WrittenCell, at: tuple[int, int], value: Decimal | None
    ) -> None:
        grid, formula = placement.grid, placement.grid.formulas.get(at)
        if written.role == Role.FIXED:
            original = values.original_text(written)
            if formula is None and value is not None and values.is_unchanged(written, value):
                return
        else:
            original = written.content
            if self._has_moves:
                original = formulas.moved(original, placement.written.name, self._move)
            if formula and formulas.is_same(original, formula, grid.sheet.name):
                return
        present = formula or cell_text(grid.sheet.cell(*at))
        self.altered.append(
            Altered(
                written.id, grid.sheet.name, a1(*at), original, present, value, grid.source(*at)
            )
        )
        self.findings.append(_warning(self.altered[-1]))

    def _move(self, sheet: str, row: int, column: int) -> tuple[str, int, int]:
        placement = self._placements[sheet]
        return placement.grid.sheet.name, placement.rows[row], placement.columns[column]


def _has_moved(placement: Placement) -> bool:
    pairs = (*placement.rows.items(), *placement.columns.items())
    return placement.grid.sheet.name != placement.written.name or any(a != b for a, b in pairs)


def _warning(altered: Altered) -> Finding:
    what = "formula" if altered.original.startswith("=") else "fixed value"
    original, present = _short(altered.original), _short(altered.present)
    verb = "changed to" if present.startswith("=") else "overwritten with"
    done = f"{verb} {present}" if present else "cleared"
    message = (
        f"The {what} {original} was {done}. "
        f"The calculation follows the original {what}, not this cell."
    )
    cure = "To change the result, change the inputs behind it."
    return Finding(
        "altered_formula", "warning", message, altered.source, altered.id, cure,
        expected=original, found=present,
    )  # fmt: skip


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else f"{text[: _LONGEST_SHOWN - 3]}..."
