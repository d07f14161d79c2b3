"""Daily price indexes, and the fixed weights that turn them into hourly prices."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path

from form1_inputs.common.clock import HOURS
from form1_inputs.common.names import Spellings, quoted
from form1_inputs.reliability.reader import InputReader, word_kind
from form1_inputs.tables import (
    DATE,
    NUMBER,
    RATE,
    TEXT,
    Field,
    FieldKind,
    RawCell,
    Style,
)
from form1_inputs.tables.cells import cell_text
from statements import CurableError, Source
from statements.arithmetic import CONTEXT, exact_sum

PERIODS = ("on_peak", "off_peak")
_HOUR = re.compile(r"(?:HE ?)?([0-9]{1,2})(?:[.,]0+)?", re.IGNORECASE)
_HIGHEST_WEIGHT = 10
_WEIGHT_SLACK = Decimal("0.05")


def _hour(cell: RawCell, _style: Style) -> int:
    text = cell_text(cell)
    if (match := _HOUR.fullmatch(text)) and int(match[1]) in HOURS:
        return int(match[1])
    cure = "Write 1 for midnight to 1:00, up to 24. When clocks go back, both hours are 2."
    raise CurableError(f"{quoted(text)} is not an hour ending from 1 to 24.", cure)


def _price(name: str, per: str, *, blank: bool = False) -> Field:
    names = (name, f"{name} price", f"{name} index")
    aliases = (*names, *(f"{each} ($/{per})" for each in names))
    return Field(name, NUMBER, blank=blank, aliases=aliases)


HOUR = FieldKind(_hour)
DATE_FIELD = Field("date", DATE, aliases=("operating date", "trade date", "start date"))
_DAY_TYPE = Field("day_type", TEXT, required=False)
_PRICES = (
    DATE_FIELD,
    _price("gas", "MMBtu"),
    *(_price(period, "MWh", blank=True) for period in PERIODS),
    _DAY_TYPE,
)
_WEIGHTS = (
    _DAY_TYPE,
    Field("hour", HOUR, aliases=("hour ending", "he")),
    Field("period", word_kind(on_peak=("on", "peak"), off_peak=("off",))),
    Field("weight", RATE),
)


@dataclass(frozen=True, slots=True)
class DayPrices:
    """A day's prices. `indexes` has those of the PERIODS for which an index is given."""

    gas: Decimal
    indexes: dict[str, Decimal]
    day_type: str
    source: Source


@dataclass(frozen=True, slots=True)
class Weight:
    period: str
    value: Decimal
    source: Source


@dataclass(frozen=True, slots=True)
class Market:
    """Prices by day, and weights by day type ("" for an ordinary day) and then by hour."""

    prices: dict[date, DayPrices]
    weights: dict[str, dict[int, Weight]]

    def weight(self, day: date, hour: int) -> Weight:
        return self.weights[self.prices[day].day_type][hour]


def read_market(prices_path: Path, weights_path: Path, reader: InputReader) -> Market:
    day_types = Spellings()
    weights = _read_weights(weights_path, day_types, reader)
    has_all_weights = reader.has_no_errors(weights_path.name)
    prices = {}
    for row in reader.rows(prices_path, _PRICES, "date"):
        day_type = day_types.of(row["day_type"] or "")
        if has_all_weights and day_type not in weights:
            message = f"{weights_path.name} has no weights for {_days(day_type)}."
            cure = f"It has them for {' and '.join(map(_days, weights))}."
            reader.reject(row.source, message, cure)
        indexes = {period: row[period] for period in PERIODS if row[period] is not None}
        prices[row["date"]] = DayPrices(row["gas"], indexes, day_type, row.source)
    return Market(prices, weights)


def _read_weights(
    path: Path, day_types: Spellings, reader: InputReader
) -> dict[str, dict[int, Weight]]:
    weights: dict[str, dict[int, Weight]] = {}
    for row in sorted(reader.rows(path, _WEIGHTS, "day_type", "hour"), key=lambda row: row["hour"]):
        if not 0 <= row["weight"] <= _HIGHEST_WEIGHT:
            message = f"The weight, {row['weight']}, is not a likely multiple of an index."
            reader.reject(row.source, message, "Write it as 1.05 or 105%.")
        by_hour = weights.setdefault(day_types.of(row["day_type"] or ""), {})
        by_hour[row["hour"]] = Weight(row["period"], row["weight"], row.source)
    if reader.has_no_errors(path.name):
        for day_type, by_hour in weights.items():
            _check_weights(day_type, by_hour, reader)
    return weights


def _check_weights(day_type: str, by_hour: dict[int, Weight], reader: InputReader) -> None:
    if missing := [str(hour) for hour in HOURS if hour not in by_hour]:
        message = f"The weights for {_days(day_type)} lack hour {', '.join(missing)}."
        reader.reject(by_hour[min(by_hour)].source, message, "Give all 24 hours.")
        return
    for period in PERIODS:
        if members := [each for each in by_hour.values() if each.period == period]:
            average = CONTEXT.divide(exact_sum(*(each.value for each in members)), len(members))
            if abs(average - 1) > _WEIGHT_SLACK:
                message = f"The {period} weights for {_days(day_type)} average {average:.3f}."
                cure = "Each multiplies the index, so they should average about 1."
                reader.findings.warn("weights", members[0].source, message, cure)


def _days(day_type: str) -> str:
    return f"the day_type {quoted(day_type)}" if day_type else "days with no day_type"
