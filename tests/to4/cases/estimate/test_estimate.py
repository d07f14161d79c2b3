from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from form1_inputs.case import Case, Entry, Number
from form1_inputs.case.items import ITEMS
from form1_inputs.case.reader import read_case
from statements import InputError, Source, refuse
from tests.support import EXAMPLE
from to4.cases.estimate import estimate
from to4.cases.loading import compute
from to4.cases.validation import validate

OPENING, CLOSING, YEAR = "2016-12", "2017-12", "2017"
PLANT = [("transmission_plant", OPENING, 1200), ("transmission_plant", CLOSING, 2400)]


def entries(rows):
    return tuple(
        Entry(item=item, period=period, amount=amount, note="".join(note), source=Source())
        for item, period, amount, *note in rows
    )


def estimated(*form1, ledger=(), **settings):
    filed = {row[:2] for row in form1}
    rows = [*(row for row in PLANT if row[:2] not in filed), *form1]
    case = Case(utility="Acme", cycle=6, form1=entries(rows), ledger=entries(ledger), **settings)
    case = estimate(case)
    refuse(validate(case))
    return case


def stand_in(case, item, period=CLOSING):
    return next((e.amount for e in case.stand_ins if (e.item, e.period) == (item, period)), None)


def test_a_complete_case_needs_no_stand_in():
    case = estimate(read_case(EXAMPLE))
    assert (case.is_estimate, case.stand_ins, case.remarks) == (True, (), ())


@given(st.randoms(use_true_random=False), st.floats(0, 1))
def test_any_part_of_a_ledger_is_completed_and_left_as_typed(random, share):
    whole = read_case(EXAMPLE)
    ledger = tuple(entry for entry in whole.ledger if random.random() < share)
    case = estimate(whole.model_copy(update={"ledger": ledger}))
    refuse(validate(case))
    given_keys = {entry.key for entry in (*ledger, *whole.form1)}
    begun = {item for item, _, _ in given_keys}
    for entry in case.stand_ins:
        assert entry.key not in given_keys
        assert ITEMS[entry.item].required or entry.item in begun
        assert entry.source.text.startswith("Estimate: ")
    assert abs(compute(case)["pyrr"] / compute(whole)["pyrr"] - 1) < 0.15


def test_cycle_1_takes_its_own_months():
    ledger = entries([("transmission_plant", "2011-05", 0), ("transmission_plant", "2012-05", 120)])
    case = estimate(Case(utility="Acme", cycle=1, ledger=ledger))
    refuse(validate(case))
    assert stand_in(case, "transmission_plant", "2011-12") == 70


def test_months_lie_between_their_nearest_known_neighbours():
    case = estimated(ledger=[("transmission_plant", "2017-03", 1230)])
    found = [stand_in(case, "transmission_plant", f"2017-0{month}") for month in (1, 3, 4)]
    assert found == [1210, None, 1360]


@pytest.mark.parametrize(
    ("rows", "opening"),
    [
        ([("transmission_depreciation", YEAR, 60)], 440),
        ([("transmission_depreciation", YEAR, 600)], 0),
        ([("transmission_reserve", OPENING, 470)], None),
        ([("transmission_plant", OPENING, 24_000)], 5000),
    ],
)
def test_the_opening_reserve(rows, opening):
    case = estimated(("transmission_reserve", CLOSING, 500), *rows)
    assert stand_in(case, "transmission_reserve", OPENING) == opening


@pytest.mark.parametrize(("total", "opening"), [(1200, 0), (1290, 100)])
def test_a_blank_column_is_nil_only_if_the_page_foots_without_it(total, opening):
    totals = [("form1_total_plant", OPENING, total), ("form1_total_plant", CLOSING, 2500)]
    case = estimated(("general_plant", CLOSING, 100), *totals)
    assert stand_in(case, "general_plant", OPENING) == opening


def test_common_plant_and_materials_take_the_electric_share():
    case = estimated(
        ("form1_company_plant", CLOSING, 4200),
        ("form1_electric_plant", CLOSING, 3000),
        ("form1_common_plant", CLOSING, 200),
        ("form1_common_reserve", CLOSING, 80),
        ("form1_materials", CLOSING, 50),
        ("form1_construction_materials", CLOSING, 10),
    )
    items = "common_plant", "common_reserve", "materials_and_supplies"
    assert [stand_in(case, item) for item in items] == [150, 60, 30]


def test_deferred_taxes_prefer_the_electric_line_and_go_by_plant():
    case = estimated(
        ("distribution_plant", CLOSING, 7200),
        ("form1_adit_282", CLOSING, 5000),
        ("form1_electric_adit_282", CLOSING, 900),
        ("form1_adit_190", CLOSING, 100),
    )
    assert stand_in(case, "transmission_adit") == (900 - 100) / 4


@pytest.mark.parametrize(
    "wages",
    [
        [],
        [("wages_administrative", 5), ("wages_total", 5), ("wages_transmission", 0)],
        [("wages_total", 5), ("wages_transmission", 9)],
    ],
)
def test_a_plant_ratio_stands_in_for_unusable_wages(wages):
    rows = [(item, YEAR, amount) for item, amount in wages]
    case = estimated(("distribution_plant", CLOSING, 7200), *rows)
    assert compute(case)["wages_factor"] == Decimal("0.25")


def test_taxes_go_by_the_first_telling_word_of_each_row():
    rows = {"Ad-Valorem": 1, "2016, under Property": 2, "F.I.C.A.": 4, "Income, under Property": 8}
    case = estimated(*(("form1_taxes", YEAR, amount, text) for text, amount in rows.items()))
    assert [stand_in(case, item, YEAR) for item in ("property_taxes", "payroll_taxes")] == [3, 4]


@pytest.mark.parametrize(
    ("rows", "high"),
    [
        ([("form1_line_costs", 1, "200 kV"), ("form1_line_costs", 3, "138 kV")], 600),
        ([("form1_line_costs", 9, "Voltage not stated"), ("form1_line_miles", 3, "345 kV")], 2400),
        ([], 1200),
    ],
)
def test_the_voltage_split(rows, high):
    case = estimated(*((item, YEAR, amount, note) for item, amount, note in rows))
    assert (stand_in(case, "hv_plant"), stand_in(case, "lv_plant")) == (high, 2400 - high)


def test_one_typed_voltage_gives_the_other():
    assert stand_in(estimated(ledger=[("lv_plant", CLOSING, 400)]), "hv_plant") == 2000


def test_a_missing_balance_sheet_gives_the_hypothetical_capital_structure():
    values = compute(estimated())
    assert (values["debt_ratio"], values["debt_cost"]) == (Decimal("0.5"), Decimal("0.045"))


def test_negative_equity_is_replaced_unless_it_was_typed():
    bonds, equity = ("bonds", CLOSING, 900), ("proprietary_capital", CLOSING, -50)
    assert stand_in(estimated(bonds, equity), "proprietary_capital") == 900
    assert stand_in(estimated(bonds, ledger=[equity]), "proprietary_capital") is None


@pytest.mark.parametrize(("total", "discount"), [(890, 10), (910, None)])
def test_a_negative_deduction_is_turned_unless_the_total_bears_it_out(total, discount):
    case = estimated(
        ("bonds", CLOSING, 900),
        ("unamortized_debt_discount", CLOSING, -10),
        ("form1_long_term_debt", CLOSING, total),
    )
    assert stand_in(case, "unamortized_debt_discount") == discount


def test_a_parameter_that_the_case_sets_draws_no_warning():
    case = estimated(parameters={"state_tax_rate": Number(value=0, source=Source())})
    (message,) = [each.message for each in case.remarks if each.check == "estimate_parameters"]
    assert "return_on_equity" in message
    assert "California" not in message


@pytest.mark.parametrize("closing", [0, -5])
def test_no_transmission_plant_is_refused(closing):
    with pytest.raises(InputError, match="no transmission plant"):
        estimated(("transmission_plant", CLOSING, closing))
