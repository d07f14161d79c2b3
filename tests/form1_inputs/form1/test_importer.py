import pytest

from form1_inputs.form1 import filing_index
from statements import InputError
from tests.form1_inputs.form1.makers import (
    ELECTRIC,
    amounts,
    fact,
    imported,
    instance,
    plant,
    zipped,
)

CLOSING = "transmission_plant", "2022-12"


def reserve(amount, year):
    members = ELECTRIC, "ElectricPlantInServiceMember"
    return fact("AccumulatedDepreciationTransmission", amount, f"{year}-12-31", *members)


MEMBERS = {
    "in/a-new.xbrl": instance(plant(2), SubmissionType="R", AttestationDate="2023-10-25"),
    "in/b-old.xbrl": instance(plant(1), SubmissionType="O", AttestationDate="2023-04-13"),
    "in/c-2021.xbrl": instance(plant(9, 2021), reserve(4, 2021), year=2021, name="Acme (Old)"),
    "Acme_Gas_form1_Q4_1680000000.xbrl": instance(
        plant(3), name="Bay Gas &amp; Light", id="C000002"
    ),
    "Zed_form1_Q4_1680000001.xbrl": instance(name="Zed", id="C000003")[:-20],
    "rssfeed": "{}",
}
ARCHIVE = {"year.zip": zipped(MEMBERS)}


@pytest.mark.parametrize(
    ("respondent", "amount"),
    [
        ("ACME POWER COMPANY", 2),
        ("c000001", 2),
        ("acme pow", 2),
        ("b-old.xbrl", 1),
        ("in/b-old.xbrl", 1),
        ("b-old", 1),
        ("1680000000", 3),
        ("Bay Gas and Light", 3),
        ("BG&L", 3),
    ],
)
def test_a_respondent_by_name_id_or_file(tmp_path, respondent, amount):
    assert amounts(imported(tmp_path, ARCHIVE, respondent))[CLOSING] == amount


@pytest.mark.parametrize(("respondent", "count"), [("", 3), ("acme", 2)])
def test_several_respondents_are_listed(tmp_path, respondent, count):
    with pytest.raises(InputError, match=rf"(?s){count} respondents.*C000002  Acme Gas"):
        imported(tmp_path, ARCHIVE, respondent)


def test_an_unknown_respondent_gets_the_nearest(tmp_path):
    with pytest.raises(InputError, match="Did you mean Acme Power Co"):
        imported(tmp_path, ARCHIVE, "Acme Powr Co")


def test_the_latest_wins_and_last_year_gives_only_the_opening_reserve(tmp_path):
    result = imported(tmp_path, ARCHIVE, "C000001")
    assert amounts(result) == {CLOSING: 2, ("transmission_reserve", "2021-12"): 4}
    assert result.figures[1].source == "2021 Form 1, 219.25.c"
    assert "not b-old.xbrl (dated 2023-04-13). They differ in transmission_plant." in str(
        result.remarks[0]
    )


def test_a_chosen_file_still_gets_last_years_reserve(tmp_path):
    assert amounts(imported(tmp_path, ARCHIVE, "b-old"))["transmission_reserve", "2021-12"] == 4


def test_a_chosen_year(tmp_path):
    assert imported(tmp_path, ARCHIVE, "C000001", 2021).cycle == 10
    with pytest.raises(InputError, match="hold 2021, 2022"):
        imported(tmp_path, ARCHIVE, "C000001", 2019)


def test_only_the_chosen_respondent_is_parsed(tmp_path, monkeypatch):
    parsed, read_xbrl = [], filing_index.read_xbrl
    monkeypatch.setattr(filing_index, "read_xbrl", lambda *a: parsed.append(a[1]) or read_xbrl(*a))
    imported(tmp_path, ARCHIVE, "C000002")
    assert parsed == ["Acme_Gas_form1_Q4_1680000000.xbrl"]


def test_a_damaged_resubmission_is_not_passed_over(tmp_path):
    files = {"a.xbrl": instance(plant(1)), "b.xbrl": instance(plant(2))[:-20]}
    with pytest.raises(InputError, match=r"b\.xbrl: The file is truncated"):
        imported(tmp_path, files)


def test_empty_members_and_quarterly_reports_are_skipped_with_a_warning(tmp_path):
    members = {"a.xbrl": instance(plant(1)), "b.xbrl": "", "c.xbrl": instance(FormType="3Q")}
    result = imported(tmp_path, {"outer.zip": zipped({"inner.zip": zipped(members)})})
    assert [remark.source.file for remark in result.remarks] == ["b.xbrl", "c.xbrl"]


def test_two_filings_that_cannot_be_put_in_order_are_refused(tmp_path):
    with pytest.raises(InputError, match="nothing shows which was filed later"):
        imported(tmp_path, {"a.xbrl": instance(plant(1)), "b.xbrl": instance(plant(2))})


def test_every_bad_file_is_reported_at_once(tmp_path):
    with pytest.raises(InputError, match="2 problems"):
        imported(tmp_path, {"a.pdf": "%PDF", "b.xbrl": ""})
