"""Finding words in many descriptions at once."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from form1_inputs.journal.lines.vectors import Mask, distinct_objects

# "fine" should not find "finest", nor "ad" "adjustment".
_SHORT_WORD = 4
_LETTERS = bytes(code if chr(code) in "abcdefghijklmnopqrstuvwxyz\0" else 1 for code in range(256))


@lru_cache(maxsize=1024)
def _pattern(phrases: tuple[str, ...]) -> re.Pattern[str]:
    forms = [
        r"\s+".join(map(re.escape, phrase.lower().split()))
        + ("s?(?![a-z])" if len(phrase) <= _SHORT_WORD and phrase.isalpha() else "")
        for phrase in phrases
    ]
    return re.compile(f"(?<![a-z])(?:{'|'.join(forms)})")


@lru_cache(maxsize=1024)
def _word_starts(phrases: tuple[str, ...]) -> list[bytes] | None:
    """How a word must start to begin each phrase. None if some phrase starts with no word."""
    prefixes = []
    for phrase in phrases:
        word = re.match("[a-z]{2,8}", phrase.lower())
        if not word:
            return None
        prefix = word[0].encode()
        is_whole = len(phrase) <= _SHORT_WORD and len(prefix) == len(phrase)
        prefixes += [prefix + end for end in (b"\0", b"\1", b"s")] if is_whole else [prefix]
    return prefixes


class PhraseSearch:
    """Finds phrases in a block's descriptions, from the start of a word and in any case.

    A regular expression is too slow for millions of lines. So the first eight letters of every
    word are compared as one integer, and the expression sees only the descriptions that pass.
    """

    def __init__(self, descriptions: NDArray[Any], wanted: Mask, phrases: Sequence[str]) -> None:
        self._codes = np.full(len(descriptions), -1)
        self._codes[wanted], self._texts = distinct_objects(descriptions[wanted])
        joined = "\0".join(["", *self._texts.tolist(), "\0" * 8]).lower().encode()
        letters = np.frombuffer(joined.translate(_LETTERS), np.uint8)
        is_letter = letters > 1
        starts = np.flatnonzero(is_letter[1:] > is_letter[:-1]) + 1
        pairs = np.zeros(1 << 16, np.bool_)
        for phrase in phrases:
            pairs[
                [int.from_bytes(prefix[:2], "little") for prefix in _word_starts((phrase,)) or ()]
            ] = True
        starts = starts[pairs[_unaligned(letters, "<u2")[starts]]]
        self._words = _unaligned(letters, "<u8")[starts]
        self._starts, self._ends = starts, np.flatnonzero(letters == 0)

    def has(self, phrases: tuple[str, ...], pattern: re.Pattern[str] | None = None) -> Mask:
        """Which lines have any of these phrases, which are among those given at the start.

        A pattern in lower case narrows them to the lines that it matches.
        """
        found = self._found(phrases, pattern or _pattern(phrases))
        return found.take(self._codes) if found.any() else np.zeros(len(self._codes), np.bool_)

    def first_of(self, topics: Sequence[tuple[str, ...]]) -> NDArray[np.int32]:
        """For each line, the place of the first topic whose phrases it has, or -1."""
        first = np.full(len(self._texts) + 1, -1, np.int32)
        for place, phrases in reversed(list(enumerate(topics))):
            first[self._found(phrases, _pattern(phrases))] = place
        return first.take(self._codes)

    def _found(self, phrases: tuple[str, ...], pattern: re.Pattern[str]) -> Mask:
        """Which distinct texts match, with a last place for the lines that are not wanted."""
        found = np.zeros(len(self._texts) + 1, np.bool_)
        places = self._candidates(phrases)
        found[places] = [bool(pattern.search(text.lower())) for text in self._texts[places]]
        return found

    def _candidates(self, phrases: tuple[str, ...]) -> NDArray[np.intp]:
        prefixes = _word_starts(phrases)
        if prefixes is None:
            return np.arange(len(self._texts))
        passed = np.zeros(len(self._words), np.bool_)
        for prefix in prefixes:
            mask, word = (1 << 8 * len(prefix)) - 1, int.from_bytes(prefix, "little")
            passed |= (self._words & np.uint64(mask)) == np.uint64(word)
        return np.unique(np.searchsorted(self._ends, self._starts[passed]) - 1)


def _unaligned(letters: NDArray[np.uint8], dtype: str) -> NDArray[Any]:
    """The integer that starts at each byte."""
    size = len(letters) - np.dtype(dtype).itemsize + 1
    return np.ndarray((size,), dtype, letters.data, strides=(1,))
