"""Rows that give an account or a period for the lines under them."""

import re
from collections.abc import Mapping

import numpy as np

from form1_inputs.common.names import fold
from form1_inputs.journal.accounts import account_digits
from form1_inputs.journal.labels import OPENING_LABEL, is_called_opening, is_called_total
from form1_inputs.journal.layout.model import JournalLayout
from form1_inputs.journal.lines.vectors import Integers
from form1_inputs.journal.periods import title_period
from form1_inputs.tables.body import BodyRow
from form1_inputs.tables.cells import cell_text

_LABEL = re.compile(
    r"((g/?l|ledger|main|ferc|nominal|object) )?(account|acct\.?|code)"
    r"( (no\.?|number|code|id))?\W*",
    re.IGNORECASE,
)
_PAGE = re.compile(r"\W*page:? \d+( of \d+)?|\W*\(?continued\)?", re.IGNORECASE)
_YEAR = re.compile(r"(19[89]|20[0-9])[0-9]")


class HeadingReader:
    """Reads headings in order, and remembers the last from one block to the next."""

    def __init__(self, layout: JournalLayout, prefix: str) -> None:
        self.account = ""
        self.period = layout.time.period or ""
        self.year = layout.time.year or ""
        self._layout, self._prefix = layout, prefix
        header = layout.sheet.rows[layout.header.first_row - 1 : layout.header.row]
        self._header = {fold(BodyRow(0, cells).text) for cells in header}
        self._titles = {fold(_PAGE.sub("", title)) for title in layout.titles}

    def is_repeat(self, row: BodyRow) -> bool:
        """Whether it is the header or a title again, as at the top of each page."""
        text = fold(_PAGE.sub("", row.text[:2000]))
        return not text or fold(row.text) in self._header or text in self._titles

    def account_in(self, row: BodyRow) -> str | None:
        """The account that a row with no line of its own names, with a number or without."""
        if self.is_repeat(row) or is_called_total(row):
            return None
        layout = self._layout
        figures = {*layout.header.money}
        own = cell_text(row.at(layout.columns.get("account")))
        cells = (
            [own] if own else [cell_text(c) for n, c in enumerate(row.cells) if n not in figures]
        )
        texts = [_LABEL.sub("", text, 1) if _LABEL.match(text) else text for text in cells]
        text = next(filter(None, texts), "")
        if not text or OPENING_LABEL.match(text) or _YEAR.fullmatch(text):
            return None
        is_dated = title_period([text]).last is not None
        if account_digits(text, self._prefix) and not (is_dated and len(text) <= len("2017-01-31")):
            return _PAGE.sub("", text)
        return None if is_dated or is_called_opening(row) else text

    def time_in(self, row: BodyRow) -> tuple[str, str]:
        """The year and the period that a heading names, each "" if it names none."""
        is_account = account_digits(row.text, self._prefix) and not _YEAR.match(row.text)
        if is_account or self.is_repeat(row):
            return "", ""
        found = title_period([row.text])
        return str(found.year or ""), found.text if found.last or found.number else ""


def filled_down(size: int, first: str, changes: Mapping[int, str]) -> tuple[Integers, list[str]]:
    """Each row's place in a list of the headings, given the rows at which the heading changes."""
    codes = np.zeros(size, np.int64)
    codes[list(changes)] = 1
    return np.cumsum(codes), [first, *changes.values()]
