"""A case's note, and the part of it that holds for one cycle only."""

import re
from collections.abc import Iterable

from form1_inputs.case import Case
from form1_inputs.tables.illustrative import says_illustrative

_IMPORTED = "Form 1 figures were imported from"
_SENTENCE_END = re.compile(r"(?<=[.!?])\s+(?=[A-Z])")


def import_note(description: str) -> str:
    return f"{_IMPORTED} {description}."


def is_about_import(sentence: str) -> bool:
    return _IMPORTED in sentence


def stale_sentences(case: Case) -> list[str]:
    """The sentences that tell of this cycle's import, or name its base year or its number."""
    return [each for each in sentences(case.note) if _is_stale(each, case)]


def lasting_text(text: str, case: Case) -> str:
    """What is left of one of this cycle's texts for the next."""
    return " ".join(each for each in sentences(text) if not _is_stale(each, case))


def without_repeats(notes: Iterable[str]) -> list[str]:
    """Each note less the sentences of those before it, which a later cycle often carries."""
    said: set[str] = set()
    kept = []
    for note in notes:
        own = sentences(note)
        new = [each for each in own if each not in said]
        kept.append(note if new == own else " ".join(new))
        said.update(new)
    return list(filter(None, kept))


def sentences(text: str) -> list[str]:
    return _SENTENCE_END.split(text.strip())


def _is_stale(sentence: str, case: Case) -> bool:
    dated = rf"{_IMPORTED}|(?<!\d){case.base_year}(?![\d-])|\b[Cc]ycle {case.cycle}\b"
    # The mark of illustrative figures must follow the opening balances.
    return bool(re.search(dated, sentence)) and not says_illustrative([sentence])
