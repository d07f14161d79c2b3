"""The Prior Year Revenue Requirement, before fees (II.B.1)."""

from statements import Expr, Line, total
from to4.formula.own_lines import add_own_lines, own_terms
from to4.formula.work import Work


def add_pyrr(work: Work) -> None:
    _supporting_statements(work)
    bk1, put = work.sheets.bk1, work.inputs.put
    bk1.heading("Prior Year Revenue Requirement (PYRR)")
    costs = total(
        [
            bk1.repeat(work["om_expense"]),
            bk1.repeat(work["ag_expense"]),
            put(bk1, "cpuc_intervenor_funding"),
            bk1.repeat(work["depreciation_expense"]),
            bk1.repeat(work["property_tax_expense"]),
            bk1.repeat(work["payroll_tax_expense"]),
            put(bk1, "abandoned_plant_amortization"),
            bk1.repeat(work["valley_rainbow"]),
            put(bk1, "regulatory_debits"),
            put(bk1, "south_georgia_adjustment"),
            bk1.repeat(work["future_use_net_losses"]),
            *own_terms(work, "pyrr", deducted=False),
        ]
    )
    credited = ("itc_amortization", "excess_deferred_tax_amortization", "revenue_credits")
    credits = total(
        [
            *(put(bk1, name, less=True) for name in credited),
            *own_terms(work, "pyrr", deducted=True),
        ]
    )
    expenses = bk1.line(
        "net_expenses", "Expenses less Credits", costs - credits, "II.B.1", total=True
    )
    earned = bk1.line(
        "return_and_taxes",
        "Return and Associated Income Taxes",
        bk1.repeat(work["cost_of_capital_rate"]) * work["rate_base"],
        "I.B.43",
    )
    bk1.line("pyrr", "Prior Year Revenue Requirement", expenses + earned, "II.B.1", total=True)


def change_in_return(work: Work, rate: Line) -> Expr:
    """What the PYRR would gain at another Cost of Capital Rate, on the same rate base."""
    return (rate - work["cost_of_capital_rate"]) * work["rate_base"]


def _supporting_statements(work: Work) -> None:
    sheets, put = work.sheets, work.inputs.put
    sheets.ag.line(
        "future_use_net_losses",
        "Losses less Gains on Plant Held for Future Use",
        put(sheets.ag, "future_use_losses") - put(sheets.ag, "future_use_gains"),
        "I.B.55",
        total=True,
    )
    put(sheets.aq, "south_georgia_adjustment")
    put(sheets.au, "revenue_credits")
    sheets.misc.heading("Other Expenses")
    put(sheets.misc, "abandoned_plant_amortization")
    put(sheets.misc, "regulatory_debits")
    add_own_lines(work, "pyrr")
