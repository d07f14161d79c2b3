"""The hybrid proposal's split of each year's requirement by load factor (its Table 5)."""

from form1_inputs.common.months import span_text
from form1_inputs.tac.owners import LOAD
from form1_inputs.tac.yearly import ANNUAL_PEAK, Years
from reports.document import Document
from statements import Column
from statements.units import DOLLARS_PER_MWH, MW, MWH
from to4.tac.builder import ChargeBuilder
from to4.tac.hybrid import check_load_factor, load_factor
from to4.tac.rates import TITLE
from to4.tac.terms import LOAD_FACTOR, PROPOSAL, SHARE

_COLUMNS = (
    Column("hv_trr", "HV TRR"),
    Column(LOAD, "Gross Load (MWh)", MWH),
    Column(ANNUAL_PEAK, "Annual peak (MW)", MW),
    Column("volumetric_share", "Load factor", SHARE, LOAD_FACTOR),
    Column("volumetric_trr", "Volumetric TRR", citation=LOAD_FACTOR),
    Column("demand_trr", "Demand TRR", citation=LOAD_FACTOR),
    Column("volumetric_rate", "Volumetric rate ($/MWh)", DOLLARS_PER_MWH, LOAD_FACTOR),
)


def split_document(years: Years) -> Document:
    builder = ChargeBuilder("split", TITLE, years.remarks)
    builder.notices.append(PROPOSAL)
    table = builder.summary.table("", "Year", _COLUMNS, ids=("{row}", "{column}"))
    for year in years.rows:
        row = table.row(str(year.year))
        requirement, load, peak = (
            row.input(name, year.figures[name], year.source)
            for name in ("hv_trr", LOAD, ANNUAL_PEAK)
        )
        share = row.line("volumetric_share", load_factor(load, peak))
        check_load_factor(builder, share, year.source)
        volumetric = row.line("volumetric_trr", requirement * share)
        row.line("demand_trr", requirement - volumetric)
        row.line("volumetric_rate", volumetric / load)
    subtitle = (
        f"The Hybrid Proposal's Split by Load Factor, {span_text(y.year for y in years.rows)}"
    )
    return builder.finish(subtitle, [table.rows[-1]["volumetric_share"]])
