"""Hourly load, peaks and the comparison of rate designs."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from tests.to4.tac.helpers import GRID, METERED, near, refusal, table, tac

HEADER = "Date,HE,PGE,SCE,CAISO Total"


def hours(first, days):
    """PGE takes the hour's number in MW, and SCE the day's."""
    dates = (date.fromisoformat(first) + timedelta(offset) for offset in range(days))
    return [(day, hour) for day in dates for hour in range(1, 25)]


def rows(moments):
    return [f"{day},{hour},{hour},{day.day},{hour + day.day}" for day, hour in moments]


FEBRUARY = rows(hours("2021-02-01", 28))


def layouts():
    moments = hours("2021-02-01", 28)
    loads = [row.split(",", 2)[2] for row in FEBRUARY]

    def written(header, stamp):
        return [header, *(f"{stamp(*m)},{load}" for m, load in zip(moments, loads, strict=True))]

    stamped = "timestamp,PGE,SCE,CAISO"
    return {
        "plain": [HEADER, *FEBRUARY],
        "notes": [
            "Load",
            "Date,HR,PGE,SCE,CAISO,,A note",
            ",,MW,MW,MW",
            *FEBRUARY,
            "",
            "CAISO Public",
        ],
        "backward": [HEADER, *reversed(FEBRUARY)],
        "next day": written(HEADER, lambda d, h: f"{d + timedelta(h // 24)},{h}"),
        "dates with times": written(
            HEADER, lambda d, h: f"{d + timedelta(h // 24)} {h % 24}:00,{h}"
        ),
        "beginning": written(stamped, lambda d, h: f"{d} {h - 1:02}:00:00"),
        "ending": written(stamped, lambda d, h: f"{d + timedelta(h // 24)}T{h % 24:02}:00-08:00"),
        "twelve hours": written(
            stamped, lambda d, h: f"{d:%m/%d/%Y} {(h - 1) % 12 or 12}:00 {'AM' if h < 13 else 'PM'}"
        ),
    }


@pytest.mark.parametrize("layout", layouts())
def test_layouts(run, tmp_path, layout):
    found = tac(run, "peaks", table(tmp_path / "load.csv", *layouts()[layout]))
    assert found["2021-02.energy_mwh.PGE"] == 28 * 300
    assert found["2021-02.energy_mwh.SCE"] == 24 * 406
    assert found.data["peaks"] == [
        {"month": "2021-02", "date": "2021-02-28", "hour_ending": 24, "mw": "52"}
    ]
    assert found.findings("gap") == []


def test_the_peak_hour_is_the_caiso_columns(run, tmp_path):
    path = table(tmp_path / "load.csv", HEADER, "2021-02-01,1,1,1,99", *FEBRUARY[1:])
    found = tac(run, "peaks", path)
    assert found["2021-02.coincident_peak_mw.PGE"] == 1
    assert found.findings("footing")


def test_clock_changes_are_neither_gaps_nor_repeats(run, tmp_path):
    spring = [each for each in hours("2021-03-01", 31) if each != (date(2021, 3, 14), 3)]
    autumn = sorted([*hours("2021-11-01", 30), (date(2021, 11, 7), 2)])
    for month, moments in (("2021-03", spring), ("2021-11", autumn)):
        found = tac(run, "peaks", table(tmp_path / "load.csv", HEADER, *rows(moments)))
        assert found[f"{month}.energy_mwh.PGE"] == sum(hour for _, hour in moments)
        assert found.findings("gap") == []


def test_a_gap_is_reported_and_follows_the_table_into_a_settlement(run, tmp_path):
    path = table(tmp_path / "load.csv", HEADER, *FEBRUARY[:30], *FEBRUARY[33:])
    found = tac(run, "peaks", path, "--out", tmp_path / "out", "--format", "json")
    (gap,) = found.findings("gap")
    assert "3 hours, from 2021-02-02 hour 7 to 2021-02-02 hour 9" in gap["message"]
    assert (gap["row"], found["2021-02.missing_hours"]) == (32, 3)
    owners = table(
        tmp_path / "o.csv", GRID, "2021-01-01,PG&E,300000,100000", "2021-01-01,SCE,100000,100000"
    )
    settled = tac(run, "settle", owners, tmp_path / "out" / "metered.csv")
    assert settled["2021-02.billed.PG&E"] == 2 * (8400 - 7 - 8 - 9)
    assert "lacks 3" in settled.findings("gap")[0]["message"]


def test_overlapping_hours_are_counted_once(run, tmp_path):
    first = table(tmp_path / "a.csv", HEADER, *FEBRUARY[:48])
    second = table(
        tmp_path / "b.csv", HEADER.replace("PGE", "PG&E"), "2021-02-02,1,500,2,502", *FEBRUARY[25:]
    )
    found = tac(run, "peaks", first, second)
    assert found["2021-02.energy_mwh.PGE"] == 8400
    assert "24 hours" in found.findings("overlap")[0]["message"]
    assert "1 of them differ" in found.findings("overlap")[0]["message"]
    assert tac(run, "peaks", tmp_path / "*.csv")["2021-02.energy_mwh.PGE"] == 8400


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([HEADER, *FEBRUARY, FEBRUARY[0]], "row 674: 2021-02-01 hour 1 is given twice"),
        ([HEADER, "2021-02-01,1,,1,1"], "row 2: Column C (PGE): The load is blank"),
        ([HEADER, "2021-02-01,1,n/a,1,1"], "row 2: Column C (PGE)"),
        ([HEADER, "2021-02-01,0,1,1,2"], "row 2: '0' is not an hour"),
        ([HEADER, "2021-02-01,1,1,000,1,1001"], "row 2: The row has more numbers"),
        ([HEADER, "2021-02-01,1,0,1,1"], "row 1: The area 'PGE' has no load"),
        (["timestamp,A,CAISO", "2021-02-01 00:15,1,1"], "not on the hour"),
        (["timestamp,A,CAISO", "2021-02-01T08:00Z,1,1"], "not Pacific time"),
        (["Date,A,CAISO", "2021-02-01,1,1", "2021-02-02,1,1"], "The dates have no hours"),
        (["Date,HE,PGE", "2021-02-01,1,1"], "No header row"),
        ([HEADER], "no hours"),
    ],
)
def test_bad_hourly_load_is_refused(run, tmp_path, lines, words):
    assert words in refusal(run, "peaks", table(tmp_path / "load.csv", *lines))


def test_peaks_keeps_a_users_own_metered_table(run, tmp_path):
    table(tmp_path / "metered.csv", METERED, "2021-02,A,1")
    load = table(tmp_path / "load.csv", HEADER, *FEBRUARY)
    assert "written over" in refusal(run, "peaks", load, "--out", tmp_path)


@pytest.fixture
def year(tmp_path):
    """Equal energy. Flat's peaks are all 10; Peaky's are 10 but for 90, 50, 30 and 30."""
    peaks = [10, 10, 10, 10, 10, 30, 90, 50, 30, 10, 10, 10]
    lines = [f"2020-{n:02},Peaky,100,{peak}" for n, peak in enumerate(peaks, 1)]
    lines += [f"2020-{n:02},Flat,100,10" for n in range(1, 13)]
    return table(tmp_path / "year.csv", f"{METERED},coincident_peak_mw", *lines)


def test_one_four_and_twelve_peaks(run, year):
    found = tac(run, "compare", year, "--trr", "2021=2400", "--trr", "2022=4,800")
    for count, share in {1: Decimal("0.9"), 4: Decimal(200) / 240, 12: Decimal("0.7")}.items():
        shift = share - Decimal("0.5")
        assert near(found[f"{count}cp.50.change_percent.Peaky"], shift)
        assert near(found[f"2022.{count}cp.50.change.Flat"], -2400 * shift)
        assert near(found[f"2021.{count}cp.50.change"], 0)
    assert (found["2021.12cp.50.volumetric_rate"], found["2021.12cp.50.demand_rate"]) == (0.5, 3)
    assert (found["2022.12cp.50.volumetric_rate"], found["2022.12cp.50.demand_rate"]) == (1, 6)
    assert "PROPOSAL" in found.data["notices"][0]


def test_shifts_are_linear_in_the_demand_share(run, year):
    found = tac(run, "compare", year, "--volumetric-share", "40%:60%:11", "--peaks", "12")
    for split in range(40, 61, 2):
        assert near(found[f"12cp.{split}.change_percent.Peaky"], Decimal(100 - split) / 250)


def test_compare_needs_a_whole_year(run, year):
    assert "all twelve months of 2019" in refusal(run, "compare", year, "--year", 2019)
    table(year, *year.read_text(encoding="utf-8").splitlines()[:-1])
    assert "Flat: It has no row for 2020-12" in refusal(run, "compare", year)


@pytest.mark.parametrize(
    ("day", "first", "second"),
    [
        ("2021-03-14", [1, *range(3, 25)], [1, 2, *range(4, 25)]),
        ("2021-03-14", range(1, 24), range(1, 25)),
        ("2021-11-07", [1, *range(1, 25)], range(1, 26)),
        ("2021-11-07", range(1, 25), range(1, 26)),
    ],
)
def test_overlapping_files_may_number_a_clock_change_differently(run, tmp_path, day, first, second):
    paths = (
        table(tmp_path / name, HEADER, *(f"{day},{hour},1,1,2" for hour in endings))
        for name, endings in (("a.csv", first), ("b.csv", second))
    )
    assert tac(run, "peaks", *paths)[f"{day[:7]}.energy_mwh.PGE"] == len(first)


def test_a_requirements_load_is_read_under_its_other_names(run, tmp_path):
    months = (f"2017-{month:02},A,10,1" for month in range(1, 13))
    load = table(tmp_path / "load.csv", f"{METERED},coincident_peak_mw", *months)
    years = table(tmp_path / "years.csv", "year,hv_trr,Gross Load", "2018,1000,250")
    assert tac(run, "compare", load, "--trr", years)["2018.rate"] == 4


def test_the_systems_load_is_not_an_owners(run, tmp_path):
    load = table(tmp_path / "load.csv", METERED, "2017-01,A,10", "2017-01,CAISO,10")
    assert "row 3, CAISO: It is the total" in refusal(run, "compare", load)


def test_the_years_peak_is_its_highest_months(run, tmp_path):
    path = table(tmp_path / "load.csv", HEADER, *rows(hours("2021-01-01", 31)), *FEBRUARY)
    assert tac(run, "peaks", path)["2021.peak_mw"] == 31 + 24
    run("tac", "peaks", path, "--out", tmp_path / "out", "--format", "xlsx")
    (book,) = (tmp_path / "out").glob("*.xlsx")
    (year,) = (row for row in load_workbook(book).worksheets[0].values if "2021" in row)
    assert "2021-01-31" in year


def test_hours_missing_at_either_end_of_several_months_are_gaps(run, tmp_path):
    january = rows(hours("2021-01-01", 31))
    path = table(tmp_path / "load.csv", HEADER, *january[1:], *FEBRUARY[:-1])
    first, last = (each["message"] for each in tac(run, "peaks", path).findings("gap"))
    assert "2021-01-01 hour 1" in first
    assert "2021-02-28 hour 24" in last
