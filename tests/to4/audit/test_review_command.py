"""`to4 review BOOK`: its options, its JSON and its exit status."""

import json

import pytest

from tests.support import EXAMPLE
from tests.to4.workbooks.sheets import write_book
from to4 import api

RATE = """
($000)
Line | Description | Reference | Amount
1 | Rate Base | | 5000
2 | Rate of Return | | 10%
3 | Return | Line 1 x Line 2 | {}
4 | Expenses | | 300
5 | Credits | | 20
6 | {} | Line 3 + Line 4 - Line 5 | {}
"""


@pytest.fixture
def book(tmp_path):
    def written(returned="=D3*D4", total="=D5+D6-D7", label="Net Revenue Requirement"):
        return write_book(tmp_path / "rate.xlsx", {"Rate": RATE.format(returned, label, total)})

    return written


def of_cells(findings):
    return [(each.cell, each.check, each.effect) for each in findings if each.cell]


def test_findings_are_ranked_in_dollars_and_come_with_requests(run, book):
    result = run("review", book("550", "=D5+D6+D7"), "--json")
    data = json.loads(result.out)
    found = [
        (x["cell"], x["check"], float(x["effect"]), x["expected"]) for x in data["findings"][:2]
    ]
    assert result.status == 1
    assert data["result"] == "Rate!D8"
    assert found == [
        ("Rate!D5", "typed_over", 50_000, "=D3*D4"),
        ("Rate!D8", "wrong_sign", 40_000, "=D5+D6-D7"),
    ]
    assert [each["findings"] for each in data["data_requests"]] == [[1], [2]]
    assert data["data_requests"][0]["text"].startswith("Refer to Rate, line 3 (cell Rate!D5).")


def test_a_sound_workbook_exits_with_0(run, book):
    assert run("review", book()).status == 0


def test_the_terminal_names_the_cell(run, book):
    assert "Rate!D5: Return is typed as 550" in run("review", book("550")).out


def test_with_no_result_there_are_no_effects_until_one_is_named(book):
    path = book("550", label="Sum")
    assert of_cells(api.review(path).findings) == [("Rate!D5", "typed_over", None)]
    assert of_cells(api.review(path, result="D8").findings) == [("Rate!D5", "typed_over", 50_000)]


def test_effects_follow_a_change_and_a_cell_that_is_set_is_not_reported(book):
    path = book("550")
    changed = api.review(path, set={"Rate!D4": "0.09"})
    assert of_cells(changed.findings) == [("Rate!D5", "typed_over", 100_000)]
    assert of_cells(api.review(path, set={"Rate!D5": "500"}).findings) == []


@pytest.mark.parametrize(
    "option",
    [
        ("--filed", "theirs.csv"),
        ("--map", "cells.csv"),
        ("--unit", "thousands"),
        ("--estimate",),
        ("--respondent", "Idaho"),
    ],
)
def test_a_workbook_refuses_what_does_not_apply(run, book, option):
    result = run("review", book(), *option)
    assert result.status == 2
    assert option[0] in result.err


@pytest.mark.parametrize("option", ["--result", "--form1", "--respondent"])
def test_a_case_refuses_a_workbooks_options(run, option):
    result = run("review", EXAMPLE, option, "x")
    assert result.status == 2
    assert option in result.err


def test_a_case_and_a_workbook_are_not_each_others_prior(run, book):
    assert run("review", book(), "--prior", EXAMPLE).status == 2
    assert run("review", EXAMPLE, "--prior", book()).status == 2
