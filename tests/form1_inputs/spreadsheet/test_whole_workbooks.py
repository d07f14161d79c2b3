"""The stand-in formula rates and real workbooks, against Excel's and LibreOffice's values."""

import csv
import random

import numpy
import pytest
from openpyxl import load_workbook

from form1_inputs.spreadsheet.model import open_model
from tests.libreoffice import recalculate
from tests.support import REFERENCE

STAND_INS = [
    REFERENCE / f"workbooks/formula-rates/{n}.xlsx" for n in ("statements", "attachment-h")
]


def test_random_changes_to_the_stand_ins_agree_with_libreoffice(soffice, tmp_path):
    chance, trials = random.Random(12), {}
    for source in STAND_INS:
        model = open_model(source)
        assert (model.held, model.findings) == ({}, [])
        inputs = [id for id in model.base.figures() if not model.formula(id)]
        inputs = [id for id in inputs if model.dependents(id)]
        for number in range(2):
            changes = {
                id: (model.base.value(id) or 1) * chance.uniform(0.8, 1.2)
                for id in chance.sample(inputs, 60)
            }
            book = load_workbook(source)
            for id, value in changes.items():
                book[id.rpartition("!")[0]][id.rpartition("!")[2]] = value
            path = tmp_path / f"{source.stem}-{number}.xlsx"
            book.save(path)
            trials[path] = model, changes
    for path, answer in zip(trials, recalculate(soffice, trials, tmp_path), strict=True):
        model, changes = trials[path]
        expected = {
            f"{sheet.title}!{cell.coordinate}": cell.value
            for sheet in load_workbook(answer, data_only=True)
            for row in sheet
            for cell in row
            if type(cell.value) in (int, float)
        }
        close = pytest.approx(expected, rel=1e-9, abs=1e-5)
        changed, unsaved = model.changed(changes), open_model(path).base
        assert changed.uncertain == []
        assert {id: changed.value(id) for id in expected} == close
        assert {id: unsaved.value(id) for id in expected} == close
        varied = {id: numpy.array([value]) for id, value in changes.items()}
        results, _ = model.base.sweep(varied, list(expected))
        assert {id: each[0] for id, each in results.items()} == close


def test_real_workbooks_are_live_and_their_what_ifs_right(shared):
    with (shared / "workbooks/real/what-if.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for path in sorted((shared / "workbooks").glob("[rl]*/*.xls?")):
        model = open_model(path)
        numeric = [id for id in model.formulas if model.base.number(id) is not None]
        assert sum(id in model.held for id in numeric) <= 0.05 * len(numeric), path.name
        for row in (each for each in rows if each["file"] == path.name):
            changed = model.changed({row["input"]: float(row["new_value"])})
            assert changed.value(row["cell"]) == pytest.approx(float(row["value"]), rel=1e-9), row
            assert row["cell"] not in changed.uncertain
