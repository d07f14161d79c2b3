"""A redline: each statement's lines before and after, with those that differ marked."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TypeVar

from form1_inputs.common.months import Month
from statements import (
    Amount,
    Block,
    Book,
    Cell,
    Chart,
    Column,
    Heading,
    Line,
    Note,
    Row,
    Statement,
    Table,
    Unit,
    Values,
)
from statements.arithmetic import exact_sum
from statements.tables import Revision
from statements.units import COUNT, MONTH, round_half_up
from to4.cases.line_names import label_of
from to4.diff.pairing import paired

_Part = TypeVar("_Part")
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")
_PERIOD = re.compile(rf"{_YEAR.pattern}(?:-\w\d)?")
_COUNTED: tuple[Revision, ...] = ("changed", "added", "removed")
# In a longer table, rows that are the same on both sides are counted and not listed.
_MOST_ROWS = 200
# Two rates or factors that agree to this many places are the same, as are dollars to the cent.
_FINEST = 10
_GUIDE = (
    "The statements that follow have each line before and after. A table's row that changed stands "
    "three times: before, after, and the change in each figure that differs. Line numbers are the "
    "later filing's, or the earlier one's for a line that was removed."
)
_MARK = Column("mark", "Mark", None)
_SIDE_BY_SIDE = (Column("before", "Before"), Column("after", "After"), Column("change", "Change"))


@dataclass(frozen=True, slots=True)
class Redline:
    """Compares two books. Two lines with one `identity` are the same line."""

    before: Values
    after: Values
    identity: Callable[[Line], Hashable]

    def add_to(self, book: Book, notes: Iterable[str] = ()) -> None:
        """Add a count of the differences, then each printed statement but the summary."""
        guide = book.statement("Redline", "Redline of the Statements")
        for note in (_GUIDE, *notes):
            guide.note(note)
        columns = [Column(word, f"Lines {word}", COUNT) for word in _COUNTED]
        counts = guide.table("", "Statement", columns)
        earlier, later = (
            [each for each in values.book.statements[1:] if each.printed and each.used]
            for values in (self.before, self.after)
        )
        for old, new in paired(earlier, later, lambda each: [each.title]):
            shown = _later(old, new)
            # A work paper that is gone may have left its number to another.
            is_taken = new is None and any(each.key == shown.key for each in later)
            sheet = book.statement(shown.key + " before" * is_taken, shown.title, kind=shown.kind)
            marks = Counter(self._statement(sheet, old, new))
            row = counts.row(sheet.caption)
            row.put(**{word: Amount(Decimal(marks[word]), COUNT) for word in _COUNTED})
            row.revision = _one_sided(old, new) or ("changed" if marks.keys() - {""} else "")

    def _statement(
        self, sheet: Statement, old: Statement | None, new: Statement | None
    ) -> Iterator[Revision]:
        earlier, later = (
            [block for block in each.blocks if not isinstance(block, Chart)] if each else []
            for each in (old, new)
        )
        lines: Table | None = None
        headings: list[str] = []
        notes: list[str] = []
        for before, after in paired(earlier, later, self._identities, _wording):
            block = _later(before, after)
            if isinstance(block, Heading):
                headings.append(block.text)
            elif isinstance(block, Note):
                if mark := _one_sided(before, after):
                    notes.append(f"Note {mark}: {block.text}")
                    yield mark
            elif isinstance(before, Line | None) and isinstance(after, Line | None):
                lines = lines or sheet.table("", "Description", [*_SIDE_BY_SIDE, _MARK])
                while headings:
                    lines.row(headings.pop(0), total=True).quoted_number = ""
                yield self._line(lines, before, after)
            elif isinstance(before, Table | None) and isinstance(after, Table | None):
                while headings:
                    sheet.heading(headings.pop(0))
                lines = None
                yield from self._table(sheet, before, after)
        for note in notes:
            sheet.note(note)

    def _identities(self, part: Block | Row) -> Iterator[Hashable]:
        if isinstance(part, Line):
            yield "line", self.identity(part.original)
        elif isinstance(part, Table):
            yield from (key for row in part.rows for key in self._identities(row))
        elif isinstance(part, Row):
            own = (cell for cell in part.cells.values() if isinstance(cell, Line) and cell.listed)
            yield from map(self.identity, own)

    def _line(self, table: Table, old: Line | None, new: Line | None) -> Revision:
        line = _later(old, new)
        label = label_of(line) if line.options else line.label
        if old is not None and old.label != line.label:
            label = _renamed(old.label, label)
        row = table.row(label, total=line.is_total)
        before, after = _shown(old, self.before), _shown(new, self.after)
        change = self._change(old, new)
        row.revision = _one_sided(old, new) or ("changed" if change else "")
        row.quoted_number = str(line.number)
        row.put(before=before, after=after, change=change, mark=row.revision)
        return row.revision

    def _table(self, sheet: Statement, old: Table | None, new: Table | None) -> Iterator[Revision]:
        source = _later(old, new)
        columns = self._columns(old, new)
        shown = [
            _column(str(index), *pair, is_marked=bool(old and new))
            for index, pair in enumerate(columns)
        ]
        title = _renamed(old.title if old else source.title, source.title)
        table = sheet.table(title, source.row_heading, [_MARK, *shown])
        earlier, later = (each.rows if each else [] for each in (old, new))
        rows = paired(earlier, later, self._identities, _wording)
        left_out = 0
        for before, after in rows:
            cells = [(_cell(before, was), _cell(after, now)) for was, now in columns]
            changes = [self._change(*pair) for pair in cells]
            revision = _one_sided(before, after) or ("changed" if any(changes) else "")
            old_cells = [_shown(cell, self.before) for cell, _ in cells]
            new_cells = [_shown(cell, self.after) for _, cell in cells]
            if before and after and revision:
                _add_row(table, before, "before", old_cells, "replaced").quoted_number = ""
                _add_row(table, after, "after", new_cells, revision)
                moved = _add_row(table, after, "change", changes, revision)
                moved.label, moved.quoted_number, moved.is_total = "", "", False
            elif revision or len(rows) <= _MOST_ROWS:
                row = _later(before, after)
                added = _add_row(table, row, revision, new_cells if after else old_cells, revision)
                added.label = _renamed(before.label if before else row.label, row.label)
            else:
                left_out += 1
            yield revision
        if left_out:
            sheet.note(f"The table's other {left_out:,} rows are the same before and after.")

    def _columns(
        self, old: Table | None, new: Table | None
    ) -> list[tuple[Column | None, Column | None]]:
        earlier, later = (
            [(each, column) for column in each.columns.values()] if each else []
            for each in (old, new)
        )

        def identities(part: tuple[Table, Column]) -> Iterator[Hashable]:
            return (self.identity(cell) for cell in part[0].cells(part[1].key) if cell.listed)

        pairs = paired(earlier, later, identities, lambda part: [part[1].key])
        return [(was[1] if was else None, now[1] if now else None) for was, now in pairs]

    def _change(self, old: Cell | None, new: Cell | None) -> Amount | str:
        """The difference of two figures, or a word if they are not amounts. Empty if none."""
        before, after = _amount(old, self.before), _amount(new, self.after)
        if before is None and after is None:
            was, now = _shown(old, self.before), _shown(new, self.after)
            if was == now or old is None or new is None:
                return ""
            if (
                isinstance(new, Line)
                and new.unit == MONTH
                and _PERIOD.fullmatch(str(was))
                and new.is_provided
            ):
                return f"{Month.parse(str(now)).since(Month.parse(str(was))):+} mo."
            return "differs"
        unit = _later(before, after).unit
        start, end = (each.value if each else Decimal(0) for each in (before, after))
        return _visible(exact_sum(end, start.copy_negate()), unit)


def _later(old: _Part | None, new: _Part | None) -> _Part:
    part = old if new is None else new
    assert part is not None
    return part


def _one_sided(old: object, new: object) -> Revision:
    return "added" if old is None else "removed" if new is None else ""


def _wording(part: Block | Row) -> list[Hashable]:
    """What pairs parts that share no line: their words, whatever years they name."""
    if isinstance(part, Heading | Note):
        return [(type(part), _YEAR.sub("", part.text))]
    if isinstance(part, Table):
        return [(Table, _YEAR.sub("", " ".join([part.title, *part.columns])))]
    return [(type(part), _YEAR.sub("", part.label))] if isinstance(part, Line | Row) else []


def _renamed(old: str, new: str) -> str:
    """The later words, with the earlier ones or only their period: "Rate, 2018 (was 2017)"."""
    if new.startswith(old):
        return new
    periods = _PERIOD.findall(old) if _PERIOD.sub("", old) == _PERIOD.sub("", new) else [old]
    return f"{new} (was {', '.join(periods)})"


def _column(key: str, old: Column | None, new: Column | None, *, is_marked: bool) -> Column:
    column = _later(old, new)
    heading = _renamed(old.heading if old else column.heading, column.heading)
    if is_marked and (mark := _one_sided(old, new)):
        heading += f" ({mark})"
    return Column(key, heading, column.unit)


def _cell(row: Row | None, column: Column | None) -> Cell | None:
    return row.cells.get(column.key) if row and column else None


def _amount(cell: Cell | None, values: Values) -> Amount | None:
    if isinstance(cell, Line):
        return Amount(values[cell.id], cell.unit) if cell.unit.is_numeric else None
    return cell if isinstance(cell, Amount) else None


def _shown(cell: Cell | None, values: Values) -> Amount | str:
    if not isinstance(cell, Line):
        return cell or ""
    if not cell.is_provided:
        return "not provided"
    return _amount(cell, values) or values.show(cell)


def _visible(change: Decimal, unit: Unit) -> Amount | str:
    """A change with enough decimals to be seen. Empty if it is too small to count."""
    percent = 2 if unit.kind == "percent" else 0
    steps = (unit.decimals, 2) if unit.name == "$" else range(unit.decimals, _FINEST - percent + 1)
    for decimals in steps:
        if round_half_up(change, decimals + percent):
            return Amount(change, replace(unit, decimals=decimals))
    return ""


def _add_row(
    table: Table, source: Row, mark: str, cells: Sequence[Amount | str], revision: Revision
) -> Row:
    row = table.row(source.label, total=source.is_total)
    row.revision, row.quoted_number = revision, str(source.number)
    return row.put(mark=mark, **{str(index): cell for index, cell in enumerate(cells)})
