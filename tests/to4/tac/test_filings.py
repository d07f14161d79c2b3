"""From a filing to invoices and refunds, against tables in which its figures are typed."""

from decimal import Decimal

import pytest

import to4
from tests.support import CASES, EXAMPLE, copy_case, read_rows, replace_text
from tests.to4.tac.helpers import AREAS, GRID, METERED, PACKAGED, near, refusal, table, tac

OWNERS, LOAD = PACKAGED / "owners-2017.csv", PACKAGED / "metered-2019.csv"
FILING = ("--filing", EXAMPLE, "--as", "SDGE")


@pytest.fixture(scope="module")
def filed():
    return to4.calculate(EXAMPLE)


def typed(path, hv_trr, lv_trr=""):
    rows = ["2018-01-01,PGE,600000000,80000000,", "2018-01-01,SDGE,1,1,"]
    return table(
        path,
        f"{GRID},lv_trr",
        *rows,
        *[f"2019-01-01,SDGE,{hv_trr},20000000,{lv_trr}"] * bool(hv_trr),
    )


@pytest.fixture
def load(tmp_path):
    return table(tmp_path / "m.csv", METERED, "2019-03,PGE,7000000", "2019-03,SDGE,1500000")


def test_a_settlement_bills_at_the_filings_rate(run, tmp_path, filed, load):
    found = tac(run, "settle", typed(tmp_path / "o.csv", ""), load, *FILING)
    rate = (600_000_000 + filed["hv_trr"]) / 100_000_000
    assert near(found["2019-03.billed.PGE"], 7_000_000 * rate, "0.005")
    assert near(found["2019-03.lv_charge.SDGE"], filed["lv_trr"] * 15 / 200, "0.005")
    assert found["net"] == 0
    assert found.findings("filing") == []
    assert "not a filed rate" in found.data["notices"][0]


def test_a_refund_from_two_filings_is_that_of_two_typed_tables(run, tmp_path, filed, load):
    corrected = copy_case(EXAMPLE, tmp_path / "corrected")
    replace_text(corrected / "ledger.csv", "hv_trbaa,2017,-14000000", "hv_trbaa,2017,-24000000")
    billed = typed(tmp_path / "billed.csv", filed["hv_trr"])
    revised = typed(tmp_path / "revised.csv", filed["hv_trr"] - 10_000_000)
    owners, through = typed(tmp_path / "o.csv", ""), ("--through", "2019-12")
    expected = tac(run, "refund", billed, *through, revised, load)
    # The rate falls by $10 million over 100 million MWh.
    assert expected["overbilled.PGE"] == 700_000
    for arguments in (
        (owners, load, *FILING, "--corrected", corrected),
        (owners, load, *FILING, "--set", "hv_trbaa=-24000000"),
        (billed, load, "--corrected", corrected, "--as", "SDGE"),
    ):
        found = tac(run, "refund", *arguments, *through)
        for id in ("refund.PGE", "overpaid.SDGE", "interest.SDGE", "refund_with_interest.PGE"):
            assert found[id] == expected[id] != 0


def test_another_owners_revision_keeps_the_filing_on_both_sides(tmp_path, filed, load):
    billed, revised = typed(tmp_path / "billed.csv", ""), typed(tmp_path / "revised.csv", "")
    replace_text(revised, "600000000", "500000000")
    found = to4.api.tac_refund(billed, revised, load, filing=EXAMPLE, as_="SDGE")
    assert found["overbilled.SDGE"] == 1_500_000
    assert "Statement BK-2, line" in str(found.explain("revised.2019-01-01.rate"))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ((), "what was revised"),
        (FILING, "--filing and --corrected"),
        (("--corrected", EXAMPLE), "Add --as"),
        ((*FILING, "--corrected", CASES / "every-line"), "It is of Cycle 4"),
    ],
)
def test_a_refund_needs_a_revision_of_the_same_cycle(run, options, words):
    assert words in refusal(run, "refund", OWNERS, LOAD, *options)


@pytest.mark.parametrize(
    ("month", "words"), [("2018-12", "none of the metered"), ("2020-01", "also used for 2020-01")]
)
def test_months_outside_the_filings_period_are_pointed_out(run, tmp_path, month, words):
    load = table(tmp_path / "m.csv", METERED, f"{month},PGE,7000000", f"{month},SDGE,1")
    found = tac(run, "settle", typed(tmp_path / "o.csv", ""), load, *FILING)
    assert words in found.findings("filing")[0]["message"]


def test_the_written_owners_table_gives_the_same_rates_and_stays_marked(run, tmp_path, example):
    path, options = tmp_path / "used.csv", ("--hybrid", "--volumetric-share", "0.4")
    lines = (example / "ledger.csv").read_text(encoding="utf-8").splitlines()
    table(example / "ledger.csv", *(line for line in lines if not line.startswith("prepayments")))
    filing = ("--filing", example, "--as", "SDGE", "--estimate")
    first = tac(run, "rates", OWNERS, *filing, *options, "--write-owners", path)
    again = tac(run, "rates", path, *options)
    assert "2019-01-01.lv_access_charge.SDG&E" in again
    assert all(first[id] == value for id, value in again.items())
    assert [notice.split(".")[0] for notice in again.data["notices"][1:]] == [
        "ILLUSTRATIVE",
        "ESTIMATE",
    ]
    assert "in place of owners-2017.csv, row 4" in read_rows(path)[-1]["source"]
    assert run("tac", "rates", OWNERS, "--write-owners", path).out.endswith(f"Wrote {path}\n")


def test_the_written_table_replaces_no_table_of_the_users(run, tmp_path):
    mine = typed(tmp_path / "mine.csv", "")
    assert "written over" in refusal(run, "rates", OWNERS, "--write-owners", mine)
    assert "ends in .csv" in refusal(run, "rates", OWNERS, "--write-owners", tmp_path / "a.xlsx")


def test_in_a_transition_year_a_filing_keeps_the_tables_existing_facilities(run, tmp_path, filed):
    rows = ["2019-01-01,PGE,N,400000000,200000000,80000000", "2019-01-01,SDGE,S,100000000,5,1"]
    owners, path = table(tmp_path / "o.csv", AREAS, *rows), tmp_path / "used.csv"
    shares = ("--shares", table(tmp_path / "s.csv", "year,grid_wide_share", "2019,50%"))
    found = tac(run, "rates", owners, *FILING, *shares, "--write-owners", path)
    grid_wide = (250_000_000 + 200_000_000 + filed["hv_trr"] - 100_000_000) / 100_000_000
    assert near(found["2019-01-01.area_rate.S"], Decimal("2.5") + grid_wide)
    assert "$100,000,000 is kept as existing" in found.findings("filing")[-1]["message"]
    assert near(
        tac(run, "rates", path, *shares)["2019-01-01.area_rate.S"], Decimal("2.5") + grid_wide
    )
    assert "end --shares before 2019" in refusal(run, "rates", OWNERS, *FILING, *shares)


def test_a_filings_effect_on_the_rate_and_on_each_owner(run, tmp_path, filed):
    owners = table(
        tmp_path / "o.csv",
        GRID,
        "2018-01-01,PGE,600000000,80000000",
        "2018-01-01,SDGE,400000000,20000000",
    )
    found, more = tac(run, "rates", owners, *FILING), filed["hv_trr"] - 400_000_000
    expected = {
        "rate.before": 10,
        "rate.after": 10 + more / 10**8,
        "rate.change_percent": more / 10**9,
        "bill_before.PGE": 800_000_000,
        "bill_after.PGE": 800_000_000 + more * 4 / 5,
        "net_change.SDGE": -more * 4 / 5,
        "bill_change": more,
    }
    assert all(near(found[f"2019-01-01.{id}"], value) for id, value in expected.items())
