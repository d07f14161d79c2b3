"""Reading a label as a set of meanings, and finding the figure of the formula that it names."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from form1_inputs.case.items import ITEMS
from form1_inputs.spreadsheet.meaning import phrases
from to4.audit.stated_periods import MONTH_NAME

_DATA = tomllib.loads((Path(__file__).parent / "vocabulary.toml").read_text("utf-8"))
_IGNORED, INHERITED, LOWERS, UNCLEAR, DISTINCTIVE, UNIVERSAL = (
    frozenset(_DATA[key].split())
    for key in ("ignored", "inherited", "lowers", "unclear", "distinctive", "universal")
)
_MEANINGS = {
    meaning: re.compile(rf"(?<![\w&])(?:{'|'.join(patterns)})(?![\w&])")
    for meaning, patterns in _DATA["meanings"].items()
}
_ASIDE = re.compile(r"\([^()]*\)")
_LETTERING = re.compile(r"^\(?\w{1,3}\)? ?= |^[a-z][.)] |^work ?paper [\w-]+:")
DATES = re.compile(
    rf"\b(?:{MONTH_NAME})\b\.?(?:[ -]\d\d?\b,?)?(?: 20\d\d)?"
    r"|\b\d\d?/(?:\d\d?/)?\d{2,4}\b|\b20\d\d(?:-\d\d){0,2}\b",
    re.IGNORECASE,
)
_ACCOUNTS = re.compile(r"(?<![\w.,$])([1-9]\d\d(?:\.\d)?)(?: ?- ?(\d{3}(?:\.\d)?))?(?! ?kv|\w)")
_PUNCTUATION = re.compile(r"[^\w&%]+|_")


@dataclass(frozen=True, slots=True)
class Words:
    """What a text says. An account's number is one of its `meanings`."""

    meanings: frozenset[str] = frozenset()
    unknown: tuple[str, ...] = ()

    def __or__(self, other: "Words") -> "Words":
        return Words(self.meanings | other.meanings, self.unknown + other.unknown)

    def known(self, among: frozenset[str] | None = None) -> "Words":
        return Words(self.meanings if among is None else self.meanings & among)

    def has(self, *meanings: str) -> bool:
        return not self.meanings.isdisjoint(meanings)


@dataclass(frozen=True, slots=True)
class FigureWording:
    """The ways to name one figure."""

    says: tuple[frozenset[str], ...]
    allowed: frozenset[str]
    accounts: tuple[tuple[float, float], ...]
    pages: tuple[int, ...]

    def admits(self, words: Words) -> bool:
        """Whether nothing in the words speaks against this figure."""
        return all(
            each[0].isdigit() and any(low <= float(each) <= high for low, high in self.accounts)
            for each in words.meanings - self.allowed
        )

    def is_named(self, words: Words) -> bool:
        return any(each <= words.meanings for each in self.says) and self.admits(words)

    def is_hinted(self, words: Words) -> bool:
        return any(each & words.meanings for each in self.says) and self.admits(words)


def _wording(name: str, entry: Mapping[str, Any]) -> FigureWording:
    says = tuple(frozenset(each.split()) for each in entry["says"])
    label = ITEMS[name].label if name in ITEMS else ""
    accounts = tuple((float(low), float(high or low)) for low, high in _ACCOUNTS.findall(label))
    allowed = frozenset(entry.get("may", "").split()).union(*says)
    return FigureWording(says, allowed, accounts, tuple(entry.get("pages", ())))


INPUT_WORDINGS = {name: _wording(name, entry) for name, entry in _DATA["inputs"].items()}
LINE_WORDINGS = {name: _wording(name, entry) for name, entry in _DATA["lines"].items()}


@lru_cache(maxsize=8192)
def words_of(text: str) -> Words:
    text = _ASIDE.sub(_unless_reference, text[: phrases.LONGEST]).lower()
    text = DATES.sub(" ", _LETTERING.sub("", text))
    meanings = {first for first, _ in _ACCOUNTS.findall(text)}
    text = _PUNCTUATION.sub(" ", _ACCOUNTS.sub(" ", text)).replace("%", " % ")
    text = " ".join(text.split())
    for meaning, pattern in _MEANINGS.items():
        text, count = pattern.subn("|", text)
        if count:
            meanings.add(meaning)
    rest = re.findall(r"[^\W\d]{2,}", text)
    return Words(frozenset(meanings), tuple(word for word in rest if word not in _IGNORED))


def _unless_reference(aside: re.Match[str]) -> str:
    return " " if phrases.has_reference(aside[0]) else aside[0]


@lru_cache(maxsize=8192)
def inputs_named(words: Words) -> tuple[str, ...]:
    return tuple(name for name, wording in INPUT_WORDINGS.items() if wording.is_named(words))
