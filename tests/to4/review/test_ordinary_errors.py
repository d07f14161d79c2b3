"""Three sound second cycles and twenty errors in them, made apart from the checks."""

import shutil
from decimal import Decimal

import pytest

import to4
from tests.support import REFERENCE, read_rows
from tests.to4.review.planting import edit

FAULTS = REFERENCE / "faults"
ERRORS = read_rows(FAULTS / "errors" / "errors.csv")


def warnings(case):
    return [each for each in to4.api.review(case).findings if each.severity != "note"]


def plant(case, row):
    def changed(text):
        return Decimal(text) + Decimal(row["change"])

    table = row["file"].removesuffix(".csv")
    if table == "sales":
        edit(case, table, row["item"], changed, month=row["period"], **{"class": row["row"]})
    else:
        note = {"note": row["row"]} if row["row"] else {}
        edit(case, table, "amount", changed, item=row["item"], period=row["period"], **note)


@pytest.mark.parametrize("cycle", ["a", "b", "c"])
def test_a_sound_cycle_has_no_error_and_at_most_two_warnings(cycle):
    severities = [each.severity for each in warnings(FAULTS / "errors" / cycle)]
    assert severities in ([], ["warning"], ["warning"] * 2)


@pytest.mark.parametrize("error", ERRORS, ids=[each["what"] for each in ERRORS])
def test_an_error_is_named_once_with_about_its_effect(error, tmp_path):
    for folder in ("cycles/c6", "errors"):
        shutil.copytree(FAULTS / folder, tmp_path / folder)
    case = tmp_path / "errors" / error["cycle"]
    for row in read_rows(FAULTS / "errors" / "edits.csv"):
        if row["error"] == error["error"]:
            plant(case, row)
    (finding,) = (each for each in warnings(case) if error["item"] in each.where)
    assert Decimal("0.6") < finding.effect / Decimal(error["effect"]) < Decimal("1.5")
