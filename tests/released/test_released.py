"""Programs and case folders of release 1.0.0 keep working.

`1.0.0.json` is that release's own output. `init` and `next` are the folders that its commands
wrote, filled in with the worked cases' amounts. Never write any of them again.
"""

import json
from contextlib import chdir
from importlib import import_module
from pathlib import Path

import pytest

import to4
from tests.cases import near
from tests.released import interface
from tests.support import copy_case
from to4 import api

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "1.0.0.json").read_bytes())
# BTRR_EU as that release computed it.
FOLDERS = {"init": "729557722.32", "next": "679246665.74"}


def takes_the_same_calls(old, new):
    """Whether each old argument is still taken, in its place, and any new one is optional."""
    placed = [each.rstrip("=") for each in old if not each.startswith("*")]
    was, now = ({each.strip("*="): each.endswith("=") for each in side} for side in (old, new))
    return (
        [each.rstrip("=") for each in new[: len(placed)]] == placed
        and was.keys() <= now.keys()
        and all(is_optional or was.get(name) is False for name, is_optional in now.items())
    )


@pytest.mark.parametrize("export", RELEASED["exports"])
def test_an_exported_name_takes_the_same_calls(export):
    package, name = export.split(":")
    now = interface.members(getattr(import_module(package), name))
    for member, old in RELEASED["exports"][export].items():
        assert takes_the_same_calls(old, now[member]), member


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_a_command_has_its_flags(command):
    assert set(RELEASED["flags"][command]) <= set(interface.flags(command))


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with chdir(folder):
        interface.write_inputs()
        interface.printed("build every-line --out out --format csv")
    return folder


@pytest.mark.parametrize("command", RELEASED["answers"])
def test_a_command_gives_the_same_keys_ids_and_figures(command, inputs):
    with chdir(inputs):
        old, new = RELEASED["answers"][command], interface.answer(command)
    assert set(old["keys"]) - set(new["keys"]) == set()
    assert set(old["ids"]) - set(new["ids"]) == set()
    assert {id: new["figures"][id] for id in old["figures"]} == old["figures"]


@pytest.mark.parametrize("name", FOLDERS)
def test_a_folder_computes_as_it_did(name):
    filing = to4.calculate(HERE / name)
    assert near(filing["btrr_eu"], FOLDERS[name])
    # A template's guidance is not the analyst's note.
    assert not any(row.note for row in filing.case.ledger)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("depreciation_rates.csv", "Acct,Life,Pct\n352,50,2.5\n"),
        ("depreciation_rates.xlsx", "no workbook"),
        ("Depreciation Rates.xls", "an older workbook"),
    ],
)
def test_a_file_that_was_ignored_does_not_stop_its_folder(name, content, tmp_path):
    case = copy_case(HERE / "init", tmp_path / "case")
    (case / name).write_bytes(content.encode())
    review = api.review(case)
    assert near(review["btrr_eu"], FOLDERS["init"])
    (said,) = [each for each in to4.calculate(case).findings if each.source.file == name]
    assert (said.severity, "no work paper" in said.message) == ("warning", True)
