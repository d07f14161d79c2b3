"""Changes to single inputs, asked for from outside a case's own files."""

from dataclasses import dataclass
from pathlib import Path

from form1_inputs.tables import TEXT, Field, read_table, refuse_doubts
from statements import Source


@dataclass(frozen=True, slots=True)
class Change:
    """A new value for the input line `name`, as typed: a number, a month or an option."""

    name: str
    value: str
    source: Source


def read_changes(path: Path) -> list[Change]:
    """A table of name and value, such as the web page saves."""
    table = read_table(path, [Field("name", TEXT), Field("value", TEXT)])
    refuse_doubts([*table.problems, *table.remarks])
    return [Change(row["name"], row["value"], row.source) for row in table.rows]
