"""A block's columns of dollars as cents, debits positive."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from form1_inputs.common.names import fold
from form1_inputs.journal.layout.model import SIDES, JournalLayout
from form1_inputs.journal.layout.series import AmountSeries
from form1_inputs.journal.lines import vectors
from form1_inputs.journal.lines.blocks import Block
from form1_inputs.journal.lines.vectors import Integers, Mask
from statements import Finding, Source, problem


@dataclass(frozen=True, slots=True)
class Amounts:
    """One series' cents, and which rows have none and which cannot be read."""

    series: AmountSeries
    cents: Integers
    blank: Mask
    bad: Mask


class AmountReader:
    def __init__(self, layout: JournalLayout, *, credits_are_positive: bool) -> None:
        self._layout = layout
        self._sign = -1 if credits_are_positive else 1
        self._credits: Counter[str] = Counter()

    def read(self, block: Block, series: AmountSeries) -> Amounts:
        layout = self._layout
        (cents, blank, bad), *others = (
            vectors.cents_column(block.columns[index], layout.style, layout.shift)
            for index in series.columns
        )
        if others:
            credits, no_credit, bad_credit = others[0]
            self._count_credits(credits)
            return Amounts(series, cents - credits, blank & no_credit, bad | bad_credit)
        if "side" not in layout.columns:
            return Amounts(series, cents * self._sign, blank, bad)
        codes, marks = vectors.distinct_objects(block.columns[layout.columns["side"]])
        sides = np.array([SIDES.get(fold(mark), 0) for mark in marks])[codes]
        self._count_credits(cents[sides < 0])
        is_clear = (sides < 0) | ((sides > 0) & (cents >= 0)) | blank
        return Amounts(series, np.where(sides < 0, -np.abs(cents), cents), blank, bad | ~is_clear)

    def problems(self) -> list[Finding]:
        """Refuse credits whose minus sign may either mark them as credits or reverse them."""
        positive, negative = self._credits["positive"], self._credits["negative"]
        if not (positive and negative if "side" in self._layout.columns else negative > positive):
            return []
        message = f"The sign of credits is in doubt: {negative:,} are negative, {positive:,} not."
        cure = "Export credits without a minus sign, or export one column of signed amounts."
        return [problem("sign", Source(self._layout.file), message, cure)]

    def _count_credits(self, cents: Integers) -> None:
        self._credits.update(positive=int((cents > 0).sum()), negative=int((cents < 0).sum()))
