"""The codes, abbreviations and note marks by which a workbook names its allocators."""

import re

from to4.audit.references.outline import name_words

NOTE_MARK = re.compile(r"(?i)(?:note )?[(\[]?(\w{1,2})(?:[)\]/.:]|$)|note (\w{1,2})\b")
_USUAL = {
    "WS": r"wage|labor",
    "LABOR": r"wage|labor",
    "GP": r"gross plant",
    "NP": r"net plant",
    "TP": r"transmission plant",
    "TE": r"transmission exp",
    "CE": r"common",
}
GENERIC_WORDS = frozenset({"allocator", "allocation", "factor", "ratio", "percent", "percentage"})


def note_mark(text: str) -> str:
    match = NOTE_MARK.match(text)
    return (match[1] or match[2]).lower() if match else ""


def abbreviates(code: str, label: str) -> bool:
    """Whether a code is the usual one for a label, or its initials, or some of its words."""
    if (usual := _USUAL.get(plain_code(code))) and re.search(usual, label, re.IGNORECASE):
        return True
    initials = "".join(re.findall(r"\b[A-Z]", label))
    words = name_words(code) - GENERIC_WORDS
    is_initials = len(plain_code(code)) > 1 and initials.startswith(plain_code(code))
    return is_initials or bool(words and words <= name_words(label))


def plain_code(code: str) -> str:
    return re.sub(r"[^A-Z\d]", "", code.upper())
