"""One cause, one message: joining findings that say the same of many rows or items."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from statements.findings import Finding

# The checks of how an input is written. Those that judge a figure are never joined.
_OF_INPUT = frozenset(
    {"cell", "row", "period", "forecast_period", "missing", "duplicate", "negative", "range", "gap"}
)
_PARTICULARS = re.compile(r"'[^']*'|\"[^\"]*\"|[-$(]*\d[\d,.\-/]*")
_SUGGESTION = re.compile(r"Did you mean|nearest name")
_MOST_SAME, _MOST_ALIKE, _MOST_RUNS = 3, 5, 12


def by_cause(findings: Iterable["Finding"]) -> list["Finding"]:
    """The findings in order, with each crowd of like ones as its first, which names the others."""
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


def _cause(finding: "Finding") -> Hashable:
    is_of_input = finding.check in _OF_INPUT or (finding.severity == "error" and finding.source.row)
    if not is_of_input or finding.effect is not None or finding.expected:
        return finding
    kind = finding.check, finding.severity, finding.source.file
    if not finding.source.row:
        return (*kind, finding.cure) if finding.check == "missing" and finding.name else finding
    message = finding.message.replace(finding.name, "") if finding.name else finding.message
    suggestion = finding.cure if _SUGGESTION.search(finding.cure) else ""
    return *kind, _PARTICULARS.sub("", message), suggestion


def _is_crowd(group: Sequence["Finding"]) -> bool:
    if group[0].check == "column":
        return False
    is_same = len({each.message for each in group}) == 1
    return len(group) > (_MOST_SAME if is_same else _MOST_ALIKE)


def _joined(group: Sequence["Finding"]) -> "Finding":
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
