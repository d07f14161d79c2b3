"""Materials, prepayments and deferred income taxes."""

from decimal import Decimal

from to4.cases.estimate import hypothetical
from to4.cases.estimate.balances import complete, known
from to4.cases.estimate.draft import ZERO, DraftEstimate, nil_rule
from to4.cases.estimate.hypothetical import percent
from to4.cases.estimate.plant import electric_share, net_plant, total_plant

BALANCE_SHEET = (110, 112)
# Account 190 holds assets; the others, liabilities.
DEFERRED_TAX_SIGNS = {190: -1, 281: 1, 282: 1, 283: 1}
_FUNCTIONS = {
    "transmission_adit": ("transmission",),
    "general_common_adit": ("general", "common"),
    "intangible_adit": ("intangible",),
}


def fill_working_capital(draft: DraftEstimate) -> None:
    for item, from_form1 in (("materials_and_supplies", _materials), ("prepayments", _prepayments)):
        if not known(draft, item):
            for period in (draft.opening, draft.closing):
                draft.fill(item, *from_form1(draft, period), period)
        complete(draft, item)


def _materials(draft: DraftEstimate, period: str) -> tuple[Decimal, str]:
    if not draft.has_detail(*BALANCE_SHEET):
        return _share_of_plant(draft, period, hypothetical.MATERIALS)
    stock = draft.amount("form1_materials", period)
    stock -= draft.amount("form1_construction_materials", period)
    rule = (
        "account 154 on Form 1 page 110 less what page 227 assigns to construction, "
        "times electric plant's share of the company's plant"
    )
    return max(stock, ZERO) * electric_share(draft), rule


def _prepayments(draft: DraftEstimate, period: str) -> tuple[Decimal, str]:
    if draft.has_page(110):
        return ZERO, nil_rule(draft, "prepayments")
    return _share_of_plant(draft, period, hypothetical.PREPAYMENTS)


def _share_of_plant(draft: DraftEstimate, period: str, share: Decimal) -> tuple[Decimal, str]:
    rule = f"a hypothetical {percent(share)} of total plant, for want of Form 1 page 110"
    return total_plant(draft, period) * share, rule


def fill_deferred_taxes(draft: DraftEstimate) -> None:
    missing = [item for item in _FUNCTIONS if not known(draft, item)]
    is_filed = draft.has_detail(*BALANCE_SHEET, 234, 272, 274, 276)
    for item in missing:
        for period in (draft.opening, draft.closing):
            source = _allocated if is_filed else _hypothetical
            draft.fill(item, *source(draft, _FUNCTIONS[item], period), period)
    for item in _FUNCTIONS:
        complete(draft, item)
    if missing and _electric_deferred_taxes(draft, draft.closing):
        message = (
            "Deferred income taxes are Form 1's totals, allocated by plant. They may hold FAS 109 "
            "amounts and others unrelated to plant, which the tariff leaves out of rate base."
        )
        cure = "Ask the utility for its plant-related deferred taxes by function, without FAS 109."
        draft.warn("fas_109", message, cure, missing[0], "I.B.56")


def _allocated(
    draft: DraftEstimate, functions: tuple[str, ...], period: str
) -> tuple[Decimal, str]:
    plant = sum((draft.amount(f"{each}_plant", period) for each in functions), ZERO)
    whole = total_plant(draft, period)
    amount = _electric_deferred_taxes(draft, period) * plant / whole if whole > 0 else ZERO
    rule = (
        "electric accounts 281 to 283 less 190 (Form 1 pages 234 and 272 to 276, else the balance "
        "sheet), allocated by gross plant and capped at net plant"
    )
    return min(amount, _net(draft, functions, period)), rule


def _hypothetical(
    draft: DraftEstimate, functions: tuple[str, ...], period: str
) -> tuple[Decimal, str]:
    share = hypothetical.DEFERRED_TAXES
    rule = f"a hypothetical {percent(share)} of net plant, for want of Form 1 pages 110 and 112"
    return _net(draft, functions, period) * share, rule


def _net(draft: DraftEstimate, functions: tuple[str, ...], period: str) -> Decimal:
    return sum((net_plant(draft, each, period) for each in functions), ZERO)


def _electric_deferred_taxes(draft: DraftEstimate, period: str) -> Decimal:
    net = ZERO
    for account, sign in DEFERRED_TAX_SIGNS.items():
        amount = draft.get(f"form1_electric_adit_{account}", period)
        if amount is None:
            amount = draft.amount(f"form1_adit_{account}", period) * electric_share(draft)
        net += sign * amount
    return net
