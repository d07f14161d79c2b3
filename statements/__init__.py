"""Lines, expressions, statements and tables. Knows no tariff and no file format."""

from statements.book import Block, Book, Heading, Note, Statement
from statements.charts import Chart, Series
from statements.evaluation import EvaluationError, Values, upstream
from statements.expressions import (
    Constant,
    Expr,
    Operand,
    Operation,
    largest,
    level_payment,
    mean,
    month_number,
    rounded,
    smallest,
    total,
    when,
)
from statements.findings import (
    CurableError,
    Finding,
    Findings,
    InputError,
    Severity,
    problem,
    refuse,
    warning,
)
from statements.lines import Line, Role, choose
from statements.places import Column
from statements.sources import NOT_PROVIDED, Source
from statements.tables import Amount, Cell, Row, Table
from statements.units import Unit

__all__ = [
    "NOT_PROVIDED", "Amount", "Block", "Book", "Cell", "Chart", "Column", "Constant",
    "CurableError", "EvaluationError", "Expr", "Finding", "Findings", "Heading", "InputError",
    "Line", "Note", "Operand", "Operation", "Role", "Row", "Series", "Severity", "Source",
    "Statement", "Table", "Unit", "Values", "choose", "largest", "level_payment", "mean",
    "month_number", "problem", "refuse", "rounded", "smallest", "total", "upstream", "warning",
    "when",
]  # fmt: skip
