from decimal import Decimal

import pytest

import to4
from tests.cases import EXAMPLE_BTRR_EU, json_of, near
from tests.support import EXAMPLE, read_rows


@pytest.mark.parametrize(
    "ranges",
    [
        ["return_on_equity=9%:11%:3", "transmission_om=80,000,000:90000000:2"],
        ["federal_tax_rate=0.21:0.35:2", "prime_rate.2017-05=3%:6%:2", "om_exclusions=0:9000000:2"],
        ["forecast.7.hv_share=0:1:2", "abandoned_plant=0:1000000:2"],
    ],
)
@pytest.mark.parametrize(
    "readings", [{}, {"amortization": "level_payment", "tax_year": "rate_period"}]
)
def test_each_scenario_agrees_with_calc(run, ranges, readings):
    options = [f"--set={name}={value}" for name, value in readings.items()]
    columns = json_of(run("sweep", EXAMPLE, "--json", *options, "--vary", *ranges))["scenarios"]
    names = [text.partition("=")[0] for text in ranges]
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    assert len(rows) >= 4
    for row in rows:
        filing = to4.calculate(EXAMPLE, changes=readings | {name: row[name] for name in names})
        assert near(row["btrr_eu"], filing["btrr_eu"], "0.01")
        assert near(row["btrr_caiso"], filing["btrr_caiso"], "0.01")


def test_the_csv_has_every_scenario_of_a_large_grid(run, tmp_path):
    ranges = ["return_on_equity=0.0805:0.1205:101", "payroll_taxes=3000000:13000000:101"]
    assert (
        run("sweep", EXAMPLE, "--out", tmp_path, "--format", "csv", "--vary", *ranges).status == 0
    )
    rows = read_rows(tmp_path / "sweep.csv")
    assert len(rows) == 101 * 101
    assert near(rows[50 * 101 + 100]["btrr_eu"], EXAMPLE_BTRR_EU, "0.01")


def test_the_ranking_is_the_effect_of_one_percent_more(run):
    ranking = json_of(run("sweep", EXAMPLE, "--json"))["ranking"]
    effects = {each["input"]: Decimal(each["effect"]) for each in ranking}
    higher = to4.calculate(EXAMPLE, changes={"return_on_equity": "0.101505"})["btrr_eu"]
    assert near(effects["return_on_equity"], higher - EXAMPLE_BTRR_EU, "0.02")
    assert list(effects.values()) == sorted(effects.values(), key=abs, reverse=True)


@pytest.mark.parametrize(
    ("vary", "cause"),
    [
        ("return_on_equity=0.1", "NAME=LOW:HIGH:COUNT"),
        ("return_on_equity=a:b:3", "NAME=LOW:HIGH:COUNT"),
        ("return_on_equity=0.1:0.2:1", "cannot reach"),
        ("return_on_equity=9:11:3", "above 1"),
        ("return_on_equity=0:1:99999999", "limit"),
        ("retrun_on_equity=0:1:3", "Did you mean return_on_equity"),
        ("federal_tax_rate=0.5:1:3", "divisor is zero"),
    ],
)
def test_a_bad_range_is_refused(run, vary, cause):
    result = run("sweep", EXAMPLE, "--vary", vary)
    assert result.status == 2
    assert cause in result.err


@pytest.mark.parametrize("name", ["tax_year", "readings.tax_year"])
def test_a_reading_cannot_be_varied(run, example, name):
    result = run("sweep", example, "--vary", f"{name}=1:2:2")
    assert result.status == 2
    assert "use --set for a reading" in result.err
