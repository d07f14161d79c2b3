"""Small tables: the transition's shares and caps, and revenue requirements by year."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from form1_inputs.tables import (
    DOLLARS,
    NUMBER,
    RATE,
    YEAR,
    Field,
    InputTable,
    one_of,
    refuse_doubts,
    repeated,
)
from form1_inputs.tac.checks import filled_figures, not_positive, read_checked, remarks_of
from form1_inputs.tac.names import owner_key
from form1_inputs.tac.owners import LOAD, LOAD_NAMES, OWNER
from statements import Finding, Source, problem

ANNUAL_PEAK = "annual_peak_mw"
_YEAR = Field("year", YEAR)
_TRR = Field("hv_trr", DOLLARS, aliases=("trr",))
_SHARES = (
    _YEAR,
    Field("grid_wide_share", RATE),
    Field("confirmed", one_of("yes", "no", what="answer"), required=False),
)


@dataclass(frozen=True, slots=True)
class Share:
    """A transition year's grid-wide share of the requirement for existing facilities."""

    value: Decimal
    is_confirmed: bool
    source: Source


@dataclass(frozen=True, slots=True)
class Cap:
    name: str
    value: Decimal
    source: Source


@dataclass(frozen=True, slots=True)
class YearRow:
    year: int
    figures: Mapping[str, Decimal]
    source: Source


@dataclass(frozen=True, slots=True)
class Years:
    rows: tuple[YearRow, ...] = ()
    remarks: tuple[Finding, ...] = ()


def read_shares(path: Path) -> dict[int, Share]:
    table = read_checked(path, _SHARES, _share_problems)
    refuse_doubts(table.remarks)
    return {
        row["year"]: Share(row["grid_wide_share"], row["confirmed"] != "no", row.source)
        for row in table.rows
    }


def read_caps(path: Path) -> dict[str, Cap]:
    """Read the annual caps on burdens, by each owner's key."""

    def problems(table: InputTable) -> Iterator[Finding]:
        yield from repeated(table.rows, "owner", owner=owner_key)
        yield from not_positive(table.rows, "cap")

    table = read_checked(path, (OWNER, Field("cap", DOLLARS)), problems)
    refuse_doubts(table.remarks)
    caps = (Cap(row["owner"], row["cap"], row.source) for row in table.rows)
    return {owner_key(cap.name): cap for cap in caps}


def read_requirements(path: Path) -> Years:
    return _read_years(path, [Field(LOAD, NUMBER, required=False, aliases=LOAD_NAMES)])


def read_load_factors(path: Path) -> Years:
    return _read_years(path, [Field(LOAD, NUMBER, aliases=LOAD_NAMES), Field(ANNUAL_PEAK, NUMBER)])


def _read_years(path: Path, loads: Sequence[Field]) -> Years:
    names = [each.name for each in loads]

    def problems(table: InputTable) -> list[Finding]:
        return [*table.repeated("year"), *not_positive(table.rows, *names)]

    table = read_checked(path, [_YEAR, _TRR, *loads], problems, other_columns=True)
    rows = (
        YearRow(row["year"], filled_figures(row, [_TRR.name, *names]), row.source)
        for row in table.rows
    )
    return Years(tuple(sorted(rows, key=lambda row: row.year)), remarks_of(table))


def _share_problems(table: InputTable) -> Iterator[Finding]:
    yield from table.repeated("year")
    for row in table.rows:
        if not 0 <= row["grid_wide_share"] <= 1:
            message = f"The grid_wide_share is {row['grid_wide_share']:f}, which is not a share."
            yield problem("range", row.source, message, "Write it as 80% or 0.8.")
    ordered = [] if table.rejected else sorted(table.rows, key=lambda row: row["year"])
    for earlier, row in pairwise(ordered):
        if row["year"] > earlier["year"] + 1:
            message = f"There is no row for {earlier['year'] + 1}."
            yield problem("gap", row.source, message, "List every year of the transition.")
