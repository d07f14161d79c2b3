"""What the checks of a workbook are given, and what they report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from statements import Severity
from to4.workbooks.opening import OpenedWorkbook


@dataclass(frozen=True, slots=True)
class Suspect:
    """A cell at fault. `message` says what it does and what it should, in whole sentences.

    `right` is the cell put right, as a number or a formula, and None if that is not known.
    `with_it` has any other cells that the same mistake spoils, put right too.
    """

    check: str
    severity: Severity
    cell: str
    message: str
    right: Decimal | float | str | None = None
    citation: str = ""
    with_it: Mapping[str, Decimal | float | str] = field(default_factory=dict)


@dataclass(slots=True)
class Audit:
    """A workbook under review. `suspects` are those of the checks that have run, by cell.

    A check may add a sentence to `summary`, and a key for the JSON to `data`.
    """

    workbook: OpenedWorkbook
    prior: OpenedWorkbook | None = None
    suspects: dict[str, list[Suspect]] = field(default_factory=dict)
    summary: list[str] = field(default_factory=list)
    data: dict[str, Any] = field(default_factory=dict)
