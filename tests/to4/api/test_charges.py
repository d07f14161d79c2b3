"""The functions of `interest`, `tac` and `reliability`, beside their commands."""

import json
import shutil
from datetime import date
from decimal import Decimal
from pathlib import Path

import pandas
import pytest

from statements import InputError
from tests.support import EXAMPLE
from to4 import api

OWNERS, METERED = "owners-2017.csv", "metered-2017.csv"
# A command, its tables, its flags, the same as keywords, and the stem of its files.
CALLS = [
    (
        "interest",
        ["amounts.csv"],
        "--through 2018-11 --repay 3 --interest-rates monthly.csv",
        {"through": date(2018, 11, 30), "repay": 3, "interest_rates": "monthly.csv"},
        "interest",
    ),
    (
        "tac rates",
        ["owners-2008.csv"],
        "--on 3/1/2008 --caps caps.csv --shares shares.csv",
        {"on": pandas.Timestamp("2008-03-01"), "caps": "caps.csv", "shares": "shares.csv"},
        "rates",
    ),
    (
        "tac settle",
        [OWNERS, METERED],
        "--hybrid --volumetric-share 48%",
        {"hybrid": True, "volumetric_share": 0.48},
        "settlement",
    ),
    (
        "tac refund",
        ["owners-2008-billed.csv", "owners-2008.csv", "metered-2008.csv"],
        "--from 2009-03-01 --through 2009-10 --paid-after 30",
        {"from_": date(2009, 3, 1), "through": "2009-10-31", "paid_after": 30},
        "refund",
    ),
    ("tac wheeling", [OWNERS, "wheeling-2017.csv"], "--tariff", {"tariff": True}, "wheeling"),
    ("tac split", ["load-factor.csv"], "", {}, "split"),
    ("tac peaks", ["january.csv"], "", {}, "peaks"),
    (
        "tac compare",
        ["year.csv"],
        "--trr 2018=2,000,000,000 --volumetric-share 40%:60%:2 --peaks 4CP,12CP",
        {"trr": {2018: 2e9}, "volumetric_share": [0.4, Decimal("0.6")], "peaks": (4, 12)},
        "compare",
    ),
    (
        "reliability account",
        ["account.csv"],
        "--opening-balance -120,000 --franchise-rate 0.9%",
        {"opening_balance": -120_000, "franchise_rate": 0.009},
        "reliability-account",
    ),
    (
        "reliability rates",
        ["classes.csv"],
        "--forecast-cost 24000000 --balance 0 --uncollectible-rate 0.2% --decimals 6",
        {"forecast_cost": 24e6, "balance": 0, "uncollectible_rate": "0.2%", "decimals": 6},
        "reliability-rates",
    ),
    ("reliability bill", ["usage.csv"], "", {}, "reliability-bill"),
]
each_call = pytest.mark.parametrize(
    ("command", "tables", "flags", "keywords", "stem"), CALLS, ids=[call[0] for call in CALLS]
)


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    api.tac_example(folder)
    api.reliability_example(folder)
    hours = (folder / "hourly-load.csv").read_bytes().splitlines(keepends=True)
    (folder / "january.csv").write_bytes(b"".join(hours[: 1 + 31 * 24]))
    (folder / "amounts.csv").write_text("date,amount\n2018-01-15,1000\n2018-03-02,-250.75\n")
    (folder / "monthly.csv").write_text("month,monthly_rate\n2018-02,0.005\n")
    rows = (f"2017-{n:02},A,{900 + n},{n}\n2017-{n:02},B,500,3\n" for n in range(1, 13))
    header = "month,owner,gross_load_mwh,coincident_peak_mw\n"
    (folder / "year.csv").write_text(header + "".join(rows))
    return folder


@pytest.fixture(autouse=True)
def _among_the_examples(examples, monkeypatch):
    monkeypatch.chdir(examples)


def function_of(command):
    return getattr(api, command.replace(" ", "_"))


def printed_figures(run, *arguments):
    done = run(*arguments, "--json")
    assert done.status == 0, done.err
    return {id: Decimal(text) for id, text in json.loads(done.out)["figures"].items()}


@each_call
def test_paths_and_frames_give_the_commands_figures(run, command, tables, flags, keywords, stem):
    expected = printed_figures(run, *command.split(), *tables, *flags.split())
    result = function_of(command)(*tables, **keywords)
    assert expected
    assert (result.document.name, dict(result)) == (stem, expected)
    frames = {k: pandas.read_csv(v) for k, v in keywords.items() if str(v).endswith(".csv")}
    from_frames = function_of(command)(*map(pandas.read_csv, tables), **keywords | frames)
    assert dict(from_frames) == expected
    assert not [each for each in result.findings if "--" in str(each)]


@each_call
def test_no_input_is_written_over(run, tmp_path, command, tables, flags, keywords, stem):
    mine = Path(shutil.copy(tables[-1], tmp_path / f"{stem}.csv"))
    before, inputs = mine.read_bytes(), [*tables[:-1], mine]
    done = run(*command.split(), *inputs, *flags.split(), "--out", tmp_path, "--format", "csv")
    assert (done.status, "written over this input" in done.err) == (2, True)
    with pytest.raises(InputError, match="written over this input"):
        function_of(command)(*inputs, **keywords).write(tmp_path, "csv")
    assert ([*tmp_path.iterdir()], mine.read_bytes()) == ([mine], before)


def test_an_options_table_is_not_written_over(tmp_path):
    rates = shutil.copy("monthly.csv", tmp_path / "interest.csv")
    with pytest.raises(InputError, match="written over this input"):
        api.interest("amounts.csv", interest_rates=rates).write(tmp_path, "csv")


def test_costs_come_from_a_folder_or_from_frames_by_name(run):
    expected = printed_figures(run, "reliability", "cost", "cost", "--negative-payments", "credit")
    frames = {path.stem: pandas.read_csv(path) for path in Path("cost").iterdir()}
    for tables in ("cost", frames):
        assert dict(api.reliability_cost(tables, negative_payments="credit")) == expected
    frames["capacty"] = frames.pop("capacity")
    with pytest.raises(InputError, match="capacty"):
        api.reliability_cost(frames)


def test_schedules(run):
    assert dict(api.reliability_schedules()) == printed_figures(run, "reliability", "schedules")


def test_a_loaded_case_serves_as_the_filing(run):
    flags = "--filing", EXAMPLE, "--as", "SDGE", "--set", "afcr_om_share=40%"
    result = api.tac_rates(
        OWNERS, filing=api.load(EXAMPLE), as_="SDG&E", set={"afcr_om_share": 0.4}
    )
    assert dict(result) == printed_figures(run, "tac", "rates", OWNERS, *flags)


def test_peaks_write_a_metered_table_that_a_later_run_may_replace(tmp_path):
    result = api.tac_peaks(["jan*.csv"])
    for _ in range(2):
        assert [path.name for path in result.write(tmp_path, "csv")] == ["peaks.csv", "metered.csv"]
    metered = pandas.read_csv(tmp_path / "metered.csv", index_col="owner")
    assert metered["gross_load_mwh"]["SCE"] == pandas.read_csv("january.csv")["SCE"].sum()


@pytest.mark.parametrize(
    ("name", "tables", "keywords", "message"),
    [
        ("interest", ["amounts.csv"], {"through": "soon"}, "through=: 'soon' is not a month"),
        ("interest", ["amounts.csv"], {"repay": 0}, "repay=: It is out of range"),
        ("tac_rates", [OWNERS], {"volumetric_share": 0}, "Add hybrid="),
        ("tac_rates", [OWNERS], {"as_": "SDGE"}, "none is named"),
        ("tac_wheeling", [OWNERS], {"volumetric_share": 1, "annual_peak": 5e4}, "Choose one"),
        ("tac_wheeling", [OWNERS], {"volumetric_share": 0, "tariff": True}, "rules out"),
        ("tac_peaks", [], {}, "No load is given"),
        ("reliability_rates", ["classes.csv"], {"forecast_cost": 1, "balance": None}, "balance="),
        ("reliability_cost", ["cost"], {"negative_payments": "keep"}, "negative_payments="),
    ],
)
def test_a_bad_option_is_named_by_its_keyword(name, tables, keywords, message):
    with pytest.raises(InputError, match=message):
        getattr(api, name)(*tables, **keywords)


def test_a_fault_in_a_frame_names_the_table_and_its_row():
    owners = pandas.read_csv(OWNERS)
    owners.loc[1, "gross_load_mwh"] = -1
    with pytest.raises(InputError, match=r"in owners \(DataFrame\):\n.*row 3"):
        api.tac_settle(owners, METERED)
