"""Adding up a journal's lines by what the mapping makes of them, and by month."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache

import numpy as np
import pandas as pd

from form1_inputs.common.months import Month
from form1_inputs.common.names import fold
from form1_inputs.journal.accounts import account_digits, account_name
from form1_inputs.journal.labels import OPENING_WORDS
from form1_inputs.journal.lines.reader import Lines
from form1_inputs.journal.lines.vectors import Integers, Mask, distinct_objects, dollars_of, sums_by
from form1_inputs.journal.mapping import Filter, JournalMap
from form1_inputs.journal.periods import Day, SpecialPeriod, month_of
from form1_inputs.journal.totals.phrase_search import PhraseSearch

# Where a line falls: 0 to 11 are the Base Period's months.
MONTHS = 12
BEFORE, AFTER, OPENING, STATED_BALANCE, CLOSING = range(MONTHS, MONTHS + 5)
# A balance before the export's first line; and a trial balance's months that are not added.
BROUGHT_FORWARD, OTHER_BALANCE = range(MONTHS + 5, MONTHS + 7)
_SLOTS = MONTHS + 7
MOST_SUSPECTS = 1_000
_MOST_ACCOUNTS = 20_000
_BALANCE_WORDS = ("bal", "balance", "brought", "total", "subtotal")
_ACTIVITY = "(adj|correct|reclass|true)"
_OPENING_LINE = re.compile(rf"^\W*({OPENING_WORDS})(?!.*{_ACTIVITY})")
# Not "Total Energies invoice".
_TOTAL = r"((grand|sub|account|report)[ -]?)?totals?(\W*$|( for)? (account|acct|\d{3}))"
_BALANCE_LINE = re.compile(
    rf"^\W*({OPENING_WORDS}|(ending|closing) bal(ance)?\b|{_TOTAL})(?!.*{_ACTIVITY})"
)


@dataclass(frozen=True, slots=True)
class Group:
    """Lines of one FERC account that meet the same rules."""

    account: str
    met: frozenset[Filter] = frozenset()
    # Rules that name the account, and that a line meets if its text also does.
    open: frozenset[Filter] = frozenset()
    is_reviewed: bool = False


@dataclass(frozen=True, slots=True)
class SuspectLine:
    """A line whose text suggests a cost that FERC keeps out of rates."""

    row: int
    day: Day
    account: str
    amount: Decimal
    topic: str
    description: str
    group: Group


@dataclass(slots=True)
class Totals:
    """Cents and line counts by group and month. Debits are positive."""

    cents: Counter[tuple[Group, int]] = field(default_factory=Counter)
    lines: Counter[tuple[Group, int]] = field(default_factory=Counter)
    # The largest; every one is counted by topic.
    suspects: list[SuspectLine] = field(default_factory=list)
    topic_cents: Counter[str] = field(default_factory=Counter)
    topic_lines: Counter[str] = field(default_factory=Counter)
    # Cents and lines by each date or period, of an export that may be a trial balance.
    by_day: dict[Day, dict[Group, tuple[int, int]]] = field(default_factory=dict)
    # Balances that the export states, by month; -1 is the month before the Base Period.
    balances: Counter[tuple[Group, int]] | None = None
    # The months at whose ends it gives a balance, where that is not all of them.
    known: frozenset[int] | None = None
    # The running balances before its first lines, and the accounts whose balance is not clear.
    followed: Counter[Group] = field(default_factory=Counter)
    unfollowed: set[Group] = field(default_factory=set)


class Totaller:
    def __init__(self, mapping: JournalMap, first_month: Month) -> None:
        self._mapping, self._first = mapping, first_month
        self._totals = Totals()
        self._largest: list[tuple[int, int, SuspectLine]] = []
        self._places: dict[Group, int] = {}
        self._groups: list[Group] = []
        self._cents: Counter[int] = Counter()
        self._lines: Counter[int] = Counter()
        self._place_of_account = lru_cache(maxsize=10 * _MOST_ACCOUNTS)(self._find_account)
        self._slot = lru_cache(maxsize=_MOST_ACCOUNTS)(self._find_slot)
        self._place_of_digits = lru_cache(maxsize=_MOST_ACCOUNTS)(self._find_digits)
        phrases = (*mapping.review_words.values(), *(each.contains for each in mapping.filters))
        self._phrases = [*_BALANCE_WORDS, *(phrase for some in phrases for phrase in some)]

    def add(self, lines: Lines) -> None:
        places = np.array([self._place_of_account(each) for each in lines.accounts])
        groups = places[lines.account_codes]
        slots = np.array([self._slot(day) for day in lines.days])[lines.day_codes]
        search = None
        if lines.descriptions is not None:
            wanted = np.array([bool(g.met or g.open or g.is_reviewed) for g in self._groups])
            search = PhraseSearch(lines.descriptions, wanted[groups] & lines.sound, self._phrases)
            self._mark_balances(lines, search, slots)
        for each in self._mapping.filters:
            if each.is_conditional:
                self._narrow(each, lines, search, groups)
        codes, keys = pd.factorize((groups * _SLOTS + slots)[lines.sound])
        sums = sums_by(codes, lines.cents[lines.sound], len(keys))
        self._cents.update(dict(zip(keys.tolist(), sums, strict=True)))
        self._lines.update(dict(zip(keys.tolist(), np.bincount(codes).tolist(), strict=True)))
        if not lines.block.layout.is_journal:
            self._add_by_day(lines, groups, lines.sound & (slots <= AFTER))
        if search:
            self._find_suspects(lines, search, groups, slots)

    def group_of(self, account: str) -> Group:
        place = self._place_of_account(account)
        return self._groups[place]

    def bring_forward(self, account: str, cents: int) -> None:
        key = self._place_of_account(account) * _SLOTS + BROUGHT_FORWARD
        self._cents[key] += cents
        self._lines[key] += 1

    def _add_by_day(self, lines: Lines, groups: Integers, counts: Mask) -> None:
        codes, keys = pd.factorize((groups * len(lines.days) + lines.day_codes)[counts])
        sums = sums_by(codes, lines.cents[counts], len(keys))
        for key, cents, count in zip(keys.tolist(), sums, np.bincount(codes).tolist(), strict=True):
            place, code = divmod(key, len(lines.days))
            own = self._totals.by_day.setdefault(lines.days[code], {})
            before = own.get(self._groups[place], (0, 0))
            own[self._groups[place]] = before[0] + cents, before[1] + count

    def totals(self) -> Totals:
        def by_group(counts: Counter[int]) -> Counter[tuple[Group, int]]:
            return Counter({(self._groups[k // _SLOTS], k % _SLOTS): n for k, n in counts.items()})

        return replace(
            self._totals,
            cents=by_group(self._cents),
            lines=by_group(self._lines),
            suspects=[each for *_, each in self._largest],
        )

    def _place(self, group: Group) -> int:
        if group not in self._places:
            self._places[group] = len(self._groups)
            self._groups.append(group)
        return self._places[group]

    def _find_account(self, text: str) -> int:
        if digits := account_digits(text, self._mapping.account_prefix):
            return self._place_of_digits(digits)
        return self._place(
            Group(text.strip()[:40] if len(self._groups) < _MOST_ACCOUNTS else "others")
        )

    def _find_digits(self, digits: str) -> int:
        named = frozenset(each for each in self._mapping.filters if each.takes(digits))
        conditional = frozenset(each for each in named if each.is_conditional)
        is_reviewed = any(digits in each for each in self._mapping.reviewed)
        return self._place(
            Group(account_name(digits), named - conditional, conditional, is_reviewed)
        )

    def _find_slot(self, day: Day) -> int:
        if day is None:
            return AFTER
        months = month_of(day).since(self._first)
        if isinstance(day, SpecialPeriod) and day.kind != "adjustment":
            return CLOSING if day.kind == "closing" else STATED_BALANCE if months else OPENING
        return BEFORE if months < 0 else months if months < MONTHS else AFTER

    def _mark_balances(self, lines: Lines, search: PhraseSearch, slots: Integers) -> None:
        """Set apart lines that state a balance or a total, which would otherwise count twice."""
        first = self._first
        opening_days = {first, first.first_day, first - 1, (first - 1).last_day}
        is_at_start = np.array([day in opening_days for day in lines.days])
        slots[search.has(_BALANCE_WORDS, _BALANCE_LINE) & (slots <= AFTER)] = STATED_BALANCE
        opening = np.flatnonzero(search.has(_BALANCE_WORDS, _OPENING_LINE))
        slots[opening[is_at_start[lines.day_codes[opening]]]] = OPENING

    def _narrow(
        self, rule: Filter, lines: Lines, search: PhraseSearch | None, groups: Integers
    ) -> None:
        """Move the lines that meet a rule's conditions to groups that say so."""
        meets = np.array([rule in group.open for group in self._groups])[groups]
        if rule.contains and search:
            meets &= search.has(rule.contains)
        for name, values in rule.where.items():
            codes, texts = distinct_objects(
                lines.block.columns[lines.block.layout.others[name]][meets]
            )
            wanted = {fold(value) for value in values}
            meets[meets] = np.array([fold(text) in wanted for text in texts], np.bool_)[codes]
        codes, places = pd.factorize(groups[meets])
        before = [self._groups[place] for place in places]
        after = [self._place(replace(group, met=group.met | {rule})) for group in before]
        groups[meets] = np.array(after, np.int64)[codes]

    def _find_suspects(
        self, lines: Lines, search: PhraseSearch, groups: Integers, slots: Integers
    ) -> None:
        names = list(self._mapping.review_words)
        topics = search.first_of(list(self._mapping.review_words.values()))
        places = np.flatnonzero(topics >= 0)
        is_reviewed = np.array([group.is_reviewed for group in self._groups])
        places = places[is_reviewed[groups[places]] & (slots[places] < MONTHS)]
        codes, cents = topics[places].astype(np.int64), lines.cents[places]
        counts = np.bincount(codes, minlength=len(names)).tolist()
        self._totals.topic_lines.update(dict(zip(names, counts, strict=True)))
        sums = sums_by(codes, cents, len(names))
        self._totals.topic_cents.update(dict(zip(names, sums, strict=True)))
        if len(self._largest) == MOST_SUSPECTS:
            places = places[np.abs(cents) > -self._largest[-1][0]]
        order = np.argsort(-np.abs(lines.cents[places]), kind="stable")
        for place in places[order[:MOST_SUSPECTS]].tolist():
            found = self._suspect(lines, place, names[topics[place]], self._groups[groups[place]])
            self._largest.append((-abs(int(lines.cents[place])), found.row, found))
        self._largest = sorted(self._largest)[:MOST_SUSPECTS]

    def _suspect(self, lines: Lines, place: int, topic: str, group: Group) -> SuspectLine:
        assert lines.descriptions is not None
        return SuspectLine(
            lines.block.first_row + place,
            lines.days[lines.day_codes[place]],
            lines.accounts[lines.account_codes[place]].strip(),
            dollars_of(int(lines.cents[place])),
            topic,
            lines.descriptions[place].strip()[:500],
            group,
        )
