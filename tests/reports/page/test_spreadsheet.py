"""The page of the stand-in statements.xlsx."""

from datetime import date

import pytest
from playwright.sync_api import expect

from form1_inputs.spreadsheet.addresses import cell_id
from form1_inputs.spreadsheet.number_formats import formatted
from form1_inputs.spreadsheet.reader import read_spreadsheet
from tests.reports.page.sheet_browsing import SheetReader, address_of
from tests.support import REFERENCE
from to4 import api

FOLDER = REFERENCE / "workbooks" / "formula-rates"
STATEMENTS = FOLDER / "statements.xlsx"
RESULT = "BK-1!E152"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    api.build(STATEMENTS, out=folder, format="html")
    return (folder / "filing.html").read_bytes()


@pytest.fixture
def sheets(open_page, built):
    return SheetReader(open_page(built))


def test_it_opens_at_the_result_and_traces_it_to_a_typed_cell(sheets):
    expect(sheets.cell(RESULT)).to_be_in_viewport()
    expect(sheets.headline).to_contain_text("828,885")
    expect(sheets.cautions).to_contain_text("formulas are live")
    for words in ("page 4, line 15", "$000", "Line 7 + Line 10 + Line 13", "=E144+E147+E150"):
        expect(sheets.panel).to_contain_text(words)
    assert "operand" in sheets.states("BK-1!E144")

    sheets.follow("BK-1!E144")
    sheets.follow("BK-1!E143")
    expect(sheets.title).to_have_text("Other BTRR Adjustments")
    expect(sheets.panel.locator(".feeds")).to_contain_text("BK-1!E144")
    sheets.page.go_back()
    sheets.shows("BK-1!E144")


def test_the_keyboard_moves_changes_and_closes(sheets):
    press = sheets.page.keyboard.press
    sheets.cell("BK-1!E144").click()
    sheets.shows("BK-1!E144")
    press("ArrowUp")
    sheets.shows("BK-1!E143")
    press("Enter")
    sheets.page.keyboard.type("1,000")
    press("Enter")
    # With the fees, it is 1,000 × 1.010275 × 1.001410.
    expect(sheets.headline).to_contain_text("+1,011.699")
    assert "changed" in sheets.states(RESULT)
    assert "changed" not in sheets.states("BK-1!E142")
    press("Escape")
    expect(sheets.panel).to_be_hidden()
    expect(sheets.cell("BK-1!E143")).to_be_in_viewport()
    sheets.page.click("#page-reset")
    assert "changed" not in sheets.states(RESULT)


def test_search_and_links_lead_to_cells(open_page, built):
    sheets = SheetReader(open_page(built, address_of("'bk-1'!$E$147")))
    sheets.shows("BK-1!E147")
    assert RESULT in sheets.search("end use customer base transmission")
    assert RESULT in sheets.search("828,885")
    assert sheets.search("e152")[0] == RESULT
    sheets.page.keyboard.press("Enter")
    sheets.shows(RESULT)
    sheets.page.get_by_role("link", name="Stmt AD", exact=True).click()
    expect(sheets.page.locator("a.cell").first).to_have_attribute("data-cell", first_of("Stmt AD"))
    sheets.page.go_back()
    expect(sheets.cell(RESULT)).to_be_in_viewport()


def first_of(name):
    return cell_id((name, *next(iter(read_spreadsheet(STATEMENTS).sheet(name).cells))))


def test_a_what_if_agrees_with_calc_in_every_cell_and_can_be_saved(sheets, tmp_path):
    workbook = api.calc(STATEMENTS).workbook
    model = workbook.model
    behind = sorted(model.upstream([RESULT]))
    typed = [id for id in behind if not model.formula(id) and model.base.number(id)]
    amounts = [id for id in typed if workbook.labels.unit(id).kind in ("dollars", "percent")]
    changes = {id: round(model.base.number(id) * 107 / 100, 6) for id in amounts[::12]}
    as_typed = {
        id: str(value * 100 if workbook.labels.unit(id).kind == "percent" else value)
        for id, value in changes.items()
    }
    assert len(changes) > 10
    assert sheets.change_all(as_typed) == []

    expected = api.calc(STATEMENTS, set=changes)
    shown = sheets.every_cell()
    figures = expected.workbook.values.figures()
    for id, value in figures.items():
        code = model.spreadsheet.cell(id).style.number_format
        text, states = shown[id]
        if code == "General":
            assert float(text) == pytest.approx(float(value), rel=1e-8), id
        else:
            printed = formatted(float(value), code, date(1899, 12, 30))
            assert "".join(text.split()) == "".join(printed.split()), id
        assert "uncertain" not in states, id
        if abs(value - model.base.number(id)) > 1e-6:
            assert "changed" in states, id
    sheets.go_to(RESULT)
    unrounded = sheets.panel.get_by_text("Unrounded").inner_text().split()[-1]
    assert float(unrounded) == pytest.approx(float(expected[RESULT]), rel=1e-12)
    assert api.calc(STATEMENTS, changes=sheets.save(tmp_path))[RESULT] == expected[RESULT]
