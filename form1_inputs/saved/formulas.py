"""Comparing formulas, however a spreadsheet program has respelled them."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import TypeAlias

from form1_inputs.spreadsheet.addresses import a1, column_number

_SHEET = r"(?:'(?P<quoted>(?:[^']|'')+)'|(?P<bare>[^\s'\"!(),;:+\-*/^&=<>]+))!"
_TOKEN = re.compile(
    r'"(?:[^"]|"")*"'
    rf"|(?:{_SHEET})?(?P<first>\$?[A-Z]{{1,3}}\$?[0-9]{{1,7}})"
    r"(?::(?P<last>\$?[A-Z]{1,3}\$?[0-9]{1,7}))?"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:E[-+]?[0-9]{1,3})?%?)"
    r"|[^\W\d][\w.]*|\S",
    re.IGNORECASE,
)
_CELL = re.compile(r"\$?([A-Za-z]+)\$?([0-9]+)")
_ANCHOR = re.compile(
    rf"=\s*COLUMN\({_SHEET}\$?(?P<column>[A-Z]{{1,3}})[$:0-9A-Z]*\)", re.IGNORECASE
)

# From a sheet's name, a row and a column as they were written, to what they are now.
Move: TypeAlias = Callable[[str, int, int], tuple[str, int, int]]


def anchored_column(formula: str) -> tuple[str, int] | None:
    """The sheet and column that one of the manifest's formulas points at, if it still does."""
    match = _ANCHOR.fullmatch(formula)
    if not match or _sheet(match).startswith("#REF"):
        return None
    return _sheet(match), column_number(match["column"])


def moved(formula: str, sheet: str, move: Move) -> str:
    """One of our formulas, as it should read now that its cells have moved."""

    def follow(token: re.Match[str]) -> str:
        if not token["first"]:
            return token[0]
        ends = [move(_sheet(token) or sheet, *_cell(end)) for end in _ends(token)]
        name = ends[0][0].replace("'", "''")
        cells = ":".join(a1(row, column) for _, row, column in ends)
        return f"'{name}'!{cells}" if _sheet(token) else cells

    return _TOKEN.sub(follow, formula)


def is_same(one: str, other: str, sheet: str) -> bool:
    """Whether two formulas agree but for quotes, dollar signs, case, spaces and number forms."""
    return one == other or _meaning(one, sheet) == _meaning(other, sheet)


def _meaning(formula: str, sheet: str) -> list[object]:
    return [_token(each, sheet) for each in _TOKEN.finditer(formula)]


def _token(token: re.Match[str], sheet: str) -> object:
    if token["first"]:
        return (_sheet(token) or sheet).casefold(), *map(_cell, _ends(token))
    if digits := token["number"]:
        number = Decimal(digits.removesuffix("%")).scaleb(-2 if digits.endswith("%") else 0)
        return f"{number.normalize():.14e}" if number else "0"  # Excel keeps 15 digits.
    return token[0].casefold()


def _sheet(match: re.Match[str]) -> str:
    return (match["quoted"] or match["bare"] or "").replace("''", "'")


def _ends(token: re.Match[str]) -> list[str]:
    return [end for end in (token["first"], token["last"]) if end]


def _cell(text: str) -> tuple[int, int]:
    match = _CELL.fullmatch(text)
    assert match is not None
    return int(match[2]), column_number(match[1])
