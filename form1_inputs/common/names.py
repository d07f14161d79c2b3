"""Matching names as people type them."""

import re
import unicodedata
from collections.abc import Iterable

_SPACING = re.compile(r"[\s_\-\u00ad\u200b-\u2015\u2060\u2212\ufeff]+")
_FEW = 12
_LONGEST_SHOWN = 60


def fold(name: str) -> str:
    """A key that is the same whatever the case, spaces, hyphens and underscores."""
    return _SPACING.sub("", unicodedata.normalize("NFKC", name)).casefold()


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    from difflib import get_close_matches

    by_key = {fold(each): each for each in known}
    close = get_close_matches(fold(name)[:200], by_key, n=1, cutoff=cutoff)
    return by_key[close[0]] if close else None


def suggest(name: str, known: Iterable[str]) -> str:
    """The cure for an unknown name, as a sentence."""
    names = list(known)
    if close := nearest(name, names):
        return f"Did you mean {close}?"
    if not names:
        return "Remove it."
    if len(names) <= _FEW:
        return f"Use one of: {', '.join(names)}."
    return f"Check its spelling; the nearest name is {nearest(name, names, cutoff=0)}."


def quoted(value: object) -> str:
    """A user's text for a message: in quotes, short, and with control characters escaped."""
    text = str(value)
    return repr(text if len(text) <= _LONGEST_SHOWN else text[: _LONGEST_SHOWN - 3] + "...")


class Spellings:
    """Gives every spelling of a name the first one that was seen."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._first: dict[str, str] = {}
        for name in names:
            self.of(name)

    def of(self, name: str) -> str:
        return self._first.setdefault(fold(name), name)
