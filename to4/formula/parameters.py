"""The tariff's parameters, as dated data that a case may override."""

import tomllib
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path

from statements import Unit
from statements.units import DOLLARS, FACTOR, PERCENT

_FILE = Path(__file__).parent.parent / "data" / "parameters.toml"
_UNITS = {"percent": PERCENT, "factor": FACTOR, "dollars": DOLLARS}


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    label: str
    unit: Unit
    citation: str
    origin: str
    most: Decimal
    may_be_dated: bool
    history: dict[date, Decimal]

    def on(self, day: date) -> Decimal:
        return self.history[max(start for start in self.history if start <= day)]


PARAMETERS = {
    name: Parameter(
        name,
        entry["label"],
        _UNITS[entry["unit"]],
        entry["citation"],
        entry.get("origin", "fixed by the tariff"),
        Decimal(entry["most"]),
        entry.get("dated", False),
        {each["from"]: Decimal(each["value"]) for each in entry["values"]},
    )
    for name, entry in tomllib.loads(_FILE.read_text("utf-8"), parse_float=Decimal).items()
}
DATABLE = tuple(name for name, parameter in PARAMETERS.items() if parameter.may_be_dated)
