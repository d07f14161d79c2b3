"""The Transmission Revenue Balancing Account, against calculations of its own."""

from decimal import Decimal

import pytest

import to4
from tests.support import append_text, read_rows, replace_text
from tests.to4.tac.helpers import PACKAGED, near, refusal, table, tac

HEADER = "month,voltage,returned,credits,other,opening_balance,forecast_credits"
EXAMPLE = PACKAGED / "trba-2018.csv"


def test_two_quarters_worked_by_hand(run, tmp_path):
    rows = [
        "2018-06,HV,100,300,,-1000,",
        "2018-07,High voltage,0,0,400,,",
        "2018-08,high,200,0,,,",
        "2018-09,high,0,0,,,5000",
        "2018-10,high,0,0,,,",
    ]
    rates = table(
        tmp_path / "r.csv", "month,monthly_rate", *(f"2018-{m:02},0.01" for m in range(6, 11))
    )
    found = tac(
        run, "trba", table(tmp_path / "t.csv", HEADER, *reversed(rows)), "--interest-rates", rates
    )
    # June: 1% of −1,100 makes −1,211. Then 1% of −1,011, −711 and −611, added on September 30.
    assert found["2018-06.closing.hv"] == -1211
    assert found["2018-09.closing.hv"] == Decimal("-634.33")
    assert found["hv_trbaa"] == Decimal("-5634.33")
    assert found["balance.hv"] == Decimal("-634.33") * Decimal("1.01")
    assert [(row["item"], row["period"]) for row in found.data["ledger_rows"]] == [
        ("hv_trbaa", "2017")
    ]
    assert "no lv_trbaa" in found.findings("voltage")[0]["message"]
    assert found.findings("interest")[0]["row"] == 6


def test_the_example_agrees_with_a_loop_at_fercs_published_rates(run):
    found = tac(run, "trba", EXAMPLE)
    # FERC's annual refund rates, from the fourth quarter of 2017.
    annual = [0.0421, 0.0425, 0.0447, 0.0469]
    days = [31, 30, 31, 31, 28, 31, 30, 31, 30, 31, 31, 30]
    for voltage, item in (("high", "hv_trbaa"), ("low", "lv_trbaa")):
        rows = [row for row in read_rows(EXAMPLE) if row["voltage"] == voltage]
        principal, accrued = float(rows[0]["opening_balance"]), 0.0
        for index, row in enumerate(rows):
            change = float(row["returned"]) - float(row["credits"]) + float(row["other"] or 0)
            accrued += round(annual[index // 3] * days[index] / 365, 4) * (principal + change / 2)
            principal += change
            if index % 3 == 2:
                principal, accrued = principal + accrued, 0.0
        assert near(found[item], principal - float(rows[-1]["forecast_credits"]), "0.006")
    assert found.data["findings"] == []


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (
            ["2018-06,high,1,1,,0,", "2018-09,high,1,1,,,1"],
            "row 2: After this row, high voltage has none for 2018-07 to 2018-08",
        ),
        (["2018-08,low,1,1,,0,", "2018-09,high,1,1,,0,1"], "low voltage has none for 2018-09"),
        (["2018-09,high,1,1,,,1"], "has no opening_balance"),
        (["2018-08,high,1,1,,0,", "2018-09,high,1,1,,5,1"], "row 3: It has an opening_balance"),
        (["2018-09,high,1,,,0,1"], "credits"),
        (["2018-08,high,1,1,,0,7"], "not a September"),
        (["2018-09,high,1,1,,0,1", "Sep-18,HV,1,1,,,"], "given twice"),
        (["2018-09,medium,1,1,,0,1"], "unknown voltage"),
    ],
)
def test_a_bad_table_is_refused_with_one_problem(run, tmp_path, rows, words):
    text = refusal(run, "trba", table(tmp_path / "t.csv", HEADER, *rows))
    assert words in text
    assert "1 problem" in text


def test_with_no_forecast_there_is_no_adjustment(run, tmp_path, example):
    path = table(tmp_path / "t.csv", HEADER, "2018-09,high,1,-1,,0,")
    found = tac(run, "trba", path)
    assert "hv_trbaa" not in found
    assert found.data["ledger_rows"] == []
    assert [each["check"] for each in found.data["findings"]] == ["sign", "voltage", "forecast"]
    assert "is set in 2018-09" in refusal(run, "trba", path, "--case", example, "--replace")


def test_the_rows_go_into_a_case_and_typed_ones_only_when_told(run, tmp_path, example):
    ledger, before = (example / "ledger.csv").read_bytes(), to4.calculate(example)
    assert "add --replace" in refusal(run, "trba", EXAMPLE, "--case", example)
    assert (example / "ledger.csv").read_bytes() == ledger
    found = tac(run, "trba", EXAMPLE, "--case", example, "--replace")
    after = to4.calculate(example)
    assert near(after["hv_trr"] - before["hv_trr"], found["hv_trbaa"] + 14_000_000)
    assert (after["lv_trbaa"], after["btrr_eu"]) == (found["lv_trbaa"], before["btrr_eu"])
    assert "trba-2018.csv on 2018-09-30 (illustrative)" in str(after.explain("hv_trbaa"))
    revised = tmp_path / "revised.csv"
    revised.write_bytes(EXAMPLE.read_bytes().replace(b"12400000", b"12000000"))
    tac(run, "trba", revised, "--case", example)
    assert to4.calculate(example)["hv_trbaa"] == found["hv_trbaa"] + 400_000
    replace_text(example / "ledger.csv", "lv_trbaa,2017,-", "lv_trbaa,2017,-9")
    assert "lv_trbaa: It has a typed" in refusal(run, "trba", revised, "--case", example)


def test_a_case_takes_its_own_september_of_several(run, tmp_path, example):
    months = [f"2018-{m:02}" for m in range(10, 13)] + [f"2019-{m:02}" for m in range(1, 9)]
    rows = [
        "2018-09,high,0,0,,0,70",
        *(f"{m},high,0,0,,," for m in months),
        "2019-09,high,0,0,,,90",
    ]
    path = table(tmp_path / "t.csv", HEADER, *rows)
    assert tac(run, "trba", path).data["ledger_rows"][0]["period"] == "2018"
    assert tac(run, "trba", path, "--case", example, "--replace")["hv_trbaa"] == -70
    assert to4.calculate(example)["lv_trbaa"] == -1_000_000


def test_a_ledger_with_a_bad_row_is_left_alone(run, example):
    append_text(example / "ledger.csv", "om_exclusions,2017,many,,\n")
    ledger = (example / "ledger.csv").read_bytes()
    assert "'many'" in refusal(run, "trba", EXAMPLE, "--case", example, "--replace")
    assert (example / "ledger.csv").read_bytes() == ledger


def test_a_column_that_is_not_read_is_a_warning(run, tmp_path):
    path = table(tmp_path / "t.csv", f"{HEADER},refund", "2018-09,high,1,1,,0,5,70")
    assert [each["severity"] for each in tac(run, "trba", path).findings("column")] == ["warning"]
