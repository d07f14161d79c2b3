from playwright.sync_api import expect

from statements.units import dollars
from tests.reports.page.browsing import printed


def test_every_figure_reads_as_python_computed_it(reader, filing_document):
    assert reader.figures() == printed(filing_document.values)


def test_clicks_lead_from_btrr_eu_to_a_form_1_line_and_back(reader, filing_document):
    def path_from(line):
        if line.id == "transmission_om":
            return [line.id]
        paths = (path_from(operand.original) for operand in line.operands)
        return next(([line.id, *path] for path in paths if path), None)

    lines = filing_document.values.book.lines
    path = path_from(lines["btrr_eu"])
    reader.figure("Summary:btrr_eu").click()
    for id in path[1:]:
        reader.follow(id)
    expect(reader.panel.locator(".source")).to_contain_text("2017 Form 1, 321.112.b")
    expect(reader.panel.locator(".source")).to_contain_text("form1.csv, row 21")
    expect(reader.figure("transmission_om")).to_be_in_viewport()
    for id in reversed(path[:-1]):
        reader.page.go_back()
        expect(reader.title).to_have_text(lines[id].label)
    reader.page.go_back()
    expect(reader.panel).to_be_hidden()
    assert reader.page.url.endswith(".html")


def test_a_link_opens_its_line_with_formula_citation_and_uses(read, filing_document):
    values = filing_document.values
    reader = read(filing_document, "#net_plant")
    plant, reserve = (values[each.id] for each in values.book.lines["net_plant"].operands)
    expect(reader.panel.locator(".result")).to_have_text(dollars(plant - reserve, 2))
    expect(reader.panel.locator(".formula")).to_contain_text(f"{plant:,.2f} − {reserve:,.2f}")
    expect(reader.panel).to_contain_text(values.book.lines["net_plant"].citation)
    expect(reader.figure("net_plant")).to_be_in_viewport()
    uses = reader.panel.locator(".feeds > .entries")
    expect(uses).to_contain_text("Transmission Rate Base")
    expect(uses).not_to_contain_text("Workings")
    reader.panel.get_by_text("of the workings").click()
    expect(reader.panel.locator(".feeds details a").first).to_contain_text("Workings")


def test_only_the_reading_in_force_links_lines(reader):
    use = reader.panel.locator('.feeds a[href="#uncollectibles"]')
    reader.go_to("franchise_fees")
    expect(use).to_have_count(0)
    reader.change_all({"readings.fees": "stacked"})
    reader.go_to("franchise_fees")
    expect(use).to_have_count(1)


def test_a_link_to_no_line_says_so(read, filing_document):
    assert read(filing_document, "#no%ZZthing").title.inner_text() == "No such line"


def test_the_row_that_was_clicked_stays_put_and_back_returns_to_it(reader):
    figure = reader.figure("rate_base")
    figure.scroll_into_view_if_needed()
    top = figure.bounding_box()["y"]
    figure.click()
    expect(reader.title).to_have_text("Transmission Rate Base")
    assert abs(figure.bounding_box()["y"] - top) < 2
    reader.follow("future_use_plant")
    reader.follow("future_use_plant.2017-06")
    expect(figure).not_to_be_in_viewport()
    for _ in range(3):
        reader.page.go_back()
    expect(reader.panel).to_be_hidden()
    assert abs(figure.bounding_box()["y"] - top) < 2


def test_search_by_label_id_account_and_statement(reader):
    assert reader.search("transmission rate base")[0] == "rate_base"
    assert reader.search("btrr_caiso")[0] == "btrr_caiso"
    assert reader.search("566")[:2] == ["om_exclusions", "transmission_om"]
    assert reader.search("Account 561") == [
        "scheduling_and_dispatch_services",
        "reliability_planning_services",
        "transmission_om",
    ]
    assert reader.search("561.4") == ["scheduling_and_dispatch_services", "transmission_om"]
    assert {"ag_exclusions", "administrative_and_general"} <= set(reader.search("930.2"))
    assert reader.search("wp-7")[0] == "/WP-7"
    assert reader.search("(.*") == []


def test_the_keyboard_alone_finds_changes_and_closes(reader):
    keyboard = reader.page.keyboard
    keyboard.press("/")
    keyboard.type("return_on_equity")
    keyboard.press("ArrowDown")
    keyboard.press("Enter")
    expect(reader.title).to_be_focused()
    keyboard.press("Tab")
    keyboard.press("Tab")
    keyboard.type("9.5\n")
    expect(reader.figure("return_on_equity")).to_have_text("9.5000%")
    keyboard.press("Escape")
    expect(reader.panel).to_be_hidden()
    reader.figure("rate_base").press("Enter")
    expect(reader.title).to_be_focused()
    keyboard.press("Escape")
    expect(reader.figure("rate_base")).to_be_focused()


def test_at_phone_width_nothing_spills_and_the_results_stay_in_view(read, filing_document):
    reader = read(filing_document, viewport={"width": 360, "height": 700})
    reader.page.get_by_role("button", name="Contents").click()
    reader.page.click('#page-contents a[href="#/WP-7"]')
    expect(reader.page.get_by_role("heading", name="Work Paper WP-7")).to_be_in_viewport()
    reader.change("return_on_equity", "11")
    for id in ("btrr_eu", "btrr_caiso"):
        change = reader.page.locator(f'[data-headline="{id}"] .difference')
        expect(change).to_be_in_viewport(ratio=1)
    assert reader.page.evaluate("document.documentElement.scrollWidth") <= 360
