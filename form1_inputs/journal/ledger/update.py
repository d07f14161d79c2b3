"""Putting imported entries into a case's ledger, around what the analyst typed."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from form1_inputs.case import Case, Entry
from form1_inputs.case.items import Kind
from form1_inputs.case.ledger_file import rewrite_ledger
from form1_inputs.journal.sources import is_from, is_imported
from statements import Finding, Findings, Source, warning
from statements.units import dollars


class Ledger:
    """A case's ledger before an import of `journal`. `findings` says what the import does to it."""

    def __init__(self, folder: Path, case: Case, journal: str) -> None:
        self.findings = Findings()
        self._folder, self._case, self._journal = folder, case, journal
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
        kept = [each for each in self._case.ledger if not self._is_replaced(each, entries)]
        return rewrite_ledger(self._folder, self._case, kept, entries, self.findings)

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
