"""The refund or surcharge of a rerun: what is owed, from when, and which cycle carries it."""

from datetime import date

from form1_inputs.case import LAST_CYCLE, YEAR_BEFORE_CYCLE_1
from statements import (
    Column,
    Line,
    Statement,
    total,
)
from statements.expressions import as_expr
from statements.options import bad_option
from statements.units import CENTS
from to4.formula.periods import Periods
from to4.interest.rates import CITATION, InterestRates
from to4.interest.schedule import Posting, add_schedule
from to4.rerun.correction import PROSPECTIVE, SETTLED, Rerun, Restatement


def carrying_cycle(rerun: Rerun, through: date, into: int | None) -> int:
    """The cycle to carry the refund: `into`, or the first unfiled one billed after `through`."""
    latest, unfiled = rerun.restatements[-1].periods.closing, max(rerun.filed) + 1
    if through < latest.last_day:
        message = f"{through} is before the end of the corrected Base Period, {latest}."
        cure = "Give the last month for which the refund bears interest."
        raise bad_option("through", message, cure)
    if through.year > Periods.of(LAST_CYCLE).year:
        message, cure = f"{through} is after the last cycle.", "Check the year."
        raise bad_option("through", message, cure)
    if into is None:
        return max(unfiled, through.year - 1 - YEAR_BEFORE_CYCLE_1)
    if not unfiled <= into <= LAST_CYCLE:
        message, cure = f"Cycle {into} cannot carry the refund.", f"Name Cycle {unfiled} or later."
        raise bad_option("into", message, cure)
    return into


def add_restatement(sheet: Statement, restatement: Restatement) -> list[Posting]:
    """Show a cycle as filed and as corrected, and return the amounts owed, each in its month."""
    cycle, periods = restatement.case.cycle, restatement.periods
    headings = {"filed": "As filed", "corrected": "As corrected", "change": "Change"}
    columns = [Column(key, heading, CENTS) for key, heading in headings.items()]
    ids = (f"cycle_{cycle}", "{row}", "{column}")
    table = sheet.table(f"Cycle {cycle}", "Figure", columns, ids=ids, subject=f"Cycle {cycle}")
    changes: dict[str, Line] = {}
    for id in (*PROSPECTIVE, *SETTLED, "btrr_eu", "btrr_caiso"):
        label = restatement.filed.book.lines[id].label.removeprefix("Total ")
        row = table.row(label, id)
        filed = row.fixed("filed", restatement.filed[id], "the filed case")
        corrected = row.fixed("corrected", restatement.corrected[id], "the corrected case")
        changes[id] = row.line("change", corrected - filed)
    row = table.row("PYRR, incentive PYRR and forecast together", "prospective", total=True)
    row.line("change", total(changes[id] for id in PROSPECTIVE))

    # Each of the first two holds its interest to a year's end, and so starts to bear more then.
    at_month_end, evenly = as_expr(0), as_expr(1) / 2
    postings = [Posting(periods.closing, changes["true_up"], at_month_end)]
    if restatement.change("interest_true_up"):
        last = periods.following_year.last
        postings.append(Posting(last, changes["interest_true_up"], at_month_end))
    if restatement.change("other_adjustments"):
        billed = periods.rate_effective.months
        monthly = changes["other_adjustments"] / 12
        postings += [Posting(month, monthly, evenly) for month in billed]
    return postings


def add_refund(
    summary: Statement,
    schedule: Statement,
    rates: InterestRates,
    postings: list[Posting],
    through: date,
) -> None:
    """Add interest to the amounts owed, and total them as the `adjustment`."""
    due = [each for each in postings if each.month.last_day <= through]
    interest = add_schedule(schedule, rates, due, through)
    if len(due) < len(postings):
        schedule.note(f"Amounts that fall after {through} are in the principal, with no interest.")
    principal = total(each.amount for each in postings)
    summary.heading("Refund (negative) or surcharge, before fees")
    parts = [
        summary.line("principal", "Change in True-Ups and Adjustments", principal, "II.D", CENTS),
        summary.repeat(interest),
    ]
    label = "Refund or Surcharge with Interest"
    summary.line("adjustment", label, total(parts), CITATION, CENTS, total=True)
