"""A case: one cycle's inputs, and the reading and writing of its folder."""

from form1_inputs.case.model import (
    FORMAT,
    LAST_CYCLE,
    YEAR_BEFORE_CYCLE_1,
    Case,
    Cover,
    DatedValue,
    DeferredTaxPart,
    DepreciationRate,
    Entry,
    EntryKey,
    Footnote,
    ForecastKind,
    ForecastRow,
    Incentive,
    MonthRate,
    Number,
    OwnLine,
    Record,
    SalesRow,
    Share,
    Word,
)

__all__ = [
    "FORMAT", "LAST_CYCLE", "YEAR_BEFORE_CYCLE_1", "Case", "Cover", "DatedValue", "DeferredTaxPart",
    "DepreciationRate", "Entry", "EntryKey", "Footnote", "ForecastKind", "ForecastRow", "Incentive",
    "MonthRate", "Number", "OwnLine", "Record", "SalesRow", "Share", "Word",
]  # fmt: skip
