"""Dated parameters, a case's own lines and deferred taxes: their rules, and their bad input."""

from decimal import Decimal

import pytest

import to4
from form1_inputs.case.reader import read_case
from statements import InputError, Source
from tests.cases import AMENDED_CASES, EXAMPLE_BTRR_EU, near
from tests.support import CASES, EXAMPLE, ROOT, copy_case, read_rows, replace_text
from tests.to4.formula.amended import (
    PART_ROWS,
    PARTS,
    RESERVE_ROWS,
    RESERVES,
    SETTLED_RETURN,
    TOTAL_ROWS,
    amend,
    with_everything,
)
from tests.to4.formula.separate import SeparateFiling
from to4 import api
from to4.cases.validation import validate

# The example's, from separate.py.
TRUE_UP, RATE_BASE = Decimal("8235367.10"), Decimal("3466113746.73")


def problems(case, **options):
    with pytest.raises(InputError) as refusal:
        to4.calculate(case, **options)
    return [str(each) for each in refusal.value.problems]


def checks(filing):
    return [each.check for each in filing.findings]


def test_a_return_settled_for_future_rates_leaves_the_true_up_alone(example):
    filing = to4.calculate(amend(example, SETTLED_RETURN))
    assert near(filing["true_up"], TRUE_UP)
    assert filing["return_on_equity"] == Decimal("0.106")
    assert near(filing["btrr_eu"], SeparateFiling(plain_fraction(example)).figures()["btrr_eu"])
    assert filing.findings == ()


def plain_fraction(case):
    replace_text(case / "case.toml", '"10.6%"', "0.106")
    return case


def test_a_date_within_a_month_counts_days():
    filing = to4.calculate(EXAMPLE, changes={"return_on_equity.2017-02-22": "12.05%"})
    months = [filing[f"true_up.terms.return_on_equity.2017-0{n}"] for n in (1, 2, 3)]
    assert months == [Decimal("0.1005"), Decimal("0.1055"), Decimal("0.1205")]  # 7 days of 28


@pytest.mark.parametrize("name", ["return_on_equity", "franchise_fee_rate", "uncollectible_rate"])
def test_a_plain_value_is_said_to_reach_the_true_up(name):
    (finding,) = to4.calculate(EXAMPLE, changes={name: "2%"}).findings
    assert (finding.severity, finding.name) == ("warning", name)
    assert "applies to both" in finding.message
    assert f"{name} = [{{ from = 2019-01-01, value = 0.02, docket" in finding.cure


def test_nothing_is_said_of_the_tariffs_value_or_with_no_true_up(example):
    assert to4.calculate(EXAMPLE, changes={"return_on_equity": "10.05%"}).findings == ()
    (example / "sales.csv").unlink()
    assert checks(to4.calculate(example, changes={"return_on_equity": "11%"})) == ["no_sales"]


def test_a_plain_change_replaces_the_dates_and_says_so(example):
    filing = to4.calculate(amend(example, SETTLED_RETURN), changes={"return_on_equity": "10.05%"})
    assert near(filing["btrr_eu"], EXAMPLE_BTRR_EU)
    assert checks(filing) == ["dates_replaced"]


def test_a_dated_change_keeps_a_plain_value_for_the_days_before(example):
    amend(example, "[parameters]\nreturn_on_equity = 0.11\n")
    filing = to4.calculate(example, changes={"return_on_equity.2019-01-01": "9%"})
    assert filing["return_on_equity"] == Decimal("0.09")
    assert near(filing["true_up"], SeparateFiling(example).figures()["true_up"])


def dated(*members, name="return_on_equity"):
    return f"[parameters]\n{name} = [\n" + "".join(f"  {{ {each} }},\n" for each in members) + "]\n"


JUNE = 'from = 2019-06-01, value = 0.1, docket = "ER19-1"'


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        (
            dated(JUNE, JUNE.replace("06", "05")),
            "row 8, return_on_equity: Its dates are out of order",
        ),
        (dated(JUNE, JUNE), "each date once"),
        (dated("from = 2019-06-01, value = 0.1"), "has no docket"),
        (dated('value = 0.1, docket = "ER19-1"'), "Add from = 2019-06-01"),
        (dated(JUNE.replace("2019-06-01", '"soon"')), "'soon'"),
        (dated(JUNE.replace("0.1", "10.6")), "Write a rate as a fraction"),
        (dated(f"{JUNE}, until = 2020-01-01"), "'until' is an unknown key"),
        (dated(), "Its list is empty"),
        (dated(JUNE, name="state_tax_rate"), "takes no dates"),
        (dated(JUNE, name="return_on_equty"), "Did you mean return_on_equity?"),
    ],
)
def test_bad_dates_are_refused(example, settings, said):
    (text,) = problems(amend(example, settings))
    assert said in text


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("state_tax_rate.2019-01-01", "one value"),
        ("return_on_equity.soon", "return_on_equity.before"),
    ],
)
def test_a_bad_dated_change_is_refused(name, said):
    (text,) = problems(EXAMPLE, changes={name: "5%"})
    assert said in text


def test_a_line_is_allocated_and_deducted(example):
    filing = to4.calculate(amend(example, RESERVES, RESERVE_ROWS))
    share = Decimal(50_000_000) * 21876816 / (158596529 - 39835260)
    assert near(filing["lines.unfunded_reserves"], share)
    assert near(filing["rate_base"], RATE_BASE - share, "0.01")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('authority = "ER19-0002"', "", "has no authority"),
        ('"two-point"', '"weekly"', "'weekly' is an unknown kind"),
        ('kind = "two-point"', "", "The key kind is missing"),
        ('"rate_base"', '"ratebase"', None),
        ('"rate_base"', '"expenses"', "Use one of: rate_base, pyrr"),
        ('"wages"', '"labor"', "unknown allocator"),
        ("deduct = true", 'deduct = "sometimes"', "Use one of: true, false"),
        ("deduct", "deducted", "Did you mean deduct?"),
    ],
)
def test_a_bad_line_is_refused_once_and_its_rows_are_not(example, old, new, said):
    amend(example, RESERVES.replace(old, new), RESERVE_ROWS)
    if said is None:
        assert to4.calculate(example).findings == ()
    else:
        (text,) = problems(example)
        assert said in text


@pytest.mark.parametrize("name", ["prepayments", "rate_base", "fees", "payrolltaxes", '"My line"'])
def test_a_line_cannot_take_a_name_that_is_in_use_or_unfit(example, name):
    texts = problems(amend(example, RESERVES.replace("unfunded_reserves", name)))
    assert ("small letter" if " " in name else "already the name of a built-in") in texts[0]


def test_a_case_toml_that_cannot_be_read_does_not_make_its_lines_unknown(example):
    replace_text(with_everything(example) / "case.toml", '"10.6%"', "10.6%")
    (text,) = problems(example)
    assert "is not valid TOML" in text


def test_no_id_of_any_worked_case_can_name_a_line(example):
    folders = [CASES / "cycle-1", CASES / "cycle-2-other-readings", *AMENDED_CASES]
    heads = set()
    results = list(map(to4.calculate, [*folders, with_everything(example)]))
    # The access charge puts its own lines in one book with the filing's.
    tac = ROOT / "to4" / "tac" / "example"
    for rules in ({}, {"hybrid": True}, {"hybrid": True, "annual_peak": 49900}):
        options = {"filing": example, "as_": "SDGE", **rules}
        results += [
            api.tac_rates(tac / "owners-2017.csv", **options),
            api.tac_settle(tac / "owners-2017.csv", tac / "metered-2019.csv", **options),
        ]
    own = {item.name for each in (*folders, example) for item in to4.load(each).own_items}
    for result in results:
        heads |= {id.partition(".")[0] for id in result if id[0].isalpha()} - own
    case = to4.load(example)
    lines = dict.fromkeys(heads, case.lines["unfunded_reserves"])
    lines = {name: line.model_copy(update={"source": Source(name)}) for name, line in lines.items()}
    findings = validate(case.model_copy(update={"lines": lines}))
    assert heads - {each.name for each in findings if each.check == "line_name"} == set()


def test_a_line_with_no_amounts_is_missing_and_an_estimate_says_that_it_takes_nil(example):
    (text,) = problems(amend(example, RESERVES))
    assert "Unfunded reserves is required, and is missing for 2016-12, 2017-12" in text
    filing = to4.calculate(to4.load(example, estimate=True))
    assert near(filing["btrr_eu"], EXAMPLE_BTRR_EU)
    assert {each.item for each in filing.case.stand_ins} == {"unfunded_reserves"}


def test_parts_give_what_their_totals_give(example, tmp_path):
    totals = amend(copy_case(example, tmp_path / "totals"), rows=TOTAL_ROWS)
    expected = SeparateFiling(totals).figures()["btrr_eu"]
    both = amend(copy_case(totals, tmp_path / "both"), PARTS, PART_ROWS)
    for case in (totals, amend(example, PARTS, PART_ROWS), both):
        filing = to4.calculate(case)
        assert near(filing["btrr_eu"], expected)
        assert filing["deferred_taxes.net.unexplained"] == 500_000
        assert filing.findings == ()
    assert filing["deferred_taxes.excess.repairs.unexplained"] == 500_000
    assert filing["deferred_taxes.excess.total.protected.closing"] == 296_000_000


@pytest.mark.parametrize("years", ["-5", "0", "0.0", "0.5"])
def test_an_amortization_period_is_above_zero(example, years):
    amend(example, PARTS.replace("= 25", f"= {years}"), PART_ROWS)
    if float(years) > 0:
        assert to4.calculate(example).case.deferred_taxes["repairs"].amortization_period == years
    else:
        assert "is not above zero" in problems(example)[0]


def test_a_total_that_differs_from_its_parts_is_used_with_a_warning(example):
    amend(example, PARTS, PART_ROWS + TOTAL_ROWS.replace("344500000", "345500000"))
    filing = to4.calculate(example)
    assert filing["excess_deferred_tax_liability"] == 347_750_000
    assert filing["deferred_taxes.not_itemized.closing"] == 1_000_000
    (finding,) = filing.findings
    assert "where its parts under [deferred_taxes] come to $344,500,000" in finding.message


def test_a_case_that_uses_none_has_no_work_paper_and_no_monthly_terms():
    book = to4.calculate(EXAMPLE).document.values.book
    assert "WP-10" not in [each.key for each in book.statements]
    assert not [id for id in book.lines if id.startswith(("true_up.terms.", "dated.", "lines."))]


def test_plant_that_an_older_import_left_out_is_pointed_out(example):
    replace_text(example / "form1.csv", "organization_and_franchises_plant", "form1_plant_302")
    filing = to4.calculate(example)
    assert near(filing["btrr_eu"], "809213861.46")  # the answer key of sdge-2017
    (finding,) = filing.findings
    assert (finding.severity, finding.name) == ("warning", "organization_and_franchises_plant")
    assert "$222,841" in finding.message


def test_the_next_cycle_keeps_the_amendments_and_opens_on_the_closing_balances(
    run, example, tmp_path
):
    assert run("next", with_everything(example), tmp_path / "seven").status == 0
    before, after = to4.load(example), read_case(tmp_path / "seven")

    def settings(case):
        records = [*case.lines.values(), *case.deferred_taxes.values()]
        records += case.dated_parameters["return_on_equity"]
        return [each.model_dump(exclude={"source"}) for each in records]

    assert settings(after) == settings(before)
    rows = read_rows(tmp_path / "seven" / "ledger.csv")
    amounts = {(row["item"], row["period"]): row["amount"] for row in rows}
    assert amounts["unfunded_reserves", "2017-12"] == "40000000"
    assert amounts["repairs", "2017-12"] == "48500000"
    assert amounts["unfunded_reserves", "2018-12"] == amounts["repairs_amortization", "2018"] == ""
