"""Telling a label from a reference, a column's mark, a page's number and other short texts."""

import re
from functools import lru_cache

# No label or heading is longer, and a pattern need not read a whole essay.
LONGEST = 400

_WORD = re.compile(r"[^\W\d_]{2}|\w&\w")
_MARK = re.compile(
    r"(?:col(?:umn)?\.? ?)?[(\[] ?([a-z]{1,2}|\d{1,2}[a-z]?) ?[)\]](?: ?=.*)?"
    r"|col(?:umn)?\.? ?(\d{1,2}|(?<=[ .])[a-z]{1,2})",
    re.IGNORECASE,
)
_PAGE = re.compile(
    r"(?:.{0,60}\W)?(?:page|pg\.?|sheet) ?(\d{1,3}) ?(?:of|/) ?\d{1,3}\W*"
    r"|\W*(?:page|pg\.?) ?(\d{1,3})\W*",
    re.IGNORECASE,
)
_LINE_HEADING = re.compile(
    r"(?:line|ln|row|item)\.? ?(?:no\.?|nos\.?|num(?:ber)?\.?|#)?|no\.?|#", re.IGNORECASE
)
_REFERENCE_HEADING = re.compile(
    r"\b(?:ref|references?|sources?|notes?|form (?:no\.? ?)?1|ff1|instructions?|formula|comments?"
    r"|page\W+line|calculation|justification|explanation|allocator|alloc)\b",
    re.IGNORECASE,
)
_POINTER = (
    r"(?:lines?|lns?|l|rows?|col(?:umn)?s?|pages?|pgs?|pp?|notes?)\b\.? ?\(?(?:\d|[a-z]\b|[a-z]\d)"
    r"|(?:l|ln|p|pg|col)\d"
    r"|(?:statement|stmt|attachment|att|appendix|app|schedule|sch|exhibit|exh|worksheet|w/?[sp]"
    r"|work ?paper|tab)\b\.? ?(?:\d|[a-z]{1,2}\b|misc)"
    r"|(?:ferc )?form (?:no\.? ?)?1\b|ff1|fm1|company records"
    r"|\d{3}(?:-\d+)?[.;,] ?\d+\S*[.;, ]+[a-z]\b"
)
_STARTS_WITH_POINTER = re.compile(
    rf"[\W\d]*?(?:(?:sum|total|average|avg|negative|neg|less|minus|plus|of|from|see|per)\W+)*"
    rf"\b(?:{_POINTER})",
    re.IGNORECASE,
)
_HAS_POINTER = re.compile(rf"\b(?:{_POINTER})|(?:\([a-z]\)|\bc\d) ?[-+x×*/]", re.IGNORECASE)
_NOTE_MARK = re.compile(r"\d{1,2}/|\*+|\(\w{1,2}\)")
_CODE = re.compile(r"[A-Z][A-Z/&+=\d-]{0,4}=?|n/?a|-+", re.ASCII)
_MONTH = re.compile(
    r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?(?: \d\d?,?)?", re.IGNORECASE
)
_PLACE_HEADING = re.compile(
    r"(?:(?:ferc |ff1 |form (?:no\.? )?1 )*(?:page|pg|line|col|column|account|acct|notes?)"
    r"\.? ?(?:no\.?|number|#)?)",
    re.IGNORECASE,
)
_SUMS_UP = re.compile(r"(?:sub-?)?total|average|\d+.month", re.IGNORECASE)
_UNFINISHED = re.compile(
    r"(?:\b(?:of|and|or|to|for|on|in|from|with|by|the|less|than|excluding|including|before|after"
    r"|related|allocated)|[,&/+–-])$",
    re.IGNORECASE,
)


def tidy(text: str) -> str:
    return " ".join(text.split())


def is_wordy(text: str) -> bool:
    """Whether it has a word in it, and so could be a label."""
    return bool(_WORD.search(text)) and not _NOTE_MARK.fullmatch(text)


def is_code(text: str) -> bool:
    """Whether it is as short as an allocator's code: TP, W/S, GP=."""
    return bool(_CODE.fullmatch(text))


@lru_cache(maxsize=4096)
def is_reference(text: str) -> bool:
    """Whether it is only a pointer to somewhere: "(Line 3 + 4)", "p354.21.b", "Note A"."""
    start = _STARTS_WITH_POINTER.match(text[:LONGEST])
    if not start:
        return False
    # "Schedule 1 Revenue Credits" and "Form 1 balance" are labels.
    rest = _HAS_POINTER.sub(" ", text[start.end() : LONGEST])
    is_plain_label = text[0] != "(" and re.match(r"\w* [A-Za-z]{4,}(?: |$)", rest)
    return not is_plain_label or bool(_HAS_POINTER.search(text[start.end() : LONGEST]))


@lru_cache(maxsize=4096)
def has_reference(text: str) -> bool:
    return bool(_HAS_POINTER.search(text[:LONGEST]))


def heads_references(text: str) -> bool:
    return len(text) <= 60 and bool(_REFERENCE_HEADING.search(text))


def heads_line_numbers(text: str) -> bool:
    return bool(_LINE_HEADING.fullmatch(text))


def heads_places(text: str) -> bool:
    """Whether the numbers under it are pages, lines or accounts, and not amounts."""
    return bool(_PLACE_HEADING.fullmatch(text))


def sums_up(text: str) -> bool:
    """Whether it starts as "Total (sum lines 1-5)" does, a label and a reference in one."""
    return bool(_SUMS_UP.match(text))


def column_mark(text: str) -> str:
    """The "a" of "(a)" or "Col. A", or "" for any other text."""
    match = _MARK.fullmatch(text[:LONGEST])
    return (match[1] or match[2]).lower() if match else ""


def page_number(text: str) -> int | None:
    """The 3 of "Page 3 of 5"."""
    match = _PAGE.fullmatch(text) if len(text) < 100 else None
    return int(match[1] or match[2]) if match else None


def runs_on(first: str, second: str) -> bool:
    """Whether two texts, one under the other, read as one label."""
    if first.endswith((":", ".")) or (first.isupper() and not second.isupper()):
        return False
    is_open = first.count("(") > first.count(")")
    starts_low = second[:1].islower() and not re.match(r"\w ?[=.)]|less\b|plus\b|[km]W", second)
    return is_open or starts_low or bool(_UNFINISHED.search(first[-20:]))


def is_month(text: str) -> bool:
    return bool(_MONTH.fullmatch(text))
