"""The forecast and the recorded revenue against the prior cycle's (I.B.84, II.D.2)."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from statistics import median

from form1_inputs.case import ForecastRow, SalesRow
from form1_inputs.common.names import fold
from statements.arithmetic import exact_sum
from to4.formula.sales import ALL_CUSTOMERS, sales_by_class
from to4.review.draft import Draft
from to4.review.figures import Figure, added, sales_figure
from to4.review.year.growth import UNCHANGED, Growth, GrowthRate, scaled
from to4.review.year.move import Benchmark, Concern, Move

_ESTIMATE_TOLERANCE = Decimal("0.1")
# As shares of transmission plant: new projects that are due within the year, and a small change.
_NEW_WORK = Decimal("0.02")
_SMALL_PROJECT = Decimal("0.003")
# How far revenue strays from the requirement that set the rates, and from the year before.
_SALES_TOLERANCE, _RATE_TOLERANCE = Decimal("0.05"), Decimal("0.1")
_ALLOCATED = ("general", "common")
_Rows = list[tuple[ForecastRow, Figure]]


class ForecastMoves:
    """The year that two forecasts share is compared by project, in transmission's share."""

    def __init__(self, draft: Draft, prior: Draft) -> None:
        self._draft, self._prior = draft, prior
        self._wages_factor = draft.values["wages_factor"] if draft.values else Decimal(1)
        self._year = draft.periods.year + 1

    def moves(self) -> Iterator[Move]:
        if not (self._draft.forecast and self._prior.forecast):
            return
        rows, earlier = (self._of_year(each, self._year) for each in (self._draft, self._prior))
        if not rows:
            return
        now, before = _by_project(rows), _by_project(earlier)
        new = [pair for name, pairs in now.items() if name not in before for pair in pairs]
        for name, pairs in before.items():
            yield self._project(pairs, now.get(name, []), rows)
        if new := [(row, figure) for row, figure in new if not figure.flagged]:
            yield self._new_projects(new, rows)
        if last := self._of_year(self._draft, self._year + 1):
            yield self._last_year([(row, figure) for row, figure in last if not figure.flagged])

    def _project(self, before: _Rows, now: _Rows, others: _Rows) -> Move:
        project, last = before[0][0].project, self._amount(before)
        benchmarks = [Benchmark(last, "the prior cycle's forecast of it")]
        move = self._move(project, f"Forecast of {project}, {self._year}", last, now, benchmarks)
        if not now:
            # Every row of this year has full weight, so any of them can price one that is gone.
            plain = [pair for pair in others if pair[0].kind == "transmission"]
            move.shares, move.source = self._shares(plain[:1]), others[0][1].source
        if any(figure.flagged for _, figure in now):
            move.most = Concern.NONE
        elif move.unexplained < 0:
            move.most = Concern.SLIGHT  # Projects are often put off.
        return move

    def _new_projects(self, new: _Rows, year: _Rows) -> Move:
        name = ", ".join(dict.fromkeys(row.project for row, _ in new))
        label = f"Forecast for {self._year} of projects that the prior cycle did not have"
        benchmarks = [Benchmark(Decimal(0), "the prior cycle's forecast")]
        move = self._move(name, label, Decimal(0), new, benchmarks)
        move.tolerance = self._draft.size * _NEW_WORK
        known = [*self._prior.forecast, *(pair for pair in self._draft.forecast if pair not in new)]
        amounts = {row.amount for row, _ in new if row.amount > move.tolerance / 4}
        if twin := next((row for row, _ in known if row.amount in amounts), None):
            move.tolerance /= 4
            move.remark = f"One has the very amount of {twin.project}, forecast for {twin.month}."
        if self._amount(year) <= self._busiest_year().amount:
            move.most = Concern.DOUBTFUL
        return move

    def _last_year(self, rows: _Rows) -> Move:
        last = self._amount(self._of_year(self._prior, self._year))
        most = self._busiest_year()
        benchmarks = [Benchmark(min(last, Decimal(0)), "no additions"), most]
        largest = sorted(rows, key=lambda pair: -pair[0].amount)
        name = ", ".join(["forecast", *dict.fromkeys(row.project for row, _ in largest[:3])])
        move = self._move(name, f"Forecast for {self._year + 1}", last, rows, benchmarks)
        move.tolerance = most.amount * _ESTIMATE_TOLERANCE
        return move

    def _busiest_year(self) -> Benchmark:
        amounts = [
            Benchmark(
                self._amount(self._of_year(self._prior, year)), f"the prior forecast for {year}"
            )
            for year in (self._year - 1, self._year)
        ]
        for draft in (self._draft, self._prior):
            if len(plant := draft.figures("transmission_plant")) > 1:
                rise = plant[-1].amount - plant[0].amount
                amounts.append(Benchmark(rise, f"the plant added in {draft.periods.year}"))
        return max(amounts)

    def _move(
        self, name: str, label: str, last: Decimal, rows: _Rows, benchmarks: list[Benchmark]
    ) -> Move:
        largest = max(
            (figure for _, figure in rows), key=lambda each: abs(each.amount), default=None
        )
        tolerance = max(abs(last) * _ESTIMATE_TOLERANCE, self._draft.size * _SMALL_PROJECT)
        return Move(
            name, label, "forecast", last, self._amount(rows), benchmarks,
            tolerance, self._shares(rows),
            largest.source if largest else self._draft.ledger, "I.B.84",
            [figure for _, figure in rows],
        )  # fmt: skip

    def _amount(self, rows: _Rows) -> Decimal:
        return exact_sum(*(row.amount * self._allocator(row) for row, _ in rows))

    def _shares(self, rows: _Rows) -> dict[str, Decimal]:
        whole = exact_sum(*(abs(row.amount) * self._allocator(row) for row, _ in rows))
        return {figure.id: abs(row.amount) / whole for row, figure in rows if whole}

    def _allocator(self, row: ForecastRow) -> Decimal:
        return self._wages_factor if row.kind in _ALLOCATED else Decimal(1)

    @staticmethod
    def _of_year(draft: Draft, year: int) -> _Rows:
        """Spending on CWIP is left out: the project's plant will hold it."""
        rows = (pair for pair in draft.forecast if pair[0].kind != "incentive_cwip")
        return [(row, figure) for row, figure in rows if row.month.year == year]


def _by_project(rows: _Rows) -> dict[str, _Rows]:
    projects: dict[str, _Rows] = {}
    for row, figure in rows:
        projects.setdefault(fold(row.project), []).append((row, figure))
    return projects


def revenue_moves(draft: Draft, prior: Draft, growth: Growth) -> Iterator[Move]:
    """The classes' rates move together, and all of them collect what was put in rates."""
    now, before = _billed(draft), _billed(prior)
    if not (now and before):
        return
    totals = {name: (_totals(now[name]), _totals(before[name])) for name in now if name in before}
    totals = {name: pair for name, pair in totals.items() if all((*pair[0], *pair[1]))}
    prices = [(new[0] / new[1]) / (old[0] / old[1]) for new, old in totals.values()]
    is_one_class_off = False
    for name, ((_, kwh), (last, last_kwh)) in totals.items() if len(totals) > 2 else ():
        basis = f"its kWh, with {GrowthRate(median(prices), 'the price of most classes')}"
        benchmark = Benchmark(last * kwh / last_kwh * median(prices), basis)
        move = _revenue(name, now[name], last, [benchmark], last * growth.spread, draft)
        is_one_class_off |= move.departure > 1
        yield move
    rows, earlier = ([row for each in by.values() for row in each] for by in (now, before))
    (_, kwh), (last, last_kwh) = _totals(rows), _totals(earlier)
    if prior.prior and prior.prior.values is not None and not prior.prior.is_refused:
        set_at = prior.prior.values["btrr_eu"]
        basis = f"Cycle {prior.prior.case.cycle}'s BTRR_EU, which set the rates"
        benchmarks = [Benchmark(set_at, basis), Benchmark(set_at * kwh / (last_kwh or 1), basis)]
        move = _revenue(ALL_CUSTOMERS, rows, last, benchmarks, set_at * _SALES_TOLERANCE, draft)
    else:
        benchmarks = scaled(last, [*growth.expenses, *growth.plant] or UNCHANGED)
        move = _revenue(ALL_CUSTOMERS, rows, last, benchmarks, last * _RATE_TOLERANCE, draft)
        move.remark = "The rates of this year were set by a cycle that the review does not have."
        move.most = min(move.most, Concern.CLEAR if move.is_stale else Concern.DOUBTFUL)
    if is_one_class_off or now.keys() != before.keys():
        move.most = Concern.NONE
    yield move


def _billed(draft: Draft) -> dict[str, list[SalesRow]]:
    """Each class's rows, where the whole Base Period is trued up."""
    if draft.periods.true_up != draft.periods.base:
        return {}
    classes = sales_by_class(draft.case, draft.periods.base)
    return {name: list(rows.values()) for name, rows in classes.items()}


def _totals(rows: Iterable[SalesRow]) -> tuple[Decimal, Decimal]:
    pairs = [(row.revenue or Decimal(0), row.kwh) for row in rows]
    return exact_sum(*(revenue for revenue, _ in pairs)), exact_sum(*(kwh for _, kwh in pairs))


def _revenue(
    name: str,
    rows: list[SalesRow],
    last: Decimal,
    benchmarks: list[Benchmark],
    tolerance: Decimal,
    draft: Draft,
) -> Move:
    figures = [sales_figure(row, "revenue") for row in rows]
    whole = added(figures)
    ids = {sales_figure(row, column).id for row in rows for column in ("revenue", "kwh")}
    return Move(
        f"{name}, revenue", f"Recorded revenue, {name}", "revenue", last, whole, benchmarks,
        tolerance, {each.id: each.amount / whole for each in figures if whole}, rows[0].source,
        "II.D.2", figures, may_be_stale=True,
        most=Concern.CLEAR if ids.isdisjoint(draft.reported_ids) else Concern.NONE,
    )  # fmt: skip
