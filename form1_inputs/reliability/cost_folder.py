"""The folder of tables from which M-438 costs are computed."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from form1_inputs.case.folder import CaseFolder, find_table
from form1_inputs.common.files import is_stray
from form1_inputs.common.limits import refusal
from form1_inputs.reliability.commitments import Timeline, read_commitments
from form1_inputs.reliability.generators import CapacityPayment, Fleet, Generator, read_payments
from form1_inputs.reliability.market import Market, read_market
from form1_inputs.reliability.reader import InputReader
from statements import Source, refuse

COST_TABLES = ("units", "commitments", "prices", "weights", "capacity")
_EXAMPLE = "`to4 reliability example DIR` writes a folder to start from."
# A folder, or its tables by name.
CostTables = Path | Mapping[str, Path]


@dataclass(frozen=True, slots=True)
class CostInputs:
    units: list[Generator]
    timelines: dict[str, Timeline]
    market: Market
    payments: list[CapacityPayment]


def read_cost_folder(folder: CostTables, reader: InputReader) -> CostInputs:
    """Read the tables. An absent one raises InputError; other faults go to the findings."""
    paths = _find_tables(folder, reader)
    refuse(reader.findings, origin_of(folder))
    fleet = Fleet(paths["units"], reader)
    timelines, market = {}, Market({}, {})
    if "commitments" in paths:
        timelines = read_commitments(paths["commitments"], fleet, reader)
        market = read_market(paths["prices"], paths["weights"], reader)
        if reader.has_no_errors(paths["prices"].name) and reader.has_no_errors(
            paths["weights"].name
        ):
            _check_prices(timelines, market, paths["prices"].name, reader)
    payments = read_payments(paths["capacity"], fleet, reader) if "capacity" in paths else []
    return CostInputs(fleet.units, timelines, market, payments)


def origin_of(folder: CostTables) -> str:
    return str(folder) if isinstance(folder, Path) else ""


def _look_in(folder: Path) -> CaseFolder:
    try:
        files = sorted(each for each in folder.iterdir() if not is_stray(each))
    except (OSError, ValueError) as error:
        message = f"It cannot be read as a folder: {getattr(error, 'strerror', None) or error}."
        cure = f"Name the folder that holds units.csv and the other tables. {_EXAMPLE}"
        raise refusal(str(folder), message, cure) from None
    found = CaseFolder()
    for table in COST_TABLES:
        find_table(table, files, found)
    return found


def _find_tables(folder: CostTables, reader: InputReader) -> dict[str, Path]:
    found = _look_in(folder) if isinstance(folder, Path) else CaseFolder(tables=dict(folder))
    reader.findings += found.findings
    present = {*found.tables, *found.unusable}
    # Capacity payments are due even where no unit was committed.
    needed = COST_TABLES[:1] if present - {"units"} == {"capacity"} else COST_TABLES[:-1]
    for table in (table for table in needed if table not in present):
        reader.reject(Source(f"{table}.csv"), "The folder has no such table.", _EXAMPLE)
    return found.tables


def _check_prices(
    timelines: dict[str, Timeline], market: Market, file: str, reader: InputReader
) -> None:
    """Report each price that a committed hour needs and lacks, once."""
    faults: dict[object, tuple[Source, str, str]] = {}
    for each in (hour for timeline in timelines.values() for hour in timeline.values()):
        prices = market.prices.get(each.day)
        if prices is None:
            message = f"{file} has no row for {each.day}."
            cure = "Give the prices of every day on which a unit is committed."
            faults.setdefault(each.day, (each.commitment.source, message, cure))
        elif (period := market.weight(each.day, each.hour).period) not in prices.indexes:
            message = f"The {period} index is blank, but hour {each.hour} is committed and uses it."
            cure = "Fill it in, or give the day a day_type whose hours do not need it."
            faults.setdefault((each.day, period), (prices.source, message, cure))
    for fault in faults.values():
        reader.reject(*fault)
