"""The packaged tables, and the live workbooks."""

from datetime import date
from decimal import Decimal

from openpyxl import load_workbook

from form1_inputs.tac.metered import read_metered
from form1_inputs.tac.owners import read_owners
from tests.libreoffice import recalculate
from tests.to4.tac.helpers import PACKAGED, refusal, table, tac
from to4.tac.rates import rates_document
from to4.tac.refund import refund_document
from to4.tac.schedule import Rules, Schedule


def test_the_example_chains_from_hourly_load_and_stays_marked(run, tmp_path):
    assert run("tac", "example", tmp_path).status == 0
    table(tmp_path / "caps.csv", "mine")
    assert "caps.csv: It is there already" in refusal(run, "example", tmp_path)
    peaks = tac(run, "peaks", tmp_path / "hourly-load.csv", "--out", tmp_path, "--format", "csv")
    assert peaks.findings("gap") == []
    metered = tmp_path / "metered.csv"
    compared = tac(run, "compare", metered, "--trr", tmp_path / "requirements.csv")
    settled = tac(run, "settle", tmp_path / "owners-2017.csv", metered, "--hybrid")
    for result in (peaks, compared, settled):
        assert result.data["notices"][-1].startswith("ILLUSTRATIVE")


def test_workbooks_recalculate_to_the_same_figures(run, soffice, tmp_path):
    old, new = PACKAGED / "owners-2008.csv", PACKAGED / "owners-2017.csv"
    refund = (PACKAGED / "owners-2008-billed.csv", old, PACKAGED / "metered-2008.csv")
    commands = {
        "rates": ("rates", old, "--on", "2008-04-22"),
        "settlement": ("settle", new, PACKAGED / "metered-2017.csv", "--hybrid"),
        "refund": ("refund", *refund, "--from", "2009-02-10", "--through", "2009-10-30"),
        "trba": ("trba", PACKAGED / "trba-2018.csv"),
    }
    for command in commands.values():
        tac(run, *command, "--out", tmp_path, "--format", "xlsx")
    paths = [tmp_path / f"{name}.xlsx" for name in commands]
    for path, again in zip(paths, recalculate(soffice, paths, tmp_path), strict=True):
        ours, theirs = (load_workbook(each, data_only=True) for each in (path, again))
        cells = [cell for sheet in ours for row in sheet.iter_rows() for cell in row]
        numbers = [cell for cell in cells if isinstance(cell.value, int | float)]
        assert len(numbers) > 200
        for cell in numbers:
            value = theirs[cell.parent.title][cell.coordinate].value
            assert abs(Decimal(value - cell.value)) < Decimal("0.0001"), (path.name, cell)


def schedule(name):
    return Schedule(read_owners(PACKAGED / name), Rules.read())


def test_a_what_if_is_held_to_what_a_table_may_say():
    bounds = rates_document(schedule("owners-2008.csv"), date(2008, 3, 1)).bounds
    assert bounds["2008-03-01.existing_hv_trr.Vernon"] == (None, None)
    assert bounds["2008-03-01.gross_load_mwh.Vernon"] == bounds["cap.SDGE"] == (0, None)
    assert bounds["2008-03-01.gross_load_mwh.Atlantic P15"] == (0, 0)
    assert (0, 1) in bounds.values()


def test_a_refund_leaves_its_settlements_off_paper():
    tables = schedule("owners-2008-billed.csv"), schedule("owners-2008.csv")
    metered = read_metered(PACKAGED / "metered-2008.csv")
    document = refund_document(*tables, metered, first=date(2009, 3, 1))
    printed = [each.key for each in document.statements if each.printed]
    assert printed == ["TAC", "Refunds", "Parameters"]
