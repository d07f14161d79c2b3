"""A worksheet that is filled from the top down, in which text is always text."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from reports.document import Document
from reports.workbook.styles import Styles, is_filled, text_scale
from statements.places import column_letters

ROW_HEIGHT = 14.0
_LINE_HEIGHT = 12.75
_TALLEST_ROW = 409
_MOST_LINES = 30
_LONGEST_TEXT = 32_767
_MOST_FROZEN_HEIGHT = 220
_WIDEST_PORTRAIT = 150
_LONGEST_IMPRINT = 100
# Average characters in the width of one digit, which is the unit of column widths.
_CHARACTERS_PER_DIGIT = 1.08
_UNWRITABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Address(NamedTuple):
    """A cell's place. Rows and columns count from 0."""

    sheet: str
    row: int
    column: int

    def a1(self, absolute: bool = False) -> str:
        mark = "$" if absolute else ""
        return f"{mark}{column_letters(self.column)}{mark}{self.row + 1}"

    def full(self, absolute: bool = False) -> str:
        return f"'{self.sheet}'!{self.a1(absolute)}"


def writable(text: str) -> str:
    text = _UNWRITABLE.sub(" ", text)
    # XlsxWriter would take this for the markup of rich text.
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "
    # Excel counts a character outside the basic plane as two.
    longest = _LONGEST_TEXT if text.isascii() else _LONGEST_TEXT // 2
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


class SheetPage:
    """Fills a worksheet, at `row`. It sets each height, since merged cells never grow."""

    def __init__(self, sheet: Any, styles: Styles, widths: Sequence[float]) -> None:
        self.sheet = sheet
        self.name: str = sheet.name
        self.styles = styles
        self.widths = widths
        self.last = len(widths) - 1
        self.row = 0
        self.revision = ""  # of the current row
        self._height = ROW_HEIGHT
        self._filled = 0.0
        self._frozen = 0
        sheet.hide_gridlines(2)
        sheet.set_default_row(ROW_HEIGHT)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)

    def at(self, column: int) -> Address:
        return Address(self.name, self.row, column)

    def put(self, column: int, text: str, style: str = "text", through: int = 0) -> None:
        """Write text in the current row, across to the column `through` if that is given."""
        text, last = writable(text), max(column, through)
        lines = len(_wrapped(text, self._room(column, last, style)))
        # One line runs on over its blank neighbours, and needs no merged cells.
        look = self.styles.text(style, wraps=lines > 1 or last == column, revision=self.revision)
        if lines > 1 and last > column:
            self.sheet.merge_range(self.row, column, self.row, last, "", look)
        elif is_filled(style) or self.revision:
            for each in range(column, last + 1):
                self.sheet.write_blank(self.row, each, None, look)
        if text:
            self.sheet.write_string(self.row, column, text, look)
        size = 1.5 if style == "title" else 1
        self._height = max(self._height, lines * _LINE_HEIGHT * size + 1.25)

    def link(self, column: int, text: str, sheet: str, through: int = 0) -> None:
        self.sheet.write_url(self.row, column, f"internal:'{sheet}'!A1", None, writable(text)[:255])
        self.put(column, text, "link", through)

    def end_row(self) -> None:
        if self._height != ROW_HEIGHT:
            self.sheet.set_row(self.row, min(self._height, _TALLEST_ROW))
        self._filled += self._height
        self._height, self.revision = ROW_HEIGHT, ""
        self.row += 1

    def skip(self, rows: int = 1) -> None:
        for _ in range(rows):
            self.end_row()

    def paragraph(self, text: str, style: str = "text", column: int = 0) -> None:
        """Text across the page, in as many rows as it needs."""
        lines = _wrapped(text, self._room(column, self.last, style))
        starts = range(0, len(lines), _MOST_LINES)
        pieces = [" ".join(lines[start : start + _MOST_LINES]) for start in starts]
        for piece in pieces if len(pieces) > 1 else [text]:
            self.put(column, piece, style, self.last)
            self.end_row()

    def heading(self, text: str) -> None:
        self.paragraph(text, "heading")

    def title_block(self, title: str, subtitle: str, notices: Sequence[str]) -> None:
        self.paragraph(title, "title")
        self.freeze()
        self.paragraph(subtitle, "subtitle")
        for notice in notices:
            self.paragraph(notice, "notice")
        self.freeze()

    def freeze(self) -> None:
        """Keep the rows so far in view and on every printed page, if they leave enough room."""
        if self._filled <= _MOST_FROZEN_HEIGHT:
            self._frozen = self.row

    def finish(self, document: Document, frozen_columns: int = 0) -> None:
        sheet = self.sheet
        if self._frozen:
            sheet.freeze_panes(self._frozen, frozen_columns)
            sheet.repeat_rows(0, self._frozen - 1)
        if sum(self.widths) > _WIDEST_PORTRAIT:
            sheet.set_landscape()
        sheet.set_paper(1)  # US letter
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.7)
        # The repeated rows are the page's header, so that little of a user's text meets & codes.
        imprint = writable(document.imprint)[:_LONGEST_IMPRINT].replace("&", "&&")
        sheet.set_footer(f"&L{imprint}&C&A&RPage &P of &N")

    def _room(self, first: int, last: int, style: str) -> int:
        width = sum(self.widths[first : last + 1]) - 1.5
        return max(1, int(width * _CHARACTERS_PER_DIGIT / text_scale(style)))


def _wrapped(text: str, room: int) -> list[str]:
    if len(text) <= room and "\n" not in text:
        return [text]
    return [line for part in text.split("\n") for line in textwrap.wrap(part, room) or [""]]
