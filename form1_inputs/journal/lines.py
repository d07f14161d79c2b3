"""A block's lines that count: posted actuals with a time, an account and cents."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from form1_inputs.common import limits
from form1_inputs.common.months import Month
from form1_inputs.journal import subtotals, vectors
from form1_inputs.journal.accounts import account_digits
from form1_inputs.journal.amounts import AmountReader, Amounts
from form1_inputs.journal.blocks import Block
from form1_inputs.journal.days import DayReader, When
from form1_inputs.journal.faults import RowFaults
from form1_inputs.journal.layout import JournalLayout
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.journal.periods import Day, SpecialPeriod, month_of
from form1_inputs.journal.rows import BlockRows, RowReader
from form1_inputs.journal.selection import Selection
from form1_inputs.journal.signs import RunningBalances
from form1_inputs.journal.subtotals import TOTAL, RunningSums, has_total_label, is_called_total
from form1_inputs.journal.vectors import Integers, Mask
from form1_inputs.tables.body import BodyRow
from form1_inputs.tables.cells import cell_text
from statements import Finding

_TOTALS = "total row(s) were skipped"
_SUMS = "row(s) that equal the sum of other rows were skipped as totals"
_LIKE_A_DATE = re.compile(r"(?!\s*\d{3,}[\d.-]* \W*[A-Za-z]{3}).*\d")
_FEW_LINES = 10_000
_BARE_TRIALS = 1_000
_MOST_DEFERRED = 20 * limits.MAX_FAULTY_ROWS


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
        self._prefix = mapping.account_prefix
        timing = layout.time.timing
        self._days = DayReader(layout.file, layout.delimiter, timing, layout.style, day_first)
        self._amounts = AmountReader(layout, credits_are_positive=mapping.positive == "credit")
        self._faults = RowFaults(layout, self._days.style)
        self._rows = RowReader(layout, self._days, self._amounts, self._faults, self._prefix)
        self._sums = RunningSums()
        self._was_bare = True
        # Where many entries are bare and none is a total, they are soon no longer tried.
        self._bare_trials = _BARE_TRIALS
        # Undated rows that may yet prove to be the total of all their account's lines.
        self._deferred: list[tuple[BodyRow, When, str, int]] = []

    def read(self, block: Block) -> Iterator[Lines]:
        """The lines of each series in turn."""
        layout, rows = self._layout, self._rows.read(block)
        sound = rows.has_amount & rows.is_readable & rows.is_dated & rows.has_account
        others = self._without_totals(rows, sound)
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
        # A line at fault is cause enough for its total not to add up.
        sums, has_faults = self._sums, bool(self._faults.problems)
        for row, when, account, cents in self._deferred:
            if sums.account_lines[account] > 1 and sums.account_cents[account] == cents:
                self._faults.skip(row, _SUMS)
            elif not has_faults:
                self._faults.examine(row, when, has_account=True)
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

    def _without_totals(self, rows: BlockRows, sound: Mask) -> Mask:
        """Take totals out of `sound`, and return the other rows that are not sound."""
        block, others = rows.block, ~sound
        labelled = np.zeros_like(sound)
        # A total with a date and an account follows that account's lines, so a long journal in
        # another order is not searched for one.
        is_mixed = np.count_nonzero(np.diff(rows.account_codes)) > max(0.7 * len(block), _FEW_LINES)
        is_searched = not (is_mixed and self._layout.is_journal and sound.all())
        if is_searched or any("total" in account.lower() for account in rows.accounts):
            labelled[subtotals.rows_with_total(block.text, len(block))] = True
        is_bare = self._bare(block) if is_searched else np.zeros_like(sound)
        # An entry with no number and no text stands out only after one that has them.
        stands_out = is_bare & ~np.concatenate(([self._was_bare], is_bare[:-1]))
        stands_out &= self._bare_trials > 0
        self._was_bare = bool(is_bare[-1])
        self._sums.start(rows.cents, sound, rows.account_codes, rows.accounts)
        for place in np.flatnonzero(others | labelled | stands_out).tolist():
            if not sound[place]:
                others[place] = not self._is_unsound_total(rows, place, is_bare=is_bare[place])
            elif self._is_sound_total(rows, place, labelled[place], stands_out[place]):
                sound[place] = False
            if not sound[place]:
                self._sums.mark_break(place)
        self._sums.finish()
        if not self._layout.is_journal:
            cents, codes = np.where(sound, rows.cents, 0), rows.account_codes
            for code in subtotals.roll_ups(cents, codes, rows.accounts, self._prefix):
                for place in np.flatnonzero(sound & (codes == code)).tolist():
                    self._faults.skip(block.row(place), _SUMS, "warning")
                    sound[place] = False
        return others

    def _bare(self, block: Block) -> Mask:
        """The rows with neither an entry's number nor a description."""
        columns, bare = self._layout.columns, np.ones(len(block), np.bool_)
        if "entry" in columns:
            entries = block.columns[columns["entry"]]
            bare = entries == ("" if entries.dtype == object else b"")
        if (index := columns.get("description")) is not None and bare.any():
            bare[bare] = ~block.columns[index][bare].astype(np.bool_)
        return bare

    def _is_sound_total(self, rows: BlockRows, place: int, labelled: bool, is_bare: bool) -> bool:
        is_sum = self._sums.lines_summed(place, int(rows.cents[place])) > 1 and rows.cents[place]
        is_sure = self._layout.is_trial_balance or TOTAL.match(rows.account(place))
        self._bare_trials += is_bare * (_BARE_TRIALS if is_sum else -1)
        if labelled and (is_sum or is_sure) and has_total_label(row := rows.block.row(place)):
            self._faults.skip(row, _TOTALS)
        elif is_bare and is_sum:
            self._faults.skip(rows.block.row(place), _SUMS, "warning")
        else:
            return False
        return True

    def _is_unsound_total(self, rows: BlockRows, place: int, *, is_bare: bool) -> bool:
        row, layout = rows.block.row(place), self._layout
        if self._rows.headings.is_repeat(row):
            return True
        has_time = rows.is_dated[place] and layout.header.has_time
        own = cell_text(row.at(layout.columns.get("account")))
        if is_called_total(row) and not (has_time and own and rows.has_amount[place]):
            self._faults.skip(row, _TOTALS)
            return True
        is_whole_line = rows.is_dated[place] and rows.has_account[place]
        if is_whole_line or place in rows.openings or not (cents := int(rows.cents[place])):
            return False
        when = rows.times[rows.time_codes[place]]
        if not rows.is_dated[place] and _LIKE_A_DATE.match(when.date or ""):
            return False  # Its date is mistyped.
        signs = (1, -1) if "side" in layout.columns else (1,)
        count = max(self._sums.lines_summed(place, sign * cents) for sign in signs)
        above = account_digits(self._sums.account_above(place), self._prefix)
        is_alike = is_bare and (not own or account_digits(own, self._prefix) == above)
        if count > 1 or (count and is_alike and not has_time):
            self._faults.skip(row, _SUMS)
        elif is_bare and not own and not rows.is_dated[place] and not layout.accounts_are_headings:
            self._faults.skip(row, "row(s) with only an amount were skipped as totals", "warning")
        elif rows.has_account[place] and len(self._deferred) < _MOST_DEFERRED:
            self._deferred.append((row, when, rows.account(place), cents))
        else:
            return False
        return True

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
            self._faults.skip(row, _TOTALS)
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
