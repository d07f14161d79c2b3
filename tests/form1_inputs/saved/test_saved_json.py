from decimal import Decimal

import pytest

import to4
from form1_inputs.saved import read_saved
from statements import InputError, Source
from tests.cases import EXAMPLE_BTRR_EU, near
from tests.support import EXAMPLE


def refusal(path):
    with pytest.raises(InputError) as caught:
        to4.load(path)
    return str(caught.value)


def remarks(path, check="edited_figures"):
    return [each for each in to4.calculate(path).findings if each.check == check]


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_an_untouched_file_is_its_case(built, tmp_path, encoding):
    path = tmp_path / "filing.json"
    path.write_text(built.json.read_text(encoding="ascii"), encoding=encoding)
    saved = read_saved(path)
    assert saved.case == built.filing.case
    assert near(saved.figures["btrr_eu"], EXAMPLE_BTRR_EU)


def test_a_file_builds_itself_again(built, tmp_path):
    (first,) = built.filing.write(tmp_path / "first", "json")
    (second,) = to4.calculate(first).write(tmp_path / "second", "json")
    assert first.read_bytes() == second.read_bytes()


def test_edited_inputs_are_used(built, tmp_path):
    def change(data):
        data["inputs"]["forecast"][0]["amount"] = 1234567.1
        data["inputs"]["parameters"]["return_on_equity"] = "0.11"
        data["inputs"]["ledger"].append({"item": "Other Adjustments", "period": 2017, "amount": 5})

    path = built.edited_json(tmp_path, change)
    filing = to4.calculate(path)
    changes = {"forecast.1.amount": "1234567.1", "return_on_equity": "0.11"}
    changes["other_adjustments"] = built.filing["other_adjustments"] + 5
    assert filing["btrr_eu"] == to4.calculate(EXAMPLE, changes=changes)["btrr_eu"]
    assert filing.case.forecast[0].amount == Decimal("1234567.1")
    assert filing.case.parameters["return_on_equity"].source == Source(
        "edited.json, inputs.parameters"
    )
    assert not remarks(path)
    assert len(remarks(path, "edited_inputs")) == 1


def test_an_input_edited_under_figures_is_refused(built, tmp_path):
    ids = [id for id, line in built.book.lines.items() if line.is_editable and id in built.filing]
    ids = [id for id in ids if built.book.lines[id].source.file and "prime_rate" not in id]
    path = built.edited_json(
        tmp_path, lambda data: data["figures"].update(dict.fromkeys(ids, "-7"))
    )
    assert {each.name for each in read_saved(path).case.problems} == set(ids)
    assert 'It is -7 under "figures"' in refusal(path)


@pytest.mark.parametrize(
    ("id", "value"), [("btrr_eu", "1"), ("return_on_equity", 0.11), ("fc", "x")]
)
def test_any_other_edited_figure_is_remarked(built, tmp_path, id, value):
    path = built.edited_json(tmp_path, lambda data: data["figures"].update({id: value}))
    assert near(to4.calculate(path)["btrr_eu"], EXAMPLE_BTRR_EU)
    assert {each.severity for each in remarks(path)} == {"warning"}


def test_without_a_seal_a_disagreement_is_a_warning(built, tmp_path):
    def change(data):
        del data["seal"]
        data["figures"]["forecast.1.amount"] = "1"

    assert [each.name for each in remarks(built.edited_json(tmp_path, change))] == [
        "forecast.1.amount"
    ]


@pytest.mark.parametrize(
    ("table", "fields", "words"),
    [
        ("ledger", {"item": "transmision_plant"}, "Did you mean transmission_plant?"),
        ("ledger", {"period": "2017-13"}, "2017-13"),
        ("ledger", {"period": "2017"}, "This item is a balance"),
        ("ledger", {"period": "2015-01"}, "outside the Base Period"),
        ("ledger", {"project": "North"}, "not given by project"),
        ("ledger", {"amount": "1e999999"}, "too large"),
        ("ledger", {"amount": "1e-999999"}, "decimal places"),
        ("ledger", {"amount": float("nan")}, "finite"),
        ("ledger", {"amount": True}, "inputs.ledger, entry 1, amount"),
        ("ledger", {"amount": None}, "inputs.ledger, entry 1, amount"),
        ("ledger", {"amuont": "1"}, "no such key"),
        ("ledger", {"source": {"row": []}}, "inputs.ledger, entry 1, source"),
        ("forecast", {"hv_share": 60}, "less than or equal to 1"),
        ("forecast", {"project": " "}, "The project is blank"),
        ("forecast", {"month": "soon"}, "not a month"),
        ("sales", {"kwh": "-1"}, "greater than or equal to 0"),
    ],
)
def test_a_row_follows_the_rules_of_a_folder(built, tmp_path, table, fields, words):
    path = built.edited_json(tmp_path, lambda data: data["inputs"][table][0].update(fields))
    assert words in refusal(path)


@pytest.mark.parametrize("table", ["form1", "ledger", "sales"])
def test_a_repeated_row_is_refused(built, tmp_path, table):
    def repeat(data):
        data["inputs"][table].append(data["inputs"][table][0])

    assert "is given twice" in refusal(built.edited_json(tmp_path, repeat))


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"format": 3}, "Install a newer to4"),
        ({"document": "review"}, "'review' output, not a filing"),
        ({"inputs": None}, "holds no case"),
        ({"inputs": {"format": 2}}, "Install a newer to4"),
        ({"inputs": {"utility": "A", "cycle": 0, "ledger": [1], "sales": {}}}, "3 problems"),
    ],
)
def test_a_file_that_holds_no_case_is_refused(built, tmp_path, fields, words):
    assert words in refusal(built.edited_json(tmp_path, lambda data: data.update(fields)))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'{"name": "package"}', "not a filing.json that to4 wrote"),
        (b"[1, 2]", "not a filing.json that to4 wrote"),
        (b'{"format": 1,\n"produ', "row 2: It is truncated"),
        (b'{"a": 1, "a": 2}', "given twice"),
        (b'{"a": "\xe9"}', "UTF-8"),
        (b"9" * 5000, "too long"),
        (b"[" * 101 + b"]" * 101, "too deep"),
        (b"[" * 100_000, "too deep"),
    ],
    ids=range(8),
)
def test_other_files_are_refused(tmp_path, content, words):
    (tmp_path / "other.json").write_bytes(content)
    assert words in refusal(tmp_path / "other.json")
