"""The hours for which units were committed, from rows of one hour, one day or many days."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path

from form1_inputs.common.clock import days_through, hours_of
from form1_inputs.reliability.generators import UNIT_FIELD, Fleet, Generator
from form1_inputs.reliability.market import DATE_FIELD, HOUR
from form1_inputs.reliability.reader import YES_NO, InputReader, word_kind
from form1_inputs.tables import DATE, NUMBER, Field, InputRow
from statements import Source

_FIELDS = (
    UNIT_FIELD,
    DATE_FIELD,
    Field("hour", HOUR, required=False, aliases=("hour ending", "he")),
    Field("first_hour", HOUR, required=False, aliases=("start hour",)),
    Field("end_date", DATE, required=False, aliases=("last date",)),
    Field("last_hour", HOUR, required=False, aliases=("end hour",)),
    Field("load", word_kind(min=("minimum",), max=("maximum",)), required=False),
    Field("start", YES_NO, required=False),
    Field("ancillary_mw", NUMBER, required=False),
    Field("ancillary_price", NUMBER, required=False),
)
_LONGEST_DAYS = 366


@dataclass(frozen=True, slots=True, eq=False)
class Commitment:
    """One row. `load` is min or max; `start` is what the row says of a start, if anything."""

    is_one_hour: bool
    load: str
    start: bool | None
    ancillary_mw: Decimal | None
    ancillary_price: Decimal | None
    source: Source


@dataclass(frozen=True, slots=True)
class CommittedHour:
    day: date
    hour: int
    commitment: Commitment


# A unit's hours, under the consecutive keys of `hours_of`.
Timeline = dict[int, CommittedHour]


def read_commitments(path: Path, fleet: Fleet, reader: InputReader) -> dict[str, Timeline]:
    """Read each committed unit's hours, in order."""
    timelines: dict[str, Timeline] = {}
    for row in reader.rows(path, _FIELDS):
        if not (unit := fleet.named_in(row)):
            continue
        reader.reject_negatives(row, ["ancillary_mw"], unit.name)
        faults = [*_span_faults(row), *_unit_faults(row, unit)]
        for message, cure in faults or _place(row, timelines.setdefault(unit.name, {})):
            reader.reject(row.source, message, cure, unit.name)
    return {name: dict(sorted(hours.items())) for name, hours in timelines.items()}


def _span(row: InputRow) -> tuple[tuple[date, int], tuple[date, int]]:
    first = row["date"], row["first_hour"] or row["hour"]
    return first, (row["end_date"] or row["date"], row["last_hour"] or row["hour"])


def _span_faults(row: InputRow) -> Iterator[tuple[str, str]]:
    given = {name for name in ("hour", "first_hour", "last_hour") if row[name]}
    first, last = _span(row)
    if given not in ({"hour"}, {"first_hour", "last_hour"}) or (row["hour"] and first != last):
        cure = "Give first_hour and last_hour, or else hour for a row of one hour."
        yield "It does not say which hours are committed.", cure
    elif last < first:
        yield "It ends before it begins.", "For a run past midnight, give its end_date."
    elif (last[0] - first[0]).days > _LONGEST_DAYS:
        yield "It runs for more than a year.", "Check the dates, or split the row."


def _unit_faults(row: InputRow, unit: Generator) -> Iterator[tuple[str, str]]:
    if unit.is_contract and row["load"] == "max":
        yield "A contract unit is costed at both loads, whichever it ran at.", "Clear the load."
    elif row["load"] == "max" and not unit.has_maximum:
        cure = f"Give its max_mw and max_heat_rate in {unit.source.file}."
        yield "It is committed at a maximum load that is not given.", cure
    if unit.is_contract and row["ancillary_mw"]:
        yield "A contract unit's payment has no term for ancillary services.", "Clear them."
    elif row["ancillary_mw"] and row["ancillary_price"] is None:
        yield "It has ancillary_mw but no ancillary_price.", "Give the price per MW for an hour."
    elif row["ancillary_price"] and row["ancillary_mw"] is None:
        yield "It has an ancillary_price but no ancillary_mw.", "Give the MW sold, or 0."


def _place(row: InputRow, timeline: Timeline) -> list[tuple[str, str]]:
    """Add the row's hours to its unit's, or say why they cannot be."""
    commitment = Commitment(
        is_one_hour=bool(row["hour"]),
        load=row["load"] or "min",
        start=row["start"] and row["start"] == "yes",
        ancillary_mw=row["ancillary_mw"],
        ancillary_price=row["ancillary_price"],
        source=row.source,
    )
    first, last = _span(row)
    hours = {
        key: CommittedHour(day, hour, commitment)
        for day in days_through(first[0], last[0])
        for key, hour in hours_of(day).items()
        if first <= (day, hour) <= last
    }
    if not hours:
        cure = "Number that day's hours 1, 2, 4 and so on to 24."
        return [(f"{first[0]} has no hour {first[1]}, since clocks go forward.", cure)]
    if row["hour"] and _is_second_of_pair(hours, timeline):
        del hours[min(hours)], timeline[max(hours)]
    if taken := next((timeline[key] for key in hours if key in timeline), None):
        other = taken.commitment.source.row
        message = f"Hour {taken.hour} of {taken.day} is committed in row {other} too."
        return [(message, "Give each hour once.")]
    timeline.update(hours)
    return []


def _is_second_of_pair(hours: Timeline, timeline: Timeline) -> bool:
    """Whether a row is the second hour 2 when clocks go back. Until then the first holds both."""
    holders = [timeline[key].commitment for key in hours if key in timeline]
    return len(holders) == 2 and holders[0] is holders[1] and holders[0].is_one_hour
