"""Finding the printed line numbers of a sheet, which are not figures."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from form1_inputs.spreadsheet.contents import CellStyle, Value
from form1_inputs.spreadsheet.meaning.phrases import heads_line_numbers, is_wordy

_KEY = re.compile(
    r"(?:(?:line|ln|l)\.? ?)?[(\[]?0*(\d{1,4}(?:\.\d{1,2})?) ?[-.]?\(?([a-z]{0,2})[)\]]?[.:]?",
    re.IGNORECASE,
)
_LETTERED = re.compile(r"\(?([a-z]{1,2}[-.]?\d{1,3}[a-z]?|[a-z])[).]?", re.IGNORECASE)
_AMOUNT_FORMAT = re.compile(r"[$%£€]")
_LONGEST_STEP = 2
# Without a heading to say so, a shorter column of numbers proves nothing.
_FEWEST_UNHEADED = 3


class Filled(NamedTuple):
    """A filled cell of a row, with the value that it shows."""

    column: int
    value: Value
    style: CellStyle


Rows: TypeAlias = Mapping[int, Sequence[Filled]]


def line_key(value: Value, number_format: str = "") -> str | None:
    """A line number in its plain form: "7" for 7.0, "(7)" or "Line 7"; "2a"; "12.1"."""
    if type(value) is float:
        if not abs(value) < 10_000 or abs(value - round(value, 2)) > 1e-9:
            return None
        # Excel takes a typed (7) for minus seven, and 12.10 differs from 12.1 only by its format.
        is_hundredths = "0.00" in number_format and value % 1
        return f"{abs(value):.2f}" if is_hundredths else f"{abs(round(value, 2)):g}"
    if isinstance(value, str) and len(value) < 16 and (match := _KEY.fullmatch(value.strip())):
        return f"{match[1]}{match[2].lower()}"
    return None


def lettered_key(text: str) -> str:
    """The plain form of a line that starts with a letter: "a5" for "A-5". Else empty."""
    match = _LETTERED.fullmatch(text.strip())
    return re.sub(r"[-.]", "", match[1]).lower() if match else ""


def whole_part(key: str) -> int:
    """The 12 of "12.1", "12a" or "b12". A letter alone counts by its place in the alphabet."""
    if digits := re.search(r"\d+", key):
        return int(digits[0])
    return ord(key[0]) - ord("a") + 1 if key else 0


def find_line_numbers(rows: Rows) -> tuple[dict[int, str], set[tuple[int, int]]]:
    """Each numbered row's line, and every cell that holds one, as those of a right margin do."""
    headed: dict[int, int] = {}
    candidates: dict[int, dict[int, str]] = {}
    for row, cells in rows.items():
        is_leading = True
        for cell in cells:
            if isinstance(cell.value, str) and heads_line_numbers(cell.value):
                headed.setdefault(cell.column, row)
            elif is_leading or cell.column in headed:
                may_be_lettered = is_leading and cell.column in headed
                if key := _key_of(cell) or (may_be_lettered and _lettered(cell, cells)):
                    candidates.setdefault(cell.column, {})[row] = key
            is_leading = is_leading and isinstance(cell.value, str) and len(cell.value) < 3
    lines: dict[int, str] = {}
    places: set[tuple[int, int]] = set()
    for column, keys in sorted(candidates.items()):
        own = {row: key for row, key in keys.items() if row not in lines}
        if len(own) * 2 > len(keys) and _is_numbering(own, rows, column, column in headed):
            lines |= own
            places.update((row, column) for row in own)
    return dict(sorted(lines.items())), places | _repeats(rows, lines)


def _key_of(cell: Filled) -> str | None:
    form = cell.style.number_format
    if type(cell.value) is float and (cell.style.is_date or _AMOUNT_FORMAT.search(form)):
        return None
    return line_key(cell.value, form)


def _lettered(cell: Filled, row: Sequence[Filled]) -> str:
    """Notes are lettered too, but have no figures."""
    return lettered_key(str(cell.value)) if any(type(x.value) is float for x in row) else ""


def _is_numbering(keys: Mapping[int, str], rows: Rows, column: int, is_headed: bool) -> bool:
    numbers = [whole_part(key) for key in keys.values()]
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    if is_headed:
        if len(numbers) == 1:
            return numbers == [1]
        new_letters = sum(a[0] != b[0] and b[0].isalpha() for a, b in pairwise(keys.values()))
        return sum(step >= 0 for step in steps) + new_letters >= 0.7 * len(steps)
    if len(numbers) < _FEWEST_UNHEADED or len(set(numbers)) == 1 or min(numbers) > 2:
        return False
    labelled = sum(_has_label(rows[row], column) for row in keys)
    is_counting = sum(0 <= step <= _LONGEST_STEP for step in steps) >= 0.7 * len(steps)
    return is_counting and labelled * 2 >= len(keys)


def _has_label(cells: Sequence[Filled], column: int) -> bool:
    following = [cell for cell in cells[:5] if cell.column > column][:2]
    return any(
        is_wordy(cell.value) if isinstance(cell.value, str) else cell.style.is_date
        for cell in following
    )


def _repeats(rows: Rows, lines: Mapping[int, str]) -> set[tuple[int, int]]:
    """The cells at the ends of rows that give the line's number again."""
    ends: dict[int, list[tuple[int, bool]]] = {}
    for row, key in lines.items():
        last = rows[row][-1]
        if not isinstance(last.value, str) or line_key(last.value):
            ends.setdefault(last.column, []).append((row, _key_of(last) == key))
    found: set[tuple[int, int]] = set()
    for column, cells in ends.items():
        repeating = [row for row, is_same in cells if is_same]
        if len(repeating) == len(lines) or len(repeating) >= max(2, 0.6 * len(cells)):
            found.update((row, column) for row in repeating)
    return found
