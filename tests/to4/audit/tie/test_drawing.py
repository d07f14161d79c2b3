"""`init --workbook`: a case from a workbook's inputs."""

from decimal import Decimal

import openpyxl
import pytest

import to4
from form1_inputs.case.items import ITEMS
from form1_inputs.case.reader import read_case
from tests.support import CASES, read_rows, write_rows
from tests.to4.audit.tie.rearranged import (
    ADDITIONS,
    MONTHS,
    write_changed,
    write_pasted,
    write_rearranged,
)
from tests.to4.audit.tie.reworded import READINGS, write_reworded
from to4 import api
from to4.audit.tie.vocabulary import INPUT_WORDINGS, inputs_named, words_of
from to4.formula.parameters import PARAMETERS

KEY = read_case(CASES / "sdge-2017")


def amounts(case):
    totals = {key: sum(row.amount for row in rows) for key, rows in case.entries().items()}
    return {key: amount for key, amount in totals.items() if amount}


def additions(case):
    return [(r.project, r.kind, r.month, r.amount, r.hv_share) for r in case.forecast]


def sales(case):
    return sorted((r.month, r.kwh, r.revenue or 0, r.true_up_revenue or 0) for r in case.sales)


@pytest.fixture(scope="module")
def drawn(statements, tmp_path_factory):
    return api.init(tmp_path_factory.mktemp("drawn") / "case", workbook=statements)


def test_every_input_of_the_statements_is_taken_with_its_cell(drawn):
    case = to4.load(drawn)
    assert (case.utility, case.cycle) == (KEY.utility, 6)
    assert amounts(case) == amounts(KEY)
    assert additions(case) == additions(KEY)
    assert sales(case) == sales(KEY)
    assert not case.parameters
    assert not case.interest_rates
    assert case.entries()["wages_total", "2017", ""][0].source.text.endswith("Stmt AI!E10")
    assert "illustrative" in case.note


def test_the_case_computes_what_the_workbook_saved(drawn, statements):
    saved = openpyxl.load_workbook(statements, data_only=True)["BK-1"]["E152"].value
    assert float(api.calc(drawn)["btrr_eu"]) == pytest.approx(saved * 1000, abs=0.01)


def test_the_map_agrees_with_the_key(drawn, statements):
    written = {row["id"]: row for row in read_rows(drawn.path / "map.csv")}
    key = read_rows(statements.with_name("statements-cells.csv"))
    shared = [row for row in key if row["id"] in written and row["unit"] == "thousands"]
    assert len(shared) > 140
    for row in shared:
        assert {name: written[row["id"]][name] for name in row} == row


def test_a_corrected_map_overrules_and_a_blank_row_stays_blank(drawn, statements, tmp_path):
    rows = read_rows(drawn.path / "map.csv")
    for row in rows:
        if row["id"] == "payroll_taxes":
            row["cell"] = ""
        elif row["id"] == "south_georgia_adjustment":
            row |= {"cell": "'Stmt AR'!$E$10", "sign": "-1", "unit": "dollars"}
    write_rows(tmp_path / "map.csv", rows)
    new = api.init(tmp_path / "case", workbook=statements, map=tmp_path / "map.csv")
    expected = amounts(KEY) | {("south_georgia_adjustment", "2017", ""): 300}
    del expected["payroll_taxes", "2017", ""]
    assert amounts(read_case(new.path)) == expected
    assert additions(new.case) == additions(KEY)
    assert new.drawn.wanted == ["payroll_taxes"]


@pytest.mark.parametrize(
    ("row", "message"),
    [("bonds,Nowhere!A1", "Nowhere"), ("bonds,Stmt AV!B11", "holds no number"),
     ("general_plant.2014-12,AD-2!C34", "no use for")],
)  # fmt: skip
def test_a_bad_map_is_refused_by_row(statements, tmp_path, row, message):
    (tmp_path / "map.csv").write_text(f"id,cell\n{row}\n")
    with pytest.raises(to4.InputError, match=f"map.csv, row 2.*{message}"):
        api.init(tmp_path / "case", workbook=statements, map=tmp_path / "map.csv")
    assert not (tmp_path / "case").exists()


def test_other_wording_units_signs_year_and_readings(statements, tmp_path):
    key = statements.with_name("statements-cells.csv")
    inputs = write_reworded(statements, key, tmp_path / "book.xlsx")
    new = api.init(tmp_path / "case", workbook=tmp_path / "book.xlsx")
    found = {f"{item}.{period}": amount for (item, period, _), amount in amounts(new.case).items()}
    expected = {
        id if "." in id else f"{id}.2019": amount
        for id, amount in inputs.items()
        if amount and id.partition(".")[0] in ITEMS
    }
    assert len(expected) > 120
    assert {id: found.get(id) for id in expected} == expected
    assert {k: v.value for k, v in new.case.parameters.items()} == {
        "return_on_equity": Decimal("0.106")
    }
    assert new.drawn.readings == {k: v for k, v in READINGS.items() if v != "gross"}
    assert abs(new.drawn.difference) < 1


def test_additions_by_voltage_and_sales_across_the_page(statements, tmp_path):
    new = api.init(tmp_path / "case", workbook=write_rearranged(statements, tmp_path / "b.xlsx"))
    assert amounts(new.case) == amounts(KEY)
    assert sales(new.case) == sales(KEY)
    assert {(str(r.month), r.amount, r.hv_share) for r in new.case.forecast} == {
        (f"{MONTHS[position]:%Y-%m}", amount * 1000, share)
        for position, pair in ADDITIONS.items()
        for amount, share in zip(pair, (1, 0), strict=True)
        if amount
    }


def test_a_vague_label_is_settled_by_its_effect_or_left_blank(statements, tmp_path):
    labels = {"Stmt AK!B10": "County levies", "Stmt AK!B16": "Burden", "Stmt AV!B48": "Gross-up"}
    new = api.init(tmp_path / "c", workbook=write_changed(statements, tmp_path / "b.xlsx", labels))
    expected = amounts(KEY)
    del expected["equity_afudc_depreciation", "2017", ""]
    assert amounts(new.case) == expected
    assert new.drawn.unmatched == ["Stmt AV!E48 (Gross-up)"]


def test_amounts_of_either_sign_and_an_incentive_project(statements, tmp_path):
    cells = {f"AD-1!F{row}": 100_000 for row in range(9, 22)}
    cells |= {"Stmt AF!E11": 300, "Stmt AF!G11": 400, "Stmt AJ!E11": -2000, "BK-1!E143": -700}
    cells |= {"Interest TU!D10": -5000, "Stmt AR!E11": -800, "Stmt Misc.!E12": -500}
    new = api.init(tmp_path / "c", workbook=write_changed(statements, tmp_path / "b.xlsx", cells))
    found = {key[:2]: amount for key, amount in amounts(new.case).items()}
    assert found["incentive_adit", "2017-12"] == 400_000
    assert found["incentive_depreciation", "2017"] == 2_000_000
    assert found["other_adjustments", "2017"] == -700_000
    assert found["previous_true_up", "2017"] == -5_000_000
    assert found["excess_deferred_tax_amortization", "2017"] == 800_000
    assert found["regulatory_assets", "2016-12"] == -500_000
    assert abs(new.drawn.difference) < 1


def test_pasted_values_give_only_what_is_cited(statements, tmp_path):
    new = api.init(tmp_path / "case", workbook=write_pasted(statements, tmp_path / "b.xlsx"))
    found, expected = amounts(new.case), amounts(KEY)
    assert len(found) > 25
    assert all(abs(amount - expected[key]) <= 500 for key, amount in found.items())


def test_a_filing_of_our_own_stripped_of_its_names(tmp_path):
    key = to4.load(CASES / "every-line")
    book = openpyxl.load_workbook(to4.calculate(key).write(tmp_path, ["xlsx"])[0])
    del book["Manifest"]
    book.defined_names.clear()
    book.save(tmp_path / "plain.xlsx")
    case = to4.load(api.init(tmp_path / "case", workbook=tmp_path / "plain.xlsx"))
    assert amounts(case) == amounts(key)
    assert sorted(additions(case), key=str) == sorted(additions(key), key=str)
    assert sales(case) == sales(key)


def test_another_formula_gives_only_the_same_items(statements, tmp_path):
    new = api.init(tmp_path / "case", workbook=statements.with_name("attachment-h.xlsx"))
    found = {key[:2]: amount for key, amount in amounts(new.case).items()}
    cited = read_rows(statements.with_name("attachment-h-citations.csv"))
    wages = next(row for row in cited if row["cell"] == "Appendix A!H10")
    assert found["wages_transmission", "2022"] == Decimal(wages["form1_value"])
    # Its intangible plant includes accounts 301 and 302, and its supplies are transmission's.
    others = {"intangible_plant", "materials_and_supplies", "revenue_credits", "transmission_adit"}
    assert others.isdisjoint(item for item, _ in found)
    assert not new.case.forecast
    assert not new.case.sales


def test_every_input_has_a_wording_that_its_own_label_fits():
    assert INPUT_WORDINGS.keys() >= ITEMS.keys() | PARAMETERS.keys()
    for name, item in ITEMS.items():
        assert inputs_named(words_of(item.label)) == (name,), item.label


def test_the_command_says_what_it_took(run, statements, tmp_path):
    outcome = run("init", tmp_path / "case", "--workbook", statements)
    assert "afcr_plant = net, fees = stacked" in " ".join(outcome.out.split())
