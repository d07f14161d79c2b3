"""Telling a row or a column of like findings as one, where people read them."""

from collections.abc import Sequence
from dataclasses import replace

from form1_inputs.spreadsheet.addresses import CellAddress
from statements import Finding

# The faults that spread when a cell is copied or pasted.
_SPREADING = ("typed_over", "short_range", "broken_pattern", "text_number", "error_value")
_FEWEST = 3


def joined(findings: Sequence[Finding]) -> dict[tuple[int, ...], Finding]:
    """Each finding to print, by the numbers from 1 of those that it stands for.

    A finding that moves the result always stands alone.
    """
    lines: dict[tuple[object, ...], list[int]] = {}
    for number, each in enumerate(findings, 1):
        if each.cell and each.check in _SPREADING and not each.effect:
            sheet, row, column = CellAddress.of(each.cell)
            for line in ((row, None), (None, column)):
                kind = each.check, each.severity, each.effect, sheet, line
                lines.setdefault(kind, []).append(number)
    runs: dict[int, tuple[int, ...]] = {}
    for numbers in sorted(lines.values(), key=len, reverse=True):
        if len(run := tuple(n for n in numbers if n not in runs)) >= _FEWEST:
            runs |= dict.fromkeys(run, run)
    groups = dict.fromkeys(runs.get(n, (n,)) for n in range(1, len(findings) + 1))
    return {group: _as_one(*(findings[n - 1] for n in group)) for group in groups}


def _as_one(first: Finding, *others: Finding) -> Finding:
    if not others:
        return first
    cells = ", ".join(at.a1 for at in sorted(CellAddress.of(each.cell) for each in others))
    return replace(first, message=f"{first.message} Likewise {len(others)} more cells: {cells}.")
