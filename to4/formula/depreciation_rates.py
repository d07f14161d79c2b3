"""Statement AJ's work paper: the rates by subaccount, and the expense that they imply.

The formula takes the booked expense. The tariff has it booked at these rates.
"""

from form1_inputs.case import Case, DepreciationRate
from form1_inputs.case.input_ids import depreciation_id
from form1_inputs.case.items import ITEMS
from form1_inputs.case.model import noted_source
from statements import Column, Statement, when
from statements.units import PERCENT, decimal_text
from to4.formula.accounts import account_label
from to4.formula.work import Work

# The item that holds each plant's booked expense.
BOOKED = {
    "transmission": "transmission_depreciation",
    "general": "general_depreciation",
    "common": "common_depreciation",
    "intangible": "intangible_amortization",
}
_TEXTS = {"description": "Description", "service_life": "Service life", "curve": "Iowa curve"}


def rates_by_plant(case: Case) -> dict[str, list[DepreciationRate]]:
    groups = {plant: [r for r in case.depreciation_rates if r.plant == plant] for plant in BOOKED}
    return {plant: rates for plant, rates in groups.items() if rates}


def add_depreciation_rates(work: Work) -> None:
    if sheet := work.sheets.depreciation_rates:
        work.sheets.aj.note(f"The depreciation rates by subaccount are in Work Paper {sheet.key}.")
        sheet.note(
            "The formula uses the expense per books. The implied expense is each subaccount's "
            "average plant at its annual rate, and is shown for comparison."
        )
        for plant, rates in rates_by_plant(work.case).items():
            _add_plant(work, sheet, plant, rates)


def _add_plant(work: Work, sheet: Statement, plant: str, rates: list[DepreciationRate]) -> None:
    title, cite = f"{plant.capitalize()} Plant", ITEMS[BOOKED[plant]].citation
    texts = [name for name in _TEXTS if any(getattr(each, name) for each in rates)]
    columns = [Column(name, _TEXTS[name], None) for name in texts]
    if any(each.net_salvage is not None for each in rates):
        columns.append(Column("net_salvage", "Future net salvage", None))
    columns.append(Column("rate", "Annual rate", PERCENT, cite))
    if any(each.balance is not None for each in rates):
        columns.append(Column("balance", "Average plant", citation=cite))
        columns.append(Column("expense", "Implied expense", citation=cite))
    ids = ("depreciation_rates", plant, "{row}", "{column}")
    table = sheet.table(title, "Subaccount", columns, ids=ids, subject=title)
    for each in rates:
        row = table.row(account_label(each.account), each.account).put(
            **{name: getattr(each, name) for name in texts}
        )
        if each.net_salvage is not None:
            row.put(net_salvage=f"{decimal_text(each.net_salvage.scaleb(2))}%")
        source = noted_source(each)
        rate = row.input("rate", each.rate, source, id=depreciation_id(plant, each.account, "rate"))
        if each.balance is not None:
            id = depreciation_id(plant, each.account, "balance")
            row.line("expense", row.input("balance", each.balance, source, id=id) * rate)
    if any(each.balance is None for each in rates):
        return
    whole = table.total_row(["balance", "expense"], "Total and composite rate")
    balance, implied = whole["balance"], whole["expense"]
    whole.line("rate", when(balance.equals(0), 0, implied / balance))
    booked = table.row("Expense per books", "booked").repeat("expense", work[BOOKED[plant]])
    table.row("Booked less implied", "difference", total=True).line("expense", booked - implied)
