"""Where a sheet cites Form 1: in one cell, or with page, line and column in cells of their own."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from form1_inputs.form1.citations import FORM_1, FormCitation, parse_citation, parse_citations
from form1_inputs.form1.pages import columns_of, schedule_of
from form1_inputs.spreadsheet.contents import Value
from to4.audit.form1.grid import CitingSheet

_PAGE = re.compile(r"(?i)(?:ff1|form 1)?\W*(?:p|pg|pp|pages?)?\W*((\d{3})[ab]?(?:\W{1,3}\d{2,3})?)")
_LINES = re.compile(r"(?i)(?:l|ln|lines?)?\W*\d[\d.]*(?:(?:\W|and|thru|to|less)+\d[\d.]*)*\W*")
_COLUMNS = re.compile(
    r"(?i)(?:cols?|columns?)?\W*[a-o](?:(?:\W|and|thru|to|less)+[a-o])*(\W+foot.*)?\W*"
)
_PAGE_HEADING = re.compile(r"(?i)\b(?:page|pg)\b")
_HAS_PAGE = re.compile(r"[1-4]\d\d")
_STARTS_WITH_PAGE = re.compile(r"\W*[1-4]\d\d\W")
# A paragraph of notes may mention a page, and stands beside no amount.
_LONGEST = 160
_LONGEST_LIST = 600
_FARTHEST_PART = 2


class WrittenCitation(NamedTuple):
    """A citation and the cell in which it starts. `subject` is the "Col 2" of "Col 2: 207.58.g"."""

    row: int
    column: int
    citation: FormCitation
    subject: str = ""


def written_citations(sheet: CitingSheet) -> list[WrittenCitation]:
    found = list(_in_several_cells(sheet))
    for row, cells in sheet.rows.items():
        for column, text in cells.items():
            if isinstance(text, str) and (row, column) not in sheet.citation_parts:
                found += _in_one_cell(sheet, row, column, text)
    return sorted(found, key=lambda each: each[:2])


def _in_one_cell(sheet: CitingSheet, row: int, column: int, text: str) -> list[WrittenCitation]:
    if len(text) > _LONGEST_LIST or not _HAS_PAGE.search(text):
        return []
    if several := parse_citations(text):
        return [WrittenCitation(row, column, each, subject) for subject, each in several]
    if len(text) > _LONGEST:
        return []
    citation = parse_citation(text)
    if citation is None and _STARTS_WITH_PAGE.match(text):
        citation = parse_citation(text, bool(FORM_1.search(_heading(sheet, row, column))))
    return [WrittenCitation(row, column, citation)] if citation else []


def _in_several_cells(sheet: CitingSheet) -> Iterator[WrittenCitation]:
    for row, cells in sheet.rows.items():
        for column, value in cells.items():
            page = _PAGE.fullmatch(_text(value)) if _may_be_page(value) else None
            if not page or not schedule_of(int(page[2])) or (row, column) in sheet.citation_parts:
                continue
            for step in ((0, 1), (1, 0)):
                if parts := _line_and_column(sheet, row, column, step):
                    line, letters = (_text(sheet.value(*at)) if at else "" for at in parts)
                    text = f"FF1 page {page[1]}, line {line}" + f", col. {letters}" * bool(letters)
                    citation = parse_citation(text)
                    if citation and (_is_known(citation) or _is_under_pages(sheet, row, column)):
                        sheet.citation_parts.update(filter(None, [(row, column), *parts]))
                        yield WrittenCitation(row, column, citation)
                        break


def _line_and_column(
    sheet: CitingSheet, row: int, column: int, step: tuple[int, int]
) -> tuple[tuple[int, int], tuple[int, int] | None] | None:
    """The cells after a page's that hold its line and its column, in either order."""
    reach = range(1, 2 * _FARTHEST_PART + 1) if step[1] else range(1, 3)
    cells = ((row + step[0] * each, column + step[1] * each) for each in reach)
    following = [at for at in cells if sheet.value(*at) is not None][:2]
    line = next((at for at in following if _LINES.fullmatch(_text(sheet.value(*at)))), None)
    letters = next((at for at in following if _COLUMNS.fullmatch(_text(sheet.value(*at)))), None)
    if line and letters:
        return line, letters
    if line and step[1] and line == following[0]:
        heading = f"{_heading(sheet, row, column)} {_heading(sheet, *line)}"
        if _PAGE_HEADING.search(heading) and FORM_1.search(heading):
            return line, None
    return None


def _is_known(citation: FormCitation) -> bool:
    return any(place.column in columns_of(*place[:2]) for place in citation.places)


def _is_under_pages(sheet: CitingSheet, row: int, column: int) -> bool:
    return bool(_PAGE_HEADING.search(_heading(sheet, row, column)))


def _may_be_page(value: Value) -> bool:
    return 100 < value < 450 if type(value) is float else isinstance(value, str) and len(value) < 20


def _text(value: Value) -> str:
    return f"{value:.15g}" if type(value) is float else str(value or "").strip()[:60]


def _heading(sheet: CitingSheet, row: int, column: int) -> str:
    return " ".join(each.text for each in sheet.layout.column_texts(row, column))
