"""The names that a case's form1 and ledger tables may use."""

import csv
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from pathlib import Path

DATA = Path(__file__).parent / "data"


class Kind(StrEnum):
    """How an item enters the formula."""

    MONTHLY = "monthly"  # the mean of 13 month-ends
    TWO_POINT = "two-point"  # the mean of opening and closing
    CLOSING = "closing"  # the last month-end
    ANNUAL = "annual"  # the period's total
    ANNUAL_LIST = "annual list"  # rows that add up to the period's total

    @property
    def is_balance(self) -> bool:
        return self in (Kind.MONTHLY, Kind.TWO_POINT, Kind.CLOSING)


class Sign(StrEnum):
    """The sign that an item's amount is expected to have."""

    POSITIVE = "positive"
    USUALLY_POSITIVE = "usually positive"  # refunds and tax losses can rightly reverse it
    USUALLY_NEGATIVE = "usually negative"
    EITHER = "either"


@dataclass(frozen=True, slots=True)
class Item:
    """One row of items.csv or facts.csv."""

    name: str
    kind: Kind
    label: str
    meaning: str = ""
    citation: str = ""
    required: bool = False
    by_project: bool = False
    sign: Sign = Sign.EITHER
    # The least and the most, as multiples of transmission plant. They are this program's
    # judgement, not the tariff's, and are wide: they are there to tell dollars from thousands.
    usual_size: tuple[Decimal, Decimal] = (Decimal(0), Decimal(0))


def _read_items(file: str) -> dict[str, Item]:
    with (DATA / file).open(encoding="utf-8", newline="") as stream:
        return {
            row["item"]: Item(
                row["item"],
                Kind(row["kind"]),
                row["label"],
                row.get("meaning", ""),
                row.get("tariff", ""),
                required=row.get("required") == "yes",
                by_project=row.get("required") == "project",
                sign=Sign(row.get("sign", Sign.EITHER)),
                usual_size=(Decimal(row.get("usual_least", 0)), Decimal(row.get("usual_most", 0))),
            )
            for row in csv.DictReader(stream)
        }


# The formula's inputs.
ITEMS = _read_items("items.csv")
# Other Form 1 figures, which only estimates and checks use.
FACTS = _read_items("facts.csv")
# The items that hold the totals of the excess and the deficient deferred taxes.
DEFERRED_TAX_BALANCES = {
    "excess": "excess_deferred_tax_liability",
    "deficient": "deficient_deferred_tax_asset",
}
