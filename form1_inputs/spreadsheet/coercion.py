"""Excel's rules for taking a value as a number, a text or a truth, and for its operators."""

import math
import re
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache

from form1_inputs.spreadsheet.contents import CellError, Value

DIV_ZERO, NOT_AVAILABLE, BAD_NUMBER = CellError("#DIV/0!"), CellError("#N/A"), CellError("#NUM!")
BAD_REFERENCE, BAD_VALUE, EMPTY = CellError("#REF!"), CellError("#VALUE!"), CellError("#NULL!")
# Not Excel's: a formula with no saved value, which to4 cannot work either.
NO_VALUE = CellError("#NO VALUE")

_NUMBER = re.compile(
    r"(?P<open>\()?\s*(?P<sign>[-+]?)\s*\$?\s*"
    r"(?P<digits>-?(?:[0-9]+(?:,[0-9]{3})*\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?)"
    r"\s*(?P<percent>%?)(?(open)\))"
)
_DATE_FORMS = (
    "%Y-%m-%d", "%Y/%m/%d", "%d-%b-%Y", "%d-%b-%y", "%d %B %Y", "%d %b %Y", "%B %d, %Y",
    "%b %d, %Y", "%B %Y", "%b %Y", "%b-%Y", "%B-%Y",
)  # fmt: skip
_MONTH_FIRST = ("%m/%d/%Y", "%m/%d/%y", "%m-%d-%Y")
_DAY_FIRST = ("%d/%m/%Y", "%d/%m/%y", "%d-%m-%Y")
_MIGHT_BE_A_DATE = re.compile(
    r"\d+\s*[-/:]\s*\d+[-/:.\d\s]*([ap]m)?"
    r"|[-/\d\s]*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}[-/,\d\s]*",
    re.IGNORECASE,
)
_NOISE = 2.0**-48
_LONGEST_TEXT = 32_767


class FormulaError(Exception):
    """A formula's result is one of Excel's errors, which IFERROR can catch."""

    def __init__(self, error: CellError) -> None:
        self.error = error


class UnworkableError(Exception):
    """to4 cannot tell what Excel would get. Its text completes "The cell is held because"."""


def number_in(text: str) -> float | None:
    match = _NUMBER.fullmatch(text.strip(" "))
    if not match:
        return None
    number = float(match["digits"].replace(",", "")) / (100 if match["percent"] else 1)
    if not math.isfinite(number):
        return None
    return -number if match["open"] or match["sign"] == "-" else number


@lru_cache(maxsize=4096)
def date_in(text: str, is_day_first: bool) -> date | None:
    """The day that a text names."""
    if _MIGHT_BE_A_DATE.fullmatch(text.strip()):
        for form in (*(_DAY_FIRST if is_day_first else _MONTH_FIRST), *_DATE_FORMS):
            try:
                return datetime.strptime(text.strip(), form).date()
            except ValueError:
                continue
    return None


def to_number(value: Value, serial_of: Callable[[str], float | None]) -> float:
    """A value as arithmetic takes it. `serial_of` reads a date from a text."""
    if type(value) is float:
        return value
    if isinstance(value, CellError):
        raise FormulaError(value)
    if not isinstance(value, str):
        return 1.0 if value else 0.0
    if (number := number_in(value)) is not None:
        return number
    if (serial := serial_of(value)) is not None:
        return serial
    if _MIGHT_BE_A_DATE.fullmatch(value.strip()) and not value.strip().isalpha():
        raise UnworkableError("it computes with a text that may be a date or a time")
    raise FormulaError(BAD_VALUE)


def to_text(value: Value) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, CellError):
        raise FormulaError(value)
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).upper()
    digits = f"{value + 0.0:.15G}"
    if "E" in digits and len(plain := f"{Decimal(digits):f}") <= 20 + (value < 0):
        return plain
    return digits


def to_truth(value: Value) -> bool:
    if isinstance(value, CellError):
        raise FormulaError(value)
    if isinstance(value, str):
        if value.upper() not in ("TRUE", "FALSE"):
            raise FormulaError(BAD_VALUE)
        return value.upper() == "TRUE"
    return bool(value)


def to_decimal(number: float) -> Decimal:
    """The shortest decimal that stands for a float."""
    return Decimal(repr(number + 0.0).removesuffix(".0"))


def to_figure(number: float) -> Decimal:
    """A number to the 15 digits that Excel keeps."""
    return Decimal(int(number) if number.is_integer() and abs(number) < 1e15 else f"{number:.15g}")


def checked(value: Value) -> Value:
    if isinstance(value, CellError):
        raise FormulaError(value)
    return value


def fitted(text: str) -> str:
    if len(text) > _LONGEST_TEXT:
        raise FormulaError(BAD_VALUE)
    return text


def compare(left: Value, right: Value) -> int:
    """-1, 0 or 1. Numbers agree to 15 digits, and come before texts, which come before truths."""
    if type(left) is float and type(right) is float:
        if left == right or (is_noise(left - right, left, 4) and f"{left:.14e}" == f"{right:.14e}"):
            return 0
        return -1 if left < right else 1
    one, other = _rank(checked(left), right), _rank(checked(right), left)
    if one[0] == other[0] == 0:
        return compare(one[1], other[1])
    return (one > other) - (one < other)


def _rank(value: Value, beside: Value) -> tuple[int, float, str]:
    if value is None:
        value = type(beside)() if isinstance(beside, str | bool) else 0.0
    if isinstance(value, str):
        return 1, 0.0, value.lower()
    assert not isinstance(value, CellError)
    return 2 * isinstance(value, bool), float(value), ""


def is_noise(difference: float, size: float, times: float = 1) -> bool:
    """Whether a difference is only the last binary digits of numbers of that size."""
    return abs(difference) < abs(size) * _NOISE * times


def _power(base: float, exponent: float) -> float:
    if not base and exponent <= 0:
        raise FormulaError(DIV_ZERO if exponent else BAD_NUMBER)
    return math.pow(base, exponent)


ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "+": float.__add__,
    "-": float.__sub__,
    "*": float.__mul__,
    "/": float.__truediv__,
    "^": _power,
}
# The results of `compare` for which each comparison holds.
COMPARISONS = {"=": (0,), "<>": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}

# Whatever a formula's arithmetic may raise, which `error_of` turns into Excel's error.
FAILURES = (FormulaError, ArithmeticError, ValueError)


def error_of(failure: Exception) -> CellError:
    if isinstance(failure, FormulaError):
        return failure.error
    return DIV_ZERO if isinstance(failure, ZeroDivisionError) else BAD_NUMBER
