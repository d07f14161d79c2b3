"""Signs that look reversed, figures a thousand times off, and sizes that are merely unusual."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from statistics import median_low

from form1_inputs.case.items import Item, Kind, Sign
from statements import Severity
from statements.units import dollars
from to4.review.checks.footings import FOOTED, is_borne_out
from to4.review.checks.relations import exceeded_account
from to4.review.checks.scale_errors import REVERSAL, SCALES, factor_from, is_near, scale_error
from to4.review.checks.usual import UsualSize
from to4.review.draft import Draft
from to4.review.figures import Figure, Issue, added, report, unflagged

_SAME_ORDER = 30
_CLEAR_MARGIN = 3
# A list of more rows than this is an extract from the books, in which small rows are usual.
_SHORT_LIST = 8
_WHOLE_TABLE = 5
# A change in the tax rate moves much of the deferred taxes into these, for a time.
_TAX_BALANCES = (
    "regulatory_assets",
    "regulatory_debits",
    "excess_deferred_tax_liability",
    "deficient_deferred_tax_asset",
    "excess_deferred_tax_amortization",
)
_TAX_MARGIN = 5


def signs(draft: Draft) -> Iterator[Issue]:
    """Each item enters the formula with the sign that its definition gives it."""
    for item, project, figures in draft.series():
        if item.sign is Sign.EITHER:
            yield from _reversed_balance(item, figures)
            continue
        usual = -1 if item.sign is Sign.USUALLY_NEGATIVE else 1
        wrong = [each for each in unflagged(figures) if each.amount * usual < 0]
        wrong = [each for each in wrong if not is_borne_out(draft, item.name, each)]
        if not wrong:
            continue
        is_credit_row = item.kind is Kind.ANNUAL_LIST and added(figures) > 0
        is_possible = item.sign is not Sign.POSITIVE or wrong[0].is_imported
        last = _last_cycle(draft, item, project)
        if is_possible and last * usual < 0 and len(wrong) == len(figures):
            continue
        is_odd_month = item.kind is Kind.MONTHLY and len(wrong) == 1
        severity: Severity = "error"
        if is_credit_row or (is_possible and not is_odd_month):
            severity = "warning"
        evidence = f"this item is {'usually negative' if usual < 0 else 'entered as positive'}"
        refusals = [each for each in draft.reported("load") if each.name == item.name]
        yield replace(scale_error(wrong, REVERSAL, evidence, severity), replaces=refusals)


def _reversed_balance(item: Item, figures: list[Figure]) -> Iterator[Issue]:
    if item.kind is Kind.TWO_POINT and len(unflagged(figures)) == 2:
        low, high = sorted(figures, key=lambda figure: figure.amount)
        if is_near(-low.amount, high.amount, 2):
            yield scale_error([low], REVERSAL, f"it is {high.show()} in {high.period}", "warning")


def scales(draft: Draft) -> Iterator[Issue]:
    """Amounts are dollars. Thousands show against the other months, last cycle or the plant."""
    by_table: dict[tuple[str, Decimal], list[Issue]] = {}
    for item, project, figures in draft.series():
        for issue in _misscaled(draft, item, project, figures):
            figure = issue.subjects[0]
            factor = issue.corrections[figure.id] / figure.amount
            if factor < 1 and _suits_whole_company(draft, item, figure):
                continue
            account = exceeded_account(draft, item.name) if factor < 1 else None
            by_table.setdefault((figure.source.file, factor), []).append(
                _beyond_its_account(draft, issue, account) if account else issue
            )
    for (file, factor), issues in by_table.items():
        yield from issues if len(issues) < _WHOLE_TABLE else [_whole_table(file, factor, issues)]


def _suits_whole_company(draft: Draft, item: Item, figure: Figure) -> bool:
    """A filer may own little transmission, while its debt, say, is for all of its plant."""
    plant = (each.amount for each in draft.case.form1 if each.item == "form1_total_plant")
    return figure.is_imported and abs(figure.amount) <= item.usual_size[1] * max(plant, default=0)


def _beyond_its_account(draft: Draft, issue: Issue, account: str) -> Issue:
    """Whatever the doubt about its scale, the figure cannot be right."""
    also = (
        f"With it, the parts of {account} exceed that account's {dollars(draft.amount(account))}."
    )
    finding = replace(issue.finding, severity="error", message=f"{issue.finding.message} {also}")
    return replace(issue, finding=finding)


def _misscaled(draft: Draft, item: Item, project: str, figures: list[Figure]) -> Iterator[Issue]:
    usual, last = UsualSize.of(draft, item.name), _last_cycle(draft, item, project)
    unreported = unflagged(figures)
    if not unreported:
        return
    if item.kind.is_balance:
        level = median_low(each.amount for each in unreported)
        yield from list(_outliers(unreported, usual)) or _misscaled_level(
            item, unreported, level, last, usual
        )
    elif all(each.amount not in usual for each in unreported) or len(figures) == 1:
        yield from _misscaled_level(item, unreported, added(unreported), last, usual)
    else:
        earlier = draft.prior.figures(item.name) if draft.prior else []
        by_note = {each.note: each.amount for each in earlier if each.note}
        for figure in unreported:
            before = by_note.get(figure.note, Decimal(0))
            if before or abs(figure.amount) > usual.most or len(unreported) <= _SHORT_LIST:
                yield from _misscaled_level(item, [figure], figure.amount, before, usual)


def _misscaled_level(
    item: Item, figures: list[Figure], level: Decimal, last: Decimal, usual: UsualSize
) -> Iterator[Issue]:
    """The prior cycle's amount settles the scale where it can, and else the usual range does."""
    factor = factor_from(level, last)
    if factor and factor in SCALES and usual.distance(level * factor) < usual.distance(level):
        yield scale_error(figures, factor, f"the prior cycle had {figures[0].show(last)}")
    elif not is_near(level, last):
        yield from _out_of_range(item, figures, level, usual)


def _outliers(figures: list[Figure], usual: UsualSize) -> Iterator[Issue]:
    """The months of a balance that are a thousand times their nearest sound month."""
    sizes = [abs(each.amount) for each in figures]
    middle = median_low(sizes)
    reference = middle if len(sizes) > 2 and middle in usual else min(sizes, key=usual.distance)
    sound = [n for n, size in enumerate(sizes) if is_near(size, reference, _SAME_ORDER)]
    groups: dict[Decimal, list[tuple[Figure, Figure]]] = {}
    for index, figure in enumerate(figures):
        nearest = figures[min(sound, key=lambda other: abs(other - index))]
        if factor := factor_from(sizes[index], abs(nearest.amount), 2):
            groups.setdefault(factor, []).append((figure, nearest))
    for factor, pairs in groups.items():
        evidence = f"it is {pairs[0][1].show()} in {pairs[0][1].period}"
        yield scale_error([figure for figure, _ in pairs], factor, evidence)


def _out_of_range(
    item: Item, figures: Sequence[Figure], level: Decimal, usual: UsualSize
) -> Iterator[Issue]:
    factor, first = usual.correcting_factor(level), figures[0]
    if factor is None or (first.is_imported and (factor > 1 or item.name in FOOTED)):
        return
    if factor < 1 and item.name in _TAX_BALANCES and abs(level) < usual.most * _TAX_MARGIN:
        return
    if factor > 1 and abs(level) * 2 > usual.least:
        return
    is_clear = abs(level) > usual.most * _CLEAR_MARGIN or (factor > 1 and item.required)
    evidence = f"for this much plant it is usually {_range(first, usual)}"
    yield scale_error(
        figures, factor, evidence, "error" if is_clear and not first.is_imported else "warning"
    )


def _whole_table(file: str, factor: Decimal, issues: list[Issue]) -> Issue:
    first = issues[0].finding
    names = ", ".join(dict.fromkeys(issue.finding.name for issue in issues))
    message = f"{len(issues)} items in {file} look {SCALES[factor]}. For one: {first.message}"
    cure = "If the table is not in dollars, state its unit in a title above the header."
    return Issue(
        replace(first, severity="error", message=message, name=names, cure=cure),
        {id: amount for issue in issues for id, amount in issue.corrections.items()},
        [figure for issue in issues for figure in issue.subjects],
    )


def unusual_sizes(draft: Draft) -> Iterator[Issue]:
    """Typed figures far outside the usual range, which no scale error explains."""
    for item, project, figures in draft.series():
        unreported = unflagged(figures)
        if (
            len(unreported) < len(figures)
            or unreported[0].is_imported
            or not draft.is_known(item.name)
        ):
            continue
        usual, figure = (
            UsualSize.of(draft, item.name),
            max(unreported, key=lambda each: abs(each.amount)),
        )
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
        if item.sign is Sign.EITHER
        else added(figures[-1:] if item.kind.is_balance else figures)
    )


def _range(figure: Figure, usual: UsualSize) -> str:
    return " to ".join(map(figure.show, usual.rounded()))
