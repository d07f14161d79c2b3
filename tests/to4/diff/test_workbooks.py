"""Comparing two of a utility's workbooks."""

from decimal import Decimal

import pytest
from openpyxl import load_workbook

from tests.libreoffice import edit
from tests.support import EXAMPLE, read_rows
from tests.to4.workbooks import edits
from tests.to4.workbooks.sheets import STAND_INS, STATEMENTS, write_book
from to4 import api
from to4.diff.cell_matching import CellMatching
from to4.diff.sequences import Traits, line_up
from to4.diff.workbook_comparison import WorkbookComparison
from to4.workbooks.opening import OpenedWorkbook, open_workbook


@pytest.fixture(scope="module")
def edited(soffice, tmp_path_factory):
    programs = {name: getattr(edits, name) for name in dir(edits) if name.isupper()}
    return edit(soffice, STATEMENTS, programs, tmp_path_factory.mktemp("edited"))


def compared(before, after, **options):
    result = api.diff(before, after, **options)
    changes = result.data["changes"]
    assert sum(each["effect"] for each in changes) == result["change"]
    return result, {each["cell"]: each for each in changes}


def saved_result(path):
    return Decimal(repr(load_workbook(path, data_only=True)["BK-1"]["E152"].value)) * 1000


def test_moved_rows_columns_and_sheets_are_no_changes(edited):
    result, changes = compared(STATEMENTS, edited["REARRANGED"])
    assert changes == {}
    assert result.result == "Tab 100!F155"
    assert "Sheet BK-1 is now Tab 100." in result.data["layout"]


def test_formulas_are_told_from_inputs_and_from_ranges_that_grew(edited):
    result, changes = compared(STATEMENTS, edited["REVISED"])
    assert {cell: each["kind"] for cell, each in changes.items()} == {
        "BK-1!E19": "formula",
        "Stmt AV!E36": "input",
        "Stmt AQ!E10": "input",
        "Stmt AU!E11": "input",
        "Stmt AU!E13": "range",
    }
    added = changes["Stmt AU!E11"]
    assert (added["before"], added["after"], added["effect"] < 0) == (None, -450, True)
    assert changes["Stmt AU!E13"]["effect"] == 0
    change = saved_result(edited["REVISED"]) - saved_result(STATEMENTS)
    assert abs(result["change"] - change) < Decimal("0.01")


def test_next_years_workbook_has_only_changed_inputs(edited):
    result, changes = compared(STATEMENTS, edited["NEXT_YEAR"])
    assert {each["what"] for each in changes.values()} == {"input changed"}
    assert changes["AD-1!C22"]["cell_before"] == "AD-1!C21"
    assert result.data["layout"] == []
    assert abs(result["after"] - saved_result(edited["NEXT_YEAR"])) < Decimal("0.02")


def test_a_removed_row_and_a_changed_code_take_their_effects(edited):
    result, changes = compared(STATEMENTS, edited["SHORTENED"])
    assert (changes["AH-1!E10"]["what"], changes["AH-1!E10"]["effect"]) == (
        "input removed",
        result["change"],
    )
    assert compared(STATEMENTS, edited["RECODED"])[1].keys() == {"AH-1!D11", "Stmt AV!E36"}


def test_an_old_formula_is_carried_into_the_new_layout(edited):
    matching = CellMatching(open_workbook(STATEMENTS), open_workbook(edited["REARRANGED"]))
    assert matching.later("BK-1!E35") == "Tab 100!F38"
    assert matching.carried_formula("BK-1!E35") == "=F24+F28+SUM(F30:F36)"


@pytest.mark.parametrize("name", ["statements", "attachment-h"])
def test_each_planted_fault_is_the_one_change_and_has_its_effect(name):
    sound = open_workbook(STAND_INS / f"{name}.xlsx")
    for fault in read_rows(STAND_INS / f"{name}-faults.csv"):
        cell, content = fault["cell"], fault["content"]
        faulty = OpenedWorkbook(sound.path, sound.model)
        faulty.labels = sound.labels
        is_number = not content.startswith(("=", "text:"))
        faulty.changes = {cell: float(content) if is_number else content.removeprefix("text:")}
        faulty.values = sound.model.changed(faulty.changes)
        comparison = WorkbookComparison(sound, faulty)
        is_formula = content.startswith("=") or sound.model.formula(cell)
        kind = "formula" if is_formula else "input"
        assert [(each.id, each.kind) for each in comparison.changes] == [(cell, kind)]
        assert abs(comparison.effects[0] - Decimal(fault["effect"])) <= Decimal("0.02"), fault


def book(path, rows):
    return write_book(path, {"S": rows})


def test_a_changed_formula_is_priced_on_the_new_inputs(tmp_path):
    before = book(tmp_path / "a.xlsx", "Plant|1000\nRate|10%\nRevenue Requirement|=B1*B2")
    after = book(tmp_path / "b.xlsx", "Plant|2000\nRate|20%\nRevenue Requirement|=B1*B2*1.5")
    effects = {cell: each["effect"] for cell, each in compared(before, after)[1].items()}
    assert effects == {"S!B3": 200, "S!B1": 150, "S!B2": 150}


def test_a_row_that_the_sum_does_not_take_in_is_listed_with_no_effect(tmp_path):
    before = book(tmp_path / "a.xlsx", "O&M|100\nTaxes|50\nRevenue Requirement|=SUM(B1:B2)")
    after = book(tmp_path / "b.xlsx", "O&M|100\nTaxes|50\nRent|70\nRevenue Requirement|=SUM(B1:B2)")
    (change,) = compared(before, after)[1].values()
    assert (change["label"], change["what"], change["effect"]) == ("Rent", "input added", 0)


def test_a_formula_left_pointing_at_the_old_place_is_a_change(tmp_path):
    before = book(tmp_path / "a.xlsx", "O&M|100\nTaxes|50\nRevenue Requirement|=B1+B2")
    after = book(tmp_path / "b.xlsx", "O&M|100\nRent|70\nTaxes|50\nRevenue Requirement|=B1+B2")
    change = compared(before, after)[1]["S!B4"]
    assert (change["what"], change["effect"]) == ("same text, other cells", 20)


def test_with_no_result_the_changes_are_listed_without_effects(tmp_path):
    path = book(tmp_path / "a.xlsx", "Panels|400\nPrice|90\nCost|=B1*B2")
    (change,) = api.diff(path, path, set="B2=100").data["changes"]
    assert (change["cell"], change["effect"]) == ("S!B2", None)
    assert compared(path, path, set="B2=100", result="B3")[0]["change"] == 4000


def test_a_workbook_is_not_compared_with_a_case(run):
    assert "to4 tie" in run("diff", EXAMPLE, STATEMENTS).err


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("a1 b2 c3", "c3 a1 b2", {0: 1, 1: 2, 2: 0}),
        ("o1 o2 o3", "o1 o9 o2 o3", {0: 0, 1: 2, 2: 3}),
        ("d1 j2 d3", "d3 j4 d5", {0: 0, 1: 1, 2: 2}),
        ("j1 f2 j3 f4", "j3 f4 x9 j5 f6", {0: 0, 1: 1, 2: 3, 3: 4}),
        ("a1 b2 c3", "a1 x2 c3", {0: 0, 1: 1, 2: 2}),
    ],
    ids=["moved", "repeated labels", "closing becomes opening", "a year rolls on", "reworded"],
)
def test_rows_are_lined_up(old, new, expected):
    def traits(text):
        return {at: Traits(x[0], x, frozenset(x)) for at, x in enumerate(text.split())}

    assert line_up(traits(old), traits(new)) == expected
