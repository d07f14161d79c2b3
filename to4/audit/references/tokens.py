"""The words of a reference, in the many spellings that utilities have for them."""

import re
from collections.abc import Callable, Collection, Iterator
from itertools import groupby
from typing import NamedTuple

from form1_inputs.spreadsheet.meaning.line_numbers import lettered_key


class Token(NamedTuple):
    """`text` is in a plain form. `is_spaced` if a space comes before it."""

    kind: str
    text: str = ""
    is_spaced: bool = True


PLACES = frozenset({"sheet", "page", "line", "lines", "column", "mark", "symbol"})
_ALIKE = str.maketrans("[{]}–—−‐×·•∗✕÷∑Σ", "(())----*****/§§")
_SHEET_KIND = (
    r"statement|stmt|attachment|attach|att|appendix|appx|app|schedule|sched|sch|exhibit|exh|ex"
    r"|worksheet|wksht|wkst|ws|wp|w/s|w/p|work ?paper|table|tab|sheet"
)
_SHEET_NUMBER = r"(?:(?-i:[A-Z]{1,4})(?:[-.]?\d+[a-z]?)?|\d+[a-z]?(?:[-.]\d+[a-z]?)?|misc\b\.?)"
_NUMBER_FOLLOWS = r"\.? ?(?:nos?\.? ?|numbers? |#s? ?)?(?=\(?\d)"
_FRACTIONS = {"half": "2", "third": "3", "quarter": "4", "eighth": "8", "twelfth": "12"}
# Tried in this order. What has no kind is passed over.
_WORDS = (
    ("", r"\(?(?:see )?(?:foot)?notes? \(?\w{1,2}\b(?: ?(?:,|&|and) ?\w{1,2}\b)*\)?|\d+/(?= *$)"),
    ("", r"rounded(?: (?:up|down|off))?(?: to [\w $.]+)?"),
    (
        "",
        r"(?:13|thirteen|12)[- ]?(?:month|mo\b\.?)(?= av)",
    ),
    ("sheet", rf"(?:{_SHEET_KIND})(?:\b\.?[ -]?|(?=\d))(?:no\.? ?|# ?)?{_SHEET_NUMBER}(?![\w&])"),
    ("page", r"(?:page|pg|p)\.? ?\d{1,3}(?!\d)(?: of \d\b)?"),
    ("lines", rf"(?:lines|line\(s\)|lns|ll|ls|rows|items){_NUMBER_FOLLOWS}"),
    ("line", rf"(?:line|lin|ln|l|row|item){_NUMBER_FOLLOWS}"),
    (
        "column",
        r"(?:columns?|cols?)\b\.? ?(?:\( ?\w{1,2} ?\)|(?:\d{1,2}|[a-z])\b)|(?:col|c\.?)\d{1,2}\b",
    ),
    (
        "prior",
        r"(?:prior|previous|prev\.?|preceding)(?: month| line| row)?(?:'s)?,? (?=col|c\d|\(\w\))",
    ),
    ("mark", r"\( ?(?:[a-z]|\d{1,2}) ?\)"),
    ("fraction", rf"(?:one[- ])?(?:{'|'.join(_FRACTIONS)})(?= of| ?\*| x | times)|one-\w+th\b"),
    (
        "number",
        r"\d{1,3}(?:,\d00|,\d60|,784)(?:,000)*(?!\d)|\d*\.\d+ ?%?|\d+(?:th\b| ?%|(?!x\b)[a-z]\b)?",
    ),
    ("neg", r"(?:the )?(?:negative|neg\b\.?|opposite|reversal|reverse)(?: of)?\b"),
    ("sum", r"(?:the )?(?:sum(?:mation)?|add)\b(?: of)?|§"),
    (
        "sum",
        r"(?:sub-?)?total(?: of| (?=lines|lns|cols|columns))",
    ),
    ("average", r"(?:the )?(?:simple )?(?:average|avg|ave|mean)\b\.?(?: of)?"),
    ("max", r"(?:the )?(?:max(?:imum)?|highest|higher|greater|greatest|larger|largest)\b(?: of)?"),
    ("min", r"(?:the )?(?:min(?:imum)?|lowest|lower|lesser|smaller|smallest)\b(?: of)?"),
    ("product", r"(?:the )?product of"),
    ("difference", r"(?:the )?difference (?:of|between)"),
    ("ratio", r"(?:the )?(?:ratio|quotient) of"),
    ("+", r"\+|plus\b|added to|increased by|together with"),
    ("through", r"(?:through|thru|to)\b|\.{2,3}|…|(?<=\d):(?=\w)"),
    ("dash", r"-"),
    ("-", r"(?:minus|less|net of|reduced by|decreased by)\b:?"),
    ("*", r"\*|x(?![a-z])|x(?=(?:l|ln|c|col)\d)|(?:times|multiplied (?:by|with)|mult\.? by)\b"),
    ("/", r"/|(?:divided by|div\.?(?: by)?|over|as (?:a )?(?:%|percent\w*|share|fraction) of)\b"),
    ("^", r"\^"),
    ("and", r"&|(?:and|or)\b"),
    ("of", r"(?:of|on|in)\b"),
    (",", r"[,;:]"),
    ("(", r"\("),
    (")", r"\)"),
    ("=", r"=|equals?\b(?: to)?"),
    ("", r"(?:from|see|per|above|below|same as|this (?:page|sheet)|inclusive|respectively)\b"),
    ("", r"(?:(?<=\d )|(?<=\d))(?:months?|mos?|days?|weeks?|hours?|hrs?)\b(?! of)"),
    ("word", r"[^\W\d_]\w*(?:[&'/-][^\W\d_]\w*)*"),
)
_TOKEN = re.compile("|".join(f"({pattern})" for _, pattern in _WORDS), re.IGNORECASE)
_NAME = re.compile(r"W[/&]S\b(?! ?\d)|[^\W\d_]\w*(?![\w&])")
_PLACE_FOLLOWS = r"(?=\W*(?:$|(?:lines?|lns?|l|rows?|pages?|pg|p|col|column|sum|total)(?![a-z])))"
# A column may be named by its heading: "line 1, Company Total".
_ENDS_IN_WORDS = re.compile(
    r"(?i)(?<=\d)[,;] (?:col(?:umn|\.) )?(?P<words>[a-z][a-z &]{2,40}?)"
    r"(?: column)?(?P<brackets>\)*)$"
)
_LETTERED_LINE = re.compile(
    r"(?i)(?<!\w)(?P<word>(?:line|ln|l|row|item)(?P<plural>s)?\b\.? ?)?"
    r"(?P<key>[a-z]{1,2}[-.]?\d{1,3}[a-z]?|[a-z])(?![\w&])"
)
_JOINS = frozenset({"+", "-", "*", "/"})
_BOUNDS = _JOINS | {"", "(", ")", "=", "dash"}


class Vocabulary:
    """Splits a text into tokens, knowing a workbook's tabs and the symbols that it defines."""

    def __init__(
        self,
        tabs: Collection[str] = (),
        symbols: Collection[str] = (),
        is_sheet: Callable[[str], bool] = lambda name: False,
        is_line: Callable[[str], bool] = lambda name: False,
        is_heading: Callable[[str], bool] = lambda name: False,
        lettered_lines: Collection[str] = (),
    ) -> None:
        names = sorted((tab.strip().translate(_ALIKE) for tab in tabs), key=len, reverse=True)
        listed = "|".join(re.escape(name) for name in names if len(name) > 1 and not name.isdigit())
        self._tab = re.compile(rf"(?<!\w)(?:{listed or '(?!)'})(?!\w){_PLACE_FOLLOWS}", re.I)
        self._symbols = symbols
        self._is_sheet = is_sheet
        self._is_line = is_line
        self._is_heading = is_heading
        self._lettered_lines = lettered_lines

    def tokens(self, text: str) -> list[Token]:
        text = text.translate(_ALIKE)
        tokens = list(self._scan(text))
        if (ending := _ENDS_IN_WORDS.search(text)) and self._is_heading(ending["words"]):
            tokens = [*self._scan(text[: ending.start()]), Token("column", ending["words"])]
            tokens += self._scan(ending["brackets"])
        tokens = _with_sheets_in_place(tokens)
        return self._with_named_lines(self._with_named_sheets(tokens))

    def _with_named_lines(self, tokens: list[Token]) -> list[Token]:
        """Words that are multiplied or added, and are a line's label, stand for that line."""
        found: list[Token] = []
        runs = [list(run) for _, run in groupby(_marked_words(tokens), key=lambda each: each[1])]
        for before, run, after in zip([[], *runs], runs, [*runs[1:], []], strict=False):
            own = [token for token, _ in run]
            left, right = before[-1][0].kind if before else "", after[0][0].kind if after else ""
            is_operand = {left, right} & _JOINS and {left, right} <= _BOUNDS and right != "("
            name = " ".join(each.text for each in own)
            is_name = run[0][1] and is_operand and self._is_line(name)
            found += [Token("symbol", name)] if is_name else own
        return found

    def _scan(self, text: str) -> Iterator[Token]:
        position, has_line = 0, False
        while position < len(text):
            is_spaced = position == 0 or text[position - 1] == " "
            name = _NAME.match(text, position)
            if match := self._tab.match(text, position):
                yield Token("sheet", match[0])
            elif match := self._lettered_line(text, position, has_line):
                if match["word"] or not has_line:
                    yield Token("lines" if match["plural"] else "line")
                has_line = True
                yield Token("number", lettered_key(match["key"]), is_spaced)
            elif match := _TOKEN.match(text, position):
                kind = _WORDS[(match.lastindex or 1) - 1][0]
                if kind == "word" and name and (name[0] in self._symbols or len(name[0]) == 1):
                    match, kind = name, "symbol"
                yield from _plain(kind, match[0], is_spaced)
            position = max(match.end() if match else 0, position + 1)

    def _lettered_line(self, text: str, position: int, has_line: bool) -> re.Match[str] | None:
        """A line such as A5. A letter alone is a line only after the word."""
        match = _LETTERED_LINE.match(text, position) if self._lettered_lines else None
        if not match or lettered_key(match["key"]) not in self._lettered_lines:
            return None
        return match if match["word"] or has_line or len(match["key"]) > 1 else None

    def _with_named_sheets(self, tokens: list[Token]) -> list[Token]:
        """What comes just before a line and names a sheet, as its title does, is that sheet."""
        found: list[Token] = []
        for token in tokens:
            if token.kind in ("line", "lines", "page"):
                last = len(found) - (bool(found) and found[-1].kind in (",", "dash"))
                first = last
                while first and _is_part_of_name(found, first - 1):
                    first -= 1
                name = "".join(" " * each.is_spaced + each.text for each in found[first:last])
                is_free = not first or found[first - 1].kind not in ("sheet", "line", "lines")
                if (
                    is_free
                    and re.search(r"[^\W\d]\w|[^\W\d]-", name)
                    and self._is_sheet(name.strip())
                ):
                    found[first:] = [Token("sheet", name.strip())]
            found.append(token)
        return found


def _is_part_of_name(tokens: list[Token], at: int) -> bool:
    kind = tokens[at].kind
    if kind in ("dash", "and"):
        return 0 < at < len(tokens) - 1 and (kind == "and" or not tokens[at].is_spaced)
    is_of_line = at > 0 and tokens[at - 1].kind in ("line", "lines")
    return kind in ("word", "symbol") or (kind == "number" and not is_of_line)


def _with_sheets_in_place(tokens: list[Token]) -> list[Token]:
    """The sheet in "line 12 (Table 4)" is the line's, and in "Schedule 1 fees (line 3)" not."""
    kinds = [each.kind for each in tokens]
    for at in reversed([at for at, kind in enumerate(kinds) if kind in ("sheet", "page")]):
        following = [kind for kind in kinds[at + 1 :] if kind not in ("word", "and", "of")]
        if at > 1 and kinds[at - 2 : at] == ["number", "("] and kinds[at + 1 : at + 2] == [")"]:
            tokens[at - 1 : at + 2] = [tokens[at]]
        elif kinds[at + 1 : at + 2] == ["word"] and following[:1] == ["("] and len(following) > 2:
            tokens[at] = Token("word", tokens[at].text)
    return tokens


def _marked_words(tokens: list[Token]) -> Iterator[tuple[Token, bool]]:
    """Each token, and whether it is part of a phrase, as the "of" in "Rate of Return" is."""
    kinds = ["", *(each.kind for each in tokens), ""]
    for at, token in enumerate(tokens):
        beside = kinds[at], kinds[at + 2]
        is_joint = token.kind in ("of", "and", "through") and beside == ("word", "word")
        yield (
            token,
            token.kind == "word" or is_joint or (token.kind == "symbol" and "word" in beside),
        )


def _plain(kind: str, text: str, is_spaced: bool) -> Iterator[Token]:
    if kind == "fraction":
        parts = next((number for word, number in _FRACTIONS.items() if word in text.lower()), "")
        yield from (Token("number", "1"), Token("/"), Token("number" if parts else "word", parts))
    elif kind == "page":
        yield Token(kind, re.findall(r"\d+", text)[0])
    elif kind in ("column", "mark"):
        yield Token(
            kind, re.sub(r"(?i)^(?:columns?|cols?|c(?=\.?\d))|\W", "", text).lower(), is_spaced
        )
    elif kind == "number":
        yield Token(kind, re.sub(r"[, ]|th$", "", text.lower()), is_spaced)
    elif kind:
        yield Token(kind, text, is_spaced)
