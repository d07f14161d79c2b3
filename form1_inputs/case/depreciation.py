"""The table of depreciation rates by subaccount, for Statement AJ's work paper."""

from collections.abc import Sequence
from typing import get_args

from form1_inputs.case.accounts import ACCOUNT
from form1_inputs.case.model import DepreciablePlant, DepreciationRate
from form1_inputs.tables import DOLLARS, RATE, TEXT, Field, InputRow, one_of
from statements import Findings

DEPRECIATION_RATES = (
    Field("plant", one_of(*get_args(DepreciablePlant), what="plant"), required=False),
    Field("account", TEXT, aliases=("subaccount", *ACCOUNT.aliases)),
    Field("description", TEXT, required=False, aliases=("title", "name")),
    Field("rate", RATE, aliases=("depreciation rate", "annual rate")),
    Field("balance", DOLLARS, required=False, aliases=("plant balance", "average balance")),
    Field("service_life", TEXT, required=False, aliases=("asl", "average service life", "life")),
    Field("curve", TEXT, required=False, aliases=("iowa curve",)),
    Field("net_salvage", RATE, required=False, aliases=("fns", "future net salvage")),
)
DEPRECIATION_COLUMNS = (*(field.name for field in DEPRECIATION_RATES), "source", "note")
# The depreciable transmission accounts of 18 CFR Part 101.
_TRANSMISSION_ACCOUNTS = {
    "352": "Structures and improvements",
    "353": "Station equipment",
    "354": "Towers and fixtures",
    "355": "Poles and fixtures",
    "356": "Overhead conductors and devices",
    "357": "Underground conduit",
    "358": "Underground conductors and devices",
    "359": "Roads and trails",
}


def depreciation_rate(row: InputRow, findings: Findings) -> DepreciationRate | None:
    """The row as a record; or None, with an error among the findings."""
    if not any(map(str.isdigit, row["account"])):
        cure = "Give the subaccount's number, as 353 or E353.10, and leave out totals."
        findings.error("row", row.source, "The account has no number.", cure, row["account"])
        return None
    if not 0 <= row["rate"] <= 1:
        message = f"The rate, {row['rate']}, is not between 0 and 1."
        findings.error("row", row.source, message, "Write it as 0.0252 or 2.52%.", row["account"])
        return None
    if abs(row["net_salvage"] or 0) > 5:
        message = f"The net_salvage, {row['net_salvage']}, is more than five times the plant."
        findings.error("row", row.source, message, "Write it as -0.6 or -60%.", row["account"])
        return None
    given = {name: row[name] for name in DEPRECIATION_COLUMNS if row.values.get(name) is not None}
    return DepreciationRate.model_validate(given | {"source": row.source})


def depreciation_row(rate: DepreciationRate) -> Sequence[object]:
    """The cells under DEPRECIATION_COLUMNS."""
    cells = dict(rate) | {"source": rate.source.text}
    return [cells[name] for name in DEPRECIATION_COLUMNS]


def blank_depreciation_rows() -> list[Sequence[object]]:
    """A template's rows, which count as absent until they have a rate."""
    blanks = [None] * (len(DEPRECIATION_COLUMNS) - 3)
    return [("transmission", *each, *blanks) for each in _TRANSMISSION_ACCOUNTS.items()]
