"""Copies of statements.xlsx with other layouts or other habits. None has saved values."""

from datetime import datetime

import openpyxl

MONTHS = [datetime(year, month, 1) for year in (2018, 2019) for month in range(1, 13)]
# Additions in thousands, by position in MONTHS: high voltage and low voltage.
ADDITIONS = {3: (50_000, 0), 11: (120_000, 30_000), 17: (0, 84_000)}


def write_changed(original, target, contents):
    book = openpyxl.load_workbook(original)
    for id, content in contents.items():
        sheet, cell = id.split("!")
        book[sheet][cell] = content
    book.save(target)
    return target


def write_pasted(original, target):
    """Every formula replaced by its value, and amounts rounded to whole thousands."""
    book = openpyxl.load_workbook(original, data_only=True)
    for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row):
        if isinstance(cell.value, float):
            cell.value = round(cell.value, 0 if abs(cell.value) > 50 else 6)
    book.save(target)
    return target


def write_rearranged(original, target):
    """Additions by month and voltage, sales with the months across, and months typed as text."""
    book = openpyxl.load_workbook(original)
    _additions_by_month(book)
    _sales_across(book)
    for name in ("AD-1", "AE-1", "AG-1", "AL-1"):
        for row in range(9, 22):
            cell = book[name].cell(row, 2)
            cell.value = f"{cell.value:%b-%y}" if name != "AL-1" else f"{cell.value:%B}"
    book.save(target)
    return target


def _sheet(book, name, titles, header):
    del book[name]
    sheet = book.create_sheet(name)
    for row in (*([title] for title in titles), [], header):
        sheet.append(row)
    return sheet


def _additions_by_month(book):
    titles = ["Summary of HV/LV Splits for Forecast Plant Additions", "($1,000)"]
    header = ["Line No.", "Date", "HV", "LV", "Weighting Factor", "Wtd HV", "Wtd LV"]
    sheet = _sheet(book, "Forecast", titles, header)
    for position, month in enumerate(MONTHS):
        row, weight = position + 5, f"={min(12, 24 - position)}/12"
        amounts = ADDITIONS.get(position, (0, 0))
        sheet.append([position + 1, month, *amounts, weight, f"=C{row}*E{row}", f"=D{row}*E{row}"])
        sheet.cell(row, 2).number_format = "mmm-yy"
    sheet.append([25, "Total", None, None, None, "=SUM(F5:F28)", "=SUM(G5:G28)"])
    book["BK-1"]["E124"] = "=Forecast!F29+Forecast!G29"
    book["BK-2"]["G24"], book["BK-2"]["I24"] = "=Forecast!F29", "=Forecast!G29"


def _sales_across(book):
    old = [row[1:6] for row in book["TU-1"].iter_rows(9, 81, values_only=True) if row[1]]
    classes = [row[1] for row in old[:3]]
    header = ["Class", *(row[0] for row in old[::3])]
    sheet = _sheet(book, "TU-1", ["Billing Determinants", "(Whole Dollars)"], header)
    for cell in sheet[4][1:]:
        cell.number_format = "mmm-yy"
    sections = ("Retail Sales (MWh):", "Transmission Revenues:", "Prior True-Up Revenues:")
    for field, section in enumerate(sections, 2):
        sheet.append([section])
        for position, name in enumerate(classes):
            amounts = [row[field] for row in old[position::3]]
            sheet.append([name, *(each / 1000 if field == 2 else each for each in amounts)])
    for month in range(12):
        this, following = (sheet.cell(1, month + n).column_letter for n in (2, 14))
        true_up, row = book["True-Up"], month + 12
        true_up[f"C{row}"] = f"=SUM('TU-1'!{this}6:{this}8)*1000"
        true_up[f"E{row}"] = f"=SUM('TU-1'!{this}10:{this}12)/1000"
        true_up[f"F{row}"] = f"=-SUM('TU-1'!{this}14:{this}16)/1000"
        for row in (month + 27, month + 43):
            book["Interest TU"][f"C{row}"] = f"=SUM('TU-1'!{following}6:{following}8)*1000"
