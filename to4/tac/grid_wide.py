"""The single grid-wide rate, after the transition."""

from form1_inputs.tac.owners import LOAD, SPLIT, OwnerRow
from statements import Column, Line, Row, total
from statements.units import DOLLARS_PER_MWH, MWH
from to4.tac.terms import DISBURSEMENT, RATE, SETTLEMENT
from to4.tac.worksheet import ENERGY, ChargePart, Worksheet


def add_grid_wide(work: Worksheet) -> None:
    more = [
        Column("utility_rate", "Utility-specific rate", DOLLARS_PER_MWH, DISBURSEMENT),
        Column("bill", "Access charge on filed load", citation=SETTLEMENT),
        Column("burden", "(Benefit) or burden", citation=SETTLEMENT),
    ]
    rows, totals = add_filed_figures(work, more)
    rate = work.rates["Rate"] = add_rate(work, totals)
    utility_rates = {}
    for owner, row in rows.items():
        if owner.has_load:
            utility_rates[owner.key] = row.line("utility_rate", row["hv_trr"] / row[LOAD])
        work.bills[owner.key] = row.line("bill", row[LOAD] * rate)
        row.line("burden", row["bill"] - row["hv_trr"])
    totals.sum_columns(["bill", "burden"])
    work.parts.append(ChargePart("", ENERGY, dict.fromkeys(utility_rates, rate), utility_rates))


def add_filed_figures(work: Worksheet, more: list[Column]) -> tuple[dict[OwnerRow, Row], Row]:
    """Add a table of each owner's requirement and load, with `more` columns to be filled."""
    columns = [Column("hv_trr", "HV TRR"), Column(LOAD, "Gross Load", MWH), *more]
    if any("hv_trr" not in owner.figures for owner in work.period.owners):
        columns[:0] = map(Column, SPLIT, ("Existing facilities", "New facilities"))
    table, rows = work.owner_table("Filed annual figures", columns)
    for owner, row in rows.items():
        if "hv_trr" in owner.figures:
            work.enter(row, owner, "hv_trr")
        else:
            row.line("hv_trr", total(work.enter(row, owner, name) for name in SPLIT))
        work.requirements[owner.key] = row["hv_trr"]
        work.loads[owner.key] = work.enter(row, owner, LOAD)
    totals = table.total_row(["hv_trr", LOAD])
    work.set_totals(totals)
    return rows, totals


def add_rate(work: Worksheet, totals: Row, label: str = "High Voltage Access Charge") -> Line:
    """Add the rate, which is also the wheeling rate: the whole requirement over the whole load."""
    sheet, unit = work.sheet, DOLLARS_PER_MWH
    rate = sheet.line(
        work.id("rate"), label, totals["hv_trr"] / totals[LOAD], RATE, unit, total=True
    )
    label = "Wheeling Access Charge"
    work.wheeling[""] = sheet.line(work.id("wheeling_rate"), label, rate, RATE, unit)
    return rate
