"""Parsing a whole column at once, by giving each distinct form in it to the table reader."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from form1_inputs.common.names import quoted
from form1_inputs.tables import DOLLARS, RawCell, Style
from form1_inputs.tables.cells import csv_cell
from form1_inputs.tables.numbers import shifted, within_range
from statements import CurableError

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
Bytes = NDArray[np.uint8]

_SIDE = re.compile(r"(?<=[\d ])(dr|cr)\.?$", re.IGNORECASE)
_SEPARATED = re.compile(r"(?<=1)\D+(?=1)")
# A program that holds money in binary fractions may export 0.3 as 0.30000000000000004.
_NOISE = Decimal("0.0001")
_MOST_DIGITS = 17
_LOW_BITS = 30
_ZERO, _ONE, _COLON = b"01:"


def cents_of(cell: RawCell, style: Style, shift: int = 0) -> int | None:
    """One amount, debits positive, or None for a blank. Raises CurableError."""
    value = _dollars(cell, style)
    if value is None:
        return None
    cents = shifted(within_range(shifted(value, shift)), 2)
    if abs(cents - round(cents)) > _NOISE:
        raise CurableError(f"{quoted(cell)} has a fraction of a cent.", "Round it to the cent.")
    return round(cents)


def _dollars(cell: RawCell, style: Style) -> Decimal | None:
    side = _SIDE.search(cell) if isinstance(cell, str) else None
    value: Decimal | None = DOLLARS.read(side.string[: side.start()] if side else cell, style)
    if side and value and value < 0:
        raise CurableError(f"{quoted(cell)} has two signs.", "Keep one of them.")
    return value.copy_negate() if value and side and side[1].lower() == "cr" else value


def byte_matrix(column: NDArray[Any]) -> Bytes:
    """A line's bytes in each row, cut to the 8-byte words that any line uses."""
    words = np.ascontiguousarray(column).view(np.uint64).reshape(len(column), -1)
    used = next((n for n in range(1, words.shape[1]) if not words[:, n].any()), words.shape[1])
    return np.ascontiguousarray(words[:, :used]).view(np.uint8)


def distinct(matrix: Bytes) -> tuple[Integers, list[str]]:
    """Each line's place in a list of the distinct texts."""
    words = matrix.view(np.uint64)
    codes, count = _factorized(words[:, 0])
    for index in range(1, words.shape[1]):
        more, kinds = _factorized(words[:, index])
        codes, count = _factorized(codes * kinds + more)
    texts = matrix[_examples(codes, count)].view(f"S{matrix.shape[1]}").ravel().tolist()
    return codes, [text.decode(errors="replace") for text in texts]


def distinct_objects(texts: NDArray[Any]) -> tuple[Integers, NDArray[Any]]:
    """Like `distinct`, by address. pandas makes one object for all equal cells of a column, and
    where it does not, a text is merely listed twice."""
    codes, count = _factorized(np.frombuffer(texts.tobytes(), np.intp))
    return codes, texts[_examples(codes, count)]


def combined(columns: Sequence[Integers]) -> tuple[Integers, Integers]:
    """One code for each distinct combination of some columns' codes, and a line that has it."""
    codes, *others = columns
    count = int(codes.max()) + 1
    for more in others:
        codes, count = _factorized(codes * (int(more.max()) + 1) + more)
    if not others and not np.bincount(codes).all():
        codes, count = _factorized(codes)
    return codes, _examples(codes, count)


def _examples(codes: Integers, count: int) -> Integers:
    examples = np.empty(count, np.int64)
    examples[codes] = np.arange(len(codes))
    return examples


def _factorized(values: NDArray[Any]) -> tuple[Integers, int]:
    codes, found = pd.factorize(values, size_hint=1024)
    return codes, len(found)


def without_clock(matrix: Bytes) -> Bytes:
    """Dates with any time of day set to zero, so that few of them are distinct."""
    colons = matrix == _COLON
    if not colons.any():
        return matrix
    starts = np.where(colons.any(axis=1), colons.argmax(axis=1) - 2, matrix.shape[1])
    in_clock = np.arange(matrix.shape[1]) >= starts[:, None]
    return np.where(in_clock & (matrix - np.uint8(_ZERO) < 10), np.uint8(_ZERO), matrix)


def cents_column(column: NDArray[Any], style: Style, shift: int) -> tuple[Integers, Mask, Mask]:
    """The cents of each line, and which lines are blank and which unreadable.

    With every digit set to 1, a column has few distinct shapes, such as ($1,111.11). A shape's
    value gives the sign and the decimal places of all its lines, whose digits do the rest.
    """
    matrix = byte_matrix(column)
    digits = matrix - np.uint8(_ZERO)
    is_digit = digits < 10
    codes, shapes = distinct(matrix - (digits - np.uint8(1)) * is_digit)
    factor, divisor, least = np.array([_scale(each, style, shift) for each in shapes]).T
    whole = np.zeros(len(matrix), np.int64)
    for steps, values in zip((is_digit * np.uint8(9) + 1).T, (digits * is_digit).T, strict=True):
        whole *= steps
        whole += values
    cents, remainder = whole * factor[codes], np.zeros_like(whole)
    if (divisor > 1).any():
        cents, remainder = np.divmod(cents, divisor[codes])
    blank = np.array([csv_cell(each) is None for each in shapes])[codes]
    unreadable = matrix[:, -1] > 0 if matrix.shape[1] == column.itemsize else np.zeros_like(blank)
    odd = ((factor[codes] == 0) | (remainder != 0) | (whole < least[codes])) & ~blank & ~unreadable
    if odd.any():
        odd_codes, texts = distinct(matrix[odd])
        parsed = [_parsed(text, style, shift) for text in texts]
        cents[odd] = np.array([value or 0 for value in parsed], np.int64)[odd_codes]
        unreadable[odd] = np.array([value is None for value in parsed])[odd_codes]
    return cents, blank, unreadable


@lru_cache(maxsize=1024)
def _scale(shape: str, style: Style, shift: int) -> tuple[int, int, int]:
    """A factor and a divisor that turn the shape's digits to cents, and the least that its
    digits may be. The factor is 0 where each line must be parsed for itself."""
    with suppress(CurableError):
        value = _dollars(csv_cell(shape), style)
        if value and "e" not in shape.lower():
            count, decimals = shape.count("1"), -int(value.as_tuple().exponent)
            power = 2 + shift - decimals
            is_grouped = len(_SEPARATED.findall(shape)) > bool(decimals)
            if count + max(power, 0) <= _MOST_DIGITS:
                factor = 10 ** max(power, 0) * (-1 if value < 0 else 1)
                return factor, 10 ** max(-power, 0), 10 ** (count - 1) if is_grouped else 0
    return 0, 1, 0


def _parsed(text: str, style: Style, shift: int) -> int | None:
    with suppress(CurableError):
        return cents_of(csv_cell(text), style, shift)
    return None


def sums_by(codes: Integers, cents: Integers, size: int) -> Sequence[int]:
    """Exact sums for each code. High and low bits are added apart, so that none can overflow."""
    high, low = np.zeros(size, np.int64), np.zeros(size, np.int64)
    np.add.at(high, codes, cents >> _LOW_BITS)
    np.add.at(low, codes, cents & ((1 << _LOW_BITS) - 1))
    return [(a << _LOW_BITS) + b for a, b in zip(high.tolist(), low.tolist(), strict=True)]


def dollars_of(cents: int) -> Decimal:
    return shifted(Decimal(cents), -2)
