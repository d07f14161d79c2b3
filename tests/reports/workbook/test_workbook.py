import io
import re
import zipfile
from datetime import datetime
from decimal import Decimal

import pytest

import to4
from reports.workbook import render
from statements import Book, Finding, Role
from tests.libreoffice import named_cell
from tests.reports.workbook import books
from tests.support import EXAMPLE
from to4.formula.parameters import PARAMETERS

# XlsxWriter warns, and carries on, where it leaves something out.
pytestmark = pytest.mark.filterwarnings("error")
OLD_FUNCTIONS = {"SUM", "AVERAGE", "MIN", "MAX", "IF", "NA", "ABS", "ROUND", "PMT", "YEAR", "MONTH"}
OLD_FUNCTIONS |= {"POWER", "LN", "INT", "SMALL", "IRR", "CHOOSE", "SUMPRODUCT", "ISERROR"}


@pytest.fixture(scope="module")
def filing():
    return to4.calculate(EXAMPLE).document


@pytest.fixture(scope="module")
def workbook(filing):
    return books.opened(filing)


@pytest.fixture(scope="module")
def cells(filing, workbook):
    return books.cells_of(workbook, filing.values.book)


def visible(workbook):
    return [sheet for sheet in workbook if sheet.sheet_state == "visible"]


def every_cell(sheets):
    return [cell for sheet in sheets for row in sheet.iter_rows() for cell in row]


def test_the_same_document_gives_the_same_bytes(filing):
    content = render(filing)
    assert content == render(to4.calculate(EXAMPLE).document)
    archive = zipfile.ZipFile(io.BytesIO(content))
    assert {each.date_time[0] for each in archive.infolist()} == {1980}
    assert set(re.findall(rb">(\d{4})-\d\d-\d\dT", archive.read("docProps/core.xml"))) == {b"1980"}


def test_cached_values_are_ours(filing, tmp_path):
    (tmp_path / "filing.xlsx").write_bytes(render(filing))
    assert books.differences(tmp_path / "filing.xlsx", filing.values) == {}


def test_computed_cells_are_formulas_and_only_given_ones_are_numbers(filing, workbook, cells):
    lines = filing.values.book.lines
    assert {id for id, cell in cells.items() if cell.data_type == "f"} == {
        id for id, line in lines.items() if line.expr is not None
    }
    numbers = {cell for cell in every_cell(workbook) if isinstance(cell.value, int | float)}
    assert numbers <= {cells[id] for id, line in lines.items() if line.expr is None}


def test_colours_are_the_tariffs(filing, cells):
    colours = {Role.INPUT: "FFCCFFCC", Role.REPEAT: "FFFFFF99"}
    for id, cell in cells.items():
        assert cell.fill.fgColor.rgb == colours.get(filing.values.book.lines[id].role, "00000000")


def test_each_sheet_has_the_notice_a_frozen_header_and_a_print_set_up(filing, workbook):
    assert workbook.sheetnames[0] == "Summary"
    assert "AN" not in workbook.sheetnames
    for sheet in visible(workbook):
        assert sheet["A3"].value == filing.notices[0]
        assert sheet.freeze_panes
        assert sheet.print_title_rows
        assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_the_summary_has_a_chart_and_a_link_to_each_statement(filing, workbook):
    summary = workbook["Summary"]
    links = {cell.hyperlink.location for cell in every_cell([summary]) if cell.hyperlink}
    assert links >= {f"'{each.key}'!A1" for each in filing.statements[1:] if each.used}
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(io.BytesIO(render(filing))).namelist()


def test_parameters_and_results_are_names_and_long_tables_have_none(workbook, cells):
    for id in ("btrr_eu", "fc", "readings.fees", *PARAMETERS):
        assert named_cell(workbook, id) is cells[id]
    assert named_cell(workbook, "transmission_plant.2017_06") is cells["transmission_plant.2017-06"]
    assert not [name for name in workbook.defined_names if name.startswith("forecast.")]


def test_adjacent_operands_are_a_range(cells):
    first, last = (cells[f"transmission_plant.{month}"] for month in ("2016-12", "2017-12"))
    assert cells["transmission_plant"].value == f"=AVERAGE({first.coordinate}:{last.coordinate})"


def test_formats_follow_units(cells):
    assert cells["btrr_eu"].number_format == '"$"#,##0_);\\("$"#,##0\\)'
    assert cells["return_on_equity"].number_format.startswith("#,##0.0000%")
    assert isinstance(cells["forecast.1.month"].value, datetime)


def test_each_input_has_validation_and_its_source_in_its_row(filing, cells):
    kinds = {"choice": "list", "month": "date"}
    for line in (each for each in filing.values.book.lines.values() if each.is_editable):
        cell = cells[line.id]
        rules = cell.parent.data_validations.dataValidation
        (rule,) = (rule for rule in rules if cell.coordinate in rule.sqref)
        assert rule.type == kinds.get(line.unit.kind, "decimal")
        row = " ".join(str(each.value) for each in cell.parent[cell.row])
        assert (f"row {line.source.row}" if line.source.row else line.source.text) in row


def test_formulas_are_within_excels_limits_and_use_only_old_functions():
    for make in (books.beyond_limits, books.every_operator):
        workbook = books.opened(books.document(make()[0]))
        for formula in (cell.value for cell in every_cell(workbook) if cell.data_type == "f"):
            assert len(formula) <= 8192
            assert formula.count(",") < 255
            assert formula.count("(") <= 64
            assert set(re.findall(r"([A-Z.]+)\(", formula)) <= OLD_FUNCTIONS


def test_awkward_keys_and_ids_get_valid_names_of_their_own():
    book = Book()
    keys = ("Summary", "SUMMARY", "History", "a[1]:*?/\\'", "x" * 40, "x" * 41, " ", "Manifest")
    sheet, *_ = (book.statement(key, key) for key in keys)
    ids = ("a b", "a_b", "A_B", "A1", "r", "R1C1", "2017", "true", "café", "é" * 300)
    for id in ids:
        sheet.input(id, id, Decimal(1), books.SOURCE)
    workbook = books.opened(books.document(book))
    assert workbook.sheetnames == [
        "Summary", "SUMMARY_2", "History_2", "a_1_______", "x" * 31, "x" * 29 + "_2", "Sheet",
        "Manifest", "Manifest_2",
    ]  # fmt: skip
    labels = {
        name: named_cell(workbook, name).offset(0, -1).value for name in workbook.defined_names
    }
    names = ("a_b_2", "a_b", "A_B_3", "_A1", "_r", "_R1C1", "_2017", "_true", "café", "é" * 255)
    assert labels == dict(zip(names, ids, strict=True))


def test_users_text_stays_text():
    document = books.awkward_text()
    workbook = books.opened(document)
    for name in ("Summary", "Findings"):
        found = every_cell([workbook[name]])
        assert not [cell for cell in found if cell.data_type == "f"]
        assert {str(cell.value).strip() for cell in found} >= set(books.AWKWARD)
        assert not [cell for cell in found if cell.hyperlink and cell.hyperlink.target]
    assert max(len(str(cell.value)) for cell in every_cell(workbook)) <= 32_767
    charts = zipfile.ZipFile(io.BytesIO(render(document))).read("xl/charts/chart1.xml").decode()
    assert all(each.startswith("'Chart data'!") for each in re.findall("<c:f>(.*?)<", charts))


def test_a_waterfall_is_stacked_rightly_across_zero():
    sheet = books.opened(books.awkward_text(), data_only=True)["Chart data"]
    rows = [row[1:6] for row in sheet.iter_rows(values_only=True) if isinstance(row[2], float)]
    assert rows[:4] == [
        (10, 10, 0, 10, 0),
        (-15, -5, 0, 10, -5),
        (20, 15, 0, 15, -5),
        (1, 16, 15, 1, 0),
    ]


def test_findings_are_listed_unless_a_statement_lists_them():
    book = Book()
    book.statement("Summary", "Summary")
    finding = Finding("check", "warning", "It is odd.", effect=Decimal(-1200))
    document = books.document(book, findings=[finding])
    assert books.opened(document)["Findings"]["C4"].value == "It is odd. Effect: -$1,200."
    book.statement("Findings", "Findings").note("Its own list.")
    assert books.opened(document).sheetnames == ["Summary", "Findings", "Manifest"]
