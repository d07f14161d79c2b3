"""One respondent's Form 1 for one year, whichever format it came in."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from form1_inputs.form1.pages import FormPlace
from statements import Finding, InputError, Source, problem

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
class FiledPages:
    """Every amount that a filing has on the schedules that formula rates cite.

    A blank line has no entry. One that is filed but cannot be used has the reason instead.
    """

    amounts: Mapping[FormPlace, Decimal | str]
    schedules: frozenset[int]  # those that are not missing or wholly blank


@dataclass(frozen=True, slots=True)
class Form1Filing:
    """One filed Form 1. `signed` is its date, as 2023-04-13, or empty if the file has none.

    `read_pages` reads all its lines, and not only the formula's `figures`.
    """

    respondent: str
    identifier: str
    year: int
    file: str
    figures: tuple[Form1Figure, ...]
    read_pages: Callable[[], FiledPages] = field(compare=False, repr=False)
    signed: str = ""
    is_resubmission: bool = False
    remarks: tuple[Finding, ...] = ()
    # The XBRL instances that it is made of, by file: a whole one, then any partial resubmissions.
    instances: tuple[tuple[str, bytes], ...] = field(default=(), compare=False, repr=False)
    replaces: "Form1Filing | None" = field(default=None, compare=False, repr=False)

    @property
    def description(self) -> str:
        details = ["a resubmission"] if self.is_resubmission else []
        details += [f"dated {self.signed}"] if self.signed else []
        earlier = " and ".join(file for file, _ in self.instances[:-1])
        details += [f"laid over {earlier}"] if earlier else []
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


def citation(year: int, place: FormPlace | str, remark: str = "") -> str:
    return f"{year} Form 1, {place}" + (f" ({remark})" if remark else "")


def filed_number(text: str) -> Decimal | None:
    """A number as XBRL and DBF write it, without trailing zeros; None for anything else."""
    if not _NUMBER.fullmatch(text):
        return None
    return Decimal(text.rstrip("0") if "." in text else text) if Decimal(text) else Decimal(0)


def plain_text(text: str) -> str:
    """One line, without control characters."""
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())
