"""The part of a reference's grammar that names places: sheets, pages, lines and columns."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from form1_inputs.spreadsheet.meaning.line_numbers import whole_part
from to4.audit.references.expressions import AGGREGATES, Expression, Pointer, Working
from to4.audit.references.tokens import Token

_END = Token("end")
_LINES = ("line", "lines")
_STARTS_A_PLACE = ("sheet", "page", "column", "mark", *_LINES)


class NotAnExpressionError(Exception):
    """The tokens do not follow the grammar."""


class PlaceParser:
    """Reads tokens once. `script` says at which doubtful points to take the less likely way."""

    def __init__(self, tokens: Sequence[Token], script: Sequence[bool]) -> None:
        self._tokens = tokens
        self._script = script
        self._at = 0
        self.choices = 0
        self._last: Pointer | None = None
        self._setting = Pointer()
        self._is_summing = False

    @cached_property
    def _marks_are_lines(self) -> bool:
        """Whether (3) is a line, and not a column."""
        return self._either(False)

    def _either(self, likelier: bool) -> bool:
        self.choices += 1
        is_other = self.choices <= len(self._script) and self._script[self.choices - 1]
        return likelier != is_other

    def _peek(self, ahead: int = 0) -> Token:
        at = self._at + ahead
        return self._tokens[at] if 0 <= at < len(self._tokens) else _END

    def _take(self, *kinds: str) -> Token | None:
        token = self._peek()
        if token.kind not in kinds:
            return None
        self._at += 1
        return token

    def _place(self) -> Expression | None:
        """A sheet, a page, lines and columns, in any order and each at most once.

        None for a sheet or page that is that of all which follows.
        """
        sheet, page = "", None
        lines: list[tuple[str, str]] = []
        columns: list[tuple[str, str]] = []
        start = self._at
        while True:
            ahead = int(self._at > start and self._is_joint(lines or columns))
            token = self._peek(ahead)
            is_new = {"sheet": not sheet, "page": page is None, "line": not lines}
            kind = "line" if token.kind == "lines" else token.kind
            if token.kind not in _STARTS_A_PLACE or not is_new.get(kind, not columns):
                break
            if kind in ("sheet", "page") and lines and self._leads_to_line(ahead + 1):
                break
            self._at += ahead + 1
            if kind == "sheet":
                sheet = token.text
            elif kind == "page":
                page = int(token.text)
            elif kind == "line":
                lines = self._runs(token.kind == "lines")
            elif kind == "mark" and token.text.isdigit() and not lines and self._marks_are_lines:
                self._at -= 1
                lines = self._runs(False)
            else:
                columns = self._columns(token, bool(lines))
        if self._at == start:
            raise NotAnExpressionError
        if not lines and (sheet or page) and self._sets_the_scene():
            self._setting = Pointer(sheet, page, column=columns[0][0] if columns else "")
            return None
        last = self._last
        is_one_cell = last and last.line and last.column and not last.last_line
        # In "line 14, column 4 / column 1", both columns are of that line.
        if last and is_one_cell and not (lines or sheet or page) and self._either(True):
            sheet, page, lines = last.sheet, last.page, [(last.line, "")]
        base = self._inherited(Pointer(sheet, page))
        pointers = [
            replace(base, line=line, last_line=last_line, column=column, last_column=last_column)
            for line, last_line in lines or [("", "")]
            for column, last_column in columns or [(base.column, "")]
        ]
        self._last = pointers[-1]
        return listed(pointers)

    def _is_joint(self, has_cells: object) -> bool:
        kind = self._peek().kind
        return kind in (",", "of") or (kind == "dash" and not has_cells)

    def _leads_to_line(self, ahead: int) -> bool:
        while self._peek(ahead).kind in (",", "page"):
            ahead += 1
        return self._peek(ahead).kind in _LINES

    def _sets_the_scene(self) -> bool:
        """Whether a bracket or a sum comes next, as in "Schedule 4, sum of lines 1-3"."""
        ahead = int(self._peek().kind == ",")
        if self._peek(ahead).kind not in ("(", *AGGREGATES):
            return False
        self._at += ahead
        return True

    def _inherited(self, own: Pointer) -> Pointer:
        """A line with no sheet or page may be on those of the line before."""
        last = self._last
        if own.sheet or (own.page is not None and not (last and last.sheet)):
            return own
        if last and (last.sheet or last.page) and self._either(self._is_run_on()):
            return Pointer(last.sheet, own.page or last.page)
        return own if own.page else self._setting

    def _is_run_on(self) -> bool:
        """Whether only additions have come since a sheet or page was named, as in one sum."""
        kinds = [each.kind for each in self._tokens[: self._at]]
        named = max(at for at, kind in enumerate(kinds) if kind in ("sheet", "page"))
        return {"*", "/", ")"}.isdisjoint(kinds[named:])

    def _line_number(self) -> str:
        token = self._take("number", "mark")
        if token is None or token.text[0] == ".":
            raise NotAnExpressionError
        return token.text

    def _runs(self, is_plural: bool) -> list[tuple[str, str]]:
        """The first and last line of each run in "1, 2 & 5-7". A lone line has no last."""
        is_bracketed = self._take("(")
        runs = []
        while True:
            first, last = self._line_number(), ""
            ahead = 1 + (self._peek(1).kind in _LINES)
            end = self._peek(ahead)
            if end.kind in ("number", "mark") and self._is_run(first, end, is_plural):
                self._at += ahead
                last = self._line_number()
            runs.append((first, last))
            ahead = 0
            while ahead < 2 and self._peek(ahead).kind in (",", "and"):
                ahead += 1
            more = ahead + (self._peek(ahead).kind in _LINES)
            if not ahead or self._peek(more).kind != "number":
                break
            self._at += more
        if is_bracketed and not self._take(")"):
            self._tokens = [*self._tokens[: self._at], *_unbracketed(self._tokens[self._at :])]
        return runs

    def _is_run(self, first: str, end: Token, is_plural: bool) -> bool:
        """Whether what joins two line numbers means "through". A dash may mean "less"."""
        joint = self._peek()
        if joint.kind != "dash":
            return joint.kind == "through"
        span = whole_part(end.text) - whole_part(first)
        if span < 0:
            return False
        if self._is_summing:
            return self._either(True) if joint.is_spaced else True
        if self._peek(1).kind in _LINES:
            return False
        is_likely = is_plural and not joint.is_spaced
        return self._either(is_likely) if span > 1 or is_likely else False

    def _columns(self, first: Token, has_lines: bool) -> list[tuple[str, str]]:
        runs = [(first.text, "")]
        while True:
            joint, following = self._peek(), self._peek(1)
            is_bare = following.kind in ("number", "symbol") and len(following.text) <= 2
            is_like = is_bare and following.text.isdigit() == first.text.isdigit()
            if following.kind not in ("column", "mark") and not is_like:
                return runs
            # "Total of (a)-(b)" is a difference, as two neighbours make no run.
            is_next = ord(following.text[0]) - ord(first.text[0]) == 1 and first.kind == "mark"
            if joint.kind == "through" or (
                joint.kind == "dash" and self._is_summing and not is_next
            ):
                runs[-1] = runs[-1][0], following.text.lower()
            elif joint.kind in (",", "and") and not self._leads_to_line(2):
                runs.append((following.text.lower(), ""))
            elif is_like and first.kind == "column" and not has_lines and self._either(True):
                # "Col. 3 x 4"
                column = Token("column", following.text.lower())
                self._tokens = [
                    *self._tokens[: self._at + 1],
                    column,
                    *self._tokens[self._at + 2 :],
                ]
                return runs
            else:
                return runs
            self._at += 2


def _unbracketed(tokens: Sequence[Token]) -> list[Token]:
    """Without the bracket that closes "Lines (3 + 4)"."""
    kinds = [each.kind for each in tokens]
    if ")" not in kinds:
        raise NotAnExpressionError
    return [each for index, each in enumerate(tokens) if index != kinds.index(")")]


def listed(pointers: Sequence[Pointer]) -> Expression:
    """Places named one after another are added, unless they stand one for each column."""
    is_one = len(pointers) == 1 and not (pointers[0].last_line or pointers[0].last_column)
    return pointers[0] if is_one else Working("list", tuple(pointers))
