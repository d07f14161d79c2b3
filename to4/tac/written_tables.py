"""Tables that one subcommand writes for another to read."""

from contextlib import suppress
from pathlib import Path

from form1_inputs.case.writer import table_bytes
from form1_inputs.common.limits import refusal
from form1_inputs.tac.owners import FIGURES, OwnerRow
from statements.atomic import write_files
from statements.options import bad_option
from to4.tac.schedule import Schedule

_OWNERS = ("effective", "owner", "area", *FIGURES, "source", "note")
# Every row that is written cites the row that it came from.
_OWNERS_MARK = ", row "


def replaceable(path: Path, header: tuple[str, ...], mark: str) -> Path:
    """Refuse a file that is there, unless it has the `header` and its first row the `mark`."""
    if not path.is_file():
        return path
    with suppress(OSError), path.open(encoding="utf-8-sig", errors="replace") as stream:
        if stream.readline().strip() == ",".join(header) and mark in stream.readline():
            return path
    message = "It would be written over, and it is not from an earlier run."
    raise refusal(str(path), message, "Choose another folder or name for the output.", "usage")


def write_owners_table(path: Path, schedule: Schedule, filing: str) -> None:
    """Write a schedule's owners as CSV. No figure is rounded, so it gives the same rates."""
    if path.suffix.lower() != ".csv":
        raise bad_option("write_owners", "The table is CSV.", "Name a file that ends in .csv.")

    def cells(row: OwnerRow) -> tuple[object, ...]:
        source = str(row.source)
        if filed := [column for column in FIGURES if (row, column) in schedule.filed]:
            source = f"{', '.join(filed)} from {filing}, in place of {row.source.place}"
        return row.effective, row.name, row.area, *map(row.figures.get, FIGURES), source, row.note

    content = table_bytes(_OWNERS, map(cells, schedule.owners.rows))
    write_files({replaceable(path, _OWNERS, _OWNERS_MARK): content})
