"""The ledger's `account` column, by which one amount may be given in several rows."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from form1_inputs.case.items import Item, Kind
from form1_inputs.case.model import Entry, EntryKey
from form1_inputs.tables import TEXT, Field, InputRow, repeated
from form1_inputs.tables.rows import first_of_each
from statements import Findings
from statements.arithmetic import exact_sum

ACCOUNT = Field(
    "account",
    TEXT,
    required=False,
    aliases=("ferc account", "account number", "account no", "acct"),
)
_KEY = ("item", "period", "project")


def without_repeats(rows: Sequence[InputRow], findings: Findings) -> list[InputRow]:
    """Refuse a second row for one amount, unless each has an account number of its own."""

    def key(row: InputRow) -> EntryKey:
        return row["item"], row["period"], row["project"]

    def is_numbered(row: InputRow) -> bool:
        return any(map(str.isdigit, row["account"]))

    by_account = {key(row): row for row in reversed(rows) if is_numbered(row)}
    parts, wholes = [row for row in rows if is_numbered(row)], []
    for row in (row for row in rows if not is_numbered(row)):
        if other := by_account.get(key(row)):
            message = f"This row has no account number, and row {other.source.row} has one."
            cure = "Give it its account, or remove it if it is the total: the accounts are added."
            findings.error("duplicate", row.source, message, cure, row["item"])
        else:
            wholes.append(row)
    findings += [*repeated(wholes, *_KEY), *repeated(parts, *_KEY, "account")]
    return [*first_of_each(wholes, *_KEY), *first_of_each(parts, *_KEY, "account")]


def added_by_account(entries: Sequence[Entry], items: Mapping[str, Item]) -> tuple[Entry, ...]:
    """Make one entry of each amount's rows, in the place of the first. A list's rows stay apart."""
    groups: dict[EntryKey | int, list[Entry]] = {}
    for position, entry in enumerate(entries):
        is_part = entry.account and items[entry.item].kind is not Kind.ANNUAL_LIST
        groups.setdefault(entry.key if is_part else position, []).append(entry)
    return tuple(_added(rows) if rows[1:] else rows[0] for rows in groups.values())


def _added(rows: Sequence[Entry]) -> Entry:
    first = rows[0]
    whole = {
        "amount": exact_sum(*(row.amount for row in rows)),
        "account": "",
        "note": _joined(row.note for row in rows),
        "source": replace(first.source, text=_joined(row.source.text for row in rows)),
        "parts": tuple(rows),
    }
    return first.model_copy(update=whole)


def _joined(texts: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, texts)))
