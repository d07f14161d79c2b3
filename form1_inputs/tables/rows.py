"""What reading a table gives."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from form1_inputs.common.names import fold
from statements import Finding, Source, problem, refuse
from statements.passing_notes import keep_notes


@dataclass(frozen=True, slots=True)
class InputRow:
    """One row's values by field, each of its kind's type, or None if blank or absent."""

    values: Mapping[str, Any]
    source: Source
    # The power of ten that a stated unit applied, by field.
    shifts: Mapping[str, int] = field(default_factory=dict)
    # Of a rejected row: what is written in the cells that could not be read, by field.
    texts: Mapping[str, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        return self.values[name]


@dataclass(frozen=True, slots=True)
class InputTable:
    file: str
    rows: tuple[InputRow, ...] = ()
    problems: tuple[Finding, ...] = ()
    remarks: tuple[Finding, ...] = ()
    # The names of the fields that the file has. Empty if it could not be read as a table.
    columns: tuple[str, ...] = ()
    digest: str = ""
    # The rows at fault, without the values that could not be read.
    rejected: tuple[InputRow, ...] = ()

    def repeated(self, *key: str) -> list[Finding]:
        return repeated(self.rows, *key)


def repeated(rows: Iterable[InputRow], *key: str, **folds: Callable[[str], str]) -> list[Finding]:
    """Report each row whose `key` fields repeat an earlier row's, in any case or spacing.

    `folds` has, by field, a function that knows more spellings of one name.
    """
    first: dict[tuple[Hashable, ...], InputRow] = {}
    problems = []
    for row in rows:
        values = [row[name] for name in key]
        earlier = first.setdefault(_folded(row, key, **folds), row)
        if earlier is not row:
            what = ", ".join(str(value) for value in values if value not in (None, ""))
            message = f"{what} is given twice, in rows {earlier.source.row} and {row.source.row}."
            # A name with several spellings is left to the message.
            name = "" if folds else next((each for each in values if isinstance(each, str)), "")
            problems.append(problem("duplicate", row.source, message, "Keep one of them.", name))
    return problems


def refuse_doubts(findings: Iterable[Finding]) -> None:
    """Treat warnings, such as a skipped row, as errors, for a table read only for its values."""
    findings = list(findings)
    keep_notes(each for each in findings if each.check == "column")
    refuse(replace(each, severity="error") for each in findings if each.severity != "note")


def first_of_each(rows: Iterable[InputRow], *key: str) -> list[InputRow]:
    """The rows that `repeated` does not report."""
    first: dict[tuple[Hashable, ...], InputRow] = {}
    return [row for row in rows if first.setdefault(_folded(row, key), row) is row]


def _folded(
    row: InputRow, key: Iterable[str], **folds: Callable[[str], str]
) -> tuple[Hashable, ...]:
    return tuple(folds.get(n, fold)(row[n]) if isinstance(row[n], str) else row[n] for n in key)
