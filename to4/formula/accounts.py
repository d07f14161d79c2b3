"""Statements AF and AU by account, where the ledger gives accounts.

The formula takes each item's total. These tables show what it is made of, so an account's amount
is fixed, and what the accounts leave of the total is worked out.
"""

from decimal import Decimal

from form1_inputs.case import Entry
from form1_inputs.case.input_ids import entry_id
from form1_inputs.case.items import ITEMS, Kind
from form1_inputs.case.model import noted_source
from form1_inputs.journal.sources import amounts_by_account
from statements import Column, Line, Role, Row, mean, total
from to4.formula.work import Work

_DEFERRED_TAXES = [item for name, item in ITEMS.items() if name.endswith("_adit")]
_CREDITS = "revenue_credits"
_REST = "Not assigned to an account"


def rows_by_account(entry: Entry) -> tuple[Entry, ...]:
    """An entry as one row for each account, whether typed or imported. Empty if it has none."""
    if entry.parts or entry.account:
        return entry.parts or (entry,)
    return tuple(
        entry.model_copy(update={"account": account, "amount": amount})
        for account, amount in amounts_by_account(entry).items()
    )


def account_label(account: str) -> str:
    """A bare number would be taken for the line number beside it."""
    return f"Account {account}" if account[:1].isdigit() else account


def add_accounts(work: Work) -> None:
    for item in _DEFERRED_TAXES:
        for project in work.inputs.projects if item.by_project else [""]:
            _deferred_taxes(work, item.name, project)
    _revenue_credits(work)


def _deferred_taxes(work: Work, name: str, project: str) -> None:
    item, months = ITEMS[name], work.periods.needed(Kind.TWO_POINT)
    given = {
        month: {row.account: row for row in rows}
        for month in months
        for entry in work.inputs.rows(name, month, project)
        if (rows := rows_by_account(entry))
    }
    if not given:
        return
    subject = ", ".join(filter(None, (item.label, project)))
    columns = [Column(month, f"End of {month}", citation=item.citation) for month in months]
    # An account has an average only where both ends are known by account.
    is_whole = len(given) == len(months)
    columns += [Column("average", "Average", citation=item.citation)] * is_whole
    ids = ("accounts", name, project, "{row}", "{column}")
    table = work.sheets.af.table(
        f"{subject}, by Account", "Account", columns, ids=ids, subject=subject
    )
    for account in sorted({account for rows in given.values() for account in rows}):
        row = table.row(account_label(account), f"account.{account}")
        for month, parts in given.items():
            if account in parts:
                _fixed(row, month, parts[account])
            else:
                row.fixed(month, Decimal(0), "none")
    rest, whole = table.row(_REST, "unassigned"), table.row("Total", "total", total=True)
    for month in months:
        balance = work[entry_id(name, project, month)]
        rest.line(month, balance - total(table.cells(month)) if month in given else balance)
        whole.repeat(month, balance)
    if is_whole:
        for row in table.rows:
            row.line("average", mean(row[month] for month in months))


def _revenue_credits(work: Work) -> None:
    item = ITEMS[_CREDITS]
    entries = work.inputs.rows(_CREDITS, str(work.periods.year))
    whole: dict[str, list[Line]] = {}
    split: list[tuple[Entry, Line]] = []
    for position, entry in enumerate(entries, 1):
        line, rows = work[entry_id(_CREDITS, part=position)], rows_by_account(entry)
        if len(rows) == 1:
            whole.setdefault(rows[0].account, []).append(line)
        else:
            split += [(row, line) for row in rows]
    if not (whole or split):
        return
    columns = [
        Column("of", "Description", None),
        Column("amount", "Amount", citation=item.citation),
    ]
    ids, title = ("accounts", _CREDITS, "{row}"), "Revenue Credits by Account"
    table = work.sheets.au.table(title, "Account", columns, ids=ids, subject=item.label)
    for account in sorted({*whole, *(part.account for part, _ in split)}):
        if lines := whole.get(account):
            row = table.row(account_label(account), f"account.{account}").put(
                of="; ".join(line.label for line in lines)
            )
            row.line("amount", total(lines))
        for part, line in split:
            if part.account == account:
                row = table.row(account_label(account), f"part.{line.number}.{account}")
                _fixed(row.put(of=f"Part of: {line.label}"), "amount", part)
    if split or sum(map(len, whole.values())) < len(entries):
        assigned = total(table.cells("amount"))
        table.row(_REST, "unassigned").line("amount", work[_CREDITS] - assigned)
    table.total_row(["amount"], key="total")


def _fixed(row: Row, column: str, part: Entry) -> None:
    row.input(column, part.amount, noted_source(part), role=Role.FIXED)
