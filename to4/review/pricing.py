"""What a finding is worth: BTRR_EU as drafted, less BTRR_EU with that one thing put right."""

from collections.abc import Mapping
from decimal import Decimal

from statements import EvaluationError, Values
from statements.units import round_half_up
from to4.review.draft import Draft
from to4.review.estimate_pricing import effect_in_estimate

RESULT = "btrr_eu"
# Large enough that the last of the engine's digits does not reach the cents of any row.
_PROBE = Decimal(10) ** 9


def change_in_result(values: Values, lines: Mapping[str, Decimal]) -> Decimal | None:
    """What BTRR_EU gains with these lines replaced; None if it cannot then be computed."""
    used = {id: value for id, value in lines.items() if id in values}
    try:
        return values.changed(used)[RESULT] - values[RESULT]
    except EvaluationError:
        return None


def is_material(draft: Draft, corrections: Mapping[str, Decimal]) -> bool:
    """Whether these corrections are worth a question. Those of unknown worth are."""
    worth = None if draft.values is None else change_in_result(draft.values, corrections)
    return worth is None or abs(worth) >= draft.material


class Pricing:
    """Works out the dollar effect of corrections.

    BTRR_EU is linear in a forecast row's amount, so rows of one kind and month share a rate.
    """

    def __init__(self, draft: Draft) -> None:
        self._case = draft.case
        self._values = draft.values
        self._rows = {figure.id: row for row, figure in draft.forecast}
        self._rates: dict[object, Decimal] = {}

    def effect(self, corrections: Mapping[str, Decimal]) -> Decimal | None:
        if self._values is None or not corrections:
            return None
        if (effect := effect_in_estimate(self._case, corrections)) is not None:
            return effect
        change: Decimal | None
        if corrections.keys() <= self._rows.keys():
            change = Decimal(0)
            for id, amount in corrections.items():
                change += (amount - self._values[id]) * self._rate(self._values, id)
        else:
            change = change_in_result(self._values, corrections)
        return None if change is None else round_half_up(-change, 2)

    def _rate(self, values: Values, id: str) -> Decimal:
        row = self._rows[id]
        key = row.kind, row.month, row.kind.startswith("incentive") and row.project
        if key not in self._rates:
            probed = values.changed({id: values[id] + _PROBE})
            self._rates[key] = (probed[RESULT] - values[RESULT]) / _PROBE
        return self._rates[key]
