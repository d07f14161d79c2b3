"""The units' data, the daily prices and the hourly weights, as lines."""

from collections.abc import Iterable
from datetime import date

from form1_inputs.reliability.commitments import CommittedHour
from form1_inputs.reliability.cost_folder import CostInputs
from form1_inputs.reliability.generators import Generator
from form1_inputs.reliability.market import PERIODS
from statements import Column, Expr, Line, Row, Statement, Unit, total
from statements.units import FACTOR
from to4.reliability.documents import section

CITE = section(5)
GAS_PRICE = Unit("$/MMBtu", 3)
PRICE = Unit("$/MWh", 2)
OUTPUT = Unit("MW", 1)
_HEAT_RATE = Unit("MMBtu/MWh", 3)
_UNITS = [
    Column("kind", "Kind", None),
    Column("min_mw", "Minimum load, MW", OUTPUT, CITE),
    Column("min_heat_rate", "Heat rate at minimum (HR)", _HEAT_RATE, CITE),
    Column("max_mw", "Maximum load, MW", OUTPUT, CITE),
    Column("max_heat_rate", "Heat rate at maximum (HR)", _HEAT_RATE, CITE),
    Column("startup_fuel", "Start-up fuel, MMBtu (SF)", Unit("MMBtu"), CITE),
    Column("startup_cost", "Fixed cost of a start (FC)", citation=CITE),
]
_PRICES = [
    Column("day_type", "Day type", None),
    Column("gas", "Gas, $/MMBtu (G)", GAS_PRICE, CITE),
    Column("on_peak", "On-peak index, $/MWh", PRICE, CITE),
    Column("off_peak", "Off-peak index, $/MWh", PRICE, CITE),
]
_WEIGHTS = [Column("period", "Period", None), Column("weight", "Weight", FACTOR, CITE)]


class InputLines:
    """Lays out the inputs that are used. `units` and `prices` are rows, by name and by day."""

    def __init__(self, sheet: Statement, inputs: CostInputs) -> None:
        self._market = inputs.market
        self.units = _unit_rows(sheet, inputs.units)
        days = sorted({each.day for hours in inputs.timelines.values() for each in hours.values()})
        self.prices = self._price_rows(sheet, days) if days else {}
        day_types = dict.fromkeys(self._market.prices[day].day_type for day in days)
        self._weights = {each: self._weight_lines(sheet, each) for each in day_types}

    def by_period(self, hours: Iterable[CommittedHour]) -> dict[str, list[CommittedHour]]:
        found: dict[str, list[CommittedHour]] = {period: [] for period in PERIODS}
        for each in hours:
            found[self._market.weight(each.day, each.hour).period].append(each)
        return {period: members for period, members in found.items() if members}

    def hourly_prices(self, day: date, hours: Iterable[CommittedHour]) -> Expr:
        """Sum PE over some of a day's hours; each is its period's index times its weight."""
        weights = self._weights[self._market.prices[day].day_type]
        return total(
            self.prices[day][period] * total(weights[each.hour] for each in members)
            for period, members in self.by_period(hours).items()
        )

    def _price_rows(self, sheet: Statement, days: list[date]) -> dict[date, Row]:
        ids = ("prices", "{row}", "{column}")
        table = sheet.table("Prices", "Date", _PRICES, ids=ids, named=False)
        for day in days:
            given = self._market.prices[day]
            row = table.row(str(day)).put(day_type=given.day_type)
            for column, price in {"gas": given.gas, **given.indexes}.items():
                row.input(column, price, given.source)
        return dict(zip(days, table.rows, strict=True))

    def _weight_lines(self, sheet: Statement, day_type: str) -> dict[int, Line]:
        title = ", ".join(filter(None, ("Hourly weights", day_type)))
        ids = ("weights", "{row}")
        table = sheet.table(title, "Hour ending", _WEIGHTS, ids=ids, named=False, subject=day_type)
        lines = {}
        for hour, weight in self._market.weights[day_type].items():
            row = table.row(f"Hour {hour}", f"{day_type}.{hour}" if day_type else str(hour))
            row.put(period=weight.period.replace("_", "-"))
            lines[hour] = row.input("weight", weight.value, weight.source)
        return lines


def _unit_rows(sheet: Statement, units: list[Generator]) -> dict[str, Row]:
    table = sheet.table("Units", "Unit", _UNITS, ids=("unit_data", "{row}", "{column}"))
    for unit in units:
        row = table.row(unit.name).put(kind="contract" if unit.is_contract else "scheduled")
        for column, value in unit.figures.items():
            row.input(column, value, unit.source)
    return {row.label: row for row in table.rows}
