"""The path of a 13-month balance: steps, and months that do not lead from end to end (II.A.1)."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from statistics import median

from form1_inputs.case import ForecastRow
from form1_inputs.case.items import Item, Kind
from statements import Finding, Severity
from statements.arithmetic import exact_sum
from statements.units import dollars
from to4.formula.periods import Span
from to4.review.checks.forecast import forecast_additions, forecast_plant
from to4.review.checks.scale_errors import is_near
from to4.review.draft import Draft
from to4.review.figures import Figure, Issue, added
from to4.review.pricing import is_material

_PLANT, _RESERVE = "transmission_plant", "transmission_reserve"
# A step is this many times the third largest departure, since one mistake makes at most two.
_STEP = 4
# A fall in plant beyond this share of it, and far beyond any other, is no ordinary retirement.
_FALL = Decimal("0.0025")
# How far the months' average may lie from where it is expected, as a share of the year's movement.
_LEEWAY = {_PLANT: Decimal("0.25"), _RESERVE: Decimal("0.1")}
# How far a project may be from its forecast.
_MONTHS_EARLY, _SAME_PROJECT = 3, Decimal("1.33")
# A project of this share of plant is known of long before it goes into service.
_LARGE_PROJECT = Decimal("0.007")


def flat_months(draft: Draft) -> Iterator[Issue]:
    """One end's balance was copied into the months, so that they never reach the other."""
    for path in _paths(draft):
        inner = {each.amount for each in path.figures[1:-1]}
        if path.item.required and path.rise and len(inner) == 1:
            evidence = f"is {dollars(inner.pop())} in every month"
            yield from path.material(path.off_path(range(1, 12), evidence, "warning"))


def steps(draft: Draft) -> Iterator[Issue]:
    for path in _paths(draft):
        found = (check() for check in (path.step, path.off_pattern, path.lopsided))
        issues = [issue for each in found for issue in path.material(each)]
        yield from sorted(issues, key=lambda issue: issue.finding.severity == "note")[:1]


def _paths(draft: Draft) -> Iterator["_Path"]:
    """A project's plant and CWIP rightly move in steps, so they are left out."""
    for item, project, figures in draft.series():
        is_whole = item.kind is Kind.MONTHLY and len(figures) == 13 and not project
        if is_whole and not any(each.flagged for each in figures[1:]):
            yield _Path(draft, item, figures)


class _Path:
    def __init__(self, draft: Draft, item: Item, figures: list[Figure]) -> None:
        self.item, self.figures, self._draft = item, figures, draft
        self.rise = figures[-1].amount - figures[0].amount
        self._moves = _moves(figures)
        prior = draft.prior
        before = prior.figures(item.name) if prior and prior.is_known(item.name) else []
        self._prior_moves = _moves(before) if len(before) == len(figures) else []

    def material(self, issue: Issue | None) -> list[Issue]:
        """The issue, unless it is known to be worth too little to ask about."""
        return [issue] if issue and is_material(self._draft, issue.corrections) else []

    def step(self) -> Issue | None:
        departures = self._departures()
        limit = _STEP * sorted(map(abs, departures))[-3]
        up, down = (pick(range(12), key=departures.__getitem__) for pick in (max, min))
        up = next((n for n in range(12) if departures[n] > limit and self._is_unforeseen(n)), up)
        ordinary = min(-self.figures[0].amount * _FALL, _STEP * sorted(self._moves)[1])
        is_fall = self.item.name in _LEEWAY and self._moves[down] < ordinary
        is_up, is_down = departures[up] > limit, is_fall or departures[down] < -limit
        small, large = sorted((departures[up], -departures[down]))
        if is_down and (is_up or is_fall) and small * 3 > large:
            return self._there_and_back(up, down)
        if is_down and (not is_up or large == -departures[down]):
            return self._lone_step(down)
        return self._lone_step(up) if is_up else None

    def lopsided(self) -> Issue | None:
        """Plant or reserve whose months lie too near one end, with no single step to blame."""
        if self.item.name not in _LEEWAY or self.rise <= 0:
            return None
        opening, inner = self.figures[0].amount, self.figures[1:-1]
        reached = (added(inner) / len(inner) - opening) / self.rise
        usual = [
            Decimal("0.5"),
            (exact_sum(*self._reference()[1:-1]) / len(inner) - opening) / self.rise,
        ]
        gap = max(reached - max(usual), min(usual) - reached) / _LEEWAY[self.item.name]
        # Plant that is added late in the year is common, and lowers the rate.
        is_early = reached > max(usual) or self.item.name == _RESERVE
        if gap < (Decimal("0.2") if is_early and self._prior_moves else 1):
            return None
        evidence = f"averages {dollars(added(inner) / len(inner))}"
        return self.off_path(range(1, 12), evidence, "warning" if gap >= 1 and is_early else "note")

    def off_path(self, months: Sequence[int], evidence: str, severity: Severity) -> Issue:
        opening, closing, first, last = (self.figures[n] for n in (0, -1, months[0], months[-1]))
        shape = "the prior year's pattern" if self._has_pattern else "a straight line"
        message = (
            f"{self.item.label} {evidence} from {first.period} to {last.period}. "
            f"Those months do not lead from the opening {opening.show()} to the closing "
            f"{closing.show()}. The effect assumes {shape} between the two."
        )
        reference = self._reference()
        return self._issue("months", severity, message, {n: reference[n] for n in months})

    @property
    def _has_pattern(self) -> bool:
        return bool(sum(self._prior_moves))

    def _reference(self) -> list[Decimal]:
        """The way from opening to closing: as in the prior year, or else in a straight line."""
        moves = self._prior_moves if self._has_pattern else [Decimal(0)] * 12
        extra = (self.rise - sum(moves)) / 12
        return [self.figures[0].amount + sum(moves[:n]) + extra * n for n in range(13)]

    def _departures(self) -> list[Decimal]:
        """Each month's movement less the nearer of the median one and that of a year before."""
        middle = median(self._moves)
        return [
            min(move - middle, move - before, key=abs)
            for move, before in zip(self._moves, self._prior_moves or [middle] * 12, strict=True)
        ]

    def _there_and_back(self, up: int, down: int) -> Issue:
        start, end = sorted((up, down))
        middle = [median(self._moves)] * 12
        pairs = [
            (self._moves[start] - usual[start], usual[end] - self._moves[end])
            for usual in (middle, self._prior_moves or middle)
        ]
        # Against the right pattern, the way there and the way back are the same size.
        there, back = min(pairs, key=lambda pair: abs(pair[0] - pair[1]))
        size = (there + back) / 2
        message = (
            f"{self.item.label} {self._moved(start)} and {self._moved(end)}, so the months between "
            f"stand about {dollars(abs(size))} {'above' if size > 0 else 'below'} the rest. The "
            "effect assumes that they should not."
        )
        months = range(start + 1, end + 1)
        return self._issue(
            "step", "warning", message, {n: self.figures[n].amount - size for n in months}
        )

    def off_pattern(self) -> Issue | None:
        """Two equal and opposite steps, in a year that otherwise repeats the prior one closely."""
        if not self._prior_moves:
            return None
        gaps = [move - before for move, before in zip(self._moves, self._prior_moves, strict=True)]
        down, *others, up = sorted(range(12), key=gaps.__getitem__)
        rest = max(abs(gaps[month]) for month in others) + abs(gaps[up] + gaps[down])
        return self._there_and_back(up, down) if gaps[up] > rest * _STEP else None

    def _size(self, month: int) -> Decimal:
        """A step, measured from last year's month if this year otherwise repeats last year's."""
        middle = median(self._moves)
        gaps = [move - before for move, before in zip(self._moves, self._prior_moves, strict=False)]
        if gaps and median(map(abs, gaps)) < median(abs(move - middle) for move in self._moves):
            return gaps[month]
        return self._departures()[month]

    def _lone_step(self, month: int) -> Issue | None:
        name, size, rises = self.item.name, self._size(month), self._expected_rises()
        gaps = [min(abs(each - rise) for rise in rises) for each in (self.rise, self.rise - size)]
        if gaps[1] < gaps[0]:
            if month == 0 and not self._is_opening_confirmed():
                return None  # It may as well be the opening balance that is wrong.
            return self._lasting_step(month, size, "warning")
        if name == _PLANT and size > 0:
            if self._is_unforeseen(month):
                return self._lasting_step(month, size, "warning")
            rows = self._forecast_by(month)
            is_forecast = any(is_near(size, row.amount, _SAME_PROJECT) for row in rows)
            return None if is_forecast else self._lasting_step(month, size, "note")
        if name not in _LEEWAY:
            return None
        # The ends are right, so the months on one side of the step have drifted.
        reference = self._reference()
        months = max(
            (range(1, month + 1), range(month + 1, 12)),
            key=lambda side: abs(exact_sum(*(self.figures[n].amount - reference[n] for n in side))),
        )
        evidence = f"{self._moved(month)}, which makes up for its path"
        return self.off_path(months, evidence, "warning") if months else None

    def _forecast_by(self, month: int) -> list[ForecastRow]:
        """The prior cycle's projects that could have gone into service by this month."""
        prior, base = self._draft.prior, self._draft.periods.base
        if prior is None or self.item.name != _PLANT:
            return []
        return forecast_plant(prior, Span(base.first, base.first + month + _MONTHS_EARLY))

    def _is_unforeseen(self, month: int) -> bool:
        """Whether the prior cycle has a forecast of this year, with too little in it by then."""
        due = exact_sum(*(row.amount for row in self._forecast_by(month)))
        least = max(due * _SAME_PROJECT, self.figures[0].amount * _LARGE_PROJECT)
        return bool(self._forecast_by(11)) and self._departures()[month] > least

    def _lasting_step(self, month: int, size: Decimal, severity: Severity) -> Issue:
        unforeseen = " The prior cycle forecast no such addition by then."
        message = (
            f"{self.item.label} {self._moved(month)}, where its median month moves by "
            f"{dollars(median(self._moves))}, and stays at the new level."
            f"{unforeseen if self._is_unforeseen(month) else ''} The effect assumes that "
            f"{dollars(abs(size))} of that step does not belong."
        )
        months = range(month + 1, 13)
        return self._issue(
            "step", severity, message, {n: self.figures[n].amount - size for n in months}
        )

    def _expected_rises(self) -> list[Decimal]:
        """What other records make of the year's movement, to tell whether a step is in the end."""
        draft, name = self._draft, self.item.name
        rises = [sum(self._prior_moves, Decimal(0))] if self._prior_moves else []
        if name == _PLANT and draft.prior and rises:
            forecast = forecast_additions(draft.prior, draft.periods.base)
            rises += [forecast] if forecast else []
        elif name == _PLANT and len(voltages := draft.of_all_projects("hv_plant", "lv_plant")) > 1:
            rises.append(added(voltages) - self.figures[0].amount)
        elif name == _RESERVE and not rises and draft.is_known("transmission_depreciation"):
            rises.append(draft.amount("transmission_depreciation"))
        return rises or [Decimal(0)]

    def _is_opening_confirmed(self) -> bool:
        opening = self.figures[0]
        is_filed = any(entry.source == opening.source for entry in self._draft.case.form1)
        return is_filed or self._draft.prior is not None

    def _moved(self, month: int) -> str:
        move = self._moves[month]
        way = "falls" if move < 0 else "rises"
        return f"{way} by {dollars(abs(move))} in {self.figures[month + 1].period}"

    def _issue(
        self, check: str, severity: Severity, message: str, right: dict[int, Decimal]
    ) -> Issue:
        first = min(right)
        figure = self.figures[first]
        finding = Finding(
            check, severity, message, figure.source, figure.name, citation=self.item.citation,
            expected=f"about {dollars(right[first])}", found=figure.show(),
        )  # fmt: skip
        corrections = {self.figures[n].id: amount for n, amount in right.items()}
        subjects = [self.figures[n] for n in right if severity != "note"]
        return Issue(finding, corrections, subjects)


def _moves(figures: Sequence[Figure]) -> list[Decimal]:
    return [after.amount - before.amount for before, after in pairwise(figures)]
