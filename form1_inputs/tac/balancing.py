"""The entries of a Transmission Revenue Balancing Account, by month and voltage."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from form1_inputs.common.months import Month, span_text
from form1_inputs.common.names import fold
from form1_inputs.tables import DOLLARS, MONTH, Field, FieldKind, InputRow, InputTable, one_of
from form1_inputs.tables.cells import cell_text
from form1_inputs.tac.checks import read_checked, remarks_of
from statements import Finding, Source, problem, warning

SEPTEMBER = 9
# Each voltage's prefix in ids, and its name.
VOLTAGES = {"hv": "high", "lv": "low"}
_WORD = one_of(*VOLTAGES.values(), what="voltage")


def _voltage_name(text: str) -> str:
    return VOLTAGES.get(fold(text)) or re.sub(r"(?i)(?<=\w)[ _-]?voltage$", "", text)


_VOLTAGE = FieldKind(lambda cell, style: _WORD.parse(_voltage_name(cell_text(cell)), style))
_FIELDS = (
    Field("month", MONTH),
    Field("voltage", _VOLTAGE),
    Field("returned", DOLLARS, aliases=("returned_to_customers", "adjustment_returned")),
    Field("credits", DOLLARS, aliases=("credits_received", "transmission_revenue_credits")),
    Field("other", DOLLARS, required=False, aliases=("other_entries",)),
    Field("opening_balance", DOLLARS, blank=True, aliases=("opening", "beginning_balance")),
    Field("forecast_credits", DOLLARS, required=False, aliases=("forecast",)),
)


@dataclass(frozen=True, slots=True)
class BalancingEntries:
    """Each voltage's rows, by its prefix: consecutive months, the first with a balance."""

    file: str
    rows: Mapping[str, Sequence[InputRow]]
    remarks: Sequence[Finding] = ()


def read_balancing_entries(path: Path) -> BalancingEntries:
    table = read_checked(path, _FIELDS, _problems)
    rows = _by_voltage(table.rows)
    # A column that was passed over may hold entries, such as refunds, that belong in the balance.
    remarks = [
        replace(each, severity="warning") if each.check == "column" else each
        for each in remarks_of(table)
    ]
    return BalancingEntries(table.file, rows, [*remarks, *_doubts(table.file, rows)])


def _by_voltage(rows: Sequence[InputRow]) -> dict[str, list[InputRow]]:
    ordered = sorted(rows, key=lambda row: row["month"])
    found = {
        key: [row for row in ordered if row["voltage"] == name] for key, name in VOLTAGES.items()
    }
    return {key: own for key, own in found.items() if own}


def _problems(table: InputTable) -> Iterator[Finding]:
    repeats = table.repeated("voltage", "month")
    yield from repeats
    for row in table.rows:
        if row["forecast_credits"] is not None and row["month"].number != SEPTEMBER:
            message = f"It has forecast_credits in {row['month']}, which is not a September."
            cure = "Give the whole next year's credits in September's row."
            yield problem("cell", row.source, message, cure)
    # A row at fault would be reported again, as a missing month.
    if not (table.rejected or repeats):
        for rows in _by_voltage(table.rows).values():
            yield from _sequence_problems(rows, max(row["month"] for row in table.rows))


def _sequence_problems(rows: Sequence[InputRow], last: Month) -> Iterator[Finding]:
    first, name = rows[0], f"{rows[0]['voltage']} voltage"
    if first["opening_balance"] is None:
        message = f"The first month of {name}, {first['month']}, has no opening_balance."
        cure = "Give the balance before that month: negative if owed to customers, or 0."
        yield problem("cell", first.source, message, cure)
    for row in rows[1:]:
        if row["opening_balance"] is not None:
            message = f"It has an opening_balance, but {name} begins in {first['month']}."
            yield problem("cell", row.source, message, "Clear it: later balances are computed.")
    for row, following in zip(rows, [*(row["month"] for row in rows[1:]), last + 1], strict=True):
        if following > row["month"] + 1:
            missing = span_text((row["month"] + 1).through(following - 1))
            message = f"After this row, {name} has none for {missing}."
            yield problem("gap", row.source, message, "Add each month, with 0 if it had no entry.")


def _doubts(file: str, by_voltage: Mapping[str, Sequence[InputRow]]) -> Iterator[Finding]:
    for key, name in VOLTAGES.items():
        rows = by_voltage.get(key, ())
        if not rows:
            message = f"It has no row for {name} voltage, so there is no {key}_trbaa."
            yield warning("voltage", Source(file), message)
        for column in ("credits", "forecast_credits"):
            if negative := [row for row in rows if (row[column] or 0) < 0]:
                message = (
                    f"The {column} of {name} voltage are negative in {len(negative)} of its rows."
                )
                cure = "Revenue received is written as a positive amount, and is subtracted."
                yield warning("sign", negative[0].source, message, cure)
