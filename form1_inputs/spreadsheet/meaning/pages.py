"""Dividing a sheet into its printed pages, on each of which line numbers may start again."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from form1_inputs.spreadsheet.addresses import LAST_ROW
from form1_inputs.spreadsheet.contents import CellSheet
from form1_inputs.spreadsheet.meaning.line_numbers import Rows, whole_part
from form1_inputs.spreadsheet.meaning.phrases import page_number


class PrintedPage(NamedTuple):
    """`is_stated` if the sheet prints its number. `titles` are the texts above its first line."""

    number: int
    first_row: int
    last_row: int
    is_stated: bool = False
    titles: tuple[str, ...] = ()


def find_pages(
    sheet: CellSheet, rows: Rows, lines: Mapping[int, str], body: Sequence[int]
) -> list[PrintedPage]:
    """The pages, from "Page 2 of 4", or else from breaks and from numbering that starts again.

    `body` is the rows, in order, that have a figure or a line number.
    """
    breaks = {row + 1 for row in sheet.row_breaks} | {area.top for area in sheet.print_areas[1:]}
    stated = _stated_numbers(rows, set(body))
    if stated and body and min(stated) > body[0] and max(stated) > body[-1]:
        starts = dict(zip([1, *(row + 1 for row in stated)], stated.values(), strict=False))
    elif stated:
        starts = {_top(row, rows, body, breaks): number for row, number in stated.items()}
        if min(starts) > 1:
            starts = {1: max(1, starts[min(starts)] - 1)} | starts
    else:
        restarts = (
            _top(row, rows, body, breaks)
            for (_, before), (row, key) in pairwise(lines.items())
            if key == "1" and whole_part(before) > 1
        )
        ends = {row for row in breaks if body and body[0] < row <= body[-1]}
        starts = {row: number for number, row in enumerate(sorted({1, *ends, *restarts}), 1)}
    firsts = sorted(starts)
    filled = list(rows)
    pages = []
    for first, following in pairwise([*firsts, LAST_ROW + 1]):
        position = bisect_left(body, first)
        end = min(body[position], following) if position < len(body) else following
        above = filled[bisect_left(filled, first) : bisect_left(filled, end)]
        titles = (cell.value for row in above for cell in rows[row] if isinstance(cell.value, str))
        pages.append(PrintedPage(starts[first], first, following - 1, bool(stated), (*titles,)))
    return pages


def _stated_numbers(rows: Rows, body: set[int]) -> dict[int, int]:
    found = {}
    for row, cells in rows.items():
        if row not in body:
            for cell in cells:
                if isinstance(cell.value, str) and (number := page_number(cell.value)):
                    found[row] = number
    return found


def _top(row: int, rows: Rows, body: Sequence[int], breaks: set[int]) -> int:
    """The first row of the page whose heading or first line is in `row`."""
    position = bisect_right(body, row - 1)
    if not position:
        return 1
    last_line = body[position - 1]
    if between := [each for each in breaks if last_line < each <= row]:
        return max(between)
    if position < len(body) and body[position] == row:
        return last_line + 1
    while row - 1 > last_line and row - 1 in rows:
        row -= 1
    return row
