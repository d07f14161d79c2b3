"""`interest`, and the options of every function that computes interest."""

from __future__ import annotations

from datetime import date

from form1_inputs.case import MonthRate
from form1_inputs.interest.dated_amounts import read_dated_amounts
from form1_inputs.interest.rates import read_interest_rates
from form1_inputs.tables import INTEGER, FieldKind, RawCell, Style, parse_date, parse_month
from statements import CurableError
from statements.options import bad_option
from to4.api.running import TableArgument, command, option_value, table_path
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
    last_day = option_value("through", through, END_DAY)
    payments = option_value("repay", repay, INTEGER)
    if payments is not None and not 1 <= payments <= _MOST_PAYMENTS:
        cure = f"Give a number of months from 1 to {_MOST_PAYMENTS}."
        raise bad_option("repay", "It is out of range.", cure)
    amounts, remarks = read_dated_amounts(table_path(file, "amounts"))
    rates = own_rates(interest_rates)
    return Result(interest_document(amounts, last_day, payments or 0, rates, remarks))


def own_rates(table: TableArgument | None) -> tuple[MonthRate, ...]:
    """Read the option `interest_rates`: monthly rates that replace the packaged ones."""
    return () if table is None else read_interest_rates(table_path(table, "interest_rates"))


def _end_day(cell: RawCell, style: Style) -> date:
    try:
        return parse_date(str(cell), style)
    except ValueError:
        pass
    try:
        return parse_month(str(cell), style).last_day
    except ValueError:
        reason = f"{cell!r} is not a month or a date."
        raise CurableError(reason, "Write 2019-12 or 2019-12-31.") from None


# A date, or a month, which stands for its last day.
END_DAY = FieldKind(_end_day)
