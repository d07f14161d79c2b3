import random
from decimal import Decimal

import pytest

from form1_inputs.form1.citations import parse_citation
from form1_inputs.form1.cited import open_form1
from tests.form1_inputs.form1.makers import ELECTRIC, fact, instance, plant, saved
from tests.form1_inputs.form1.test_dbf import archive
from tests.support import REFERENCE, read_rows

SPELLINGS = {
    "354.21.b": ["p354.21.b", "354.21b", "FF1 354.21b", "(354.21.b)", "354-355; 21; b", "p354.21"],
    "207.58.g": [
        "FF1 p. 207, l. 58, col. g",
        "FF1 207 L58 C(g)",
        "207/58/g",
        "FF1 204\u2013207, L. 58, col. g",
        "FERC Form No. 1, page 207, column (g), line 58",
        "FF1 page 207 line 58g",
        "Form 1: 207.58.g (Note B)",
        "p207:58:g",
        "207-58-g",
        "FF1 p. 207, line 58",
        "Transmission Plant (350-359.1) (207.58.g)",
        "F1 P207 L58 Cg",
        "p.207, l.58, c.g",
        "p. 207, l. 58, c. g",
        "FF1 p.207 Total Transmission Plant, line 58, col. g",
        "Ln 58, col (g) of FF1 page 207",
        "Line 58, Column g, Page 207",
        "p207.58.g - Transmission; Line 3",
    ],
    "321.112.b": ["320-323; 112; b", "Page 321, Line 112, Column (b)", "321, 112, b"],
    "219.25.c": ["Pg 219 Ln 25 Col c", "2022 Form 1, 219.25.c", "219.25(c)"],
    "234.18.c": ["Subtotal - p234.18.c"],
    "112.12.c": ["Less Account 216.1 (112.12.c) (enter negative)"],
    "207.84.14.g": ["207.84.14.g", "204-207; 84.14; g"],
    "401.29.d": ["401b.29.d"],
    "227.6.c + 227.16.c": ["p227.6.c & 16.c", "227.6.c & .16.c", "p227.6c and 16c"],
    "336.7.b + 336.7.c + 336.7.d": ["336.7.b&c&d", "p336.7b,c,d", "336.7.b-d", "336.7.bcd"],
    "205.5.g + 207.99.g": ["205.5.g & 207.99.g", "p205.5.g + p207.99.g", "204-207; 5 & 99; g"],
    "219.28.c + 200.21.c": ["219.28.c & 200.21.c", "Pg 219 Ln 28 Col c plus Pg 200 Ln 21 Col c"],
    "321.112.b - 321.96.b": [
        "321.112.b less 321.96.b",
        "321.112.b - 321.96.b",
        "p321.112.b - 96.b",
        "Page 321, Line 112 minus Line 96, Column b",
        "FF1 321 L112 C(b) less L96 C(b)",
    ],
    "321.112.b - 321.88.b - 321.92.b": [
        "321.112.b less 321.88.b & 92.b",
        "321.112.b - (321.88.b + 321.92.b)",
        "Page 321, line 112 less lines 88 and 92, col. b",
    ],
    "275.2.k - 234.8.c + 277.9.k": ["275.2.k - 234.8.c + 277.9.k"],
    "336.7.f - 336.7.c": ["336.7.f less c", "p336.7.f - 336.7.c"],
    "354.24.b + 354.25.b + 354.26.b": ["354.24,25,26.b", "p354 lines 24, 25 and 26 col b"],
    "117.62.c + 117.63.c + 117.64.c - 117.65.c - 117.66.c + 117.67.c": [
        "117.62-67.c",
        "(117, sum of 62.c through 67.c)",
        "p117.62c through 67c",
        "Sum of 117.62.c to 117.67.c",
        "114-117; 62 thru 67; c",
    ],
    "(206.58.b + 207.58.g) / 2": ["Average of 206.58.b and 207.58.g", "204-207; 58; b & g"],
    "(207.58.g + 206.58.b) / 2": ["FF1, page 207 Col.(g) & pg. 206 Col. (b), ln 58"],
}  # fmt: skip


@pytest.mark.parametrize(
    ("text", "usual"), [(text, usual) for usual, texts in SPELLINGS.items() for text in texts]
)
def test_each_spelling(text, usual):
    citation = parse_citation(text)
    assert (str(citation), citation.is_partial) == (usual, False)


@pytest.mark.parametrize(
    "text",
    [
        "(page 3, line 29)",
        "Attachment H-4A, page 2, line 14, col. 5",
        "Less Account 216.1",
        "Accounts 350.1 a and 350.2",
        "Transmission Plant (350-359.1)",
        "Other Paid-In Capital (208-211)",
        "12/31/2017",
        "December 31, 2022",
        "$1,207.58 a month",
        "Line 112 + Line 114",
        "Sum Lines 110 thru 118",
        "230 kV and 115 kV",
        "Order No. 864, page 112, line 3",
        "FERC Form 714, page 200, line 3",
        "Amounts with a Form 1 citation are from the 2022 FERC Form No. 1.",
        "Form 1 balance of account 219",
        "Docket ER19-221-000",
        "18 CFR 35.19a",
    ],
)
def test_what_is_no_citation(text):
    assert parse_citation(text) is None


@pytest.mark.parametrize(
    "text",
    [
        "p219.28.c (footnote)",
        "Portion of 323.189.b",
        "207.58.g less Attachment 5",
        "207.58.g less Line 4",
        "p207.58.g - 13 month average",
        "227.8.c x 50%",
    ],
)
def test_a_part_of_a_line(text):
    citation = parse_citation(text)
    assert (citation.is_partial, len(citation.terms)) == (True, 1)


@pytest.mark.parametrize("text", ["214.x.d", "263.i", "FF1 p356", "p356.1"])
def test_a_page_with_no_line_to_read(text):
    assert parse_citation(text, under_form1_heading=True).terms == ()


def value(form, text):
    return form.value(parse_citation(text))


def test_a_blank_line_is_nil_and_a_missing_page_is_not(tmp_path):
    facts = (
        plant(9),
        fact("InterestOnLongTermDebt", 50, 2022),
        fact("AmortizationOfPremiumOnDebtCredit", 3, 2022),
        fact("AccumulatedDeferredIncomeTaxes", 4, "2022-12-31", ELECTRIC),
        fact("ElectricPlantInService", 1, "2022-12-31"),
        fact("ElectricPlantInService", 2, "2022-12-31"),
    )
    form = open_form1(saved(tmp_path, {"a.xbrl": instance(*facts)}))
    assert [value(form, text) for text in ("207.58.g", "207.57.g", "117.61-67.c")] == [9, 0, 47]
    assert value(form, "354.21.b") == "the filing lacks page 354"
    assert "conflict" in value(form, "207.104.g")
    assert "lays out the rows" in value(form, "234.2-8.c")


def test_a_dbf_row_is_found_by_its_label_where_rows_have_moved(tmp_path):
    form = open_form1(saved(tmp_path, archive()), "7")
    assert [value(form, text) for text in ("206.58.b", "207.58.g", "219.25.c")] == [400, 500, 120]


@pytest.mark.parametrize(
    ("book", "file", "title"),
    [
        ("statements", "dbf/f1_2017.zip", "SAN DIEGO GAS & ELECTRIC COMPANY"),
        ("attachment-h", "xbrl/form1-2022.zip", "Pennsylvania Electric Company"),
    ],
)
def test_every_cited_value_of_the_real_filings(shared, book, file, title):
    form = open_form1([shared / "form1" / file], titles=["Formula Rate", title])
    rows = read_rows(REFERENCE / "workbooks" / "formula-rates" / f"{book}-citations.csv")
    found = {row["citation"]: value(form, row["citation"]) for row in rows}
    assert {
        text: str(each) if isinstance(each, Decimal) else "" for text, each in found.items()
    } == {row["citation"]: row["form1_value"] for row in rows}


def test_no_jumble_of_citation_words_breaks_the_parser():
    words = (
        "FF1 p page 207 321 320-323 58 112 84.14 0 9999999 g b x c( ) . , ; & + - less thru l col"
    )
    choose = random.Random(1).choices
    texts = [glue.join(choose(words.split(), k=9)) for glue in ("", " ") for _ in range(1500)]
    found = [citation for citation in map(parse_citation, texts) if citation]
    assert len(found) > 100
    assert all(100 <= place.page <= 450 for each in found for place in each.places)
