"""A cycle's periods (I.B.6, 16, 42, 81, 84)."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

from form1_inputs.case import YEAR_BEFORE_CYCLE_1
from form1_inputs.case.items import Kind
from form1_inputs.common.months import Month, span_text


@dataclass(frozen=True, slots=True)
class Span:
    first: Month
    last: Month

    @classmethod
    def years(cls, first: int, last: int | None = None) -> Span:
        return cls(Month(first, 1), Month(last or first, 12))

    @property
    def months(self) -> list[Month]:
        return self.first.through(self.last)

    @property
    def in_words(self) -> str:
        first, last = self.first.first_day, self.last.last_day
        return f"{first:%B} 1, {first.year} to {last:%B} {last.day}, {last.year}"

    def __contains__(self, month: Month) -> bool:
        return self.first <= month <= self.last

    def __str__(self) -> str:
        return span_text((self.first, self.last))


@dataclass(frozen=True, slots=True)
class Periods:
    cycle: int
    base: Span
    forecast: Span
    first_weighted: Month
    rate_effective: Span
    true_up: Span | None

    @classmethod
    def of(cls, cycle: int) -> Periods:
        if cycle == 1:
            return cls(
                cycle,
                base=Span(Month(2011, 6), Month(2012, 5)),
                forecast=Span(Month(2012, 6), Month(2014, 8)),
                first_weighted=Month(2013, 9),
                rate_effective=Span(Month(2013, 9), Month(2014, 12)),
                true_up=None,
            )
        if cycle == 2:
            return cls(
                cycle,
                base=Span.years(2013),
                forecast=Span(Month(2014, 1), Month(2015, 8)),
                first_weighted=Month(2014, 9),
                rate_effective=Span.years(2015),
                true_up=Span(Month(2013, 9), Month(2013, 12)),
            )
        year = YEAR_BEFORE_CYCLE_1 + cycle
        return cls(
            cycle,
            base=Span.years(year),
            forecast=Span.years(year + 1, year + 2),
            first_weighted=Month(year + 2, 1),
            rate_effective=Span.years(year + 2),
            true_up=Span.years(year),
        )

    @property
    def year(self) -> int:
        """The year in which the Base Period ends, which is an annual item's period."""
        return self.base.last.year

    @property
    def opening(self) -> Month:
        return self.base.first - 1

    @property
    def closing(self) -> Month:
        return self.base.last

    @property
    def following_year(self) -> Span:
        return Span.years(self.year + 1)

    @property
    def base_tax_day(self) -> date:
        return date(self.year, 7, 1)

    @property
    def rate_period_tax_day(self) -> date:
        return date(self.rate_effective.last.year, 7, 1)

    def needed(self, kind: Kind) -> list[str]:
        """The periods for which an item of this kind must be given."""
        if kind is Kind.MONTHLY:
            return [str(month) for month in self.opening.through(self.closing)]
        if kind is Kind.TWO_POINT:
            return [str(self.opening), str(self.closing)]
        return [str(self.closing if kind is Kind.CLOSING else self.year)]
