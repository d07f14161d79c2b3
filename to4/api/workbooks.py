"""What the functions share for a utility's own workbook, which they open in place of a case."""

from pathlib import Path
from typing import TYPE_CHECKING

from statements import Finding, InputError, Source, problem
from statements.options import bad_option
from to4.api.change_options import ChangesArgument, SetArgument, changes_from
from to4.api.running import PathArgument, command
from to4.workbooks.recognising import is_utility_workbook

if TYPE_CHECKING:
    from to4.workbooks.opening import OpenedWorkbook

_MOST_FORMULAS_REVIEWED = 10_000


def workbook_from(
    path: object,
    result: str | None = None,
    set: SetArgument = None,
    changes: ChangesArgument = None,
    recalculate: bool = False,
    estimate: bool = False,
) -> "OpenedWorkbook":
    """Open a path that `is_utility_workbook`, under the options that every function takes."""
    from to4.workbooks.opening import open_workbook

    if estimate:
        message = "It fills in a case, and this is a utility's workbook."
        raise bad_option("estimate", message, "Leave it out.")
    return open_workbook(Path(path), result, changes_from(set, changes), recalculate)  # type: ignore[arg-type]


def findings_for_page(workbook: "OpenedWorkbook") -> list[Finding] | None:
    """A review of the workbook as it was saved, unless that would hold up the building."""
    if len(workbook.model.formulas) > _MOST_FORMULAS_REVIEWED:
        return None
    from to4.audit.auditor import audit_workbook
    from to4.workbooks.opening import OpenedWorkbook

    if workbook.changes or workbook.model.disagreeing:
        model = workbook.model.recalculated()
        workbook = OpenedWorkbook(workbook.path, model, workbook.named_result)
    return audit_workbook(workbook).findings


def refuse_workbook_options(result: str | None, recalculate: bool) -> None:
    """Refuse the options that mean nothing for a case."""
    if result is not None or recalculate:
        message = "It is for a utility's own workbook, and this is a case."
        raise bad_option("recalculate" if result is None else "result", message, "Leave it out.")


def refuse_mixed(before: object, after: object) -> None:
    """Refuse to compare a utility's workbook with a case, once it is known to open."""
    for workbook, other in ((before, after), (after, before)):
        if not is_utility_workbook(other):
            name = workbook_from(workbook).name
            message = "It is a utility's own workbook, and what it is compared with is not."
            cure = "Name two such workbooks. To set one against a case, use to4 tie."
            raise InputError(problem("usage", Source(name), message, cure))


@command
def workbook_example(folder: PathArgument) -> list[Path]:
    """Write a made-up utility's workbook and a revision of it, and return their paths."""
    from importlib.resources import files

    from form1_inputs.tables.illustrative import write_examples

    packaged = (files("to4.workbooks") / "example").iterdir()
    contents = {each.name: each.read_bytes() for each in packaged if each.name.endswith(".xlsx")}
    return write_examples(Path(folder), dict(sorted(contents.items(), reverse=True)))
