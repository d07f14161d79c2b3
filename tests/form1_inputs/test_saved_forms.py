"""The example's tables, saved in each form, give the answer key's BTRR to the cent."""

import calendar
import json
import subprocess
from datetime import datetime
from decimal import Decimal

import pytest

from tests.form1_inputs.saving import csv_bytes, saved, xlsx_bytes
from tests.support import read_rows

BTRR_EU = Decimal("809212166.34")
TABLES = ("form1", "ledger", "forecast", "sales")
MONEY = ("amount", "revenue", "true_up_revenue")
FIGURES = (*MONEY, "kwh")
TIMES = ("period", "month")


def grid(rows):
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def changed(rows, columns, change):
    return [{k: change(v) if k in columns and v else v for k, v in row.items()} for row in rows]


def dated(rows, form):
    def change(text):
        if len(text) == 4:
            return text
        year, month = map(int, text.split("-"))
        day = datetime(year, month, calendar.monthrange(year, month)[1])
        return day.strftime(form) if form else day

    return changed(rows, TIMES, change)


def accounting(rows, negative="(${})"):
    def change(text):
        digits = f"{abs(int(text)):,}"
        return "-" if text == "0" else negative.format(digits) if text[0] == "-" else f"${digits}"

    return changed(changed(rows, MONEY, change), ["hv_share"], lambda v: f"{Decimal(v):.0%}")


def european(rows):
    marks = str.maketrans(",.", ".,")
    return changed(rows, (*FIGURES, "hv_share"), lambda v: f"{Decimal(v):,.2f}".translate(marks))


def thousands(rows):
    scaled = changed(rows, MONEY, lambda text: str(Decimal(text) / 1000))
    return [
        old if old.get("item") == "gross_load_mwh" else new
        for old, new in zip(rows, scaled, strict=True)
    ]


def typed(rows):
    numbers = changed(dated(rows, None), (*FIGURES, "hv_share"), float)
    return changed(numbers, ["period"], lambda cell: int(cell) if isinstance(cell, str) else cell)


def shouted(rows):
    rows = changed(rows, ("item", "kind", "class"), lambda v: f" {v.replace('_', ' ').upper()} ")
    return [{f" {k.replace('_', ' ').title()} ": v for k, v in row.items()} for row in rows]


def framed(rows):
    total = [sum(int(r[k] or 0) for r in rows) if k in FIGURES else "" for k in rows[0]]
    head, *body = grid(rows)
    titles = [["San Diego Gas & Electric Company"], ["Year ended December 31, 2017"], []]
    notes = [[], ["Note: unaudited."], ["Prepared by the rates department"]]
    return [*titles, head, *body[:3], [], *body[3:], ["Total", *total[1:]], *notes]


def across(rows):
    time = next(name for name in TIMES if name in rows[0])
    figures = [name for name in rows[0] if name in FIGURES]
    keys = [name for name in rows[0] if name != time and name not in figures]
    periods = sorted({row[time] for row in rows}, key=str)
    lines = {}
    for row in rows:
        for name in figures:
            key = (*(row[each] for each in keys), *[name][: len(figures) - 1])
            lines.setdefault(key, {})[row[time]] = row[name]
    head = [*keys, *["measure"][: len(figures) - 1], *periods]
    return [head, *([*key, *(cells.get(p, "") for p in periods)] for key, cells in lines.items())]


def in_header(rows):
    head, *body = grid(thousands(rows))
    return [[f"{name} ($000)" if name in MONEY else name for name in head], *body]


FORMS = {
    "bom.csv": lambda rows: csv_bytes(grid(rows), encoding="utf-8-sig"),
    "utf-16.csv": lambda rows: csv_bytes(grid(rows), "\t", "utf-16"),
    "windows.csv": lambda rows: csv_bytes([["Coûts – 2017"], *grid(rows)], encoding="cp1252"),
    "mac.csv": lambda rows: csv_bytes(grid(rows), end="\r"),
    "tabs.tsv": lambda rows: csv_bytes(grid(accounting(rows)), "\t"),
    "semicolons.csv": lambda rows: csv_bytes(grid(rows), ";"),
    "semicolons-and-dollars.csv": lambda rows: csv_bytes(grid(accounting(rows)), ";"),
    "decimal-commas.csv": lambda rows: csv_bytes(grid(dated(european(rows), "%d.%m.%Y")), ";"),
    "framed.csv": lambda rows: csv_bytes(framed(rows)),
    "framed.xlsx": lambda rows: xlsx_bytes(framed(rows)),
    "shouted.csv": lambda rows: csv_bytes(grid(shouted(rows))),
    "accounting.csv": lambda rows: csv_bytes(grid(dated(accounting(rows), "%b-%y"))),
    "trailing-minus.csv": lambda rows: csv_bytes(grid(dated(accounting(rows, "{}-"), "%m/%d/%Y"))),
    "long-months.csv": lambda rows: csv_bytes(grid(dated(rows, "%B %Y"))),
    "typed.xlsx": lambda rows: xlsx_bytes(grid(typed(rows))),
    "across.csv": lambda rows: csv_bytes(across(dated(rows, "%b-%y"))),
    "across.xlsx": lambda rows: xlsx_bytes(across(typed(rows))),
    "thousands.csv": lambda rows: csv_bytes([["In thousands of dollars"], *grid(thousands(rows))]),
    "thousands-in-header.csv": lambda rows: csv_bytes(in_header(rows)),
    "thousands-across.xlsx": lambda rows: xlsx_bytes([["($000)"], *across(typed(thousands(rows)))]),
}


def btrr_and_load(run, case):
    result = run("calc", case, "--json")
    assert result.status == 0, result.err
    data = json.loads(result.out)
    [load] = [row for row in data["inputs"]["ledger"] if row["item"] == "gross_load_mwh"]
    return round(Decimal(data["figures"]["btrr_eu"]), 2), Decimal(load["amount"])


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_btrr(run, example, form):
    for table in TABLES:
        rows = read_rows(example / f"{table}.csv")
        (example / f"{table}.csv").unlink()
        saved(example, f"{table}.{form.partition('.')[2]}", FORMS[form](rows))
    assert btrr_and_load(run, example) == (BTRR_EU, 20_000_000)


def test_workbooks_that_a_spreadsheet_saved(run, example, soffice, tmp_path):
    """Every amount is a formula, whose value LibreOffice computes and saves."""
    drafts = []
    for table in TABLES:
        rows = changed(dated(read_rows(example / f"{table}.csv"), None), FIGURES, "={}*1".format)
        rows = [{key: value or '=""' for key, value in row.items()} for row in rows]
        (example / f"{table}.csv").unlink()
        drafts.append(saved(tmp_path, f"{table}.xlsx", xlsx_bytes(grid(rows))))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", "xlsx", "--outdir", example, *drafts]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    assert btrr_and_load(run, example) == (BTRR_EU, 20_000_000)
