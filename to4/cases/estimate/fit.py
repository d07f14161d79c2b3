"""Warnings about what a Form 1 lacks, and where SDG&E's formula suits a filer badly."""

from decimal import Decimal

from form1_inputs.case.items import ITEMS
from form1_inputs.common.names import fold
from form1_inputs.form1.lines import MAIN_PAGES, PAGE_OF
from statements.options import option
from statements.units import PERCENT, dollars, show
from to4.cases.estimate.capital import long_term_debt
from to4.cases.estimate.draft import DraftEstimate
from to4.cases.estimate.rate_base import BALANCE_SHEET, DEFERRED_TAX_SIGNS
from to4.cases.line_names import LineNames
from to4.formula.parameters import PARAMETERS

# What each page supplies, beyond the required items that are imported from it.
_ESTIMATED_FROM = {
    110: ("materials_and_supplies", "transmission_adit"),
    112: ("transmission_adit",),
    200: ("common_plant", "common_reserve", "intangible_reserve"),
    262: ("property_taxes", "payroll_taxes"),
    422: ("hv_plant", "lv_plant"),
}
_SDGE_PARAMETERS = (
    "return_on_equity",
    "state_tax_rate",
    "franchise_fee_rate",
    "uncollectible_rate",
)
_OMITTED = ("om_exclusions", "ag_exclusions", "revenue_credits")
_USUAL_DEBT_COST = Decimal("0.01"), Decimal("0.12")
_USUAL_EQUITY_RATIO = Decimal("0.30"), Decimal("0.70")


def is_sdge(utility: str) -> bool:
    """Whether the tariff's own rates are this utility's."""
    name = fold(utility).replace("&", "")
    return "sandiegogas" in name or "sdge" in name


def warn_of_missing_pages(draft: DraftEstimate) -> None:
    """A page matters only while the ledger has not made up for it."""
    for page, title in MAIN_PAGES.items():
        imported = (
            name for name, item in ITEMS.items() if item.required and PAGE_OF.get(name) == page
        )
        lacking = [
            item for item in (*imported, *_ESTIMATED_FROM.get(page, ())) if draft.lacks(item)
        ]
        if lacking and not draft.has_page(page):
            message = (
                f"FORM 1 PAGE {page} IS MISSING or blank ({title}), so the stand-ins for "
                f"{_labels(lacking)} rest on assumptions and may be far off."
            )
            cure = f"Import a filing that has the page, or enter {', '.join(lacking)}."
            draft.warn("missing_page", message, cure)


def warn_of_poor_fit(draft: DraftEstimate) -> None:
    _affiliate_debt(draft)
    _unusual_capital(draft)
    _unusual_reserves(draft)
    _unusual_plant(draft)
    _untaxed(draft)
    _parameters(draft)
    _omissions(draft)


def _affiliate_debt(draft: DraftEstimate) -> None:
    if advances := draft.amount("form1_affiliate_advances"):
        looks = "all equity" if long_term_debt(draft) <= 0 else "richer in equity than it is"
        message = (
            f"{dollars(advances)} of debt is held in account 223, advances from associated "
            f"companies, which the formula leaves out. The company looks {looks}, so the return "
            "and income taxes are overstated."
        )
        cure = (
            "To count it, add it to other_long_term_debt in the ledger, and its interest "
            "(account 430) to long_term_debt_interest."
        )
        draft.warn("account_223", message, cure, "other_long_term_debt", "II.A.3")


def _unusual_capital(draft: DraftEstimate) -> None:
    debt, equity = long_term_debt(draft), draft.amount("proprietary_capital")
    cure = "Check it, and enter the approved figures in the ledger if they differ."
    if debt > 0:
        cost, (low, high) = draft.amount("long_term_debt_interest") / debt, _USUAL_DEBT_COST
        if not low <= cost <= high:
            message = f"Interest is {show(cost, PERCENT)} of year-end debt, which is unusual."
            draft.warn("fit", message, cure, "long_term_debt_interest", "II.A.3")
    if debt + equity > 0 and not draft.amount("form1_affiliate_advances"):
        ratio, (low, high) = equity / (debt + equity), _USUAL_EQUITY_RATIO
        if not low <= ratio <= high:
            message = f"Equity is {show(ratio, PERCENT)} of capital, which is unusual."
            draft.warn("fit", message, cure, "proprietary_capital", "II.A.3")


def _unusual_reserves(draft: DraftEstimate) -> None:
    for function in ("transmission", "general"):
        item = f"{function}_reserve"
        plant, reserve = draft.amount(f"{function}_plant"), draft.amount(item)
        if not 0 <= reserve <= plant:
            message = (
                f"The reserve, {dollars(reserve)}, is not between nil and its plant, "
                f"{dollars(plant)}. It is used as given."
            )
            draft.warn("fit", message, "Ask the utility why.", item, ITEMS[item].citation)


def _unusual_plant(draft: DraftEstimate) -> None:
    plant = draft.amount("transmission_plant")
    opening = draft.amount("transmission_plant", draft.opening)
    if not plant / 2 <= opening <= plant * 2 and not draft.is_typed("transmission_plant"):
        message = (
            f"Transmission plant went from {dollars(opening)} to {dollars(plant)} in the year, so "
            "a straight line between the two may be far from its true average."
        )
        draft.warn("fit", message, "Enter its month-end balances.", "transmission_plant")
    expense = draft.amount("transmission_om") - draft.amount("transmission_by_others")
    if expense > plant / 4 and draft.lacks("om_exclusions"):
        message = (
            f"Transmission O&M, {dollars(expense)}, is over a quarter of its plant, so it may hold "
            "a grid operator's charges or the cost of plant that others own."
        )
        draft.warn("fit", message, "Enter those as om_exclusions.", "transmission_om", "I.B.48")


def _untaxed(draft: DraftEstimate) -> None:
    has_deferred_taxes = any(draft.amount(f"form1_adit_{each}") for each in DEFERRED_TAX_SIGNS)
    is_set = "federal_tax_rate" in draft.case.parameters
    if draft.has_detail(*BALANCE_SHEET) and not has_deferred_taxes and not is_set:
        message = (
            "The balance sheet has no deferred income taxes, so the company may pay no income "
            "tax, as with a cooperative. The estimate includes income taxes all the same."
        )
        cure = "If it pays none, set federal_tax_rate and state_tax_rate to 0."
        draft.warn("fit", message, cure, "federal_tax_rate", "II.A.3")


def _parameters(draft: DraftEstimate) -> None:
    given = {*draft.case.parameters, *draft.case.dated_parameters}
    kept = [name for name in _SDGE_PARAMETERS if name not in given]
    if kept and not is_sdge(draft.case.utility):
        day = draft.periods.base_tax_day
        values = ", ".join(f"{name} {show(PARAMETERS[name].on(day), PERCENT)}" for name in kept)
        message = f"These parameters are SDG&E's, and not this utility's: {values}."
        if "state_tax_rate" in kept:
            message += " The state tax rate is California's."
        cure = f"Give its own under [parameters] in case.toml, or with {option('set')}."
        draft.warn("parameters", message, cure)


def _omissions(draft: DraftEstimate) -> None:
    if omitted := [item for item in _OMITTED if draft.lacks(item)]:
        message = (
            f"A Form 1 does not show {_labels(omitted)}. None is deducted, which raises the "
            "estimate."
        )
        draft.warn("omissions", message, f"Ask the utility, and enter {', '.join(omitted)}.")


def _labels(items: list[str]) -> str:
    return "; ".join(map(LineNames().label, items))
