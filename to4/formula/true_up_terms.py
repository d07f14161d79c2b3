"""The cost of service and the fees on which each month of the true-up stands (II.D.1.B, II.D.2)."""

from form1_inputs.common.months import Month
from statements import Column, Expr, Line, Row, Table, Unit, mean, total
from statements.units import DOLLARS, PERCENT
from to4.formula.cost_of_capital import CostOfCapital
from to4.formula.fees import FEE_RATES, fee_multiplier
from to4.formula.incentives import Incentives
from to4.formula.parameters import PARAMETERS
from to4.formula.periods import Span
from to4.formula.pyrr import change_in_return
from to4.formula.work import Work

_RETURN = "return_on_equity"
_COST = Column("true_up_cost", "True-Up Cost of Service", DOLLARS, "II.D.1.B")
_FEES = Column(
    "fee_multiplier", "Recorded Revenue per Dollar before Fees", Unit("", 6), "I.B.74, 80"
)
_RATE = Column("rate", "Cost of Capital Rate", PERCENT, "II.A.3")
_PLAIN_RATE = Column("plain_rate", "Plain rate, for incentive projects", PERCENT, "II.A.4")
_RESTATEMENT = Column("restatement", "Restatement to the month's return", DOLLARS, "II.A.3")


class TrueUpTerms:
    """Gives each month a year's cost of service, in `costs`, and its `fee_multipliers`.

    All months share one line of each, unless a parameter is dated. Then each has its own, at that
    month's mean of the parameter.
    """

    def __init__(
        self, work: Work, capital: CostOfCapital, incentives: Incentives, span: Span
    ) -> None:
        self._work = work
        self._sheet = work.sheets.true_up
        self._months = span.months
        self.costs = self._costs(capital, incentives)
        self.fee_multipliers = self._fee_multipliers()

    def _costs(self, capital: CostOfCapital, incentives: Incentives) -> dict[Month, Line]:
        work, sheet = self._work, self._sheet
        rate = capital.rate_for("True-up", "true_up", work[_RETURN], base_year_taxes=True)
        changes = [change_in_return(work, rate), *incentives.changes_at_base_year_taxes(capital)]
        label = "Restatement to the Base Year's Tax Rates"
        cost = total(
            [
                sheet.repeat(work["pyrr"]),
                sheet.repeat(work["incentive_pyrr"]),
                sheet.line("true_up_tax_year_change", label, total(changes), "II.A.3"),
            ]
        )
        if _RETURN not in work.dated:
            return self._for_all_months(_COST, cost, is_total=True)
        label = "Cost of Service at the Rate Effective Period's Return"
        cost = sheet.line("true_up.rate_period_cost", label, cost, _COST.citation, total=True)
        return self._restated(cost, rate, capital, incentives.at_base_return())

    def _restated(
        self, cost: Line, rate: Line, capital: CostOfCapital, projects: list[tuple[Line, Line]]
    ) -> dict[Month, Line]:
        """The `cost` at each month's return, for the rate base and for the `projects` at it."""
        columns = [_RATE, *([_PLAIN_RATE] if projects else []), _RESTATEMENT, _COST]
        table = self._table("A year's cost at each month's return", [_RETURN], *columns)
        rows = {month: table.row(str(month)) for month in self._months}
        returns = {month: self._mean(row, _RETURN, month) for month, row in rows.items()}

        def rates(column: Column) -> dict[Month, Line]:
            return {
                month: row.repeat(
                    column.key,
                    capital.rate_for(
                        f"True-up of {month}",
                        f"true_up_{column.key}.{month}",
                        returns[month],
                        plain=column is _PLAIN_RATE,
                        base_year_taxes=True,
                    ),
                )
                for month, row in rows.items()
            }

        ordinary, plain = rates(_RATE), rates(_PLAIN_RATE) if projects else {}
        for month, row in rows.items():
            changes = [(ordinary[month] - rate) * self._work["rate_base"]]
            changes += [(plain[month] - usual) * rate_base for rate_base, usual in projects]
            row.line(_COST.key, cost + row.line(_RESTATEMENT.key, total(changes)))
        return self._by_month(table, _COST)

    def _fee_multipliers(self) -> dict[Month, Line]:
        work = self._work
        rates = {name: work[name] for name in FEE_RATES}
        dated = [name for name in FEE_RATES if name in work.dated]
        if not dated:
            return self._for_all_months(_FEES, fee_multiplier(work, rates))
        table = self._table("Fees at each month's rates", dated, _FEES)
        for month in self._months:
            row = table.row(str(month))
            rates |= {name: self._mean(row, name, month) for name in dated}
            row.line(_FEES.key, fee_multiplier(work, rates))
        return self._by_month(table, _FEES)

    def _for_all_months(
        self, what: Column, rule: Expr, *, is_total: bool = False
    ) -> dict[Month, Line]:
        unit = what.unit or DOLLARS
        line = self._sheet.line(what.key, what.heading, rule, what.citation, unit, total=is_total)
        return dict.fromkeys(self._months, line)

    def _table(self, title: str, names: list[str], *results: Column) -> Table:
        parameters = (PARAMETERS[name] for name in names)
        columns = [Column(each.name, each.label, each.unit, each.citation) for each in parameters]
        ids = ("true_up", "terms", "{column}", "{row}")
        return self._sheet.table(title, "Month", [*columns, *results], ids=ids)

    def _mean(self, row: Row, name: str, month: Month) -> Line:
        return row.line(name, self._work.dated[name].mean(Span(month, month)))

    def _by_month(self, table: Table, what: Column) -> dict[Month, Line]:
        """Close a table with the months' mean, which has the id of a case with no dates."""
        lines = table.cells(what.key)
        table.row("Mean of the months", total=True).line(what.key, mean(lines), id=what.key)
        return dict(zip(self._months, lines, strict=True))
