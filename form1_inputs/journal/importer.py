"""Importing a journal into a case."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from form1_inputs.case import Case, Entry
from form1_inputs.case.items import Kind
from form1_inputs.common.limits import refusal
from form1_inputs.common.months import Month, span_text
from form1_inputs.common.names import Spellings, quoted
from form1_inputs.journal.accounts import account_digits
from form1_inputs.journal.blocks import read_blocks, read_layout
from form1_inputs.journal.days import DayComesFirst
from form1_inputs.journal.entries import DEDUCTIONS, EntryMaker, Needed, counted_rules, is_imported
from form1_inputs.journal.layout import JournalLayout
from form1_inputs.journal.ledger import Ledger
from form1_inputs.journal.lines import LineReader
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.journal.totals import (
    AFTER,
    BEFORE,
    MONTHS,
    OPENING,
    STATED_BALANCE,
    Group,
    Suspect,
    Totaller,
    Totals,
)
from form1_inputs.journal.vectors import dollars_of
from form1_inputs.tables.encodings import encoding_remarks
from statements import Finding, Source, refuse, warning
from statements.units import dollars


@dataclass(frozen=True, slots=True)
class Tally:
    """Some lines and their net amount, debits positive."""

    lines: int
    amount: Decimal


@dataclass(frozen=True, slots=True)
class ImportedJournal:
    # All that the journal gives, and those of them for which no row was typed.
    entries: list[Entry]
    written: list[Entry]
    # Every line of the journal is in just one of these.
    reconciliation: dict[str, Tally]
    unmapped: dict[str, Tally]
    topics: dict[str, Tally]
    # The largest suspect lines, each with the item that already deducts it, if one does.
    suspects: list[tuple[Suspect, str]]
    findings: list[Finding]
    ledger: Path | None


def import_journal(
    path: Path,
    mapping: JournalMap,
    folder: Path,
    case: Case,
    needed: Needed,
    *,
    write: bool = True,
    progress: Callable[[float], None] = lambda share: None,
) -> ImportedJournal:
    """Add up a journal into the case's ledger. On InputError, the case is left as it was."""
    used = ("case", "ledger", "form1")
    refuse((p for p in case.problems if p.source.file.lower().startswith(used)), str(folder))
    months = [Month.parse(each) for each in needed(Kind.MONTHLY)[1:]]
    layout = read_layout(path, mapping)
    try:
        totals, findings = _add_up(path, layout, mapping, months[0], mapping.day_first, progress)
    except DayComesFirst:
        totals, findings = _add_up(path, layout, mapping, months[0], True, progress)
    dispositions = {key: _disposition(*key, mapping) for key in totals.lines}
    _require_base_period_lines(path.name, dispositions, months)
    ledger = Ledger(folder, case, path.name)
    maker = EntryMaker(path.name, needed, ledger.typed, ledger.filed)
    entries = maker.entries(totals, mapping, Spellings(case.incentives))
    written = ledger.untyped(entries)
    saved = ledger.write(written) if write and _changes(written, case) else None
    reconciliation = _tallies(totals, dispositions)
    accounts = {
        key: key[0].account
        for key, disposition in dispositions.items()
        if disposition == "unmapped"
    }
    findings += _coverage(layout, totals, months, reconciliation)
    findings += _overlaps(path.name, totals, mapping)
    topics = {t: Tally(n, dollars_of(totals.topic_cents[t])) for t, n in totals.topic_lines.items()}
    return ImportedJournal(
        entries,
        written,
        reconciliation,
        dict(sorted(_tallies(totals, accounts).items())),
        {topic: tally for topic, tally in topics.items() if tally.lines},
        [(each, _deducted_in(each.group, mapping)) for each in totals.suspects],
        [*ledger.findings, *maker.findings, *findings],
        saved,
    )


def _add_up(
    path: Path,
    layout: JournalLayout,
    mapping: JournalMap,
    first: Month,
    day_first: bool | None,
    progress: Callable[[float], None],
) -> tuple[Totals, list[Finding]]:
    reader, totaller = LineReader(layout, mapping, day_first), Totaller(layout, mapping, first)
    for block in read_blocks(path, layout, progress):
        totaller.add(reader.read(block))
    findings = [*reader.findings(), *layout.remarks, *mapping.remarks]
    refuse(findings)
    return totaller.totals(), findings + encoding_remarks(path.name, layout.sheet.encoding)


def _changes(written: list[Entry], case: Case) -> bool:
    return bool(written) or any(is_imported(entry) for entry in case.ledger)


def _disposition(group: Group, slot: int, mapping: JournalMap) -> str:
    if slot >= MONTHS:
        return {BEFORE: "before", AFTER: "after", OPENING: "opening"}.get(slot, "balances")
    if any(each in group.met for each in mapping.ignored):
        return "ignored"
    return "mapped" if group.met else "unmapped"


def _tallies(totals: Totals, names: dict[tuple[Group, int], str]) -> dict[str, Tally]:
    lines: Counter[str] = Counter()
    cents: Counter[str] = Counter()
    for key, name in names.items():
        lines[name] += totals.lines[key]
        cents[name] += totals.cents[key]
    return {name: Tally(count, dollars_of(cents[name])) for name, count in lines.items()}


def _require_base_period_lines(
    file: str, dispositions: dict[tuple[Group, int], str], months: list[Month]
) -> None:
    if not dispositions:
        raise refusal(file, "The journal has a header, but no lines.", "Export it again.")
    if all(slot in (BEFORE, AFTER, STATED_BALANCE) for _, slot in dispositions):
        message = f"No line is in the case's Base Period, {span_text(months)}."
        raise refusal(file, message, "Export that period, or check the case's cycle.", "period")


def _coverage(
    layout: JournalLayout, totals: Totals, months: list[Month], tallies: dict[str, Tally]
) -> Iterator[Finding]:
    source = Source(layout.file)
    slots = {slot for _, slot in totals.lines}
    if empty := [str(month) for slot, month in enumerate(months) if slot not in slots]:
        message = f"No line is dated in {', '.join(empty)}, so totals may be for part of the year."
        yield warning("period", source, message, "Check that the export is complete.")
    if outside := sum(tallies[name].lines for name in ("before", "after") if name in tallies):
        message = f"{outside:,} line(s) lie outside the Base Period, {span_text(months)}."
        yield Finding("period", "note", message, source)
    if stated := tallies.get("balances"):
        message = f"{stated.lines:,} line(s) state a balance or a total, and were left out."
        yield warning("skipped_row", source, message, "Check that none is a real entry.")
    if unmapped := tallies.get("unmapped"):
        message = f"{unmapped.lines:,} line(s), net {dollars(unmapped.amount, 2)}, are unmapped."
        cure = "Add rules for any that belong in the rate."
        if "mapped" not in tallies:
            cure = 'If accounts have a prefix, as 01-561400 has, set account_prefix = "??-".'
        yield warning("unmapped", source, message, cure)
    names = {group.account for group, slot in totals.lines if slot < MONTHS}
    if odd := sorted(name for name in names if not account_digits(name)):
        message = f"{len(odd):,} account(s), such as {quoted(odd[0])}, have no FERC number."
        yield warning("account", source, message, "Correct any that belong in the rate.")
    if "description" not in layout.header.columns:
        message = "It has no column of descriptions, so no line was screened for review."
        yield warning("column", source, message, "Name the column in the mapping's [columns].")
    read = [f"{r} from {quoted(layout.header.cells[n])}" for r, n in layout.header.columns.items()]
    yield Finding("column", "note", f"Columns read: {', '.join(read)}.", source)


def _overlaps(file: str, totals: Totals, mapping: JournalMap) -> Iterator[Finding]:
    """Exclusions that take less than their rules say, since the lines are deducted already."""
    cents: Counter[tuple[str, str]] = Counter()
    for (group, slot), amount in totals.cents.items():
        if slot < MONTHS and (counted := _deducted_in(group, mapping)):
            others = {rule.item.name for rule in mapping.rules if rule in group.met} - {counted}
            cents.update({(name, counted): amount for name in others if name in DEDUCTIONS})
    for (name, counted), amount in sorted(cents.items()):
        message = f"Lines of {dollars(dollars_of(amount), 2)} are left out: {counted} deducts them."
        yield Finding("mapping", "note", message, Source(file), name)


def _deducted_in(group: Group, mapping: JournalMap) -> str:
    names = (rule.item.name for rule in counted_rules(group, mapping))
    return next((name for name in names if name in DEDUCTIONS), "")
