"""The source that an import gives a ledger row, and what can be read back from it."""

import re
from collections.abc import Mapping
from decimal import Decimal

from form1_inputs.case import Entry

_MARK = "Journal "
_PART = r"(-?[0-9]+\.[0-9]{2}) in ([0-9]{3}(?:\.[0-9])?)"
_PARTS = re.compile(rf"\(({_PART}(; {_PART})*)\), giving \S+$")


def source_text(
    file: str, rules: str, basis: str, amount: Decimal, parts: Mapping[str, Decimal]
) -> str:
    """`parts` are the amounts by FERC account, where the filing shows the item so."""
    shown = "; ".join(f"{part:.2f} in {account}" for account, part in sorted(parts.items()))
    basis = f"{basis} ({shown})" if parts else basis
    return f"{_MARK}{file.strip()}, accounts {rules}: {basis}{_amount_suffix(amount)}"


def is_imported(entry: Entry) -> bool:
    """Whether an import wrote the row, and its amount has not been changed since."""
    text = entry.source.text
    return text.startswith(_MARK) and text.endswith(_amount_suffix(entry.amount))


def is_from(entry: Entry, file: str) -> bool:
    return entry.source.text.startswith(f"{_MARK}{file.strip()}, accounts ")


def amounts_by_account(entry: Entry) -> dict[str, Decimal]:
    """An imported row of deferred taxes or revenue credits by FERC account; else nothing."""
    found = _PARTS.search(entry.source.text) if is_imported(entry) else None
    return {
        account: Decimal(part) for part, account in re.findall(_PART, found[1] if found else "")
    }


def _amount_suffix(amount: Decimal) -> str:
    return f", giving {amount:.2f}"
