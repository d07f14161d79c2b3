"""The grammar of a reference. Where its words can be taken in two ways, both are given."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from to4.audit.references.expressions import (
    AGGREGATES,
    Expression,
    Pointer,
    Working,
    negated,
    operation,
)
from to4.audit.references.place_grammar import NotAnExpressionError, PlaceParser, listed
from to4.audit.references.tokens import Token

_MOST_READINGS = 24
_MOST_BRACKETS = 12
_OF_TWO = {"product": "*", "difference": "-", "ratio": "/"}
# The months, weeks, days and scales by which a line is commonly divided.
_USUAL_CONSTANTS = frozenset(
    ["2", "4", "8", "12", "13", "45", "52", "100", "260", "360", "365", "366", "1000"]
)


def readings(tokens: Sequence[Token], omits_line: bool = False) -> Iterator[Expression]:
    """The ways to take the tokens, likeliest first.

    `omits_line` if the workbook is wont to write "Line 2 / 12" for a ratio of two lines.
    """
    scripts: deque[tuple[bool, ...]] = deque([()])
    for _ in range(_MOST_READINGS):
        if not scripts:
            return
        script = scripts.popleft()
        parser = _ReferenceParser(tokens, script, omits_line)
        with suppress(NotAnExpressionError):
            yield parser.whole()
        for taken in range(len(script), parser.choices):
            scripts.append((*script, *[False] * (taken - len(script)), True))


class _ReferenceParser(PlaceParser):
    """The arithmetic that joins places."""

    def __init__(self, tokens: Sequence[Token], script: Sequence[bool], omits_line: bool) -> None:
        super().__init__(tokens, script)
        self._omits_line = omits_line
        self._is_flat = all(each.kind != "(" for each in tokens[1:])

    def whole(self) -> Expression:
        kinds = [each.kind for each in self._tokens]
        if kinds.count("(") > _MOST_BRACKETS:
            raise NotAnExpressionError
        expression = self._sum()
        if self._at < len(self._tokens):
            raise NotAnExpressionError
        return expression

    def _operator(self, *kinds: str) -> Token | None:
        """An operator, with any comma before it."""
        if self._peek().kind == "," and self._peek(1).kind in kinds:
            self._at += 1
        return self._take(*kinds)

    def _sum(self) -> Expression:
        left = self._product(self._unary())
        while token := self._operator("+", "-", "dash") or (
            not self._is_summing and self._peek(1).kind in ("sheet", "page") and self._take("and")
        ):
            operator, right = "+" if token.kind in ("+", "and") else "-", self._unary()
            scales = self._peek().kind == "," and self._peek(1).kind in ("*", "/")
            # Said in words, "line 1 plus line 2 times line 3" may be worked from left to right.
            in_words = self._peek().kind in ("*", "/") and len(self._peek().text) > 1
            halves = self._peek().kind == "/" and self._peek(1).text == "2" and self._is_flat
            if scales or ((in_words or halves) and self._either(False)):
                left = self._product(operation(operator, left, right))
            else:
                left = operation(operator, left, self._product(right))
        return left

    def _product(self, left: Expression) -> Expression:
        while token := self._operator("*", "/", "^") or (
            self._peek(-1).kind in ("number", ")") and self._take("of")
        ):
            operator, right = "*" if token.kind == "of" else token.kind, self._unary()
            is_turned = operator == "*" and right == negated(1.0)
            left = negated(left) if is_turned else operation(operator, left, right)
        return left

    def _unary(self) -> Expression:
        if self._take("neg"):
            return negated(self._sum() if self._either(False) else self._unary())
        if self._at == 0 and (token := self._take("-")):
            # "Less line 4" may give the line, to be subtracted later, or its negative.
            operand = self._unary()
            return negated(operand) if self._either(token.text.lower() == "minus") else operand
        if self._take("dash"):
            return negated(self._unary())
        if token := self._take(*AGGREGATES, *_OF_TWO):
            return self._aggregate(token.kind)
        if self._take("("):
            inner = self._sum()
            if not self._take(")"):
                raise NotAnExpressionError
            return inner
        if self._take("prior") and (token := self._take("column", "mark")):
            return Pointer(column=token.text, is_row_above=True)
        if token := self._take("symbol"):
            return Pointer(symbol=token.text)
        if self._peek().kind == "number":
            return self._bare_number()
        return self._place() or self._unary()

    def _aggregate(self, kind: str) -> Expression:
        was_summing, self._is_summing = self._is_summing, kind in AGGREGATES
        self._take(",")
        is_bracketed = self._take("(")
        if kind == "ratio":
            self._tokens = [Token("and") if x.kind == "through" else x for x in self._tokens]
        read = self._sum if is_bracketed else self._unary
        parts = [read()]
        while self._peek().kind in (",", "and") and self._peek(1).kind not in ("+", "-", "*", "/"):
            self._take(",")
            self._take("and")
            parts.append(read())
        if is_bracketed and not self._take(")"):
            raise NotAnExpressionError
        self._is_summing = was_summing
        items = tuple(item for part in parts for item in _items(part))
        if kind in _OF_TWO and len(items) != 2:
            raise NotAnExpressionError
        first = items[0]
        if kind == "average":
            return self._average(items)
        is_run = isinstance(first, Pointer) and (first.last_line or first.last_column)
        if kind in AGGREGATES and len(items) == 1 and not is_run:
            return first
        return Working(_OF_TWO.get(kind, kind), items)

    def _average(self, items: tuple[Expression, ...]) -> Expression:
        """The word may be only a label, with the working after it: "Average (sum 1-13) / 13"."""
        first = items[0]
        is_sum = isinstance(first, Working) and first.operator == "sum"
        if isinstance(first, Working) and len(items) == 1:
            if not is_sum:
                return first
            items = first.operands
        is_count = is_sum or self._peek(1).text in ("2", "13")
        is_divided = self._peek().kind == "/" and self._either(is_count)
        return Working("sum" if is_divided else "average", items)

    def _bare_number(self) -> Expression:
        """A constant, or a line whose word "line" is understood from the one before."""
        text, before = self._peek().text, self._peek(-1).kind
        may_be_line = (self._last is not None and self._last.line) or self._is_summing
        if may_be_line and not text.endswith("%") and not text.startswith(("0", ".")):
            is_complement = text == "1" and self._peek(1).kind in ("dash", "-", "+", "/")
            if (
                text[0].isalpha()
                or text[-1].isalpha()
                or (self._is_summing and before not in ("*", "/"))
            ):
                is_line = True
            elif text in _USUAL_CONSTANTS and before not in ("+", "-", "dash"):
                is_line = self._either(self._omits_line and not self._follows_run())
            else:
                is_line = self._either(not is_complement and not (text == "1" and before == "dash"))
            if is_line:
                base = replace(self._last or self._setting, last_line="")
                return listed([replace(base, line=a, last_line=b) for a, b in self._runs(False)])
        self._at += 1
        try:
            return float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        except ValueError:
            raise NotAnExpressionError from None

    def _follows_run(self) -> bool:
        return self._last is not None and bool(self._last.last_line)


def _items(expression: Expression) -> list[Expression]:
    if isinstance(expression, Working) and expression.operator in ("list", "+"):
        return [item for operand in expression.operands for item in _items(operand)]
    return [expression]
