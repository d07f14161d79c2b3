"""The refund or surcharge of a rerun: what is owed, from when, and which cycle carries it."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from form1_inputs.case import LAST_CYCLE, YEAR_BEFORE_CYCLE_1, MonthRate
from form1_inputs.common.months import Month
from statements import Book, Column, Expr, Line, Statement, Values, total
from statements.expressions import as_expr
from statements.options import bad_option
from statements.units import CENTS
from to4.formula.periods import Periods
from to4.interest.rates import CITATION, InterestRates
from to4.interest.schedule import Posting, add_schedule
from to4.rerun.correction import OF_SOME_CUSTOMERS, PROSPECTIVE, SETTLED, Rerun, Restatement


def carrying_cycle(rerun: Rerun, through: date, into: int | None) -> int:
    """The cycle to carry the refund: `into`, or the first unfiled one billed after `through`."""
    # A cycle that the correction was only carried into may close after interest ends.
    named = [each for each in rerun.restatements if each.case.cycle <= rerun.corrected.cycle]
    latest, unfiled = (named or rerun.restatements[:1])[-1].periods.closing, max(rerun.filed) + 1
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
    some = [id for id in OF_SOME_CUSTOMERS if restatement.change(id)]
    for id in (*PROSPECTIVE, *SETTLED, *some, "btrr_eu", "btrr_caiso", "hv_trr", "lv_trr"):
        label = restatement.filed.book.lines[id].label.removeprefix("Total ")
        row = table.row(label, id)
        filed = row.fixed("filed", restatement.filed[id], "the filed case")
        corrected = row.fixed("corrected", restatement.corrected[id], "the corrected case")
        changes[id] = row.line("change", corrected - filed)
    row = table.row("PYRR, incentive PYRR and forecast together", "prospective", total=True)
    row.line("change", total(changes[id] for id in PROSPECTIVE))

    # Each of the first two holds its interest to a year's end, and so starts to bear more then.
    at_month_end = as_expr(0)
    postings = [Posting(periods.closing, changes["true_up"], at_month_end)]
    if restatement.change("interest_true_up"):
        last = periods.following_year.last
        postings.append(Posting(last, changes["interest_true_up"], at_month_end))
    if restatement.change("other_adjustments"):
        postings += _as_billed(changes["other_adjustments"], periods)
    return postings


def _as_billed(change: Expr, periods: Periods) -> list[Posting]:
    evenly = as_expr(1) / 2
    return [Posting(month, change / 12, evenly) for month in periods.rate_effective.months]


def owed_to_some(rerun: Rerun, item: str, through: date, own_rates: Sequence[MonthRate]) -> Decimal:
    """The correction of an adjustment for some customers only, with interest as it was billed."""
    postings = [
        posting
        for each in rerun.restatements
        if each.change(item)
        for posting in _as_billed(as_expr(each.change(item)), each.periods)
    ]
    book, interest = Book(), as_expr(0)
    if due := [each for each in postings if each.month.last_day <= through]:
        months = due[0].month.through(Month.of(through))
        rates = InterestRates(book.statement("Rates", "Rates"), months, own_rates)
        interest = add_schedule(book.statement("Schedule", "Schedule"), rates, due, through)
    return Values(book).of(total([*(each.amount for each in postings), interest]))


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
