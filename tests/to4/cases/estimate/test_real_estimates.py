import pytest

from form1_inputs.case import Case, Entry
from statements import InputError, Source, refuse
from tests.form1_inputs.form1.makers import amounts
from tests.form1_inputs.form1.real import real_filings
from to4.cases.estimate import estimate
from to4.cases.loading import compute
from to4.cases.validation import validate

SHARES = ("wages_factor", "plant_factor", "property_tax_factor", "hv_factor", "debt_ratio")


def as_case(result):
    rows = [
        Entry(
            item=f.item, period=f.period, amount=f.amount, note=f.note, source=Source("form1.csv")
        )
        for f in result.figures
    ]
    return Case(utility=result.filing.respondent, cycle=result.cycle, form1=tuple(rows))


def estimated(shared, start):
    filings = real_filings(shared)
    key = start if start in filings else next(key for key in filings if key.startswith(start))
    return estimate(as_case(filings[key]))


def test_every_filer_gets_a_sane_estimate_or_a_reason(shared):
    for name, result in real_filings(shared).items():
        if amounts(result).get(("transmission_plant", f"{result.filing.year}-12"), 0) <= 0:
            with pytest.raises(InputError, match="no transmission plant"):
                estimate(as_case(result))
            continue
        case = estimate(as_case(result))
        refuse(validate(case))
        values = compute(case)
        assert all(0 <= values[id] <= 1 for id in SHARES), name
        assert values["rate_base"] > 0, name
        assert values["rate_base"] - values["working_capital"] <= values["related_plant"], name
        assert 0 < values["pyrr"] < values["related_plant"], name


@pytest.mark.parametrize(("name", "revenue"), [("Desertlink", 24.2e6), ("Prairie", 13.9e6)])
def test_a_transmission_companys_pyrr_is_near_its_revenue(shared, name, revenue):
    assert float(compute(estimated(shared, name))["pyrr"]) == pytest.approx(revenue, rel=0.25)


@pytest.mark.parametrize(
    ("name", "says"),
    [
        ("AEP_Appalachian", "$60,600,000 of debt is held in account 223"),
        ("PacifiCorp", "FAS 109"),
        ("PacifiCorp", "The state tax rate is California's"),
        ("Wolverine", "may pay no income tax"),
        ("155", "PAGE 112 IS MISSING"),
        ("155", "hypothetical capital structure"),
    ],
)
def test_warnings(shared, name, says):
    assert any(says in remark.message for remark in estimated(shared, name).remarks)


@pytest.mark.parametrize(
    ("name", "item", "thousands"),
    [
        # The filers' own subtotals on page 262.
        ("PacifiCorp", "property_taxes", 142_570),
        ("The_United", "payroll_taxes", 228 + 5_651),
        ("The_Narragansett", "property_taxes", 50_409),
        # Page 200, line 21 is $440 million, so the reserve stops at the plant.
        ("155", "intangible_reserve", 174_135),
        # Dayton Power and Light filed all of page 219 with minus signs.
        ("42", "transmission_reserve", 249_318),
    ],
)
def test_stand_ins(shared, name, item, thousands):
    closing = [entry for entry in estimated(shared, name).stand_ins if entry.item == item][-1]
    assert abs(closing.amount / 1000 - thousands) < 1
