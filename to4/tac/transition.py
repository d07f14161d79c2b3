"""A transition year's area rates: columns [1] to [22] of CAISO's worksheet."""

from collections.abc import Mapping

from form1_inputs.tac.owners import LOAD, OwnerRow
from form1_inputs.tac.yearly import Cap, Share
from statements import Expr, Line, Row, total
from statements.options import option
from statements.units import DOLLARS_PER_MWH, MWH
from to4.tac.burden import add_burdens
from to4.tac.grid_wide import add_rate
from to4.tac.terms import RATE, SHARE, WORKSHEETS
from to4.tac.worksheet import ENERGY, ChargePart, Worksheet, numbered

_FILED = (
    numbered(1, "existing_hv_trr", "TRR, existing HV facilities"),
    numbered(2, "new_hv_trr", "TRR, new HV facilities"),
    numbered(3, LOAD, "Gross Load", MWH),
    numbered(4, "area", "TAC Area", None),
    numbered(5, "hv_trr", "Total TRR"),
    numbered(6, "utility_existing_rate", "Utility-specific rate, existing", DOLLARS_PER_MWH),
    numbered(7, "owner_existing_rate", "Area rate, existing", DOLLARS_PER_MWH),
    numbered(8, "utility_rate", "Utility-specific rate", DOLLARS_PER_MWH),
    numbered(9, "owner_rate", "Area rate", DOLLARS_PER_MWH),
)
_AREAS = (
    numbered(10, "area_existing_trr", "TRR, existing HV facilities"),
    numbered(11, "area_trr", "Area part"),
    numbered("11B", "area_trr_with_load", "Area part, owners with load"),
    numbered(12, "area_load", "Gross Load", MWH),
    numbered(13, "area_component", "Area component", DOLLARS_PER_MWH, RATE),
    numbered(
        "13B", "area_component_with_load", "Area component, owners with load", DOLLARS_PER_MWH
    ),
)
_GRID = (
    numbered(14, "grid_existing_trr", "Grid-wide part, existing"),
    numbered("14B", "grid_existing_trr_with_load", "Grid-wide part, existing, owners with load"),
    numbered(15, "grid_new_trr", "TRR, new HV facilities"),
    numbered(16, "grid_load", "Gross Load", MWH),
    numbered(17, "grid_component", "Grid-wide component", DOLLARS_PER_MWH, RATE),
    numbered(18, "grid_existing_rate", "Grid-wide rate, existing", DOLLARS_PER_MWH),
)
_RATES = (
    numbered(19, "area_rate", "Access charge", DOLLARS_PER_MWH, RATE),
    numbered(20, "wheeling_rate", "Wheeling rate", DOLLARS_PER_MWH),
    numbered(21, "existing_rate", "Rate, existing facilities", DOLLARS_PER_MWH),
    numbered(22, "new_rate", "Rate, new facilities", DOLLARS_PER_MWH),
)


def add_transition(work: Worksheet, given: Share, caps: Mapping[str, Cap]) -> None:
    share = _grid_wide_share(work, given)
    filed, totals = _filed_figures(work)
    work.sheet.heading("Step 1: The Access Charge of Each Area")
    areas = _area_parts(work, filed, share)
    grid = _grid_part(work, filed, totals, share)
    rates = _area_rates(work, areas, grid)
    if given.value == 1:
        add_rate(work, totals)
    for owner, row in filed.items():
        row.repeat("owner_existing_rate", rates[owner.area]["existing_rate"])
        row.repeat("owner_rate", rates[owner.area]["area_rate"])
    new_rate = next(iter(rates.values()))["new_rate"]
    charged = add_burdens(work, filed, new_rate, caps)
    utility_rates = {owner.key: row["utility_rate"] for owner, row in filed.items()}
    work.parts.append(ChargePart("", ENERGY, charged, {key: utility_rates[key] for key in charged}))


def _grid_wide_share(work: Worksheet, given: Share) -> Line:
    builder, year = work.builder, work.period.start.year
    if not given.is_confirmed:
        message = (
            f"No published worksheet confirms the rules of {year}: a share of {given.value:%}."
        )
        builder.findings.warn(
            "transition", given.source, message, f"To change them, give {option('shares')}."
        )
    label = f"Grid-wide share of existing facilities, {year}"
    id = f"grid_wide_share.{year}"
    return work.sheet.repeat(
        builder.parameter(id, label, given.value, given.source, WORKSHEETS, SHARE)
    )


def _filed_figures(work: Worksheet) -> tuple[dict[OwnerRow, Row], Row]:
    table, rows = work.owner_table("Filed annual figures", _FILED)
    for owner, row in rows.items():
        existing = work.enter(row, owner, "existing_hv_trr")
        new = work.enter(row, owner, "new_hv_trr")
        load = work.loads[owner.key] = work.enter(row, owner, LOAD)
        whole = work.requirements[owner.key] = row.line("hv_trr", existing + new)
        row.put(area=owner.area)
        row.line("utility_existing_rate", existing / load if owner.has_load else 0)
        row.line("utility_rate", whole / load if owner.has_load else 0)
    totals = table.total_row(["existing_hv_trr", "new_hv_trr", LOAD, "hv_trr"])
    work.set_totals(totals)
    return rows, totals


def _area_parts(work: Worksheet, filed: Mapping[OwnerRow, Row], share: Line) -> dict[str, Row]:
    table = work.table("Area components", _AREAS, "Area")
    rows = {area: table.row(area) for area in dict.fromkeys(owner.area for owner in filed)}
    for area, row in rows.items():
        members = {owner: each for owner, each in filed.items() if owner.area == area}
        existing = total(each["existing_hv_trr"] for each in members.values())
        part = row.line("area_trr", row.line("area_existing_trr", existing) * (1 - share))
        served = row.line("area_trr_with_load", _existing_with_load(members) * (1 - share))
        load = row.line("area_load", total(each[LOAD] for each in members.values()))
        row.line("area_component", part / load)
        row.line("area_component_with_load", served / load)
    table.total_row(["area_existing_trr", "area_trr", "area_trr_with_load", "area_load"])
    return rows


def _grid_part(work: Worksheet, filed: Mapping[OwnerRow, Row], totals: Row, share: Line) -> Row:
    row = work.table("Grid-wide component", _GRID, "").row("Grid-wide", "")
    existing = row.line("grid_existing_trr", totals["existing_hv_trr"] * share)
    served = row.line("grid_existing_trr_with_load", _existing_with_load(filed) * share)
    new = row.repeat("grid_new_trr", totals["new_hv_trr"])
    load = row.repeat("grid_load", totals[LOAD])
    row.line("grid_component", (existing + new) / load)
    row.line("grid_existing_rate", served / load)
    return row


def _area_rates(work: Worksheet, areas: Mapping[str, Row], grid: Row) -> dict[str, Row]:
    table = work.table("Rates by area", _RATES, "Area")
    rows = {area: table.row(area) for area in areas}
    for area, row in rows.items():
        parts = areas[area]
        rate = row.line("area_rate", parts["area_component"] + grid["grid_component"])
        work.rates[f"Area {area}"] = rate
        work.wheeling[area] = row.line("wheeling_rate", rate)
        row.line("existing_rate", parts["area_component_with_load"] + grid["grid_existing_rate"])
        row.line("new_rate", grid["grid_new_trr"] / grid["grid_load"])
    return rows


def _existing_with_load(filed: Mapping[OwnerRow, Row]) -> Expr:
    return total(row["existing_hv_trr"] for owner, row in filed.items() if owner.has_load)
