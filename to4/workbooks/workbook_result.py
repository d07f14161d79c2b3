"""What the functions of `to4.api` return for a utility's workbook."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from reports.document import Document
from statements.trace import Explanation
from to4.results.result import Result
from to4.workbooks.calculation import (
    WorkbookReviewer,
    calculation_document,
    cell_records,
    report_document,
)
from to4.workbooks.documents import remarks_of
from to4.workbooks.opening import OpenedWorkbook

if TYPE_CHECKING:
    import pandas


class WorkbookResult(Result):
    """Every numeric cell by id, in the workbook's own units: `book["BK-1!E152"]`."""

    def __init__(
        self,
        workbook: OpenedWorkbook,
        document: Document | None = None,
        for_files: Callable[[Sequence[str]], Document] | None = None,
        review: WorkbookReviewer | None = None,
    ) -> None:
        """Without a `document`, it is the workbook's recalculation, with `review` for its page."""
        if document is None:
            document = calculation_document(workbook)
            for_files = partial(report_document, workbook, review=review)
        super().__init__(document, for_files)
        self.workbook = workbook
        self.result = workbook.result
        self.held = tuple(workbook.model.held)
        self.uncertain = tuple(document.data["uncertain"])

    def explain(self, id: str, depth: int | None = None) -> Explanation:
        """A cell's formula and operands, as a tree that ends in typed cells."""
        from to4.workbooks.tracing import explain_cell

        if id in self.document.values:
            return super().explain(id, depth)
        return explain_cell(self.workbook, id, depth)

    def explanation_text(self, explanation: Explanation) -> str:
        from reports.terminal import finding_text, harmless

        told = [remarks_of(self.workbook)[-1], *map(finding_text, self.findings)]
        return "\n".join([*map(harmless, told), super().explanation_text(explanation)])

    def to_frame(self) -> "pandas.DataFrame":
        """One row a numeric cell, indexed by id, with its label, unit and formula."""
        import pandas

        rows = {record["id"]: record for record in cell_records(self.workbook)}
        return pandas.DataFrame(list(rows.values()) or {"id": []}).set_index("id")


class ExplainedWorkbook(WorkbookResult):
    """A workbook with one cell's `explanation`, which is what printing it shows."""

    def __init__(self, workbook: OpenedWorkbook, id: str, depth: int | None) -> None:
        super().__init__(workbook)
        self.explanation = self.explain(id, depth)

    def __str__(self) -> str:
        return self.explanation_text(self.explanation)

    def _repr_html_(self) -> str:
        from html import escape

        return f"<pre>{escape(str(self))}</pre>"
