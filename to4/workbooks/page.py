"""A workbook's sheets, labels and lines, as the plain data that its web page is made from."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from decimal import Decimal

from form1_inputs.spreadsheet.addresses import CellAddress, CellRange, cell_id
from form1_inputs.spreadsheet.contents import CellError, CellSheet, CellStyle
from reports.document import Document
from reports.page import render_sheets
from reports.page.sheet_export import Positions
from reports.page.sheets import CellMeaning, ShownCell, ShownRange, ShownSheet, ShownWorkbook
from statements import Finding
from statements.units import DOLLARS, decimal_text
from to4.workbooks.changes import NewValue
from to4.workbooks.documents import effect_note, effect_unit, findings_of
from to4.workbooks.opening import OpenedWorkbook

# Some sheets are painted to their last row. Empty cells this far past the last filled are left out.
_MARGIN = 30
_MOST_CHANGES_NAMED = 5
_EFFECT = "A finding's effect is the result as saved, less the result with its cell put right."


def workbook_page(
    workbook: OpenedWorkbook, document: Document, reviewed: Sequence[Finding] | None
) -> bytes:
    """The page, with the findings of a review if it has been `reviewed`."""
    model, result = workbook.model, workbook.result
    told = {each.check for each in document.findings}
    of_review = [each for each in reviewed or () if each.check not in told]
    cells, lines = _CellDescriber(workbook), workbook.values.lines()
    remarks = [workbook.result_note]
    if result and any(each.effect is not None for each in of_review):
        remarks.append(f"{_EFFECT} {effect_note(workbook, result)}")
    shown = ShownWorkbook(
        sheets=[cells.sheet(each) for each in model.spreadsheet.sheets],
        cells={cell.id: cell for cell in cells.all()},
        styles=[asdict(style) for style in cells.styles],
        values=lines.values,
        watches=lines.watches,
        always_uncertain=lines.always_uncertain,
        uncertain=workbook.values.uncertain,
        result=result,
        effect_unit=effect_unit(workbook, result) if result else DOLLARS,
        is_1904=model.spreadsheet.date1904,
        built_with=[(id, _as_typed(value)) for id, value in workbook.changes.items()],
        command="to4 calc BOOK --recalculate" if model.refreshed else "to4 calc BOOK",
        cautions=list(_cautions(workbook)),
        remarks=remarks,
        is_reviewed=reviewed is not None,
    )
    return render_sheets(replace(document, page_findings=[*document.findings, *of_review]), shown)


def _cautions(workbook: OpenedWorkbook) -> Iterator[str]:
    if changes := [f"{id} to {workbook.shown(id)}" for id in workbook.changes]:
        more = len(changes) - _MOST_CHANGES_NAMED
        named = "; ".join(changes[:_MOST_CHANGES_NAMED]) + f"; and {more:,} more" * (more > 0)
        yield f"CHANGED. This is not the workbook as saved. It was built with changes: {named}."
        if workbook.result:
            saved = workbook.shown_as(workbook.result, workbook.model.base.value(workbook.result))
            yield f"Without them the result is {saved}."
    yield workbook.model.summary(workbook.result)
    yield from (each.message for each in findings_of(workbook))


def _as_typed(value: NewValue) -> str:
    return decimal_text(Decimal(str(value))) if isinstance(value, float | Decimal) else str(value)


class _CellDescriber:
    def __init__(self, workbook: OpenedWorkbook) -> None:
        self._workbook = workbook
        self._model = workbook.model
        self._sheets = {each.name: n for n, each in enumerate(self._model.spreadsheet.sheets)}
        self.styles: Positions[CellStyle] = Positions({CellStyle(): 0})

    def sheet(self, sheet: CellSheet) -> ShownSheet:
        last_row = max((row for row, _ in sheet.cells), default=0) + _MARGIN
        last_column = max((column for _, column in sheet.cells), default=0) + _MARGIN
        return ShownSheet(
            sheet.name,
            sheet.hidden,
            sorted(row for row in sheet.hidden_rows if row <= last_row),
            sorted(column for column in sheet.hidden_columns if column <= last_column),
            {n: round(width, 1) for n, width in sheet.column_widths.items() if n <= last_column},
            sheet.default_width,
            list(map(self._range, sheet.merges)),
            [
                (row, column, self.styles[style])
                for (row, column), style in sheet.blank_styles.items()
                if row <= last_row and column <= last_column
            ],
        )

    def all(self) -> Iterator[ShownCell]:
        spreadsheet = self._model.spreadsheet
        for sheet in spreadsheet.sheets:
            for (row, column), cell in sheet.cells.items():
                yield self._cell(CellAddress(sheet.name, row, column), cell.style)
        for id in self._workbook.changes:
            if spreadsheet.cell(id) is None:
                yield self._cell(CellAddress.of(id), CellStyle())

    def _cell(self, address: CellAddress, style: CellStyle) -> ShownCell:
        workbook, id = self._workbook, cell_id(address)
        value, (sheet, row, column) = workbook.values.value(id), address
        cell = ShownCell(id, self._sheets[sheet], row, column, self.styles[style], "number")
        if isinstance(value, bool):
            cell.kind = "truth"
        elif not isinstance(value, float):
            cell.kind = "error" if isinstance(value, CellError) else "text"
            cell.text = "" if value is None else str(value)
        formula = self._model.formula(id)
        if id in workbook.changes:
            given = workbook.changes[id]
            cell.formula = given if isinstance(given, str) and given.startswith("=") else ""
            cell.replaced = formula or workbook.shown_as(id, self._model.base.value(id))
        elif formula:
            areas = dict.fromkeys(self._model.references(id))
            cell.formula, cell.held = formula, self._model.held.get(id, "")
            cell.named = [each.id for each in areas if each.is_cell]
            blocks = (each for each in areas if not each.is_cell and each.sheet in self._sheets)
            cell.ranges = list(map(self._range, blocks))
        if cell.kind != "text" or cell.formula:
            label = workbook.labels.of(id)
            unit = workbook.unit(id)
            cell.meaning = CellMeaning(
                label.name, label.place, label.section, label.reference, unit
            )
        return cell

    def _range(self, area: CellRange) -> ShownRange:
        return ShownRange(self._sheets[area.sheet], area.top, area.left, area.bottom, area.right)
