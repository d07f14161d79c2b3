"""The least and the most that a what-if may give an input."""

from decimal import Decimal
from typing import TypeAlias

from statements import Book, Unit
from to4.formula.parameters import PARAMETERS

Bounds: TypeAlias = tuple[Decimal | None, Decimal | None]
UNBOUNDED: Bounds = (None, None)
NOT_NEGATIVE: Bounds = (Decimal(0), None)
_FRACTION: Bounds = (Decimal(0), Decimal(1))


def bounds_of(id: str) -> Bounds:
    """The bounds of a filing's input."""
    head, tail = id.partition(".")[0], id.rpartition(".")[2]
    if head == "incentives" and tail in PARAMETERS:
        head = tail
    if head in PARAMETERS:
        return Decimal(0), PARAMETERS[head].most
    if head in ("class_shares", "interest_rate", "prime_rate", "wages_factor"):
        return _FRACTION
    if (head, tail) in (("forecast", "hv_share"), ("depreciation_rates", "rate")):
        return _FRACTION
    if id == "gross_load_mwh" or id.startswith("sales.kwh."):
        return NOT_NEGATIVE
    return UNBOUNDED


def bounds_by_unit(book: Book) -> dict[str, Bounds]:
    """The bounds of any other book's inputs, from their units."""
    return {id: _bounds(line.unit) for id, line in book.lines.items() if line.is_editable}


def _bounds(unit: Unit) -> Bounds:
    """Money and prices may be negative. Loads, hours and other quantities may not."""
    if unit.kind == "percent":
        return _FRACTION
    is_money = unit.name.startswith(("$", "¢"))
    return NOT_NEGATIVE if unit.is_numeric and not is_money else UNBOUNDED
