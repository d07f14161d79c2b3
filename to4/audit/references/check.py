"""The check of every formula against the words beside it and above it."""

from collections.abc import Iterator

from statements import Finding, Source
from to4.audit.references.describing import Describer
from to4.audit.references.outline import Outline
from to4.audit.references.survey import Survey
from to4.audit.suspects import Audit, Suspect

_MOST_LISTED = 5


def check_references(audit: Audit) -> Iterator[Suspect | Finding]:
    outline = Outline(audit.workbook)
    survey, describer = Survey(outline), Describer(outline)
    for verdict in survey.faults.values():
        if verdict.stated is not None:
            yield describer.of_verdict(verdict, verdict.stated)
    yield from _account(audit, survey)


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
        message = f"{len(unread):,} of its references could not be checked: {'; '.join(listed)}{more}."
        source = Source(audit.workbook.name)
        yield Finding("unread_references", "note", message, source, cure="Check them by eye.")
