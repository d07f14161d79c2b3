"""Measuring and wrapping text set in Arial, or in Liberation Sans, which has the same widths."""

import re
import unicodedata
from collections.abc import Iterator

FONTS = "Arial, 'Liberation Sans', Helvetica, sans-serif"

MEASURED_CHARACTERS = "".join(map(chr, range(32, 127))) + "\N{NO-BREAK SPACE}§°×–—‘’“”•…−≤≥"
# In thousandths of the type size.
_REGULAR = (
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722,
    667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944,
    667, 667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222,
    500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334,
    584, 278, 556, 400, 584, 556, 1000, 222, 222, 333, 333, 350, 1000, 584, 549, 549,
)  # fmt: skip
_BOLD = (
    278, 333, 474, 556, 556, 889, 722, 238, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 333, 333, 584, 584, 584, 611, 975, 722, 722, 722, 722, 667,
    611, 778, 722, 278, 556, 722, 611, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
    667, 611, 333, 278, 333, 584, 556, 333, 556, 611, 556, 611, 556, 333, 611, 611, 278, 278, 556,
    278, 889, 611, 611, 611, 611, 389, 556, 333, 611, 556, 778, 556, 556, 500, 389, 280, 389, 584,
    278, 556, 400, 584, 556, 1000, 278, 278, 500, 500, 350, 1000, 584, 549, 549,
)  # fmt: skip
_WIDEST_LETTER, _WIDEST_SYMBOL = 1050, 1400
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
# Not the space in "line 12".
_SPACES = re.compile(r"(?<![a-z]) | (?!\d)")
_AFTER_PUNCTUATION = re.compile(r"(?<=[ _/\\.,;-])")


class _Widths(dict[str, int]):
    """Character widths. An accented letter takes its base's; any other unknown one, ample room."""

    def __missing__(self, character: str) -> int:
        base = unicodedata.normalize("NFD", character)[0]
        if base in self:
            return max(self[base], self["t"])
        return _WIDEST_LETTER if character.isalpha() else _WIDEST_SYMBOL


_WIDTHS = {
    False: _Widths(zip(MEASURED_CHARACTERS, _REGULAR, strict=True)),
    True: _Widths(zip(MEASURED_CHARACTERS, _BOLD, strict=True)),
}


def width(text: str, size: float, bold: bool = False) -> float:
    """Measure text, in the unit of `size`."""
    return sum(map(_WIDTHS[bold].__getitem__, text)) * size / 1000


def printable(text: str) -> str:
    """The text on one line, with spaces for control characters."""
    return " ".join(filter(None, _UNPRINTABLE.sub(" ", text).split(" ")))


def wrap(text: str, room: float, size: float, bold: bool = False) -> list[str]:
    """Lines no wider than `room`, at least one. Only a word wider than that is broken."""
    text = printable(text)
    if not text or width(text, size, bold) <= room:
        return [text]
    lines, used = [""], 0.0
    for piece in _pieces(text, room, size, bold):
        if lines[-1] and used + width(piece.rstrip(" "), size, bold) > room:
            lines.append("")
            used = 0.0
        lines[-1] += piece
        used += width(piece, size, bold)
    return [line.rstrip(" ") for line in lines]


def shorten(text: str, room: float, size: float, most_lines: int, bold: bool = False) -> list[str]:
    """As `wrap`, but what does not fit in `most_lines` gives way to an ellipsis."""
    lines = wrap(text, room, size, bold)
    if len(lines) > most_lines:
        last = lines[most_lines - 1]
        while last and width(f"{last}…", size, bold) > room:
            last = last[:-1]
        lines[most_lines - 1 :] = [f"{last}…"]
    return lines


def _pieces(text: str, room: float, size: float, bold: bool) -> Iterator[str]:
    """Words; or, of one that is too wide, its parts between punctuation, or else its letters."""
    for word in _SPACES.split(text):
        pieces = [word]
        if width(word, size, bold) > room:
            pieces = []
            for part in filter(None, _AFTER_PUNCTUATION.split(word)):
                pieces += [part] if width(part, size, bold) <= room else part
        yield from pieces[:-1]
        yield f"{pieces[-1]} "
