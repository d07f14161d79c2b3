"""A block's rows with their times, accounts and amounts, before any is judged."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from form1_inputs.common.names import quoted
from form1_inputs.journal.accounts import account_digits
from form1_inputs.journal.days import DayReader, When
from form1_inputs.journal.labels import is_called_opening, is_called_total
from form1_inputs.journal.layout.model import JournalLayout
from form1_inputs.journal.lines import vectors
from form1_inputs.journal.lines.amounts import AmountReader, Amounts
from form1_inputs.journal.lines.blocks import Block
from form1_inputs.journal.lines.faults import RowFaults
from form1_inputs.journal.lines.headings import HeadingReader, filled_down
from form1_inputs.journal.lines.vectors import Integers, Mask
from form1_inputs.journal.periods import Day
from form1_inputs.tables.cells import csv_cell
from statements import CurableError


@dataclass(slots=True)
class BlockRows:
    """Codes index `times` and `days`, and `accounts`."""

    block: Block
    amounts: list[Amounts]
    # The sum of a row's amounts, by which totals are told.
    cents: Integers
    has_amount: Mask
    is_readable: Mask
    time_codes: Integers
    times: list[When]
    days: list[Day]
    is_dated: Mask
    account_codes: Integers
    accounts: list[str]
    has_account: Mask
    # The rows that are called an opening balance, and are not lines.
    openings: list[int]

    def account(self, place: int) -> str:
        return self.accounts[self.account_codes[place]].strip() if self.has_account[place] else ""


@lru_cache(maxsize=100_000)
def _is_account(text: str) -> bool:
    return isinstance(csv_cell(text), str)


class RowReader:
    """Reads the cells of each block, and gives lines the account and period of their headings."""

    def __init__(
        self,
        layout: JournalLayout,
        days: DayReader,
        amounts: AmountReader,
        faults: RowFaults,
        prefix: str,
    ) -> None:
        self.headings = HeadingReader(layout, prefix)
        self._layout, self._days, self._amounts, self._faults = layout, days, amounts, faults
        self._prefix = prefix
        self._is_totalled = True
        # By column, the last time written in the blocks so far.
        self._above: dict[int, NDArray[Any]] = {}
        # The block's headings with no number, each with the account that it interrupts.
        self._subheadings: dict[int, str] = {}

    def read(self, block: Block) -> BlockRows:
        layout = self._layout
        amounts = [self._amounts.read(block, each) for each in layout.series]
        first, *others = amounts
        cents, blank, bad = first.cents, first.blank, first.bad
        for each in others:
            cents, blank, bad = cents + each.cents, blank & each.blank, bad | each.bad
        if layout.written_once:
            self._fill_times(block)
        time_codes, times = self._times(block, np.flatnonzero(blank).tolist())
        days = self._days.read(times)
        if "account" in layout.columns:
            column = vectors.byte_matrix(block.columns[layout.columns["account"]])
            codes, accounts = vectors.distinct(column)
        else:
            codes, accounts = np.zeros(len(block), np.int64), [""]
        rows = BlockRows(
            *(block, amounts, cents, ~blank, ~bad, time_codes, times, days),
            np.array([day is not None for day in days])[time_codes],
            *(codes, accounts, np.array([_is_account(each) for each in accounts])[codes], []),
        )
        self._apply_headings(rows)
        return rows

    def _fill_times(self, block: Block) -> None:
        """Give each line that has an account and no time the time last written above it."""
        layout = self._layout
        has_account = block.columns[layout.columns["account"]] != b""
        for roles in (("year",), ("date", "period")):
            indexes = [layout.columns[role] for role in roles if role in layout.written_once]
            if not indexes:
                continue
            is_written = np.any([block.columns[n].astype(np.bool_) for n in indexes], axis=0)
            takes = has_account & ~is_written
            for index in indexes:
                column = block.columns[index]
                written = np.concatenate((self._above.get(index, column[:1]), column[is_written]))
                block.columns[index] = np.where(takes, written[np.cumsum(is_written)], column)
                self._above[index] = written[-1:]

    def _times(self, block: Block, headings: Sequence[int]) -> tuple[Integers, list[When]]:
        layout, time = self._layout, self._layout.time
        coded: dict[str, tuple[Integers, Sequence[str]]] = {}
        if layout.header.across:
            roles = {"year"} & layout.columns.keys()
        else:
            roles = {*When._fields} & layout.columns.keys()
        for role in sorted(roles):
            column = block.columns[layout.columns[role]]
            if role == "date":
                coded[role] = vectors.distinct(vectors.without_clock(vectors.byte_matrix(column)))
            else:
                codes, texts = vectors.distinct_objects(column)
                coded[role] = codes, texts.tolist()
        if not coded.keys() & {"date", "year"}:
            found = {place: self.headings.time_in(block.row(place)) for place in headings}
            role = "year" if time.period is None else "period"
            changes = {n: pair[role == "period"] for n, pair in found.items()}
            changes = {place: text for place, text in changes.items() if text}
            coded[role] = filled_down(len(block), getattr(self.headings, role), changes)
            setattr(self.headings, role, coded[role][1][-1])
        codes, examples = vectors.combined([each for each, _ in coded.values()])
        times = [
            time.filled(When(**{role: texts[own[n]] for role, (own, texts) in coded.items()}))
            for n in examples.tolist()
        ]
        if "year" not in roles:
            times = [each._replace(year=each.year or None) for each in times]
        if layout.header.across:
            times = [each._replace(period=layout.series[0].period) for each in times]
        return codes, times

    def _apply_headings(self, rows: BlockRows) -> None:
        is_line = rows.has_amount & rows.is_dated
        is_filled = self._layout.accounts_are_headings
        if not is_filled and is_line.all():
            return
        starts = is_line & rows.has_account if is_filled else np.zeros_like(is_line)
        changes: dict[int, str] = {}
        current, self._subheadings = self.headings.account, {}
        for place in np.flatnonzero(~is_line | starts).tolist():
            if (
                found := rows.account(place)
                if starts[place]
                else self._heading(rows, place, current)
            ):
                changes[place] = current = found
        codes, texts = filled_down(len(is_line), self.headings.account, changes)
        self.headings.account = current
        takes = ~rows.has_account & is_filled
        for place in rows.openings:
            if not account_digits(rows.account(place), self._prefix):
                takes[place] = True
                if not is_filled and is_line[place + 1 : place + 2].any():
                    rows.account_codes[place] = rows.account_codes[place + 1]
                    rows.has_account[place], takes[place] = rows.has_account[place + 1], False
        places = {text: n for n, text in enumerate(rows.accounts)}
        new = [text for text in dict.fromkeys(texts) if text not in places]
        places |= {text: n for n, text in enumerate(new, len(rows.accounts))}
        rows.accounts += new
        own = np.array([places[text] for text in texts])
        rows.account_codes[takes] = own[codes[takes]]
        rows.has_account[takes] = np.array([bool(text) for text in texts])[codes[takes]]
        if is_filled:
            self._check_subheadings(rows, changes, is_line)

    def _heading(self, rows: BlockRows, place: int, current: str) -> str | None:
        row = rows.block.row(place)
        if is_called_opening(row):
            rows.openings.append(place)
        elif is_called_total(row):
            self._is_totalled = True
        is_alone = sum(cell is not None for cell in row.cells) <= 2
        has_date = rows.is_dated[place] and self._layout.header.has_time and not is_alone
        found = self.headings.account_in(row)
        if (has_date or rows.has_amount[place]) and not rows.has_account[place]:
            # A heading may carry its account's total, but is then a number with a name.
            is_named = found and re.match(r"[\d.-]+ \W*[A-Za-z]{3}", found)
            if has_date or not is_named:
                return None
        if found and found != current:
            is_lost = account_digits(current, self._prefix) and not self._is_totalled
            if is_lost and not account_digits(found, self._prefix):
                self._subheadings[place] = current
            self._is_totalled = False
        return found

    def _check_subheadings(self, rows: BlockRows, changes: dict[int, str], is_line: Mask) -> None:
        """Refuse lines under a heading that may be an account, or a part of the one above."""
        ends = dict(zip(changes, [*list(changes)[1:], len(is_line)], strict=False))
        for place, above in self._subheadings.items():
            if is_line[place : ends[place]].any():
                reason = (
                    f"The heading {quoted(changes[place])} has no account number, and may or may "
                    f"not be a part of {quoted(above)}."
                )
                cure = "Put the number of its account first."
                self._faults.report(rows.block.first_row + place, CurableError(reason, cure))
