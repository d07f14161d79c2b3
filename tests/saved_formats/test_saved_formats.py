"""Files of each released format must open in every later release. Never write them again.

A new format's files are made once, in its folder, with

    to4 build case --out . --format xlsx,json
"""

import json
from pathlib import Path

import pytest
from openpyxl import load_workbook

import to4
from form1_inputs.saved import read_saved
from tests.cases import json_of, near
from tests.libreoffice import named_cell
from tests.support import CASES, REFERENCE, read_rows

HERE = Path(__file__).parent
# The worked case from which each was made. Format 2's also itemizes its deferred taxes.
KEYS = {
    "format-1": CASES / "cycle-2-other-readings",
    "format-2": REFERENCE / "filing" / "amendments" / "cases" / "cycle-5-other-readings",
}
# An input of each format's workbook.
INPUTS = {"format-1": "return_on_equity", "format-2": "return_on_equity.2016_11_01"}
SAVED = sorted(HERE.glob("format-*/filing.*"))


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parent.name}/{p.name}")


@each([*sorted(HERE.glob("format-*/case")), *SAVED])
def test_it_opens_to_the_figures_of_its_answer_key(path):
    filing, key = to4.calculate(path), read_rows(KEYS[path.parent.name] / "expected.csv")
    assert [row["figure"] for row in key if not near(filing[row["figure"]], row["value"])] == []
    assert not [each for each in filing.findings if each.source.file.startswith("filing.")]


@each(SAVED)
def test_it_holds_its_whole_case_and_every_figure_still_agrees(path, run):
    folder = path.parent / "case"
    assert to4.load(path) == to4.load(folder)
    review = json_of(run("review", folder, "--filed", path, "--json"))
    assert review["figures"]["filed_departures"] == "0"
    filing, saved = to4.calculate(path), read_saved(path).figures
    assert [id for id, value in saved.items() if not near(filing[id], value, "0.001")] == []


@each([path for path in SAVED if path.suffix == ".xlsx"])
def test_a_workbook_still_gives_its_edits(path, tmp_path):
    workbook, name = load_workbook(path), INPUTS[path.parent.name]
    named_cell(workbook, name).value = 0.11
    named_cell(workbook, "rate_base").value = 1
    workbook.save(tmp_path / "edited.xlsx")
    saved = read_saved(tmp_path / "edited.xlsx")
    assert [(each.name.replace("-", "_"), each.value) for each in saved.edits] == [(name, "0.11")]
    assert [each.id for each in saved.altered] == ["rate_base"]


@pytest.mark.parametrize("name", ["filing.json", "filing.xlsx"])
def test_format_1_is_written_again_as_format_2(name, tmp_path):
    earlier = to4.calculate(HERE / "format-1" / name)
    (path,) = earlier.write(tmp_path, "json")
    assert json.loads(path.read_bytes())["format"] == 2
    again = to4.calculate(path)
    assert (again.case, again.findings) == (earlier.case, earlier.findings)
