"""Stand-ins for the inputs that a case lacks, each by a stated rule, for `--estimate`."""

from decimal import localcontext

from form1_inputs.case import Case
from statements.arithmetic import CONTEXT
from to4.cases.estimate import balances, capital, expenses, fit, plant, rate_base, revenue, voltage
from to4.cases.estimate.draft import DraftEstimate

# In order: each step may use the stand-ins of those before it.
_STEPS = (
    balances.fill_blank_columns,
    plant.require_transmission_plant,
    fit.warn_of_missing_pages,
    plant.fill_plant,
    plant.fill_depreciation,
    plant.fill_reserves,
    rate_base.fill_working_capital,
    rate_base.fill_deferred_taxes,
    expenses.fill_operating_expenses,
    expenses.fill_wages,
    expenses.fill_taxes,
    capital.fill_capital,
    voltage.fill_voltage_split,
    balances.complete_the_rest,
    fit.warn_of_poor_fit,
    revenue.compare_with_reported,
)


def estimate(case: Case) -> Case:
    """A copy of the case, marked as an estimate, with nothing required missing.

    Raises InputError if the utility has no transmission plant.
    """
    draft = DraftEstimate(case)
    with localcontext(CONTEXT):
        for step in _STEPS:
            step(draft)
    return draft.finished()


__all__ = ["estimate"]
