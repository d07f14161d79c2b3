"""Pagination of any mixture of blocks, checked without rendering."""

from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from reports.pdf.layout import lay_out
from reports.pdf.rows import CAPTION, HEAD, HEADING, MARKS, TABLE_TITLE
from statements import Book, Chart, Series
from tests.reports.pdf.documents import PROSE, SOURCE, add_table, document

BLOCKS = st.tuples(
    st.sampled_from(["lines", "table", "wide", "note", "chart"]), st.integers(1, 70), st.booleans()
)


def book_of(statements):
    book = Book()
    for s, blocks in enumerate(statements):
        sheet = book.statement(f"S{s}", f"Statement {s}")
        for b, (kind, size, is_headed) in enumerate(blocks):
            name = f"{s}.{b}"
            if is_headed:
                sheet.heading(f"Heading {name}")
            if kind == "lines":
                for n in range(size):
                    sheet.input(f"{name}.{n}", f"Row {n}", Decimal(n), SOURCE)
            elif kind == "note":
                sheet.note(PROSE * size)
            elif kind == "chart":
                sheet.chart(Chart("bars", name, ["Bar"] * size, [Series("", [Decimal(1)] * size)]))
            else:
                add_table(sheet, name, size, 12 if kind == "wide" else 2)
    return book


@given(
    st.lists(st.lists(BLOCKS, min_size=1, max_size=4), min_size=1, max_size=4), st.integers(0, 20)
)
def test_every_row_is_placed_once_and_no_page_overflows_or_ends_in_a_heading(statements, notice):
    book = book_of(statements)
    pages = lay_out(document(book, notices=[PROSE * notice]))
    numbers = []
    for page in pages:
        rows = [row for _, row in page.rows if not row.is_space]
        assert page.room > -5
        assert rows[-1].style not in (CAPTION, HEAD, HEADING, MARKS, TABLE_TITLE)
        numbers += [each.cells[0].text for each in rows if each.cells]
    expected = [str(n) for sheet in book.statements for n in sheet.numbers.values()]
    assert list(filter(str.isdigit, numbers)) == expected
