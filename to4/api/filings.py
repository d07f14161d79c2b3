"""Loading a case and computing its filing: `calc`, `build` and `explain`."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from form1_inputs.case import Case
from form1_inputs.tables import INTEGER
from reports.document import Document
from reports.writing import FORMATS
from statements import InputError
from statements.options import bad_option
from to4.api.change_options import Changes as Changes
from to4.api.change_options import ChangesArgument as ChangesArgument
from to4.api.change_options import SetArgument as SetArgument
from to4.api.change_options import changes_from as changes_from
from to4.api.running import PathArgument, command, option_value
from to4.api.workbooks import findings_for_page, refuse_workbook_options, workbook_from
from to4.cases.changes import apply_changes
from to4.cases.filing import case_document
from to4.cases.loading import load_case, output_folder
from to4.results.result import Result
from to4.workbooks.recognising import is_utility_workbook, workbook_output_folder

if TYPE_CHECKING:
    from to4.workbooks.workbook_result import ExplainedWorkbook, WorkbookResult

CaseArgument: TypeAlias = Case | PathArgument
FILED = "filed"
EDITIONS = ("working", FILED)


class Filing(Result):
    """A case's figures by id, unrounded: `filing["btrr_eu"]`."""

    def __init__(self, case: Case) -> None:
        document = case_document(case)
        super().__init__(document, partial(_with_review, document, case))
        self.case = case
        self.files_read = case.origin.files

    def __repr__(self) -> str:
        return f"<Filing of {self.case.utility}, Cycle {self.case.cycle}>"


def _with_review(document: Document, case: Case, formats: Sequence[str]) -> Document:
    """Add a review's findings, which only the web page shows."""
    if "html" not in formats:
        return document
    from to4.review.reviewer import review_findings

    return replace(document, page_findings=review_findings(case))


class FiledEdition(Filing):
    """A filing whose files are the filed edition and the preparer's memo."""

    def __init__(self, case: Case) -> None:
        from to4.cases.filed.edition import filed_document

        super().__init__(case)
        filed = filed_document(case, self.document)
        self._for_files = lambda formats: filed


class ExplainedFiling(Filing):
    """A filing with one figure's `explanation`, which is what printing it shows."""

    def __init__(self, case: Case, id: str, depth: int | None) -> None:
        super().__init__(case)
        self.explanation = self.explain(id, depth)

    def __str__(self) -> str:
        return self.explanation_text(self.explanation)

    def _repr_html_(self) -> str:
        from html import escape

        return f"<pre>{escape(str(self))}</pre>"


@command
def load(path: PathArgument, *, estimate: bool = False, changes: ChangesArgument = None) -> Case:
    """Read a case's folder, or a workbook or filing.json that to4 wrote.

    `estimate` gives each missing input a stand-in. Raises InputError with every problem found.
    """
    return case_from(path, estimate, changes=changes)


@command
def calculate(case: CaseArgument, *, changes: ChangesArgument = None) -> Filing:
    """Compute a case that `load` gave, or the one at a path. The case itself is not changed."""
    if isinstance(case, Case):
        return Filing(apply_changes(case, changes_from(None, changes)))
    return Filing(case_from(case, changes=changes))


@command
def calc(
    case: CaseArgument,
    *,
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
    result: str | None = None,
    recalculate: bool = False,
) -> "Filing | WorkbookResult":
    """Compute a case's revenue requirements, or recalculate a utility's own workbook.

    `result` names a workbook's result cell. With `recalculate`, its stale cells are not held.
    """
    if is_utility_workbook(case):
        from to4.workbooks.workbook_result import WorkbookResult

        workbook = workbook_from(case, result, set, changes, recalculate, estimate)
        return WorkbookResult(workbook, review=findings_for_page)
    refuse_workbook_options(result, recalculate)
    loaded = case_from(case, estimate, set, changes)
    try:
        return Filing(loaded)
    except InputError as error:
        raise InputError(error.problems, "" if isinstance(case, Case) else str(case)) from None


@command
def build(
    case: CaseArgument,
    *,
    out: PathArgument | None = None,
    format: Sequence[str] | str = FORMATS,
    edition: str = "working",
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
    result: str | None = None,
    recalculate: bool = False,
) -> "Filing | WorkbookResult":
    """Compute a case or a workbook and write its files, by default into a folder named out.

    The `edition` "filed" is the one to sign and file, and comes with a memo for the preparer.
    """
    filing = calc(
        case, estimate=estimate, set=set, changes=changes, result=result, recalculate=recalculate
    )
    filing = in_edition(filing, edition)
    filing.write(out or default_folder(case, edition), format)
    return filing


def in_edition(filing: "Filing | WorkbookResult", edition: str) -> "Filing | WorkbookResult":
    """The result whose files are those of an edition."""
    if edition not in EDITIONS:
        raise bad_option(
            "edition", f"{edition!r} is not an edition.", f"Choose {' or '.join(EDITIONS)}."
        )
    if edition != FILED:
        return filing
    if not isinstance(filing, Filing):
        message = "The filed edition is made from a case, and this is a utility's own workbook."
        raise bad_option("edition", message, "Leave it out.")
    return FiledEdition(filing.case)


@command
def explain(
    case: CaseArgument,
    id: str,
    *,
    depth: int | str | None = None,
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
    result: str | None = None,
    recalculate: bool = False,
) -> "ExplainedFiling | ExplainedWorkbook":
    """Trace a case's figure down to files and rows, or a workbook's cell down to typed cells."""
    levels = option_value("depth", depth, INTEGER)
    if is_utility_workbook(case):
        from to4.workbooks.workbook_result import ExplainedWorkbook

        workbook = workbook_from(case, result, set, changes, recalculate, estimate)
        return ExplainedWorkbook(workbook, id, levels)
    refuse_workbook_options(result, recalculate)
    return ExplainedFiling(case_from(case, estimate, set, changes), id, levels)


def default_folder(case: CaseArgument, edition: str = "working") -> Path:
    """Where `build` writes unless it is told. No later draft may overwrite the filed edition."""
    given = case_or_path(case)
    if isinstance(given, Path) and is_utility_workbook(given):
        return workbook_output_folder(given)
    return output_folder(given) / FILED if edition == FILED else output_folder(given)


def case_or_path(case: CaseArgument) -> Case | Path:
    return case if isinstance(case, Case) else Path(case)


def case_from(
    case: CaseArgument,
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
) -> Case:
    """Load a case under the options that every function takes with one."""
    return load_case(case_or_path(case), estimate=estimate, changes=changes_from(set, changes))
