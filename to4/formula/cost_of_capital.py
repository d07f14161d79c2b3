"""Statement AV: the cost of capital, and the income taxes on it (II.A.3)."""

from collections.abc import Callable
from dataclasses import dataclass

from statements import Column, Expr, Line, choose, when
from statements.units import PERCENT
from to4.formula.parameters import PARAMETERS
from to4.formula.work import Work

_CITE = "II.A.3"
_STEPS = {
    "weighted_equity_cost": "Weighted Cost of Preferred and Common Stock (A)",
    "weighted_cost_of_capital": "Weighted Cost of Capital",
    "federal_income_tax": "Federal Income Tax",
    "state_income_tax": "State Income Tax",
    "cost_of_capital_rate": "Cost of Capital Rate",
}


@dataclass(frozen=True, slots=True)
class _TaxRates:
    federal: Line
    state: Line


class CostOfCapital:
    """Lays out Statement AV. `rate_for` works the same rule with another ROE or tax year."""

    def __init__(self, work: Work) -> None:
        self._work = work
        av = work.sheets.av
        self._weigh_capital()
        av.heading("Income Tax Rates and Adjustments")
        self._base_year_taxes = _TaxRates(work["federal_tax_rate"], work["state_tax_rate"])
        work.sheets.misc.heading("Income Tax Rates of the Rate Effective Period")
        self._taxes = _TaxRates(
            self._tax_rate("federal_tax_rate"), self._tax_rate("state_tax_rate")
        )
        self._adjustment = self._tax_adjustment()
        av.heading("Cost of Capital Rate")
        equity_return = av.repeat(work["return_on_equity"])
        self._compute(self._put_on_av, equity_return, self._taxes, self._adjustment)

        sheet = work.sheets.capital_rates
        sheet.note(
            "Each row applies the rule of Statement AV. A plain rate leaves out the tax "
            "adjustments B and C, so that they are counted once."
        )
        steps = {"return_on_equity": "Return on Equity", **_STEPS}
        columns = [Column(key, heading, PERCENT, _CITE) for key, heading in steps.items()]
        self._others = sheet.table("", "Purpose", columns)

    def rate_for(
        self,
        purpose: str,
        key: str,
        equity_return: Line,
        *,
        plain: bool = False,
        base_year_taxes: bool = False,
    ) -> Line:
        row = self._others.row(f"{purpose}{', plain' if plain else ''}", key)
        return self._compute(
            row.line,
            row.repeat("return_on_equity", equity_return),
            self._base_year_taxes if base_year_taxes else self._taxes,
            None if plain else self._adjustment,
        )

    def _compute(
        self,
        put: Callable[[str, Expr], Line],
        equity_return: Line,
        taxes: _TaxRates,
        adjustment: Line | None,
    ) -> Line:
        work = self._work
        equity = put(
            "weighted_equity_cost",
            work["weighted_preferred_cost"] + work["common_ratio"] * equity_return,
        )
        weighted = put("weighted_cost_of_capital", work["weighted_debt_cost"] + equity)
        taxable = equity if adjustment is None else equity + adjustment
        federal = put("federal_income_tax", taxable * taxes.federal / (1 - taxes.federal))
        # The scan of II.A.3(c) has lost its "× ST".
        state = put("state_income_tax", (taxable + federal) * taxes.state / (1 - taxes.state))
        return put("cost_of_capital_rate", weighted + federal + state)

    def _put_on_av(self, step: str, expr: Expr) -> Line:
        is_total = "cost_of_capital" in step
        return self._work.sheets.av.line(step, _STEPS[step], expr, _CITE, PERCENT, total=is_total)

    def _weigh_capital(self) -> None:
        av, put = self._work.sheets.av, self._work.inputs.put

        def amount(id: str, label: str, expr: Expr) -> Line:
            return av.line(id, label, expr, _CITE, total=True)

        def rate(id: str, label: str, expr: Expr) -> Line:
            return av.line(id, label, expr, _CITE, PERCENT)

        av.heading(f"Capital, end of {self._work.periods.closing}")
        debt = amount(
            "long_term_debt",
            "Long-Term Debt",
            put(av, "bonds")
            - put(av, "reacquired_bonds", less=True)
            + put(av, "other_long_term_debt")
            + put(av, "unamortized_debt_premium")
            - put(av, "unamortized_debt_discount", less=True),
        )
        proprietary, preferred = put(av, "proprietary_capital"), put(av, "preferred_stock")
        common = amount("common_equity", "Common Equity", proprietary - preferred)
        capital = amount("total_capital", "Total Capital", debt + preferred + common)

        av.heading("Cost of Debt and Preferred Stock")
        debt_expense = amount(
            "debt_expense",
            "Annual Cost of Long-Term Debt",
            put(av, "long_term_debt_interest")
            + put(av, "debt_discount_amortization")
            + put(av, "reacquired_debt_loss_amortization")
            - put(av, "debt_premium_amortization", less=True)
            - put(av, "reacquired_debt_gain_amortization", less=True),
        )
        debt_cost = rate("debt_cost", "Cost of Long-Term Debt", _cost(debt_expense, debt))
        dividends = put(av, "preferred_dividends")
        preferred_cost = rate(
            "preferred_cost", "Cost of Preferred Stock", _cost(dividends, preferred)
        )

        av.heading("Weights")
        debt_ratio = rate("debt_ratio", "Long-Term Debt Ratio", debt / capital)
        preferred_ratio = rate("preferred_ratio", "Preferred Stock Ratio", preferred / capital)
        rate("common_ratio", "Common Equity Ratio", common / capital)
        rate("weighted_debt_cost", "Weighted Cost of Long-Term Debt", debt_ratio * debt_cost)
        label = "Weighted Cost of Preferred Stock"
        rate("weighted_preferred_cost", label, preferred_ratio * preferred_cost)

    def _tax_rate(self, name: str) -> Line:
        """The rate under the `tax_year` reading. A rate that the case sets serves both years."""
        work, parameter = self._work, PARAMETERS[name]
        periods, misc, base_year = work.periods, work.sheets.misc, work[name]
        rate_period: Expr = base_year
        if name not in work.case.parameters:
            then, later = (
                misc.fixed(
                    f"statutory_{name}.{day.year}",
                    f"Statutory {parameter.label}, July 1, {day.year}",
                    parameter.on(day),
                    "fixed by law",
                    _CITE,
                    PERCENT,
                )
                for day in (periods.base_tax_day, periods.rate_period_tax_day)
            )
            # So that a rate typed over the parameter in a workbook also serves both years.
            rate_period = when(base_year.equals(then), later, base_year)
        label = f"{parameter.label} of the Rate Effective Period"
        rate_period = misc.line(f"rate_period_{name}", label, rate_period, _CITE, PERCENT)
        applied = choose(work.readings["tax_year"], base_period=base_year, rate_period=rate_period)
        return work.sheets.av.line(f"applied_{name}", parameter.label, applied, _CITE, PERCENT)

    def _tax_adjustment(self) -> Line:
        work = self._work
        av, ar, put = work.sheets.av, work.sheets.ar, work.inputs.put
        credits = ar.line(
            "tax_credit_amortization",
            "Amortization of Tax Credits and Excess Deferred Taxes (B)",
            put(ar, "itc_amortization") + put(ar, "excess_deferred_tax_amortization"),
            _CITE,
            total=True,
        )
        b, c = av.repeat(credits), put(av, "equity_afudc_depreciation")
        c.label += " (C)"
        d = av.repeat(work["rate_base"], "Transmission Rate Base (D)")
        return av.line("tax_adjustment", "Adjustment, (C − B) / D", (c - b) / d, _CITE, PERCENT)


def _cost(annual_cost: Line, balance: Line) -> Expr:
    """The cost rate of a class of capital; zero where it has no balance, and so no weight."""
    return when(balance.equals(0), 0, annual_cost / balance)
