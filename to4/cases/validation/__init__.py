"""Whether a case is complete and usable. Errors stop a calculation; the rest go on its outputs."""

from form1_inputs.case import Case
from statements import Finding
from to4.cases.carried_rows import check_carried_rows
from to4.cases.validation.entries import check_entries
from to4.cases.validation.own_items import check_own_items
from to4.cases.validation.parameters import check_parameters
from to4.cases.validation.schedules import check_forecast, check_sales
from to4.cases.validation.settings import check_incentives, check_readings
from to4.cases.validation.support import check_depreciation_rates, check_form1_footnotes
from to4.formula.periods import Periods


def validate(case: Case) -> list[Finding]:
    """Everything to report about a case's inputs, with what reading its files found."""
    periods = Periods.of(case.cycle)
    return [
        *case.problems,
        *check_parameters(case, periods),
        *check_readings(case),
        *check_own_items(case, periods),
        *check_incentives(case),
        *check_entries(case, periods),
        *check_forecast(case, periods),
        *check_sales(case, periods),
        *check_form1_footnotes(case),
        *check_depreciation_rates(case, periods),
        *check_carried_rows(case),
        *case.remarks,
    ]


__all__ = ["validate"]
