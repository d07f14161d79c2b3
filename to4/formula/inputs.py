"""Form 1 and ledger figures as lines, each averaged or added as its kind says."""

from dataclasses import replace
from decimal import Decimal

from form1_inputs.case import Case, Entry
from form1_inputs.case.input_ids import entry_id
from form1_inputs.case.items import Item, Kind
from form1_inputs.case.model import noted_source
from statements import NOT_PROVIDED, Column, Line, Row, Source, Statement, mean, total
from statements.units import DOLLARS, MWH
from to4.formula.layout import Sheets
from to4.formula.periods import Periods


class ItemLines:
    """Lays out the work papers of balances and lists; `put` shows an item on a statement.

    The case must have been validated: here, an item that is absent is an optional one.
    """

    def __init__(self, case: Case, periods: Periods, sheets: Sheets) -> None:
        self._periods = periods
        self._items = case.items
        self._entries = case.entries()
        self._lines: dict[str, Line] = {}
        named = (project for _, _, project in self._entries if project)
        forecast = (row.project for row in case.forecast if row.kind.startswith("incentive"))
        self.projects = sorted({*case.incentives, *named, *forecast})
        for project in ["", *self.projects]:
            self._monthly(sheets.monthly_balances, project)
            self._two_point(sheets.two_point_balances, project)
        self._itemized(sheets.itemized)

    def entry(self, name: str, project: str = "") -> Entry | None:
        """An item's row for the end of the Base Period."""
        kind = self._items[name].kind if name in self._items else Kind.ANNUAL
        rows = self._entries.get((name, self._periods.needed(kind)[-1], project))
        return rows[0] if rows else None

    def rows(self, name: str, period: str, project: str = "") -> list[Entry]:
        """An item's rows in force for one period."""
        return self._entries.get((name, period, project), [])

    def put(self, sheet: Statement, name: str, *, less: bool = False) -> Line:
        """Show an item: as an input the first time, and as a repeat once it has a place."""
        item = self._items[name]
        label = f"Less: {item.label}" if less else item.label
        if name in self._lines:
            return sheet.repeat(self._lines[name], label)
        unit = MWH if name == "gross_load_mwh" else DOLLARS
        amount, source = _given(self.entry(name))
        self._lines[name] = sheet.input(name, label, amount, source, item.citation, unit)
        return self._lines[name]

    def put_cell(self, row: Row, name: str, project: str = "", *, column: str = "") -> Line:
        """Show an item in a row, by default in the column of the same name."""
        id, column = entry_id(name, project), column or name
        if id in self._lines:
            return row.repeat(column, self._lines[id])
        self._lines[id] = row.input(column, *_given(self.entry(name, project)), id=id)
        return self._lines[id]

    def register(self, line: Line) -> None:
        """Let `put` show a total worked out elsewhere, which has the item's name as its id."""
        self._lines[line.id] = line

    def _provided(self, kind: Kind, project: str) -> list[Item]:
        items = (item for item in self._items.values() if item.kind is kind)
        return [item for item in items if self.entry(item.name, project)]

    def _balance(self, row: Row, column: str, item: Item, project: str, month: str) -> Line:
        amount, source = _given(self._entries[item.name, month, project][0])
        line = row.input(column, amount, source, id=entry_id(item.name, project, month))
        return _titled(line, item, project, month)

    def _average(
        self, row: Row, column: str, item: Item, project: str, balances: list[Line]
    ) -> None:
        line = row.line(column, mean(balances), id=entry_id(item.name, project))
        self._lines[line.id] = _titled(line, item, project, "average")

    def _monthly(self, sheet: Statement, project: str) -> None:
        items = self._provided(Kind.MONTHLY, project)
        if not items:
            return
        columns = [Column(item.name, item.label, citation=item.citation) for item in items]
        table = sheet.table(project, "End of month", columns)
        for month in self._periods.needed(Kind.MONTHLY):
            row = table.row(month)
            for item in items:
                self._balance(row, item.name, item, project, month)
        row = table.row("13-month average", total=True)
        for item in items:
            self._average(row, item.name, item, project, table.cells(item.name))

    def _two_point(self, sheet: Statement, project: str) -> None:
        items = self._provided(Kind.TWO_POINT, project)
        if not items:
            return
        months = self._periods.needed(Kind.TWO_POINT)
        columns = [Column(month, f"End of {month}") for month in months]
        columns += [Column("average", "Average"), Column("tariff", "Tariff", None)]
        table = sheet.table(project, "Balance", columns)
        for item in items:
            row = table.row(item.label).put(tariff=item.citation)
            balances = [self._balance(row, month, item, project, month) for month in months]
            self._average(row, "average", item, project, balances)

    def _itemized(self, sheet: Statement) -> None:
        for item in self._provided(Kind.ANNUAL_LIST, ""):
            sheet.heading(item.label)
            entries = self._entries[item.name, str(self._periods.year), ""]
            rows = [
                sheet.input(
                    entry_id(item.name, part=position),
                    entry.note or f"{item.label}, item {position}",
                    entry.amount,
                    _with_accounts(entry.source, entry),
                    item.citation,
                )
                for position, entry in enumerate(entries, 1)
            ]
            label = f"Total {item.label}"
            self.register(sheet.line(item.name, label, total(rows), item.citation, total=True))
        if not sheet.blocks:
            sheet.note("The case has no itemized amounts.")


def _given(entry: Entry | None) -> tuple[Decimal, Source]:
    if entry is None:
        return Decimal(0), NOT_PROVIDED
    return entry.amount, _with_accounts(noted_source(entry), entry)


def _with_accounts(source: Source, entry: Entry) -> Source:
    accounts = [row.account for row in entry.parts or [entry] if row.account]
    named = f"account{'s' * (len(accounts) > 1)} {', '.join(accounts)}" if accounts else ""
    return replace(source, text="; ".join(filter(None, (source.text, named))))


def _titled(line: Line, item: Item, project: str, part: str) -> Line:
    line.label = ", ".join(filter(None, (item.label, project, part)))
    line.citation = item.citation
    return line
