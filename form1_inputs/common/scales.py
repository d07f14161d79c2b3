"""The ways in which a title or a note says "in thousands of dollars", or the like."""

import re

MONEY = r"(?:us ?\$|\$|usd|(?:u\.?s\.? )?dollars)"
_IN = r"(?:in )?"


def _stated(word: str, zeros: str, letters: str) -> re.Pattern[str]:
    return re.compile(
        rf"(?:{MONEY},? ?)?\bin {word}s?\b(?! of (?!{MONEY}))(?: of {MONEY}| {MONEY})?"
        rf"|(?<![\w.] )\b{word}s?(?: of)? {MONEY}|\b{word}s of {MONEY}|{MONEY},? ?{word}s?\b"
        rf"|(?:^|(?<=[(\[:=,–—-])) ?{word}s?(?= ?(?:$|[)\].]))"
        rf"|{_IN}{MONEY} ?{_IN}['’]?{zeros}(?:['’]?s)?(?![\w,])"
        rf"|{_IN}(?<![\w,.$-])(?:['’]?{zeros}['’]?s\b|['’]{zeros}\b(?!,))(?: omitted)?"
        rf"|(?<=[(\[]){zeros}(?: omitted)?(?=[)\]])"
        rf"|(?:\bin |\bx ?|× ?|(?<=[(\[])|(?<=: ))\$? ?1,?{zeros}(?:['’]?s\b|(?= ?(?:$|[)\]])))"
        rf"|{_IN}(?:{MONEY} ?(?:{letters})\b|\b(?:{letters}) ?(?:\$|usd))"
        rf"|\bin (?:{letters})\.?(?= ?(?:$|[)\]]))"
        rf"|(?:\bin |\b(?:units?|scale)\W+)1,?{zeros}(?: ?{MONEY}|$)",
        re.IGNORECASE,
    )


# By power of ten.
STATED = {
    3: _stated("thousand", "000", "k|thous|thsd|ths"),
    6: _stated("million", "000,?000", "mm|mn|mil"),
    9: _stated("billion", "000,?000,?000", "bn"),
    0: re.compile(rf"\bin (?:whole |actual )?{MONEY}(?! ?[\w'’])|\bwhole dollars", re.IGNORECASE),
}
_GENERAL_WORD = re.compile(
    r"notes?|all|the|are|is|amounts?|figures?|values?|numbers?|revenues?|costs?|balances?|dollars?"
    r"|units?|stated|shown|expressed|reported|presented|given|above|us|usd|[\W\d]*",
    re.IGNORECASE,
)


def mentions_scale(text: str) -> bool:
    return any(form.search(text[:1000]) for shift, form in STATED.items() if shift)


def is_general(note: str) -> bool:
    """Whether a note states its unit for all amounts, and not for some that it names."""
    clause = next(filter(mentions_scale, re.split(r"[.;] ", note[:1000])), "")
    starts = (match.start() for form in STATED.values() if (match := form.search(clause)))
    subject = clause[: min(starts, default=0)]
    return all(_GENERAL_WORD.fullmatch(word) for word in re.split(r"\W+", subject))
