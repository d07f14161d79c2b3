"""What another program or another country saved is not taken for a stale value."""

import io
import zipfile

import numpy
import pytest

from tests.form1_inputs.spreadsheet.making import model_of, opened, unsettled, workbook

APRIL_1, JANUARY_4, MAY_2, FEBRUARY_5 = 43556, 43469, 43587, 43501
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
LINK = f"""<externalLink xmlns="{MAIN}"><externalBook>
<sheetNames><sheetName val="Far"/></sheetNames>
<definedNames><definedName name="Own" refersTo="='Far'!$B$2" sheetId="0"/></definedNames>
<sheetDataSet><sheetData sheetId="0"><row r="2"><cell r="B2"><v>7</v></cell></row></sheetData>
</sheetDataSet></externalBook></externalLink>"""


@pytest.mark.parametrize(("saved", "later"), [(APRIL_1, MAY_2), (JANUARY_4, FEBRUARY_5)])
def test_the_saved_values_say_whether_a_date_in_a_text_has_its_day_first(saved, later):
    model = model_of({"A1": "01/04/2019", "B1": ("=A1+0", saved)})
    assert (model.held, model.findings) == ({}, [])
    assert model.changed({"S!A1": "02/05/2019"}).value("S!B1") == later


def test_a_date_in_a_criterion_may_have_its_day_first():
    assert model_of({"A1": MAY_2, "B1": ('=COUNTIF(A1:A2,">13/04/2019")', 1)}).held == {}


def test_a_date_that_fits_neither_order_is_stale():
    assert model_of({"A1": "01/04/2019", "B1": ("=A1+0", 9)}).disagreeing == {"S!B1": JANUARY_4}


def test_another_kind_of_error_is_not_stale():
    assert model_of({"A1": -4, "B1": ("=SQRT(A1)", "#VALUE!")}).findings == []


def linked(cells):
    """The cells in a workbook with a link, whose sheet Far has 7 under the name Own."""
    additions = {
        "</sheets>": '</sheets><externalReferences><externalReference r:id="far"/>'
        "</externalReferences>",
        "</Relationships>": f'<Relationship Id="far" Type="{RELATIONS}/externalLink" '
        'Target="link.xml"/></Relationships>',
    }
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(cells))) as old, zipfile.ZipFile(copy, "w") as new:
        new.writestr("xl/link.xml", LINK)
        for name in old.namelist():
            text = old.read(name).decode()
            for end, longer in additions.items() if "workbook.xml" in name else ():
                text = text.replace(end, longer)
            new.writestr(name, text)
    return opened(copy.getvalue())


def test_what_a_closed_workbook_cannot_give_is_held_and_not_stale():
    model = linked(
        {
            "A1": ("=[1]Far!Own*2", 14),
            "A2": ("=[1]Far!Unknown", 5),
            "A3": ("=OFFSET([1]Far!B2,0,0)", "#VALUE!"),
        }
    )
    assert (list(model.held), model.findings) == (["S!A2", "S!A3"], [])


def test_a_half_that_was_rounded_down_is_live_in_its_line_too():
    model = model_of({"A1": 50, "B1": 0.29, "C1": ("=ROUND(A1*B1,0)", 14), "D1": ("=C1*2", 28)})
    lines = model.base.lines()
    assert model.held == {}
    assert unsettled(lines, ["S!A1"]) == set()
    assert lines.values["S!D1"] == 28
    results, _ = model.base.sweep({"S!A1": numpy.array([51.0, 100.0])}, ["S!D1"])
    assert list(results["S!D1"]) == [30, 58]


def test_ranges_that_grow_row_by_row():
    values = [row * 7 % 11 for row in range(120)]
    formula = (
        '=COUNTIF(A$1:A{0},A{0})+1000*COUNTIF(A$1:A{0},"<"&A{0})+1e6*SUMIF(A$1:A{0},">5")'
        "+COUNTIF(A$1:A$40,3)/10"
    )
    cells = {f"A{row}": value for row, value in enumerate(values, 1)}
    model = model_of(cells | {f"B{row}": formula.format(row) for row in range(1, 121)})
    for recalculation, first in ((model.base, values[0]), (model.changed({"S!A1": 9}), 9)):
        values[0] = first
        for row, value in enumerate(values, 1):
            above = values[:row]
            expected = above.count(value) + 1000 * sum(each < value for each in above)
            expected += 1e6 * sum(each for each in above if each > 5) + values[:40].count(3) / 10
            assert recalculation.value(f"S!B{row}") == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(("saved", "stale"), [(200.00000002, []), (200.01, ["S!C1"])])
def test_what_iteration_leaves_unsettled_is_not_stale(saved, stale):
    model = model_of({"A1": ("=90+B1", 100), "B1": ("=A1/10", 10), "C1": ("=A1*2", saved)})
    assert list(model.disagreeing) == stale
