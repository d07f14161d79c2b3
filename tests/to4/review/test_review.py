"""`to4 review` as a whole: sound cases, refused cases, the order of findings and the outputs."""

from decimal import Decimal

import pytest

import to4
from tests.support import CASES, append_text, copy_case, read_rows, replace_text, write_rows
from tests.to4.review.planting import CENT, add, btrr, drop, edit, reviewed, times, write_prior
from to4.review.reviewer import review_findings


def only(result, check):
    (finding,) = (each for each in result["findings"] if each["check"] == check)
    return finding


def test_the_example_has_no_finding(run, example):
    status, result = reviewed(run, example)
    assert (status, result["findings"]) == (0, [])
    assert "illustrative" in result["notices"][0]
    assert round(Decimal(result["figures"]["btrr_eu"]), 2) == Decimal("809212166.34")


def test_a_sound_pair_of_cycles_has_no_finding(run, example):
    assert reviewed(run, example, "--prior", write_prior(example))[1]["findings"] == []


@pytest.mark.parametrize("name", ["every-line", "cycle-1", "cycle-2-other-readings"])
def test_the_worked_cases_have_no_error(run, name):
    case = CASES / name
    assert reviewed(run, case, "--filed", case / "expected.csv")[0] == 0


def test_the_limits_on_the_inputs_are_always_asked_about(run, example):
    requests = reviewed(run, example)[1]["data_requests"]
    assert [each["number"] for each in requests] == [1, 2, 3, 4]
    for request, word in zip(requests, ("FAS 109", "CPUC", "PBOP", "surcharge"), strict=True):
        assert word in request["text"]


def test_previous_serves_as_the_prior(run, example):
    write_prior(example)
    append_text(example / "case.toml", 'previous = "../prior"\n')
    edit(example, "ledger", "amount", "730000000", item="common_plant", period="2016-12")
    edit(example, "ledger", "amount", "1", item="previous_true_up")
    checks = [each["check"] for each in reviewed(run, example)[1]["findings"]]
    assert checks == ["previous_true_up", "opening_balance"]


def test_a_prior_of_another_cycle_is_an_error_and_the_rest_still_runs(run, example):
    status, result = reviewed(run, example, "--prior", example, "--set", "return_on_equity=11%")
    assert status == 1
    assert [each["check"] for each in result["findings"]] == ["prior", "parameter"]


def test_a_mistyped_form1_figure_is_not_blamed_on_the_ledger(run, example):
    edit(example, "form1", "amount", times(1000), item="transmission_om")
    add(example, "ledger", item="transmission_om", period="2017", amount="87095508")
    (finding,) = reviewed(run, example)[1]["findings"]
    assert (finding["severity"], finding["effect"]) == ("warning", None)


def test_a_ledger_in_thousands_is_one_finding(run, example):
    sound = btrr(example)
    edit(example, "ledger", "amount", times("0.001"))
    result = reviewed(run, example)[1]
    assert len(result["findings"]) == 1
    assert abs(Decimal(only(result, "scale")["effect"]) - (btrr(example) - sound)) <= CENT


def test_an_incentive_with_no_docket_is_priced_among_the_rest(run, example):
    edit(example, "ledger", "amount", times(-1), item="itc_amortization")
    without = btrr(example)
    add(example, "forecast", project="Tie", kind="incentive", month="2018-06", amount="50000000")
    status, result = reviewed(run, example)
    append_text(example / "case.toml", '[incentives.Tie]\ndocket = "ER18-1"\n')
    assert status == 1
    assert [each["check"] for each in result["findings"]] == ["incentive_docket", "sign"]
    assert abs(Decimal(result["findings"][0]["effect"]) - (btrr(example) - without)) <= CENT


def test_a_large_incentive_adder_is_a_warning_with_its_dollars(run, example):
    add(example, "forecast", project="Tie", kind="incentive", month="2018-06", amount="50000000")
    append_text(example / "case.toml", '[incentives.Tie]\ndocket = "ER18-1"\n')
    at_base = btrr(example)
    append_text(example / "case.toml", "return_on_equity = 0.15\n")
    finding = only(reviewed(run, example)[1], "incentive")
    assert (finding["severity"], finding["name"]) == ("warning", "Tie, return_on_equity")
    assert abs(Decimal(finding["effect"]) - (btrr(example) - at_base)) <= CENT


def test_a_tax_rate_is_priced_under_the_other_tax_year(run, example):
    append_text(example / "case.toml", '[readings]\ntax_year = "rate_period"\n')
    finding = only(reviewed(run, example, "--set", "federal_tax_rate=0.3")[1], "parameter")
    overstated = btrr(example, federal_tax_rate="0.3") - Decimal("743227831.17")
    assert abs(Decimal(finding["effect"]) - overstated) <= CENT


@pytest.mark.parametrize(
    "settings",
    [
        '[readings]\nfees = "twice"',
        "[parameters]\nfederal_tax_rate = 1",
        "[parameters]\nreturn_on_equity = 10.05",
        "[class_shares]\nResidential = 0.5",
        '[incentives.Tie]\nin_service = "soon"',
        'previous = "nowhere"',
    ],
)
def test_what_calc_refuses_is_an_error_and_the_other_checks_run(run, example, settings):
    append_text(example / "case.toml", f"{settings}\n")
    edit(example, "ledger", "amount", times(1000), item="payroll_taxes")
    status, result = reviewed(run, example)
    assert (run("calc", example).status, status) == (2, 1)
    assert only(result, "scale")["name"] == "payroll_taxes"
    assert sum(each["severity"] == "error" for each in result["findings"]) > 1


def test_a_case_with_no_tables_is_reviewed_and_no_case_is_not(run, example):
    for table in example.glob("*.csv"):
        table.unlink()
    assert {each["check"] for each in reviewed(run, example)[1]["findings"]} >= {"missing"}
    assert run("review", example / "absent").status == 2
    assert run("review", example, "--unit", "thousands").status == 2


def test_errors_of_unknown_effect_come_first_and_then_the_largest(run, example):
    edit(example, "ledger", "amount", times(-1), item="itc_amortization")
    edit(example, "ledger", "amount", "80000000", note="Grid management charge")
    drop(example, "form1", item="general_advertising")
    findings = reviewed(run, example, "--set", "return_on_equity=9%")[1]["findings"]
    checks = [each["check"] for each in findings]
    assert checks == ["exceeds_account", "parameter", "sign", "no_exclusion"]
    assert Decimal(findings[1]["effect"]) < 0


def test_hundreds_of_repeats_are_each_priced_and_asked_about_once(run, example):
    row = {"kind": "general", "month": "2019-04"}
    rows = [{"project": f"Job {n}", **row, "amount": 100_000 + n} for n in range(300)]
    write_rows(example / "forecast.csv", rows)
    sound = btrr(example)
    write_rows(example / "forecast.csv", rows * 2)
    findings = review_findings(to4.load(example))
    assert len(findings) == 300
    assert abs(sum(each.effect for each in findings) - (btrr(example) - sound)) < 1
    assert len(reviewed(run, example)[1]["data_requests"]) == 1 + 4


@pytest.fixture(scope="module")
def imported(shared, tmp_path_factory):
    from to4.cli.main import main

    case = tmp_path_factory.mktemp("imported") / "case"
    archive = shared / "form1" / "dbf" / "f1_2017.zip"
    assert main(["init", str(case), "--form1", str(archive), "--respondent", "155"]) == 0
    return case


def test_stand_ins_are_asked_for_and_not_checked(run, imported):
    status, result = reviewed(run, imported, "--estimate")
    assert status == 0
    assert not [each for each in result["findings"] if each["effect"] or each["row"]]
    asked = {each["subject"] for each in result["data_requests"] if "stand-in" in each["text"]}
    assert asked >= {"transmission_adit", "bonds", "hv_plant"}


@pytest.mark.parametrize(
    ("item", "change", "severity"),
    [
        ("wages_transmission", times("0.001"), "error"),
        ("general_advertising", times(-1), "error"),
        ("transmission_om", times("1.1"), "warning"),
        ("administrative_and_general", times("1.02"), "warning"),
    ],
)
def test_form1_detail_that_does_not_foot(run, imported, tmp_path, item, change, severity):
    def estimated(case):
        return to4.calculate(to4.load(case, estimate=True))["btrr_eu"]

    case = copy_case(imported, tmp_path / "case")
    row = edit(case, "form1", "amount", change, item=item, period="2017")
    result = reviewed(run, case, "--estimate")[1]
    finding = only(result, "form1_footing")
    assert (finding["severity"], finding["row"]) == (severity, row)
    assert finding["name"].startswith(item)
    assert [each for each in result["findings"] if each["row"]] == [finding]
    if item != "wages_transmission":  # Stand-ins are not made again for an effect.
        assert abs(Decimal(finding["effect"]) - (estimated(case) - estimated(imported))) <= CENT


def test_the_files_list_the_findings(run, example, tmp_path):
    replace_text(example / "forecast.csv", "Retirements,transmission", "=1+1 <b>,transmission")
    result = run("review", example, "--out", tmp_path, "--format", "xlsx,html,json,csv")
    assert result.status == 0
    assert "forecast.csv, row 8, =1+1 <b>" in result.out
    (row,) = read_rows(tmp_path / "review.csv")
    assert (row["check"], row["row"], row["name"]) == ("sign", "8", "'=1+1 <b>")
    assert "DR-5" in (tmp_path / "review.html").read_text("utf-8")


def test_an_exclusion_beyond_its_account_is_an_error_whatever_its_scale(run, example):
    add(example, "ledger", item="songs_property_taxes", period="2017", amount="120000000")
    status, result = reviewed(run, example)
    assert status == 1
    assert "parts of Property Taxes (408.1) exceed" in only(result, "scale")["message"]


def test_a_prior_cycle_does_not_hide_the_need_for_an_order(run, example):
    prior, sound = write_prior(example), btrr(example)
    add(example, "ledger", item="regulatory_debits", period="2017", amount="3000000")
    (finding,) = reviewed(run, example, "--prior", prior)[1]["findings"]
    assert finding["check"] == "needs_order"
    assert abs(Decimal(finding["effect"]) - (btrr(example) - sound)) <= CENT


def test_a_prior_cycle_does_not_hide_the_composite_rate(run, example):
    prior = write_prior(example)
    edit(example, "form1", "amount", "190000000", item="transmission_depreciation")
    (finding,) = reviewed(run, example, "--prior", prior)[1]["findings"]
    assert finding["check"] == "depreciation_rate"


def test_a_class_that_is_gone_is_found_and_a_renamed_one_is_not(run, example):
    prior = write_prior(example)
    replace_text(example / "sales.csv", "Street lighting", "Lamps")
    assert reviewed(run, example, "--prior", prior)[1]["findings"] == []
    drop(example, "sales", **{"class": "Lamps"})
    assert only(reviewed(run, example, "--prior", prior)[1], "sales")["name"] == "Street lighting"
