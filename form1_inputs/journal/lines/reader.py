"""A block's lines that count: posted actuals with a time, an account and cents."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from form1_inputs.common.months import Month
from form1_inputs.journal.accounts import account_digits
from form1_inputs.journal.days import DayReader
from form1_inputs.journal.layout.model import JournalLayout
from form1_inputs.journal.lines import vectors
from form1_inputs.journal.lines.amounts import AmountReader, Amounts
from form1_inputs.journal.lines.blocks import Block
from form1_inputs.journal.lines.faults import RowFaults
from form1_inputs.journal.lines.rows import BlockRows, RowReader
from form1_inputs.journal.lines.running_balances import RunningBalances
from form1_inputs.journal.lines.selection import Selection
from form1_inputs.journal.lines.total_rows import TOTALS_SKIPPED, TotalRows
from form1_inputs.journal.lines.vectors import Integers, Mask
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.journal.periods import Day, SpecialPeriod, month_of
from form1_inputs.tables.cells import cell_text
from statements import Finding


@dataclass(frozen=True, slots=True)
class Lines:
    """A block's parsed lines. Codes index `days` and `accounts`. Only `sound` lines count."""

    block: Block
    sound: Mask
    day_codes: Integers
    days: list[Day]
    account_codes: Integers
    accounts: list[str]
    cents: Integers
    descriptions: NDArray[Any] | None


class LineReader:
    def __init__(
        self,
        layout: JournalLayout,
        mapping: JournalMap,
        selection: Selection,
        first: Month,
        day_first: bool | None,
    ) -> None:
        self.running = RunningBalances()
        # By account, the first undated amount that is called its opening balance.
        self.brought_forward: dict[str, int] = {}
        self._layout, self._selection, self._first = layout, selection, first
        timing, prefix = layout.time.timing, mapping.account_prefix
        self._days = DayReader(layout.file, layout.delimiter, timing, layout.style, day_first)
        self._amounts = AmountReader(layout, credits_are_positive=mapping.positive == "credit")
        self._faults = RowFaults(layout, self._days.style)
        self._rows = RowReader(layout, self._days, self._amounts, self._faults, prefix)
        self._totals = TotalRows(layout, self._faults, self._rows.headings, prefix)

    def read(self, block: Block) -> Iterator[Lines]:
        """The lines of each series in turn."""
        layout, rows = self._layout, self._rows.read(block)
        sound = rows.has_amount & rows.is_readable & rows.is_dated & rows.has_account
        others = self._totals.take_out(rows, sound)
        out = self._selection.left_out(
            layout.kinds,
            block.columns,
            rows.cents,
            is_line=sound,
            has_amount=others & rows.has_amount,
        )
        for place in np.flatnonzero(others & ~out).tolist():
            self._set_aside(rows, place)
        for place in np.flatnonzero(
            sound & self._faults.split_by_comma(block, rows.cents)
        ).tolist():
            sound[place] = self._faults.is_whole(block.row(place))
        if layout.running_balance is not None:
            self._follow_balance(rows, sound, layout.running_balance)
        for amounts in rows.amounts:
            yield self._lines(rows, amounts, sound & ~out)

    def findings(self) -> list[Finding]:
        self._totals.finish()
        faults = self._faults
        return [
            *faults.problems,
            *self._amounts.problems(),
            *self._days.findings(),
            *faults.remarks(),
        ]

    def _lines(self, rows: BlockRows, amounts: Amounts, sound: Mask) -> Lines:
        series, days, index = amounts.series, rows.days, self._layout.text_column
        if series.period:
            days = self._days.read([when._replace(period=series.period) for when in rows.times])
        if series.is_opening:
            days = [self._opening(day, is_own=bool(series.period)) for day in days]
            sound = sound & np.array([day is not None for day in days])[rows.time_codes]
        texts = None if index is None or series.is_opening else rows.block.columns[index]
        return Lines(
            *(rows.block, sound & ~amounts.blank, rows.time_codes, days),
            *(rows.account_codes, rows.accounts, amounts.cents, texts),
        )

    def _opening(self, day: Day, *, is_own: bool) -> Day:
        """A beginning balance's time, if it is the start of the Base Period."""
        if day is None or isinstance(day, SpecialPeriod):
            return None
        month = month_of(day) - 11 * (self._layout.time.is_span and not is_own)
        return SpecialPeriod(month, "opening") if month == self._first else None

    def _set_aside(self, rows: BlockRows, place: int) -> None:
        """Count a row that is no line as harmless, or report it."""
        row, layout = rows.block.row(place), self._layout
        cells = [cell_text(row.at(index)) for index in layout.amounts]
        has_figure = any(re.search(r"[\d#=]", text) for text in cells)
        has_time = rows.is_dated[place] and layout.header.has_time
        is_alone = sum(cell is not None for cell in row.cells) == 1
        if place in rows.openings and rows.is_readable[place]:
            if has_figure and rows.has_account[place]:
                self.brought_forward.setdefault(rows.account(place), int(rows.cents[place]))
        elif not has_figure and (not has_time or (is_alone and layout.accounts_are_headings)):
            if layout.is_trial_balance and any(cells) and account_digits(rows.account(place)):
                self._faults.examine(row, rows.times[rows.time_codes[place]], has_account=True)
            else:
                self._faults.skip_note(row)
        elif not any(cells) and (layout.series[0].is_pair or layout.is_trial_balance):
            self._faults.skip(row, "line(s) with neither a debit nor a credit were skipped")
        elif has_time and not rows.cents[place] and rows.is_readable[place] and has_figure:
            self._faults.skip(row, "line(s) with no account and a zero amount were skipped")
        elif has_figure and not rows.cents[place] and rows.is_readable[place]:
            self._faults.skip(row, TOTALS_SKIPPED)
        else:
            when = rows.times[rows.time_codes[place]]
            self._faults.examine(row, when, has_account=rows.has_account[place])

    def _follow_balance(self, rows: BlockRows, sound: Mask, index: int) -> None:
        layout = self._layout
        balances, blank, bad = vectors.cents_column(
            rows.block.columns[index], layout.style, layout.shift
        )
        wanted = sound.copy()
        wanted[rows.openings] = rows.has_account[rows.openings]
        months = np.array([month_of(day).since(Month(0, 1)) if day else 0 for day in rows.days])
        self.running.add(
            rows.account_codes[wanted],
            rows.accounts,
            np.where(sound, months[rows.time_codes], 0)[wanted],
            np.where(sound, rows.cents, 0)[wanted],
            balances[wanted],
            ~(blank | bad)[wanted],
        )
