"""The balancing account's table of monthly costs and revenues."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from form1_inputs.common.months import Month, span_text
from form1_inputs.reliability.reader import MONTH_FIELD, InputReader
from form1_inputs.tables import DOLLARS, Field, InputRow
from statements import Source

_FIELDS = (
    MONTH_FIELD,
    Field("cost", DOLLARS, aliases=("costs",)),
    Field("revenue", DOLLARS, aliases=("revenues",)),
    Field("wholesale_revenue", DOLLARS, required=False),
)


@dataclass(frozen=True, slots=True)
class AccountMonth:
    """A month's entries. `wholesale_revenue` is the part of `revenue` not billed to end users."""

    month: Month
    cost: Decimal
    revenue: Decimal
    wholesale_revenue: Decimal | None
    source: Source


def read_account(path: Path, reader: InputReader) -> list[AccountMonth]:
    """Read the months in order. A gap among them is an error in the reader's findings."""
    rows = sorted(reader.rows(path, _FIELDS, "month"), key=lambda row: row["month"])
    if reader.has_no_errors(path.name):
        for before, row in pairwise(rows):
            _check_gap(before["month"], row, reader)
    for row in rows:
        _check_revenue(row, reader)
    return [
        AccountMonth(source=row.source, **{each.name: row[each.name] for each in _FIELDS})
        for row in rows
    ]


def _check_gap(before: Month, row: InputRow, reader: InputReader) -> None:
    first, last = before + 1, row["month"] - 1
    if first <= last:
        message = f"There is a gap before {row['month']}: no row for {span_text((first, last))}."
        reader.reject(row.source, message, "Give every month, with zeros if it had no entries.")


def _check_revenue(row: InputRow, reader: InputReader) -> None:
    revenue, wholesale = row["revenue"], row["wholesale_revenue"]
    if revenue < 0:
        message = "The revenue is negative, so it adds to the undercollection."
        cure = "That is right for a refund. Give a ledger's credit as a positive amount."
        reader.findings.warn("sign", row.source, message, cure)
    elif wholesale is not None and wholesale > revenue:
        message = "The wholesale_revenue is more than the revenue, of which it is a part."
        reader.findings.warn(
            "range", row.source, message, "Give the revenue of all customers together."
        )
