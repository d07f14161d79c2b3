from decimal import Decimal

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from form1_inputs.case.reader import read_case
from form1_inputs.case.writer import (
    case_files,
    create_case,
    example_files,
    ledger_template,
    table_bytes,
)
from form1_inputs.tables import DOLLARS, MONTH, TEXT, Field, read_table
from statements import InputError
from tests.form1_inputs.saving import said, saved
from tests.support import CASES, replace_text


@given(st.text("ab1=+-@'\",;\t\n<ñ€ ", min_size=1).map(str.strip).filter(bool))
@example('="x"')
@example("'=1+1")
def test_text_is_read_back_unchanged(tmp_path_factory, text):
    content = table_bytes(["name", "month", "cost"], [[text, "2017-01", Decimal("-1E+3")]])
    path = saved(tmp_path_factory.mktemp("table"), "t.csv", content)
    table = read_table(path, [Field("name", TEXT), Field("month", MONTH), Field("cost", DOLLARS)])
    assert [(row["name"], row["cost"]) for row in table.rows] == [(text, -1000)]


def test_a_spreadsheet_is_given_no_formula_and_is_told_the_encoding():
    assert table_bytes(["a", "b"], [["=1+1", Decimal(-5)]]) == b"a,b\r\n'=1+1,-5\r\n"
    assert table_bytes(["ñ"], []) == b"\xef\xbb\xbf\xc3\xb1\r\n"


@pytest.mark.parametrize("name", ["sdge-2017", "cycle-2-other-readings"])
def test_a_case_is_read_back_the_same(tmp_path, name):
    case = read_case(CASES / name)
    create_case(tmp_path / "copy", case_files(case))
    assert read_case(tmp_path / "copy").model_dump(exclude={"digests"}) == case.model_dump(
        exclude={"digests"}
    )


def test_a_template_s_guidance_is_not_the_analyst_s_note(example):
    saved(example, "ledger.csv", ledger_template([("bonds", "2017-12"), ("hv_trbaa", "2017")]))
    assert "Guide (required): Bonds (221)" in (example / "ledger.csv").read_text(encoding="utf-8")
    replace_text(example / "ledger.csv", "2017-12,", "2017-12,5")
    case = read_case(example)
    assert said([*case.problems, *case.remarks]) == ""
    assert [(e.item, e.amount, e.note, e.source.text) for e in case.ledger] == [
        ("bonds", 5, "", "")
    ]


@pytest.mark.parametrize("name", ["case.toml", "Ledger.CSV", "ledger.xlsx", "interest_rates.csv"])
def test_nothing_is_overwritten(tmp_path, name):
    path = saved(tmp_path, name, "mine")
    with pytest.raises(InputError, match="never overwritten"):
        create_case(tmp_path, example_files())
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"mine"


def test_a_failure_leaves_nothing_behind(tmp_path, monkeypatch):
    def fail(_descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(InputError, match="No space"):
        create_case(tmp_path / "new" / "case", example_files())
    assert not list(tmp_path.iterdir())
