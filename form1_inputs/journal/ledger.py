"""Putting imported entries into a case's ledger, around what the analyst typed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from form1_inputs.case import Case, Entry
from form1_inputs.case.folder import look_in
from form1_inputs.case.items import Kind
from form1_inputs.case.tables import LEDGER
from form1_inputs.case.writer import LEDGER_COLUMNS, entry_row, table_bytes
from form1_inputs.common import limits
from form1_inputs.common.names import fold
from form1_inputs.journal.sources import is_from, is_imported
from form1_inputs.tables import Field, InputRow, one_of, read_sheets, read_table
from form1_inputs.tables.body import filled_rows
from statements import Finding, Findings, Source, warning
from statements.atomic import write_files
from statements.units import dollars

_NEW = "ledger.csv"


class Ledger:
    """A case's ledger before an import of `journal`. `findings` says what the import does to it."""

    def __init__(self, folder: Path, case: Case, journal: str) -> None:
        self.findings = Findings()
        self._folder, self._case, self._journal = folder, case, journal
        self._path = look_in(folder).tables.get("ledger")
        self.typed = {each.key: each for each in case.ledger if not is_imported(each)}
        self.filed = {each.key: each for each in case.form1}

    def untyped(self, entries: Sequence[Entry]) -> list[Entry]:
        """The entries for which the analyst has typed no row."""
        kept = []
        conflicts: dict[tuple[str, str], list[Entry]] = {}
        for entry in entries:
            typed = self.typed.get(entry.key)
            if typed and self._case.items[entry.item].kind is not Kind.ANNUAL_LIST:
                if typed.amount != entry.amount:
                    conflicts.setdefault((entry.item, entry.project), []).append(entry)
            elif not self._was_edited(entry):
                kept.append(entry)
        self.findings += [self._conflict(some) for some in conflicts.values()]
        self.findings += dict.fromkeys(self._overlaps(kept))
        return kept

    def write(self, entries: Sequence[Entry]) -> Path:
        """Save the ledger as plain CSV. One in any other form is also kept, under another name."""
        kept = [each for each in self._case.ledger if not self._is_replaced(each, entries)]
        blanks, is_plain = self._blank_rows()
        filled = {(each.item, each.period, fold(each.project)) for each in entries}
        rows = [(each.source.row or 0, entry_row(each)) for each in kept]
        rows += [
            (row.source.row or 0, tuple(row[name] for name in LEDGER_COLUMNS))
            for row in blanks
            if (row["item"], str(row["period"]), fold(row["project"] or "")) not in filled
        ]
        cells = [row for _, row in sorted(rows, key=lambda pair: pair[0])]
        old = self._path
        new = old if old and old.suffix.lower() == ".csv" else self._folder / _NEW
        files = {new: table_bytes(LEDGER_COLUMNS, [*cells, *map(entry_row, entries)])}
        if old and not is_plain:
            files = {self._backup(old): limits.read_bytes(old, limits.MAX_TABLE_BYTES), **files}
        write_files(files, updates=[new], removes=[old] if old and old != new else [])
        return new

    def _is_replaced(self, row: Entry, entries: Sequence[Entry]) -> bool:
        is_renewed = any((row.item, row.project) == (new.item, new.project) for new in entries)
        return is_imported(row) and (is_renewed or is_from(row, self._journal))

    def _was_edited(self, entry: Entry) -> bool:
        """Whether the analyst has changed the row that an import made under the same rule."""
        rule = entry.source.text.rpartition(": ")[0].partition(", accounts ")[2]
        for row in self._case.ledger:
            if row.key == entry.key and not is_imported(row) and f" {rule}: " in row.source.text:
                self.findings.append(self._conflict([entry], row))
                return True
        return False

    def _conflict(self, entries: Sequence[Entry], typed: Entry | None = None) -> Finding:
        first = entries[0]
        typed = typed or self.typed[first.key]
        message = (
            f"The typed {dollars(typed.amount, 2)} for {first.period} was kept, although the "
            f"journal gives {dollars(first.amount, 2)}."
        )
        if entries[1:]:
            message += f" So were the rows for {', '.join(each.period for each in entries[1:])}."
        cure = "To use the journal's, delete the typed rows and import again."
        return warning("typed_row", Source(typed.source.file), message, cure, first.item)

    def _overlaps(self, entries: Sequence[Entry]) -> Iterator[Finding]:
        journal = Source(self._journal)
        for entry in entries:
            filed = self.filed.get(entry.key)
            if filed and abs(filed.amount - entry.amount) >= 1:
                message = (
                    f"The journal's {dollars(entry.amount, 2)} for {entry.period} replaces Form "
                    f"1's {dollars(filed.amount)}."
                )
                cure = "Check that the export is complete."
                yield warning("form1", journal, message, cure, entry.item)
            if entry.key in self.typed:
                message = "The journal's rows for this item add to those that were typed."
                cure = "Check that nothing is counted twice."
                yield warning("typed_row", journal, message, cure, entry.item)
        for row in self._case.ledger:
            if self._is_replaced(row, entries) and not is_from(row, self._journal):
                message = "Rows imported from another journal are replaced, not added to."
                cure = "An item's whole year must be in one file."
                yield warning("replaced", journal, message, cure, row.item)

    def _blank_rows(self) -> tuple[list[InputRow], bool]:
        """A template's unfilled rows, and whether plain CSV would lose nothing of the file."""
        if self._path is None:
            return [], True
        item = Field("item", one_of(*self._case.items))
        table = read_table(self._path, [item, *(replace(each, blank=True) for each in LEDGER[1:])])
        sheet = read_sheets(self._path)[0]
        is_plain = sheet.delimiter == "," and not (table.remarks or table.problems)
        is_plain = is_plain and len(list(filled_rows(sheet))) == len(table.rows) + 1
        return [row for row in table.rows if row["amount"] is None], is_plain

    def _backup(self, old: Path) -> Path:
        names = (f"{old.stem}-before-import{f'-{n}' * (n > 1)}{old.suffix}" for n in count(1))
        backup = next(old.with_name(name) for name in names if not old.with_name(name).exists())
        message = f"Its rows are now in plain CSV, and it is kept as {backup.name}."
        self.findings.note("ledger", Source(old.name), message)
        return backup
