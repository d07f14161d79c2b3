"""CAISO's published figures, and its own hourly files."""

from decimal import ROUND_HALF_UP, Decimal

import pytest
from openpyxl import load_workbook

from tests.support import REFERENCE, read_rows
from tests.to4.tac.helpers import PACKAGED, near, table, tac


def published(path):
    return {row["figure"]: Decimal(row["value"]) for row in read_rows(path)}


@pytest.mark.parametrize("packaged", [False, True])
def test_the_worksheets_of_2008_and_2009(run, packaged):
    folder = REFERENCE / "tac" / "2008-2009"
    found = tac(run, "rates", PACKAGED / "owners-2008.csv" if packaged else folder / "owners.csv")
    expected = published(folder / "published.csv")
    assert len(expected) == 483
    for id, value in expected.items():
        if "_rate." in id:
            assert found[id].quantize(Decimal("0.0001"), ROUND_HALF_UP) == value, id
        else:
            assert near(found[id], value, 2), id
    assert found.data["findings"] == []


def test_the_working_columns_of_april_22_2008(run):
    found = tac(run, "rates", PACKAGED / "owners-2008.csv", "--on", "2008-05-01")
    attachment_e = {
        "area_trr.EC": 41_936_792,
        "area_trr_with_load.EC": 40_902_792,
        "grid_existing_trr": 309_610_507,
        "grid_existing_trr_with_load": 305_474_507,
        "existing_paid.SCE": 169_551_888,
        "under_cap": 47_500_920,
        "over_cap": 9_931_445,
        "payment.PGE": 5_371_019,
        "mitigated_burden.SCE": 14_748_452,
        "reallocation.SDGE": -4_174_386,
        "new_paid.Vernon": 2_244_336,
    }
    for name, value in attachment_e.items():
        assert near(found[f"2008-04-22.{name}"], value, 2), name


def test_table_6(run):
    folder = REFERENCE / "tac" / "2017-hybrid"
    found = tac(run, "rates", folder / "owners.csv", "--hybrid", "--volumetric-share", "0.5")
    for id, value in published(folder / "published-rates.csv").items():
        assert near(found[id], value, "0.001" if "_rate" in id else 2), id
    assert "PROPOSAL" in found.data["notices"][0]


def test_tables_9_and_10(run, tmp_path):
    folder = REFERENCE / "tac" / "2017-hybrid"
    text = (folder / "owners.csv").read_text(encoding="utf-8")
    mistaken = table(tmp_path / "owners.csv", text.replace(",4272", ",356"))
    found = {
        part: tac(run, "settle", owners, folder / "metered.csv", "--hybrid")
        for part, owners in (("volumetric", folder / "owners.csv"), ("demand", mistaken))
    }
    expected = published(folder / "published-settlement.csv")
    assert len(expected) == 52
    for id, value in expected.items():
        assert near(found["demand" if "demand" in id else "volumetric"][id], value, 5), id


def test_the_load_factor_table(run):
    path = REFERENCE / "tac" / "2017-hybrid" / "load-factor-split.csv"
    found = tac(run, "split", path)
    for row in read_rows(path):
        year, amount = row["year"], row["published_volumetric_trr"]
        assert near(found[f"{year}.volumetric_rate"], row["published_volumetric_rate"], "0.00005")
        assert not amount or near(found[f"{year}.volumetric_trr"], amount, 1)


def test_rates_at_the_load_factor_of_2017(run):
    found = tac(run, "rates", PACKAGED / "owners-2017.csv", "--hybrid", "--annual-peak", "49,900")
    assert near(found["2017-01-01.volumetric_rate"], "4.9535", "0.00005")
    assert near(found["2017-01-01.demand_trr"], 1_128_724_050, 2)


def test_the_peak_and_the_shifts_of_2016(run, shared, tmp_path):
    hourly = shared / "tac" / "hourly-load" / "caiso_historical_2014-2016.csv"
    found = tac(run, "peaks", hourly, "--out", tmp_path, "--format", "json")
    assert found["2016.peak_mw"] == found["2016-07.coincident_peak_mw.CAISO"] == 46008
    assert {"month": "2016-07", "date": "2016-07-27", "hour_ending": 17, "mw": "46008"} in (
        found.data["peaks"]
    )
    shifts = tac(run, "compare", tmp_path / "metered.csv", "--year", 2016)
    for area, shift in {"PGE": "-0.0222", "SCE": "0.0165", "SDGE": "0.0298"}.items():
        assert near(shifts[f"12cp.50.change_percent.{area}"], shift, "0.00005")


@pytest.mark.parametrize(
    ("name", "month", "hours"),
    [
        ("HistoricalEMSHourlyLoad-2019.xlsx", "2019-01", 744),
        ("historical_ems_hourly_load_november_2024.xlsx", "2024-11", 721),
        ("historical_ems_hourly_load_march_2025.xlsx", "2025-03", 743),
    ],
)
def test_the_first_month_of_each_workbook(run, shared, name, month, hours):
    path = shared / "tac" / "hourly-load" / name
    book = load_workbook(path, read_only=True, data_only=True)
    rows = list(book.worksheets[0].iter_rows(min_row=2, max_row=hours + 1, values_only=True))
    book.close()
    found = tac(run, "peaks", path)
    assert found[f"{month}.hours"] == hours
    assert near(found[f"{month}.energy_mwh.SDGE"], sum(row[4] for row in rows), "0.001")
    peak = max(rows, key=lambda row: row[6])
    assert near(found[f"{month}.coincident_peak_mw.SCE"], peak[3], "0.001")
    assert [each for each in found.data["findings"] if each["severity"] != "note"] == []
