"""Reviewing and sweeping a case with dated parameters, own lines and deferred taxes."""

from decimal import Decimal

import pytest

from tests.cases import EXAMPLE_BTRR_EU, json_of, near
from tests.support import replace_text
from tests.to4.formula.amended import (
    RESERVE_ROWS,
    RESERVES,
    SETTLED_RETURN,
    amend,
    with_everything,
)
from tests.to4.formula.separate import SeparateFiling

SETTLED = SETTLED_RETURN.replace('"10.6%"', "0.106")


def btrr(case):
    return Decimal(SeparateFiling(case).figures()["btrr_eu"])


@pytest.mark.parametrize(
    ("check", "settings", "rows"),
    [("parameter", SETTLED, ""), ("own_line", RESERVES, RESERVE_ROWS)],
)
def test_what_an_order_adds_is_priced(run, example, check, settings, rows):
    (finding,) = json_of(run("review", amend(example, settings, rows), "--json"))["findings"]
    assert (finding["check"], finding["severity"]) == (check, "note")
    assert near(finding["effect"], btrr(example) - EXAMPLE_BTRR_EU, "0.02")


def test_a_plain_return_is_reported_once_with_how_to_date_it(run, example):
    review = run("review", example, "--set", "return_on_equity=10.6%", "--json")
    (finding,) = json_of(review)["findings"]
    assert "applies to both" in finding["message"]
    assert "from = 2019-01-01" in finding["cure"]


def test_what_amortization_does_not_explain_is_asked_about(run, example):
    findings = json_of(run("review", with_everything(example), "--json"))["findings"]
    (message,) = (each["message"] for each in findings if each["check"] == "deferred_tax_movement")
    assert "$500,000 is not explained" in message


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("lines.unfunded_reserves", "lines.rate_base"),
        ('authority = "ER19-0002"', ""),
        ('"two-point"', '"weekly"'),
        ("}]", '}, { from = 2019-01-01, value = 0.1, docket = "ER19-1" }]'),
    ],
)
def test_a_bad_amendment_is_an_error_of_the_review(run, example, old, new):
    replace_text(with_everything(example) / "case.toml", old, new)
    assert run("review", example).status == 1


def test_a_sweep_of_one_date_leaves_the_true_up_and_one_of_the_name_says_that_it_does_not(
    run, example
):
    amend(example, SETTLED)
    dated = json_of(
        run("sweep", example, "--json", "--vary", "return_on_equity.2019-01-01=10.05%:10.6%:2")
    )
    low, high = dated["scenarios"]["btrr_eu"]
    assert near(low, EXAMPLE_BTRR_EU, "0.02")
    assert near(high, btrr(example), "0.02")
    assert dated["findings"] == []
    plain = json_of(run("sweep", example, "--json", "--vary", "return_on_equity=10.05%:10.6%:2"))
    assert {each["check"] for each in plain["findings"]} == {"undated_parameter", "dates_replaced"}
