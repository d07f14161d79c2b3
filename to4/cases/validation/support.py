"""Checks of what supports a filing's figures: Form 1 footnote pages and depreciation rates."""

from collections.abc import Iterator
from decimal import Decimal

from form1_inputs.case import Case
from form1_inputs.case.items import ITEMS
from form1_inputs.case.presentation import FOOTNOTED_ITEMS
from form1_inputs.common.names import suggest
from statements import Finding, problem, warning
from statements.arithmetic import CONTEXT, exact_sum
from statements.units import dollars
from to4.formula.depreciation_rates import BOOKED, rates_by_plant
from to4.formula.periods import Periods

# Expense is booked month by month, so average balances imply it only roughly.
_TOLERANCE = Decimal("0.02")


def check_form1_footnotes(case: Case) -> Iterator[Finding]:
    for name, page in case.form1_footnotes.items():
        if name not in FOOTNOTED_ITEMS:
            message = "The tariff asks for no Form 1 footnote page under this name."
            cure = f"{suggest(name, FOOTNOTED_ITEMS)} For another line, use [[footnotes]]."
            yield problem("form1_footnote", page.source, message, cure, name)


def check_depreciation_rates(case: Case, periods: Periods) -> Iterator[Finding]:
    for plant, rates in rates_by_plant(case).items():
        item = ITEMS[BOOKED[plant]]
        if lacking := [each for each in rates if each.balance is None]:
            accounts = ", ".join(each.account for each in lacking)
            message = f"No balance is given for {accounts}, so the {plant} rates imply no expense."
            cure = "Give each subaccount's average plant for the Base Period."
            yield Finding("depreciation_rates", "note", message, lacking[0].source, cure=cure)
            continue
        implied = exact_sum(*(CONTEXT.multiply(each.balance or 0, each.rate) for each in rates))
        for entry in case.entries().get((item.name, str(periods.year), ""), []):
            if abs(entry.amount - implied) > abs(entry.amount) * _TOLERANCE:
                message = (
                    f"{dollars(entry.amount)} is booked and used, where the {plant} rates and "
                    f"balances imply {dollars(implied)}."
                )
                cure = "Check the table and the books, or explain the difference in a footnote."
                yield warning(
                    "depreciation_rates", entry.source, message, cure, item.name, item.citation
                )
