"""What holds for the command line as a whole."""

import hashlib
import io
import json
import os
import re
import subprocess
import sys
from contextlib import redirect_stdout

import pytest

import to4
from tests.cases import EXAMPLE_BTRR_EU, drop_items, json_of, near
from tests.support import EXAMPLE, ROOT, append_text
from to4.cli.main import COMMANDS, main


def help_of(words):
    with redirect_stdout(io.StringIO()) as printed:
        main([*words, "--help"])
    return printed.getvalue()


def every_command(words=()):
    arguments = help_of(words).partition("positional arguments:")[2].partition("\n\n")[0]
    for name in re.findall(r"^ {4}([a-z][\w-]*)", arguments, re.MULTILINE):
        yield [*words, name]
        yield from every_command([*words, name])


def test_every_command_that_computes_can_explain_and_open():
    helps = {" ".join(words): help_of(words) for words in every_command()}
    assert {*COMMANDS, "tac rates"} < set(helps)
    for name, text in helps.items():
        if "[--json]" in text:
            assert "[--open]" in text, name
            assert "[--explain ID]" in text or name == "explain", name


def in_a_process(*arguments, cwd=None, **environment):
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | environment
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, check=True)


@pytest.mark.parametrize("words", [[], *every_command()], ids=" ".join)
def test_help_has_an_example(run, words):
    result = run(*words, "--help")
    assert result.status == 0
    assert " ".join(["to4", *words]) in result.out.partition("example:")[2]


def test_version(run):
    assert run("--version").out == f"to4 {to4.__version__}\n"


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["calculate"],
        ["calc"],
        ["calc", "no-such-case"],
        ["calc", EXAMPLE, "--set", "bonds"],
        ["calc", EXAMPLE, "--format", "pdf"],
        ["calc", EXAMPLE, "--changes", "no-such-file.csv"],
        ["build", EXAMPLE, "--format", "docx"],
        ["explain", EXAMPLE, "btrr"],
    ],
)
def test_bad_usage_is_status_2_with_a_message(run, arguments):
    result = run(*arguments)
    assert (result.status, result.out) == (2, "")
    assert result.err.startswith("to4")


def test_calc_prints_the_note_and_the_results(run):
    out = run("calc", EXAMPLE).out
    assert "illustrative" in out
    assert "809,212,166.34  btrr_eu" in out


def test_json_has_the_figures_as_decimal_strings(run):
    data = json_of(run("calc", EXAMPLE, "--json"))
    assert near(data["figures"]["btrr_eu"], EXAMPLE_BTRR_EU)
    assert data["figures"]["return_on_equity"] == "0.1005"
    assert data["findings"] == []


def test_explain_ends_in_file_and_row(run):
    out = run("explain", EXAMPLE, "wages_factor").out
    assert "= wages_transmission / wages_without_administrative" in out
    assert "I.A.6" in out
    assert "from form1.csv, row 18 (2017 Form 1, 354.21.b)" in out


def test_changes_come_from_a_file_and_then_from_set(run, tmp_path):
    changes = "name,value\nbonds,1\ntax_year,rate_period\n"
    (tmp_path / "changes.csv").write_text(changes, encoding="utf-8")
    options = ["--changes", tmp_path / "changes.csv", "--set", "bonds=4,570,000,000", "--json"]
    figures = json_of(run("calc", EXAMPLE, *options))["figures"]
    assert near(figures["btrr_eu"], "743227831.17")


def test_escape_codes_in_a_users_text_do_not_reach_the_terminal(run, example):
    append_text(example / "case.toml", '[parameters]\n"\\u001b[2J" = 1\n')
    result = run("calc", example)
    assert result.status == 2
    assert "\x1b" not in result.err


def test_a_failed_build_leaves_the_earlier_files(run, example):
    assert run("build", example, "--format", "json,csv").status == 0
    before = {path: path.read_bytes() for path in (example / "out").iterdir()}
    drop_items(example / "ledger.csv", "bonds")
    assert run("build", example, "--format", "json,csv").status == 2
    assert {path: path.read_bytes() for path in (example / "out").iterdir()} == before


def test_a_workbook_is_not_built_over_itself(run, example):
    run("build", example, "--format", "xlsx")
    result = run("build", example / "out" / "filing.xlsx", "--out", example / "out")
    assert result.status == 2
    assert "written over" in result.err


def test_the_same_inputs_give_the_same_bytes_anywhere(example, tmp_path):
    formats = ["--format", "xlsx,html,json,csv"]
    in_a_process(
        "-m", "to4", "build", EXAMPLE, "--out", tmp_path / "a", *formats, PYTHONHASHSEED="1"
    )
    ascii_locale = {
        "LC_ALL": "C",
        "PYTHONUTF8": "0",
        "PYTHONCOERCECLOCALE": "0",
        "TZ": "Asia/Tokyo",
    }
    in_a_process(
        "-m", "to4", "build", ".", *formats, cwd=example, PYTHONHASHSEED="2", **ascii_locale
    )
    for path in (tmp_path / "a").iterdir():
        assert path.read_bytes() == (example / "out" / path.name).read_bytes(), path.name
    data = json.loads((example / "out" / "filing.json").read_bytes())
    assert data["version"] == to4.__version__
    assert data["digests"] == {
        path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in EXAMPLE.iterdir()
    }


def test_calc_imports_no_heavy_library():
    imports = in_a_process("-X", "importtime", "-m", "to4", "calc", EXAMPLE).stderr.decode()
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "pydantic" in loaded
    assert loaded.isdisjoint({"pandas", "numpy", "weasyprint", "lxml", "openpyxl", "jinja2"})


def test_explain_takes_an_id_in_the_tariffs_capitals(run):
    assert "btrr_eu = 809,212,166.34" in run("explain", EXAMPLE, "BTRR_EU", "--depth", 0).out
    assert "Did you mean btrr_eu" in run("explain", EXAMPLE, "BTRR-EU").err
    assert run("explain", EXAMPLE, "").status == 2


def test_the_summary_shows_what_was_not_provided(run):
    (row,) = (row for row in run("calc", EXAMPLE).out.splitlines() if "other_adjustments" in row)
    assert "not provided" in row


def test_a_misspelt_option_of_a_reading_that_is_also_an_item_gets_the_options(run):
    result = run("calc", EXAMPLE, "--set", "cpuc_mandated_costs=as_printd")
    assert "Use before_allocation or as_printed." in result.err


def test_the_examples_ledger_stays_marked_in_another_case(run, example):
    (example / "case.toml").write_text('format = 1\nutility = "U"\ncycle = 6\n', encoding="utf-8")
    (notice,) = json_of(run("calc", example, "--json"))["notices"]
    assert notice == "ILLUSTRATIVE. These inputs are marked as illustrative: ledger.csv."


def test_an_estimate_prints_its_stand_ins(run, example):
    drop_items(example / "ledger.csv", "payroll_taxes")
    out = run("calc", example, "--estimate").out
    assert "ESTIMATE" in out
    assert "payroll_taxes: Payroll Taxes (408.1)" in out
    assert "7.65%" in out


def test_an_estimate_reports_a_bad_row_and_not_what_it_would_fill(run, example):
    (example / "ledger.csv").write_text("item,period,amount\nbonds,2017-12,ten\n", encoding="utf-8")
    assert "1 problem in" in run("calc", example, "--estimate").err


def test_explain_as_json_lists_each_step(run):
    first, *rest = json_of(run("explain", EXAMPLE, "wages_factor", "--json"))["explanation"]
    assert first["operands"] == ["wages_transmission", "wages_without_administrative"]
    assert (rest[0]["value"], rest[0]["source"]["row"], len(rest)) == ("21876816", 18, 4)


def test_a_comparison_may_be_written_beside_the_filing_that_it_reads(run, example):
    out = example / "out"
    run("build", example, "--format", "json")
    assert run("diff", out / "filing.json", example, "--out", out, "--format", "json").status == 0
    assert sorted(path.name for path in out.iterdir()) == ["diff.json", "filing.json"]
