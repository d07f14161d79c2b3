"""A case's record of its tie to a workbook, and what its filing may then say of its basis."""

import hashlib
import json
from datetime import date
from decimal import Decimal
from pathlib import Path

from pydantic import ValidationError

from form1_inputs.case import Case
from form1_inputs.case.model import Record
from statements.units import decimal_text, dollars
from to4.formula.readings import READINGS

TIE_FILE = "tie.json"
# A workbook in thousands shows no smaller difference.
AGREES_WITHIN = 1000
_SHORT_DIGEST = 12
# What the figures depend on, beside the ledger and the readings.
_FIGURES = {
    "cycle", "parameters", "dated_parameters", "class_shares", "incentives", "lines",
    "deferred_taxes", "forecast", "sales", "interest_rates", "prime_rates",
}  # fmt: skip
_WORDS_ONLY = {"source", "note", "label", "docket", "authority"}


class TieRecord(Record):
    """`differences` counts the lines and inputs that differ by more than rounding."""

    workbook: str
    workbook_sha256: str
    is_made_up: bool
    is_of_sdge: bool
    date: date
    readings: dict[str, str]
    difference: Decimal
    differences: int
    inputs_sha256: str

    def content(self) -> bytes:
        return f"{self.model_dump_json(indent=2)}\n".encode()

    def is_current(self, case: Case) -> bool:
        return self.inputs_sha256 == inputs_digest(case)

    def other_readings(self, case: Case) -> list[str]:
        """The readings of the tie that the case does not follow."""
        own = {name: word.value for name, word in case.readings.items()}
        return [
            f"{name} = {option}"
            for name, option in self.readings.items()
            if name in READINGS and option != own.get(name, READINGS[name].default)
        ]

    def vouches_for(self, case: Case) -> bool:
        """Whether the case, as it now is, agreed with a workbook of SDG&E's that is not made up."""
        agrees = abs(self.difference) < AGREES_WITHIN and not self.differences
        is_same = self.is_current(case) and not self.other_readings(case)
        return self.is_of_sdge and not self.is_made_up and agrees and is_same

    def in_words(self, case: Case) -> str:
        made_up = ", which says that its figures are made up" if self.is_made_up else ""
        text = (
            f"On {self.date} this case was tied to {self.workbook} (SHA-256 "
            f"{self.workbook_sha256[:_SHORT_DIGEST]}…){made_up}. The workbook's BTRR_EU less to4's "
            f"was {dollars(self.difference)}"
        )
        text += f", and {self.differences} of its figures differed." if self.differences else "."
        if others := self.other_readings(case):
            text += f" That was under {' and '.join(others)}, which this filing does not follow."
        if not self.is_current(case):
            text += " The case's inputs have changed since, so the tie no longer holds."
        return text


def inputs_digest(case: Case) -> str:
    """A digest of the amounts and terms. Sources, notes and the order of rows do not move it."""
    amounts = [
        [*key, decimal_text(sum((row.amount for row in rows), Decimal(0)))]
        for key, rows in case.entries().items()
    ]
    text = json.dumps([sorted(amounts), _plain(case.model_dump(include=_FIGURES))], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def _plain(data: object) -> object:
    if isinstance(data, dict):
        return {k: _plain(v) for k, v in data.items() if k not in _WORDS_ONLY}
    if isinstance(data, list | tuple):
        return sorted(json.dumps(_plain(each), sort_keys=True) for each in data)
    return decimal_text(data) if isinstance(data, Decimal) else str(data)


def tie_path(case: Case) -> Path | None:
    """Where the record is kept. Only a case that is a folder can have one."""
    path = case.origin.path
    folder = path.parent if path and path.name.lower() == "case.toml" else path
    return folder / TIE_FILE if folder and folder.is_dir() else None


def recorded_tie(case: Case) -> TieRecord | str | None:
    """The case's record, or a sentence on why it cannot be read, or None if it has none."""
    path = tie_path(case)
    if path is None or not path.is_file():
        return None
    try:
        return TieRecord.model_validate_json(path.read_text("utf-8-sig"))
    except (OSError, UnicodeError, ValidationError):
        return f"The case's {TIE_FILE} cannot be read, so no tie is claimed. Record the tie again."
