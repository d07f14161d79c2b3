"""What every stage of the formula works with."""

from form1_inputs.case import Case
from form1_inputs.case.items import DEFERRED_TAX_BALANCES
from statements import Book, Findings, Line
from to4.formula.inputs import ItemLines
from to4.formula.layout import Sheets
from to4.formula.parameter_lines import dated_parameters, parameter_lines
from to4.formula.periods import Periods
from to4.formula.readings import reading_lines


class Work:
    """Holds a filing's lines as the stages add them. `work["rate_base"]` is an earlier one."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.periods = Periods.of(case.cycle)
        self.book = Book()
        self.sheets = Sheets(
            self.book,
            is_estimate=case.is_estimate,
            has_deferred_taxes=_has_deferred_taxes(case),
            has_depreciation_rates=bool(case.depreciation_rates),
        )
        self.inputs = ItemLines(case, self.periods, self.sheets)
        parameter_lines(self.sheets.misc, case, self.periods)
        self.dated = dated_parameters(self.sheets.misc, case, self.periods)
        self.readings = reading_lines(self.sheets.readings, case)
        self.remarks = Findings()

    def __getitem__(self, id: str) -> Line:
        return self.book.lines[id]


def _has_deferred_taxes(case: Case) -> bool:
    closing = str(Periods.of(case.cycle).closing)
    rows = (*case.form1, *case.ledger, *case.stand_ins)
    given = {entry.item for entry in rows if entry.period == closing}
    return bool(case.deferred_taxes) or not given.isdisjoint(DEFERRED_TAX_BALANCES.values())
