from decimal import Decimal

import numpy_financial
import pytest

from form1_inputs.common.months import Month
from statements import Book, InputError, Values
from tests.cases import json_of, near
from tests.support import REFERENCE, read_rows, write_rows
from to4.interest.rates import InterestRates


def rates_for(*months):
    book = Book()
    rates = InterestRates(book.statement("R", "Rates"), map(Month.parse, months))
    return Values(book), rates


def test_all_twenty_published_rates():
    published = read_rows(REFERENCE / "interest" / "published-rates.csv")
    values, _ = rates_for(*(row["month"] for row in published))
    assert len(published) == 20
    for row in published:
        id = f"interest_rate.{row['month']}"
        assert values[id] == Decimal(row["monthly_rate"])
        assert values[f"{id}.annual"] * 100 == Decimal(row["annual_rate_percent"])


def test_the_published_refund_example(run, tmp_path):
    # It names no year; 15 of August's 31 days are charged, so the amount dates from the 16th.
    published = read_rows(REFERENCE / "interest" / "published-refund-example.csv")
    months = [f"2018-{number:02}" for number in range(8, 12)]
    rates = [
        {"month": month, "monthly_rate": row["monthly_rate"]}
        for month, row in zip(months, published, strict=True)
    ]
    write_rows(tmp_path / "rates.csv", rates)
    write_rows(tmp_path / "amounts.csv", [{"date": "2018-08-16", "amount": "100000"}])
    options = ["--through", "2018-11", "--interest-rates", tmp_path / "rates.csv", "--json"]
    figures = json_of(run("interest", tmp_path / "amounts.csv", *options))["figures"]
    for month, row in zip(months, published, strict=True):
        assert near(figures[f"{month}.interest"], row["interest"])
    assert near(figures["2018-10.opening"], published[2]["principal"])


def test_a_leap_year_has_366_days():
    # Prime was 3.25% in September to November 2015: 3.25% × 29 / 366 = 0.2575%.
    values, _ = rates_for("2016-02")
    assert values["interest_rate.2016-02"] == Decimal("0.0026")
    assert values["interest_rate.2016-02.year_days"] == 366


def test_past_the_prime_table_the_last_rate_repeats_and_says_so():
    values, rates = rates_for("2099-01")
    assert values["interest_rate.2099-01.annual"] == Decimal("0.0675")
    assert "repeated for 2099-01" in rates.remarks[0].message


def test_the_last_quarter_that_the_prime_table_gives_is_no_repeat():
    # March to May 2026 give the rate from July to September.
    assert not rates_for("2026-09")[1].remarks


def test_before_the_prime_table_there_is_no_rate():
    assert rates_for("2000-01")[0]["interest_rate.2000-01.annual"] == Decimal("0.0829")
    with pytest.raises(InputError, match="no interest rate for 1999-12"):
        rates_for("1999-12")


@pytest.fixture
def at_one_percent(run, tmp_path):
    rates = [{"month": f"2018-{n:02}", "monthly_rate": "1%"} for n in range(1, 13)]
    write_rows(tmp_path / "rates.csv", rates)

    def interest(amounts, *options):
        write_rows(tmp_path / "amounts.csv", amounts)
        rates = ["--interest-rates", tmp_path / "rates.csv"]
        return run("interest", tmp_path / "amounts.csv", "--json", *rates, *options)

    return interest


def test_half_months_quarterly_compounding_and_a_broken_last_month(at_one_percent):
    amounts = [{"month": "2018-02", "amount": "1000"}, {"date": "2018-04-10", "amount": "-300"}]
    figures = json_of(at_one_percent(amounts, "--through", "2018-04-20"))["figures"]
    february, march = 5, 10
    april = 0.01 * (1015 * 20 / 30 - 300 * 10 / 30)
    assert near(figures["balance"], 700 + february + march + april, "1e-9")


def test_level_repayment_clears_the_balance(at_one_percent):
    amounts = [{"date": "2018-03-31", "amount": "1000000"}]
    figures = json_of(at_one_percent(amounts, "--repay", "6"))["figures"]
    payment = -numpy_financial.pmt(0.01, 6, 1_000_000)
    assert near(figures["payment"], payment)
    assert near(figures["repayment_interest"], 6 * payment - 1_000_000)
    assert near(figures["repayment.2018-09.closing"], 0, "1e-15")


def test_an_amount_after_the_end_is_refused_with_its_row(at_one_percent):
    result = at_one_percent([{"month": "2018-05", "amount": "1"}], "--through", "2018-04")
    assert result.status == 2
    assert "amounts.csv, row 2" in result.err


def test_a_date_column_may_hold_months_and_other_columns_are_ignored(at_one_percent):
    amounts = [{"date": "2018-02", "amount": "1000", "invoice": "A-17"}]
    assert near(json_of(at_one_percent(amounts))["figures"]["interest"], 5)
