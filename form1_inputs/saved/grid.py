"""A workbook's sheets with both their values and their formulas."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from form1_inputs.tables import RawCell, Sheet
from form1_inputs.tables.workbook import formulas_of
from statements import Source
from statements.places import column_letters


@dataclass(frozen=True, slots=True, eq=False)
class FormulaGrid:
    file: str
    sheet: Sheet
    # By row and column, from 1.
    formulas: dict[tuple[int, int], str]

    def filled(self) -> Iterator[tuple[int, int, RawCell]]:
        for row, cells in enumerate(self.sheet.rows, 1):
            yield from ((row, n, cell) for n, cell in enumerate(cells, 1) if cell is not None)

    def source(self, row: int | None = None, column: int | None = None) -> Source:
        sheet = f"{self.file}, sheet {self.sheet.name}"
        if row is None or column is None:
            return Source(sheet, row)
        return Source(f"{sheet}, cell {a1(row, column)}")


def a1(row: int, column: int) -> str:
    return f"{column_letters(column - 1)}{row}"


def with_formulas(sheets: Sequence[Sheet], content: bytes, file: str) -> list[FormulaGrid]:
    """Add their formulas to `sheets`, which were read from `content`."""
    pairs = zip(sheets, formulas_of(content), strict=True)
    return [FormulaGrid(file, sheet, formulas) for sheet, formulas in pairs]
