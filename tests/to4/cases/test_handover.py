"""What one cycle hands the next is never lost or stale without a word."""

import shutil

import pytest

import to4
from tests.cases import drop_items, edit_rows, json_of
from tests.support import REFERENCE, append_text, read_rows, replace_text
from to4.cases.carried_rows import rows_to_update


@pytest.fixture
def chain(tmp_path):
    return shutil.copytree(REFERENCE / "faults" / "cycles", tmp_path / "chain")


def said(case, check):
    return [each for each in to4.calculate(case).findings if each.check == check]


def test_next_writes_the_sales_to_fill_for_both_years(run, chain):
    assert run("next", chain / "c7", chain / "new").status == 0
    rows = read_rows(chain / "new" / "sales.csv")
    assert len(rows) == 24 * 3
    assert {(row["revenue"], row["true_up_revenue"]) for row in rows} == {("", "")}
    assert {(row["month"][:4], bool(row["kwh"])) for row in rows} == {
        ("2019", True),
        ("2020", False),
    }
    assert run("calc", chain / "new").err.count("sales.csv") == 1


def test_next_writes_a_blank_row_for_each_listed_exclusion(chain):
    to4.api.next(chain / "c6", chain / "new")
    rows = [
        row for row in read_rows(chain / "new" / "ledger.csv") if row["item"] == "om_exclusions"
    ]
    assert [(row["amount"], row["note"]) for row in rows] == [
        ("", "Grid management charge"),
        ("", "Balancing account charges in 566"),
    ]


def test_an_optional_amount_that_is_left_blank_is_not_lost_without_a_word(chain):
    assert not said(chain / "c7", "dropped_amount")
    drop_items(chain / "c7" / "ledger.csv", "om_exclusions")
    (finding,) = said(chain / "c7", "dropped_amount")
    assert (finding.severity, finding.name) == ("warning", "om_exclusions")
    assert "6,500,000" in finding.message
    changed = to4.calculate(chain / "c7", changes={"om_exclusions": 1})
    for result in (changed, to4.api.review(chain / "c7")):
        assert "dropped_amount" not in {each.check for each in result.findings}


@pytest.mark.parametrize(("cycle", "months", "sales"), [(1, 27, 0), (2, 20, 24), (6, 24, 24)])
def test_init_writes_every_table_with_blank_rows(run, tmp_path, cycle, months, sales):
    run("init", tmp_path, "--cycle", cycle)
    assert [row["amount"] for row in read_rows(tmp_path / "forecast.csv")] == [""] * months
    path = tmp_path / "sales.csv"
    assert [row["kwh"] for row in (read_rows(path) if path.exists() else [])] == [""] * sales
    refusal = run("calc", tmp_path).err
    assert "forecast.csv" not in refusal
    assert "sales.csv" not in refusal


def test_the_old_years_note_stays_behind(run, chain, example):
    run("next", chain / "c6", chain / "new")
    assert "note =" not in (chain / "new" / "case.toml").read_text("utf-8")
    note = to4.api.next(example, chain / "other").case.note
    assert note == "Ledger, forecast and monthly sales are illustrative. This is not a filed rate."
    assert "f1_2017.zip" in said(chain / "c7", "carried_note")[0].message


def test_true_up_revenue_is_held_to_what_was_put_in_rates(run, chain):
    assert not said(chain / "c8", "true_up_revenue")
    edit_rows(chain / "c8" / "sales.csv", lambda row: row | {"true_up_revenue": ""})
    (finding,) = said(chain / "c8", "true_up_revenue")
    assert finding.severity == "warning"
    assert "Cycle 6 put $9,510,248" in finding.message
    assert "$9,510,248" in run("build", chain / "c8", "--format", "json").out


def test_a_refund_in_rates_must_be_set_apart_too(chain):
    append_text(chain / "c6" / "ledger.csv", "other_adjustments,2017,-5000000,,Order,\n")
    # 9,510,248 − 5,000,000 × 1.011685
    assert "put $4,451,823" in said(chain / "c8", "true_up_revenue")[0].message


def test_with_no_previous_case_its_interest_shows_that_a_true_up_was_billed(example):
    edit_rows(example / "sales.csv", lambda row: row | {"true_up_revenue": ""})
    assert [each.severity for each in said(example, "true_up_revenue")] == ["warning"]


def test_a_cycle_with_no_sales_warns_and_so_does_the_next(chain):
    (chain / "c6" / "sales.csv").unlink()
    assert [each.severity for each in said(chain / "c6", "no_sales")] == ["warning"]
    assert [each.severity for each in said(chain / "c7", "previous_sales")] == ["warning"]


def test_an_opening_balance_that_went_stale_or_was_dropped(run, chain):
    replace_text(chain / "c7" / "case.toml", "../c6", "../c6-corrected")
    drop_items(chain / "c7" / "ledger.csv", "future_use_plant")
    findings = {each.name: each.message for each in said(chain / "c7", "opening_balance")}
    assert findings.keys() == {"transmission_adit", "future_use_plant"}
    assert "closed with $1,110,000,000" in findings["transmission_adit"]


def test_a_setting_that_was_dropped(chain):
    append_text(chain / "c6" / "case.toml", "[parameters]\nreturn_on_equity = 0.1\n")
    assert [each.name for each in said(chain / "c7", "dropped_setting")] == ["return_on_equity"]


def test_rows_marked_for_updating_are_one_warning_even_in_a_saved_filing(run, chain):
    assert [each.source.row for each in rows_to_update(to4.load(chain / "c7"))] == [2, 3, 4, 5, 6]
    run("build", chain / "c7", "--format", "json")
    findings = json_of(run("calc", chain / "c7" / "out" / "filing.json", "--json"))["findings"]
    assert [each["check"] for each in findings] == [
        "carried_row",
        "true_up_revenue",
        "carried_note",
    ]
    edit_rows(chain / "c7" / "forecast.csv", lambda row: row | {"source": "Plan"})
    assert rows_to_update(to4.load(chain / "c7")) == []
