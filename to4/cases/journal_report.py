"""What a journal's import did, as a document."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from form1_inputs.case import Case
from form1_inputs.journal.importer import ImportedJournal, LineTally
from form1_inputs.journal.layout.kind_columns import REASONS
from reports.document import Document
from statements import Amount, Column, Source, Statement
from statements.units import COUNT
from to4.results.builder import DocumentBuilder

_OUTCOMES = {
    "mapped": "Mapped to items",
    "unmapped": "Unmapped",
    "ignored": "Ignored by rule",
    "opening": "Opening balances",
    "balances": "Other stated balances, and totals",
    "superseded": "Balances of other months, not added",
    **{reason: f"Left out: {label.lower()}" for reason, label in REASONS.items()},
    "before": "Before the Base Period",
    "after": "After the Base Period",
}
_SHOWN_IN_SUMMARY = 20


def journal_document(imported: ImportedJournal, case: Case, file: str) -> Document:
    outcome = f"{len(imported.written)} rows were written to {imported.ledger}."
    notices = [case.note, outcome if imported.ledger else "The ledger is unchanged."]
    builder = DocumentBuilder(
        "journal-import", case.utility, notices=filter(None, notices), findings=imported.findings
    )
    book = builder.book
    summary = book.statement("Import", "Journal Import")
    _entries(summary, imported)
    outcomes = {
        key: imported.reconciliation[key] for key in _OUTCOMES if key in imported.reconciliation
    }
    _tallies(summary, "journal", "Every line of the journal", "Lines", outcomes, file)
    _tallies(summary, "unmapped", "Unmapped accounts", "Account", imported.unmapped, file)
    _tallies(
        summary, "review", "O&M and A&G lines to review", "Text suggests", imported.topics, file
    )
    _suspects(summary, imported, _SHOWN_IN_SUMMARY)
    if len(imported.suspects) > _SHOWN_IN_SUMMARY:
        summary.note(f"The JSON and the files list {len(imported.suspects):,} of these lines.")
        _suspects(book.statement("Review", "Lines to Review"), imported, len(imported.suspects))
    return builder.document(f"Import of {file} into Cycle {case.cycle}", data=_data(imported))


def _entries(summary: Statement, imported: ImportedJournal) -> None:
    columns = [
        Column("period", "Period", None),
        Column("amount", "Amount"),
        Column("status", "In the ledger", None),
    ]
    table = summary.table("What the journal gives", "Item", columns, ids=("{row}",))
    written = set(map(id, imported.written))
    repeats: dict[str, int] = {}
    for entry in imported.entries:
        key = ".".join(filter(None, entry.key))
        repeats[key] = repeats.get(key, 0) + 1
        label = ": ".join(filter(None, (entry.item, entry.project, entry.note)))
        row = table.row(label, key if repeats[key] == 1 else f"{key}#{repeats[key]}")
        row.put(
            period=entry.period, status="imported" if id(entry) in written else "typed row kept"
        )
        row.input("amount", entry.amount, Source(text=entry.source.text))


def _tallies(
    summary: Statement,
    name: str,
    title: str,
    heading: str,
    tallies: Mapping[str, LineTally],
    file: str,
) -> None:
    if not tallies:
        return
    columns = [Column("lines", "Count", COUNT), Column("amount", "Net debit")]
    table = summary.table(title, heading, columns, ids=(name, "{column}", "{row}"), named=False)
    for key, tally in tallies.items():
        row = table.row(_OUTCOMES[key] if name == "journal" else key, key)
        row.input("lines", Decimal(tally.lines), Source(file))
        row.input("amount", tally.amount, Source(file))
    table.total_row(("lines", "amount"))


def _suspects(statement: Statement, imported: ImportedJournal, most: int) -> None:
    if not imported.suspects:
        return
    texts = [Column(key, key.capitalize(), None) for key in ("date", "account", "description")]
    columns = [*texts, Column("amount", "Amount"), Column("deducted", "Deducted in", None)]
    title = "The largest lines to review. None was excluded for being listed here."
    table = statement.table(title, "Row", columns, named=False)
    for line, deducted in imported.suspects[:most]:
        table.row(str(line.row)).put(
            date=str(line.day),
            account=line.account,
            description=line.description,
            amount=Amount(line.amount),
            deducted=deducted,
        )


def _data(imported: ImportedJournal) -> dict[str, Any]:
    written = set(map(id, imported.written))
    return {
        "ledger": imported.ledger and str(imported.ledger),
        "rows": [
            entry.model_dump(exclude={"source"})
            | {"source": entry.source.text, "typed_row_kept": id(entry) not in written}
            for entry in imported.entries
        ],
        "unmapped": [
            {"account": account, "lines": tally.lines, "amount": tally.amount}
            for account, tally in imported.unmapped.items()
        ],
        "review": [
            {
                "row": line.row,
                "date": str(line.day),
                "account": line.account,
                "amount": line.amount,
                "topic": line.topic,
                "description": line.description,
                "deducted_in": deducted,
            }
            for line, deducted in imported.suspects
        ],
    }
