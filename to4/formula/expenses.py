"""Statements AH, AJ and AK: operating expenses, depreciation and other taxes."""

from statements import choose, total
from to4.formula.work import Work


def add_expenses(work: Work) -> None:
    _operation_and_maintenance(work)
    _administrative_and_general(work)
    _depreciation(work)
    _other_taxes(work)


def _operation_and_maintenance(work: Work) -> None:
    ah, put = work.sheets.ah, work.inputs.put
    ah.heading("Transmission Operation and Maintenance Expense")
    per_books = put(ah, "transmission_om")
    excluded = (
        "scheduling_and_dispatch_services",
        "reliability_planning_services",
        "transmission_by_others",
        "om_exclusions",
    )
    expense = per_books - total(put(ah, name, less=True) for name in excluded)
    ah.line("om_expense", "Transmission O&M Expense", expense, "I.B.48", total=True)


def _administrative_and_general(work: Work) -> None:
    ah, put = work.sheets.ah, work.inputs.put
    ah.heading("Transmission Related Administrative and General Expenses")
    per_books = put(ah, "administrative_and_general")
    excluded = (
        "property_insurance",
        "franchise_requirements",
        "general_advertising",
        "ag_exclusions",
        "cpuc_intervenor_funding",
    )
    shared = ah.line(
        "shared_ag",
        "A&G Expense to Allocate",
        per_books - total(put(ah, name, less=True) for name in excluded),
        "I.B.57",
        total=True,
    )
    mandated = put(ah, "cpuc_mandated_costs", less=True)
    wages_factor = ah.repeat(work["wages_factor"])
    allocated = ah.line(
        "allocated_ag",
        "A&G Expense Allocated to Transmission",
        choose(
            work.readings["cpuc_mandated_costs"],
            before_allocation=(shared - mandated) * wages_factor,
            as_printed=shared * wages_factor - mandated,
        ),
        "I.B.57",
        total=True,
    )
    insurance = ah.line(
        "related_insurance",
        "Property Insurance Allocated to Transmission",
        (put(ah, "property_insurance") - put(ah, "nuclear_insurance", less=True))
        * ah.repeat(work["insurance_factor"]),
        "I.B.57",
        total=True,
    )
    label = "Transmission Related A&G Expenses"
    ah.line("ag_expense", label, allocated + insurance, "I.B.57", total=True)


def _depreciation(work: Work) -> None:
    aj, put = work.sheets.aj, work.inputs.put
    transmission = aj.line(
        "related_transmission_depreciation",
        "Transmission Plant Depreciation Expense",
        (put(aj, "transmission_depreciation") - put(aj, "incentive_depreciation", less=True))
        * aj.repeat(work["seven_element_factor"]),
        "I.B.53",
        total=True,
    )
    # The redline of I.B.47 seems to allocate transmission's own depreciation too; the terms
    # cited here show that it does not.
    shared = ("general_depreciation", "common_depreciation", "intangible_amortization")
    allocated = aj.line(
        "allocated_depreciation",
        "Transmission Related General, Common and Intangible Expense",
        total(put(aj, name) for name in shared) * aj.repeat(work["wages_factor"]),
        "I.B.62, 66, 71",
        total=True,
    )
    label = "Depreciation and Amortization Expense"
    aj.line("depreciation_expense", label, transmission + allocated, "I.B.47", total=True)


def _other_taxes(work: Work) -> None:
    ak, put = work.sheets.ak, work.inputs.put
    ak.line(
        "property_tax_expense",
        "Transmission Related Property Taxes",
        (put(ak, "property_taxes") - put(ak, "songs_property_taxes", less=True))
        * ak.repeat(work["property_tax_factor"]),
        "I.B.77",
        total=True,
    )
    ak.line(
        "payroll_tax_expense",
        "Transmission Related Payroll Taxes Expense",
        put(ak, "payroll_taxes") * ak.repeat(work["wages_factor"]),
        "I.B.75",
        total=True,
    )
