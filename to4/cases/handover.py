"""Whether a case still holds what its previous cycle handed on (I.B.6, II.D.2.a)."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from form1_inputs.case import Case, Entry
from form1_inputs.case.items import DEFERRED_TAX_BALANCES, ITEMS, Kind
from statements import Finding, Source, Values
from statements.arithmetic import exact_sum
from statements.units import dollars
from to4.cases.notes import stale_sentences
from to4.cases.validation.entries import PREVIOUS_BALANCES
from to4.cases.validation.tables import table_source
from to4.formula.btrr import ADJUSTMENTS
from to4.formula.deferred_taxes import AMORTIZATION
from to4.formula.periods import Periods
from to4.formula.sales import sales_by_class

# How far sales may have been from those on which the rates were set.
_SALES_VARIANCE = Decimal("0.1")
_LEAST_GAP = Decimal(100_000)
_MOST_APART = 4
# The adjustments that end users' rates hold.
IN_END_USE_RATES = ("other_adjustments", "end_use_adjustments")
# One cycle's amount of these says nothing of the next one's.
ONE_YEAR_ONLY = (*PREVIOUS_BALANCES, *ADJUSTMENTS, "future_use_gains", "future_use_losses")


def check_handover(
    case: Case, previous: Case, values: Values, earlier: Case | None
) -> Iterator[Finding]:
    """What was lost or has gone stale. `earlier` is the cycle before `previous`, if it is known."""
    yield from _as_one_if_many(list(opening_balances(case, previous)))
    yield from _dropped_amounts(case, previous)
    yield from _true_up_revenue(case, in_rates(previous, earlier, values), earlier)
    yield from _sales(case, previous)
    yield from _settings(case, previous)
    if case.note == previous.note and (stale := stale_sentences(previous)):
        message = f"The note, which every output prints, is Cycle {previous.cycle}'s: “{stale[0]}”"
        cure = "Rewrite it for this cycle, or remove it."
        yield Finding("carried_note", "note", message, Source("case.toml"), "note", cure)


def without_mended(case: Case) -> Case:
    """Take back the warning of amounts left out, where stand-ins or changes now give them."""
    given = {entry.item for entry in (*case.form1, *case.ledger)}
    kept = tuple(
        each
        for each in case.remarks
        if each.check != "dropped_amount"
        or not (case.is_estimate or given.issuperset(each.name.split(", ")))
    )
    return case if kept == case.remarks else case.model_copy(update={"remarks": kept})


def closing_balances(case: Case) -> list[Entry]:
    """The balances on which the next cycle opens. Cycle 2 does not open where Cycle 1 closes."""
    month, items = str(Periods.of(case.cycle + 1).opening), case.items
    return [
        entry
        for (item, period, _), (entry, *_) in case.entries().items()
        if period == month and item in items and items[item].kind in (Kind.MONTHLY, Kind.TWO_POINT)
    ]


def is_same_figure(one: Decimal, other: Decimal) -> bool:
    """Whether two records agree to the dollar, or one is the other rounded to thousands."""
    gap = abs(one - other)
    return gap < 1 or (gap <= 500 and any(each and not each % 1000 for each in (one, other)))


def in_rates(previous: Case, earlier: Case | None, values: Values) -> Decimal:
    """The true-ups and adjustments, with fees, in the rates of the year after `previous`'s.

    Those rates were set by `earlier`, whose true-ups `previous` carries. Its adjustments are
    known only from the case itself.
    """
    amounts = [
        entry.amount
        for case, items in ((previous, PREVIOUS_BALANCES), (earlier, IN_END_USE_RATES))
        if case is not None
        for (item, period, _), entries in case.entries().items()
        if item in items and period == str(case.base_year)
        for entry in entries
    ]
    return exact_sum(*amounts) * values["btrr_eu"] / (values["end_use_before_fees"] or 1)


def billed_in_words(case: Case, billed: Decimal, earlier: Case | None) -> str:
    what = "its true-ups and adjustments" if earlier else "its true-ups, apart from any adjustments"
    return f"Cycle {case.cycle - 2} put {dollars(billed)} in the rates of {case.base_year} ({what})"


def is_as_billed(set_apart: Decimal, billed: Decimal) -> bool:
    return abs(set_apart - billed) <= max(abs(billed) * _SALES_VARIANCE, _LEAST_GAP)


def opening_balances(case: Case, previous: Case) -> Iterator[Finding]:
    """A warning for each closing balance of `previous` on which the case does not open."""
    entries, items = case.entries(), previous.items
    given = {(item, project) for item, _, project in entries}
    # A total of deferred taxes may be given as its parts.
    given |= {(DEFERRED_TAX_BALANCES[part.balance], "") for part in case.deferred_taxes.values()}
    for closing in closing_balances(previous):
        if closing in previous.stand_ins or case.is_unread(closing.key):
            continue
        item, rows = items[closing.item], entries.get(closing.key)
        name = ", ".join(filter(None, (item.name, closing.project)))
        closed = f"Cycle {previous.cycle} closed with {dollars(closing.amount)}"
        is_optional = not item.required or item.name not in case.items
        if rows and not is_same_figure(rows[0].amount, closing.amount):
            message = f"{item.label} opens with {dollars(rows[0].amount)}, where {closed}."
            source, cure = rows[0].source, "Correct the one that is wrong."
        elif closing.amount and is_optional and (item.name, closing.project) not in given:
            message = f"{item.label} is not provided, though {closed}."
            source, cure = table_source(case, "ledger"), "Enter its balances, with 0 where true."
        else:
            continue
        yield Finding("opening_balance", "warning", message, source, name, cure, "I.B.6")


def _dropped_amounts(case: Case, previous: Case) -> Iterator[Finding]:
    """An optional amount that is left blank counts as nil, though the last cycle had one."""
    if case.unread:
        return
    given = {entry.item for entry in (*case.form1, *case.ledger)}
    given |= {AMORTIZATION} if case.deferred_taxes else set()
    periods, amounts = Periods.of(previous.cycle), {}
    for (name, period, _), rows in previous.entries().items():
        item = ITEMS.get(name)
        if not item or item.required or item.by_project or name in (*given, *ONE_YEAR_ONLY):
            continue
        amount = exact_sum(*(row.amount for row in rows if row not in previous.stand_ins))
        if amount and [*periods.needed(item.kind)] == [period]:
            amounts[name] = f"{item.label}, {amount:,.0f}"
    if amounts:
        message = (
            f"Cycle {previous.cycle} had what this case does not provide, and so takes as nil: "
            f"{'; '.join(amounts.values())}."
        )
        source, cure = table_source(case, "ledger"), "Enter this year's amount, with 0 where true."
        yield Finding("dropped_amount", "warning", message, source, ", ".join(amounts), cure)


def _as_one_if_many(findings: list[Finding]) -> list[Finding]:
    if len(findings) <= _MOST_APART:
        return findings
    first, others = findings[0], "; ".join(each.name for each in findings[1:])
    message = f"{first.message} These do not follow from it either: {others}."
    return [replace(first, message=message, cure="Check that `previous` names the right case.")]


def _true_up_revenue(case: Case, billed: Decimal, earlier: Case | None) -> Iterator[Finding]:
    span = Periods.of(case.cycle).true_up
    rows = [row for row in case.sales if span and row.month in span]
    set_apart = exact_sum(*(row.true_up_revenue or Decimal(0) for row in rows))
    is_blank = all(row.true_up_revenue is None for row in rows)
    is_lost = is_blank and abs(billed) >= 1
    if not rows or not (billed or earlier) or (is_as_billed(set_apart, billed) and not is_lost):
        return
    message = (
        f"{billed_in_words(case, billed, earlier)}, and true_up_revenue "
        f"{'is empty' if is_blank else f'adds up to {dollars(set_apart)}'}. This true-up is "
        f"{'low' if set_apart < billed else 'high'} by about the difference."
    )
    cure = "Give the part of each month's revenue, with fees, that billed them."
    name = "true_up_revenue"
    yield Finding(name, "warning", message, rows[0].source, name, cure, "II.D.2.a")


def _sales(case: Case, previous: Case) -> Iterator[Finding]:
    periods, before = Periods.of(case.cycle), Periods.of(previous.cycle)
    if before.true_up and not sales_by_class(previous, before.base):
        message = f"Cycle {previous.cycle} has no sales, so it hands on no true-up."
        source = case.previous.source if case.previous else Source()
        cure = "Add its sales table, or enter previous_true_up in this ledger."
        if not any(entry.item == "previous_true_up" for entry in case.ledger):
            yield Finding("previous_sales", "warning", message, source, "previous", cure, "II.E")
    had_kwh = sales_by_class(previous, before.following_year)
    if had_kwh and case.sales and not sales_by_class(case, periods.following_year):
        message = (
            f"There are no kWh for {periods.year + 1}, so earlier true-ups are amortized in "
            f"twelfths. Cycle {previous.cycle} amortized them by kWh."
        )
        yield Finding("no_kwh", "note", message, table_source(case, "sales"), citation="II.E.b")


def _settings(case: Case, previous: Case) -> Iterator[Finding]:
    kept = {*case.parameters, *case.dated_parameters}
    dropped = [
        *(name for name in (*previous.parameters, *previous.dated_parameters) if name not in kept),
        *(name for name in previous.lines if name not in case.lines),
        *(name for name in previous.readings if name not in case.readings),
        *(["class_shares"] if previous.class_shares and not case.class_shares else []),
    ]
    if dropped:
        message = f"Cycle {previous.cycle} set this, and this case takes the default."
        yield Finding("dropped_setting", "note", message, Source("case.toml"), ", ".join(dropped))
