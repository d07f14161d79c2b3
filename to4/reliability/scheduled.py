"""The cost of Scheduled M-438 Generation Units (§5).

RS Cost = (G × HR × MWh) + (SF × G) + FC − (PE × MWh) − (PC × C), if that is above zero.
"""

from collections import Counter
from datetime import date
from decimal import Decimal

from form1_inputs.reliability.commitments import CommittedHour
from statements import Column, Expr, Line, Role, Row, Statement, Table, Unit, largest, total
from statements.units import COUNT, MWH
from to4.reliability.cost_inputs import CITE, GAS_PRICE, OUTPUT, PRICE, InputLines
from to4.reliability.unit_days import UnitDay, source_of

DAY_COLUMNS = [
    Column("hours", "Hours ending", None),
    Column("starts", "Starts", COUNT, CITE),
    Column("gas", "Gas price (G)", GAS_PRICE, CITE),
    Column("startup_cost", "Start-up (SF × G + FC)", citation=CITE),
]
_COLUMNS = [
    *DAY_COLUMNS,
    Column("mwh", "MWh", MWH, CITE),
    Column("fuel_cost", "Fuel (G × HR × MWh)", citation=CITE),
    Column("energy_value", "Energy value (PE × MWh)", citation=CITE),
    Column("capacity_value", "Capacity value (PC × C)", citation=CITE),
    Column("cost", "Excess of cost over value", citation=CITE),
]
_LOADS = {"min": "minimum", "max": "maximum"}
_HOURS = [
    *(
        Column(f"{load}_{key}", f"{heading} at {word} load", unit, CITE)
        for load, word in _LOADS.items()
        for key, heading, unit in (
            ("hours", "Hours", COUNT),
            ("mwh", "MWh", MWH),
            ("prices", "Sum of hourly prices (PE)", PRICE),
        )
    ),
    Column("ancillary", "Ancillary services sold", citation=CITE),
]
_SALES = [
    Column("hours", "Hours", COUNT, CITE),
    Column("mw", "MW sold (C)", OUTPUT, CITE),
    Column("price", "Price per MW for an hour (PC)", Unit("$/MW", 2), CITE),
    Column("value", "Value", citation=CITE),
]


def day_table(sheet: Statement, name: str, columns: list[Column], prefix: str = "days") -> Table:
    ids = (prefix, "{row}", "{column}")
    return sheet.table(name, "Date", columns, ids=ids, named=False, subject=name)


def day_row(table: Table, day: date) -> Row:
    return table.row(str(day), f"{table.subject}.{day}")


def count_hours(row: Row, column: str, hours: list[CommittedHour]) -> Line:
    return row.input(column, Decimal(len(hours)), source_of(hours), role=Role.FIXED)


def add_day(table: Table, day: UnitDay, lines: InputLines) -> Row:
    """Add a row with the DAY_COLUMNS filled in. Start-up costs count once a start."""
    unit, row = lines.units[table.subject], day_row(table, day.day).put(hours=day.text)
    starts = row.input("starts", Decimal(day.starts), source_of(day.hours))
    gas = row.repeat("gas", lines.prices[day.day]["gas"])
    row.line("startup_cost", starts * (unit["startup_fuel"] * gas + unit["startup_cost"]))
    return row


def add_scheduled_unit(
    sheet: Statement, workings: Statement, name: str, days: list[UnitDay], lines: InputLines
) -> dict[date, Line]:
    """Lay out a scheduled unit's days, and return each day's cost."""
    table, unit = day_table(sheet, name, _COLUMNS), lines.units[name]
    hours_table = day_table(workings, name, _HOURS, "hours")
    sales = _ancillary_sales(workings, name, days)
    for day in days:
        row, hours = add_day(table, day, lines), day_row(hours_table, day.day)
        loads = _fill_hours(hours, day, unit, lines)
        row.line("mwh", total(hours[f"{load}_mwh"] for load in loads))
        fuel = total(unit[f"{load}_heat_rate"] * hours[f"{load}_mwh"] for load in loads)
        energy = total(hours[f"{load}_prices"] * unit[f"{load}_mw"] for load in loads)
        sold = hours.line("ancillary", total(sales.get(day.day, ())), listed=False)
        cost = row.line("fuel_cost", row["gas"] * fuel) + row["startup_cost"]
        excess = cost - row.line("energy_value", energy) - row.line("capacity_value", sold)
        row.line("cost", largest(excess, 0))
    return {day.day: row["cost"] for day, row in zip(days, table.rows, strict=True)}


def _fill_hours(row: Row, day: UnitDay, unit: Row, lines: InputLines) -> list[str]:
    """Fill in the hours, energy and prices at each load, and return the loads that were run."""
    loads = []
    for load in _LOADS:
        if hours := [each for each in day.hours if each.commitment.load == load]:
            row.line(f"{load}_mwh", unit[f"{load}_mw"] * count_hours(row, f"{load}_hours", hours))
            row.line(f"{load}_prices", lines.hourly_prices(day.day, hours))
            loads.append(load)
    return loads


def _ancillary_sales(sheet: Statement, name: str, days: list[UnitDay]) -> dict[date, list[Expr]]:
    sales = Counter(
        (day.day, each.commitment)
        for day in days
        for each in day.hours
        if each.commitment.ancillary_mw
    )
    if not sales:
        return {}
    table = day_table(sheet, name, _SALES, "ancillary")
    table.title = f"{name}: ancillary services"
    values: dict[date, list[Expr]] = {}
    for (day, sale), count in sales.items():
        assert sale.ancillary_mw is not None
        assert sale.ancillary_price is not None
        row = table.row(f"{day}, row {sale.source.row}", f"{name}.{day}.{sale.source.row}")
        hours = row.input("hours", Decimal(count), sale.source, role=Role.FIXED)
        sold = row.input("mw", sale.ancillary_mw, sale.source)
        price = row.input("price", sale.ancillary_price, sale.source)
        values.setdefault(day, []).append(row.line("value", price * sold * hours))
    return values
