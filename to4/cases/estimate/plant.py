"""Plant, its depreciation and its reserves."""

from decimal import Decimal

from form1_inputs.case.items import ITEMS
from form1_inputs.form1.lines import PAGE_OF
from statements import InputError, Source, problem
from statements.units import dollars
from to4.cases.estimate import hypothetical
from to4.cases.estimate.balances import complete, known
from to4.cases.estimate.draft import ZERO, DraftEstimate, nil_rule, within
from to4.cases.estimate.hypothetical import percent

# The functions that serve no other; the rest are shared among these.
DIRECT_PLANT = (
    "production_plant",
    "transmission_plant",
    "distribution_plant",
    "market_operation_plant",
    "energy_storage_plant",
)
_OTHER_PLANT = ("organization_and_franchises_plant", "intangible_plant", "general_plant")
_DEPRECIATION = {
    "transmission": "transmission_depreciation",
    "general": "general_depreciation",
    "common": "common_depreciation",
    "intangible": "intangible_amortization",
}
_ELECTRIC_SHARE = "times electric plant's share of the company's other plant"


def total_plant(draft: DraftEstimate, period: str = "") -> Decimal:
    items = (*DIRECT_PLANT, *_OTHER_PLANT, "common_plant")
    return sum((draft.amount(item, period) for item in items), ZERO)


def net_plant(draft: DraftEstimate, function: str, period: str = "") -> Decimal:
    plant, reserve = (draft.amount(f"{function}_{part}", period) for part in ("plant", "reserve"))
    return max(plant - reserve, ZERO)


def electric_share(draft: DraftEstimate) -> Decimal:
    """Of what the company's utilities have in common, by page 200. All, if it does not say."""
    electric = draft.amount("form1_electric_plant")
    utilities = draft.amount("form1_company_plant") - draft.amount("form1_common_plant")
    return electric / utilities if 0 < electric < utilities else Decimal(1)


def require_transmission_plant(draft: DraftEstimate) -> None:
    points = known(draft, "transmission_plant")
    if points and points[max(points)] > 0:
        return
    if points:
        month = max(points)
        source = draft.rows("transmission_plant", str(month))[0].source
        found = f"{draft.case.utility} has {dollars(points[month])} at the end of {month}"
    else:
        source = Source("form1.csv" if draft.case.form1 else "")
        found = f"neither Form 1, 207.58.g, nor the ledger gives any for {draft.year}"
    message = f"There is no transmission plant to estimate a rate for: {found}."
    cure = "Import the Form 1 of a transmission owner, or enter its plant in the ledger."
    raise InputError(problem("no_transmission_plant", source, message, cure, "transmission_plant"))


def fill_plant(draft: DraftEstimate) -> None:
    for item in (*DIRECT_PLANT, *_OTHER_PLANT):
        complete(draft, item)
        if ITEMS[item].required:
            draft.fill_all(item, ZERO, nil_rule(draft, item))
    _fill_common_plant(draft)


def _fill_common_plant(draft: DraftEstimate) -> None:
    if not known(draft, "common_plant"):
        _from_page_200(draft, "common_plant", "form1_common_plant", "201.8.h")
    complete(draft, "common_plant")
    depreciation = draft.amount("common_depreciation")
    if draft.has_page(200):
        draft.fill_all("common_plant", ZERO, "nil, since Form 1 page 200 shows no common plant")
    elif depreciation > 0:
        rate = hypothetical.DEPRECIATION["common"]
        rule = f"its depreciation over a hypothetical rate of {percent(rate)}; page 200 is missing"
        draft.fill_all("common_plant", depreciation / rate, rule)
    else:
        draft.fill_all("common_plant", ZERO, "taken as nil, since Form 1 page 200 is missing")


def _from_page_200(draft: DraftEstimate, item: str, fact: str, place: str) -> None:
    rule = f"the Common column of Form 1, {place}, {_ELECTRIC_SHARE}"
    for period in (draft.opening, draft.closing):
        if amount := draft.get(fact, period):
            draft.fill(item, amount * electric_share(draft), rule, period)


def fill_depreciation(draft: DraftEstimate) -> None:
    for function, item in _DEPRECIATION.items():
        ends = (draft.opening, draft.closing)
        plant = sum((draft.amount(f"{function}_plant", end) for end in ends), ZERO) / 2
        if draft.has_page(PAGE_OF[item]) or plant <= 0:
            draft.fill(item, ZERO, nil_rule(draft, item))
        else:
            rate = hypothetical.DEPRECIATION[function]
            rule = f"a hypothetical {percent(rate)} of its plant, since Form 1 page 336 is missing"
            draft.fill(item, plant * rate, rule)


def fill_reserves(draft: DraftEstimate) -> None:
    _reverse_negative_reserves(draft)
    if not known(draft, "common_reserve"):
        _from_page_200(draft, "common_reserve", "form1_common_reserve", "201.14.h")
    if not known(draft, "intangible_reserve"):
        _fill_intangible_reserve(draft)
    for function, depreciation in _DEPRECIATION.items():
        item = f"{function}_reserve"
        if not known(draft, item):
            _fill_unreported_reserve(draft, function)
        _roll_reserve(draft, function, draft.amount(depreciation))
        complete(draft, item)


def _reverse_negative_reserves(draft: DraftEstimate) -> None:
    """Reverse the reserves' sign if the whole page is negative. One alone may truly be so."""
    rule = "Form 1 page 219 without the minus signs that the filer put on the whole page"
    for period in (draft.opening, draft.closing):
        for item in ("transmission_reserve", "general_reserve"):
            if draft.amount("form1_total_reserve", period) < 0 and draft.amount(item, period) < 0:
                draft.correct(item, -draft.amount(item, period), rule, period)


def _fill_intangible_reserve(draft: DraftEstimate) -> None:
    rule = "Form 1, 200.21.c, which covers other plant too, capped at intangible plant"
    for period in (draft.opening, draft.closing):
        if (amount := draft.get("form1_amortization_reserve", period)) is not None:
            plant = draft.amount("intangible_plant", period)
            draft.fill("intangible_reserve", within(abs(amount), plant), rule, period)


def _fill_unreported_reserve(draft: DraftEstimate, function: str) -> None:
    item, plant = f"{function}_reserve", draft.amount(f"{function}_plant")
    page = PAGE_OF.get(item, 200)
    # Some filers give page 219's total and leave out its split by function.
    is_split = any(
        PAGE_OF.get(entry.item) == page and entry.item != "form1_total_reserve" and entry.amount
        for entry in draft.case.form1
    )
    whole, reserve = draft.amount("form1_electric_plant"), draft.amount("form1_electric_reserve")
    if plant <= 0:
        draft.fill_all(item, ZERO, "nil, since there is no such plant")
    elif draft.has_page(page) and (page == 200 or is_split):
        draft.fill_all(item, ZERO, f"nil, since its line on Form 1 page {page} is blank")
    elif whole > 0:
        rule = "its plant times all electric plant's ratio of reserve to plant, Form 1 page 200"
        draft.fill(item, within(plant * reserve / whole, plant), rule)
    else:
        share = hypothetical.RESERVE[function]
        rule = f"a hypothetical {percent(share)} of its plant, since Form 1 page {page} is missing"
        draft.fill(item, plant * share, rule)


def _roll_reserve(draft: DraftEstimate, function: str, depreciation: Decimal) -> None:
    """Carry a reserve out to the ends of the year, at the year's depreciation."""
    item, plant_item = f"{function}_reserve", f"{function}_plant"
    points = known(draft, item)
    ends = (
        (draft.periods.opening, min(points), "less the depreciation until then"),
        (draft.periods.closing, max(points), "plus the depreciation since then"),
    )
    for end, nearest, change in ends:
        plant, plant_then = (draft.amount(plant_item, str(month)) for month in (end, nearest))
        if end < nearest and 0 < plant_then < plant / 2:
            # Most of the plant was sold or retired, and took its reserve with it.
            amount = points[nearest] * plant / plant_then
            rule = f"the same share of its plant as in {nearest}, when most of the plant had gone"
        else:
            amount = points[nearest] + depreciation * end.since(nearest) / 12
            rule = f"the reserve of {nearest} {change} (Form 1 page 336)"
        draft.fill(item, within(amount, plant), f"{rule}, kept between nil and its plant", str(end))
