from decimal import Decimal

import pytest

from tests.to4.tac.helpers import AREAS, GRID, METERED, PACKAGED, near, refusal, table, tac

OWNERS = ("2017-01-01,A,6000,1000", "2017-01-01,B,2000,1000", "2017-01-01,Cable,2000,0")


@pytest.fixture
def owners(tmp_path):
    return table(tmp_path / "owners.csv", GRID, *OWNERS)


@pytest.fixture
def metered(tmp_path):
    return table(tmp_path / "metered.csv", METERED, "2017-04,A,90", "2017-04,b,60")


def test_billing_and_disbursement(run, owners, metered):
    found = tac(run, "settle", owners, metered)
    # The rate is 5. Of 750, Cable takes a fifth; A 540 and B 120 leave −60, shared 3:1.
    expected = {"A": (450, 495, -45), "B": (300, 105, 195), "Cable": (0, 150, -150)}
    for name, amounts in expected.items():
        figures = ("billed", "disbursed", "net")
        assert tuple(found[f"2017-04.{figure}.{name}"] for figure in figures) == amounts


def test_a_rate_that_changes_applies_by_day(run, tmp_path, metered):
    owners = table(tmp_path / "owners.csv", GRID, *OWNERS, "2017-04-11,Cable,0,0")
    found = tac(run, "settle", owners, metered)
    assert found["2017-04.billed.A"] == 30 * 5 + 60 * 4
    assert found["2017-04.disbursed.Cable"] == 50


def test_an_owner_that_joins_within_a_month_is_billed_from_then(run, tmp_path, metered):
    owners = table(tmp_path / "owners.csv", GRID, OWNERS[0], "2017-04-21,B,2000,1000")
    found = tac(run, "settle", owners, metered)
    assert found["2017-04.billed.B"] == 20 * 4
    assert "10/30" in found.findings("part_month")[0]["message"]


def test_transition_rates_are_billed_and_follow_the_year(run, tmp_path):
    rows = ["2009-01-01,PGE,N,1000,0,1000", "2009-01-01,SCE,EC,3000,0,1000"]
    loads = [f"{month},{name},100" for month in ("2009-05", "2011-01") for name in ("PG&E", "SCE")]
    owners, metered = (
        table(tmp_path / "o.csv", AREAS, *rows),
        table(tmp_path / "m.csv", METERED, *loads),
    )
    found = tac(run, "settle", owners, metered)
    # Equal caps share a burden of nothing, so in 2009 each pays its own rate.
    assert (found["2009-05.billed.PGE"], found["2009-05.billed.SCE"]) == (100, 300)
    assert (found["2011-01.billed.PGE"], found["2011-01.net.SCE"]) == (200, -100)


def test_odd_cents_go_to_the_largest_owner(run, tmp_path):
    rows = ["2017-01-01,A,100,300", "2017-01-01,B,100,0", "2017-01-01,C,100,0"]
    metered = table(tmp_path / "m.csv", METERED, "2017-01,A,100")
    found = tac(run, "settle", table(tmp_path / "o.csv", GRID, *rows), metered)
    paid = [str(found[f"2017-01.disbursed.{name}"]) for name in "ABC"]
    assert paid == ["33.33", "33.33", "33.34"]


def test_the_low_voltage_charge_stays_with_its_owner(run, tmp_path):
    owners = table(tmp_path / "o.csv", f"{GRID},lv_trr", *(f"{row},3000" for row in OWNERS))
    metered = table(
        tmp_path / "m.csv", f"{METERED},lv_load_mwh", "2017-04,A,90,", "2017-04,B,60,10"
    )
    found = tac(run, "settle", owners, metered)
    assert (found["2017-04.lv_charge.A"], found["2017-04.lv_charge.B"]) == (270, 30)
    assert found["2017-04.net.A"] == -45
    assert found.findings("low_voltage")[0]["name"] == "Cable"


def test_a_low_voltage_rate_that_changes_applies_by_day(run, tmp_path):
    rows = ["2017-01-01,A,6000,1000,3000", "2017-01-01,B,2000,1000,3000"]
    later = ["2017-04-11,A,6000,1000,6000", "2017-04-21,B,2000,1000,9000"]
    owners = table(tmp_path / "o.csv", f"{GRID},lv_trr", *rows, *later)
    metered = table(
        tmp_path / "m.csv", f"{METERED},lv_load_mwh", "2017-04,A,90,", "2017-04,B,60,15"
    )
    found = tac(run, "settle", owners, metered)
    assert found["2017-04.lv_charge.A"] == 30 * 3 + 60 * 6
    assert found["2017-04.lv_charge.B"] == 10 * 3 + 5 * 9


def test_an_unmetered_owner_is_shown_on_every_output(run, owners, tmp_path):
    found = tac(run, "settle", owners, table(tmp_path / "m.csv", METERED, "2017-04,A,90"))
    assert found.data["notices"][0].startswith("INCOMPLETE")
    assert "B in 2017-04" in found.findings("unmetered")[0]["message"]


def test_bad_metered_load_is_refused_all_at_once(run, owners, tmp_path):
    rows = ["2017-04,A,90", "2017-04,Cabel,1", "2016-12,A,90", "2017-05,Cable,5"]
    text = refusal(run, "settle", owners, table(tmp_path / "m.csv", METERED, *rows))
    assert "m.csv, row 3: 'Cabel' is not an owner in owners.csv. Did you mean Cable?" in text
    assert "m.csv, row 4: There is no rate for 2016-12" in text
    assert "m.csv, row 5, Cable: It has metered load" in text
    twice = table(tmp_path / "m.csv", METERED, "2017-04,A,90", "Apr-17,a,90")
    assert "m.csv, row 3" in refusal(run, "settle", owners, twice)


def test_a_month_that_is_partly_without_a_rate_needs_a_first_day(run, tmp_path, metered):
    owners = table(tmp_path / "o.csv", GRID, *(row.replace("01-01", "04-28") for row in OWNERS))
    assert "--from 2017-04-28" in refusal(run, "settle", owners, metered)
    assert tac(run, "settle", owners, metered, "--from", "2017-04-28")["2017-04.billed.A"] == 45


def test_refunds_with_interest_compounded_quarterly(run, owners, metered, tmp_path):
    revised = table(tmp_path / "revised.csv", GRID, *OWNERS[:2])
    months = (f"2017-{month:02},0.01" for month in range(4, 9))
    rates = table(tmp_path / "rates.csv", "month,monthly_rate", *months)
    options = ("--through", "2017-08-10", "--interest-rates", rates)
    found = tac(run, "refund", owners, revised, metered, *options)
    assert found["2017-04.refund.Cable"] == -150
    assert found["2017-04.overbilled.A"] == 90
    assert (found["refund.A"], found["refund.B"]) == (90, 60)
    # May and June on 150; then July and ten days of August on 153.
    interest = 3 + Decimal("1.53") * (1 + Decimal(10) / 31)
    assert near(found["interest.Cable"], -interest, "0.005")
    assert found["interest"] == found["refund_with_interest"] == 0
    later = tac(run, "refund", owners, revised, metered, *options, "--paid-after", 71)
    assert later["interest.Cable"] == Decimal("-1.5")  # July 10 to August 10
    assert "before the invoice" in refusal(
        run, "refund", owners, revised, metered, "--through", "2017-04-29"
    )


def test_a_revision_may_add_an_owner_with_load(run, owners, metered, tmp_path):
    (tmp_path / "old").mkdir()
    billed = table(tmp_path / "old" / "owners.csv", GRID, OWNERS[0])
    found = tac(run, "refund", billed, owners, metered, "--through", "2017-04")
    assert (found["refund.A"], found["refund.B"], found["interest.B"]) == (45, -195, 0)
    assert "owners.csv as billed" in found.findings("part_month")[0]["message"]


def test_the_three_wheeling_rates_and_their_bills(run):
    tables = (PACKAGED / "owners-2017.csv", PACKAGED / "wheeling-2017.csv")
    found = tac(run, "wheeling", *tables)
    rate, demand = Decimal(2_165_294_597) / 209_260_146, Decimal(2_165_294_597) / 2 / 380_496
    assert near(found["2017-01-01.wheeling_volumetric_rate"], rate / 2)
    assert near(found["2017-01-01.wheeling_demand_rate"], demand)
    assert near(found["2017-07.billed.Exporter A"], 120_000 * rate, "0.005")
    expected = 45_000 * rate / 2 + 85 * demand + 2000 * rate
    assert near(found["2017-07.billed.District B"], expected, "0.015")
    assert near(
        tac(run, "wheeling", *tables, "--tariff")["billed.District B"], 47_000 * rate, "0.01"
    )


def test_wheeling_in_a_transition_year_is_by_area(run, tmp_path):
    owners, header = PACKAGED / "owners-2008.csv", "month,customer,kind,energy_mwh,area"
    found = tac(
        run, "wheeling", owners, table(tmp_path / "w.csv", header, "2008-04,X,export,30,North")
    )
    assert near(found["2008-04.billed.X"], 3 * 3.5570 + 18 * 3.5291 + 9 * 3.5403, "0.01")
    nowhere = table(tmp_path / "w.csv", header, "2008-04,X,export,30,")
    assert "w.csv, row 2" in refusal(run, "wheeling", owners, nowhere)
