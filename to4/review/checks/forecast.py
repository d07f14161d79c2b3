"""Forecast plant additions (I.B.16, 84)."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from statistics import median
from typing import TypeAlias

from form1_inputs.case import ForecastRow
from form1_inputs.case.input_ids import forecast_id
from form1_inputs.common.names import fold
from statements import Finding, Severity
from statements.arithmetic import exact_sum
from statements.units import PERCENT, dollars, show
from to4.formula.periods import Span
from to4.review.checks.scale_errors import REVERSAL, THOUSAND, factor_from, is_near, scale_error
from to4.review.draft import Draft
from to4.review.figures import Figure, Issue, added, in_percent, report, unflagged

_Pair: TypeAlias = tuple[ForecastRow, Figure]
_ZERO = Decimal(0)
_RETIREMENT = re.compile(r"^\W*(\w+ )?retire(ment)?s?\b|\bretirements?\W*$", re.IGNORECASE)
_REDUCTION = re.compile(
    r"retir|remov|reclass|transfer|sale|sold|credit|contribution|ciac|reimburs|adjust|revers",
    re.IGNORECASE,
)
_KILOVOLTS = re.compile(r"\b((?:\d{2,3}/)*\d{2,3})[ -]?kv\b", re.IGNORECASE)
_HIGH_VOLTAGE = 200
# As shares of transmission plant.
_IMPOSSIBLE_ROW, _LARGE_ROW, _DISTINCTIVE_ROW = Decimal("0.75"), Decimal("0.15"), Decimal("0.001")
# A row is far from the rest if it is this many times from the next in size, and from the median.
_FROM_NEXT, _FROM_MEDIAN = 10, 50
_SAME_WORK = Decimal("1.25")


def outside_period(draft: Draft) -> Iterator[Issue]:
    """Only plant placed in service during the Forecast Period is an addition (I.B.16)."""
    span = draft.periods.forecast
    outside = [(row, figure) for row, figure in draft.forecast if row.month not in span]
    for (row, figure), warning in zip(outside, draft.reported("forecast_period"), strict=True):
        finding = replace(
            warning,
            severity="error" if row.month < span.first else "warning",
            message=f"{warning.message} The effect removes its {figure.show()}.",
            expected=str(span),
            found=str(row.month),
        )
        yield Issue(finding, {figure.id: _ZERO}, [figure], [warning])


def repeats(draft: Draft) -> Iterator[Issue]:
    """A row that is given twice, perhaps under another name, month or kind (I.B.84)."""
    for group in _groups(draft, lambda row: (fold(row.project), row.kind, row.month, row.amount)):
        for _, figure in group[1:]:
            message = f"This row of {figure.show()} repeats {group[0][1].source.place}."
            yield report("forecast_repeat", "error", figure, message, _ZERO, "counted once")
    all_but: dict[str, Callable[[ForecastRow], object]] = {
        "month": lambda row: (fold(row.project), row.kind, row.amount),
        "kind": lambda row: (fold(row.project), row.month, row.amount),
        "name": lambda row: (row.kind, row.month, row.amount),
    }
    for difference, key in all_but.items():
        # Three or more equal rows are a level program; spending on CWIP is often level too.
        for (row, first), (other, second) in (g for g in _groups(draft, key) if len(g) == 2):
            is_cwip = "incentive_cwip" in (row.kind, other.kind)
            if not is_cwip and abs(row.amount) > draft.size * _DISTINCTIVE_ROW:
                message = (
                    f"This row of {second.show()} differs only in its {difference} from "
                    f"{first.source.place} ({row.project}, {row.kind}, {row.month}), so it may "
                    "repeat it. The effect removes this row."
                )
                yield report("forecast_repeat", "warning", second, message, _ZERO, "counted once")


def _groups(draft: Draft, key: Callable[[ForecastRow], object]) -> list[list[_Pair]]:
    groups: dict[object, list[_Pair]] = {}
    for row, figure in _unreported_rows(draft):
        groups.setdefault(key(row), []).append((row, figure))
    return list(groups.values())


def _unreported_rows(draft: Draft) -> list[_Pair]:
    return [(row, each) for row, each in draft.forecast if each.amount and not each.flagged]


def scales(draft: Draft) -> Iterator[Issue]:
    """A row out of all proportion to the plant, to the other rows, or to its last forecast."""
    figures, plant = unflagged(figure for _, figure in draft.forecast), draft.size
    if not figures or not plant:
        return
    beside = f"transmission plant is about {dollars(round(plant, 1 - plant.adjusted()))}"
    if impossible := [each for each in figures if abs(each.amount) > plant * _IMPOSSIBLE_ROW]:
        is_whole = len(impossible) * 2 > len(figures) > 2
        for group in [figures] if is_whole else [[each] for each in impossible]:
            yield scale_error(group, 1 / THOUSAND, beside)
    elif len(figures) > 2 and sum(abs(each.amount) for each in figures) * THOUSAND < plant:
        yield scale_error(figures, THOUSAND, beside, "warning")
    yield from _changed_scale(draft)
    yield from _far_from_the_rest(sorted(unflagged(figures), key=lambda each: abs(each.amount)))
    for figure in unflagged(figures):
        if abs(figure.amount) > plant * _LARGE_ROW:
            message = f"This row is {figure.show()}, where {beside}."
            expected = f"under {in_percent(_LARGE_ROW, 0)} of the plant"
            yield report("unusual_size", "warning", figure, message, expected=expected)


def _changed_scale(draft: Draft) -> Iterator[Issue]:
    if draft.prior is None:
        return
    earlier = {_row_key(row): row.amount for row in draft.prior.case.forecast}
    for group in _groups(draft, _row_key):
        row, figure = group[0]
        before = earlier.get(_row_key(row), _ZERO)
        if len(group) == 1 and (factor := factor_from(row.amount, before, _SAME_WORK)):
            yield scale_error(
                [figure], factor, f"the prior cycle forecast {dollars(before)}", "warning"
            )


def _far_from_the_rest(by_size: list[Figure]) -> Iterator[Issue]:
    if len(by_size) < 4:
        return
    sizes = [abs(each.amount) for each in by_size]
    middle = median(sizes)
    if sizes[0] * _FROM_NEXT < sizes[1] and sizes[0] * _FROM_MEDIAN < middle:
        if sizes[0] * THOUSAND * _FROM_NEXT**2 > sizes[1]:
            evidence = f"no other row is under {dollars(sizes[1])}"
            yield scale_error(by_size[:1], THOUSAND, evidence, "warning")
    elif sizes[-1] > sizes[-2] * _FROM_NEXT and sizes[-1] > middle * _FROM_MEDIAN:
        evidence = f"no other row is over {dollars(sizes[-2])}"
        yield scale_error(by_size[-1:], 1 / THOUSAND, evidence, "warning")


def signs(draft: Draft) -> Iterator[Issue]:
    """Additions are positive and retirements are negative (I.B.84)."""
    for row, figure in _unreported_rows(draft):
        if row.amount > 0 and _RETIREMENT.search(row.project):
            yield scale_error([figure], REVERSAL, "a retirement is a negative row", "warning")
        elif row.amount < 0 and not _REDUCTION.search(row.project):
            evidence = "its name does not say that it is a retirement"
            yield scale_error([figure], REVERSAL, evidence, "warning")


def delayed_dates(draft: Draft) -> Iterator[Issue]:
    """Work that the prior cycle forecast for this Base Period, and that is forecast again."""
    prior = draft.prior
    if prior is None:
        return
    rows = Counter(_row_key(row)[:2] for row in draft.case.forecast)
    kept = {_row_key(row) for row in draft.case.forecast}
    earlier = {_row_key(row) for row in prior.case.forecast}
    moved: dict[object, list[ForecastRow]] = {}
    for row in sorted(prior.case.forecast, key=lambda each: each.amount):
        if row.amount > 0 and _row_key(row) not in kept:
            moved.setdefault(_row_key(row)[:2], []).append(row)
    for group in _groups(draft, lambda row: _row_key(row)[:2]):
        work = _row_key(group[0][0])[:2]
        due = [row for row in moved.get(work, []) if row.month <= draft.periods.closing]
        to_come = [row for row in moved.get(work, []) if row not in due]
        times = 3 if rows[work] == len(due) + len(to_come) == 1 else _SAME_WORK
        for row, figure in group:
            is_new = (
                row.amount > 0 and row.kind != "incentive_cwip" and _row_key(row) not in earlier
            )
            # A row that was never due in the Base Period cannot be in its plant.
            if is_new and not _take_match(row, to_come, times):
                before = _take_match(row, due, times)
                yield from [_delay(draft, prior, row, figure, before)] if before else []


def forecast_plant(draft: Draft, span: Span) -> list[ForecastRow]:
    """The rows of a cycle's forecast that add to transmission plant within a span."""
    rows = (row for row in draft.case.forecast if row.kind in ("transmission", "incentive"))
    return [row for row in rows if row.month in span]


def forecast_additions(draft: Draft, span: Span) -> Decimal:
    return exact_sum(*(row.amount for row in forecast_plant(draft, span)))


def _take_match(
    row: ForecastRow, by_amount: list[ForecastRow], times: Decimal | int
) -> ForecastRow | None:
    """Take out the earlier row that is nearest in amount, if it is near enough."""
    index = bisect_left(by_amount, row.amount, key=lambda each: each.amount)
    near = [
        n
        for n in range(max(index - 2, 0), min(index + 2, len(by_amount)))
        if is_near(row.amount, by_amount[n].amount, times)
    ]
    if not near:
        return None
    return by_amount.pop(min(near, key=lambda n: abs(by_amount[n].amount - row.amount)))


def _delay(
    draft: Draft, prior: Draft, row: ForecastRow, figure: Figure, before: ForecastRow
) -> Issue:
    message = (
        f"The prior cycle forecast {dollars(before.amount)} of this for {before.month} "
        f"({before.source.place} there); it is now {figure.show()} for {row.month}."
    )
    plant = draft.figures("transmission_plant")
    shortfall = forecast_additions(prior, draft.periods.base) - added(plant[-1:]) + added(plant[:1])
    severity: Severity = "warning"
    if plant and shortfall * 2 > before.amount:
        severity = "note"
        message += f" The year's additions were {dollars(shortfall)} short, which suggests a delay."
    message += " If it went into service, Base Period plant holds it. The effect removes this row."
    issue = report("forecast_slip", severity, figure, message, _ZERO, str(before.month))
    return replace(issue, finding=replace(issue.finding, found=str(row.month)))


def _row_key(row: ForecastRow) -> tuple[object, ...]:
    return fold(row.project), row.kind, row.month


def voltages(draft: Draft) -> Iterator[Issue]:
    """A high voltage share against the voltage in the row's name: 200 kV and up is high (I.A.1)."""
    for position, row in enumerate(draft.case.forecast, 1):
        named = "/".join(_KILOVOLTS.findall(row.project))
        levels = {int(each) >= _HIGH_VOLTAGE for each in named.split("/") if each}
        if len(levels) != 1 or row.hv_share is None:
            continue
        right = Decimal(levels.pop())
        if abs(row.hv_share - right) > Decimal("0.5"):
            found = show(row.hv_share, PERCENT)
            message = (
                f"The row is named for {named} kV, and its high voltage share is {found}. "
                "This moves cost between the voltages, not into BTRR_EU."
            )
            finding = Finding(
                "forecast_voltage", "warning", message, row.source, row.project, citation="I.A.1",
                expected=show(right, PERCENT), found=found,
            )  # fmt: skip
            yield Issue(finding, {forecast_id(position, "hv_share"): right})
