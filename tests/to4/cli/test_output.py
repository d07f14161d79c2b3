"""`--open` and `--explain`."""

import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

from tests.support import EXAMPLE
from to4.cli.opening import open_written


@pytest.fixture
def launch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("to4.cli.opening._launch", mock := Mock())
    return mock


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("build CASE --out o", ["o/filing.pdf"]),
        ("calc CASE --out o --format html,csv", ["o/filing.html", "o/filing.csv"]),
        ("init new --example", ["new"]),
        ("next CASE new", ["new"]),
        ("import map map.toml", ["map.toml"]),
        ("import sample j.csv", ["j.csv"]),
        ("tac example t", ["t"]),
        ("reliability example r", ["r"]),
    ],
)
def test_open_opens_what_was_written(run, launch, command, expected):
    words = [EXAMPLE if word == "CASE" else word for word in command.split()]
    assert run(*words, "--open").status == 0
    assert [call.args[0] for call in launch.mock_calls] == [Path(p).absolute() for p in expected]


def test_open_needs_something_to_be_written(run, launch):
    done = run("calc", EXAMPLE, "--open")
    assert done.status == 2
    assert "Add --out DIR" in done.err
    launch.assert_not_called()


@pytest.mark.parametrize(("system", "opener"), [("darwin", "open"), ("linux", "xdg-open")])
@pytest.mark.parametrize("status", [0, 3])
def test_the_systems_opener_is_run(monkeypatch, capsys, tmp_path, system, opener, status):
    monkeypatch.setattr(sys, "platform", system)
    monkeypatch.setattr(subprocess, "Popen", start := Mock())
    start.return_value.wait.return_value = status
    open_written([tmp_path / "a.pdf"], None)
    assert start.call_args.args == ([opener, str(tmp_path / "a.pdf")],)
    assert ("no program here opens it" in capsys.readouterr().err) == bool(status)


def test_windows_opens_a_file_itself(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(os, "startfile", start := Mock(), raising=False)
    open_written([tmp_path / "a.pdf"], None)
    start.assert_called_once_with(tmp_path / "a.pdf")


@pytest.mark.parametrize("command", ["build", "review", "sweep"])
def test_explain_traces_a_cases_figure_to_its_rows(run, command, example):
    options = ["--format", "csv"] if command == "build" else []
    done = run(command, example, "--explain", "wages_factor", *options)
    assert run("explain", example, "wages_factor").out.strip() in done.out
    assert "form1.csv, row" in done.out


def test_explain_traces_a_figure_of_the_commands_own(run):
    arguments = EXAMPLE, EXAMPLE, "--set", "return_on_equity=9%", "--depth", 1
    out = run("diff", *arguments, "--explain", "change").out
    assert "\nchange = " in out
    assert "before = " in out
