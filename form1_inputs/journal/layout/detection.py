"""Finding an export's layout from its first rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from form1_inputs.common.names import fold, quoted
from form1_inputs.common.scales import mentions_scale
from form1_inputs.journal.accounts import account_digits
from form1_inputs.journal.days import day_or_none
from form1_inputs.journal.labels import is_called_total, names_no_part
from form1_inputs.journal.layout.column_problems import column_problems
from form1_inputs.journal.layout.header_row import ExportHeader
from form1_inputs.journal.layout.header_words import (
    LEDGER_CURRENCY,
    NAMES,
    TRANSACTION_CURRENCY,
    key_of,
)
from form1_inputs.journal.layout.kind_columns import kind_columns
from form1_inputs.journal.layout.model import PLAIN_SIDES, SIDES, JournalLayout
from form1_inputs.journal.layout.series_choice import choose_series
from form1_inputs.journal.layout.timing import find_time
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.tables import DOLLARS, Field, Sheet, Style, stated, units
from form1_inputs.tables.body import BodyRow, filled_rows
from form1_inputs.tables.cells import cell_text
from form1_inputs.tables.header import Header
from form1_inputs.tables.numbers import decimal_mark
from statements import Source, problem, refuse

_MINUS = re.compile(r"[-(\u2212].*\d|\d.*-")
_NOT_ACTUALS = re.compile(r"^(?!.*\b(actual|exclud|without)).*\b(budget|forecast)\b", re.IGNORECASE)
_NUMBERED = re.compile(r"(?<![\d/-])(?!(19|20)\d\d\b)\d{3}")
_SAMPLED_ROWS = 300


def find_layout(
    file: str, sheet: Sheet, header: ExportHeader, mapping: JournalMap
) -> JournalLayout:
    """Settle how a sheet is to be read, or raise InputError."""
    sheet = _unmerged(sheet, header)
    rows = list(filled_rows(sheet))
    titles = [row for row in rows if row.number < header.first_row]
    whole_body = [row for row in rows if row.number > header.row]
    # The start and the end, since an export may be sorted by kind of line.
    body = whole_body[:_SAMPLED_ROWS] + whole_body[_SAMPLED_ROWS:][-_SAMPLED_ROWS:]
    cells = (cell_text(row.at(index)) for row in whole_body for index in header.money)
    style = Style(decimal_mark(cells, sheet.delimiter), bool(mapping.day_first))
    widths = Counter(len(row.cells) for row in body).most_common(1)
    width = max(len(header.texts), widths[0][0] if widths else 0)
    lines = [r for r in body if any(re.search(r"\d", cell_text(r.at(n))) for n in header.money)]
    _check_roles(header, lines, mapping)
    texts = [row.text for row in titles]
    time = find_time(file, header, [*texts, sheet.name], body, style, mapping)
    layout = JournalLayout(file, sheet, header, texts, width, style, time)
    days = [day_or_none(time.filled(header.when(row)), time.timing, style) for row in lines]
    choose_series(layout, lines, days, mapping)
    dated = [row for row, day in zip(lines, days, strict=True) if day or not header.has_time]
    _find_accounts(layout, dated, body, mapping)
    _find_written_once(layout, lines)
    _choose_side(layout, lines, mapping)
    refuse(column_problems(layout, mapping))
    _find_kinds(layout, lines if layout.written_once else dated, mapping)
    if not layout.is_journal:
        layout.breakdowns = [n for n in layout.free_columns if _is_breakdown(lines, n)]
    _find_unit(layout, titles, lines)
    return layout


def _unmerged(sheet: Sheet, header: ExportHeader) -> Sheet:
    """Copy a merged account or period to each of its rows. A merged amount counts once."""
    if not sheet.merged:
        return sheet
    rows = list(sheet.rows)
    for number, merged in sheet.merged.items():
        own = {
            n: top for n, top in merged.items() if top > header.row and n - 1 not in header.money
        }
        if number <= len(rows):
            rows[number - 1] = sheet.filled_down(number, own)
    return replace(sheet, rows=rows)


def _marks(rows: Sequence[BodyRow], index: int) -> set[str]:
    return {fold(cell_text(cell)) for cell in {row.at(index) for row in rows}} - {""}


def _is_breakdown(lines: Sequence[BodyRow], index: int) -> bool:
    """Whether a column names a part of the whole on most lines, but not on all."""
    wholes = sum(names_no_part(cell_text(row.at(index))) for row in lines)
    return 0 < wholes < 0.6 * len(lines)


def _check_roles(header: ExportHeader, lines: Sequence[BodyRow], mapping: JournalMap) -> None:
    """Drop a role that the cells belie, as when Posted holds Y and N and not a date."""
    for role in {"date", "period", "year", "entry"} & header.roles.keys() - mapping.columns.keys():
        marks = _marks(lines, header.roles[role])
        is_flag = key_of(header.texts[header.roles[role]]) == "posted"
        is_spare = role != "date" or is_flag or "period" in header.roles
        if (
            lines
            and is_spare
            and (not marks or (is_flag and not any(re.search(r"\d\d", m) for m in marks)))
        ):
            del header.roles[role]


def _find_accounts(
    layout: JournalLayout, dated: Sequence[BodyRow], body: Sequence[BodyRow], mapping: JournalMap
) -> None:
    """Find accounts in a column with no header of theirs, or as headings over their lines."""
    columns, texts = layout.columns, layout.header.texts

    def numbered(rows: Sequence[BodyRow], index: int) -> int:
        return sum(
            bool(account_digits(cell_text(r.at(index)), mapping.account_prefix)) for r in rows
        )

    if "account" in mapping.columns and "account" not in columns:
        return
    if "account" not in columns:
        bare = [n for n, text in enumerate(texts) if key_of(text) in ("", "number", "code")]
        labels = [columns[role] for role in ("name", "description") if role in columns]
        for index in (*bare, *labels) if not layout.is_journal else ():
            if 2 * numbered(dated, index) > len(dated):
                layout.header.roles = {r: n for r, n in columns.items() if n != index}
                layout.columns["account"] = index
                return
        numbers = {row.number for row in dated}
        headings = [row for row in body if row.number not in numbers]
        layout.accounts_are_headings = any(
            _NUMBERED.search(
                ", ".join(
                    cell_text(c) for n, c in enumerate(row.cells) if n not in layout.header.money
                )
            )
            for row in headings
            if not is_called_total(row)
        )
    else:
        names = set(map(key_of, NAMES["account"]))
        others = [n for n, text in enumerate(texts) if key_of(text) in names]
        if "account" not in mapping.columns and not numbered(dated[::5], columns["account"]):
            # "Account" may hold names, and "Account ID" the numbers.
            columns["account"] = max(
                [columns["account"], *others], key=lambda n: numbered(dated, n)
            )
        blank = sum(row.at(columns["account"]) is None for row in dated)
        layout.accounts_are_headings = 2 * blank > len(dated)


def _find_written_once(layout: JournalLayout, lines: Sequence[BodyRow]) -> None:
    """Find times that most lines leave blank. Subtotals do too, but repeat the account above."""
    columns = layout.columns
    if "account" not in columns or layout.accounts_are_headings:
        return
    account = columns["account"]
    own = [row for row in lines if row.at(account) is not None and not is_called_total(row)]
    for roles in (("year",), ("date", "period")):
        present = [role for role in roles if role in columns]
        is_blank = [all(row.at(columns[role]) is None for role in present) for row in own]
        new = sum(
            blank and row.at(account) != above.at(account)
            for blank, (above, row) in zip(is_blank[1:], pairwise(own), strict=True)
        )
        if (
            new > 1
            and not is_blank[0]
            and (5 * new > 2 * len(own) or 3 * sum(is_blank) > 2 * len(own))
        ):
            layout.written_once += present


def _choose_side(layout: JournalLayout, lines: Sequence[BodyRow], mapping: JournalMap) -> None:
    """Find any column that marks debits and credits, by its header or else by its cells."""
    named = layout.columns.pop("side", None)
    if not layout.series or layout.series[0].is_pair:
        return
    cells = (cell_text(row.at(index))[:50] for row in lines for index in layout.amounts)
    is_signed = any(map(_MINUS.search, cells))
    if named is not None:
        # Beside signed amounts, SAP's codes add nothing, and a reversal's is the wrong way round.
        is_coded = _marks(lines, named).isdisjoint(PLAIN_SIDES)
        if "side" in mapping.columns or not (is_signed and is_coded):
            layout.columns["side"] = named
        return
    for index in layout.free_columns:
        marks = _marks(lines, index)
        if marks and marks <= PLAIN_SIDES.keys():
            # An export that is sorted may show only debits at its start.
            is_spelled_out = not is_signed and marks.isdisjoint({"d", "c"})
            if is_spelled_out or len({SIDES[mark] for mark in marks}) == 2:
                layout.columns["side"] = index
                return


def _find_kinds(layout: JournalLayout, lines: Sequence[BodyRow], mapping: JournalMap) -> None:
    named = {name: layout.column_named(name) for name in mapping.named_columns}
    layout.others = {name: index for name, index in named.items() if index is not None}
    own = layout.series[0].header.currency
    has_foreign = any(e.currency == TRANSACTION_CURRENCY for e in layout.header.money.values())
    layout.kinds = kind_columns(
        layout.header.texts,
        {index: _marks(lines, index) for index in layout.free_columns},
        {layout.others[name]: values for name, values in mapping.only.items()},
        is_ledger_currency=own == LEDGER_CURRENCY or (has_foreign and own != TRANSACTION_CURRENCY),
    )
    kinds = {each.kind for each in layout.kinds}
    if own == TRANSACTION_CURRENCY and "currency" not in kinds:
        header = quoted(layout.header.texts[layout.amounts[0]])
        message = f"{header} may be in each transaction's own currency, and was read as dollars."
        layout.remarks.warn("currency", layout.source, message, "Check that all are dollars.")
    has_actuals = "ledger" in kinds or any("actual" in key_of(t) for t in layout.header.texts)
    if not has_actuals and (title := next(filter(_NOT_ACTUALS.match, layout.titles), None)):
        message = f"The title {quoted(title)} says that these are not actuals."
        cure = "Export the actuals. If these are they, delete that title."
        refuse([problem("choice", Source(layout.file), message, cure)])


def _find_unit(layout: JournalLayout, titles: Sequence[BodyRow], lines: Sequence[BodyRow]) -> None:
    file, header = layout.file, layout.header
    read = [*layout.amounts, *filter(None, [layout.running_balance])]
    notes = [text for text in header.texts if units.bare_unit(text) and mentions_scale(text)]
    unit = stated.sheet_unit(file, layout.sheet, Header(header.row, [], remarks=notes), titles, [])
    own = {
        header.texts[n]: units.StatedUnit(shift, replace(layout.source, text=header.texts[n]))
        for n in read
        if (shift := header.money[n].shift)
    }
    fields = [Field(header.texts[index], DOLLARS) for index in read]
    shifts, remarks = units.field_shifts(fields, own, unit)
    if len({shifts.get(each.name, 0) for each in fields}) > 1:
        raise units.unclear(layout.source, "The columns of amounts differ in unit.")
    layout.shift = max(shifts.values(), default=0)
    layout.remarks += remarks[:1]
    is_raw = re.fullmatch(r"glaa|gban\d\d", fold(header.texts[read[0]]))
    if is_raw and lines and not any("." in cell_text(r.at(n)) for r in lines for n in read):
        message = "JD Edwards' tables hold cents with no decimal point, and no amount here has one."
        cure = "Export dollars with their decimals, or if these are dollars, save them so as CSV."
        refuse([problem("unit", layout.source, message, cure)])
