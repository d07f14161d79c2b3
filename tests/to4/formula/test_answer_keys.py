from decimal import Decimal

import pytest

import to4
from tests.cases import AMENDED_CASES, EXAMPLE_BTRR_EU, HALF_CENT, KEYED_CASES, near
from tests.support import CASES, EXAMPLE, read_rows
from to4.formula.readings import READINGS

WORKED = [*(CASES / name for name in KEYED_CASES), *AMENDED_CASES]


@pytest.mark.parametrize("folder", WORKED, ids=lambda folder: folder.name)
def test_every_figure_of_the_answer_key(folder):
    filing = to4.calculate(folder)
    key = read_rows(folder / "expected.csv")
    assert len(key) == 33
    for row in key:
        expected = Decimal(row["value"])
        tolerance = HALF_CENT if expected.as_tuple().exponent == -2 else "1e-9"
        assert near(filing[row["figure"]], expected, tolerance), row["figure"]


def test_the_example():
    filing = to4.calculate(EXAMPLE)
    assert near(filing["btrr_eu"], EXAMPLE_BTRR_EU)
    assert filing.findings == ()


def test_the_other_tax_year_gives_the_figure_that_the_formula_notes_state():
    case = CASES / "sdge-2017"
    assert near(to4.calculate(case)["readings.tax_year.btrr_eu"], "743229508.38")
    assert near(to4.calculate(case, changes={"tax_year": "rate_period"})["btrr_eu"], "743229508.38")


@pytest.mark.parametrize("folder", WORKED, ids=lambda folder: folder.name)
def test_each_readings_effect_is_what_choosing_it_makes(folder):
    case = to4.load(folder)
    filing = to4.calculate(case)
    for reading in READINGS.values():
        chosen = (
            case.readings[reading.name].value if reading.name in case.readings else reading.default
        )
        (other,) = set(reading.options) - {chosen}
        rerun = to4.calculate(case, changes={reading.name: other})
        for effect, figure in (("effect", "btrr_eu"), ("caiso_effect", "btrr_caiso")):
            assert near(filing[f"readings.{reading.name}.{effect}"], rerun[figure] - filing[figure])
