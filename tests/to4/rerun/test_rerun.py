"""A correction is followed through eight cycles, each year's revenue billed from its own rates."""

from decimal import Decimal

import pytest

import to4
from tests.cases import drop_items, edit_rows, example_in_cycle, json_of, near
from tests.support import CASES, EXAMPLE, append_text, copy_case, replace_text, write_rows

FEES = Decimal("1.011685")
RATE = Decimal("0.005")
EXCLUSION = "om_exclusions,2017,10000000,,Missed\n"


def at_a_steady_rate(case, rate=RATE):
    months = [f"{year}-{month:02}" for year in range(2017, 2028) for month in range(1, 13)]
    write_rows(case / "interest_rates.csv", [{"month": m, "monthly_rate": rate} for m in months])


def bill(case, year, filing, *, counts_adjustments):
    """Record a year's revenue: a twelfth of the BTRR in force each month, on even sales."""
    catch_up = filing["true_up"] + filing["interest_true_up"]
    if counts_adjustments:
        catch_up += filing["other_adjustments"]
    revenue, true_up_revenue = round(filing["btrr_eu"] / 12, 6), round(catch_up * FEES / 12, 6)
    row = {"kwh": 1, "revenue": revenue, "true_up_revenue": true_up_revenue}
    write_rows(case / "sales.csv", [{"month": f"{year}-{m:02}", **row} for m in range(1, 13)])


def carry_by_ledger(case, cycle, previous):
    """As `previous` in case.toml does, without computing the whole chain again."""
    for id in ("true_up", "interest_true_up"):
        drop_items(case / "ledger.csv", f"previous_{id}")
        append_text(case / "ledger.csv", f"previous_{id},{2011 + cycle},{previous[id]:.2f},,\n")


def history(folder, extra_rows, *, rate=RATE, counts_adjustments=True, chained_to=6, last=13):
    """Each cycle's filing, where `extra_rows` are added to the ledgers of the cycles named."""
    filings = {}
    for cycle in range(6, last + 1):
        previous = f"../{cycle - 1}" if 6 < cycle <= chained_to else None
        case = example_in_cycle(folder / str(cycle), cycle, previous)
        if cycle > chained_to:
            carry_by_ledger(case, cycle, filings[cycle - 1])
        at_a_steady_rate(case, rate)
        append_text(case / "ledger.csv", extra_rows.get(cycle, ""))
        if cycle - 2 in filings:
            bill(case, 2011 + cycle, filings[cycle - 2], counts_adjustments=counts_adjustments)
        else:
            edit_rows(case / "sales.csv", lambda row: row if row["revenue"] else None)
        filings[cycle] = to4.calculate(case)
    return filings


def present_value(filings, rate=RATE):
    """What customers pay in all, each year's bills discounted from the middle of their months."""
    value, discount = 0, 1
    for filing in filings.values():
        for _quarter in range(4):
            discount /= 1 + 3 * rate
            at_quarter_end = sum(1 + rate * months for months in map(Decimal, ("2.5", "1.5", ".5")))
            value += filing["btrr_eu"] / 12 * at_quarter_end * discount
    return value


def ledger_row(rerun):
    return ",".join(str(cell) for cell in rerun["other_adjustments"].values()) + "\n"


@pytest.fixture(scope="module")
def worlds(tmp_path_factory):
    folder = tmp_path_factory.mktemp("worlds")
    filed = history(folder / "filed", {}, chained_to=9)
    return folder, filed, history(folder / "right", {6: EXCLUSION}, chained_to=7)


def rerun_of(run, folder, through, *options, filed_cycle=9):
    filed, corrected = folder / "filed" / str(filed_cycle), folder / "right" / "6"
    return json_of(run("rerun", filed, corrected, "--through", through, "--json", *options))


def test_the_refund_is_the_true_ups_change_with_interest(run, worlds):
    folder, filed, right = worlds
    rerun = rerun_of(run, folder, "2021-12")
    change = right[6]["true_up"] - filed[6]["true_up"]
    assert near(rerun["figures"]["cycle_6.true_up.corrected"], right[6]["true_up"])
    assert near(rerun["other_adjustments"]["amount"], change * (1 + 3 * RATE) ** 16)
    assert rerun["other_adjustments"]["period"] == 2021  # Cycle 10, the first not yet filed


def test_the_months_add_up_to_the_restated_true_up(run, worlds):
    folder, filed, right = worlds
    figures = rerun_of(run, folder, "2021-12", filed_cycle=6)["figures"]
    assert near(figures["cycle_6.months.change"], right[6]["true_up"] - filed[6]["true_up"])
    # January has 8.3% of the year's kWh, and the exclusion also takes an eighth from rate base.
    less_cost = (right[6]["pyrr"] - filed[6]["pyrr"]) * Decimal("0.083")
    assert near(figures["cycle_6.months.2017-01.change"], less_cost * (1 + RATE / 2))


def test_the_effects_on_later_cycles_are_those_of_a_history_without_the_error(run, worlds):
    folder, filed, right = worlds
    figures = rerun_of(run, folder, "2021-12")["figures"]
    for cycle in (6, 7):
        change = (right[cycle]["btrr_eu"] - filed[cycle]["btrr_eu"]) / FEES
        assert near(figures[f"effects.cycle_{cycle}.total"], change, "0.02")
    # Cycle 8 as filed has already returned the excess in the rates of 2019.
    id = "true_up.classes.undercollection"
    assert near(figures["effects.cycle_8.reversed"], filed[8][id] - right[8][id], "0.02")


def test_with_the_refund_customers_pay_what_they_would_have_paid(run, worlds, tmp_path):
    folder, filed, right = worlds
    # Cycle 10's rates run through 2023, so interest runs to the middle of that year.
    rerun = rerun_of(run, folder, "2023-06", "--into", "10")
    refunded = history(tmp_path, {10: ledger_row(rerun)})
    owed = present_value(filed) - present_value(right)
    assert owed > 10_000_000
    # Twelve bills are worth a little more than one at midyear: about 6%² / 24, or 0.015%.
    assert abs(present_value(refunded) - present_value(right)) < owed * Decimal("0.0003")


def test_without_interest_the_sums_agree_to_the_cent(run, tmp_path):
    def paid(filings):
        return sum(filing["btrr_eu"] for filing in filings.values())

    history(tmp_path / "filed", {}, rate=0, chained_to=9, last=9)
    right = history(tmp_path / "right", {6: EXCLUSION}, rate=0)
    rows = {10: ledger_row(rerun_of(run, tmp_path, "2021-12"))}
    assert near(paid(history(tmp_path / "refunded", rows, rate=0)), paid(right), "0.01")
    # Left out of true_up_revenue, the refund is taken back by the true-up of its year.
    undone = history(tmp_path / "undone", rows, rate=0, counts_adjustments=False)
    assert paid(undone) - paid(right) > 10_000_000


def test_a_corrected_chain_does_not_count_the_carried_interest_again(run, worlds):
    folder, *_ = worlds
    chains = [folder / "filed" / "7", folder / "right" / "7"]
    both = json_of(run("rerun", *chains, "--through", "2021-12", "--json"))
    alone = rerun_of(run, folder, "2021-12", filed_cycle=7)
    assert both["other_adjustments"] == alone["other_adjustments"]


def test_an_earlier_refund_of_the_same_cycle_is_pointed_out(run, tmp_path):
    example_in_cycle(tmp_path / "six", 6)
    seven = example_in_cycle(tmp_path / "seven", 7, "../six")
    append_text(seven / "ledger.csv", "other_adjustments,2018,-5,Rerun of Cycle 6,\n")
    options = ["--set", "payroll_taxes=1", "--through", "2019-12", "--json"]
    findings = json_of(run("rerun", seven, EXAMPLE, *options))["findings"]
    assert "already has -$5 from a rerun of Cycle 6" in findings[0]["message"]


def test_a_forecast_error_needs_no_refund(run, tmp_path):
    filed = CASES / "sdge-2017"
    corrected = copy_case(filed, tmp_path / "corrected")
    replace_text(corrected / "forecast.csv", "240000000", "140000000")
    figures = json_of(run("rerun", filed, corrected, "--through", "2020-12", "--json"))["figures"]
    assert figures["adjustment"] == "0"
    assert near(figures["left_to_true_ups"], "-12980995.71", "0.01")  # at the key's afcr


def test_an_incentive_error_is_left_to_the_true_up_of_its_rates_year(run, tmp_path):
    filed = CASES / "every-line"  # Cycle 4, whose rates of 2017 are trued up by Cycle 6
    corrected = copy_case(filed, tmp_path / "corrected")

    def a_million_more(row):
        is_wrong = (row["item"], row["project"]) == (
            "incentive_abandoned_amortization",
            "North Line",
        )
        return row | {"amount": Decimal(row["amount"]) + 1_000_000} if is_wrong else row

    edit_rows(corrected / "ledger.csv", a_million_more)
    figures = json_of(run("rerun", filed, corrected, "--through", "2018-06", "--json"))["figures"]
    for id in ("left_to_true_ups", "effects.cycle_4.prospective", "effects.cycle_6.reversed"):
        assert near(figures[id], 1_000_000), id
    assert near(figures["effects.cycle_5.reversed"], 0)


@pytest.mark.parametrize(
    "reading", ['interest_true_up = "as_printed"', 'amortization = "level_payment"']
)
def test_a_later_cycle_carries_the_error_by_its_own_readings_and_rates(run, tmp_path, reading):
    for world, extra_row in (("filed", ""), ("right", EXCLUSION)):
        append_text(example_in_cycle(tmp_path / world / "6", 6) / "ledger.csv", extra_row)
        seven = example_in_cycle(tmp_path / world / "7", 7, "../6")
        append_text(seven / "case.toml", f"[readings]\n{reading}\n")
        at_a_steady_rate(seven, "0.01")
    filed, right = (to4.calculate(tmp_path / world / "7") for world in ("filed", "right"))
    figures = rerun_of(run, tmp_path, "2021-12", filed_cycle=7)["figures"]
    change = right["interest_true_up"] - filed["interest_true_up"]
    assert near(figures["effects.cycle_7.interest_true_up"], change, "0.01")


def test_a_wrong_adjustment_bears_interest_from_when_it_was_billed(run, example):
    at_a_steady_rate(example)
    options = ["--set", "other_adjustments=-1200", "--through", "2019-02", "--json"]
    figures = json_of(run("rerun", example, example, *options))["figures"]
    assert near(figures["adjustment"], -1200 - RATE * (50 + 150), "1e-9")


def test_a_case_with_no_sales_is_warned_of(run, example):
    (example / "sales.csv").unlink()
    drop_items(example / "ledger.csv", "previous_true_up")
    options = ["--set", "payroll_taxes=1", "--through", "2019-12", "--json"]
    assert "no sales" in json_of(run("rerun", example, example, *options))["findings"][0]["message"]


def test_unrelated_cycles_and_an_early_end_are_refused(run, tmp_path):
    seven = example_in_cycle(tmp_path / "seven", 7)
    assert "FILED gives only Cycle 6" in run("rerun", EXAMPLE, seven, "--through", "2020-12").err
    assert "before the end" in run("rerun", EXAMPLE, EXAMPLE, "--through", "2017-06").err


def test_a_refund_at_the_base_periods_end_bears_no_interest(run):
    options = ["--set", "payroll_taxes=1", "--through", "2017-12", "--json"]
    figures = json_of(run("rerun", EXAMPLE, EXAMPLE, *options))["figures"]
    assert Decimal(figures["adjustment"]) == Decimal(figures["cycle_6.true_up.change"]) < 0


def messages(run, *arguments):
    findings = json_of(run("rerun", *arguments, "--json"))["findings"]
    return " ".join(f"{each['message']} {each['cure']}" for each in findings)


def test_wrong_interest_rates_that_were_taken_out_do_not_price_the_refund(run, example):
    at_a_steady_rate(example, "0.02")
    figures = json_of(run("rerun", example, EXAMPLE, "--through", "2018-01", "--json"))["figures"]
    january = Decimal("0.0036")  # 4.25% × 31 / 365
    assert near(figures["interest"], Decimal(figures["cycle_6.true_up.change"]) * january)


def test_a_miscopied_balance_after_a_corrected_cycle_is_refunded_too(run, tmp_path):
    for world in ("filed", "right"):
        example_in_cycle(tmp_path / world / "6", 6)
        example_in_cycle(tmp_path / world / "7", 7, "../6")
    filed, right = tmp_path / "filed" / "7", tmp_path / "right" / "7"
    sound = to4.calculate(filed)["interest_true_up"]
    append_text(filed / "ledger.csv", "previous_true_up,2018,82361710,,\n")
    append_text(tmp_path / "right" / "6" / "ledger.csv", EXCLUSION)
    figures = json_of(run("rerun", filed, right, "--through", "2020-12", "--json"))["figures"]
    overcharged = to4.calculate(filed)["interest_true_up"] - sound
    assert near(figures["cycle_7.interest_true_up.change"], -overcharged, "0.01")


def test_a_later_true_up_that_spoils_the_method_is_warned_of(run, tmp_path):
    example_in_cycle(tmp_path / "6", 6)
    example_in_cycle(tmp_path / "7", 7, "../6")
    eight = example_in_cycle(tmp_path / "8", 8, "../7")
    arguments = [eight, EXAMPLE, "--set", "payroll_taxes=12000000", "--through", "2021-12"]
    assert messages(run, *arguments) == ""
    edit_rows(eight / "sales.csv", lambda row: row | {"true_up_revenue": ""})
    assert "would correct the error twice" in messages(run, *arguments)
    (eight / "sales.csv").unlink()
    assert "rates of 2019 was never reversed" in messages(run, *arguments)


@pytest.mark.parametrize(
    ("end", "warning"),
    [
        (["2018-06"], "too little to cover the time for which it is owed"),
        (["2024-12", "--into", "7"], "give --through 2020-06 --into 7"),
    ],
)
def test_interest_that_does_not_end_near_the_billing_is_warned_of(run, end, warning):
    arguments = [EXAMPLE, EXAMPLE, "--set", "payroll_taxes=12000000", "--through", *end]
    assert warning in messages(run, *arguments)


def test_what_calc_warns_of_is_passed_on(run, example):
    append_text(example / "ledger.csv", "transmission_om,2017,80000000,,\n")
    findings = json_of(run("rerun", EXAMPLE, example, "--through", "2020-12", "--json"))["findings"]
    assert [each["name"] for each in findings] == ["transmission_om"]


def test_an_end_past_the_last_cycle_is_refused(run):
    assert "Check the year" in run("rerun", EXAMPLE, EXAMPLE, "--through", "2199-12").err
