"""A filing opened so that any citation of it can be looked up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from form1_inputs.form1.citations import FormCitation
from form1_inputs.form1.filing import FiledPages, Form1Filing
from form1_inputs.form1.filing_index import FilingIndex, open_filing_index
from form1_inputs.form1.importer import choose_filings
from form1_inputs.form1.pages import (
    FREE_ROWS,
    FormPlace,
    columns_of,
    locations,
    year_before,
    years_back,
)
from form1_inputs.form1.respondents import name_key
from statements import Finding, Findings
from statements.arithmetic import CONTEXT, exact_sum

# On these schedules a line that FERC does not number is the filer's own. On others it is a heading.
_SOME_FREE_ROWS = FREE_ROWS | {118, 234, 266, 272, 274, 276, 300}
# The line that each supporting schedule details. Where that is nil, the schedule is rightly blank.
_DETAIL_OF = {
    schedule: FormPlace(*place)
    for schedule, place in {
        214: (200, "10", "c"), 216: (110, "3", "c"), 227: (110, "48", "c"), 232: (110, "72", "c"),
        234: (110, "82", "c"), 256: (112, "24", "c"), 266: (112, "57", "c"), 272: (112, "62", "c"),
        274: (112, "63", "c"), 276: (112, "64", "c"), 278: (112, "60", "c"),
        335: (320, "192", "b"), 350: (320, "189", "b"),
    }.items()
}  # fmt: skip
_SHORTEST_NAME = 6


@dataclass(frozen=True)
class CitedForm:
    """A filing, and the year before's if it was given. Each amount is a number or why it is not."""

    filing: Form1Filing
    previous: "CitedForm | None" = None
    remarks: tuple[Finding, ...] = ()

    @cached_property
    def pages(self) -> FiledPages:
        return self.filing.read_pages()

    @cached_property
    def replaced(self) -> "CitedForm | None":
        """The XBRL filing of the same year that this one was resubmitted in place of."""
        earlier = self.filing.replaces
        return CitedForm(earlier) if earlier and earlier.instances else None

    @property
    def title(self) -> str:
        return f"the {self.filing.year} Form 1 of {self.filing.respondent}"

    def at(self, place: FormPlace) -> Decimal | str:
        """A line left blank on a page that was filed is nil. A page that is missing is not."""
        if place in self.pages.amounts:
            return self.pages.amounts[place]
        if place.schedule not in self.pages.schedules:
            whole = _DETAIL_OF.get(place.schedule)
            if (
                whole
                and self.at(whole) == 0
                and not self.pages.amounts.get(year_before(whole) or whole)
            ):
                return Decimal(0)
            return f"the filing lacks page {place.page}"
        if place in locations(self.filing.year) and place.schedule not in FREE_ROWS:
            return Decimal(0)
        if place.schedule in _SOME_FREE_ROWS:
            return f"the filer lays out the rows of page {place.page} itself"
        return f"to4 knows of no amount at {place}"

    def last_year_at(self, place: FormPlace) -> Decimal | str:
        """From this filing's column for last year, or else from last year's filing."""
        if earlier := year_before(place):
            return self.at(earlier)
        if self.previous:
            return self.previous.at(place)
        return f"it is in the Form 1 of {self.filing.year - 1}, which was not given"

    def amounts(self, citation: FormCitation) -> list[Decimal] | str:
        """The amount at each of a citation's places, as filed."""
        if not citation.terms:
            return "it names no line that to4 can read"
        found = []
        for place in citation.places:
            is_earlier = citation.is_last_years and not years_back(place)
            amount = self.last_year_at(place) if is_earlier else self.at(place)
            if isinstance(amount, str):
                if len(citation.terms) == 1 or not self._is_empty(place):
                    return amount
                amount = Decimal(0)
            found.append(amount)
        return found

    def value(self, citation: FormCitation) -> Decimal | str:
        amounts = self.amounts(citation)
        return amounts if isinstance(amounts, str) else combined(citation, amounts)

    def _is_empty(self, place: FormPlace) -> bool:
        """Whether the place is on a heading, which a sum of lines may take in."""
        is_filed = place.schedule in self.pages.schedules and place not in self.pages.amounts
        is_heading = not columns_of(*place[:2]) and "." not in place.line
        return is_filed and is_heading and place.schedule not in _SOME_FREE_ROWS


def combined(citation: FormCitation, amounts: Iterable[Decimal]) -> Decimal:
    """What a citation comes to, given an amount for each of its terms."""
    pairs = zip(citation.terms, amounts, strict=True)
    total = exact_sum(*(each if term.sign > 0 else each.copy_negate() for term, each in pairs))
    return CONTEXT.divide(total, 2) if citation.is_average else CONTEXT.plus(total)


def open_form1(
    paths: Sequence[Path], respondent: str = "", titles: Sequence[str] = ()
) -> CitedForm:
    """Open a respondent's latest filing. If none is named, take the one that `titles` name."""
    remarks = Findings()
    with open_filing_index(paths) as index:
        wanted = respondent or _named_in(index, titles)
        filing, previous = choose_filings(index, wanted, None, remarks)
        form = CitedForm(filing, CitedForm(previous) if previous else None, tuple(remarks))
        # A DBF archive's tables are read when they are wanted, and that needs it open.
        for each in (form, form.previous):
            if each and not each.filing.instances:
                _ = each.pages
    return form


def _named_in(index: FilingIndex, titles: Sequence[str]) -> str:
    keys = [name_key(title) for title in titles]
    filed = {name_key(each.respondent): each.respondent for each in index.candidates if each.read}
    named = [key for key in filed if len(key) >= _SHORTEST_NAME and any(key in k for k in keys)]
    longest = [key for key in named if not any(key in other for other in named if other != key)]
    return filed[longest[0]] if len(longest) == 1 and len(filed) > 1 else ""
