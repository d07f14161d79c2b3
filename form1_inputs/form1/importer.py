"""From FERC's files to one respondent's figures for a base year."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from form1_inputs.case import YEAR_BEFORE_CYCLE_1
from form1_inputs.case.items import ITEMS
from form1_inputs.form1.filing import (
    Candidate,
    Form1Figure,
    Form1Filing,
    WrongFormError,
    unreadable,
)
from form1_inputs.form1.filing_index import (
    ARCHIVED_NAME,
    MOST_LISTED,
    FilingIndex,
    open_filing_index,
)
from form1_inputs.form1.footings import later_lines
from form1_inputs.form1.lines import DEDUCTIONS, LATER_LINES, LINES, MAIN_PAGES, PAGE_OF
from form1_inputs.form1.respondents import find_respondent, name_key
from statements import Finding, Findings, InputError, Source, refuse, warning
from statements.options import option
from statements.units import dollars

# Cycle 1's Base Period ran from June to May, so no Form 1 reports it (I.B.6).
FIRST_YEAR = YEAR_BEFORE_CYCLE_1 + 2
_CLOSING_ONLY = {item for item, line in LINES.items() if line.kind == "closing"}
_CLOSING_ONLY.add(LATER_LINES["form1_total_reserve"])


@dataclass(frozen=True, slots=True)
class ImportedForm1:
    """A filing and its `figures`, with the opening balances that last year's filing gives."""

    filing: Form1Filing
    figures: tuple[Form1Figure, ...]
    remarks: tuple[Finding, ...]

    @property
    def cycle(self) -> int:
        return self.filing.year - YEAR_BEFORE_CYCLE_1

    @property
    def has_transmission_plant(self) -> bool:
        closing = "transmission_plant", f"{self.filing.year}-12"
        return any((each.item, each.period) == closing and each.amount > 0 for each in self.figures)

    @property
    def missing_pages(self) -> list[int]:
        found = {PAGE_OF[figure.item] for figure in self.filing.figures}
        return [page for page in MAIN_PAGES if page not in found]


def import_form1(
    paths: Sequence[Path], respondent: str = "", year: int | None = None
) -> ImportedForm1:
    """Import `year`, or else the latest year that the files hold. Raises InputError."""
    with open_filing_index(paths) as index:
        return import_from(index, respondent, year)


def import_from(index: FilingIndex, respondent: str = "", year: int | None = None) -> ImportedForm1:
    candidates, named = find_respondent(index, respondent)
    remarks = Findings(islice(_skipped_members(index, candidates), MOST_LISTED))
    filings = _read(named or candidates, remarks)
    filing = _latest(filings, _base_year(filings, year), remarks)
    if named:
        filings += _read_others([each for each in candidates if each not in named], remarks)
    figures = _with_later_lines(filing)
    if any(each.year == filing.year - 1 for each in filings):
        previous = _latest(filings, filing.year - 1, remarks)
        figures += [each for each in _with_later_lines(previous) if each.item in _CLOSING_ONLY]
        remarks.note("form1", Source(), f"Opening reserves are from {previous.description}.")
    for each in filings:
        if each.year not in (filing.year, filing.year - 1):
            remarks.note("form1", Source(), f"{each.file} is for {each.year}, and was not used.")
    remarks += _negative_deductions(filing)
    remarks += _storage_plant(figures, filing.year)
    order = {item: position for position, item in enumerate({**ITEMS, **PAGE_OF})}
    figures.sort(key=lambda figure: (order[figure.item], figure.period))
    return ImportedForm1(filing, tuple(figures), tuple(remarks))


def _read(candidates: Sequence[Candidate], remarks: Findings) -> list[Form1Filing]:
    """Read the filings. A damaged one, which may be the latest, is refused; other forms skipped."""
    filings: list[Form1Filing] = []
    other_forms: list[Finding] = []
    for read in filter(None, (each.read for each in candidates)):
        try:
            filings.append(read())
        except WrongFormError as error:
            other_forms += error.problems
    if not filings:
        refuse(other_forms)
    remarks += map(_skip_warning, other_forms)
    return filings


def _read_others(candidates: Sequence[Candidate], remarks: Findings) -> list[Form1Filing]:
    """Read the filings that the user did not name, which can only add opening reserves."""
    filings = []
    for candidate in candidates:
        try:
            filings += _read([candidate], remarks)
        except InputError as error:
            remarks += map(_skip_warning, error.problems)
    return filings


def _base_year(filings: Sequence[Form1Filing], wanted: int | None) -> int:
    latest = max(filings, key=lambda each: each.year)
    years = sorted({each.year for each in filings})
    if wanted is not None and wanted not in years:
        message = (
            f"That cycle's base year is {wanted}; the files hold {', '.join(map(str, years))}."
        )
        raise unreadable("", message, f"Give that year's Form 1, or leave out {option('cycle')}.")
    year = wanted or latest.year
    if year < FIRST_YEAR:
        message = (
            f"A Form 1 for {year} fits no cycle: the first calendar base year is {FIRST_YEAR}."
        )
        raise unreadable(latest.file, message, f"Give a Form 1 for {FIRST_YEAR} or later.")
    return year


def _latest(filings: Sequence[Form1Filing], year: int, remarks: Findings) -> Form1Filing:
    *earlier, latest = sorted((each for each in filings if each.year == year), key=_recency)
    for other in earlier:
        if _recency(other) == _recency(latest) and other.figures != latest.figures:
            message = f"This and {other.file} differ, and nothing shows which was filed later."
            cure = f"Give only one, or name it with {option('respondent')}."
            raise unreadable(latest.file, message, cure)
        changed = set(latest.figures) ^ set(other.figures)
        items = ", ".join(sorted({each.item for each in changed if each.item in ITEMS}))
        message = (
            f"The latest filing for {year} was used, {latest.description}, and not "
            f"{other.description}. They differ in {items or 'none of the items of the formula'}."
        )
        cure = f"To import the earlier one, give its file name to {option('respondent')}."
        remarks.warn("form1", Source(), message, cure)
    return latest


def _recency(filing: Form1Filing) -> tuple[str, bool, int]:
    archived = ARCHIVED_NAME.fullmatch(filing.file)
    return filing.signed, filing.is_resubmission, int(archived[2]) if archived else 0


def _with_later_lines(filing: Form1Filing) -> list[Form1Figure]:
    return [*filing.figures, *later_lines(filing.figures, filing.year)]


def _skipped_members(index: FilingIndex, candidates: Sequence[Candidate]) -> Iterator[Finding]:
    """Warn of skipped files that may be this respondent's, such as an empty resubmission."""
    names = {name_key(each.respondent) for each in candidates}
    for finding in index.skipped:
        archived = ARCHIVED_NAME.fullmatch(finding.source.file)
        if not archived or name_key(archived[1]) in names:
            yield _skip_warning(finding)


def _negative_deductions(filing: Form1Filing) -> Iterator[Finding]:
    items = (*DEDUCTIONS, "transmission_reserve", "general_reserve")
    for figure in filing.figures:
        if figure.item in items and figure.amount < 0 and str(filing.year) in figure.period:
            message = f"It is filed as {figure.amount:,}, but the formula takes a positive amount."
            cure = "If the sign is only the filer's habit, enter it as positive in the ledger."
            yield warning("form1", Source(), message, cure, figure.item)


def _storage_plant(figures: Sequence[Form1Figure], year: int) -> Iterator[Finding]:
    for figure in figures:
        if (figure.item, figure.period) == (LATER_LINES["form1_total_plant"], f"{year}-12"):
            message = (
                f"Page 204 has {dollars(figure.amount)} that is in none of the formula's items, "
                "presumably energy storage (387). Total Plant should include it (I.B.46)."
            )
            cure = "Add it to production_plant in the ledger, at both ends of the year."
            yield warning("form1", Source(), message, cure)


def _skip_warning(finding: Finding) -> Finding:
    return warning("form1", finding.source, f"{finding.message} It was skipped.")
