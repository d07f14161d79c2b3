"""The document, from which every format is written."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from statements import Finding, Statement, Values

# The version of the JSON and workbook layouts, written into each file that carries a case.
FORMAT = 2
# The layout of every other document is still the first.
_FORMAT_WITHOUT_A_CASE = 1


@dataclass(frozen=True, slots=True)
class Formalities:
    """What a document needs in order to be signed and filed. It then names no program."""

    forum: Sequence[str]  # the lines above its title
    imprint: str  # at the foot of each page
    attestation: str
    signature: Sequence[tuple[str, str]]  # label and text, under the attestation
    case: Mapping[str, Any] | None = None  # what the workbook carries, in place of the document's


@dataclass(frozen=True, slots=True)
class Document:
    """An evaluated book with its front matter. The book's first statement is its summary."""

    name: str  # the stem of its files: "filing" gives filing.pdf
    title: str
    subtitle: str
    values: Values
    producer: str  # the program and its version
    # Label and text, for the cover: the utility, the cycle, the periods.
    particulars: Sequence[tuple[str, str]] = ()
    # What no reader may miss, such as "illustrative" or "estimate". Shown on every page or sheet.
    notices: Sequence[str] = ()
    # What the figures rest on and how far they are verified. Shown once, on the cover.
    basis: Sequence[str] = ()
    findings: Sequence[Finding] = ()
    # Shown on the web page in place of `findings`, where a fuller list is wanted there.
    page_findings: Sequence[Finding] | None = None
    # Ids of the main results, which a web page keeps in view.
    headline: Sequence[str] = ()
    # Statements that a terminal prints after the summary.
    on_terminal: Sequence[Statement] = ()
    # Whether paper shows dollars in thousands.
    thousands: bool = False
    # More keys for the JSON. Decimals in it are written as strings.
    data: Mapping[str, Any] = field(default_factory=dict)
    # The rows of the CSV, where a list of the figures is not what a user would want there.
    records: Sequence[Mapping[str, str | Decimal | int | None]] | None = None
    # The least and the most that a what-if may give an input, by id. None is no limit.
    bounds: Mapping[str, tuple[Decimal | None, Decimal | None]] = field(default_factory=dict)
    # The inputs as JSON data. A JSON file and a workbook carry them, so as to be read back.
    case: Mapping[str, Any] | None = None
    # Figures that are not lines of the book, such as the cells of the workbook that it is about.
    more_figures: Mapping[str, Decimal] = field(default_factory=dict)
    # What makes a file that is not drawn from the statements, by format.
    own_formats: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)
    # The stem of its files, where that is not its name.
    stem: str = ""
    formalities: Formalities | None = None
    # Another document that is always written beside it, in one format.
    companion: "Document | None" = None
    # Shown on a terminal or in a notebook in place of `findings`, where like ones are joined.
    printed_findings: Sequence[Finding] = ()

    @property
    def author(self) -> str:
        """Who a file's properties say made it."""
        return self.title if self.formalities else self.producer

    @property
    def imprint(self) -> str:
        """What stands at the foot of each page."""
        return self.formalities.imprint if self.formalities else self.producer

    def figures(self) -> dict[str, Decimal]:
        return {**self.more_figures, **self.values.figures()}

    @property
    def format(self) -> int:
        return _FORMAT_WITHOUT_A_CASE if self.case is None else FORMAT

    @property
    def statements(self) -> list[Statement]:
        return self.values.book.statements

    @property
    def summary(self) -> Statement:
        return self.statements[0]
