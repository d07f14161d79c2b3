"""The whole review of each stand-in, against its key of faults as LibreOffice priced them."""

from decimal import Decimal

import pytest

from form1_inputs.form1.cited import open_form1
from tests.support import REFERENCE, read_rows
from tests.to4.audit.stand_ins import BOOKS, faults, planted
from to4.audit.auditor import audit_workbook
from to4.audit.form1.discrepancies import review_citations

OTHERS = REFERENCE / "workbooks" / "other-layouts"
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


def test_a_column_headed_by_an_allocators_name_takes_no_other():
    findings = audit_workbook(planted("new-england", "WS 4!F17", "='WS 5'!$C$20")).findings
    (found,) = (each for each in findings if each.cell)
    assert (found.cell, found.expected) == ("WS 4!F17", "='WS 5'!C25")


@pytest.mark.parametrize(("name", "fault"), FAULTS, ids=[row["fault"] for _, row in FAULTS])
def test_a_fault_is_found_at_its_cell_alone_and_priced(name, fault):
    findings = audit_workbook(planted(name, fault["cell"], fault["content"])).findings
    (found,) = (each for each in findings if each.cell and each.severity != "note")
    assert found.cell == fault["cell"]
    assert found.check == NAMES.get(fault["kind"], found.check)
    # What an external link should have been cannot be known.
    if fault["kind"] != "external-link":
        assert float(found.effect) == pytest.approx(float(fault["effect"]), rel=0.01)


@pytest.mark.parametrize("key", read_rows(OTHERS / "respondents.csv"), ids=lambda key: key["book"])
def test_every_citation_agrees_and_a_wrong_input_is_priced(shared, key):
    name = key["book"]
    form = open_form1([shared / "form1" / "xbrl" / "form1-2022.zip"], key["respondent"])
    review = review_citations(planted(name), form)
    filed = {each["cell"]: each["form1_value"] for each in review.citations if each["agrees"]}
    cited = {row["cell"]: row["form1_value"] for row in read_rows(OTHERS / f"{name}-citations.csv")}
    assert {cell: filed.get(cell) for cell in cited} == {
        cell: Decimal(value) for cell, value in cited.items()
    }
    assert review.discrepancies == []
    for fault in (row for book, row in faults("form1") if book == name):
        workbook = planted(name, fault["cell"], fault["content"])
        (found,) = review_citations(workbook, form).discrepancies
        effect = workbook.effect_of({found.cell: found.right})
        assert found.cell == fault["cell"]
        assert float(effect) == pytest.approx(float(fault["effect"]), rel=0.01)
