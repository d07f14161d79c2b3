"""Made-up filings with one fault each, from the import to the review."""

import re
from decimal import Decimal

import pytest

import to4
from statements import InputError
from tests.form1_inputs.form1.makers import ELECTRIC, amounts, fact, imported, instance, plant
from tests.support import REFERENCE

FAULTS = REFERENCE / "faults" / "form1"
SOUND = (FAULTS / "negative-reserve.xbrl").read_text("utf-8").replace(">-275000000<", ">275000000<")


def started(folder, *files, **options):
    return to4.api.init(folder / "case", form1=[FAULTS / each for each in files], **options)


def edited(folder, old, new):
    folder.mkdir(exist_ok=True)
    text, count = re.subn(old, new, SOUND)
    assert count
    (folder / "edited.xbrl").write_text(text, "utf-8")
    return started(folder, folder / "edited.xbrl")


def estimated(new):
    return to4.api.calc(new.path, estimate=True)


def reviewed(new, check):
    findings = to4.api.review(new.path, estimate=True).findings
    return [each for each in findings if each.check == check]


def said(findings):
    return " ".join(each.message for each in findings)


def test_line_cost_on_one_row_is_split_by_miles(tmp_path):
    result = estimated(started(tmp_path, "line-cost-on-one-row.xbrl"))
    assert round(result["hv_factor"], 4) == Decimal("0.3745")
    assert "split between the voltages by miles" in said(result.findings)


@pytest.mark.parametrize(("cost", "share"), [("200000000", "0.6"), ("9000", "0.4286")])
def test_a_token_cost_at_one_voltage_is_no_basis_either(tmp_path, cost, share):
    new = edited(tmp_path, "200000000(</f:OverallCost)", rf"{cost}\1")
    assert round(estimated(new)["hv_factor"], 4) == Decimal(share)


def test_a_negative_reserve_is_priced_with_the_months_estimated_from_it(tmp_path):
    (finding,) = reviewed(started(tmp_path, "negative-reserve.xbrl"), "form1_footing")
    assert round(finding.effect, -5) == 37_500_000


@pytest.mark.parametrize(
    ("concept", "check"),
    [
        ("AccumulatedDepreciationGeneral", "form1_footing"),
        ("AccumulatedDeferredIncomeTaxesOtherProperty", "sign"),
        ("AccumulatedDeferredIncomeTaxes", "sign"),
    ],
)
def test_any_reversed_balance_is_worth_what_it_moves_the_estimate(tmp_path, concept, check):
    wrong = edited(tmp_path / "wrong", rf">(\d+</f:{concept}>)", r">-\1")
    sound = edited(tmp_path / "sound", "Example", "Example")
    (finding,) = reviewed(wrong, check)
    moved = estimated(wrong)["btrr_eu"] - estimated(sound)["btrr_eu"]
    assert abs(finding.effect - moved) < 1 < abs(moved)


def test_a_negative_expense_on_a_page_that_foots_is_not_called_reversed(tmp_path):
    old = r"(?s)38000000(</f:AdministrativeAndGeneralSalaries>.*?>)2000000"
    assert not reviewed(edited(tmp_path, old, r"42000000\1-2000000"), "sign")


def test_another_utility_is_not_held_to_sdges_depreciation_rate(tmp_path):
    new = edited(tmp_path, "25000000(</f:DepreciationAndAm)", r"17000000\1")
    assert not reviewed(new, "depreciation_rate")


def test_account_562_1_is_part_of_page_320s_total(tmp_path):
    assert not reviewed(started(tmp_path, "account-562-1.xbrl"), "form1_footing")


@pytest.mark.parametrize("respondent", ["", "1690000000"])
def test_a_partial_resubmission_is_laid_over_the_original(tmp_path, respondent):
    new = started(tmp_path, "partial-resubmission.zip", respondent=respondent)
    assert amounts(new.imported)["transmission_om", "2022"] == 45_000_000
    assert abs(estimated(new)["pyrr"] - Decimal("136429001.16")) < Decimal("0.01")
    assert "It changes transmission_om." in said(new.imported.remarks)
    assert "laid over" in new.case.note


def test_partial_resubmissions_build_on_each_other_row_by_row(tmp_path):
    def tax(name, amount):
        row = "TaxesAccruedPrepaidAndChargedAxis", name
        return fact("TaxesAccruedPrepaidAndCharged", amount, 2022, ELECTRIC, row=row)

    def expenses(**amounts):
        return [fact(concept, amount, 2022) for concept, amount in amounts.items()]

    first = expenses(
        PropertyInsurance=50, FranchiseRequirements=40, AdministrativeAndGeneralExpenses=90
    )
    second = expenses(PropertyInsurance=90, AdministrativeAndGeneralExpenses=90)
    files = {
        "a.xbrl": instance(plant(9), *first, tax("A", 1), tax("B", 2), ReportDate="2023-04-01"),
        "b.xbrl": instance(*second, SubmissionType="R", ReportDate="2023-05-01"),
        "c.xbrl": instance(tax("B", 5), SubmissionType="R", ReportDate="2023-06-01"),
    }
    figures = imported(tmp_path, files).figures
    assert sorted((each.item, each.amount) for each in figures) == [
        ("administrative_and_general", 90),
        ("form1_taxes", 1),
        ("form1_taxes", 5),
        ("property_insurance", 90),
        ("transmission_plant", 9),
    ]


def test_a_partial_resubmission_alone_asks_for_its_original(tmp_path):
    result = imported(tmp_path, {"a.xbrl": instance(plant(1), SubmissionType="R")})
    assert "may hold only what was changed" in said(result.remarks)


def test_fercs_time_of_receipt_outranks_the_filers_mark(tmp_path):
    new = started(tmp_path, "later-marked-original.zip")
    assert amounts(new.imported)["transmission_om", "2022"] == 45_000_000


def test_an_undated_resubmission_still_follows_its_original(tmp_path):
    files = {
        "a.xbrl": instance(plant(1), SubmissionType="O", ReportDate="2023-04-01"),
        "b.xbrl": instance(plant(2), SubmissionType="R"),
    }
    assert amounts(imported(tmp_path, files)) == {("transmission_plant", "2022-12"): 2}


@pytest.mark.parametrize(("cycle", "year"), [(None, "2022"), (10, "2021")])
def test_a_wrong_report_year_is_read_as_its_figures_are_dated(tmp_path, cycle, year):
    new = started(tmp_path, "wrong-report-year.xbrl", "right-report-year.xbrl", cycle=cycle)
    assert amounts(new.imported)["transmission_om", year] == 35_000_000
    assert "report year as 2021, for a period that ends on 2022" in said(new.imported.remarks)


def test_a_report_year_that_is_the_year_of_filing(tmp_path):
    assert edited(tmp_path, "2022(</f:ReportYear)", r"2023\1").imported.filing.year == 2022


def test_another_currency_is_refused(tmp_path):
    with pytest.raises(InputError, match="is in CAD, and not in US dollars"):
        edited(tmp_path, "iso4217:USD", "iso4217:CAD")


@pytest.mark.parametrize(
    ("wheeling", "operating", "says"),
    [(60, 62, "% above"), (125, 130, ""), (250, 900, "% below"), (20, 900, "")],
)
def test_an_estimate_far_from_the_reported_revenue(tmp_path, wheeling, operating, says):
    revenues = {
        "RevenuesFromTransmissionOfElectricityOfOthers": wheeling,
        "ElectricOperatingRevenues": operating,
    }
    facts = "".join(
        f'<f:{concept} contextRef="c0" unitRef="u">{millions}000000</f:{concept}>'
        for concept, millions in revenues.items()
    )
    findings = estimated(edited(tmp_path, "</xbrl>", f"{facts}</xbrl>")).findings
    message = said(each for each in findings if each.check == "estimate_revenue")
    assert says in message
    assert bool(message) == bool(says)


def test_all_cost_at_one_voltage_with_no_miles_is_warned_of(tmp_path):
    new = edited(tmp_path, r'<f:(LengthForStand|OverallCost\w+ contextRef="c11").*', "")
    result = estimated(new)
    assert result["hv_factor"] == 0
    assert "all plant is put at that voltage" in said(result.findings)


def test_a_resubmitted_line_cost_is_said_to_be_a_change(tmp_path):
    unchanged = r'<f:(?!OverallCost|OrderNumber)\w+ contextRef="\w+" unitRef.*'
    later = re.sub(unchanged, "", SOUND).replace(">300000000<", ">800000000<")
    for name, text in (("a", SOUND), ("b", later.replace("2023-04-15", "2023-09-15"))):
        (tmp_path / f"{name}.xbrl").write_text(text, "utf-8")
    new = started(tmp_path, tmp_path / "a.xbrl", tmp_path / "b.xbrl")
    assert estimated(new)["hv_factor"] == Decimal("0.8")
    assert "It changes only figures of page(s) 422" in said(new.imported.remarks)


def test_an_estimate_from_form_1_alone_lists_sales_among_its_stand_ins(tmp_path, run):
    new = edited(tmp_path, "Example", "Example")
    assert not reviewed(new, "no_sales")
    run("build", new.path, "--estimate", "--out", tmp_path / "out", "--format", "html")
    assert "No true-up is estimated" in (tmp_path / "out" / "filing.html").read_text("utf-8")
