"""Nothing is clipped or overflows, going by where poppler finds each word in the file."""

import shutil
import subprocess
from itertools import accumulate

import pytest
from lxml import html

import to4
from reports import pdf
from reports.pdf import layout
from reports.pdf.pages import FOOT
from reports.pdf.rows import MARGIN
from statements import Book
from tests.reports.pdf.documents import (
    PROSE,
    UNBROKEN,
    add_table,
    awkward,
    document,
    one_line,
    read,
    texts,
)
from tests.support import CASES, need


def cells(page):
    """The left, top, right and bottom of each cell and drawing, with a cell's text."""
    for top, row in page.rows:
        if row.drawing:
            yield MARGIN - 1, top, MARGIN + row.width + 1, top + row.height, None
        elif row.grid:
            edges, column = list(accumulate(row.grid.widths, initial=MARGIN)), 0
            for cell in row.cells:
                yield edges[column], top, edges[column + cell.span], top + row.height, cell.text
                column += cell.span


def faults(document):
    command = [need(shutil.which("pdftotext"), "poppler's pdftotext"), "-bbox", "-", "-"]
    found = subprocess.run(command, input=pdf.render(document), capture_output=True, check=True)
    sheets = list(html.fromstring(found.stdout.decode()).iter("page"))
    for number, (page, sheet) in enumerate(zip(layout.lay_out(document), sheets, strict=True), 1):
        assert (float(sheet.get("width")), float(sheet.get("height"))) == page.paper[1:]
        boxes = list(cells(page))
        assert len(sheet) >= sum(len(text.split()) for *_, text in boxes if text)
        for word in sheet:
            x0, y0, x1, y1 = (float(word.get(key)) for key in ("xmin", "ymin", "xmax", "ymax"))
            is_placed = word.text and any(
                left <= x0 and x1 <= right and top - 1 <= y0 and y1 <= bottom + 1
                for left, top, right, bottom, text in boxes
                if text is None or word.text in text
            )
            if not is_placed and y0 < page.paper.height - FOOT:
                yield f"page {number}: {word.text!r} leaves its cell"


@pytest.mark.usefixtures("renderer")
def test_a_filing_with_every_line_fits():
    assert list(faults(to4.calculate(CASES / "every-line").document)) == []


@pytest.mark.usefixtures("renderer")
def test_an_awkward_document_fits():
    assert list(faults(awkward())) == []


def test_a_long_name_is_wrapped_whole():
    (text,) = texts(read(one_line(UNBROKEN)))
    assert text.count("W") == 200


def test_a_long_notice_is_whole_once_and_begun_on_every_page():
    book = Book()
    add_table(book.statement("A", "Additions"), "Projects", 60, 1)
    pages = texts(read(document(book, notices=["ESTIMATE.", PROSE * 30])))
    assert len(pages) > 1
    assert pages[0].count(PROSE.strip()) == 30
    assert all("ESTIMATE." in text for text in pages)
    assert all("The notices are in full from page 1." in text for text in pages[1:])
