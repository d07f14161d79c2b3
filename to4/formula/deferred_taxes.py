"""The work paper of excess and deficient deferred taxes, from opening to closing (Order 864).

A case may itemize them. A total that the ledger does not give is then the sum of its parts. One
that it does give is the one used, and the work paper shows what the parts leave over.
"""

from form1_inputs.case.input_ids import amortization_item, entry_id
from form1_inputs.case.items import DEFERRED_TAX_BALANCES, ITEMS
from statements import Column, Expr, Line, Row, Statement, mean, total
from to4.formula.work import Work

AMORTIZATION = "excess_deferred_tax_amortization"
UNEXPLAINED = "deferred_taxes.net.unexplained"
_CITE = "Order 864"
_ENDS = ("opening", "closing")
_AMOUNTS = ("opening", "amortization", "unexplained", "closing")


def add_deferred_taxes(work: Work) -> None:
    if work.sheets.deferred_taxes:
        _RollForward(work, work.sheets.deferred_taxes)


class _RollForward:
    def __init__(self, work: Work, sheet: Statement) -> None:
        self._work = work
        self._sheet = sheet
        self._months = {"opening": str(work.periods.opening), "closing": str(work.periods.closing)}
        sheet.note(
            "Balances are transmission's, without gross-up. The rate base takes the mean of "
            "opening and closing. What amortization does not explain is a remeasurement, a "
            "transfer or an error; an increase is positive."
        )
        # The total row of each balance that has parts.
        self._itemized = {
            balance: self._add_parts(balance)
            for balance in DEFERRED_TAX_BALANCES
            if any(part.balance == balance for part in work.case.deferred_taxes.values())
        }
        self._add_totals()

    def _columns(self) -> list[Column]:
        headings = (
            f"End of {self._months['opening']}",
            "Less: amortization",
            "Not explained by amortization",
            f"End of {self._months['closing']}",
        )
        return [Column(*each, citation=_CITE) for each in zip(_AMOUNTS, headings, strict=True)]

    def _add_parts(self, balance: str) -> Row:
        work, title = self._work, ITEMS[DEFERRED_TAX_BALANCES[balance]].label
        columns = [Column("period", "Amortization period", None), *self._columns()]
        ids = ("deferred_taxes", balance, "{row}", "{column}")
        table = self._sheet.table(title, "Item", columns, ids=ids, subject=balance)
        for is_protected, group in ((True, "Protected"), (False, "Unprotected")):
            rows = []
            for name, part in work.case.deferred_taxes.items():
                if (part.balance, part.protected) != (balance, is_protected):
                    continue
                item, amortization = part.items(name)
                row = table.row(item.label, name).put(period=_in_words(part.amortization_period))
                for end in _ENDS:
                    row.repeat(end, work[entry_id(name, part=self._months[end])])
                line = work.inputs.put_cell(row, amortization_item(name), column="amortization")
                line.label = amortization.label
                rows.append(_with_unexplained(row))
            if rows:
                subtotal = table.row(f"Total {group}", f"total.{group.lower()}", total=True)
                for column in _AMOUNTS:
                    subtotal.line(column, total(row[column] for row in rows))
        subtotals = [row for row in table.rows if row.is_total]
        whole = table.row("Total Itemized", "total.itemized", total=True)
        for column in _AMOUNTS:
            whole.line(column, total(row[column] for row in subtotals))
        return whole

    def _add_totals(self) -> None:
        work = self._work
        ids = ("deferred_taxes", "{row}", "{column}")
        table = self._sheet.table("Totals in the formula", "Balance", self._columns(), ids=ids)
        rows = {}
        for balance, name in DEFERRED_TAX_BALANCES.items():
            if work.inputs.entry(name) or balance in self._itemized:
                rows[balance] = self._fill_balance(table.row(ITEMS[name].label, balance), balance)
        net = table.row("Net Liability, Excess less Deficient", "net", total=True)
        for end in _ENDS:
            net.line(end, _net(rows, end))
        is_summed = bool(self._itemized) and not work.inputs.entry(AMORTIZATION)
        if is_summed:
            self._register(net.line("amortization", _net(rows, "amortization"), id=AMORTIZATION))
        else:
            self._register(work.inputs.put_cell(net, AMORTIZATION, column="amortization"))
        _with_unexplained(net)
        given = [name for name in DEFERRED_TAX_BALANCES.values() if work.inputs.entry(name)]
        if self._itemized and (given or not is_summed):
            rest = table.row("Of which not itemized", "not_itemized")
            for column in ("opening", "amortization", "closing"):
                rest.line(column, net[column] - _net(self._itemized, column))
        for balance, row in rows.items():
            name = DEFERRED_TAX_BALANCES[balance]
            if name not in given:
                label = f"{ITEMS[name].label}, average"
                average = self._sheet.line(name, label, mean(row[end] for end in _ENDS), _CITE)
                work.inputs.register(average)

    def _fill_balance(self, row: Row, balance: str) -> Row:
        name, parts = DEFERRED_TAX_BALANCES[balance], self._itemized.get(balance)
        for end in _ENDS:
            id = entry_id(name, part=self._months[end])
            if parts is None or self._work.inputs.entry(name):
                row.repeat(end, self._work[id])
            else:
                row.line(end, parts[end], id=id)
        if parts:
            row.repeat("amortization", parts["amortization"])
            _with_unexplained(row)
        return row

    def _register(self, line: Line) -> None:
        line.label, line.citation = ITEMS[line.id].label, ITEMS[line.id].citation
        self._work.inputs.register(line)


def _with_unexplained(row: Row) -> Row:
    row.line("unexplained", row["closing"] - (row["opening"] - row["amortization"]))
    return row


def _net(rows: dict[str, Row], column: str) -> Expr:
    """Excess less deficient, of the rows that have the column."""
    lines = {balance: row[column] for balance, row in rows.items() if column in row.cells}
    if len(lines) == 1:
        return lines["excess"] if "excess" in lines else -lines["deficient"]
    return lines["excess"] - lines["deficient"]


def _in_words(period: str) -> str:
    is_years = period.replace(".", "", 1).isdecimal()
    return f"{period} {'year' if period == '1' else 'years'}" if is_years else period
