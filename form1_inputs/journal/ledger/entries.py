"""From a journal's totals to ledger entries: annual totals, and balances from an opening."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import accumulate

from form1_inputs.case import Entry, EntryKey
from form1_inputs.case.items import Item, Kind
from form1_inputs.common.months import span_text
from form1_inputs.common.names import Spellings
from form1_inputs.journal.lines.vectors import dollars_of
from form1_inputs.journal.mapping import EARLIER_LINES, JournalMap, Rule
from form1_inputs.journal.sources import source_text
from form1_inputs.journal.totals.balances import AmountsReading
from form1_inputs.journal.totals.sides import is_income
from form1_inputs.journal.totals.totaller import (
    BEFORE,
    BROUGHT_FORWARD,
    MONTHS,
    OPENING,
    STATED_BALANCE,
    Group,
    Totals,
)
from statements import Findings, Source
from statements.arithmetic import exact_sum
from statements.units import dollars

# The periods in which an item of each kind is given.
Needed = Callable[[Kind], Sequence[str]]
# Each of these is deducted from O&M or A&G, so a line may be in one only, the first that fits.
DEDUCTIONS = (
    *("scheduling_and_dispatch_services", "reliability_planning_services"),
    *("transmission_by_others", "property_insurance", "franchise_requirements"),
    *("general_advertising", "cpuc_intervenor_funding", "cpuc_mandated_costs"),
    *("om_exclusions", "ag_exclusions"),
)
# The items that the filing shows by account.
_BY_ACCOUNT = ("_adit", "revenue_credits")


def counted_rules(group: Group, mapping: JournalMap) -> list[Rule]:
    """The rules under which a group's lines count: none twice in an item, nor deducted twice."""
    if any(each in group.met for each in mapping.ignored):
        return []
    met = [rule for rule in mapping.rules if rule in group.met]
    chosen: dict[str, Rule] = {}
    for rule in sorted(met, key=_precedence):
        chosen.setdefault("deduction" if rule.item.name in DEDUCTIONS else rule.item.name, rule)
    return list(chosen.values())


def _precedence(rule: Rule) -> int:
    return DEDUCTIONS.index(rule.item.name) if rule.item.name in DEDUCTIONS else 0


@dataclass(slots=True)
class _RowTotals:
    """What one ledger row, or one balance's rows, are made of. Cents have the item's sign."""

    item: Item
    project: str
    rules: list[Rule] = field(default_factory=list)
    cents: Counter[int] = field(default_factory=Counter)
    lines: Counter[int] = field(default_factory=Counter)
    # The same cents by FERC account and month; and likewise the balances that the export states.
    parts: Counter[tuple[str, int]] = field(default_factory=Counter)
    stated: Counter[tuple[str, int]] = field(default_factory=Counter)
    # By account, the running balance before its first line. None if that of any is unclear.
    followed: Counter[str] | None = field(default_factory=Counter)

    def by_account(self, *slots: int) -> Counter[str]:
        found: Counter[str] = Counter()
        for (account, slot), cents in self.parts.items():
            if slot in slots:
                found[account] += cents
        return found

    def count(self, months: int = MONTHS) -> int:
        return sum(self.lines[slot] for slot in range(months))


class EntryMaker:
    """Makes ledger entries. The ledger's `typed` rows or Form 1's `filed` may give an opening."""

    def __init__(
        self,
        file: str,
        needed: Needed,
        amounts: AmountsReading,
        typed: Mapping[EntryKey, Entry],
        filed: Mapping[EntryKey, Entry],
    ) -> None:
        self.findings = Findings()
        self._amounts = amounts
        self._file, self._needed, self._typed, self._filed = file, needed, typed, filed

    def entries(self, totals: Totals, mapping: JournalMap, projects: Spellings) -> list[Entry]:
        rows: dict[object, _RowTotals] = {}
        row_of: dict[Rule, _RowTotals] = {}
        for rule in mapping.rules:
            project = projects.of(rule.project)
            key = rule if rule.item.kind is Kind.ANNUAL_LIST else (rule.item.name, project)
            row_of[rule] = rows.setdefault(key, _RowTotals(rule.item, project))
            row_of[rule].rules.append(rule)
        for (group, slot), count in totals.lines.items():
            for rule in counted_rules(group, mapping):
                row, cents = row_of[rule], rule.sign * totals.cents[group, slot]
                row.cents[slot] += cents
                row.parts[group.account, slot] += cents
                row.lines[slot] += count
        for (group, slot), cents in (totals.balances or {}).items():
            for rule in counted_rules(group, mapping):
                row_of[rule].stated[group.account, slot] += rule.sign * cents
        for group in (*totals.followed, *totals.unfollowed):
            for rule in counted_rules(group, mapping):
                row = row_of[rule]
                if group in totals.unfollowed:
                    row.followed = None
                elif row.followed is not None:
                    row.followed[group.account] += rule.sign * totals.followed[group]
        return [entry for row in rows.values() for entry in self._entries(row, totals)]

    def _entries(self, row: _RowTotals, totals: Totals) -> Iterator[Entry]:
        if row.item.kind.is_balance:
            made = (
                self._balances(row, totals)
                if totals.balances is None
                else self._stated(row, totals)
            )
            entries = list(made)
            given = {entry.period for entry in entries} | {self._needed(Kind.MONTHLY)[0]}
            absent = [period for period in self._needed(row.item.kind) if period not in given]
            if entries and absent:
                message = (
                    f"The export gives no balance for {len(absent)} month(s), {span_text(absent)}."
                )
                self._warn(row, message, "Export each month, or type them in the ledger.", "period")
            yield from entries
        elif totals.balances is not None and not all(is_income(a) for a, _ in row.stated):
            message = "It is a year's total, but the export has only balances of its accounts."
            self._warn(row, message, "Import it from a journal, or type it in the ledger.")
        else:
            yield from self._annual(row)

    def _annual(self, row: _RowTotals) -> Iterator[Entry]:
        if not (row.count() or any(row.cents[slot] for slot in range(MONTHS))):
            if any(rule.is_conditional for rule in row.rules):
                self._warn(row, "No line counts under this rule.", "Check its accounts and words.")
            return
        amount = dollars_of(sum(row.cents[slot] for slot in range(MONTHS)))
        if not amount:
            cure = "If the journal has year-end closing entries, leave them out with [[ignore]]."
            self._warn(row, "Its lines add up to zero.", cure)
        self._check_sign(row, amount)
        basis = _lines(row.count()) + " of balances to date" * (self._amounts.kind == "balances")
        period = self._needed(row.item.kind)[0]
        yield self._entry(row, period, amount, basis, row.by_account(*range(MONTHS)))

    def _stated(self, row: _RowTotals, totals: Totals) -> Iterator[Entry]:
        """A trial balance's own balances. An account that a month leaves out is zero in it."""
        if not row.stated:
            return
        for slot, period in enumerate(self._needed(Kind.MONTHLY), -1):
            if period in self._needed(row.item.kind) and slot in (totals.known or ()):
                parts = Counter({a: cents for (a, s), cents in row.stated.items() if s == slot})
                if slot == MONTHS - 1:
                    self._check_sign(row, dollars_of(parts.total()))
                if parts or slot >= 0:
                    yield self._entry(row, period, dollars_of(parts.total()), "its balance", parts)

    def _balances(self, row: _RowTotals, totals: Totals) -> Iterator[Entry]:
        periods = self._needed(Kind.MONTHLY)
        own = self._own_opening(row)
        if not (row.count() or own):
            return
        key = (row.item.name, periods[0], row.project)
        given = self._typed.get(key) or (None if own else self._filed.get(key))
        opening = (given.amount, given.source.file) if given else own
        if not opening:
            change = dollars(dollars_of(sum(row.cents[slot] for slot in range(MONTHS))), 2)
            message = f"It changed by {change}, but has no opening balance, so it was not imported."
            cure = (
                f"Give its {periods[0]} balance in the ledger, or give its rule opening = AMOUNT, "
                f'or opening = "{EARLIER_LINES}" if the journal holds its whole history.'
            )
            self._warn(row, message, cure, "opening")
            return
        changes = [dollars_of(row.cents[slot]) for slot in range(MONTHS)]
        self._amounts.check_changes(row.item.name, opening[0], changes)
        balances = list(accumulate(changes, exact_sum, initial=opening[0]))
        self._check_sign(row, balances[-1])
        wanted = self._needed(row.item.kind)
        if own and periods[0] in wanted:
            yield self._entry(
                row, periods[0], own[0], f"opening from {own[1]}", _opening_parts(row)
            )
        for months, period in enumerate(periods):
            if months and period in wanted and (totals.known is None or months - 1 in totals.known):
                parts = _opening_parts(row)
                parts.update(row.by_account(*range(months)))
                basis = f"opening from {opening[1]} and {_lines(row.count(months))}"
                yield self._entry(row, period, balances[months], basis, parts)

    def _own_opening(self, row: _RowTotals) -> tuple[Decimal, str] | None:
        """The opening that the mapping or the journal gives, and which of them."""
        parts = _opening_parts(row)
        stated = dollars_of(parts.total()) if parts else None
        for rule in row.rules:
            if rule.opening is not None:
                if stated not in (None, rule.opening):
                    message = f"The rule's opening was used, but the journal states {stated:,}."
                    self._warn(row, message, "Check which is right.", "opening")
                return rule.opening, rule.source.file
        if stated is not None:
            is_written = row.lines[OPENING] or row.lines[BROUGHT_FORWARD]
            return stated, "its balance lines" if is_written else "its running balance"
        # A balance stated at another date shows that the lines are not the whole history.
        if row.lines[STATED_BALANCE] or not any(r.opens_with_earlier_lines for r in row.rules):
            return None
        if not row.lines[BEFORE]:
            self._warn(row, "It has no earlier lines, and so opens at zero.", "Check that it did.")
        return dollars_of(row.cents[BEFORE]), EARLIER_LINES

    def _entry(
        self, row: _RowTotals, period: str, amount: Decimal, basis: str, parts: Counter[str]
    ) -> Entry:
        is_shown = row.item.name.endswith(_BY_ACCOUNT) and dollars_of(parts.total()) == amount
        shown = {account: dollars_of(cents) for account, cents in parts.items() if is_shown}
        text = source_text(self._file, "; ".join(map(str, row.rules)), basis, amount, shown)
        return Entry(
            item=row.item.name,
            period=period,
            amount=amount,
            project=row.project,
            note="; ".join(dict.fromkeys(rule.note for rule in row.rules if rule.note)),
            source=Source(self._file, text=text),
        )

    def _check_sign(self, row: _RowTotals, amount: Decimal) -> None:
        if amount < 0:
            side = "debit" if row.rules[0].sign > 0 else "credit"
            message = f"It comes to {dollars(amount, 2)}, where a {side} is expected."
            cure = 'Check the signs; a rule takes sign = "debit" or "credit".'
            self._warn(row, message, cure, "sign")

    def _warn(self, row: _RowTotals, message: str, cure: str, check: str = "mapping") -> None:
        self.findings.warn(check, row.rules[0].source, message, cure, row.item.name)


def _opening_parts(row: _RowTotals) -> Counter[str]:
    """By account, the opening balance that the export itself gives. Empty if it gives none."""
    if row.lines[OPENING]:
        return row.by_account(OPENING)
    if row.lines[BROUGHT_FORWARD]:
        return row.by_account(BROUGHT_FORWARD, BEFORE)
    parts = row.by_account(BEFORE) if row.followed else Counter[str]()
    parts.update(row.followed or {})
    return parts


def _lines(count: int) -> str:
    return "1 line" if count == 1 else f"{count:,} lines"
