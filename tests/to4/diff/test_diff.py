from decimal import Decimal
from itertools import permutations

import pytest

import to4
from tests.cases import KEYED_CASES, example_in_cycle, json_of, near
from tests.support import (
    CASES,
    EXAMPLE,
    append_text,
    copy_case,
    read_rows,
    replace_text,
    write_rows,
)

FEES = Decimal("1.011685")


def changes_of(run, before, after, *options):
    return json_of(run("diff", before, after, "--json", *options))["changes"]


def btrr(case=EXAMPLE, **changes):
    return to4.calculate(case, changes=changes)["btrr_eu"]


def key_figure(folder, id):
    (row,) = (row for row in read_rows(folder / "expected.csv") if row["figure"] == id)
    return Decimal(row["value"])


def test_the_same_case_has_no_changes(run):
    assert changes_of(run, EXAMPLE, EXAMPLE) == []


def test_one_change_has_the_whole_effect(run):
    (change,) = changes_of(run, EXAMPLE, EXAMPLE, "--set", "tax_year=rate_period")
    assert (change["input"], change["before"], change["after"]) == (
        "readings.tax_year",
        "base_period",
        "rate_period",
    )
    assert near(change["effect"], Decimal("743227831.17") - Decimal("809212166.34"), "0.01")


def test_two_changes_share_their_joint_effect_equally(run):
    first, second = {"return_on_equity": "0.09"}, {"future_use_plant.2017-06": "500000000"}
    options = [f"--set={name}={value}" for name, value in (first | second).items()]
    effects = {
        each["input"]: each["effect"] for each in changes_of(run, EXAMPLE, EXAMPLE, *options)
    }
    alone, after_other = btrr(**first) - btrr(), btrr(**first, **second) - btrr(**second)
    assert near(effects["return_on_equity"], (alone + after_other) / 2, "0.01")


def test_changes_that_cancel_are_each_shown(run):
    options = ["--set", "om_exclusions.1=5000000", "--set", "om_exclusions.2=1500000"]
    changes = {
        each["input"]: each["effect"] for each in changes_of(run, EXAMPLE, EXAMPLE, *options)
    }
    expected = btrr(**{"om_exclusions.1": 5_000_000}) - btrr()
    assert near(changes["om_exclusions: Grid management charge"], expected, "0.01")
    assert near(changes["om_exclusions: Balancing account charges in 566"], -expected, "0.01")


def test_a_change_with_no_effect_on_the_figure_is_still_listed(run):
    (change,) = changes_of(run, EXAMPLE, EXAMPLE, "--set", "hv_trbaa=0")
    assert (change["input"], change["effect"]) == ("hv_trbaa", "0")
    (change,) = changes_of(run, EXAMPLE, EXAMPLE, "--set", "hv_trbaa=0", "--figure", "hv_trr")
    assert change["effect"] == "14000000"


def test_forecast_rows_added_removed_and_slipped(run, example):
    forecast = example / "forecast.csv"
    replace_text(forecast, "69 kV reconductoring,transmission,2019-02,48000000,0\n", "")
    replace_text(
        forecast,
        "Substation rebuild,transmission,2019-06",
        "Substation rebuild,transmission,2019-09",
    )
    append_text(forecast, "Land,future_use,2018-01,1000000,1\n")
    changes = {each["input"]: each for each in changes_of(run, EXAMPLE, example)}
    per_dollar = Decimal("0.1298098138") * FEES  # the afcr, from tests/to4/formula/separate.py
    assert len(changes) == 3
    removed = changes["forecast: 69 kV reconductoring, amount (2019-02)"]
    assert (removed["before"], removed["after"]) == ("48000000", None)
    assert near(removed["effect"], -44_000_000 * per_dollar, "0.02")
    slipped = changes["forecast: Substation rebuild, month (2019-09)"]
    assert near(slipped["effect"], -30_000_000 * per_dollar, "0.02")
    assert changes["forecast: Land, amount (future_use, 2018-01)"]["before"] is None


def test_sales_that_are_gone_take_the_true_up_with_them(run, example):
    (example / "sales.csv").unlink()
    (change,) = changes_of(run, EXAMPLE, example, "--figure", "true_up")
    assert (change["input"], change["effect"]) == ("sales", "-8235367.1")


def test_the_same_figures_a_cycle_later_differ_only_in_rates(run, tmp_path):
    later = example_in_cycle(tmp_path / "seven", 7)
    changes = changes_of(run, EXAMPLE, later, "--figure", "pyrr")
    assert [each["input"] for each in changes if each["effect"] != "0"] == ["federal_tax_rate"]


@pytest.mark.parametrize(("before", "after"), list(permutations(KEYED_CASES, 2)))
def test_effects_add_up_between_any_two_cases(run, before, after):
    before, after = (CASES / name for name in (before, after))
    for id, tolerance in (("btrr_eu", "0.01"), ("hv_trr", "0.01"), ("afcr", "1e-9")):
        effects = [Decimal(each["effect"]) for each in changes_of(run, before, after, "--id", id)]
        assert near(sum(effects), key_figure(after, id) - key_figure(before, id), tolerance)


def test_row_order_changes_no_effect(run, tmp_path):
    def effects(*cases):
        return [(each["input"], each["effect"]) for each in changes_of(run, *cases)]

    cases = [CASES / name for name in ("cycle-2-other-readings", "every-line")]
    reordered = copy_case(cases[1], tmp_path / "reordered")
    for table in ("ledger.csv", "forecast.csv", "sales.csv"):
        write_rows(reordered / table, read_rows(reordered / table)[::-1])
    assert effects(cases[1], reordered) == []
    assert effects(cases[0], reordered) == effects(*cases)


def test_idaho_powers_resubmission_shows_its_changed_wages(shared, run, tmp_path):
    archive = shared / "form1" / "xbrl" / "form1-2022.zip"
    cases = [tmp_path / "original", tmp_path / "resubmitted"]
    for case, filed in zip(cases, ("1681480784", "1698248040"), strict=True):
        assert run("init", case, "--form1", archive, "--respondent", filed).status == 0
    changes = changes_of(run, *cases, "--estimate")
    (wages,) = (each for each in changes if each["input"] == "wages_transmission")
    assert (wages["before"], wages["after"]) == ("13922957", "11051650")
    before, after = (btrr(to4.load(case, estimate=True)) for case in cases)
    assert near(sum(Decimal(each["effect"]) for each in changes), after - before)


def test_a_class_that_only_one_case_has_is_named(run, example):
    replace_text(example / "sales.csv", "Street lighting", "Lamps")
    (change,) = changes_of(run, EXAMPLE, example)
    assert (change["before"], change["after"]) == (
        "72 rows, with Street lighting",
        "72 rows, with Lamps",
    )


def test_the_output_does_not_depend_on_where_the_cases_are_kept(run, tmp_path):
    def compared(folder):
        cases = [copy_case(EXAMPLE, folder / name / "case") for name in ("draft", "final")]
        return run("diff", *cases, "--set", "payroll_taxes=1").out

    here = compared(tmp_path / "here")
    assert here == compared(tmp_path / "there")
    assert "from draft/case to final/case" in here


def test_the_terminal_gives_each_change_its_label_and_its_id(run):
    changes = ("--set", "return_on_equity=9.5%", "--set", "forecast.1.month=2019-06")
    printed = run("diff", EXAMPLE, EXAMPLE, *changes).out
    assert "Return on Equity [return_on_equity]  " in printed
    assert "Forecast: 230 kV line  " in printed


def test_a_sentence_that_both_cases_note_is_said_once():
    case = to4.load(EXAMPLE)
    before = case.model_copy(update={"note": "Of 2017. It is illustrative."})
    after = case.model_copy(update={"note": "It is illustrative. Final."})
    assert to4.api.diff(before, after).document.notices == [
        "Of 2017. It is illustrative.",
        "Final.",
    ]
