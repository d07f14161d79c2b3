"""The redline, read back from the workbook that `diff --out` writes."""

import json
import re

import pytest
from openpyxl import load_workbook

import to4
from tests.cases import example_in_cycle
from tests.support import CASES, EXAMPLE, append_text, copy_case, read_rows, replace_text
from to4.diff.pairing import paired


def redline(folder, before, after, **options):
    result = to4.api.diff(before, after, **options)
    result.write(folder, "xlsx,json,html")
    book = load_workbook(folder / "diff.xlsx")
    sheets = {sheet.title: list(sheet.iter_rows(values_only=True)) for sheet in book}
    return result, book, sheets


def rows(sheet, label, width=6):
    return [row[:width] for row in sheet if row[1] == label]


@pytest.fixture(scope="module")
def final(tmp_path_factory):
    folder = tmp_path_factory.mktemp("redline")
    case = copy_case(EXAMPLE, folder / "final")
    replace_text(
        case / "forecast.csv", "69 kV reconductoring,transmission,2019-02,48000000,0\n", ""
    )
    replace_text(
        case / "forecast.csv", "rebuild,transmission,2019-06", "rebuild,transmission,2019-09"
    )
    append_text(case / "forecast.csv", "<b>Land</b>,future_use,2018-01,1000000,1\n")
    append_text(case / "ledger.csv", "om_exclusions,2017,250000,Review,Lobbying\n")
    changes = {"prepayments.2017-03": 39_000_000, "south_georgia_adjustment": "1300000.25"}
    return folder, *redline(folder, EXAMPLE, case, set=changes)


def test_a_line_has_before_after_and_change_under_the_filings_number(final):
    *_, book, sheets = final
    assert rows(sheets["AH"], "Less: Other O&M Exclusions (566)") == [
        ("5", "Less: Other O&M Exclusions (566)", 6_500_000, 6_750_000, 250_000, "changed")
    ]
    (same,) = rows(sheets["AH"], "Transmission O&M Expense per Books (560-573)")
    assert same[2:] == (87_095_508, 87_095_508, None, None)
    assert rows(sheets["WP-3"], "Lobbying")[0][2:] == (None, 250_000, 250_000, "added")
    filled = {
        row[5].value for row in book["AH"].iter_rows() if row[2].fill.fgColor.rgb == "FFFFF5CC"
    }
    assert filled == {"changed"}


def test_a_change_of_cents_is_not_shown_as_zero(final):
    *_, book, _ = final
    (change,) = (row[4] for row in book["AQ"].iter_rows() if row[5].value == "changed")
    assert (change.value, "0.00" in change.number_format) == (0.25, True)


def test_a_tables_rows_are_changed_added_and_removed(final):
    *_, sheets = final
    months = sheets["WP-1"]
    at = next(index for index, row in enumerate(months) if row[2] == "before")
    assert [(row[1], row[2], row[7]) for row in months[at : at + 4]] == [
        ("2017-03", "before", 52_000_000),
        ("2017-03", "after", 39_000_000),
        (None, "change", -13_000_000),
        ("2017-04", None, 49_000_000),
    ]
    forecast = sheets["WP-6"]
    assert rows(forecast, "69 kV reconductoring")[0][2:5] == ("removed", "2019-02", 48_000_000)
    assert [row[2:4] for row in rows(forecast, "Substation rebuild")] == [
        ("before", "2019-06"),
        ("after", "2019-09"),
    ]
    assert ("change", "+3 mo.") in [row[2:4] for row in forecast]
    assert rows(forecast, "<b>Land</b>")[0][2] == "added"
    assert rows(forecast, "Retirements")[0][2] is None


def test_the_files_have_the_same_figures_and_keep_text_as_text(final):
    folder, result, *_ = final
    written = json.loads((folder / "diff.json").read_text(encoding="utf-8"))
    assert list(written["figures"]) == list(result)
    assert "prepayments.2017-03" in [each["input"] for each in written["changes"]]
    assert "Redline" not in [each.key for each in result.document.statements]
    page = (folder / "diff.html").read_text(encoding="utf-8")
    assert "<b>Land" not in page
    assert ' data-revision="removed"><td' in page


def test_a_year_is_set_against_the_next_month_by_month(tmp_path):
    later = example_in_cycle(tmp_path / "seven", 7)
    *_, sheets = redline(tmp_path, EXAMPLE, later)
    assert rows(sheets["WP-1"], "2018-03 (was 2017-03)")[0][2] is None
    counts = {row[1]: row[2:5] for row in sheets["Redline"] if row[0] and row[0].isdigit()}
    assert counts["Work Paper WP-2: Opening and Closing Balances"] == (0, 0, 0)
    assert counts["Miscellaneous Statement"][1:] == (0, 0)
    assert rows(sheets["Misc"], "Federal Income Tax Rate")[0][2:] == (0.35, 0.21, -0.14, "changed")


def test_the_results_of_two_cycles_are_those_of_their_keys(tmp_path):
    cases = CASES / "cycle-1", CASES / "every-line"
    *_, sheets = redline(tmp_path, *cases)
    keys = [{r["figure"]: float(r["value"]) for r in read_rows(c / "expected.csv")} for c in cases]
    (row,) = (row for row in rows(sheets["BK-1"], "Transmission Rate Base") if row[0])
    before, after = (each["rate_base"] for each in keys)
    assert row[2:5] == pytest.approx((before, after, after - before), abs=0.02)


def test_titles_and_inputs_have_labels_and_no_ids(tmp_path):
    changes = {"return_on_equity": "9%", "tax_year": "rate_period", "forecast.1.hv_share": "0.5"}
    result, _, sheets = redline(tmp_path, EXAMPLE, EXAMPLE, figure="fc_plant", set=changes)
    assert re.search(r"Additions \(Statement BK-1, line \d+\), from", result.document.subtitle)
    sweep = to4.api.sweep(EXAMPLE, vary="transmission_om=1:2:2", figure="fc_plant")
    sweep.write(tmp_path, "xlsx")
    swept = load_workbook(tmp_path / "sweep.xlsx")["Ranking"].iter_rows(values_only=True)
    texts = [cell for row in (*sheets["Changes"], *swept) for cell in row[:2] if cell]
    assert len(texts) > 50
    assert [text for text in texts if re.search("[a-z]_[a-z]", text)] == []


def test_a_part_that_is_gone_keeps_its_place():
    pairs = paired("xabyc", "acBd", lambda each: [each], lambda each: [each.lower()])
    assert ["".join(each or "-" for each in pair) for pair in pairs] == [
        *("x-", "aa", "cc", "bB", "y-", "-d")
    ]
