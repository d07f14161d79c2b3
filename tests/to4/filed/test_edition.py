"""The filed edition: no program's word in it, the same figures, and the rest in a memo."""

import base64
import json
import re
import zlib

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

import to4
from form1_inputs.case.writer import EXAMPLE
from tests.cases import drop_items, example_in_cycle, near
from tests.libreoffice import named_cell, named_values, recalculate
from tests.support import (
    CASES,
    REFERENCE,
    ROOT,
    append_text,
    copy_case,
    read_rows,
    replace_text,
    write_rows,
)
from tests.to4.formula.amended import with_everything
from tests.to4.formula.supported import with_journal, with_support
from to4 import api

PROGRAM_WORDS = re.compile(
    r"\S*\.(?:csv|tsv|xlsx|toml|json|zip|xbrl|dbf)\b|\S*\b[a-z][a-z0-9]*_\w+|(?<!\w)--[a-z]+|\w+="
    r"|\bto4\b|(?i:not provided|counted as|\bcases?\b|, rows? \d|\bdefaults?\b|what-if|stand-in"
    r"|\breadings?\b|\bworkings\b|\bimported\b|\bgiving\b|\bprogram\b|\bwarning|\bfindings\b"
    r"|bring it up|\bjournal\b|\bguide\b|an error|\w+Member\b|has not been tied)"
)
WHAT_IFS = {
    "return_on_equity.2019-06-01": "9.5%",
    "franchise_fee_rate": "1%",
    "transmission_om": 90_000_000,
    "forecast.1.amount": 5,
    "sales.kwh.2017-01.Residential": 5,
    "prime_rate.2017-03": "4%",
    "om_exclusions.1": 7,
    "readings.amortization": "level_payment",
}


def pdf_text(path):
    reader = PdfReader(path)
    pages = " ".join(page.extract_text() for page in reader.pages)
    return " ".join(f"{pages} {reader.metadata.title} {reader.metadata.creator}".split())


def visible_text(path):
    book = load_workbook(path, data_only=True)
    sheets = [sheet for sheet in book if sheet.sheet_state == "visible"]
    cells = (cell for sheet in sheets for row in sheet.values for cell in row)
    around = (f"{sheet.title} {sheet.oddFooter.left.text}" for sheet in sheets)
    return " ".join([*(c for c in cells if isinstance(c, str)), *around, book.properties.creator])


def from_xbrl(folder):
    form1, *_ = api.example_records(folder / "records")
    return api.init(folder / "case", form1=form1, tables=folder / "records").path


def from_next(folder):
    """A journal's and a Form 1's closing balances carried on, with the new year filled in."""
    first = with_journal(copy_case(EXAMPLE, folder / "first"))
    case = api.next(first, folder / "case").path
    filled = example_in_cycle(folder / "filled", 7)
    carried = [row for row in read_rows(case / "ledger.csv") if row["amount"]]
    known = {(row["item"], row["period"]) for row in carried}
    rest = [
        dict.fromkeys(carried[0], "") | row
        for table in ("form1.csv", "ledger.csv")
        for row in read_rows(filled / table)
        if (row["item"], row["period"]) not in known and not row["item"].startswith("previous_")
    ]
    write_rows(case / "ledger.csv", carried + rest)
    for table in ("forecast.csv", "sales.csv"):
        (case / table).write_bytes((filled / table).read_bytes())
    return case


def with_file_names(folder):
    case = copy_case(EXAMPLE, folder / "case")
    replace_text(case / "ledger.csv", "100000000,Illustrative", "100000000,Tax bills; tax17.xlsx")
    replace_text(case / "ledger.csv", "Dues in 930.2", "see ag_exclusions")
    replace_text(case / "case.toml", "are illustrative.", "in ledger.csv are illustrative.")
    api.tac_trba(ROOT / "to4" / "tac" / "example" / "trba-2018.csv", case=case, replace=True)
    return case


def estimated(folder):
    case = copy_case(EXAMPLE, folder / "case")
    for table in ("ledger.csv", "forecast.csv", "sales.csv"):
        (case / table).unlink()
    replace_text(case / "case.toml", "note =", "# note =")
    return case


def copied(folder):
    return copy_case(EXAMPLE, folder / "case")


MAKERS = {
    "xbrl": (from_xbrl, {}),
    "journal": (lambda folder: with_journal(copied(folder)), {}),
    "next": (from_next, {}),
    "what-ifs": (copied, {"set": WHAT_IFS}),
    "amended": (lambda folder: with_support(with_everything(copied(folder))), {}),
    "file names": (with_file_names, {}),
    "estimate": (estimated, {"estimate": True}),
    "other readings": (
        lambda _: REFERENCE / "filing" / "amendments" / "cases" / "cycle-5-other-readings",
        {},
    ),
    "first cycle": (lambda _: next(CASES.glob("cycle-1*")), {}),
}


@pytest.fixture(scope="module")
def filed(tmp_path_factory):
    """Builds a kind of case once, and gives its result and its folder of files."""
    built = {}

    def build(kind):
        if kind not in built:
            folder, (make, options) = tmp_path_factory.mktemp("filed"), MAKERS[kind]
            options = options | {"edition": "filed", "format": "pdf,xlsx,json"}
            built[kind] = api.build(make(folder), out=folder / "out", **options), folder / "out"
        return built[kind]

    return build


def program_words(folder):
    texts = pdf_text(folder / "filing.pdf"), visible_text(folder / "filing.xlsx")
    return {word for text in texts for word in PROGRAM_WORDS.findall(text)}


@pytest.mark.parametrize("kind", MAKERS)
def test_it_has_no_word_of_a_program_and_the_working_editions_figures(filed, kind):
    working, folder = filed(kind)
    assert program_words(folder) == set()
    figures = json.loads((folder / "filing.json").read_bytes())["figures"]
    assert set(figures) == {id for id in working if not id.startswith("readings.")}
    assert [id for id, value in figures.items() if not near(working[id], value, "1e-20")] == []


@pytest.mark.parametrize(
    ("archive", "respondent"),
    [("dbf/f1_2017.zip", "San Diego"), ("xbrl/form1-2022.zip", "Idaho Power")],
)
def test_nor_has_an_estimate_from_a_real_form_1(shared, tmp_path, archive, respondent):
    case = api.init(tmp_path / "case", form1=shared / "form1" / archive, respondent=respondent)
    api.build(case, estimate=True, edition="filed", format="pdf,xlsx")
    assert program_words(case.path / "out" / "filed") == set()


def test_the_scan_finds_the_working_editions_words(example):
    api.build(example, format="pdf,xlsx")
    assert {"ledger.csv", "to4", "not provided", "(afcr_plant", "case"} <= program_words(
        example / "out"
    )


@pytest.mark.parametrize(
    ("kind", "said"),
    [
        ("xbrl", ["2017 Form 1, 207.58.g", "Docket No. ____", "on page ____", "Company forecast"]),
        ("journal", ["General ledger, accounts 560-573", "General ledger; accounts 282, 283"]),
        ("next", ["Cycle 6 Informational Filing", "Closing balance of Cycle 6; 2017 Form 1"]),
        ("what-ifs", ["90,000 Stated by the Company"]),
        ("file names", ["Company records (Tax bills)", "Balancing account on 2018-09-30"]),
        (
            "amended",
            ["Docket No. ER19-0001-000, Exhibit No. SDG-2", "October 15, 2018", "A. Signer"],
        ),
        ("amended", ["I attest that", "[1] Line 13: Balances", "page 450.1 of the 2017 Form 1"]),
    ],
)
def test_it_cites_as_a_utility_would(filed, kind, said):
    text = pdf_text(filed(kind)[1] / "filing.pdf")
    assert [each for each in said if each not in text] == []


@pytest.mark.parametrize(
    ("kind", "mark"),
    [("estimate", "ESTIMATE"), ("xbrl", "ILLUSTRATIVE"), ("file names", "ILLUSTRATIVE")],
)
def test_a_mark_stays_on_every_page_and_sheet(filed, kind, mark):
    folder = filed(kind)[1]
    assert all(mark in page.extract_text() for page in PdfReader(folder / "filing.pdf").pages)
    *sheets, _manifest = load_workbook(folder / "filing.xlsx")
    assert all(mark in str(list(sheet.values)[:5]) for sheet in sheets)


@pytest.mark.parametrize(
    ("kind", "said"),
    [
        ("xbrl", ["not part of the filing", "has not been tied", "divide by plant less its"]),
        ("xbrl", ["Give docket, exhibit, posted, filed", "I.B.56 asks", "Preferred Stock Issued"]),
        ("what-ifs", ["was changed outside", "depreciation_rates.csv"]),
        ("file names", ["“tax17.xlsx”", "“see ag_exclusions”"]),
        ("amended", ["was read in percent", "“This is not a filed rate.” is from the note"]),
    ],
)
def test_the_memo_has_what_the_filing_leaves_out(filed, kind, said):
    text = pdf_text(filed(kind)[1] / "preparer-memo.pdf")
    assert [each for each in said if each not in text] == []


def test_the_memo_prices_a_reading_as_a_second_run_does(filed):
    working, folder = filed("xbrl")
    other = api.calc(working.case, set={"readings.afcr_plant": "net"})
    assert f"{other['btrr_eu'] - working['btrr_eu']:,.0f}" in pdf_text(folder / "preparer-memo.pdf")


def test_the_json_is_read_back_whole(filed):
    working, folder = filed("amended")
    assert to4.load(folder / "filing.json") == working.case


@pytest.mark.parametrize("kind", MAKERS)
def test_the_workbook_is_read_back_with_its_figures_and_marks_and_no_file(filed, kind):
    working, folder = filed(kind)
    column = [row[0] for row in load_workbook(folder / "filing.xlsx")["Manifest"].values]
    hidden = zlib.decompress(base64.b64decode("".join(filter(None, column[4:])))).decode()
    assert re.findall(r"\.(?:csv|xlsx|toml|xbrl)\b|--set|see ag_|in percent", hidden) == []
    again = api.calc(folder / "filing.xlsx")
    assert {id: again[id] for id in working} == dict(working)
    for mark in ("estimate,", "illustrative"):
        was, now = (mark in str(each.document.notices).lower() for each in (working, again))
        assert was == now


def test_a_review_of_the_workbook_finds_what_one_of_the_case_does(tmp_path):
    slips = {"payroll_taxes": 13_000, "transmission_om": 9_000_000}
    case = from_xbrl(tmp_path)
    append_text(case / "ledger.csv", "other_adjustments,2017,5000000\n")
    api.build(case, set=slips, edition="filed", out=tmp_path / "out", format="xlsx")
    reviews = api.review(case, set=slips), api.review(tmp_path / "out" / "filing.xlsx")
    was, now = ([(f.check, f.severity, f.effect) for f in each.findings] for each in reviews)
    assert was == now
    assert {"scale", "form1_tie", "other_adjustments"} <= {check for check, _, _ in now}


def test_the_workbook_is_live_in_libreoffice(filed, soffice, tmp_path):
    paths = []
    for kind in ("amended", "other readings"):
        book = load_workbook(filed(kind)[1] / "filing.xlsx")
        named_cell(book, "property_taxes").value = 123_456_789
        book.save(tmp_path / f"{kind}.xlsx")
        paths.append(tmp_path / f"{kind}.xlsx")
    for path in recalculate(soffice, paths, tmp_path):
        expected = api.calc(filed(path.stem)[0].case, set={"property_taxes": 123_456_789})
        values, read_back = named_values(path), api.calc(path)
        for id in ("btrr_eu", "btrr_caiso_hv", "true_up"):
            assert near(expected[id], values[id])
            assert read_back[id] == expected[id] != filed(path.stem)[0][id]


def test_it_is_refused_until_carried_rows_are_updated(example, run):
    replace_text(example / "forecast.csv", "hv_share\n", "hv_share,source\n")
    append_text(
        example / "forecast.csv",
        "Line,transmission,2018-08,5,1,From Cycle 5; bring it up to date\n",
    )
    result = run("build", example, "--edition", "filed")
    assert result.status == 2
    assert "forecast.csv, row 11, Line: The filed edition is refused." in result.err
    assert not (example / "out").exists()
    assert run("build", example, "--format", "json").status == 0


def test_a_workbook_alone_comes_with_its_memo(example, run):
    drop_items(example / "ledger.csv", "gross_load_mwh")
    assert run("build", example, "--edition", "filed", "--format", "xlsx").status == 0
    folder = example / "out" / "filed"
    assert sorted(each.name for each in folder.iterdir()) == ["filing.xlsx", "preparer-memo.xlsx"]
    assert PROGRAM_WORDS.findall(visible_text(folder / "filing.xlsx")) == []


def test_init_copies_tables_in_place_of_blank_ones(tmp_path):
    case = from_xbrl(tmp_path)
    assert (case / "ledger.csv").read_bytes() == (EXAMPLE / "ledger.csv").read_bytes()
    with pytest.raises(to4.InputError, match="none of a case's tables"):
        api.init(tmp_path / "other", tables=tmp_path)
    with pytest.raises(to4.InputError, match="no such folder"):
        api.init(tmp_path / "other", tables=tmp_path / "absent")
    assert not (tmp_path / "other").exists()


def test_an_unknown_edition_and_a_utilitys_workbook_are_refused(example, tmp_path):
    with pytest.raises(to4.InputError, match="Choose working or filed"):
        api.build(example, edition="final")
    book, _ = api.workbook_example(tmp_path / "books")
    with pytest.raises(to4.InputError, match="made from a case"):
        api.build(book, edition="filed")
