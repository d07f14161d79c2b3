"""What is wrong with the rows that are not sound lines, and a count of those that do no harm."""

import re
from collections.abc import Iterator

import numpy as np

from form1_inputs.common import limits
from form1_inputs.common.names import quoted
from form1_inputs.journal.days import When, day_of
from form1_inputs.journal.layout.model import SIDES, JournalLayout
from form1_inputs.journal.lines import vectors
from form1_inputs.journal.lines.blocks import FIELD_BYTES, Block
from form1_inputs.journal.lines.vectors import Integers, Mask
from form1_inputs.tables import TEXT, Field, FieldKind, Style, body, one_of, units
from form1_inputs.tables.body import BodyRow
from form1_inputs.tables.header import Header
from form1_inputs.tables.reader import too_many_faults
from statements import CurableError, Finding, Findings, InputError, Severity, Source
from statements.places import column_letters

_THREE_DIGITS = re.compile(r"[0-9]{3}(\.[0-9]+)?[-)]?")
_OTHER_SECTION = re.compile(
    r"\W*([\w ]{1,20}[:,] ?|\d{4} )?"
    r"(budget|forecast|encumbrance|statistical|unposted)s?( \w+)?\W*$",
    re.IGNORECASE,
)
_THOUSAND_DOLLARS = 100_000
_NO_ACCOUNT = CurableError(
    "The account is blank.",
    "If the row is an entry, give it its account. If it is a total, delete it.",
)


class RowFaults:
    def __init__(self, layout: JournalLayout, style: Style) -> None:
        self.problems = Findings()
        self._layout, self._style = layout, style
        self._skipped: dict[tuple[str, Severity], tuple[int, BodyRow]] = {}
        cents = FieldKind(lambda cell, style: vectors.cents_of(cell, style, layout.shift), True)
        columns = {role: n for role, n in layout.columns.items() if role in ("side", "description")}
        self._fields = [Field("description", TEXT, blank=True)]
        self._fields.append(Field("side", one_of(*SIDES, what="mark of debit or credit")))
        for each in layout.series:
            roles = ("debit", "credit") if each.is_pair else ("amount",)
            for role, index in zip(roles, each.columns, strict=True):
                name = layout.header.texts[index] if layout.series[1:] else role
                columns[name] = index
                is_optional = each.is_pair or layout.is_trial_balance
                self._fields.append(Field(name, cents, blank=is_optional))
        self._fields = [each for each in self._fields if each.name in columns]
        self._header = Header(layout.header.row, [t or None for t in layout.header.texts], columns)

    def skip(self, row: BodyRow, what: str, severity: Severity = "note") -> None:
        count, first = self._skipped.get((what, severity), (0, row))
        self._skipped[what, severity] = count + 1, first

    def skip_note(self, row: BodyRow) -> None:
        source = Source(self._layout.file, row.number, row.text)
        stated = units.table_unit([source])
        if stated and stated.shift != self._layout.shift:
            raise units.unclear(source, f"{quoted(row.text)} states a unit below the header.")
        if _OTHER_SECTION.match(row.text):
            reason = f"{quoted(row.text)} seems to head lines that are not posted actuals."
            self.report(row.number, CurableError(reason, "Delete it, with any such lines."))
        self.skip(row, "note(s) or heading(s) were skipped")

    def doubt_as_total(self, row: BodyRow, why: str) -> None:
        message = f"{quoted(row.text)} was read as an entry, although {why}."
        source = Source(self._layout.file, row.number)
        self._layout.remarks.warn("skipped_row", source, message, "Delete any that are totals.")

    def remarks(self) -> Iterator[Finding]:
        for (what, severity), (count, first) in self._skipped.items():
            message = f"{count:,} {what}, starting with {quoted(first.text)}."
            cure = "Check that none is a real entry." if severity == "warning" else ""
            source = Source(self._layout.file, first.number)
            yield Finding("skipped_row", severity, message, source, cure=cure)

    def split_by_comma(self, block: Block, cents: Integers) -> Mask:
        """Lines in which a comma may have split a cell."""
        layout = self._layout
        is_split = np.zeros(len(block), np.bool_)
        is_split[block.too_long] = True
        for index in range(len(layout.header.texts), layout.width):
            is_split |= block.columns[index] != b""
        if (index := layout.columns.get("description", 0)) - 1 in layout.amounts:
            small = np.flatnonzero((np.abs(cents) < _THOUSAND_DOLLARS) & (cents % 100 == 0))
            codes, texts = vectors.distinct_objects(block.columns[index][small])
            splits = np.array([bool(_THREE_DIGITS.fullmatch(text)) for text in texts], np.bool_)
            is_split[small] |= splits[codes]
        return is_split

    def is_whole(self, row: BodyRow) -> bool:
        """Whether a row's cells are in their columns. If not, that is reported."""
        fault = body.shape_fault(
            row, self._header, self._fields, self._layout.delimiter, other_columns=True
        )
        if fault:
            self.report(row.number, fault)
        return not fault

    def examine(self, row: BodyRow, when: When, *, has_account: bool) -> None:
        """Report why a row that should be a line is not a sound one."""
        if not self.is_whole(row):
            return
        layout = self._layout
        body.lay_out(row, self._header, self._fields)
        record = row.records[0]
        body.read_values(record, self._fields, self._style)
        faults = [(name, self._header.columns[name], e) for name, e in record.faults.items()]
        try:
            day_of(when, layout.time.timing, self._style)
        except CurableError as error:
            role = next((r for r in ("date", "period", "year") if r in layout.columns), "")
            faults.insert(0, (role, layout.columns.get(role, 0), error))
        if not has_account:
            faults.append(
                (
                    "account" * ("account" in layout.columns),
                    layout.columns.get("account", 0),
                    _NO_ACCOUNT,
                )
            )
        for name, index, fault in faults:
            self.report(
                row.number, fault, f"Column {column_letters(index)} ({name}): " * bool(name)
            )
        if not faults:
            self.report(row.number, self._other_fault(row))

    def report(self, number: int, fault: CurableError, place: str = "") -> None:
        source = Source(self._layout.file, number)
        self.problems.error("cell", source, place + fault.reason, fault.cure)
        if len(self.problems) > limits.MAX_FAULTY_ROWS:
            raise InputError([*self.problems, too_many_faults(source)])

    def _other_fault(self, row: BodyRow) -> CurableError:
        values = row.records[0].values.values()
        if "side" in self._layout.columns and any(isinstance(v, int) and v < 0 for v in values):
            reason = "The line is marked as a debit, but its amount is negative."
            return CurableError(reason, "Give it either a mark or a sign.")
        reason = f"The date or the amount is padded to {FIELD_BYTES} characters or more."
        return CurableError(reason, "Remove the padding.")
