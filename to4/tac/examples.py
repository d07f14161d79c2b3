"""The packaged tables, with a made-up year of hourly load."""

from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from form1_inputs.case.writer import table_bytes
from to4.tac.schedule import DATA

EXAMPLE = Path(__file__).parent / "example"
_YEAR = 2017
# In MW: the base load, and the most that a day's cycle and a summer's day each add to it.
_AREAS = {
    "PGE": (8000, 3000, 3500),
    "SCE": (7300, 3000, 6500),
    "SDGE": (1700, 900, 700),
    "VEA": (50, 20, 5),
}
_NOTE = "Illustrative: a made-up shape in the layout of CAISO's files"


def example_files() -> dict[str, bytes]:
    paths = sorted([*EXAMPLE.glob("*.csv"), *DATA.glob("*.csv")])
    hourly = table_bytes(("Date", "HE", *_AREAS, "CAISO", "", _NOTE), _hours())
    return {path.name: path.read_bytes() for path in paths} | {"hourly-load.csv": hourly}


def _hours() -> Iterator[tuple[object, ...]]:
    for offset in range(365):
        day = date(_YEAR, 1, 1) + timedelta(offset)
        summer = max(0, 100 - abs(offset - 220))
        for hour in range(1, 25):
            daily = 100 - abs(hour - 17) * 6
            loads = [
                base + (cycle * 100 + heat * summer) * daily // 10_000
                for base, cycle, heat in _AREAS.values()
            ]
            yield day, hour, *loads, sum(loads)
