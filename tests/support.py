"""Paths and small helpers that tests share."""

import csv
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
REFERENCE = ROOT / "tests" / "reference"
CASES = REFERENCE / "filing" / "cases"
EXAMPLE = ROOT / "form1_inputs" / "example"


def need(found, what):
    if not found:
        pytest.skip(f"needs {what}")
    return found


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def write_rows(path, rows):
    columns = list(dict.fromkeys(column for row in rows for column in row))
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, columns)
        writer.writeheader()
        writer.writerows(rows)


def replace_text(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text, f"{old!r} is not in {path.name}"
    path.write_text(text.replace(old, new), encoding="utf-8")


def append_text(path, text):
    with path.open("a", encoding="utf-8") as stream:
        stream.write(text)


def copy_case(source, target):
    """Copy a case's files without their read-only bits."""
    target.mkdir(parents=True)
    for file in source.iterdir():
        shutil.copyfile(file, target / file.name)
    return target
