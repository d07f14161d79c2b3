"""The schedules that formula rates cite, and the XBRL fact at each line and column of them."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

MAPS = Path(__file__).parent / "maps"

# FERC Order 898 added lines to the form from this year on.
ORDER_898_YEAR = 2025

# Each schedule's first and last page. It is known by its first.
SCHEDULES = {
    110: 111, 112: 113, 114: 117, 118: 119, 200: 201, 204: 207, 214: 214, 216: 216, 219: 219,
    227: 227, 232: 232, 234: 234, 256: 257, 262: 263, 266: 267, 272: 273, 274: 275, 276: 277,
    278: 278, 300: 301, 320: 323, 328: 330, 335: 335, 336: 337, 350: 351, 354: 355, 400: 400,
    401: 401,
}  # fmt: skip
# Those whose rows are mostly the filer's own, so that a line's number does not say what it holds.
FREE_ROWS = frozenset({214, 216, 232, 256, 262, 278, 328, 335, 350})
# The lines printed with "(Less)": they are filed as positive amounts, and their totals deduct them.
_LESS_LINES = {
    110: "5 12 19 42 53 64 66",
    112: "9 10 13 19 23 51 53",
    114: "13 18 20 22 32 34 56 58 65 66 69 74",
    200: "14",
    204: "102",
    300: "13",
    320: "8 29 183 190",
}
# The column that is meant where a citation gives only one of these pages, and a line.
_USUAL_COLUMNS = {
    114: "c", 115: "g", 200: "c", 205: "g", 207: "g", 219: "c", 267: "h", 273: "k", 275: "k",
    277: "k", 300: "b", 336: "f", 354: "b",
}  # fmt: skip


def read_map(name: str) -> list[dict[str, str]]:
    with (MAPS / name).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


class FormPlace(NamedTuple):
    """A line and column of a schedule. It prints as rate people cite it, as 207.58.g."""

    schedule: int
    line: str
    column: str

    def __str__(self) -> str:
        return f"{self.page}.{self.line}.{self.column}"

    @property
    def page(self) -> int:
        """The page of the printed form on which this line and column stand."""
        line = int(self.line.partition(".")[0])
        starts = _page_starts().get(self.schedule, [])
        passed = (page for first, column, page in starts if line >= first and self.column >= column)
        return max(passed, default=self.schedule)

    @property
    def is_deducted(self) -> bool:
        return self.line in _LESS_LINES.get(self.schedule, "").split()


@dataclass(frozen=True, slots=True)
class FactLocation:
    """The XBRL fact at a place. `row_axis` is an axis whose member the filer names, if any."""

    concept: str
    members: frozenset[str]
    is_balance: bool
    years_back: int
    row_axis: str = ""


def schedule_of(page: int) -> int | None:
    return next((first for first, last in SCHEDULES.items() if first <= page <= last), None)


def locations(year: int) -> Mapping[FormPlace, tuple[FactLocation, ...]]:
    """Where each place of `year`'s form is filed in XBRL. A few places have several facts."""
    return _locations(year >= ORDER_898_YEAR)


def columns_of(schedule: int, line: str) -> list[str]:
    """The columns in which a line has an amount. None, for a heading or a filer's own line."""
    return _columns().get((schedule, line), [])


def usual_column(page: int, line: str) -> str:
    """The column of the year's own amount on a line, or "" if there are several."""
    schedule = schedule_of(page) or 0
    places = (FormPlace(schedule, line, column) for column in columns_of(schedule, line))
    current = [place.column for place in places if not years_back(place)]
    if _USUAL_COLUMNS.get(page) in current:
        return _USUAL_COLUMNS[page]
    return current[0] if len(current) == 1 else ""


def years_back(place: FormPlace) -> int:
    """1 for an opening balance or last year's column, and 0 for the year's own."""
    return facts[0].years_back if (facts := _locations(False).get(place)) else 0


def is_balance(place: FormPlace) -> bool:
    return any(each.is_balance for each in _locations(False).get(place, ()))


def year_before(place: FormPlace) -> FormPlace | None:
    """The place on the same line that has this one's amount of a year earlier, if there is one."""
    every = _locations(False)
    wanted = {replace(each, years_back=each.years_back + 1) for each in every.get(place, ())}
    others = (place._replace(column=column) for column in columns_of(*place[:2]))
    return next((other for other in others if wanted.intersection(every[other])), None)


@cache
def lines_of(schedule: int) -> list[str]:
    """The lines that have amounts, in the order that they are printed."""
    return sorted((line for first, line in _columns() if first == schedule), key=line_order)


def line_order(line: str) -> tuple[int, ...]:
    """Line 84.14 comes after line 84.2."""
    return tuple(map(int, line.split(".")))


@cache
def _columns() -> dict[tuple[int, str], list[str]]:
    columns: dict[tuple[int, str], list[str]] = {}
    for place in sorted(_locations(False)):
        columns.setdefault((place.schedule, place.line), []).append(place.column)
    return columns


@cache
def _locations(is_after_898: bool) -> dict[FormPlace, tuple[FactLocation, ...]]:
    if is_after_898:
        # Account 397 was split in three, whose concepts are not known.
        return {at: facts for at, facts in _locations(False).items() if at[:2] != (204, "94")}
    found: dict[FormPlace, tuple[FactLocation, ...]] = {}
    for row in (*read_map("locations.csv"), *read_map("added-locations.csv")):
        dimensions = [each.partition("=") for each in row["dimensions"].split()]
        location = FactLocation(
            row["concept"],
            frozenset(member for _, _, member in dimensions if member),
            row["period_type"] == "instant",
            2 if row["year"] == "prior2" else int("prior" in row["year"]),
            next((axis for axis, _, member in dimensions if not member), ""),
        )
        place = FormPlace(int(row["pages"][:3]), row["line"], row["column"])
        found[place] = (*found.get(place, ()), location)
    return found


@cache
def _page_starts() -> dict[int, list[tuple[int, str, int]]]:
    starts: dict[int, list[tuple[int, str, int]]] = {}
    for row in read_map("printed-pages.csv"):
        start = int(row["from_line"]), row["from_column"], int(row["page"])
        starts.setdefault(int(row["pages"][:3]), []).append(start)
    return starts
