"""Excel's functions, by name. Each module adds its own to FUNCTIONS when it is imported."""

from form1_inputs.spreadsheet.calculation.functions import (  # noqa: F401
    aggregates,
    criteria,
    dates,
    logic,
    lookups,
    numeric,
    places,
    texts,
)
from form1_inputs.spreadsheet.calculation.functions.registry import FUNCTIONS

__all__ = ["FUNCTIONS"]
