import subprocess
import sys
from decimal import Decimal

import pytest

from form1_inputs.case.reader import read_case
from statements import InputError
from tests.form1_inputs.saving import said, saved, xlsx_bytes
from tests.support import EXAMPLE, append_text, replace_text

TOP = 'format = 1\nutility = "U"\ncycle = 6\n'
LEDGER = "item,period,amount,project\n"
SALES = "month,class,kwh,revenue\n"


@pytest.fixture
def read(tmp_path):
    def read(settings=TOP, **tables):
        saved(tmp_path, "case.toml", settings)
        for name, text in tables.items():
            saved(tmp_path, f"{name}.csv", text)
        return read_case(tmp_path)

    return read


def test_the_example():
    case = read_case(EXAMPLE)
    assert (case.cycle, case.problems, case.remarks) == (6, (), ())
    assert [len(t) for t in (case.form1, case.ledger, case.forecast, case.sales)] == [
        31,
        103,
        9,
        72,
    ]
    assert str(case.form1[0].source) == "form1.csv, row 2 (2017 Form 1, 206.58.b)"
    assert len(case.digests) == 5


def test_plain_csv_needs_no_heavy_library():
    code = (
        "import sys, pathlib; from form1_inputs.case.reader import read_case;"
        "read_case(pathlib.Path(sys.argv[1])); print(*sys.modules)"
    )
    result = subprocess.run([sys.executable, "-c", code, EXAMPLE], capture_output=True, check=True)
    heavy = {b"pandas", b"numpy", b"openpyxl", b"lxml", b"tomlkit", b"charset_normalizer"}
    assert not heavy & set(result.stdout.split())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_settings_are_exact_and_keep_their_lines(read, encoding):
    text = (
        'format = 1\nutility = "Société"\nbase_year = 2017\nnote = """\nx = 1\n[y]\n"""\n'
        '[parameters]\nreturn_on_equity = "10.05%"\nstate_tax_rate = 0.0884\n'
        '[incentives."A. Line"]\ndocket = "ER1"\nin_service = 2016-11-30\n'
    )
    case = read(text.replace("\n", "\r\n").encode(encoding))
    assert (case.utility, case.cycle, case.problems) == ("Société", 6, ())
    found = [(each.value, each.source.row) for each in case.parameters.values()]
    assert found == [(Decimal("0.1005"), 9), (Decimal("0.0884"), 10)]
    project = case.incentives["A. Line"]
    assert (project.source.row, project.in_service.value) == (11, "2016-11")


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (
            "[paramters]\nx = 1",
            "row 4, paramters: 'paramters' is an unknown key. Did you mean param",
        ),
        ("parameters = 5", "must be a table"),
        ("[parameters]\nx = nan", "row 5, x: NaN is not a usable"),
        ("[parameters]\nx = true", "not a number"),
        ("[parameters]\nx = [1]", "single value"),
        ('[parameters]\nx = ""', "blank"),
        ('[parameters]\nnote = "x"', "Move it to the top"),
        ('[incentives.A]\ndockett = "x"', "Did you mean docket?"),
        ('[incentives.A]\nin_service = "soon"', "not a month"),
        ('[incentives]\nA = "ER1"', "must be a table"),
        ("[class_shares]\nHome = 0.5\nhome = 0.5", "repeats"),
        ('previous = "..\\two"', "forward slashes"),
    ],
)
def test_faults_in_settings(read, more, cause):
    assert cause in said(read(TOP + more).problems)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("", "empty"),
        (TOP + "[parameters]\nx = 10.05%", "row 5: .* use quotes"),
        (TOP + "note = “x”", "straight quotation"),
        (TOP + "base_year = 2018", "base year 2017, not 2018"),
        (TOP.replace("6", "2017"), "no Cycle 2017"),
        (TOP.replace("6", "6.5"), "whole number"),
        (TOP.replace("cycle = 6", ""), "Neither cycle nor base_year"),
        (TOP.replace('"U"', '""'), "utility is missing"),
        (TOP.replace("= 1", "= 2"), "newer to4"),
        (TOP + "x = " + "[" * 5000, "nested too deeply"),
        (TOP + "x = " + "9" * 5000, "too large"),
        (TOP + "a." * 100_000 + "a = 1", "nested too deeply"),
    ],
    ids=range(12),
)
def test_with_no_case_the_tables_problems_are_still_listed(read, settings, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read(settings, ledger=LEDGER + "bonds,2017-12,x,\n")
    assert "ledger.csv, row 2" in str(raised.value)


@pytest.mark.parametrize(
    ("table", "text", "cause"),
    [
        ("ledger", LEDGER + "bnds,2017-12,1,", "Did you mean bonds?"),
        ("ledger", LEDGER + "bonds,2017,1,", "is a balance"),
        ("ledger", LEDGER + "payroll_taxes,2017-11,1,", "annual total"),
        ("ledger", LEDGER + "bonds,2017-12,1,\nBonds,Dec-17,1,", "rows 2 and 3"),
        ("ledger", LEDGER + "payroll_taxes,2017,1,\npayroll_taxes,12/31/2017,1,", "rows 2 and 3"),
        ("ledger", LEDGER + "bonds,2017-12,1,A", "not given by project"),
        ("ledger", LEDGER + "incentive_plant,2017-12,1,", "names none"),
        ("ledger", LEDGER + "bonds,2017-12,,4570000", "in another column"),
        ("ledger", LEDGER + "bonds,,5,", "period is blank"),
        (
            "forecast",
            "project,kind,month,amount,hv_share\nA,general,2018-01,1,60",
            "between 0 and 1",
        ),
        ("forecast", "project,kind,month,amount\nA,genral,2018-01,1", "Did you mean general?"),
        ("sales", SALES + "2017-01,A,-1,1", "negative"),
        ("sales", SALES + "2017-01,A,,1", "kwh is blank"),
        ("sales", SALES + "2017-01,A,1,1\n2017-02,,1,1", "class is blank"),
        ("sales", SALES + "2017-01,A,1,1\n2017-01,a,1,1", "rows 2 and 3"),
        ("interest_rates", "month,monthly_rate\n2017-01,0.35", "not a likely rate"),
    ],
)
def test_faults_in_tables(read, table, text, cause):
    case = read(**{table: text + "\n"})
    assert len(case.problems) == 1
    assert cause in said(case.problems)


def test_rows_at_fault_are_not_also_missing(read):
    case = read(ledger=LEDGER + "bnds,2017-12,1,\nprepayments,2017-03,x,\n", sales="nonsense\n")
    assert case.unread == {
        ("bonds", "2017-12", "*"),
        ("prepayments", "2017-03", "*"),
        ("sales", "*", "*"),
    }


def test_blank_amounts_are_absent_and_lists_add(read):
    rows = "bonds,2017-12,,\nprepayments,,,\nom_exclusions,2017,1,\nom_exclusions,Dec-17,1,\n"
    case = read(ledger=LEDGER + rows, sales=SALES + "2017-01,,,\n")
    assert (case.problems, case.sales) == ((), ())
    assert [entry.key for entry in case.ledger] == [("om_exclusions", "2017", "")] * 2


def test_cycle_1_s_year_ends_in_may(read):
    rows = "payroll_taxes,May 2012,1,\nproperty_taxes,Dec 2012,1,\n"
    case = read(TOP.replace("6", "1"), ledger=LEDGER + rows)
    assert [entry.period for entry in case.ledger] == ["2012"]
    assert "property_taxes" in said(case.problems)


def test_names_take_the_spelling_of_the_settings(read):
    case = read(
        TOP + '[class_shares]\n"Street Lights" = 1\n[incentives."North Line"]\n',
        ledger=LEDGER + "incentive_plant,2017-12,1,NORTH  line\n",
        forecast="project,kind,month,amount\nnorth line,Incentive CWIP,2018-01,1\n",
        sales=SALES + "2017-01,street lights,1,1\n",
    )
    assert case.ledger[0].project == case.forecast[0].project == "North Line"
    assert case.sales[0].customer_class == "Street Lights"


def test_all_problems_come_at_once(example):
    replace_text(example / "forecast.csv", "2018-08", "soon")
    append_text(example / "ledger.csv", "bonds,2017-12,1,,\n")
    append_text(example / "case.toml", "colour = 1\n")
    files = [each.source.file for each in read_case(example).problems]
    assert files == ["case.toml", "ledger.csv", "forecast.csv"]


@pytest.mark.parametrize(
    ("name", "severity", "cause"),
    [
        ("sales.xls", "error", "cannot be read"),
        ("sales.ods", "error", "cannot be read"),
        ("sales.csv.txt", "error", "cannot be read"),
        ("sales (1).csv", "warning", "no sales table"),
    ],
)
def test_a_table_is_never_ignored_for_its_name(example, name, severity, cause):
    (example / "sales.csv").rename(example / name)
    case = read_case(example)
    assert cause in said([*case.problems, *case.remarks], severity)


def test_file_names_match_in_any_case_but_only_once(example):
    (example / "ledger.csv").rename(example / "Ledger.CSV")
    saved(example, "~$ledger.xlsx", "lock")
    assert len(read_case(example).ledger) == 103
    saved(example, "ledger.xlsx", xlsx_bytes([["item", "period", "amount"]]))
    assert "Both Ledger.CSV and ledger.xlsx" in said(read_case(example).problems)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("none", "no such folder"), ("example/case.toml", "not a folder"), ("", "no case.toml")],
)
def test_what_is_not_a_case(example, name, cause):
    with pytest.raises(InputError, match=cause):
        read_case(example.parent / name)
