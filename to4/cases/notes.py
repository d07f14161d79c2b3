"""A case's note, and the part of it that holds for one cycle only."""

import re

from form1_inputs.case import Case
from form1_inputs.tables.illustrative import says_illustrative

_IMPORTED = "Form 1 figures were imported from"
_SENTENCE_END = re.compile(r"(?<=[.!?])\s+(?=[A-Z])")


def import_note(description: str) -> str:
    return f"{_IMPORTED} {description}."


def stale_sentences(case: Case) -> list[str]:
    """The sentences that tell of this cycle's import, or name its base year or its number."""
    dated = re.compile(rf"{_IMPORTED}|(?<!\d){case.base_year}(?![\d-])|\b[Cc]ycle {case.cycle}\b")
    # The mark of illustrative figures must follow the opening balances.
    return [
        each for each in _sentences(case) if dated.search(each) and not says_illustrative([each])
    ]


def lasting_note(case: Case) -> str:
    """What is left of the note for the next cycle."""
    stale = stale_sentences(case)
    return " ".join(each for each in _sentences(case) if each not in stale)


def _sentences(case: Case) -> list[str]:
    return _SENTENCE_END.split(case.note.strip())
