"""Checks of the lines and the parts of deferred taxes that a case declares."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cache

from form1_inputs.case import Case, DeferredTaxPart, Entry, ForecastRow, SalesRow
from form1_inputs.case.input_ids import amortization_item
from form1_inputs.case.items import DEFERRED_TAX_BALANCES, FACTS, ITEMS, Kind
from form1_inputs.common.names import fold
from statements import Finding, Source, problem
from statements.arithmetic import exact_sum
from statements.units import dollars
from to4.formula.assembly import assemble
from to4.formula.deferred_taxes import AMORTIZATION
from to4.formula.periods import Periods
from to4.formula.readings import READINGS

_NAME = re.compile(r"[a-z][a-z0-9_]{0,59}")
_NO_YEARS = re.compile(r"-\s*[\d.]|0*\.?0+(?![\d.])")
# These begin ids that only some cases have.
_HEADS = (
    "class_shares",
    "dated",
    "deferred_taxes",
    "incentives",
    "lines",
    "readings",
    "cycle",
    "accounts",
    "depreciation_rates",
)
# The access charge's worksheets stand in one book with the filing that they use.
_ACCESS_CHARGE_HEADS = (
    "annual_peak_mw", "before", "billed", "cap", "disbursed", "grid_wide_share", "lv_charge",
    "net", "volumetric_share",
)  # fmt: skip


def check_own_items(case: Case, periods: Periods) -> Iterator[Finding]:
    declared = [(name, line.source) for name, line in case.lines.items()]
    for name, part in case.deferred_taxes.items():
        declared += [(name, part.source), (amortization_item(name), part.source)]
    seen: set[str] = set()
    faulty: set[Source] = set()
    for name, source in declared:
        if source not in faulty and (fault := _name_fault(name, seen)):
            faulty.add(source)
            yield problem("line_name", source, *fault, name)
        seen.add(fold(name))
    for name, line in case.lines.items():
        if not line.authority.strip():
            message = "This line has no authority. The tariff's formula changes only by an order."
            cure = f'Give authority = "..." under [lines.{name}], with the docket that allows it.'
            yield problem("line_authority", line.source, message, cure, name)
    for name, part in case.deferred_taxes.items():
        if _NO_YEARS.match(part.amortization_period):
            message = f"Its amortization_period, {part.amortization_period}, is not above zero."
            cure = 'Give the years, or a method such as "ARAM".'
            yield problem("amortization_period", part.source, message, cure, name)
    if case.deferred_taxes:
        yield from _itemized_against_totals(case, periods)


def _name_fault(name: str, seen: set[str]) -> tuple[str, str] | None:
    cure = "Give it another name, in case.toml and in the ledger."
    if taken := _reserved_names().get(fold(name)):
        return f"{taken} is already the name of a built-in item, parameter or result.", cure
    if fold(name) in seen:
        return "Another line or part of the deferred taxes has this name.", cure
    if not _NAME.fullmatch(name):
        message = "A name is a small letter and up to 59 more small letters, digits or underscores."
        return message, 'Name it as in unfunded_reserves, and put its words in label = "...".'
    return None


@cache
def _reserved_names() -> dict[str, str]:
    """What any filing's ids begin with, by folded name. Cycle 2 with every table has them all."""
    periods, source, one = Periods.of(2), Source(), Decimal(1)
    month = periods.forecast.first
    case = Case(
        utility="",
        cycle=periods.cycle,
        ledger=(Entry(item="gross_load_mwh", period=str(periods.year), amount=one, source=source),),
        forecast=(ForecastRow(project="", kind="general", month=month, amount=one, source=source),),
        sales=tuple(SalesRow(month=each, kwh=one, source=source) for each in periods.base.months),
    )
    heads = (id.partition(".")[0] for id in assemble(case, with_effects=False).book.lines)
    names = (*heads, *_HEADS, *_ACCESS_CHARGE_HEADS, *READINGS, *FACTS, *ITEMS)
    return {fold(name): name for name in names}


def _itemized_against_totals(case: Case, periods: Periods) -> Iterator[Finding]:
    """A total that the ledger gives is the one used, so parts that differ from it need a word."""
    in_force = case.entries()

    def compare(total: str, period: str, signs: dict[str, int]) -> Iterator[Finding]:
        rows = {name: in_force.get((name, period, "")) for name in (total, *signs)}
        given = {name: each[0] for name, each in rows.items() if each}
        if not signs or len(given) < len(rows):
            return
        used = given[total]
        parts = exact_sum(*(given[name].amount * sign for name, sign in signs.items()))
        if abs(used.amount - parts) >= 1:
            message = (
                f"{dollars(used.amount)} is used for {period}, where its parts under "
                f"[deferred_taxes] come to {dollars(parts)}."
            )
            yield Finding(
                "deferred_tax_parts", "warning", message, used.source, total,
                "Itemize the rest, or remove this item's rows to use the sum of the parts.",
                "Order 864", expected=dollars(parts), found=dollars(used.amount),
            )  # fmt: skip

    parts = case.deferred_taxes
    for balance, total in DEFERRED_TAX_BALANCES.items():
        signs = {name: 1 for name, part in parts.items() if part.balance == balance}
        for period in periods.needed(Kind.TWO_POINT):
            yield from compare(total, period, signs)
    signs = {amortization_item(name): _sign(part) for name, part in parts.items()}
    yield from compare(AMORTIZATION, str(periods.year), signs)


def _sign(part: DeferredTaxPart) -> int:
    """Amortizing an excess is a credit to customers, and amortizing a deficiency a charge."""
    return 1 if part.balance == "excess" else -1
