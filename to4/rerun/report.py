"""A rerun as a document: the restated true-up, the later cycles, and the refund with interest."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from form1_inputs.case import LAST_CYCLE, MonthRate
from form1_inputs.case.items import ITEMS
from form1_inputs.common.months import Month
from reports.document import Document
from statements import Column, Statement, Values, total
from statements.units import CENTS, round_half_up
from to4.cases.filing import basis_of, notices_of
from to4.cases.handover import IN_END_USE_RATES
from to4.formula.periods import Periods
from to4.interest.rates import InterestRates
from to4.rerun.carrying import HandedOn
from to4.rerun.cautions import rerun_warnings
from to4.rerun.correction import OF_SOME_CUSTOMERS, CycleEffect, Rerun
from to4.rerun.refund import add_refund, add_restatement, carrying_cycle, owed_to_some
from to4.rerun.restated_true_up import add_restated_true_up
from to4.results.builder import DocumentBuilder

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
_REQUIREMENT_COLUMNS = [
    Column("btrr_eu", "BTRR_EU", CENTS, "II.B"),
    Column("hv_trr", "High voltage requirement", CENTS, "CAISO 7.1"),
    Column("lv_trr", "Low voltage requirement", CENTS, "CAISO 7.1"),
]
_LedgerRow = dict[str, str | Decimal | int]


def rerun_document(
    rerun: Rerun, through: date, into: int | None = None, own_rates: Sequence[MonthRate] = ()
) -> Document:
    """Lay out a rerun. `into` is the cycle that will carry the refund."""
    start = rerun.restatements[0].periods.closing
    entry_cycle = carrying_cycle(rerun, through, into)
    notices = notices_of(*rerun.filed.values(), rerun.corrected)
    builder = DocumentBuilder(
        "rerun",
        rerun.corrected.utility,
        basis=[_METHOD, *basis_of(rerun.corrected)],
        notices=notices,
    )
    book = builder.book
    summary = book.statement("Summary", "Summary")
    restated = book.statement("Restated", "Cycles as Filed and as Corrected")
    monthly = book.statement("True-Up", "True-Up as Filed and as Restated")
    later = book.statement("Cycles", "Effect on Each Cycle")
    schedule = book.statement("Schedule", "Refund or Surcharge with Interest")
    given = [*(rate for case in rerun.cases.values() for rate in case.interest_rates), *own_rates]
    months = start.through(Month.of(through))
    rates = InterestRates(book.statement("Rates", "Interest Rates"), months, given)

    postings = [post for each in rerun.restatements for post in add_restatement(restated, each)]
    last_cycle = min(LAST_CYCLE, max(entry_cycle, rerun.restatements[-1].case.cycle + 2))
    effects = rerun.effects(last_cycle)
    _later_cycles(later, effects)
    _handed_on(later, rerun.handed_on)
    for each in rerun.restatements:
        add_restated_true_up(monthly, each)
        summary.heading(f"True-up of Cycle {each.case.cycle}")
        for column, label in (("filed", "As Filed"), ("corrected", "As Restated")):
            summary.repeat(book.lines[f"cycle_{each.case.cycle}.true_up.{column}"], label)
    add_refund(summary, schedule, rates, postings, through)
    amounts = {"other_adjustments": Values(book)["adjustment"]}
    for item in OF_SOME_CUSTOMERS:
        if owed := owed_to_some(rerun, item, through, given):
            label = f"{ITEMS[item].label}, with Interest"
            reason = "the correction, as it was billed"
            summary.fixed(f"adjustment.{item}", label, owed, reason, unit=CENTS)
            amounts[item] = owed
    summary.heading("Left to later true-ups")
    prospective = (
        book.lines[f"cycle_{each.case.cycle}.prospective.change"] for each in rerun.restatements
    )
    label = "Change in the Rate Effective Period's Own Requirement"
    summary.line("left_to_true_ups", label, total(prospective), "II.D", CENTS)
    _requirements(summary, effects)
    rows = [_ledger_row(rerun, entry_cycle, through, *each) for each in amounts.items()]
    to_enter = [row for row in rows if row["amount"]]
    _instructions(summary, to_enter, entry_cycle)
    builder.findings += rerun_warnings(rerun, through, entry_cycle if to_enter else None)
    builder.findings += rates.remarks
    return builder.document(
        f"Rerun of {_cycles(rerun)}, with interest through {through}",
        headline=["adjustment"],
        data={"other_adjustments": rows[0], "ledger_rows": to_enter, "handed_on": rerun.handed_on},
        records=to_enter or rows,
    )


def _requirements(sheet: Statement, effects: Sequence[CycleEffect]) -> None:
    title = "Change in each cycle's requirements, with fees, had it been filed right"
    table = sheet.table(title, "Cycle", _REQUIREMENT_COLUMNS, ids=("effects", "{row}", "{column}"))
    for effect in effects:
        label = f"Cycle {effect.cycle}{'' if effect.is_filed else ', projected'}"
        row = table.row(label, f"cycle_{effect.cycle}")
        for id, change in effect.requirements.items():
            row.fixed(id, change, "the formula, rerun")


def _handed_on(sheet: Statement, handed_on: Sequence[HandedOn]) -> None:
    if not handed_on:
        return
    headings = ("As filed", "As corrected", "In the later cycle", "Outcome")
    keys = ("filed", "corrected", "later", "outcome")
    columns = [Column(key, heading, None) for key, heading in zip(keys, headings, strict=True)]
    table = sheet.table("Figures that later cycles share", "Figure", columns, named=False)
    for number, each in enumerate(handed_on):
        row = table.row(f"Cycle {each.cycle}: {each.label}", str(number))
        row.put(**{key: getattr(each, key) for key in keys})


def _later_cycles(sheet: Statement, effects: Sequence[CycleEffect]) -> None:
    columns = [
        Column("status", "Case", None),
        *(Column(key, heading, CENTS) for key, heading in _EFFECT_COLUMNS.items()),
        Column("total", "Change before fees", CENTS),
        Column("reversed", "Reversed by its true-up as filed, before interest", CENTS, "II.D"),
    ]
    title = "Had the cycle been filed right, with revenue as it was billed"
    table = sheet.table(title, "Cycle", columns, ids=("effects", "{row}", "{column}"))
    for effect in effects:
        in_effect = Periods.of(effect.cycle).rate_effective
        row = table.row(f"Cycle {effect.cycle}, rates of {in_effect}", f"cycle_{effect.cycle}")
        row.put(status="filed" if effect.is_filed else "projected")
        reason = "the formula, rerun"
        row.line(
            "total", total(row.fixed(key, getattr(effect, key), reason) for key in _EFFECT_COLUMNS)
        )
        row.fixed("reversed", effect.reversed_by_true_up, "the rates in effect that year")
    sheet.note(
        "Later cycles are not refiled, and their revenue and true-up revenue stay as they were "
        "billed. The changes in their interest true-ups are the carrying "
        "cost of the error, for which the refund's own interest stands. The last column is what a "
        "true-up returns by itself (negative) or collects, if sales were as the rates assumed. A "
        "projected cycle amortizes in equal twelfths."
    )


def _ledger_row(rerun: Rerun, cycle: int, through: date, item: str, amount: Decimal) -> _LedgerRow:
    what = "Surcharge" if amount > 0 else "Refund"
    return {
        "item": item,
        "period": Periods.of(cycle).year,
        "amount": round_half_up(amount, 2),
        "source": f"Rerun of {_cycles(rerun)}",
        "note": f"{what} with interest through {through}",
    }


def _instructions(summary: Statement, rows: Sequence[_LedgerRow], cycle: int) -> None:
    if not rows:
        summary.note("There is nothing to refund or surcharge, and no row to enter.")
        return
    billed = Periods.of(cycle).rate_effective.last.year
    for row in rows:
        summary.note(
            f"Enter this row in the ledger of Cycle {cycle}, under {', '.join(row)}, and leave the "
            f"cycles already filed as they are: {','.join(map(str, row.values()))}"
        )
    if any(row["item"] in IN_END_USE_RATES for row in rows):
        summary.note(
            f"When {billed} is trued up, count what this billed end users, with its fees, in the "
            "sales table's true_up_revenue. Otherwise that true-up would undo it."
        )


def _cycles(rerun: Rerun) -> str:
    return " and ".join(f"Cycle {each.case.cycle}" for each in rerun.restatements)
