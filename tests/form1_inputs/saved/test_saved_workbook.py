import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from openpyxl import Workbook
from openpyxl.worksheet.formula import ArrayFormula

import to4
from form1_inputs.saved import identity, read_saved
from reports.document import FORMAT
from reports.workbook import render
from statements import InputError, Source
from tests.cases import EXAMPLE_BTRR_EU, edit_rows, near
from tests.form1_inputs.saved.files import Built
from tests.reports.workbook.books import AWKWARD, with_parts_changed
from tests.support import EXAMPLE

PLANT = "transmission_plant.2017-06"


def refusal(path):
    with pytest.raises(InputError) as caught:
        to4.load(path)
    return str(caught.value)


def test_reader_and_writers_are_of_one_format():
    assert identity.FORMAT == FORMAT


def test_an_untouched_workbook_is_its_case_and_builds_itself_again(built):
    saved = read_saved(built.xlsx)
    assert (saved.case, saved.edits, saved.altered) == (built.filing.case, [], [])
    assert saved.figures.keys() == built.filing.keys()
    assert near(saved.figures["btrr_eu"], EXAMPLE_BTRR_EU)
    assert render(to4.calculate(built.xlsx).document) == built.xlsx.read_bytes()


def test_edits_are_read_with_their_cells_and_nothing_else_is(built, tmp_path):
    typed = {
        "return_on_equity": 0.11,
        "readings.fees": "Stacked",
        "forecast.1.month": date(2019, 8, 15),
        "forecast.2.month": built.cells["forecast.2.month"].value.replace(day=20),
        PLANT: 5.5e9,
    }
    saved = read_saved(built.edited_workbook(tmp_path, typed))
    assert {each.name: each.value for each in saved.edits} == {
        "return_on_equity": "0.11",
        "readings.fees": "stacked",
        "forecast.1.month": "2019-08",
        PLANT: "5500000000",
    }
    for edit in saved.edits:
        assert edit.source == Source(f"edited.xlsx, {built.where(edit.name)}")
    assert (saved.altered, saved.case.remarks) == ([], built.filing.case.remarks)
    assert saved.case.ledger == built.filing.case.ledger
    assert "btrr_eu" not in saved.figures
    assert "edited.xlsx" in saved.case.digests


def test_altered_cells_are_named_and_not_followed(built, tmp_path):
    rate_base = built.cells["rate_base"].value
    afcr = built.cells["afcr"]
    typed = {
        "btrr_eu": 800_000_000,
        "rate_base": f"{rate_base}+1000000",
        "Summary:btrr_caiso": None,
        "first_weighted_month": date(2018, 1, 1),
        "afcr": ArrayFormula(afcr.coordinate, f"{afcr.value}*2"),
    }
    path = built.edited_workbook(tmp_path, typed)
    altered = {each.id: each for each in read_saved(path).altered}
    assert altered.keys() == typed.keys()
    assert (altered["btrr_eu"].present, altered["btrr_eu"].value) == ("800000000", 800_000_000)
    assert (altered["rate_base"].original, altered["rate_base"].value) == (rate_base, None)
    assert altered["rate_base"].sheet == "BK-1"
    assert altered["first_weighted_month"].value == 43101
    filing = to4.calculate(path)
    assert near(filing["btrr_eu"], EXAMPLE_BTRR_EU)
    warned = {each.name: each for each in filing.findings if each.check == "altered_formula"}
    assert warned.keys() == typed.keys()
    assert built.where("btrr_eu") in warned["btrr_eu"].where
    (rebuilt,) = filing.write(tmp_path, "json")
    assert to4.load(rebuilt).remarks == built.filing.case.remarks


def test_each_unusable_input_is_a_problem_that_names_its_cell(built, tmp_path):
    typed = {
        PLANT: None,
        "transmission_plant.2017-07": "5,000",
        "transmission_plant.2017-08": "#REF!",
        "transmission_plant.2017-09": "=1+1",
        "transmission_plant.2017-10": True,
        "transmission_plant.2017-11": date(2017, 11, 1),
        "transmission_plant.2017-12": 1e300,
        "forecast.1.month": 2019,
        "readings.fees": "neither",
        "return_on_equity": 10.05,
    }
    message = refusal(built.edited_workbook(tmp_path, typed))
    assert message.startswith(f"{len(typed)} problems")
    for id in typed:
        assert f"{built.where(id)}, {id}:" in message


def test_formulas_as_excel_saves_them_raise_no_alarm(built, tmp_path):
    """Excel shares a formula that is filled down, and drops quotes that it does not need."""
    first, second = (built.cells[f"forecast.{n}.weight"] for n in (1, 2))
    assert second.row == first.row + 1
    span = f"{first.coordinate}:{second.coordinate}"
    swaps = {
        f"<f>{first.value[1:]}</f>": f'<f t="shared" ref="{span}" si="0">{first.value[1:]}</f>',
        f"<f>{second.value[1:]}</f>": '<f t="shared" si="0"/>',
        "<v>0.1005</v>": "<v>1.0050000000000001E-1</v>",
    }
    swapped = set()

    def as_excel(_name, text):
        for old, new in swaps.items():
            swapped.update([old] if old in text else [])
            text = text.replace(old, new)
        text = re.sub(r"'([A-Za-z]+)'!", r"\1!", text)
        return text.replace(")/12<", ") / 1.2E+1<")

    path = tmp_path / "excel.xlsx"
    path.write_bytes(with_parts_changed(built.xlsx.read_bytes(), as_excel))
    assert swapped == swaps.keys()
    saved = read_saved(path)
    assert (saved.case, saved.edits, saved.altered) == (built.filing.case, [], [])


def test_numbers_typed_outside_the_lines_are_remarked(built, tmp_path):
    def scribble(workbook):
        workbook["AD"]["H9"] = 5_000_000
        workbook["WP-6"].append([None, "New line", date(2018, 5, 1), 1e6])
        workbook["WP-6"].cell(built.cells["forecast.1.amount"].row, 2).value = "Renamed"
        workbook.create_sheet("Mine", 0)["B2"] = 7

    filing = to4.calculate(built.edited_workbook(tmp_path, change=scribble))
    places = [each.where for each in filing.findings if each.check == "not_read"]
    assert [re.search("sheet (.*),", each)[1] for each in places] == ["AD", "WP-6", "WP-6", "Mine"]


def test_what_was_moved_without_its_references_is_refused(built, tmp_path):
    def rearrange(workbook):
        del workbook["AE"]
        workbook["AF"].title = "Credits"
        workbook["AH"].delete_rows(built.cells["om_expense"].row)
        workbook["WP-1"].insert_cols(3)
        labels = workbook["WP-2"]["B"]
        labels[7].value, labels[8].value = labels[8].value, labels[7].value
        forecast, row = workbook["WP-6"], built.cells["forecast.1.amount"].row
        forecast.append([cell.value for cell in forecast[row]])

    message = refusal(built.edited_workbook(tmp_path, change=rearrange))
    for words in (
        "The sheet AE was deleted",
        "The sheet AF was deleted, or renamed",
        "sheet AH: It has lost line",
        "sheet WP-1: The column",
        "beside another line's number",
        "A row was added",
    ):
        assert words in message


def test_awkward_names_and_long_decimals_come_back_as_they_were(example, tmp_path):
    names = iter([*AWKWARD, "_x000A_ a\x07b", "#REF!"])
    amount = "1234567.12345678901234567891"
    edit_rows(example / "forecast.csv", lambda row: row | {"amount": amount})
    case = to4.load(example)
    forecast = tuple(row.model_copy(update={"project": next(names)}) for row in case.forecast)
    case = case.model_copy(update={"forecast": forecast, "note": "7"})
    built = Built(to4.calculate(case), tmp_path)
    saved = read_saved(built.xlsx)
    assert (saved.case, saved.edits, saved.altered) == (case, [], [])
    assert saved.case.forecast[0].amount == Decimal(amount)


@pytest.mark.parametrize(
    ("cell", "value", "words"),
    [
        ("A2", "3", "Install a newer to4"),
        ("A5", "AAAA", "changed or damaged"),
        ("A1", None, "not a workbook that to4"),
    ],
)
def test_a_changed_manifest_is_refused(built, tmp_path, cell, value, words):
    def change(workbook):
        workbook["Manifest"][cell] = value

    assert words in refusal(built.edited_workbook(tmp_path, change=change))


def test_other_files_are_refused(built, tmp_path):
    path = tmp_path / "other.xlsx"
    Workbook().save(path)
    assert "not a workbook that to4 wrote" in refusal(path)
    path.write_bytes(render(replace(to4.calculate(EXAMPLE).document, name="review", case=None)))
    assert "'review' output, not a filing" in refusal(path)
    path.write_bytes(built.xlsx.read_bytes()[:50_000])
    assert "truncated" in refusal(path)
    path.write_text("item,amount\n", encoding="utf-8")
    assert "not an Excel workbook" in refusal(path)
