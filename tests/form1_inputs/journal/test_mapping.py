from decimal import Decimal

import pytest

from form1_inputs.case.reader import read_case
from form1_inputs.journal.totals import totaller
from tests.form1_inputs.saving import saved, xlsx_bytes

HEAD = "date,account,amount,description,function\n"
LEDGER = "item,period,amount,note\n"
PREPAID = (
    HEAD + "2016-11-30,165,70,x,\n2017-01-15,165,10,x,\n2017-03-31,165,-4,x,\n2018-01-01,165,9,x,\n"
)


def journal(*lines):
    return HEAD + "".join(f"2017-06-30,{line}\n" for line in lines)


def rule(item, accounts, more=""):
    return f'[[rule]]\nitem = "{item}"\naccounts = ["{accounts}"]\n{more}\n'


def ledger(imports):
    case = read_case(imports.case)
    assert not case.problems
    return [(entry.item, entry.period, entry.amount) for entry in case.ledger]


def test_the_default_mapping_knows_sub_accounts_and_signs(imports):
    lines = [
        "561.4,1",
        "561.41,2",
        "561.2,4",
        "573.9,8",
        "575,16",
        "428,32",
        "428.1,64",
        "429,-128",
    ]
    figures = imports(journal(*lines, "930.1,256", "930.2,512", "misc,3"))
    assert {item: amount for item, _, amount in ledger(imports)} == {
        "transmission_om": 15,
        "scheduling_and_dispatch_services": 3,
        "debt_discount_amortization": 32,
        "reacquired_debt_loss_amortization": 64,
        "debt_premium_amortization": 128,
        "administrative_and_general": 768,
        "general_advertising": 256,
    }
    assert [(e["account"], e["amount"]) for e in imports.data["unmapped"]] == [
        ("575", "16"),
        ("misc", "3"),
    ]
    assert "such as 'misc', have no FERC number" in imports.said
    assert (figures["journal.lines"], figures["journal.amount"]) == (11, 770)


@pytest.mark.parametrize(
    ("opening", "lines", "typed", "start"),
    [
        ("opening = 100", "", "", 100),
        ('opening = "earlier lines"', "", "", 70),
        ("", "2017-01-01,165,50,Beginning balance,\n2017-12-31,165,56,Ending balance,\n", "", 50),
        ("", "", "prepayments,2016-12,30,\n", 30),
        ("opening = 100", "", "prepayments,2016-12,30,\n", 30),
    ],
)
def test_balances_run_from_an_opening(imports, opening, lines, typed, start):
    saved(imports.case, "ledger.csv", LEDGER + typed)
    imports(PREPAID + lines, rule("prepayments", "165", opening))
    assert [amount - start for *_, amount in ledger(imports)] == [0, 10, 10, *[6] * 10]


def test_an_opening_is_never_assumed(imports):
    assert "prepayments.2017-12" not in imports(PREPAID)
    assert "changed by $6.00, but has no opening balance" in imports.said
    assert ledger(imports) == []


def test_earlier_lines_are_not_the_whole_history_after_a_stated_balance(imports):
    lines = "2016-01-01,165,500,Opening balance January 2016,\n"
    imports(PREPAID + lines, rule("prepayments", "165", 'opening = "earlier lines"'))
    assert ledger(imports) == []


def test_a_credit_balance_opens_from_form_1(imports):
    saved(imports.case, "form1.csv", LEDGER + "bonds,2016-12,1000,\nbonds,2017-12,1400,\n")
    imports(journal("221,-500"))
    assert ledger(imports) == [("bonds", "2017-12", 1500)]
    assert "replaces Form 1's $1,400" in imports.said


def test_exclusions_take_a_line_once(imports):
    mapping = (
        rule("ag_exclusions", "920-935", 'contains = ["dues", "Golf  club"]\nnote = "Clubs"')
        + rule("ag_exclusions", "930.2", 'where = { Function = "Gas" }\nnote = "Gas"')
        + rule("general_advertising", "930.1")
        + '[[ignore]]\ncontains = ["closing entry"]\n'
    )
    lines = ["930.2,1,DUES,gas", "930.2,2,residues,GAS", "930.1,4,golf club,", "921,8,Golf clubs,"]
    imports(journal(*lines, "930.1,-4,Closing entry,"), mapping)
    found = [(entry.note, entry.amount) for entry in read_case(imports.case).ledger]
    assert found == [("Clubs", 9), ("Gas", 2), ("", 4)]
    assert "$4.00 are left out: general_advertising" in imports.said


def test_suspect_lines_are_listed_and_not_excluded(imports, monkeypatch):
    monkeypatch.setattr(totaller, "MOST_SUSPECTS", 3)
    lines = ["923,4,LOBBYING fees", "921,3,Q1_donation", "566,2,CPUC fine", "930.1,1,TV ads"]
    figures = imports(journal(*lines, "921,10,Refinery finest adjustment", "426.4,9,Lobbying"))
    assert [(e["row"], e["topic"]) for e in imports.data["review"]] == [
        (2, "lobbying"),
        (3, "donations"),
        (4, "penalties"),
    ]
    assert (figures["review.lines"], figures["review.amount"]) == (4, 10)
    assert figures["administrative_and_general.2017"] == 18


def test_options_of_the_mapping(imports):
    top = 'account_prefix = "9"\npositive = "credit"\nday_first = true\n'
    columns = '[columns]\ndate = "On"\naccount = "Reg"\namount = "USD"\n'
    mapping = top + columns + rule("incentive_reserve", "108", 'project = "North"\nopening = 1')
    figures = imports("On,Reg,USD,Amount\n01/02/2017,9108000,5,77\n", mapping)
    assert [figures[f"incentive_reserve.2017-0{month}.North"] for month in (1, 2)] == [1, 6]


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        (rule("bonds", "221") + rule("bnds", "221"), "map.toml, row 6, item: 'bnds' is an unknown"),
        (rule("bonds", "573-560"), "not a FERC account"),
        (rule("bonds", "221", "contain = 1"), "Did you mean contains?"),
        (rule("bonds", "221", "contains = []"), "empty"),
        (rule("bonds", "221", 'where = { Area = "x" }'), "'Area'"),
        (rule("bonds", "221", "opening = 1") * 2, "Two rules"),
        (rule("payroll_taxes", "408", "opening = 1"), "not a balance"),
        (rule("incentive_plant", "350"), "given by project"),
        (rule("bonds", "221") + "[[ignore]]\n", "which lines"),
        ("rule = 5", "must be a table"),
        ("format = 1", "no [[rule]]"),
        ("item,account\n", "not valid TOML"),
    ],
)
def test_a_bad_mapping_is_refused(imports, mapping, cause):
    assert cause in imports.refusal(journal("221,1"), mapping)


def test_typed_rows_are_kept_and_imported_ones_replaced(imports):
    typed = "property_insurance,2017,7,=mine\nbonds,2017-12,,later\ntransmission_om,2017,,\n"
    saved(imports.case, "ledger.csv", LEDGER + typed)
    imports(journal("560,1", "924,2", "427,3"))
    assert "The typed $7.00 for 2017 was kept, although the journal gives $2.00" in imports.said
    imports(journal("560,5"))
    first = (imports.case / "ledger.csv").read_bytes()
    imports(journal("560,5"))
    assert (imports.case / "ledger.csv").read_bytes() == first
    assert b"bonds,2017-12,,,,later" in first
    assert ledger(imports) == [("property_insurance", "2017", 7), ("transmission_om", "2017", 5)]
    assert read_case(imports.case).ledger[0].note == "=mine"
    assert len(list(imports.case.iterdir())) == 2


@pytest.mark.parametrize("item", ["transmission_om", "om_exclusions"])
def test_an_imported_row_that_was_edited_counts_as_typed(imports, item):
    imports(journal("560,5"), rule(item, "560"))
    path = imports.case / "ledger.csv"
    path.write_bytes(path.read_bytes().replace(b",5.00,", b",6,"))
    imports(journal("560,5"), rule(item, "560"))
    assert ledger(imports) == [(item, "2017", 6)]


def test_a_second_journal_leaves_the_first_one_s_other_items(imports):
    imports(journal("560,1", "427,2"))
    imports(journal("560,4"), name="second.csv")
    assert [amount for *_, amount in ledger(imports)] == [2, 4]
    assert "another journal are replaced" in imports.said


def test_a_workbook_ledger_is_kept_beside_the_new_one(imports):
    book = xlsx_bytes([["In thousands"], ["item", "Dec-17"], ["bonds", 1.5]])
    saved(imports.case, "ledger.xlsx", book)
    imports(journal("560,1"))
    assert ledger(imports) == [("bonds", "2017-12", 1500), ("transmission_om", "2017", 1)]
    assert (imports.case / "ledger-before-import.xlsx").read_bytes() == book


def test_a_ledger_with_problems_or_a_dry_run_changes_nothing(imports):
    imports(journal("560,1"), None, "--dry-run")
    assert ledger(imports) == []
    saved(imports.case, "ledger.csv", LEDGER + "bnds,2017-12,1,\n")
    assert "bnds" in imports.refusal(journal("560,1"))


def test_the_sample_leaves_the_example_s_btrr_as_it_is(run, example, tmp_path):
    sample, mapping = tmp_path / "sample.csv", tmp_path / "map.toml"
    statuses = [run("import", *a).status for a in (("sample", sample), *[("map", mapping)] * 2)]
    assert statuses == [0, 0, 2]
    result = run("import", "journal", sample, "--map", mapping, "--case", example)
    assert "Lobbying retainer" in result.out
    assert ("transmission_om", Decimal(87095508)) in [
        (e.item, e.amount) for e in read_case(example).ledger
    ]
    assert "809,212,166.34" in run("calc", example).out
