"""A balance that bears interest month by month, compounded quarterly (18 CFR 35.19a(a)(2))."""

from form1_inputs.common.months import Month
from statements import Column, Expr, Line, Row, Unit
from statements.units import DOLLARS
from to4.interest.rates import CITATION, PUBLISHED_RATE, InterestRates


def account_columns(unit: Unit = DOLLARS) -> list[Column]:
    """The columns that an Account fills; they follow a table's own."""
    return [
        Column("rate", "Monthly rate", PUBLISHED_RATE, CITATION),
        Column("opening", "Opening balance bearing interest", unit, CITATION),
        Column("interest", "Interest", unit, CITATION),
        Column("closing", "Closing balance with all interest", unit, CITATION),
    ]


class Account:
    """Carries a balance through consecutive months, each in a row with the `account_columns`."""

    def __init__(self, rates: InterestRates, opening: Expr | None = None) -> None:
        self._rates = rates
        self._bearing = opening
        self._closing = opening

    def post(
        self,
        row: Row,
        month: Month,
        change: Expr | None = None,
        *,
        exposure: Expr | None = None,
        elapsed: Expr | None = None,
    ) -> Line:
        """Fill the row, and return its closing balance.

        A month's `change` bears interest for half the month. Where the days are known,
        `exposure` is the change weighted by the share of the month that it was outstanding, and
        `elapsed` is the share of a last, broken month for which the opening balance was.
        """
        rate = row.repeat("rate", self._rates[month])
        opening = row.line("opening", 0 if self._bearing is None else self._bearing)
        outstanding = opening if elapsed is None else opening * elapsed
        if change is not None:
            outstanding += change / 2 if exposure is None else exposure
        interest = row.line("interest", rate * outstanding)
        carried = opening if self._closing is None else self._closing
        closing = row.line("closing", _moved(carried, change) + interest)
        self._closing = closing
        self._bearing = closing if month.ends_quarter else _moved(opening, change)
        return closing


def _moved(balance: Expr, change: Expr | None) -> Expr:
    return balance if change is None else balance + change
