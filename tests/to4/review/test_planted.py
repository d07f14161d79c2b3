"""One mistake at a time in the example. A true effect comes from computing both cases afresh."""
# ruff: noqa: E501 (the tables read best with one mistake on a line)

from decimal import Decimal

import pytest

import to4
from form1_inputs.common.months import Month
from tests.support import append_text
from tests.to4.review.planting import CENT, add, btrr, drop, edit, reviewed, times, write_prior

PLANT = {"kind": "transmission", "hv_share": "1"}


def changed(table, change, column="amount", **match):
    return lambda case: (f"{table}.csv", edit(case, table, column, change, **match))


def added(table, **row):
    return lambda case: (f"{table}.csv", add(case, table, **row))


def dropped(table, **match):
    return lambda case: (f"{table}.csv", drop(case, table, **match))


def setting(section, text):
    def plant(case):
        append_text(case / "case.toml", f"[{section}]\n{text}\n")
        return "case.toml", 6

    return plant


def balance(item, amount):
    def plant(case):
        row = add(case, "ledger", item=item, period="2016-12", amount=amount)
        add(case, "ledger", item=item, period="2017-12", amount=amount)
        return "ledger.csv", row

    return plant


def annual_rate_for_a_month(case):
    rates = to4.calculate(case)
    for month in Month(2017, 1).through(Month(2018, 12)):
        add(case, "interest_rates", month=month, monthly_rate=rates[f"interest_rate.{month}"])
    row = edit(case, "interest_rates", "monthly_rate", "0.0371", month="2017-05")
    return "interest_rates.csv", row


def sale(column, change, month="2017-07", name="Residential"):
    return changed("sales", change, column, month=month, **{"class": name})


# The mistake, then its check, severity and name. The review can know the true value of each.
KNOWN = [
    (added("ledger", item="transmission_om", period="2017", amount="97095508"), "form1_tie", "error", "transmission_om"),
    (added("ledger", item="general_plant", period="2017-12", amount="393134489", note="Reclassified"), "form1_tie", "warning", "general_plant"),
    (added("ledger", item="wages_total", period="2017", amount="158597"), "form1_tie", "error", "wages_total"),
    (changed("ledger", times(1000), item="transmission_plant", period="2017-06"), "scale", "error", "transmission_plant"),
    (changed("ledger", times("0.001"), item="transmission_reserve", period="2017-03"), "scale", "error", "transmission_reserve"),
    (changed("ledger", times("0.001"), item="transmission_adit", period="2017-12"), "scale", "error", "transmission_adit"),
    (changed("ledger", times(1000), item="prepayments"), "scale", "error", "prepayments"),
    (changed("ledger", times("0.001"), item="common_plant"), "scale", "error", "common_plant"),
    (changed("ledger", times(1000), item="property_taxes"), "scale", "error", "property_taxes"),
    (changed("ledger", times("0.001"), item="payroll_taxes"), "scale", "error", "payroll_taxes"),
    (changed("ledger", times("0.001"), item="bonds"), "scale", "error", "bonds"),
    (changed("ledger", times(1000), item="itc_amortization"), "scale", "error", "itc_amortization"),
    (changed("ledger", times("0.001"), item="hv_plant"), "scale", "error", "hv_plant"),
    (changed("ledger", times("0.001"), note="Rents in 454"), "scale", "warning", "revenue_credits"),
    (changed("form1", times(1000), item="transmission_depreciation"), "scale", "error", "transmission_depreciation"),
    (changed("form1", times("0.001"), item="wages_total"), "scale", "error", "wages_total"),
    (changed("ledger", times(-1), item="transmission_adit"), "sign", "error", "transmission_adit"),
    (changed("ledger", times(-1), item="revenue_credits"), "sign", "error", "revenue_credits"),
    (changed("ledger", times(-1), item="prepayments", period="2017-04"), "sign", "error", "prepayments"),
    (changed("form1", times(-1), item="franchise_requirements"), "sign", "error", "franchise_requirements"),
    (changed("ledger", times(-1), item="hv_trbaa"), "sign", "warning", "hv_trbaa"),
    (changed("ledger", times(-1), item="previous_interest_true_up"), "sign", "warning", "previous_interest_true_up"),
    (changed("ledger", "9000000", item="future_use_plant", period="2017-08"), "spike", "warning", "future_use_plant"),
    (changed("ledger", "50000000", item="future_use_plant", period="2017-12"), "spike", "warning", "future_use_plant"),
    (added("ledger", item="ag_exclusions", period="2017", amount="1500000", note="Dues in 930.2"), "repeated_row", "error", "ag_exclusions"),
    (added("ledger", item="om_exclusions", period="2017", amount="6098268", note="Dispatch"), "repeated_row", "warning", "om_exclusions"),
    (changed("ledger", "3700000000", item="hv_plant"), "voltage_split", "warning", "hv_plant"),
    (setting("parameters", "return_on_equity = 0.113"), "parameter", "warning", "return_on_equity"),
    (setting("parameters", "federal_tax_rate = 0.21"), "parameter", "error", "federal_tax_rate"),
    (setting("parameters", "franchise_fee_rate = 0.10275"), "parameter", "warning", "franchise_fee_rate"),
    (setting("parameters", "seven_element_factor = 1.05"), "parameter", "warning", "seven_element_factor"),
    (setting("parameters", "valley_rainbow = 1892694"), "parameter", "error", "valley_rainbow"),
    (setting("readings", 'afcr_plant = "net"'), "reading", "note", "afcr_plant"),
    (setting("class_shares", '"Commercial and industrial" = 0.3\nResidential = 0.5\n"Street lighting" = 0.2'), "class_shares", "warning", "Commercial"),
    (balance("abandoned_plant", "25000000"), "needs_order", "warning", "abandoned_plant"),
    (balance("regulatory_assets", "40000000"), "needs_order", "warning", "regulatory_assets"),
    (added("ledger", item="other_adjustments", period="2017", amount="6000000"), "other_adjustments", "warning", "other_adjustments"),
    (annual_rate_for_a_month, "interest_rate", "error", "monthly_rate"),
    (added("forecast", project="230 kV line", month="2018-08", amount="240000000", **PLANT), "forecast_repeat", "error", "230 kV line"),
    (added("forecast", project="230 kV line", month="2018-11", amount="240000000", **PLANT), "forecast_repeat", "warning", "230 kV line"),
    (added("forecast", project="Old line", month="2017-11", amount="35000000", **PLANT), "forecast_period", "error", "Old line"),
    (added("forecast", project="Late line", month="2020-03", amount="35000000", **PLANT), "forecast_period", "warning", "Late line"),
    (changed("forecast", times(1000), project="Control center"), "scale", "error", "Control center"),
    (changed("forecast", times("0.001"), project="230 kV line"), "scale", "warning", "230 kV line"),
    (changed("forecast", times(1000)), "scale", "error", "230 kV line"),
    (changed("forecast", times(-1), project="Retirements"), "sign", "warning", "Retirements"),
    (changed("forecast", "1", "hv_share", project="69 kV reconductoring"), "forecast_voltage", "warning", "69 kV"),
    (sale("revenue", times(1000)), "scale", "error", "Residential"),
    (sale("revenue", times(-1)), "sign", "error", "Residential"),
    (sale("revenue", times("0.5")), "sales", "warning", "Residential"),
    (sale("kwh", times("0.001"), "2018-03"), "scale", "error", "Residential"),
    (sale("kwh", times(2)), "sales", "warning", "Residential"),
    (sale("true_up_revenue", ""), "sales", "warning", "true_up_revenue"),
    (changed("sales", times("0.001"), "revenue", **{"class": "Residential"}), "scale", "error", "Residential"),
]  # fmt: skip

KNOWN_FROM_PRIOR = [
    (changed("ledger", "730000000", item="common_plant", period="2016-12"), "opening_balance", "error", "common_plant"),
    (changed("form1", "5157614369", item="transmission_plant", period="2016-12"), "opening_balance", "error", "transmission_plant"),
    (changed("ledger", times(1000), item="intangible_adit"), "scale", "error", "intangible_adit"),
    (changed("ledger", "25000000", item="previous_true_up"), "previous_true_up", "error", "previous_true_up"),
    (changed("ledger", times(-1), item="previous_true_up"), "previous_true_up", "error", "previous_true_up"),
    (dropped("ledger", item="previous_interest_true_up"), "previous_true_up", "error", "previous_interest_true_up"),
    (changed("ledger", times(1000), note="Grid management charge"), "scale", "error", "om_exclusions"),
    (added("forecast", project="Harbor substation", month="2018-05", amount="88000000", **PLANT), "forecast_slip", "warning", "Harbor substation"),
]  # fmt: skip

# The true value of these can only be guessed: the last column is how near the effect must come.
ESTIMATED = [
    (changed("ledger", "5834600000", item="transmission_plant", period="2017-08"), "spike", "transmission_plant", "0.02"),
    (changed("ledger", "0", item="transmission_reserve", period="2017-05"), "spike", "transmission_reserve", "0.001"),
    (changed("ledger", "150000000", item="materials_and_supplies", period="2017-12"), "spike", "materials_and_supplies", "0.01"),
    (changed("form1", "190000000", item="transmission_depreciation"), "depreciation_rate", "transmission_depreciation", "0.1"),
    (dropped("ledger", item="cpuc_mandated_costs"), "vanished_exclusion", "cpuc_mandated_costs", "0.07"),
    (dropped("ledger", note="Grid management charge"), "vanished_exclusion", "om_exclusions", "0.07"),
    (changed("ledger", "150000000", item="property_taxes"), "large_change", "property_taxes", "0.13"),
    (changed("sales", "", "true_up_revenue"), "true_up_revenue", "true_up_revenue", "0.02"),
]  # fmt: skip

UNPRICED = [
    (changed("ledger", "80000000", note="Grid management charge"), "exceeds_account", "error", "om_exclusions"),
    (changed("form1", "150000000", item="wages_administrative"), "exceeds_account", "error", "wages_administrative"),
    (changed("ledger", "18600000", item="long_term_debt_interest"), "unusual_ratio", "warning", "long_term_debt_interest"),
    (changed("ledger", "220000000", item="common_plant", period="2017-12"), "movement", "warning", "common_plant"),
    (changed("ledger", "2000000", item="gross_load_mwh"), "unusual_size", "warning", "gross_load_mwh"),
    (changed("ledger", "0", item="payroll_taxes"), "zero", "warning", "payroll_taxes"),
    (dropped("ledger", item="ag_exclusions"), "no_exclusion", "warning", "ag_exclusions"),
    (changed("sales", "", "true_up_revenue"), "true_up_revenue", "warning", "true_up_revenue"),
    (dropped("ledger", item="bonds"), "missing", "error", "bonds"),
    (added("ledger", item="payroll_taxes", period="2017", amount="13000000"), "duplicate", "error", "payroll_taxes"),
]  # fmt: skip


def ids(rows):
    return ["-".join(row[1:]) for row in rows]


def the_one_finding(run, case, plant, check, name, *options):
    file, row = plant(case)
    status, result = reviewed(run, case, *options)
    assert [each["check"] for each in result["findings"]] == [check], result["findings"]
    (finding,) = result["findings"]
    assert finding["where"].startswith(f"{file}, row {row}," if row else f"{file},")
    assert name in finding["where"]
    assert status == (finding["severity"] == "error")
    assert result["data_requests"][0]["findings"] == [1]
    return finding


@pytest.mark.parametrize(("plant", "check", "severity", "name"), KNOWN, ids=ids(KNOWN))
def test_a_mistake_is_found_once_with_its_true_effect(run, example, plant, check, severity, name):
    sound = btrr(example)
    finding = the_one_finding(run, example, plant, check, name)
    assert finding["severity"] == severity
    assert all(finding[key] for key in ("citation", "expected", "found"))
    assert abs(Decimal(finding["effect"]) - (btrr(example) - sound)) <= CENT


@pytest.mark.parametrize(
    ("plant", "check", "severity", "name"), KNOWN_FROM_PRIOR, ids=ids(KNOWN_FROM_PRIOR)
)
def test_the_prior_cycle_gives_the_true_effect(run, example, plant, check, severity, name):
    prior = write_prior(example)
    sound = btrr(example)
    finding = the_one_finding(run, example, plant, check, name, "--prior", prior)
    assert finding["severity"] == severity
    assert abs(Decimal(finding["effect"]) - (btrr(example) - sound)) <= CENT


@pytest.mark.parametrize(("plant", "check", "name", "within"), ESTIMATED, ids=ids(ESTIMATED))
def test_an_estimated_effect_is_near_the_true_one(run, example, plant, check, name, within):
    options = [] if check == "depreciation_rate" else ["--prior", write_prior(example)]
    sound = btrr(example)
    finding = the_one_finding(run, example, plant, check, name, *options)
    assert abs(Decimal(finding["effect"]) / (btrr(example) - sound) - 1) < Decimal(within)


@pytest.mark.parametrize(("plant", "check", "severity", "name"), UNPRICED, ids=ids(UNPRICED))
def test_no_effect_is_made_up(run, example, plant, check, severity, name):
    finding = the_one_finding(run, example, plant, check, name)
    assert (finding["severity"], finding["effect"]) == (severity, None)
