"""Filling a utility's workbook from a Form 1."""

from collections.abc import Iterable
from pathlib import Path

from form1_inputs.common.files import expand
from statements import InputError, Source, problem
from statements.atomic import all_or_none, write_files
from statements.options import bad_option
from to4.api.running import PathArgument, command
from to4.results.result import Result


@command
def fill(
    book: PathArgument,
    *,
    form1: PathArgument | Iterable[PathArgument],
    out: PathArgument,
    respondent: str | int = "",
    result: str | None = None,
) -> Result:
    """Write `out`, a copy of a utility's workbook with each cited input taken from a Form 1."""
    from to4.audit.form1.comparison import form1_for
    from to4.audit.form1.fill_report import fill_document
    from to4.audit.form1.filling import fill_workbook
    from to4.workbooks.opening import open_workbook
    from to4.workbooks.workbook_result import WorkbookResult

    path, target = Path(book), Path(out)
    template = open_workbook(path, result)
    _require_new_file(target, path.suffix)
    form = form1_for(template, expand(form1, "form1"), str(respondent))
    filled = fill_workbook(template, form)
    if not filled.filled:
        reasons = [f"{id}: {reason}" for id, reason in list(filled.left.items())[:1]]
        message = f"None of its inputs can be taken from {form.title}. {''.join(reasons)}"
        cure = "Write a citation, such as 207.58.g, beside each input that the Form 1 gives."
        raise InputError(problem("form1", Source(path.name), message.strip(". ") + ".", cure))
    with all_or_none():
        write_files({target: filled.content})
        new = open_workbook(target, result)
        return WorkbookResult(new, fill_document(template, new, form, filled))


def _require_new_file(target: Path, suffix: str) -> None:
    """An earlier copy is not replaced, since the rest of its inputs may have been typed in."""
    if target.suffix.lower() != suffix.lower():
        message = f"The copy is of the template's kind, so its name must end in {suffix}."
        raise bad_option("out", message, f"Name a file such as filled{suffix}.")
    if target.is_file() and target.stat().st_size:
        raise bad_option("out", f"{target} exists already.", "Name a new file, or delete that one.")
