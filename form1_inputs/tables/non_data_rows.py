"""Telling notes and totals from data. A row that may be data is never set aside unannounced."""

import re
from collections.abc import Sequence
from decimal import Decimal

from form1_inputs.common.names import fold, quoted
from form1_inputs.tables.body import BodyRow
from form1_inputs.tables.cells import RawCell, cell_text
from form1_inputs.tables.fields import DOLLARS, NUMBER, TEXT, Field
from form1_inputs.tables.header import Header
from statements import CurableError, Finding, Severity, Source
from statements.arithmetic import exact_sum

_PLAIN_TOTAL = re.compile(r"((grand|sub)[ -]?)?(totals?|sum):?", re.IGNORECASE)
_MAY_BE_TOTAL = re.compile("total|sum", re.IGNORECASE)
_NAMED_TOTAL = re.compile(r"^((grand|sub)[ -]?)?totals?\b|\b(sub)?totals?:?$", re.IGNORECASE)
_SURE_NOTE = re.compile(
    r"((foot)?notes?|sources?)( \d+)? ?(:|$)"
    r"|(prepared|reviewed|printed|generated|exported) (by|on)\b|[*#†]+ ",
    re.IGNORECASE,
)
_LIKELY_NOTE = re.compile(
    r"[*#†(\[]|\w\) |[\w ]{2,20}:( |$)|end of\b|page \d|.*\w{3}\.$",
    re.IGNORECASE,
)
# A whole row in one cell, from a line with another delimiter.
_PACKED_ROW = re.compile(r"[,;\t|]\s*[-($]*\d[^,;\t|]*[,;\t|]+[-($]*\d|\d[-/]\d+\s+[-($]*\d{4}")
_RULE = re.compile(r"[-=_ ,]{4,}")
_PROSE = re.compile(r"[^\W\d]+ [^\W\d]")
_FOOTNOTE = re.compile(r"(\d\d?[./)]?|[(\[]\w\w?[)\]]|[a-z][./)]), \D[^ ]* \S+ ", re.IGNORECASE)
_SENTENCE_WORDS = 4

# A field, and its column where months run across.
_Key = tuple[str, int | None]


class _Sums:
    """Running sums of the rows' figures, with the count of terms in each."""

    def __init__(self) -> None:
        self._sums: dict[_Key, tuple[Decimal, int]] = {}

    def add(self, figures: dict[_Key, Decimal]) -> None:
        for key, figure in figures.items():
            total, count = self._sums.get(key, (Decimal(0), 0))
            self._sums[key] = exact_sum(total, figure), count + 1

    def agrees(self, key: _Key, stated: Decimal, least: int) -> bool:
        """Equal to a sum of `least` terms or more, but for the rounding of each."""
        total, count = self._sums.get(key, (Decimal(0), 0))
        step = Decimal((0, (5,), min(int(stated.as_tuple().exponent), 0) - 1))
        slack = min(step * count, abs(stated) / 1000)
        return count >= least and abs(total - stated) <= slack


class RowClassifier:
    """Sorts rows, in order, into `data` (sound or at fault) and `notes`, with `remarks`."""

    def __init__(self, file: str, header: Header, fields: Sequence[Field]) -> None:
        self.data: list[BodyRow] = []
        self.notes: list[BodyRow] = []
        self.remarks: list[Finding] = []
        self._file = file
        self._header = header
        self._kinds = {each.name: each.kind for each in fields if each.name in header.present}
        self._figure_columns = {
            *header.across,
            *(index for name, index in header.columns.items() if self._kinds[name].is_number),
        }
        self._all, self._since_total = _Sums(), _Sums()

    def add(self, row: BodyRow) -> None:
        if not row.is_sound and (self._repeats_header(row) or _RULE.fullmatch(row.text)):
            return
        if self._is_total(row):
            self._since_total = _Sums()
        elif self._is_note(row):
            self.notes.append(row)
            self._remark_on_note(row)
        else:
            self.data.append(row)
            figures = self._figures(row)
            self._all.add(figures)
            self._since_total.add(figures)

    def _repeats_header(self, row: BodyRow) -> bool:
        return fold(row.text) == fold(BodyRow(0, self._header.cells).text)

    def _is_total(self, row: BodyRow) -> bool:
        if row.is_sound and not any(_MAY_BE_TOTAL.search(str(cell)) for cell in row.cells):
            return False
        labels = self._key_cells(row)
        is_plain = any(_PLAIN_TOTAL.fullmatch(label) for label in labels)
        is_named = any(_NAMED_TOTAL.search(label) for label in labels)
        if not (is_plain or is_named or (not labels and not row.is_sound)):
            return False
        foots = self._foots(row, least=1 if is_plain or (is_named and not row.is_sound) else 2)
        if not is_plain and self._is_dated(row):
            if foots and row.is_sound:
                self._remark(row, "warning", "was read as data, but equals the sum above it.")
            return False
        if foots or (is_plain and not row.is_sound):
            if foots or not self._figures(row):
                self._remark(row, "note", "was skipped as a total of the rows above it.")
            else:
                self._remark(row, "warning", "was skipped as a total, but is not the sum above.")
            return True
        if is_plain:
            reason = "The row is called a total, but is not the sum of the rows above it."
            row.fault = CurableError(reason, "Remove the row, or give it another name.")
        return False

    def _key_cells(self, row: BodyRow) -> list[str]:
        """The cells that say what a row is about: all but its figures and its commentary."""
        header = self._header
        others = {*self._figure_columns, *header.summaries, *header.unknown, header.measure_column}
        others.update(header.columns.get(name) for name in ("source", "note"))
        cells = (cell for index, cell in enumerate(row.cells) if index not in others)
        return [cell_text(cell) for cell in cells if cell is not None]

    def _is_dated(self, row: BodyRow) -> bool:
        """Whether it has its own month or kind, as a project named "Total rebuild" has."""
        return any(
            record.values.get(name) is not None
            for record in row.records
            for name in self._header.columns
            if self._kinds[name] is not TEXT and not self._kinds[name].is_number
        )

    def _figure_cells(self, row: BodyRow) -> list[RawCell]:
        return [cell for index in self._figure_columns if (cell := row.at(index)) is not None]

    def _figures(self, row: BodyRow) -> dict[_Key, Decimal]:
        return {
            (name, record.column): value
            for record in row.records
            for name, value in record.values.items()
            if value is not None and self._kinds[name] in (DOLLARS, NUMBER)
        }

    def _foots(self, row: BodyRow, least: int) -> bool:
        """Whether its figures are the sums of all rows above, or of those since the last total."""
        stated = {key: figure for key, figure in self._figures(row).items() if figure}
        # A total row may also hold a figure that does not add, such as an average rate.
        return bool(stated) and any(
            any(sums.agrees(key, figure, least) for key, figure in stated.items())
            and 2 * sum(sums.agrees(key, figure, 1) for key, figure in stated.items())
            >= len(stated)
            for sums in (self._all, self._since_total)
        )

    def _is_note(self, row: BodyRow) -> bool:
        filled = [(n, cell) for n, cell in enumerate(row.cells) if cell is not None]
        if self._figures(row):  # A remark in an unknown column does not make a note of data.
            filled = [(n, cell) for n, cell in filled if n not in self._header.unknown]
        elif all(n in self._header.unknown for n, _ in filled):
            return True
        first, *rest = (cell for _, cell in filled)
        # A footnote whose mark is in a cell of its own.
        if len(rest) == 1 and not row.is_sound and _FOOTNOTE.match(row.text):
            return True
        if not isinstance(first, str) or (row.is_sound and (rest or self._figure_cells(row))):
            return False
        figures = self._figure_cells(row)
        if _SURE_NOTE.match(first):
            return not (self._figures(row) and self._is_dated(row))
        if _PACKED_ROW.search(first[:500]):
            return False
        if not rest:
            return not self._is_dated(row) and not (figures and not _PROSE.search(first))
        # A sentence that its commas have split, or a label and its text.
        is_sentence = len(first.split()) >= _SENTENCE_WORDS or first.endswith(":")
        return is_sentence and all(_PROSE.match(cell_text(cell)) for cell in figures)

    def _remark_on_note(self, row: BodyRow) -> None:
        text = row.text[:500]
        stands_apart = not self.data or row.number > self.data[-1].number + 1
        is_sentence = stands_apart and len(text.split()) >= _SENTENCE_WORDS
        is_likely = (is_sentence or _LIKELY_NOTE.match(text)) and not self._figure_cells(row)
        if is_likely or _SURE_NOTE.match(text) or _FOOTNOTE.match(text):
            self._remark(row, "note", "was skipped as a note.")
        else:
            self._remark(row, "warning", "has no figures, and was skipped as a heading or a note.")

    def _remark(self, row: BodyRow, severity: Severity, what: str) -> None:
        message = f"The row {quoted(row.text)} {what}"
        cure = "Check that no data is missing or counted twice." if severity == "warning" else ""
        source = Source(self._file, row.number)
        self.remarks.append(Finding("skipped_row", severity, message, source, cure=cure))
