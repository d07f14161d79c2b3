import csv
import io
from decimal import Decimal

import pytest

import to4
from form1_inputs.tables.cells import guarded
from reports.csv_file import render
from statements import Amount, Book, Column, Source
from statements.units import PERCENT
from tests.reports.workbook.books import document
from tests.support import EXAMPLE


def rows_of(document):
    return list(csv.DictReader(io.StringIO(render(document).decode("utf-8-sig"), newline="")))


def empty_book():
    book = Book()
    return book, book.statement("Summary", "Summary")


def test_a_filing_is_one_table_of_its_figures_with_its_notice():
    filing = to4.calculate(EXAMPLE)
    rows = rows_of(filing.document)
    assert list(rows[0])[:2] == ["id", "value"]
    values = {row["id"]: Decimal(row["value"]) for row in rows}
    assert values == dict(filing)
    assert round(values["btrr_eu"], 2) == Decimal("809212166.34")
    assert {row["notice"] for row in rows} == {filing.case.note}


@pytest.mark.parametrize("text", ["=1+1", "+1", "-2", "@SUM(A1)", "\t=1", " =1", "'=1"])
def test_text_stays_text_and_negative_numbers_stay_numbers(text):
    book, sheet = empty_book()
    sheet.input("loss", text, Decimal("-1E+3"), Source(text=text))
    (row,) = rows_of(document(book, notices=[text]))
    assert row["value"] == "-1000"
    assert row["label"] == row["reference"] == row["notice"] == f"'{text.strip()}" == guarded(text)


def test_excel_is_told_the_encoding_and_a_record_is_one_line():
    book, sheet = empty_book()
    sheet.input("cost", 'Peñasquitos,\n"north"', Decimal(1), Source())
    content = render(document(book))
    assert content.startswith(b"\xef\xbb\xbf")
    assert len(content.splitlines()) == 2
    assert rows_of(document(book))[0]["label"] == 'Peñasquitos, "north"'


def test_a_document_with_no_lines_gives_its_tables():
    book, sheet = empty_book()
    table = sheet.table("", "Input", [Column("why", "Why", None), Column("effect", "Effect")])
    table.row("wages").put(why="changed", effect=Amount(Decimal("-0.05"), PERCENT))
    table.row("plant").put(why="unknown")
    found = [(row["label"], row["value"], row["reference"]) for row in rows_of(document(book))]
    assert found == [("Effect, wages", "-0.05", "Why: changed"), ("plant", "", "Why: unknown")]


def test_records_are_the_table():
    records = [{"=a": "=b", "n": -3}, {"n": Decimal("-1.50"), "later": None}]
    assert rows_of(document(empty_book()[0], records=records, notices=["One.", "Two."])) == [
        {"'=a": "'=b", "n": "-3", "later": "", "notice": "One. Two."},
        {"'=a": "", "n": "-1.5", "later": "", "notice": "One. Two."},
    ]


def test_a_notice_shows_even_with_no_records():
    assert rows_of(document(empty_book()[0], records=[], notices=["One."])) == [{"notice": "One."}]
