"""The pages of small workbooks with held cells, lookups, errors, formats and hostile text."""

from decimal import Decimal

import pytest
from playwright.sync_api import expect

from statements import Finding
from tests.form1_inputs.spreadsheet.making import workbook
from tests.reports.page.sheet_browsing import SheetReader, address_of
from to4 import api

CELLS = {
    "A1": "Cost", "B1": 100,
    "A2": "Units", "B2": 4,
    "A3": "Cost of each", "B3": ("=B1/B2", 25),
    "A4": "Guarded", "B4": ("=IFERROR(B3,-1)", 25),
    "A5": "Held", "B5": ("=BESSELJ(B1,1)", 7),
    "A6": "After the held", "B6": ("=B5+B2", 11),
    "A7": "Key", "B7": 1,
    "A8": "Looked up", "B8": ("=VLOOKUP(B7,D1:E2,2,FALSE)", 10),
    "A9": "Total revenue requirement", "B9": ("=B8+B3", 35),
    "A10": "Words", "B10": ('=IF(B2>3,"many","few")', "many"),
    "A11": "Broken", "B11": ("=1/B12", "#DIV/0!"),
    "A12": "Nought", "B12": 0,
    "A13": "Stale", "B13": ("=B7*2", 5),
    "D1": 1, "E1": 10, "D2": 2, "E2": 20,
}  # fmt: skip


@pytest.fixture
def built(open_page, tmp_path):
    def opened(cells, more=lambda book: None, address="", **options):
        path = tmp_path / "book.xlsx"
        path.write_bytes(workbook(cells, more, strings_to_urls=False))
        api.build(path, out=tmp_path, format="html", **options)
        sheets = SheetReader(open_page((tmp_path / "filing.html").read_bytes(), address))
        sheets.path = path
        return sheets

    return opened


def having(state, shown):
    return {id.removeprefix("S!") for id, (_, states) in shown.items() if state in states}


def test_each_figure_is_that_of_calc_or_is_uncertain(built):
    sheets = built(CELLS)
    assert having("held", sheets.every_cell()) == {"B5", "B13"}
    for cell, value, doubted in [
        ("B1", 200, {"B5", "B6"}),
        ("B2", 5, set()),
        ("B2", 2, {"B10"}),
        ("B2", 0, {"B10"}),
        ("E1", 11, set()),
        ("B7", 2, {"B8", "B9", "B13"}),
        ("B12", 2, {"B11"}),
    ]:
        sheets.change(f"S!{cell}", str(value))
        shown = sheets.every_cell()
        expected = api.calc(sheets.path, set={f"S!{cell}": value}).workbook.values
        assert having("uncertain", shown) == doubted
        assert {id.removeprefix("S!") for id in expected.uncertain} <= doubted
        for id, (text, states) in shown.items():
            if "uncertain" not in states:
                number = expected.number(id)
                assert text == str(expected.value(id) if number is None else number), (cell, id)
        sheets.page.click("#page-reset")
        assert not having("uncertain", sheets.every_cell())


def test_the_reader_is_told_what_is_held_stale_uncertain_or_an_error(built):
    sheets = built(CELLS)
    expect(sheets.cautions).to_contain_text("2 held")
    expect(sheets.cautions).to_contain_text("not what the formulas give in S!B13")
    sheets.go_to("S!B5")
    expect(sheets.panel.locator(".notice")).to_contain_text("BESSELJ")
    sheets.change("S!B2", "0")
    expect(sheets.headline).to_contain_text("#DIV/0!")
    sheets.change("S!B2", "four")
    expect(sheets.problem).to_contain_text("not a number")
    sheets.change("S!B2", "4")
    sheets.change("S!B7", "2")
    expect(sheets.headline).to_contain_text("uncertain")
    sheets.go_to("S!B9")
    expect(sheets.panel).to_contain_text("do not rely on this value")


def test_a_number_replaces_a_formula_until_it_is_undone(built, tmp_path):
    sheets = built(CELLS)
    assert sheets.change_all({"S!B1": "200", "S!B3": "25", "S!B5": "8"}) == []
    shown = sheets.every_cell()
    assert (shown["S!B9"][0], shown["S!B6"][0], having("uncertain", shown)) == ("35", "12", set())
    saved = api.calc(sheets.path, changes=sheets.save(tmp_path))
    assert (saved["S!B9"], saved["S!B6"], saved.uncertain) == (35, 12, ())
    sheets.go_to("S!B3")
    sheets.panel.get_by_role("button", name="Undo").click()
    expect(sheets.cell("S!B9")).to_have_text("60")


def test_changes_made_before_building_are_marked_and_saved_with_the_rest(built, tmp_path):
    sheets = built(CELLS, set={"S!B1": 200, "S!B8": "=E2"})
    shown = sheets.every_cell()
    assert (having("changed", shown), having("uncertain", shown)) == ({"B1", "B8"}, {"B5", "B6"})
    expect(sheets.cautions).to_contain_text("not the workbook as saved")
    sheets.change("S!B2", "5")
    assert sheets.result("S!B9").endswith("60")
    assert api.calc(sheets.path, changes=sheets.save(tmp_path))["S!B9"] == 60


def test_a_finding_links_to_its_cell(built, monkeypatch):
    finding = Finding("plug", "warning", "It is <b>odd</b>.", effect=Decimal(12), cell="S!B3")
    monkeypatch.setattr("to4.api.filings.findings_for_page", lambda workbook: [finding])
    sheets = built(CELLS)
    assert "flagged" in sheets.states("S!B3")
    sheets.page.click("#page-notes")
    sheets.panel.get_by_role("link", name="S!B3").click()
    sheets.shows("S!B3")
    expect(sheets.panel.locator(".findings")).to_contain_text("It is <b>odd</b>.")


def test_text_stays_text(built, tmp_path):
    attack = "</script><img src=x onerror=console.log(1)>\"'<!--"
    name = "=<img src=x>\"a'b!,#%"

    def more(book):
        style = book.add_format({"num_format": '0"<b>";[<img>]0'})
        book.get_worksheet_by_name(name).write("B1", 3, style)

    cells = {f"{name}!A1": attack, f"{name}!B2": ("=B1*2", 6), f"{name}!A2": "__proto__"}
    cells[f"{name}!B3"] = ('="</script>"&B1', "</script>3")
    sheets = built(cells, more, address_of(f"{name}!B1"))
    expect(sheets.title).to_have_text(attack)
    expect(sheets.cell(f"{name}!B1")).to_have_text("3<b>")
    expect(sheets.page.locator("#page-tabs")).to_have_text(name)
    assert len(sheets.search("<img src=x onerror")) == 2
    sheets.change(f"{name}!B1", "4")
    saved = sheets.save(tmp_path)
    assert sheets.page.locator("img, main b:not([id])").count() == 0
    assert not saved.read_text("utf-8").splitlines()[1].lstrip('"').startswith("=")
    assert api.calc(sheets.path, changes=saved)[f"{name}!B2"] == 8


FORMATS = [
    (1234.5, "#,##0.00", "1,234.50"),
    (-1234.5, "#,##0_);[Red](#,##0)", "(1,235)"),
    (0, '_("$"* #,##0_);_("$"* \\(#,##0\\);_("$"* "-"??_);_(@_)', "$-"),
    (-0.001, "0.00", "0.00"),
    (2.675, "0.00", "2.68"),
    (0.103, "0.00%", "10.30%"),
    (1234567, '#,##0.0,,"M"', "1.2M"),
    (0.5, "#.##", ".5"),
    (12345.678, "0.00E+00", "1.23E+04"),
    (43100, "mmm-yy", "Dec-17"),
    (43100.75, "dddd, mmmm d, yyyy h:mm AM/PM", "Sunday, December 31, 2017 6:00 PM"),
    (5, '[>=10]"big";[<10]0.0', "5.0"),
    (7, "[$£-809]000", "£007"),
    (1 / 3, "General", "0.333333333"),
    (-1.5e-12, "General", "-1.5E-12"),
    (1.25, "# ?/?", "1.25"),
    (123456789012, "#,##0", "123,456,789,012"),
]


def test_numbers_are_shown_whole_in_their_formats(built):
    def more(book):
        sheet = book.get_worksheet_by_name("S")
        sheet.set_column(1, 1, 3)
        for row, (value, code, _) in enumerate(FORMATS):
            sheet.write(row, 1, value, book.add_format({"num_format": code}))

    shown = built({"A1": "Formats"}, more).every_cell()
    texts = [shown[f"S!B{row + 1}"][0].strip() for row in range(len(FORMATS))]
    assert texts == [text for _, _, text in FORMATS]


def test_the_layout_is_the_sheets_and_what_is_hidden_can_be_shown(built):
    def more(book):
        sheet = book.get_worksheet_by_name("S")
        sheet.merge_range("A5:C6", "Merged", book.add_format({"bold": 1, "bg_color": "#FFFF00"}))
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column("E:E", options={"hidden": True})
        book.get_worksheet_by_name("T").hide()

    words = "A label much longer than its column"
    sheets = built({"A1": words, "A2": words, "B2": 1, "A3": 2, "E1": 3, "T!A1": 4}, more)

    def width(id, part=""):
        return (sheets.cell(id).locator(part) if part else sheets.cell(id)).bounding_box()["width"]

    assert width("S!A1", ".content") > 2 * width("S!A1") == 2 * width("S!A2", ".content")
    assert width("S!A5") == 3 * width("S!A1")
    expect(sheets.cell("S!A5")).to_have_css("background-color", "rgb(255, 255, 0)")
    expect(sheets.cell("S!A5")).to_have_css("font-weight", "700")
    expect(sheets.cell("S!A3")).to_have_count(0)
    expect(sheets.page.locator("#page-tabs")).to_contain_text("T (hidden)")
    sheets.page.get_by_role("button", name="Show 1 hidden row and 1 hidden column").click()
    expect(sheets.cell("S!A3")).to_be_visible()
    sheets.go_to("S!E1")
    expect(sheets.panel).to_contain_text("hidden in the workbook")


def test_a_long_sheet_is_packed_and_drawn_in_part(built, monkeypatch, tmp_path):
    monkeypatch.setattr("reports.page.assembly._MOST_UNPACKED", 1000)
    chain = {f"A{row}": (f"=A{row - 1}+1", row) for row in range(2, 1001)}
    sheets = built({"A1": 1} | chain | {"A900000": ("=SUM(A1:A1000)", 500_500)})
    assert b"=A999+1" not in (tmp_path / "filing.html").read_bytes()
    sheets.change("S!A1", "2")
    assert sheets.page.locator("a.cell").count() < 100
    sheets.go_to("S!A900000")
    expect(sheets.cell("S!A900000")).to_be_in_viewport()
    expect(sheets.cell("S!A900000")).to_have_text("501500")
