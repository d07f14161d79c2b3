"""One year's filings: which came last, and what stands after a resubmission of changes alone."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from form1_inputs.case.items import ITEMS
from form1_inputs.form1.filing import FiledPages, Form1Figure, Form1Filing, unreadable
from form1_inputs.form1.filing_index import ARCHIVED_NAME
from form1_inputs.form1.footings import FOOTINGS
from form1_inputs.form1.lines import LINES, MAIN_PAGES, PAGE_OF
from form1_inputs.form1.xbrl import read_xbrl
from statements import Findings, Source
from statements.options import option

# A resubmission that lacks more than this share of the earlier figures holds only changes.
_MOST_DROPPED = 0.25


def in_force(
    filings: Sequence[Form1Filing], remarks: Findings, named: Sequence[Form1Filing] = ()
) -> Form1Filing:
    """The latest filing of a year, or the latest of those `named`, made whole if it is partial."""
    ordered = _in_order(filings)
    last = _latest(named or filings)
    current, *later = ordered[: next(n for n, each in enumerate(ordered, 1) if each is last)]
    for filing in later:
        if _is_partial(filing, current):
            whole = _laid_over(filing, current, remarks)
        else:
            whole = filing
            if not named:
                _tell_of_replaced(filing, current, remarks)
        current = replace(whole, replaces=current)
    if current.is_resubmission and len(_main_pages(current)) < len(MAIN_PAGES) / 2:
        message = "This resubmission lacks most pages, so it may hold only what was changed."
        cure = "Give the original filing too, and the changes are laid over it."
        remarks.warn("form1", Source(current.file), message, cure)
    return current


def _in_order(filings: Sequence[Form1Filing]) -> list[Form1Filing]:
    return sorted(filings, key=partial(_recency, among=filings))


def _latest(filings: Sequence[Form1Filing]) -> Form1Filing:
    *earlier, latest = _in_order(filings)
    for other in earlier:
        is_tied = _recency(other, filings) == _recency(latest, filings)
        if is_tied and other.figures != latest.figures:
            message = f"This and {other.file} differ, and nothing shows which was filed later."
            cure = f"Give only one, or name it with {option('respondent')}."
            raise unreadable(latest.file, message, cure)
    return latest


def _recency(filing: Form1Filing, among: Sequence[Form1Filing]) -> tuple[int, str, bool]:
    """FERC's time of receipt decides; the filer's own date and mark are often left unchanged.

    The time and the date count only if every filing has one.
    """
    received = _received(filing) if all(map(_received, among)) else 0
    signed = filing.signed if all(each.signed for each in among) else ""
    return received, signed, filing.is_resubmission


def _received(filing: Form1Filing) -> int:
    archived = ARCHIVED_NAME.fullmatch(filing.file)
    return int(archived[2]) if archived else 0


def _main_pages(filing: Form1Filing) -> set[int]:
    return {PAGE_OF[figure.item] for figure in filing.figures} & MAIN_PAGES.keys()


def _keys(filing: Form1Filing) -> set[tuple[str, str]]:
    return {(figure.item, figure.period) for figure in filing.figures}


def _is_partial(later: Form1Filing, earlier: Form1Filing) -> bool:
    if not later.instances or not earlier.instances:
        return False
    before, after = _keys(earlier), _keys(later)
    lacks_a_page = bool(_main_pages(earlier) - _main_pages(later))
    return lacks_a_page or len(before - after) > len(before) * _MOST_DROPPED


def _laid_over(changes: Form1Filing, earlier: Form1Filing, remarks: Findings) -> Form1Filing:
    file, content = changes.instances[-1]
    whole = read_xbrl(content, file, earlier.instances)
    # What an earlier resubmission blanked is still in the original's facts.
    blanked = set(_blanked(changes)) | _keys(whole) - _keys(earlier) - _keys(changes)
    sources = {(each.item, each.period, each.amount, each.note): each for each in earlier.figures}
    figures = tuple(
        sources.get((each.item, each.period, each.amount, each.note))
        or replace(each, source=f"{each.source}, as resubmitted")
        for each in whole.figures
        if (each.item, each.period) not in blanked
    )
    message = (
        f"{changes.description} holds only part of a Form 1, so it was laid over "
        f"{earlier.description}. It changes {_differing(figures, earlier.figures)}."
    )
    cure = f"To take the earlier one alone, give its file name to {option('respondent')}."
    remarks.warn("form1", Source(), message, cure)
    return replace(whole, figures=figures, read_pages=partial(_pages_without, whole, blanked))


def _blanked(changes: Form1Filing) -> Iterator[tuple[str, str]]:
    """The lines that a resubmitted section leaves out although it foots, so that they are nil."""
    for period in {each.period for each in changes.figures}:
        amounts = {each.item: each.amount for each in changes.figures if each.period == period}
        for footing in FOOTINGS:
            given = [amounts[at] * sign for at, sign in footing.parts.items() if at in amounts]
            if given and amounts.get(footing.total) == sum(given):
                yield from ((item, period) for item in footing.parts if item not in amounts)


def _pages_without(filing: Form1Filing, blanked: set[tuple[str, str]]) -> FiledPages:
    pages = filing.read_pages()
    places = {LINES[item].places(filing.year).get(at) for item, at in blanked if item in LINES}
    kept = {place: amount for place, amount in pages.amounts.items() if place not in places}
    return replace(pages, amounts=kept)


def _tell_of_replaced(later: Form1Filing, earlier: Form1Filing, remarks: Findings) -> None:
    message = (
        f"Of the filings for {later.year}, the later was used, {later.description}, and not "
        f"{earlier.description}. They differ in {_differing(later.figures, earlier.figures)}."
    )
    if earlier.is_resubmission and not later.is_resubmission:
        message += " The later one is marked as an original."
    cure = f"To take the earlier one, give its file name to {option('respondent')}."
    remarks.warn("form1", Source(), message, cure)


def _differing(one: Sequence[Form1Figure], other: Sequence[Form1Figure]) -> str:
    first, second = ({(f.item, f.period, f.amount) for f in each} for each in (one, other))
    changed = {item for item, _, _ in first ^ second}
    if changed and changed.isdisjoint(ITEMS):
        pages = ", ".join(map(str, sorted({PAGE_OF[item] for item in changed})))
        return f"only figures of page(s) {pages}, which estimates and checks use"
    return ", ".join(sorted(changed & ITEMS.keys())) or "none of the items of the formula"
