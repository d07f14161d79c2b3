"""Forecast Period capital additions and the fixed charge rate (I.B.33, 34, 84; II.B.3)."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby

from form1_inputs.case import ForecastRow
from form1_inputs.case.input_ids import forecast_id
from form1_inputs.case.model import noted_source
from statements import (
    Column,
    Expr,
    Line,
    Row,
    choose,
    largest,
    month_number,
    smallest,
    total,
    when,
)
from statements.units import FACTOR, MONTH, PERCENT, day_number
from to4.formula.cost_of_capital import CostOfCapital
from to4.formula.incentives import Incentives
from to4.formula.own_lines import non_recurring_terms
from to4.formula.pyrr import change_in_return
from to4.formula.work import Work

_TITLES = {
    "transmission": "Transmission Plant",
    "general": "General Plant",
    "common": "Common Plant",
    "future_use": "Plant Held for Future Use",
    "incentive": "Incentive Plant",
    "incentive_cwip": "Incentive CWIP",
}
_ORDINARY = ("transmission", "general", "common")
_SUMMARY_COLUMNS = [
    Column("weighted", "Weighted amount", citation="I.B.84"),
    Column("weighted_hv", "Of which high voltage", citation="I.A.1"),
    Column("allocation", "Share for transmission", PERCENT, "I.A.6"),
    Column("additions", "Weighted additions", citation="I.B.84"),
    Column("rate", "Annual rate", PERCENT, "II.B.3"),
    Column("requirement", "Revenue requirement", citation="II.B.3"),
    Column("hv", "High voltage", citation="I.A.1"),
    Column("lv", "Low voltage", citation="I.A.1"),
]


@dataclass(frozen=True, slots=True)
class _Group:
    """The rows that earn one rate: those of a kind, and for incentives those of a project."""

    kind: str
    project: str

    @classmethod
    def of(cls, row: ForecastRow) -> "_Group":
        return cls(row.kind, row.project if row.kind.startswith("incentive") else "")

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (_TITLES[self.kind], self.project)))

    @property
    def key(self) -> str:
        return ".".join(filter(None, (self.kind, self.project)))

    @property
    def order(self) -> tuple[int, str]:
        return list(_TITLES).index(self.kind), self.project


def add_fixed_charge_rate(work: Work) -> None:
    bk1, put = work.sheets.bk1, work.inputs.put
    bk1.heading("Annual Fixed Charge Rate (AFCR)")
    pyrr = bk1.repeat(work["pyrr"])
    taxes = bk1.repeat(work["tax_credit_amortization"], "Tax Credits and Excess Deferred Taxes")
    credits = total([taxes, *non_recurring_terms(work, deducted=True)])
    expiring = total(
        [
            put(bk1, "south_georgia_adjustment", less=True),
            bk1.less(work["valley_rainbow"]),
            *non_recurring_terms(work, deducted=False),
        ]
    )
    one_time = bk1.local(work["cpuc_intervenor_funding"]) + bk1.local(work["future_use_net_losses"])
    removed = bk1.line(
        "afcr_one_time_items",
        "Less: Intervenor Funding and Future-Use Losses less Gains",
        choose(work.readings["afcr_adjustments"], removed=one_time, as_printed=-one_time),
        "II.B.3.1",
    )
    operating = bk1.local(work["om_expense"]) + bk1.local(work["ag_expense"])
    left_out = bk1.line(
        "afcr_om_left_out",
        "Less: O&M and A&G Left Out of the Rate",
        (1 - work["afcr_om_share"]) * operating,
        "II.B.3.1",
    )
    recurring = bk1.line(
        "recurring_requirement",
        "Recurring Revenue Requirement",
        pyrr + credits - expiring - removed - left_out,
        "II.B.3.1",
        total=True,
    )
    gross, net = bk1.local(work["related_plant"]), work["net_plant"]
    plant = bk1.line(
        "afcr_divisor",
        "Plant under the Fixed Charge Rate",
        choose(work.readings["afcr_plant"], gross=gross, net=net),
        "II.B.3.1",
    )
    bk1.line("afcr", "Annual Fixed Charge Rate", recurring / plant, "II.B.3.1", PERCENT, total=True)


class Forecast:
    """Lays out the work paper: a summary by rate and voltage, then each group's rows."""

    def __init__(self, work: Work, capital: CostOfCapital, incentives: Incentives) -> None:
        self._work = work
        self._capital = capital
        self._incentives = incentives
        self._sheet = sheet = work.sheets.forecast
        self._summaries: dict[_Group, Row] = {}
        if not work.case.forecast:
            sheet.note("The case has no forecast, so there are no additions.")
            self._add_totals()
            return
        sheet.note(f"The Forecast Period is {work.periods.forecast}. Retirements are negative.")
        first = day_number(work.periods.first_weighted.first_day)
        label = "First Month of Weighting"
        self._first = month_number(
            sheet.fixed("first_weighted_month", label, first, "set by the cycle", "I.B.84", MONTH)
        )
        self._add_groups()
        self._add_totals()

    def _add_groups(self) -> None:
        ids = ("fc", "{row}", "{column}")
        summary = self._sheet.table("Summary by voltage", "Additions", _SUMMARY_COLUMNS, ids=ids)
        numbered = sorted(
            enumerate(self._work.case.forecast, 1), key=lambda each: _Group.of(each[1]).order
        )
        for group, members in groupby(numbered, lambda each: _Group.of(each[1])):
            self._summaries[group] = row = summary.row(group.title, group.key)
            self._summarize(row, group, self._add_rows(group, list(members)))
        summary.total_row(["requirement", "hv", "lv"])

    def _add_rows(self, group: _Group, members: list[tuple[int, ForecastRow]]) -> Row:
        is_cwip = group.kind == "incentive_cwip"
        cite = "I.B.34" if is_cwip else "I.B.84"
        columns = [
            Column("month", "Month spent" if is_cwip else "In service", MONTH, cite),
            Column("amount", "Amount", citation=cite),
            Column("weight", "Weight", FACTOR, cite),
            Column("weighted", "Weighted amount", citation=cite),
            Column("hv_share", "High voltage share", PERCENT, "I.A.1"),
            Column("weighted_hv", "Weighted high voltage", citation="I.A.1"),
        ]
        ids = ("forecast", "{row}", "{column}")
        table = self._sheet.table(group.title, "Project", columns, ids=ids, named=False)
        weight_of = self._cwip_weight(group.project) if is_cwip else self._plant_weight
        for position, given in members:
            row = table.row(given.project, str(position))
            source = noted_source(given)
            day = day_number(given.month.first_day)
            month = row.input("month", day, source, id=forecast_id(position, "month"))
            amount = row.input("amount", given.amount, source, id=forecast_id(position, "amount"))
            weight = row.line("weight", weight_of(month_number(month)))
            weighted = row.line("weighted", amount * weight)
            id = forecast_id(position, "hv_share")
            if given.hv_share is None:
                share = row.line("hv_share", self._work["hv_factor"], id=id)
            else:
                share = row.input("hv_share", given.hv_share, source, id=id)
            row.line("weighted_hv", weighted * share)
        return table.total_row(["amount", "weighted", "weighted_hv"], key=group.key)

    def _plant_weight(self, month: Expr) -> Expr:
        """1 through the first month of weighting, then 11/12 down to 1/12, then 0."""
        return largest(0, smallest(12, self._first + 12 - month)) / 12

    def _cwip_weight(self, project: str) -> Callable[[Expr], Expr]:
        """The share of 13 month-ends at which the spending is still work in progress."""
        first, in_service = self._first, self._incentives.in_service(project)
        # Only a review gets here with no in_service month, and it reports that as an error.
        closes = first + 11 if in_service is None else month_number(in_service)

        def weight(month: Expr) -> Expr:
            month_ends = smallest(closes, first + 11) - largest(month, first - 1) + 1
            return when(closes < first, 1, largest(0, month_ends) / 13)

        return weight

    def _summarize(self, row: Row, group: _Group, totals: Row) -> None:
        weighted: Expr = row.repeat("weighted", totals["weighted"])
        high: Expr = row.repeat("weighted_hv", totals["weighted_hv"])
        if group.kind in ("general", "common"):
            allocation = row.repeat("allocation", self._work["wages_factor"])
            weighted, high = weighted * allocation, high * allocation
        additions = row.line("additions", weighted)
        rate = row.line("rate", self._rate(group))
        requirement = row.line("requirement", additions * rate)
        row.line("lv", requirement - row.line("hv", high * rate))

    def _rate(self, group: _Group) -> Expr:
        work, capital = self._work, self._capital
        if group.kind in _ORDINARY:
            return work["afcr"]
        if group.kind == "incentive_cwip":
            return work["cost_of_capital_rate"]
        if group.kind == "future_use":
            return capital.rate_for(group.title, group.key, work["return_on_equity"], plain=True)
        equity_return = self._incentives.equity_return(group.project)
        purpose = f"Fixed charge rate of {group.project}"
        rate = capital.rate_for(purpose, f"afcr.{group.project}", equity_return)
        return (work["recurring_requirement"] + change_in_return(work, rate)) / work["afcr_divisor"]

    def _add_totals(self) -> None:
        sheets = self._work.sheets

        def summed(column: str, kinds: tuple[str, ...] = tuple(_TITLES)) -> Expr:
            rows = self._summaries.items()
            return total(row[column] for group, row in rows if group.kind in kinds)

        def line(id: str, label: str, expr: Expr, cite: str) -> Line:
            return sheets.bk1.line(id, label, expr, cite)

        cwip = ("incentive_cwip",)
        label = "Weighted Forecast Incentive CWIP"
        sheets.am.line("weighted_cwip", label, summed("additions", cwip), "I.B.34")
        label = "Forecast Incentive CWIP Revenue Requirement"
        on_cwip = sheets.am.line("fc_cwip", label, summed("requirement", cwip), "II.B.3.3")

        sheets.bk1.heading("Forecast Period Capital Additions (FC)")
        label = "Weighted Forecast Plant Additions"
        line("weighted_additions", label, summed("additions", _ORDINARY), "I.B.84")
        parts = [
            line(id, f"Revenue Requirement of {what}", summed("requirement", kinds), cite)
            for id, what, kinds, cite in (
                ("fc_plant", "Forecast Plant Additions", _ORDINARY, "II.B.3.1"),
                ("fc_future_use", "Plant Held for Future Use", ("future_use",), "II.B.3.1.1"),
                ("fc_incentive", "Incentive Additions", ("incentive",), "II.B.3.2"),
            )
        ]
        parts.append(sheets.bk1.repeat(on_cwip))
        label = "Forecast Period Capital Addition Revenue Requirements"
        sheets.bk1.line("fc", label, total(parts), "II.B.3", total=True)
        label = "High Voltage Part of the Forecast Revenue Requirements"
        self._sheet.heading("Carried to Statement BK-2")
        self._sheet.line("fc_hv", label, summed("hv"), "I.A.1")
