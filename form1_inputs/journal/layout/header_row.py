"""Finding an export's header, of one row or two, and the role of each of its columns."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from form1_inputs.common.names import fold
from form1_inputs.journal.days import Timing, When, day_or_none
from form1_inputs.journal.layout.header_words import (
    NAMES,
    UNSTATED,
    MoneyHeader,
    key_of,
    money_header,
    word_set,
    words_of,
)
from form1_inputs.journal.periods import WHOLE_YEAR
from form1_inputs.tables import Sheet, Style
from form1_inputs.tables.body import BodyRow
from form1_inputs.tables.cells import cell_text
from form1_inputs.tables.dates import is_month_name
from form1_inputs.tables.units import split_unit

_DEEPEST_HEADER = 100
_LOWER_WORDS = word_set("debit credit balance actual budget variance amount activity")
_MAPPED_SIDES = {"amount": 0, "debit": 1, "credit": -1}
_FEW_PERIODS = 3


@dataclass(slots=True)
class ExportHeader:
    """Rows count from 1, and columns from 0. `row` is the header's last."""

    first_row: int
    row: int
    texts: list[str]
    roles: dict[str, int] = field(default_factory=dict)
    money: dict[int, MoneyHeader] = field(default_factory=dict)

    @property
    def across(self) -> dict[int, MoneyHeader]:
        """The columns that each hold one period's amounts."""
        return {n: e for n, e in self.money.items() if e.period and e.stage != "beginning"}

    @property
    def has_time(self) -> bool:
        return bool(self.roles.keys() & {"date", "period"})

    def when(self, row: BodyRow) -> When:
        places = (self.roles.get(role) for role in When._fields)
        return When(*(None if index is None else cell_text(row.at(index)) for index in places))

    @property
    def rank(self) -> int:
        """How surely this is the header: 3 with accounts, 2 where they are headings, or less."""
        if self.money and "account" in self.roles:
            return 3
        known = {*self.roles.values(), *self.money}
        is_known = all(n in known for n, text in enumerate(self.texts) if text)
        has_labels = "name" in self.roles or "description" in self.roles or not self.texts[0]
        is_plain = any(not each.period for each in self.money.values())
        if self.money and ((self.has_time and is_plain) or (is_known and has_labels)):
            return 2
        return int(bool(self.roles))


def find_export_header(sheet: Sheet, named: Mapping[str, str]) -> ExportHeader | None:
    """The first row that has accounts and amounts, or else the one that comes nearest."""
    best = None
    for header in _candidates(sheet, named):
        if header.rank == 3:
            return header
        if header.rank > (best.rank if best else 0) or (
            best and header.rank == best.rank == 1 and len(header.roles) > len(best.roles)
        ):
            best = header
    return best


def _candidates(sheet: Sheet, named: Mapping[str, str]) -> Iterator[ExportHeader]:
    numbers = [n for n, row in enumerate(sheet.rows[: 10 * _DEEPEST_HEADER], 1) if any(row)]
    for number in numbers[:_DEEPEST_HEADER]:
        upper, lower = (
            [cell_text(cell) for cell in row]
            for row in (sheet.rows[number - 1], *(sheet.rows[number : number + 1] or [[]]))
        )
        if joined := _joined(upper, lower):
            header = _read(ExportHeader(number, number + 1, joined), named)
            below = [
                n
                for n, text in enumerate(lower)
                if joined[n] != text and (_is_lower(text) or money_header(text))
            ]
            if below and all(n in header.money or not _is_actual(joined[n]) for n in below):
                yield header
        yield _read(ExportHeader(number, number, upper), named)


def _is_actual(text: str) -> bool:
    return not re.search("budget|variance|forecast|plan|prior", text, re.IGNORECASE)


def _is_lower(text: str) -> bool:
    """Whether a header may stand under another that spans it, as Debit does under a month."""
    words = set(words_of(text))
    return is_month_name(text) or (bool(words) and words <= _LOWER_WORDS)


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[str] | None:
    """Two rows as one header, if the lower only divides or completes the upper."""
    is_scenario = any(not _is_actual(text) for text in upper) and "actual" in map(key_of, upper)
    if not is_scenario and (
        not any(map(_is_lower, lower)) or any(re.search(r"\d", text) for text in lower)
    ):
        return None
    texts, spanning = [], ""
    for index, (above, below) in enumerate(zip_longest(upper, lower, fillvalue="")):
        if index and (_is_lower(below) or (is_scenario and money_header(below))):
            spanning = above or spanning
            texts.append(f"{spanning} {below}".strip())
        else:
            spanning = ""
            both = f"{above} {below}".strip()
            is_name = any(key_of(both) in map(key_of, names) for names in NAMES.values())
            texts.append(both if is_name or not below else below)
    return texts


def _read(header: ExportHeader, named: Mapping[str, str]) -> ExportHeader:
    texts = header.texts
    keys = [key_of(text) for text in texts]
    places = {
        role: n
        for role, name in named.items()
        for n, text in reversed(list(enumerate(texts)))
        if fold(name) in (fold(text), fold(split_unit(text[:200])[0]))
    }
    header.roles = {r: n for r, n in places.items() if r not in (*_MAPPED_SIDES, "balance")}
    for role, names in NAMES.items():
        # "Period Year" is a year only beside a period's number.
        wanted = [key_of(n) for n in names if not (role == "period" and n == "period year")]
        taken = {*header.roles.values(), *places.values()}
        found = (n for key in wanted for n, own in enumerate(keys) if own == key and n not in taken)
        if role not in named and (index := next(found, None)) is not None:
            header.roles[role] = index
    if "period" not in header.roles and keys[header.roles.get("year", 0)] == "periodyear":
        header.roles["period"] = header.roles.pop("year")
    if "date" in named and "period" not in named:
        header.roles.pop("period", None)
    _read_money(header, places, is_named=bool(named.keys() & _MAPPED_SIDES))
    return header


def _read_money(header: ExportHeader, places: Mapping[str, int], *, is_named: bool) -> None:
    taken = {*header.roles.values(), *places.values()}
    for index, text in enumerate(header.texts):
        found = None if index in taken else money_header(text)
        if not found or (is_named and found.stage not in ("balance", "beginning")):
            continue
        if not found.period or day_or_none(When(None, "2000", found.period), Timing(), Style()):
            header.money[index] = found
    _drop_stray_periods(header)
    for role, index in places.items():
        if role in (*_MAPPED_SIDES, "balance"):
            own = money_header(header.texts[index])
            stage = own.stage if own and own.stage != "total" else "amount"
            shift = split_unit(header.texts[index][:200])[1]
            side = _MAPPED_SIDES.get(role, 0)
            stage = "balance" if role == "balance" else stage
            header.money[index] = MoneyHeader(stage, side, UNSTATED, shift, "", 0)


def _drop_stray_periods(header: ExportHeader) -> None:
    """Take "Amount 2" for no period, and a year among months for their total."""
    across = header.across
    years = {n for n, e in across.items() if WHOLE_YEAR.fullmatch(e.period)}
    numbered = {n for n, each in across.items() if each.period.isdigit()} - years
    stray = numbered if len(numbered) < _FEW_PERIODS else set()
    if header.has_time and len(across) < len(header.money):
        stray = set(across)
    elif len(years) < len(across.keys() - stray):
        for n in years:
            header.money[n] = MoneyHeader("total", 0, UNSTATED, across[n].shift, "", 1)
    for index in stray:
        del header.money[index]
