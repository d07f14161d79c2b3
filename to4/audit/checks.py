"""The checks of a workbook, and what the utility is asked about each kind of finding."""

from collections.abc import Callable, Iterable

from statements import Finding
from to4.audit.references.check import check_references
from to4.audit.suspects import Audit, Suspect

# In order of trust: where two suspect one cell, the earlier one words and prices the finding.
CHECKS: tuple[Callable[[Audit], Iterable[Suspect | Finding]], ...] = (check_references,)

# Where several checks suspect one cell, the finding has the first of these names among theirs.
NAMES = ("typed_over", "short_range", "text_number", "plug", "broken_pattern")

_CORRECT = "Confirm the error and provide a corrected workbook, or"
REQUESTS = {
    "typed_over": "Provide the source of the typed amount, and say why the formula was replaced.",
    "short_range": f"{_CORRECT} explain why the amounts are left out.",
    "broken_pattern": f"{_CORRECT} explain why this formula differs from its neighbours.",
    "plug": "Provide the source of the constant, and the authority for including it.",
    "wrong_reference": f"{_CORRECT} identify the authority for the formula as it stands.",
    "wrong_allocator": f"{_CORRECT} identify the authority for the allocator that is used.",
    "wrong_sign": f"{_CORRECT} explain the sign.",
    "stale_references": "Provide a workbook whose references agree with its line numbers.",
    "form1_mismatch": "Reconcile the amount to that Form 1 line, or correct it.",
}
