"""A sheet as the search for citations sees it: texts, amounts, and the period of each amount."""

import re
from collections.abc import Callable, Mapping
from datetime import timedelta
from functools import cached_property

from form1_inputs.spreadsheet.addresses import Key, cell_id
from form1_inputs.spreadsheet.contents import LAST_DAY, CellSheet, Value
from form1_inputs.spreadsheet.meaning.layout import SheetLayout
from to4.audit.stated_periods import MONTHS, StatedPeriod, period_in
from to4.audit.written import text_number
from to4.workbooks.opening import OpenedWorkbook

_NOT_AN_AMOUNT = re.compile(r"(?i)(?:ferc |usoa )?(?:acc(?:oun)?t\.?(?: no\.?| #| number)?|year)")
_PLACEHOLDER = re.compile(r"(?i)\W*(?:n/a|tbd|x+|input|\?+)\W*")
_LARGEST_INPUT_RANGE = 400
_FILLED_TO_EMPTY = 3


class CitingSheet:
    """`blanks` gives the workbook's `blank_inputs`, which only a sheet with citations needs."""

    def __init__(
        self, workbook: OpenedWorkbook, sheet: CellSheet, blanks: Callable[[], Mapping[Key, bool]]
    ) -> None:
        self.name = sheet.name
        self.sheet = sheet
        self._workbook = workbook
        self._all_blanks = blanks
        self.rows: dict[int, dict[int, Value]] = {}
        for (row, column), cell in sheet.cells.items():
            value = workbook.values.value(self.id(row, column)) if cell.written else cell.value
            if value is not None and value != "":
                self.rows.setdefault(row, {})[column] = value
        # Cells that are parts of citations, although they hold numbers.
        self.citation_parts: set[tuple[int, int]] = set()

    @cached_property
    def layout(self) -> SheetLayout:
        return self._workbook.labels.sheet(self.name)

    @cached_property
    def _blanks(self) -> dict[int, dict[int, bool]]:
        by_row: dict[int, dict[int, bool]] = {}
        for (name, row, column), is_sure in self._all_blanks().items():
            if name == self.name:
                by_row.setdefault(row, {})[column] = is_sure
        return by_row

    def id(self, row: int, column: int) -> str:
        return cell_id((self.name, row, column))

    def value(self, row: int, column: int) -> Value:
        return self.rows.get(row, {}).get(column)

    def is_typed(self, row: int, column: int) -> bool:
        cell = self.sheet.cells.get((row, column))
        return cell is None or cell.written is None

    def amounts(self, row: int) -> list[int]:
        """The columns in which a row has an amount, or a blank that awaits one."""
        texts = (at for at, value in self.rows.get(row, {}).items() if _stands_for_amount(value))
        figures = self.layout.figures(row)
        columns = {*figures, *(at for at in texts if self._is_read(row, at))}
        columns = {at for at in columns if self._is_amount(row, at)}
        has_input = any(self.is_typed(row, at) for at in columns)
        blanks = self._blanks.get(row, {})
        return sorted(columns.union(at for at in blanks if blanks[at] or not has_input))

    def row_period(self, row: int) -> StatedPeriod:
        figures = [at for at in self.layout.figures(row) if self._is_amount(row, at)]
        columns = (at for at in self.rows.get(row, ()) if at not in figures)
        texts = (self._shown(row, at) for at in columns if not self.layout.is_line_number(row, at))
        return period_in(" | ".join(texts))

    def column_period(self, row: int, column: int) -> StatedPeriod:
        return period_in(" | ".join(each.text for each in self.layout.column_texts(row, column)))

    def _is_read(self, row: int, column: int) -> bool:
        return bool(self._workbook.model.dependents(self.id(row, column)))

    def _is_amount(self, row: int, column: int) -> bool:
        if (row, column) in self.citation_parts or self.layout.is_line_number(row, column):
            return False
        value, style = self.value(row, column), self.sheet.cells[row, column].style
        if style.is_date or "%" in style.number_format or isinstance(value, bool):
            return False
        if type(value) is float and 100 <= value <= 2100 and "," not in style.number_format:
            is_named = _NOT_AN_AMOUNT.fullmatch(self.layout.heading(row, column))
            is_year = period_in(f"{value:g}").year == value
            return not (is_named or (is_year and period_in(self.layout.label(row)).month))
        return True

    def _shown(self, row: int, column: int) -> str:
        value = self.value(row, column)
        if type(value) is not float:
            return str(value)
        if self.sheet.cells[row, column].style.is_date and 0 < value < LAST_DAY:
            day = self._workbook.model.spreadsheet.day_zero + timedelta(int(value))
            return f"{MONTHS[day.month - 1]} {day.year}"
        return f"{value:g}"


def blank_inputs(workbook: OpenedWorkbook) -> dict[Key, bool]:
    """The empty cells that formulas read, and whether each is surely there to be filled in.

    It is if it is read alone, or is a gap in a run of amounts. Any other may be only a space.
    """
    model = workbook.model
    found: dict[Key, bool] = {}
    for area in {area for id in model.formulas for area in model.references(id)}:
        sheet, size = model.spreadsheet.sheet(area.sheet), area.height * area.width
        if sheet and size <= _LARGEST_INPUT_RANGE:
            rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
            empty = [(sheet.name, r, c) for r in rows for c in columns if (r, c) not in sheet.cells]
            is_sure = area.is_cell or (size > _FILLED_TO_EMPTY * len(empty) and size >= len(MONTHS))
            found.update({key: is_sure or found.get(key, False) for key in empty})
    return found


def _stands_for_amount(value: Value) -> bool:
    is_placeholder = isinstance(value, str) and bool(_PLACEHOLDER.fullmatch(value[:40]))
    return is_placeholder or text_number(value) is not None
