"""FERC account numbers, and ranges of them."""

import re
from dataclasses import dataclass
from functools import cache

from form1_inputs.common.names import quoted
from form1_inputs.tables import FieldKind, RawCell, Style
from form1_inputs.tables.cells import cell_text
from statements import CurableError

_WRITTEN = re.compile(
    r"(?:ferc|account|acct|[.#:'\s])*0*(?P<number>[1-9][0-9]{2,}(?:[.,_/-][0-9]+)*)(?![0-9])",
    re.IGNORECASE,
)
_AFTER_NAME = re.compile(
    r"\D+[(\[](?!(?:19|20)\d\d\W$)(?P<number>[1-9][0-9]{2,}(?:\.[0-9]+)?)[)\]]"
)
# A number's format may write 561400 as "561 400".
_GROUPED = re.compile(r"[0-9]{1,3}(\s[0-9]{3})+")
# QuickBooks writes a sub-account after its parents, as "560 Operation:565 Wheeling".
_CHILD = re.compile(r"(?<=[^\d\s]):(?=[1-9][0-9]{2})(?![0-9]+[ -]?kv)", re.IGNORECASE)
_ACCOUNT = r"([1-9][0-9]{2}(?:\.[0-9]+)?)"
_RANGE = re.compile(rf"{_ACCOUNT}(?:\s*(?:[-\u2013]|to)\s*{_ACCOUNT})?")


def account_digits(text: str, prefix: str = "") -> str | None:
    """An account's digits, or None: 561.4, 561-400 and "561.40 Scheduling" all give 5614."""
    own = _CHILD.split(text.strip())[-1]
    if _GROUPED.fullmatch(own):
        own = "".join(own.split())
    written = _WRITTEN.match(_prefix_pattern(prefix).sub("", own) if prefix else own)
    written = written or (None if prefix else _AFTER_NAME.fullmatch(own))
    return re.sub(r"\D", "", written["number"]).rstrip("0").ljust(3, "0") if written else None


@cache
def _prefix_pattern(prefix: str) -> re.Pattern[str]:
    """Match a prefix, with ? for any character, after any zeros that SAP pads it with."""
    return re.compile("^0*?" + ".".join(map(re.escape, prefix.split("?"))))


def account_name(digits: str) -> str:
    """The FERC account, without the utility's own sub-accounts."""
    return f"{digits[:3]}.{digits[3]}" if digits[3:4] not in ("", "0") else digits[:3]


@dataclass(frozen=True, slots=True)
class AccountRange:
    """From one account through another, with all their sub-accounts."""

    first: str
    last: str

    def __contains__(self, digits: str) -> bool:
        first, last = self.first.replace(".", ""), self.last.replace(".", "")
        padded = digits.ljust(max(len(first), len(last)), "0")
        return first <= padded and padded[: len(last)] <= last

    def __str__(self) -> str:
        return self.first if self.first == self.last else f"{self.first}-{self.last}"


def _parse_range(cell: RawCell, _style: Style) -> AccountRange:
    written = _RANGE.fullmatch(cell_text(cell))
    found = written and AccountRange(written[1], written[2] or written[1])
    if found and found.first.replace(".", "") in found:
        return found
    reason = f"{quoted(cell)} is not a FERC account, or a range from a lower to a higher one."
    raise CurableError(reason, 'Write it as "930.2" or "560-573".')


ACCOUNT_RANGE = FieldKind(_parse_range)
