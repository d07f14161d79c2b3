"""Choosing between an export's movements and its balances, by its headers and titles."""

import re
from collections.abc import Sequence
from datetime import date

from form1_inputs.journal.layout import series as choose
from form1_inputs.journal.layout.header_words import key_of
from form1_inputs.journal.layout.model import JournalLayout
from form1_inputs.journal.layout.series import AmountSeries
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.journal.periods import Day, month_of
from form1_inputs.tables.body import BodyRow
from statements import Source


def choose_series(
    layout: JournalLayout, lines: Sequence[BodyRow], days: Sequence[Day], mapping: JournalMap
) -> None:
    header, time = layout.header, layout.time
    titles = [*layout.titles, layout.sheet.name]
    is_titled = any(choose.TRIAL_BALANCE.search(title[:300]) for title in titles)
    is_detailed = any(re.search("(?i)detail|journal|transaction", title) for title in titles)
    plain = {n: each for n, each in header.money.items() if not each.period}
    moved, ending = choose.movement_series(plain), choose.best_series(plain, "ending", "balance")
    opening = choose.opening_series(header, time.opening_period)
    is_daily = any(isinstance(d, date) and 1 < d.day < month_of(d).days - 6 for d in days)
    layout.is_journal = bool(
        moved
        and header.has_time
        and (is_daily or ("entry" in header.roles and (is_detailed or not is_titled)))
        and mapping.amounts in (None, "movements")
    )
    if header.across:
        layout.series = choose.across_series(header, mapping.amounts)
    elif moved and ending and _is_running(layout, ending, moved, lines, mapping, is_titled):
        layout.series = [moved]
        if not (ending.is_pair or opening) and ending.columns[0] in header.money:
            layout.running_balance = ending.columns[0]
    elif chosen := ending or moved:
        layout.series = [chosen]
    if not layout.series:
        return
    stage = layout.series[0].header.stage
    if layout.is_journal:
        layout.said = {"movements"}
        return
    layout.is_trial_balance = is_titled or bool(header.across) or not header.has_time
    if time.opening_period or header.has_time or any(each.period for each in opening):
        layout.series += opening
    dates = key_of(header.texts[header.roles["date"]]) if "date" in header.roles else ""
    if stage in ("ending", "balance") or dates.startswith(("asof", "balance")):
        layout.said, layout.is_trial_balance = {"balances"}, True
    elif (
        stage == "movement" or layout.running_balance is not None or (opening and not header.across)
    ):
        layout.said = {"movements"}
    else:
        # A journal too may be for the year to date.
        layout.said = choose.said_by_titles(titles) if is_titled or not is_detailed else set()
        if header.across and len(layout.series) > 1:
            said, neither = choose.said_by_totals(header, layout.series, lines, layout.style)
            layout.said = said or layout.said  # Its own arithmetic outranks its titles.
            if said and neither:
                message = f"The months of {len(neither)} row(s) do not come to their total."
                source = Source(layout.file, neither[0].number)
                layout.remarks.warn("footing", source, message, "The months were read; check them.")


def _is_running(
    layout: JournalLayout,
    ending: AmountSeries,
    moved: AmountSeries,
    lines: Sequence[BodyRow],
    mapping: JournalMap,
    is_titled: bool,
) -> bool:
    """Whether to read the movements of an export that has balances too."""
    if layout.is_journal or mapping.amounts in ("movements", "balances"):
        return mapping.amounts != "balances"
    has_opening = any(each.stage == "beginning" for each in layout.header.money.values())
    if has_opening or ending.header.stage == "ending" or not layout.header.has_time:
        return False
    style = layout.style
    if all(abs(ending.value(row, style)) == abs(moved.value(row, style)) for row in lines):
        # A balance that is only debit less credit says nothing of what those are.
        del layout.header.money[ending.columns[0]]
        return True
    return not (is_titled or ending.is_pair)
