"""Signs that look reversed, figures a thousand times off, and sizes that are merely unusual."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from statistics import median_low

from form1_inputs.case.items import Item, Kind
from statements import Severity
from statements.units import dollars
from to4.review.checks.footings import FOOTED
from to4.review.checks.relations import exceeded_account
from to4.review.checks.scale_errors import REVERSAL, SCALES, is_near, slip_from, slipped
from to4.review.checks.usual import Usual
from to4.review.draft import Draft
from to4.review.figures import Figure, Point, added, report, unflagged

# An amount of either sign is as likely as the other.
SIGNED = ("regulatory_assets", "previous_true_up", "previous_interest_true_up", "other_adjustments")
_USUALLY_NEGATIVE = ("hv_trbaa", "lv_trbaa")
# Refunds and tax losses can rightly turn these round.
_SELDOM_NEGATIVE = (
    "transmission_by_others",
    "property_insurance",
    "nuclear_insurance",
    "general_common_adit",
    "intangible_adit",
    "incentive_adit",
    "abandoned_plant_adit",
    "incentive_abandoned_adit",
    "excess_deferred_tax_amortization",
    "south_georgia_adjustment",
)
_SAME_ORDER = 30
_CLEAR_MARGIN = 3
# A list of more rows than this is an extract from the books, in which small rows are usual.
_SHORT_LIST = 8
_WHOLE_TABLE = 5


def signs(draft: Draft) -> Iterator[Point]:
    """Each item enters the formula with the sign that its definition gives it."""
    for item, project, figures in draft.series():
        if item.name in SIGNED:
            yield from _turned_balance(item, figures)
            continue
        usual = -1 if item.name in _USUALLY_NEGATIVE else 1
        wrong = [each for each in unflagged(figures) if each.amount * usual < 0]
        if not wrong:
            continue
        is_credit_row = item.kind is Kind.ANNUAL_LIST and added(figures) > 0
        is_possible = usual < 0 or item.name in _SELDOM_NEGATIVE or wrong[0].is_imported
        last = _last_cycle(draft, item, project)
        if is_possible and last * usual < 0 and len(wrong) == len(figures):
            continue
        is_odd_month = item.kind is Kind.MONTHLY and len(wrong) == 1
        severity: Severity = "error"
        if is_credit_row or (is_possible and not is_odd_month):
            severity = "warning"
        evidence = f"this item is {'usually negative' if usual < 0 else 'entered as positive'}"
        refusals = [each for each in draft.reported("load") if each.name == item.name]
        yield replace(slipped(wrong, REVERSAL, evidence, severity), replaces=refusals)


def _turned_balance(item: Item, figures: list[Figure]) -> Iterator[Point]:
    if item.kind is Kind.TWO_POINT and len(unflagged(figures)) == 2:
        low, high = sorted(figures, key=lambda figure: figure.amount)
        if is_near(-low.amount, high.amount, 2):
            yield slipped([low], REVERSAL, f"it is {high.show()} in {high.period}", "warning")


def scales(draft: Draft) -> Iterator[Point]:
    """Amounts are dollars. Thousands show against the other months, last cycle or the plant."""
    by_table: dict[tuple[str, Decimal], list[Point]] = {}
    for item, project, figures in draft.series():
        for point in _misscaled(draft, item, project, figures):
            figure = point.subjects[0]
            slip = point.corrections[figure.id] / figure.amount
            account = exceeded_account(draft, item.name) if slip < 1 else None
            by_table.setdefault((figure.source.file, slip), []).append(
                _beyond_its_account(draft, point, account) if account else point
            )
    for (file, slip), points in by_table.items():
        yield from points if len(points) < _WHOLE_TABLE else [_whole_table(file, slip, points)]


def _beyond_its_account(draft: Draft, point: Point, account: str) -> Point:
    """Whatever the doubt about its scale, the figure cannot be right."""
    also = (
        f"With it, the parts of {account} exceed that account's {dollars(draft.amount(account))}."
    )
    finding = replace(point.finding, severity="error", message=f"{point.finding.message} {also}")
    return replace(point, finding=finding)


def _misscaled(draft: Draft, item: Item, project: str, figures: list[Figure]) -> Iterator[Point]:
    usual, last = Usual.of(draft, item.name), _last_cycle(draft, item, project)
    open_ = unflagged(figures)
    if not open_:
        return
    if item.kind.is_balance:
        level = median_low(each.amount for each in open_)
        yield from list(_outliers(open_, usual)) or _against(item, open_, level, last, usual)
    elif all(each.amount not in usual for each in open_) or len(figures) == 1:
        yield from _against(item, open_, added(open_), last, usual)
    else:
        earlier = draft.prior.figures(item.name) if draft.prior else []
        by_note = {each.note: each.amount for each in earlier if each.note}
        for figure in open_:
            before = by_note.get(figure.note, Decimal(0))
            if before or abs(figure.amount) > usual.most or len(open_) <= _SHORT_LIST:
                yield from _against(item, [figure], figure.amount, before, usual)


def _against(
    item: Item, figures: list[Figure], level: Decimal, last: Decimal, usual: Usual
) -> Iterator[Point]:
    """The prior cycle's amount settles the scale where it can, and else the usual range does."""
    slip = slip_from(level, last)
    if slip and slip in SCALES and usual.distance(level * slip) < usual.distance(level):
        yield slipped(figures, slip, f"the prior cycle had {figures[0].show(last)}")
    elif not is_near(level, last):
        yield from _out_of_range(item, figures, level, usual)


def _outliers(figures: list[Figure], usual: Usual) -> Iterator[Point]:
    """The months of a balance that are a thousand times their nearest sound month."""
    sizes = [abs(each.amount) for each in figures]
    middle = median_low(sizes)
    reference = middle if len(sizes) > 2 and middle in usual else min(sizes, key=usual.distance)
    sound = [n for n, size in enumerate(sizes) if is_near(size, reference, _SAME_ORDER)]
    groups: dict[Decimal, list[tuple[Figure, Figure]]] = {}
    for index, figure in enumerate(figures):
        nearest = figures[min(sound, key=lambda other: abs(other - index))]
        if slip := slip_from(sizes[index], abs(nearest.amount), 2):
            groups.setdefault(slip, []).append((figure, nearest))
    for slip, pairs in groups.items():
        evidence = f"it is {pairs[0][1].show()} in {pairs[0][1].period}"
        yield slipped([figure for figure, _ in pairs], slip, evidence)


def _out_of_range(
    item: Item, figures: Sequence[Figure], level: Decimal, usual: Usual
) -> Iterator[Point]:
    slip, first = usual.slip(level), figures[0]
    if slip is None or (first.is_imported and (slip > 1 or item.name in FOOTED)):
        return
    if slip > 1 and abs(level) * 2 > usual.least:
        return
    is_clear = abs(level) > usual.most * _CLEAR_MARGIN or (slip > 1 and item.required)
    evidence = f"for this much plant it is usually {_range(first, usual)}"
    yield slipped(
        figures, slip, evidence, "error" if is_clear and not first.is_imported else "warning"
    )


def _whole_table(file: str, slip: Decimal, points: list[Point]) -> Point:
    first = points[0].finding
    names = ", ".join(dict.fromkeys(point.finding.name for point in points))
    message = f"{len(points)} items in {file} look {SCALES[slip]}. For one: {first.message}"
    cure = "If the table is not in dollars, state its unit in a title above the header."
    return Point(
        replace(first, severity="error", message=message, name=names, cure=cure),
        {id: amount for point in points for id, amount in point.corrections.items()},
        [figure for point in points for figure in point.subjects],
    )


def unusual_sizes(draft: Draft) -> Iterator[Point]:
    """Typed figures far outside the usual range, which no slip of scale explains."""
    for item, project, figures in draft.series():
        open_ = unflagged(figures)
        if len(open_) < len(figures) or open_[0].is_imported or not draft.is_known(item.name):
            continue
        usual, figure = Usual.of(draft, item.name), max(open_, key=lambda each: abs(each.amount))
        is_small = item.required and abs(figure.amount) * _CLEAR_MARGIN < usual.least
        is_large = abs(figure.amount) > usual.most > 0
        is_as_before = is_near(figure.amount, _last_cycle(draft, item, project))
        if (is_small or is_large) and not is_as_before:
            expected = _range(figure, usual)
            message = (
                f"{figure.label} is {figure.show()}; for this much plant it is usually {expected}."
            )
            yield report("unusual_size", "warning", figure, message, expected=expected)


def _last_cycle(draft: Draft, item: Item, project: str) -> Decimal:
    figures = draft.prior.figures(item.name, project) if draft.prior else []
    return (
        Decimal(0)
        if item.name in SIGNED
        else added(figures[-1:] if item.kind.is_balance else figures)
    )


def _range(figure: Figure, usual: Usual) -> str:
    return " to ".join(map(figure.show, usual.rounded()))
