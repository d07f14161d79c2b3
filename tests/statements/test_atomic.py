import os
import sys
import time
from pathlib import Path

import pytest

from statements import InputError
from statements.atomic import all_or_none, write_files


def test_one_file_that_cannot_be_written_leaves_the_others_as_they_were(tmp_path):
    (tmp_path / "a.txt").write_bytes(b"old")
    (tmp_path / "b.txt").mkdir()
    with pytest.raises(InputError, match=r"b\.txt"):
        write_files({tmp_path / "a.txt": b"new", tmp_path / "b.txt": b"new"})
    assert (tmp_path / "a.txt").read_bytes() == b"old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.txt", "b.txt"]


def test_an_interruption_leaves_the_earlier_file_and_no_litter(tmp_path, monkeypatch):
    def interrupt(_descriptor):
        raise KeyboardInterrupt

    (tmp_path / "a.txt").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_files({tmp_path / "a.txt": b"new"})
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a.txt": b"old"}


@pytest.mark.parametrize("folder", ["taken", "taken/below"])
def test_a_file_in_a_folders_place_is_named(tmp_path, folder):
    (tmp_path / "taken").write_bytes(b"old")
    with pytest.raises(InputError, match="taken: It is a file, not a folder"):
        write_files({tmp_path / folder / "a.txt": b"new"})


def test_a_folder_that_cannot_even_be_looked_at_is_refused(tmp_path):
    with pytest.raises(InputError, match="cannot be written"):
        write_files({tmp_path / ("long" * 100) / "a.txt": b"new"})


def held(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def fail_replace(monkeypatch):
    """Make a replace raise when `when(source's name, target's name)`, as on Windows."""

    def arrange(when, error=None):
        def replace(source, target):
            if when(Path(source).name, Path(target).name):
                raise error or PermissionError(13, "Access is denied")
            real(source, target)

        real = os.replace
        monkeypatch.setattr(os, "replace", replace)
        monkeypatch.setattr(time, "sleep", lambda seconds: None)

    return arrange


@pytest.fixture
def three(tmp_path):
    """New contents for a, b and c, of which a and c are there already."""
    for name in "ac":
        (tmp_path / name).write_bytes(b"old")
    return {tmp_path / name: b"new" for name in "abc"}


@pytest.mark.parametrize("locked", "abc")
def test_a_file_that_cannot_be_replaced_undoes_the_others(tmp_path, three, fail_replace, locked):
    fail_replace(lambda source, target: target == locked)
    with pytest.raises(InputError, match=r"Access is denied.*No file was changed\.$") as caught:
        write_files(three)
    assert f"{tmp_path / locked}:" in str(caught.value)
    assert held(tmp_path) == {"a": b"old", "c": b"old"}


def test_an_interruption_among_the_replaces_undoes_them(tmp_path, three, fail_replace):
    fail_replace(lambda source, target: target == "c" and "part" in source, KeyboardInterrupt)
    with pytest.raises(KeyboardInterrupt):
        write_files(three)
    assert held(tmp_path) == {"a": b"old", "c": b"old"}


def test_a_file_that_cannot_be_put_back_is_named_and_its_copy_kept(tmp_path, three, fail_replace):
    fail_replace(lambda source, target: target == "c" or source.endswith(".old"))
    with pytest.raises(InputError) as caught:
        write_files(three)
    copy = f".a.{os.getpid()}.old"
    assert held(tmp_path) == {"a": b"new", copy: b"old", "c": b"old"}
    assert str(caught.value).endswith(
        f"{tmp_path / 'a'}: It was changed by this run, and could not be put back. "
        f"What it held is in {copy}, beside it. Every other file is as it was."
    )


def test_a_file_that_is_held_for_a_moment_is_waited_for(tmp_path, three, fail_replace):
    refusals = [True, True]
    fail_replace(lambda source, target: refusals and refusals.pop())
    write_files(three)
    assert held(tmp_path) == dict.fromkeys("abc", b"new")


def test_several_writes_and_a_removal_are_undone_together(tmp_path, three):
    def command():
        with all_or_none():
            write_files(
                {tmp_path / "a": b"first", tmp_path / "b": b"new"}, removes=[tmp_path / "c"]
            )
            write_files({tmp_path / "a": b"second"})
            assert held(tmp_path)["a"] == b"second"
            assert "c" not in held(tmp_path)
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        command()
    assert held(tmp_path) == {"a": b"old", "c": b"old"}


@pytest.mark.parametrize("name", ["nul", "CON.csv", "aux/filing.pdf", "com1"])
def test_windows_device_names_are_refused_there(tmp_path, monkeypatch, name):
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(InputError, match="Windows keeps this name"):
        write_files({tmp_path / name: b"new"})
    write_files({tmp_path / "console.csv": b"new"})
    assert held(tmp_path) == {"console.csv": b"new"}
