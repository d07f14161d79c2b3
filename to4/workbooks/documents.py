"""What every document about a utility's workbook has: its result, and how far it is live."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from form1_inputs.tables.illustrative import says_illustrative
from reports.document import Document
from statements import Finding, Note, Unit
from statements.options import option
from statements.units import CENTS
from to4.results.builder import DocumentBuilder
from to4.workbooks.opening import OpenedWorkbook

_BASIS = (
    "The figures are the workbook's own formulas, worked again and checked against the values "
    "that it was saved with. Labels, line numbers and units were read from its layout. Nothing "
    "here says that its formulas follow the tariff."
)
# Not "made up of", nor "made up in the true-up".
_MADE_UP = re.compile(r"\b(?:[Mm]ade-up\b|[Mm]ade up(?=[.,;:)]|$)|MADE.UP\b(?! OF))")
_MOST_UNCERTAIN_NAMED = 3
_EFFECT_DECIMALS = 12


class WorkbookDocumentBuilder(DocumentBuilder):
    """Its JSON has every numeric cell among the `figures`, and `result`, `held` and `uncertain`."""

    def __init__(
        self,
        name: str,
        workbook: OpenedWorkbook,
        *,
        basis: Iterable[str] = (),
        findings: Iterable[Finding] = (),
    ) -> None:
        super().__init__(
            name,
            workbook.name,
            basis=[*basis, _BASIS],
            notices=notices_of(workbook),
            findings=[*findings_of(workbook), *workbook.remarks, *findings],
        )
        self.workbook = workbook
        self.particulars = [("Workbook", workbook.name)]
        if workbook.result:
            self.particulars.append(("Result", workbook.described(workbook.result)))

    def document(
        self, subtitle: str, *, data: Mapping[str, Any] | None = None, **others: Any
    ) -> Document:
        workbook = self.workbook
        shared = {
            "result": workbook.result,
            "remarks": remarks_of(workbook),
            "held": list(workbook.model.held),
            "uncertain": list(workbook.values.uncertain),
        }
        if self.book.statements:
            self.book.statements[0].blocks[:0] = map(Note, remarks_of(workbook))
        return super().document(
            subtitle,
            data=shared | dict(data or {}),
            more_figures=workbook.values.figures(),
            **others,
        )


def findings_of(workbook: OpenedWorkbook) -> list[Finding]:
    """What is wrong with the values that it was saved with."""
    other_cure = f" Or add {option('recalculate')}, to follow the formulas."
    is_stale = bool(workbook.model.disagreeing)
    return [
        replace(each, cure=each.cure + other_cure)
        if is_stale and each.check == "stale_values"
        else each
        for each in workbook.model.findings
    ]


def remarks_of(workbook: OpenedWorkbook) -> list[str]:
    """Which cell is the result, and how many formulas are live."""
    return [workbook.result_note, workbook.model.summary(workbook.result)]


def notices_of(workbook: OpenedWorkbook) -> list[str]:
    notices = []
    if is_illustrative(workbook):
        notices.append("ILLUSTRATIVE. The workbook says that it has made-up figures.")
    if uncertain := list(workbook.values.uncertain):
        if workbook.result in uncertain:
            uncertain.sort(key=lambda id: id != workbook.result)
        named = ", ".join(uncertain[:_MOST_UNCERTAIN_NAMED])
        more = len(uncertain) - _MOST_UNCERTAIN_NAMED
        notices.append(
            f"UNCERTAIN. The change may reach a held cell, so do not rely on {named}"
            f"{f' and {more:,} more' if more > 0 else ''}. Make it in Excel to be sure."
        )
    return notices


def effect_unit(workbook: OpenedWorkbook, id: str) -> Unit:
    """The unit of an effect on a cell: dollars for money, whatever the sheet's scale."""
    return CENTS if workbook.labels.unit(id).kind == "dollars" else _finer(workbook.unit(id))


def effect_decimals(unit: Unit) -> int:
    return 2 if unit is CENTS else _EFFECT_DECIMALS


def effect_note(workbook: OpenedWorkbook, id: str) -> str:
    """A sentence on the unit of effects."""
    if workbook.labels.unit(id).kind != "dollars":
        return f"Effects are in the units of {id}."
    if (scale := workbook.scale(id)) == 1:
        return "Effects are in dollars."
    return f"Effects are in whole dollars; cells are as the workbook has them, {id} in ${scale:,}s."


def _finer(unit: Unit) -> Unit:
    return Unit(unit.name, max(unit.decimals, 4), unit.kind if unit.is_numeric else "number")


def is_illustrative(workbook: OpenedWorkbook, *, anywhere: bool = False) -> bool:
    """Whether its first sheet says so, as the packaged example's does, or else any sheet."""
    sheets = workbook.model.spreadsheet.sheets[: None if anywhere else 1]
    cells = (cell for sheet in sheets for cell in sheet.cells.values())
    texts = [cell.value for cell in cells if isinstance(cell.value, str)]
    return says_illustrative(texts) or any(map(_MADE_UP.search, texts))
