"""Loading a case and computing its filing: `calc`, `build` and `explain`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import TypeAlias

from form1_inputs.case import Case
from form1_inputs.case.changes import Change, read_changes
from form1_inputs.tables import INTEGER
from reports.document import Document
from reports.writing import FORMATS
from statements import InputError, Source, problem, refuse
from statements.options import option
from to4.api.running import PathArgument, TableArgument, command, option_value, table_path
from to4.cases.changes import apply_changes
from to4.cases.filing import case_document
from to4.cases.loading import load_case, output_folder
from to4.results.result import Result

Changes = Mapping[str, str | int | float | Decimal]
CaseArgument: TypeAlias = Case | PathArgument
SetArgument: TypeAlias = Changes | Iterable[str] | None
ChangesArgument: TypeAlias = "Changes | TableArgument | None"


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


class ExplainedFiling(Filing):
    """A filing with one figure's `explanation`, which is what printing it shows."""

    def __init__(self, case: Case, id: str, depth: int | None) -> None:
        super().__init__(case)
        self.explanation = self.explain(id, depth)

    def __str__(self) -> str:
        from reports.terminal import harmless

        return harmless("\n".join([*self.document.notices, str(self.explanation)]))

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
) -> Filing:
    """Compute a case's revenue requirements."""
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
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
) -> Filing:
    """Compute a case and write its files, by default into a folder named out inside the case."""
    filing = calc(case, estimate=estimate, set=set, changes=changes)
    filing.write(out or output_folder(case_or_path(case)), format)
    return filing


@command
def explain(
    case: CaseArgument,
    id: str,
    *,
    depth: int | str | None = None,
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
) -> ExplainedFiling:
    """Compute a case, and trace one figure down to files and rows."""
    levels = option_value("depth", depth, INTEGER)
    return ExplainedFiling(case_from(case, estimate, set, changes), id, levels)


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


def changes_from(set: SetArgument, changes: ChangesArgument) -> list[Change]:
    """Read the `changes` option and then `set`, which therefore has the last word."""
    if changes is None or isinstance(changes, Mapping):
        found = _from_mapping(changes or {}, Source("the calling program"))
    else:
        found = read_changes(table_path(changes, "changes"))
    source = Source(option("set"))
    if set is None or isinstance(set, Mapping):
        return found + _from_mapping(set or {}, source)
    texts = [set] if isinstance(set, str) else list(set)
    refuse(
        problem("usage", source, f"{text!r} has no value.", f"Write {option('set')} NAME=VALUE.")
        for text in texts
        if "=" not in text
    )
    pairs = (text.rsplit("=", 1) for text in texts)
    return found + [Change(name.strip(), value.strip(), source) for name, value in pairs]


def _from_mapping(changes: Changes, source: Source) -> list[Change]:
    return [Change(name, str(value), source) for name, value in changes.items()]
