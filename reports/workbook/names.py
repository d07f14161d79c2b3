"""Names for sheets and cells that Excel accepts."""

import re
from collections.abc import Iterable

from statements import Line

_LONGEST_SHEET_NAME = 31
_LONGEST_NAME = 255
_LETTERS = "A-Za-zÀ-ÖØ-öø-ž"
_NOT_IN_SHEET_NAME = re.compile(r"[\[\]:*?/\\'\"!\x00-\x1f\x7f-\x9f\ud800-\U0010ffff]")
_NOT_IN_NAME = re.compile(f"[^{_LETTERS}0-9_.]")
# What Excel would take for a number, a cell, a truth value or one of its own names.
_RESERVED = re.compile(
    r"[0-9.]|[rc][0-9]|_xl|([a-z]{1,3}[0-9]+|r|c|rc)(\.|$)|(true|false|print_area|print_titles|)$",
    re.IGNORECASE,
)


class _Unique:
    """Gives out names that differ whatever their case. A repeat gets _2, _3 and so on."""

    def __init__(self, longest: int) -> None:
        self._longest = longest
        self._repeats: dict[str, int] = {}

    def __contains__(self, name: str) -> bool:
        return name.casefold() in self._repeats

    def claim(self, wanted: str) -> str:
        name = wanted[: self._longest]
        first = name.casefold()
        while name in self:
            self._repeats[first] += 1
            suffix = f"_{self._repeats[first]}"
            name = wanted[: self._longest - len(suffix)] + suffix
        self._repeats[name.casefold()] = 1
        return name


class SheetNames(_Unique):
    def __init__(self) -> None:
        super().__init__(_LONGEST_SHEET_NAME)
        self.claim("History")  # Excel keeps this one for itself.

    def of(self, key: str) -> str:
        return self.claim(_NOT_IN_SHEET_NAME.sub("_", key).strip() or "Sheet")


def defined_names(lines: Iterable[Line]) -> dict[Line, str]:
    """A name for each listed line. Ids that are valid names choose first, and so stay as is."""
    named = [line for line in lines if line.listed and (line.row is None or line.row.table.named)]
    wanted = {line: _valid(line.id) for line in named}
    unique = _Unique(_LONGEST_NAME)
    names = {
        line: unique.claim(name)
        for line, name in wanted.items()
        if name == line.id and name not in unique
    }
    return names | {line: unique.claim(name) for line, name in wanted.items() if line not in names}


def _valid(id: str) -> str:
    name = _NOT_IN_NAME.sub("_", id)
    return f"_{name}" if _RESERVED.match(name) else name
