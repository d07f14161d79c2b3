"""Unknown columns are passed over in every table, and one cause is one message."""

import json

import pytest

from tests.form1_inputs.saving import saved
from tests.support import REFERENCE


def edit(folder, name, change):
    path = folder / name
    path.write_text(change(path.read_text(encoding="utf-8")), encoding="utf-8")


def with_column(text, header, cell):
    first, *rest = text.splitlines()
    return "\n".join([f"{first},{header}", *(f"{line},{cell}" for line in rest), ""])


def computed(run, *arguments):
    result = run(*arguments, "--json")
    assert result.status == 0, result.err
    data = json.loads(result.out)
    return data["figures"], [(f["severity"], f["message"]) for f in data["findings"]]


def test_remarks_change_no_figure_of_a_case(run, example):
    before, _ = computed(run, "calc", example)
    names = [path.name for path in example.glob("*.csv")]
    for name in names:
        edit(example, name, lambda text: with_column(text, "Remarks,Unit", "Total per Joe,U100"))
    after, said = computed(run, "calc", example)
    assert after == before
    assert [level for level, text in said if "'Remarks', 'Unit'" in text] == ["note"] * len(names)


def test_tables_that_are_read_only_for_their_values_have_the_note_too(run, example, tmp_path):
    changes = saved(tmp_path, "c.csv", "name,value,Why\nreturn_on_equity,0.1,settled\n")
    assert "'Why' was passed over" in str(computed(run, "calc", example, "--changes", changes)[1])


def test_remarks_in_the_owners_table(run, tmp_path):
    given = next((REFERENCE / "tac").rglob("owners.csv"))
    owners = saved(tmp_path, "o.csv", with_column(given.read_text("utf-8"), "Remarks", "ok"))
    figures, said = computed(run, "tac", "rates", owners)
    assert figures == computed(run, "tac", "rates", given)[0]
    assert "'Remarks' was passed over" in str(said)


@pytest.mark.parametrize(
    ("name", "field", "written"),
    [
        ("forecast.csv", "hv_share", "hv_shar"),
        ("forecast.csv", "hv_share", "HV %"),
        ("forecast.csv", "hv_share", "High voltage fraction"),
        ("sales.csv", "true_up_revenue", "trueup_rev"),
        ("sales.csv", "true_up_revenue", "True-up billed"),
        ("sales.csv", "kwh", "kwhs"),
        ("ledger.csv", "amount", "amuont"),
    ],
)
def test_a_misspelled_column_is_one_error(run, example, name, field, written):
    edit(example, name, lambda text: text.replace(field, written, 1))
    said = run("calc", example).err
    assert "1 problem" in said
    assert f"Did you mean {field}?" in said


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("ledger.csv", ",201", ",200", "outside the Base Period"),
        ("sales.csv", "201", "200", "outside the base year"),
        ("sales.csv", "2017-", "17/", "ambiguous"),
    ],
)
def test_a_fault_on_every_row_is_one_message(run, example, name, old, new, cause):
    edit(example, name, lambda text: text.replace(old, new))
    said = run("calc", example).err
    assert "1 problem" in said
    assert cause in said
    assert "more row(s): 3-" in said


def test_a_missing_ledger_is_one_message_that_names_its_items(run, example):
    (example / "ledger.csv").unlink()
    said = run("calc", example).err
    assert "1 problem" in said
    assert "no ledger table" in said
    assert "common_plant" in said


def test_a_comma_still_shows_before_a_column_of_remarks(run, example):
    saved(example, "forecast.csv", "project,kind,month,amount,Remarks\nA,general,2018-03,1,234\n")
    assert "split into two cells" in run("calc", example).err
