"""A workbook recalculated, as a document: its result, what was changed, and what is held."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from form1_inputs.spreadsheet.addresses import CellAddress, cell_id
from form1_inputs.spreadsheet.contents import CellError
from reports.document import Document
from statements import Amount, Cell, Column, Finding, Statement
from statements.units import COUNT
from to4.workbooks.documents import (
    WorkbookDocumentBuilder,
    effect_note,
    effect_unit,
)
from to4.workbooks.opening import LARGEST_SHOWN, OpenedWorkbook
from to4.workbooks.uncertainty import UNCERTAIN, marked

# Gives a workbook's findings for its web page, or None if it was not reviewed.
WorkbookReviewer = Callable[[OpenedWorkbook], Sequence[Finding] | None]

_SUMMARY_ROWS = 16
# The PDF and the xlsx are a short report, however large the workbook.
_LISTED_ROWS = 200


def calculation_document(workbook: OpenedWorkbook) -> Document:
    builder = WorkbookDocumentBuilder("workbook", workbook)
    summary = builder.book.statement("Summary", "Summary")
    result = workbook.result
    if workbook.changes:
        _cells(summary, workbook, "Changed", list(workbook.changes), _LISTED_ROWS)
    if result:
        _cells(summary, workbook, "The result and its parts", _parts(workbook, result))
        _effect(summary, workbook, result)
    elif workbook.changes:
        _cells(summary, workbook, "Final figures that moved", _last_moved(workbook))
    else:
        _sheets(summary, workbook)
    data = {"errors": workbook.values.errors(), "changes": workbook.changes}
    state = "Recalculated with changes" if workbook.changes else "Recalculated"
    return builder.document(state, data=data, stem="filing")


def report_document(
    workbook: OpenedWorkbook, formats: Sequence[str], review: WorkbookReviewer | None = None
) -> Document:
    """The document with what only its files have, which is slow to make for a large workbook."""
    from to4.workbooks.page import workbook_page

    document = calculation_document(workbook)
    book = document.values.book
    if workbook.result:
        title = f"The Lines of {CellAddress.of(workbook.result).sheet}"
        _cells(book.statement("Lines", title), workbook, "", _lines(workbook), _LISTED_ROWS, True)
    if moved := [id for id in workbook.values.moved if id not in workbook.changes]:
        _cells(book.statement("Moved", "Figures That Moved"), workbook, "", moved, _LISTED_ROWS)
    if workbook.model.held:
        _held(book.statement("Held", "Cells Held at Their Saved Values"), workbook)
    records = list(cell_records(workbook)) if "csv" in formats else None

    def page() -> bytes:
        return workbook_page(workbook, document, review(workbook) if review else None)

    return replace(document, records=records, own_formats={"html": page})


def cell_records(workbook: OpenedWorkbook) -> Iterator[dict[str, str | Decimal | int | None]]:
    """Every numeric cell as a flat record, for the CSV and for data frames."""
    uncertain = set(workbook.values.uncertain)
    for id, value in workbook.values.figures().items():
        label = workbook.labels.of(id)
        yield {
            "id": id,
            "value": value,
            "unit": "fraction" if label.unit.kind == "percent" else label.unit.name,
            "label": label.label,
            "heading": label.heading,
            "page": label.page,
            "line": label.line,
            "role": role_of(workbook, id),
            "formula": workbook.model.formula(id),
            "reference": label.reference,
            UNCERTAIN: "yes" if id in uncertain else "",
        }


def role_of(workbook: OpenedWorkbook, id: str) -> str:
    if id in workbook.changes:
        return "changed"
    if id in workbook.model.held:
        return "held"
    sheet, row, column = CellAddress.of(id)
    if workbook.labels.sheet(sheet).is_line_number(row, column):
        return "line number"
    cell = workbook.model.spreadsheet.cell(id)
    return "formula" if cell and cell.written else "input"


def _parts(workbook: OpenedWorkbook, result: str) -> list[str]:
    """The result, after as many whole levels of the figures under it on its sheet as fit."""
    sheet = CellAddress.of(result).sheet
    found, level = {result}, {result}
    while level:
        below = {each for id in level for each in workbook.model.precedents(id)} - found
        if len(found) > 1:
            below = {id for id in below if CellAddress.of(id).sheet == sheet}
        if len(found) + len(below) > _SUMMARY_ROWS:
            break
        level = {id for id in below if isinstance(workbook.values.value(id), float | CellError)}
        found |= level
    return [*sorted(found - {result}, key=CellAddress.of), result]


def _last_moved(workbook: OpenedWorkbook) -> list[str]:
    moved = dict.fromkeys([*workbook.values.moved, *workbook.values.uncertain])
    return [id for id in moved if id not in workbook.changes and not workbook.model.dependents(id)]


def _lines(workbook: OpenedWorkbook) -> list[str]:
    """The figures of the result's sheet that it depends on."""
    result = workbook.required_result()
    layout = workbook.labels.sheet(CellAddress.of(result).sheet)
    upstream = workbook.model.upstream([result])
    ids = (cell_id((layout.name, row, each)) for row in layout.rows for each in layout.figures(row))
    return [id for id in ids if id in upstream]


def _cells(
    sheet: Statement,
    workbook: OpenedWorkbook,
    title: str,
    ids: Sequence[str],
    most: int = _SUMMARY_ROWS,
    with_references: bool = False,
) -> None:
    columns = [Column("cell", "Cell", None)]
    if any(workbook.labels.of(id).line for id in ids[:most]):
        columns.append(Column("line", "Its line", None))
    if workbook.changes:
        columns.append(Column("saved", "As it stands"))
    columns += [
        Column("value", "Changed" if workbook.changes else "Value"),
        Column("unit", "Unit", None),
    ]
    if with_references:
        columns.append(Column("reference", "Reference", None))
    table = sheet.table(title, "Label", columns, named=False)
    uncertain = set(workbook.values.uncertain)
    for id in ids[:most]:
        label = workbook.labels.of(id)
        name = f"{label.name} (held)" if role_of(workbook, id) == "held" else label.name
        cells = {
            "cell": id,
            "line": label.line,
            "saved": _amount(workbook, id, workbook.model.base.number(id), saved=True),
            "value": _amount(workbook, id, workbook.values.number(id)),
            "unit": "" if label.unit.kind == "percent" else label.unit.name,
            "reference": label.reference,
        }
        row = table.row(marked(name, id in uncertain).strip(), total=id == workbook.result)
        row.cells.update({key: cells[key] for key in table.columns})
    if len(ids) > most:
        sheet.note(f"These are {most} of {len(ids):,} cells. The CSV and the JSON have them all.")


def _amount(
    workbook: OpenedWorkbook, id: str, number: Decimal | None, *, saved: bool = False
) -> Cell:
    unit = workbook.unit(id)
    if number is not None and unit.is_numeric and abs(number) < LARGEST_SHOWN:
        return Amount(number, unit if unit.kind == "percent" else replace(unit, name=""))
    return workbook.shown_as(id, (workbook.model.base if saved else workbook.values).value(id))


def _effect(sheet: Statement, workbook: OpenedWorkbook, result: str) -> None:
    before, after = workbook.model.base.number(result), workbook.values.number(result)
    if workbook.changes and before is not None and after is not None:
        table = sheet.table("", "Effect of the changes", [Column("effect", "Effect")])
        label = marked(f"Change in {result}", result in workbook.values.uncertain)
        change = workbook.in_dollars(result, after - before)
        table.row(label).put(effect=Amount(change, effect_unit(workbook, result)))
        sheet.note(effect_note(workbook, result))


def _sheets(sheet: Statement, workbook: OpenedWorkbook) -> None:
    columns = [Column("formulas", "Formulas", COUNT), Column("held", "Held", COUNT)]
    table = sheet.table("", "Sheet", columns)
    held = Counter(id.rpartition("!")[0] for id in workbook.model.held)
    for each in workbook.model.spreadsheet.sheets[:_LISTED_ROWS]:
        formulas = sum(cell.written is not None for cell in each.cells.values())
        table.row(f"{each.name} (hidden)" if each.hidden else each.name).put(
            formulas=Amount(Decimal(formulas), COUNT), held=Amount(Decimal(held[each.name]), COUNT)
        )


def _held(sheet: Statement, workbook: OpenedWorkbook) -> None:
    held = workbook.model.held
    behind = set(workbook.model.held_behind(workbook.result)) if workbook.result else set()
    columns = [Column("value", "Saved value", None), Column("reason", "Why it is held", None)]
    table = sheet.table("", "Cell", [*columns, Column("reaches", "Reaches the result", None)])
    for id in sorted(held, key=lambda id: id not in behind)[:_LISTED_ROWS]:
        reaches = "yes" if id in behind else ""
        table.row(workbook.described(id)).put(
            value=workbook.shown(id), reason=held[id], reaches=reaches
        )
    if len(held) > _LISTED_ROWS:
        sheet.note(f"These are {_LISTED_ROWS} of {len(held):,}. The CSV and JSON have them all.")
