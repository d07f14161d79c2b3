"""`review`, of a case or of a utility's own workbook. Each imports its checks when called."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from form1_inputs.case import Case
from form1_inputs.common.files import expand
from form1_inputs.tables import one_of
from statements.options import bad_option, option
from to4.api.change_options import ChangesArgument, SetArgument, changes_from
from to4.api.running import PathArgument, TableArgument, command, option_value, table_path
from to4.api.workbooks import refuse_mixed, workbook_from
from to4.results.result import Result
from to4.workbooks.recognising import is_utility_workbook

if TYPE_CHECKING:
    from to4.workbooks.opening import OpenedWorkbook


@command
def review(
    case: Case | PathArgument,
    *,
    prior: Case | PathArgument | None = None,
    filed: "TableArgument | None" = None,
    map: "TableArgument | None" = None,
    unit: str | None = None,
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
    result: str | None = None,
    form1: PathArgument | Iterable[PathArgument] | None = None,
    respondent: str | int = "",
) -> Result:
    """Check a draft, and rank the findings by dollars. Its errors are findings, and not raised.

    A utility's own workbook is checked against its own words, its `form1` and its `prior` year's.
    """
    if is_utility_workbook(case):
        _refuse_options({"filed": filed, "map": map, "unit": unit}, is_workbook=True)
        book = workbook_from(case, result, set, changes, recalculate=True, estimate=estimate)
        return _review_workbook(book, prior, form1, str(respondent))
    _refuse_options({"result": result, "form1": form1, "respondent": respondent or None})
    if is_utility_workbook(prior):
        refuse_mixed(prior, case)
    from form1_inputs.saved.filed import UNITS, read_filed
    from to4.api.filings import case_or_path
    from to4.review.case_review import review_case
    from to4.review.report import review_document

    figures = None
    if filed is not None:
        cells = None if map is None else table_path(map, "map")
        unit = option_value("unit", unit, one_of(*UNITS, what="unit"))
        figures = read_filed(table_path(filed, "filed"), cells, unit)
    elif map is not None or unit is not None:
        message, cure = "It describes filed figures, and none are named.", f"Add {option('filed')}"
        raise bad_option("unit" if map is None else "map", message, f"{cure} FILE.")
    reviewed = review_case(
        case_or_path(case),
        prior=None if prior is None else case_or_path(prior),
        filed=figures,
        estimate=estimate,
        changes=changes_from(set, changes),
    )
    return Result(review_document(reviewed), subject=reviewed.draft.values)


def _refuse_options(given: Mapping[str, object], is_workbook: bool = False) -> None:
    """Refuse the first of these options that has a value, since none applies to what is read."""
    kinds = ["a utility's own workbook", "a case"]
    meant, read = reversed(kinds) if is_workbook else kinds
    for keyword, value in given.items():
        if value is not None:
            raise bad_option(keyword, f"It is for {meant}, and this is {read}.", "Leave it out.")


def _review_workbook(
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
