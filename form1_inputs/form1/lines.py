"""Where each figure stands in a Form 1: its page and line, XBRL concept and DBF row."""

import csv
from dataclasses import dataclass
from pathlib import Path

MAPS = Path(__file__).parent / "maps"

# The lists that free-text pages become.
TAXES = "form1_taxes"
LINE_COSTS = "form1_line_costs"
LINE_MILES = "form1_line_miles"

# FERC Order 898 added lines to the form from this year on. Each of these items stands for those
# that are under one total.
ORDER_898_YEAR = 2025
LATER_LINES = {
    "transmission_plant": "form1_later_transmission_plant",
    "form1_total_plant": "form1_later_plant",
    "form1_total_reserve": "form1_later_reserve",
    "administrative_and_general": "form1_later_expense",
    "form1_total_depreciation": "form1_later_depreciation",
    "wages_total": "form1_later_wages",
}

# The formula takes these as positive amounts, but some filers give them a minus sign.
DEDUCTIONS = (
    "reacquired_bonds",
    "unamortized_debt_discount",
    "debt_premium_amortization",
    "reacquired_debt_gain_amortization",
    "preferred_dividends",
)

# The pages that an estimate cannot do without, short of a hypothetical figure.
MAIN_PAGES = {
    110: "balance sheet, assets",
    112: "balance sheet, liabilities",
    114: "income statement",
    200: "summary of utility plant",
    204: "electric plant in service",
    219: "depreciation reserves",
    262: "taxes charged",
    320: "operation and maintenance expenses",
    336: "depreciation expense",
    354: "salaries and wages",
    422: "transmission lines",
}


@dataclass(frozen=True, slots=True)
class FormLine:
    """Where one item is filed. `kind` is balance (opening and closing), closing or annual.

    `fields` are the DBF table's columns, one for each period. `labels` are patterns that find the
    row among the year's row labels: each is looked for after the one before.
    """

    item: str
    kind: str
    page: int
    line: str
    concept: str
    members: frozenset[str]
    table: str
    fields: tuple[str, ...]
    labels: tuple[str, ...]

    def periods(self, year: int) -> list[str]:
        if self.kind == "annual":
            return [str(year)]
        return [f"{year - 1}-12", f"{year}-12"] if self.kind == "balance" else [f"{year}-12"]


def read_map(name: str) -> list[dict[str, str]]:
    with (MAPS / name).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


LINES = {
    row["item"]: FormLine(
        row["item"],
        row["kind"],
        int(row["page"]),
        row["line"],
        row["concept"],
        frozenset(row["members"].split()),
        row["table"],
        tuple(row["fields"].split()),
        tuple(row["label"].split(" > ")),
    )
    for row in read_map("lines.csv")
}
PAGE_OF = {item: line.page for item, line in LINES.items()} | {
    TAXES: 262,
    LINE_COSTS: 422,
    LINE_MILES: 422,
    **{item: LINES[total].page for total, item in LATER_LINES.items()},
}
