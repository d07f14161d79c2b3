"""Every function with arguments of every kind: none may crash, or give a line that is wrong."""

import math
import random

import numpy
import pytest

from form1_inputs.spreadsheet.calculation.functions import FUNCTIONS
from form1_inputs.spreadsheet.contents import CellError
from statements.arrays import evaluate_arrays
from tests.form1_inputs.spreadsheet.making import model_of, unsettled

DATA = {"A1": 2, "A2": -1.5, "A3": "=A1-2", "B1": "x", "B2": True, "B3": "=1/A3", "C1": "=A1>2"}
OPERANDS = (
    "A1", "A2", "A3", "A1", "A2", "B1", "B2", "B3", "C1", "D9", "A1:A3", "A1:B2", "A1:C1", "A:A",
    "1", "0", "3", "1E+9", '""', '"2"', '">0"', "{1,2}", "(A1,A2)", "#N/A",
)  # fmt: skip
SIGNS = ("+", "-", "*", "/", "^", "&", "=", "<", ">=", "<>")
BRANCHING = {"IF": 3, "IFERROR": 2, "IFNA": 2, "CHOOSE": 3, "IFS": 4, "SWITCH": 4}
NAMES = sorted(name for name in FUNCTIONS if name[0] != "(")


def call(chance, name, depth):
    counts = [n for n in range(7) if name in FUNCTIONS and FUNCTIONS[name].kinds(n) is not None]
    count = BRANCHING.get(name) or chance.choice(counts[:3])
    return f"{name}({','.join(part(chance, depth - 1) for _ in range(count))})"


def part(chance, depth):
    kind = chance.randrange(6) if depth > 0 else 5
    if kind == 0:
        return f"({part(chance, depth - 1)}{chance.choice(SIGNS)}{part(chance, depth - 1)})"
    if kind < 3:
        return call(chance, chance.choice([*BRANCHING] if kind == 1 else NAMES), depth)
    return chance.choice(OPERANDS)


def odd_formulas(seed):
    chance, cells = random.Random(seed), {}
    for row, name in enumerate([*NAMES, *list(BRANCHING) * 10] * 3, 1):
        formula = f"={call(chance, name, chance.randint(1, 3))}"
        cells[f"S!ZZ{row}"] = f"{{{formula}}}" if row % 4 == 0 else formula
    return cells


@pytest.mark.parametrize("seed", [1])
def test_a_sweep_of_odd_formulas_is_uncertain_or_agrees_with_recalculating(seed):
    cells = odd_formulas(seed)
    model = model_of(DATA | cells, use_future_functions=False)
    assert len(model.held) < 0.05 * len(cells)
    assert {type(model.base.value(id)) for id in cells} == {float, str, bool, CellError}
    lines, wrong = model.base.lines(), []
    ids = list(lines.book.lines)
    for changes in ({"S!A1": 3.0}, {"S!A2": 0.0}):
        exact = model.changed(changes)
        found = evaluate_arrays(
            lines.values, {k: numpy.array([v]) for k, v in changes.items()}, ids
        )
        moved = [id for id in ids if not math.isclose(found[id][0], lines.values[id])]
        for id in (cells.keys() & found.keys()) - unsettled(lines, moved):
            value, swept = exact.value(id), found[id][0]
            is_number = isinstance(value, float | bool)
            if not (
                math.isclose(value, swept, abs_tol=1e-9) if is_number else not math.isfinite(swept)
            ):
                wrong.append((cells[id], changes, value, swept))
    assert wrong == []
