"""Sharing a page's width among a table's columns."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from reports.pdf.rows import GUTTER, HEAD, INSET
from reports.typesetting import printable, width

_EDGES = 2 * INSET + 1
_WIDEST_FIGURE = 170
_WIDEST_WORD = 72
_WIDEST_FOR_HEADING = 110
_HEADING_LINES = 3
_ROOMY_FIGURE = 84
# Text that is this many times wider than its column is still easy to read.
_TEXT_LINES = 3
_NARROW_TEXT, _NARROW_PROSE = 96, 140


class WidthNeeded(NamedTuple):
    """The `least` width in which a column reads well, and the width at which nothing wraps."""

    least: float
    whole: float
    is_text: bool


def need(heading: str, widest_cell: float, *, is_text: bool) -> WidthNeeded:
    heading = printable(heading)
    longest_word = max(width(word, HEAD.size, bold=True) for word in heading.split(" "))
    for_heading = max(
        min(longest_word, _WIDEST_WORD),
        min(width(heading, HEAD.size, bold=True) / _HEADING_LINES, _WIDEST_FOR_HEADING),
    )
    narrowest = min(max(_NARROW_TEXT, widest_cell / _TEXT_LINES), _NARROW_PROSE)
    least = max(for_heading, min(widest_cell, narrowest if is_text else _WIDEST_FIGURE), 12)
    edges = _EDGES + GUTTER * is_text
    return WidthNeeded(least + edges, max(least, widest_cell if is_text else 0) + edges, is_text)


def fits(needs: Sequence[WidthNeeded], room: float) -> bool:
    return sum(each.least for each in needs) <= room


def share(needs: Sequence[WidthNeeded], room: float) -> list[float]:
    """Share out the room: first to text that would wrap, then to figures, then to all text."""
    widths = [each.least for each in needs]
    # The root keeps one very long cell from starving the other columns.
    for goals in (
        [min(each.whole, math.sqrt(each.whole * each.least)) for each in needs],
        [min(each.whole, room) for each in needs],
        [0 if each.is_text else _ROOMY_FIGURE for each in needs],
        [room if each.is_text else 0 for each in needs],
    ):
        wants = [max(0, goal - now) for goal, now in zip(goals, widths, strict=True)]
        part = min(1, (room - sum(widths)) / sum(wants)) if any(wants) else 0
        widths = [now + want * part for now, want in zip(widths, wants, strict=True)]
    return widths


def split(needs: Sequence[WidthNeeded], room: float) -> list[range]:
    """The fewest runs of columns that each fit in `room`, as even as may be."""
    runs = _runs(needs, room)
    while room > 0 and len(narrower := _runs(needs, room := room - 10)) == len(runs):
        runs = narrower
    return runs


def _runs(needs: Sequence[WidthNeeded], room: float) -> list[range]:
    runs, start = [], 0
    for index in range(1, len(needs)):
        if not fits(needs[start : index + 1], room):
            runs.append(range(start, index))
            start = index
    return [*runs, range(start, len(needs))]
