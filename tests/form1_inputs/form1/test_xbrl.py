import re
from decimal import Decimal

import pytest

from form1_inputs.form1.free_text import FreeTextRow, line_figures, tax_figures
from statements import InputError
from tests.form1_inputs.form1.makers import (
    ELECTRIC,
    amounts,
    fact,
    imported,
    instance,
    listed,
    plant,
    zipped,
)

RESERVE = "AccumulatedDepreciationTransmission"
WAGES = "SalariesAndWagesElectricOperationAndMaintenance"
TAX_AXIS = "TaxesAccruedPrepaidAndChargedAxis"
SOUND = instance(plant(500))


def read(tmp_path, *facts, **cover):
    return imported(tmp_path, {"a.xbrl": instance(*facts, **cover)})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "iso-8859-1"])
def test_any_encoding(tmp_path, encoding):
    declaration = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?><!-- a -->'
    text = declaration + instance(plant(500), name="Compañía A &amp; B")
    result = imported(tmp_path, {"a.xml": text.encode(encoding)}, "compañía a & b")
    assert result.filing.respondent == "Compañía A & B"
    assert amounts(result) == {("transmission_plant", "2022-12"): 500}


def test_selects_by_period_and_by_exact_members(tmp_path):
    result = read(
        tmp_path,
        fact("TransmissionExpenses", 1, 2021),
        fact("TransmissionExpenses", 2, ("2022-10-01", "2022-12-31")),
        fact("TransmissionExpenses", 3, 2022, ELECTRIC),
        fact("TransmissionExpenses", 4, 2022),
        fact("TransmissionExpenses", 5, 2022, row=("SomeAxis", 1)),
        fact("Bonds", "", "2022-12-31"),
    )
    assert amounts(result) == {("transmission_om", "2022"): 4}


@pytest.mark.parametrize(
    ("filed", "source"),
    [
        (
            fact(RESERVE, 7, "2022-12-31", ELECTRIC),
            "219.25.c (filed without ElectricPlantInServiceMember)",
        ),
        (
            fact("Prepayments", 7, "2022-12-31", ELECTRIC),
            "111.57.c (filed with ElectricUtilityMember)",
        ),
        (fact("Prepayments", 7, "2022-01-01"), "111.57.d (filed as of January 1)"),
    ],
)
def test_a_fallback_is_recorded(tmp_path, filed, source):
    (figure,) = read(tmp_path, filed).figures
    assert figure.amount == 7
    assert figure.source.endswith(source)


def test_no_fallback_where_the_figure_could_be_another(tmp_path):
    allocated = fact(WAGES, 2, 2022, "AllocationOfPayrollChargedForClearingAccountsMember")
    assert not read(tmp_path, fact(WAGES, 9, 2022), allocated).figures


def test_repeats_matter_only_if_they_differ_and_are_needed(tmp_path):
    unneeded = [fact("Bonds", amount, "2021-12-31") for amount in (1, 2)]
    result = read(tmp_path, plant("572778"), plant("572778.00"), *unneeded)
    assert [str(figure.amount) for figure in result.figures] == ["572778"]
    with pytest.raises(InputError, match=r"207.58.g .* conflict .* 1 on line 2 and 2 on line 3"):
        read(tmp_path, plant(1), plant(2))


@pytest.mark.parametrize("value", ["NaN", "1e999999", "1,000", "n/a"])
def test_a_needed_value_must_be_a_number(tmp_path, value):
    with pytest.raises(InputError, match="not a number"):
        read(tmp_path, plant(value))


def test_a_negative_deduction_is_kept_as_filed_with_a_warning(tmp_path):
    result = read(tmp_path, fact("DividendsDeclaredPreferredStock", -5, 2022))
    assert amounts(result) == {("preferred_dividends", "2022"): -5}
    assert [remark.name for remark in result.remarks] == ["preferred_dividends"]


def test_tax_rows_leave_out_subtotals_and_other_columns(tmp_path):
    facts = [fact("TaxesAccruedPrepaidAndCharged", 30, 2022, ELECTRIC, "PropertyTaxMember")]
    for key, (text, amount) in enumerate([("County", 10), ("City", 20), ("Sub-total", 30)]):
        row = TAX_AXIS, key
        facts += [
            fact("TaxesAccruedPrepaidAndCharged", amount, 2022, ELECTRIC, row=row),
            fact("TaxesAccruedPrepaidAndCharged", 99, 2022, "GasUtilityMember", row=row),
            fact("DescriptionOfTaxesAccruedPrepaidAndCharged", text, 2022, row=row),
        ]
    assert listed(read(tmp_path, *facts), "form1_taxes") == [("County", 10), ("City", 20)]


def test_a_total_counts_only_where_it_has_no_detail():
    rows = [("Total property", 5), ("FICA", 2), ("FUTA", 1), ("", 3), ("Grand total", 8)]
    figures = tax_figures(2022, [FreeTextRow(text, Decimal(amount)) for text, amount in rows])
    assert [figure.note for figure in figures] == ["Total property", "FICA", "FUTA"]


def test_voltage_is_read_in_volts_in_kilovolts_or_from_the_text():
    rows = [
        FreeTextRow("A", Decimal(1), Decimal(230000)),
        FreeTextRow("B", Decimal(2), Decimal("230.00")),
        FreeTextRow("All 34.5kV lines", Decimal(4)),
        FreeTextRow("69 kV and 230 kV", Decimal(8)),
    ]
    found = [(figure.note, figure.amount) for figure in line_figures(2022, rows, [])]
    assert found == [("230 kV", 3), ("34.5 kV", 4), ("Voltage not stated", 8)]


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("", "empty"),
        (" \n", "empty"),
        ('<?xml version="1.0" enc', "truncated"),
        (SOUND[:60], "truncated"),
        (SOUND[:-200], "truncated"),
        (SOUND.replace("</x:period>", "</x:oops>"), "damaged"),
        (instance(name="A & B"), "damaged"),
        (SOUND.replace('contextRef="k0"', 'contextRef="gone"'), "no context"),
        (zipped({"a.xbrl": SOUND})[:-30], "truncated"),
        (instance(FormType="2"), "Form 2, not Form 1"),
        (instance(FormType="3Q"), "Form 3-Q, not Form 1"),
        (instance(FormType="6"), "Form 6, not Form 1"),
        (instance(FormType="714"), "Form 714, not Form 1"),
        (instance(FormType="1F"), "Form 1-F, not Form 1"),
        (instance(ReportPeriod="Q2"), "quarterly"),
        (instance(FormType=""), "names no FERC form"),
        (instance(ReportYear="soon"), "which year"),
        (SOUND.replace("\n", '<l href="a/form-2_2022-01-01.xsd"/>', 1), "Form 2, not Form 1"),
        ("%PDF-1.7", "a PDF"),
        ("<!DOCTYPE html><html></html>", "web page"),
        ("item,amount\n", "not an XBRL instance"),
        (zipped({"readme.txt": "hello"}), "holds no Form 1"),
        (zipped({"[Content_Types].xml": "<a/>"}), "Excel"),
        (zipped({"F2_1.DBF": "x"}), "DBF archive of FERC Form 2"),
        (zipped({"a.xbrl": ""}), "empty"),
        (zipped({"b.zip": zipped({"c.zip": zipped({"a.xbrl": SOUND})})}), "nested too deeply"),
        ('<!DOCTYPE x [<!ENTITY e "500">]>' + instance(plant("&e;")), "entities"),
        (instance(fact("Note", "<a>" * 150 + "</a>" * 150, 2022)), "nested too deeply"),
        (instance(fact("Note", "<a>" * 5000 + "</a>" * 5000, 2022)), "nested too deeply"),
    ],
    ids=lambda value: value if len(value) < 25 and isinstance(value, str) else "",
)
def test_a_bad_file_is_told_for_what_it_is(tmp_path, content, says):
    with pytest.raises(InputError, match=says):
        imported(tmp_path, {"filing": content})


def test_a_repeat_in_thousands_gives_way_to_the_exact_figure(tmp_path):
    def filed(rounded):
        text = instance(plant(572778), plant(rounded)).replace('Ref="k1"', 'Ref="k1" decimals="-3"')
        return amounts(imported(tmp_path, {"a.xbrl": text}))

    assert filed(573000) == {("transmission_plant", "2022-12"): 572778}
    with pytest.raises(InputError, match="conflict"):
        filed(572000)


def test_a_year_may_end_at_the_midnight_that_starts_the_next(tmp_path):
    result = read(
        tmp_path,
        fact("TransmissionPlant", 5, "2023-01-01T00:00:00"),
        fact("TransmissionExpenses", 4, ("2022-01-01T00:00:00", "2023-01-01T00:00:00")),
    )
    assert amounts(result) == {("transmission_plant", "2022-12"): 5, ("transmission_om", "2022"): 4}


def test_a_fiscal_year_is_refused_as_such(tmp_path):
    fiscal = SOUND.replace("2022-12-31", "2022-06-30").replace("2022-01-01", "2021-07-01")
    with pytest.raises(InputError, match=r"ends on 2022-06-30.*calendar year"):
        imported(tmp_path, {"a.xbrl": fiscal})


def test_a_long_filing_loses_no_fact_wherever_its_contexts_are(tmp_path):
    facts = [
        fact("TaxesAccruedPrepaidAndCharged", 1, 2022, ELECTRIC, row=(TAX_AXIS, f"County {n}"))
        for n in range(3000)
    ]
    text = instance(*facts)
    contexts = re.compile("<x:context .*?</x:context>")
    last = contexts.sub("", text).replace(
        "</x:xbrl>", "".join(contexts.findall(text)) + "</x:xbrl>"
    )
    for content in (text, last):
        assert len(listed(imported(tmp_path, {"a.xbrl": content}), "form1_taxes")) == 3000


def test_the_lines_that_order_898_added_are_read_one_by_one(tmp_path):
    end, in_service = "2025-12-31", (ELECTRIC, "ElectricPlantInServiceMember")
    result = read(
        tmp_path,
        fact("Organization", 2, end),
        fact("FranchisesAndConsents", 3, end),
        plant(100, 2025),
        fact("EnergyStoragePlant", 40, end),
        fact("ElectricPlantInServiceAndCompletedConstructionNotClassifiedElectric", 150, end),
        fact("AccumulatedDepreciationWindProduction", 7, end, *in_service),
        fact("DepreciationAndAmortization", 6, 2025, ELECTRIC, "EnergyStoragePlantMember"),
        fact("MaintenanceOfComputerSoftwareAdministrativeAndGeneralExpenses", 8, 2025),
        fact("SalariesAndWagesElectricEnergyStorage", 9, 2025, "DirectPayrollDistributionMember"),
        year=2025,
    )
    found = {each.item: (each.amount, each.source.partition(", ")[2]) for each in result.figures}
    assert found == {
        "form1_plant_301": (2, "205.2.g"),
        "form1_plant_302": (3, "205.3.g"),
        "organization_and_franchises_plant": (5, "205.2.g + 205.3.g"),
        "transmission_plant": (100, "207.58.g"),
        "energy_storage_plant": (40, "207.84.14.g"),
        # The 5 that its lines leave over is the filer's slip, and is not made into a figure.
        "form1_total_plant": (150, "207.100.g"),
        "form1_wind_reserve": (7, "219.23.2.c"),
        "form1_storage_depreciation": (6, "336.9.1.f"),
        "form1_expense_935_2": (8, "323.196.2.b"),
        "form1_wages_storage": (9, "354.22.1.b"),
    }
