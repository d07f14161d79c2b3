"""What the start of a journal shows: its header, its columns, its unit and its numbers' style."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from form1_inputs.common.names import fold, nearest, quoted
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.tables import DOLLARS, MONTH, TEXT, Field, Sheet, Style, stated, units
from form1_inputs.tables.body import BodyRow, filled_rows
from form1_inputs.tables.cells import cell_text
from form1_inputs.tables.header import Header, field_named
from form1_inputs.tables.numbers import decimal_mark
from form1_inputs.tables.reader import choose_sheet
from statements import Finding, InputError, Source, problem, refuse

# In order of preference, where an export has several.
_HEADERS = {
    "date": (
        *("posting date", "gl date", "accounting date", "date", "effective date", "post date"),
        *("posted", "journal date", "transaction date", "entry date", "pstng date", "budat"),
        *("period name", "period", "month"),
    ),
    "account": (
        *("ferc account", "ferc acct", "ferc", "ferc account number", "ferc account no"),
        *("account", "acct", "account number", "account no", "acct no", "account code"),
        *("gl account", "g/l account", "g/l acct", "hkont", "distribution account"),
    ),
    "amount": (
        *("amount in local currency", "amount in company code currency", "amount in lc"),
        *("amt in loc.cur", "dmbtr", "amount", "signed amount", "net amount", "net", "amt"),
        "transaction amount",
    ),
    "debit": (
        *("accounted dr", "accounted debit", "debit", "debits", "debit amount", "dr"),
        *("entered dr", "entered debit"),
    ),
    "credit": (
        *("accounted cr", "accounted credit", "credit", "credits", "credit amount", "cr"),
        *("entered cr", "entered credit"),
    ),
    "side": (
        *("dr/cr", "d/c", "debit/credit", "dr cr", "dc", "side", "debit/credit indicator"),
        *("debit/credit ind", "d/c indicator", "shkzg", "posting key", "bschl"),
    ),
    "description": (
        *("description", "line description", "memo", "text", "narrative", "desc"),
        *("journal description", "explanation", "details", "comment", "memo/description"),
        *("item text", "sgtxt"),
    ),
}
AMOUNTS = ("amount", "debit", "credit")
_PLAIN_SIDES = {"d": 1, "dr": 1, "debit": 1, "c": -1, "cr": -1, "credit": -1}
# SAP writes S and H, or the posting keys of its general ledger.
SIDES = _PLAIN_SIDES | {"s": 1, "40": 1, "h": -1, "50": -1}
_MINUS = re.compile(r"[-(\u2212].*\d|\d.*-")


@dataclass(frozen=True, slots=True)
class JournalLayout:
    """How to read a journal. `header.columns`, by role, has amount or both debit and credit."""

    file: str
    sheet: Sheet
    header: Header
    # The columns that rules name under `where`.
    others: dict[str, int]
    width: int
    style: Style
    shift: int
    remarks: list[Finding]

    @property
    def amounts(self) -> list[str]:
        return [role for role in AMOUNTS if role in self.header.columns]

    @property
    def delimiter(self) -> str:
        return self.sheet.delimiter or ","


def find_layout(sheets: Sequence[Sheet], path: Path, mapping: JournalMap) -> JournalLayout:
    """Find the header and each column's role, or raise InputError."""
    names = {r: (mapping.columns[r],) if r in mapping.columns else _HEADERS[r] for r in _HEADERS}
    fields = [_field(role, headers) for role, headers in names.items()]
    try:
        sheet, found, remarks = choose_sheet(sheets, fields, path)
    except InputError as error:
        if not error.problems[0].message.startswith("No header"):
            raise
        raise InputError(_missing(Source(path.name), "date, account and amount")) from None
    header = _assign(Header(found.row, found.cells, remarks=found.remarks), names, path.name)
    rows = list(filled_rows(sheet))
    titles = [row for row in rows if row.number < header.row]
    body = rows[len(titles) + 1 :]
    _choose_amount_columns(header, body, mapping)
    others = _other_columns(header, mapping)
    refuse(_column_problems(header, mapping, others, path.name))
    amounts = [each for each in fields if each.name in AMOUNTS and each.name in header.columns]
    unit = stated.sheet_unit(path.name, sheet, header, titles, [])
    shifts, unit_remarks = units.field_shifts(amounts, header.units, unit)
    if len({shifts.get(each.name, 0) for each in amounts}) > 1:
        raise units.unclear(Source(path.name, header.row), "Debits and credits differ in unit.")
    texts = (cell_text(row.at(header.columns[each.name])) for row in body for each in amounts)
    widths = Counter(len(row.cells) for row in body).most_common(1)
    return JournalLayout(
        path.name,
        sheet,
        header,
        {name: index for name, index in others.items() if index is not None},
        max(len(header.cells), widths[0][0] if widths else 0),
        Style(decimal_mark(texts, sheet.delimiter), bool(mapping.day_first)),
        max(shifts.values(), default=0),
        [*remarks, *unit_remarks],
    )


def _field(role: str, headers: tuple[str, ...]) -> Field:
    kind = DOLLARS if role in AMOUNTS else MONTH if role == "date" else TEXT
    return Field(role, kind, required=role in ("date", "account"), aliases=headers)


def _assign(header: Header, names: dict[str, tuple[str, ...]], file: str) -> Header:
    texts = [cell_text(cell) for cell in header.cells]
    for role, headers in names.items():
        for name in headers:
            named = [(n, field_named(text, [Field(name, TEXT)])) for n, text in enumerate(texts)]
            if matches := [(index, shift) for index, (found, shift) in named if found]:
                (index, shift), *more = matches
                header.columns[role] = index
                header.twice += [(index, other) for other, _ in more]
                if shift and role in AMOUNTS:
                    header.units[role] = units.StatedUnit(
                        shift, Source(file, header.row, texts[index])
                    )
                break
    return header


def _choose_amount_columns(header: Header, body: Sequence[BodyRow], mapping: JournalMap) -> None:
    """Choose between one column and two, and find any column that marks debits and credits."""
    columns = header.columns
    if "debit" in columns and "credit" in columns and "amount" not in mapping.columns:
        unused = ["amount", "side"]
    else:
        unused = ["debit", "credit"]
        side = columns.get("side") if "side" in mapping.columns else _side_column(header, body)
        if side is None:
            unused.append("side")
        else:
            columns["side"] = side
    for role in unused:
        columns.pop(role, None)


def _side_column(header: Header, body: Sequence[BodyRow]) -> int | None:
    """The column that marks debits and credits, by its header or else by its cells."""
    named, amount = header.columns.get("side"), header.columns.get("amount")
    is_signed = any(_MINUS.search(cell_text(row.at(amount))[:50]) for row in body)
    if named is not None:
        # Beside signed amounts, SAP's codes add nothing, and a reversal's is the wrong way round.
        is_coded = _marks(body, named).isdisjoint(_PLAIN_SIDES)
        return None if is_signed and is_coded else named
    for index in sorted(set(range(len(header.cells))) - set(header.columns.values())):
        marks = _marks(body, index)
        if marks and marks <= _PLAIN_SIDES.keys():
            # An export that is sorted may show only debits at its start.
            is_spelled_out = not is_signed and marks.isdisjoint({"d", "c"})
            if is_spelled_out or len({SIDES[mark] for mark in marks}) == 2:
                return index
    return None


def _marks(body: Sequence[BodyRow], index: int) -> set[str]:
    return {fold(cell_text(row.at(index))) for row in body} - {""}


def _other_columns(header: Header, mapping: JournalMap) -> dict[str, int | None]:
    by_name = {fold(cell_text(cell)): index for index, cell in enumerate(header.cells)}
    return {name: by_name.get(fold(name)) for each in mapping.filters for name in each.where}


def _column_problems(
    header: Header, mapping: JournalMap, others: dict[str, int | None], file: str
) -> list[Finding]:
    source, columns = Source(file, header.row), header.columns
    needed = {"date", "account", *mapping.columns} | (
        {"amount"} if "debit" not in columns else set()
    )
    if any(each.contains for each in mapping.filters):
        needed.add("description")
    texts = [cell_text(cell) for cell in header.cells if cell is not None]
    spare = [
        text for n, text in enumerate(map(cell_text, header.cells)) if n not in columns.values()
    ]
    problems = [
        _missing(source, role, nearest(mapping.columns.get(role, role), spare))
        for role in _HEADERS
        if role in needed and role not in columns
    ]
    for name, index in others.items():
        if index is None or index in (columns.get(role) for role in ("date", "account", *AMOUNTS)):
            message = f"The mapping selects by a column of text, {quoted(name)}, that is not there."
            problems.append(problem("column", source, message, f"It has: {', '.join(texts)}."))
    twice = [first for first, _ in header.twice if first in columns.values()]
    twice += [index for index, count in Counter(columns.values()).items() if count > 1]
    for index in twice:
        message = f"The column {quoted(header.cells[index])} is given twice."
        problems.append(problem("column", source, message, "Give each column its own name."))
    return problems


def _missing(source: Source, role: str, close: str | None = None) -> Finding:
    what = "amount, nor for both debit and credit" if role == "amount" else role
    example = f'{role.partition(",")[0]} = "{close or "Its Header"}"'
    cure = f"Export one, or name it in the mapping, under [columns], as {example}."
    return problem("column", source, f"No column was found for {what}.", cure)
