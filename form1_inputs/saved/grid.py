"""A workbook's sheets with both their values and their formulas."""

from collections.abc import Iterator
from dataclasses import dataclass

from form1_inputs.spreadsheet.addresses import a1
from form1_inputs.spreadsheet.contents import Spreadsheet
from form1_inputs.tables import RawCell, Sheet
from form1_inputs.tables.workbook import workbook_sheets
from statements import Source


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


def formula_grids(book: Spreadsheet) -> list[FormulaGrid]:
    grids = []
    for sheet, source in zip(workbook_sheets(book), book.sheets, strict=True):
        formulas = {at: text for at, cell in source.cells.items() if (text := cell.formula)}
        grids.append(FormulaGrid(book.name, sheet, formulas))
    return grids
