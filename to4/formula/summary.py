"""The one-page summary, and an estimate's list of stand-ins."""

from form1_inputs.case import Case
from form1_inputs.common.months import span_text
from statements import Chart, Column, Line, Series, Statement, total
from to4.formula.btrr import PARTS
from to4.formula.work import Work

# What makes up BTRR_EU. The rest is one more bar.
_COMPONENTS = {
    "Return and income taxes": ("return_and_taxes",),
    "Depreciation": ("depreciation_expense",),
    "O&M": ("om_expense",),
    "A&G": ("ag_expense",),
    "Property and payroll taxes": ("property_tax_expense", "payroll_tax_expense"),
    "Incentive projects": ("incentive_pyrr",),
    "Forecast additions": ("fc",),
    "True-ups": ("true_up", "interest_true_up"),
    "Franchise fees, uncollectibles": ("franchise_fees", "uncollectibles"),
}


def add_summary(work: Work) -> None:
    sheet = work.sheets.summary

    def show(*ids: str, total: bool = False) -> None:
        for id in ids:
            if id in work.book.lines:
                sheet.repeat(work[id], total=total)

    sheet.heading("End Use Customers")
    show(*PARTS)
    work.inputs.put(sheet, "other_adjustments")
    work.inputs.put(sheet, "end_use_adjustments")
    show("franchise_fees", "uncollectibles")
    show("btrr_eu", total=True)
    sheet.heading("CAISO")
    for name in ("hv_adjustments", "lv_adjustments"):
        if work.inputs.entry(name):
            work.inputs.put(sheet, name).label += ", included below"
    show("btrr_caiso_hv", "btrr_caiso_lv")
    show("btrr_caiso", total=True)
    show("hv_trr", "lv_trr", "lv_access_charge")
    sheet.heading("Key Figures")
    show("rate_base", "return_on_equity", "cost_of_capital_rate", "afcr")
    components = _components(work)
    series = Series("BTRR_EU", components)
    labels = [line.label for line in components]
    sheet.chart(Chart("bars", "What makes up BTRR_EU", labels, [series]))
    if work.sheets.stand_ins:
        _list_stand_ins(work.sheets.stand_ins, work.case)


def _components(work: Work) -> list[Line]:
    sheet = work.sheets.workings
    sheet.heading("Components of BTRR_EU in the summary's chart")
    lines = [
        sheet.line(f"chart:{position}", label, total(work[id] for id in ids))
        for position, (label, ids) in enumerate(_COMPONENTS.items(), 1)
    ]
    lines.append(sheet.line("chart:rest", "Credits and other", work["btrr_eu"] - total(lines)))
    for line in lines:
        line.listed = False
    return lines


def _list_stand_ins(sheet: Statement, case: Case) -> None:
    stand_ins, items = case.stand_ins, case.items
    if not case.sales:
        sheet.note("No true-up is estimated (II.D): it takes monthly sales, which Form 1 lacks.")
    if not stand_ins:
        sheet.note("The case lacks no required input, so nothing was estimated.")
        return
    sheet.note("These inputs were missing and have been estimated. Ask the utility for each.")
    periods: dict[tuple[str, str], list[str]] = {}
    for entry in stand_ins:
        periods.setdefault((entry.item, entry.source.text), []).append(entry.period)
    columns = [Column("periods", "Periods", None), Column("rule", "Rule", None)]
    table = sheet.table("", "What to ask for", columns)
    for (item, rule), covered in periods.items():
        label = items[item].label if item in items else "Wages and Salaries by Function"
        table.row(f"{item}: {label}").put(
            periods=span_text(sorted(covered)) if len(covered) > 2 else ", ".join(sorted(covered)),
            rule=rule,
        )
