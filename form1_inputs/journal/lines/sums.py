"""The sums that a row may be the total of: the lines above it, or other accounts."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from form1_inputs.journal.accounts import account_digits
from form1_inputs.journal.lines.vectors import Integers, Mask

_RANGE = re.compile(
    r"\s*(\d{3,}(?:\.\d+)?) ?(?:[-\u2013]|\.\.|to|thru|through) ?(\d{3,}(?:\.\d+)?)"
)
_MOST_ACCOUNTS, _MOST_IN_A_CHART = 50_000, 5_000


class RunningSums:
    """The sum of the lines so far, and what it was at each break. Sums wrap at 64 bits, which
    leaves equal ones equal."""

    def __init__(self) -> None:
        self._total = self._count = 0
        self._breaks = {0: 0}
        self._run = ("", 0, 0)
        self.account_cents: Counter[str] = Counter()
        self.account_lines: Counter[str] = Counter()

    def start(self, cents: Integers, is_line: Mask, codes: Integers, accounts: list[str]) -> None:
        """Begin a block. Its rows are then asked about in order, and `finish` ends it."""
        self._cents, self._codes, self._accounts = np.where(is_line, cents, 0), codes, accounts
        self._is_line = is_line.copy()
        self._sums: tuple[Integers, Integers, Integers, Integers] | None = None

    def lines_summed(self, place: int, cents: int) -> int:
        """How many lines just above a row add up to `cents`, from a break or a new account."""
        total, count = self._above(place)
        _, start, before = self._run_above(place)
        counts = [count - self._breaks.get(total - cents, count)]
        return max(*counts, count - before if total - start == cents else 0)

    def account_above(self, place: int) -> str:
        return self._run_above(place)[0]

    def mark_break(self, place: int) -> None:
        total, count = self._above(place)
        if len(self._breaks) > _MOST_ACCOUNTS:
            self._breaks = {0: 0}
        self._breaks.setdefault(total, count)
        if self._is_line[place]:  # It was taken for a line until now.
            self._total -= int(self._cents[place])
            self._count -= 1
            self._is_line[place] = False

    def finish(self) -> None:
        size = len(self._cents)
        lines = np.flatnonzero(self._is_line)
        codes, cents = self._codes[lines], self._cents[lines]
        self._total += int(self._cents.sum())
        self._count += self._counted(size) if self._sums else len(lines)
        if len(lines):
            others = np.flatnonzero(codes != codes[-1])
            first = int(others[-1]) + 1 if len(others) else 0
            account = self._accounts[codes[-1]]
            if first or account != self._run[0]:
                start = self._total - int(cents[first:].sum())
                self._run = account, start, self._count - (len(lines) - first)
        if len(self.account_lines) < _MOST_ACCOUNTS:
            sums = np.zeros(len(self._accounts), np.int64)
            np.add.at(sums, codes, cents)
            counts = np.bincount(codes, minlength=len(sums)).tolist()
            for account, amount, count in zip(self._accounts, sums.tolist(), counts, strict=True):
                self.account_cents[account.strip()] += amount
                self.account_lines[account.strip()] += count

    def _counted(self, place: int) -> int:
        return int(self._prepared()[1][place])

    def _above(self, place: int) -> tuple[int, int]:
        return self._total + int(self._prepared()[0][place]), self._count + self._counted(place)

    def _run_above(self, place: int) -> tuple[str, int, int]:
        """The account of the line above, and the sum and the count before its run of lines."""
        _, _, lines, starts = self._prepared()
        if not (above := self._counted(place)):
            return self._run
        first, account = (
            int(lines[starts[above - 1]]),
            self._accounts[self._codes[lines[above - 1]]],
        )
        if first == lines[0] and account == self._run[0]:
            return self._run
        return account, *self._above(first)

    def _prepared(self) -> tuple[Integers, Integers, Integers, Integers]:
        if self._sums is None:
            lines = np.flatnonzero(self._is_line)
            is_new = np.diff(self._codes[lines], prepend=-1) != 0
            self._sums = (
                np.concatenate(([0], np.cumsum(self._cents))),
                np.concatenate(([0], np.cumsum(self._is_line))),
                lines,
                np.maximum.accumulate(np.where(is_new, np.arange(len(lines)), 0)),
            )
        return self._sums


def rows_with_total(text: str, size: int) -> list[int]:
    """The places of the rows that may have the word: all of them, if some cell spans lines."""
    if "otal" not in text and "OTAL" not in text:
        return []
    lines = text.lower().splitlines()
    if len(lines) != size:
        return list(range(size))
    return [place for place, line in enumerate(lines) if "total" in line]


def roll_ups(
    cents: Integers, codes: Integers, accounts: Sequence[str], prefix: str
) -> dict[int, int]:
    """The accounts that equal a range or their own sub-accounts, each with the count of those."""
    if len(accounts) > _MOST_IN_A_CHART:
        return {}
    sums = np.zeros(len(accounts), np.int64)
    np.add.at(sums, codes, cents)
    families: dict[str, dict[int, str]] = {}
    ranges: dict[int, tuple[str, str]] = {}
    for code, text in enumerate(accounts):
        if sums[code] and (digits := account_digits(text, prefix)):
            families.setdefault(digits[:3], {})[code] = digits
            if (ends := _RANGE.match(text)) and ends[1][0] == ends[2][0] and ends[1] < ends[2]:
                ranges[code] = ends[1][:3], ends[2][:3]
    found: dict[int, int] = {}
    for family in families.values():
        for code, digits in sorted(family.items(), key=lambda pair: -len(pair[1])):
            own = [n for n, d in family.items() if d != digits and d.startswith(digits)]
            own = [n for n in own if n not in found and n not in ranges]
            if own and sums[own].sum() == sums[code]:
                found[code] = len(own)
    for code, (low, high) in ranges.items():
        within = (n for key, family in families.items() if low <= key <= high for n in family)
        own = [n for n in within if n not in found and n not in ranges]
        if sums[own].sum() == sums[code]:
            found[code] = max(len(own), 2)  # A range is no account, even with one member.
    return found
