"""Each function and operator against LibreOffice, as a value and as a line."""

import math
from pathlib import Path

import numpy
import pytest

from form1_inputs.spreadsheet.contents import CellError
from form1_inputs.spreadsheet.reader import read_spreadsheet
from statements.arrays import evaluate_arrays
from tests.form1_inputs.spreadsheet.making import model_of, unsettled, workbook
from tests.libreoffice import recalculate

CASES = Path(__file__).with_name("formula_cases.txt").read_text("utf-8").splitlines()[1:]
FORMULAS = {f"S!L{row}": formula for row, formula in enumerate(CASES, 50)}
COLUMNS = {
    "A": [4, 3, 2.56, -7.5, 0, 11],
    "B": [None, "text", "12", True, "=NA()", '=""'],
    "C": [10, 20, 30, 40, 50, 60],
    "D": ["plant", "tax", "Plant", "wages", "tax", "plant"],
    "E": [43496, 43524, 43830, 43921, 44196, 44620],
    "F": [0.07],
    "G": [2],
    "H": [1, 2, "=SUBTOTAL(9,H1:H2)", 4, None, "=IF(A5=0,0,1/(A5-2))"],
    "I": [-100, 20, 30, 40, "=A1*5", 10],
}
DATA = {f"S!{c}{n}": v for c, values in COLUMNS.items() for n, v in enumerate(values, 1)}
DATA |= {"S!H30": 100, "One!A1": 1, "One!A2": 2, "It's two!A1": 30, "Three!A1": 400}
CHANGES = [
    {"S!A1": 6.5, "S!A3": 8.25, "S!F1": 0.11, "S!C6": 75, "One!A1": 9},
    {"S!A2": 9, "S!A4": 2.5, "S!A5": 2, "S!G1": 3},
    {"S!B1": 5, "S!A9": 1000, "S!D1": "tax"},
]


def extras(book):
    book.get_worksheet_by_name("S").set_row(29, options={"hidden": True})
    columns = [{"header": each} for each in ("Item", "Amount", "Share")]
    table = {"name": "Costs", "columns": columns, "data": [["a", 5, 0.5], ["b", 7, 0.25]]}
    book.get_worksheet_by_name("Three").add_table("C1:E3", table)
    names = {"amounts": "S!$A$1:$A$6", "rate": "S!$F$1", "doubled": "S!$A$1*2"}
    for name, meaning in (names | {"One!local": "One!$A$2"}).items():
        book.define_name(name, f"={meaning}")


@pytest.fixture(scope="module")
def model():
    return model_of(DATA | FORMULAS, extras)


@pytest.fixture(scope="module")
def answers(soffice, tmp_path_factory):
    """LibreOffice's value of each formula, as it stands and after each of the changes."""
    folder = tmp_path_factory.mktemp("functions")
    paths = [folder / f"{number}.xlsx" for number in range(len(CHANGES) + 1)]
    for path, changes in zip(paths, [{}, *CHANGES], strict=True):
        path.write_bytes(workbook(DATA | FORMULAS | changes, extras))
    books = map(read_spreadsheet, recalculate(soffice, paths, folder))
    return [{id: book.cell(id).value for id in FORMULAS} for book in books]


def agrees(ours, theirs):
    """LibreOffice saves a truth as a number, and has errors of its own."""
    if isinstance(ours, float | bool) and isinstance(theirs, float | bool):
        return math.isclose(ours, theirs, rel_tol=1e-9, abs_tol=1e-12)
    return ours == theirs or (isinstance(ours, CellError) and isinstance(theirs, CellError))


def differences(values, answers):
    return [
        (FORMULAS[id], value, answers[id])
        for id, value in values.items()
        if not agrees(value, answers[id])
    ]


def test_every_formula_is_worked_as_libreoffice_works_it(model, answers):
    assert {FORMULAS[id]: reason for id, reason in model.held.items()} == {}
    assert differences({id: model.base.value(id) for id in FORMULAS}, answers[0]) == []


@pytest.mark.parametrize("number", range(len(CHANGES)))
def test_a_change_is_worked_as_libreoffice_works_it(model, answers, number):
    changed = model.changed(CHANGES[number])
    assert changed.uncertain == []
    assert differences({id: changed.value(id) for id in FORMULAS}, answers[number + 1]) == []


@pytest.mark.parametrize("number", range(2))
def test_a_line_is_right_under_a_change_unless_it_is_uncertain(model, answers, number):
    lines = model.base.lines()
    ids = list(lines.book.lines)
    assert [id for id in FORMULAS if id in ids and lines.book.lines[id].expr is None] == []
    varied = {id: numpy.array([float(value)]) for id, value in CHANGES[number].items()}
    found = {id: float(each[0]) for id, each in evaluate_arrays(lines.values, varied, ids).items()}
    moved = [id for id in ids if not math.isclose(found[id], lines.values[id])]
    numeric = FORMULAS.keys() & found.keys()
    sure = numeric - unsettled(lines, moved)
    values = {id: CellError("") if math.isnan(found[id]) else found[id] for id in sure}
    assert differences(values, answers[number + 1]) == []
    assert len(sure) > 0.75 * len(numeric)


# Where LibreOffice 7 lacks the function or departs from Excel; worked by hand from Excel's rules.
@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ('=XLOOKUP("tax",D1:D6,C1:C6)', 20),
        ('=XLOOKUP("tax",D1:D6,C1:C6,,0,-1)', 50),
        ('=XLOOKUP("t*",D1:D6,C1:C6,"none")', "none"),
        ('=XLOOKUP("w*",D1:D6,C1:C6,,2)', 40),
        ("=XLOOKUP(3.5,A1:A6,C1:C6,,-1)+XLOOKUP(3.5,A1:A6,C1:C6,,1)/100", 20.1),
        ("=SUM(XLOOKUP(10,A1:C1,A2:C3))", 50),
        ('=MATCH("20",C1:C6,0)', CellError("#N/A")),
        ("=SUM(Costs[[Amount]:[Share]])+COUNTA(Costs[#Headers])+ROWS(Costs[#All])", 18.75),
        ("=XMATCH(30,C1:C6)", 3),
        ("=LET(_xlpm.x,A1*2,_xlpm.x+_xlpm.x)", 16),
        ('=SUM(A4:B4)+SUM(TRUE,"3")', -3.5),
        ("=B4=1", False),
        ("=B4>B2", True),
        ("=B4&1E+21&0.00001", "TRUE1E+210.00001"),
        ('=COUNTIF(B1:B6,12)&COUNTIF(B1:B6,"")&COUNTIF(B1:B6,"=")', "121"),
        ('="2019-03-01"+1', 43526),
        ("=YEAR(0)&DAY(0)&DATE(1900,3,1)", "1900061"),
        # 0.5, 1 and 1 times 1.25/14 of what is left leave 0.792374; after 3.5, straight line.
        ("=VDB(1,0,14,2.5,3.5,1.25)", 0.07074765),
        ("=VDB(1,0,14,13.5,14,1.25)", 0.03436315),
        ("=0^0", CellError("#NUM!")),
        ("=(-8)^0.5", CellError("#NUM!")),
        ("=1E+308*10", CellError("#NUM!")),
        ("=0^-1", CellError("#DIV/0!")),
        ("=B6+1", CellError("#VALUE!")),
        ("=A1:A3*2", CellError("#VALUE!")),
        ("=INDEX(A1:A3,4)", CellError("#REF!")),
        ("=VLOOKUP(10,C1:D6,3,0)", CellError("#REF!")),
        ("=S!#REF!+#REF!A1", CellError("#REF!")),
        ("=1/0+B5", CellError("#DIV/0!")),
        ("=1.1-1-0.1", 0),
    ],
)
def test_excels_own_rules(formula, expected):
    value = model_of(DATA | {"L50": formula}, extras).base.value("S!L50")
    assert value == (pytest.approx(expected) if type(expected) is float else expected)


def test_a_tables_own_row():
    cells = {"Three!F2": "=Costs[[#This Row],[Amount]]*2", "Three!F3": "=Costs[@Share]"}
    base = model_of(DATA | cells, extras).base
    assert [base.value(id) for id in cells] == [10, 0.25]


def test_a_range_in_arithmetic_gives_the_cell_in_the_formulas_own_row():
    model = model_of({"A1": 1, "A2": 20, "B2": "=A:A*2"})
    assert model.base.value("S!B2") == 40
    assert model.base.lines().values["S!B2"] == 40
