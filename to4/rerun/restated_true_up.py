"""A corrected cycle's true-up, month by month and with all classes together."""

from decimal import Decimal

from form1_inputs.common.months import Month
from statements import Column, Statement, Values
from statements.arithmetic import exact_sum
from statements.units import CENTS
from to4.rerun.correction import Restatement

_COLUMNS = [
    Column("filed", "Cost less revenue, as filed", CENTS, "II.D.1.A"),
    Column("filed_interest", "Interest, as filed", CENTS, "II.D.3"),
    Column("cost", "Cost of service, as restated", CENTS, "II.D.1.B"),
    Column("revenue", "Revenue before fees, as restated", CENTS, "II.D.2"),
    Column("restated", "Cost less revenue, as restated", CENTS, "II.D.1.A"),
    Column("interest", "Interest, as restated", CENTS, "II.D.3"),
    Column("change", "Change with interest", CENTS, "II.D"),
]
_FILED, _CORRECTED = "the filed case", "the corrected case"


def add_restated_true_up(sheet: Statement, restatement: Restatement) -> None:
    cycle, span = restatement.case.cycle, restatement.periods.true_up
    filed, corrected = restatement.filed, restatement.corrected
    if span is None or not any("true_up_cost" in each for each in (filed, corrected)):
        sheet.note(f"Cycle {cycle} has no true-up.")
        return
    title, ids = f"Cycle {cycle}", (f"cycle_{cycle}", "months", "{row}", "{column}")
    table = sheet.table(title, "Month", _COLUMNS, ids=ids, subject=title)
    for month in span.months:
        row = table.row(str(month))
        before = row.fixed("filed", _of_all_classes(filed, "undercollection", month), _FILED)
        interest = row.fixed("filed_interest", _of_all_classes(filed, "interest", month), _FILED)
        cost, revenue, new_interest = (
            row.fixed(column, _of_all_classes(corrected, source, month), _CORRECTED)
            for column, source in (
                ("cost", "cost"),
                ("revenue", "net_revenue"),
                ("interest", "interest"),
            )
        )
        after = row.line("restated", cost - revenue)
        row.line("change", after + new_interest - before - interest)
    table.total_row(column.key for column in _COLUMNS)


def _of_all_classes(values: Values, column: str, month: Month) -> Decimal:
    ids = (id for id in values.book.lines if id.startswith("true_up.months."))
    return exact_sum(*(values[id] for id in ids if id.endswith(f".{column}.{month}")))
