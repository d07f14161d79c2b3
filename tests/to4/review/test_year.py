"""Ordinary errors of $2 to $40 million, planted one at a time in a second cycle."""
# ruff: noqa: E501 (the table reads best with one mistake on a line)

import random
import shutil
from decimal import Decimal

import pytest

import to4
from form1_inputs.case import Entry, ForecastRow
from form1_inputs.common.months import Month
from statements import Source
from tests.support import REFERENCE
from tests.to4.formula.amended import PART_ROWS, PARTS, RESERVE_ROWS, RESERVES, amend
from to4.cases.loading import compute
from to4.review.case_review import review_case

CHAIN = REFERENCE / "faults" / "cycles"
MILLION = 1_000_000


@pytest.fixture(scope="module")
def prior():
    return to4.load(CHAIN / "c6")


@pytest.fixture(scope="module")
def sound(prior):
    """Cycle 7, with Form 1's accounts, and with all that was billed set apart."""
    case = to4.load(CHAIN / "c7")
    accounts = [
        each.model_copy(
            update={"period": "2018", "amount": round(each.amount * Decimal("1.04"), 0)}
        )
        for each in prior.form1
        if each.item.startswith(("form1_expense_", "form1_transmission_m"))
        and each.period == "2017"
    ]
    case = case.model_copy(update={"form1": tuple(accounts), "remarks": ()})
    return rows("sales", "true_up_revenue", lambda old: old and old * Decimal("1.9"))(case)


def rows(table, column, change, where=lambda row: True):
    def plant(case):
        changed = (
            row.model_copy(update={column: change(getattr(row, column))}) if where(row) else row
            for row in getattr(case, table)
        )
        return case.model_copy(update={table: tuple(changed)})

    return plant


def more(item, millions, first="2018", last="2018-12", note=None):
    def where(row):
        return row.item == item and first <= row.period <= last and note in (None, row.note)

    table = "form1" if item.startswith("form1_") else "ledger"
    return rows(table, "amount", lambda old: old + Decimal(str(millions)) * MILLION, where)


def set_to(item, amount, last="2018-12"):
    return rows("ledger", "amount", lambda _: Decimal(amount), lambda row: row.item == item and "2018" <= row.period <= last)  # fmt: skip


def forecast(project, column, value):
    return rows("forecast", column, lambda _: value, lambda row: row.project == project)


def without(table, **match):
    def plant(case):
        kept = (row for row in getattr(case, table) if not match.items() <= dict(row).items())
        return case.model_copy(update={table: tuple(kept)})

    return plant


def new_project(name, month, millions):
    row = ForecastRow(project=name, kind="transmission", month=Month.parse(month), amount=millions * MILLION, source=Source("forecast.csv", 9))  # fmt: skip
    return lambda case: case.model_copy(update={"forecast": (*case.forecast, row)})


def revenue(factor, where):
    return rows("sales", "revenue", lambda old: old and old * Decimal(factor), where)


def together(*plants):
    def plant(case):
        for each in plants:
            case = each(case)
        return case

    return plant


def findings(case, prior=None):
    return review_case(case, prior=prior).findings


def warnings(case, prior=None):
    return [each for each in findings(case, prior) if each.severity != "note"]


ERRORS = {
    "merger costs": (more("administrative_and_general", 30), "administrative_and_general"),
    "lobbying in 930.2": (together(more("administrative_and_general", 6), more("form1_expense_930_2", 6)), "administrative_and_general"),
    "franchise fees in 930.2": (together(more("franchise_requirements", -16), more("form1_expense_930_2", 16)), "franchise_requirements"),
    "capital work expensed": (more("transmission_om", 3), "transmission_om"),
    "dispatch left in": (more("scheduling_and_dispatch_services", -2), "scheduling_and_dispatch_services"),
    "franchise fees left in": (more("franchise_requirements", -15), "franchise_requirements"),
    "exclusion cut": (more("om_exclusions", -1.5, note="Grid management charge"), "om_exclusions"),
    "revenue credit cut": (more("revenue_credits", -1.2, note="Other revenue in 456"), "revenue_credits"),
    "wages shifted": (together(more("wages_transmission", 1.5), more("wages_administrative", -1.5)), "wages_transmission"),
    "wages left out": (more("wages_total", -10), "wages_total"),
    "gas property taxes": (more("property_taxes", 12), "property_taxes"),
    "payroll taxes capitalized": (more("payroll_taxes", 6), "payroll_taxes"),
    "depreciation rate": (more("transmission_depreciation", 9), "transmission_depreciation"),
    "depreciation, 2% too high": (more("transmission_depreciation", 6), "transmission_depreciation"),
    "common depreciation": (more("common_depreciation", 12), "common_depreciation"),
    "equity AFUDC": (more("equity_afudc_depreciation", 4), "equity_afudc_depreciation"),
    "South Georgia": (more("south_georgia_adjustment", 1.5), "south_georgia_adjustment"),
    "deferred taxes omitted": (more("transmission_adit", -60), "transmission_adit"),
    "deferred taxes misallocated": (together(more("transmission_adit", -70), more("general_common_adit", 70)), "transmission_adit"),
    "goodwill": (more("proprietary_capital", 350), "proprietary_capital"),
    "short-term interest": (more("long_term_debt_interest", 12), "long_term_debt_interest"),
    "a bond issue left out": (more("bonds", -400), "bonds"),
    "debt costs": (more("debt_discount_amortization", 4), "debt_discount_amortization"),
    "tax receivable": (more("prepayments", 45, first="2018-04"), "prepayments"),
    "pension all year": (more("prepayments", 30, last="2018-11"), "prepayments"),
    "construction materials": (more("materials_and_supplies", 40), "materials_and_supplies"),
    "land with no plan": (more("future_use_plant", 25, first="2018-03"), "future_use_plant"),
    "distribution plant": (together(more("transmission_plant", 90, first="2018-04"), more("lv_plant", 90)), "transmission_plant"),
    "gen-ties from January": (together(more("transmission_plant", 21), more("hv_plant", 21)), "transmission_plant"),
    "CWIP in the months": (more("transmission_plant", 120, first="2018-02", last="2018-11"), "transmission_plant"),
    "plant early all year": (more("transmission_plant", 40, last="2018-11"), "transmission_plant"),
    "gas plant in common": (more("common_plant", 250), "common_plant"),
    "December in every month": (set_to("transmission_plant", 6012870739), "transmission_plant"),
    "reserve written down": (more("transmission_reserve", -35, first="2018-05"), "transmission_reserve"),
    "reserve not rolled forward": (set_to("transmission_reserve", 1070725082, last="2018-11"), "transmission_reserve"),
    "stale deferred taxes": (set_to("transmission_adit", 1010000000), "transmission_adit"),
    "stale wages": (set_to("wages_total", 158596529), "wages_total"),
    "stale depreciation": (set_to("transmission_depreciation", 137192448), "transmission_depreciation"),
    "estimate raised": (forecast("Substation rebuild", "amount", Decimal(170 * MILLION)), "Substation rebuild"),
    "general plant as transmission": (forecast("Control center", "kind", "transmission"), "Control center"),
    "project twice, renamed": (new_project("Bay station", "2019-09", 120), "Bay station"),
    "later year inflated": (forecast("Poles 2018", "amount", Decimal(450 * MILLION)), "Poles 2018"),
    "a class's revenue short": (revenue("0.96", lambda row: row.customer_class == "Residential"), "Residential"),
    "a month's revenue short": (revenue("0.88", lambda row: row.customer_class == "Residential" and row.month == Month(2018, 8)), "Residential"),
    "true-up revenue doubled": (rows("sales", "true_up_revenue", lambda old: old and old * 2), "true_up_revenue"),
}  # fmt: skip


def test_the_sound_cycle_has_no_warning(sound, prior):
    assert warnings(sound, prior) == []


@pytest.mark.parametrize(("plant", "name"), ERRORS.values(), ids=ERRORS)
def test_an_error_is_one_warning_that_names_it_and_prices_it(sound, prior, plant, name):
    case = plant(sound)
    true = compute(case)["btrr_eu"] - compute(sound)["btrr_eu"]
    (finding,) = warnings(case, prior)
    assert name in finding.name
    assert Decimal("0.5") < finding.effect / true < Decimal("1.5")
    assert "The effect assumes" in finding.message or "The effect takes" in finding.message


@pytest.mark.parametrize(
    "plant",
    [
        together(more("administrative_and_general", 60), more("ag_exclusions", 60, note="Distribution claims in 925"), more("form1_expense_925", 60)),
        together(more("transmission_om", 6), more("scheduling_and_dispatch_services", 6)),
        together(set_to("bonds", 4570000000), set_to("long_term_debt_interest", 186500000)),
        forecast("Substation rebuild", "project", "Bay station"),
        forecast("Substation rebuild", "month", Month(2020, 2)),
    ],
    ids=["claims, all excluded", "a pass-through", "no new debt", "a new name", "a delay"],
)  # fmt: skip
def test_a_large_move_with_its_reason_beside_it_is_no_warning(sound, prior, plant):
    assert [each.check for each in warnings(plant(sound), prior)] in ([], ["forecast_slip"])


@pytest.mark.parametrize("seed", range(6))
def test_uneven_growth_gives_no_error_and_at_most_two_warnings(sound, prior, seed):
    """Each annual item grows 1% to 7%; the others stray from the plant by up to 2.5%."""
    draw, factors = random.Random(seed).uniform, {}

    def uneven(row):
        spread = 0.025 if "-" in row.period or "depreciation" in row.item else 0.03
        factor = factors.setdefault(row.item, Decimal(draw(-spread, spread)))
        if row.item == "transmission_plant" or "v_plant" in row.item or row.period == "2017-12":
            return row
        elapsed = Decimal(row.period[5:] or 12) / 12
        return row.model_copy(update={"amount": round(row.amount * (1 + factor * elapsed), 0)})

    case = sound.model_copy(update={"ledger": tuple(map(uneven, sound.ledger)), "form1": ()})
    assert [each.severity for each in warnings(case, prior)] in ([], ["warning"], ["warning"] * 2)


@pytest.mark.parametrize(("month", "severity"), [("2018-03", "warning"), ("2018-08", "note")])
def test_a_step_in_a_slow_year_is_judged_by_the_prior_forecast(sound, prior, month, severity):
    """Plant grows evenly, by half of the forecast, whose first project was due in August."""
    even = (set_to("transmission_plant", 5535242554 + n * 18 * MILLION, f"2018-{n:02}") for n in range(12, 0, -1))  # fmt: skip
    case = together(*even)(sound)
    assert "step" not in {each.check for each in warnings(case, prior)}
    case = more("transmission_plant", 55, first=month)(case)
    (step,) = (each for each in findings(case, prior) if each.check == "step")
    assert (step.severity, step.effect > 0) == (severity, True)


def test_two_exclusions_do_not_excuse_each_other(sound, prior):
    case = together(more("cpuc_mandated_costs", -6), more("franchise_requirements", 6))(sound)
    assert any("cpuc_mandated_costs" in each.name for each in warnings(case, prior))


def test_a_cases_own_line_and_deferred_taxes_are_compared_too(tmp_path):
    chain = shutil.copytree(CHAIN, tmp_path / "chain")
    amend(chain / "c6", RESERVES + PARTS, _in_six_columns(RESERVE_ROWS + PART_ROWS))
    later = "unfunded_reserves,2017-12,40000000,,\nunfunded_reserves,2018-12,-200000000,,\n"
    amend(chain / "c7", RESERVES, _in_six_columns(later))
    names = [each.name for each in to4.api.review(chain / "c7").findings if each.effect]
    assert names.count("unfunded_reserves") == 2  # its authority, and its reversed sign


def _in_six_columns(rows):
    return rows.replace("\n", ",\n")


def test_a_ledger_copied_from_last_year_is_one_finding(sound, prior):
    last = {each.item: each.amount for each in prior.form1 if each.period == "2017"}
    ledger = (
        row.model_copy(update={"amount": last.get(row.item, row.amount)}) for row in sound.ledger
    )
    case = sound.model_copy(update={"ledger": tuple(ledger), "form1": ()})
    assert [each.check for each in warnings(case, prior)] == ["stale_figure"]


def test_the_table_is_ranked_by_effect_and_each_move_is_asked_about(sound, prior):
    case = ERRORS["lobbying in 930.2"][0](sound)
    result = to4.api.review(case, prior=prior)
    table = result.data["year_against_prior"]
    effects = [abs(row["effect"] or 0) for row in table]
    assert effects == sorted(effects, reverse=True)
    (dues,) = (row for row in table if row["account"] == "930.2")
    assert (dues["part_of"], dues["prior"]) == ("administrative_and_general", 7233074)
    true = compute(case)["btrr_eu"] - compute(sound)["btrr_eu"]
    assert abs(dues["effect"] - true) < 100
    assert any("lobbying" in each.text for each in result.data["data_requests"])


def test_with_no_prior_the_months_are_blamed_and_not_the_opening_balance(prior):
    case = rows("ledger", "amount", lambda _: Decimal(5535242554), lambda row: row.item == "transmission_plant")(prior)  # fmt: skip
    (finding,) = (each for each in findings(case) if each.name == "transmission_plant")
    assert (finding.check, finding.source.file) == ("months", "ledger.csv")
    # The true months give $57.9 million. Only a straight line can stand for them.
    assert 45 * MILLION < finding.effect < 60 * MILLION


@pytest.mark.parametrize(
    ("item", "period", "amount", "note"),
    [
        ("common_plant", "2017-12", 1_200 * MILLION, ""),
        ("ag_exclusions", "2017", 9 * MILLION, "More dues in 930.2"),
        ("om_exclusions", "2017", 25 * MILLION, ""),
    ],
)
def test_a_ledger_item_is_bounded_by_its_form1_line(prior, item, period, amount, note):
    row = Entry(item=item, period=period, amount=amount, note=note, source=Source("ledger.csv", 200))  # fmt: skip
    case = without("ledger", item=item, period="2017-12")(prior)
    case = case.model_copy(update={"ledger": (*case.ledger, row)})
    (finding,) = (each for each in findings(case) if each.check == "form1_bound")
    assert (finding.name, finding.source.row) == (item, 200)
    assert finding.effect * (compute(case)["btrr_eu"] - compute(prior)["btrr_eu"]) > 0


def test_true_up_revenue_is_set_against_what_the_earlier_cycle_put_in_rates():
    case = rows("sales", "true_up_revenue", lambda old: old and old * 5)(to4.load(CHAIN / "c8"))
    (finding,) = warnings(case)
    assert "Cycle 6 put $9,510,248" in finding.message
    assert round(finding.effect / MILLION, 1) == Decimal("39.1")


@pytest.mark.parametrize(
    "changes",
    [
        {"regulatory_assets": -400 * MILLION},
        {"excess_deferred_tax_liability": 400 * MILLION},
        {"excess_deferred_tax_amortization": 120 * MILLION},
    ],
)
def test_a_plausible_excess_deferred_tax_is_not_a_thousand_times_too_large(changes):
    result = to4.api.review(CHAIN / "c6", changes=changes)
    assert "scale" not in {each.check for each in result.findings}


def test_a_filings_own_rounding_is_not_a_finding(sound, prior):
    options = {"filed": CHAIN / "rounded.xlsx", "map": CHAIN / "rounded-map.csv"}
    result = to4.api.review(CHAIN / "c6", unit="thousands", **options)
    assert (result["errors"], result["filed_departures"]) == (0, 0)
    in_thousands = rows("ledger", "amount", lambda old: round(old, -3))
    assert warnings(in_thousands(sound), prior) == []
