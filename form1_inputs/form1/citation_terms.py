"""The grammar of a Form 1 citation: pages, then their lines and columns, joined by signs."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from form1_inputs.form1.pages import (
    FormPlace,
    columns_of,
    line_order,
    lines_of,
    schedule_of,
    usual_column,
)

_TOKEN = re.compile(
    r"(?P<number>\d+)"
    r"|(?P<page>(?:pages?|pgs?|pp?)(?![a-z])(?=\W*\d))"
    r"|(?P<line>(?:lines?|lns?|rows?|ll?|r)(?![a-z])(?=[\s.:#(]*(?:nos?\.?\s*)?\d)(?:\W*nos?\b)?)"
    r"|(?P<column>(?:columns?|cols?|clm)(?![a-z])|c(?=\.?\s?\([a-o]\)|(?:[.:] ?)?[b-n]\b))"
    r"|(?P<plus>[&+]|(?:and|plus)\b)"
    r"|(?P<minus>(?:less|minus)\b|(?:net of|excluding)(?= (?:form +)?p?\d{3}\.\d))"
    r"|(?P<through>(?:through|thru|to)\b|\.\.+)"
    r"|(?P<dash>-)"
    r"|(?P<filler>(?:form|sum|of|at|the|sched(?:ule)?)\b)"
    r"|(?P<letter>[a-ox](?![a-z]))"
    r"|(?P<word>[a-z]+|[*=$%])"
)
_JOINS = ("plus", "minus", "through", "dash")
# What else has three-digit numbers, or pages of its own.
_NOT_A_PAGE = re.compile(
    r"(?:\b(?:acc(?:oun)?ts?|a/c|order|fasb?|asc|docket|section|lines?|no)\W*|[$\d][,.]?|\d[-/])$"
)
_OTHER_DOCUMENT = re.compile(
    r"\b(?:exh(?:ibit)?|testimony|tariff|order|opinion|10-?k|form\s*(?:no\.?\s*)?\d)"
)
_FIRST_PAGE, _LAST_PAGE = 100, 450
_MOST_LINES = 200


class CitedTerm(NamedTuple):
    """One place of a citation. In a range of lines, a "(Less)" line's `sign` is -1."""

    place: FormPlace
    sign: int = 1
    is_column_assumed: bool = False


class _Token(NamedTuple):
    kind: str
    text: str
    gap: str  # the punctuation between it and the token before
    start: int
    end: int


@dataclass(slots=True)
class _PageLines:
    """Lines of one page that share their columns. Each line and column has its sign."""

    page: int
    sign: int = 1
    lines: list[tuple[str, int]] = field(default_factory=list)
    columns: list[tuple[str, int]] = field(default_factory=list)


def read_terms(text: str, is_form1: bool) -> tuple[tuple[CitedTerm, ...], str] | None:
    """The terms of the first citation in a lower-case text, and the text that follows it."""
    tokens = _tokens(text)
    for index, token in enumerate(tokens):
        before = text[: token.start]
        is_paged = index > 0 and tokens[index - 1].kind == "page"
        if not _is_page(token) or (not is_paged and _NOT_A_PAGE.search(before)):
            continue
        if _OTHER_DOCUMENT.search(before) and not is_form1:
            return None
        reader = _Reader(tokens, index)
        terms, first = reader.terms(), reader.groups[0]
        is_whole = bool(terms) and not terms[0].is_column_assumed
        is_known = is_whole and any(t.place.column in columns_of(*t.place[:2]) for t in terms)
        is_dotted = bool(re.match(r"\d+(-\d+)?([./;])\s?\d+\2?\s?[a-o]\b", text[token.start :]))
        is_named = index > 0 and tokens[index - 1].text == "form"
        has_parts = bool(first.lines or first.columns) or token.text == text.strip()
        if is_known or is_dotted or is_named or (is_paged and (has_parts or is_form1)):
            return terms, text[reader.end :]
        if is_form1 and has_parts and not re.search("[a-z]{3}", before.replace("form", "")):
            return terms, text[reader.end :]
    return None


def _tokens(text: str) -> list[_Token]:
    tokens, end = [], 0
    for match in _TOKEN.finditer(text):
        gap = text[end : match.start()]
        end = match.end()
        tokens.append(_Token(match.lastgroup or "", match[0], gap, match.start(), end))
    return tokens


def _is_page(token: _Token) -> bool:
    return (
        token.kind == "number"
        and len(token.text) == 3
        and (_FIRST_PAGE <= int(token.text) <= _LAST_PAGE)
    )


class _Reader:
    """Reads tokens from a page's number on, for as long as they are part of a citation."""

    def __init__(self, tokens: list[_Token], index: int) -> None:
        self._tokens, self._index = tokens, index
        self._is_sum = any(token.text == "sum" for token in tokens)
        self._is_unnumbered = False
        self._sign, self._is_bracketed = 1, False
        self.groups: list[_PageLines] = []
        self.end = 0
        self._page()
        join, readers = None, {"number": self._number, "letter": self._letter}
        while (token := self._peek()) and not self._is_workbooks_own_line():
            if token.kind in _JOINS:
                join = token
                self._index += 1
            elif token.kind in ("page", "line", "column", "filler"):
                self._index += 1
            elif token.kind in readers and readers[token.kind](join):
                join = None
            else:
                break

    def terms(self) -> tuple[CitedTerm, ...]:
        """Nothing, unless every part names its line."""
        terms = []
        for position, group in enumerate(self.groups):
            schedule = schedule_of(group.page)
            # "207 col. g & 206 col. b, line 58" and "col. b, lines 88 and 92" share their parts.
            nearest = (*self.groups[position:], *self.groups[position::-1])
            alike = [each for each in nearest if schedule_of(each.page) == schedule]
            shared = next((each.lines for each in alike if each.lines), [])
            lines = group.lines or [(line, group.sign) for line, _ in shared]
            columns = next((each.columns for each in alike if each.columns), [])
            if schedule is None or not lines or self._is_unnumbered:
                return ()
            for line, line_sign in lines:
                assumed = "" if columns else usual_column(group.page, line)
                if not columns and not assumed:
                    return ()
                for column, sign in columns or [(assumed, 1)]:
                    place = FormPlace(schedule, line, column)
                    terms.append(CitedTerm(place, line_sign * sign, bool(assumed)))
        return tuple(terms)

    def _peek(self, ahead: int = 0) -> _Token | None:
        index = self._index + ahead
        return self._tokens[index] if 0 <= index < len(self._tokens) else None

    def _kind(self, ahead: int) -> str:
        return token.kind if (token := self._peek(ahead)) else ""

    def _take(self) -> _Token:
        token = self._tokens[self._index]
        self._index, self.end = self._index + 1, token.end
        return token

    def _is_workbooks_own_line(self) -> bool:
        """In "207.58.g less Line 4", the line that is spelled out is not the form's."""
        before, after = self._tokens[: self._index], self._tokens[self._index :]
        is_first_spelled = self._kind(0) == "line" and all(t.kind != "line" for t in before)
        is_complete = bool(self.groups[-1].lines and self.groups[-1].columns)
        return is_first_spelled and is_complete and all(t.kind != "letter" for t in after)

    def _follow(self, join: _Token | None) -> None:
        """Take the sign of the next term. "Less" goes on through a list, or a bracket."""
        following = (each for each in self._tokens if join and each.start > join.start)
        if join and join.kind in ("minus", "dash"):
            self._sign, self._is_bracketed = -1, "(" in next(following).gap
        elif join and (")" in join.gap or not self._is_bracketed) and join.text in ("+", "plus"):
            self._sign, self._is_bracketed = 1, False

    def _page(self) -> None:
        page = int(self._take().text)
        last = self._peek(1)
        if self._kind(0) == "dash" and last and last.kind == "number":
            # A range of pages, as 320-323 or 320-23, and not page 321, line 112.
            number = int(str(page)[: max(3 - len(last.text), 0)] + last.text[:4])
            if page < number <= page + 4 and schedule_of(number) == schedule_of(page):
                self._index += 1
                self._take()
                page = number if schedule_of(page) == 204 else page
        half = self._peek()
        if page == 401 and half and half.kind == "letter" and not half.gap:  # 401a and 401b
            self._take()
        self.groups.append(_PageLines(page, self._sign))

    def _number(self, join: _Token | None) -> bool:
        token, group, kind = self._tokens[self._index], self.groups[-1], join.kind if join else ""
        if self._starts_page():
            is_range = kind == "through" or (kind == "dash" and self._is_sum)
            schedule = schedule_of(int(token.text))
            if not (is_range and schedule == schedule_of(group.page) and self._kind(1) == "number"):
                self._follow(join)
                self._page()
                return True
            self._take()
            token = self._tokens[self._index]
        gaps = (token.gap, self._tokens[self._index - 1].gap if self._kind(-1) == "line" else "")
        kind = "through" if group.lines and not join and ":" in gaps else kind  # "L24:L26"
        is_listed = kind or "," in token.gap or ";" in token.gap or self._kind(-1) == "line"
        if not 0 < int(token.text[:4]) <= _MOST_LINES or (group.lines and not is_listed):
            return False
        if self._kind(1) == "word" and join and self._tokens[self._index + 1].text[:2] == "mo":
            return False  # "- 13 month average"
        line = self._line()
        last = group.lines[-1] if group.lines else None
        if last and kind in ("through", "dash") and line_order(line) > line_order(last[0]):
            group.lines[-1:] = _range(group.page, last[0], line, last[1])
            return True
        self._follow(join if last else None)
        if last and group.columns:
            self.groups.append(_PageLines(group.page, self._sign))
        self.groups[-1].lines.append((line, self._sign))
        return True

    def _starts_page(self) -> bool:
        token, following, group = self._tokens[self._index], self._peek(1), self.groups[-1]
        if not _is_page(token) or self._kind(-1) == "line":
            return False
        if self._kind(-1) == "page":
            return True
        if not (group.lines or group.columns) or following is None:
            return False
        page = int(token.text)
        if following.kind == "dash":
            return page > _MOST_LINES or schedule_of(page) == page
        is_followed = following.kind == "number" and "," not in following.gap
        is_decimal = f"{page}.{following.text}" in lines_of(schedule_of(group.page) or 0)
        return page > _MOST_LINES or following.kind == "line" or (is_followed and not is_decimal)

    def _line(self) -> str:
        line = str(int(self._take().text[:4]))
        part = self._peek()
        if part and part.kind == "number" and part.gap == ".":
            line += f".{self._take().text[:3]}"
        return line

    def _letter(self, join: _Token | None) -> bool:
        token, group = self._tokens[self._index], self.groups[-1]
        letter = token.text
        if letter == "x":  # "214.x.d" stands for whichever line it is
            self._is_unnumbered = self._is_unnumbered or not group.lines
            return not group.lines and bool(self._take())
        if not group.columns:
            group.columns.append((self._take().text, 1))
            return True
        last, sign = group.columns[-1]
        is_listed = join or "," in token.gap or "/" in token.gap or self._kind(-1) == "column"
        if letter != last and not is_listed:
            return False
        self._take()
        if join and join.kind in ("through", "dash") and letter > last:
            group.columns += [(chr(each), sign) for each in range(ord(last) + 1, ord(letter) + 1)]
        elif letter != last:  # "62.c through 67.c" repeats its column
            self._follow(join)
            group.columns.append((letter, self._sign * group.sign))
        return True


def _range(page: int, first: str, last: str, sign: int) -> list[tuple[str, int]]:
    """The lines from one to another, as their total takes them: a "(Less)" line is deducted."""
    schedule, low, high = schedule_of(page) or 0, line_order(first), line_order(last)
    numbered = {*map(str, range(low[0], high[0] + 1)), *lines_of(schedule)}
    lines = sorted((each for each in numbered if low <= line_order(each) <= high), key=line_order)
    are_less = [FormPlace(schedule, line, "").is_deducted for line in lines]
    return [
        (line, -sign if is_less and not all(are_less) else sign)
        for line, is_less in zip(lines, are_less, strict=True)
    ]
