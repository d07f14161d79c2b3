"""What the readers of the access charge's tables share."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from form1_inputs.tables import Field, InputRow, InputTable, read_table
from form1_inputs.tables.illustrative import NOTE, row_texts, says_illustrative
from form1_inputs.tac.names import is_system
from statements import Finding, Source, problem, refuse


def read_checked(
    path: Path,
    fields: Sequence[Field],
    check: Callable[[InputTable], Iterable[Finding]],
    *,
    other_columns: bool = False,
) -> InputTable:
    """A table that has rows, and in which neither the reader nor `check` finds a problem."""
    table = read_table(path, [*fields, NOTE], other_columns=other_columns)
    problems = [*table.problems, *check(table)]
    if not problems and not table.rows:
        problems = [problem("empty", Source(table.file), "The table has no rows.", "Add some.")]
    refuse(sorted(problems, key=lambda each: each.source.row or 0), str(path))
    return table


def repeats(
    rows: Iterable[InputRow], identity: Callable[[InputRow], Hashable], *shown: str
) -> list[Finding]:
    """A problem for each row with an earlier row's identity. `shown` are the fields to quote."""
    first: dict[Hashable, InputRow] = {}
    problems = []
    for row in rows:
        earlier = first.setdefault(identity(row), row)
        if earlier is not row:
            what = ", ".join(str(row[name]) for name in shown)
            message = f"{what} is given twice, in rows {earlier.source.row} and {row.source.row}."
            problems.append(problem("duplicate", row.source, message, "Keep one of them."))
    return problems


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


def given(row: InputRow, names: Iterable[str]) -> dict[str, Decimal]:
    return {name: row[name] for name in names if row[name] is not None}


def remarks_of(table: InputTable) -> tuple[Finding, ...]:
    """The reader's remarks, and what the rows' own notes say that every output must repeat."""
    remarks = [*table.remarks, *illustrative(table.file, row_texts(table))]
    incomplete = {
        row["note"]: replace(row.source, text="")
        for row in reversed(table.rows)
        if (row["note"] or "").startswith("Incomplete")
    }
    remarks += [Finding("gap", "warning", note, source) for note, source in incomplete.items()]
    return tuple(remarks)


def illustrative(file: str, texts: Iterable[str]) -> list[Finding]:
    """The remark that a file is made up, if any of its texts says so."""
    if not says_illustrative(texts):
        return []
    return [Finding("illustrative", "note", "Its figures are illustrative.", Source(file))]
