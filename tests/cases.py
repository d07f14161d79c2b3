"""Cases for tests: the answer keys, and edits of the packaged example."""

import json
from decimal import Decimal

from tests.support import EXAMPLE, REFERENCE, copy_case, read_rows, write_rows

KEYED_CASES = ("sdge-2017", "every-line", "cycle-1", "cycle-2-other-readings")
AMENDED_CASES = tuple(
    REFERENCE / "filing" / "amendments" / "cases" / name
    for name in ("every-amendment", "cycle-5-other-readings")
)
# The worked case sdge-2017 with account 302, as the notes on the amendments state it.
EXAMPLE_BTRR_EU = Decimal("809212166.34")
HALF_CENT = Decimal("0.005")


def near(value, expected, tolerance=HALF_CENT):
    return abs(Decimal(value) - Decimal(expected)) <= Decimal(tolerance)


def json_of(result):
    assert result.status == 0, result.err
    return json.loads(result.out)


def edit_rows(path, edit):
    """Rewrite a table as `edit` returns each row; None drops the row."""
    write_rows(path, [row for row in map(edit, read_rows(path)) if row is not None])


def drop_items(path, *items):
    edit_rows(path, lambda row: None if row["item"] in items else row)


def example_in_cycle(folder, cycle, previous=None):
    """The example moved to another cycle from the third on, every date with it."""
    copy_case(EXAMPLE, folder)

    def moved(row):
        column = "period" if "period" in row else "month"
        return row | {column: f"{int(row[column][:4]) + cycle - 6}{row[column][4:]}"}

    for table in ("form1", "ledger", "forecast", "sales"):
        edit_rows(folder / f"{table}.csv", moved)
    settings = f'format = 1\nutility = "Example Electric"\ncycle = {cycle}\n'
    if previous:
        settings += f'previous = "{previous}"\n'
        drop_items(folder / "ledger.csv", "previous_true_up", "previous_interest_true_up")
    (folder / "case.toml").write_text(settings, encoding="utf-8")
    return folder
