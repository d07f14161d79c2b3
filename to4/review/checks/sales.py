"""Each class's recorded kWh and revenue, month against month (II.D.1, 2)."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from statistics import median

from form1_inputs.case import SalesRow
from statements import Finding
from statements.units import dollars
from to4.cases.validation.tables import table_source
from to4.formula.sales import ALL_CUSTOMERS, sales_by_class
from to4.review.checks.scale_errors import REVERSAL, THOUSAND, factor_from, is_near, scale_error
from to4.review.draft import Draft
from to4.review.figures import Figure, Issue, added, report, sales_figure, unflagged

# How many times a month may be from its class's median.
_SEASONAL_KWH, _SEASONAL_PRICE = Decimal("1.7"), Decimal("1.25")
_PRICE_GAPS, _LEAST_PRICE_GAP = 3, Decimal("0.03")
_KWH_MOVED = Decimal("1.2")
# Transmission revenue, in dollars a kWh.
_LEAST_PRICE, _MOST_PRICE = Decimal("0.001"), Decimal("0.5")
# More kWh a year than this many for each dollar of transmission plant is not believable.
_MOST_KWH_PER_DOLLAR = 15
# A rate that holds for this many months is a change of rates, not a mistake.
_RATE_CHANGE = 3
_LOAD_TO_SALES = Decimal("1.4")


def monthly_sales(draft: Draft) -> Iterator[Issue]:
    periods = draft.periods
    if periods.true_up is None:
        return
    following = sales_by_class(draft.case, periods.following_year)
    classes = sales_by_class(draft.case, periods.base)
    for name in dict.fromkeys([*classes, *following]):
        rows = list(classes.get(name, {}).values())
        kwh = _column(rows, "kwh")
        later = _column(list(following.get(name, {}).values()), "kwh")
        billed = [n for n, row in enumerate(rows) if row.revenue is not None]
        billed = [n for n in billed if rows[n].month in periods.true_up]
        revenue = _column([rows[n] for n in billed], "revenue")
        true_up = _column([rows[n] for n in billed], "true_up_revenue")
        for figures in (kwh, later, revenue, true_up):
            yield from _scale_errors(figures)
        if revenue and all(each.amount <= 0 for each in revenue) and unflagged(revenue):
            yield scale_error(unflagged(revenue), REVERSAL, "revenue is entered as positive")
        yield from _whole_year(draft, kwh, later, revenue)
        yield from _prices([kwh[n] for n in billed], revenue, draft.material)
        yield from _volumes(kwh, later)
        yield from _volumes(later, kwh)
        yield from _true_up_parts(revenue, true_up)


def vanished_classes(draft: Draft) -> Iterator[Issue]:
    """A class that is left out takes its revenue with it, and leaves all the cost (II.D.2)."""
    if draft.prior is None or draft.reported("missing", "row"):
        return
    now, before = _kwh_by_class(draft), _kwh_by_class(draft.prior)
    gone = [name for name in before if name not in now]
    lost = sum(before[name] for name in gone)
    # Classes that were renamed or merged leave the total much as it was.
    if now and lost and sum(before.values()) - sum(now.values()) > lost / 2:
        name = ", ".join(each or ALL_CUSTOMERS for each in gone)
        message = (
            f"The prior cycle ({draft.prior.origin}) had sales for {name}, and this one has none. "
            "Any revenue that is left out raises the true-up by as much."
        )
        source = table_source(draft.case, "sales")
        yield Issue(Finding("sales", "warning", message, source, name, citation="II.D.2"))


def _kwh_by_class(draft: Draft) -> dict[str, Decimal]:
    classes = sales_by_class(draft.case, draft.periods.base)
    return {name: added(_column(list(rows.values()), "kwh")) for name, rows in classes.items()}


def gross_load(draft: Draft) -> Iterator[Issue]:
    """Gross Load, the divisor of the access charge, is near the kWh sold (CAISO tariff 7.1)."""
    classes = sales_by_class(draft.case, draft.periods.base).values()
    sold = sum(_middle(_column(list(rows.values()), "kwh")) for rows in classes) * 12 / THOUSAND
    for figure in unflagged(draft.figures("gross_load_mwh")):
        # Sales that are far further off than this are themselves at fault, and have been reported.
        if is_near(figure.amount, sold, 50) and not is_near(figure.amount, sold, _LOAD_TO_SALES):
            expected = f"about {figure.show(sold)}"
            message = f"{figure.label} is {figure.show()}, where a year's sales are {expected}."
            if sold < figure.amount:
                message += " If it is right, the sales may lack a class, and its revenue."
            yield report("unusual_size", "warning", figure, message, expected=expected)


def _column(rows: Sequence[SalesRow], column: str) -> list[Figure]:
    return [sales_figure(row, column) for row in rows]


def _middle(figures: Sequence[Figure]) -> Decimal:
    return median([each.amount for each in figures if each.amount] or [Decimal(0)])


def _scale_errors(figures: list[Figure]) -> Iterator[Issue]:
    middle = _middle(figures)
    groups: dict[Decimal, list[Figure]] = {}
    for figure in unflagged(figures):
        if factor := factor_from(figure.amount, middle):
            groups.setdefault(factor, []).append(figure)
    for factor, group in groups.items():
        # A true-up that is billed for a part of the year can change sign with the rates.
        if factor != REVERSAL or len(group) < _RATE_CHANGE:
            yield scale_error(group, factor, f"the class's median month is {group[0].show(middle)}")


def _whole_year(
    draft: Draft, kwh: list[Figure], later: list[Figure], revenue: list[Figure]
) -> Iterator[Issue]:
    """A whole column in MWh or in thousands shows in the price of a kWh."""
    used, billed = _middle(kwh), _middle(revenue)
    if used <= 0 or billed <= 0 or _LEAST_PRICE <= billed / used <= _MOST_PRICE:
        return
    factor = THOUSAND if billed / used < _LEAST_PRICE else 1 / THOUSAND
    if later and is_near(used / factor, _middle(later)):
        is_revenue = False
    elif factor < 1:
        is_revenue = added(revenue) > draft.size / 2
    else:
        is_revenue = added(kwh) < draft.size * _MOST_KWH_PER_DOLLAR
    evidence = f"the class pays {dollars(billed / used, 6)} a kWh"
    if figures := unflagged(revenue if is_revenue else kwh):
        yield scale_error(figures, factor if is_revenue else 1 / factor, evidence)


def _prices(kwh: list[Figure], revenue: list[Figure], material: Decimal) -> Iterator[Issue]:
    pairs = list(zip(kwh, revenue, strict=True))
    prices = [paid.amount / used.amount for used, paid in pairs if used.amount]
    price = median(prices or [Decimal(0)])
    if price <= 0:
        return
    # Where the other months keep close to one price, a smaller gap shows, if it is material.
    gaps = sorted(abs(each / price - 1) for each in prices)
    least = max(gaps[-_RATE_CHANGE:][0] * _PRICE_GAPS, _LEAST_PRICE_GAP)

    def is_odd(paid: Decimal, expected: Decimal) -> bool:
        is_material = material and abs(paid - expected) > max(expected * least, material)
        return bool(is_material) or not is_near(paid, expected, _SEASONAL_PRICE)

    odd = [
        (used, paid)
        for used, paid in pairs
        if (used.amount or paid.amount)
        and not (used.flagged or paid.flagged)
        and is_odd(paid.amount, used.amount * price)
    ]
    usual_kwh, usual_revenue = _middle(kwh), _middle(revenue)
    for used, paid in odd if len(odd) < _RATE_CHANGE else [p for p in odd if not p[1].amount]:
        # Of the two, the one that is further from its own median is taken to be wrong.
        is_kwh = _departure(used.amount, usual_kwh) > _departure(paid.amount, usual_revenue)
        is_kwh &= not is_near(used.amount, usual_kwh, _SEASONAL_PRICE)
        figure, right = (used, paid.amount / price) if is_kwh else (paid, used.amount * price)
        message = (
            f"{paid.label} is {paid.show()} on {used.show()}, where the class usually pays "
            f"{dollars(price, 4)} a kWh. The effect takes that price."
        )
        yield report("sales", "warning", figure, message, right, f"about {figure.show(right)}")


def _departure(amount: Decimal, usual: Decimal) -> Decimal:
    return abs(amount - usual) / (abs(amount) + abs(usual) or 1)


def _volumes(figures: list[Figure], other_year: list[Figure]) -> Iterator[Issue]:
    """A month far from its year's median, unless the other year has the same season."""
    middle, other_middle = _middle(figures), _middle(other_year)
    seasons = {each.period[-2:]: each.amount / other_middle for each in other_year if other_middle}
    odd = [
        each
        for each in figures
        if not (each.flagged or is_near(each.amount, middle, _SEASONAL_KWH))
        and not is_near(each.amount, middle * seasons.get(each.period[-2:], 0), _KWH_MOVED)
    ]
    for figure in odd if middle and len(odd) < _RATE_CHANGE else []:
        expected = f"about {figure.show(middle)}"
        message = f"{figure.label} are {figure.show()}, where the class's median is {expected}."
        yield report("sales", "warning", figure, message, expected=expected)


def _true_up_parts(revenue: list[Figure], true_up: list[Figure]) -> Iterator[Issue]:
    """The part of revenue that billed earlier true-ups is small, and runs all year (II.D.2.a)."""
    pairs = [(paid, part) for paid, part in zip(revenue, true_up, strict=True) if paid.amount > 0]
    share = median([part.amount / paid.amount for paid, part in pairs] or [Decimal(0)])
    if abs(share) > 1 and (figures := unflagged(true_up)):
        yield scale_error(figures, 1 / THOUSAND, "it is more than the revenue that it is a part of")
    odd = [
        (paid, part)
        for paid, part in pairs
        if not (paid.flagged or part.flagged or is_near(part.amount, paid.amount * share, 2))
        and (share or part.amount > paid.amount)
    ]
    for paid, part in odd if len(odd) < _RATE_CHANGE else []:
        right = paid.amount * share
        message = (
            f"{part.label} is {part.show()} out of {paid.show()}, unlike the class's other months. "
            "The effect takes their share."
        )
        yield report("sales", "warning", part, message, right, f"about {dollars(right)}")
