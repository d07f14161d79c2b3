from decimal import Decimal
from random import Random

from hypothesis import given
from hypothesis import strategies as st

import to4
from tests.cases import near
from tests.support import EXAMPLE
from to4.formula.readings import READINGS

CASE = to4.load(EXAMPLE)
TINY = "1e-12"


def fractions(low, high):
    return st.decimals(Decimal(low), Decimal(high), places=4)


what_ifs = st.fixed_dictionaries(
    {
        "return_on_equity": fractions("0.05", "0.15"),
        "seven_element_factor": fractions("0.8", "1"),
        "franchise_fee_rate": fractions("0", "0.05"),
        "hv_plant": st.integers(0, 5_000_000_000),
        "excess_deferred_tax_amortization": st.integers(0, 9_000_000),
        "other_adjustments": st.integers(-50_000_000, 50_000_000),
        "forecast.1.hv_share": fractions("0", "1"),
        **{name: st.sampled_from(list(each.options)) for name, each in READINGS.items()},
    }
)


def with_rows(case, edit):
    tables = ("form1", "ledger", "forecast", "sales")
    return case.model_copy(update={name: tuple(edit(getattr(case, name))) for name in tables})


@given(what_ifs)
def test_low_voltage_is_its_share_of_the_plant_and_of_each_forecast_row(changes):
    """The formula takes it as the rest, so here it is built up from its own parts (I.A.1)."""
    filing = to4.calculate(CASE, changes=changes)
    given = {row.item: row.amount for row in (*CASE.form1, *CASE.ledger)} | changes
    recorded_share = given["lv_plant"] / (given["hv_plant"] + given["lv_plant"])
    parts = ("pyrr", "incentive_pyrr", "true_up", "interest_true_up")
    recorded = sum(filing[id] for id in parts) + given["other_adjustments"]
    retail_only = given["cpuc_intervenor_funding"] - given["excess_deferred_tax_amortization"]
    recorded += retail_only if changes["caiso_adjustments"] == "as_printed" else -retail_only
    low = (recorded - given["south_georgia_adjustment"]) * recorded_share
    for row in filing.case.forecast:
        weight = Decimal(12 if row.month.year < 2019 else 13 - row.month.number) / 12
        allocation = {"transmission": 1}.get(row.kind, filing["wages_factor"])
        share = recorded_share if row.hv_share is None else 1 - row.hv_share
        low += row.amount * weight * allocation * filing["afcr"] * share
    assert near(filing["btrr_caiso_lv"], low * (1 + changes["franchise_fee_rate"]), TINY)


@given(what_ifs)
def test_revenue_equal_to_cost_gives_no_true_up(changes):
    base_year = to4.calculate(CASE, changes=changes | {"tax_year": "base_period"})
    franchise, uncollectible = changes["franchise_fee_rate"], Decimal("0.00141")
    fees = 1 + franchise + uncollectible
    if changes["fees"] == "stacked":
        fees = (1 + franchise) * (1 + uncollectible)
    recorded = [row for row in CASE.sales if row.revenue is not None]
    per_kwh = base_year["pyrr"] * fees / sum(row.kwh for row in recorded)
    revenues = {
        f"sales.revenue.{row.month}.{row.customer_class}": round(row.kwh * per_kwh, 8)
        + row.true_up_revenue
        for row in recorded
    }
    assert near(to4.calculate(CASE, changes=changes | revenues)["true_up"], 0, "1e-5")


@given(what_ifs)
def test_doubling_every_dollar_doubles_the_requirements(changes):
    def doubled(rows):
        for row in rows:
            dollars = [
                name for name in ("amount", "revenue", "true_up_revenue") if getattr(row, name, 0)
            ]
            yield row.model_copy(update={name: getattr(row, name) * 2 for name in dollars})

    once = to4.calculate(CASE, changes=changes)
    twice = to4.calculate(with_rows(once.case, doubled))
    for id in ("btrr_eu", "btrr_caiso", "btrr_caiso_hv", "btrr_caiso_lv"):
        assert near(twice[id], 2 * once[id], TINY)


@given(what_ifs, st.integers())
def test_row_order_changes_nothing(changes, seed):
    random = Random(seed)
    filing = to4.calculate(CASE, changes=changes)
    shuffled = to4.calculate(with_rows(filing.case, lambda rows: random.sample(rows, len(rows))))
    results = [id for id in filing if "." not in id]
    assert [shuffled[id] for id in results] == [filing[id] for id in results]
