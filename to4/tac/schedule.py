"""Which owners and which rules are in force on each day."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby
from pathlib import Path

from form1_inputs.common.months import Month
from form1_inputs.common.names import nearest
from form1_inputs.tac.owners import PEAK, OwnerRow, Owners
from form1_inputs.tac.yearly import Cap, Share, read_caps, read_shares
from statements import Finding, Line, Source, problem
from statements.findings import warning
from statements.options import option

DATA = Path(__file__).parent / "data"
_LAST_TRANSITION_YEAR = 2010
_DAY = timedelta(1)


@dataclass(frozen=True, slots=True)
class Hybrid:
    """The proposal's split: a stated share, else the load factor at a peak, else a half."""

    volumetric_share: Decimal | None = None
    annual_peak_mw: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Rules:
    """The rate design: the tariff, whose transition has the years of `shares`, or the `hybrid`.

    `dropped_years` are the packaged transition years that a user's own shares leave out.
    """

    shares: Mapping[int, Share]
    caps: Mapping[str, Cap]
    hybrid: Hybrid | None = None
    dropped_years: Set[int] = frozenset()

    @classmethod
    def read(
        cls, shares: Path | None = None, caps: Path | None = None, hybrid: Hybrid | None = None
    ) -> Rules:
        packaged = read_shares(DATA / "shares.csv")
        used = read_shares(shares) if shares else packaged
        return cls(
            used, read_caps(caps or DATA / "caps.csv"), hybrid, packaged.keys() - used.keys()
        )


@dataclass(frozen=True, slots=True, eq=False)
class Period:
    """Days with one set of rates. Only a transition year has a `share`."""

    start: date
    end: date
    owners: Sequence[OwnerRow]
    share: Share | None
    source: Source

    @property
    def has_areas(self) -> bool:
        """Whether it is computed by area. At a 100% share only the Transition Charge needs it."""
        if self.share is None:
            return False
        return self.share.value < 1 or all(each.is_split and each.area for each in self.owners)

    @property
    def largest(self) -> OwnerRow:
        """The owner with the largest requirement, or of several the last in the alphabet."""
        return max(self.owners, key=lambda owner: (owner.hv_trr, owner.key))


@dataclass(frozen=True, slots=True)
class Subperiod:
    """The days of a month that fall in one period."""

    period: Period
    first: date
    last: date

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1


class Schedule:
    """An owners table as periods, which begin at effective dates and at years with new rules.

    `filed` has the lines of a filing that stand in for an owner's figures, by row and column.
    """

    def __init__(
        self,
        owners: Owners,
        rules: Rules,
        more_dates: Sequence[date] = (),
        filed: Mapping[tuple[OwnerRow, str], Line] | None = None,
    ) -> None:
        self.filed = filed or {}
        self.owners = owners
        self.rules = rules
        shares = {} if rules.hybrid else rules.shares
        years = [*shares, max(shares) + 1] if shares else []
        dates = {*(row.effective for row in owners.rows), *more_dates}
        dates.update(date(year, 1, 1) for year in years)
        starts = sorted(day for day in dates if day >= owners.rows[0].effective)
        ends = [*(start - _DAY for start in starts[1:]), date.max]
        self.periods = [
            self._period(start, end, shares.get(start.year))
            for start, end in zip(starts, ends, strict=True)
        ]

    def _period(self, start: date, end: date, share: Share | None) -> Period:
        rows = [row for row in self.owners.rows if row.effective <= start]
        latest = {row.key: row for row in rows}
        in_force = [row for row in latest.values() if not row.has_left]
        in_force.sort(key=lambda row: not row.has_load)
        newest = next(row for row in rows if row.effective == rows[-1].effective)
        return Period(start, end, in_force, share, Source(newest.source.file, newest.source.row))

    @property
    def start(self) -> date:
        return self.periods[0].start

    def has_filing(self, period: Period) -> bool:
        return any((owner, "hv_trr") in self.filed for owner in period.owners)

    def between(self, first: date, last: date) -> list[Period]:
        return [each for each in self.periods if each.start <= last and each.end >= first]

    def subperiods(self, month: Month, from_day: date | None = None) -> list[Subperiod]:
        first, last = max(month.first_day, from_day or date.min), month.last_day
        periods = self.between(first, last)
        return [Subperiod(each, max(each.start, first), min(each.end, last)) for each in periods]

    def missing_rates(
        self, month: Month, source: Source, from_day: date | None = None
    ) -> list[Finding]:
        """Report a month that has a day before the first rate."""
        if max(month.first_day, from_day or date.min) >= self.start:
            return []
        message = f"There is no rate for {month}: {self.owners.file} begins on {self.start}."
        cure = "Add earlier rows to that table, or remove the month."
        if self.start <= month.last_day:
            message = message.replace("for", "for the first days of", 1)
            later = f"{option('from_')} {self.start}"
            cure = f"Add earlier rows to that table, or leave those days out: {later}."
        return [problem("no_rate", source, message, cure)]

    def problems(self, period: Period) -> Iterator[Finding]:
        """Report what keeps a period's rates from being computed."""
        if not any(owner.has_load for owner in period.owners):
            message = f"No owner has load on {period.start}, so there is no rate."
            yield problem("no_load", period.source, message, "Give each owner's gross_load_mwh.")
        elif self.rules.hybrid:
            yield from _peak_problems(period)
        elif period.start.year < (first := min(self.rules.shares)):
            message = f"{period.start} is before the access charge began, in {first}."
            yield problem(
                "no_rate", period.source, message, f"Check the date, or give {option('shares')}."
            )
        elif period.has_areas:
            yield from _area_problems(period)

    def remarks(self) -> Iterator[Finding]:
        """Report owners that leave, and those that seem misspelled or left out of a later date."""
        in_force: dict[str, OwnerRow] = {}
        for day, group in groupby(self.owners.rows, lambda row: row.effective):
            rows = {row.key: row for row in group}
            kept = [row for key, row in in_force.items() if key not in rows]
            restated = [k for k, row in rows.items() if k in in_force and _same(row, in_force[k])]
            for row in kept if restated and len(kept) < len(rows) else ():
                message = f"It has no row for {day}, where others are restated, so it stays."
                cure = "If it has left, give it a row of zeros on that date."
                yield warning("carried", row.source, message, cure, row.name)
            for row in rows.values():
                like = row.key not in in_force and nearest(row.name, (r.name for r in kept), 0.8)
                if like:
                    message = f"It joins as a new owner, and {like} stays as well."
                    cure = "If they are one owner, spell them alike."
                    yield warning("spelling", row.source, message, cure, row.name)
                if row.has_left and row.key in in_force:
                    message = f"Its figures are all zero, so it leaves on {day}."
                    yield Finding("leaves", "note", message, row.source, row.name)
            in_force = {key: row for key, row in (in_force | rows).items() if not row.has_left}


def _same(row: OwnerRow, other: OwnerRow) -> bool:
    return row.figures == other.figures and row.area == other.area


def _peak_problems(period: Period) -> Iterator[Finding]:
    for owner in period.owners:
        if owner.has_load and not owner.figures.get(PEAK):
            message = f"It has load but no {PEAK}, which the hybrid proposal needs."
            cure = "Give the sum of its twelve monthly coincident peaks."
            yield problem("no_peak", owner.source, message, cure, owner.name)
        elif not owner.has_load and owner.figures.get(PEAK):
            message = f"It has a {PEAK} but no load."
            yield problem("no_load", owner.source, message, "Give both or neither.", owner.name)


def _area_problems(period: Period) -> Iterator[Finding]:
    served = {owner.area for owner in period.owners if owner.has_load}
    for owner in period.owners:
        if not (owner.area and owner.is_split):
            message = "In a transition year it needs an area, existing_hv_trr and new_hv_trr."
            cure = "Fill them in."
            if period.start.year > _LAST_TRANSITION_YEAR:
                cure = f"Fill them in, or end {option('shares')} before {period.start.year}."
            yield problem("transition", owner.source, message, cure, owner.name)
        elif owner.area not in served:
            message = f"Its area, {owner.area}, has no load, so the area can have no rate."
            cure = "Check the area's name, and the gross_load_mwh of its owners."
            yield problem("no_load", owner.source, message, cure, owner.name)
