"""`review` of a utility's own workbook: reading the options that only it takes."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from form1_inputs.common.files import expand
from statements.options import bad_option, option
from to4.api.running import PathArgument
from to4.api.workbooks import refuse_mixed, workbook_from
from to4.results.result import Result
from to4.workbooks.recognising import is_utility_workbook

if TYPE_CHECKING:
    from to4.workbooks.opening import OpenedWorkbook


def refuse_options(given: Mapping[str, object], is_workbook: bool = False) -> None:
    """Refuse the first of these options that has a value, since none applies to what is read."""
    kinds = ["a utility's own workbook", "a case"]
    meant, read = reversed(kinds) if is_workbook else kinds
    for keyword, value in given.items():
        if value is not None:
            raise bad_option(keyword, f"It is for {meant}, and this is {read}.", "Leave it out.")


def review_workbook(
    workbook: "OpenedWorkbook",
    prior: object,
    form1: PathArgument | Iterable[PathArgument] | None,
    respondent: str,
) -> Result:
    from to4.audit.auditor import audit_workbook
    from to4.audit.report import audit_document
    from to4.workbooks.workbook_result import WorkbookResult

    form = earlier = None
    if prior is not None:
        if not is_utility_workbook(prior):
            refuse_mixed(workbook.path, prior)
        earlier = workbook_from(prior, recalculate=True)
    if form1 is not None:
        from to4.audit.form1.comparison import form1_for

        form = form1_for(workbook, expand(form1, "form1"), respondent)
    elif respondent:
        message = "It chooses a filing, and no Form 1 is named."
        raise bad_option("respondent", message, f"Add {option('form1')} FILE.")
    return WorkbookResult(workbook, audit_document(audit_workbook(workbook, form, earlier)))
