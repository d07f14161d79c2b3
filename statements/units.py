"""Units of measure, and how a value in each is shown."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Literal

# Dates are held as spreadsheets hold them, so that a date cell stays live in a workbook.
DAY_ZERO = date(1899, 12, 30)
_WIDE = Context(prec=200, rounding=ROUND_HALF_UP)


@dataclass(frozen=True, slots=True)
class Unit:
    """What a value measures. Only the kind "dollars" is ever shown in thousands."""

    name: str
    decimals: int = 0
    kind: Literal["dollars", "number", "percent", "month", "date", "choice"] = "number"

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("dollars", "number", "percent")


DOLLARS = Unit("$", 0, "dollars")
CENTS = Unit("$", 2)
PERCENT = Unit("%", 4, "percent")
FACTOR = Unit("", 4)
COUNT = Unit("")
KWH = Unit("kWh")
MWH = Unit("MWh")
MW = Unit("MW")
DOLLARS_PER_MWH = Unit("$/MWh", 4)
MONTH = Unit("month", kind="month")
DATE = Unit("date", kind="date")
CHOICE = Unit("choice", kind="choice")


def day_number(day: date) -> Decimal:
    """The value of a line whose unit is MONTH or DATE."""
    return Decimal((day - DAY_ZERO).days)


def as_date(value: Decimal) -> date:
    return DAY_ZERO + timedelta(days=int(value))


def round_half_up(value: Decimal, decimals: int) -> Decimal:
    rounded = value.quantize(Decimal(1).scaleb(-decimals), context=_WIDE)
    return rounded if rounded else rounded.copy_abs()


def decimal_text(value: Decimal) -> str:
    """The unrounded value with no exponent and no trailing zeros, for JSON and CSV."""
    return format(value.normalize(_WIDE), "f") if value else "0"


def show(value: Decimal, unit: Unit, *, thousands: bool = False, cents: bool = False) -> str:
    """The value as a statement prints it: grouped digits, negatives in parentheses."""
    if unit.kind in ("month", "date"):
        return as_date(value).isoformat()[: 7 if unit.kind == "month" else 10]
    decimals, suffix = unit.decimals, ""
    if unit.kind == "percent":
        value, suffix = value.scaleb(2, _WIDE), "%"
    elif unit.kind == "dollars" and thousands:
        value = value.scaleb(-3, _WIDE)
    elif unit.kind == "dollars" and cents:
        decimals = 2
    rounded = round_half_up(value, decimals)
    digits = f"{rounded.copy_abs():,f}{suffix}"
    return f"({digits})" if rounded < 0 else digits


def dollars(value: Decimal, decimals: int = 0) -> str:
    """An amount for use in a sentence: $1,234 or -$1,234."""
    rounded = round_half_up(value, decimals)
    return f"{'-' if rounded < 0 else ''}${rounded.copy_abs():,f}"


def count_text(count: int, noun: str) -> str:
    """A count for use in a sentence: 1 row, or 1,200 rows."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
