"""Whether an export's amounts are movements or balances, and a year's figures from balances."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise

from form1_inputs.common.limits import refusal
from form1_inputs.common.months import Month, span_text
from form1_inputs.journal.layout.model import JournalLayout
from form1_inputs.journal.periods import CALENDAR, Day, SpecialPeriod, fiscal_year_cure, month_of
from form1_inputs.journal.totals.sides import is_income
from form1_inputs.journal.totals.totaller import (
    AFTER,
    BEFORE,
    CLOSING,
    MONTHS,
    OPENING,
    OTHER_BALANCE,
    Group,
    Totals,
)
from statements import Findings, InputError, Source, problem
from statements.options import option

_LAST = MONTHS - 1
_DAYS_OF_A_MONTH_END = 7
_QUARTERLY_RESTARTS = 3
_LIKE_A_BALANCE = Decimal("0.6")

# Cents by group, at the end of each month of the Base Period; -1 is the month before it.
_Balances = dict[int, Counter[Group]]


def choice(file: str, message: str) -> InputError:
    name = option("amounts")
    cure = (
        f"Say which they are: {name} movements, for each month's own; {name} balances, for the "
        f"year to date; or {name} mixed, for movements of income and balances of the rest."
    )
    return InputError(problem("choice", Source(file), message, cure))


class AmountsReading:
    """Settles what the amounts are. `kind` is then "movements", "balances" or "mixed"."""

    def __init__(
        self, layouts: Sequence[JournalLayout], file: str, first: Month, stated: str | None
    ) -> None:
        self.findings = Findings()
        self.kind = "movements"
        # Whether the months show by themselves that they are movements.
        self._is_shown = False
        self._has_month_ends = False
        self._layout, self._file, self._first, self._stated = layouts[0], file, first, stated
        self._said = {kind for each in layouts for kind in each.said}

    def settle(self, totals: Totals) -> Totals:
        """Raises InputError where the file does not show which they are."""
        layout = self._layout
        self._check_calendar(totals)
        if layout.is_journal:
            return totals
        months = {month_of(day) for day in totals.by_day if day and not _is_opening(day)}
        is_yearly = len({month.number for month in months}) == 1
        if self._stated:
            self.kind = self._stated
        elif len(self._said) == 1:
            (self.kind,) = self._said
        elif self._said:
            raise choice(self._file, "It speaks both of movements and of balances.")
        elif layout.is_trial_balance and self._is_called_balance(is_yearly=is_yearly):
            self.kind = "balances"
        elif layout.is_trial_balance and months and not _shows_movements(totals):
            message = "The file does not show whether its amounts are movements or balances."
            raise choice(self._file, message)
        if self.kind != "balances":
            totals = self._without_closing(totals)
            self._check_movements(totals)
        if self.kind == "movements":
            return self._spanned(totals)
        return self._from_balances(totals)

    def check_changes(self, item: str, opening: Decimal, changes: Sequence[Decimal]) -> None:
        """Doubt movements of a balance that are each about the size of the balance itself."""
        ratios = [change / opening for change in changes if change and opening]
        if not self._has_month_ends or not ratios or min(ratios) < _LIKE_A_BALANCE:
            return
        if not self._is_shown or max(ratios) * _LIKE_A_BALANCE < 1:
            self._doubt(f"Each month's amount of {item} is about the size of its balance.")

    def _check_calendar(self, totals: Totals) -> None:
        """Refuse numbered periods that, as calendar months, lie astride an end of the year."""
        time, slots = self._layout.time, {slot for _, slot in totals.lines}
        count = sum(slot < MONTHS for slot in slots)
        is_late = AFTER in slots and slots >= set(range(MONTHS - count, MONTHS))
        is_early = BEFORE in slots and slots >= set(range(count))
        is_assumed = time.is_numbered and time.timing.fiscal is CALENDAR
        if is_assumed and 2 < count < MONTHS and (is_late or is_early):
            message = "As calendar months, its periods cover only a part of the Base Period."
            raise refusal(self._file, message, fiscal_year_cure(), "choice")

    def _is_called_balance(self, *, is_yearly: bool) -> bool:
        """A lone trial balance has balances, and so have several that are each "as of" a day."""
        layout = self._layout
        titles = " ".join([*layout.titles, layout.sheet.name]).lower()
        is_dated = not layout.time.is_span and not layout.header.has_time
        if not is_yearly:
            is_as_of = "balance as of" in titles or "balance as at" in titles
            return is_as_of and is_dated and not layout.header.across
        return "balance" in titles or "tb" in titles.split() or is_dated

    def _doubt(self, message: str) -> None:
        """Refuse, unless the user has made the choice."""
        if not self._stated:
            raise choice(self._file, message)
        cure = f"Check that {option('amounts')} {self._stated} is right."
        self.findings.warn("choice", Source(self._file), message, cure)

    def _check_movements(self, totals: Totals) -> None:
        if not all(map(_is_month_edge, totals.by_day)):
            return
        are_firsts = any(isinstance(day, date) and day.day == 1 for day in totals.by_day)
        is_dated = "date" in self._layout.columns and are_firsts and len(totals.by_day) < MONTHS
        self._has_month_ends = self._layout.running_balance is None and not is_dated
        has_entries = "description" in self._layout.columns and "date" in self._layout.columns
        judged = [
            each for each in _income_by_month(totals) if len(each) > (3 if has_entries else 1)
        ]
        rising = [each for each in judged if _accumulates(each)]
        if rising and (
            2 * len(rising) >= len(judged) or 3 * sum(map(max, rising)) > 2 * sum(map(max, judged))
        ):
            self._doubt("Its expenses rise month by month, as balances for the year to date do.")
        self._is_shown = bool(judged)

    def _without_closing(self, totals: Totals) -> Totals:
        """Leave out an adjustment period that only brings every income account to zero."""
        periods = [
            day
            for day in totals.by_day
            if isinstance(day, SpecialPeriod) and day.kind == "adjustment"
            if day.month == self._first + _LAST
        ]
        year: Counter[Group] = Counter()
        for (group, slot), cents in totals.cents.items():
            year[group] += cents * (slot < MONTHS and is_income(group.account))
        if not periods or any(year.values()):
            return totals
        for group, (cents, count) in totals.by_day[max(periods, key=_order)].items():
            if is_income(group.account):
                totals.cents.update({(group, _LAST): -cents, (group, CLOSING): cents})
                totals.lines.update({(group, _LAST): -count, (group, CLOSING): count})
        return totals

    def _spanned(self, totals: Totals) -> Totals:
        """Movements of a whole year give no balance within it."""
        time = self._layout.time
        if not time.is_span:
            return totals
        slots = {slot for _, slot in totals.lines if slot < MONTHS}
        if slots - {_LAST} or time.first not in (None, self._first):
            base = span_text([self._first, self._first + _LAST])
            message = f"Its movements are for a span that is not the Base Period, {base}."
            raise refusal(self._file, message, "Export that period, or each month.", "period")
        return replace(totals, known=frozenset((-1, _LAST)))

    def _from_balances(self, totals: Totals) -> Totals:
        days = self._month_ends(totals.by_day)
        balances: _Balances = {
            slot: Counter({group: cents for group, (cents, _) in totals.by_day[day].items()})
            for slot, day in days.items()
        }
        opening = Counter({g: c for (g, slot), c in totals.cents.items() if slot == OPENING})
        if _LAST not in balances:
            message = f"It has no balances at the end of the Base Period, {self._first + _LAST}."
            raise refusal(self._file, message, "Export that month, or check the cycle.", "period")
        is_mixed = self.kind == "mixed"
        year = Counter[Group]() if is_mixed else self._year(balances, opening)
        if opening:
            balances[-1] = opening
        settled = Totals(known=frozenset(balances), balances=Counter())
        assert settled.balances is not None
        for slot, amounts in balances.items():
            settled.balances.update({(group, slot): cents for group, cents in amounts.items()})
        for (group, slot), count in totals.lines.items():
            is_kept = slot >= MONTHS or (is_mixed and is_income(group.account))
            key = group, slot if is_kept else OTHER_BALANCE
            settled.lines[key] += count
            settled.cents[key] += totals.cents[group, slot]
        closing = totals.by_day[days[_LAST]]
        for group in dict.fromkeys([*closing, *year]):
            if not (is_mixed and is_income(group.account)):
                cents, count = closing.get(group, (0, 0))
                amount = year[group] if is_income(group.account) else cents
                settled.lines.update({(group, _LAST): count, (group, OTHER_BALANCE): -count})
                settled.cents.update({(group, _LAST): amount, (group, OTHER_BALANCE): -amount})
        return settled

    def _month_ends(self, by_day: Mapping[Day, Mapping[Group, tuple[int, int]]]) -> dict[int, Day]:
        """The last statement of each month's balances. A later one replaces an earlier."""
        dates = [day for day in by_day if isinstance(day, date)]
        are_firsts = all(day.day == 1 for day in dates)
        found: dict[int, Day] = {}
        for day in sorted((each for each in by_day if _is_month_edge(each)), key=_order):
            assert day is not None
            slot = month_of(day).since(self._first)
            slot -= isinstance(day, date) and day.day == 1 and not are_firsts
            is_special = isinstance(day, SpecialPeriod)
            if not -1 <= slot < MONTHS or (
                isinstance(day, SpecialPeriod) and day.kind != "adjustment"
            ):
                continue
            if is_special and slot in found:
                own, earlier = by_day[day], by_day[found[slot]]
                if _has_income(earlier) and not _has_income(own):
                    continue  # It follows the closing entries.
                if any(own.get(g, (0, 0))[1] < n for g, (c, n) in earlier.items() if c):
                    message = f"The balances of {day} leave out some that the month itself has."
                    cure = "Export every account for that period, or export movements."
                    raise refusal(self._file, message, cure, "period")
            found[slot] = day
        return dict(sorted(found.items()))

    def _year(self, balances: _Balances, opening: Counter[Group]) -> Counter[Group]:
        """Each income account's total for the Base Period, across the end of a fiscal year."""
        restart = (self._layout.time.timing.fiscal.start.number - self._first.number) % 12
        income = {
            slot: Counter({g: cents for g, cents in each.items() if is_income(g.account)})
            for slot, each in (*balances.items(), (OPENING, opening))
        }
        brought = income.pop(OPENING)
        if not any(income.values()):
            return Counter()
        sizes = {slot: sum(map(abs, each.values())) for slot, each in income.items()}
        start = sum(map(abs, brought.values()))
        # Books that are never closed bring their income accounts forward.
        is_carried = not restart and start and 2 * sizes.get(0, start) >= start
        if not is_carried:
            self._check_restart(sizes, restart)
        year = Counter(income[_LAST])
        if restart:
            before = brought if opening else income.get(-1)
            if before is None or restart - 1 not in income:
                months = f"{self._first - 1} and {self._first + (restart - 1)}"
                message = (
                    f"The Base Period spans two fiscal years, so it needs balances at {months}."
                )
                raise refusal(self._file, message, "Export those months too.", "period")
            year.update(income[restart - 1])
            year.subtract(before)
        elif is_carried:
            year.subtract(brought)
        return year

    def _check_restart(self, sizes: Mapping[int, int], restart: int) -> None:
        """Refuse balances to date that do not start again with the fiscal year, and only then."""
        within = [size for slot, size in sizes.items() if slot >= 0]
        steps = list(pairwise(sizes))
        falls = [
            later for slot, later in steps if 2 * sizes[later] < sizes[slot] and later != restart
        ]
        if not sizes[_LAST]:
            message = f"Its income accounts are all zero at {self._first + _LAST}."
            cure = "Export the trial balance before the year's closing entries."
            raise refusal(self._file, message, cure, "period")
        is_long = len(within) > 2 and any(0 <= slot < MONTHS // 2 for slot in sizes)
        if is_long and not _accumulates(within):
            self._doubt("Its expenses do not build up through the year, as balances would.")
        for slot, later in steps:
            if later in falls and not slot < restart <= later:
                month = self._first + later
                message = f"Its income accounts start again in {month}, as in a new fiscal year."
                cure = fiscal_year_cure(f"{(month + 11).year}={month}")
                raise refusal(self._file, message, cure, "choice")
        if (
            restart - 1 in sizes
            and 0 < sizes[restart - 1] <= sizes.get(restart, -1)
            and restart != 1
        ):
            message = f"Its income accounts do not start again in {self._first + restart}."
            cure = f"{fiscal_year_cure()} If the books are never closed, export movements."
            raise refusal(self._file, message, cure, "choice")


def _income_by_month(totals: Totals) -> list[list[int]]:
    """For each income account, the sizes of the months that have an amount."""
    sizes: dict[Group, list[int]] = {}
    for (group, slot), cents in sorted(totals.cents.items(), key=lambda pair: pair[0][1]):
        if slot < MONTHS and is_income(group.account) and cents:
            sizes.setdefault(group, []).append(abs(cents))
    return list(sizes.values())


def _shows_movements(totals: Totals) -> bool:
    """Whether most expenses fall more often than sums to date can, even a quarter's.

    That says nothing of the balance sheet, unless its accounts have an opening to move from.
    """
    has_opening = any(slot == OPENING for _, slot in totals.lines)
    if not has_opening and any(g.met and not is_income(g.account) for g, _ in totals.lines):
        return False
    accounts = _income_by_month(totals)
    falls = (sum(later < earlier for earlier, later in pairwise(each)) for each in accounts)
    return 2 * sum(count > _QUARTERLY_RESTARTS for count in falls) > len(accounts)


def _has_income(amounts: Mapping[Group, tuple[int, int]]) -> bool:
    return any(cents and is_income(group.account) for group, (cents, _) in amounts.items())


def _is_opening(day: Day) -> bool:
    return isinstance(day, SpecialPeriod) and day.kind == "opening"


def _is_month_edge(day: Day) -> bool:
    if not isinstance(day, date):
        return True
    return day.day == 1 or day.day > Month.of(day).days - _DAYS_OF_A_MONTH_END


def _order(day: Day) -> tuple[Month, int]:
    assert day is not None
    if isinstance(day, SpecialPeriod):
        return day.month, 100 + day.number
    return month_of(day), day.day if isinstance(day, date) else 99


def _accumulates(sizes: Sequence[int]) -> bool:
    """Whether an account's months nearly always rise, and by about as much as sums to date do."""
    steps = [later - earlier for earlier, later in pairwise(sizes)]
    return (
        5 * sum(step >= 0 for step in steps) >= 4 * len(steps)
        and 4 * sum(step > 0 for step in steps) >= len(steps)
        and 4 * max(sizes) >= max(6, len(sizes)) * min(sizes)
    )
