"""The names that a case's form1 and ledger tables may use."""

import csv
from dataclasses import dataclass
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


@dataclass(frozen=True, slots=True)
class Item:
    name: str
    kind: Kind
    label: str
    meaning: str = ""
    citation: str = ""
    required: bool = False
    by_project: bool = False


def _catalogue(file: str) -> dict[str, Item]:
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
            )
            for row in csv.DictReader(stream)
        }


# The formula's inputs.
ITEMS = _catalogue("items.csv")
# Other Form 1 figures, which only estimates and checks use.
FACTS = _catalogue("facts.csv")
