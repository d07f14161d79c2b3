"""One respondent's Form 1 for one year, whichever format it came in."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from statements import InputError, Source, problem

DOWNLOAD_AGAIN = "Download it from FERC again."
GIVE_FORM_1 = "Give an annual Form 1: an XBRL instance, a zip of them, or the yearly DBF archive."

_NUMBER = re.compile(r"[+-]?(\d{1,24}(\.\d{0,24})?|\.\d{1,24})", re.ASCII)


@dataclass(frozen=True, slots=True)
class Form1Figure:
    """A row of form1.csv."""

    item: str
    period: str
    amount: Decimal
    source: str
    note: str = ""


@dataclass(frozen=True, slots=True)
class Form1Filing:
    """One filed Form 1. `signed` is its date, as 2023-04-13, or empty if the file has none."""

    respondent: str
    identifier: str
    year: int
    file: str
    figures: tuple[Form1Figure, ...]
    signed: str = ""
    is_resubmission: bool = False

    @property
    def description(self) -> str:
        details = ["a resubmission"] if self.is_resubmission else []
        details += [f"dated {self.signed}"] if self.signed else []
        return f"{self.file} ({', '.join(details)})" if details else self.file


@dataclass(frozen=True, slots=True)
class Candidate:
    """A filing whose respondent is known, and whose figures are read only if it is chosen.

    `read` is None for a respondent that a DBF archive lists, but that filed no annual report.
    Where `respondent` is taken from the file's name, `legal_name` finds the one that is inside.
    """

    respondent: str
    identifier: str
    file: str
    read: Callable[[], Form1Filing] | None
    legal_name: Callable[[], str] | None = None


class WrongFormError(InputError):
    """The file is sound, but it is not an annual Form 1."""


def unreadable(file: str, message: str, cure: str = DOWNLOAD_AGAIN) -> InputError:
    return InputError(problem("form1", Source(file), message, cure))


def wrong_form(file: str, message: str, cure: str = GIVE_FORM_1) -> WrongFormError:
    return WrongFormError(problem("form1", Source(file), message, cure))


def citation(year: int, page: int, line: str = "", remark: str = "") -> str:
    text = f"{year} Form 1, page {page}" + (f", line {line}" if line else "")
    return f"{text} ({remark})" if remark else text


def filed_number(text: str) -> Decimal | None:
    """A number as XBRL and DBF write it, without trailing zeros; None for anything else."""
    if not _NUMBER.fullmatch(text):
        return None
    return Decimal(text.rstrip("0") if "." in text else text) if Decimal(text) else Decimal(0)


def plain_text(text: str) -> str:
    """One line, without control characters."""
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())
