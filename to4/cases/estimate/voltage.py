"""Transmission plant at high and low voltage."""

from decimal import Decimal

from form1_inputs.form1.free_text import stated_kilovolts
from form1_inputs.form1.lines import LINE_COSTS, LINE_MILES
from to4.cases.estimate import hypothetical
from to4.cases.estimate.draft import ZERO, DraftEstimate, within
from to4.cases.estimate.hypothetical import percent

_HIGH_VOLTAGE_KV = 200  # I.A.1
# High voltage line costs up to four times as much a mile as low in the real filings at hand.
_MOST_TIMES_DEARER = 20
_FEW_MILES = Decimal("0.02")  # as a share of all miles


def fill_voltage_split(draft: DraftEstimate) -> None:
    plant = draft.amount("transmission_plant")
    if draft.lacks("hv_plant") and draft.lacks("lv_plant"):
        share, rule = _high_voltage_share(draft)
        draft.fill("hv_plant", plant * share, rule)
    for item, other in (("hv_plant", "lv_plant"), ("lv_plant", "hv_plant")):
        rest = within(plant - draft.amount(other), plant)
        draft.fill(item, rest, f"transmission plant less {other}")


def _high_voltage_share(draft: DraftEstimate) -> tuple[Decimal, str]:
    costs, miles = (_by_voltage(draft, item) for item in (LINE_COSTS, LINE_MILES))
    has_costs = any(row.amount > 0 for row in draft.rows(LINE_COSTS))
    if has_costs and miles and (not costs or _is_lumped(costs, miles)):
        costs = {}
        message = (
            "The cost on Form 1 page 423 is not spread over the lines that page 422 lists, as "
            "when it is all on one row. So plant is split between the voltages by miles."
        )
        _warn(draft, message)
    elif len(costs) == 1 and not miles:
        message = (
            "All the cost on Form 1 page 423 is at one voltage, and page 422 has no miles to check "
            "that by. So all plant is put at that voltage."
        )
        _warn(draft, message)
    for shares, measure in ((costs, "cost"), (miles, "miles")):
        if shares:
            return _at_high_voltage(shares), (
                f"transmission plant times the share of line {measure} at {_HIGH_VOLTAGE_KV} kV "
                "and above, Form 1 page 422"
            )
    share = hypothetical.HIGH_VOLTAGE
    message = "Nothing shows the voltage of the plant, so the high and low split is hypothetical."
    _warn(draft, message)
    return share, f"a hypothetical {percent(share)} of transmission plant, for want of page 422"


def _warn(draft: DraftEstimate, message: str) -> None:
    draft.warn("voltage", message, "Enter hv_plant and lv_plant.", "hv_plant", "I.A.1")


def _by_voltage(draft: DraftEstimate, item: str) -> dict[Decimal, Decimal]:
    """Each voltage's share of the item. Nothing, unless most of it has a voltage."""
    rows = [(stated_kilovolts(row.note), row.amount) for row in draft.rows(item) if row.amount > 0]
    stated = sum((amount for voltage, amount in rows if voltage), ZERO)
    shares: dict[Decimal, Decimal] = {}
    if stated > sum((amount for _, amount in rows), ZERO) / 2:
        for voltage, amount in rows:
            if voltage:
                shares[voltage] = shares.get(voltage, ZERO) + amount / stated
    return shares


def _at_high_voltage(shares: dict[Decimal, Decimal]) -> Decimal:
    return sum((share for voltage, share in shares.items() if voltage >= _HIGH_VOLTAGE_KV), ZERO)


def _is_lumped(costs: dict[Decimal, Decimal], miles: dict[Decimal, Decimal]) -> bool:
    """Whether the costs, as shares by voltage, cannot be those of these miles."""
    without_cost = sum((share for voltage, share in miles.items() if voltage not in costs), ZERO)
    on_few_miles = any(
        share * 2 > 1 and miles.get(voltage, 1) < _FEW_MILES for voltage, share in costs.items()
    )
    high_cost, high_miles = _at_high_voltage(costs), _at_high_voltage(miles)
    is_lopsided = False
    if _FEW_MILES <= high_miles <= 1 - _FEW_MILES:
        cheap, dear = sorted((high_cost / high_miles, (1 - high_cost) / (1 - high_miles)))
        is_lopsided = dear > cheap * _MOST_TIMES_DEARER
    return without_cost * 2 > 1 or on_few_miles or is_lopsided
