"""A made-up Form 1, and small workbooks that cite it."""

import openpyxl

from form1_inputs.form1.cited import open_form1
from tests.form1_inputs.form1.makers import ELECTRIC, fact, instance, saved
from to4.workbooks.opening import open_workbook

OPENING, CLOSING, RESERVE = 410_123_456, 452_987_314, 120_456_789
EXPENSE, LAST_EXPENSE, WHEELING = 31_415_926, 27_182_818, 4_669_201
INSURANCE, DEFERRED = -538_689, 88_123_457
FILING = instance(
    fact("TransmissionPlant", OPENING, "2021-12-31"),
    fact("TransmissionPlant", CLOSING, "2022-12-31"),
    fact("TransmissionPlantAdditions", 50_505_123, 2022),
    fact(
        "AccumulatedDepreciationTransmission",
        RESERVE,
        "2022-12-31",
        ELECTRIC,
        "ElectricPlantInServiceMember",
    ),
    fact("TransmissionExpenses", EXPENSE, 2022),
    fact("TransmissionExpenses", LAST_EXPENSE, 2021),
    fact("TransmissionOfElectricityByOthers", WHEELING, 2022),
    fact("PropertyInsurance", INSURANCE, 2022),
    fact("DividendsDeclaredPreferredStock", -70_500, 2022),
    fact("AccumulatedDeferredIncomeTaxesOtherProperty", DEFERRED, "2022-12-31", ELECTRIC),
)
MONTHS = "December January February March April May June July August September October November"
MONTHS = [*MONTHS.split(), "December"]


def filing(folder):
    return saved(folder, {"form1.xbrl": FILING})[0]


def written(folder, *rows, title="Acme Power Co", **sheets):
    """The rows start at row 3 of a sheet named A."""
    book = openpyxl.Workbook()
    book.active.title = "A"
    for row in ([title], [], *rows):
        book.active.append(row)
    for name, more in sheets.items():
        sheet = book.create_sheet(name)
        for row in more:
            sheet.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def opened(folder, *rows, **others):
    return open_workbook(written(folder, *rows, **others)), open_form1([filing(folder)])
