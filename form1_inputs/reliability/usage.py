"""The tables behind a bill: customers' usage, and dated rates."""

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from form1_inputs.common.months import Month
from form1_inputs.common.names import Spellings
from form1_inputs.reliability.reader import MONTH_FIELD, YES_NO, InputReader
from form1_inputs.tables import MONTH, NUMBER, TEXT, Field, one_of
from statements import Source

CENTS_PER_KWH, DOLLARS_PER_KWH = "cents_per_kwh", "dollars_per_kwh"
DOLLARS_PER_KW_MONTH = "dollars_per_kw_month"
_SCHEDULE = Field("schedule", TEXT, aliases=("rate schedule",))
_USAGE = (
    Field("customer", TEXT, required=False, aliases=("account",)),
    _SCHEDULE,
    MONTH_FIELD,
    Field("kwh", NUMBER, required=False),
    Field("contract_kw", NUMBER, required=False, aliases=("contract capacity",)),
    Field("participating_to", YES_NO, required=False),
)
_RATES = (
    Field("effective", MONTH),
    Field("group", TEXT),
    _SCHEDULE,
    Field("rate", NUMBER, blank=True),
    Field("rate_unit", one_of(CENTS_PER_KWH, DOLLARS_PER_KWH, DOLLARS_PER_KW_MONTH, what="unit")),
    Field("footnote", TEXT, required=False),
    Field("other_names", TEXT, required=False),
)


@dataclass(frozen=True, slots=True)
class Usage:
    customer: str
    schedule: str
    month: Month
    kwh: Decimal | None
    contract_kw: Decimal | None
    is_participating_to: bool
    source: Source


@dataclass(frozen=True, slots=True)
class RateSchedule:
    """A published rate. With no `rate`, it takes its group's by a `footnote`, or has none."""

    effective: Month
    group: str
    name: str
    rate: Decimal | None
    unit: str
    footnote: str
    other_names: tuple[str, ...]
    source: Source


def read_usage(path: Path, reader: InputReader) -> list[Usage]:
    rows = reader.rows(path, _USAGE)
    for row in rows:
        reader.reject_negatives(row, ("kwh", "contract_kw"), row["customer"] or "")
    return [
        Usage(
            customer=row["customer"] or "",
            is_participating_to=row["participating_to"] == "yes",
            source=row.source,
            **{name: row[name] for name in ("schedule", "month", "kwh", "contract_kw")},
        )
        for row in rows
    ]


def read_schedules(path: Path, reader: InputReader) -> list[RateSchedule]:
    groups = Spellings()
    return [
        RateSchedule(
            effective=row["effective"],
            group=groups.of(row["group"]),
            name=row["schedule"],
            rate=row["rate"],
            unit=row["rate_unit"],
            footnote=row["footnote"] or "",
            other_names=tuple(filter(None, (row["other_names"] or "").split("|"))),
            source=row.source,
        )
        for row in reader.rows(path, _RATES, "schedule", "effective")
    ]
