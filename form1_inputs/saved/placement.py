"""Where a sheet's lines and columns are now: followed where that is certain, else refused.

A row is found by its line number, and a column by the manifest's formula that points at it.
Labels and headings then confirm that nothing was shuffled underneath them.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from form1_inputs.common.names import fold, quoted
from form1_inputs.saved.formulas import anchored_column
from form1_inputs.saved.grid import FormulaGrid
from form1_inputs.saved.manifest import WrittenSheet
from form1_inputs.tables.cells import cell_text
from statements import Finding, Findings, InputError, Source, problem, refuse, warning

_NUMBER, _LABEL = 1, 2
_UNDO = "Undo that, or make the change in the case's own files and build again."
_MOST_NAMED = 5
# Programs differ over these, and over text that looks like the escape for one.
_CONTROLS = re.compile(r"_x[0-9A-Fa-f]{4}_|x005F_|[\x00-\x1f]")


@dataclass(frozen=True, slots=True)
class Placement:
    """Maps a sheet's `rows` and `columns` from where they were written to where they are."""

    written: WrittenSheet
    grid: FormulaGrid
    rows: dict[int, int]
    columns: dict[int, int]

    @property
    def number_column(self) -> int:
        return self.columns[_NUMBER]

    def relabelled(self) -> Iterator[tuple[int, str, str]]:
        """The row, and the label as written and as it is, for each label that differs."""
        for written_row, label in self.written.lines:
            row = self.rows[written_row]
            present = cell_text(self.grid.sheet.cell(row, self.columns[_LABEL]))
            if present != label and _comparable(present) != _comparable(label):
                yield row, label, present

    def label_source(self, row: int) -> Source:
        return self.grid.source(row, self.columns[_LABEL])


def locate(
    written: WrittenSheet,
    anchors: Sequence[str | None],
    grids: Mapping[str, FormulaGrid],
    file: str,
) -> Placement:
    """Place a sheet among `grids`, keyed by folded name. Raises InputError if it is uncertain."""
    targets = [
        (written.name, column) if anchor is None else anchored_column(anchor)
        for column, anchor in enumerate(anchors, 1)
    ]
    names = {target[0].casefold() for target in targets if target}
    if not names or not names <= grids.keys():
        message = f"The sheet {written.name} was deleted, or renamed without its references."
        raise _refusal(Source(file), message)
    grid = grids[min(names)]
    columns = [target[1] for target in targets if target]
    if len(names) > 1 or len(columns) < len(targets) or columns != sorted(set(columns)):
        raise _refusal(grid.source(), "A column was deleted or moved.")
    rows = _rows(written, grid, columns[0])
    placement = Placement(written, grid, rows, dict(enumerate(columns, 1)))
    _confirm(placement)
    return placement


def _rows(written: WrittenSheet, grid: FormulaGrid, column: int) -> dict[int, int]:
    found: dict[str, int] = {}
    numbers = [str(number) for number in range(1, len(written.lines) + 1)]
    known, problems = set(numbers), Findings()
    for row, cells in enumerate(grid.sheet.rows, 1):
        text = cell_text(grid.sheet.cell(row, column))
        # A title or a heading stands alone in its row, and may be a number too.
        if not text.isdigit() or not any(cell is not None for cell in cells[column:]):
            continue
        if text not in known or found.setdefault(text, row) != row:
            message = f"A row was added, as line {text}. Added rows cannot be read."
            problems.error("layout", grid.source(row), message, _UNDO)
    if missing := [number for number in numbers if number not in found]:
        more = f" and {len(missing) - _MOST_NAMED:,} more" if len(missing) > _MOST_NAMED else ""
        lines = f"line{'s' if len(missing) > 1 else ''} {', '.join(missing[:_MOST_NAMED])}{more}"
        message = f"It has lost {lines}: rows were deleted, or line numbers changed or moved."
        cure = "Undo that. To take an amount out, set it to 0."
        problems.error("layout", grid.source(), message, cure)
    refuse(problems)
    for above, below in pairwise(numbers):
        if found[above] > found[below]:
            raise _refusal(grid.source(found[below]), "Rows were sorted or moved.")
    return {row: found[number] for number, (row, _) in zip(numbers, written.lines, strict=True)}


def _confirm(placement: Placement) -> None:
    grid, changed = placement.grid, list(placement.relabelled())
    displaced = {label for _, label, _ in changed}
    for row, _, present in changed:
        if present and present in displaced:
            message = f"{quoted(present)} is beside another line's number: cells were moved."
            raise _refusal(placement.label_source(row), message)
    columns_of: dict[str, set[int]] = {fold(text): set() for _, text in placement.written.headings}
    lines = set(placement.rows.values())
    for row, column, cell in grid.filled():
        if row not in lines and isinstance(cell, str) and fold(cell) in columns_of:
            columns_of[fold(cell)].add(column)
    for column, text in placement.written.headings:
        present_in = columns_of[fold(text)]
        if (
            column in placement.columns
            and present_in
            and placement.columns[column] not in present_in
        ):
            heading = quoted(" ".join(text.split()))
            raise _refusal(grid.source(), f"The column {heading} was moved without its formulas.")


def _comparable(label: str) -> str:
    return fold(_CONTROLS.sub("", label))


def _refusal(source: Source, message: str) -> InputError:
    return InputError(problem("layout", source, message, _UNDO))


def label_remarks(placement: Placement) -> Iterator[Finding]:
    for row, label, present in placement.relabelled():
        message = (
            f"The label {quoted(label)} was changed to {quoted(present)}; labels are not read."
        )
        cure = "Change names in the case's own files."
        yield warning("not_read", placement.label_source(row), message, cure)
