"""A figure's name in prose: its label and statement line, where a program would use its id."""

import re
from collections.abc import Mapping

from form1_inputs.case.items import FACTS, ITEMS, Item
from statements import Book, Line
from statements.references import place
from to4.formula.parameters import PARAMETERS
from to4.formula.readings import READINGS

_ABBREVIATION = re.compile(r"\(([A-Z][A-Z_]{3,})\)$")
# A word that may be an id, unless it is quoted, is part of a path, or is about to be given a value.
_ID = re.compile(r"""(?<![\w./\\`'"\[-])[a-z]\w*(?:\.[\w-]+)*(?![\w`"/\\\]-]|\.\w| ?=)""")
_IDS_THAT_ARE_NO_WORDS = ("pyrr", "afcr", "fc")
# A finding may be about one of these. In a sentence they stay, as the column or key to look for.
_COLUMNS_AND_KEYS = {
    "true_up_revenue": "Revenue for earlier true-ups",
    "class_shares": "Class shares",
    "interest_rates": "Interest rates",
}


def label_of(line: Line) -> str:
    """A line's label as it reads away from its statement."""
    line = line.original
    own_id = f" ({line.id.rpartition('.')[2]})"
    return line.label.removeprefix("Less: ").removesuffix(own_id)


def short_label(line: Line) -> str:
    """The abbreviation that a label ends in, such as BTRR_EU, or else the label."""
    abbreviation = _ABBREVIATION.search(line.label)
    return abbreviation[1] if abbreviation else label_of(line)


def statement_line(line: Line) -> str:
    """Where a filing prints a line: "Statement BK-1, line 41", or "Work Paper WP-1, line 3(a)"."""
    line = line.original
    sheet = line.statement
    name = f"{sheet.kind} {sheet.key}" if sheet.kind else sheet.title
    return f"{name}, {place(line, sheet)}"


def cited_label(line: Line) -> str:
    """A line's label with its place, if that is printed: for its first mention in a text."""
    line = line.original
    return (
        f"{label_of(line)} ({statement_line(line)})" if line.statement.printed else label_of(line)
    )


def title_label(line: Line) -> str:
    """A line in a title: its abbreviation, which needs no more, or else its label and place."""
    return short_label(line) if _ABBREVIATION.search(line.label) else cited_label(line)


class LineNames:
    """Words the ids of lines, items, parameters and readings. An unknown name stays as it is.

    The first of the `books` that has a line names it. Items and settings need no book.
    """

    def __init__(self, *books: Book, items: Mapping[str, Item] = ITEMS) -> None:
        self._books = books
        self._items = {**FACTS, **items}
        self._others = {name: each.label for name, each in PARAMETERS.items()}
        self._others |= {name: each.label for name, each in READINGS.items()} | _COLUMNS_AND_KEYS

    def line(self, id: str) -> Line | None:
        ids = (id, f"readings.{id}")
        return next((b.lines[each] for each in ids for b in self._books if each in b.lines), None)

    def label(self, id: str) -> str:
        """Word one id, or several that commas separate, as a finding's `name` may."""
        if id in self._items:
            return self._items[id].label
        if (line := self.line(id)) is not None:
            return short_label(line)
        return (
            "; ".join(map(self.label, id.split(", ")))
            if self._is_list(id)
            else self._others.get(id, id)
        )

    def cited(self, id: str) -> str:
        """As `label`, with the statement and line."""
        if self._is_list(id):
            return "; ".join(map(self.cited, id.split(", ")))
        line = self.line(id)
        if line is None or not line.statement.printed:
            return self.label(id)
        return f"{self.label(id)} ({statement_line(line)})"

    def in_prose(self, text: str) -> str:
        """Put labels for the ids in a sentence. One that the reader is told to type stays."""

        def worded(match: re.Match[str]) -> str:
            id = match[0]
            is_id = "_" in id or "." in id or id in _IDS_THAT_ARE_NO_WORDS
            is_typed = id in _COLUMNS_AND_KEYS or re.search(r"--[\w-]+ $", text[: match.start()])
            return self.label(id) if is_id and not is_typed else id

        return _ID.sub(worded, text)

    def _is_list(self, name: str) -> bool:
        first, comma, _ = name.partition(", ")
        return bool(comma) and self.label(first) != first
