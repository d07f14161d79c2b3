"""The ways in which a rerun could refund twice, or too little, and where they show."""

import re
from collections.abc import Iterator
from datetime import date

from form1_inputs.case import Case
from form1_inputs.common.months import Month
from statements import Finding, Source
from statements.options import option
from statements.units import dollars
from to4.cases.input_warnings import input_warnings
from to4.cases.loading import CARRIED
from to4.formula.periods import Periods
from to4.rerun.carrying_cautions import carrying_findings
from to4.rerun.correction import OF_SOME_CUSTOMERS, PROSPECTIVE, SETTLED, Rerun, Restatement

_HALF_A_YEAR = 6
_VOLTAGE_CREDITS = ("hv_trbaa", "lv_trbaa", "hv_standby_revenue", "lv_standby_revenue")


def rerun_warnings(rerun: Rerun, through: date, entry_cycle: int | None) -> Iterator[Finding]:
    """Warn of each risk in this rerun. `entry_cycle` is None where there is nothing to enter."""
    for each in rerun.restatements:
        yield from _of_the_correction(each)
        yield from _of_later_true_ups(rerun, each)
        yield from _of_earlier_refunds(rerun, each.case.cycle)
        yield from _of_the_voltages(each)
        yield from _of_the_inputs(rerun, each.case)
    yield from carrying_findings(rerun)
    if entry_cycle is not None:
        yield from _of_the_last_month(Month.of(through), entry_cycle)


def _of_the_inputs(rerun: Rerun, case: Case) -> Iterator[Finding]:
    """What `calc` says of the filed case, and anything more that it says of the corrected one."""
    said = input_warnings([(f"Cycle {case.cycle} as filed", rerun.filed[case.cycle])])
    yield from said
    for each in input_warnings([(f"Cycle {case.cycle}", case)]):
        is_repeat = any((each.message, each.name) == (other.message, other.name) for other in said)
        # Opening balances are judged once the corrections have been carried.
        if not is_repeat and each.check not in ("opening_balance", "carried_row"):
            yield each


def _of_the_voltages(restatement: Restatement) -> Iterator[Finding]:
    """The true-up is of the whole cost, so nothing undoes a wrong split or a wrong credit."""
    high, low = restatement.change("hv_trr"), restatement.change("lv_trr")
    is_shift = high * low < 0 and not restatement.changes_any(*OF_SOME_CUSTOMERS)
    is_split = restatement.change("hv_factor") != 0
    if is_shift or is_split or restatement.changes_any(*_VOLTAGE_CREDITS):
        message = (
            f"Cycle {restatement.case.cycle}'s high voltage requirement changes by "
            f"{dollars(high)}, and its low voltage one by {dollars(low)}. No true-up revisits the "
            "split by voltage or its credits, and the refund here does not hold that part."
        )
        cure = (
            "Refund it through the access charge, with to4 tac refund, or else enter it in a later "
            "ledger as hv_adjustments and lv_adjustments."
        )
        yield Finding("voltages", "warning", message, cure=cure)


def _of_the_correction(restatement: Restatement) -> Iterator[Finding]:
    cycle, has_true_up = restatement.case.cycle, restatement.periods.true_up is not None
    if not restatement.is_changed:
        yield Finding("rerun", "note", "The two cases give the same requirements.")
    elif has_true_up and "true_up_cost" not in restatement.corrected:
        message = f"Cycle {cycle} has no sales, and so no true-up for the correction to change."
        yield Finding("rerun", "warning", message, cure="Add its sales table to both cases.")
    if has_true_up and any(restatement.change(item) for item in CARRIED.values()):
        message = (
            f"Cycle {cycle}'s previous balances were corrected. Only the interest on the "
            "difference is counted here."
        )
        cure = f"If Cycle {cycle - 1} itself was wrong, make sure that it is rerun once."
        yield Finding("rerun", "warning", message, cure=cure)


def _of_later_true_ups(rerun: Rerun, restatement: Restatement) -> Iterator[Finding]:
    """The method relies on the true-up of the year in which the wrong rates were billed."""
    cycle, billed = restatement.case.cycle, restatement.periods.rate_effective
    for case in rerun.cases.values():
        span = Periods.of(case.cycle).true_up
        if span is None or span.last not in billed or case.cycle not in rerun.filed:
            continue
        sales = [row for row in case.sales if row.month in span]
        if not sales and restatement.change(*PROSPECTIVE):
            message = (
                f"Cycle {case.cycle} has no sales. If it was filed with no true-up, the error in "
                f"the rates of {span.last.year} was never reversed, and it is not in this amount."
            )
            cure = f"Add its sales, and rerun Cycle {case.cycle} if its true-up was left out."
            yield Finding("rerun", "warning", message, cure=cure)
        elif sales and restatement.change(*SETTLED) and not any(r.true_up_revenue for r in sales):
            message = (
                f"Cycle {case.cycle} sets apart no true_up_revenue, so its true-up has already "
                f"undone the whole of Cycle {cycle}'s, with the error in it. Entered alone, this "
                "amount would correct the error twice."
            )
            cure = f"Correct Cycle {case.cycle}'s true_up_revenue too, and rerun both together."
            yield Finding("rerun", "warning", message, sales[0].source, "true_up_revenue", cure)


def _of_earlier_refunds(rerun: Rerun, cycle: int) -> Iterator[Finding]:
    for case in rerun.filed.values():
        for entry in case.ledger:
            is_of_rerun = re.search(rf"^Rerun of .*Cycle {cycle}\b", entry.source.text)
            if entry.item.endswith("_adjustments") and is_of_rerun:
                message = (
                    f"Cycle {case.cycle} already has {dollars(entry.amount)} from a rerun of "
                    f"Cycle {cycle}, which is not taken off here."
                )
                cure = "For a second correction, give the first corrected case as FILED."
                yield Finding("rerun", "warning", message, entry.source, entry.item, cure)


def _of_the_last_month(last: Month, cycle: int) -> Iterator[Finding]:
    """An amount that is billed over a year is outstanding, on average, to the middle of it."""
    billed = Periods.of(cycle).rate_effective
    middle = billed.last - _HALF_A_YEAR
    if last + 1 < billed.first or last > middle:
        too = "too much" if last > middle else "too little"
        message = (
            f"Interest ends in {last}, and Cycle {cycle} bills the amount from {billed.first} to "
            f"{billed.last}, so that is {too} to cover the time for which it is owed."
        )
        advice = f"{option('through')} {middle} {option('into')} {cycle}"
        cure = f"Unless an order sets that end, give {advice}."
        yield Finding("rerun", "warning", message, Source(option("through")), cure=cure)
