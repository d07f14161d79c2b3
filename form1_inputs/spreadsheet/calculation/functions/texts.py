"""Text functions, from which labels and references are often built."""

import re

from form1_inputs.spreadsheet.calculation.functions.criteria import wildcard_pattern
from form1_inputs.spreadsheet.calculation.functions.registry import function
from form1_inputs.spreadsheet.calculation.scope import Argument, Scope
from form1_inputs.spreadsheet.coercion import BAD_VALUE, FormulaError, fitted, to_text
from form1_inputs.spreadsheet.contents import Value
from form1_inputs.spreadsheet.number_formats import formatted, rounded_text

_LONGEST = 32_768


def _at_least(least: int, number: int) -> int:
    if number < least:
        raise FormulaError(BAD_VALUE)
    return min(number, _LONGEST)


function("CONCATENATE", "t|t...")(lambda _, *texts: fitted("".join(texts)))
function("LEN", "t")(lambda _, text: float(len(text)))
function("UPPER", "t")(lambda _, text: text.upper())
function("LOWER", "t")(lambda _, text: text.lower())
function("PROPER", "t")(lambda _, text: text.title())
function("TRIM", "t")(lambda _, text: re.sub(" +", " ", text).strip(" "))
function("CLEAN", "t")(lambda _, text: re.sub(r"[\x00-\x1f]", "", text))
function("EXACT", "tt")(lambda _, one, other: one == other)
function("LEFT", "t|i")(lambda _, text, count=1: text[: _at_least(0, count)])
function("RIGHT", "t|i")(lambda _, text, count=1: text[::-1][: _at_least(0, count)][::-1])
function("MID", "tii")(lambda _, text, at, n: text[_at_least(1, at) - 1 :][: _at_least(0, n)])
function("REPT", "ti")(lambda _, text, n: fitted(text * min(_at_least(0, n), _repeats(text))))
function("HYPERLINK", "v|v")(lambda _, *parts: parts[-1])


def _repeats(text: str) -> int:
    """How many of a text are just too long for a cell."""
    return _LONGEST // max(len(text), 1) + 1


@function("CHAR", "i")
def _character(_: Scope, code: int) -> Value:
    return bytes([code]).decode("cp1252", "replace") if 1 <= code <= 255 else BAD_VALUE


@function("CODE", "t")
def _code(_: Scope, text: str) -> Value:
    return float(text[0].encode("cp1252", "replace")[0]) if text else BAD_VALUE


@function("CONCAT", "r|r...")
def _concat(scope: Scope, *arguments: Argument) -> str:
    return fitted("".join(to_text(value) for value, _ in scope.listed(arguments)))


@function("TEXTJOIN", "tbr|r...")
def _join(scope: Scope, separator: str, skips_empty: bool, *arguments: Argument) -> str:
    texts = [to_text(item) for each in arguments for item in scope.matrix(each).items]
    texts = [text for text in texts if text or not skips_empty]
    if len(separator) * (len(texts) - 1) > _LONGEST:
        raise FormulaError(BAD_VALUE)
    return fitted(separator.join(texts))


@function("FIND", "tt|i")
def _find(_: Scope, wanted: str, text: str, start: int = 1) -> Value:
    found = text.find(wanted, _at_least(1, start) - 1)
    return BAD_VALUE if found < 0 else found + 1.0


@function("SEARCH", "tt|i")
def _search(_: Scope, wanted: str, text: str, start: int = 1) -> Value:
    found = wildcard_pattern(wanted, is_whole=False).search(text, _at_least(1, start) - 1)
    return found.start() + 1.0 if found and start <= len(text) + 1 else BAD_VALUE


@function("REPLACE", "tiit")
def _replace(_: Scope, text: str, start: int, count: int, new: str) -> str:
    before = _at_least(1, start) - 1
    return fitted(text[:before] + new + text[before + _at_least(0, count) :])


@function("SUBSTITUTE", "ttt|i")
def _substitute(_: Scope, text: str, old: str, new: str, which: int | None = None) -> str:
    parts = text.split(old) if old else [text]
    if which is None:
        if len(new) * (len(parts) - 1) > _LONGEST:
            raise FormulaError(BAD_VALUE)
        return fitted(new.join(parts))
    if _at_least(1, which) >= len(parts):
        return text
    return fitted(old.join(parts[:which]) + new + old.join(parts[which:]))


@function("VALUE", "v")
def _value(scope: Scope, value: Value) -> Value:
    return BAD_VALUE if isinstance(value, bool) else scope.number(value)


@function("TEXT", "vt")
def _text(scope: Scope, value: Value, code: str) -> str:
    if isinstance(value, bool):
        return to_text(value)
    try:
        return formatted(scope.number(value), code, scope.book.day_zero)
    except FormulaError:
        return to_text(value)


@function("FIXED", "n|ib")
def _fixed(_: Scope, number: float, decimals: int = 2, is_ungrouped: bool = False) -> str:
    return rounded_text(number, decimals, is_grouped=not is_ungrouped)


@function("DOLLAR", "n|i")
def _dollar(_: Scope, number: float, decimals: int = 2) -> str:
    text = f"${rounded_text(abs(number), decimals, is_grouped=True)}"
    return f"({text})" if number < 0 else text
