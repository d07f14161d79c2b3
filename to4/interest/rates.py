"""FERC's interest rates, from the prime rate."""

import calendar
import csv
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from pathlib import Path

from form1_inputs.case import MonthRate
from form1_inputs.case.input_ids import prime_id, rate_id
from form1_inputs.case.model import noted_source
from form1_inputs.common.months import Month, span_text
from statements import (
    Column,
    Findings,
    InputError,
    Line,
    Source,
    Statement,
    Table,
    Unit,
    mean,
    problem,
    rounded,
)
from statements.units import COUNT

CITATION = "18 CFR 35.19a"
PUBLISHED_RATE = Unit("%", 2, "percent")
_PRIME_FILE = Path(__file__).parent.parent / "data" / "prime-rate.csv"
_LAGS = {4: "Prime, 4th month before", 3: "Prime, 3rd month before", 2: "Prime, 2nd month before"}


@cache
def packaged_prime_rates() -> dict[Month, tuple[Decimal, Source]]:
    with _PRIME_FILE.open(encoding="utf-8", newline="") as stream:
        return {
            Month.parse(row["month"]): (
                Decimal(f"{row['prime_rate_percent']}E-2"),
                Source(_PRIME_FILE.name, number, "Federal Reserve H.15"),
            )
            for number, row in enumerate(csv.DictReader(stream), 2)
        }


class InterestRates:
    """Lays out on `sheet` the rate of each of `months`; look one up by its month.

    `own` rates replace computed ones, and `prime` rates replace packaged ones. `remarks` says
    where a rate had to be assumed, and belongs among the findings of any output.
    """

    def __init__(
        self,
        sheet: Statement,
        months: Iterable[Month],
        own: Iterable[MonthRate] = (),
        prime: Iterable[MonthRate] = (),
    ) -> None:
        self.remarks = Findings()
        self._rates: dict[Month, Line] = {}
        self._prime = packaged_prime_rates() | {
            each.month: (each.rate, each.source) for each in prime
        }
        wanted = sorted(set(months))
        given = {each.month: each for each in own}
        computed = [month for month in wanted if month not in given]
        annual = self._annual_rates(sheet, computed) if computed else {}
        if wanted:
            self._monthly_rates(sheet, wanted, given, annual)
        if given and computed:
            source = Source(next(iter(given.values())).source.file)
            message = f"It has no rate for {_listed(computed)}, so the packaged rates are used."
            self.remarks.note("interest_rates", source, message)

    def __getitem__(self, month: Month) -> Line:
        return self._rates[month]

    def _annual_rates(self, sheet: Statement, months: list[Month]) -> dict[Month, Line]:
        known = packaged_prime_rates()
        first_known = _quarter(min(known) + max(_LAGS) + 2)
        last_known = _quarter(max(known) + min(_LAGS))
        if months[0] < first_known:
            message = f"It gives no interest rate for {months[0]}; the first is for {first_known}."
            cure = "Check the date, or give your own table of month and monthly_rate."
            raise InputError(problem("interest_rates", Source(_PRIME_FILE.name), message, cure))
        columns = [
            Column(str(lag), title, PUBLISHED_RATE, CITATION) for lag, title in _LAGS.items()
        ]
        columns.append(Column("annual_interest_rate", "Annual rate", PUBLISHED_RATE, CITATION))
        table = sheet.table("Annual rates", "Quarter", columns)
        quarters = {min(_quarter(month), last_known) for month in months}
        annual = {quarter: self._annual_rate(table, quarter) for quarter in sorted(quarters)}
        beyond = [month for month in months if _quarter(month) > last_known]
        if beyond:
            message = (
                f"The prime rate is known through {max(known)}, so the annual rate of the quarter "
                f"from {last_known} is repeated for {_listed(beyond)}."
            )
            cure = "To use FERC's published rates, give a table of month and monthly_rate."
            source = Source(_PRIME_FILE.name)
            self.remarks.warn("interest_rates", source, message, cure)
            sheet.note(message)
        return {month: annual[min(_quarter(month), last_known)] for month in months}

    def _annual_rate(self, table: Table, quarter: Month) -> Line:
        row = table.row(f"{quarter.year}-Q{quarter.number // 3 + 1}")
        primes = []
        for lag in _LAGS:
            month = quarter - lag
            primes.append(row.input(str(lag), *self._prime[month], id=prime_id(month)))
            primes[-1].label = f"Prime rate, {month}"
        return row.line("annual_interest_rate", rounded(mean(primes), 4))

    def _monthly_rates(
        self,
        sheet: Statement,
        months: list[Month],
        given: dict[Month, MonthRate],
        annual: dict[Month, Line],
    ) -> None:
        columns = [
            Column("annual", "Annual rate", PUBLISHED_RATE, CITATION),
            Column("days", "Days in the month", COUNT),
            Column("year_days", "Days in the year", COUNT),
            Column("rate", "Monthly rate", PUBLISHED_RATE, CITATION),
        ]
        ids = ("interest_rate", "{row}", "{column}")
        table = sheet.table("Monthly rates", "Month", columns, ids=ids)
        for month in months:
            row = table.row(str(month))
            if month in given:
                own = given[month]
                self._rates[month] = row.input(
                    "rate", own.rate, noted_source(own), id=rate_id(month)
                )
                continue
            rate = row.repeat("annual", annual[month])
            days = row.fixed("days", month.days, "the calendar")
            year_days = row.fixed("year_days", 365 + calendar.isleap(month.year), "the calendar")
            monthly = rounded(rate * days / year_days, 4)
            self._rates[month] = row.line("rate", monthly, id=rate_id(month))


def _quarter(month: Month) -> Month:
    """The first month of the month's quarter."""
    return month - (month.number - 1) % 3


def _listed(months: list[Month]) -> str:
    if len(months) > 2 and months == months[0].through(months[-1]):
        return span_text(months)
    return ", ".join(map(str, months))
