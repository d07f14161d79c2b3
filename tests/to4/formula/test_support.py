"""Depreciation rates, accounts, footnotes and notes: what a filing shows besides its figures."""

import json
import re
from decimal import Decimal
from html import unescape

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

import to4
from form1_inputs.case.presentation import FOOTNOTED_ITEMS
from form1_inputs.case.reader import read_case
from form1_inputs.case.writer import EXAMPLE, case_files
from tests.cases import near
from tests.libreoffice import named_cell
from tests.support import append_text, copy_case, read_rows, replace_text
from tests.to4.formula.amended import with_everything
from tests.to4.formula.supported import with_journal, with_support
from to4 import api


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    case = with_support(copy_case(EXAMPLE, tmp_path_factory.mktemp("support") / "case"))
    return case, api.build(case)


def refusal(case):
    with pytest.raises(to4.InputError) as caught:
        api.calc(case)
    return str(caught.value)


def test_none_of_it_moves_the_requirement(built):
    assert near(built[1]["btrr_eu"], "809212166.34")
    assert [each for each in built[1].findings if each.severity != "note"] == []


def test_the_rates_imply_an_expense_beside_the_booked_one(built):
    figure = lambda name: built[1][f"depreciation_rates.transmission.{name}"]  # noqa: E731
    assert figure("expense") == 64_000_000 + 73_125_000
    assert near(figure("rate"), Decimal(137_125) / 5_250_000, "1e-12")
    assert figure("difference.expense") == 137_192_448 - 137_125_000


def test_rates_that_miss_the_books_draw_a_warning(built):
    filing = api.calc(built[0], set={"depreciation_rates.transmission.353.rate": "4%"})
    (warning,) = (each for each in filing.findings if each.check == "depreciation_rates")
    assert "$137,192,448" in warning.message
    assert "$153,125,000" in warning.message


def test_statements_af_and_au_are_shown_by_account(built):
    filing = built[1]
    assert filing["transmission_adit.2017-12"] == 1_010_000_000
    assert filing["accounts.transmission_adit.account.190.average"] == -17_500_000
    assert filing["accounts.transmission_adit.account.283.average"] == 2_500_000
    assert filing["accounts.transmission_adit.unassigned.average"] == 0
    assert filing["accounts.revenue_credits.account.456"] == 2_600_000


def test_a_changed_total_is_not_shown_as_its_old_accounts(built):
    filing = api.calc(built[0], set={"transmission_adit.2017-12": 7})
    assert filing["accounts.transmission_adit.unassigned.2017-12"] == 7


def test_an_imported_journal_gives_the_accounts_and_next_keeps_them(example, tmp_path):
    filing = api.calc(with_journal(example))
    assert filing["accounts.revenue_credits.account.454"] == 1_200
    assert filing["revenue_credits"] == filing["accounts.revenue_credits.total"] == 4_600
    assert filing["accounts.intangible_adit.account.283.2017-12"] == 600
    assert filing["accounts.intangible_adit.account.282.average"] == 7_500
    following = read_case(api.next(example, tmp_path / "next").path)
    (opening,) = (each for each in following.ledger if each.item == "intangible_adit")
    assert [(part.account, part.amount) for part in opening.parts] == [("282", 8000), ("283", 600)]


def texts(path):
    if path.suffix == ".pdf":
        return " ".join(page.extract_text() for page in PdfReader(path).pages)
    if path.suffix == ".xlsx":
        rows = (row for sheet in load_workbook(path) for row in sheet.values)
        return " ".join(cell for row in rows for cell in row if isinstance(cell, str))
    return unescape(path.read_text("utf-8"))


@pytest.mark.parametrize("name", ["filing.pdf", "filing.xlsx", "filing.html"])
def test_every_output_shows_footnotes_pages_and_notes(built, name):
    text = " ".join(texts(built[0] / "out" / name).split())
    shown = [
        "Transmission Rate Base [1]",
        "[1] Line 12: Balances are averaged.",
        "[2] A liability is positive.",
        "[3] Lines 1, 5: Electric only; gas <b>taxes</b> & fees are left out.",
        "[4] Line 7(a): A substation went into service.",
        "see the footnote on page 450.1 of the 2017 Form 1 (I.B.56)",
        *("Permit granted", "A cold month", "As posted", "Mostly steel"),
    ]
    assert [each for each in shown if each not in text] == []


def test_the_json_has_the_footnotes_and_pages(built):
    data = json.loads((built[0] / "out" / "filing.json").read_bytes())
    assert data["footnotes"][0] == {
        "number": 1,
        "text": "Balances are averaged.",
        "on": [{"statement": "BK-1", "line": 12}],
    }
    assert data["form1_footnotes"][1] == {
        "item": "itc_amortization",
        "page": "450.3",
        "citation": "I.B.59",
    }


def test_every_definition_that_asks_for_a_footnote_is_listed(shared):
    tariff = (shared / "sources" / "sdge-appendix-viii.txt").read_text("utf-8")
    assert len(FOOTNOTED_ITEMS) == tariff.count("footnote")


@pytest.mark.parametrize("amend", [lambda case: case, with_everything])
def test_each_page_stands_under_its_statement(example, amend):
    pages = "".join(f'{item} = "450.{n}"\n' for n, item in enumerate(FOOTNOTED_ITEMS))
    append_text(amend(example) / "case.toml", f"\n[form1_footnotes]\n{pages}")
    found = [
        statement.key
        for statement in api.calc(example).document.statements
        for block in statement.blocks
        if "Form 1 (I.B." in getattr(block, "text", "")
    ]
    assert found == ["AE", *["AF"] * 5, "AK", "AR", "AR", "WP-4"]


@pytest.mark.parametrize("name", ["filing.json", "filing.xlsx"])
def test_a_saved_filing_holds_all_of_it(built, name):
    assert to4.load(built[0] / "out" / name) == to4.load(built[0])


def test_an_edited_workbook_and_json_are_read(built, tmp_path):
    book = load_workbook(built[0] / "out" / "filing.xlsx")
    named_cell(book, "depreciation_rates.general.390.rate").value = 0.05
    book.save(tmp_path / "edited.xlsx")
    assert api.calc(tmp_path / "edited.xlsx")["depreciation_rates.general.expense"] == 18_300_000
    data = json.loads((built[0] / "out" / "filing.json").read_bytes())
    data["inputs"]["footnotes"].append({"on": ["AU"], "text": "Added."})
    (tmp_path / "edited.json").write_text(json.dumps(data))
    edited = api.calc(tmp_path / "edited.json")
    assert edited.case.ledger == built[1].case.ledger
    assert edited.data["footnotes"][3]["text"] == "Added."
    next(row for row in data["inputs"]["ledger"] if row["parts"])["parts"][0]["amount"] = "1"
    (tmp_path / "edited.json").write_text(json.dumps(data))
    assert "its parts come to -19,999,999" in refusal(tmp_path / "edited.json")


def test_a_case_is_written_as_it_was_read(built, tmp_path):
    for name, content in case_files(built[1].case).items():
        (tmp_path / name).write_bytes(content)
    assert case_files(read_case(tmp_path)) == case_files(built[1].case)


def test_next_carries_what_lasts_and_no_stale_text(built, tmp_path):
    case = read_case(api.next(built[0], tmp_path / "next").path)
    assert case.problems == ()
    assert dict(case.cover) == dict.fromkeys(["docket", "exhibit", "attestation"], "") | {
        "posted": None,
        "filed": None,
        "officer": "A. Signer",
        "officer_title": "Controller",
    }
    assert [each.text for each in case.footnotes] == ["Balances are averaged."]
    assert case.form1_footnotes == {}
    assert [(str(r.rate), r.balance, r.source.text) for r in case.depreciation_rates[:2]] == [
        ("0.032", None, "Depreciation study"),
        ("0.0225", None, ""),
    ]
    (opening,) = (each for each in case.ledger if each.item == "transmission_adit")
    assert [part.account for part in opening.parts] == ["282", "283", "190"]


def test_the_comments_of_a_new_case_are_settings_that_work(tmp_path):
    folder = api.init(tmp_path / "new", cycle=6).path
    assert read_case(folder).depreciation_rates == ()
    assert len(read_rows(folder / "depreciation_rates.csv")) == 8
    text = (folder / "case.toml").read_text()
    (folder / "case.toml").write_text(re.sub(r"(?m)^# (?=\[|\w+ =)", "", text))
    case = read_case(folder)
    assert case.problems == ()
    assert (case.cover.exhibit, len(case.form1_footnotes), len(case.footnotes)) == ("SDG-1", 10, 1)


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("case.toml", '"rate_base"', '"rate_bass"', "on no line: the filing shows nothing named"),
        ("case.toml", "AK line 1", "AK line 99", "AK has no line 99"),
        ("case.toml", '"Statement AF"', '"AN"', "on no line"),
        ("case.toml", 'on = "rate_base"', "", "This footnote is on no line."),
        ("case.toml", '"Balances are averaged."', '" "', "has no text"),
        ("case.toml", "carry = true", "cary = true", "Did you mean carry?"),
        ("case.toml", "itc_amortization", "itc_amortisation", "Did you mean itc_amortization?"),
        ("case.toml", "2018-10-15", "2018-01-15", "before its draft was posted"),
        ("ledger.csv", ",,283", ",,", "remove it if it is the total"),
        ("ledger.csv", ",,283", ",,Other", "remove it if it is the total"),
        ("ledger.csv", ",,283", ",,282", "is given twice"),
        ("depreciation_rates.csv", ",355,", ",353,", "is given twice"),
        ("depreciation_rates.csv", ",355,", ",Poles,", "has no number"),
        ("depreciation_rates.csv", "Rate (%)", "Rate", "Write it as 0.0252 or 2.52%"),
        ("depreciation_rates.csv", ",4.4,", ",,", "rate is blank"),
    ],
)
def test_bad_input_names_its_file_and_row(example, file, old, new, said):
    replace_text(with_support(example) / file, old, new)
    message = refusal(example)
    assert said in message
    assert f"{file}, row " in message


def test_a_review_reports_a_footnote_on_no_line(example):
    append_text(example / "case.toml", '[[footnotes]]\non = "AF line 40"\ntext = "Lost."\n')
    errors = [each for each in api.review(example).findings if each.severity == "error"]
    assert [(each.check, each.source.row) for each in errors] == [("footnote", 5)]


def test_two_accounts_without_numbers_are_a_repeat(example):
    (example / "ledger.csv").write_text(
        "item,period,amount,account\nbonds,2017-12,1,Bonds\nbonds,2017-12,1,Notes\n"
    )
    assert "is given twice" in refusal(example)
