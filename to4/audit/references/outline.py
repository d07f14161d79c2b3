"""Where a workbook's lines, columns and symbols are, by the names that its references use."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property

from form1_inputs.spreadsheet.addresses import CellAddress, cell_id, column_number
from form1_inputs.spreadsheet.meaning.layout import SheetLayout
from form1_inputs.spreadsheet.meaning.line_numbers import line_key
from statements import InputError
from to4.audit.references.expressions import Pointer
from to4.audit.references.probing import Probe
from to4.workbooks.opening import OpenedWorkbook

_SMALL_WORDS = frozenset(
    ["and", "for", "from", "in", "less", "of", "on", "per", "plus", "the", "to", "with"]
)
_LONGEST_MARK = 2
_WAGES = ("W/S", "W&S", "WS")
_SYMBOL = r"(W[/&]S|[A-Z][A-Za-z]{0,5}|[a-z])"
# "FIT = Federal Income Tax Rate", "TP=", "=WCLTD" and "Total Return ( R )".
_DEFINES = re.compile(
    rf"^{_SYMBOL} ?=|^= ?{_SYMBOL}$|\( ?\"?(W[/&]S|[A-Z]{{1,6}}\d{{0,2}})\"? ?\)|= ?{_SYMBOL}$"
)


class UnplacedError(Exception):
    """A reference names something that cannot be found. Its argument is a clause saying what."""


class Outline:
    def __init__(self, workbook: OpenedWorkbook) -> None:
        self.workbook = workbook
        self.model = workbook.model
        self.probe = Probe(workbook)
        self.sheets = [sheet.name for sheet in self.model.spreadsheet.sheets]
        self._named: dict[str, list[tuple[str, int | None]]] = {}
        self._cells_named: dict[str, tuple[list[str], list[str]]] = {}
        self._figures: dict[tuple[str, int], list[str]] = {}
        self._texts: dict[tuple[str, int], list[str]] = {}

    def layout(self, sheet: str) -> SheetLayout:
        return self.workbook.labels.sheet(sheet)

    def label(self, id: str) -> str:
        sheet, row, _ = CellAddress.of(id)
        return self.layout(sheet).label(row) if sheet in self.sheets else ""

    def texts(self, sheet: str, row: int) -> list[str]:
        if (sheet, row) not in self._texts:
            placed = self.layout(sheet).texts(row) if sheet in self.sheets else []
            self._texts[sheet, row] = [each.text for each in placed]
        return self._texts[sheet, row]

    def figures(self, sheet: str, row: int) -> list[str]:
        """A row's amounts, from the left."""
        if (sheet, row) not in self._figures:
            ids = [cell_id((sheet, row, column)) for column in self.layout(sheet).figures(row)]
            self._figures[sheet, row] = ids
        return self._figures[sheet, row]

    def rows_with_figures(self) -> Iterator[tuple[str, int]]:
        for sheet in self.sheets:
            layout = self.layout(sheet)
            yield from ((sheet, row) for row in layout.rows if layout.figures(row))

    def is_ratio(self, id: str) -> bool:
        value = abs(self.probe.value(id))
        if value or CellAddress.of(id).sheet not in self.sheets:
            return 0 < value <= 1
        return self.workbook.labels.unit(id).kind in ("percent", "ratio")

    def sheets_named(self, name: str) -> list[tuple[str, int | None]]:
        """The sheets of that name, or else the printed pages that have it as a title."""
        if name not in self._named:
            titled = self._pages_titled(name)
            own = [each for each in self.sheets if each.strip().lower() == name.lower()]
            sheets = own or self.workbook.labels.sheets_named(name)
            is_one_page = len(titled) == 1 and not own and sheets in ([], [titled[0][0]])
            self._named[name] = titled if is_one_page else [(each, None) for each in sheets]
        return self._named[name]

    def add_names(self, sheets: Mapping[str, str]) -> None:
        self._named |= {name: [(sheet, None)] for name, sheet in sheets.items()}

    def _pages_titled(self, name: str) -> list[tuple[str, int | None]]:
        title = re.compile(rf"{re.escape(name)}(?![\w.-])", re.IGNORECASE)
        return [
            (sheet, page.number)
            for sheet in self.sheets
            if len(pages := self.layout(sheet).pages) > 1
            for page in pages
            if any(map(title.match, page.titles))
        ]

    def rows_of(self, pointer: Pointer, line: str, home: CellAddress) -> list[tuple[str, int]]:
        """The rows that may be a line, likeliest first: those of its own page, if it has one."""
        key = line_key(line) or line
        found = [
            (sheet, row)
            for sheet, page in self.pages_of(pointer, home)
            for row in self.layout(sheet).rows_of_line(key, page)
            if (sheet, row) != home[:2] or pointer.column or len(self.figures(sheet, row)) > 1
        ]
        if not pointer.sheet and pointer.page is None:
            layout = self.layout(home.sheet)
            found = [x for x in found if layout.page(x[1]) is layout.page(home.row)] or found
        found = [each for each in found if self.figures(*each)] or found
        return sorted(found, key=lambda x: (x[1] > home.row, abs(x[1] - home.row)))

    def pages_of(self, pointer: Pointer, home: CellAddress) -> list[tuple[str, int | None]]:
        named: list[tuple[str, int | None]] = [(home.sheet, None)]
        if pointer.sheet:
            named = self.sheets_named(pointer.sheet)
        if not named:
            raise UnplacedError(f"the workbook has no sheet {pointer.sheet}")
        if pointer.page is None:
            return named
        paged = [sheet for sheet, _ in named if self._has_page(sheet, pointer.page)]
        if not paged and not pointer.sheet:
            # Each page may be a sheet of its own, or a work paper may mean the main sheet's.
            paged = [sheet for sheet in self.sheets if self._has_page(sheet, pointer.page)]
        if paged:
            return [(x, pointer.page if len(self.layout(x).pages) > 1 else None) for x in paged]
        if pointer.sheet and all(len(self.layout(sheet).pages) == 1 for sheet, _ in named):
            return named
        raise UnplacedError(f"the workbook has no page {pointer.page}")

    def restarts_numbering(self, sheet: str) -> bool:
        lines = self.layout(sheet).lines
        return len(lines) > len(set(lines.values()))

    def _has_page(self, sheet: str, number: int) -> bool:
        pages = self.layout(sheet).pages
        if len(pages) > 1 or pages[0].is_stated:
            return any(page.number == number for page in pages)
        return bool(re.search(rf"(?i)(?<![a-z])(?:page|pg|p)\W?{number}(?!\d)", sheet))

    def column_of(self, mark: str, sheet: str, row: int) -> int | None:
        """The column of a mark or a heading. One mark may stand over a code and its factor."""
        layout = self.layout(sheet)
        if len(mark) > _LONGEST_MARK:
            headed = (
                x for x in layout.figures(row) if layout.heading(row, x).lower() == mark.lower()
            )
            return next(headed, None)
        column = layout.column_of_mark(mark, row)
        if column is None:
            is_unmarked = not any(layout.mark(row, each) for each in layout.figures(row))
            is_letter = is_unmarked and mark.isalpha() and mark.isascii()
            column = column_number(mark.upper()) if is_letter else 0
            return column if layout.is_figure(row, column) else None
        if not layout.is_figure(row, column):
            for beside in (column + 1, column - 1):
                if layout.is_figure(row, beside) and not layout.mark(row, beside):
                    return beside
        return column

    @cached_property
    def headings(self) -> set[str]:
        """Those over the figures of numbered lines, in lower case."""
        return {
            layout.heading(row, column).lower()
            for layout in map(self.layout, self.sheets)
            for row in layout.lines
            for column in layout.figures(row)
        }

    def cells_named(self, name: str) -> tuple[list[str], list[str]]:
        """The cells with just that symbol, defined name or label; and those whose label has it."""
        if name not in self._cells_named:
            words = name_words(name)
            exact = list(self.symbols.get(name, ())) or self._defined(name)
            labelled = [(own, id) for own, id in self._labelled if words and words <= own]
            exact = exact or [id for own, id in labelled if own == words]
            self._cells_named[name] = exact, [id for _, id in labelled]
        return self._cells_named[name]

    def _defined(self, name: str) -> list[str]:
        if self.model.spreadsheet.defined(name.replace(" ", "_"), "") is None:
            return []
        try:
            return [self.model.find(name.replace(" ", "_"))]
        except InputError:  # It stands for a range or a formula.
            return []

    @cached_property
    def _labelled(self) -> list[tuple[frozenset[str], str]]:
        """The last figure of each line, with the words of its label."""
        return [
            (name_words(self.layout(sheet).label(row)), self.figures(sheet, row)[-1])
            for sheet, row in self.rows_with_figures()
        ]

    @cached_property
    def symbols(self) -> dict[str, list[str]]:
        """The cells that a symbol may stand for."""
        found: dict[str, list[str]] = {}
        for sheet, row in self.rows_with_figures():
            if not any("=" in text or "(" in text for text in self.texts(sheet, row)):
                continue
            figures = self.figures(sheet, row)
            for placed in self.layout(sheet).texts(row):
                for match in _DEFINES.finditer(placed.text):
                    name = next(filter(None, match.groups()))
                    if placed.text != f"({name})":
                        cells = found.setdefault(name, [])
                        cells += _beside(figures, placed.column, placed.text)
        wages = [id for name in _WAGES for id in found.get(name, ())]
        return found | dict.fromkeys(_WAGES if wages else (), wages)


def _beside(figures: list[str], column: int, text: str) -> list[str]:
    """The figure that "TP=" comes before or that "=TP" follows, or any of a label's."""
    before = [id for id in figures if CellAddress.of(id).column < column]
    after = figures[len(before) :]
    if text.startswith("="):
        return before[-1:] or after[:1]
    return after[:1] if text.endswith("=") and after else figures[::-1]


def name_words(label: str) -> frozenset[str]:
    """The stems of a label's telling words, so that "Wages & Salary" is "Wages and Salaries"."""
    text = re.sub(r"\([^)]*\)", " ", label.lower()).replace("w&s", "wage salary")
    words = re.findall(r"[a-z]&[a-z]|[a-z]{2,}|\d{3}", text)
    return frozenset(
        re.sub(r"(?:ies|y|s)$", "", word) if len(word) > 4 else word
        for word in words
        if word not in _SMALL_WORDS
    )
