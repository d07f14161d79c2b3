"""Charges for usage at the published rates (§8), and the exemption of §4."""

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from form1_inputs.common.months import span_text
from form1_inputs.common.names import fold
from form1_inputs.reliability.reader import InputReader
from form1_inputs.reliability.usage import CENTS_PER_KWH, RateSchedule, Usage, read_usage
from reports.document import Document
from statements import (
    Book,
    Column,
    CurableError,
    Line,
    Role,
    Source,
    Statement,
    Values,
    refuse,
    total,
)
from statements.units import CENTS, COUNT
from to4.reliability.documents import reliability_document, section
from to4.reliability.schedules import RATE, PublishedRates, is_contract, per, rate_lines

_CITE = section(8)
_MOST_IN_SUMMARY = 40
_EXEMPT = "exempt as a Participating TO, §4"
_CHARGE = Column("charge", "Charge", CENTS, _CITE)
_COLUMNS = [
    Column("schedule", "Schedule", None),
    Column("month", "Month", None),
    Column("quantity", "Usage", COUNT, _CITE),
    Column("per", "In", None),
    Column("rate", "Rate, $", RATE, _CITE),
    _CHARGE,
]


@dataclass(frozen=True, slots=True)
class Bill:
    """A row of usage with its rate. An exempt customer's has no `quantity`."""

    usage: Usage
    schedule: RateSchedule
    quantity: Decimal | None

    @property
    def key(self) -> str:
        parts = self.usage.customer, self.schedule.name, str(self.usage.month)
        return ".".join(filter(None, parts))


def bill_document(path: Path, own_rates: Path | None = None) -> Document:
    reader = InputReader()
    usage = read_usage(path, reader)
    published = PublishedRates(own_rates, reader)
    is_readable = own_rates is None or reader.has_no_errors(own_rates.name)
    bills = _bills(usage, published, reader) if is_readable else []
    refuse(reader.findings)
    book = Book()
    summary = book.statement("Summary", "Charges")
    sheet = summary if len(bills) <= _MOST_IN_SUMMARY else book.statement("Bills", "Each Bill")
    used = {each.schedule for each in bills if each.quantity is not None}
    rates = rate_lines(
        book.statement("Rates", "Rates Applied", used=bool(used)),
        sorted(used, key=lambda each: (each.source.row, each.name)),
    )
    _add_totals(summary, _add_bills(sheet, bills, rates))
    months = [each.month for each in usage]
    subtitle = f"Charges, {span_text(sorted(months))}"
    return reliability_document("bill", subtitle, Values(book), reader, ["total_charge"])


def _bills(usage: list[Usage], published: PublishedRates, reader: InputReader) -> list[Bill]:
    bills: dict[str, Bill] = {}
    for each in usage:
        try:
            bill = _bill(each, published)
        except CurableError as error:
            reader.reject(each.source, error.reason, error.cure, each.customer)
            continue
        first = bills.setdefault(fold(bill.key), bill)
        if first is not bill:
            message = f"Row {first.usage.source.row} has the same customer, schedule and month."
            cure = "Add the rows together, or name each customer or meter."
            reader.reject(each.source, message, cure, each.customer)
        _check_own_rate(bill, published, reader)
    return list(bills.values())


def _bill(usage: Usage, published: PublishedRates) -> Bill:
    schedule = published.find(usage.schedule, usage.month)
    if usage.is_participating_to:
        if not is_contract(schedule):
            reason = f"§4 exempts only its contract customers, and {schedule.name} is not one."
            raise CurableError(reason, "Clear participating_to.")
        return Bill(usage, schedule, None)
    schedule = published.priced(schedule)
    column = "contract_kw" if is_contract(schedule) else "kwh"
    quantity = usage.contract_kw if is_contract(schedule) else usage.kwh
    if quantity is None:
        reason = f"{schedule.name} is billed per {per(schedule)}, and the row has no {column}."
        raise CurableError(reason, f"Give its {column}.")
    return Bill(usage, schedule, quantity)


def _check_own_rate(bill: Bill, published: PublishedRates, reader: InputReader) -> None:
    usage = bill.usage
    for own in published.listed(usage.customer, usage.month):
        if own.unit != CENTS_PER_KWH and own.name != bill.schedule.name:
            message = f"It is billed on {bill.schedule.name}, but the tariff lists it by name."
            cure = f"Check that its schedule is not {own.name}."
            reader.findings.warn("schedule", usage.source, message, cure, usage.customer)


def _add_bills(
    sheet: Statement, bills: list[Bill], rates: dict[RateSchedule, Line]
) -> dict[str, list[Line]]:
    """Lay out the bills group by group, so that each group's sum is of one range."""
    groups: dict[str, list[Bill]] = {}
    for bill in bills:
        groups.setdefault(bill.schedule.group, []).append(bill)
    table = sheet.table("", "Customer", _COLUMNS, ids=("bills", "{row}", "{column}"), named=False)
    charges: dict[str, list[Line]] = {group: [] for group in groups}
    for bill in (bill for members in groups.values() for bill in members):
        usage, schedule = bill.usage, bill.schedule
        row = table.row(usage.customer or schedule.name, bill.key)
        row.put(schedule=schedule.name, month=str(usage.month))
        if bill.quantity is None:
            source = Source(usage.source.file, usage.source.row, _EXEMPT)
            charge = row.put(per="exempt").input("charge", Decimal(0), source, role=Role.FIXED)
        else:
            quantity = row.put(per=per(schedule)).input("quantity", bill.quantity, usage.source)
            charge = row.line("charge", quantity * row.repeat("rate", rates[schedule]))
        charges[schedule.group].append(charge)
    return charges


def _add_totals(sheet: Statement, charges: dict[str, list[Line]]) -> None:
    table = sheet.table("", "Group", [_CHARGE], ids=("groups", "{row}", "{column}"))
    for group, lines in charges.items():
        table.row(group).line("charge", total(lines))
    row = table.row("Total", total=True)
    row.line("charge", total(table.cells("charge")), id="total_charge").label = "Total Charge"
