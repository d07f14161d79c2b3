from decimal import Decimal

from form1_inputs.case.items import FACTS, ITEMS
from form1_inputs.form1.footings import FOOTINGS
from form1_inputs.form1.lines import LINES, PAGE_OF, SUMS
from form1_inputs.form1.pages import locations
from tests.form1_inputs.form1.makers import listed
from tests.form1_inputs.form1.real import real_filings
from tests.support import REFERENCE, read_rows


def test_the_map_has_the_reference_concepts_and_declares_every_other_name():
    reference = {
        row["item"]: (int(row["page"]), row["line"], row["concept"], set(row["members"].split()))
        for row in read_rows(REFERENCE / "form1" / "concepts.csv")
    }
    for item, expected in reference.items():
        for place in LINES[item].places(2022).values():
            (fact,) = locations(2022)[place]
            assert (place.schedule, place.line, fact.concept, fact.members) == expected
    assert set(PAGE_OF) - set(ITEMS) == set(FACTS)


def test_xbrl_gives_the_expected_values_and_no_others(shared):
    expected = {
        (row["file"], row["item"], row["period"]): Decimal(row["amount"])
        for row in read_rows(REFERENCE / "form1" / "xbrl" / "expected.csv")
    }
    found = {
        (file, figure.item, figure.period): figure.amount
        for file, result in real_filings(shared).items()
        for figure in result.figures
        if file.endswith(".xbrl") and figure.item in ITEMS and figure.item not in SUMS
    }
    assert found == expected


def test_every_footing_holds_but_for_one_filers_own_mistake(shared):
    footed, gaps = set(), {}
    for result in real_filings(shared).values():
        for period in {figure.period for figure in result.figures}:
            amounts = {each.item: each.amount for each in result.figures if each.period == period}
            for footing in FOOTINGS:
                if (gap := footing.gap(amounts)) is not None:
                    footed.add(footing.total)
                    if abs(gap) > 5:
                        gaps[result.filing.respondent, footing.total] = gap
    assert footed == {footing.total for footing in FOOTINGS}
    # It filed a total of 169,297,082 under lines that add up to 240,367,245.
    assert gaps == {("Massachusetts Electric Company", "wages_total"): 169_297_082 - 240_367_245}


def test_a_typed_table_without_detail_has_nothing_to_foot():
    amounts = {"wages_total": Decimal(10), "wages_transmission": Decimal(2)}
    assert [footing.gap(amounts) for footing in FOOTINGS] == [None] * len(FOOTINGS)


def test_free_text_rows_add_up_to_the_totals_that_were_filed(shared):
    filings = real_filings(shared)
    idaho = filings["Idaho_Power_Company_form1_Q4_1698248040.xbrl"]
    assert round(sum(amount for _, amount in listed(idaho, "form1_taxes")), -3) == 72_830_000
    deseret = next(each for file, each in filings.items() if file.startswith("Deseret"))
    assert sum(amount for _, amount in listed(deseret, "form1_line_costs")) == 101_177_950
    pacificorp = filings["PacifiCorp_form1_Q4_1681846583.xbrl"]
    assert listed(pacificorp, "form1_line_costs")[0] == ("500 kV", 588_270_786)
