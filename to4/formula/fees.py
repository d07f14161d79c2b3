"""Franchise fees and uncollectibles (I.B.74, 80)."""

from collections.abc import Mapping

from statements import Expr, Line, Operand, choose
from to4.formula.work import Work

FEE_RATES = ("franchise_fee_rate", "uncollectible_rate")


def franchise_fees(work: Work, base: Operand) -> Expr:
    return _times(base, work["franchise_fee_rate"])


def uncollectibles(work: Work, base: Operand, franchise: Expr, rate: Line | None = None) -> Expr:
    rate = work["uncollectible_rate"] if rate is None else rate
    return choose(
        work.readings["fees"], parallel=_times(base, rate), stacked=(base + franchise) * rate
    )


def fee_multiplier(work: Work, rates: Mapping[str, Line]) -> Expr:
    """What one dollar before fees comes to with them, at the `rates` named in FEE_RATES."""
    franchise = rates["franchise_fee_rate"]
    return 1 + franchise + uncollectibles(work, 1, franchise, rates["uncollectible_rate"])


def _times(base: Operand, rate: Expr) -> Expr:
    """Keeps "1 ×" out of a printed reference."""
    return rate if base == 1 else base * rate
