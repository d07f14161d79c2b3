"""The hybrid proposal's rates: part volumetric, part on the twelve coincident peaks."""

from collections.abc import Iterator
from decimal import Decimal

from form1_inputs.tac.owners import LOAD, OwnerRow
from statements import Column, Expr, Finding, Line, Row, Source, Values, problem
from statements.options import option
from statements.units import MW, PERCENT
from to4.tac.builder import ChargeBuilder
from to4.tac.grid_wide import add_filed_figures, add_rate
from to4.tac.schedule import Hybrid
from to4.tac.terms import HYBRID, LOAD_FACTOR, PROPOSAL
from to4.tac.worksheet import DEMAND, ENERGY, ChargePart, Determinant, Worksheet, numbered

HOURS = 8760  # in leap years too
_ASSUMED = Decimal("0.5")


def load_factor(gross_load: Line, annual_peak: Line) -> Expr:
    return gross_load / (annual_peak * HOURS)


def check_load_factor(builder: ChargeBuilder, factor: Line, source: Source) -> None:
    def check(values: Values) -> Iterator[Finding]:
        if values.of(factor) > 1:
            message = f"The load factor would be {values.show(factor)}: the peak is below the mean."
            yield problem("range", source, message, "Give the system's annual peak in MW.")

    builder.checks.append(check)


def add_hybrid(work: Worksheet, hybrid: Hybrid) -> None:
    work.builder.notices.append(PROPOSAL)
    more = [
        Column("bill", "Both charges on filed load", citation=HYBRID),
        Column("burden", "(Benefit) or burden", citation=HYBRID),
    ]
    rows, totals = add_filed_figures(work, more)
    work.rates["Wheeling rate"] = add_rate(work, totals, "Wholly volumetric rate, as in force")
    rule = _volumetric_share(work, hybrid, totals)
    label = "Volumetric share of the HV TRR"
    share = work.sheet.line(work.id("volumetric_share"), label, rule, LOAD_FACTOR, PERCENT)
    label = "Demand share of the HV TRR"
    rest = work.sheet.line(work.id("demand_share"), label, 1 - share, LOAD_FACTOR, PERCENT)
    work.totals["Volumetric share"] = share
    if hybrid.annual_peak_mw is not None:
        check_load_factor(work.builder, share, Source(option("annual_peak")))
    volumetric = _add_part(work, "volumetric", ENERGY, share)
    demand = _add_part(work, "demand", DEMAND, rest)
    for owner, row in rows.items():
        work.bills[owner.key] = row.line("bill", volumetric[owner] + demand[owner])
        row.line("burden", row["bill"] - row["hv_trr"])
    totals.sum_columns(["bill", "burden"])


def _volumetric_share(work: Worksheet, hybrid: Hybrid, totals: Row) -> Expr:
    builder = work.builder
    if hybrid.annual_peak_mw is not None:
        label, source = "System's annual coincident peak", Source(option("annual_peak"))
        peak = builder.parameter(
            "annual_peak_mw", label, hybrid.annual_peak_mw, source, LOAD_FACTOR, MW
        )
        return load_factor(totals[LOAD], peak)
    share, source = hybrid.volumetric_share, Source(option("volumetric_share"))
    if share is None:
        share, source = _ASSUMED, Source(text="assumed in the proposal's worked tables")
        message = "The volumetric share is taken as 50%, as in the proposal's worked tables."
        peak_option, share_option = option("annual_peak"), option("volumetric_share")
        cure = f"For the load factor that it proposes, give {peak_option}; or {share_option}."
        builder.findings.warn("volumetric_share", Source(), message, cure)
    return builder.parameter("volumetric_share", "Volumetric share", share, source, HYBRID, PERCENT)


def _add_part(
    work: Worksheet, name: str, determinant: Determinant, share: Line
) -> dict[OwnerRow, Line]:
    """Add Table 6's columns [2] to [6] or [7] to [11], and return what each filed load pays."""
    is_energy = determinant is ENERGY
    title, per = name.capitalize(), determinant.rate_unit
    requirement, amount = f"{name}_trr", f"{name}_amount"
    quantity = "volumetric_load" if is_energy else determinant.column
    utility, system = f"utility_{name}_rate", f"{name}_rate"
    first = 2 if is_energy else 7
    heading = "Gross Load" if is_energy else "Sum of 12 coincident peaks"
    columns = [
        numbered(first, requirement, f"{title} HV TRR", cite=HYBRID),
        numbered(first + 1, quantity, heading, determinant.unit, HYBRID),
        numbered(first + 2, utility, f"Utility-specific {name} rate", per, HYBRID),
        numbered(first + 3, system, f"{title} rate", per, HYBRID),
        numbered(first + 4, amount, f"{title} amount", cite=HYBRID),
    ]
    table, rows = work.owner_table(f"{title} part", columns)
    utility_rates = {}
    for owner, row in rows.items():
        row.line(requirement, work.requirements[owner.key] * share)
        if is_energy:
            row.repeat(quantity, work.loads[owner.key])
        elif quantity in owner.figures:
            work.enter(row, owner, quantity)
        else:
            row.fixed(quantity, 0, "it has no load")
        if owner.has_load:
            utility_rates[owner.key] = row.line(utility, row[requirement] / row[quantity])
    totals = table.total_row([requirement, quantity])
    rate = work.rates[f"{title} rate"] = totals.line(system, totals[requirement] / totals[quantity])
    for row in rows.values():
        repeat = row.line(system, rate, id=f"{rate.id}:{row.key}", listed=False)
        row.line(amount, row[quantity] * repeat)
    totals.sum_columns([amount])
    work.parts.append(
        ChargePart(name, determinant, dict.fromkeys(utility_rates, rate), utility_rates)
    )
    return {owner: row[amount] for owner, row in rows.items()}
