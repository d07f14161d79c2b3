"""Items against each other: parts and their wholes, and ratios that cannot stray far."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from form1_inputs.case.items import ITEMS, Kind
from statements import Severity
from statements.units import Unit, dollars, show
from to4.cases.estimate.fit import is_sdge
from to4.review.checks.balances import A_AND_G_EXCLUSIONS, O_AND_M_EXCLUSIONS
from to4.review.draft import COMPOSITE_DEPRECIATION_RATE, Draft
from to4.review.figures import Figure, Issue, added, report

PERCENT = Unit("%", 2, "percent")
_NOT_IN_RATE_BASE = ("transmission_retirement_costs", "directly_assigned_plant", "incentive_plant")
_VOLTAGE_GAP, _GROSS_VOLTAGE_GAP = Decimal("0.005"), Decimal("0.15")
_DEPRECIATION_GAP = Decimal("0.004")
_ANY_UTILITYS_DEPRECIATION = Decimal("0.01"), Decimal("0.05")


@dataclass(frozen=True, slots=True)
class _Whole:
    item: str
    parts: Sequence[str]
    severity: Severity = "error"


_WHOLES = (
    _Whole("transmission_om", O_AND_M_EXCLUSIONS),
    _Whole("administrative_and_general", A_AND_G_EXCLUSIONS),
    # Account 924 is net of insurers' refunds, which can bring it below one of its parts.
    _Whole("property_insurance", ["nuclear_insurance"], "warning"),
    _Whole("property_taxes", ["songs_property_taxes"]),
    _Whole("wages_total", ["wages_transmission", "wages_administrative"]),
    _Whole("transmission_om", ["wages_transmission"], "warning"),
    _Whole("administrative_and_general", ["wages_administrative"], "warning"),
    _Whole("production_plant", ["songs_plant"]),
    _Whole("transmission_plant", _NOT_IN_RATE_BASE),
    _Whole("transmission_plant", ["transmission_reserve"]),
    _Whole("transmission_plant", ["transmission_adit"]),
    _Whole("general_plant", ["general_reserve"], "warning"),
    _Whole("common_plant", ["common_reserve"], "warning"),
    _Whole("intangible_plant", ["intangible_reserve"], "warning"),
    _Whole("incentive_plant", ["incentive_reserve"]),
    _Whole("transmission_reserve", ["incentive_reserve"]),
    _Whole("transmission_adit", ["incentive_adit"], "warning"),
    _Whole("transmission_depreciation", ["incentive_depreciation"]),
    _Whole("transmission_depreciation", ["equity_afudc_depreciation"]),
    _Whole("proprietary_capital", ["preferred_stock"]),
    _Whole("bonds", ["reacquired_bonds"]),
)


@dataclass(frozen=True, slots=True)
class _Ratio:
    item: str
    of: Sequence[str]
    least: str
    most: str


_DEBT = ("bonds", "other_long_term_debt")
_PLANT = ("production_plant", "transmission_plant", "distribution_plant")
_RATIOS = (
    _Ratio("long_term_debt_interest", _DEBT, "0.025", "0.08"),
    _Ratio("proprietary_capital", ("proprietary_capital", *_DEBT), "0.4", "0.65"),
    _Ratio("preferred_dividends", ["preferred_stock"], "0", "0.12"),
    _Ratio("wages_transmission", ["wages_total"], "0.02", "0.25"),
    _Ratio("wages_administrative", ["wages_total"], "0.08", "0.45"),
    _Ratio("payroll_taxes", ["wages_total"], "0.04", "0.16"),
    _Ratio("property_taxes", _PLANT, "0.003", "0.016"),
    _Ratio("general_depreciation", ["general_plant"], "0.015", "0.12"),
    _Ratio("common_depreciation", ["common_plant"], "0.02", "0.16"),
    _Ratio("intangible_amortization", ["intangible_plant"], "0.03", "0.35"),
    _Ratio("transmission_reserve", ["transmission_plant"], "0.1", "0.5"),
    _Ratio("transmission_adit", ["transmission_plant"], "0.05", "0.3"),
    _Ratio("transmission_om", ["transmission_plant"], "0.007", "0.05"),
)


def parts_and_wholes(draft: Draft) -> Iterator[Issue]:
    """What is taken out of an account, or set against it, cannot be more than the account."""
    for whole in _WHOLES:
        parts = _parts_in_excess(draft, whole)
        if not parts:
            continue
        taken, account = sum(map(draft.amount, parts), Decimal(0)), draft.amount(whole.item)
        largest = max(draft.of_all_projects(*parts), key=lambda figure: figure.amount)
        given = [name for name in parts if draft.amount(name)]
        subject = f"{' + '.join(given)} is {dollars(taken)}"
        if ITEMS[whole.item].kind in (Kind.MONTHLY, Kind.TWO_POINT):
            subject += " on average"
        there = [each.source.place for each in draft.of_all_projects(whole.item)]
        message = (
            f"{subject}, which is more than the {dollars(account)} of {ITEMS[whole.item].label}"
            f"{f' in {there[-1]}' if there else ''}."
        )
        if len(given) > 1 or ITEMS[given[0]].kind is Kind.ANNUAL_LIST:
            message += f" The largest part is this row, of {largest.show()}."
        expected = f"at most {dollars(account)}"
        issue = report("exceeds_account", whole.severity, largest, message, expected=expected)
        name = f"{largest.name} (against {whole.item})"
        yield Issue(
            replace(issue.finding, name=name, found=dollars(taken)),
            subjects=[largest, *draft.of_all_projects(whole.item)],
        )


def exceeded_account(draft: Draft, part: str) -> str | None:
    """The account, if there is one, that this item helps to take more out of than it can hold."""
    wholes = (whole for whole in _WHOLES if whole.severity == "error" and part in whole.parts)
    return next((whole.item for whole in wholes if part in _parts_in_excess(draft, whole)), None)


def _parts_in_excess(draft: Draft, whole: _Whole) -> list[str]:
    """The parts that can be relied on, if together they are more than the whole."""
    parts = [name for name in whole.parts if draft.is_known(name) and draft.of_all_projects(name)]
    taken = sum(map(draft.amount, parts), Decimal(0))
    exceeds = draft.is_known(whole.item) and taken > max(draft.amount(whole.item), Decimal(0))
    return parts if exceeds else []


def voltage_split(draft: Draft) -> Iterator[Issue]:
    """High and low voltage plant together are the gross transmission plant (I.A.1)."""
    month = str(draft.periods.closing)
    high, low, plant = (draft.at(n, month) for n in ("hv_plant", "lv_plant", "transmission_plant"))
    if not (high and low and plant and plant.amount > 0) or plant.in_doubt:
        return
    if high.flagged or low.flagged:
        return
    # The split may be of the plant per books, or of what is left after any of its deductions.
    bases = [plant.amount]
    for name in _NOT_IN_RATE_BASE:
        deducted = added(each for each in draft.of_all_projects(name) if each.period == month)
        bases += [base - deducted for base in bases]
    both = high.amount + low.amount
    gap = min(abs(both - base) for base in bases) / plant.amount
    if gap <= (_GROSS_VOLTAGE_GAP if plant.flagged else _VOLTAGE_GAP):
        return
    message = (
        f"High and low voltage plant ({low.source.place}) add up to {dollars(both)}, where "
        f"{plant.label} is {plant.show()}. This moves cost between the voltages, not into BTRR_EU."
    )
    severity: Severity = "error" if gap > _GROSS_VOLTAGE_GAP else "warning"
    finding = report("voltage_split", severity, high, message, plant.amount).finding
    scaled = {each.id: each.amount * plant.amount / (both or 1) for each in (high, low)}
    yield Issue(
        replace(
            finding, name="hv_plant, lv_plant (against transmission_plant)", found=dollars(both)
        ),
        scaled,
        [high, low],
    )


def depreciation_rate(draft: Draft) -> Iterator[Issue]:
    """The rates are fixed for TO4, and their composite moves only with the mix (I.B.53)."""
    figure = _unreported_figure(draft, "transmission_depreciation")
    plant = _plant_in_service(draft)
    if figure is None or plant <= 0:
        return
    rate, tariff = figure.amount / plant, COMPOSITE_DEPRECIATION_RATE
    if abs(rate - tariff) <= _DEPRECIATION_GAP:
        return
    if figure.is_imported and not is_sdge(draft.case.utility):
        # Another utility's Form 1 is at its own approved rates.
        least, most = _ANY_UTILITYS_DEPRECIATION
        if not least <= rate <= most:
            expected = f"{show(least, PERCENT)} to {show(most, PERCENT)}"
            message = (
                f"{figure.label} is {show(rate, PERCENT)} of average transmission plant, where "
                f"{expected} is usual."
            )
            yield report("depreciation_rate", "warning", figure, message, expected=expected)
        return
    message = (
        f"{figure.label} is {show(rate, PERCENT)} of average transmission plant, where the "
        f"tariff's composite rate is {show(tariff, PERCENT)}. The effect takes the tariff's rate."
    )
    is_gross = not tariff / 2 < rate < tariff * 2 and not draft.case.is_estimate
    right = plant * tariff
    severity: Severity = "error" if is_gross else "warning"
    yield report("depreciation_rate", severity, figure, message, right, f"about {dollars(right)}")


def _plant_in_service(draft: Draft) -> Decimal:
    """The mean of the months that are given, which in an estimate are the first and last."""
    months = draft.figures("transmission_plant")
    if len(months) < 2 or any(each.in_doubt for each in months):
        return Decimal(0)
    return added(months) / len(months)


def ratios(draft: Draft) -> Iterator[Issue]:
    """Ratios that stay within a range at a utility of SDG&E's kind."""
    for ratio in _RATIOS:
        figure = _unreported_figure(draft, ratio.item)
        if figure is None or not all(map(draft.is_known, (ratio.item, *ratio.of))):
            continue
        base = sum(map(draft.amount, ratio.of), Decimal(0))
        least, most = Decimal(ratio.least), Decimal(ratio.most)
        if base <= 0 or least <= (share := draft.amount(ratio.item) / base) <= most:
            continue
        expected = f"{show(least, PERCENT)} to {show(most, PERCENT)}"
        others = [name for name in ratio.of if name != ratio.item and draft.amount(name)]
        message = (
            f"{ITEMS[ratio.item].label} is {show(share, PERCENT)} of {' + '.join(ratio.of)}, "
            f"where {expected} is usual."
        )
        severity: Severity = "note" if figure.is_imported else "warning"
        finding = report("unusual_ratio", severity, figure, message, expected=expected).finding
        name = f"{figure.name} (against {', '.join(others)})" if others else figure.name
        yield Issue(
            replace(finding, name=name, found=show(share, PERCENT)),
            subjects=draft.of_all_projects(ratio.item, *others),
        )


def _unreported_figure(draft: Draft, item: str) -> Figure | None:
    """An item's last figure, unless it is zero or any of them has been reported."""
    figures = draft.figures(item)
    is_unreported = figures and figures[-1].amount and not any(each.flagged for each in figures)
    return figures[-1] if is_unreported else None
