"""Opening balances that are not last year's closing ones."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from form1_inputs.form1.pages import FormPlace, is_balance, year_before
from form1_inputs.spreadsheet.addresses import CellAddress, Key, cell_id
from statements import Severity
from to4.audit.form1.cells import cited_cells
from to4.audit.patterns.survey import ACROSS, DOWN, Direction, WorkbookSurvey, moved, other
from to4.audit.suspects import Suspect
from to4.diff.cell_matching import CellMatching

_OPENING = re.compile(
    r"\b(?:beginning|beg|opening|start|boy|jan(?:uary)?\.? 1"
    r"|(?:end of )?(?:prior|previous) year(?:[- ]end)?)\b",
    re.IGNORECASE,
)
_CLOSING = re.compile(
    r"\b(?:end(?:ing)?|closing|eoy|dec(?:ember)?\.? 31|current year)\b", re.IGNORECASE
)
_HALVING = re.compile(r"AVERAGE\(|/ ?2\b|\b0?\.5\b", re.IGNORECASE)
_FILLING = {"of", "the", "year", "period", "balance", "at", "as"}
_FARTHEST = 12
# Balances are typed to the dollar, or to the thousand.
_ROUNDING = 1.0


class CarriedBalance(NamedTuple):
    """An `opening` cell, the `closing` one that goes with it, and that cell in the prior."""

    opening: Key
    closing: Key
    earlier: Key


def carried_balances(
    matching: CellMatching, old: WorkbookSurvey, new: WorkbookSurvey
) -> list[CarriedBalance]:
    """One for each input that opens a year, however many cells repeat it."""
    found: dict[Key, CarriedBalance] = {}
    cited = _cited_pairs(new)
    for key in filter(new.is_figure, new.values):
        typed = new.origin(key).key
        if typed in found or not new.is_input(typed):
            continue
        closing = _closing(new, key, DOWN) or _closing(new, key, ACROSS) or cited.get(key)
        if closing and (earlier := matching.earlier(cell_id(closing))):
            was = old.number(CellAddress.of(earlier))
            if was is not None and _is_amount(new, key):
                found[typed] = CarriedBalance(key, closing, CellAddress.of(earlier))
    return list(found.values())


def follows_on(
    old: WorkbookSurvey, new: WorkbookSurvey, balances: Sequence[CarriedBalance]
) -> bool:
    """Whether the balances that move open where the prior's closed, more than they close there."""
    moving = [
        (old.number(earlier), new.number(opening), new.number(closing))
        for opening, closing, earlier in balances
        if new.number(opening) != new.number(closing)
    ]
    return sum(was == opens for was, opens, _ in moving) > sum(
        was == ends for was, _, ends in moving
    )


def opening_balances(
    matching: CellMatching,
    old: WorkbookSurvey,
    new: WorkbookSurvey,
    balances: Sequence[CarriedBalance],
) -> Iterator[Suspect]:
    for key, _, earlier in balances:
        now, was = new.number(key) or 0.0, old.number(earlier) or 0.0
        if abs(now - was) <= min(_ROUNDING, abs(was) / 1000):
            continue
        message = (
            f"{new.name(key)} opens at {new.shown(key)}, but the prior workbook closed at "
            f"{new.shown(key, was)} in {cell_id(earlier)}. The two should be equal."
        )
        if (own := matching.earlier(cell_id(key))) and old.number(CellAddress.of(own)) == now:
            message += " It is still last year's opening balance."
        typed, sign = new.origin(key)
        severity: Severity = "warning" if new.matters(typed) else "note"
        yield Suspect("opening_balance", severity, cell_id(typed), message, sign * was)


def _is_amount(survey: WorkbookSurvey, key: Key) -> bool:
    """Whether it is in use, as a page's number is not, and is no rate."""
    kind = survey.workbook.labels.unit(cell_id(key)).kind
    return kind not in ("percent", "ratio") and not survey.is_unused(key)


def _cited_pairs(survey: WorkbookSurvey) -> dict[Key, Key]:
    """The cells that cite Form 1's opening column, each with the one that cites its closing."""
    cells: dict[FormPlace | None, Key] = {}
    for each in cited_cells(survey.workbook):
        if len(each.citation.terms) == 1 and not each.citation.is_partial:
            cells.setdefault(each.citation.places[0], CellAddress.of(each.id))
    pairs = (
        (cells.get(year_before(at)), key) for at, key in cells.items() if at and is_balance(at)
    )
    return {
        opening: closing
        for opening, closing in pairs
        if opening and opening != closing and opening[0] == closing[0]
    }


def _closing(survey: WorkbookSurvey, key: Key, way: Direction) -> Key | None:
    """The cell that has the same balance a year on, if this one opens a year."""
    title, period = survey.title(key, way), survey.period(key, way)
    is_opening, crossing = _OPENING.search(title), survey.period(key, other(way))
    if not (is_opening or period) or (crossing and crossing.month):
        return None
    if period and period.month:
        is_in_turn = [
            _month(survey, key, way, n) == (period.month + n - 1) % 12 + 1 for n in range(-1, 14)
        ]
        if is_in_turn[0] or is_in_turn[2]:
            is_13 = all(is_in_turn[1:-1]) and not is_in_turn[0] and not is_in_turn[-1]
            return moved(key, way, 12) if is_13 else None
    # Columns may have the later year first, as Form 1 does.
    for steps in (*range(1, _FARTHEST + 1), *((-1, -2) if way == ACROSS else ())):
        if not survey.is_figure(each := moved(key, way, steps)):
            continue
        its = survey.title(each, way)
        is_named = is_opening and _CLOSING.search(its) and not _OPENING.search(its)
        is_dated = (
            period and period.year and survey.period(each, way) == (period.month, period.year + 1)
        )
        if is_dated and period and not period.month:
            is_dated = _are_averaged(survey, key, each)
        if (is_named or (is_dated and abs(steps) <= 3)) and _subject(its) == _subject(title):
            return each
    return None


def _are_averaged(survey: WorkbookSurvey, first: Key, second: Key) -> bool:
    """Whether a formula halves the two. Under bare years, only that tells balances from flows."""
    return any(
        set(survey.sources(each)) == {first, second} and _HALVING.search(survey.formula(each))
        for each in survey.readers(first)
    )


def _month(survey: WorkbookSurvey, key: Key, way: Direction, steps: int) -> int:
    each = moved(key, way, steps)
    period = survey.period(each, way) if each in survey.values else None
    return period.month if period else 0


def _subject(title: str) -> set[str]:
    """A title's words, other than those that say which end of the year it is."""
    bare = _CLOSING.sub("", _OPENING.sub("", title)).lower()
    return set(re.findall(r"[a-z]{2,}", bare)) - _FILLING
