"""Reserves and deferred taxes that an estimate takes from a Form 1, filed with a minus sign."""

from collections.abc import Iterator

from form1_inputs.case import Entry
from form1_inputs.case.items import FACTS
from statements import Finding
from statements.units import dollars
from to4.review.checks.scale_errors import is_near
from to4.review.draft import Draft
from to4.review.estimate_pricing import effect_in_estimate, row_id
from to4.review.figures import Issue

_RESERVES = ("form1_common_reserve", "form1_electric_reserve")
_ACCOUNTS = (190, 281, 282, 283)


def form1_signs(draft: Draft) -> Iterator[Issue]:
    """Reserves and deferred taxes are filed as positive balances (I.B.10, 56)."""
    if not draft.case.is_estimate:
        return
    rows = [entry for entry in draft.case.form1 if entry.amount]
    groups: list[tuple[str, ...]] = [(name,) for name in _RESERVES]
    groups += [(f"form1_electric_adit_{each}", f"form1_adit_{each}") for each in _ACCOUNTS]
    for names in groups:
        balances = [entry for entry in rows if entry.item in names]
        wrong = [entry for entry in balances if entry.amount < 0]
        if names[0].endswith("283") and not _is_negative(rows, "282"):
            # Account 283 can truly turn to a debit, so it takes the same balance as a credit too.
            wrong = [e for e in wrong if any(is_near(-e.amount, o.amount, 2) for o in balances)]
        corrections = {row_id(entry, draft.case): -entry.amount for entry in wrong}
        # A balance that no stand-in rests on does not matter.
        if wrong and effect_in_estimate(draft.case, corrections):
            yield Issue(
                _finding(wrong, "I.B.10" if names[0] in _RESERVES else "I.B.56"), corrections
            )


def _is_negative(rows: list[Entry], account: str) -> bool:
    return any(entry.item.endswith(f"adit_{account}") and entry.amount < 0 for entry in rows)


def _finding(wrong: list[Entry], citation: str) -> Finding:
    entry = wrong[-1]
    others = " The effect covers each row of it that is negative." if len(wrong) > 1 else ""
    message = (
        f"{FACTS[entry.item].label} is {dollars(entry.amount)} in {entry.period}, and looks "
        f"reversed in sign: it is filed as a positive balance.{others}"
    )
    return Finding(
        "sign", "warning", message, entry.source, entry.item,
        citation=citation, expected=dollars(-entry.amount), found=dollars(entry.amount),
    )  # fmt: skip
