"""Operating expenses, wages, and taxes other than income."""

import re
from collections.abc import Iterable
from decimal import Decimal

from form1_inputs.case import Entry
from form1_inputs.form1.lines import TAXES
from statements.units import dollars
from to4.cases.estimate import hypothetical
from to4.cases.estimate.draft import WAGES_FACTOR, ZERO, DraftEstimate, nil_rule, within
from to4.cases.estimate.hypothetical import percent
from to4.cases.estimate.plant import DIRECT_PLANT, total_plant

_WAGES = ("wages_transmission", "wages_administrative", "wages_total")
# The first of these words in a row's text decides: a filer's own words come before its heading.
_KIND_OF_TAX = re.compile(
    r"(?P<property>propert|\bprop\b|real.?est|realty|ad.?val|possessory|in.lieu|\bpilot\b)"
    r"|(?P<payroll>payroll|employ|unemp|social.sec|soc sec|medicare|old.age|federal.ins"
    r"|\b(fica|futa|suta|fui|sui|foab|oasdi)\b)"
    r"|(?P<other>income|franchise|sales|\buse\b|gross|excise|license|kwh)"
)


def fill_operating_expenses(draft: DraftEstimate) -> None:
    if not draft.has_page(320):
        transmission = draft.amount("transmission_plant")
        for item, share, plant, name in (
            ("transmission_om", hypothetical.TRANSMISSION_OM, transmission, "transmission"),
            (
                "administrative_and_general",
                hypothetical.ADMINISTRATIVE_AND_GENERAL,
                total_plant(draft),
                "total",
            ),
        ):
            rule = f"a hypothetical {percent(share)} of {name} plant; Form 1 page 320 is missing"
            draft.fill(item, plant * share, rule)
    for item in ("transmission_om", "administrative_and_general", "property_insurance"):
        draft.fill(item, ZERO, nil_rule(draft, item))


def fill_wages(draft: DraftEstimate) -> None:
    transmission, total = draft.get("wages_transmission"), draft.amount("wages_total")
    direct = total - draft.amount("wages_administrative")
    if transmission is not None and direct > 0 and 0 <= transmission <= direct:
        draft.fill("wages_administrative", ZERO, nil_rule(draft, "wages_administrative"))
        return
    typed = [item for item in _WAGES if draft.is_typed(item)]
    if typed and all(draft.rows(item) for item in _WAGES):
        return
    plant = sum((max(draft.amount(item), ZERO) for item in DIRECT_PLANT), ZERO)
    rule = (
        "transmission's share of production, transmission, distribution, market and storage plant "
        "(Form 1 page 204), for want of usable wages on page 354"
    )
    draft.fill(WAGES_FACTOR, draft.amount("transmission_plant") / plant, rule)
    if any(draft.amount(item) for item in _WAGES):
        message = "The wages that are given make no usable factor, so a plant ratio is used."
        draft.warn("wages", message, f"Enter all of {', '.join(_WAGES)}.", WAGES_FACTOR, "I.A.6")


def fill_taxes(draft: DraftEstimate) -> None:
    if draft.rows(TAXES):
        _taxes_from_page_262(draft)
        return
    share, charged = hypothetical.PAYROLL_TAXES, draft.get("form1_other_taxes")
    rule = f"a hypothetical {percent(share)} of wages (Form 1 page 354), for want of page 262"
    draft.fill("payroll_taxes", max(draft.amount("wages_total"), ZERO) * share, rule)
    share = hypothetical.PROPERTY_TAXES
    amount = total_plant(draft) * share
    rule = f"a hypothetical {percent(share)} of total plant, for want of Form 1 page 262"
    if charged is not None:
        amount = within(amount, charged - draft.amount("payroll_taxes"))
        rule += ", capped at account 408.1 on page 114 less payroll taxes"
    draft.fill("property_taxes", amount, rule)


def taxes_by_kind(rows: Iterable[Entry]) -> dict[str | None, Decimal]:
    """The rows of Form 1 page 262, added up as "property", "payroll", "other" or None."""
    sums: dict[str | None, Decimal] = {}
    for row in rows:
        match = _KIND_OF_TAX.search(row.note.casefold().replace(".", ""))
        kind = match.lastgroup if match else None
        sums[kind] = sums.get(kind, ZERO) + row.amount
    return sums


def _taxes_from_page_262(draft: DraftEstimate) -> None:
    sums = taxes_by_kind(draft.rows(TAXES))
    charged = draft.amount("form1_other_taxes")
    if "property" not in sums and draft.lacks("property_taxes"):
        message = "No row of Form 1 page 262 names a property tax, so none is included."
        if charged:
            message += f" All electric taxes other than income are {dollars(charged)}."
        cure = "If it pays any under another name, enter them in the ledger."
        draft.warn("taxes", message, cure, "property_taxes", "I.B.41")
    for kind in ("property", "payroll"):
        rule = (
            f"the electric column of the rows on Form 1 page 262 that name a {kind} tax, "
            "without subtotals, and not below nil"
        )
        draft.fill(f"{kind}_taxes", max(sums.get(kind, ZERO), ZERO), rule)
