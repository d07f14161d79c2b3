"""The owners table: each transmission owner's filed figures, by effective date."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from pathlib import Path

from form1_inputs.tables import DATE, DOLLARS, NUMBER, TEXT, Field, InputRow, InputTable, repeated
from form1_inputs.tac.checks import (
    filled_figures,
    negatives,
    read_checked,
    remarks_of,
    totals_as_owners,
)
from form1_inputs.tac.names import area_key, owner_key
from statements import Finding, Source, problem
from statements.arithmetic import exact_sum

SPLIT = ("existing_hv_trr", "new_hv_trr")
LOAD = "gross_load_mwh"
PEAK = "coincident_peak_mw"
LOAD_NAMES = ("gross_load", "gross load (mwh)", "load_mwh")
OWNER = Field("owner", TEXT, aliases=("pto", "pto_name", "participating_to"))
_FIELDS = (
    Field("effective", DATE, aliases=("effective_date", "date")),
    OWNER,
    Field("area", TEXT, required=False, aliases=("tac_area",)),
    Field("existing_hv_trr", DOLLARS, required=False),
    Field("new_hv_trr", DOLLARS, required=False),
    Field("hv_trr", DOLLARS, required=False),
    Field("lv_trr", DOLLARS, required=False),
    Field(LOAD, NUMBER, aliases=LOAD_NAMES),
    Field(PEAK, NUMBER, required=False, aliases=("coincident peak (mw)",)),
)
FIGURES = tuple(each.name for each in _FIELDS if each.kind.is_number)


@dataclass(frozen=True, slots=True, eq=False)
class OwnerRow:
    """An owner's filed figures, less the blank ones. `key` is the same for every spelling of it."""

    effective: date
    key: str
    name: str
    area: str
    figures: Mapping[str, Decimal]
    source: Source
    note: str = ""

    @property
    def has_load(self) -> bool:
        return self.figures[LOAD] > 0

    @property
    def has_left(self) -> bool:
        return not any(self.figures.values())

    @property
    def is_split(self) -> bool:
        return all(name in self.figures for name in SPLIT)

    @property
    def hv_trr(self) -> Decimal:
        if "hv_trr" in self.figures:
            return self.figures["hv_trr"]
        return exact_sum(*(self.figures[name] for name in SPLIT))


@dataclass(frozen=True, slots=True)
class Owners:
    """An owners table in order of date, with each owner and area in its earliest spelling."""

    file: str
    rows: tuple[OwnerRow, ...]
    remarks: tuple[Finding, ...] = ()

    @property
    def names(self) -> dict[str, str]:
        return {row.key: row.name for row in self.rows}

    def renamed(self, file: str) -> "Owners":
        """Copy the table under another name, to tell it from one whose file has the same."""
        rows = (replace(row, source=replace(row.source, file=file)) for row in self.rows)
        return Owners(file, tuple(rows), self.remarks)


def read_owners(path: Path) -> Owners:
    table = read_checked(path, _FIELDS, _problems)
    names: dict[str, str] = {}
    areas: dict[str, str] = {}
    rows = []
    for row in sorted(table.rows, key=lambda row: row["effective"]):
        key, area = owner_key(row["owner"]), row["area"] or ""
        name, area = names.setdefault(key, row["owner"]), areas.setdefault(area_key(area), area)
        figures, note = filled_figures(row, FIGURES), row["note"] or ""
        rows.append(OwnerRow(row["effective"], key, name, area, figures, row.source, note))
    return Owners(table.file, tuple(rows), remarks_of(table))


def _problems(table: InputTable) -> Iterator[Finding]:
    yield from repeated(table.rows, "owner", "effective", owner=owner_key)
    yield from totals_as_owners(table.rows)
    yield from negatives(table.rows, LOAD, PEAK)
    if table.columns and "hv_trr" not in table.columns and not set(SPLIT) <= set(table.columns):
        cure = "Add the column hv_trr, or both existing_hv_trr and new_hv_trr."
        yield problem("column", Source(table.file), "It has no revenue requirement.", cure)
        return
    for row in table.rows:
        yield from _requirement_problems(row)


def _requirement_problems(row: InputRow) -> Iterator[Finding]:
    parts, whole = filled_figures(row, SPLIT), row["hv_trr"]
    if whole is None and len(parts) < len(SPLIT):
        cure = "Give hv_trr, or both existing_hv_trr and new_hv_trr. Write 0 for none."
        yield problem("cell", row.source, "A revenue requirement is blank.", cure, row["owner"])
    elif whole is not None and len(parts) == len(SPLIT):
        both = exact_sum(*parts.values())
        if abs(both - whole) > 1:
            message = f"The hv_trr is {whole:,f}, but existing and new add up to {both:,f}."
            yield problem("footing", row.source, message, "Correct one of them.", row["owner"])
