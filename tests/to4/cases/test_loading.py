"""Incomplete cases, changes, and chains of cycles."""

import pytest

import to4
from tests.cases import EXAMPLE_BTRR_EU, drop_items, edit_rows, example_in_cycle, near
from tests.support import CASES, EXAMPLE, append_text, replace_text


def problems(case, **options):
    with pytest.raises(to4.InputError) as error:
        to4.calculate(case, **options)
    return [str(each) for each in error.value.problems]


def test_one_run_lists_every_problem_once(example):
    ledger = example / "ledger.csv"
    drop_items(ledger, "payroll_taxes")
    replace_text(ledger, "future_use_plant,2017-04,5000000", "future_use_plant,2017-04,")
    replace_text(ledger, "prepayments,2017-02,34000000", "prepayments,2017-02,n/a?")
    replace_text(ledger, "itc_amortization,2017", "itc_amortization,2016")
    append_text(example / "case.toml", "[parameters]\nreturn_on_equity = 10.05\nstate_tax = 0.1\n")
    append_text(example / "case.toml", '[readings]\nfees = "both"\n')
    found = problems(example)
    expected = [
        "ledger.csv, row 40",
        "case.toml, row 6, return_on_equity: 10.05 is outside",
        "Did you mean state_tax_rate?",
        "Use parallel or stacked.",
        "itc_amortization: 2016 is outside the Base Period",
        "future_use_plant: Transmission Plant Held for Future Use (105) is missing for 2017-04",
        "payroll_taxes: Payroll Taxes (408.1) is required",
    ]
    assert len(found) == len(expected)
    for text, part in zip(found, expected, strict=True):
        assert part in text


def test_an_incentive_needs_a_docket_and_cwip_needs_a_month(example):
    append_text(example / "forecast.csv", "North Line,incentive_cwip,2018-03,500,1\n")
    docket, month = problems(example)
    assert docket.startswith("forecast.csv, row 11, North Line: This incentive project has")
    assert "in_service" in month


def test_sales_must_be_whole(example):
    edit_rows(example / "sales.csv", lambda row: None if row["month"] == "2018-07" else row)
    replace_text(example / "sales.csv", "581000000,23240000,348600", "581000000,,")
    found = problems(example)
    assert "sales.csv, row 2, Residential: The revenue of 2017-01" in found[0]
    assert ["missing for 2018-07" in text for text in found[1:]] == [True] * 3


def test_class_shares_must_name_every_class_and_add_up(example):
    append_text(example / "case.toml", "[class_shares]\nResidental = 0.5\n")
    text = " ".join(problems(example))
    for part in ("Did you mean Residential?", "Street lighting: This class", "add up to 0.5"):
        assert part in text


def test_a_ledger_row_replaces_form_1_and_the_difference_is_reported(example):
    append_text(example / "ledger.csv", "transmission_om,2017,88095508,Books,\n")
    filing = to4.calculate(example)
    assert filing["om_expense"] == 72_191_547
    assert "a difference of $1,000,000" in filing.findings[0].message


def test_an_absent_optional_item_shows_as_not_provided():
    assert "not provided" in str(to4.calculate(EXAMPLE).explain("nuclear_insurance"))


def test_a_zero_divisor_names_the_rows_behind_it(example):
    replace_text(example / "form1.csv", "wages_total,2017,158596529", "wages_total,2017,39835260")
    (text,) = problems(example)
    assert "wages_factor" in text
    assert "wages_administrative = 39,835,260 from form1.csv, row 19" in text


def test_an_impossible_result_is_flagged():
    findings = to4.calculate(EXAMPLE, changes={"om_exclusions": 900_000_000}).findings
    assert "om_expense" in [each.name for each in findings if each.severity == "warning"]


def test_every_input_can_be_set_by_its_id():
    case = to4.load(CASES / "every-line")
    values = to4.calculate(case).document.values
    lines = [line for line in values.book.lines.values() if line.is_editable]
    changes = {line.id: values[line.id] * 9 / 10 for line in lines if line.unit.is_numeric}
    filing = to4.calculate(case, changes=changes)
    assert {id: filing[id] for id in changes} == changes


def test_one_name_is_both_a_reading_and_an_item():
    amount = to4.calculate(EXAMPLE, changes={"cpuc_mandated_costs": 0})
    reading = to4.calculate(EXAMPLE, changes={"cpuc_mandated_costs": "as_printed"})
    allocated = 9_000_000 * 21876816 / (158596529 - 39835260)
    assert near(amount["ag_expense"], 54223038.07 + allocated, "0.01")
    assert near(reading["ag_expense"], 54223038.07 + allocated - 9_000_000, "0.01")


@pytest.mark.parametrize(
    ("name", "value", "cure"),
    [
        ("return_on_equty", "0.1", "Did you mean return_on_equity?"),
        ("return_on_equity", "10.05", "Write a rate as 10.05%"),
        ("bonds", "NaN", "bonds"),
        ("bonds", "5%", "Give the amount itself"),
        ("transmission_plant", "1", "as in transmission_plant.2017-12"),
        ("om_exclusions.3", "1", "It has 2 rows"),
        ("forecast.10.amount", "1", "the forecast has 9 rows"),
        ("fees", "neither", "Use parallel or stacked."),
        ("rate_base", "1", "no input of this name"),
    ],
)
def test_a_bad_change_is_refused(name, value, cure):
    (text,) = problems(EXAMPLE, changes={name: value})
    assert cure in text


def test_the_previous_cycle_supplies_its_true_ups(tmp_path):
    example_in_cycle(tmp_path / "six", 6)
    filing = to4.calculate(example_in_cycle(tmp_path / "seven", 7, previous="../six"))
    assert str(filing["previous_true_up"]) == "8235367.10"
    assert str(filing["previous_interest_true_up"]) == "1164233.00"


def test_the_ledger_overrides_the_previous_cycle_and_the_difference_is_reported(tmp_path):
    example_in_cycle(tmp_path / "five", 5)
    six = example_in_cycle(tmp_path / "six", 6)
    append_text(six / "case.toml", "previous = '..\\five'\n")
    filing = to4.calculate(six)
    assert near(filing["btrr_eu"], EXAMPLE_BTRR_EU)
    assert [each.name for each in filing.findings if each.check == "previous_true_up"] == [
        "previous_true_up",
        "previous_interest_true_up",
    ]


@pytest.mark.parametrize(
    ("previous", "cause"),
    [
        ("../seven", "loop"),
        (".", "loop"),
        ("../four", "is Cycle 4, not Cycle 5"),
        ("../x", "nothing"),
    ],
)
def test_a_broken_chain_is_an_error(tmp_path, previous, cause):
    example_in_cycle(tmp_path / "four", 4)
    example_in_cycle(tmp_path / "seven", 7, previous="../six")
    (text,) = problems(example_in_cycle(tmp_path / "six", 6, previous=previous))
    assert "case.toml, row 4" in text
    assert cause in text
