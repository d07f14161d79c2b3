"""Rules that the answer keys leave unexercised, worked out here from the tariff's words."""

from datetime import date
from decimal import Decimal

import pytest

import to4
from tests.cases import drop_items, edit_rows, example_in_cycle, near
from tests.support import (
    CASES,
    EXAMPLE,
    append_text,
    copy_case,
    read_rows,
    replace_text,
    write_rows,
)
from to4.formula.parameters import PARAMETERS
from to4.formula.periods import Periods

INCENTIVE = '\n[incentives."Line"]\ndocket = "ER00-0000"\nin_service = "{}"\n'


def forecast(case, *rows):
    lines = ["project,kind,month,amount", *rows]
    (case / "forecast.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")


@pytest.mark.parametrize(
    ("cycle", "expected"),
    [
        (1, ["2011-06 to 2012-05", "2012-06 to 2014-08", "2013-09", "2013-09 to 2014-12", "None"]),
        (2, ["2013-01 to 2013-12", "2014-01 to 2015-08", "2014-09", "2015-01 to 2015-12"]),
        (6, ["2017-01 to 2017-12", "2018-01 to 2019-12", "2019-01", "2019-01 to 2019-12"]),
    ],
)
def test_periods(cycle, expected):
    p = Periods.of(cycle)
    spans = [p.base, p.forecast, p.first_weighted, p.rate_effective, p.true_up]
    assert [str(span) for span in spans][: len(expected)] == expected


@pytest.mark.parametrize(
    ("month", "twelfths"),
    [("2018-01", 12), ("2019-01", 12), ("2019-02", 11), ("2019-12", 1), ("2020-01", 0)],
)
def test_an_additions_weight(example, month, twelfths):
    forecast(example, f"A,transmission,{month},1200")
    assert near(to4.calculate(example)["weighted_additions"], 100 * twelfths)


@pytest.mark.parametrize(
    ("spent", "in_service", "thirteenths"),
    [
        ("2018-03", "2018-12", 13),  # closes before the first month of weighting
        ("2018-03", "2019-01", 2),  # December and January
        ("2019-04", "2019-06", 3),
        ("2018-03", "2021-01", 13),
        ("2019-12", "2021-01", 1),
        ("2019-08", "2019-06", 0),
    ],
)
def test_forecast_cwip_is_weighted_by_month_ends(example, spent, in_service, thirteenths):
    append_text(example / "case.toml", INCENTIVE.format(in_service))
    forecast(example, f"Line,incentive_cwip,{spent},1300000")
    filing = to4.calculate(example)
    assert near(filing["fc"], 100_000 * thirteenths * filing["cost_of_capital_rate"])


def test_an_incentive_with_no_return_of_its_own_earns_the_ordinary_rate(example):
    append_text(example / "case.toml", INCENTIVE.format("2018-06"))
    forecast(example, "Line,incentive,2018-06,1000000")
    assert near(to4.calculate(example)["fc"], "129809.8138", "0.001")  # the afcr of separate.py


@pytest.mark.parametrize(("cycle", "base", "later"), [(4, 35, 35), (5, 35, 21), (7, 21, 21)])
def test_the_federal_rate_follows_the_year(tmp_path, cycle, base, later):
    filing = to4.calculate(example_in_cycle(tmp_path / "case", cycle))
    assert filing["applied_federal_tax_rate"] * 100 == base
    assert filing["rate_period_federal_tax_rate"] * 100 == later


def test_a_tax_rate_that_the_case_sets_serves_both_years():
    changes = {"tax_year": "rate_period", "federal_tax_rate": "35%"}
    assert near(to4.calculate(EXAMPLE, changes=changes)["btrr_eu"], "809212166.34")


def test_the_true_up_keeps_the_base_years_taxes_on_incentive_projects_too(example):
    append_text(example / "case.toml", INCENTIVE.format("2016-06") + "return_on_equity = 0.12\n")
    months = ["2016-12", *(f"2017-{month:02}" for month in range(1, 13))]
    rows = read_rows(example / "ledger.csv")
    for month in months:
        rows.append({"item": "incentive_cwip", "period": month, "amount": 10**8, "project": "Line"})
    write_rows(example / "ledger.csv", rows)
    at_35 = to4.calculate(example)
    at_21 = to4.calculate(example, changes={"tax_year": "rate_period"})
    assert at_35["incentive_pyrr"] - at_21["incentive_pyrr"] > 1_000_000
    assert near(at_21["true_up"], at_35["true_up"])


def test_a_rate_is_the_one_in_force_on_july_1():
    periods = Periods.of(6)
    days = periods.base_tax_day, periods.rate_period_tax_day
    assert days == (date(2017, 7, 1), date(2019, 7, 1))
    rate = PARAMETERS["federal_tax_rate"]
    assert [rate.on(day) * 100 for day in (date(2017, 12, 31), date(2018, 1, 1))] == [35, 21]


def test_a_class_of_capital_with_no_balance_has_no_weight(example):
    drop_items(example / "ledger.csv", "unamortized_debt_discount")
    filing = to4.calculate(example, changes={"bonds": 0, "preferred_dividends": 5})
    assert filing["weighted_cost_of_capital"] == Decimal("0.1005")


def test_with_no_sales_there_is_an_interest_true_up_in_equal_twelfths(example):
    (example / "sales.csv").unlink()
    months = [f"{year}-{month:02},0.01" for year in (2017, 2018) for month in range(1, 13)]
    text = "\n".join(["month,monthly_rate", *months])
    (example / "interest_rates.csv").write_text(text, encoding="utf-8")
    filing = to4.calculate(example)

    def interest_while_amortized(balance):
        step, interest, accrued = balance / 12, 0, 0
        for month in range(1, 13):
            accrued += 0.01 * (balance - step / 2)
            balance -= step
            if month % 3 == 0:
                balance, interest, accrued = balance + accrued, interest + accrued, 0
        return interest

    first = 18_000_000 * (1.03**4 - 1)
    later = interest_while_amortized(18_000_000 + first) + interest_while_amortized(900_000)
    assert filing["true_up"] == 0
    assert near(filing["interest_true_up"], first + later)
    assert [finding.check for finding in filing.findings] == ["no_sales"]


def test_a_following_year_of_no_kwh_amortizes_as_if_it_were_not_given(example):
    sales = example / "sales.csv"
    edit_rows(sales, lambda row: row if row["revenue"] else row | {"kwh": 0})
    with_zeros = to4.calculate(example)["interest_true_up"]
    edit_rows(sales, lambda row: row if row["revenue"] else None)
    assert near(with_zeros, to4.calculate(example)["interest_true_up"])


def test_sales_need_no_classes(example):
    def one_class(row):
        return {k: v for k, v in row.items() if k != "class"} if "Res" in row["class"] else None

    edit_rows(example / "sales.csv", one_class)
    filing = to4.calculate(example)
    assert filing["class_shares.All customers"] == 1
    assert near(filing["true_up.months.All customers.cost"], "715053488.85")


def test_with_no_load_there_is_no_low_voltage_charge(example):
    drop_items(example / "ledger.csv", "gross_load_mwh")
    assert "lv_access_charge" not in to4.calculate(example)


def test_a_class_with_revenue_and_no_kwh_bears_no_cost(example):
    before = to4.calculate(example)
    rows = (f"2017-{month:02d},Standby,0,1011.685,\n" for month in range(1, 13))
    append_text(example / "sales.csv", "".join(rows))
    filing = to4.calculate(example)
    # With fees of 1.1685%, each month's revenue is $1,000 before fees.
    assert near(filing["true_up.months.Standby.undercollection"], -12_000)
    interest = filing["true_up.months.Standby.interest"]
    assert near(filing["true_up"], before["true_up"] - 12_000 + interest)


def test_a_share_of_the_cost_cannot_be_spread_over_no_kwh(example):
    rows = (f"2017-{month:02d},Standby,0,1000\n" for month in range(1, 13))
    (example / "sales.csv").write_text("month,class,kwh,revenue\n" + "".join(rows))
    with pytest.raises(to4.InputError, match="divisor is zero"):
        to4.calculate(example, changes={"class_shares.Standby": 1})


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"bonds": -4e9, "proprietary_capital": -5e9}, "long_term_debt"),
        ({"revenue_credits": -3e6}, "revenue_credits"),
        ({"transmission_reserve.2017-12": -2e10}, "related_reserve"),
    ],
)
def test_a_credit_entered_with_the_ledgers_sign_draws_a_warning(changes, name):
    findings = to4.calculate(EXAMPLE, changes=changes).findings
    assert [each.name for each in findings if each.check == "implausible_result"] == [name]


def test_a_project_named_as_another_ones_month_is_refused(tmp_path):
    case = copy_case(CASES / "every-line", tmp_path / "case")
    for file in ("case.toml", "ledger.csv", "forecast.csv"):
        replace_text(case / file, "Bay Substation", "North Line.2015-12")
    with pytest.raises(to4.InputError, match="another project's name with a month"):
        to4.calculate(case)
