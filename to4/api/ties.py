"""Tying a utility's workbook to the formula, and drawing a case from it."""

import hashlib
import re
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from form1_inputs.case import Case
from statements import InputError, Source, problem
from statements.atomic import write_files
from statements.options import bad_option, option
from statements.units import round_half_up
from to4.api.filings import CaseArgument, ChangesArgument, SetArgument, case_from
from to4.api.running import PathArgument, command
from to4.cases.ties import TIE_FILE, TieRecord, inputs_digest, tie_path
from to4.results.result import Result

if TYPE_CHECKING:
    from to4.audit.tie.input_matching import InputMatch
    from to4.audit.tie.tying import Tie

_SDGE = re.compile(r"(?i)san diego gas|sdg ?& ?e")


@command
def tie(
    book: PathArgument,
    *,
    case: CaseArgument | None = None,
    map: PathArgument | None = None,
    result: str | None = None,
    record: bool = False,
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
) -> Result:
    """Find the readings under which a workbook and the formula agree, and where they still differ.

    With no `case`, the inputs are the workbook's own. `record` keeps the outcome in the case.
    """
    from to4.audit.tie.drawing import case_of, require_complete
    from to4.audit.tie.report import tie_document
    from to4.audit.tie.tying import Tie
    from to4.workbooks.workbook_result import WorkbookResult

    for_a_case = {"record": record, "estimate": estimate, "set": set, "changes": changes}
    for keyword in (keyword for keyword, value in for_a_case.items() if value and case is None):
        raise bad_option(keyword, "It is for a case, and none is named.", f"Add {option('case')}.")
    given = None if case is None else case_from(case, estimate, set, changes)
    match = match_workbook(book, map, given.cycle if given else None, result)
    drawn = case_of(match)
    if given is None:
        require_complete(drawn, match.workbook.name)
    tied = Tie(match, given or drawn, drawn)
    recorded = _record(tied, tied.case) if record else ""
    path = given.origin.path if given else None
    name = None if given is None else path.name if path else given.utility
    return WorkbookResult(match.workbook, tie_document(tied, name, recorded))


def match_workbook(
    book: PathArgument, map: PathArgument | None, cycle: int | None, result: str | None = None
) -> "InputMatch":
    """Open a workbook and find its inputs. Raises InputError if it is of another cycle."""
    from to4.audit.tie.cell_map import read_map
    from to4.audit.tie.input_matching import InputMatch
    from to4.workbooks.opening import is_utility_workbook, open_workbook

    if Path(book).suffix.lower() == ".xlsx" and not is_utility_workbook(book):
        message = "It is not a utility's own workbook. One that to4 wrote is already a case."
        cure = "Name it as the case in any command, such as diff."
        raise InputError(problem("usage", Source(Path(book).name), message, cure))
    workbook = open_workbook(Path(book), result, recalculate=True)
    match = InputMatch(workbook, {} if map is None else read_map(Path(map), workbook), cycle)
    if cycle and match.stated_cycle not in (None, cycle):
        message = f"Its balances and titles are of Cycle {match.stated_cycle}, not Cycle {cycle}."
        raise InputError(problem("cycle", Source(workbook.name), message, "Name the same cycle."))
    # So that effects and traces are of the cell that was tied.
    workbook.result = match.result
    return match


def _record(tied: "Tie", case: Case) -> str:
    from to4.workbooks.documents import is_illustrative

    if (path := tie_path(case)) is None:
        message = "Only a case that is a folder can keep a record."
        raise bad_option("record", message, f"Name the folder with {option('case')}.")
    workbook = tied.workbook
    record = TieRecord(
        workbook=workbook.name,
        workbook_sha256=hashlib.sha256(workbook.path.read_bytes()).hexdigest(),
        is_made_up=is_illustrative(workbook, anywhere=True),
        is_of_sdge=bool(_SDGE.search(tied.match.utility)),
        date=date.today(),
        readings={k: v for k, v in tied.readings.items() if tied.evidence[k] == "settled"},
        difference=round_half_up(tied.difference, 2),
        differences=sum(each.kind != "rounding" for each in tied.differences),
        inputs_sha256=inputs_digest(case),
    )
    write_files({path: record.content()})
    return f"The tie is recorded in the case's {TIE_FILE}, and its filing will say so."
