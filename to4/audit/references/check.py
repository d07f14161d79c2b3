"""The check of every formula against the words beside it and above it."""

from collections.abc import Iterator
from dataclasses import replace

from form1_inputs.spreadsheet.addresses import CellAddress
from statements import Finding, Source
from to4.audit.references.allocators import AllocatorCheck
from to4.audit.references.deductions import added_deductions
from to4.audit.references.describing import Describer
from to4.audit.references.expressions import Expression, replaced
from to4.audit.references.links import LinkCheck
from to4.audit.references.outline import Outline
from to4.audit.references.ratios import implied_ratios
from to4.audit.references.stale import StaleLines, stale_lines
from to4.audit.references.survey import Survey
from to4.audit.suspects import Audit, Suspect

_MOST_LISTED = 5
_DOUBT = "References to these lines are out of step, so this one may be too."


def check_references(audit: Audit) -> Iterator[Suspect | Finding]:
    outline = Outline(audit.workbook)
    survey, describer = Survey(outline), Describer(outline)
    doubtful: set[str] = set()
    for stale in list(stale_lines(survey)):
        cells = {each.cell for each in stale.verdicts}
        survey.set_aside(cells)
        doubtful.update(each.cell for each in stale.doubtful)
        yield _stale(audit, stale)
    suspects = [
        *(
            describer.of_verdict(x, x.stated)
            for x in survey.faults.values()
            if x.stated is not None
        ),
        *AllocatorCheck(survey, describer).suspects(),
        *LinkCheck(survey, describer).suspects(),
        *added_deductions(survey, describer),
        *implied_ratios(survey, describer),
    ]
    for each in suspects:
        if each.cell in doubtful:
            yield replace(each, severity="warning", right=None, message=f"{each.message} {_DOUBT}")
        elif not _only_follows(survey, each.cell) and not _only_adds_hidden(survey, each.cell):
            yield each
    yield from _account(audit, survey)


def _only_follows(survey: Survey, id: str) -> bool:
    """Whether it takes a named line's own source, and so differs only because that line errs."""
    verdict, probe = survey.faults.get(id), survey.outline.probe
    if verdict is None or verdict.formula is None or verdict.stated is None:
        return False

    def mended(leaf: Expression) -> Expression:
        other = survey.faults.get(str(leaf))
        return leaf if other is None or other.stated is None else other.stated

    return probe.agree(replaced(verdict.formula, mended), replaced(verdict.stated, mended))


def _only_adds_hidden(survey: Survey, id: str) -> bool:
    """Whether its one fault is to take in a hidden row, where the hidden cell is what is wrong."""
    verdict = survey.faults.get(id)
    if verdict is None or verdict.lacking or not verdict.stray:
        return False
    book = survey.outline.model.spreadsheet
    places = map(CellAddress.of, verdict.stray)
    return all((sheet := book.sheet(at.sheet)) and at.row in sheet.hidden_rows for at in places)


def _stale(audit: Audit, stale: StaleLines) -> Finding:
    first = stale.verdicts[0]
    message = (
        f"{len(stale.verdicts):,} references to the lines of {stale.sheet} are out of step "
        "with their formulas, as when lines are inserted or removed. Renumbered, each would agree. "
        f'The first is "{first.reference.text}", beside {first.cell}.'
    )
    return Finding("stale_references", "warning", message, Source(audit.workbook.name))


def _account(audit: Audit, survey: Survey) -> Iterator[Finding]:
    """How many references were checked, and which could not be."""
    unread = survey.unread
    checked = survey.count - len(unread)
    audit.summary.append(
        f"Of {survey.count:,} references to its own lines and columns, {checked:,} were "
        "understood and compared with their formulas."
        if survey.count
        else "It has no references to its own lines, so no formula was compared with its words."
    )
    audit.data["unread_references"] = [
        {"cell": each.cell, "reference": each.reference.text, "reason": each.reason}
        for each in unread
    ]
    if unread:
        listed = [f'{each.cell}, "{each.reference.text}"' for each in unread[:_MOST_LISTED]]
        more = f"; and {len(unread) - len(listed):,} more" * (len(unread) > len(listed))
        message = (
            f"{len(unread):,} of its references could not be checked: {'; '.join(listed)}{more}."
        )
        source = Source(audit.workbook.name)
        yield Finding("unread_references", "note", message, source, cure="Check them by eye.")
