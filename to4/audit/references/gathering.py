"""Gathering the references that stand beside a row and above a column."""

import re
from collections.abc import Iterator
from functools import cached_property

from form1_inputs.form1.citations import parse_citation
from form1_inputs.spreadsheet.addresses import CellAddress, cell_id
from form1_inputs.spreadsheet.meaning import phrases
from to4.audit.references.aliases import sheet_aliases
from to4.audit.references.expressions import Expression, Working, negated, pointers_of
from to4.audit.references.outline import Outline
from to4.audit.references.tokens import Vocabulary
from to4.audit.references.wording import Reference, references_in
from to4.audit.written import NEGATED

_MAY_REFER = re.compile(r"[\d*/+×÷=]|\(\w\)| [-–−x] |\b[A-Z]{1,2}\b|[Cc]ol")
_SPELLED_OUT = re.compile(r"(?i)\b(?:lines?|lns?|col(?:umn)?s?|attachment|schedule|statement)\b")
_FORM1_PAGE = re.compile(r"(?i)(?:.*\b(?:page|pg|p)\.? ?)?[1-4]\d\d(?:-\d+)?")
_MAY_CITE = re.compile(r"(?<![\d,.])[1-4]\d\d(?!\d)")
_BARE_LINE = re.compile(r"(?i)\b(?:lines?|lns?|l)\.? ?\d+\w? ?[+*x] ?(?P<named>l|\D)?")
# Form 1's schedules start beyond the last page of any formula rate.
_FIRST_FORM1_PAGE = 100
_MOST_ROWS_BELOW = 3


class Gatherer:
    """Reads each distinct text once."""

    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        aliases = sheet_aliases(outline)
        outline.add_names(aliases)
        self._vocabulary = Vocabulary(
            [*outline.sheets, *aliases],
            outline.symbols,
            lambda name: bool(outline.sheets_named(name)),
            lambda name: any(outline.cells_named(name)),
            lambda name: name.lower() in outline.headings,
            {x for each in outline.sheets for x in outline.layout(each).lines.values() if x >= "a"},
        )
        self._references: dict[tuple[str, bool], list[Reference]] = {}
        self._readings: dict[Reference, list[Expression]] = {}

    def beside(self, sheet: str, row: int) -> list[Reference]:
        """Those of a row, with any that runs on to a row of its own."""
        outline, layout = self._outline, self._outline.layout(sheet)
        texts = [x.text for x in layout.texts(row) if not self._figure_below(sheet, row, x.column)]
        label = layout.label(row)
        if label not in texts and len(layout.label_columns(row)) < 2:
            texts = [label, *(each for each in texts if each not in label)]
        found = [each for text in texts for each in self._read(text, text in label)]
        is_split = len(found) == 2 and found[0].text not in label and not found[1].names("sheet")
        if is_split and found[0].sheet_alone:
            return self._read(f"{found[0].sheet_alone}, {found[1].text}")
        is_bare = not layout.line(row + 1) and not layout.figures(row + 1)
        if not found and is_bare and layout.line(row):
            below = [text for text in outline.texts(sheet, row + 1) if text[0] in "(["]
            found = self._read(below[0]) if len(below) == 1 else []
            found = [each for each in found if each.names("line", "lines")]
        if found and self._cites_in_pieces(sheet, row):
            return []
        if not layout.line(row) or (found and found[0].sheet_alone and found[0].text in label):
            found = list(filter(_is_spelled_out, found))
        if found and any(map(NEGATED.search, texts)):
            found = [x.as_negated() for x in found]
        return found

    def _cites_in_pieces(self, sheet: str, row: int) -> bool:
        """Whether its "Line 58" goes with a page of Form 1 that has a cell of its own."""
        outline = self._outline
        has_page = any(map(_FORM1_PAGE.fullmatch, outline.texts(sheet, row)))
        return has_page and all(map(outline.probe.is_typed, outline.figures(sheet, row)))

    def _figure_below(self, sheet: str, row: int, column: int) -> str:
        """The figure that a text heads, where a small table stands to the right of the lines."""
        layout = self._outline.layout(sheet)
        if column > layout.figures(row)[-1]:
            for below in range(row + 1, row + 1 + _MOST_ROWS_BELOW):
                if layout.is_figure(below, column):
                    return cell_id((sheet, below, column))
                if any(each.column == column for each in layout.texts(below)) and (
                    layout.is_under_references(row, column)
                ):
                    break
        return ""

    def overhead(self, sheet: str, row: int) -> Iterator[tuple[str, Reference]]:
        """The references in a row that are of a figure below them."""
        for placed in self._outline.layout(sheet).texts(row):
            if id := self._figure_below(sheet, row, placed.column):
                yield from ((id, each) for each in self._read(placed.text) if _is_of_lines(each))

    def above(self, id: str) -> list[Reference]:
        sheet, row, column = CellAddress.of(id)
        texts = [each.text for each in self._outline.layout(sheet).column_texts(row, column)]
        found = [each for text in texts for each in self._read(text)]
        if len(texts) > 1 and not all(each.is_whole and each.tokens for each in found):
            found = self._read(" ".join(x for x in texts if not phrases.column_mark(x))) or found
        return list(filter(_is_of_lines, found))

    def readings(self, reference: Reference) -> list[Expression]:
        if reference not in self._readings:
            self._readings[reference] = list(reference.readings(self._omits_line))
        return self._readings[reference]

    def _read(self, text: str, is_label: bool = False) -> list[Reference]:
        key = text, is_label
        if key not in self._references:
            found = []
            is_short = len(text) <= phrases.LONGEST
            may_refer = _MAY_REFER.search(text) or text in self._outline.sheets
            if is_short and may_refer and not (_MAY_CITE.search(text) and parse_citation(text)):
                found = references_in(text, self._vocabulary, is_label)
            self._references[key] = [each for each in found if not _is_of_form1(each)]
        return self._references[key]

    @cached_property
    def _omits_line(self) -> bool:
        """Whether the workbook mostly writes "Line 3 + 4", and not "Line 3 + Line 4"."""
        outline = self._outline
        texts = (text for at in outline.rows_with_figures() for text in outline.texts(*at))
        matches = [match for text in texts if (match := _BARE_LINE.search(text))]
        return sum(not match["named"] for match in matches) * 2 > len(matches)


def _is_spelled_out(reference: Reference) -> bool:
    """As a label, or beside a row with no number, a tab's name or "L2" is no reference."""
    return bool(_SPELLED_OUT.search(reference.text)) or (
        reference.is_firm and len(reference.tokens) > 4
    )


def _is_of_lines(reference: Reference) -> bool:
    return not reference.is_sent and not reference.sheet_alone


def _is_of_form1(reference: Reference) -> bool:
    return any(x.kind == "page" and int(x.text) >= _FIRST_FORM1_PAGE for x in reference.tokens)


def one_for_each_column(reading: Expression) -> Iterator[Expression]:
    """The places of "Lines 2 and 3", which beside two figures may give one for each."""
    if isinstance(reading, Working) and reading.operator == "neg":
        yield from map(negated, one_for_each_column(reading.operands[0]))
    elif isinstance(reading, Working) and reading.operator == "list":
        pointers = pointers_of(reading)
        if not any(each.last_line or each.last_column for each in pointers):
            yield from pointers
