"""Statements AE, AF, AG and AL, and the Transmission Rate Base (II.A.1)."""

from decimal import Decimal

from statements import Line, total
from statements.units import PERCENT
from to4.formula.own_lines import add_own_lines, own_terms
from to4.formula.work import Work


def add_rate_base(work: Work) -> None:
    reserve, deferred_taxes = _reserve(work), _deferred_taxes(work)
    working_capital = _working_capital(work)
    sheets, put = work.sheets, work.inputs.put
    put(sheets.ag, "future_use_plant")
    sheets.misc.heading("Other Rate Base Items, average balances")
    put(sheets.misc, "abandoned_plant")
    put(sheets.misc, "regulatory_assets")
    add_own_lines(work, "rate_base")

    bk1 = sheets.bk1
    bk1.heading("Transmission Rate Base")
    net_plant = bk1.line(
        "net_plant",
        "Net Plant",
        bk1.repeat(work["related_plant"]) - bk1.less(reserve),
        "II.A.1",
        total=True,
    )
    additions = total(
        [
            put(bk1, "future_use_plant"),
            put(bk1, "abandoned_plant"),
            put(bk1, "regulatory_assets"),
            put(bk1, "deficient_deferred_tax_asset"),
            bk1.repeat(working_capital),
            *own_terms(work, "rate_base", deducted=False),
        ]
    )
    deductions = total(
        [
            bk1.less(deferred_taxes),
            put(bk1, "abandoned_plant_adit", less=True),
            put(bk1, "excess_deferred_tax_liability", less=True),
            *own_terms(work, "rate_base", deducted=True),
        ]
    )
    rate_base = net_plant + additions - deductions
    bk1.line("rate_base", "Transmission Rate Base", rate_base, "II.A.1", total=True)


def _reserve(work: Work) -> Line:
    ae, put = work.sheets.ae, work.inputs.put
    transmission = ae.line(
        "related_transmission_reserve",
        "Transmission Plant Depreciation Reserve",
        (put(ae, "transmission_reserve") - put(ae, "incentive_reserve", less=True))
        * ae.repeat(work["seven_element_factor"]),
        "I.B.54",
        total=True,
    )
    shared = ("general_reserve", "common_reserve", "intangible_reserve")
    allocated = ae.line(
        "allocated_reserve",
        "Transmission Related General, Common and Intangible Reserves",
        total(put(ae, name) for name in shared) * ae.repeat(work["wages_factor"]),
        "I.B.63, 67, 72",
        total=True,
    )
    label = "Transmission Related Depreciation Reserve"
    return ae.line("related_reserve", label, transmission + allocated, "I.B.64", total=True)


def _deferred_taxes(work: Work) -> Line:
    af, put = work.sheets.af, work.inputs.put
    transmission = af.line(
        "related_transmission_adit",
        "Deferred Income Taxes on Transmission Plant",
        put(af, "transmission_adit") - put(af, "incentive_adit", less=True),
        "I.B.56",
        total=True,
    )
    allocated = af.line(
        "allocated_adit",
        "Transmission Related General, Common and Intangible Deferred Taxes",
        (put(af, "general_common_adit") + put(af, "intangible_adit"))
        * af.repeat(work["wages_factor"]),
        "I.B.68, 70",
        total=True,
    )
    label = "Transmission Related Accumulated Deferred Income Taxes"
    related = af.line("related_adit", label, transmission + allocated, "I.B.56", total=True)
    put(af, "abandoned_plant_adit")
    put(af, "excess_deferred_tax_liability")
    put(af, "deficient_deferred_tax_asset")
    return related


def _working_capital(work: Work) -> Line:
    al, put = work.sheets.al, work.inputs.put
    supplies, prepayments = put(al, "materials_and_supplies"), put(al, "prepayments")
    plant_factor = al.repeat(work["plant_factor"])
    expenses = al.repeat(work["om_expense"]) + al.repeat(work["ag_expense"])
    allowance = al.fixed(
        "cash_allowance", "Cash Allowance", Decimal("0.125"), "45 days of 360", "I.B.60", PERCENT
    )
    parts = [
        al.line(
            "related_supplies",
            "Transmission Related Materials and Supplies",
            supplies * plant_factor,
            "I.B.73",
        ),
        al.line(
            "related_prepayments",
            "Transmission Related Prepayments",
            prepayments * plant_factor,
            "I.B.76",
        ),
        al.line(
            "cash_working_capital",
            "Transmission Related Cash Working Capital",
            expenses * allowance,
            "I.B.60",
        ),
    ]
    return al.line("working_capital", "Working Capital", total(parts), "II.A.1", total=True)
