"""`tie`: the readings that a workbook follows, and where it differs from a case."""

from datetime import datetime
from decimal import Decimal

import pytest

import to4
from tests.support import CASES, EXAMPLE, REFERENCE, copy_case, read_rows, replace_text
from tests.to4.audit.tie.rearranged import write_changed, write_pasted
from to4 import api

BOOKS = REFERENCE / "workbooks" / "formula-rates"
CASE = CASES / "sdge-2017"
NOT_TIED = "has not been tied to a filed SDG&E"


def differences(result):
    return {each["cell"]: each for each in result.data["differences"]}


@pytest.fixture(scope="module")
def tied(statements):
    return api.tie(statements, case=CASE)


def test_the_statements_tie_under_their_two_readings(tied):
    readings = tied.data["readings"]
    assert (readings["afcr_plant"], readings["fees"]) == ("net", "stacked")
    assert set(tied.data["reading_evidence"].values()) == {"settled"}
    assert abs(tied["difference"]) < Decimal("0.01")
    assert not tied.data["differences"]
    assert not tied.findings


def test_each_result_is_matched_to_the_cell_of_the_key(tied):
    key = {row["id"]: row["cell"] for row in read_rows(BOOKS / "statements-cells.csv")}
    matched = {id: cell for id, cell in tied.data["map"].items() if id in key}
    assert {"rate_base", "pyrr", "afcr", "true_up", "btrr_eu", "hv_trr"} <= matched.keys()
    assert matched == {id: key[id] for id in matched}


def test_a_map_serves_with_no_case(statements):
    result = api.tie(statements, map=BOOKS / "statements-cells.csv")
    assert result.data["map"]["om_exclusions.1"] == "Stmt AH!E15"
    assert abs(result["difference"]) < Decimal("0.01")


@pytest.mark.parametrize(
    "fault", read_rows(BOOKS / "statements-faults.csv"), ids=lambda fault: fault["fault"]
)
def test_a_fault_is_told_once_at_its_cell(statements, tmp_path, fault):
    text = fault["content"]
    content = text if text[0] == "=" else text[5:] if text.startswith("text:") else float(text)
    book = write_changed(statements, tmp_path / "book.xlsx", {fault["cell"]: content})
    result = api.tie(book, case=CASE)
    assert [(each.cell, each.effect) for each in result.findings if each.cell] == [
        (fault["cell"], Decimal(fault["effect"]))
    ]
    assert abs(result["unexplained"]) < 1


def test_the_effects_of_many_differences_add_up(statements, tmp_path):
    cells = {
        "BK-1!E19": 38950, "BK-1!E89": "=E73+E81+E87+2500", "Stmt AV!E36": 0.11,
        "Stmt AH!E31": -100, "Forecast!E13": 91000, "TU-1!E10": 36_000_000,
        "Stmt AI!E16": "=ROUND(E14/E12,4)", "Forecast!D14": datetime(2019, 3, 1),
    }  # fmt: skip
    result = api.tie(write_changed(statements, tmp_path / "book.xlsx", cells), case=CASE)
    kinds = {cell: each["kind"] for cell, each in differences(result).items()}
    assert kinds == {
        **dict.fromkeys(["BK-1!E19", "BK-1!E89"], "formula"),
        **dict.fromkeys(["Stmt AV!E36", "Stmt AH!E31", "Forecast!E13", "TU-1!E10"], "input"),
        # The row that moved is a new one, and the case's is not in the workbook.
        **dict.fromkeys(["Forecast!E14", ""], "input"),
        "Stmt AI!E16": "rounding",
    }
    assert abs(result["difference"]) > 1_000_000
    assert abs(result["unexplained"]) < 1


def test_a_typed_number_is_not_taken_for_a_month_that_rounds_to_it(statements, tmp_path):
    cells = {"BK-1!E19": 38950, "Stmt AE!I22": "=I16*I18", "BK-1!E89": "=E73+E81+E87+2500"}
    others = {"Stmt AJ!E10": 137912.448, "Stmt AV!E50": 0.21, "Stmt AH!E31": -100}
    result = api.tie(write_changed(statements, tmp_path / "book.xlsx", cells | others))
    assert differences(result).keys() == cells.keys()


def test_readings_that_move_nothing_are_not_claimed(statements, tmp_path):
    book = write_changed(statements, tmp_path / "b.xlsx", {"AH-1!E12": 0, "BK-1!E120": "=E64"})
    result = api.tie(book)
    assert result.data["readings"]["afcr_plant"] == "gross"
    assert result.data["reading_evidence"]["cpuc_mandated_costs"] == "alike"


def test_pasted_values_tie_to_within_their_rounding(statements, tmp_path):
    book = write_pasted(statements, tmp_path / "book.xlsx")
    result = api.tie(book, case=CASE)
    assert result.data["readings"]["afcr_plant"] == "net"
    assert abs(result["difference"]) < 500
    assert not differences(result)
    with pytest.raises(to4.InputError, match="do not make a whole case"):
        api.tie(book)


def test_a_case_of_another_cycle_is_refused(statements):
    with pytest.raises(to4.InputError, match="Cycle 6, not Cycle 4"):
        api.tie(statements, case=CASES / "every-line")


def basis(case, **options):
    return " ".join(api.calc(case, **options).document.basis)


def test_a_made_up_workbook_vouches_for_nothing(statements, tmp_path):
    case = api.init(tmp_path / "case", workbook=statements)
    api.tie(statements, case=case, record=True)
    assert NOT_TIED in basis(case)
    assert "tied to statements.xlsx" in basis(case)
    assert "tied to statements.xlsx" in " ".join(api.diff(case, case).document.basis)


def test_a_recorded_tie_holds_until_the_case_changes(statements, tmp_path):
    book = write_changed(statements, tmp_path / "filed.xlsx", {"BK-1!B47": None})
    case = copy_case(CASE, tmp_path / "case")
    api.tie(book, case=case, record=True)
    assert NOT_TIED in basis(case)
    assert "fees = stacked, which this filing does not" in basis(case)
    readings = {"readings.afcr_plant": "net", "readings.fees": "stacked"}
    replace_text(case / "ledger.csv", "Illustrative", "Company records")
    assert NOT_TIED not in basis(case, set=readings)
    replace_text(case / "ledger.csv", "5076700000", "5076700001")
    assert NOT_TIED in basis(case, set=readings)
    assert "have changed since" in basis(case)
    (case / "tie.json").write_text("{")
    assert "cannot be read" in basis(case)


def test_every_format_is_written(statements, tmp_path):
    book = write_changed(statements, tmp_path / "book.xlsx", {"BK-1!E19": 38950})
    paths = api.tie(book, case=CASE).write(tmp_path / "out")
    assert {path.suffix for path in paths} == {".pdf", ".xlsx", ".html", ".json", ".csv"}
    assert "BK-1!E19" in (tmp_path / "out" / "tie.html").read_text("utf-8")


def test_an_item_that_the_workbook_has_no_line_for_is_named(statements):
    (finding,) = api.tie(statements, case=EXAMPLE).findings
    assert finding.cell == "Stmt AD!I17"
    assert "Organization, Franchises" in finding.message


def test_figures_typed_to_seven_digits_are_rounding(statements, tmp_path):
    cells = {"Stmt AD!I29": 5255334, "BK-1!E23": 0.1135054}
    result = api.tie(write_changed(statements, tmp_path / "book.xlsx", cells), case=CASE)
    assert {each["kind"] for each in result.data["differences"]} == {"rounding"}
    assert result.data["reading_evidence"]["fees"] == "settled"
    assert abs(result["difference"]) < 1000
    assert abs(result["unexplained"]) < 5
