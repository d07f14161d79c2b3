"""The columns that CAISO's published figures do not sample, on tables worked by hand."""

from decimal import Decimal

from tests.to4.tac.helpers import AREAS, GRID, METERED, near, table, tac


def wrong(found, stem, expected):
    return {
        id: found[stem + id] for id, value in expected.items() if not near(found[stem + id], value)
    }


def test_the_workings_of_a_transition_year(run, tmp_path):
    rows = ["PGE,N,1000,300,100", "SCE,EC,3000,100,100", "Cable,N,500,200,0"]
    owners = table(tmp_path / "o.csv", AREAS, *(f"2008-01-01,{row}" for row in rows))
    # At 80%: N keeps 300 (200 without Cable), EC 600; the grid has 3,600 (3,200) and 600 new.
    expected = {
        "hv_trr.PGE": 1300, "utility_existing_rate.PGE": 10, "utility_rate.SCE": 31,
        "area_existing_trr.N": 1500, "area_trr.N": 300, "area_trr_with_load.N": 200,
        "area_load": 200, "area_component.N": 3, "area_component_with_load.N": 2,
        "grid_existing_trr": 3600, "grid_existing_trr_with_load": 3200, "grid_component": 21,
        "grid_existing_rate": 16, "area_rate.EC": 27, "wheeling_rate.N": 24,
        "existing_rate.N": 18, "new_rate.N": 3, "existing_paid.SCE": 2200,
        "would_have_paid.SCE": 3000, "existing_burden.PGE": 800, "under_cap.PGE": 31_999_200,
        "over_cap": 0, "mitigation.PGE": 0, "reallocation.PGE": -800, "transition_rate.SCE": 8,
        "bill.PGE": 1600, "bill": 5100, "new_paid.SCE": 300, "new_burden.Cable": -200,
        "total_burden.SCE": 200,
    }  # fmt: skip
    assert wrong(tac(run, "rates", owners), "2008-01-01.", expected) == {}


def test_the_workings_of_the_hybrid(run, tmp_path):
    rows = ["2017-01-01,A,6000,1000,30,500", "2017-01-01,B,4000,1000,10,"]
    owners = table(tmp_path / "o.csv", f"{GRID},coincident_peak_mw,lv_trr", *rows)
    expected = {
        "demand_share": 0.6, "volumetric_trr.A": 2400, "demand_trr.B": 2400,
        "utility_volumetric_rate.B": 1.6, "utility_demand_rate.A": 120, "volumetric_rate": 2,
        "demand_rate": 150, "bill.A": 6500, "burden.A": 500, "burden.B": -500, "bill": 10_000,
        "lv_access_charge.A": 0.5,
    }  # fmt: skip
    found = tac(run, "rates", owners, "--hybrid", "--volumetric-share", "40%")
    assert wrong(found, "2017-01-01.", expected) == {}


def test_a_refund_has_two_sides_and_adds_up_over_months(run, tmp_path):
    billed = table(tmp_path / "b.csv", GRID, "2017-01-01,A,6000,1000", "2017-01-01,B,4000,1000")
    revised = table(tmp_path / "r.csv", GRID, "2017-01-01,A,4000,1000", "2017-01-01,B,4000,1000")
    loads = [f"2017-{month},{row}" for month in ("04", "05") for row in ("A,90", "B,60")]
    rates = table(tmp_path / "i.csv", "month,monthly_rate", "2017-05,0.0031", "2017-06,0.003")
    options = ("--through", "2017-06", "--paid-after", 10, "--interest-rates", rates)
    found = tac(
        run, "refund", billed, revised, table(tmp_path / "m.csv", METERED, *loads), *options
    )
    # Billed at 5, A had 540 less 60% of 30; at 4 it has 360. Interest is on 72 for 21 and 30
    # days, and on another 72 for 20.
    expected = {
        "2017-04.overbilled.A": 90, "2017-04.overpaid.A": 162, "2017-04.net_as_billed.A": -72,
        "2017-04.net_revised.A": 0, "2017-05.refund.B": 72, "overpaid.B": -24, "overbilled": 300,
        "2017-05.interest.B": 0.1512, "2017-06.interest.B": 0.36, "interest.B": 0.51,
        "refund_with_interest.A": -144.51,
    }  # fmt: skip
    assert wrong(found, "", expected) == {}
    settled = tac(run, "settle", billed, tmp_path / "m.csv")
    expected = {"billed.A": 900, "disbursed.A": 1044, "net.B": 144, "2017-04.left_over": -30}
    assert wrong(settled, "", expected) == {}


def test_wheeling_bills_add_up_and_repeat_what_their_table_says(run, tmp_path):
    rows = ["2017-01-01,A,6000,1000,20", "2017-04-16,A,12000,1000,20"]
    owners = table(tmp_path / "o.csv", f"{GRID},coincident_peak_mw", *rows)
    customers = table(
        tmp_path / "w.csv",
        "month,customer,kind,energy_mwh,coincident_peak_mw,note,region",
        "2017-03,X,load,100,2,Illustrative,",
        "2017-04,X,load,100,2,Incomplete: a day is missing.,west",
        "2017-04,Y,export,10,,,",
    )
    found = tac(run, "wheeling", owners, customers)
    expected = {
        "2017-03.energy_charge.X.load": 300, "2017-03.demand_charge.X.load": 300,
        "2017-04.billed.X": 900, "2017-04.billed": 990, "billed.X": 1500, "billed": 1590,
    }  # fmt: skip
    assert wrong(found, "", expected) == {}
    assert found.data["notices"][-1].endswith("illustrative: w.csv.")
    assert found.findings("gap")[0]["row"] == 3
    assert "region" in found.findings("column")[0]["message"]


def test_the_rates_and_charges_of_a_comparison(run, tmp_path):
    rows = [
        f"2017-{m:02},{row}"
        for m in range(1, 13)
        for row in ("A,75,1", f"B,25,{3 if m == 8 else 1}")
    ]
    metered = table(tmp_path / "m.csv", f"{METERED},coincident_peak_mw", *rows)
    found = tac(run, "compare", metered, "--trr", "2018=2600", "--volumetric-share", "40%")
    expected = {
        "energy_share.A": 0.75, "1cp_share.B": 0.75, "1cp.40.share.B": 0.55,
        "1cp.40.change_percent.B": 1.2, "2018.1cp.40.charge.B": 1430, "2018.1cp.40.change.A": -780,
        "2018.1cp.40.demand_rate": 390, "2018.12cp.40.demand_rate": 60,
        "2018.12cp.40.volumetric_rate": Decimal(1040) / 1200,
    }  # fmt: skip
    assert wrong(found, "", expected) == {}
