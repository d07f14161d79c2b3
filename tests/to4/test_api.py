"""The Python API, which may grow and may not shrink."""

import inspect
import json
from decimal import Decimal

import pandas
import pytest

import to4
from reports import json_file
from tests.cases import EXAMPLE_BTRR_EU, near
from tests.support import EXAMPLE, copy_case, write_rows
from to4 import api
from to4.cli.main import COMMANDS


def test_the_released_names_and_arguments():
    names = {"Case", "Explanation", "Filing", "Finding", "InputError", "calculate", "load"}
    assert names <= {name for name in to4.__all__ if getattr(to4, name)}
    for function, arguments in (
        (to4.load, ["path", "estimate", "changes"]),
        (to4.calculate, ["case", "changes"]),
        (to4.Filing.explain, ["self", "id", "depth"]),
        (to4.Filing.write, ["self", "folder", "formats"]),
    ):
        assert list(inspect.signature(function).parameters)[: len(arguments)] == arguments


def test_a_what_if_leaves_the_case_as_it_was():
    case = to4.load(str(EXAMPLE))
    assert to4.calculate(case, changes={"return_on_equity": 0.095})["return_on_equity"] == Decimal(
        "0.095"
    )
    assert near(to4.calculate(case)["btrr_eu"], EXAMPLE_BTRR_EU)


def test_every_leaf_of_a_trace_has_a_source():
    pending, files = [to4.calculate(EXAMPLE).explain("btrr_eu")], set()
    while pending:
        node = pending.pop()
        pending += node.operands
        if not node.operands and not node.explained_above and node.formula != "0":
            assert node.source is not None, node.id
            assert node.source.row or not node.source.file
            files.add(node.source.file)
    assert files == {"", "form1.csv", "ledger.csv", "forecast.csv", "sales.csv", "prime-rate.csv"}


def test_to_frame():
    frame = to4.calculate(EXAMPLE).to_frame()
    assert near(frame.loc["btrr_eu", "value"], EXAMPLE_BTRR_EU)
    assert frame.loc["wages_factor", "citation"] == "I.A.6"
    assert "354.21.b" in frame.loc["wages_transmission", "reference"]


def test_write(tmp_path):
    paths = to4.calculate(EXAMPLE).write(tmp_path / "out", ["json", "csv"])
    assert [path.name for path in paths] == ["filing.json", "filing.csv"]
    assert near(json.loads(paths[0].read_bytes())["figures"]["btrr_eu"], EXAMPLE_BTRR_EU)


def test_the_released_homes_of_estimate_and_validate():
    from to4.estimate import estimate
    from to4.validation import validate

    case = to4.load(EXAMPLE)
    assert estimate(case).is_estimate
    assert "missing" in {each.check for each in validate(case.model_copy(update={"ledger": ()}))}


def test_every_command_has_a_function_that_a_star_import_offers_without_hiding_next():
    names = dir(api)
    for command in COMMANDS:
        assert any(name == command or name.startswith(f"{command}_") for name in names), command
    assert all(callable(getattr(api, name)) for name in names)
    assert set(names) - set(api.__all__) == {"next"}


LOWER = {"return_on_equity": "9.5%"}
SET_LOWER = ["--set", "return_on_equity=9.5%"]
RANGE = "return_on_equity=9%:11%:3"


def without_option_names(data):
    """A finding, and a changed input's source, name an option as its user wrote it."""
    return data | {
        "inputs": None,
        "seal": None,
        "findings": [each["check"] for each in data["findings"]],
    }


@pytest.mark.parametrize(
    ("command", "cases", "keywords", "flags"),
    [
        ("calc", 1, {"set": LOWER}, SET_LOWER),
        ("review", 1, {}, []),
        ("sweep", 1, {"vary": RANGE, "figure": "hv_trr"}, ["--vary", RANGE, "--figure", "hv_trr"]),
        ("sweep", 1, {"vary": {"return_on_equity": (0.09, 0.11, 3)}}, ["--vary", RANGE]),
        (
            "rerun",
            2,
            {"through": "2020-12", "changes": LOWER},
            ["--through", "2020-12", *SET_LOWER],
        ),
    ],
)
def test_a_function_gives_what_its_command_prints(run, command, cases, keywords, flags):
    printed = json.loads(run(command, *[EXAMPLE] * cases, *flags, "--json").out)
    result = getattr(api, command)(*[to4.load(EXAMPLE)] * cases, **keywords)
    assert isinstance(result, to4.Result)
    assert dict(result) == {id: Decimal(text) for id, text in printed["figures"].items()}
    returned = json.loads(json_file.dumps(json_file.as_data(result.document)))
    assert without_option_names(returned) == without_option_names(printed)


def test_diff_takes_changes_as_a_frame(run):
    printed = json.loads(run("diff", EXAMPLE, EXAMPLE, *SET_LOWER, "--json").out)
    frame = pandas.DataFrame({"name": ["return_on_equity"], "value": [0.095]})
    result = api.diff(EXAMPLE, EXAMPLE, changes=frame)
    (change,) = result.data["changes"]
    assert result["change"] == Decimal(printed["figures"]["change"]) < 0
    assert change["effect"] == Decimal(printed["changes"][0]["effect"])


def test_review_takes_filed_figures_as_a_frame():
    result = api.review(
        EXAMPLE, filed=pandas.DataFrame({"id": ["btrr_eu"], "value": [900_000_000]})
    )
    (departure,) = (each for each in result.findings if each.check == "filed_departure")
    assert near(departure.effect, 900_000_000 - Decimal(EXAMPLE_BTRR_EU))


def test_printing_a_result_shows_what_the_command_does(run):
    assert f"{api.calc(EXAMPLE)}\n" == run("calc", EXAMPLE).out
    explained = api.explain(EXAMPLE, "rate_base", depth=1)
    assert f"{explained}\n" == run("explain", EXAMPLE, "rate_base", "--depth", 1).out
    assert explained.explanation.value == explained["rate_base"]


def test_a_notebook_shows_a_table_in_which_text_stays_text():
    case = to4.load(EXAMPLE).model_copy(update={"utility": "<b>A & B</b>"})
    html = api.calc(case)._repr_html_()
    assert f"<td>{Decimal(EXAMPLE_BTRR_EU):,.2f}</td><td>btrr_eu</td>" in html
    assert "&lt;b&gt;A &amp; B" in html
    assert "<b>" not in html


def test_a_message_names_an_option_as_its_user_wrote_it(run):
    with pytest.raises(to4.InputError, match="through=: 'soon' is not a month"):
        api.rerun(EXAMPLE, EXAMPLE, through="soon")
    assert "--through: 'soon' is" in run("rerun", EXAMPLE, EXAMPLE, "--through", "soon").err


def test_a_case_is_started_filled_built_and_carried_on(run, tmp_path):
    case = api.init(tmp_path / "six", example=True)
    assert near(api.build(case, format="json")["btrr_eu"], EXAMPLE_BTRR_EU)
    assert [path.name for path in (case.path / "out").iterdir()] == ["filing.json"]

    journal = tmp_path / "journal.csv"
    run("import", "sample", journal)
    printed = run("import", "journal", journal, "--case", case.path, "--dry-run", "--json").out
    result = api.import_journal(
        pandas.read_csv(journal, dtype=str, skiprows=1), case=case, dry_run=True
    )
    assert dict(result) == {
        id: Decimal(text) for id, text in json.loads(printed)["figures"].items()
    }

    api.next(to4.load(case), tmp_path / "seven")
    run("next", case.path, tmp_path / "other")
    for file in (tmp_path / "other").iterdir():
        assert (tmp_path / "seven" / file.name).read_bytes() == file.read_bytes()


def test_a_loaded_case_equals_its_copy_elsewhere(tmp_path):
    assert to4.load(copy_case(EXAMPLE, tmp_path / "copy")) == to4.load(EXAMPLE)


def test_a_filing_is_not_written_over_the_file_that_its_case_came_from(tmp_path):
    (saved,) = to4.calculate(EXAMPLE).write(tmp_path, "json")
    before, case = saved.read_bytes(), to4.load(saved)
    for filing in (to4.calculate(case, changes=LOWER), to4.Filing(case), api.calc(saved)):
        with pytest.raises(to4.InputError, match="written over this input"):
            filing.write(tmp_path, "csv,json")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


@pytest.mark.parametrize(
    ("output", "arguments"),
    [
        ("filing", ["calc", EXAMPLE]),
        ("filing", ["build", EXAMPLE]),
        ("review", ["review", EXAMPLE]),
        ("diff", ["diff", EXAMPLE, EXAMPLE]),
        ("sweep", ["sweep", EXAMPLE]),
        ("rerun", ["rerun", EXAMPLE, EXAMPLE, "--through", "2020-12"]),
    ],
)
def test_no_command_writes_over_a_table_that_it_read(run, tmp_path, output, arguments):
    changes = tmp_path / f"{output}.csv"
    write_rows(changes, [{"name": "return_on_equity", "value": "9.5%"}])
    before = changes.read_bytes()
    result = run(*arguments, "--changes", changes, "--out", tmp_path, "--format", "csv")
    assert (result.status, changes.read_bytes()) == (2, before)
    assert "written over this input" in result.err


def test_no_import_writes_its_report_over_the_journal(run, example, tmp_path):
    journal = tmp_path / "journal-import.csv"
    run("import", "sample", journal)
    before = journal.read_bytes()
    result = api.import_journal(journal, case=example, dry_run=True)
    with pytest.raises(to4.InputError, match="written over this input"):
        result.write(tmp_path, "csv")
    assert journal.read_bytes() == before
