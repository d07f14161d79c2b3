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
from form1_inputs.form1.lines import CLOSING_ONLY, DEDUCTIONS, MAIN_PAGES, PAGE_OF, SUMS
from form1_inputs.form1.respondents import find_respondent, name_key
from form1_inputs.form1.resubmissions import in_force
from statements import Finding, Findings, InputError, Source, refuse, warning
from statements.arithmetic import exact_sum
from statements.options import option

# Cycle 1's Base Period ran from June to May, so no Form 1 reports it (I.B.6).
FIRST_YEAR = YEAR_BEFORE_CYCLE_1 + 2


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
    remarks = Findings()
    filing, previous = choose_filings(index, respondent, year, remarks)
    _require_cycle(filing)
    figures = [*filing.figures, *_sums(filing)]
    if previous:
        figures += [each for each in previous.figures if each.item in CLOSING_ONLY]
        remarks.note("form1", Source(), f"Opening reserves are from {previous.description}.")
    remarks += _negative_deductions(filing)
    order = {item: position for position, item in enumerate({**ITEMS, **PAGE_OF})}
    figures.sort(key=lambda figure: (order[figure.item], figure.period))
    return ImportedForm1(filing, tuple(figures), tuple(remarks))


def choose_filings(
    index: FilingIndex, respondent: str, year: int | None, remarks: Findings
) -> tuple[Form1Filing, Form1Filing | None]:
    """A respondent's filing for `year`, or else its latest, and the year before's if given."""
    candidates, by_file = find_respondent(index, respondent)
    remarks += islice(_skipped_members(index, candidates), MOST_LISTED)
    filings = _read(by_file or candidates, remarks)
    year = _base_year(filings, year)
    named = [each for each in filings if by_file and each.year == year]
    if by_file:
        filings += _read_others([each for each in candidates if each not in by_file], remarks)
    remarks += (remark for each in filings for remark in each.remarks)
    filing = in_force([each for each in filings if each.year == year], remarks, named)
    earlier = [each for each in filings if each.year == year - 1]
    for each in filings:
        if each.year not in (year, year - 1):
            remarks.note("form1", Source(), f"{each.file} is for {each.year}, and was not used.")
    return filing, in_force(earlier, remarks) if earlier else None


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
    """Read the filings that the user did not name, which can only complete the named one."""
    filings = []
    for candidate in candidates:
        try:
            filings += _read([candidate], remarks)
        except InputError as error:
            remarks += map(_skip_warning, error.problems)
    return filings


def _base_year(filings: Sequence[Form1Filing], wanted: int | None) -> int:
    years = sorted({each.year for each in filings})
    if wanted is not None and wanted not in years:
        message = (
            f"That cycle's base year is {wanted}; the files hold {', '.join(map(str, years))}."
        )
        for remark in (remark for each in filings for remark in each.remarks):
            message += f" {remark.source.file}: {remark.message}"
        raise unreadable("", message, f"Give that year's Form 1, or leave out {option('cycle')}.")
    return wanted or years[-1]


def _require_cycle(filing: Form1Filing) -> None:
    if filing.year < FIRST_YEAR:
        message = (
            f"A Form 1 for {filing.year} fits no cycle: the first calendar base year is "
            f"{FIRST_YEAR}."
        )
        raise unreadable(filing.file, message, f"Give a Form 1 for {FIRST_YEAR} or later.")


def _sums(filing: Form1Filing) -> Iterator[Form1Figure]:
    for item, parts in SUMS.items():
        figures = [each for each in filing.figures if each.item in parts]
        for period in dict.fromkeys(each.period for each in figures):
            first, *others = lines = [each for each in figures if each.period == period]
            source = " + ".join(
                [first.source, *(each.source.partition(", ")[2] for each in others)]
            )
            yield Form1Figure(item, period, exact_sum(*(each.amount for each in lines)), source)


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


def _skip_warning(finding: Finding) -> Finding:
    return warning("form1", finding.source, f"{finding.message} It was skipped.")
