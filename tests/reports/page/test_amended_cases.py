"""The worked cases with dated parameters and lines of their own, on the page."""

from decimal import Decimal

import pytest

import to4
from statements.units import dollars
from tests.cases import AMENDED_CASES
from tests.support import copy_case, read_rows, replace_text
from tests.to4.formula.separate import SeparateFiling

RESULTS = ("true_up", "btrr_eu", "btrr_caiso_hv", "btrr_caiso_lv")


@pytest.mark.parametrize("case", AMENDED_CASES, ids=lambda case: case.name)
def test_the_page_gives_the_key_and_follows_dated_values(read, case, tmp_path):
    filing = to4.calculate(case)
    reader, edited = read(filing.document), copy_case(case, tmp_path / "edited")
    key = {row["figure"]: Decimal(row["value"]) for row in read_rows(case / "expected.csv")}
    assert [reader.result(id) for id in RESULTS] == [dollars(key[id], 2) for id in RESULTS]

    for name, (first, *_) in filing.case.dated_parameters.items():
        reader.change(f"{name}.{first.start}", "5")
        replace_text(edited / "case.toml", f"value = {first.value}", "value = 0.05")
    expected = SeparateFiling(edited).figures()
    assert [reader.result(id) for id in RESULTS] == [
        dollars(Decimal(expected[id]), 2) for id in RESULTS
    ]
