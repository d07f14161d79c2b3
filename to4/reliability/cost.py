"""M-438 costs (§5), totalled by unit and month."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date

from form1_inputs.common.months import Month, span_text
from form1_inputs.reliability.cost_folder import CostInputs, CostTables, origin_of, read_cost_folder
from form1_inputs.reliability.reader import InputReader
from reports.document import Document
from statements import Book, Column, Finding, Line, Row, Source, Statement, Values, refuse, total
from statements.options import option
from statements.units import dollars
from to4.reliability.contract import NEGATIVE_PAYMENTS, add_capacity_payments, add_energy_payments
from to4.reliability.cost_inputs import CITE, InputLines
from to4.reliability.documents import reliability_document
from to4.reliability.scheduled import add_scheduled_unit
from to4.reliability.unit_days import UnitDay, unit_days

_PARTS = {
    "scheduled_cost": "Scheduled units",
    "contract_energy": "Contract energy payments",
    "contract_capacity": "Contract capacity payments",
}
_COLUMNS = [Column(key, text, citation=CITE) for key, text in (_PARTS | {"cost": "Cost"}).items()]
_READINGS = (
    "Cost is compared with market value for each unit and operating day. An unbroken run is one "
    "start, even past midnight or a month's end. Gas is priced on the day on which it flows."
)
_NEGATIVE = "readings.negative_payments"

# The lines that add up to each of the _PARTS.
_Parts = dict[str, list[Line]]


def cost_document(folder: CostTables, negative_payments: str | None = None) -> Document:
    reader = InputReader()
    inputs = read_cost_folder(folder, reader)
    days = {
        name: unit_days(name, hours, reader) for name, hours in inputs.timelines.items() if hours
    }
    refuse(reader.findings, origin_of(folder))
    book = Book()
    summary = book.statement("Summary", "M-438 Costs")
    by_unit = book.statement("Totals", "Costs by Unit and Month")
    costs = _add_units(book, inputs, days, negative_payments)
    _add_totals(summary, _add_unit_months(by_unit, costs))
    values = Values(book)
    _remark_on_negative_payments(values, reader)
    _remark_on_missing_capacity(inputs, costs, reader)
    months = [month for each in costs.values() for month in each]
    subtitle = f"M-438 Costs, {span_text(sorted(months))}"
    return reliability_document("cost", subtitle, values, reader, ["total_cost"], [_READINGS])


def _add_units(
    book: Book, inputs: CostInputs, days: dict[str, list[UnitDay]], negative_payments: str | None
) -> dict[str, dict[Month, _Parts]]:
    committed = {unit.is_contract for unit in inputs.units if unit.name in days}
    has_scheduled, has_contract = False in committed, True in committed or bool(inputs.payments)
    scheduled = book.statement("Scheduled", "Scheduled Units by Day", used=has_scheduled)
    contract = book.statement("Contract", "Contract Units", used=has_contract)
    lines = InputLines(book.statement("Inputs", "Units, Prices and Weights"), inputs)
    workings = book.statement("Hours", "Hours and Hourly Prices", printed=False, used=has_scheduled)
    if has_scheduled:
        scheduled.note("“Hours” is a sheet of the workbook and the web page; it is not printed.")
    negative = _negative_reading(contract, negative_payments) if True in committed else None
    costs: dict[str, dict[Month, _Parts]] = {}
    for unit in inputs.units:
        name = unit.name
        months: dict[Month, _Parts] = defaultdict(lambda: defaultdict(list))
        if name in days and unit.is_contract and negative is not None:
            daily = add_energy_payments(contract, name, days[name], lines, negative)
            _gather(months, "contract_energy", daily)
        elif name in days:
            daily = add_scheduled_unit(scheduled, workings, name, days[name], lines)
            _gather(months, "scheduled_cost", daily)
        if payments := [each for each in inputs.payments if each.unit == name]:
            for month, line in add_capacity_payments(contract, name, payments).items():
                months[month]["contract_capacity"].append(line)
        if months:
            costs[name] = dict(sorted(months.items()))
    return costs


def _gather(months: dict[Month, _Parts], part: str, daily: Mapping[date, Line]) -> None:
    for day, line in daily.items():
        months[Month.of(day)][part].append(line)


def _negative_reading(sheet: Statement, chosen: str | None) -> Line:
    source = Source(option("negative_payments")) if chosen else Source(text="the default")
    label = "A day's energy payment below zero counts as"
    reading = chosen or NEGATIVE_PAYMENTS[0]
    return sheet.choice(_NEGATIVE, label, NEGATIVE_PAYMENTS, reading, source, CITE)


def _add_unit_months(
    sheet: Statement, costs: dict[str, dict[Month, _Parts]]
) -> dict[str, list[Row]]:
    rows = {}
    for name, months in costs.items():
        ids = ("unit_months", "{row}", "{column}")
        used = {"cost"}.union(*months.values())
        columns = [column for column in _COLUMNS if column.key in used]
        table = sheet.table(name, "Month", columns, ids=ids, subject=name)
        for month, parts in months.items():
            _fill(table.row(str(month), f"{name}.{month}"), parts)
        rows[name] = table.rows
    return rows


def _add_totals(sheet: Statement, unit_months: dict[str, list[Row]]) -> None:
    table = sheet.table("By unit", "Unit", _COLUMNS, ids=("units", "{row}", "{column}"))
    for name, rows in unit_months.items():
        _fill(table.row(name), _parts_of(rows))
    totals = table.row("Total", total=True)
    for key in table.columns:
        totals.line(key, total(table.cells(key)), id=key if key in _PARTS else "total_cost")
    totals["cost"].label = "Total M-438 Cost"
    table = sheet.table("By month", "Month", _COLUMNS, ids=("months", "{row}", "{column}"))
    every_row = [row for rows in unit_months.values() for row in rows]
    for month in sorted({row.label for row in every_row}):
        _fill(table.row(month), _parts_of(row for row in every_row if row.label == month))


def _parts_of(rows: Iterable[Row]) -> _Parts:
    parts: _Parts = defaultdict(list)
    for row in rows:
        for key in _PARTS.keys() & row.cells.keys():
            parts[key].append(row[key])
    return parts


def _fill(row: Row, parts: _Parts) -> None:
    row.line("cost", total([row.line(key, total(parts[key])) for key in _PARTS if key in parts]))


def _remark_on_negative_payments(values: Values, reader: InputReader) -> None:
    if _NEGATIVE not in values:
        return
    other = 1 - values[_NEGATIVE]
    change = Values(values.book, {_NEGATIVE: other})["total_cost"] - values["total_cost"]
    if change:
        message = (
            "Some contract energy payments work out below zero, and §5 does not say whether they "
            f"stop there. With {option('negative_payments')} {NEGATIVE_PAYMENTS[int(other)]}, "
            f"the total cost would change by {dollars(change, 2)}."
        )
        reader.findings.append(Finding("negative_payments", "note", message, citation=CITE))


def _remark_on_missing_capacity(
    inputs: CostInputs, costs: dict[str, dict[Month, _Parts]], reader: InputReader
) -> None:
    for unit in (each for each in inputs.units if each.is_contract):
        months = costs.get(unit.name, {})
        expected = min(months).through(max(months)) if months else []
        lacking = [
            str(each) for each in expected if "contract_capacity" not in months.get(each, {})
        ]
        if lacking or not months:
            message = f"It has no capacity payment for {', '.join(lacking) or 'any month'}."
            cure = "Give each month of its contract a row in capacity.csv."
            reader.findings.warn("capacity", unit.source, message, cure, unit.name)
