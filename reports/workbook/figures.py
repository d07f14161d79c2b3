"""The cells of lines: a formula with its value cached, or a given value."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from reports.workbook.formulas import Formula, options_of
from reports.workbook.page import Address, SheetPage
from statements import Expr, Line, Role, Values
from statements.units import FACTOR, decimal_text


class WrittenLine(NamedTuple):
    """A cell of a line. `content` is its formula, its exact value or its option."""

    line: Line
    address: Address
    content: str


class Figures:
    """Fills in one sheet's lines, once every line of the book has an address."""

    def __init__(self, page: SheetPage, values: Values, addresses: Mapping[Line, Address]) -> None:
        self._page = page
        self._values = values
        self._addresses = addresses
        self._written: list[WrittenLine] = []
        self._parts_in_row: dict[int, int] = {}

    def write(self, lines: Sequence[Line]) -> list[WrittenLine]:
        for line in lines:
            self._write_line(line)
        return self._written

    def _write_line(self, line: Line) -> None:
        sheet, address = self._page.sheet, self._addresses[line]
        # A parameter that a user's file sets is an outside input like any other.
        is_overridden = line.role is Role.PARAMETER and line.source and line.source.file
        role = Role.INPUT if is_overridden else line.role
        look = self._page.styles.figure(line.unit, role, line.is_total)
        value, options = self._values[line.id], options_of(line)
        shown = options[int(value)] if options else float(value)
        if line.expr is not None:
            formula = Formula(line, self._addresses, lambda *part: self._own_cell(line, *part))
            content = formula.text()
            sheet.write_formula(address.row, address.column, content, look, shown)
        elif isinstance(shown, str):
            content = shown
            sheet.write_string(address.row, address.column, shown, look)
        else:
            content = decimal_text(value)
            sheet.write_number(address.row, address.column, shown, look)
        self._written.append(WrittenLine(line, address, content))

    def _own_cell(self, line: Line, part: Expr, formula: str) -> Address:
        """Put part of a long formula to the right of its line."""
        page, row = self._page, self._addresses[line].row
        self._parts_in_row[row] = count = self._parts_in_row.get(row, 0) + 1
        address = Address(page.name, row, page.last + count)
        value: Decimal | str
        try:
            value = self._values.of(part)
        except ArithmeticError:  # on a branch that is not taken
            value = "#DIV/0!"
        cached = value if isinstance(value, str) else float(value)
        page.sheet.write_formula(row, address.column, formula, page.styles.figure(FACTOR), cached)
        page.sheet.set_column(address.column, address.column, 24)
        self._written.append(WrittenLine(line, address, formula))
        return address
