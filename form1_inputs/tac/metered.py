"""Metered load by month: of owners, and of wheeling customers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

from form1_inputs.common.months import Month
from form1_inputs.tables import MONTH, NUMBER, TEXT, Field, InputTable, one_of, repeated
from form1_inputs.tac.checks import (
    filled_figures,
    negatives,
    read_checked,
    remarks_of,
    totals_as_owners,
)
from form1_inputs.tac.names import area_key, owner_key
from form1_inputs.tac.owners import LOAD, LOAD_NAMES, OWNER, PEAK
from statements import Finding, Source, problem

LV_LOAD = "lv_load_mwh"
_PEAK = Field(PEAK, NUMBER, required=False, aliases=("coincident peak (mw)", "peak_mw"))
_LOAD_NAMES = (*LOAD_NAMES, "energy_mwh", "mwh")
_METERED = (
    Field("month", MONTH),
    replace(OWNER, aliases=(*OWNER.aliases, "area", "udc")),
    Field(LOAD, NUMBER, aliases=_LOAD_NAMES),
    _PEAK,
    Field(LV_LOAD, NUMBER, required=False),
)
_WHEELING = (
    Field("month", MONTH),
    Field("customer", TEXT, aliases=("entity", "name")),
    Field("kind", one_of("export", "load", what="kind"), aliases=("type",)),
    Field("energy_mwh", NUMBER, aliases=(LOAD, *_LOAD_NAMES)),
    _PEAK,
    Field("area", TEXT, required=False, aliases=("tac_area",)),
)


@dataclass(frozen=True, slots=True, eq=False)
class MeterReading:
    """One month of one owner or customer. Only wheeling has a `kind` and an `area`."""

    month: Month
    key: str
    name: str
    figures: Mapping[str, Decimal]
    source: Source
    kind: str = ""
    area: str = ""


@dataclass(frozen=True, slots=True)
class Metered:
    file: str
    readings: tuple[MeterReading, ...]
    remarks: tuple[Finding, ...] = ()

    @property
    def by_month(self) -> dict[Month, list[MeterReading]]:
        months: dict[Month, list[MeterReading]] = {}
        for reading in sorted(self.readings, key=lambda each: each.month):
            months.setdefault(reading.month, []).append(reading)
        return months


def read_metered(path: Path) -> Metered:
    table = read_checked(path, _METERED, _metered_problems)
    names: dict[str, str] = {}
    readings = []
    for row in table.rows:
        key = owner_key(row["owner"])
        name, figures = (
            names.setdefault(key, row["owner"]),
            filled_figures(row, (LOAD, PEAK, LV_LOAD)),
        )
        readings.append(MeterReading(row["month"], key, name, figures, row.source))
    return Metered(table.file, tuple(readings), remarks_of(table))


def read_wheeling(path: Path) -> Metered:
    table = read_checked(path, _WHEELING, _wheeling_problems)
    names: dict[str, str] = {}
    readings = []
    for row in table.rows:
        key = owner_key(row["customer"])
        name = names.setdefault(key, row["customer"])
        figures = {LOAD: row["energy_mwh"], **filled_figures(row, [PEAK])}
        area = row["area"] or ""
        readings.append(
            MeterReading(row["month"], key, name, figures, row.source, row["kind"], area)
        )
    return Metered(table.file, tuple(readings), remarks_of(table))


def _metered_problems(table: InputTable) -> Iterator[Finding]:
    yield from repeated(table.rows, "owner", "month", owner=owner_key)
    yield from totals_as_owners(table.rows)
    yield from negatives(table.rows, LOAD, PEAK, LV_LOAD)
    for row in table.rows:
        if row[LV_LOAD] is not None and row[LV_LOAD] > row[LOAD]:
            message = f"The {LV_LOAD} is more than the {LOAD}, of which it is a part."
            yield problem("range", row.source, message, "Correct one of them.", row["owner"])


def _wheeling_problems(table: InputTable) -> Iterator[Finding]:
    key = "customer", "kind", "area", "month"
    yield from repeated(table.rows, *key, customer=owner_key, area=area_key)
    yield from negatives(table.rows, "energy_mwh", PEAK)
