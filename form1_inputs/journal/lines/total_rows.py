"""Finding the rows of an export that add up other rows, so that nothing counts twice."""

import re

import numpy as np

from form1_inputs.common import limits
from form1_inputs.journal.accounts import account_digits
from form1_inputs.journal.days import When
from form1_inputs.journal.labels import TOTAL, has_total_label, is_called_total, names_no_part
from form1_inputs.journal.layout.model import JournalLayout
from form1_inputs.journal.lines import vectors
from form1_inputs.journal.lines.blocks import Block
from form1_inputs.journal.lines.faults import RowFaults
from form1_inputs.journal.lines.headings import HeadingReader
from form1_inputs.journal.lines.rows import BlockRows
from form1_inputs.journal.lines.sums import RunningSums, roll_ups, rows_with_total
from form1_inputs.journal.lines.vectors import Mask
from form1_inputs.tables.body import BodyRow
from form1_inputs.tables.cells import cell_text

TOTALS_SKIPPED = "total row(s) were skipped"
_SUMS = "row(s) that equal the sum of other rows were skipped as totals"
_LIKE_A_DATE = re.compile(r"(?!\s*\d{3,}[\d.-]* \W*[A-Za-z]{3}).*\d")
_FEW_LINES = 10_000
_BARE_TRIALS = 1_000
_MOST_DEFERRED = 20 * limits.MAX_FAULTY_ROWS
_MOST_PARTS = 1_000


class TotalRows:
    """Finds totals by their labels and their sums, block after block, and reports each."""

    def __init__(
        self, layout: JournalLayout, faults: RowFaults, headings: HeadingReader, prefix: str
    ) -> None:
        self._layout, self._faults, self._headings, self._prefix = layout, faults, headings, prefix
        self._sums = RunningSums()
        self._was_bare = True
        # Where many entries are bare and none is a total, they are soon no longer tried.
        self._bare_trials = _BARE_TRIALS
        # The first bare row that was read as a line. It is in doubt if others prove to be totals.
        self._bare_line: BodyRow | None = None
        self._has_bare_totals = False
        # Undated rows that may yet prove to be the total of all their account's lines.
        self._deferred: list[tuple[BodyRow, When, str, int]] = []

    def finish(self) -> None:
        """Settle the rows that only the whole file can."""
        # A line at fault is cause enough for its total not to add up.
        sums, has_faults = self._sums, bool(self._faults.problems)
        for row, when, account, cents in self._deferred:
            if sums.account_lines[account] > 1 and sums.account_cents[account] == cents:
                self._faults.skip(row, _SUMS)
            elif not has_faults:
                self._faults.examine(row, when, has_account=True)
        if self._has_bare_totals and self._bare_line:
            self._faults.doubt_as_total(self._bare_line, "rows like it are totals")

    def take_out(self, rows: BlockRows, sound: Mask) -> Mask:
        """Take totals out of `sound`, and return the other rows that are not sound."""
        block, others = rows.block, ~sound
        labelled = np.zeros_like(sound)
        # A total with a date and an account follows that account's lines, so a long journal in
        # another order is not searched for one.
        is_mixed = np.count_nonzero(np.diff(rows.account_codes)) > max(0.7 * len(block), _FEW_LINES)
        is_searched = not (is_mixed and self._layout.is_journal and sound.all())
        if is_searched or any("total" in account.lower() for account in rows.accounts):
            labelled[rows_with_total(block.text, len(block))] = True
        is_bare = self._bare(block) if is_searched else np.zeros_like(sound)
        # An entry with no number and no text stands out only after one that has them.
        stands_out = is_bare & ~np.concatenate(([self._was_bare], is_bare[:-1]))
        stands_out |= self._of_all_parts(rows)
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
            self._take_out_roll_ups(rows, sound)
        return others

    def _take_out_roll_ups(self, rows: BlockRows, sound: Mask) -> None:
        cents, codes = np.where(sound, rows.cents, 0), rows.account_codes
        found = roll_ups(cents, codes, rows.accounts, self._prefix)
        # An account may equal its one sub-account by chance, unless others are parents too.
        is_sure = any(count > 1 for count in found.values())
        places = np.flatnonzero(sound & np.isin(codes, list(found))).tolist()
        if places and not is_sure:
            self._faults.doubt_as_total(rows.block.row(places[0]), "it equals its sub-account")
            return
        for place in places:
            self._faults.skip(rows.block.row(place), _SUMS, "warning")
            sound[place] = False

    def _of_all_parts(self, rows: BlockRows) -> Mask:
        """The rows with no department, say, that start or end their account's lines of a period."""
        found = np.zeros(len(rows.block), np.bool_)
        for index in self._layout.breakdowns:
            codes, texts = vectors.distinct_objects(rows.block.columns[index])
            found |= np.array([names_no_part(text) for text in texts])[codes]
        if found.any():
            starts = _starts_run(rows)
            found &= starts | np.append(starts[1:], True)
        return found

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
        cents = int(rows.cents[place])
        count = self._sums.lines_summed(place, cents) if cents else 0
        is_repeat = count == 1 and self._sums.account_above(place).strip() == rows.account(place)
        is_sum = count > 1 or (is_repeat and self._has_bare_totals)
        is_sum = is_sum or (is_bare and not self._layout.is_journal and _heads_lines(rows, place))
        is_sure = self._layout.is_trial_balance or TOTAL.match(rows.account(place))
        self._bare_trials += is_bare * (_BARE_TRIALS if is_sum else -1)
        if labelled and (is_sum or is_sure) and has_total_label(row := rows.block.row(place)):
            self._faults.skip(row, TOTALS_SKIPPED)
        elif is_bare and is_sum:
            self._faults.skip(rows.block.row(place), _SUMS, "warning")
            self._has_bare_totals = True
        else:
            if is_bare and cents and not self._bare_line:
                self._bare_line = rows.block.row(place)
            return False
        return True

    def _is_unsound_total(self, rows: BlockRows, place: int, *, is_bare: bool) -> bool:
        row, layout = rows.block.row(place), self._layout
        if self._headings.is_repeat(row):
            return True
        has_time = rows.is_dated[place] and layout.header.has_time
        own = cell_text(row.at(layout.columns.get("account")))
        if is_called_total(row) and not (has_time and own and rows.has_amount[place]):
            self._faults.skip(row, TOTALS_SKIPPED)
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


def _heads_lines(rows: BlockRows, place: int) -> bool:
    """Whether a row is the sum of the several that follow it with its account and its time."""
    after = slice(place, place + _MOST_PARTS)
    codes = rows.account_codes[after], rows.time_codes[after]
    count = int(np.cumprod((codes[0] == codes[0][0]) & (codes[1] == codes[1][0])).sum())
    return count > 2 and bool(rows.cents[place + 1 : place + count].sum() == rows.cents[place] != 0)


def _starts_run(rows: BlockRows) -> Mask:
    """The rows whose account or time is not that of the row above."""
    changes = np.diff(rows.account_codes, prepend=-1) | np.diff(rows.time_codes, prepend=-1)
    return changes.astype(np.bool_)
