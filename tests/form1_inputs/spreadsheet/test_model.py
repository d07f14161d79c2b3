"""Live, held and uncertain cells, and what an audit asks of a model."""

from decimal import Decimal

import numpy
import pytest

from form1_inputs.spreadsheet.addresses import CellRange, relative_form, translate
from form1_inputs.spreadsheet.contents import CellError
from statements import InputError
from statements.attribution import attribute
from statements.trace import explain
from tests.form1_inputs.spreadsheet.making import model_of, unsettled

CHAIN = {"A1": 2, "A2": ("=A1*10", 20), "A3": ("=A2+1", 21), "B1": 5, "B2": ("=B1+A9", 5)}
TABLE = {"A1": 1, "A2": 2, "B1": 10, "B2": 20, "C1": 1, "D1": "=VLOOKUP(C1,A1:B2,2,0)*2"}


def checks(model):
    return [each.check for each in model.findings]


def test_a_sound_workbook_is_wholly_live():
    model = model_of(CHAIN)
    assert (model.held, model.findings, model.summary()) == ({}, [], "All 3 formulas are live.")
    changed = model.changed({"S!A1": Decimal("2.5")})
    assert (changed.number("S!A3"), changed.moved) == (26, ["S!A1", "S!A2", "S!A3"])
    assert model.base.figures()["S!A3"] == 21


def test_a_stale_cell_is_held_alone_and_can_be_recalculated():
    model = model_of(CHAIN | {"A1": 3})
    assert model.held == {"S!A2": "its formula gives 30, but 20 was saved"}
    assert (checks(model), model.base.value("S!A3")) == (["stale_values"], 21)
    assert model.summary("S!A3").endswith("1 held; the result depends on S!A2.")
    assert model.changed({"S!A1": 4}).uncertain == ["S!A2", "S!A3"]
    assert model.changed({"S!B1": 4}).uncertain == []
    assert model.changed({"S!A1": 4, "S!A2": 7}).uncertain == []
    fresh = model.recalculated()
    assert (fresh.held, fresh.refreshed, fresh.base.value("S!A3")) == ({}, ["S!A2"], 31)


@pytest.mark.parametrize("saved", ["", 0])
def test_formulas_without_values_are_worked_and_said_to_be_unchecked(saved):
    cells = {"A1": 2, "A2": ('=INDIRECT("A"&A1+1)+1', saved), "A3": ("=A4*3", saved)}
    model = model_of(cells | {"A4": ("=A1+1", saved)})
    assert (model.base.value("S!A2"), model.held, checks(model)) == (10, {}, ["no_saved_values"])


def test_what_cannot_be_worked_and_has_no_value_gives_no_figure_even_through_iferror():
    model = model_of({"A1": "=TODAY()", "A2": "=IFERROR(A1,0)", "A3": "=1+1"})
    assert (list(model.held), model.base.figures()) == (["S!A1", "S!A2"], {"S!A3": 2})


def test_a_cent_in_a_billion_disagrees_but_the_digits_lost_in_saving_do_not():
    cells = {"A1": 123456789.123457, "A2": 123456789.1, "A3": ("=A1-A2", 0.0234567)}
    cells |= {"B1": ("=A1*2", 246913578.26), "B2": ("=1/A1", 8.2e-9)}
    assert list(model_of(cells).held) == ["S!B1", "S!B2"]


def test_an_exact_half_may_have_been_rounded_either_way():
    cells = {"A1": 922_500, "A2": 0.0042, "B3": ("=ROUND(A1*A2+0.1,0)", 3874)}
    cells |= {"B1": ("=ROUND(A1*A2,0)", 3874), "B2": ("=ROUND(A1*A2,0)", 3875)}
    assert list(model_of(cells).held) == ["S!B3"]


def test_a_circle_is_held_and_uncertain_only_when_reached():
    cells = {"A1": 10, "A2": ("=A1+A3", 20), "A3": ("=A2/2", 10), "A4": ("=A3+B1", 11), "B1": 1}
    model = model_of(cells | {"C1": ("=ROW(C1)", 1)})
    assert model.held == dict.fromkeys(["S!A2", "S!A3"], "it is part of a circular reference")
    assert model.changed({"S!A1": 11}).uncertain == ["S!A2", "S!A3", "S!A4"]
    assert model.changed({"S!B1": 2}).uncertain == []
    assert unsettled(model.base.lines(), ["S!A1"]) == {"S!A2", "S!A3", "S!A4"}


def test_a_change_that_takes_an_unworkable_branch_is_uncertain():
    model = model_of({"A1": 0, "A2": ("=IF(A1>0,MYMACRO(A1),5)", 5), "A3": ("=A2+1", 6)})
    assert (model.held, model.changed({"S!A1": -1}).uncertain) == ({}, [])
    assert model.changed({"S!A1": 1}).uncertain == ["S!A2", "S!A3"]
    assert model.base.sweep({"S!A1": numpy.array([-1.0, 1])}, ["S!A3"])[1]["S!A3"].tolist() == [
        0,
        1,
    ]


def test_any_change_may_reach_a_held_cell_whose_references_are_unknown():
    model = model_of({"A1": 1, "B1": ('=INDIRECT("R1C1",FALSE)', 1), "B2": ("=B1", 1)})
    assert model.changed({"S!A1": 2}).uncertain == ["S!B1", "S!B2"]


def test_a_function_that_the_workbook_defines_may_read_any_cell():
    def define(book):
        book.define_name("taxed", "=_xlfn.LAMBDA(_xlpm.x,_xlpm.x*S!$A$1)")

    model = model_of({"A1": 2, "B1": ("=taxed(5)", 10)}, define)
    assert model.changed({"S!A1": 3}).uncertain == ["S!B1"]


def test_a_blank_in_a_held_cells_range_reaches_it():
    model = model_of({"A1": 1, "B1": ("=MYMACRO(A:A)", 1)})
    assert model.changed({"S!A900": 2}).uncertain == ["S!B1"]


def test_an_offset_that_moves_waits_for_the_cell_that_it_now_reads():
    cells = {"A1": 1, "A2": "=OFFSET(B1,A1,0)", "B2": 5, "B3": "=C9*2", "C9": "=A1+100"}
    assert model_of(cells).changed({"S!A1": 2}).value("S!A2") == 204


def test_a_line_watches_the_branch_to_an_offset_that_is_not_taken():
    cells = {"A1": 0, "A2": "=IF(A1>0,OFFSET(B1,1,0),7)", "B2": "=C1*2", "C1": 4}
    lines = model_of(cells).base.lines()
    assert lines.values["S!A2"] == 7
    results, _ = model_of(cells).base.sweep({"S!A1": numpy.array([0.0, 1])}, ["S!A2"])
    assert results["S!A2"].tolist() == [7, 8]


def test_blank_and_formula_cells_can_be_set_again_and_again():
    model = model_of(CHAIN | {"C1": ("=SUM(A:A)", 43)})
    changed = model.changed({"S!A9": 4}).changed({"S!A9": 6, "S!A2": 0}).changed({"S!A1": 1})
    assert [changed.value(id) for id in ("S!B2", "S!A3", "S!C1")] == [11, 1, 8]
    assert model.changed({"S!A1": None}).value("S!C1") == 1


def test_a_division_by_zero_spreads_as_an_error_until_it_is_caught():
    model = model_of({"A1": 2, "A2": "=1/A1", "A3": "=SUM(A1:A2)", "A4": "=IFERROR(A3,-1)"})
    changed = model.changed({"S!A1": 0})
    assert changed.errors() == {"S!A2": "#DIV/0!", "S!A3": "#DIV/0!"}
    assert changed.figures() == {"S!A1": 0, "S!A4": -1}
    assert changed.changed({"S!A1": 1}).value("S!A4") == 2
    results, _ = model.base.sweep({"S!A1": numpy.array([0.0, 1])}, ["S!A3", "S!A4"])
    numpy.testing.assert_equal(results, {"S!A3": [numpy.nan, 2], "S!A4": [-1, 2]})


def test_a_cell_can_be_given_another_formula():
    model = model_of(CHAIN)
    changed = model.changed({"S!A2": "=B2*3"})
    assert (changed.value("S!A3"), changed.changed({"S!B1": 1}).value("S!A3")) == (16, 4)
    assert model.changed({"S!A2": "=B2*3", "S!B1": 2}).value("S!A3") == 7
    assert changed.lines(["S!A3"]).values["S!A3"] == 16
    assert model.changed({"S!A2": "=1/0"}).value("S!A3") == CellError("#DIV/0!")


@pytest.mark.parametrize(
    ("content", "cause"),
    [("=A3", "circular"), ("=SUM(A:A)", "circular"), ("=1+(", "cannot be read"), (1e999, "number")],
)
def test_a_change_that_cannot_be_made_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        model_of(CHAIN).changed({"S!A2": content})


def test_a_settled_lookup_follows_its_table_and_is_unsettled_by_its_key():
    model = model_of(TABLE)
    lines = model.base.lines(["S!D1"])
    assert explain(lines.values, "S!D1").formula == "S!B1 × 2"
    assert (unsettled(lines, ["S!B1", "S!B2"]), unsettled(lines, ["S!C1"])) == (set(), {"S!D1"})
    results, doubts = model.base.sweep({"S!C1": numpy.array([1.0, 2, 3])}, ["S!D1"])
    numpy.testing.assert_equal((results["S!D1"], doubts["S!D1"]), ([20, 40, numpy.nan], [0] * 3))


def test_a_sweep_too_large_to_redo_marks_just_the_unsettled_scenarios():
    keys = numpy.tile([1.0, 2], 500_000)
    _, doubts = model_of(TABLE).base.sweep({"S!C1": keys}, ["S!D1"])
    assert (doubts["S!D1"] == (keys == 2)).all()


def test_a_change_is_attributed_through_the_lines():
    model = model_of({"A1": 2, "A2": 0, "A3": "=IFERROR(A1/A2,0)+ROUND(A1^2,1)"})
    before, after = (each.lines().values for each in (model.base, model.changed({"S!A2": 4})))
    effects = attribute(before, after, "S!A3", lambda line: line.id, lambda line: True)
    assert sum(effects.values()) == Decimal("0.5")


@pytest.fixture(scope="module")
def named():
    def define(book):
        book.define_name("ROE", "='It''s here '!$E$14")
        book.define_name("months", "=S!$A$1:$A$12")
        book.define_name("S!own", "=S!$B$2")

    return model_of({"A1": 1, "B3": "=SUM(months)*ROE+$A1", "It's here !E14": 0.1}, define)


@pytest.mark.parametrize("text", ["'It''s here '!$E$14", "it's here !e14", "It's here!E14", "roe"])
def test_a_cell_is_found_by_any_spelling(named, text):
    assert named.find(text) == "It's here !E14"
    assert named.find("own") == named.find("S!own") == "S!B2"


@pytest.mark.parametrize(
    ("text", "cause"),
    [("E14", "no sheet"), ("T!A1", "no sheet named"), ("months", "range"), ("ROEE", "mean ROE")],
)
def test_a_wrong_spelling_is_refused_with_a_hint(named, text, cause):
    with pytest.raises(InputError, match=cause):
        named.find(text)


def test_a_formulas_references_and_neighbours(named):
    assert named.references("S!B3")[0] == CellRange("S", 1, 1, 12, 1)
    assert named.precedents("S!B3") == ["S!A1", "It's here !E14"]
    assert named.dependents("S!A1") == ["S!B3"]
    assert named.translated("S!B3", "S!C5") == "=SUM(months)*ROE+$A3"


def test_only_references_move_when_a_formula_is_copied():
    formula = "=LOG10(A1)&\"B2\"&'Q1 A1'!$B2+Q1!C$3:D4+SUM(A:B,1:$2)+T[[A1]:[B1]]+1E5+TAX2019X"
    moved = "=LOG10(B2)&\"B2\"&'Q1 A1'!$B3+Q1!D$3:E5+SUM(B:C,2:$2)+T[[A1]:[B1]]+1E5+TAX2019X"
    assert translate(formula, 1, 1) == moved
    assert translate("=A1+B2", -1, 0) == "=#REF!+B1"
    assert relative_form("=$A2+C$1", 2, 2) == "=RC1+R1C[1]"


def test_a_long_chain_running_sums_and_lookups_stay_small():
    count = 1500
    cells = {f"A{n}": f"=A{n - 1}+1" for n in range(2, count + 1)} | {"A1": 1}
    cells |= {f"B{n}": f"=SUM($A$1:A{n})" for n in range(1, count + 1)}
    cells |= {f"C{n}": f"=VLOOKUP({n},A:B,2,0)" for n in range(1, count + 1)}
    model = model_of(cells)
    assert model.base.value(f"S!C{count}") == count * (count + 1) / 2
    assert model.changed({"S!A1": 2}).value(f"S!B{count}") == count * (count + 3) / 2
    assert sum(map(len, model.base.state.graph.precedents.values())) < 40 * count
    lines = model.base.lines()
    assert lines.values[f"S!C{count}"] == count * (count + 1) / 2
    assert sum(len(line.operands) for line in lines.book.lines.values()) < 60 * count


def test_formulas_that_would_never_end_are_held():
    def define(book):
        book.define_name("itself", "=itself+1")
        for level in range(40):
            book.define_name(f"level_{level}", f"=level_{level + 1}+level_{level + 1}")

    deep = "=" + "(" * 4000 + "1" + ")" * 4000
    cells = {
        "A1": ("=itself", 1),
        "A2": ("=level_0", 1),
        "A3": (deep, 2),
        "A4": ("=" + "-" * 8000 + "1", 2),
    }
    cells |= {"A5": ("=SUMPRODUCT(C1:ZZ99999*1)", 1), "A6": ("=" + "+".join(["B1"] * 2500), 1)}
    assert len(model_of(cells, define).held) == 6


def test_a_sum_written_out_over_hundreds_of_cells_is_live():
    cells = {f"A{n}": n for n in range(1, 251)}
    model = model_of(cells | {"B1": ("=" + "+".join(cells), 31_375)})
    assert model.held == {}
    assert model.base.lines().values.changed({"S!A1": Decimal(2)})["S!B1"] == 31_376


def test_sumproduct_reads_only_the_filled_cells_of_whole_columns():
    cells = {"A1": 2, "B1": 3, "A2": 5, "B3": "n/a", "A400000": 7, "B400000": 10}
    model = model_of(cells | {f"D{row}": "=SUMPRODUCT(A:A,B:B)" for row in range(1, 500)})
    assert model.changed({"S!B2": 100}).value("S!D499") == 576
    assert model.base.lines().values["S!D499"] == 76
