"""The forecast and sales rows that `next` carried over, until the analyst has updated them."""

from dataclasses import replace

from form1_inputs.case import Case
from statements import Finding, Source

_MARK = "bring it up to date"


def marked_source(cycle: int) -> Source:
    """The source of a row that is carried over from this cycle."""
    return Source(text=f"From Cycle {cycle}; {_MARK}")


def rows_to_update(case: Case) -> list[Finding]:
    """A warning for each carried row whose source still says that it must be brought up to date."""
    rows = [
        *((row.source, row.project) for row in case.forecast),
        *((row.source, row.customer_class) for row in case.sales),
    ]
    message = f"This row was carried over, and its source still says “{_MARK}”."
    cure = "Check it against this year's records, and give those as its source."
    return [
        Finding("carried_row", "warning", message, source, name, cure)
        for source, name in rows
        if _MARK in source.text.casefold()
    ]


def check_carried_rows(case: Case) -> list[Finding]:
    """One warning for all such rows."""
    rows = rows_to_update(case)
    if len(rows) < 2:
        return rows
    files = [each.source.file for each in rows]
    counts = " and ".join(f"{files.count(file)} in {file}" for file in dict.fromkeys(files))
    message = f"Rows that were carried over still say “{_MARK}”, from this one on: {counts}."
    cure = "Check each against this year's records, and give those as its source."
    return [replace(rows[0], message=message, name="", cure=cure)]
