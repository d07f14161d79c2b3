"""Ledger items against the Form 1 lines that hold them, where an import has kept those lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from form1_inputs.case.items import FACTS, ITEMS, Kind
from form1_inputs.form1.lines import PAGE_OF, TAXES
from statements.units import dollars
from to4.cases.estimate.expenses import taxes_by_kind
from to4.review.draft import Draft
from to4.review.figures import ROUNDING, Figure, Issue, added, report, unflagged

_ACCOUNT = re.compile(
    r"(?<![\d.$,])\b(5[67]\d|9[23]\d)(?:\.(\d))?\b(?![,.]?\d| ?kv)", re.IGNORECASE
)
_LISTS = ("om_exclusions", "ag_exclusions", "cpuc_mandated_costs")
_ADIT = ("transmission_adit", "general_common_adit", "intangible_adit")
_LIABILITIES = (281, 282, 283)


@dataclass(frozen=True, slots=True)
class _Bound:
    """These items together are at most the sum of `lines`, less any lines under `less`."""

    items: Sequence[str]
    lines: Sequence[str]
    less: Sequence[str] = ()


_BOUNDS = (
    _Bound(["materials_and_supplies"], ["form1_materials"], ["form1_construction_materials"]),
    _Bound(["common_plant"], ["form1_common_plant"]),
    _Bound(["common_reserve"], ["form1_common_reserve"]),
    _Bound(["intangible_reserve"], ["form1_amortization_reserve"]),
    _Bound(_ADIT, [f"form1_electric_adit_{each}" for each in _LIABILITIES]),
    _Bound(_ADIT, [f"form1_adit_{each}" for each in _LIABILITIES]),
    _Bound(["property_taxes", "payroll_taxes"], ["form1_other_taxes"]),
    _Bound(["cpuc_intervenor_funding"], ["form1_expense_928"]),
    _Bound(["om_exclusions"], ["form1_expense_566"]),
)


def form1_bounds(draft: Draft) -> Iterator[Issue]:
    """The formula is populated from Form 1 and its underlying accounts (Introduction)."""
    filed = {(entry.item, entry.period): entry.amount for entry in draft.case.form1}
    yield from _named_accounts(draft, filed)
    yield from _taxes_charged(draft)
    for bound in _BOUNDS:
        kind = ITEMS[bound.items[0]].kind
        ends = draft.periods.needed(Kind.TWO_POINT if kind.is_balance else kind)
        for period in reversed(ends):
            lines = [name for name in bound.lines if (name, period) in filed]
            figures = [
                each for each in draft.of_all_projects(*bound.items) if each.period == period
            ]
            # A row that names its account is held to that one.
            figures = [each for each in figures if not (each.name in _LISTS and _account(each))]
            if lines and not any(each.flagged for each in draft.of_all_projects(*bound.items)):
                most = sum(filed[name, period] for name in lines) - sum(
                    filed.get((name, period), Decimal(0)) for name in bound.less
                )
                yield from _beyond(figures, lines, Decimal(most), bound.less)


def _taxes_charged(draft: Draft) -> Iterator[Issue]:
    """Page 262 gives each tax by name. A row that names no kind may be of either (I.B.38, 41)."""
    year = str(draft.periods.year)
    sums = taxes_by_kind(e for e in draft.case.form1 if (e.item, e.period) == (TAXES, year))
    for kind in ("property", "payroll"):
        if kind in sums:
            most = sums[kind] + max(sums.get(None, Decimal(0)), Decimal(0))
            yield from _beyond(unflagged(draft.figures(f"{kind}_taxes")), [TAXES], most)


def _named_accounts(draft: Draft, filed: dict[tuple[str, str], Decimal]) -> Iterator[Issue]:
    """Exclusions whose notes name an account cannot come to more than it holds (I.B.48, 57)."""
    by_line: dict[str, list[Figure]] = {}
    for figure in draft.of_all_projects(*_LISTS):
        if not figure.flagged and (line := _account(figure)):
            by_line.setdefault(line, []).append(figure)
    for line, figures in by_line.items():
        if (most := filed.get((line, str(draft.periods.year)))) is not None:
            yield from _beyond(figures, [line], most)


def _account(figure: Figure) -> str:
    """The Form 1 line of the one account that a row's note names."""
    named = {"_".join(filter(None, each)) for each in _ACCOUNT.findall(figure.note)}
    return f"form1_expense_{named.pop()}" if len(named) == 1 else ""


def _beyond(
    figures: list[Figure], lines: list[str], most: Decimal, less: Sequence[str] = ()
) -> Iterator[Issue]:
    excess = added(figures) - most
    if not figures or most < 0 or excess <= ROUNDING:
        return
    largest = max(figures, key=lambda each: each.amount)
    labels = " and ".join(each.label for each in figures)
    there = " plus ".join(FACTS[name].label for name in lines)
    there += "".join(f", less {FACTS[name].label}" for name in less)
    message = (
        f"{labels} {'is' if len(figures) == 1 else 'come to'} {dollars(added(figures))}, which is "
        f"more than the {dollars(most)} on Form 1, page {PAGE_OF[lines[0]]}: {there}. The effect "
        "assumes that only the excess is wrong."
    )
    expected = f"at most {dollars(most)}"
    issue = report("form1_bound", "warning", largest, message, largest.amount - excess, expected)
    name = ", ".join(dict.fromkeys(each.name for each in figures))
    yield replace(issue, finding=replace(issue.finding, name=name, found=dollars(added(figures))))
