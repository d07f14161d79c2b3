"""The Form 1 accounts within an item, where both cycles kept them from an import."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal

from form1_inputs.case.items import FACTS, ITEMS, Item
from form1_inputs.form1.footings import FOOTINGS
from to4.review.draft import Draft
from to4.review.year.growth import Growth, GrowthRate, scaled
from to4.review.year.move import Concern, Move

# The subjects whose accounts are findings in themselves, each with its total.
GROSS_EXPENSES = {"O&M": "transmission_om", "A&G": "administrative_and_general"}
_FOOTED = {footing.total: footing.parts for footing in FOOTINGS}
_TOLERANCE = Decimal("0.1")
_NUMBERS = re.compile(r"\((\d{3}[\d., -]*)\)")


def account_moves(total: Move, draft: Draft, prior: Draft, growth: Growth) -> Iterator[Move]:
    if total.name not in _FOOTED or not total.figures or not total.prior:
        return
    kind = ITEMS[total.name].kind
    now, before = (
        {row.item: row for row in each.case.form1 if row.period == each.periods.needed(kind)[-1]}
        for each in (draft, prior)
    )
    parts = {name: sign for name, sign in _lines_of(total.name, now) if name in FACTS}
    if now.keys().isdisjoint(parts) or before.keys().isdisjoint(parts):
        return
    is_expense = total.subject in GROSS_EXPENSES
    with_total = [GrowthRate(total.expected / total.prior, "the total, as it was expected")]
    rates = (is_expense and growth.expenses) or with_total
    for name, sign in parts.items():
        current, last = (
            rows[name].amount if name in rows else Decimal(0) for rows in (now, before)
        )
        if current or last:
            yield Move(
                name, FACTS[name].label, total.subject, last, current, scaled(last, rates),
                abs(last) * _TOLERANCE, {id: share * sign for id, share in total.shares.items()},
                now[name].source if name in now else total.source, total.citation,
                account=account_of(FACTS[name]), part_of=total.name,
                most=total.most if is_expense else Concern.NONE,
            )  # fmt: skip


def is_booked_in(name: str, total: str) -> bool:
    """Whether an item is one of the Form 1 lines that add up to a total."""
    return total in _FOOTED and name in dict(_lines_of(total, {name: None}))


def account_of(item: Item) -> str:
    """The FERC accounts that an item's label names."""
    found = _NUMBERS.search(item.label)
    return found[1] if found else ""


def _lines_of(total: str, given: Mapping[str, object]) -> Iterator[tuple[str, int]]:
    """The lines that add up to a total, each with its sign, in place of any subtotal of them."""
    for name, sign in _FOOTED[total].items():
        if name in _FOOTED and not given.keys().isdisjoint(_FOOTED[name]):
            yield from ((part, sign * inner) for part, inner in _lines_of(name, given))
        else:
            yield name, sign
