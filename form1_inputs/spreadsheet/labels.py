"""What each cell of a workbook means: its label, line, page, heading, reference and unit."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from form1_inputs.spreadsheet.addresses import CellAddress
from form1_inputs.spreadsheet.contents import CellStyle
from form1_inputs.spreadsheet.meaning import phrases
from form1_inputs.spreadsheet.meaning.cell_units import CellUnit, SheetUnits
from form1_inputs.spreadsheet.meaning.layout import PlacedText, SheetLayout
from form1_inputs.spreadsheet.meaning.line_numbers import line_key
from form1_inputs.spreadsheet.model import SpreadsheetModel

_KINDS_OF_SHEET = {
    "statement": ("stmt", "stmnt", "statements"),
    "attachment": ("att", "attach", "attch", "attachments"),
    "appendix": ("app", "appx", "apx"),
    "schedule": ("sch", "sched"),
    "exhibit": ("exh", "ex"),
    "workpaper": ("wp", "worksheet", "ws", "wksht", "wkst", "workpapers"),
    "tab": ("sheet",),
}
_KIND = {short: kind for kind, shorts in _KINDS_OF_SHEET.items() for short in (kind, *shorts)}
_TITLES_READ = 12


@dataclass(frozen=True, slots=True)
class CellLabel:
    """A cell as a reader would describe it. `name` is its label, with its heading if need be."""

    id: str
    name: str
    place: str
    label: str
    section: str
    line: str
    page: int
    heading: str
    mark: str
    row_texts: tuple[PlacedText, ...]
    column_texts: tuple[PlacedText, ...]
    reference: str
    unit: CellUnit


class Labels:
    """The labels of a workbook. A sheet is read only when one of its cells is asked about."""

    def __init__(self, model: SpreadsheetModel) -> None:
        self._model = model
        self._layouts: dict[str, SheetLayout] = {}
        self._units: dict[str, SheetUnits] = {}
        self._cell_units: dict[str, CellUnit] = {}
        self._labels: dict[str, CellLabel] = {}

    def sheet(self, name: str) -> SheetLayout:
        if name not in self._layouts:
            spreadsheet = self._model.spreadsheet
            sheet = spreadsheet.sheet(name)
            if sheet is None:
                raise KeyError(name)
            self._layouts[name] = SheetLayout(sheet, self._model.base.value, spreadsheet.day_zero)
        return self._layouts[name]

    def of(self, id: str) -> CellLabel:
        if id not in self._labels:
            self._labels[id] = self._read(id)
        return self._labels[id]

    def unit(self, id: str) -> CellUnit:
        if id not in self._cell_units:
            self._cell_units[id] = self._read_unit(id)
        return self._cell_units[id]

    def _read_unit(self, id: str) -> CellUnit:
        name, row, column = CellAddress.of(id)
        if name not in self._units:
            self._units[name] = SheetUnits(self.sheet(name))
        cell = self._model.spreadsheet.cell(id)
        style = cell.style if cell else CellStyle()
        return self._units[name].of(row, column, self._model.base.value(id), style)

    def find_line(
        self, sheet: str, line: str, page: int | None = None, near: int | None = None
    ) -> int | None:
        """The row of a line, if only one fits. With no `page`, that of the row `near` is first."""
        layout, key = self.sheet(sheet), line_key(line) or line
        rows = layout.rows_of_line(key, page)
        if page is None and near is not None:
            rows = [row for row in rows if layout.page(row) is layout.page(near)] or rows
        if len(rows) > 1:
            rows = [row for row in rows if layout.figures(row)]
        return rows[0] if len(rows) == 1 else None

    def sheets_named(self, text: str) -> list[str]:
        """The sheets that a reference may mean by "Statement AH" or "Att. 5", by tab or title."""
        wanted = _words(text)
        bare = _without_kind(wanted)
        if not wanted:
            return []
        tabs = {sheet.name: _words(sheet.name) for sheet in self._model.spreadsheet.sheets}
        tests: tuple[Callable[[str], object], ...] = (
            lambda name: tabs[name] == wanted,
            lambda name: wanted in self._titles[name],
            lambda name: bare and _without_kind(tabs[name]) == bare and _agree(tabs[name], wanted),
            lambda name: _first_part(name) in (wanted, bare),
            lambda name: bare in map(_without_kind, self._titles[name]) and bare == wanted,
            lambda name: tabs[name][: len(wanted)] == wanted,
            lambda name: any(title[: len(wanted)] == wanted for title in self._titles[name]),
        )
        for test in tests:
            if found := [name for name in tabs if test(name)]:
                return found
        return []

    @cached_property
    def _titles(self) -> dict[str, list[tuple[str, ...]]]:
        """Each sheet's titles, whole and up to a dash or a colon."""
        found = {}
        for sheet in self._model.spreadsheet.sheets:
            titles = self.sheet(sheet.name).pages[0].titles[:_TITLES_READ]
            found[sheet.name] = [form(title) for title in titles for form in (_words, _first_part)]
        return found

    def _read(self, id: str) -> CellLabel:
        sheet, row, column = CellAddress.of(id)
        layout = self.sheet(sheet)
        label, heading = layout.label(row, column), layout.heading(row, column)
        line, page, mark = layout.line(row), layout.page(row), layout.mark(row, column)
        taken = {column, *layout.label_columns(row)}
        beside = tuple(each for each in layout.texts(row) if each.column not in taken)
        above = tuple(layout.column_texts(row, column))
        references = [each.text for each in layout.references(row) if each.column != column]
        if not references and not phrases.has_reference(label):
            texts = (each.text for each in above if not phrases.column_mark(each.text))
            references = list(filter(phrases.has_reference, texts))
        is_one_of_several = layout.figures(row) != [column]
        name = ", ".join(filter(None, (label, heading if is_one_of_several or not label else "")))
        parts = (
            sheet,
            f"page {page.number}" if page.is_stated and len(layout.pages) > 1 else "",
            f"line {line}" if line else f"row {row}",
            f"column ({mark})" if mark and is_one_of_several else "",
        )
        return CellLabel(
            id, name, ", ".join(filter(None, parts)), label, layout.section(row), line,
            page.number, heading, mark, beside, above, "; ".join(references), self.unit(id),
        )  # fmt: skip


def _words(text: str) -> tuple[str, ...]:
    text = re.sub(r"work ?(paper|sheet)|w/[ps]", r"wp", text[: phrases.LONGEST].lower())
    words = re.findall(r"[^\W\d_]+|\d+", text)
    return tuple(_KIND.get(word, word.lstrip("0") or "0") for word in words if word != "no")


def _first_part(text: str) -> tuple[str, ...]:
    """The "Attachment 5" of "Attachment 5 - Cost Support"."""
    return _words(re.split(r" [-–—] |[:,(_]|(?<=\d)[-–](?=[A-Za-z]{3})", text, maxsplit=1)[0])


def _without_kind(words: tuple[str, ...]) -> tuple[str, ...]:
    return words[1:] if words and words[0] in _KINDS_OF_SHEET else words


def _agree(first: tuple[str, ...], second: tuple[str, ...]) -> bool:
    """Whether two names do not call a sheet different things, as Schedule 1 and Attachment 1 do."""
    kinds = {words[0] for words in (first, second) if words and words[0] in _KINDS_OF_SHEET}
    return len(kinds - {"tab"}) < 2
