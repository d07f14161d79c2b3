"""The payments to Contract M-438 Generation Units (§5).

Energy payment = (G × HR × MWh) + (SF × G) + FC − (PE × MWh), at the cheaper of minimum and
maximum on-peak output. Here PE is the index itself, with no hourly weights.
"""

from datetime import date

from form1_inputs.common.clock import hours_in
from form1_inputs.common.months import Month
from form1_inputs.reliability.generators import CapacityPayment
from statements import Column, Expr, Line, Row, Statement, Unit, choose, largest, smallest, total
from statements.units import COUNT
from to4.reliability.cost_inputs import CITE, InputLines
from to4.reliability.scheduled import DAY_COLUMNS, add_day, count_hours, day_table
from to4.reliability.unit_days import UnitDay

# What becomes of a day's energy payment that works out below zero. The first is the default.
NEGATIVE_PAYMENTS = ("zero", "credit")
_COLUMNS = [
    *DAY_COLUMNS,
    Column("on_peak_hours", "On-peak hours", COUNT, CITE),
    Column("off_peak_hours", "Off-peak hours", COUNT, CITE),
    Column("at_min", "Payment at minimum output", citation=CITE),
    Column("at_max", "Payment at maximum on-peak output", citation=CITE),
    Column("cost", "Energy payment", citation=CITE),
]
_CAPACITY = [
    Column("payment", "Payment due", citation=CITE),
    Column("hours_unavailable", "Hours unavailable", Unit("", 1), CITE),
    Column("hours_in_month", "Hours in the month", COUNT, CITE),
    Column("reduction", "Reduction", citation=CITE),
    Column("cost", "Capacity payment", citation=CITE),
]


def add_energy_payments(
    sheet: Statement, name: str, days: list[UnitDay], lines: InputLines, negative: Line
) -> dict[date, Line]:
    table, unit = day_table(sheet, name, _COLUMNS), lines.units[name]
    for day in days:
        row, prices = add_day(table, day, lines), lines.prices[day.day]
        hours = {
            period: count_hours(row, f"{period}_hours", members)
            for period, members in lines.by_period(day.hours).items()
        }
        payments = (
            row.line(f"at_{load}", _payment(row, unit, prices, hours, load))
            for load in ("min", "max")
        )
        lower = smallest(*payments)
        row.line("cost", choose(negative, zero=largest(lower, 0), credit=lower))
    return {day.day: row["cost"] for day, row in zip(days, table.rows, strict=True)}


def _payment(row: Row, unit: Row, prices: Row, hours: dict[str, Line], on_peak_load: str) -> Expr:
    margins = []
    for period, count in hours.items():
        load = on_peak_load if period == "on_peak" else "min"
        per_mwh = row["gas"] * unit[f"{load}_heat_rate"] - prices[period]
        margins.append(per_mwh * unit[f"{load}_mw"] * count)
    return total(margins) + row["startup_cost"]


def add_capacity_payments(
    sheet: Statement, name: str, payments: list[CapacityPayment]
) -> dict[Month, Line]:
    ids = ("capacity", "{row}", "{column}")
    table = sheet.table(f"{name}: capacity", "Month", _CAPACITY, ids=ids, subject=name)
    costs = {}
    for each in payments:
        row = table.row(str(each.month), f"{name}.{each.month}")
        due = row.input("payment", each.payment, each.source)
        unavailable = row.input("hours_unavailable", each.hours_unavailable, each.source)
        if each.hours_in_month is None:
            hours = row.fixed("hours_in_month", hours_in(each.month), "Pacific prevailing time")
        else:
            hours = row.input("hours_in_month", each.hours_in_month, each.source)
        costs[each.month] = row.line("cost", due - row.line("reduction", due * unavailable / hours))
    return costs
