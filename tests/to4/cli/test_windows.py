"""Windows' habits, imitated on any system."""

import errno
import io
import json
import os
import shutil
import sys
from pathlib import Path

import pytest

from tests.support import EXAMPLE
from to4 import api
from to4.cli.arguments import mended
from to4.cli.main import main


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def everything():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def lock(monkeypatch, name):
    """A file that can be appended to, and not replaced."""

    def replace(source, target):
        if Path(target).name == name:
            raise OSError(errno.EBUSY, "It is in use")
        real(source, target)

    real = os.replace
    monkeypatch.setattr(os, "replace", replace)


@pytest.mark.parametrize(
    ("first", "second", "locked"),
    [
        (
            "build case --format html,json,csv",
            "build case --format html,json,csv --set return_on_equity=9%",
            "filing.json",
        ),
        ("tac example t", "tac peaks t/hourly-load.csv --out o --format json", "metered.csv"),
        (
            "import sample j.csv",
            "import journal j.csv --case case --out o --format json",
            "journal-import.json",
        ),
    ],
)
def test_a_command_changes_all_its_files_or_none(run, monkeypatch, first, second, locked):
    shutil.copytree(EXAMPLE, "case")
    assert run(*first.split()).status == 0
    before = everything()
    lock(monkeypatch, locked)
    done = run(*second.split())
    assert (done.status, done.out) == (2, "")
    assert f"{locked}: It cannot be written" in done.err
    assert done.err.endswith("No file was changed.\n")
    assert everything() == before


def test_patterns_are_expanded_and_lock_files_passed_over(run):
    api.tac_example("tac")
    Path("tac/~$hourly-load.csv").write_bytes(b"\x04user")
    named = run("tac", "compare", "tac/hourly-load.csv", "--trr", "tac/requirements.csv", "--json")
    for load in (["tac/*hourly*"], ["tac/hourly-load.csv", "tac/~$hourly-load.csv"]):
        matched = run("tac", "compare", *load, "--trr", "t?c/require*", "--json")
        assert json.loads(matched.out) == json.loads(named.out)
    assert "--form1: No file matches f1_*.zip" in run("init", "new", "--form1", "f1_*.zip").err
    assert "  FILE: No file matches *.xlsx" in run("tac", "peaks", "*.xlsx").err
    assert "column" not in [each["check"] for each in json.loads(named.out)["findings"]]


@pytest.mark.parametrize("code", [errno.EINVAL, errno.EPIPE])
def test_a_closed_pipe_ends_quietly_and_keeps_the_files(monkeypatch, capsys, code):
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(code, os.strerror(code))

    monkeypatch.setattr(sys, "stdout", Closed())
    assert main(["calc", str(EXAMPLE), "--out", "out", "--format", "csv"]) == 0
    assert capsys.readouterr().err == ""
    assert list(everything()) == [Path("out/filing.csv")]


def test_einval_from_anything_else_is_not_taken_for_a_closed_pipe(monkeypatch):
    def fail(*arguments):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("to4.cli.calc.run", fail)
    with pytest.raises(OSError, match="Invalid argument"):
        main(["calc", str(EXAMPLE)])


def test_what_windows_makes_of_quoted_folders_and_the_home_folder(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(os.path, "expanduser", lambda _: r"C:\Users\Ann")
    assert mended([r'.\My Case"', r"~\Desktop"]) == [r".\My Case", r"C:\Users\Ann\Desktop"]
    untouched = ['The "Big" Utility', '5" Pipe Co', "~$a.xlsx"]
    assert mended(untouched) == untouched
    with pytest.raises(ValueError, match="Leave out the backslash"):
        mended([r'C:\My Case" --out filing'])
