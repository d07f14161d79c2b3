"""Importing a journal into a case."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from form1_inputs.case import Case, Entry
from form1_inputs.case.items import Kind
from form1_inputs.common.limits import refusal
from form1_inputs.common.months import Month, span_text
from form1_inputs.common.names import Spellings, quoted
from form1_inputs.journal.accounts import account_digits
from form1_inputs.journal.export import read_export
from form1_inputs.journal.layout.kind_columns import REASONS
from form1_inputs.journal.ledger.entries import DEDUCTIONS, EntryMaker, Needed, counted_rules
from form1_inputs.journal.ledger.update import Ledger
from form1_inputs.journal.lines.vectors import dollars_of
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.journal.sources import is_imported
from form1_inputs.journal.totals.totaller import (
    AFTER,
    BEFORE,
    BROUGHT_FORWARD,
    CLOSING,
    MONTHS,
    OPENING,
    OTHER_BALANCE,
    STATED_BALANCE,
    Group,
    SuspectLine,
    Totals,
)
from statements import Finding, Source, refuse, warning
from statements.arithmetic import exact_sum
from statements.options import option
from statements.units import dollars

_APART = {
    **{BEFORE: "before", AFTER: "after", OPENING: "opening", BROUGHT_FORWARD: "opening"},
    **{STATED_BALANCE: "balances", CLOSING: "closing", OTHER_BALANCE: "superseded"},
}


@dataclass(frozen=True, slots=True)
class LineTally:
    """Some lines and their net amount, debits positive."""

    lines: int
    amount: Decimal


@dataclass(frozen=True, slots=True)
class ImportedJournal:
    # All that the journal gives, and those of them for which no row was typed.
    entries: list[Entry]
    written: list[Entry]
    # Every line of the journal is in just one of these.
    reconciliation: dict[str, LineTally]
    unmapped: dict[str, LineTally]
    topics: dict[str, LineTally]
    # The largest suspect lines, each with the item that already deducts it, if one does.
    suspects: list[tuple[SuspectLine, str]]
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
    export = read_export(path, mapping, months[0], progress)
    totals, findings = export.totals, list(export.findings)
    dispositions = {key: _disposition(*key, mapping) for key in totals.lines}
    _require_base_period_lines(path.name, dispositions, months, export.left_out)
    ledger = Ledger(folder, case, path.name)
    maker = EntryMaker(path.name, needed, export.amounts, ledger.typed, ledger.filed)
    entries = maker.entries(totals, mapping, Spellings(case.incentives))
    written = ledger.untyped(entries)
    saved = ledger.write(written) if write and _changes(written, case) else None
    reconciliation = _tallies(totals, dispositions)
    for reason, (count, cents) in export.left_out.items():
        own = reconciliation.get(reason, LineTally(0, Decimal(0)))
        reconciliation[reason] = LineTally(
            own.lines + count, exact_sum(own.amount, dollars_of(cents))
        )
    accounts = {
        key: key[0].account
        for key, disposition in dispositions.items()
        if disposition == "unmapped"
    }
    findings += _coverage(path.name, totals, months, reconciliation)
    findings += _overlaps(path.name, totals, mapping)
    topics = {
        t: LineTally(n, dollars_of(totals.topic_cents[t])) for t, n in totals.topic_lines.items()
    }
    return ImportedJournal(
        entries,
        written,
        reconciliation,
        dict(sorted(_tallies(totals, accounts).items())),
        {topic: tally for topic, tally in topics.items() if tally.lines},
        [(each, _deducted_in(each.group, mapping)) for each in totals.suspects],
        [*ledger.findings, *maker.findings, *export.amounts.findings, *findings],
        saved,
    )


def _changes(written: list[Entry], case: Case) -> bool:
    return bool(written) or any(is_imported(entry) for entry in case.ledger)


def _disposition(group: Group, slot: int, mapping: JournalMap) -> str:
    if slot >= MONTHS:
        return _APART[slot]
    if any(each in group.met for each in mapping.ignored):
        return "ignored"
    return "mapped" if group.met else "unmapped"


def _tallies(totals: Totals, names: dict[tuple[Group, int], str]) -> dict[str, LineTally]:
    lines: Counter[str] = Counter()
    cents: Counter[str] = Counter()
    for key, name in names.items():
        lines[name] += totals.lines[key]
        cents[name] += totals.cents[key]
    return {name: LineTally(count, dollars_of(cents[name])) for name, count in lines.items()}


def _require_base_period_lines(
    file: str,
    dispositions: dict[tuple[Group, int], str],
    months: list[Month],
    left_out: Collection[str],
) -> None:
    if left_out and all(slot >= MONTHS for _, slot in dispositions):
        kinds = "; ".join(REASONS[reason].lower() for reason in left_out)
        message = f"It has no posted actuals of the Base Period. Lines were left out as: {kinds}."
        cure = f'Export the actuals, or name them, as {option("only")} "COLUMN=VALUE".'
        raise refusal(file, message, cure, "choice")
    if not dispositions:
        raise refusal(file, "The journal has a header, but no lines.", "Export it again.")
    if all(slot not in (*range(MONTHS), OPENING) for _, slot in dispositions):
        message = f"No line is in the case's Base Period, {span_text(months)}."
        raise refusal(file, message, "Export that period, or check the case's cycle.", "period")


def _coverage(
    file: str, totals: Totals, months: list[Month], tallies: dict[str, LineTally]
) -> Iterator[Finding]:
    source = Source(file)
    slots = {slot for _, slot in totals.lines}
    empty = [str(month) for slot, month in enumerate(months) if slot not in slots]
    if empty and totals.known is None:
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
