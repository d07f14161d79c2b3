"""Numbers as people write them: $1,234, (1,234), 1,234-, a dash for zero, 10.05%."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

from form1_inputs.common.names import quoted
from form1_inputs.tables.cells import US_STYLE, Style
from statements import CurableError

LARGEST = Decimal("1e15")
_MOST_DECIMALS = 60
_PLAIN = re.compile(r"-?[0-9]{1,15}")
_PLAIN_DECIMAL = re.compile(r"-?[0-9]{1,15}\.[0-9]{1,30}")
_SAME = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\u2015", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | {"\u2019": "'"}
)
_CURRENCY = re.compile(r"US\$|USD|\$", re.IGNORECASE)
_PARTS = re.compile(
    r"(?P<before>[-+(]?) *(?P<digits>[0-9.,][0-9.,' ]*?)(?P<exponent>[eE][-+]?[0-9]{1,4})?"
    r" *(?P<percent>%?) *(?P<after>[-)]?) *(?P<late_percent>%?)"
)
_SIGNS = {("", ""): 0, ("+", ""): 0, ("-", ""): 1, ("", "-"): 1, ("(", ")"): 1}
_DIGITS = {
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}([{group}' ])[0-9]{{3}}(?:\1[0-9]{{3}})*)(?:[{mark}][0-9]*)?"
    )
    for mark, group in ((".", ","), (",", "."))
}


def parse_number(text: str, style: Style = US_STYLE) -> Decimal:
    """The exact value; a percentage becomes a fraction. Raises ValueError with the reason."""
    if _PLAIN.fullmatch(text):
        return Decimal(int(text))
    if style.decimal_mark == "." and _PLAIN_DECIMAL.fullmatch(text) and (plain := Decimal(text)):
        return plain
    bare = _bare(text)
    if bare in ("-", "--", "---", "-%", "-0-", "(-)"):
        return Decimal(0)
    parts = _PARTS.fullmatch(bare)
    if not parts or (parts["before"], parts["after"]) not in _SIGNS:
        raise _not_a_number(text)
    percents = len(parts["percent"] + parts["late_percent"])
    if percents > 1 or (percents and _CURRENCY.search(text)):
        raise _not_a_number(text)
    digits = _plain_digits(text, parts["digits"], style)
    value = shifted(Decimal(digits + (parts["exponent"] or "")), -2 * percents)
    negative = _SIGNS[parts["before"], parts["after"]] and value
    return within_range(value.copy_negate() if negative else value)


def shifted(value: Decimal, places: int) -> Decimal:
    """The value times a power of ten, exactly, and written without a positive exponent."""
    sign, digits, exponent = value.as_tuple()
    power = int(exponent) + places
    return Decimal((sign, digits + (0,) * max(power, 0), min(power, 0)))


def within_range(value: Decimal) -> Decimal:
    if not value.is_finite():
        raise _not_a_number(str(value))
    if value.copy_abs() >= LARGEST:
        reason = f"{value:.3e} is too large to be a real figure."
        raise CurableError(reason, "Check the number and its unit.")
    if int(value.as_tuple().exponent) < -_MOST_DECIMALS:
        reason = f"{value:.3e} has more than {_MOST_DECIMALS} decimal places."
        raise CurableError(reason, "Round it.")
    return value


def decimal_mark(texts: Iterable[str], delimiter: str) -> Literal[".", ","] | None:
    """The mark that a file's numbers show. Only semicolons and tabs go with decimal commas."""
    if delimiter not in (";", "\t"):
        return "."
    shown: set[str] = set()
    has_dollar_sign = False
    for text in texts:
        if not _PLAIN.fullmatch(text) and (parts := _PARTS.fullmatch(_bare(text))):
            has_dollar_sign |= "$" in text
            if len(readings := _readings(parts["digits"])) == 1:
                shown.update(readings)
    if shown == {","} and delimiter == ";":
        return ","
    if "," in shown:
        return "." if "." in shown else None
    return "." if shown or has_dollar_sign or delimiter == "\t" else None


def _bare(text: str) -> str:
    words = _CURRENCY.sub("", text[:200].translate(_SAME), count=1).split()
    return " ".join(words).removeprefix("'")


def _readings(digits: str) -> dict[str, str]:
    """The plain digits under each decimal mark that can explain them."""
    return {
        mark: re.sub(rf"[^0-9{mark}]", "", digits).replace(",", ".")
        for mark, form in _DIGITS.items()
        if form.fullmatch(digits) and digits != mark
    }


def _plain_digits(text: str, digits: str, style: Style) -> str:
    readings = _readings(digits)
    if not readings or len(text) > 200:
        raise _not_a_number(text)
    if style.decimal_mark in readings:
        return readings[style.decimal_mark]
    if style.decimal_mark:
        reason = f"{quoted(text)} has a decimal comma, or a separator in the wrong place."
        raise CurableError(reason, "Write every number with a decimal point, as 1234.56.")
    if len(set(readings.values())) > 1:
        reason = (
            f"{quoted(text)} is ambiguous: the file does not show whether its mark is a decimal "
            "mark or a thousands separator."
        )
        raise CurableError(reason, "Save it as xlsx, or as CSV with commas and decimal points.")
    return next(iter(readings.values()))


def _not_a_number(text: str) -> CurableError:
    if text.startswith("="):
        reason = f"{quoted(text)} is a formula with no saved value, not a number."
        return CurableError(reason, "Put its value in its place.")
    if text.startswith("##"):
        reason = "The number was saved as ####, from a column too narrow to show it."
        return CurableError(reason, "Widen the column in Excel and save it again.")
    cure = "Write it as 1234.56, $1,234, (1,234) or 10.05%."
    return CurableError(f"{quoted(text)} is not a number.", cure)
