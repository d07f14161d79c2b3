"""The reader and the kinds of field that the tables of reliability services share."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from form1_inputs.common.names import fold, quoted
from form1_inputs.tables import (
    MONTH,
    Field,
    FieldKind,
    InputRow,
    RawCell,
    Style,
    read_table,
    repeated,
)
from form1_inputs.tables.cells import cell_text
from form1_inputs.tables.illustrative import NOTE, row_texts, says_illustrative
from form1_inputs.tables.rows import first_of_each
from statements import CurableError, Findings, Source

MONTH_FIELD = Field("month", MONTH, aliases=("period", "date"))


def word_kind(**spellings: Sequence[str]) -> FieldKind:
    """Define a field that holds one of some words, each of which may have other spellings."""
    words = {fold(each): word for word, others in spellings.items() for each in (word, *others)}

    def parse(cell: RawCell, _style: Style) -> str:
        text = cell_text(cell)
        if word := words.get(fold(text)):
            return word
        cure = f"Write {' or '.join(spellings)}."
        raise CurableError(f"{quoted(text)} is an unknown word.", cure)

    return FieldKind(parse)


YES_NO = word_kind(yes=("y", "true", "1"), no=("n", "false", "0"))


class InputReader:
    """Reads one command's tables, and keeps their findings so that all are reported at once."""

    def __init__(self) -> None:
        self.findings = Findings()
        self.digests: dict[str, str] = {}
        # The files in which a row's source or note says that it is illustrative.
        self.illustrative: list[str] = []

    def rows(self, path: Path, fields: Sequence[Field], *key: str) -> list[InputRow]:
        """Read a table's usable rows, without those that repeat another's `key`."""
        table = read_table(path, [*fields, NOTE])
        self.findings += [*table.problems, *table.remarks]
        self.digests[table.file] = table.digest
        if says_illustrative(row_texts(table)):
            self.illustrative.append(table.file)
        if not (table.rows or table.problems):
            self.reject(Source(table.file), "It has a header but no rows.", "Add the rows.")
        if not key:
            return list(table.rows)
        self.findings += repeated(table.rows, *key)
        return first_of_each(table.rows, *key)

    def reject(self, source: Source, message: str, cure: str, name: str = "") -> None:
        self.findings.error("row", source, message, cure, name)

    def reject_negatives(self, row: InputRow, fields: Iterable[str], name: str = "") -> None:
        for field in fields:
            if row[field] is not None and row[field] < 0:
                self.reject(row.source, f"The {field} is negative.", "Give zero or more.", name)

    def has_no_errors(self, file: str) -> bool:
        """Whether a file has no error. If it has, a row that seems missing may be unread."""
        errors = (each for each in self.findings if each.severity == "error")
        return all(Path(each.source.file).name != file for each in errors)
