"""Saved filings for tests to edit."""

import json
from functools import cached_property

from openpyxl import load_workbook

from tests.reports.workbook.books import cells_of


class Built:
    def __init__(self, filing, folder):
        self.filing = filing
        self.book = filing.document.values.book
        self.xlsx, self.json = filing.write(folder, ["xlsx", "json"])

    @cached_property
    def cells(self):
        """Each line's cell as it was written."""
        return cells_of(load_workbook(self.xlsx), self.book)

    def where(self, id):
        return f"sheet {self.cells[id].parent.title}, cell {self.cells[id].coordinate}"

    def edited_workbook(self, folder, values=(), change=lambda workbook: None):
        """A copy saved by openpyxl, with `values` by line id, after `change`."""
        workbook = load_workbook(self.xlsx)
        for id, value in dict(values).items():
            workbook[self.cells[id].parent.title][self.cells[id].coordinate] = value
        change(workbook)
        workbook.save(folder / "edited.xlsx")
        return folder / "edited.xlsx"

    def edited_json(self, folder, change):
        data = json.loads(self.json.read_bytes())
        change(data)
        (folder / "edited.json").write_text(json.dumps(data, sort_keys=True), encoding="utf-8")
        return folder / "edited.json"
