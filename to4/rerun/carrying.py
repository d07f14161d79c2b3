"""A corrected cycle's figures, carried into the next cycle wherever that took them from it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal, TypeVar

from form1_inputs.case import Case, Entry, ForecastRow, SalesRow
from form1_inputs.case.items import DEFERRED_TAX_BALANCES
from statements import Source
from statements.units import KWH, dollars, show
from to4.cases.handover import closing_balances, is_same_figure
from to4.formula.periods import Periods

_Row = TypeVar("_Row", Entry, ForecastRow, SalesRow)
Outcome = Literal["carried", "already right", "not carried"]


@dataclass(frozen=True, slots=True)
class HandedOn:
    """A corrected figure that `cycle` shares with the one before it, and what became of it there.

    `later` is what that cycle had. The figures are in words.
    """

    cycle: int
    name: str
    label: str
    filed: str
    corrected: str
    later: str
    outcome: Outcome
    source: Source
    is_balance: bool = False


def carry(filed: Case, corrected: Case, later: Case) -> tuple[Case, list[HandedOn]]:
    """`later` with the corrected figure wherever it holds the filed one."""
    carrier = _Carrier(later, f"corrected with Cycle {corrected.cycle}")
    handed = [
        *carrier.balances(filed, corrected),
        *carrier.forecast(filed, corrected),
        *carrier.kwh(filed, corrected),
    ]
    return carrier.case, handed


def corrected_balances(filed: Case, corrected: Case) -> Iterator[tuple[Entry, Decimal, Decimal]]:
    """Each closing balance that differs, as filed and as corrected. An absent one is nil."""
    before, after = (
        {each.key: each for each in closing_balances(case)} for case in (filed, corrected)
    )
    for key, entry in (before | after).items():
        old, new = (rows[key].amount if key in rows else Decimal(0) for rows in (before, after))
        if old != new:
            yield entry, old, new


class _Carrier:
    def __init__(self, later: Case, remark: str) -> None:
        self.case = later
        self._periods = Periods.of(later.cycle)
        self._remark = remark

    def balances(self, filed: Case, corrected: Case) -> Iterator[HandedOn]:
        """A Base Period opens on the last one's closing balances (I.B.6)."""
        in_force = self.case.entries()
        for closing, old, new in corrected_balances(filed, corrected):
            opening = in_force[closing.key][0] if closing.key in in_force else None
            held = opening.amount if opening else Decimal(0)
            is_right = is_same_figure(held, new) and abs(held - new) < abs(held - old)
            outcome: Outcome = "already right" if is_right else "not carried"
            if opening and not is_right and is_same_figure(held, old):
                outcome = "carried"
                for table in ("form1", "ledger", "stand_ins"):
                    for row in getattr(self.case, table):
                        if row.key == closing.key and is_same_figure(row.amount, old):
                            self._replace(table, row, self._amended(row, amount=new))
            elif not (opening or old) and self._can_open(closing):
                outcome = "carried"
                self._open(closing)
            item = (filed.items | corrected.items)[closing.item]
            label = ", ".join(filter(None, (item.label, closing.project)))
            yield HandedOn(
                self.case.cycle, ", ".join(filter(None, (closing.item, closing.project))),
                f"{label} at {closing.period}", dollars(old), dollars(new),
                dollars(held) if opening else "no such row", outcome,
                opening.source if opening else Source(), is_balance=True,
            )  # fmt: skip

    def forecast(self, filed: Case, corrected: Case) -> Iterator[HandedOn]:
        """Forecast Periods overlap by a year. A project's rows are carried together."""
        before, after, later = map(self._shared_rows, (filed, corrected, self.case))
        for project in before | after:
            old, new, held = (rows.get(project, []) for rows in (before, after, later))
            if _terms(old) == _terms(new):
                continue
            outcome: Outcome = "already right" if _terms(held) == _terms(new) else "not carried"
            if _terms(held) == _terms(old) and all(self._can_hold(row) for row in new):
                outcome = "carried"
                kept = [row for row in self.case.forecast if row not in held]
                rows = (*kept, *map(self._amended, new))
                self.case = self.case.model_copy(update={"forecast": rows})
            yield HandedOn(
                self.case.cycle, project, f"Forecast of {project}",
                _rows_in_words(old), _rows_in_words(new), _rows_in_words(held),
                outcome, held[0].source if held else Source(),
            )  # fmt: skip

    def kwh(self, filed: Case, corrected: Case) -> Iterator[HandedOn]:
        """The year over which one cycle amortizes is the next one's base year."""
        before, after = (
            {(row.month, row.customer_class): row.kwh for row in case.sales}
            for case in (filed, corrected)
        )
        for row in self.case.sales:
            key = row.month, row.customer_class
            if key not in before or after.get(key, before[key]) == before[key]:
                continue
            outcome: Outcome = "already right" if row.kwh == after[key] else "not carried"
            if row.kwh == before[key]:
                outcome = "carried"
                self._replace("sales", row, self._amended(row, kwh=after[key]))
            old, new, held = (
                f"{show(each, KWH)} kWh" for each in (before[key], after[key], row.kwh)
            )
            label = ", ".join(filter(None, (f"Sales of {row.month}", row.customer_class)))
            yield HandedOn(self.case.cycle, "kwh", label, old, new, held, outcome, row.source)

    def _shared_rows(self, case: Case) -> dict[str, list[ForecastRow]]:
        last = Periods.of(self.case.cycle - 1).forecast.last
        projects: dict[str, list[ForecastRow]] = {}
        for row in case.forecast:
            if self._periods.forecast.first <= row.month <= last:
                projects.setdefault(row.project, []).append(row)
        return projects

    def _can_open(self, closing: Entry) -> bool:
        """Whether the later cycle has a place for a balance that neither cycle had as filed."""
        case = self.case
        by_parts = {DEFERRED_TAX_BALANCES[part.balance] for part in case.deferred_taxes.values()}
        has_project = not closing.project or closing.project in case.incentives
        return has_project and closing.item in case.items.keys() - by_parts

    def _open(self, closing: Entry) -> None:
        """Its other balances stay nil, as they were filed."""
        source = Source(text=self._remark)
        rows = (
            Entry(
                item=closing.item, period=period, project=closing.project, source=source,
                amount=closing.amount if period == closing.period else Decimal(0),
            )
            for period in self._periods.needed(self.case.items[closing.item].kind)
        )  # fmt: skip
        self.case = self.case.model_copy(update={"ledger": (*self.case.ledger, *rows)})

    def _can_hold(self, row: ForecastRow) -> bool:
        return not row.kind.startswith("incentive") or row.project in self.case.incentives

    def _amended(self, row: _Row, **fields: Decimal) -> _Row:
        text = "; ".join(filter(None, (row.source.text, self._remark)))
        return row.model_copy(update={**fields, "source": replace(row.source, text=text)})

    def _replace(self, table: str, old: _Row, new: _Row) -> None:
        rows = tuple(new if row is old else row for row in getattr(self.case, table))
        self.case = self.case.model_copy(update={table: rows})


def _terms(rows: list[ForecastRow]) -> list[tuple[object, ...]]:
    shares = (-1 if row.hv_share is None else row.hv_share for row in rows)
    return sorted((r.month, r.kind, r.amount, share) for r, share in zip(rows, shares, strict=True))


def _rows_in_words(rows: list[ForecastRow]) -> str:
    def words(row: ForecastRow) -> str:
        share = "" if row.hv_share is None else f", {row.hv_share:.0%} high voltage"
        return f"{dollars(row.amount)} of {row.kind} in {row.month}{share}"

    return "; ".join(map(words, rows)) or "no such row"
