import json
from decimal import Decimal

import pytest

from tests.to4.tac.helpers import AREAS, GRID, PACKAGED, near, refusal, table, tac

MILLION = 10**6


def three_areas(path, day, *more):
    """Each capped owner is alone in its area, with 10 million MWh."""
    rows = [f"{day},PGE,N,10000000,0", f"{day},SCE,EC,20000000,0", f"{day},SDGE,S,30000000,0"]
    return table(path, AREAS, *(f"{row},10000000" for row in rows), *more)


def test_owners_join_change_and_leave(run, tmp_path):
    owners = table(
        tmp_path / "owners.csv",
        GRID,
        "2015-06-01,SDGE,500,50",
        "2015-01-01,SDG&E,300,50",
        "2015-01-01,Vernon,-100,50",
        "2015-03-01,Cable,200,0",
        "2015-09-01,Vernon,0,0",
    )
    found = tac(run, "rates", owners)
    rates = [found[f"2015-{month}-01.rate"] for month in ("01", "03", "06", "09")]
    assert rates == [2, 4, 6, 14]
    assert found["2015-09-01.wheeling_rate"] == 14
    assert found["2015-06-01.utility_rate.SDG&E"] == 10
    assert found["2015-06-01.burden.SDG&E"] == 6 * 50 - 500
    assert "2015-09-01.bill.Vernon" not in found
    assert found.findings("leaves")[0]["row"] == 6


def test_an_owner_missing_from_a_restated_date_stays_with_a_warning(run, tmp_path):
    rows = [f"2015-01-01,{name},100,10" for name in "ABC"]
    owners = table(tmp_path / "o.csv", GRID, *rows, "2016-01-01,A,100,10", "2016-01-01,B,400,10")
    found = tac(run, "rates", owners)
    assert found["2016-01-01.rate"] == 20
    assert [each["name"] for each in found.findings("carried")] == ["C"]


def test_a_misspelled_owner_is_pointed_out(run, tmp_path):
    owners = table(tmp_path / "o.csv", GRID, "2015-01-01,Anaheim,1,1", "2016-01-01,Anahiem,2,1")
    assert "Anaheim stays" in tac(run, "rates", owners).findings("spelling")[0]["message"]


def test_a_new_year_changes_the_rules_without_a_row(run, tmp_path):
    owners = three_areas(tmp_path / "owners.csv", "2008-07-01", "2012-05-01,Cable,N,0,3000000,0")
    found = tac(run, "rates", owners)
    assert found["2008-07-01.area_rate.N"] == Decimal("1.8")  # 20% of 1, and 80% of 2
    assert found["2009-01-01.area_rate.N"] == Decimal("1.9")
    assert found["2010-01-01.area_rate.N"] == found["2010-01-01.rate"] == 2
    assert near(found["2010-01-01.transition_charge.PGE"], -10 * MILLION)  # its burden, undone
    assert found["2011-01-01.rate"] == 2
    assert "2011-01-01.transition_charge.PGE" not in found
    assert found["2012-05-01.rate"] == Decimal("2.1")
    assert not any(id.startswith("2012-01-01") for id in found)
    assert ["2010" in each["message"] for each in found.findings("transition")] == [True]


def test_burdens_above_all_caps_fall_on_those_who_benefit(run, tmp_path):
    rows = ["PGE,N,0", "SCE,N,0", "SDGE,N,0", "A,N,180000000", "B,N,120000000", "C,N,0"]
    owners = table(tmp_path / "o.csv", AREAS, *(f"2009-01-01,{row},0,1000000" for row in rows))
    found = tac(run, "rates", owners)
    # Each pays 50 million. Of benefits of 130 and 70, only the caps' 72 may be kept.
    adjusted = {"PGE": 32, "SCE": 32, "SDGE": 8, "A": "-46.8", "B": "-25.2", "C": 0}
    for name, value in adjusted.items():
        assert near(found[f"2009-01-01.adjusted_burden.{name}"], Decimal(value) * MILLION)
    assert "$128,000,000" in found.findings("cap")[0]["message"]


def test_room_under_a_cap_is_filled_before_those_who_benefit_pay(run, tmp_path):
    rows = ["PGE,N,0", "SCE,N,0", "SDGE,N,48000000", "A,N,152000000"]
    owners = table(tmp_path / "o.csv", AREAS, *(f"2009-01-01,{row},0,1000000" for row in rows))
    found = tac(run, "rates", owners)
    # Each pays 50 million. PGE and SCE are 36 over their caps, and SDGE has room for 6.
    assert near(found["2009-01-01.payment.SDGE"], 6 * MILLION)
    assert near(found["2009-01-01.payment.A"], 30 * MILLION)
    assert found["2009-01-01.utility_rate.A"] == 152


def test_own_shares_and_caps(run, tmp_path):
    owners = three_areas(tmp_path / "owners.csv", "2012-01-01")
    shares = table(tmp_path / "shares.csv", "year,grid_wide_share", "2012,50%")
    caps = table(tmp_path / "caps.csv", "owner,cap", "PG&E,1000000")
    found = tac(run, "rates", owners, "--shares", shares, "--caps", caps)
    assert found["2012-01-01.area_rate.S"] == Decimal("2.5")
    assert found["2012-01-01.adjusted_burden.PGE"] == MILLION
    assert found["2012-01-01.transition_charge.SDGE"] == 4 * MILLION


def test_2010_without_a_split_has_a_rate_and_a_warning(run, tmp_path):
    found = tac(run, "rates", table(tmp_path / "o.csv", GRID, "2010-04-01,A,90,30"))
    assert found["2010-04-01.rate"] == 3
    assert "left out" in found.findings("transition")[0]["message"]


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        ([GRID, "2017-01-01,SDGE,1,1", "2017-01-01,SDG&E,1,1"], [], "row 3: SDG&E, 2017-01-01 is"),
        ([AREAS, "2008-01-01,A,N,1,1,1", "2008-01-01,B,X,1,1,0"], [], "row 3, B: Its area, X"),
        ([GRID, "2008-01-01,A,1,1"], [], "row 2, A: In a transition year"),
        ([AREAS, "2000-01-01,A,N,1,1,1"], [], "row 2: 2000-01-01 is before"),
        ([AREAS, "2017-01-01,A,N,1,,1"], [], "row 2, A: A revenue requirement is blank"),
        ([f"{AREAS},hv_trr", "2017-01-01,A,N,1,1,1,9"], [], "row 2, A: The hv_trr is 9"),
        ([GRID, "2017-01-01,A,1,0"], [], "row 2: No owner has load"),
        ([GRID, "2017-01-01,A,1,-1"], [], "row 2: The gross_load_mwh is -1"),
        ([GRID, "2017-01-01,A,1,1"], ["--hybrid"], "row 2, A: It has load but no coincident"),
        ([GRID, "2017-01-01,A,1,1"], ["--on", "2016-12-31"], "no rate on 2016-12-31"),
        ([GRID, "2017-01-01,A,1,1"], ["--volumetric-share", "0.4"], "Add --hybrid"),
        ([GRID, "2017-01-01,A,1,1"], ["--hybrid", "--volumetric-share", "40"], "not between"),
        ([GRID, "2017-01-01,A,1,1"], ["--estimate"], "Add --filing"),
        (["effective,owner,gross_load_mwh", "2017-01-01,A,1"], [], "no revenue requirement"),
        ([GRID], [], "no rows"),
    ],
)
def test_bad_owners_are_refused(run, tmp_path, rows, options, words):
    assert words in refusal(run, "rates", table(tmp_path / "owners.csv", *rows), *options)


def test_a_peak_below_the_mean_load_is_refused(run):
    options = ("--hybrid", "--annual-peak", "49.9")
    assert "below the mean" in refusal(run, "rates", PACKAGED / "owners-2017.csv", *options)


def test_an_output_never_replaces_an_input(run, tmp_path):
    owners = table(tmp_path / "rates.csv", GRID, "2017-01-01,A,1,1")
    assert "written over" in refusal(run, "rates", owners, "--out", tmp_path)


def test_a_filing_moves_the_rate_and_the_bills(run, example):
    found = tac(run, "rates", PACKAGED / "owners-2017.csv", "--filing", example, "--as", "SDGE")
    filed = Decimal(json.loads(run("calc", example, "--json").out)["figures"]["hv_trr"])
    before = Decimal(2_165_294_597) / 209_260_146
    after = (2_165_294_597 - 404_386_165 + filed) / (209_260_146 - 20_467_098 + 20_000_000)
    assert near(found["2017-01-01.rate"], before)
    assert near(found["2019-01-01.rate"], after)
    assert near(found["2019-01-01.rate.change"], after - before)
    assert near(found["2019-01-01.bill_change.PG&E"], (after - before) * 91_500_000)
    assert near(found["2019-01-01.net_change"], 0)
    assert "not a filed rate" in found.data["notices"][0]


def test_the_trace_runs_into_the_filing_with_its_changes(run, example):
    options = ("--filing", example, "--as", "sdg&e", "--set", "hv_trbaa=-123456")
    done = run(
        "tac", "rates", PACKAGED / "owners-2017.csv", *options, "--explain", "2019-01-01.rate"
    )
    for words in ("owners-2017.csv, row 2", "btrr_caiso_hv", "ledger.csv, row", "(123,456.00)"):
        assert words in done.out


def test_a_filing_holds_through_its_period_and_keeps_a_load_it_lacks(run, example, tmp_path):
    ledger = (example / "ledger.csv").read_text(encoding="utf-8").splitlines()
    table(example / "ledger.csv", *(row for row in ledger if "gross_load" not in row))
    rows = ["2018-01-01,SDGE,1,100", "2019-06-01,SDGE,2,200", "2020-01-01,SDGE,900,300"]
    owners = table(tmp_path / "owners.csv", GRID, *rows)
    found = tac(run, "rates", owners, "--filing", example, "--as", "SDGE")
    assert near(found["2019-01-01.rate"], found["hv_trr"] / 100)
    assert near(found["2019-06-01.rate"], found["hv_trr"] / 200)
    assert found["2020-01-01.rate"] == 3
    early = tac(run, "rates", owners, "--filing", example, "--as", "SDGE", "--on", "2018-12-31")
    assert "not in force" in early.findings("filing")[-1]["message"]
    assert "Did you mean SDGE" in refusal(run, "rates", owners, "--filing", example, "--as", "SDG")


@pytest.mark.parametrize("name", ["ISO Total", "CAISO", "ISO-wide"])
def test_a_worksheets_total_is_not_an_owner(run, tmp_path, name):
    rows = ("2017-01-01,A,100,10", "2017-01-01,B,300,10", f"2017-01-01,{name},400,20")
    owners = table(tmp_path / "owners.csv", GRID, *rows)
    assert f"row 4, {name}: It is the total" in refusal(run, "rates", owners)


def test_shares_that_end_the_transition_early_are_pointed_out(run, tmp_path):
    shares = table(tmp_path / "shares.csv", "year,grid_wide_share", "2008,70%")
    found = tac(run, "rates", three_areas(tmp_path / "a.csv", "2009-01-01"), "--shares", shares)
    assert found["2009-01-01.rate"] == 2
    assert "no row for 2009" in found.findings("transition")[0]["message"]


def test_a_bill_in_the_transition_has_the_transition_charge(run, tmp_path):
    # With no net burden to share, each owner's load pays that owner's own TRR.
    found = tac(run, "rates", three_areas(tmp_path / "owners.csv", "2009-01-01"))
    for owner, millions in {"PGE": 10, "SCE": 20, "SDGE": 30}.items():
        assert near(found[f"2009-01-01.bill.{owner}"], millions * MILLION)


@pytest.mark.parametrize(("year", "warnings"), [(2010, 1), (2011, 0)])
def test_the_hybrid_in_a_transition_year_is_warned_of(run, tmp_path, year, warnings):
    owners = table(tmp_path / "o.csv", f"{GRID},coincident_peak_mw", f"{year}-01-01,A,100,10,5")
    assert len(tac(run, "rates", owners, "--hybrid").findings("transition")) == warnings
