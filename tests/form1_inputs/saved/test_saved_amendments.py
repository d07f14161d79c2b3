"""Dated parameters, own lines and deferred tax parts in a saved filing, and edits to them."""

from decimal import Decimal

import pytest

import to4
from statements import InputError
from tests.form1_inputs.saved.files import Built
from tests.support import EXAMPLE, copy_case
from tests.to4.formula.amended import with_everything


@pytest.fixture(scope="module")
def amended(tmp_path_factory):
    folder = tmp_path_factory.mktemp("amended")
    return Built(to4.calculate(with_everything(copy_case(EXAMPLE, folder / "case"))), folder)


def test_both_files_hold_the_whole_case(amended):
    for path in (amended.xlsx, amended.json):
        filing = to4.calculate(path)
        assert (filing.case, filing.findings) == (amended.filing.case, ())


def test_a_value_edited_in_the_workbook_keeps_its_docket(amended, tmp_path):
    edited = amended.edited_workbook(tmp_path, {"return_on_equity.2019-01-01": 0.11})
    (value,) = to4.load(edited).dated_parameters["return_on_equity"]
    assert (value.value, value.docket) == (Decimal("0.11"), "ER19-0001")


def test_a_date_and_a_line_can_be_added_to_the_json(amended, tmp_path):
    def add(data):
        inputs = data["inputs"]
        value = {"start": "2019-07-01", "value": "0.0695", "docket": "ER19-0003"}
        inputs["dated_parameters"]["return_on_equity"].append(value)
        inputs["lines"]["credit"] = {"enters": "pyrr", "kind": "annual", "authority": "ER19-0003"}
        inputs["ledger"].append({"item": "credit", "period": 2017, "amount": "-500"})

    filing = to4.calculate(amended.edited_json(tmp_path, add))
    assert filing["return_on_equity"] == Decimal("0.0876")  # 181 days at 10.6%, 184 at 6.95%
    assert filing["lines.credit"] == -500


@pytest.mark.parametrize(
    ("keys", "value", "said"),
    [
        (("inputs", "parameters", "return_on_equity"), "0.1", "both a plain value and dated"),
        (("inputs", "lines", "unfunded_reserves", "authority"), " ", "has no authority"),
        (("inputs", "lines", "unfunded_reserves", "kind"), "weekly", "'weekly' cannot be used"),
        (("inputs", "dated_parameters", "return_on_equity", 0, "start"), "June", "'June' cannot"),
        (("figures", "return_on_equity.2019-01-01"), "0.2", "Make the two agree"),
        (("figures", "repairs.2017-12"), "1", "Make the two agree"),
    ],
)
def test_a_bad_edit_of_the_json_is_refused(amended, tmp_path, keys, value, said):
    def edit(data):
        for key in keys[:-1]:
            data = data[key]
        data[keys[-1]] = value

    with pytest.raises(InputError, match=said):
        to4.calculate(amended.edited_json(tmp_path, edit))
