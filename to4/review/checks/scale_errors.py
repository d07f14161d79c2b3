"""Recognizing a figure that was typed a thousandfold off, or with its sign reversed."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from statements import Severity
from to4.review.figures import Figure, Issue, report

THOUSAND = Decimal(1000)
# What a wrong figure is multiplied by to put it right, and how the mistake is told.
SCALES = {
    Decimal("0.001"): "a thousand times too large",
    THOUSAND: "a thousand times too small",
    Decimal("0.000001"): "a million times too large",
    Decimal(1_000_000): "a million times too small",
}
REVERSAL = Decimal(-1)
CORRECTIONS = SCALES | {REVERSAL: "reversed in sign"}


def is_near(amount: Decimal, reference: Decimal, times: Decimal | int = 3) -> bool:
    """Whether two amounts of one sign are within some multiple of each other."""
    return bool(reference) and 1 / Decimal(times) <= amount / reference <= times


def factor_from(amount: Decimal, reference: Decimal, times: Decimal | int = 3) -> Decimal | None:
    """The factor, if there is one, that would bring an amount near a reference."""
    return next(
        (factor for factor in CORRECTIONS if is_near(amount * factor, reference, times)), None
    )


def scale_error(
    figures: Sequence[Figure], factor: Decimal, evidence: str, severity: Severity = "error"
) -> Issue:
    """Report figures that one factor would put right. `evidence` is a clause that tells why."""
    first, others = figures[0], len(figures) - 1
    more = "one more row" if others == 1 else f"{others:,} more rows"
    looks = f". It and {more} look" if others else ", and looks"
    message = f"{first.label} is {first.show()}{looks} {CORRECTIONS[factor]}: {evidence}."
    if severity != "error":
        message += " The effect assumes so."
    check = "sign" if factor == REVERSAL else "scale"
    issue = report(check, severity, first, message, first.amount * factor)
    corrections = {figure.id: figure.amount * factor for figure in figures}
    return replace(issue, corrections=corrections, subjects=figures)
