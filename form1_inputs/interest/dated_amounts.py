"""A table of dated amounts, for interest."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path

from form1_inputs.common.months import Month
from form1_inputs.tables import DATE, DOLLARS, MONTH, TEXT, Field, RawCell, Style, read_table
from form1_inputs.tables.fields import FieldKind
from statements import Finding, Source, problem, refuse


def _day_or_month(cell: RawCell, style: Style) -> object:
    is_month = not DATE.accepts(cell, style) and MONTH.accepts(cell, style)
    return (MONTH if is_month else DATE).read(cell, style)


_FIELDS = (
    Field("date", FieldKind(_day_or_month, is_time=True), required=False),
    Field("month", MONTH, required=False, aliases=("period",)),
    Field("amount", DOLLARS, aliases=("principal",)),
    Field("note", TEXT, required=False, aliases=("description",)),
)


@dataclass(frozen=True, slots=True)
class DatedAmount:
    """An amount that bears interest. One with no `day` arose over the course of its month."""

    month: Month
    day: date | None
    amount: Decimal
    note: str
    source: Source


def read_dated_amounts(path: Path) -> tuple[list[DatedAmount], tuple[Finding, ...]]:
    """Read the amounts in order of time, with the remarks on how the table was read."""
    table = read_table(path, _FIELDS, other_columns=True)
    problems, amounts = list(table.problems), []
    for row in table.rows:
        when, month = row["date"], row["month"]
        day = when if isinstance(when, date) else None
        dated = Month.of(day) if day else when
        if dated is None and month is None:
            cure = "Fill in a column named date, or one named month."
            problems.append(problem("row", row.source, "The amount has no date or month.", cure))
        elif dated and month and dated != month:
            message = f"The date, {when}, is not in the month, {month}."
            problems.append(problem("row", row.source, message, "Correct one, or clear it."))
        else:
            month = month or dated
            amounts.append(DatedAmount(month, day, row["amount"], row["note"] or "", row.source))
    if not amounts and not problems:
        cure = "Add a row for each amount, with its date or its month."
        problems.append(problem("table", Source(table.file), "The table has no rows.", cure))
    refuse(problems)
    return sorted(amounts, key=lambda each: each.month), table.remarks
