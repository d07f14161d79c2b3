import pytest

from tests.to4.reliability.helpers import D, checks, figures, near, refusal, write

CLASSES = """class,kind,share,kwh,kw_months,contract_kw
Homes,end_use,70%,900000000,,
Wheeling,wheeling,0.2,300000000,,
Town,contract,6%,,480000,
Co-op,contract,4%,,,7000
"""
FEES = ["--franchise-rate", "1%", "--uncollectible-rate", "0.5%"]
OPTIONS = ["--forecast-cost", "1,200,000", "--balance", "-200000", *FEES]


@pytest.fixture
def classes(tmp_path):
    return write(tmp_path / "classes.csv", CLASSES)


def test_requirement_has_uncollectibles_for_end_users_only(run, classes):
    found = figures(run, "rates", classes, *OPTIONS)
    assert found["classes.Homes.requirement"] == 700_000 + 7_000 + 3_500
    assert found["classes.Wheeling.requirement"] == 200_000 + 2_000
    assert found["revenue_requirement"] == 1_200_000 - 200_000 + 10_000 + 3_500


def test_rates_and_their_proof(run, classes):
    found = figures(run, "rates", classes, *OPTIONS)
    assert near(found["classes.Homes.exact_rate"], D(710_500) / 900_000_000)
    rates = [found[f"classes.{name}.rate"] for name in ("Homes", "Wheeling", "Town", "Co-op")]
    assert rates == [D("0.00079"), D("0.00067"), D("0.12625"), D("0.48095")]
    revenue = 711_000 + 201_000 + 60_600 + D("0.48095") * 7000 * 12
    assert found["classes.Homes.difference"] == 711_000 - 710_500
    assert found["proof_revenue"] == revenue
    assert found["proof_difference"] == revenue - 1_013_500


def test_account_takes_out_exactly_the_fees_that_rates_add(run, classes, tmp_path):
    found = figures(run, "rates", classes, *OPTIONS)
    billed = found["revenue_requirement"]
    wholesale = billed - found["classes.Homes.requirement"]
    text = f"month,cost,revenue,wholesale_revenue\n2010-01,1000000,{billed},{wholesale}"
    account = write(tmp_path / "account.csv", text)
    assert figures(run, "account", account, *FEES)["closing_balance"] == 0


def test_overcollection_beyond_the_forecast_gives_credits(run, classes):
    found = figures(run, "rates", classes, "--forecast-cost", "0", "--balance", "-800000")
    assert found["classes.Town.rate"] == D("-0.1")


def test_rate_lost_in_rounding_is_warned_of(run, classes):
    small = ["rates", classes, "--forecast-cost", "5000", "--balance", "0"]
    assert "rounding" in checks(run, *small)
    assert not checks(run, *small, "--decimals", "8")


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("70%", "60%", "add up to 90.0000%"),
        ("70%", "70", "row 2, Homes: The share, 70,"),
        ("900000000", "0", "row 2, Homes: It has no billing determinant"),
        (",,480000", ",5,480000", "row 4, Town: It has kwh and kw_months"),
        ("Town", "homes", "row 4, homes: homes is given twice"),
        ("wheeling", "other", "end_use or wheeling or contract"),
    ],
)
def test_bad_classes(run, classes, old, new, reason):
    assert reason in refusal(run, "rates", write(classes, CLASSES.replace(old, new)), *OPTIONS)


def test_balance_is_never_assumed(run, classes):
    assert "--balance" in refusal(run, "rates", classes, "--forecast-cost", "1")
