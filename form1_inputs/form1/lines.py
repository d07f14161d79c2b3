"""Where each of the formula's figures stands in a Form 1."""

from dataclasses import dataclass

from form1_inputs.case.items import FACTS, ITEMS
from form1_inputs.form1.pages import FormPlace, read_map

_KNOWN = ITEMS | FACTS

# The lists that free-text pages become.
TAXES = "form1_taxes"
LINE_COSTS = "form1_line_costs"
LINE_MILES = "form1_line_miles"

# Items that are the sum of several lines.
SUMS = {"organization_and_franchises_plant": ("form1_plant_301", "form1_plant_302")}

# Older cases hold these: what each total had left over, in the lines that Order 898 added.
_REMAINDERS = {
    "form1_later_transmission_plant": 204,
    "form1_later_plant": 204,
    "form1_later_reserve": 219,
    "form1_later_expense": 320,
    "form1_later_depreciation": 336,
    "form1_later_wages": 354,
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
    """Where one item is filed: in one column, or in two for an opening and a closing balance.

    `page` is the schedule's first. `labels` are patterns that find the row among a DBF archive's
    row labels: each is looked for after the one before.
    """

    item: str
    page: int
    line: str
    columns: tuple[str, ...]
    labels: tuple[str, ...]

    def places(self, year: int) -> dict[str, FormPlace]:
        """The place of each period that `year`'s form gives."""
        is_balance = _KNOWN[self.item].kind.is_balance
        periods = [f"{year - 1}-12", f"{year}-12"] if is_balance else [str(year)]
        return {
            period: FormPlace(self.page, self.line, column)
            for period, column in zip(periods[-len(self.columns) :], self.columns, strict=True)
        }


LINES = {
    row["item"]: FormLine(
        row["item"],
        int(row["page"]),
        row["line"],
        tuple(row["columns"].split()),
        tuple(row["label"].split(" > ")),
    )
    for row in read_map("lines.csv")
}
# The first page of each item's schedule.
PAGE_OF = {item: line.page for item, line in LINES.items()} | {
    **{item: LINES[parts[0]].page for item, parts in SUMS.items()},
    TAXES: 262,
    LINE_COSTS: 422,
    LINE_MILES: 422,
    **_REMAINDERS,
}
# The balances that a filing gives at both ends of its year, and those that it gives at its end.
BOTH_ENDS = (*(item for item, line in LINES.items() if len(line.columns) == 2), *SUMS)
CLOSING_ONLY = frozenset(
    item for item in LINES if item not in BOTH_ENDS and _KNOWN[item].kind.is_balance
)
