import json
import shutil
from decimal import Decimal

import pytest

from form1_inputs.case.reader import read_case
from tests.form1_inputs.form1.makers import ELECTRIC, fact, instance, plant, saved
from tests.support import CASES, EXAMPLE, read_rows


def figure(result, id):
    assert result.status == 0, result.err
    return round(Decimal(json.loads(result.out)["figures"][id]), 2)


def test_sdge_from_the_dbf_archive_to_the_btrr(run, shared, tmp_path):
    archive, case = shared / "form1" / "dbf" / "f1_2017.zip", tmp_path / "sdge"
    result = run("init", case, "--form1", archive, "--respondent", "SDG&E")
    assert "Pages missing or blank: 110 (balance sheet" in result.out
    rows = [row for row in read_rows(case / "form1.csv") if not row["item"].startswith("form1_")]
    key = {tuple(row.values())[:3] for row in read_rows(CASES / "sdge-2017" / "form1.csv")}
    key |= {("organization_and_franchises_plant", f"{year}-12", "222841") for year in (2016, 2017)}
    assert {tuple(row.values())[:3] for row in rows} == key
    packaged = {tuple(row.values()) for row in read_rows(EXAMPLE / "form1.csv")}
    assert {tuple(row.values())[:4] for row in rows} == packaged

    blanks = {(row["item"], row["period"]): row["amount"] for row in read_rows(case / "ledger.csv")}
    assert set(blanks.values()) == {""}
    assert {(row["item"], row["period"]) for row in read_rows(EXAMPLE / "ledger.csv")} <= set(
        blanks
    )
    assert blanks.keys().isdisjoint((row["item"], row["period"]) for row in rows)
    assert run("calc", case).status == 2

    for name in ("ledger.csv", "forecast.csv", "sales.csv"):
        shutil.copyfile(EXAMPLE / name, case / name)
    assert figure(run("calc", case, "--json"), "btrr_eu") == Decimal("809212166.34")


@pytest.mark.parametrize(("respondent", "wages"), [("idaho", 11051650), ("1681480784", 13922957)])
def test_idaho_powers_resubmission_and_its_original(run, shared, tmp_path, respondent, wages):
    archive = shared / "form1" / "xbrl" / "form1-2022.zip"
    result = run("init", tmp_path, "--form1", archive, "--respondent", respondent)
    assert ("a resubmission" in result.out) == (respondent == "idaho")
    estimate = run("calc", tmp_path, "--estimate", "--json")
    assert figure(estimate, "wages_transmission") == wages


def test_the_example(run, tmp_path):
    assert run("init", tmp_path / "a", "--example").status == 0
    assert figure(run("calc", tmp_path / "a", "--json"), "btrr_eu") == Decimal("809212166.34")


def test_an_empty_case_lists_what_to_supply(run, tmp_path):
    assert run("init", tmp_path, "--cycle", 1, "--utility", "Acme").status == 0
    case = read_case(tmp_path)
    assert (case.utility, case.cycle, case.ledger, case.problems) == ("Acme", 1, (), ())
    rows = read_rows(tmp_path / "ledger.csv")
    assert [row["period"] for row in rows if row["item"] == "general_plant"] == [
        "2011-05",
        "2012-05",
    ]


def test_a_case_is_never_overwritten(run, example):
    before = (example / "ledger.csv").read_bytes()
    assert run("init", example).status == 2
    assert (example / "ledger.csv").read_bytes() == before


def test_a_filers_text_stays_text(run, tmp_path):
    row = "TaxesAccruedPrepaidAndChargedAxis", 1
    tax = fact("TaxesAccruedPrepaidAndCharged", 5, 2022, ELECTRIC, row=row)
    text = instance(
        plant(9), tax, fact("TypeOfTax", "=1+1", 2022, row=row), name='A "B"&#x9b;\n[c]'
    )
    run("init", tmp_path / "a", "--form1", *saved(tmp_path, {"a.xbrl": text}))
    case = read_case(tmp_path / "a")
    assert (case.utility, case.form1[-1].note) == ('A "B" [c]', "=1+1")
    assert not read_rows(tmp_path / "a" / "form1.csv")[-1]["note"].startswith("=")


@pytest.mark.parametrize(
    "options",
    [
        ["--respondent", "155"],
        ["--example", "--cycle", "6"],
        ["--example", "--form1", "a.zip"],
        ["--cycle", "2017"],
        ["--form1", "absent.zip"],
        ["--form1", "."],
    ],
)
def test_bad_usage_writes_nothing(run, tmp_path, options):
    assert run("init", tmp_path / "a", *options).status == 2
    assert not list(tmp_path.iterdir())
