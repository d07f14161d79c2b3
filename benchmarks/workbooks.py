"""A made-up workbook of any size, saved with values that were worked here."""

import random
from pathlib import Path

from xlsxwriter import Workbook

_PROJECTS_A_SHEET = 500
_RETURN = 0.1


def large_workbook(path: Path, sheets: int) -> float:
    """Write sheets of projects, 4,000 cells each, and return their revenue requirement."""
    draw = random.Random(sheets)
    with Workbook(path) as book:
        summary, totals = book.add_worksheet("Summary"), []
        summary.write_row(0, 0, ["Rate of return", _RETURN])
        for number in range(1, sheets + 1):
            sheet, total = book.add_worksheet(f"Area{number}"), 0.0
            sheet.write_row(
                0, 0, ["Line", "Project", "Plant", "Reserve", "O&M", "Net", "Return", "Cost"]
            )
            for row in range(2, _PROJECTS_A_SHEET + 2):
                plant, reserve, upkeep = (draw.randrange(10**size) for size in (8, 7, 6))
                net = plant - reserve
                cost = max(net, 0) * _RETURN + upkeep
                sheet.write_row(row - 1, 0, [row - 1, f"Project {row}", plant, reserve, upkeep])
                sheet.write_formula(f"F{row}", f"=C{row}-D{row}", None, net)
                sheet.write_formula(f"G{row}", f"=MAX(F{row},0)*Summary!$B$1", None, cost - upkeep)
                sheet.write_formula(f"H{row}", f"=G{row}+E{row}", None, cost)
                total += cost
            summary.write(number, 0, f"Area {number}")
            summary.write_formula(number, 1, f"=SUM(Area{number}!H:H)", None, total)
            totals.append(total)
        summary.write(sheets + 1, 0, "Total Revenue Requirement")
        summary.write_formula(sheets + 1, 1, f"=SUM(B2:B{sheets + 1})", None, sum(totals))
    return sum(totals)
