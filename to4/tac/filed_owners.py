"""Putting an owner's filing into an owners table, so that its figures are not typed again."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date

from form1_inputs.case import Case
from form1_inputs.common.months import Month, span_text
from form1_inputs.common.names import quoted, suggest
from form1_inputs.tac.names import owner_key
from form1_inputs.tac.owners import LOAD, SPLIT, OwnerRow, Owners
from reports.document import Document
from statements import InputError, Line, Source, Statement, problem
from statements.arithmetic import exact_sum
from statements.options import option
from statements.units import dollars
from to4.cases.bounds import bounds_of
from to4.cases.line_names import statement_line
from to4.formula.periods import Periods, Span
from to4.tac.builder import ChargeBuilder
from to4.tac.schedule import Rules, Schedule
from to4.tac.worksheet import Version

_EXISTING, _NEW = SPLIT


@dataclass(frozen=True, slots=True)
class OwnerFiling:
    """A computed case as the filing of `owner`. `origin` names the case in sources."""

    case: Case
    document: Document
    owner: str
    origin: str

    @property
    def months(self) -> Span:
        return Periods.of(self.case.cycle).rate_effective

    @property
    def lines(self) -> dict[str, Line]:
        """What it gives to an owner's row, by column."""
        lines = self.document.values.book.lines
        found = {id: lines[id] for id in ("hv_trr", "lv_trr", LOAD) if id in lines}
        return {id: line for id, line in found.items() if line.is_provided}


def include_filing(builder: ChargeBuilder, schedule: Schedule, filing: OwnerFiling) -> Schedule:
    """Put the filing in the schedule, and its statements in the book: a trace runs into them."""
    book = filing.document.values.book
    builder.book.include(book)
    builder.bounds |= {id: bounds_of(id) for id, line in book.lines.items() if line.is_editable}
    return _scheduled(builder, schedule, filing, filing.lines, "Filing")


def quote_filing(
    builder: ChargeBuilder,
    sheet: Statement,
    schedule: Schedule,
    filing: OwnerFiling,
    version: Version,
) -> Schedule:
    """Put the filing in the schedule, and only its results on `sheet`: two filings share ids."""
    title = f"Filing {version.name.replace('_', ' ')}"
    sheet.heading(title)
    lines = {}
    for column, line in filing.lines.items():
        id, value = version.id("filed", column), filing.document.values.of(line)
        source = Source(filing.origin, None, statement_line(line))
        lines[column] = sheet.input(id, line.label, value, source, line.citation, line.unit)
    return _scheduled(builder, schedule, filing, lines, title)


def check_months(
    builder: ChargeBuilder,
    schedule: Schedule,
    filing: OwnerFiling,
    months: Iterable[Month],
    first: date | None,
) -> None:
    """Warn where the filing reaches none of the months, or is used past its period."""
    reached = [
        month
        for month in months
        if any(schedule.has_filing(each.period) for each in schedule.subperiods(month, first))
    ]
    source = Source(option("filing"))
    if not reached:
        message = f"The filing, for {filing.months}, is in force in none of the metered months."
        builder.findings.warn("filing", source, message, "Give the load of its months.")
    if late := [month for month in reached if month not in filing.months]:
        message = f"The filing is for {filing.months}, and is also used for {span_text(late)}."
        cure = "If the next filing was in force, give the owner a row from its date."
        builder.findings.warn("filing", source, message, cure)


def _scheduled(
    builder: ChargeBuilder,
    schedule: Schedule,
    filing: OwnerFiling,
    lines: Mapping[str, Line],
    title: str,
) -> Schedule:
    document, owners = filing.document, schedule.owners
    builder.findings += document.findings
    builder.notices += document.notices
    builder.basis += document.basis
    opening, during = _rows_in_force(owners, filing)
    for row in during:
        message = f"The filing takes the place of its row for {row.effective}."
        builder.findings.note("filing", row.source, message, row.name)
    by_date = {row.effective: row for row in (*opening, *during)}
    replaced = [_with_figures(builder, schedule.rules, row, filing) for row in by_date.values()]
    if LOAD not in lines:
        message = "The filing gives no Gross Load, so the table's is kept."
        builder.findings.note("filing", replaced[0].source, message, replaced[0].name)
    case = filing.case
    described = f"{case.utility}, Cycle {case.cycle}, as {replaced[0].name}, for {filing.months}"
    builder.particulars.append((title, described))
    kept = [row for row in owners.rows if row not in during]
    rows = tuple(sorted([*kept, *replaced], key=lambda row: row.effective))
    filed = {(row, column): line for row in replaced for column, line in lines.items()}
    return Schedule(replace(owners, rows=rows), schedule.rules, filed=filed)


def _rows_in_force(owners: Owners, filing: OwnerFiling) -> tuple[list[OwnerRow], list[OwnerRow]]:
    """The owner's row before the filing's period, dated its first day, and the rows within it."""
    first, last = filing.months.first.first_day, filing.months.last.last_day
    key = owner_key(filing.owner)
    if key not in owners.names:
        message = f"{quoted(filing.owner)} is not an owner in {owners.file}."
        cure = suggest(filing.owner, owners.names.values())
        raise InputError(problem("owner", Source(option("as_")), message, cure))
    own = [row for row in owners.rows if row.key == key]
    opening = [replace(row, effective=first) for row in own if row.effective < first][-1:]
    during = [row for row in own if first <= row.effective <= last]
    if not (opening or during):
        message = f"Its first row is after the filing's Rate Effective Period, {first} to {last}."
        cure = "Use an owners table that is in force then."
        raise InputError(problem("owner", own[0].source, message, cure, own[0].name))
    return opening, during


def _with_figures(
    builder: ChargeBuilder, rules: Rules, row: OwnerRow, filing: OwnerFiling
) -> OwnerRow:
    figures = {column: value for column, value in row.figures.items() if column not in SPLIT}
    figures |= {column: filing.document.values.of(line) for column, line in filing.lines.items()}
    if row.is_split and not rules.hybrid and row.effective.year <= max(rules.shares):
        existing = figures[_EXISTING] = row.figures[_EXISTING]
        figures[_NEW] = exact_sum(figures["hv_trr"], existing.copy_negate())
        message = (
            "A transition year needs existing and new facilities, and a filing has only their sum. "
            f"The table's {dollars(existing)} is kept as existing, which leaves "
            f"{dollars(figures[_NEW])} as new."
        )
        cure = f"For another split, change its {_EXISTING}."
        builder.findings.warn("filing", row.source, message, cure, row.name)
    return replace(row, figures=figures, note=" ".join(filing.document.notices))
