"""The capital structure and the cost of debt."""

from decimal import Decimal

from form1_inputs.form1.footings import FOOTINGS
from form1_inputs.form1.lines import DEDUCTIONS, PAGE_OF
from statements.units import dollars
from to4.cases.estimate import hypothetical
from to4.cases.estimate.draft import ZERO, DraftEstimate, nil_rule
from to4.cases.estimate.hypothetical import percent
from to4.cases.estimate.plant import total_plant

_DEBT = next(each for each in FOOTINGS if each.total == "form1_long_term_debt")
_EVEN = "a hypothetical capital structure of 50% debt and 50% equity"


def long_term_debt(draft: DraftEstimate) -> Decimal:
    """As the formula counts it: page 112's total without account 223."""
    parts = (item for item in _DEBT.parts if item != "form1_affiliate_advances")
    return sum((_DEBT.parts[item] * draft.amount(item) for item in parts), ZERO)


def fill_capital(draft: DraftEstimate) -> None:
    _reverse_negative_deductions(draft)
    if not draft.has_page(112) and draft.lacks("bonds") and long_term_debt(draft) <= 0:
        _fill_hypothetical_debt(draft)
    draft.fill("bonds", ZERO, nil_rule(draft, "bonds"))
    _drop_discount_without_debt(draft)
    _fill_equity(draft)
    debt, rate = long_term_debt(draft), hypothetical.DEBT_COST
    if debt > 0:
        rule = (
            f"a hypothetical {percent(rate)} of long-term debt, for want of it on Form 1 page 114"
        )
        draft.fill("long_term_debt_interest", debt * rate, rule)
    draft.fill("long_term_debt_interest", ZERO, "nil, since there is no long-term debt")


def _reverse_negative_deductions(draft: DraftEstimate) -> None:
    filed = {row.item: row.amount for row in draft.case.form1 if row.period == draft.closing}
    for item in DEDUCTIONS:
        amount = draft.amount(item)
        # A minus sign that page 112's own total bears out is meant.
        if amount < 0 and not (item in _DEBT.parts and _DEBT.gap(filed) == 0):
            rule = f"Form 1 page {PAGE_OF[item]} without its minus sign, as the formula takes it"
            draft.correct(item, -amount, rule)


def _drop_discount_without_debt(draft: DraftEstimate) -> None:
    """A premium or discount on debt that the formula leaves out would be all of its debt."""
    if not draft.amount("bonds") and not draft.amount("other_long_term_debt"):
        for item in ("unamortized_debt_premium", "unamortized_debt_discount"):
            if draft.amount(item):
                rule = (
                    "nil, since Form 1 page 112 has no debt in account 221 or 224 for it to be on"
                )
                draft.correct(item, ZERO, rule)


def _fill_hypothetical_debt(draft: DraftEstimate) -> None:
    equity, interest = draft.amount("proprietary_capital"), draft.amount("long_term_debt_interest")
    if interest > 0:
        rate = hypothetical.DEBT_COST
        rule = f"its interest over a hypothetical cost of {percent(rate)}; page 112 is missing"
        draft.fill("bonds", interest / rate, rule)
    else:
        amount = equity if equity > 0 else _half_of_plant(draft)
        draft.fill("bonds", amount, f"{_EVEN}, since Form 1 page 112 is missing")
    # Where equity is missing too, its warning covers both.
    if equity > 0:
        message = "The case gives no long-term debt, so a hypothetical amount is used."
        draft.warn("capital", message, "Enter the debt from the balance sheet.", "bonds", "II.A.3")


def _fill_equity(draft: DraftEstimate) -> None:
    equity, preferred = draft.get("proprietary_capital"), draft.amount("preferred_stock")
    if equity is not None and equity > preferred:
        return
    debt = long_term_debt(draft)
    amount = preferred + (debt if debt > 0 else _half_of_plant(draft))
    structure = _EVEN if debt > 0 else "a hypothetical capital structure that is all equity"
    found = (
        "is not given" if equity is None else f"is {dollars(equity)}, which leaves no common equity"
    )
    if draft.correct("proprietary_capital", amount, f"{structure}, in place of Form 1 page 112"):
        message = f"Proprietary capital {found}, so {structure} is used."
        cure = "Enter the actual or approved capital structure in the ledger."
        draft.warn("capital", message, cure, "proprietary_capital", "II.A.3")


def _half_of_plant(draft: DraftEstimate) -> Decimal:
    """Only the ratio of debt to equity matters to the formula; this gives them a size."""
    return max(total_plant(draft), draft.amount("transmission_plant")) / 2
