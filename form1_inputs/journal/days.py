"""A journal's dates, whose order of day and month may not show until late in the file."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import lru_cache

from form1_inputs.common.months import Month
from form1_inputs.common.names import quoted
from form1_inputs.journal.layout import JournalLayout
from form1_inputs.tables import DATE, MONTH, Style
from form1_inputs.tables.cells import csv_cell
from form1_inputs.tables.dates import day_first, in_doubt
from form1_inputs.tables.reader import style_remarks
from statements import CurableError, Finding, Source, problem

Day = date | Month | None
_MOST_REMEMBERED = 10_000


class DayComesFirst(Exception):  # noqa: N818 (a signal, not an error)
    """The file must be read again, with the day first."""


class DayReader:
    def __init__(self, layout: JournalLayout, stated_order: bool | None) -> None:
        self.style = replace(layout.style, day_first=bool(stated_order))
        self._layout = layout
        self._is_stated = stated_order is not None
        self._seen: dict[str, None] = {}

    def read(self, texts: list[str]) -> list[Day]:
        """Read each text as a date; as a month if it is only a period; else as None."""
        if not self._is_stated and len(self._seen) < _MOST_REMEMBERED:
            known = len(self._seen)
            self._seen.update(dict.fromkeys(text.strip() for text in texts))
            if len(self._seen) > known and self._order():
                raise DayComesFirst
        return [_day(text, self.style) for text in texts]

    def findings(self) -> list[Finding]:
        if self._order() is None and (doubtful := in_doubt(self._seen)):
            message = f"{quoted(doubtful)} is ambiguous: the day or the month may come first."
            cure = "Say which at the top of the mapping: day_first = true, or day_first = false."
            return [problem("cell", Source(self._layout.file), message, cure)]
        return style_remarks(self._layout.file, self.style, self._seen)

    def _order(self) -> bool | None:
        return day_first(self._seen, self._layout.delimiter, are_months=True)


@lru_cache(maxsize=_MOST_REMEMBERED)
def _day(text: str, style: Style) -> Day:
    for kind in (DATE, MONTH):
        with suppress(CurableError):
            day: Day = kind.read(csv_cell(text), style)
            return day
    return None
