import pytest

import to4
from tests.support import EXAMPLE
from to4.cases.line_names import LineNames


@pytest.fixture(scope="module")
def names():
    return LineNames(to4.calculate(EXAMPLE).document.values.book)


@pytest.mark.parametrize(
    ("id", "label"),
    [
        ("btrr_eu", "BTRR_EU"),
        ("transmission_by_others", "Transmission of Electricity by Others (565)"),
        ("transmission_plant", "Transmission Plant per Books (350-359.1)"),
        ("prepayments.2017-01", "Prepayments (165), 2017-01"),
        ("tax_year", "Year of the income tax rates"),
        ("pyrr, afcr", "Prior Year Revenue Requirement; Annual Fixed Charge Rate"),
        ("Sunrise, phase 2", "Sunrise, phase 2"),
    ],
)
def test_an_id_is_worded(names, id, label):
    assert names.label(id) == label


def test_a_first_mention_has_the_statement_and_line(names):
    assert names.cited("transmission_om").endswith("(560-573) (Statement AH, line 1)")
    assert names.cited("transmission_plant.2016-12").endswith("(Work Paper WP-1, line 1(a))")
    assert names.cited("return_on_equity") == "Return on Equity (Miscellaneous Statement, line 1)"


def test_prose_loses_its_ids_but_not_what_must_be_typed(names):
    text = "The rate_base moves pyrr, and so btrr_eu."
    worded = "The Transmission Rate Base moves Prior Year Revenue Requirement, and so BTRR_EU."
    assert names.in_prose(text) == worded
    typed = "Give --figure rate_base, return_on_equity=9% or 'hv_trr' in rate_base.csv, for bonds."
    assert names.in_prose(typed) == typed


def test_a_case_that_cannot_be_computed_still_has_labels():
    names = LineNames()
    assert names.cited("return_on_equity") == "Return on Equity"
    assert names.cited("class_shares, Residential") == "Class shares; Residential"
    assert names.in_prose("The true_up_revenue is blank.") == "The true_up_revenue is blank."
