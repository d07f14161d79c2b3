"""A correction reaches what later cycles took from the corrected one."""

import shutil

import pytest

import to4
from tests.cases import edit_rows, near
from tests.support import REFERENCE, append_text, read_rows, replace_text, write_rows

THROUGH = "2021-12"


@pytest.fixture
def chain(tmp_path):
    return shutil.copytree(REFERENCE / "faults" / "cycles", tmp_path / "chain")


def rerun(chain, filed="c8", corrected="c6-corrected", through=THROUGH, **changes):
    return to4.api.rerun(chain / filed, chain / corrected, through=through, changes=changes)


def said(result, check):
    return [each for each in result.findings if each.check == check]


def test_a_corrected_closing_balance_opens_the_next_cycle(chain):
    result = rerun(chain)
    assert near(result["adjustment"], "-12375449.47")
    (carried,) = said(result, "carried")
    assert "Transmission Deferred Income Taxes" in carried.message


def test_a_balance_that_neither_cycle_had_is_carried_too(chain):
    item = "excess_deferred_tax_liability"
    result = rerun(chain, corrected="c6", **{f"{item}.2016-12": 0, f"{item}.2017-12": 300_000_000})
    filed = to4.calculate(chain / "c7")
    append_text(chain / "c7" / "ledger.csv", f"{item},2017-12,300000000,,,\n{item},2018-12,0,,,\n")
    change = to4.calculate(chain / "c7")["true_up"] - filed["true_up"]
    assert change < -10_000_000
    assert near(result["cycle_7.true_up.change"], change)


def test_a_corrected_opening_balance_points_back_to_the_closing_one(chain):
    result = rerun(chain, corrected="c7", **{"transmission_adit.2017-12": 1_110_000_000})
    (finding,) = said(result, "opening_balance")
    assert "Cycle 6 closed with $1,010,000,000" in finding.message


def test_it_is_carried_into_a_form1_row_too(chain):
    ledger = read_rows(chain / "c7" / "ledger.csv")
    moved = [row for row in ledger if row["item"] == "transmission_adit"]
    write_rows(chain / "c7" / "ledger.csv", [row for row in ledger if row not in moved])
    columns = ("item", "period", "amount")
    write_rows(chain / "c7" / "form1.csv", [{key: row[key] for key in columns} for row in moved])
    assert near(rerun(chain)["adjustment"], "-12375449.47")


def test_a_corrected_chain_that_kept_the_old_opening_balance_gives_the_same(chain):
    shutil.copytree(chain / "c7", chain / "c7-corrected")
    replace_text(chain / "c7-corrected" / "case.toml", "../c6", "../c6-corrected")
    result = rerun(chain, corrected="c7-corrected")
    assert near(result["adjustment"], "-12375449.47")
    assert not said(result, "opening_balance")


@pytest.mark.parametrize(("held", "warnings"), [("1110000000", 0), ("1050000000", 1)])
def test_a_later_cycle_with_another_figure_keeps_it(chain, held, warnings):
    replace_text(chain / "c7" / "ledger.csv", "2017-12,1010000000", f"2017-12,{held}")
    result = rerun(chain)
    assert near(result["adjustment"], "-6819149.00")
    assert len(said(result, "not_carried")) == warnings


def test_a_next_cycle_that_is_not_given_is_pointed_out(chain):
    assert "opens Cycle 7" in said(rerun(chain, filed="c6"), "not_carried")[0].message


def test_interest_may_end_before_the_cycle_that_it_was_carried_into(chain):
    result = rerun(chain, through="2017-12")
    assert result["adjustment"] == result["principal"]


OWN_LINE = """
[lines.reserves]
enters = "rate_base"
kind = "two-point"
deduct = true
authority = "ER00-1"
[incentives.Tie]
docket = "ER00-2"
return_on_equity = 0.12
"""


@pytest.mark.parametrize(
    ("item", "project"), [("reserves", ""), ("incentive_adit", "Tie"), ("prepayments", "")]
)
def test_each_kind_of_balance_is_carried(chain, item, project):
    for cycle, year in (("c6", 2017), ("c7", 2018)):
        append_text(chain / cycle / "case.toml", OWN_LINE)
        for name, of in (("reserves", ""), ("incentive_adit", "Tie")):
            for end in (year - 1, year):
                append_text(chain / cycle / "ledger.csv", f"{name},{end}-12,46000000,{of},,\n")
    change = {".".join(filter(None, (item, project, "2017-12"))): 90_000_000}
    result = rerun(chain, "c7", "c6", **change)
    filed, right = (to4.calculate(chain / "c7", changes=each) for each in ({}, change))
    assert right["true_up"] != filed["true_up"]
    assert near(result["cycle_7.true_up.change"], right["true_up"] - filed["true_up"])


def test_a_shared_forecast_row_is_carried_and_needs_no_refund(chain):
    result = rerun(chain, corrected="c6", **{"forecast.5.amount": 20_000_000})
    assert result["adjustment"] == 0
    assert near(result["cycle_7.fc.change"], -100_000_000 * to4.calculate(chain / "c7")["afcr"])


def test_shared_kwh_are_carried(chain):
    change = {"sales.kwh.2018-01.Residential": 900_000_000}
    right = to4.calculate(chain / "c7", changes=change)
    assert rerun(chain, corrected="c6", **change)["cycle_7.true_up.corrected"] == right["true_up"]


def test_a_corrected_parameter_is_pointed_out_and_not_carried(chain):
    for cycle in ("c6", "c7"):
        append_text(chain / cycle / "case.toml", "[parameters]\nstate_tax_rate = 0.1\n")
    result = rerun(chain, corrected="c6", state_tax_rate="0.0884")
    (finding,) = said(result, "not_carried")
    assert "state" in finding.message.lower()
    assert "cycle_7.true_up.change" not in result


def test_a_wrong_split_shows_in_each_voltage(chain):
    result = rerun(chain, corrected="c6", hv_plant=2_900_000_000, lv_plant=2_635_000_000)
    assert near(result["effects.cycle_6.hv_trr"], "-39604406.74")
    assert near(result["effects.cycle_6.lv_trr"], "39604406.74")
    assert near(result["effects.cycle_6.btrr_eu"], 0)
    assert [each.check for each in result.findings if not each.source.file] == ["voltages"]


def test_each_cycles_requirements_are_those_of_a_chain_without_the_error(chain):
    result, filed = rerun(chain), {n: to4.calculate(chain / f"c{n}") for n in (6, 7, 8)}
    shutil.copyfile(chain / "c6-corrected" / "ledger.csv", chain / "c6" / "ledger.csv")
    opening = {"item": "transmission_adit", "period": "2017-12"}
    edit_rows(
        chain / "c7" / "ledger.csv",
        lambda row: row | {"amount": "1110000000"} if opening.items() <= row.items() else row,
    )
    for cycle, before in filed.items():
        right = to4.calculate(chain / f"c{cycle}")
        for id in ("btrr_eu", "hv_trr", "lv_trr"):
            assert near(result[f"effects.cycle_{cycle}.{id}"], right[id] - before[id], "0.02")


def test_an_adjustment_for_some_customers_is_refunded_to_them_alone(chain):
    months = [f"2019-0{month}" for month in (1, 2)]
    rates = [{"month": month, "monthly_rate": "0.005"} for month in months]
    write_rows(chain / "c6" / "interest_rates.csv", rates)
    result = rerun(chain, "c6", "c6", "2019-02", hv_adjustments=-1200)
    (row,) = result.data["ledger_rows"]
    # $100 is billed evenly through each month: half a month's interest on one, 1.5 on the other.
    assert (row["item"], row["amount"], result["adjustment"]) == ("hv_adjustments", -1201, 0)
