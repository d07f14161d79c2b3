"""Which of an export's columns of dollars are read, and what they say that they are."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from form1_inputs.journal.layout.header_row import ExportHeader
from form1_inputs.journal.layout.header_words import MoneyHeader, Stage
from form1_inputs.tables import DOLLARS, Style
from form1_inputs.tables.body import BodyRow
from statements import CurableError

TRIAL_BALANCE = re.compile(r"trial bal|\btb\b|balance sheet", re.IGNORECASE)
_SAYS = {
    "balances": re.compile(
        r"year[ -]to[ -]date|\bytd\b|cumulative|balance sheet"
        r"|\b(ending|closing|[a-z]+[ -]end|account|ledger) balances\b"
        r"|(?<!trial )balances? (as )?(at|of)\b",
        re.IGNORECASE,
    ),
    "movements": re.compile(
        r"\bactivity\b|\bmovements?\b|net changes?\b|\b[mp]td\b|(period|month)[ -]to[ -]date",
        re.IGNORECASE,
    ),
}
_MOVEMENTS: tuple[Stage, ...] = ("movement", "amount", "total")


@dataclass(frozen=True, slots=True)
class AmountSeries:
    """An amount for each row: one signed column, or debits and then credits."""

    columns: tuple[int, ...]
    header: MoneyHeader
    # The period of all its amounts, where the rows do not give one.
    period: str = ""

    @property
    def is_opening(self) -> bool:
        return self.header.stage == "beginning"

    @property
    def is_pair(self) -> bool:
        return len(self.columns) == 2

    def value(self, row: BodyRow, style: Style) -> Decimal:
        """A sampled row's amount, with 0 for what is blank or cannot be read."""
        values = [Decimal(0), Decimal(0)]
        for place, index in enumerate(self.columns):
            with suppress(CurableError):
                values[place] = DOLLARS.read(row.at(index), style) or Decimal(0)
        return values[0] - values[1]


def best_series(money: Mapping[int, MoneyHeader], *stages: Stage) -> AmountSeries | None:
    """The columns to read of these stages: the ledger's currency first, then debit and credit."""
    own = sorted(
        ((n, each) for n, each in money.items() if each.stage in stages),
        key=lambda pair: (pair[1].currency, pair[1].stage == "total", pair[1].length),
    )
    found = [AmountSeries((n,), each, each.period) for n, each in own if not each.side]
    found += [
        AmountSeries((n, m), debit, debit.period)
        for n, debit in own
        for m, credit in own
        if (debit.side, credit.side) == (1, -1)
        and (debit.currency, debit.stage) == (credit.currency, credit.stage)
    ]
    return min(found, key=lambda e: (e.header.currency, not e.is_pair), default=None)


def movement_series(money: Mapping[int, MoneyHeader]) -> AmountSeries | None:
    return best_series(money, *_MOVEMENTS)


def across_series(header: ExportHeader, amounts: str | None) -> list[AmountSeries]:
    """A series for each period across: its balances if it has them, unless movements are asked."""
    periods: dict[str, dict[int, MoneyHeader]] = {}
    for index, each in header.across.items():
        periods.setdefault(each.period, {})[index] = each
    found = []
    for money in periods.values():
        choices = [best_series(money, "ending", "balance"), movement_series(money)]
        found += [e for e in (choices[::-1] if amounts == "movements" else choices) if e][:1]
    # "YTD Dec-17" beside twelve months is their total.
    is_balance = [each.header.stage in ("ending", "balance") for each in found]
    usual = 2 * sum(is_balance) > len(found)
    return [each for each, own in zip(found, is_balance, strict=True) if own == usual]


def opening_series(header: ExportHeader, period: str) -> list[AmountSeries]:
    found = best_series(header.money, "beginning")
    return [replace(found, period=found.period or period)] if found else []


def said_by_titles(titles: Sequence[str]) -> set[str]:
    return {kind for kind, form in _SAYS.items() if any(form.search(t[:300]) for t in titles)}


def said_by_totals(
    header: ExportHeader, series: Sequence[AmountSeries], body: Sequence[BodyRow], style: Style
) -> tuple[set[str], list[BodyRow]]:
    """Whether a column of totals has the months' sum or their last; and rows with neither."""
    plain = {index: each for index, each in header.money.items() if not each.period}
    total = best_series(plain, "ending", "balance", *_MOVEMENTS)
    said: set[str] = set()
    neither: list[BodyRow] = []
    if not total:
        return said, neither
    for row in body:
        months = [each.value(row, style) for each in series if not each.is_opening]
        opening = sum(each.value(row, style) for each in series if each.is_opening)
        stated = total.value(row, style)
        is_sum = any(abs(start + sum(months) - stated) <= len(months) / 2 for start in (0, opening))
        if stated and is_sum != (stated == months[-1]):
            said.add("movements" if is_sum else "balances")
        elif stated and not is_sum:
            neither.append(row)
    return said, neither
