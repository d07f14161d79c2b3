"""Rounding invoices to whole cents that still add up."""

from collections.abc import Mapping

from statements import Expr, Line, Operand, Row, Statement, rounded, total
from statements.units import CENTS

ODD_CENTS = (
    "Each amount is rounded to the cent. The odd cents that this leaves go to the owner with the "
    "largest HV TRR, so that the invoices sum to exactly zero."
)


def cents(amount: Operand) -> Expr:
    """Round to the cent. Sums of cents need it too, since a spreadsheet's arithmetic is binary."""
    return rounded(amount, 2)


def total_in_cents(row: Row, *columns: str) -> None:
    for column in columns:
        row.line(column, cents(total(row.table.cells(column))))


def with_odd_cents(
    sheet: Statement,
    id: str,
    amounts: Mapping[str, Line],
    whole: Operand,
    recipient: str,
    name: str,
) -> dict[str, Expr]:
    """Make rounded `amounts` add up to `whole`, by giving the odd cents to the `recipient`."""
    rest = cents(whole - total(amounts.values()))
    odd = sheet.line(id, f"Odd cents, which go to {name}", rest, unit=CENTS)
    return {key: cents(each + odd) if key == recipient else each for key, each in amounts.items()}
