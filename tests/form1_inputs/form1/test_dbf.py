import zipfile

import pytest

from form1_inputs.form1.cited import open_form1
from form1_inputs.form1.dbf import FILES, PAGE_TABLES
from form1_inputs.form1.dbf_table import DbfTable
from form1_inputs.form1.lines import LINES
from form1_inputs.form1.pages import SCHEDULES
from statements import InputError
from tests.form1_inputs.form1.makers import (
    amounts,
    dbf,
    imported,
    instance,
    listed,
    plant,
    zipped,
)


def row(number, year=2020, **cells):
    key = {"respondent_id": 7, "report_year": year, "spplmnt_num": 0, "report_prd": 12}
    return {**key, "row_number": number, **cells}


def label(table, number, text, year=2020):
    place = {"row_number": number, "row_seq": number}
    return {"sched_table_name": table, "report_year": year, **place, "row_literal": text}


def archive(year=2020, **replaced):
    members = {
        "F1_1": dbf([{"respondent_id": n, "respondent_name": f"Acme {s}"} for n, s in NAMES]),
        "F1_84": dbf(LABELS),
        "F1_52": dbf(
            [
                row(58, year, begin_yr_bal=1, yr_end_bal=1),
                row(61, year, begin_yr_bal=400, yr_end_bal="500.00"),
                row(61, year, begin_yr_bal=2, yr_end_bal=2, report_prd=9),
                row(61, year, begin_yr_bal=3, yr_end_bal=3, deleted=True),
            ]
        ),
        "F1_3": dbf([row(25, year, electric_plant=120)]),
        **replaced,
    }
    named = {f"UPLOADERS/Form1/{name.lower()}.Dbf": data for name, data in members.items()}
    return {"f1.zip": zipped({name: data for name, data in named.items() if data is not None})}


NAMES = [(7, "Power Company"), (8, "Power")]
LABELS = [
    label("f1_plant_in_srvce", 58, "TOTAL Transmission Plant", 2019),
    label("f1_plant_in_srvce", 58, "(358.5) Some New Account"),
    label("f1_plant_in_srvce", 61, "TOTAL Transmission Plant (Enter Total of lines 48 thru 60)"),
    label("f1_accumdepr_prvsn", 25, "Transmission"),
    label("f1_taxacc_ppchrgyr", 41, "TOTAL"),
    label("f1_xmssn_line", 36, "TOTAL"),
]


def test_rows_go_by_the_years_labels_past_quarters_and_deleted_records(tmp_path):
    result = imported(tmp_path, archive())
    assert [(each.item, each.amount, each.source) for each in result.figures] == [
        ("transmission_plant", 400, "2020 Form 1, 206.61.b"),
        ("transmission_plant", 500, "2020 Form 1, 207.61.g"),
        ("transmission_reserve", 120, "2020 Form 1, 219.25.c"),
    ]


def test_the_last_dbf_year_opens_the_first_xbrl_year(tmp_path):
    files = {**archive(), "a.xbrl": instance(plant(600, 2021), year=2021, name="ACME POWER CO.")}
    assert amounts(imported(tmp_path, files, "7")) == {
        ("transmission_plant", "2021-12"): 600,
        ("transmission_reserve", "2020-12"): 120,
    }


def test_free_text_pages_run_over_several_sheets(tmp_path):
    def tax(number, text, amount="", sheet=0):
        cells = {"tax_kind": text, "electric": amount, "tax_chrg_drng_yr": amount}
        return row(number, spplmnt_num=sheet, **cells)

    def line(number, voltage, cost, sheet=0):
        ends = {"designation_from": "A", "designation_to": "B"}
        lengths = {"length_dsgnt": 10, "length_another": ""}
        return row(
            number, spplmnt_num=sheet, voltage_oper=voltage, cost_total=cost, **ends, **lengths
        )

    taxes = [tax(1, "FICA", 7, 1), tax(1, "Property:"), tax(2, "2019", 10), tax(3, "2020", 20)]
    taxes += [tax(4, "Subtotal", 30), tax(41, "", 37), tax(41, "", 37, 1)]
    lines = [line(1, 500, 60), line(36, "", 100), line(1, 69, 40, 1), line(36, "", 100, 1)]
    result = imported(tmp_path, archive(F1_67=dbf(taxes), F1_74=dbf(lines)))
    assert listed(result, "form1_taxes") == [
        ("2019, under Property:", 10),
        ("2020, under Property:", 20),
        ("FICA", 7),
    ]
    assert listed(result, "form1_line_costs") == [("500 kV", 60), ("69 kV", 40)]


@pytest.mark.parametrize(
    ("files", "respondent", "says"),
    [
        (archive(F1_84=None), "7", "lacks F1_84.DBF"),
        (archive(F1_3=b""), "7", "F1_3.DBF: The table is empty"),
        (archive(F1_3=dbf([row(25, electric_plant=1)])[:-50]), "7", "truncated"),
        (archive(F1_3=dbf([row(25, electric_plant="***")])), "7", "not a number"),
        (archive(F1_3=dbf([row(25)])), "7", "no field electric_plant"),
        (archive(F1_3=b"\0" * 99), "7", "not a DBF table"),
        (archive(), "8", r"Acme Power \(8\) has no annual report"),
        (archive(2012), "7", "2012 fits no cycle"),
        ({"F1_52.DBF": dbf([row(1)])}, "", "only one table"),
    ],
)
def test_a_bad_archive_is_told_for_what_it_is(tmp_path, files, respondent, says):
    with pytest.raises(InputError, match=says):
        imported(tmp_path, files, respondent)


def long_names(catalogue):
    table = DbfTable(catalogue, "")
    objects = [
        [table.integer(record, name) for name in ("objectid", "parentid")]
        + [table.text(record, name) for name in ("objecttype", "objectname")]
        for record in table.records()
    ]
    return {
        name: [field for _, parent, kind, field in objects if (parent, kind) == (id, "Field")]
        for id, _, kind, name in objects
        if kind == "Table"
    }


def test_the_whole_map_fits_fercs_own_row_labels_and_field_names(shared, tmp_path):
    """Made-up tables in FERC's layout, in which each amount is the number of its row."""
    with zipfile.ZipFile(shared / "form1" / "dbf" / "f1_2017.zip") as real:
        members = {name: real.read(name) for name in ("F1_1.DBF", "F1_84.DBF", "F1_PUB.DBC")}
    fields = long_names(members["F1_PUB.DBC"])
    for table, file in FILES.items():
        if file not in members:
            rows = [dict.fromkeys(fields[table], n) | row(n, 2017) for n in range(1, 199)]
            members[file] = dbf(rows, fields[table])
    found = amounts(imported(tmp_path, {"f1.zip": zipped(members)}))
    for item, line in LINES.items():
        # Page 200's rows are the form's columns, and 2017's has no undivided account 561.
        if line.line.isdigit() and line.page != 200 and item != "form1_expense_561":
            assert {found[item, period] for period in line.places(2017)} == {int(line.line)}, item
    assert found["form1_common_plant", "2017-12"] == 7
    for table in PAGE_TABLES:
        assert set("/".join(table.fields.values()).split("/")) <= set(fields[table.name])
    cited = open_form1([tmp_path / "f1.zip"]).pages
    assert cited.schedules == set(SCHEDULES)
    for place, amount in cited.amounts.items():
        assert amount == (
            "abcdefgh".index(place.column) if place.schedule == 200 else int(place.line)
        )
