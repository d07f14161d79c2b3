"""What the pages say."""

import re
from decimal import Decimal

import pytest

import to4
from statements import NOT_PROVIDED, Amount, Book, Column, Finding
from statements.units import CENTS, KWH, PERCENT
from tests.reports.pdf.documents import SOURCE, add_table, document, one_line, read, texts
from tests.support import EXAMPLE

FINDING = Finding("sign", "warning", "It is negative.", SOURCE, "plant", effect=Decimal(-1500))


@pytest.fixture(scope="module")
def filing():
    return to4.calculate(EXAMPLE).document


@pytest.fixture(scope="module")
def reader(filing, renderer):
    return read(filing)


@pytest.fixture(scope="module")
def pages(reader):
    return texts(reader)


def first_page_of(statement, pages):
    """Counted from 1, and looked for after the cover and the contents."""
    return next(n for n, text in enumerate(pages[2:], 3) if f" {statement.caption} " in text)


def test_every_page_is_us_letter_with_its_number_and_the_notice(reader, pages, filing):
    for number, (page, text) in enumerate(zip(reader.pages, pages, strict=True), 1):
        assert sorted([page.mediabox.width, page.mediabox.height]) == [612, 792]
        assert f"Page {number} of {len(pages)}" in text
        assert filing.notices[0] in text
        assert "in thousands" in text


def test_the_cover_has_the_front_matter(pages, filing):
    for text in (filing.title, filing.subtitle, filing.producer, *filing.basis):
        assert text in pages[0]
    for label, text in filing.particulars:
        assert f"{label} {text}" in pages[0]


def test_contents_links_and_bookmarks_lead_to_each_statement(reader, pages, filing):
    shown = [each for each in filing.statements if each.printed and each.used]
    found = [(each.caption, first_page_of(each, pages)) for each in shown]
    for caption, number in found:
        assert f"{caption} {number} " in pages[1]
    marks = [item for item in reader.outline if not isinstance(item, list)]
    assert [(m.title, reader.get_destination_page_number(m) + 1) for m in marks[1:]] == found
    links = [link.get_object()["/A"]["/D"][0] for link in reader.pages[1]["/Annots"]]
    assert [reader.get_page_number(link.get_object()) + 1 for link in links] == [
        number for _, number in found
    ]


def test_unused_statements_are_only_listed_and_workings_are_left_out(pages):
    assert "Statement AN: Notes Payable Not used by this formula" in pages[1]
    assert not any("Notes Payable" in text for text in pages[2:])
    assert not any("Workings for" in text for text in pages)


def test_the_summary_has_a_page_with_its_chart(pages):
    # BTRR_EU of the example is $809,212,166.34.
    assert "(BTRR_EU) 809,212" in pages[2]
    assert "$809,212,166" in pages[2]
    assert "What makes up BTRR_EU" in pages[2]
    assert "Statement BK-1" not in pages[2]


def test_lines_show_amount_unit_reference_and_citation():
    book = Book()
    sheet = book.statement("A", "Amounts")
    plant = sheet.input("plant", "Plant", Decimal(1234567), SOURCE, "I.B.49")
    credit = sheet.input("credit", "Credit", Decimal(-2500), SOURCE, "I.B.79")
    sheet.input("gain", "Gain", Decimal(0), NOT_PROVIDED)
    sheet.input("sales", "Sales", Decimal(7000), SOURCE, unit=KWH)
    sheet.input("fee", "Fee", Decimal("12.5"), SOURCE, unit=CENTS)
    sheet.line("net", "Net", plant + credit, "II.A", total=True)
    (text,) = texts(read(document(book, thousands=True)))
    assert "1 Plant 1,235 ledger.csv, row 2 (General ledger) I.B.49" in text
    assert "2 Credit (3) " in text
    assert "3 Gain not provided counted as zero" in text
    assert "4 Sales (kWh) 7,000" in text
    assert "5 Fee (dollars) 12.50" in text
    assert "6 Net 1,232 line 1 + line 2 II.A" in text


def test_a_short_document_has_its_front_matter_on_its_one_page():
    front = {"particulars": [("Period", "2017")], "notices": ["Draft."], "basis": ["Untied."]}
    (text,) = texts(read(one_line(**front)))
    assert text.startswith("A Utility Cycle 3 Period 2017 Draft. Untied. Summary")
    assert "1,234,567" in text
    assert "thousands" not in text.lower()


def test_an_amount_in_another_unit_than_its_column_carries_its_own():
    book = Book()
    table = book.statement("A", "A").table("", "Name", [Column("a", "A"), Column("b", "B", None)])
    table.row("First").put(a=Amount(Decimal(5000)), b=Amount(Decimal(5000)))
    table.row("Second").put(a=Amount(Decimal(5000), KWH), b=Amount(Decimal("0.1"), PERCENT))
    (text,) = texts(read(document(book, thousands=True)))
    assert "1 First 5 $5,000 2 Second 5,000 kWh 10.0000%" in text


def test_findings_follow_the_summary_unless_a_statement_lists_them():
    noted = one_line(findings=[FINDING])
    (text,) = texts(read(noted))
    assert "1 Warning ledger.csv, row 2, plant: It is negative. (1,500)" in text
    noted.values.book.statement("Findings", "Findings")
    assert "It is negative" not in texts(read(noted))[0]


def test_a_long_table_repeats_its_headings_and_loses_no_row():
    book = Book()
    add_table(book.statement("A", "Additions"), "Projects", 150, 2, size=1)
    pages = texts(read(document(book)))
    assert len(pages) == 3
    assert all("Line Name Column 1 Column 2" in text for text in pages)
    assert all("Additions (continued) Projects (continued)" in text for text in pages[1:])
    rows = re.findall(r"(\d+) Row \1 \1,001 \1,002", " ".join(pages))
    assert rows == [str(number) for number in range(1, 151)]
    assert "(b) Column 2 table.csv, rows 2–151; line 151: sum of lines 1–150(b) I.B.1" in pages[-1]


@pytest.mark.parametrize(("columns", "width", "parts"), [(6, 612, 1), (13, 792, 1), (40, 792, 3)])
def test_a_wide_table_is_turned_and_then_split(columns, width, parts):
    book = Book()
    add_table(book.statement("A", "Wide"), "Owners", 1, columns)
    reader = read(document(book))
    text = " ".join(texts(reader))
    assert reader.pages[0].mediabox.width == width
    assert text.count("1 Row 1 ") == parts
    assert all(text.count(f"1,{c:03},000") == 2 for c in range(1, columns + 1))


@pytest.mark.parametrize(
    "hostile",
    [
        "<b>bold</b> &amp; =1+1",
        '"; } @page { size: 1in } </style>',
        '<img src="file:///none.png"> {{ 7 * 7 }}',
    ],
)
def test_users_text_stays_text(hostile, renderer):
    reader = read(one_line(hostile, title=hostile, notices=[hostile]))
    (text,) = texts(reader)
    assert text.count(hostile) == 3
    assert reader.metadata.title == f"{hostile}: Cycle 3"
    assert not reader.pages[0].images


def test_control_characters_become_spaces():
    (text,) = texts(read(one_line("one\ntwo\x00three\x1b\ud800four\u202efive")))
    assert "one two three four five" in text


def test_the_readings_page_heads_its_options_and_cites_no_unprinted_line(pages):
    (text,) = (text for text in pages if "Readings in force" in text)
    assert "Description Option Reference" in text
    assert "Workings line" not in text
