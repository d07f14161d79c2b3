"""Comparing cases that differ in their dated parameters, own lines and deferred taxes."""

from decimal import Decimal

from tests.cases import EXAMPLE_BTRR_EU, example_in_cycle, json_of, near
from tests.support import EXAMPLE, copy_case, replace_text
from tests.to4.formula.amended import PART_ROWS, PARTS, RESERVE_ROWS, RESERVES, amend
from tests.to4.formula.separate import SeparateFiling

MID_YEAR = """
[parameters]
return_on_equity = [{ from = 2017-07-16, value = 0.106, docket = "ER17-1" }]
"""


def changes_of(run, *arguments):
    return {each["input"]: each for each in json_of(run("diff", *arguments, "--json"))["changes"]}


def btrr(case):
    return Decimal(SeparateFiling(case).figures()["btrr_eu"])


def test_a_new_date_takes_the_whole_change(run, example):
    (change,) = changes_of(run, EXAMPLE, amend(example, MID_YEAR)).values()
    assert change["input"] == "return_on_equity.2017-07-16"
    assert (change["before"], change["after"]) == ("0.1005", "0.106")
    assert near(change["effect"], btrr(example) - EXAMPLE_BTRR_EU, "0.02")


def test_dating_a_plain_value_changes_only_the_days_before(run, example, tmp_path):
    plain = amend(
        copy_case(example, tmp_path / "plain"), "[parameters]\nreturn_on_equity = 0.106\n"
    )
    (change,) = changes_of(run, plain, amend(example, MID_YEAR)).values()
    assert change["input"] == "return_on_equity.before"
    assert near(change["effect"], btrr(example) - btrr(plain), "0.02")


def test_the_same_dates_in_the_next_cycle_are_the_parameters_doing(run, tmp_path):
    six, seven = (amend(example_in_cycle(tmp_path / str(n), n), MID_YEAR) for n in (6, 7))
    changes = changes_of(run, six, seven)
    assert Decimal(changes["return_on_equity"]["effect"]) > 0
    assert not {"sales", "return_on_equity.2017-07-16"} & changes.keys()


def test_a_new_line_and_a_change_of_its_terms(run, example, tmp_path):
    changes = changes_of(run, EXAMPLE, amend(example, RESERVES, RESERVE_ROWS))
    assert set(changes) == {"unfunded_reserves.2016-12", "unfunded_reserves.2017-12"}
    direct = copy_case(example, tmp_path / "direct")
    replace_text(direct / "case.toml", '"wages"', '"direct"')
    (change,) = changes_of(run, example, direct).values()
    assert (change["input"], change["after"]) == (
        "lines.unfunded_reserves",
        "less in rate base, direct",
    )
    assert near(change["effect"], btrr(direct) - btrr(example), "0.02")


def test_new_parts_of_deferred_taxes_are_each_named(run, example):
    changes = changes_of(run, EXAMPLE, amend(example, PARTS, PART_ROWS))
    rows = (row.split(",") for row in PART_ROWS.splitlines())
    assert set(changes) == {f"{item}.{end}" if "-" in end else item for item, end, *_ in rows}
