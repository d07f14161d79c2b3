"""Nothing is clipped or overflows, going by the boxes that WeasyPrint itself lays out."""

import pytest

import to4
from reports.pdf import layout, markup, renderer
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
from tests.support import CASES

pytestmark = pytest.mark.usefixtures("pango")

POINT = 4 / 3


def faults(document, stylesheet):
    from weasyprint.formatting_structure.boxes import TableCellBox, TextBox

    pages = layout.lay_out(document)
    own = renderer.Renderer(stylesheet)
    parts = markup.parts(document, pages)
    boxes = [page._page_box for part in parts for page in own.lay_out(part).pages]
    for number, (page, box) in enumerate(zip(pages, boxes, strict=True), 1):
        main = next(each for each in box.descendants() if each.element_tag == "main")
        bottom = main.children[-1].position_y + main.children[-1].margin_height()
        if abs(bottom - page.depth * POINT) > 1 or bottom > main.position_y + main.height:
            yield f"page {number} ends at {bottom / POINT}, not {page.depth}"
        for cell in (each for each in box.descendants() if isinstance(each, TableCellBox)):
            right = min(cell.position_x + cell.border_width(), box.width - 42 * POINT)
            for text in (each for each in cell.descendants() if isinstance(each, TextBox)):
                if text.position_x < cell.position_x or text.position_x + text.width > right:
                    yield f"page {number}: {text.text!r} leaves its cell"


def test_a_filing_with_every_line_fits():
    filing = to4.calculate(CASES / "every-line").document
    assert list(faults(filing, markup.stylesheet())) == []


@pytest.mark.parametrize("font", ["Arial", "DejaVu Sans"])
def test_an_awkward_document_fits_even_in_a_wider_font(font):
    stylesheet = f"{markup.stylesheet()} html {{ font-family: '{font}' }}"
    assert list(faults(awkward(), stylesheet)) == []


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


def test_nothing_outside_is_loaded(tmp_path):
    import weasyprint

    outside = tmp_path / "outside.css"
    outside.write_text("@page { size: 300px }", encoding="utf-8")
    html = f'<link rel="stylesheet" href="{outside.as_uri()}"><p>Text'
    assert weasyprint.HTML(string=html).render().pages[0].width == 300
    assert renderer.Renderer(markup.stylesheet()).lay_out(html).pages[0].width != 300
