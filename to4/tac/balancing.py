"""The Transmission Revenue Balancing Account, and each January's adjustment (Schedule 3, 8.1)."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from form1_inputs.case import YEAR_BEFORE_CYCLE_1, Entry, MonthRate
from form1_inputs.case.items import ITEMS
from form1_inputs.common.months import Month, span_text
from form1_inputs.tables import InputRow
from form1_inputs.tac.balancing import SEPTEMBER, VOLTAGES, BalancingEntries
from reports.document import Document
from statements import Column, Finding, Line, Row, Source, Statement, Values, total
from statements.units import CENTS
from to4.interest.account import Account, account_columns
from to4.interest.rates import InterestRates
from to4.tac.builder import ChargeBuilder
from to4.tac.cents import cents
from to4.tac.terms import BALANCING

_TITLE = "Transmission Revenue Balancing Account"
_SOURCE = "Balancing account in "
_ENTRIES = (
    Column("returned", "Returned by the adjustment", CENTS),
    Column("credits", "Credits received", CENTS),
    Column("other", "Other entries", CENTS),
)
_CHANGE = Column("change", "Change", CENTS, BALANCING)
_ADJUSTMENT = (
    Column("balance", "Balance on September 30", CENTS, BALANCING),
    Column("forecast_credits", "Next year's credits", CENTS, BALANCING),
    Column("adjustment", "Adjustment", CENTS, BALANCING),
)
_BASIS = (
    "Citations are to Appendix F of the CAISO Tariff, which sets each January's adjustment from "
    "the balance on September 30 and a forecast of the next year's credits. The monthly entries "
    "and the interest, which is the true-up's, are this program's reading: no published account "
    "is known."
)


class BalancingAccount:
    """Keeps each voltage's account. `ledger_rows` are for the filing of `base_year`.

    With no `base_year`, that is the filing which follows the table's last September. The voltages
    that are `unadjusted` have no forecast in that `september`.
    """

    def __init__(
        self,
        entries: BalancingEntries,
        own_rates: Sequence[MonthRate] = (),
        base_year: int | None = None,
    ) -> None:
        self._file = entries.file
        builder = self._builder = ChargeBuilder("trba", _TITLE, entries.remarks)
        builder.basis = [_BASIS]
        builder.particulars.append(("Entries", entries.file))
        self._months = sorted({row["month"] for rows in entries.rows.values() for row in rows})
        sheets = {key: builder.book.statement(key.upper(), _title(key)) for key in entries.rows}
        sheet = builder.book.statement("Interest rates", "Interest Rates")
        self._rates = InterestRates(sheet, self._months, own_rates)
        builder.findings += self._rates.remarks
        # A filing's rates begin in the second January after its Base Period.
        septembers = [each for each in self._months if each.number == SEPTEMBER]
        self.september = (
            Month(base_year + 1, SEPTEMBER) if base_year else max(septembers, default=None)
        )
        chosen = {}
        for voltage, rows in entries.rows.items():
            balances = self._keep(sheets[voltage], voltage, rows)
            adjustments = _adjustments(sheets[voltage], voltage, rows, balances)
            if self.september in adjustments:
                chosen[voltage] = adjustments[self.september]
        self.unadjusted = [voltage for voltage in entries.rows if voltage not in chosen]
        self._results = [self._summarize(voltage, row) for voltage, row in chosen.items()]
        self.ledger_rows = self._ledger_rows(self.september) if self.september and chosen else []
        builder.summary.note(
            "A balance owed to customers is negative, and so is a credit to rates."
        )
        for voltage in self.unadjusted:
            name = VOLTAGES[voltage]
            lacks = f"forecast_credits in {self.september}" if self.september else "September"
            message = f"It has no {lacks} for {name} voltage, so there is no {voltage}_trbaa."
            cure = "Keep the account through September, and give that row the next year's credits."
            builder.findings.warn("forecast", Source(self._file), message, cure)

    def document(self, remarks: Iterable[Finding] = ()) -> Document:
        """The account as a document, whose CSV file has the ledger rows."""
        self._builder.findings += remarks
        rows = [
            {
                "item": each.item,
                "period": each.period,
                "amount": each.amount,
                "source": each.source.text,
            }
            for each in self.ledger_rows
        ]
        subtitle, data = span_text(self._months), {"ledger_rows": rows}
        return self._builder.finish(subtitle, self._results, data, records=rows or None)

    def _keep(self, sheet: Statement, voltage: str, rows: Sequence[InputRow]) -> dict[Month, Line]:
        """Add the months, and return the balance at the end of each."""
        first, last, subject = rows[0], rows[-1]["month"], _title(voltage)
        before: Month = first["month"] - 1
        id, label = f"opening_balance.{voltage}", f"{subject} balance on {before.last_day}"
        opening = sheet.input(id, label, first["opening_balance"], first.source, unit=CENTS)
        if opening.given and not before.ends_quarter:
            message = (
                "The account opens within a quarter, and all its opening balance bears interest."
            )
            self._builder.findings.note("interest", first.source, message)
        given = [each for each in _ENTRIES if any(row[each.key] is not None for row in rows)]
        columns, ids = [*given, _CHANGE, *account_columns(CENTS)], ("{row}", "{column}", voltage)
        table = sheet.table("", "Month", columns, ids=ids, subject=subject)
        account, balances = Account(self._rates, opening), {}
        for entry in rows:
            row = table.row(str(entry["month"]))
            returned, received, *other = (
                row.input(each.key, entry[each.key], entry.source)
                for each in given
                if entry[each.key] is not None
            )
            change = row.line("change", total([returned - received, *other]))
            balances[entry["month"]] = account.post(row, entry["month"], change)
        table.total_row([*(each.key for each in given), "change", "interest"])
        id, label = f"balance.{voltage}", f"{subject} balance on {last.last_day}"
        self._builder.summary.line(id, label, balances[last], BALANCING, CENTS)
        return balances

    def _summarize(self, voltage: str, row: Row) -> Line:
        sheet, item = self._builder.summary, ITEMS[f"{voltage}_trbaa"]
        sheet.heading(f"{_title(voltage)} from {row.label}")
        sheet.repeat(row["balance"], "Balance on September 30")
        sheet.repeat(row["forecast_credits"], "Less: Next year's credits")
        return sheet.line(item.name, item.label, row["adjustment"], BALANCING, CENTS, total=True)

    def _ledger_rows(self, september: Month) -> list[Entry]:
        builder, base_year = self._builder, september.year - 1
        is_made_up = any(each.check == "illustrative" for each in builder.findings)
        text = f"{_SOURCE}{self._file} on {september.last_day}{' (illustrative)' * is_made_up}"
        cycle = base_year - YEAR_BEFORE_CYCLE_1
        title = (
            f"Ledger rows for Cycle {cycle}, dated by its Base Period"
            if cycle > 0
            else "Ledger rows"
        )
        columns = [Column("period", "Period", None), Column("amount", "Amount", CENTS)]
        table = builder.summary.table(title, "Item", columns, ids=("TAC:ledger", "{row}"))
        values, rows = Values(builder.book), []
        for line in self._results:
            table.row(line.id).put(period=str(base_year)).repeat("amount", line)
            amount = values[line.id]
            source = Source(text=f"{text}{_giving(amount)}")
            rows.append(Entry(item=line.id, period=str(base_year), amount=amount, source=source))
        return rows


def is_from_account(entry: Entry) -> bool:
    """Whether a ledger's row is one of an account's, and its amount has not been edited since."""
    text = entry.source.text
    return text.startswith(_SOURCE) and text.endswith(_giving(entry.amount))


def _adjustments(
    sheet: Statement, voltage: str, rows: Sequence[InputRow], balances: Mapping[Month, Line]
) -> dict[Month, Row]:
    """Add the adjustment of each September that has a forecast."""
    forecasts = {each["month"]: each for each in rows if each["forecast_credits"] is not None}
    if not forecasts:
        return {}
    ids = ("{row}", "{column}", voltage)
    table = sheet.table("Adjustments", "Effective", _ADJUSTMENT, ids=ids, subject=_title(voltage))
    found = {}
    for september, entry in forecasts.items():
        row = found[september] = table.row(str(Month(september.year + 1, 1).first_day))
        balance = row.line("balance", balances[september])
        forecast = row.input("forecast_credits", entry["forecast_credits"], entry.source)
        row.line("adjustment", cents(balance - forecast))
    return found


def _giving(amount: Decimal) -> str:
    return f", giving {amount:.2f}"


def _title(voltage: str) -> str:
    return f"{VOLTAGES[voltage].capitalize()} Voltage"
