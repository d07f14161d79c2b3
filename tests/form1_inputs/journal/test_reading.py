import random
from datetime import datetime
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from form1_inputs.journal.accounts import account_digits
from form1_inputs.journal.lines import blocks
from form1_inputs.journal.lines.vectors import cents_column, cents_of
from form1_inputs.journal.mapping import DEFAULT_MAPPING
from form1_inputs.tables import Style
from form1_inputs.tables.cells import csv_cell
from tests.form1_inputs.saving import csv_bytes, xlsx_bytes

HEAD = "date,account,amount,description\n"
PLAIN = HEAD + "2017-01-31,560,1234.56,Peña\n2017-02-01,571,-34.50,Pay\n"
OM = "transmission_om.2017"


@pytest.mark.parametrize(
    "journal",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace("\n", "\r\n").encode("cp1252"),
        PLAIN.replace("\n", "\r").rstrip(),
        PLAIN.replace(",", ";").replace(".", ","),
        "sep=|\n" + PLAIN.replace(",", "|"),
        PLAIN.replace("a\n", "a,\n").replace("y\n", "y,\n"),
        f"General ledger\n\n{PLAIN}\n{HEAD}Total,,1200.06,\nNote: unaudited\n",
        HEAD
        + '1/31/17 4:05 PM,560.00 Operation,"$1,234.56","two\nlines"\n'
        + 'Feb-17,5710,(34.50),6" pipe\n',
        HEAD + "31/01/2017,560,1234.5600,x\n01/02/2017,571,34.50 CR,x\n",
        "In thousands\n" + HEAD + "2017-01-31,560,1.23456,x\n2017-02-01,571,0.0345-,x\n",
        "Posting Date,Account,FERC Account,Debit,Credit\n"
        "20170131,1,560,1234.56,\n20170201,1,571,-,34.5\n",
        "date,account,amount,Type\n2017-01-31,560,1234.56,DR\n2017-02-01,571,34.50,CR\n",
        "date,account,amount,D/C\n2017-01-31,560,1234.56,D\n2017-02-01,571,-34.50,C\n",
        xlsx_bytes(
            [HEAD.strip().split(","), [datetime(2017, 1, 31), 560, 1234.56], [42767, 571.1, -34.5]]
        ),
    ],
    ids=range(15),
)
def test_each_form_gives_the_same_total(imports, journal):
    assert imports(journal)[OM] == Decimal("1200.06")


@pytest.mark.parametrize(
    ("journal", "cause"),
    [
        (PLAIN + "2017-03-01,560,abc,x\n", "row 4: Column C (amount): 'abc' is not a number"),
        (PLAIN + "2017-03-01,560,,x\n", "amount is blank"),
        (PLAIN + "2017-03-01,,5,x\n", "account is blank"),
        (PLAIN + ",560,5,x\n", "date is blank"),
        (PLAIN + "2017-02-30,560,5,x\n", "calendar"),
        (PLAIN + "2017-03-01,560,#N/A,x\n", "Excel error"),
        (PLAIN + "2017-03-01,560,NaN,x\n", "not a number"),
        (PLAIN + "2017-03-01,560,1.234,x\n", "fraction of a cent"),
        (PLAIN + "2017-03-01,560,1,234.00,x\n", "split into two"),
        (PLAIN + "2017-03-01,560,1,234.00,\n", "split into two"),
        (PLAIN + "2017-03-01,560,1,234.00\n", "split into two"),
        (PLAIN + "2017-03-01,560,5,a,b\n", "no header"),
        (PLAIN + '2017-03-01,560,5,"open\n2017-03-01,560,5,x\n', "row 4: A quotation mark"),
        (PLAIN + '2017-03-01,560,5,"open\n2017-03-01,560,5,"x"\n', "row 4: A quotation mark"),
        (PLAIN + "2017-03-01,56", "amount is blank"),
        (PLAIN + "Amounts in thousands\n", "unit below the header"),
        (PLAIN.replace("2017", "2015"), "No line is in the case's Base Period"),
        (HEAD.replace(",", ";") + "01/02/2017;560;5;x\n", "day_first"),
        ("date,account,debit,credit\n2017-01-01,560,,-5\n", "sign of credits"),
        ("date,account,debit\n2017-01-01,560,5\n", "both debit and credit"),
        ("day,account,amount\n2017-01-01,560,5\n", "[columns]"),
        ("a,b\n1,2\n", "No column was found"),
        (HEAD, "no lines"),
        ("", "empty"),
        (xlsx_bytes([HEAD.strip().split(","), ["2017-01-01", 560, "=1+1"]]), "no saved value"),
    ],
    ids=range(25),
)
def test_a_bad_journal_is_refused_and_changes_nothing(imports, journal, cause):
    assert cause in imports.refusal(journal)


@pytest.mark.parametrize(
    "text", ["561.4", "5614", "561400", "561-40", "0561.4", "FERC 561.4 Scheduling"]
)
def test_accounts(text):
    assert account_digits(text) == account_digits(f"9{text}", prefix="9") == "5614"


@settings(max_examples=200)
@given(
    st.lists(st.text("0019,.$()- e", max_size=9) | st.decimals(places=2).map(str), min_size=1),
    st.sampled_from([".", ",", None]),
    st.sampled_from([0, 3]),
)
def test_a_column_is_read_as_each_of_its_cells_would_be(texts, mark, shift):
    def alone(text):
        try:
            return cents_of(csv_cell(text), Style(mark), shift)
        except ValueError:
            return "bad"

    column = np.array([text[:40].encode() for text in texts], "S48")
    found = zip(*cents_column(column, Style(mark), shift), strict=True)
    together = [None if blank else "bad" if bad else cents for cents, blank, bad in found]
    assert together == [alone(text[:40]) for text in texts]


def test_sums_are_exact_beyond_floats_and_64_bits(imports):
    lines = (
        "2017-01-01,560,900000000000000.01,x\n" * 200 + "2017-02-01,560,-900000000000000,x\n" * 200
    )
    assert imports(HEAD + lines)[OM] == 2


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_where_blocks_end_changes_nothing(imports, monkeypatch, end):
    monkeypatch.setattr(blocks, "BLOCK_CHARACTERS", 700)
    chance = random.Random(1)
    cents = [chance.randrange(-(10**9), 10**11) for _ in range(300)]
    texts = ["plain", 'three\n"whole"\nlines', "a, b"]
    rows = [
        [f"{1 + n // 11:02}/03/2017", 560, f"{Decimal(each) / 100:,}", chance.choice(texts)]
        for n, each in enumerate(cents)
    ]
    rows[-1][3] = "lobbying"
    rows[0][0] = "01/03/2017"
    figures = imports(csv_bytes([HEAD.strip().split(","), *rows], end=end))
    assert figures[OM] * 100 == sum(cents)
    assert [(line["row"], line["date"]) for line in imports.data["review"]] == [(301, "2017-03-28")]
    assert "2017-02, 2017-04" in imports.said


@pytest.mark.parametrize(
    "journal",
    [
        "G/L Account,Posting Date,Posting Key,Amount in local currency\n"
        "560000,01/31/2017,40,100.00\n571000,02/28/2017,50,30.00\n",
        "HKONT,BUDAT,DMBTR,SHKZG\n0000560000,20170131,100.00,S\n0000571000,20170228,30.00,H\n",
        "G/L Acct;Pstng Date;Amt in loc.cur.;D/C\n"
        "560;31.01.2017;100,00;S\n571;28.02.2017;30,00-;S\n;;70,00;\n",
        "|Account|Posting Date|Amount|\n|560|01/31/2017|100.00|\n|560|01/31/2017|30.00-|\n"
        "|*||70.00|\n",
        "Period Name,Account,Entered Dr,Entered Cr,Accounted Dr,Accounted Cr\n"
        "JAN-17,560000,90,,100,\nFEB-17,571000,,27,,30\n",
        "Date,Account,Memo/Description,Amount\n1/31/2017,500 Expenses:560 Operation,Pay,100\n"
        "2/28/2017,571 Lines:230 kV,Total Energies refund,-30\n2/28/2017,560,Total for 560,100\n",
    ],
    ids=["SAP keys", "SAP fields", "SAP signed", "SAP list", "Oracle", "QuickBooks"],
)
def test_exports_of_common_ledgers(imports, journal):
    assert imports(journal)[OM] == 70


def test_a_mark_of_credit_that_first_shows_late_in_the_file(imports):
    journal = "date,account,amount,kind\n" + "2017-01-31,560,1.00,Debit\n" * 12_000
    assert imports(journal + "2017-02-01,560,500.00,Credit\n")[OM] == 11_500


@pytest.mark.parametrize(
    ("text", "prefix"),
    [("0009561400", "9"), ("01-230-561400-000", "??-???-"), ("101-561400", "???-")],
)
def test_a_prefix_may_be_padded_or_vary(text, prefix):
    assert account_digits(text, prefix) == "5614"


def test_an_account_may_be_formatted_as_a_number_or_follow_its_name():
    assert account_digits("561\u202f400") == account_digits("Scheduling (561400)") == "5614"


def test_a_setting_added_at_the_end_of_the_default_mapping_is_not_lost(imports):
    mapping = DEFAULT_MAPPING.read_text(encoding="utf-8") + 'positive = "credit"\n'
    assert "Move it to the top" in imports.refusal(PLAIN, mapping)
