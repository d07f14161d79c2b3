"""The function of `to4 interest`."""

from __future__ import annotations

from datetime import date

from form1_inputs.interest.dated_amounts import read_dated_amounts
from form1_inputs.tables import INTEGER
from statements.options import bad_option
from to4.api.running import TableArgument, command, end_day, option_value, own_rates, table_path
from to4.interest.amounts import interest_document
from to4.results.result import Result

_MOST_PAYMENTS = 600


@command
def interest(
    file: TableArgument,
    *,
    through: str | date | None = None,
    repay: str | int | None = None,
    interest_rates: TableArgument | None = None,
) -> Result:
    """Compute FERC interest on a table of date (or month), amount and note.

    Interest ends on the day or month `through`, or else with the last amount's month. `repay` is
    a number of level monthly payments that then clear the balance.
    """
    last_day = end_day("through", through)
    payments = option_value("repay", repay, INTEGER)
    if payments is not None and not 1 <= payments <= _MOST_PAYMENTS:
        cure = f"Give a number of months from 1 to {_MOST_PAYMENTS}."
        raise bad_option("repay", "It is out of range.", cure)
    amounts, remarks = read_dated_amounts(table_path(file, "amounts"))
    rates = own_rates(interest_rates)
    return Result(interest_document(amounts, last_day, payments or 0, rates, remarks))
