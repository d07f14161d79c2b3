"""One sheet's cells and layout, in one pass over its XML."""

import math
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from string import ascii_letters, digits

from form1_inputs.common import limits
from form1_inputs.common.limits import over_limit
from form1_inputs.spreadsheet.addresses import LAST_COLUMN, LAST_ROW, column_number, range_of
from form1_inputs.spreadsheet.contents import (
    CellError,
    CellSheet,
    CellStyle,
    SheetCell,
    Value,
    WrittenFormula,
)
from form1_inputs.spreadsheet.xlsx.package import Element, Package, is_true, rich_text, unescaped
from statements import InputError

_PLAIN = CellStyle()
_TAGS = ("row", "col", "mergeCell", "rowBreaks", "sheetFormatPr", "filterColumn")
# A shared formula whose first cell has been overwritten by a program that does not know of them.
LOST_FORMULA = "=?"


class SheetReader:
    """Fills sheets, given what they share: the strings, the styles and the first day."""

    def __init__(
        self,
        package: Package,
        strings: Sequence[str],
        styles: Mapping[str, CellStyle],
        day_zero: date,
    ) -> None:
        self._package = package
        self._strings = strings
        self._styles = styles
        self._visible = {key: style for key, style in styles.items() if style.fill or style.borders}
        self._day_zero = datetime.combine(day_zero, time())
        self._array_cells = 0

    def fill(self, sheet: CellSheet) -> None:
        shared: dict[str, WrittenFormula] = {}
        row, is_in_order = 0, True
        for element in self._package.stream(sheet.part, *_TAGS):
            namespace, brace, tag = element.tag.rpartition("}")
            if tag != "row":
                _note_layout(sheet, tag, element)
                continue
            previous, row = row, int(element.get("r") or _row_of_cells(element) or row + 1)
            is_in_order = is_in_order and row > previous
            if is_true(element.get("hidden")):
                sheet.hidden_rows.add(row)
            self._read_row(sheet, row, element, namespace + brace, shared)
        if self._spread_arrays(sheet) or not is_in_order:
            sheet.cells = dict(sorted(sheet.cells.items()))
        if len(sheet.merges) > limits.MAX_ROWS:
            raise over_limit(self._package.name, "too many merged cells", f"{limits.MAX_ROWS:,}")

    def _read_row(
        self,
        sheet: CellSheet,
        row: int,
        element: Element,
        namespace: str,
        shared: dict[str, WrittenFormula],
    ) -> None:
        value_tag, formula_tag, text_tag = (namespace + tag for tag in ("v", "f", "is"))
        cells, column = sheet.cells, 0
        for cell in element:
            name = cell.get("r")
            column = column_number(name.rstrip(digits)) if name else column + 1
            value: Value = None
            written = None
            for child in cell:
                tag = child.tag
                if tag == value_tag:
                    value = self.value(cell.get("t"), child.text)
                elif tag == formula_tag:
                    written = _formula(child, sheet.name, row, column, shared)
                elif tag == text_tag:
                    value = rich_text(child)
            if value is not None or written is not None:
                if not (0 < row <= LAST_ROW and 0 < column <= LAST_COLUMN):
                    raise self._out_of_bounds(row)
                style = self._styles.get(cell.get("s", "0"), _PLAIN)
                cells[row, column] = SheetCell(row, column, value, style, written)
            elif column <= limits.MAX_COLUMNS and (shown := self._visible.get(cell.get("s"))):
                sheet.blank_styles[row, column] = shown

    def value(self, kind: str | None, text: str | None) -> Value:
        """A saved value, from its `t` attribute and its text."""
        if kind == "str" or kind == "inlineStr":
            return unescaped(text or "")
        if not text:
            return None
        if kind is None or kind == "n":
            number = float(text)
            return number if math.isfinite(number) else CellError("#NUM!")
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return is_true(text)
        return self._serial(text) if kind == "d" else CellError(text)

    def _serial(self, text: str) -> float:
        """A date or a time that is written out, as a Strict file has them."""
        if ":" in text and "-" not in text:
            moment = datetime.combine(self._day_zero, time.fromisoformat(text))
        else:
            moment = datetime.fromisoformat(text)
        return (moment.replace(tzinfo=None) - self._day_zero) / timedelta(days=1)

    def _out_of_bounds(self, row: int) -> InputError:
        if row > LAST_ROW:
            return over_limit(self._package.name, "too many rows", f"{limits.MAX_ROWS:,}")
        return self._package.damaged()

    def _spread_arrays(self, sheet: CellSheet) -> bool:
        """Give an array formula to each cell that it fills. Say whether any cell was added."""
        count = len(sheet.cells)
        for first in [cell for cell in sheet.cells.values() if cell.written and cell.written[3]]:
            area = first.array
            assert area is not None
            self._array_cells += area.height * area.width
            if self._array_cells > limits.MAX_ROWS:
                what = "too many cells in array formulas"
                raise over_limit(self._package.name, what, f"{limits.MAX_ROWS:,}")
            for row in range(area.top, area.bottom + 1):
                for column in range(area.left, area.right + 1):
                    blank = SheetCell(row, column, None, first.style)
                    sheet.cells.setdefault((row, column), blank).written = first.written
        return len(sheet.cells) > count


def _row_of_cells(row: Element) -> str:
    return next((name.lstrip(ascii_letters) for cell in row if (name := cell.get("r"))), "")


def _formula(
    element: Element, sheet: str, row: int, column: int, shared: dict[str, WrittenFormula]
) -> WrittenFormula | None:
    kind, text = element.get("t"), element.text
    if kind == "shared" and not text:
        return shared.get(element.get("si")) or WrittenFormula(LOST_FORMULA, row, column)
    area = None
    if kind == "array" or kind == "dataTable":
        area = range_of(sheet, element.get("ref", ""))
    if kind == "dataTable":
        inputs = ",".join(element.get(each, "") for each in ("r1", "r2"))
        return WrittenFormula(f"=TABLE({inputs})", row, column, area, is_data_table=True)
    if not text:
        return None
    written = WrittenFormula(f"={unescaped(text).removeprefix('=')}", row, column, area)
    if kind == "shared":
        shared[element.get("si")] = written
    return written


def _note_layout(sheet: CellSheet, tag: str, element: Element) -> None:
    if tag == "mergeCell":
        if area := range_of(sheet.name, element.get("ref", "")):
            sheet.merges.append(area)
    elif tag == "col" and element.get("min"):
        last = min(int(element.get("max", 0)), limits.MAX_COLUMNS)
        columns = range(max(1, int(element.get("min"))), last + 1)
        if width := element.get("width"):
            sheet.column_widths.update(dict.fromkeys(columns, float(width)))
        if is_true(element.get("hidden")) or (width and not float(width)):
            sheet.hidden_columns.update(columns)
    elif tag == "sheetFormatPr":
        sheet.default_width = float(element.get("defaultColWidth") or sheet.default_width)
    elif tag == "filterColumn":
        sheet.is_filtered = True
    elif tag == "rowBreaks" and element.getparent().getparent() is None:  # not a custom view's
        sheet.row_breaks += sorted(int(each.get("id", 0)) for each in element)
