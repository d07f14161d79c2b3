"""The rules of a folder's tables, applied to inputs that a user may have edited as JSON."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from form1_inputs.case import Case, Entry
from form1_inputs.case.tables import TableReader
from form1_inputs.common.names import fold, quoted
from form1_inputs.saved.inputs import place
from form1_inputs.tables import Field, InputRow, InputTable
from statements import CurableError, Finding, Source, problem
from statements.arithmetic import exact_sum

_ATTRIBUTES = {"class": "customer_class", "monthly_rate": "rate"}
# Each list of a case, and the table whose rules it follows.
_TABLES = {
    "form1": "form1",
    "ledger": "ledger",
    "carried": "ledger",
    "stand_ins": "ledger",
    "forecast": "forecast",
    "sales": "sales",
    "interest_rates": "interest_rates",
    "depreciation_rates": "depreciation_rates",
}


def checked(case: Case, file: str) -> Case:
    """The case as a folder with these rows would give it, with its problems."""
    reader = _RecordReader(case, file)
    tables = {key: reader.table(key) for key in _TABLES}
    findings = [*reader.findings, *_check_settings(case, file), *_check_parts(case, file)]
    problems = tuple(each for each in findings if each.severity == "error")
    return case.model_copy(
        update={**tables, "problems": problems, "unread": frozenset(reader.unread)}
    )


class _RecordReader(TableReader):
    """Checks a case's own records as if they were a file's rows, numbered by entry."""

    def __init__(self, case: Case, file: str) -> None:
        super().__init__(case)
        self._case = case
        self._file = file
        self._records: dict[Source, Any] = {}

    def table(self, key: str) -> tuple[Any, ...]:
        records, file = getattr(self._case, key), place(self._file, [key]).file
        placed = {Source(file, number): each for number, each in enumerate(records, 1)}
        # An estimate may stand in a factor, which no table can hold.
        factors = {
            source: each
            for source, each in placed.items()
            if key == "stand_ins" and each.item == "wages_factor" and 0 <= each.amount <= 1
        }
        self._records = {source: each for source, each in placed.items() if source not in factors}
        read = {row.source: row for row in getattr(self, _TABLES[key])(Path())} | factors
        return tuple(_as_given(read[at], each) for at, each in placed.items() if at in read)

    def _read(
        self, name: str, path: Path, fields: Sequence[Field], figures: Sequence[str]
    ) -> InputTable:
        rows = [self._row(record, source, fields) for source, record in self._records.items()]
        sound = tuple(row for row in rows if not row.texts)
        return InputTable(self._file, sound, rejected=tuple(row for row in rows if row.texts))

    def _row(self, record: Any, source: Source, fields: Sequence[Field]) -> InputRow:
        values: dict[str, Any] = {"project": getattr(record, "project", "")}
        texts = {}
        for field in (each for each in fields if each.name != "source"):
            given = getattr(record, _ATTRIBUTES.get(field.name, field.name))
            cell = given if isinstance(given, Decimal | None) else str(given).strip() or None
            try:
                if cell is None and not field.may_be_blank:
                    raise CurableError(f"The {field.name} is blank.", "Fill it in.")
                values[field.name] = field.kind.read(cell)
            except CurableError as error:
                values[field.name], texts[field.name] = None, str(given)
                self.findings.append(problem("row", source, error.reason, error.cure, field.name))
        return InputRow(values, source, texts=texts)


def _as_given(read: Any, given: Any) -> Any:
    own = (
        {"note": given.note, "parts": read.parts or given.parts} if isinstance(given, Entry) else {}
    )
    return read.model_copy(update={"source": given.source, **own})


def _check_parts(case: Case, file: str) -> Iterator[Finding]:
    for index, entry in enumerate(case.ledger):
        added = exact_sum(*(part.amount for part in entry.parts))
        if entry.parts and added != entry.amount:
            message = f"Its amount is {entry.amount:,}, and its parts come to {added:,}."
            cure = "Make them agree, or remove its parts."
            yield problem("inputs", place(file, ["ledger", index]), message, cure, entry.item)


def _check_settings(case: Case, file: str) -> Iterator[Finding]:
    if not case.utility.strip():
        yield problem("inputs", place(file, ["utility"]), "It is blank.", "Name the utility.")
    names = {
        "incentives": list(case.incentives),
        "class_shares": list(case.class_shares),
        "prime_rates": [str(each.month) for each in case.prime_rates],
    }
    for key, given in names.items():
        seen = {""}
        for name in given:
            if fold(name) in seen:
                message = f"{quoted(name)} is blank, or is given twice."
                yield problem("duplicate", place(file, [key]), message, "Keep one of each.")
            seen.add(fold(name))
    if case.stand_ins and not case.is_estimate:
        message = "The case has stand-ins, and so is an estimate."
        cure = "Set it to true, or replace the stand-ins by ledger rows."
        yield problem("inputs", place(file, ["is_estimate"]), message, cure)
