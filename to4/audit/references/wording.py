"""Finding the reference in a text that may have a label and remarks around it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise, takewhile

from to4.audit.references.expressions import AGGREGATES, Expression, Pointer, negated
from to4.audit.references.grammar import readings
from to4.audit.references.rewording import reworded
from to4.audit.references.tokens import PLACES, Token, Vocabulary
from to4.audit.written import NEGATED

_SENT = re.compile(
    r"(?i)(?:^|[(\[,;] ?|\b(?:carr(?:y|ied)|forward(?:ed)?|goes|flows|ties?|enter(?:ed)?) )"
    r"(?:to|used (?:in|on)) (?=.{0,40}\d)"
)
# Lines of another document. In "Prior Year Cost (line 3 + line 4)" the words are only a label.
_ELSEWHERE = re.compile(
    r"(?i)\b(?:(?:prior|previous|last|preceding) (?:year|filing|cycle|period|annual|update)"
    r"|form (?:no\.? ?)?\d|f[fm]1\b|docket\b)(?!.*[(=].*\d)"
)
_OPERATORS = frozenset({"+", "-", "dash", "*", "/", "^"})
_OPENERS = frozenset({"neg", "product", "difference", "ratio", *AGGREGATES})
_WORKING = _OPERATORS | _OPENERS
_OF_A_LABEL = frozenset({"dash", "-", "mark", "symbol"})
_PLAIN_PLACES = frozenset({"line", "lines", "column", "sheet", "page"})
_MOST_TOKENS = 120


@dataclass(frozen=True)
class Reference:
    """What a text says that a figure is. It has no readings if it is not understood.

    `is_whole` unless words that might matter were passed over. `is_sent` if it says where the
    figure goes, and not where it comes from.
    """

    text: str
    tokens: tuple[Token, ...] = ()
    is_whole: bool = True
    is_negated: bool = False
    is_sent: bool = False

    def readings(self, omits_line: bool = False) -> Iterator[Expression]:
        for each in readings(self.tokens, omits_line) if self.tokens else ():
            yield negated(each) if self.is_negated else each

    def as_negated(self) -> "Reference":
        """As "enter negative" makes it, unless it has a minus of its own."""
        kinds = [each.kind for each in self.tokens if each.kind != "("]
        has_minus = kinds[:1] in (["neg"], ["dash"]) or ("*", "dash") in pairwise(kinds)
        return self if has_minus or self.is_sent else replace(self, is_negated=True)

    @property
    def is_firm(self) -> bool:
        """Whether it is read whole, and names lines or columns and not only symbols."""
        return self.is_whole and self.names("line", "lines", "column", "mark")

    def names(self, *kinds: str) -> bool:
        return any(each.kind in kinds for each in self.tokens)

    @cached_property
    def sheet_alone(self) -> str:
        """The sheet, if it names nothing more."""
        first = next(self.readings(), None) if self.names("sheet") else None
        is_alone = isinstance(first, Pointer) and not first.line
        return first.sheet if isinstance(first, Pointer) and is_alone else ""


def references_in(text: str, vocabulary: Vocabulary, is_label: bool = False) -> list[Reference]:
    """None if the text names no place in the workbook, and two for "line 3 / 52; line 3 / 7"."""
    if _ELSEWHERE.search(text):
        return []
    source, *sent = _SENT.split(reworded(NEGATED.sub(" ", text)), maxsplit=1)
    found = []
    for part, is_sent in ((source, False), *((each, True) for each in sent)):
        tokens = vocabulary.tokens(part)
        if not any(map(_is_telling, _sides(tokens))):
            continue
        spans = [] if len(tokens) > _MOST_TOKENS else _expressions(tokens)
        # Outside a label, unknown words before a line may name a sheet that it is on.
        is_open = not is_label and _follows_words(tokens)
        is_plain = any(each.kind in _PLAIN_PLACES for each in tokens)
        for span, is_whole in spans or [((), False)] * is_plain:
            found.append(Reference(text, span, is_whole and not is_open, is_sent=is_sent))
    return [each.as_negated() for each in found] if NEGATED.search(text) else found


def _follows_words(tokens: Sequence[Token]) -> bool:
    kinds = list(takewhile(lambda kind: kind not in _PLAIN_PLACES, (each.kind for each in tokens)))
    return "word" in kinds and {"(", "="}.isdisjoint(kinds)


def _is_telling(tokens: Sequence[Token]) -> bool:
    """A lone (a) marks a column or a note, and a symbol among words is part of a label."""
    kinds = [each.kind for each in tokens]
    if {"line", "lines", "sheet"}.intersection(kinds):
        return True
    is_arithmetic = not _WORKING.isdisjoint(kinds)
    if "column" in kinds:
        return is_arithmetic
    return is_arithmetic and "word" not in kinds and not PLACES.isdisjoint(kinds)


def _sides(tokens: Sequence[Token]) -> list[Sequence[Token]]:
    return _split(tokens, [at for at, each in enumerate(tokens) if each.kind == "="])


def _split(tokens: Sequence[Token], cuts: Sequence[int]) -> list[Sequence[Token]]:
    edges = [-1, *cuts, len(tokens)]
    return [tokens[edges[at] + 1 : edges[at + 1]] for at in range(len(edges) - 1)]


def _expressions(tokens: Sequence[Token]) -> list[tuple[tuple[Token, ...], bool]]:
    sides = [each for each in _sides(tokens) if _is_telling(each)]
    found = [span for side in sides if (span := _expression(side))]
    if len(sides) > 1:
        worked = [each for each in found if any(x.kind in _WORKING for x in each[0])]
        return worked if len(worked) == 1 else [(span, False) for span, _ in found]
    cuts = [at for at, each in enumerate(tokens) if each.text == ";"]
    clauses = _split(tokens, cuts)
    if cuts and all(any(each.kind in ("line", "lines") for each in x) for x in clauses):
        are_worked = all(any(each.kind in _OPERATORS for each in x) for x in clauses)
        is_bracketed = (tokens[0].kind, tokens[-1].kind) == ("(", ")")
        # "Line 2; cost is line 3 / line 2" speaks of two figures.
        is_introduced = any(each[0].kind == "word" for each in clauses[1:])
        if is_introduced or (are_worked and (is_bracketed or not found)):
            return [span for clause in clauses if (span := _expression(clause))]
    return found


def _expression(given: Sequence[Token]) -> tuple[tuple[Token, ...], bool] | None:
    """The longest run that reads, with every place in it, and whether nothing telling is lost."""
    anchors = [at for at, each in enumerate(given) if each.kind in _PLAIN_PLACES]
    anchors = anchors or [at for at, each in enumerate(given) if each.kind in PLACES]
    words = [at for at, each in enumerate(given) if each.kind == "word"]
    first, last = anchors[0], anchors[-1]
    earliest = max((at + 1 for at in words if at < first), default=0)
    latest = min((at for at in words if at > last), default=len(given))
    for start in range(earliest, first + 1):
        # What follows a label's words directly is still the label's.
        if start == earliest < first and start and given[start].kind in _OF_A_LABEL:
            continue
        if given[start].kind == "-" and given[start + 1].kind == "(":
            continue
        for end in range(latest, last, -1):
            span, is_whole = _without_names(given[start:end])
            if _is_telling(span) and any(islice(readings(span), 1)):
                is_whole &= _is_only_label(given[:start], span) and _is_aside(given[end:], span)
                return span, is_whole
    return None


def _without_names(tokens: Sequence[Token]) -> tuple[tuple[Token, ...], bool]:
    """Without its words. Nothing is lost with those that only name the line which follows them."""
    kept: list[Token] = []
    is_whole, is_naming = True, False
    for token in _without_asides(tokens):
        if token.kind == "word" or (is_naming and token.kind in ("of", "and", "symbol")):
            is_naming = True
            continue
        if is_naming and token.kind != "(":
            # "Attachment 5 - Cost Support, line 3" has the sheet's title.
            before = [each.kind for each in kept[-2:]]
            is_title = "sheet" in before and token.kind in (",", "line", "lines", "page")
            is_whole &= is_title
            if is_title and before[-1] != "sheet":
                kept.pop()
        is_naming = False
        kept.append(token)
    return tuple(kept), is_whole


def _without_asides(tokens: Sequence[Token]) -> list[Token]:
    """Without the names in "Line 3 (Distribution) + Line 4 (General)"."""
    kept: list[Token] = []
    for token in tokens:
        kept.append(token)
        if token.kind == ")":
            start = max((at for at, each in enumerate(kept) if each.kind == "("), default=0)
            is_name = {each.kind for each in kept[start + 1 : -1]} == {"word"}
            if is_name and start and kept[start - 1].kind == "number":
                del kept[start:]
    return kept


def _is_only_label(before: Sequence[Token], span: Sequence[Token]) -> bool:
    kinds = [each.kind for each in before if each.kind != "("]
    if not kinds or kinds == ["-"]:
        return True
    if kinds[-1] in ("*", "/", "+", "-") or kinds[:3] == ["number", "/", "number"]:
        return False
    is_set_off = span[0].kind == "(" or before[-1].kind == "("
    is_worked = any(x.kind in _OPERATORS or x.kind == "through" for x in span)
    return is_set_off or span[0].kind in _OPENERS or is_worked


def _is_aside(after: Sequence[Token], span: Sequence[Token]) -> bool:
    kinds = [each.kind for each in after if each.kind not in (",", ")", "mark")]
    if not kinds:
        return True
    is_closed = span[-1].kind == ")" or kinds[0] == "("
    return is_closed and (_OPERATORS | {"number"}).isdisjoint(kinds)
