"""The stages of the formula, in order."""

from form1_inputs.case import Case
from to4.formula.accounts import add_accounts
from to4.formula.allocation_factors import add_allocation_factors
from to4.formula.btrr import add_caiso, add_end_use
from to4.formula.cost_of_capital import CostOfCapital
from to4.formula.deferred_taxes import add_deferred_taxes
from to4.formula.depreciation_rates import add_depreciation_rates
from to4.formula.expenses import add_expenses
from to4.formula.forecast import Forecast, add_fixed_charge_rate
from to4.formula.incentives import Incentives
from to4.formula.interest_true_up import add_interest_true_up, interest_true_up_months
from to4.formula.pyrr import add_pyrr
from to4.formula.rate_base import add_rate_base
from to4.formula.readings import reading_effects
from to4.formula.summary import add_summary
from to4.formula.true_up import add_true_up
from to4.formula.work import Work
from to4.interest.rates import InterestRates


def assemble(case: Case, *, with_effects: bool = True) -> Work:
    """Lay out a complete case as lines. The readings' effects can be left out, for speed."""
    work = Work(case)
    sheets = work.sheets
    incentives = Incentives(work)
    add_allocation_factors(work)
    add_expenses(work)
    add_deferred_taxes(work)
    add_rate_base(work)
    capital = CostOfCapital(work)
    add_pyrr(work)
    incentives.add_requirement(capital)
    add_fixed_charge_rate(work)
    Forecast(work, capital, incentives)
    rates = interest_rates_of(work)
    add_true_up(work, capital, incentives, rates)
    add_interest_true_up(work, rates)
    add_end_use(work)
    add_caiso(work)
    add_accounts(work)
    add_depreciation_rates(work)
    add_summary(work)
    if with_effects:
        eu, caiso = work["btrr_eu"], work["btrr_caiso"]
        reading_effects(sheets.readings, sheets.workings, work.readings, eu, caiso)
    return work


def interest_rates_of(work: Work) -> InterestRates:
    sheet, case = work.sheets.interest_rates, work.case
    months = interest_true_up_months(work)
    if not months:
        sheet.note("Cycle 1 has no true-up, and so no interest.")
    rates = InterestRates(sheet, months, case.interest_rates, case.prime_rates)
    work.remarks += rates.remarks
    return rates
