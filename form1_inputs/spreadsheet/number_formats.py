"""What Excel's format codes say of a number, and how they show it in US English."""

import calendar
import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from form1_inputs.spreadsheet.coercion import UnworkableError, to_figure, to_text
from statements.units import round_half_up

_TOKEN = re.compile(
    r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm|y+|m+|d+|h+|s+|e[-+]|.', re.IGNORECASE | re.DOTALL
)
_DIGITS = ("0", "#", "?")
_UNSUPPORTED = "to4 does not work its number format"
_SUFFIXES = {"k": 1_000, "m": 1_000_000, "mm": 1_000_000}


class NumberFormat(NamedTuple):
    """`divisor` is 1,000 for a format that ends in a comma, and `suffix_scale` for one in "k".

    It `is_fixed` unless it shows a fraction, an exponent or a time.
    """

    decimals: int | None
    is_percent: bool
    currency: str
    is_grouped: bool = False
    divisor: int = 1
    suffix_scale: int | None = None
    is_fixed: bool = False


def rounded_text(number: float, decimals: int, *, is_grouped: bool) -> str:
    rounded = round_half_up(to_figure(number), decimals)
    return f"{rounded:,f}" if is_grouped else f"{rounded:f}"


def formatted(number: float, code: str, day_zero: date) -> str:
    """Raises UnworkableError for a fraction, an exponent, a condition or an elapsed time."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        elif re.match(r"\[([<>=]|[hms]+\])|e[-+]", token, re.IGNORECASE):
            raise UnworkableError(_UNSUPPORTED)
        else:
            sections[-1].append(token)
    index = 1 if number < 0 else 0 if number else 2
    index = index if index < len(sections) else 0
    tokens = sections[index]
    if any(token[0].lower() in "ymdhs" for token in tokens):
        moment = datetime.combine(day_zero, time()) + timedelta(seconds=round(number * 86_400))
        return _as_date(moment, tokens)
    text = _as_number(abs(number), tokens)
    return f"-{text}" if number < 0 and not index and re.search("[1-9]", text) else text


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat:
    """What a format shows of a positive number."""
    tokens = list(takewhile(lambda token: token != ";", _TOKEN.findall(code)))
    places = [index for index, token in enumerate(tokens) if token in _DIGITS]
    literals = "".join(map(_literal, tokens))
    currency = next((sign for sign in "£€¥$" if sign in literals), "")
    if not places:
        return NumberFormat(None, "%" in tokens, currency)
    digits = "".join(token for token in tokens if len(token) == 1 or token[0] in "eE")
    fraction = re.search(r"\.([0#?]+)", digits)
    commas = len(_scaling_commas(tokens, places[-1]))
    suffix = "".join(map(_literal, tokens[places[-1] + 1 + commas :])).strip(" )").lower()
    return NumberFormat(
        len(fraction[1]) if fraction else 0,
        "%" in tokens,
        currency,
        "," in tokens[places[0] : places[-1]],
        1000 ** min(3, commas),
        _SUFFIXES.get(suffix),
        not any(token[0].lower() in "ymdhse/" for token in tokens),
    )


def decimals_shown(code: str) -> int | None:
    """The decimal places of the number itself that a format shows, if it fixes them."""
    form = number_format(code)
    if form.decimals is None or not form.is_fixed:
        return None
    return form.decimals + 2 * form.is_percent - len(str(form.divisor)) + 1


def _scaling_commas(tokens: list[str], last_digit: int) -> list[int]:
    """Where the commas after the last digit are, each of which divides by a thousand."""
    return list(takewhile(lambda n: tokens[n] == ",", range(last_digit + 1, len(tokens))))


def _literal(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if len(token) == 1:
        return token
    return {'"': token[1:-1], "\\": token[1], "_": " ", "*": "", "[": ""}.get(token[0], token)


def _as_number(number: float, tokens: list[str]) -> str:
    places = [index for index, token in enumerate(tokens) if token in _DIGITS]
    if not places:
        general = ("general", "@")
        return "".join(to_text(number) if t.lower() in general else _literal(t) for t in tokens)
    if "/" in tokens:
        raise UnworkableError(_UNSUPPORTED)
    point = tokens.index(".") if "." in tokens else len(tokens)
    whole, fraction = [n for n in places if n < point], [n for n in places if n > point]
    scaling = _scaling_commas(tokens, places[-1])
    grouping = [n for n in range(whole[0], whole[-1]) if tokens[n] == ","] if whole else []
    number *= 100 ** tokens.count("%") / 1000 ** len(scaling)
    before, _, after = rounded_text(number, len(fraction), is_grouped=False).partition(".")
    shown = ["" if n in scaling + grouping else _literal(each) for n, each in enumerate(tokens)]
    padding = {"0": "0", "#": "", "?": " "}
    after, before = after.rstrip("0"), before.lstrip("0")
    for count, index in enumerate(fraction):
        shown[index] = after[count : count + 1] or padding[tokens[index]]
    for index in reversed(whole):
        digits, before = (before, "") if index == whole[0] else (before[-1:], before[:-1])
        shown[index] = digits or padding[tokens[index]]
    if not whole:
        shown[point] = f"{before}."
    elif grouping:
        span = slice(whole[0], whole[-1] + 1)
        shown[span] = [re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", "".join(shown[span]))]
    return "".join(shown)


def _as_date(moment: datetime, tokens: list[str]) -> str:
    codes = [token.lower() for token in tokens]
    fields = [index for index, code in enumerate(codes) if code[0] in "ymdhs"]
    hour = (moment.hour - 1) % 12 + 1 if "am/pm" in codes else moment.hour
    shown = [_literal(token) for token in tokens]
    if "am/pm" in codes:
        shown[codes.index("am/pm")] = "AM" if moment.hour < 12 else "PM"
    letters = "".join(codes[index][0] for index in fields)
    for count, index in enumerate(fields):
        letter, length = codes[index][0], len(codes[index])
        is_minute = letters[:count].endswith("h") or letters[count + 1 :].startswith("s")
        if letter == "y":
            shown[index] = str(moment.year)[-4 if length > 2 else -2 :]
        elif letter in "md" and length > 2:
            month, day = calendar.month_name[moment.month], calendar.day_name[moment.weekday()]
            shown[index] = (month if letter == "m" else day)[: {3: 3, 5: 1}.get(length)]
        else:
            m = moment.minute if is_minute else moment.month
            number = {"m": m, "d": moment.day, "h": hour, "s": moment.second}[letter]
            shown[index] = str(number).zfill(min(length, 2))
    return "".join(shown)
