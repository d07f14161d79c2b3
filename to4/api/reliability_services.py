"""The functions of `to4 reliability`: reliability services under SCE's Appendix VI."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from form1_inputs.reliability.cost_folder import COST_TABLES, CostTables
from form1_inputs.tables import DOLLARS, INTEGER, RATE, FieldKind, one_of
from form1_inputs.tables.illustrative import write_examples
from statements import Source
from statements.options import bad_option, option
from to4.api.running import (
    NumberArgument,
    PathArgument,
    TableArgument,
    command,
    option_value,
    own_rates,
    table_path,
)
from to4.reliability.account import account_document
from to4.reliability.bill import bill_document
from to4.reliability.contract import NEGATIVE_PAYMENTS
from to4.reliability.cost import cost_document
from to4.reliability.example import example_files
from to4.reliability.fees import FeeRates, OptionFigure
from to4.reliability.rates import PUBLISHED_DECIMALS, rates_document
from to4.reliability.schedules import schedules_document
from to4.results.result import Result

_READING = one_of(*NEGATIVE_PAYMENTS, what="reading")
_TABLE_NAME = one_of(*COST_TABLES, what="table")
_FEWEST_DECIMALS, _MOST_DECIMALS = 2, 10


@command
def reliability_cost(
    folder: PathArgument | Mapping[str, TableArgument], *, negative_payments: str | None = None
) -> Result:
    """Compute M-438 costs by unit and month.

    `folder` holds the tables units, commitments, prices, weights and capacity, or is a mapping of
    them by name. An energy payment below zero counts as `negative_payments`: "zero" or "credit".
    """
    reading = option_value("negative_payments", negative_payments, _READING)
    return Result(cost_document(_cost_tables(folder), reading))


@command
def reliability_account(
    file: TableArgument,
    *,
    opening_balance: NumberArgument | None = None,
    franchise_rate: NumberArgument | None = None,
    uncollectible_rate: NumberArgument | None = None,
    interest_rates: TableArgument | None = None,
) -> Result:
    """Carry the balancing account, with FERC interest, through a table of month, cost, revenue."""
    opening = _figure("opening_balance", opening_balance, DOLLARS)
    fees, rates = _fees(franchise_rate, uncollectible_rate), own_rates(interest_rates)
    return Result(account_document(table_path(file, "account"), opening, fees, rates))


@command
def reliability_rates(
    file: TableArgument,
    *,
    forecast_cost: NumberArgument,
    balance: NumberArgument,
    franchise_rate: NumberArgument | None = None,
    uncollectible_rate: NumberArgument | None = None,
    decimals: str | int = PUBLISHED_DECIMALS,
) -> Result:
    """Compute the revenue requirement, the rates of a table of classes, and their proof."""
    # Both are required, so None is refused as a blank and never taken as zero.
    forecast, recorded = (
        _figure(keyword, "" if given is None else given, DOLLARS)
        for keyword, given in (("forecast_cost", forecast_cost), ("balance", balance))
    )
    fees = _fees(franchise_rate, uncollectible_rate)
    places = option_value("decimals", decimals, INTEGER)
    if places not in range(_FEWEST_DECIMALS, _MOST_DECIMALS + 1):
        cure = f"Give {_FEWEST_DECIMALS} to {_MOST_DECIMALS}."
        raise bad_option("decimals", "It is out of range.", cure)
    return Result(rates_document(table_path(file, "classes"), forecast, recorded, fees, places))


@command
def reliability_bill(file: TableArgument, *, rates: TableArgument | None = None) -> Result:
    """Charge a table of usage at the published rates, or at a table of dated `rates`."""
    own = None if rates is None else table_path(rates, "rates")
    return Result(bill_document(table_path(file, "usage"), own))


@command
def reliability_schedules(*, rates: TableArgument | None = None) -> Result:
    """List the published rates, or one's own `rates`, and the schedules that have none."""
    return Result(schedules_document(None if rates is None else table_path(rates, "rates")))


def reliability_example(folder: PathArgument) -> list[Path]:
    """Write illustrative inputs for each of these functions, and return their paths."""
    return write_examples(Path(folder), example_files())


def _cost_tables(folder: PathArgument | Mapping[str, TableArgument]) -> CostTables:
    if not isinstance(folder, Mapping):
        return Path(folder)
    return {
        option_value("folder", name, _TABLE_NAME): table_path(table, name)
        for name, table in folder.items()
    }


def _fees(franchise: NumberArgument | None, uncollectible: NumberArgument | None) -> FeeRates:
    return FeeRates(
        _figure("franchise_rate", franchise, RATE),
        _figure("uncollectible_rate", uncollectible, RATE),
    )


def _figure(keyword: str, given: NumberArgument | None, kind: FieldKind) -> OptionFigure:
    if given is None:
        return OptionFigure()
    return OptionFigure(option_value(keyword, given, kind), Source(option(keyword)))
