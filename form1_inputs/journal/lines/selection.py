"""Leaving out the lines that are not posted actuals, and refusing where that is in doubt."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from form1_inputs.common.names import fold, quoted
from form1_inputs.journal.layout.kind_columns import REASONS, UNKNOWN, KindColumn
from form1_inputs.journal.lines import vectors
from form1_inputs.journal.lines.vectors import Integers, Mask
from form1_inputs.journal.mapping import JournalMap
from statements import Finding, Source, problem, warning
from statements.options import option

_MOST_VALUES, _MOST_SHOWN = 200, 8
# The state of an invoice or an account, which says nothing against its posting.
_HARMLESS = re.compile(
    r"|open.*|clear.*|uncleared|closed|paid.*|(un)?reconciled|(in)?active|approved"
)


class Selection:
    """Leaves out the lines that are not posted actuals, and keeps count of them."""

    def __init__(self, mapping: JournalMap) -> None:
        self.lines: Counter[str] = Counter()
        self.cents: Counter[str] = Counter()
        self._values: dict[tuple[str, str], dict[str, None]] = {}
        self._kept: dict[KindColumn, dict[str, str]] = {}
        self._ignored = {
            (fold(name), fold(value))
            for each in mapping.ignored
            for name, values in each.where.items()
            for value in values
        }

    def left_out(
        self,
        columns: Sequence[KindColumn],
        cells: Sequence[NDArray[Any]],
        cents: Integers,
        *,
        is_line: Mask,
        has_amount: Mask,
    ) -> Mask:
        """Which rows to leave out. One that is not a sound line must say so itself."""
        out = np.zeros(len(cents), np.bool_)
        coded = [(each, *vectors.distinct_objects(cells[each.index])) for each in columns]
        for column, codes, texts in coded:
            verdicts = {text: column.verdict(text) for text in set(texts)}
            for reason in set(verdicts.values()) & REASONS.keys():
                says = np.array([verdicts[text] == reason for text in texts])[codes]
                is_blank = np.array([not text.strip() for text in texts])[codes]
                rows = says & ~out & (is_line | (has_amount & ~is_blank))
                if rows.any():
                    self.lines[reason] += int(rows.sum())
                    self.cents[reason] += sum(cents[rows].tolist())
                    named = dict.fromkeys(text.strip() for text in texts[np.unique(codes[rows])])
                    self._values.setdefault((reason, column.header), {}).update(named)
                out |= rows
        for column, codes, texts in coded:
            kept = self._kept.setdefault(column, {})
            if column.kind != "type" and len(kept) < _MOST_VALUES:
                for text in texts[np.unique(codes[is_line & ~out])]:
                    if (fold(column.header), fold(text)) not in self._ignored:
                        kept.setdefault(fold(text), text.strip())
        return out

    def findings(self, file: str) -> Iterator[Finding]:
        source = Source(file)
        for reason, count in self.lines.items():
            marks = " or ".join(
                f"{quoted(header)} is {_listed(values)}"
                for (own, header), values in self._values.items()
                if own == reason
            )
            message = f"{count:,} line(s) were left out ({REASONS[reason].lower()}): {marks}."
            yield Finding("left_out", "note", message, source)
        for column, kept in self._kept.items():
            if column.chosen is None and kept:
                yield from _doubts(column, kept, source)


def _doubts(column: KindColumn, kept: Mapping[str, str], source: Source) -> Iterator[Finding]:
    """Refuse to add kinds of line that may be one thing told twice, or not actuals at all."""
    unknown = [value for value in kept if column.verdict(value) == UNKNOWN]
    known = [text for value, text in kept.items() if value not in unknown]
    example = max(known or kept.values(), key=bool)
    # An entry that was reversed is still in the books, with the entry that reversed it.
    example += "".join(f",{kept[value]}" for value in unknown if value.startswith("revers"))
    choice = f'{option("only")} "{column.header}={example}", with commas between several values'
    holds = f"The column {quoted(column.header)} has {_listed(kept.values())}"
    if column.kind == "company":
        if len(kept) > 1:
            cure = f"If only some are this utility, choose them with {choice}."
            yield warning("left_out", source, f"{holds}, and all were added together.", cure)
    elif column.kind.endswith("currency"):
        if unknown:
            every = f'{option("only")} "{column.header}={",".join(kept.values())}"'
            cure = f"Export the amounts in US dollars. If they all are already, say so: {every}."
            yield problem("currency", source, f"{holds}, so amounts may not be dollars.", cure)
    elif column.kind in ("ledger", "unclear"):
        if len(kept) > 1:
            message = f"{holds}, which may be the same books twice, or not all actuals."
            yield problem("choice", source, message, f"Choose the actuals, as {choice}.")
    elif unknown and len(kept) > 1 and not all(map(_HARMLESS.fullmatch, kept)):
        message = f"{holds}, and does not show which of them are posted actuals."
        yield problem("choice", source, message, f"Choose them with {choice}.")


def _listed(values: Iterable[str]) -> str:
    texts = [quoted(value) if value else "blank" for value in values]
    return ", ".join(texts[:_MOST_SHOWN]) + (" and others" if texts[_MOST_SHOWN:] else "")
