"""A case's monthly sales, arranged by class."""

from form1_inputs.case import Case, SalesRow
from form1_inputs.common.months import Month
from to4.formula.periods import Span

ALL_CUSTOMERS = "All customers"


def sales_by_class(case: Case, span: Span) -> dict[str, dict[Month, SalesRow]]:
    """The rows within a span, with the classes in alphabetical order."""
    classes: dict[str, dict[Month, SalesRow]] = {}
    for row in sorted(case.sales, key=lambda row: (row.customer_class, row.month)):
        if row.month in span:
            classes.setdefault(row.customer_class, {})[row.month] = row
    return classes
