"""Making debits positive in an export's totals, and taking openings from its running balance."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace

from form1_inputs.journal.layout.header_words import key_of
from form1_inputs.journal.layout.model import JournalLayout
from form1_inputs.journal.lines.running_balances import RunningBalances
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.journal.totals.sides import Orientation, contra_side, is_credit_class, is_income
from form1_inputs.journal.totals.totaller import BROUGHT_FORWARD, MONTHS, OPENING, Group, Totals
from statements import Findings, InputError, Source, problem
from statements.options import option

_MOST_SHOWN = 6


class SignReading:
    """Settles an export's signs, account by account. Raises InputError where they are in doubt."""

    def __init__(
        self,
        layout: JournalLayout,
        mapping: JournalMap,
        file: str,
        group_of: Callable[[str], Group],
    ) -> None:
        self.findings = Findings()
        self._layout, self._stated, self._group_of = layout, mapping.positive, group_of
        self._source = Source(file)
        is_marked = layout.series[0].is_pair or "side" in layout.columns
        self._is_known = is_marked or mapping.positive in ("debit", "credit")

    def settle(self, totals: Totals, running: RunningBalances) -> Totals:
        chains, broken = running.accounts()
        are_true = any(e.opening and not is_income(self._name(e.account)) for e in chains)
        balances = self._written_balances(totals)
        followed: Counter[str] = Counter()
        directions: Counter[str] = Counter()
        for each in chains:
            name = self._name(each.account)
            directions[name] += each.direction
            if are_true or is_income(name):
                followed[name] += each.closing or each.opening
        if chains:
            balances = followed
        natural = True if self._stated == "natural" and not self._is_known else None
        orientation = Orientation(balances, natural)
        signs = self._signs(totals, orientation, directions)
        turned = self._turned(totals, signs, orientation)
        unsure = {self._name(account) for account in broken}
        for each in chains if are_true else ():
            name = self._name(each.account)
            side = each.direction * signs.get(name, 1) or orientation.of(name) or 1
            if each.opening and name not in unsure and not is_income(name):
                turned.followed[self._group_of(each.account)] += side * each.opening
        # An opening that lacks some of its item's accounts would be wrong.
        turned.unfollowed.update(self._group_of(account) for account in broken)
        return turned

    def _name(self, account: str) -> str:
        return self._group_of(account).account

    def _written_balances(self, totals: Totals) -> Counter[str]:
        """The true balances that the export states, and its income, which starts from zero."""
        balances: Counter[str] = Counter()
        opening = [each for each in self._layout.series if each.is_opening]
        for (group, slot), cents in totals.cents.items():
            if slot in (OPENING, BROUGHT_FORWARD) and (opening or not self._is_known):
                balances[group.account] += cents
            elif slot < MONTHS and not self._is_known and self._may_be_natural(totals):
                is_balance = totals.balances is not None or is_income(group.account)
                balances[group.account] += cents * is_balance
        return balances

    def _may_be_natural(self, totals: Totals) -> bool:
        """Whether it is a kind of report that is often signed so. Split is QuickBooks' column."""
        layout = self._layout
        return (
            totals.balances is not None
            or layout.is_trial_balance
            or layout.running_balance is not None
            or self._stated == "natural"
            or any(key_of(text).startswith("split") for text in layout.header.texts)
        )

    def _signs(
        self, totals: Totals, orientation: Orientation, directions: Mapping[str, int]
    ) -> dict[str, int]:
        """What each account's amounts must be multiplied by."""
        if self._is_known:
            return {}
        year: Counter[Group] = Counter()
        for (group, slot), cents in totals.cents.items():
            year[group] += cents * (slot < MONTHS)
        # Both sides of every entry are there, and cancel.
        if not sum(year.values()) and any(year.values()) and not self._stated:
            return {}
        expenses = [c for g, c in year.items() if g.account[:1] in ("5", "9")]
        are_most_negative = sum(c < 0 for c in expenses) > max(2, len(expenses) / 2)
        is_doubted = orientation.natural or (are_most_negative and not self._stated)
        if (sum(expenses) < 0 and is_doubted) or any(
            way < 0 for name, way in directions.items() if name[:1] == "5"
        ):
            raise self._doubt("Its expenses are negative, so credits may be positive.")
        signs, doubtful = {}, set()
        for group, cents in year.items():
            side = orientation.of(group.account)
            if side is None and self._stated:
                side = -1 if is_credit_class(group.account) else 1
                if group.met or group.open:
                    self._warn_of_contra(group.account)
            if side is None and cents and group.met and self._may_be_natural(totals):
                doubtful.add(group.account)
            way = -1 if directions.get(group.account, 0) < 0 else 1
            signs[group.account] = side * way if side else 1
        if doubtful:
            message = f"Nothing shows whether a positive amount of {_listed(doubtful)} is a debit."
            raise self._doubt(message)
        if turned := {name for name, sign in signs.items() if sign < 0}:
            why = "as was asked" if self._stated else "as the balances show"
            message = f"Positive amounts of {_listed(turned)} were read as credits, {why}."
            self.findings.note("sign", self._source, message)
        elif (
            sum(c for g, c in year.items() if is_income(g.account) and is_credit_class(g.account))
            > 0
        ) and any(g.met and (is_credit_class(g.account) or contra_side(g.account)) for g in year):
            message = "Its revenues are positive, and were read as debits."
            self.findings.warn("sign", self._source, message, _cure())
        return signs

    def _turned(self, totals: Totals, signs: Mapping[str, int], orientation: Orientation) -> Totals:
        # Beside debits and credits, a single column of beginning balances has signs of its own.
        own_signs = self._layout.series[0].is_pair and any(
            each.is_opening and not each.is_pair for each in self._layout.series
        )

        def turn(cents: Counter[tuple[Group, int]], opening: int) -> Counter[tuple[Group, int]]:
            turned: Counter[tuple[Group, int]] = Counter()
            for (group, slot), amount in cents.items():
                own = orientation.of(group.account) if own_signs and slot == opening else None
                turned[group, slot] = amount * (own or signs.get(group.account, 1))
            return turned

        balances = None if totals.balances is None else turn(totals.balances, -1)
        return replace(totals, cents=turn(totals.cents, OPENING), balances=balances)

    def _warn_of_contra(self, account: str) -> None:
        message = f"Account {account} stands against its class, and was signed as the class is."
        cure = 'Check its sign; a rule takes sign = "debit" or "credit".'
        self.findings.warn("sign", self._source, message, cure)

    def _doubt(self, message: str) -> InputError:
        return InputError(problem("choice", self._source, message, _cure()))


def _cure() -> str:
    name = option("positive")
    return (
        f"Say which amounts are positive: {name} debit, {name} credit, or {name} natural, for "
        "those that make their account grow."
    )


def _listed(accounts: set[str]) -> str:
    names = sorted(accounts)
    return f"account(s) {', '.join(names[:_MOST_SHOWN])}{' and others' * bool(names[_MOST_SHOWN:])}"
