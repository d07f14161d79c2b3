"""Reviewing someone else's figures, and a workbook of ours that was tampered with."""

import json
from decimal import Decimal

import pytest
from openpyxl import Workbook, load_workbook

import to4
from tests.support import EXAMPLE
from tests.to4.review.planting import btrr, reviewed

AMOUNTS = [
    "related_plant", "om_expense", "ag_expense", "depreciation_expense", "working_capital",
    "rate_base", "return_and_taxes", "pyrr", "fc", "true_up", "franchise_fees", "btrr_eu",
    "btrr_caiso", "btrr_caiso_hv", "hv_trr",
]  # fmt: skip
RATES = ["wages_factor", "weighted_cost_of_capital", "cost_of_capital_rate", "afcr"]
SOUND = Decimal("809212166.34")


def figures(**changes):
    return to4.calculate(EXAMPLE, changes=changes)


def table(tmp_path, filing, *, unit=1, head="id,value", rate="{:.6f}", percent=1, ids=None):
    rows = [f"{id},{filing[id] / unit:.0f}" for id in ids or AMOUNTS]
    rows += [f"{id},{rate.format(filing[id] * percent)}" for id in ([] if ids else RATES)]
    path = tmp_path / "filed.csv"
    path.write_text("\n".join([head, *rows, ""]), "utf-8")
    return path


def departures(result):
    return {each["name"]: each for each in result["findings"] if each["check"] == "filed_departure"}


FORMS = [
    {},
    {"head": "Figure,Filed", "rate": "{:.2f}%", "percent": 100},
    {"head": "In thousands of dollars\nid,amount", "unit": 1000, "rate": "{:.4f}"},
    {"head": "id,value ($000)", "unit": 1000, "rate": "{:.3f}", "percent": 100},
]


@pytest.mark.parametrize("form", FORMS)
def test_rounding_is_no_departure(run, tmp_path, form):
    status, result = reviewed(run, EXAMPLE, "--filed", table(tmp_path, figures(), **form))
    assert status == 0
    assert [each["verdict"] for each in result["filed"]] == ["agrees"] * 19


@pytest.mark.parametrize("form", FORMS[1:3])
@pytest.mark.parametrize(
    ("changes", "root"),
    [
        ({"om_exclusions": 0}, "om_expense"),
        ({"transmission_depreciation": 140_000_000}, "depreciation_expense"),
        ({"transmission_adit.2017-12": 0}, "rate_base"),
        ({"forecast.1.amount": 0}, "fc"),
        ({"return_on_equity": "0.113"}, "weighted_cost_of_capital"),
        ({"federal_tax_rate": "0.21"}, "cost_of_capital_rate"),
        ({"wages_transmission": 30_000_000}, "wages_factor"),
    ],
)
def test_only_the_first_departure_is_an_error(run, tmp_path, form, changes, root):
    filing = figures(**changes)
    if root == "fc":  # Its high voltage part, which is not filed, would be a second departure.
        filing = {**filing, **dict.fromkeys(("btrr_caiso_hv", "hv_trr"), Decimal(0))}
    path = table(tmp_path, filing, **form)
    rows = path.read_text("utf-8").splitlines()
    path.write_text("\n".join(row for row in rows if not row.endswith(",0")), "utf-8")
    status, result = reviewed(run, EXAMPLE, "--filed", path)
    assert (status, list(departures(result))) == (1, [root])
    effect = Decimal(departures(result)[root]["effect"])
    assert abs(effect / (filing["btrr_eu"] - SOUND) - 1) < Decimal("0.01")
    assert {each["id"]: each["verdict"] for each in result["filed"]}["btrr_eu"] == "inherits"


def test_a_line_that_is_not_filed_is_named_as_the_cause(run, tmp_path):
    path = table(tmp_path, figures(return_on_equity="0.113"), rate="{:.8f}")
    (finding,) = departures(reviewed(run, EXAMPLE, "--filed", path)[1]).values()
    assert "Return on Equity, which is not filed, were 11.3000%" in finding["message"]


def test_two_departures_each_have_their_own_effect(run, tmp_path):
    path = table(tmp_path, figures(om_exclusions=0, other_adjustments=2_000_000), ids=AMOUNTS[:12])
    found = departures(reviewed(run, EXAMPLE, "--filed", path)[1])
    assert list(found) == ["om_expense", "franchise_fees"]
    assert (
        abs(Decimal(found["om_expense"]["effect"]) - (btrr(EXAMPLE, om_exclusions=0) - SOUND)) < 3
    )
    assert abs(Decimal(found["franchise_fees"]["effect"]) - Decimal(2_023_370)) < 200


def test_a_typing_slip_that_went_no_further_is_one_departure(run, tmp_path):
    filing = dict(figures())
    filing["ag_expense"] += 9000
    path = table(tmp_path, filing, unit=1000)
    result = reviewed(run, EXAMPLE, "--filed", path, "--unit", "thousands")[1]
    assert list(departures(result)) == ["ag_expense"]
    assert departures(result)["ag_expense"]["where"] == "filed.csv, row 4, ag_expense"


def test_a_filer_may_work_from_its_own_rounded_rate(run, tmp_path):
    filing = figures()
    rate, base = round(filing["cost_of_capital_rate"], 4), round(filing["rate_base"])
    path = tmp_path / "filed.csv"
    rows = f"cost_of_capital_rate,{rate}\nrate_base,{base}\nreturn_and_taxes,{rate * base:.0f}"
    path.write_text(f"id,value\n{rows}\n", "utf-8")
    assert abs(rate * base - filing["return_and_taxes"]) > 10_000
    assert reviewed(run, EXAMPLE, "--filed", path)[0] == 0


def test_unstated_thousands_are_recognized_and_said(run, tmp_path):
    status, result = reviewed(run, EXAMPLE, "--filed", table(tmp_path, figures(), unit=1000))
    assert (status, [each["check"] for each in result["findings"]]) == (0, ["unit"])


def test_rows_at_fault_are_errors_among_the_rest(run, tmp_path):
    path = tmp_path / "filed.csv"
    path.write_text("id,value\nBTRR EU,809212166\nrate_bse,1\nfc,n/a\npyrr,715,054,300\n", "utf-8")
    status, result = reviewed(run, EXAMPLE, "--filed", path)
    assert status == 1
    assert sorted(each["row"] for each in result["findings"]) == [3, 4, 5]
    assert [(each["id"], each["verdict"]) for each in result["filed"]] == [("btrr_eu", "agrees")]


@pytest.mark.parametrize("text", ["", "id,value\n", "a,b\n1,2\n", "id,value\nnothing,1\n"])
def test_a_file_with_nothing_to_compare_is_bad_input(run, tmp_path, text):
    (tmp_path / "filed.csv").write_text(text, "utf-8")
    result = run("review", EXAMPLE, "--filed", tmp_path / "filed.csv")
    assert result.status == 2
    assert "filed.csv" in result.err


@pytest.mark.parametrize("minus", ["-1", "-1.0", "(1)", "-"])
def test_any_workbook_with_a_map(run, tmp_path, minus):
    filing, book = figures(om_exclusions=0), Workbook()
    book.active.title = "Stmt BK-1"
    for id, sign in (("om_expense", 1), ("related_reserve", -1), ("btrr_eu", 1)):
        book.active.append(["A label", round(filing[id] / 1000) * sign])
    book.create_sheet("AV")["C7"] = float(filing["cost_of_capital_rate"])
    book.save(tmp_path / "theirs.xlsx")
    rows = f"om_expense,'Stmt BK-1'!$B$1,\nrelated_reserve,Stmt BK-1!B2,{minus}\n"
    rows += "btrr_eu,stmt bk-1!b3,"
    text = f"In thousands of dollars\nid,cell,sign\n{rows}\ncost_of_capital_rate,AV!C7,\n"
    (tmp_path / "map.csv").write_text(text, "utf-8")
    options = ["--filed", tmp_path / "theirs.xlsx"]
    (finding,) = reviewed(run, EXAMPLE, *options, "--map", tmp_path / "map.csv")[1]["findings"]
    assert finding["where"] == "theirs.xlsx, sheet Stmt BK-1, cell B1, om_expense"
    assert abs(Decimal(finding["effect"]) - (filing["btrr_eu"] - SOUND)) < 1500
    assert "--map" in run("review", EXAMPLE, *options).err


@pytest.mark.parametrize("kind", ["xlsx", "json", "csv"])
def test_a_file_of_ours_departs_at_its_changed_input(run, tmp_path, kind):
    filing = figures(payroll_taxes=14_000_000)
    (path,) = filing.write(tmp_path, kind)
    (finding,) = reviewed(run, EXAMPLE, "--filed", path)[1]["findings"]
    assert finding["name"] == "payroll_taxes"
    assert abs(Decimal(finding["effect"]) - (filing["btrr_eu"] - SOUND)) < Decimal("0.02")


def test_each_altered_formula_is_an_error(run, tmp_path):
    (path,) = figures().write(tmp_path, "xlsx")
    assert reviewed(run, path)[1]["findings"] == []
    book = load_workbook(path)

    def cell(id):
        ((sheet, address),) = book.defined_names[id].destinations
        return book[sheet][address.replace("$", "")]

    without_exclusions = figures(om_exclusions=0)
    cell("om_expense").value = int(without_exclusions["om_expense"])
    cell("pyrr").value += "*1.01"
    book.save(path)
    status, result = reviewed(run, path)
    changed, overwritten = result["findings"]
    assert status == 1
    assert (changed["name"], changed["severity"], changed["effect"]) == ("pyrr", "error", None)
    assert overwritten["name"] == "om_expense"
    overstated = without_exclusions["btrr_eu"] - SOUND
    assert abs(Decimal(overwritten["effect"]) - overstated) < Decimal("0.02")


def test_a_result_typed_over_in_a_filing_json_is_named(run, tmp_path):
    (path,) = figures().write(tmp_path, "json")
    data = json.loads(path.read_text("utf-8"))
    data["figures"]["fc"] = str(Decimal(data["figures"]["fc"]) + 1_000_000)
    path.write_text(json.dumps(data), "utf-8")
    found = departures(reviewed(run, path)[1])
    assert {name: each["effect"] for name, each in found.items()} == {"fc": "1011685"}
