import json
import shlex
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from playwright.sync_api import expect

import to4
from statements import Book, Source, Values
from statements.units import DATE, FACTOR, MONTH, PERCENT, as_date, day_number, dollars, show
from tests.reports.page.browsing import document_from, printed
from tests.support import CASES, EXAMPLE, read_rows


def calculated(run, *arguments):
    result = run("calc", *arguments, "--json")
    assert result.status == 0, result.err
    return {id: Decimal(text) for id, text in json.loads(result.out)["figures"].items()}


def differences(reader, document, figures):
    shown, lines = reader.figures(), document.values.book.lines
    wanted = {id: show(value, lines[id].unit) for id, value in figures.items() if id in lines}
    return {id: (shown[id], text) for id, text in wanted.items() if shown[id] != text}


def test_a_what_if_gives_the_dollars_of_calc_set(reader, filing_document, run, tmp_path):
    reader.change("return_on_equity", "10.5")
    reader.change("property_taxes", "$91,234,567.89")
    settings = ["--set", "return_on_equity=0.105", "--set", "property_taxes=91234567.89"]
    figures = calculated(run, EXAMPLE, *settings)
    assert differences(reader, filing_document, figures) == {}
    for id in filing_document.headline:
        assert reader.result(id) == dollars(figures[id], 2)
        change = dollars(abs(figures[id] - filing_document.values[id]))
        expect(reader.page.locator(f'[data-headline="{id}"] .difference')).to_contain_text(change)

    saved = reader.save(tmp_path)
    assert read_rows(saved) == [
        {"name": "return_on_equity", "value": "0.105"},
        {"name": "property_taxes", "value": "91234567.89"},
    ]
    assert calculated(run, EXAMPLE, "--changes", saved) == figures
    commands = reader.panel.locator(".command").all_text_contents()
    assert [shlex.split(command)[3:] for command in commands] == [
        ["--changes", saved.name],
        settings,
    ]


def test_an_estimates_what_if_gives_the_figures_of_calc(read, example, run, tmp_path):
    (example / "ledger.csv").unlink()
    document = to4.calculate(to4.load(example, estimate=True)).document
    reader = read(document)
    reader.change("transmission_depreciation", "100,000,000")
    saved = reader.save(tmp_path)
    expect(reader.panel).to_contain_text(f"to4 calc CASE --estimate --changes {saved.name}")
    figures = calculated(run, example, "--estimate", "--changes", saved)
    assert differences(reader, document, figures) == {}


def nudged(line, value):
    if line.options:
        return line.options[1 - int(value)]
    if line.unit is MONTH:
        return as_date(value + 31).isoformat()[:7]
    if line.unit.kind == "percent":
        return f"{value * 97:f}"
    return f"{value * Decimal('0.97') if value else 1234:f}"


def test_every_kind_of_input_can_be_changed_and_saved(read, run, tmp_path):
    case = CASES / "every-line"
    document = to4.calculate(case).document
    values = document.values
    inputs = [line for line in values.book.lines.values() if line.is_editable]
    kinds = {(line.statement, line.unit, line.id.count(".")): line for line in inputs}
    reader = read(document)
    assert reader.change_all({x.id: nudged(x, values[x.id]) for x in kinds.values()}) == []
    figures = calculated(run, case, "--changes", reader.save(tmp_path))
    assert differences(reader, document, figures) == {}
    assert reader.result("btrr_eu") == dollars(figures["btrr_eu"], 2)


def test_changes_are_marked_and_one_click_resets(reader, filing_document):
    statements = reader.page.locator("main")
    before = statements.inner_text()
    bar = reader.page.locator('rect[data-line="chart:2"]')
    width = float(bar.get_attribute("width"))
    reader.page.click("#page-what-if")
    reader.panel.get_by_label("Return on Equity").fill("12")
    reader.panel.get_by_label("(afcr_plant)").select_option("net")
    mark = reader.figure("btrr_eu").evaluate("(it) => getComputedStyle(it, '::before').content")
    assert mark == '"▲"'
    assert "changed" not in reader.figure("rate_base").get_attribute("class")
    assert float(bar.get_attribute("width")) < width
    reference = reader.page.locator('tr:has([data-line="afcr_divisor"]) .reference')
    expect(reference).to_have_text(f"line {filing_document.values.book.lines['net_plant'].number}")

    reader.page.get_by_role("button", name="Reset").click()
    expect(reader.panel.get_by_label("Return on Equity")).to_have_value("10.05")
    expect(reader.page.locator(".figure.changed")).to_have_count(0)
    reader.page.keyboard.press("Escape")
    assert statements.inner_text() == before


def test_a_refused_what_if_leaves_every_figure_as_it_was(reader, filing_document):
    reader.go_to("property_taxes")
    reader.panel.locator("input").select_text()
    reader.page.keyboard.type("12 million")
    expect(reader.problem).to_contain_text("not a number")
    reader.change("gross_load_mwh", "0")
    expect(reader.problem).to_contain_text("Low Voltage Access Charge")
    expect(reader.problem).to_contain_text("divisor would be zero")
    reader.change("return_on_equity", "1005")
    expect(reader.problem).to_contain_text("cannot be more than")
    assert reader.figures() == printed(filing_document.values)


@pytest.fixture(scope="module")
def inputs():
    book = Book()
    sheet, source, one = book.statement("S", "Inputs"), Source("a.csv", 2), Decimal(1)
    day = day_number(date(2001, 1, 1))
    sheet.input("cost", "Cost", one, source)
    sheet.input("rate", "Rate", one, source, unit=PERCENT)
    sheet.input("factor", "Factor", one, source, unit=FACTOR)
    sheet.input("month", "Month", day, source, unit=MONTH)
    sheet.input("day", "Day", day, source, unit=DATE)
    return document_from(book, bounds={"rate": (Decimal(0), one)})


ACCEPTED = {
    "cost": {
        "1,234": "1,234",
        "(1,235)": "(1,235)",
        " $ 1,236.50 ": "1,237",
        "($7)": "(7)",
        "−$8": "(8)",
        "9-": "(9)",
        "1.5E6": "1,500,000",
        "-.4": "0",
    },
    "rate": {"10.5": "10.5000%", "10.6 %": "10.6000%", "0.105": "0.1050%", "0": "0.0000%"},
    "factor": {"50%": "0.5000", ".25": "0.2500"},
    "month": {"2018-06": "2018-06", "7/2018": "2018-07", "Sept 2018": "2018-09"},
    "day": {"2020-02-29": "2020-02-29", "3/1/2020": "2020-03-01"},
}
REFUSED = {
    "cost": ["", "NaN", "Infinity", "1,23", "0,123", "1.2.3", "(5", "-(5)", "5%", "0x10", "1e99"],
    "rate": ["101", "-1", "$5", "5%%", "10,5", "."],
    "month": ["2018-13", "2018", "0/2018", "Ju 2018", "0018-06", ""],
    "day": ["2019-02-29", "2019-02", "13/1/2019"],
}


def test_values_are_read_as_analysts_type_them(read, inputs):
    reader = read(inputs)
    for id, forms in ACCEPTED.items():
        for text, shown in forms.items():
            reader.change(id, text)
            assert (reader.figure(id).inner_text(), reader.problem.inner_text()) == (shown, "")


def test_what_is_not_a_value_gets_a_message_beside_the_field(read, inputs):
    reader = read(inputs)
    for id, texts in REFUSED.items():
        for text in texts:
            reader.change(id, text)
            assert "The figures still use" in reader.problem.inner_text(), text
    assert reader.figures() == printed(Values(inputs.values.book))


def test_saving_is_offered_only_where_there_is_a_case(read, inputs):
    for case, count in ((None, 0), ({}, 1)):
        reader = read(replace(inputs, case=case), "#?what-if")
        expect(reader.title).to_have_text("What-if")
        expect(reader.page.get_by_role("button", name="Save changes")).to_have_count(count)


def test_a_repeat_stops_saying_not_provided_once_its_input_is_given(reader):
    reference = reader.page.locator('tr:has([data-line="BK-1:other_adjustments"]) .reference')
    expect(reference).to_contain_text("not provided")
    reader.change("other_adjustments", "1000")
    expect(reference).not_to_contain_text("not provided")
