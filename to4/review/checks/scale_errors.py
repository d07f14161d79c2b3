"""The slips of typing that a figure can be recognized by: a thousandfold scale, and a sign."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from statements import Severity
from to4.review.figures import Figure, Point, report

THOUSAND = Decimal(1000)
# What a wrong figure is multiplied by to put it right, and how the mistake is told.
SCALES = {
    Decimal("0.001"): "a thousand times too large",
    THOUSAND: "a thousand times too small",
    Decimal("0.000001"): "a million times too large",
    Decimal(1_000_000): "a million times too small",
}
REVERSAL = Decimal(-1)
SLIPS = SCALES | {REVERSAL: "reversed in sign"}


def is_near(amount: Decimal, reference: Decimal, times: Decimal | int = 3) -> bool:
    """Whether two amounts of one sign are within some multiple of each other."""
    return bool(reference) and 1 / Decimal(times) <= amount / reference <= times


def slip_from(amount: Decimal, reference: Decimal, times: Decimal | int = 3) -> Decimal | None:
    """The slip, if there is one, that would bring an amount near a reference."""
    return next((slip for slip in SLIPS if is_near(amount * slip, reference, times)), None)


def slipped(
    figures: Sequence[Figure], slip: Decimal, evidence: str, severity: Severity = "error"
) -> Point:
    """One point for figures that share a slip. `evidence` is a clause that tells why."""
    first, others = figures[0], len(figures) - 1
    more = "one more row" if others == 1 else f"{others:,} more rows"
    looks = f". It and {more} look" if others else ", and looks"
    message = f"{first.label} is {first.show()}{looks} {SLIPS[slip]}: {evidence}."
    check = "sign" if slip == REVERSAL else "scale"
    point = report(check, severity, first, message, first.amount * slip)
    corrections = {figure.id: figure.amount * slip for figure in figures}
    return replace(point, corrections=corrections, subjects=figures)
