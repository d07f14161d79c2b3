"""Turns of phrase in references, put into the words and the order that the grammar reads."""

import re

_NUMBERS = {"one": 1, "two": 2, "four": 4, "eight": 8, "twelve": 12, "thirteen": 13}
_PLACE = r"(?:lines?|lns?|l|col(?:umn)?s?)\b\.? ?\(?\w"
_OPERATOR = r"(?:[-–−+*/×÷]|\b(?:x|by|times|plus|minus|less)\b)"
# What is done when a line is nil or a result is negative is left to the formula's guard.
_GUARDS = (
    r"[;,.] (?:or |enter )?(?:(?:zero|[01]) )?(?:if|unless|when)\b[^()]*",
    r" \((?:or |enter )?(?:(?:zero|[01]) )?(?:if|unless|when)\b[^()]*\)",
    r",? \(?(?:but )?not (?:less than|below) (?:zero|\$?0)\b\)?",
    r" or (?:zero|\$?0)\b",
)
_REWORDED = tuple(
    (re.compile(pattern, re.IGNORECASE), plain)
    for pattern, plain in (
        ("|".join(_GUARDS), ""),
        (r"\bround ?\((.+), ?\d\)$", r"\1"),
        (r"\b(lines?|lns?|l)(?:_|-(?=\d))", r"\1 "),
        (r"\b(\w+) ?/ ?(1 ?- ?\1)\b", r"\1/(\2)"),  # T/(1-T) is often printed as T/1-T.
        (r"\b(?:subtract|deduct) ([^()]+) from ([^()]+)", r"(\2) less (\1)"),
        (r"([^()]+) (?:subtracted|deducted) from ([^()]+)", r"(\2) less (\1)"),
        (r"\bexcess of ([^()]+) over ", r"(\1) less "),
        (r"\b(?:multiply|apply) ([^()]+) (?:by|to) ", r"(\1) * "),
        (r"\bmultiply (?=lines|lns|col)", "product of "),
        (r"\bdivide ([^()]+) by ", r"(\1) / "),
        (r"^net of (?=lines|lns)", "difference of "),
        (r"^([^()]+?),? averaged$", r"average of \1"),
        (r"\bhalf (?=the )", "half of "),
        (r"\b(?:two|2)[- ]point (?=av)|\bboy ?/ ?eoy (?=av)", ""),
        (rf"(?<=\d) (?:(?:allocated (?:by|on|using)|applied to|by) |@ )(?={_PLACE})", " * "),
        (r"(?<=\d) allocated (?:by|on|using) (?:the )?", " * "),
        (r"(?<=\d) (?:at|@) (?=[\d.]+ ?%)", " * "),
        (r"(?<=\d) percent\b", "%"),
        (r"(?<=\d) \(([-+])\) ", r" \1 "),
        (r"(times|[*×x]) (?:minus|negative) (?:1|one)\b", r"\1 -1"),
        (r"\+ ?(?:\.{2,3}|…) ?\+|(?<=\d) (?:up to|until|thr\b\.?) |(?<=\d) ?[~→] ?", " through "),
        (r"(?<=\d) : (?=(?:line|ln|l)\.? ?\d)", " through "),
        (
            r"^(\(?(?:sum |Σ ?)(?:of )?\(?|\(?(?=\d+ [+*x×] \d+(?!,)))(?=\d{1,3}\b(?!\)))",
            r"\1lines ",
        ),
        (r"(?<=\d)\.([a-z])\b(?!\.?\d)", r" (\1)"),
        (r"(?<=\w),? sheet (?=\d)", ", page "),
        (r"\bwk?p(?:pr?)?\b\.?[- ]?(?=\d)", "WP "),
        (r"(?<=\w), #(?=\d)", ", line "),
        ("⅛", "1/8"),
    )
)
_SPELLED_NUMBER = re.compile(
    rf"(?i)(?:(?<=by )|(?<=times ))(?:{'|'.join(_NUMBERS)})\b(?![- ]\w)|\bone(?= {_OPERATOR})"
)
# One "#3" or "No. 3" may be a unit's or a note's. Two that are worked together are lines.
_NUMBER_SIGN = re.compile(
    rf"(?i)(^|[(,&] ?|{_OPERATOR} ?|\b(?:sum|of|to|thru|through|and) )"
    r"(?:# ?|no\. ?|r|ref\.? |step |li )(?=\d{1,3}[a-z]?\b)"
)
# "Col 1: line 4; Col 2: line 7" gives a place for each of its own columns, in their order.
_OWN_COLUMN = re.compile(r"(?i)(^|; )(?:col(?:umn|\.)? ?\(?\w{1,2}\)?|[(\[]\w{1,2}[)\]]): ")


def reworded(text: str) -> str:
    unheaded, count = _OWN_COLUMN.subn(r"\1", text)
    text = unheaded if count > 1 else text
    with_lines, count = _NUMBER_SIGN.subn(r"\1line ", text)
    text = with_lines if count > 1 else text
    for pattern, plain in _REWORDED:
        text = pattern.sub(plain, text)
    return _SPELLED_NUMBER.sub(lambda word: str(_NUMBERS[word[0].lower()]), text)
