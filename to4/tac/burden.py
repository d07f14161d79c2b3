"""Benefit, burden and the Transition Charge: columns [23] to [46] of CAISO's worksheet."""

from collections.abc import Iterator, Mapping

from form1_inputs.tac.owners import LOAD, OwnerRow
from form1_inputs.tac.yearly import Cap
from statements import Column, Expr, Finding, Line, Row, Values, largest, smallest, total, when
from statements.findings import warning
from statements.options import option
from statements.units import DOLLARS, DOLLARS_PER_MWH, MWH, dollars
from to4.tac.terms import SETTLEMENT, WORKSHEETS
from to4.tac.worksheet import Worksheet, numbered

Rows = Mapping[OwnerRow, Row]

_EXISTING = (
    numbered(23, "area", "TAC Area", None),
    numbered(24, "burden_load", "Gross Load", MWH),
    numbered(25, "burden_rate", "Area rate, existing", DOLLARS_PER_MWH),
    numbered(26, "existing_paid", "Paid on filed load"),
    numbered(27, "burden_utility_rate", "Utility-specific rate, existing", DOLLARS_PER_MWH),
    numbered(28, "would_have_paid", "Would have paid at its own rate"),
    numbered(29, "existing_burden", "(Benefit) or burden, existing"),
)
_MITIGATION = (
    numbered(30, "unmitigated_burden", "(Benefit) or burden, existing"),
    numbered(31, "cap", "Annual cap"),
    numbered(32, "under_cap", "Cap above burden"),
    numbered(33, "over_cap", "Burden above cap"),
    numbered(34, "payment", "Payment by those with room or benefit"),
    numbered(35, "mitigation", "Mitigation payment"),
    numbered(36, "mitigated_burden", "(Benefit) or burden after mitigation"),
)
_CHARGE = (
    numbered(37, "reallocation", "Reallocation in proportion to the caps"),
    numbered(38, "transition_charge", "Transition Charge"),
    numbered(39, "adjusted_burden", "Adjusted (benefit) or burden"),
    numbered(40, "transition_rate", "Transition Charge rate", DOLLARS_PER_MWH),
    Column("bill", "Both charges on filed load", citation=SETTLEMENT, mark="[bill]"),
)
_NEW = (
    numbered(41, "new_trr", "TRR, new HV facilities"),
    numbered(42, "new_load", "Gross Load", MWH),
    numbered(43, "new_facilities_rate", "Rate, new facilities", DOLLARS_PER_MWH),
    numbered(44, "new_paid", "Cost responsibility"),
    numbered(45, "new_burden", "(Benefit) or burden, new"),
    numbered(46, "total_burden", "Total (benefit) or burden"),
)


def add_burdens(
    work: Worksheet, filed: Rows, new_rate: Line, caps: Mapping[str, Cap]
) -> dict[str, Expr]:
    """Add steps 2 to 4, and return each owner's rate: its area's plus its Transition Charge."""
    work.sheet.heading("Step 2: Benefit and Burden from Existing Facilities")
    existing = _existing_burden(work, filed)
    work.sheet.heading("Step 3: Caps and the Transition Charge")
    limits = _caps(work, caps)
    mitigated = _mitigation(work, existing, limits)
    charges = _transition_charge(work, filed, mitigated, limits)
    work.sheet.heading("Step 4: Benefit and Burden from New Facilities, and in All")
    _new_burden(work, filed, charges, new_rate)
    return {
        owner.key: row["owner_rate"] + charges[owner]["transition_rate"]
        for owner, row in filed.items()
        if owner.has_load
    }


def _existing_burden(work: Worksheet, filed: Rows) -> Rows:
    table, rows = work.owner_table("Existing facilities", _EXISTING)
    for owner, row in rows.items():
        load = row.put(area=owner.area).repeat("burden_load", filed[owner][LOAD])
        rate = row.repeat("burden_rate", filed[owner]["owner_existing_rate"])
        own = row.repeat("burden_utility_rate", filed[owner]["utility_existing_rate"])
        paid = row.line("existing_paid", load * rate)
        row.line("existing_burden", paid - row.line("would_have_paid", load * own))
    table.total_row(["burden_load", "existing_paid", "would_have_paid", "existing_burden"])
    return rows


def _caps(work: Worksheet, caps: Mapping[str, Cap]) -> dict[OwnerRow, Line]:
    builder, limits = work.builder, {}
    served = {owner.key: owner for owner in work.period.owners if owner.has_load}
    for key, cap in caps.items():
        if key in served:
            id, label = f"cap.{cap.name}", f"Annual cap on the burden of {cap.name}"
            limits[served[key]] = builder.parameter(
                id, label, cap.value, cap.source, WORKSHEETS, DOLLARS
            )
        else:
            message = "It has a cap, but is not an owner with load, so it shares no burden."
            cure = f"Check its name in the owners table, or give {option('caps')}."
            builder.findings.warn("cap", cap.source, message, cure, cap.name)
    return limits


def _mitigation(work: Worksheet, existing: Rows, limits: Mapping[OwnerRow, Line]) -> Rows:
    """Move burdens above the caps to the room under them, and then to the owners that benefit."""
    table, rows = work.owner_table("Mitigation", _MITIGATION)
    for owner, row in rows.items():
        burden = row.repeat("unmitigated_burden", existing[owner]["existing_burden"])
        cap = row.line("cap", limits.get(owner, 0))
        row.line("under_cap", largest(cap - burden, 0) if owner in limits else 0)
        row.line("over_cap", largest(burden - cap, 0))
    totals = table.total_row(["unmitigated_burden", "cap", "under_cap", "over_cap"])
    room, over = totals["under_cap"], totals["over_cap"]
    benefits = {
        owner: smallest(row["unmitigated_burden"], 0)
        for owner, row in rows.items()
        if owner not in limits and owner.has_load
    }
    label = "Burden above the caps that the room under them cannot take"
    excess = work.sheet.line(work.id("excess_burden"), label, largest(over - room, 0), WORKSHEETS)
    label = "(Benefit) of owners without a cap"
    benefit = work.sheet.line(
        work.id("uncapped_benefit"), label, total(benefits.values()), WORKSHEETS
    )
    for owner, row in rows.items():
        if owner in limits:
            row.line("payment", _share(row["under_cap"], room, over - excess))
        else:
            row.line("payment", _share(benefits[owner], benefit, excess) if owner.has_load else 0)
        mitigation = row.line("mitigation", row["payment"] - row["over_cap"])
        row.line("mitigated_burden", row["unmitigated_burden"] + mitigation)
    totals.sum_columns(["payment", "mitigation", "mitigated_burden"])
    work.builder.checks.append(lambda values: _excess_remarks(work, values, excess))
    return rows


def _share(part: Expr, whole: Line, amount: Expr) -> Expr:
    return when(whole.equals(0), 0, part / whole * amount)


def _excess_remarks(work: Worksheet, values: Values, excess: Line) -> Iterator[Finding]:
    if values.of(excess) >= 1:
        message = (
            f"From {work.period.start} the burden is {dollars(values.of(excess))} more than all "
            "the caps. Owners that benefit pay it, in proportion to their benefit. That follows "
            "the heading of column [34]; no published worksheet has such a case."
        )
        yield warning("cap", work.period.source, message, citation=WORKSHEETS)


def _transition_charge(
    work: Worksheet, filed: Rows, mitigated: Rows, limits: Mapping[OwnerRow, Line]
) -> Rows:
    label = "Burden of the owners with a cap, after mitigation"
    capped = total(mitigated[owner]["mitigated_burden"] for owner in limits)
    shared = work.sheet.line(work.id("capped_burden"), label, capped, WORKSHEETS)
    table, rows = work.owner_table("Transition Charge", _CHARGE)
    for owner, row in rows.items():
        before, load = mitigated[owner], filed[owner][LOAD]
        burden, caps = before["mitigated_burden"], before.table.rows[-1]["cap"]
        due = _share(before["cap"], caps, shared) - burden if owner in limits else 0
        moved = row.line("reallocation", due)
        charge = row.line("transition_charge", before["mitigation"] + moved)
        row.line("adjusted_burden", burden + moved)
        rate = row.line("transition_rate", charge / load if owner.has_load else 0)
        work.bills[owner.key] = row.line("bill", load * (filed[owner]["owner_rate"] + rate))
    table.total_row(["reallocation", "transition_charge", "adjusted_burden", "bill"])
    return rows


def _new_burden(work: Worksheet, filed: Rows, charges: Rows, rate: Line) -> None:
    table, rows = work.owner_table("New facilities", _NEW)
    for owner, row in rows.items():
        requirement = row.repeat("new_trr", filed[owner]["new_hv_trr"])
        load = row.repeat("new_load", filed[owner][LOAD])
        paid = row.line("new_paid", load * row.repeat("new_facilities_rate", rate))
        burden = row.line("new_burden", paid - requirement)
        row.line("total_burden", burden + charges[owner]["adjusted_burden"])
    table.total_row(["new_trr", "new_load", "new_paid", "new_burden", "total_burden"])
