"""Small documents for the workbook's tests, and ways into the workbooks made of them."""

import io
import zipfile
from datetime import date, datetime
from decimal import Decimal

from openpyxl import load_workbook

from reports.document import Document
from reports.workbook import render
from statements import (
    Amount,
    Book,
    Chart,
    Column,
    Finding,
    Line,
    Series,
    Source,
    Table,
    Values,
    choose,
    largest,
    level_payment,
    mean,
    month_number,
    rounded,
    smallest,
    total,
    when,
)
from statements.expressions import operation
from statements.units import FACTOR, MONTH, day_number

SOURCE = Source("inputs.csv", 2)
AWKWARD = ("=1+1", "{=1}", "http://example.com/", "R&G &[Picture]", "<r><t>x</t></r>", "@a", "007")


def document(book, **more):
    fields = {"name": "test", "title": "Title", "subtitle": "Subtitle", "producer": "to4"} | more
    return Document(values=Values(book), **fields)


def opened(document, **options):
    return load_workbook(io.BytesIO(render(document)), **options)


def every_operator():
    """A book, and its results by id as worked out apart from it."""
    book = Book()
    sheet = book.statement("Summary", "Summary")
    a, b, c, zero = (
        sheet.input(id, id, Decimal(value), SOURCE)
        for id, value in (("seven", 7), ("less_two", -2), ("half", "0.5"), ("zero", 0))
    )
    day = sheet.input("day", "Day", day_number(date(2019, 3, 1)), SOURCE, unit=MONTH)
    pick = sheet.choice("pick", "Pick", ["first", "second", "third"], "second", SOURCE)
    other = book.statement("It's: a/b", "Another")
    rules = {
        "precedence": ((a + b) * c - (a - b) / (c * b), 11.5),
        "right_side": (a - (b - c) - (b + c), 11),
        "quotients": (a / (b / c) / b, 0.875),
        "signs": (-(a + b) * -c - -b + a * -3, -20.5),
        "double_sign": (-(b * 1).__neg__(), -2),
        "absolute": (abs(b * a), 14),
        "summed": (total([a, b, c, 1, a * 2]), 20.5),
        "nothing": (total([]), 0),
        "averaged": (mean([a, b, c, zero]), 1.375),
        "extremes": (largest(a, b, 9) - smallest(b, c), 11),
        "half_away": (rounded(b - c, 0), -3),
        "comparisons": (
            when(a < 7, 1, 2) + when(a <= 7, 10, 20) + when(b.equals(-2), 100, 200),
            112,
        ),
        "truths": (total([a > b, a >= 8]), 1),
        "not_taken": (when(zero.equals(0), 5, a / zero), 5),
        "chosen": (choose(other.repeat(pick), first=a, second=b - 1, third=c) * 2, -6),
        "option_number": (pick + 1, 2),
        "payment": (1 - level_payment(c, 2, a * 10), -62),
        "free_loan": (level_payment(zero, 2, -a), -3.5),
        "months": (2 * month_number(day) - month_number(day), 2019 * 12 + 3),
        "power": (-operation("pow", b, 2) + operation("pow", 9, c), -1),
        "logarithm": (operation("ln", a * a) / operation("ln", a), 2),
        "whole_below": (operation("floor", b - c) * operation("digits", a + 1), -24),
        "second_least": (operation("nth", 2, a, b, c), 0.5),
        "return": (rounded(operation("irr", c, b, zero, a + 1), 6), 1),
        "failures": (operation("iserror", operation("error")) + operation("iserror", a), 1),
    }
    for id, (rule, _) in rules.items():
        other.line(id, id, rule, unit=FACTOR)
    return book, {id: result for id, (_, result) in rules.items()}


def beyond_limits():
    """Sums of 1, 3 ... 2,999, which no range can shorten and no one formula can hold."""
    book = Book()
    sheet = book.statement("Summary", "Summary")
    data = book.statement("A sheet with a rather long name", "Data")
    table = data.table("", "Row", [Column("value", "Value")], named=False)
    cells = [table.row(str(n)).input("value", Decimal(n), SOURCE) for n in range(1, 3001)]
    odd, nested = cells[::2], cells[0]
    for _ in range(100):
        nested = abs(nested) + 1
    sheet.line("odd_sum", "Sum", total(odd))
    sheet.line("odd_mean", "Mean", 3000 / mean(odd))
    sheet.line("odd_most", "Most", largest(*odd[:600]) + total(odd[:150]) + total(odd[:150]))
    sheet.line("nested", "Nested", nested)
    sheet.line("whole", "Whole", total(cells))
    results = {"odd_sum": 1500**2, "odd_mean": 2, "odd_most": 1199 + 2 * 150**2, "nested": 101}
    return book, results | {"whole": 3000 * 3001 / 2}


def awkward_text():
    book = Book()
    sheet = book.statement("Summary", "=1+1")
    table = sheet.table("=1+1", "=1+1", [Column("words", "=1+1", None), Column("size", "{=1}")])
    for text in AWKWARD:
        table.row(text).put(words=text, size=Amount(Decimal(5)))
        sheet.input(text, text, Decimal(1), Source(text=text), text)
    sheet.note("A bell \x07, half a pair \ud800, and " + "very " * 9000 + "long")
    steps = [Decimal(n) for n in (10, -15, 20, 1, 1, 1, 18)]
    for kind in ("bars", "lines", "waterfall"):
        sheet.chart(Chart(kind, "=Summary!A1", AWKWARD, [Series("=1+1", steps)], axis="=1+1"))
    findings = [Finding("check", "warning", text, Source(text)) for text in AWKWARD]
    return document(book, title="=R&G\x01", notices=AWKWARD, basis=AWKWARD, findings=findings)


def cells_of(workbook, book):
    """Each line's cell, found as a reader finds it: by sheet, line number and column."""
    cells = {}
    for statement in (each for each in book.statements if each.used):
        rows = workbook[statement.key].iter_rows()
        numbered = {int(row[0].value): row for row in rows if str(row[0].value).isdigit()}
        for block in statement.blocks:
            if isinstance(block, Line):
                cells[block.id] = numbered[block.number][2]
            for row in block.rows if isinstance(block, Table) else ():
                for column, key in enumerate(block.columns, 2):
                    if isinstance(row.cells.get(key), Line):
                        cells[row[key].id] = numbered[row.number][column]
    return cells


def differences(path, values):
    """The lines whose saved cells are not within a cent, or for a rate 1e-9, of our values."""
    found = {}
    for id, cell in cells_of(load_workbook(path, data_only=True), values.book).items():
        line, value = values.book.lines[id], cell.value
        if line.options:
            agrees = value == values.show(line)
        elif isinstance(value, datetime):
            agrees = day_number(value.date()) == values[id]
        else:
            tolerance = 0.005 if line.unit.name in ("$", "kWh", "MWh") else 1e-9
            agrees = isinstance(value, int | float) and abs(value - float(values[id])) < tolerance
        if not agrees:
            found[id] = value, values[id]
    return found


def with_parts_changed(content, change):
    """A workbook's bytes after `change(name, text)` has rewritten each of its parts."""
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name).decode()))
    return out.getvalue()
