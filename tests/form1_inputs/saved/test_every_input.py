"""Each editable cell must reach the formula as the input that it stands for."""

from datetime import timedelta
from decimal import Decimal

import pytest

import to4
from form1_inputs.saved import read_saved
from statements import Values
from statements.units import as_date, day_number
from tests.cases import KEYED_CASES, drop_items, near
from tests.form1_inputs.saved.files import Built
from tests.support import CASES
from tests.to4.formula.amended import with_everything
from to4.cases.changes import apply_changes


def other_values(values):
    """Another value for every input, each by its own amount, with shares still adding to 1."""
    lines = [line for line in values.book.lines.values() if line.is_editable]
    others = {}
    for number, line in enumerate(lines, 1):
        value = values[line.id]
        if line.options:
            others[line.id] = 1 - value
        elif not line.unit.is_numeric:
            others[line.id] = day_number((as_date(value) + timedelta(40)).replace(day=1))
        elif line.unit.decimals:
            others[line.id] = round(value * Decimal("0.9") + Decimal(number) / 10**6, 12)
        else:
            others[line.id] = round(value, 2) + 1000 * number
    if shares := [id for id in others if id.startswith("class_shares.")]:
        others[shares[0]] += 1 - sum(others[id] for id in shares)
    return others


def as_typed(line, value):
    if line.options:
        return line.options[int(value)]
    return float(value) if line.unit.is_numeric else as_date(value)


def check_round_trip(filing, folder):
    built, others = Built(filing, folder), other_values(filing.document.values)
    typed = {id: as_typed(built.book.lines[id], value) for id, value in others.items()}
    saved = read_saved(built.edited_workbook(folder, typed))
    assert {edit.name for edit in saved.edits} == others.keys()
    result = to4.calculate(apply_changes(saved.case, saved.edits)).document.values
    # A reading can decide which rows there are; those that remain must have what was typed.
    assert {id: result.get(id, value) for id, value in others.items()} == others
    assert near(result["btrr_eu"], Values(built.book, others)["btrr_eu"])

    unsealed = built.edited_json(folder, lambda data: data.pop("seal"))
    assert read_saved(unsealed).case == filing.case


@pytest.mark.parametrize("name", KEYED_CASES)
def test_every_input_of_a_case_round_trips(name, tmp_path):
    check_round_trip(to4.calculate(CASES / name), tmp_path)


def test_every_input_of_the_amendments_round_trips(example, tmp_path):
    check_round_trip(to4.calculate(with_everything(example)), tmp_path)


def test_every_input_of_an_estimate_round_trips(example, tmp_path):
    (example / "ledger.csv").unlink()
    drop_items(example / "form1.csv", "wages_transmission", "wages_administrative", "wages_total")
    check_round_trip(to4.calculate(to4.load(example, estimate=True)), tmp_path)
