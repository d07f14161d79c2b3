"""calc, explain, sweep and build on a workbook that to4 did not write."""

import json
import re
import shutil
from decimal import Decimal

import pytest
from xlsxwriter import Workbook

from tests.support import EXAMPLE, read_rows
from tests.to4.workbooks.sheets import STATEMENTS, write_book
from to4 import api

SMALL = """
($000)
1|Rate base|2000
2|Return on equity|10%
3|O&M|300
4|Net Revenue Requirement|=C2*C3+C4
"""


@pytest.fixture
def small(tmp_path):
    return write_book(tmp_path / "small.xlsx", {"My Rate": SMALL})


@pytest.fixture
def partly_held(tmp_path):
    """B2 is an add-in's function of B1, and the result adds B3 to it."""
    book = Workbook(tmp_path / "held.xlsx")
    sheet = book.add_worksheet("S")
    sheet.write_column("A1", ["Plant", "Charge", "\x1b[2J=cmd|<b>O&M", "Revenue Requirement"])
    sheet.write("B1", 5000)
    sheet.write_formula("B2", "=ADDIN(B1)", None, 700)
    sheet.write("B3", 300)
    sheet.write_formula("B4", "=B2+B3", None, 1000)
    book.close()
    return tmp_path / "held.xlsx"


def printed(run, *arguments):
    done = run(*arguments, "--json")
    assert done.status == 0, done.err
    return json.loads(done.out)


@pytest.mark.parametrize(
    ("words", "is_marked"),
    [
        ("MADE UP - NOT A FILED RATE", True),
        ("The inputs are made up.", True),
        ("Figures are for illustration", True),
        ("Rate base is made up of net plant", False),
        ("A shortfall is made up in the true-up", False),
    ],
)
def test_a_workbook_that_says_it_is_made_up_is_marked(words, is_marked, tmp_path):
    book = write_book(tmp_path / "book.xlsx", {"Rate": SMALL + words})
    assert ("ILLUSTRATIVE" in str(api.calc(book))) == is_marked


def test_calc_gives_every_cell_in_the_workbooks_own_units(run):
    data = printed(run, "calc", STATEMENTS)
    assert (data["result"], data["held"], data["uncertain"]) == ("BK-1!E152", [], [])
    assert data["figures"]["Stmt AH!E11"] == "87095.508"
    assert any("formulas are live" in each for each in data["remarks"])
    assert "ILLUSTRATIVE" in data["notices"][0]


def test_a_planted_fault_has_the_effect_that_libreoffice_gave(run):
    assert "768,054.52" in run("calc", STATEMENTS, "--set", "Stmt AL!E24=15%").out


@pytest.mark.parametrize(
    "change", ["My Rate!C3=9.5%", "'My Rate'!$C$3=0.095", "my rate!c3=9.5%", "C3==IF(1=1,0.095,0)"]
)
def test_a_cell_is_set_in_any_of_excels_spellings(run, small, change):
    assert printed(run, "calc", small, "--set", change)["figures"]["My Rate!C5"] == "490"


def test_changes_come_from_a_table_or_a_program(run, small, tmp_path):
    table = tmp_path / "changes.csv"
    table.write_text('name,value\nMy Rate!C4,"1,000"\n', encoding="utf-8")
    assert printed(run, "calc", small, "--changes", table)["figures"]["My Rate!C5"] == "1200"
    result = api.calc(small, set={"My Rate!C2": 3000})
    assert result[result.result] == 600
    assert result.to_frame().loc["My Rate!C2", "label"] == "Rate base"


@pytest.mark.parametrize(
    ("change", "words"),
    [("C3=9.5", "For a percentage write 9.5%"), ("C2=2100000", "is $2,100,000,000")],
)
def test_a_likely_slip_of_unit_is_remarked(run, small, change, words):
    assert words in " ".join(run("calc", small, "--set", change).out.split())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--set", "Other!C3=1"], "no sheet named 'Other'"),
        (["--set", "C3=lots"], "is not a number"),
        (["--result", "B2"], "holds words"),
        (["--estimate"], "utility's workbook"),
    ],
)
def test_bad_options_are_refused(run, small, options, words):
    done = run("calc", small, *options)
    assert (done.status, words in done.err) == (2, True), done.err


def test_a_case_takes_no_result_cell(run):
    assert "this is a case" in run("calc", EXAMPLE, "--result", "A1").err


def test_without_a_revenue_requirement_the_result_is_asked_for(run, tmp_path):
    path = write_book(tmp_path / "plain.xlsx", {"S": "Panels|400\nPrice|90\nCost|=B1*B2"})
    assert printed(run, "calc", path)["result"] is None
    assert "--result" in run("sweep", path).err
    ranking = printed(run, "sweep", path, "--result", "B3")["ranking"]
    assert [(each["input"], each["effect"]) for each in ranking] == [
        ("S!B1", "360"),
        ("S!B2", "360"),
    ]


def test_what_a_held_cell_hides_is_marked_in_every_output(run, partly_held, tmp_path):
    assert "the result depends on S!B2" in run("calc", partly_held).out
    assert printed(run, "calc", partly_held, "--set", "B3=400")["uncertain"] == []
    change = ("--set", "B1=6000")
    assert printed(run, "calc", partly_held, *change)["uncertain"] == ["S!B2", "S!B4"]
    assert "Revenue Requirement (uncertain)" in run("calc", partly_held, *change).out
    assert "S!B4 = 1,000 (uncertain)" in run("explain", partly_held, "B4", *change).out
    run("build", partly_held, *change, "--out", tmp_path, "--format", "csv")
    marks = {row["id"]: row["uncertain"] for row in read_rows(tmp_path / "filing.csv")}
    assert marks == {"S!B1": "", "S!B2": "yes", "S!B3": "", "S!B4": "yes"}
    swept = printed(run, "sweep", partly_held, "--vary", "B1=5000:6000:2")
    assert (swept["uncertain"], swept["uncertain_scenarios"]) == (["S!B4"], {"S!B4": [1]})
    assert {each["input"]: each["uncertain"] for each in swept["ranking"]} == {
        "S!B1": True,
        "S!B3": False,
    }


def test_a_workbooks_text_stays_text(run, partly_held, tmp_path):
    for command in (["calc"], ["explain", "B4"], ["sweep"]):
        assert "\x1b" not in run(command[0], partly_held, *command[1:]).out
    run("build", partly_held, "--out", tmp_path, "--format", "csv,html")
    assert read_rows(tmp_path / "filing.csv")[-1]["formula"] == "'=B2+B3"
    assert "<b>O&M" not in (tmp_path / "filing.html").read_text("utf-8")


def test_explain_ends_in_typed_cells(small):
    tree = api.explain(small, "C5").explanation
    assert (tree.label, tree.formula, tree.place) == (
        "Net Revenue Requirement", "C2*C3+C4", "My Rate, line 4",
    )  # fmt: skip
    assert [(each.label, each.shown, str(each.source)) for each in tree.operands] == [
        ("Rate base", "2,000.000 $000", "typed"),
        ("Return on equity", "10.00%", "typed"),
        ("O&M", "300.000 $000", "typed"),
    ]


def test_a_long_chain_is_explained_in_proportion(tmp_path):
    rows = ["Start|1", *(f"Step|=B{row}+1" for row in range(1, 2000))]
    text = str(api.explain(write_book(tmp_path / "chain.xlsx", {"S": "\n".join(rows)}), "B2000"))
    assert "S!B1 = 1" in text
    assert max(map(len, text.splitlines())) < 600


def test_a_sweep_is_in_the_workbooks_units_and_its_ranking_in_dollars(run, small):
    data = printed(run, "sweep", small, "--vary", "C3=9%:11%:3", "C4=300:400:2")
    assert data["scenarios"]["My Rate!C5"] == ["480", "580", "500", "600", "520", "620"]
    assert [Decimal(each["effect"]) for each in data["ranking"]] == [3000, 2000, 2000]


def test_a_scenario_that_is_an_error_has_no_value(run, tmp_path):
    path = write_book(
        tmp_path / "book.xlsx", {"S": "Cost|600\nYears|2\nRevenue Requirement|=B1/B2"}
    )
    data = printed(run, "sweep", path, "--vary", "B2=0:2:3")
    assert data["scenarios"]["S!B3"] == [None, "600", "300"]
    assert any("in 1 of 3 scenarios" in each["message"] for each in data["findings"])


def test_build_writes_every_format_and_never_the_input(run, small, tmp_path):
    content = small.read_bytes()
    assert run("build", small).status == 0
    written = sorted(path.name for path in (tmp_path / "out" / "small").iterdir())
    assert written == [f"filing.{each}" for each in ("csv", "html", "json", "pdf", "xlsx")]
    named_alike = shutil.copy(small, tmp_path / "filing.xlsx")
    assert "over this input" in run("build", named_alike, "--out", tmp_path, "--format", "xlsx").err
    assert small.read_bytes() == named_alike.read_bytes() == content


def test_the_packaged_example_is_the_stand_in(run, tmp_path):
    assert "made up" in run("workbook", "example", tmp_path).out
    assert (tmp_path / "statements.xlsx").read_bytes() == STATEMENTS.read_bytes()
    assert "1 formula, 3 inputs" in run("diff", *sorted(tmp_path.iterdir(), reverse=True)).out


def test_of_very_many_inputs_those_that_matter_most_are_ranked(run, tmp_path):
    rows = "".join(f"Project|{5000 + row}\n" for row in range(1300))
    text = f"{rows}Small but weighty|15\nRevenue Requirement|=SUM(B1:B1300)+B1301*1000"
    data = printed(run, "sweep", write_book(tmp_path / "book.xlsx", {"A": text}))
    ranked = [(each["input"], float(each["effect"])) for each in data["ranking"]]
    assert ranked[:2] == [("A!B1301", 150), ("A!B1300", 62.99)]
    assert ranked[-1] == ("A!B102", 51.01)
    assert "1,301 typed cells. Only 1,200 are ranked" in data["findings"][-1]["message"]


def test_a_sweeps_table_tells_its_steps_and_its_cells_apart(run, tmp_path):
    text = "Cost|10|20\nRevenue Requirement|=(B1+C1)*100"
    table = run("sweep", write_book(tmp_path / "book.xlsx", {"A": text}), "--vary", "B1=1:2:3").out
    assert "Cost, A!B1" in table
    assert re.search(r"1\.5 +2,150", table)
