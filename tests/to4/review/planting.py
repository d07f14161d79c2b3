"""Planting one mistake in a case, and a sound prior cycle for the example."""

import json
from decimal import Decimal

import to4
from tests.support import read_rows, write_rows

CENT = Decimal("0.01")


def btrr(case, **changes):
    return to4.calculate(case, changes=changes)["btrr_eu"]


def reviewed(run, *arguments):
    """The exit status and the JSON of a review."""
    result = run("review", *arguments, "--json")
    assert result.status in (0, 1), result.err
    return result.status, json.loads(result.out)


def edit(case, table, column, change, **match):
    """Change a column in each matching row, and return the first such row's number."""
    rows = read_rows(case / f"{table}.csv")
    hits = [n for n, row in enumerate(rows) if match.items() <= row.items()]
    assert hits, match
    for n in hits:
        rows[n][column] = change(rows[n][column]) if callable(change) else change
    write_rows(case / f"{table}.csv", rows)
    return hits[0] + 2


def times(factor):
    return lambda text: text and f"{Decimal(text) * Decimal(factor):f}"


def add(case, table, **row):
    path = case / f"{table}.csv"
    rows = [*(read_rows(path) if path.exists() else []), row]
    write_rows(path, rows)
    return len(rows) + 1


def drop(case, table, **match):
    rows = read_rows(case / f"{table}.csv")
    write_rows(case / f"{table}.csv", [row for row in rows if not match.items() <= row.items()])


def write_prior(example):
    """Cycle 5, a little smaller than the example, which is then made to follow from it."""
    folder = example.parent / "prior"
    folder.mkdir()
    (folder / "case.toml").write_text('format = 1\nutility = "SDG&E"\ncycle = 5\n', "utf-8")
    rows = [*read_rows(example / "form1.csv"), *read_rows(example / "ledger.csv")]
    opening = {row["item"]: row["amount"] for row in rows if row["period"] == "2016-12"}
    earlier = {"previous_true_up": "11000000", "previous_interest_true_up": "500000"}
    for row in rows:
        item, period = row["item"], _year_before(row["period"])
        if item in opening:
            months_left = (2016 - int(period[:4])) * 12 + 12 - int(period[5:])
            amount = int(opening[item]) * (200 - months_left) // 200
        elif item in ("hv_plant", "lv_plant"):
            amount = int(row["amount"]) * int(opening["transmission_plant"]) // 5_535_000_000
        else:
            amount = earlier.get(item, int(row["amount"]) * 94 // 100)
        row.update(period=period, amount=amount)
    write_rows(folder / "ledger.csv", rows)
    sales = read_rows(example / "sales.csv")
    for row in sales:
        row.update(month=_year_before(row["month"]), revenue=times("0.93")(row["revenue"]))
    write_rows(folder / "sales.csv", sales)
    for project, month, amount in (
        ("230 kV line", "2018-08", 235_000_000),
        ("Synchronous condensers", "2018-10", 90_000_000),
        ("Wood-to-steel poles", "2017-11", 70_000_000),
        ("Wood-to-steel poles", "2018-12", 105_000_000),
        ("Desert line", "2017-09", 325_000_000),
        ("Harbor substation", "2017-06", 85_000_000),
    ):
        add(folder, "forecast", project=project, kind="transmission", month=month, amount=amount)
    add(
        folder,
        "forecast",
        project="Office systems",
        kind="common",
        month="2018-09",
        amount="60000000",
    )
    prior = to4.calculate(folder)
    for result in ("true_up", "interest_true_up"):
        edit(example, "ledger", "amount", f"{prior[result]:.2f}", item=f"previous_{result}")
    return folder


def _year_before(period):
    return f"{int(period[:4]) - 1}{period[4:]}"
