"""A block's lines as dates, accounts and cents; and what is wrong with those that are not."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from form1_inputs.common import limits
from form1_inputs.common.names import fold, quoted
from form1_inputs.journal import vectors
from form1_inputs.journal.blocks import FIELD_BYTES, Block
from form1_inputs.journal.days import Day, DayReader
from form1_inputs.journal.layout import SIDES, JournalLayout
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.journal.vectors import Integers, Mask
from form1_inputs.tables import MONTH, TEXT, Field, FieldKind, body, one_of, units
from form1_inputs.tables.body import BodyRow
from form1_inputs.tables.cells import cell_text, csv_cell
from form1_inputs.tables.reader import too_many_faults
from statements import CurableError, Finding, Findings, InputError, Source, problem
from statements.places import column_letters

_TOTAL = re.compile(
    r"((grand|sub|account|report)[ -]?)?totals?\b|.*\btotals?:?$|net change\b"
    r"|(ending|closing) balance\b|\*+$",
    re.IGNORECASE,
)
_THREE_DIGITS = re.compile(r"[0-9]{3}(\.[0-9]+)?[-)]?")
_THOUSAND_DOLLARS = 100_000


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


@lru_cache(maxsize=100_000)
def _is_account(text: str) -> bool:
    return isinstance(csv_cell(text), str)


class LineReader:
    def __init__(self, layout: JournalLayout, mapping: JournalMap, day_first: bool | None) -> None:
        self._layout = layout
        self._columns = layout.header.columns
        self._sign = -1 if mapping.credits_are_positive else 1
        self._days = DayReader(layout, day_first)
        self._problems = Findings()
        self._skipped: dict[str, tuple[int, BodyRow]] = {}
        self._credits: Counter[str] = Counter()
        cents = FieldKind(lambda cell, style: vectors.cents_of(cell, style, layout.shift), True)
        kinds = {"date": MONTH, "side": one_of(*SIDES, what="mark of debit or credit")}
        kinds |= dict.fromkeys(layout.amounts, cents)
        self._fields = [
            Field(role, kinds.get(role, TEXT), blank=role in ("debit", "credit", "description"))
            for role in self._columns
        ]

    def read(self, block: Block) -> Lines:
        dates = vectors.byte_matrix(block.columns[self._columns["date"]])
        day_codes, texts = vectors.distinct(vectors.without_clock(dates))
        days = self._days.read(texts)
        account_codes, accounts = vectors.distinct(
            vectors.byte_matrix(block.columns[self._columns["account"]])
        )
        has_account = np.array([_is_account(each) for each in accounts])
        cents, sound = self._cents(block)
        sound &= np.array([day is not None for day in days])[day_codes] & has_account[account_codes]
        index = self._columns.get("description")
        descriptions = None if index is None else block.columns[index]
        for place in np.flatnonzero(
            ~sound | self._split_by_comma(block, cents, descriptions)
        ).tolist():
            sound[place] = self._examine(block.row(place), is_sound=sound[place])
        return Lines(block, sound, day_codes, days, account_codes, accounts, cents, descriptions)

    def findings(self) -> list[Finding]:
        remarks = Findings()
        for what, (count, first) in self._skipped.items():
            message = f"{count:,} {what} skipped, starting with {quoted(first.text)}."
            remarks.note("skipped_row", Source(self._layout.file, first.number), message)
        return [*self._problems, *self._credit_problems(), *self._days.findings(), *remarks]

    def _cents(self, block: Block) -> tuple[Integers, Mask]:
        """Each line's cents, debits positive, and which lines have an amount."""
        layout = self._layout
        (cents, blank, unreadable), *others = (
            vectors.cents_column(block.columns[self._columns[role]], layout.style, layout.shift)
            for role in layout.amounts
        )
        if others:
            credits, no_credit, bad_credit = others[0]
            self._count_credits(credits)
            return cents - credits, ~(unreadable | bad_credit | (blank & no_credit))
        if "side" not in self._columns:
            return cents * self._sign, ~(blank | unreadable)
        codes, marks = vectors.distinct_objects(block.columns[self._columns["side"]])
        sides = np.array([SIDES.get(fold(mark), 0) for mark in marks])[codes]
        self._count_credits(cents[sides < 0])
        is_clear = (sides < 0) | ((sides > 0) & (cents >= 0))
        return np.abs(cents) * sides, is_clear & ~(blank | unreadable)

    def _count_credits(self, cents: Integers) -> None:
        self._credits.update(positive=int((cents > 0).sum()), negative=int((cents < 0).sum()))

    def _credit_problems(self) -> list[Finding]:
        """Refuse credits whose minus sign may either mark them as credits or reverse them."""
        positive, negative = self._credits["positive"], self._credits["negative"]
        if not (positive and negative if "side" in self._columns else negative > positive):
            return []
        message = f"The sign of credits is in doubt: {negative:,} are negative, {positive:,} not."
        cure = "Export credits without a minus sign, or export one column of signed amounts."
        return [problem("sign", Source(self._layout.file), message, cure)]

    def _split_by_comma(
        self, block: Block, cents: Integers, descriptions: NDArray[Any] | None
    ) -> Mask:
        """Lines in which a comma may have split a cell."""
        is_split = np.zeros(len(block), np.bool_)
        is_split[block.too_long] = True
        for index in range(len(self._layout.header.cells), self._layout.width):
            is_split |= block.columns[index] != b""
        before = self._columns.get("description", 0) - 1
        if descriptions is not None and before in map(self._columns.get, self._layout.amounts):
            small = np.flatnonzero((np.abs(cents) < _THOUSAND_DOLLARS) & (cents % 100 == 0))
            codes, texts = vectors.distinct_objects(descriptions[small])
            splits = np.array([bool(_THREE_DIGITS.fullmatch(text)) for text in texts], np.bool_)
            is_split[small] |= splits[codes]
        return is_split

    def _examine(self, row: BodyRow, *, is_sound: bool) -> bool:
        """Report a doubtful row, or set it aside. Say whether it counts after all."""
        layout = self._layout
        body.lay_out(row, layout.header, self._fields)
        record = row.records[0]
        body.read_values(record, self._fields, self._days.style)
        if not is_sound and self._skip_non_data(row):
            return False
        fault = body.shape_fault(
            row, layout.header, self._fields, layout.delimiter, other_columns=True
        )
        faults = {"": fault} if fault else record.faults
        if not faults and not is_sound:
            faults = {"": self._other_fault(row)}
        for role, error in faults.items():
            place = f"Column {column_letters(self._columns[role])} ({role}): " if role else ""
            source = Source(layout.file, row.number)
            self._problems.error("cell", source, place + error.reason, error.cure)
            if len(self._problems) > limits.MAX_FAULTY_ROWS:
                raise InputError([*self._problems, too_many_faults(source)])
        return not faults

    def _other_fault(self, row: BodyRow) -> CurableError:
        if "side" in self._columns and row.records[0].values["amount"] < 0:
            reason = "The line is marked as a debit, but its amount is negative."
            return CurableError(reason, "Give it either a mark or a sign.")
        reason = f"The date or the amount is padded to {FIELD_BYTES} characters or more."
        return CurableError(reason, "Remove the padding.")

    def _skip_non_data(self, row: BodyRow) -> bool:
        """Whether it is a blank, a repeat of the header, a total, a note or a line of no amount."""
        record, layout = row.records[0], self._layout
        if not row.text or row.text == BodyRow(0, layout.header.cells).text:
            return True
        is_dated = record.values.get("date") is not None
        has_amount = any(re.search(r"[\d#=]", cell_text(record.cells[r])) for r in layout.amounts)
        is_bare = not any(record.cells.get(role) for role in ("date", "account", "description"))
        is_called_total = any(_TOTAL.match(cell_text(cell)[:200]) for cell in row.cells)
        if (is_called_total and not is_dated) or (is_bare and has_amount):
            what = "total row(s) were"
        elif not is_dated and not has_amount:
            what = "note(s) or heading(s) were"
            self._check_unit(row)
        elif not record.faults and not any(record.cells[role] for role in layout.amounts):
            what = "line(s) with neither a debit nor a credit were"
        else:
            return False
        count, first = self._skipped.get(what, (0, row))
        self._skipped[what] = count + 1, first
        return True

    def _check_unit(self, row: BodyRow) -> None:
        source = Source(self._layout.file, row.number, row.text)
        stated = units.table_unit([source])
        if stated and stated.shift != self._layout.shift:
            raise units.unclear(source, f"{quoted(row.text)} states a unit below the header.")
