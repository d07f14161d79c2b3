"""statements.xlsx as another analyst might have built it, two years on and in whole dollars.

The wording was written before the matcher was. The copy has no saved values.
"""

import csv
import pathlib
import random
import re
from datetime import datetime

import openpyxl

SHEETS = {
    "BK-1": "Retail TRR", "BK-2": "Wholesale TRR", "Stmt AD": "Sch 1", "Stmt AE": "Sch 2",
    "Stmt AF": "Sch 3", "Stmt AG": "Sch 4", "Stmt AH": "Sch 5", "Stmt AI": "Sch 6",
    "Stmt AJ": "Sch 7", "Stmt AK": "Sch 8", "Stmt AL": "Sch 9", "Stmt AM": "Sch 10",
    "Stmt AQ": "Sch 11", "Stmt AR": "Sch 12", "Stmt AU": "Sch 13", "Stmt AV": "Sch 14",
    "Stmt Misc.": "Sch 15", "AD-1": "WP A", "AD-2": "WP B", "AD-3": "WP C", "AE-1": "WP D",
    "AE-2": "WP E", "AG-1": "WP F", "AH-1": "WP G", "AL-1": "WP H", "AM-1": "WP I",
    "True-Up": "TU Calc", "TU-1": "Billing", "Interest TU": "Carrying", "Int Rates": "FERC Int",
    "Forecast": "CapAdds",
}  # fmt: skip
# A phrase, and what takes its place wherever it stands. The longest are replaced first.
WORDING = """\
Total Transmission O&M Expense|Trans. operation and maint., as booked
Less: Scheduling, System Control & Dispatch Services (561.4)|ISO scheduling & dispatch charges
Less: Reliability, Planning & Standards Development Services (561.8)|Remove Acct 561.8
Less: Transmission of Electricity by Others (565)|Wheeling by third parties
Less: Other Transmission O&M Exclusions|Non-recoverable O&M
Transmission O&M Exclusions|O&M items not recoverable here
Total Administrative & General Expense|Admin. and gen'l expenses, company total
Less: Property Insurance (924)|Insurance on property
Less: Franchise Requirements (927)|Franchise payments to cities
Less: General Advertising Expenses (930.1)|Image advertising
Less: CPUC Intervenor Funding Expense - Transmission (928)|Intervenor compensation
CPUC Intervenor Funding Expense|Intervenor comp.
CPUC Mandated Costs Recovered in Retail Rates|State-ordered programs in retail rates
CPUC Mandated Costs|Programs ordered by the CPUC
Other A&G Exclusions|Disallowed A&G
Nuclear Property Insurance|NEIL premiums
Total Electric O&M Wages & Salaries|Total direct labor, electric
Less: Administrative & General Wages & Salaries|A&G labor
Transmission Wages & Salaries|Trans. labor
Transmission Wages and Salaries Allocation Factor|Labor allocator
Transmission Plant Depreciation Expense per Books|Book deprec. - transmission
Electric Misc. Intangible Plant Amortization Expense|Software amortization
General Plant Depreciation Expense|Book deprec. - general
Common Plant Depreciation Expense - Electric|Book deprec. - common (elec.)
Total Electric Property Taxes|Ad valorem taxes
SONGS Property Taxes|San Onofre ad valorem
Total Electric Payroll Taxes|Employer taxes (FICA, FUTA, SUI)
Transmission Plant Accum. Def. Inc. Taxes|Deferred tax balance - transmission
General and Common Plant ADIT|Deferred tax balance - G&C
Electric Misc. Intangible Plant ADIT|Deferred tax balance - software
South Georgia Income Tax Adjustment|Flow-through tax recovery (So. Georgia)
Transmission Related Amortization of Investment Tax Credits|ITC amortized this year
Transmission Related Amortization of Excess Deferred Tax Liabilities|EDIT giveback
(454) Rent from Electric Property|Pole and land rentals
(456) Other Electric Revenues|Miscellaneous service income
Transmission Related Revenue Credits|Other operating revenue credited
Bonds (221)|First mortgage bonds outstanding
Less: Unamortized Discount on Long-Term Debt (226)|Unamort. debt discount
Interest on Long-Term Debt (427)|LTD interest expense
Amort. of Debt Discount and Expense (428)|Issuance cost amortization
Amort. of Loss on Reacquired Debt (428.1)|Refunding losses amortized
Proprietary Capital|Total shareholders' equity
Return on Common Equity|Authorized ROE
C = Equity AFUDC Component of Transmission Depreciation|Depreciation of AFUDC-equity
FT = Federal Income Tax Rate|FIT rate
ST = State Income Tax Rate|California franchise (income) tax rate
Municipal Franchise Fee Rate|Franchise factor
Franchise Fee Rate|Franchise factor
Uncollectible Rate|Bad debt factor
Seven-Element Adjustment Factor|7-factor test adjustment
Transmission Plant per Books|Gross trans. plant (350-359)
Transmission Reserve per Books|Accum. deprec. - trans.
Transmission Plant Depreciation Reserve per Books|Accum. deprec. - trans.
Depreciation Reserve|Accum. Deprec.
Amortization Reserve|Accum. Amort.
Beginning and End of Period Reserve Balances|Accumulated provisions, BOY and EOY
Beginning and End of Period Plant Balances|Gross plant, BOY and EOY
Balance at December 31, 2016|Start of year
Balance at December 31, 2017|Year end
Total Production Plant|Generation
Production|Generation
Asset Retirement Costs for Transmission Plant|Transmission ARO
Miscellaneous Intangible (303)|Capitalized software
Miscellaneous Intangible|Capitalized software
Common - Electric Share|Common utility plant allocated to electric
High Voltage Facilities (200 kV and above)|Regional (HV)
Low Voltage Facilities (below 200 kV)|Local (LV)
Plant Held for Future Use (105)|PHFU land
Electric Materials & Supplies (154)|M&S inventory
Electric Materials and Supplies|M&S inventory
Electric Prepayments (165)|Prepaid expenses
Electric Prepayments|Prepaid expenses
Standby Revenue Credits|Stand-by service revenues
TRBAA|Transmission revenue balancing account adj.
Gross Load Forecast (MWh)|Forecast gross load, MWh
Cycle 5 True-Up Adjustment|True-up carried from last filing
Cycle 5 Interest True-Up Adjustment|Interest true-up carried from last filing
Sales (kWh)|kWh delivered
Recorded Revenues ($)|Billed transmission revenue
Prior True-Up in Revenues ($)|Of which prior-period true-up
Customer Class|Rate group
In-Service Month|ISD
Gross Additions|Capital cost
Project HV %|Share at 200 kV+
Function|Plant type
Monthly Rate|Rate per month
Summary of Weighted Forecast Plant Additions|Projected capital closings
Prior Year Revenue Requirements (PYRR) Excluding FF&U|Historical cost of service before fees
End Use Customer Base Transmission Revenue Requirements|Retail base transmission revenue requirement
CAISO Base Transmission Revenue Requirements|Wholesale base TRR
Annual Fixed Charge Rate (AFCR)|Carrying charge
Total Transmission Rate Base|Rate base
Transmission Related|Allocated
($1,000)|(In dollars)
"""
# Deductions typed as positive amounts, with the formulas that then subtract them.
TURNED = ["Stmt AH!E12", "Stmt AH!E13", "Stmt AI!E11", "Stmt AF!E14", "Stmt AF!G14", "BK-2!G32"]
FORMULAS = {
    "Stmt AH!E16": "=E11-E12-E13+E14+E15",
    "Stmt AI!E12": "=E10-E11",
    "Stmt AF!I16": "=I15-I14",
    "BK-2!G33": "=G28+G31-G32",
    # The readings: gross plant, and the mandated costs taken out in full.
    "BK-1!E120": "=E64",
    "Stmt AH!E26": "=SUM(E19:E23)+E25",
    "Stmt AH!E28": "=E26*E27+E24",
}
READINGS = {"afcr_plant": "gross", "fees": "stacked", "cpuc_mandated_costs": "as_printed"}
RATES = {"Stmt AV!E36": 0.106, "Stmt AV!E50": 0.21}
YEARS_ON = 2


def write_reworded(original, key, target):
    """Write the copy, and return its inputs in dollars by the ids of `key`."""
    book, chance = openpyxl.load_workbook(original), random.Random(1)
    pairs = sorted((row.split("|") for row in WORDING.splitlines()), key=lambda p: -len(p[0]))
    wording, phrase = dict(pairs), re.compile("|".join(re.escape(old) for old, _ in pairs))

    def at(id):
        sheet, cell = id.split("!")
        return book[sheet][cell]

    for sheet in book:
        in_thousands = any(cell.value == "($1,000)" for cell in sheet["A"])
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            value = cell.value
            if isinstance(value, datetime):
                cell.value = value.replace(year=value.year + YEARS_ON)
            elif isinstance(value, str) and not value.startswith("="):
                cell.value = _text(phrase.sub(lambda match: wording[match[0]], value))
            elif isinstance(value, int | float) and in_thousands and 100 < abs(value) < 2e7:
                cell.value = round(value * 1000 * chance.uniform(0.97, 1.03))
    for id in TURNED:
        at(id).value *= -1
    for id, value in (FORMULAS | RATES).items():
        at(id).value = value
    at("BK-1!B120").value = "Gross plant"
    inputs = {}
    with pathlib.Path(key).open(encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream):
            if isinstance(value := at(row["cell"]).value, int | float):
                inputs[row["id"]] = value * int(row["sign"]) * (-1 if row["cell"] in TURNED else 1)
    _rename(book)
    for sheet in list(book):
        book.move_sheet(sheet, -book.index(sheet))
    book.save(target)
    return {_later(id): value for id, value in inputs.items()}


def _later(text):
    return re.sub(r"\b201\d\b", lambda match: str(int(match[0]) + YEARS_ON), text)


def _text(text):
    if match := re.fullmatch(r"(\d+)(?:-(\d+))?; (\d+); (\w)", text):
        return f"FF1 p. {match[1]}, ln {match[3]}, col ({match[4]})"
    if re.match(r"(Negative of )?(Statement |A[A-Z]-1|A[DE]-\d|STATEMENT )", text):
        return None
    return _later(re.sub(r"^Work Paper [\w-]+: ", "", text))


def _rename(book):
    names = "|".join(map(re.escape, SHEETS))

    def renamed(formula):
        formula = re.sub(r"[*/]1000\b", "", formula)
        return re.sub(rf"'?({names})'?!", lambda match: f"'{SHEETS[match[1]]}'!", formula)

    for sheet in book:
        sheet.print_area = sheet.print_title_rows = None
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if isinstance(cell.value, str) and cell.value.startswith("="):
                cell.value = renamed(cell.value)
        sheet.title = SHEETS[sheet.title]
    for name in book.defined_names.values():
        name.attr_text = renamed(name.attr_text)
