"""The two revenue requirements, and CAISO's split by voltage (II.B, II.C, I.A.1)."""

from statements import Line, choose, total
from statements.units import DOLLARS_PER_MWH
from to4.formula.fees import franchise_fees, uncollectibles
from to4.formula.work import Work

PARTS = ("pyrr", "incentive_pyrr", "fc", "true_up", "interest_true_up")
# The first reaches both BTRRs, and each of the others only the customers that it names.
ADJUSTMENTS = ("other_adjustments", "end_use_adjustments", "hv_adjustments", "lv_adjustments")


def add_end_use(work: Work) -> None:
    bk1, misc, put = work.sheets.bk1, work.sheets.misc, work.inputs.put
    misc.heading("Refunds, Corrections and Other Adjustments, before Fees")
    for name in ADJUSTMENTS:
        put(misc, name)
    bk1.heading("End Use Base Transmission Revenue Requirement")
    parts = [*(bk1.repeat(work[id]) for id in PARTS), put(bk1, "other_adjustments")]
    label = "Requirement before Fees"
    retail = bk1.line("retail_before_fees", label, total(parts), "II.B", total=True)
    end_use = bk1.line(
        "end_use_before_fees",
        "End Use Requirement before Fees",
        retail + put(bk1, "end_use_adjustments"),
        "II.B",
        total=True,
    )
    franchise = bk1.line(
        "franchise_fees",
        "Transmission Related Municipal Franchise Tax Expense",
        franchise_fees(work, end_use),
        "I.B.74",
    )
    uncollectible = bk1.line(
        "uncollectibles",
        "Transmission Related Uncollectible Expense",
        uncollectibles(work, end_use, franchise),
        "I.B.80",
    )
    label = "End Use Base Transmission Revenue Requirement (BTRR_EU)"
    bk1.line("btrr_eu", label, end_use + franchise + uncollectible, "II.B", total=True)


def add_caiso(work: Work) -> None:
    bk2, put = work.sheets.bk2, work.inputs.put
    bk2.heading("CAISO Base Transmission Revenue Requirement")
    retail = bk2.repeat(work["retail_before_fees"])
    funding = put(bk2, "cpuc_intervenor_funding")
    south_georgia = put(bk2, "south_georgia_adjustment")
    excess_tax = put(bk2, "excess_deferred_tax_amortization")
    wholesale = bk2.line(
        "wholesale_before_fees",
        "CAISO Requirement of Both Voltages",
        choose(
            work.readings["caiso_adjustments"],
            removed=retail - funding - south_georgia + excess_tax,
            as_printed=retail + funding - south_georgia - excess_tax,
        ),
        "II.C.1",
        total=True,
    )
    before_fees = bk2.line(
        "caiso_before_fees",
        "CAISO Requirement before Fees",
        wholesale + put(bk2, "hv_adjustments") + put(bk2, "lv_adjustments"),
        "II.C.1",
        total=True,
    )
    label = "Transmission Related Municipal Franchise Tax Expense"
    fees = bk2.line("caiso_franchise_fees", label, franchise_fees(work, before_fees), "I.B.74")
    label = "CAISO Base Transmission Revenue Requirement (BTRR_CAISO)"
    caiso = bk2.line("btrr_caiso", label, before_fees + fees, "II.C.1", total=True)

    high = _high_voltage(work, wholesale)
    low = bk2.line("btrr_caiso_lv", "Low Voltage BTRR_CAISO", caiso - high, "II.C.2", total=True)
    _access_charge_requirement(work, "hv", "High Voltage", high)
    low_requirement = _access_charge_requirement(work, "lv", "Low Voltage", low)
    if work.inputs.entry("gross_load_mwh") is None:
        bk2.note("The case gives no Gross Load, so there is no low voltage access charge.")
        return
    charge = low_requirement / put(bk2, "gross_load_mwh")
    label = "Low Voltage Access Charge"
    bk2.line("lv_access_charge", label, charge, "CAISO 7.1", DOLLARS_PER_MWH, total=True)


def _high_voltage(work: Work, wholesale: Line) -> Line:
    bk2 = work.sheets.bk2
    bk2.heading("Split by Voltage")
    recorded = bk2.line(
        "hv_recorded",
        "High Voltage Part of the Recorded Requirement",
        (wholesale - bk2.repeat(work["fc"])) * bk2.repeat(work["hv_factor"]),
        "I.A.1",
    )
    before_fees = bk2.line(
        "hv_before_fees",
        "High Voltage Requirement before Fees",
        recorded + bk2.repeat(work["fc_hv"]) + bk2.local(work["hv_adjustments"]),
        "I.A.1",
    )
    with_fees = before_fees + franchise_fees(work, before_fees)
    return bk2.line("btrr_caiso_hv", "High Voltage BTRR_CAISO", with_fees, "II.C.2", total=True)


def _access_charge_requirement(work: Work, level: str, title: str, base: Line) -> Line:
    bk2, put = work.sheets.bk2, work.inputs.put
    bk2.heading(f"{title} Requirement for the Access Charge")
    requirement = (
        bk2.repeat(base)
        + put(bk2, f"{level}_trbaa")
        - put(bk2, f"{level}_standby_revenue", less=True)
    )
    label = f"{title} Transmission Revenue Requirement"
    return bk2.line(f"{level}_trr", label, requirement, "CAISO 7.1", total=True)
