"""Following a column of running balances, which shows each account's sign and opening."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from form1_inputs.journal.accounts import account_digits
from form1_inputs.journal.lines.vectors import Integers, Mask

_MOST_ACCOUNTS = 50_000


@dataclass(slots=True)
class _Chain:
    """One account's lines. A balance that follows them, less their sum so far, never changes.

    There are four ways to follow: with or against the amounts, and down the page or up it.
    """

    total: int = 0
    lines: int = 0
    offsets: list[set[int]] = field(default_factory=lambda: [set(), set(), set(), set()])

    def add(self, cents: Integers, balances: Integers, has_balance: Mask) -> None:
        after = self.total + np.cumsum(cents)
        before = after - cents
        self.total, self.lines = int(after[-1]), self.lines + int(np.count_nonzero(cents))
        for seen, sums in zip(self.offsets, (-after, after, before, -before), strict=True):
            if len(seen) < 2 and len(found := (balances + sums)[has_balance]):
                seen.update((int(found.min()), int(found.max())))

    def directions(self, *, is_reversed: bool) -> list[int]:
        own = self.offsets[2:] if is_reversed else self.offsets[:2]
        return [way for way, seen in zip((1, -1), own, strict=True) if len(seen) == 1]

    def opening(self, direction: int, *, is_reversed: bool) -> int:
        (offset,) = self.offsets[2 * is_reversed + (direction < 0)]
        return offset - direction * self.total * is_reversed


@dataclass(frozen=True, slots=True)
class AccountBalance:
    """What a running balance shows of an account, with the balance's own signs."""

    account: str
    opening: int
    closing: int
    # 1 where the balance moves with the amounts, and -1 where against; 0 with no lines.
    direction: int


class RunningBalances:
    def __init__(self) -> None:
        self._chains: dict[str, _Chain] = {}
        self._whole = _Chain()
        self._steps = 0

    def add(
        self,
        codes: Integers,
        accounts: list[str],
        months: Integers,
        cents: Integers,
        balances: Integers,
        has_balance: Mask,
    ) -> None:
        """Add a block's lines, and its rows of opening balances, whose `months` are 0."""
        if not len(codes):
            return
        self._whole.add(cents, balances, has_balance)
        is_step = (np.diff(codes) == 0) & (months[1:] > 0) & (months[:-1] > 0)
        self._steps += int(np.sign(np.diff(months))[is_step].sum())
        names = {name: n for n, name in enumerate(dict.fromkeys(a.strip() for a in accounts))}
        codes = np.array([names[account.strip()] for account in accounts])[codes]
        order, texts = np.argsort(codes, kind="stable"), list(names)
        for rows in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1):
            name = texts[codes[rows[0]]]
            if name in self._chains or len(self._chains) < _MOST_ACCOUNTS:
                chain = self._chains.setdefault(name, _Chain())
                chain.add(cents[rows], balances[rows], has_balance[rows])

    def accounts(self) -> tuple[list[AccountBalance], list[str]]:
        """The accounts whose balance follows their lines, and those whose balance does not."""
        is_reversed = self._steps < 0
        if len(self._chains) > 1 and self._whole.directions(is_reversed=is_reversed):
            return [], list(self._chains)  # One balance runs through the whole report.
        ways = {n: c.directions(is_reversed=is_reversed) for n, c in self._chains.items()}
        votes = Counter(each[0] for each in ways.values() if len(each) == 1)
        usual = -1 if votes[-1] > votes[1] else 1
        found = []
        for name, chain in self._chains.items():
            if not ways[name]:
                continue
            way = ways[name][0] if len(ways[name]) == 1 else usual
            if len(ways[name]) > 1 and not chain.opening(-way, is_reversed=is_reversed):
                way = -way  # A lone line whose balance is its own amount, reversed.
            opening = chain.opening(way, is_reversed=is_reversed)
            direction = way if chain.lines else 0
            found.append(AccountBalance(name, opening, opening + way * chain.total, direction))
        moved = {(account_digits(e.account), e.opening) for e in found if e.direction}
        found = [
            e for e in found if e.direction or (account_digits(e.account), e.opening) not in moved
        ]
        return found, [name for name in ways if not ways[name]]
