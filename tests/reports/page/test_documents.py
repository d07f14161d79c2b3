from dataclasses import replace
from decimal import Decimal
from io import BytesIO

from lxml import html
from playwright.sync_api import expect
from pypdf import PdfReader

from form1_inputs.case.changes import read_changes
from reports.page import render
from statements import Amount, Book, Chart, Column, Finding, Series, Source
from tests.reports.page.browsing import document_from

MARKUP = "</script></style><!--<script><img src=x onerror=alert(1)>\"'&amp; {{ 7 }} \\ é"


def test_the_example_is_small_and_always_the_same(filing_document):
    page = render(filing_document)
    assert len(page) < 1_500_000
    assert page == render(filing_document)
    (policy,) = html.fromstring(page).xpath("//meta[@http-equiv]/@content")
    assert policy.startswith("default-src 'none';")


def test_without_scripts_the_statements_can_be_read(read, filing_document):
    reader = read(filing_document, java_script_enabled=False)
    amount = f"{filing_document.values['btrr_eu']:,.0f}"
    assert reader.figure("Summary:btrr_eu").inner_text() == amount
    assert reader.page.locator("figure svg").is_visible()
    assert reader.page.get_by_text("Scripts are blocked").is_visible()
    assert not reader.page.locator("#page-search").is_visible()


def test_printing_gives_each_printed_statement_and_flags_a_what_if(reader, filing_document):
    reader.change("return_on_equity", "11")
    paper = PdfReader(BytesIO(reader.page.pdf(prefer_css_page_size=True)))
    pages = [" ".join(page.extract_text().split()) for page in paper.pages]
    text = " ".join(pages)
    for statement in filing_document.statements:
        if statement.used:
            assert (statement.title in text) == statement.printed, statement.key
    assert all("WHAT-IF" in page and "This is not a" in page for page in pages)
    assert "Return on Equity: 11.0000%, was 10.0500%" in pages[0]
    assert "Close" not in text


def test_text_stays_text(read, tmp_path):
    book = Book()
    sheet = book.statement("S", MARKUP)
    sheet.heading(MARKUP)
    sheet.note(MARKUP)
    given = sheet.input(f"x, {MARKUP}", MARKUP, Decimal(1), Source(MARKUP, 2, MARKUP), MARKUP)
    odd = sheet.line("odd\x00\r\u202e\ud800", "Odd\x00\ud800", given * 2)
    sheet.table(MARKUP, MARKUP, [Column("text", MARKUP, None)]).row(MARKUP).put(text=MARKUP)
    sheet.chart(Chart("bars", MARKUP, [MARKUP, "Odd"], [Series(MARKUP, [given, odd])]))
    finding = Finding("check", "error", MARKUP, Source(MARKUP), given.id, MARKUP, MARKUP)
    front = {"title": MARKUP, "notices": [MARKUP], "particulars": [(MARKUP, MARKUP)]}
    document = document_from(book, findings=[finding], headline=[given.id], case={}, **front)

    reader = read(document)
    expect(reader.page.locator("h1")).to_have_text(MARKUP)
    reader.page.click(".findings a")
    expect(reader.title).to_have_text(MARKUP)
    reader.panel.locator("input").fill("-4")
    assert reader.page.locator("a.figure").all_inner_texts() == ["(4)", "(8)"]
    assert len(reader.search("onerror")) == 3
    (change,) = read_changes(reader.save(tmp_path))
    assert (change.name, change.value) == (given.id, "-4")
    assert reader.page.locator("img").count() == 0
    assert reader.page.locator("script").count() == 2


def test_which_findings_are_shown():
    def shown(document):
        return html.fromstring(render(document)).xpath("//ul[@class='findings']//p[1]/text()")

    book = Book()
    book.statement("S", "Summary")
    document = document_from(book, findings=[Finding("a", "note", "Own.")])
    assert shown(document) == ["Own. "]
    assert shown(replace(document, page_findings=[Finding("a", "note", "Full.")])) == ["Full. "]
    assert shown(replace(document, page_findings=[])) == []
    book.statement("Findings", "Findings")
    assert shown(document) == []


def test_a_long_table_is_folded_yet_every_row_can_be_reached(read):
    book = Book()
    sheet = book.statement("S", "Long")
    table = sheet.table("Rows", "Row", [Column("cost", "Cost"), Column("seen", "Seen")])
    for number in range(1, 301):
        row = table.row(f"r{number}").put(seen=Amount(Decimal(-number)))
        row.input("cost", Decimal(number), Source("a.csv", number))
    table.total_row(["cost"])
    reader = read(document_from(book))
    expect(reader.figure("cost.r250")).to_be_hidden()
    reader.change("cost.r250", "0")
    expect(reader.figure("cost.r250")).to_be_in_viewport()
    assert reader.result("cost") == "$44,900.00"
    expect(reader.panel.locator(".formula")).to_contain_text("1.00 + … 298 more … + 300.00")
    reader.page.emulate_media(media="print")
    expect(reader.page.get_by_text("(299)")).to_be_visible()
    reader.page.emulate_media(media="screen")
    reader.page.get_by_role("button", name="Show all 301 rows").click()
    expect(reader.figure("cost.r299")).to_be_visible()


def test_a_chart_that_cannot_follow_a_what_if_says_so(read):
    book = Book()
    sheet = book.statement("S", "Charts")
    cost = sheet.input("cost", "Cost", Decimal(5), Source("a.csv"))
    sheet.chart(Chart("lines", "Trend", ["a", "b"], [Series("Cost", [cost, Decimal(2)])]))
    reader = read(document_from(book))
    reader.change("cost", "6")
    expect(reader.page.locator("figure")).to_contain_text("before the what-if")


def test_search_finds_findings_and_rows_of_text(read):
    book = Book()
    table = book.statement("S", "Questions").table("", "Item", [Column("ask", "Ask", None)])
    for number in range(1, 151):
        table.row(f"item {number}").put(ask="Why so dear?" if number == 140 else "None")
    reader = read(document_from(book, findings=[Finding("a", "note", "It is dear.")]))
    assert reader.search("dear") == ["/S/140", "/Findings/1"]
    reader.page.keyboard.press("Enter")
    expect(reader.page.locator("td", has_text="Why so dear?")).to_be_in_viewport()
