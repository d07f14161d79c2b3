from fractions import Fraction

import pytest

from tests.to4.reliability.helpers import D, checks, figures, near, refusal, write

HEADER = "month,cost,revenue\n"
# Prime was 3.25% throughout: that times the month's days over 365, to four places.
RATES_2010 = [28, 25, 28, 27, 28, 27, 28, 28, 27, 28, 27, 28]


@pytest.fixture
def table(tmp_path):
    return lambda text: write(tmp_path / "account.csv", text)


def test_year_agrees_with_a_separate_calculation(run, table):
    entries = [(1_000_000 + 91_733 * (n * n % 7), 1_400_000 - 37_019 * n) for n in range(12)]
    path = table(HEADER + "".join(f"2010-{n:02},{c},{r}\n" for n, (c, r) in enumerate(entries, 1)))
    fees = ["--franchise-rate", "1.0275%", "--uncollectible-rate", "0.00174"]
    found = figures(run, "account", path, "--opening-balance", "-250,000.50", *fees)
    principal, accrued = Fraction("-250000.50"), 0
    for month, ((cost, revenue), rate) in enumerate(zip(entries, RATES_2010, strict=True), 1):
        opening = principal
        principal += cost - revenue / Fraction("1.012015")
        accrued += (opening + principal) / 2 * rate / 10_000
        if month % 3 == 0:
            principal, accrued = principal + accrued, 0
        assert abs(Fraction(found[f"months.2010-{month:02}.closing"]) - principal - accrued) < 1e-9
    assert abs(Fraction(found["closing_balance"]) - principal) < 1e-9


def test_interest_compounds_at_calendar_quarters_only(run, table, tmp_path):
    path = table(HEADER + "2010-04,0,0\n2010-02,2000,0\n2010-03,0,0")
    own = write(tmp_path / "own.csv", "month,monthly_rate\n2010-02,1%\n2010-03,1%\n2010-04,1%")
    found = figures(run, "account", path, "--interest-rates", own)
    assert found["closing_balance"] == 2000 + 10 + 20 + D("20.30")


def test_wholesale_revenue_bears_no_uncollectibles(run, table):
    path = table("month,cost,revenue,wholesale_revenue\n2010-01,0,1232,202")
    found = figures(run, "account", path, "--franchise-rate", "1%", "--uncollectible-rate", "2%")
    assert near(found["net_revenue"], 1000 + 200)


@pytest.mark.parametrize("text", ["-1200", "-1,200.00", "-$1200", "(1,200)", "-1.2e3"])
def test_negative_opening_balance(run, table, text):
    found = figures(run, "account", table(HEADER + "2010-01,0,0"), "--opening-balance", text)
    assert found["closing_balance"] == -1200 * D("1.0028")


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("2010-04,1,1", "no row for 2010-02 to 2010-03"),
        ("Jan-10,1,1", "given twice"),
        ("2010-02,,1", "cost is blank"),
        ("2010-02,1,n/a", "revenue"),
    ],
)
def test_bad_row(run, table, row, reason):
    error = refusal(run, "account", table(f"{HEADER}2010-01,1,1\n{row}"))
    assert "account.csv, row 3" in error
    assert reason in error


@pytest.mark.parametrize("rate", ["1.0275", "-1%", "lots", "NaN", ""])
def test_bad_fee_rate(run, table, rate):
    path = table(HEADER + "2010-01,1,1")
    assert "--franchise-rate" in refusal(run, "account", path, "--franchise-rate", rate)


def test_month_with_no_interest_rate_names_its_row(run, table):
    assert "account.csv, row 2" in refusal(run, "account", table(HEADER + "1910-01,1,1"))


def test_header_alone_is_refused(run, table):
    assert "account.csv" in refusal(run, "account", table(HEADER))


def test_doubtful_entries_are_remarked_on(run, table):
    found = checks(run, "account", table(HEADER + "2001-05,1,-1"), "--opening-balance", "5")
    assert sorted(found) == ["date", "opening", "sign"]


def test_a_month_with_no_wholesale_revenue_is_all_retail(run, table):
    path = table("month,cost,revenue,wholesale_revenue\n2010-01,0,1232,202\n2010-02,0,515,")
    found = figures(run, "account", path, "--franchise-rate", "1%", "--uncollectible-rate", "2%")
    assert near(found["months.2010-02.net_revenue"], 500)
