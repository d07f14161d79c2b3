"""Results that the formula can compute and no utility could have."""

from collections.abc import Iterator

from statements import Finding, Values

_SHARES = (
    "wages_factor",
    "plant_factor",
    "insurance_factor",
    "property_tax_factor",
    "hv_factor",
    "debt_ratio",
    "common_ratio",
)
# A ledger has the last three as credits, and so they may be copied in with the wrong sign.
_NEVER_NEGATIVE = (
    "rate_base",
    "om_expense",
    "ag_expense",
    "pyrr",
    "related_reserve",
    "long_term_debt",
    "revenue_credits",
)


def check_results(values: Values) -> Iterator[Finding]:
    faults = {id: "outside 0 to 100%" for id in _SHARES if not 0 <= values[id] <= 1}
    faults |= {id: "negative" for id in _NEVER_NEGATIVE if values[id] < 0}
    for id, fault in faults.items():
        line = values.book.lines[id]
        message = f"{line.label} is {values.show(line)}, which is {fault}."
        cure = f"Run `to4 explain CASE {id}` to see the inputs behind it."
        yield Finding("implausible_result", "warning", message, name=id, cure=cure)
