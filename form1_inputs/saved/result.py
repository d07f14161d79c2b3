"""What reading a saved filing gives."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING

from statements import Source

if TYPE_CHECKING:
    from form1_inputs.case import Case
    from form1_inputs.case.changes import Change


@dataclass(frozen=True, slots=True)
class Altered:
    """A formula, repeat or fixed cell that no longer holds what was written there.

    `original` and `present` are a formula with its =, or a value; a blank is "". `value` is what
    the line `id` now shows, if the file says: a number, or a date's day number.
    """

    id: str
    sheet: str
    cell: str
    original: str
    present: str
    value: Decimal | None
    source: Source


@dataclass(frozen=True, slots=True)
class Saved:
    """A saved filing: its `case`, without the `edits`, and the `figures` shown, right or wrong."""

    case: Case
    edits: Sequence[Change]
    altered: Sequence[Altered]
    figures: Mapping[str, Decimal]
