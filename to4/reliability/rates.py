"""The revenue requirement (§6), the rates that recover it, and their proof of revenue."""

from decimal import Decimal
from pathlib import Path

from form1_inputs.reliability.classes import CustomerClass, read_classes
from form1_inputs.reliability.reader import InputReader
from reports.document import Document
from statements import Book, Column, Line, Row, Statement, Table, Unit, Values, refuse, rounded
from statements.options import option
from statements.units import COUNT, PERCENT, dollars
from to4.reliability.documents import reliability_document, section
from to4.reliability.fees import FeeRates, Fees, OptionFigure

# Section 8 prints every rate to a thousandth of a cent.
PUBLISHED_DECIMALS = 5
_CITE = section(6)
_NOTABLE_ROUNDING = Decimal("0.05")
_ALLOCATION = [
    Column("share", "Share", PERCENT, _CITE),
    Column("before_fees", "Requirement before fees", citation=_CITE),
    Column("franchise_fees", "Franchise fees", citation=_CITE),
    Column("uncollectibles", "Uncollectibles", citation=_CITE),
    Column("requirement", "Revenue requirement", citation=_CITE),
]


def rates_document(
    path: Path,
    forecast: OptionFigure,
    balance: OptionFigure,
    fee_rates: FeeRates,
    decimals: int = PUBLISHED_DECIMALS,
) -> Document:
    reader = InputReader()
    classes = read_classes(path, reader)
    fee_rates.check(reader)
    if forecast.value < 0:
        reader.reject(forecast.source, "The forecast cost is negative.", "Give zero or more.")
    refuse(reader.findings)
    book = Book()
    summary = book.statement("Summary", "Revenue Requirement and Rates")
    base = _before_fees(summary, forecast, balance)
    sheet = book.statement("Allocation", "Revenue Requirement by Class")
    allocation = _allocate(sheet, classes, base, Fees(sheet, fee_rates))
    sheet = book.statement("Proof", "Rates and Proof of Revenue")
    proof = _design(sheet, classes, allocation, decimals)
    _summarize(summary, base, allocation, proof)
    values = Values(book)
    for each, row in zip(classes, proof.rows, strict=False):
        _remark_on_rounding(each, row, values, reader)
    subtitle = "Revenue Requirement, Rates and Proof of Revenue"
    return reliability_document("rates", subtitle, values, reader, ["revenue_requirement"])


def _before_fees(sheet: Statement, forecast: OptionFigure, balance: OptionFigure) -> Line:
    cost = sheet.input("forecast_cost", "Forecast Cost", forecast.value, forecast.source, _CITE)
    label = "Recorded Balance of the Balancing Account"
    recorded = sheet.input("balance", label, balance.value, balance.source, _CITE)
    label = "Revenue Requirement before Fees"
    return sheet.line("requirement_before_fees", label, cost + recorded, _CITE, total=True)


def _allocate(sheet: Statement, classes: list[CustomerClass], base: Line, fees: Fees) -> Table:
    table = sheet.table("Allocation", "Class", _ALLOCATION, ids=("classes", "{row}", "{column}"))
    for each in classes:
        row = table.row(each.name)
        amount = row.line("before_fees", base * row.input("share", each.share, each.source))
        franchise = row.line("franchise_fees", amount * fees.franchise)
        unpaid = row.line("uncollectibles", amount * fees.uncollectible if each.is_end_use else 0)
        row.line("requirement", amount + franchise + unpaid)
    table.total_row(table.columns)
    sheet.note("Uncollectibles are charged to end-use classes only.")
    return table


def _design(
    sheet: Statement, classes: list[CustomerClass], allocation: Table, decimals: int
) -> Table:
    has_capacity = any(each.determinant == "contract_kw" for each in classes)
    columns = [
        Column("to_recover", "Revenue requirement", citation=_CITE),
        *([Column("contract_kw", "Contract kW", Unit("kW"), _CITE)] if has_capacity else []),
        Column("determinant", "Billing determinant", COUNT, _CITE),
        Column("per", "Per", None),
        Column("exact_rate", "Rate before rounding, $", Unit("$", decimals + 3), _CITE),
        Column("rate", "Rate, $", Unit("$", decimals), section(8)),
        Column("revenue", "Revenue at that rate", citation=_CITE),
        Column("difference", "Over or (under)", citation=_CITE),
    ]
    table = sheet.table("Rates", "Class", columns, ids=("classes", "{row}", "{column}"))
    for each, allocated in zip(classes, allocation.rows, strict=False):
        row = table.row(each.name).put(per="kWh" if each.determinant == "kwh" else "kW-month")
        requirement = row.repeat("to_recover", allocated["requirement"])
        quantity = _determinant(row, each)
        rate = row.line("rate", rounded(row.line("exact_rate", requirement / quantity), decimals))
        row.line("difference", row.line("revenue", rate * quantity) - requirement)
    table.total_row(["to_recover", "revenue", "difference"])["to_recover"].listed = False
    return table


def _determinant(row: Row, given: CustomerClass) -> Line:
    if given.determinant != "contract_kw":
        return row.input("determinant", given.quantity, given.source)
    return row.line("determinant", row.input("contract_kw", given.quantity, given.source) * 12)


def _summarize(sheet: Statement, base: Line, allocation: Table, proof: Table) -> None:
    totals = allocation.rows[-1]
    franchise = sheet.line("franchise_fees", "Franchise Fees", totals["franchise_fees"], _CITE)
    unpaid = sheet.line("uncollectibles", "Uncollectibles", totals["uncollectibles"], _CITE)
    requirement = sheet.line(
        "revenue_requirement", "Revenue Requirement", base + franchise + unpaid, _CITE, total=True
    )
    revenue = sheet.line("proof_revenue", "Revenue at the Rates", proof.rows[-1]["revenue"], _CITE)
    sheet.line("proof_difference", "Over or (Under) from Rounding", revenue - requirement, _CITE)
    columns = [proof.columns[key] for key in ("rate", "per", "revenue", "difference")]
    table = sheet.table("", "Class", columns, ids=("summary", "{row}", "{column}"), named=False)
    for designed in proof.rows[:-1]:
        row = table.row(designed.label).put(per=str(designed.cells["per"]))
        for key in ("rate", "revenue", "difference"):
            row.repeat(key, designed[key])


def _remark_on_rounding(
    given: CustomerClass, row: Row, values: Values, reader: InputReader
) -> None:
    requirement, revenue = values.of(row["to_recover"]), values.of(row["revenue"])
    if abs(revenue - requirement) > abs(requirement) * _NOTABLE_ROUNDING:
        message = f"The rounded rate brings in {dollars(revenue)} for {dollars(requirement)} due."
        cure = f"The balancing account carries the rest; {option('decimals')} sets finer rates."
        reader.findings.warn("rounding", given.source, message, cure, given.name)
