"""Turning findings into numbered data requests, for a case or for a workbook."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from statements import Finding

_CORRECT = "Provide the correct data, with its source."
# Faults in the reviewer's own files are not for the utility to answer.
_NO_REQUEST = ("filed", "prior", "change", "form1_filing")
_MOST_ALIKE = 10

# A request's subject, text and citation, and the numbers of its findings.
RequestDraft: TypeAlias = tuple[str, str, str, tuple[int, ...]]


@dataclass(frozen=True, slots=True)
class DataRequest:
    """A question for the utility. `findings` numbers those that it comes from, from 1."""

    number: int
    subject: str
    text: str
    citation: str
    findings: tuple[int, ...] = ()


def numbered(drafts: Sequence[RequestDraft]) -> list[DataRequest]:
    return [DataRequest(number, *each) for number, each in enumerate(drafts, 1)]


def from_findings(
    findings: Sequence[Finding], asks: Mapping[str, str], worded: Callable[[Finding, str], str]
) -> Iterator[RequestDraft]:
    """`asks` has what to ask for each check, and `worded` makes a request of a finding and that."""
    asked = {
        number: each
        for number, each in enumerate(findings, 1)
        if each.check in asks or (each.severity == "error" and each.check not in _NO_REQUEST)
    }
    # Each move of the year has a question of its own, and there are only so many subjects.
    counts = Counter(each.check for each in asked.values() if each.check != "large_change")
    groups: dict[object, list[int]] = {}
    for number, each in asked.items():
        key = each.check if counts[each.check] > _MOST_ALIKE else number
        groups.setdefault(key, []).append(number)
    for numbers in groups.values():
        first = asked[numbers[0]]
        text = worded(first, asks.get(first.check, _CORRECT))
        if len(numbers) > 1:
            text += f" Do the same for the {len(numbers) - 1:,} other findings of this kind."
        yield first.cell or first.name or first.source.file, text, first.citation, tuple(numbers)
