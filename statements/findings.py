"""Things a user must be told: refusals, warnings and notes."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from statements.sources import Source

Severity = Literal["error", "warning", "note"]
# The checks of how an input is written. Those that judge a figure are never joined.
_OF_INPUT = frozenset(
    {"cell", "row", "period", "forecast_period", "missing", "duplicate", "negative", "range", "gap"}
)
_PARTICULARS = re.compile(r"'[^']*'|\"[^\"]*\"|[-$(]*\d[\d,.\-/]*")
_SUGGESTION = re.compile(r"Did you mean|nearest name")
_MOST_SAME, _MOST_ALIKE, _MOST_RUNS = 3, 5, 12


@dataclass(frozen=True, slots=True)
class Finding:
    """One problem or remark. `name` is the item, parameter or project that it is about.

    In a utility's workbook, `cell` is the id of the cell at fault.
    """

    check: str
    severity: Severity
    message: str
    source: Source = field(default_factory=Source)
    name: str = ""
    cure: str = ""
    citation: str = ""
    expected: str = ""
    found: str = ""
    effect: Decimal | None = None
    cell: str = ""

    @property
    def where(self) -> str:
        return ", ".join(part for part in (self.source.place, self.cell, self.name) if part)

    def __str__(self) -> str:
        text = f"{self.message} {self.cure}".strip()
        return f"{self.where}: {text}" if self.where else text


def problem(check: str, source: Source, message: str, cure: str, name: str = "") -> Finding:
    """An error in the input. The message and the cure are whole sentences."""
    return Finding(check, "error", message, source, name, cure)


def warning(
    check: str, source: Source, message: str, cure: str = "", name: str = "", citation: str = ""
) -> Finding:
    """Something doubtful that does not stop the calculation."""
    return Finding(check, "warning", message, source, name, cure, citation)


class Findings(list[Finding]):
    """Collects what a reader or a calculation has to say, so that all of it is told in one run."""

    def error(self, check: str, source: Source, message: str, cure: str, name: str = "") -> None:
        self.append(problem(check, source, message, cure, name))

    def warn(
        self,
        check: str,
        source: Source,
        message: str,
        cure: str = "",
        name: str = "",
        citation: str = "",
    ) -> None:
        self.append(warning(check, source, message, cure, name, citation))

    def note(self, check: str, source: Source, message: str, name: str = "") -> None:
        self.append(Finding(check, "note", message, source, name))


class CurableError(ValueError):
    """A value cannot be used, raised where its file and row are not known.

    The reason and the cure are whole sentences. The caller makes a finding of them.
    """

    def __init__(self, reason: str, cure: str) -> None:
        super().__init__(f"{reason} {cure}")
        self.reason = reason
        self.cure = cure


class InputError(Exception):
    """The input cannot be used. Carries every problem that was found, one for each cause."""

    def __init__(self, problems: Finding | Iterable[Finding], origin: str = "") -> None:
        self.problems = (problems,) if isinstance(problems, Finding) else tuple(by_cause(problems))
        self.origin = origin
        super().__init__(self.problems, origin)

    def __str__(self) -> str:
        count = len(self.problems)
        title = "1 problem" if count == 1 else f"{count} problems"
        if self.origin:
            title += f" in {self.origin}"
        return "\n".join([f"{title}:", *(f"  {each}" for each in self.problems)])


def refuse(problems: Iterable[Finding], origin: str = "") -> None:
    """Raise one InputError with all the errors among `problems`, if there are any."""
    errors = [each for each in problems if each.severity == "error"]
    if errors:
        raise InputError(errors, origin)


def by_cause(findings: Iterable[Finding]) -> list[Finding]:
    """Tell one cause once: many like findings become their first, which names the others."""
    groups: dict[Hashable, list[Finding]] = {}
    given = list(dict.fromkeys(findings))
    for each in given:
        groups.setdefault(_cause(each), []).append(each)
    crowds = [group for group in groups.values() if _is_crowd(group)]
    joined = {group[0]: _joined(group) for group in crowds}
    told = {each for group in crowds for each in group[1:]}
    # What a table of the wrong year lacks is no further news.
    misdated = {group[0].source.file for group in crowds if group[0].check == "period"}
    return [
        joined.get(each, each)
        for each in given
        if each not in told
        and not (each.check == "missing" and not each.source.row and each.source.file in misdated)
    ]


def _cause(finding: Finding) -> Hashable:
    is_of_input = finding.check in _OF_INPUT or (finding.severity == "error" and finding.source.row)
    if not is_of_input or finding.effect is not None or finding.expected:
        return finding
    kind = finding.check, finding.severity, finding.source.file
    if not finding.source.row:
        return (*kind, finding.cure) if finding.check == "missing" and finding.name else finding
    message = finding.message.replace(finding.name, "") if finding.name else finding.message
    suggestion = finding.cure if _SUGGESTION.search(finding.cure) else ""
    return *kind, _PARTICULARS.sub("", message), suggestion


def _is_crowd(group: Sequence[Finding]) -> bool:
    if group[0].check == "column":
        return False
    is_same = len({each.message for each in group}) == 1
    return len(group) > (_MOST_SAME if is_same else _MOST_ALIKE)


def _joined(group: Sequence[Finding]) -> Finding:
    first, *others = group
    rows = sorted({each.source.row for each in others if each.source.row} - {first.source.row})
    if rows:
        more = f"Likewise {len(rows):,} more row(s): {_runs(rows)}."
    elif first.source.row:
        more = f"Likewise {len(others):,} more in this row."
    else:
        more = f"Likewise {len(others):,} more: {'; '.join(each.name for each in others)}."
    return replace(first, message=f"{first.message} {more}")


def _runs(rows: Sequence[int]) -> str:
    """Word sorted rows as "3-9, 12"."""
    runs: list[list[int]] = []
    for row in rows:
        if runs and row == runs[-1][-1] + 1:
            runs[-1][1:] = [row]
        else:
            runs.append([row])
    text = ", ".join("-".join(map(str, run)) for run in runs[:_MOST_RUNS])
    return text if len(runs) <= _MOST_RUNS else f"{text} and on to {rows[-1]}"
