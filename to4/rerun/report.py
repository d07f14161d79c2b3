"""A rerun as a document: the restated true-up, the later cycles, and the refund with interest."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from form1_inputs.case import LAST_CYCLE, YEAR_BEFORE_CYCLE_1, MonthRate
from form1_inputs.common.months import Month
from reports.document import Document
from statements import (
    Book,
    Column,
    InputError,
    Line,
    Source,
    Statement,
    Values,
    problem,
    total,
)
from statements.expressions import as_expr
from statements.units import CENTS, round_half_up
from to4.cases.filing import BASIS, notices_of
from to4.formula.periods import Periods
from to4.interest.rates import CITATION, InterestRates
from to4.interest.schedule import Posting, add_schedule
from to4.rerun.cautions import rerun_warnings
from to4.rerun.correction import PROSPECTIVE, SETTLED, Rerun, Restatement
from to4.rerun.restated_true_up import add_restated_true_up
from to4.version import PRODUCER

_METHOD = (
    "Only the true-up, interest true-up and other adjustments are refunded or surcharged. The "
    "error in the rates of the Rate Effective Period is reversed by that year's own true-up, and "
    "is left out so that it is not returned twice. Amounts are before fees; a refund is negative."
)
_EFFECT_COLUMNS = {
    "prospective": "PYRR and forecast",
    "true_up": "True-up",
    "interest_true_up": "Interest true-up",
    "other_adjustments": "Other adjustments",
}


def rerun_document(
    rerun: Rerun, through: date, into: int | None = None, own_rates: Sequence[MonthRate] = ()
) -> Document:
    """`into` is the cycle that will carry the refund."""
    start = rerun.restatements[0].periods.closing
    entry_cycle = _entry_cycle(rerun, through, into)
    book = Book()
    summary = book.statement("Summary", "Summary")
    restated = book.statement("Restated", "Cycles as Filed and as Corrected")
    monthly = book.statement("True-Up", "True-Up as Filed and as Restated")
    later = book.statement("Cycles", "Effect on Each Cycle")
    schedule = book.statement("Schedule", "Refund or Surcharge with Interest")
    cases = [*rerun.filed.values(), rerun.corrected]
    given = [*(rate for case in rerun.cases.values() for rate in case.interest_rates), *own_rates]
    months = start.through(Month.of(through))
    rates = InterestRates(book.statement("Rates", "Interest Rates"), months, given)

    postings = [post for each in rerun.restatements for post in _restate(restated, each)]
    _later_cycles(
        later, rerun, min(LAST_CYCLE, max(entry_cycle, rerun.restatements[-1].case.cycle + 2))
    )
    for each in rerun.restatements:
        add_restated_true_up(monthly, each)
        summary.heading(f"True-up of Cycle {each.case.cycle}")
        for column, label in (("filed", "As Filed"), ("corrected", "As Restated")):
            summary.repeat(book.lines[f"cycle_{each.case.cycle}.true_up.{column}"], label)
    _refund(summary, schedule, rates, postings, through)
    summary.heading("Left to later true-ups")
    prospective = (
        book.lines[f"cycle_{each.case.cycle}.prospective.change"] for each in rerun.restatements
    )
    label = "Change in the Rate Effective Period's Own Requirement"
    summary.line("left_to_true_ups", label, total(prospective), "II.D", CENTS)
    amount = round_half_up(Values(book)["adjustment"], 2)
    row = _ledger_row(rerun, entry_cycle, through, amount)
    _instructions(summary, row, entry_cycle)
    return Document(
        name="rerun",
        title=rerun.corrected.utility,
        subtitle=f"Rerun of {_cycles(rerun)}, with interest through {through}",
        values=Values(book),
        producer=PRODUCER,
        notices=notices_of(*cases),
        basis=[_METHOD, *BASIS],
        findings=[*rerun_warnings(rerun, through, entry_cycle if amount else None), *rates.remarks],
        headline=["adjustment"],
        data={"other_adjustments": row},
        records=[row],
    )


def _entry_cycle(rerun: Rerun, through: date, into: int | None) -> int:
    """Unless told, the first cycle not yet filed whose rates start after interest ends."""
    latest, unfiled = rerun.restatements[-1].periods.closing, max(rerun.filed) + 1
    if through < latest.last_day:
        message = f"{through} is before the end of the corrected Base Period, {latest}."
        cure = "Give the last month for which the refund bears interest."
        raise InputError(problem("usage", Source("--through"), message, cure))
    if through.year > Periods.of(LAST_CYCLE).year:
        message, cure = f"{through} is after the last cycle.", "Check the year."
        raise InputError(problem("usage", Source("--through"), message, cure))
    if into is None:
        return max(unfiled, through.year - 1 - YEAR_BEFORE_CYCLE_1)
    if not unfiled <= into <= LAST_CYCLE:
        message, cure = f"Cycle {into} cannot carry the refund.", f"Name Cycle {unfiled} or later."
        raise InputError(problem("usage", Source("--into"), message, cure))
    return into


def _restate(sheet: Statement, restatement: Restatement) -> list[Posting]:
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


def _later_cycles(sheet: Statement, rerun: Rerun, last_cycle: int) -> None:
    columns = [
        Column("status", "Case", None),
        *(Column(key, heading, CENTS) for key, heading in _EFFECT_COLUMNS.items()),
        Column("total", "Change before fees", CENTS),
        Column("reversed", "Reversed by its true-up as filed, before interest", CENTS, "II.D"),
    ]
    title = "Had the cycle been filed right, with revenue as it was billed"
    table = sheet.table(title, "Cycle", columns, ids=("effects", "{row}", "{column}"))
    for effect in rerun.effects(last_cycle):
        in_effect = Periods.of(effect.cycle).rate_effective
        row = table.row(f"Cycle {effect.cycle}, rates of {in_effect}", f"cycle_{effect.cycle}")
        row.put(status="filed" if effect.is_filed else "projected")
        reason = "the formula, rerun"
        row.line(
            "total", total(row.fixed(key, getattr(effect, key), reason) for key in _EFFECT_COLUMNS)
        )
        row.fixed("reversed", effect.reversed_by_true_up, "the rates in effect that year")
    sheet.note(
        "Later cycles are not refiled. The changes in their interest true-ups are the carrying "
        "cost of the error, for which the refund's own interest stands. The last column is what a "
        "true-up returns by itself (negative) or collects, if sales were as the rates assumed. A "
        "projected cycle amortizes in equal twelfths."
    )


def _refund(
    summary: Statement,
    schedule: Statement,
    rates: InterestRates,
    postings: list[Posting],
    through: date,
) -> None:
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


def _ledger_row(
    rerun: Rerun, cycle: int, through: date, amount: Decimal
) -> dict[str, str | Decimal | int]:
    what = "Surcharge" if amount > 0 else "Refund"
    return {
        "item": "other_adjustments",
        "period": Periods.of(cycle).year,
        "amount": amount,
        "source": _source(rerun),
        "note": f"{what} with interest through {through}",
    }


def _instructions(summary: Statement, row: dict[str, str | Decimal | int], cycle: int) -> None:
    if not row["amount"]:
        summary.note("There is nothing to refund or surcharge, and no row to enter.")
        return
    billed = Periods.of(cycle).rate_effective.last.year
    summary.note(
        f"Enter this row in the ledger of Cycle {cycle}, and leave the cycles already filed as "
        f"they are: {','.join(map(str, row.values()))}"
    )
    summary.note(
        f"When {billed} is trued up, count what this row billed, with its fees, in the sales "
        "table's true_up_revenue. Otherwise that true-up would undo it."
    )


def _cycles(rerun: Rerun) -> str:
    return " and ".join(f"Cycle {each.case.cycle}" for each in rerun.restatements)


def _source(rerun: Rerun) -> str:
    return f"Rerun of {_cycles(rerun)}"
