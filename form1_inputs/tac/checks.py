"""What the readers of the access charge's tables share."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from form1_inputs.tables import Field, InputRow, InputTable, read_table
from form1_inputs.tables.illustrative import NOTE, row_texts, says_illustrative
from form1_inputs.tac.names import is_system
from statements import Finding, Source, problem, refuse
from statements.findings import warning

ESTIMATED = "estimated_filing"


def read_checked(
    path: Path,
    fields: Sequence[Field],
    check: Callable[[InputTable], Iterable[Finding]],
    *,
    other_columns: bool = False,
) -> InputTable:
    """Read a table, and refuse it if it has no rows or the reader or `check` finds a problem."""
    table = read_table(path, [*fields, NOTE], other_columns=other_columns)
    problems = [*table.problems, *check(table)]
    if not problems and not table.rows:
        problems = [problem("empty", Source(table.file), "The table has no rows.", "Add some.")]
    refuse(sorted(problems, key=lambda each: each.source.row or 0), str(path))
    return table


def totals_as_owners(rows: Iterable[InputRow]) -> list[Finding]:
    message, cure = "It is the total of the owners, and would count them twice.", "Remove the row."
    return [
        problem("owner", row.source, message, cure, row["owner"])
        for row in rows
        if is_system(row["owner"])
    ]


def negatives(rows: Iterable[InputRow], *names: str) -> list[Finding]:
    return [
        problem("negative", row.source, f"The {name} is {row[name]:f}.", "It cannot be negative.")
        for row in rows
        for name in names
        if row[name] is not None and row[name] < 0
    ]


def not_positive(rows: Iterable[InputRow], *names: str) -> list[Finding]:
    return [
        problem("range", row.source, f"The {name} is {row[name]:f}.", "It must be above zero.")
        for row in rows
        for name in names
        if row[name] is not None and row[name] <= 0
    ]


def filled_figures(row: InputRow, names: Iterable[str]) -> dict[str, Decimal]:
    return {name: row[name] for name in names if row[name] is not None}


def remarks_of(table: InputTable) -> tuple[Finding, ...]:
    """Gather the reader's remarks, and the rows' own notes that every output must repeat."""
    remarks = [*table.remarks, *illustrative_remarks(table.file, row_texts(table))]
    incomplete = {
        row["note"]: replace(row.source, text="")
        for row in reversed(table.rows)
        if (row["note"] or "").startswith("Incomplete")
    }
    remarks += [warning("gap", source, note) for note, source in incomplete.items()]
    if any((row["note"] or "").startswith("ESTIMATE") for row in table.rows):
        remarks.append(warning(ESTIMATED, Source(table.file), "It has an estimated filing."))
    return tuple(remarks)


def illustrative_remarks(file: str, texts: Iterable[str]) -> list[Finding]:
    """Note that a file is illustrative, if any of its texts says so."""
    if not says_illustrative(texts):
        return []
    return [Finding("illustrative", "note", "Its figures are illustrative.", Source(file))]
