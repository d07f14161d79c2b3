"""The generating units, and the monthly capacity payments of those under contract."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from form1_inputs.common.clock import hours_in
from form1_inputs.common.months import Month
from form1_inputs.common.names import fold, quoted, suggest
from form1_inputs.reliability.reader import MONTH_FIELD, InputReader
from form1_inputs.tables import DOLLARS, NUMBER, TEXT, Field, InputRow, one_of
from statements import Source

UNIT_FIELD = Field("unit", TEXT, aliases=("generator", "resource"))
_FIGURES = (
    Field("min_mw", NUMBER),
    Field("min_heat_rate", NUMBER),
    Field("max_mw", NUMBER, required=False),
    Field("max_heat_rate", NUMBER, required=False),
    Field("startup_fuel", NUMBER),
    Field("startup_cost", DOLLARS),
)
_KIND = Field("kind", one_of("scheduled", "contract", what="kind"), aliases=("type",))
_PAYMENTS = (
    UNIT_FIELD,
    MONTH_FIELD,
    Field("payment", DOLLARS),
    Field("hours_unavailable", NUMBER),
    Field("hours_in_month", NUMBER, required=False),
)
# In MMBtu per MWh. A MWh is 3.412 MMBtu, and a figure in Btu per kWh is a thousand times larger.
_LOWEST_HEAT_RATE, _HIGHEST_HEAT_RATE = Decimal("3.412"), 200
_MONTH_HOURS = (671, 745)


@dataclass(frozen=True, slots=True)
class Generator:
    """A generating unit. `figures` has the numbers that are given, by column."""

    name: str
    is_contract: bool
    figures: dict[str, Decimal]
    source: Source

    @property
    def has_maximum(self) -> bool:
        return "max_mw" in self.figures and "max_heat_rate" in self.figures


@dataclass(frozen=True, slots=True)
class CapacityPayment:
    unit: str
    month: Month
    payment: Decimal
    hours_unavailable: Decimal
    hours_in_month: Decimal | None
    source: Source


class Fleet:
    """The units of a table, which the rows of other tables name."""

    def __init__(self, path: Path, reader: InputReader) -> None:
        rows = reader.rows(path, (UNIT_FIELD, _KIND, *_FIGURES), "unit")
        self._units = {fold(row["unit"]): _generator(row, reader) for row in rows}
        self._file = path.name
        self._is_whole = reader.has_no_errors(path.name)
        self._reader = reader
        self._unknown: set[str] = set()

    @property
    def units(self) -> list[Generator]:
        return list(self._units.values())

    def named_in(self, row: InputRow) -> Generator | None:
        """Find the row's unit. One that is unknown is reported at its first row."""
        name = row["unit"]
        unit = self._units.get(fold(name))
        if unit is None and self._is_whole and name not in self._unknown:
            self._unknown.add(name)
            cure = suggest(name, (each.name for each in self.units))
            self._reader.reject(row.source, f"{quoted(name)} is not in {self._file}.", cure)
        return unit


def _generator(row: InputRow, reader: InputReader) -> Generator:
    figures = {each.name: row[each.name] for each in _FIGURES if row[each.name] is not None}
    unit = Generator(row["unit"], row["kind"] == "contract", figures, row.source)
    for message, cure in _faults(unit):
        reader.reject(row.source, message, cure, unit.name)
    reader.reject_negatives(row, ("min_mw", "startup_fuel", "startup_cost"), unit.name)
    return unit


def _faults(unit: Generator) -> Iterable[tuple[str, str]]:
    figures = unit.figures
    if unit.is_contract and not unit.has_maximum:
        yield "A contract unit is costed at maximum output too.", "Give max_mw and max_heat_rate."
    if figures.get("max_mw", figures["min_mw"]) < figures["min_mw"]:
        yield "The max_mw is below the min_mw.", "Check both."
    for name in ("min_heat_rate", "max_heat_rate"):
        if name in figures and not _LOWEST_HEAT_RATE <= figures[name] <= _HIGHEST_HEAT_RATE:
            message = f"The {name}, {figures[name]}, is not a likely one in MMBtu per MWh."
            yield message, "Write 10,500 Btu per kWh as 10.5."


def read_payments(path: Path, fleet: Fleet, reader: InputReader) -> list[CapacityPayment]:
    payments = []
    for row in reader.rows(path, _PAYMENTS, "unit", "month"):
        if unit := fleet.named_in(row):
            _check_payment(row, unit, reader)
            given = {each.name: row[each.name] for each in _PAYMENTS[1:]}
            payments.append(CapacityPayment(unit.name, source=row.source, **given))
    return sorted(payments, key=lambda each: each.month)


def _check_payment(row: InputRow, unit: Generator, reader: InputReader) -> None:
    reader.reject_negatives(row, ("payment", "hours_unavailable"), unit.name)
    if not unit.is_contract:
        message = "It is a scheduled unit, and only a contract unit has capacity payments."
        reader.reject(row.source, message, "Remove the row, or change its kind.", unit.name)
    hours = hours_in(row["month"]) if row["hours_in_month"] is None else row["hours_in_month"]
    if not _MONTH_HOURS[0] <= hours <= _MONTH_HOURS[1]:
        cure = "Leave hours_in_month blank to count them by the clock."
        reader.reject(row.source, f"No month has {hours} hours.", cure, unit.name)
    elif row["hours_unavailable"] > hours:
        message = f"The hours_unavailable are more than the {hours} hours of {row['month']}."
        reader.reject(row.source, message, "Give the hours of this month only.", unit.name)
