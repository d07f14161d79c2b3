"""Transmission plant at high and low voltage."""

from decimal import Decimal

from form1_inputs.form1.free_text import stated_kilovolts
from form1_inputs.form1.lines import LINE_COSTS, LINE_MILES
from to4.cases.estimate import hypothetical
from to4.cases.estimate.draft import ZERO, DraftEstimate, within
from to4.cases.estimate.hypothetical import percent

_HIGH_VOLTAGE_KV = 200  # I.A.1


def fill_voltage_split(draft: DraftEstimate) -> None:
    plant = draft.amount("transmission_plant")
    if draft.lacks("hv_plant") and draft.lacks("lv_plant"):
        share, rule = _high_voltage_share(draft)
        draft.fill("hv_plant", plant * share, rule)
    for item, other in (("hv_plant", "lv_plant"), ("lv_plant", "hv_plant")):
        rest = within(plant - draft.amount(other), plant)
        draft.fill(item, rest, f"transmission plant less {other}")


def _high_voltage_share(draft: DraftEstimate) -> tuple[Decimal, str]:
    for item, measure in ((LINE_COSTS, "cost"), (LINE_MILES, "miles")):
        rows = [(stated_kilovolts(row.note), max(row.amount, ZERO)) for row in draft.rows(item)]
        whole = sum((amount for _, amount in rows), ZERO)
        stated = sum((amount for voltage, amount in rows if voltage), ZERO)
        high = sum((amount for kv, amount in rows if kv and kv >= _HIGH_VOLTAGE_KV), ZERO)
        if stated > whole / 2:
            return high / stated, (
                f"transmission plant times the share of line {measure} at {_HIGH_VOLTAGE_KV} kV "
                "and above, Form 1 page 422"
            )
    share = hypothetical.HIGH_VOLTAGE
    message = "Nothing shows the voltage of the plant, so the high and low split is hypothetical."
    draft.warn("voltage", message, "Enter hv_plant and lv_plant.", "hv_plant", "I.A.1")
    return share, f"a hypothetical {percent(share)} of transmission plant, for want of page 422"
