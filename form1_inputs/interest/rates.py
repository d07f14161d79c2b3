"""A user's own monthly interest rates, outside a case."""

from pathlib import Path

from form1_inputs.case import MonthRate
from form1_inputs.case.tables import TableReader
from form1_inputs.tables import refuse_doubts


def read_interest_rates(path: Path) -> tuple[MonthRate, ...]:
    reader = TableReader(None)
    rates = reader.interest_rates(path)
    refuse_doubts(reader.findings)
    return rates
