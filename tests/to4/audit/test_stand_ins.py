"""The whole review of each stand-in, against its key of faults as LibreOffice priced them."""

import pytest

from tests.to4.audit.stand_ins import BOOKS, faults, planted
from to4.audit.auditor import audit_workbook

FAULTS = faults("nothing")
NAMES = {"typed-over": "typed_over", "short-sum": "short_range", "short-average": "short_range"}


@pytest.mark.parametrize("name", BOOKS)
def test_a_sound_workbook_has_only_notes(name):
    findings = audit_workbook(planted(name)).findings
    assert [str(each) for each in findings if each.severity != "note"] == []


@pytest.mark.parametrize("cell", ["Nonlevelized-IOU!J10", "Nonlevelized-IOU!J147"])
def test_a_number_typed_into_the_main_chain_does_not_change_which_cell_is_the_result(cell):
    sound, faulty = planted("attachment-o"), planted("attachment-o", cell, "150000000")
    (found,) = (each for each in audit_workbook(faulty).findings if each.cell)
    assert faulty.result == "Nonlevelized-IOU!J22"
    assert float(found.effect) == pytest.approx(150_000_000 - sound.values.value(cell), abs=1)


@pytest.mark.parametrize(("name", "fault"), FAULTS, ids=[row["fault"] for _, row in FAULTS])
def test_a_fault_is_found_at_its_cell_alone_and_priced(name, fault):
    findings = audit_workbook(planted(name, fault["cell"], fault["content"])).findings
    (found,) = (each for each in findings if each.cell and each.severity != "note")
    assert found.cell == fault["cell"]
    assert found.check == NAMES.get(fault["kind"], found.check)
    # What an external link should have been cannot be known.
    if fault["kind"] != "external-link":
        assert float(found.effect) == pytest.approx(float(fault["effect"]), rel=0.01)
