"""A calendar month."""

from __future__ import annotations

import calendar
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from pydantic_core import core_schema


@dataclass(frozen=True, order=True, slots=True)
class Month:
    """Written 2017-12. Adding a number gives a later month; `since` counts months between."""

    year: int
    number: int

    @classmethod
    def parse(cls, text: str) -> Month:
        """Read the written form only; the table reader knows the other ways to spell a month."""
        match = re.fullmatch(r"([12]\d{3})-(0[1-9]|1[0-2])", text, re.ASCII)
        if not match:
            raise ValueError(f"{text!r} is not a month such as 2017-12")
        return cls(int(match[1]), int(match[2]))

    @classmethod
    def of(cls, day: date) -> Month:
        return cls(day.year, day.month)

    def __str__(self) -> str:
        return f"{self.year}-{self.number:02}"

    def __add__(self, months: int) -> Month:
        year, index = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, index + 1)

    def __sub__(self, months: int) -> Month:
        return self + -months

    def since(self, earlier: Month) -> int:
        return (self.year - earlier.year) * 12 + self.number - earlier.number

    def through(self, last: Month) -> list[Month]:
        return [self + offset for offset in range(last.since(self) + 1)]

    @property
    def days(self) -> int:
        return calendar.monthrange(self.year, self.number)[1]

    @property
    def first_day(self) -> date:
        return date(self.year, self.number, 1)

    @property
    def last_day(self) -> date:
        return date(self.year, self.number, self.days)

    @property
    def ends_quarter(self) -> bool:
        return self.number % 3 == 0

    @classmethod
    def __get_pydantic_core_schema__(cls, _type: Any, _handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(
            lambda value: value if isinstance(value, Month) else Month.parse(str(value)),
            serialization=core_schema.to_string_ser_schema(),
        )


def span_text(periods: Iterable[object]) -> str:
    """Word a run of months, days or years by its ends: "2008-03 to 2009-03", or the only one."""
    first, *rest = periods
    return f"{first} to {rest[-1]}" if rest and rest[-1] != first else str(first)


def months_of(year: int) -> list[Month]:
    return Month(year, 1).through(Month(year, 12))
