"""References that were left behind when lines were inserted or removed: one fault, not fifty."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from form1_inputs.spreadsheet.addresses import CellAddress
from form1_inputs.spreadsheet.meaning.line_numbers import whole_part
from to4.audit.references.comparing import Verdict
from to4.audit.references.expressions import Expression, Pointer, pointers_of, replaced
from to4.audit.references.outline import UnplacedError
from to4.audit.references.survey import Survey

_FEWEST = 3
_SHIFTS = (1, -1, 2, -2, 3, -3, 4, -4, 5, -5)
_MOST_TRIED = 400
_MOST_READINGS = 4


@dataclass(frozen=True, slots=True)
class StaleLines:
    """References miss their lines on a sheet, in the cells of `verdicts`.

    `doubtful` are the other faults whose references name those lines.
    """

    sheet: str
    verdicts: list[Verdict]
    doubtful: list[Verdict]


def stale_lines(survey: Survey) -> Iterator[StaleLines]:
    unread = [each for each in survey.unread if each.lacking or each.stated is None]
    failing = _by_page(survey, [*survey.faults.values(), *unread][:_MOST_TRIED])
    crowded = {page: each for page, each in failing.items() if len(each) >= _FEWEST}
    agreeing = _by_page(survey, list(survey.agreeing.values())) if crowded else {}
    for page, failed in crowded.items():
        verdicts = [each for each in failed if _is_typed_text(survey, each[0])]
        shifted = [(x, line) for x, _ in verdicts if (line := _shifted_from(survey, x, page))]
        if len({CellAddress.of(x.cell)[:2] for x, _ in shifted}) < _FEWEST:
            continue
        first = min(line for _, line in shifted)
        later = (x for x, last in agreeing.get(page, ()) if last >= first)
        sound = {CellAddress.of(x.cell)[:2] for x in later if _is_typed_text(survey, x)}
        # Slips that happen to be alike are scattered among sound references. Stale ones are not.
        if len(shifted) > len(sound):
            stale = [x for x, _ in shifted]
            doubtful = [x for x, last in verdicts if last >= first and x not in stale]
            yield StaleLines(page[0], stale, doubtful)


def _page(survey: Survey, pointer: Pointer, id: str) -> tuple[str, int] | None:
    """The sheet and page whose numbering a pointer goes by."""
    outline, home = survey.outline, CellAddress.of(id)
    try:
        pages = outline.pages_of(pointer, home) if pointer.line else []
    except UnplacedError:
        return None
    if not pages:
        return None
    sheet, page = pages[0]
    if page is None and sheet == home.sheet:
        page = outline.layout(sheet).page(home.row).number
    return sheet, (page or 0) if outline.restarts_numbering(sheet) else 0


def _is_typed_text(survey: Survey, verdict: Verdict) -> bool:
    """A reference that a formula writes follows its lines, and so cannot be stale."""
    sheet, row, _ = CellAddress.of(verdict.cell)
    texts = survey.outline.layout(sheet).texts(row)
    own = (each.id for each in texts if each.text == verdict.reference.text)
    return not any(map(survey.outline.model.formula, own))


def _by_page(
    survey: Survey, verdicts: list[Verdict]
) -> dict[tuple[str, int], list[tuple[Verdict, int]]]:
    """Each verdict under the pages that it names, with the last line that it names there."""
    found = defaultdict(list)
    for verdict in verdicts:
        last: dict[tuple[str, int], int] = {}
        for reading in survey.gatherer.readings(verdict.reference)[:1]:
            for each in pointers_of(reading):
                if page := _page(survey, each, verdict.cell):
                    last[page] = max(last.get(page, 0), whole_part(each.last_line or each.line))
        for page, line in last.items():
            found[page].append((verdict, line))
    return found


def _shifted_from(survey: Survey, verdict: Verdict, page: tuple[str, int]) -> int | None:
    """The first line from which renumbering makes the reference agree with the formula."""
    if verdict.is_typed:
        return None
    readings = survey.gatherer.readings(verdict.reference)[:_MOST_READINGS]
    moving = {
        x for each in readings for x in pointers_of(each) if _page(survey, x, verdict.cell) == page
    }
    lines = sorted({whole_part(line) for x in moving for line in (x.line, x.last_line) if line})
    for shift in _SHIFTS:
        for first in lines:
            # Lines may have been inserted in two places, which moves the later ones further.
            for earlier in range(0, shift, 1 if shift > 0 else -1):
                moved = (_renumbered(each, moving, first, earlier, shift) for each in readings)
                if survey.comparer.compare(verdict.cell, verdict.reference, moved).agrees:
                    return lines[0] if earlier else first
    return None


def _renumbered(
    reading: Expression, moving: set[Pointer], first: int, earlier: int, later: int
) -> Expression:
    def line(key: str) -> str:
        number = whole_part(key)
        moved = max(number + (later if number >= first else earlier), 0)
        return key.replace(str(number), str(moved), 1)

    def moved(leaf: Expression) -> Expression:
        if isinstance(leaf, Pointer) and leaf in moving:
            return replace(leaf, line=line(leaf.line), last_line=line(leaf.last_line))
        return leaf

    return replaced(reading, moved)
