"""The checks of a workbook, and what the utility is asked about each kind of finding."""

from collections.abc import Callable, Iterable

from statements import Finding
from to4.audit.patterns.checking import check_patterns
from to4.audit.references.check import check_references
from to4.audit.suspects import Audit, Suspect


def _check_prior(audit: Audit) -> Iterable[Suspect | Finding]:
    if audit.prior is None:
        return ()
    from to4.audit.prior.checking import check_against

    return check_against(audit, audit.prior)


# In order of trust: where two suspect one cell, the earlier one words and prices the finding.
CHECKS: tuple[Callable[[Audit], Iterable[Suspect | Finding]], ...] = (
    _check_prior,
    check_references,
    check_patterns,
)

# Where several checks suspect one cell, the finding has the first of these names among theirs.
NAMES = ("typed_over", "short_range", "text_number", "plug", "broken_pattern")

_CORRECT = "Confirm the error and provide a corrected workbook, or"
REQUESTS = {
    "typed_over": "Provide the source of the typed amount, and say why the formula was replaced.",
    "short_range": f"{_CORRECT} explain why the amounts are left out.",
    "broken_pattern": f"{_CORRECT} explain why this formula differs from its neighbours.",
    "plug": "Provide the source of the constant, and the authority for including it.",
    "text_number": f"{_CORRECT} explain why the amount is left out.",
    "mixed_units": f"{_CORRECT} state the unit of each amount.",
    "stated_value": f"{_CORRECT} identify the authority for the value that is used.",
    "hidden_amount": "Provide the source of the amount, and a workbook in which it is shown.",
    "error_value": "Provide a workbook in which the formula works, and the amount that it gives.",
    "external_link": "Provide the linked file, with its formulas intact.",
    "changed_formula": "Identify the order that accepted the change, or restore the formula.",
    "changed_rate": "Identify the order that accepted the change, or restore the value.",
    "changed_input": "Explain the change, and provide the source of the new amount.",
    "new_line": "Describe the item, and identify the authority for including it.",
    "opening_balance": "Reconcile the opening balance to last year's closing one.",
    "wrong_reference": f"{_CORRECT} identify the authority for the formula as it stands.",
    "wrong_allocator": f"{_CORRECT} identify the authority for the allocator that is used.",
    "wrong_sign": f"{_CORRECT} explain the sign.",
    "stale_references": "Provide a workbook whose references agree with its line numbers.",
    "form1_mismatch": "Reconcile the amount to that Form 1 line, or correct it.",
}
