"""LibreOffice, recalculating from nothing, must agree with us in every cell."""

import re
from datetime import date

import pytest
from openpyxl import load_workbook

import to4
from reports.workbook import render
from tests.cases import AMENDED_CASES, EXAMPLE_BTRR_EU, KEYED_CASES
from tests.libreoffice import named_cell, named_values, recalculate
from tests.reports.workbook import books
from tests.support import CASES, EXAMPLE, read_rows

WORKED = {name: CASES / name for name in KEYED_CASES} | {each.name: each for each in AMENDED_CASES}
DATED_EDITS = {"return_on_equity.2019-05-01": 0.08, "franchise_fee_rate.before": 0.02}
EDITS = {
    "return_on_equity": 0.112,
    "transmission_plant.2017-06": 5_500_000_000.25,
    "forecast.1.month": date(2019, 8, 1),
    "readings.afcr_plant": "net",
}


def with_wrong_cache(content):
    """So that a value which LibreOffice did not work out for itself is seen."""
    return books.with_parts_changed(
        content, lambda _, text: re.sub(r"</f><v>[^<]*</v>", "</f><v>12345</v>", text)
    )


@pytest.fixture(scope="module")
def documents():
    filings = {name: to4.calculate(path) for name, path in {**WORKED, "example": EXAMPLE}.items()}
    return {name: filing.document for name, filing in filings.items()} | {
        "operators": books.document(books.every_operator()[0]),
        "limits": books.document(books.beyond_limits()[0]),
        "text": books.awkward_text(),
    }


@pytest.fixture(scope="module")
def recalculated(soffice, documents, tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    for name, document in documents.items():
        (folder / f"{name}.xlsx").write_bytes(with_wrong_cache(render(document)))
    for copy, name, edits in (
        ("edited", "example", EDITS),
        ("dated", "every-amendment", DATED_EDITS),
    ):
        edited = books.opened(documents[name])
        cells = books.cells_of(edited, documents[name].values.book)
        for id, value in edits.items():
            cells[id].value = value
        edited.save(folder / f"{copy}.xlsx")
    mistyped = books.opened(documents["operators"])
    named_cell(mistyped, "pick").value = "fourth"
    mistyped.save(folder / "mistyped.xlsx")
    return {path.stem: path for path in recalculate(soffice, sorted(folder.glob("*.xlsx")), folder)}


@pytest.mark.parametrize("name", ["example", *WORKED])
def test_every_cell_agrees(recalculated, documents, name):
    assert books.differences(recalculated[name], documents[name].values) == {}


@pytest.mark.parametrize("name", WORKED)
def test_each_result_of_the_answer_key_is_a_name_with_its_value(recalculated, name):
    named = named_values(recalculated[name])
    for row in read_rows(WORKED[name] / "expected.csv"):
        assert named[row["figure"]] == pytest.approx(float(row["value"]), abs=0.01), row["figure"]


def test_every_cell_follows_edited_dated_values(recalculated):
    values = to4.calculate(WORKED["every-amendment"], changes=DATED_EDITS).document.values
    assert books.differences(recalculated["dated"], values) == {}


def test_every_cell_follows_edited_inputs(recalculated, documents):
    changed = to4.calculate(EXAMPLE, changes={id: str(value) for id, value in EDITS.items()})
    assert abs(changed["btrr_eu"] - EXAMPLE_BTRR_EU) > 1_000_000
    assert books.differences(recalculated["edited"], changed.document.values) == {}


@pytest.mark.parametrize(
    ("name", "make"), [("operators", books.every_operator), ("limits", books.beyond_limits)]
)
def test_small_books_give_their_known_results(recalculated, name, make):
    named, expected = named_values(recalculated[name]), make()[1]
    assert {id: named[id] for id in expected} == pytest.approx(expected, abs=1e-9)


def test_a_mistyped_choice_is_an_error_and_not_a_default(recalculated):
    named = named_values(recalculated["mistyped"])
    assert (named["chosen"], named["summed"]) == ("#N/A", 20.5)


def test_text_is_still_text(recalculated):
    sheet = load_workbook(recalculated["text"], data_only=True)["Summary"]
    labels = {str(cell.value).strip() for cell in sheet["B"]}
    assert labels >= set(books.AWKWARD)
