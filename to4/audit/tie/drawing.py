"""From a workbook to a case, with the map that was used and the readings that it follows."""

from dataclasses import dataclass
from decimal import Decimal

from form1_inputs.case import Case, Word
from form1_inputs.case.input_ids import entry_id
from form1_inputs.case.items import Kind
from form1_inputs.case.writer import case_files
from statements import Finding, InputError, Source, problem, refuse
from statements.options import option
from to4.audit.tie.cell_map import MAP_FILE, Link, map_bytes
from to4.audit.tie.drawn_case import CaseDrawer
from to4.audit.tie.input_matching import InputMatch, trial_values
from to4.audit.tie.tying import Tie, unknown_ids
from to4.cases.starting import starting_files, to_supply
from to4.cases.validation import validate
from to4.formula.readings import READINGS
from to4.workbooks.documents import is_illustrative

_UNNAMED = "The utility"
_MOST_NAMED = 8
# A workbook may not give a docket, and the arithmetic needs none.
_NOT_ARITHMETIC = ("incentive_docket",)


@dataclass(frozen=True, slots=True)
class DrawnCase:
    """A workbook's case. `wanted` has the ids of the required figures that were not found.

    `readings` and `difference` are those of its tie to the workbook, if it can be computed.
    """

    workbook: str
    case: Case
    links: dict[str, Link]
    wanted: list[str]
    unmatched: list[str]
    findings: list[Finding]
    is_this_formula: bool
    readings: dict[str, str]
    difference: Decimal | None
    map: bytes

    def files(self) -> dict[str, bytes]:
        """Those of any new case, with the sales that were found, and the map."""
        sales = {name: each for name, each in case_files(self.case).items() if name == "sales.csv"}
        return {**starting_files(self.case), **sales, MAP_FILE: self.map}


def case_of(match: InputMatch, utility: str = "") -> Case:
    """All that was found. Raises InputError if a map names a cell that gives nothing."""
    workbook = match.workbook
    note = f"The Cycle {match.periods.cycle} inputs were taken from {workbook.name}."
    if is_illustrative(workbook):
        note += " Its figures are illustrative."
    drawer = CaseDrawer(workbook, match.links, match.periods.cycle)
    case = drawer.case(utility or match.utility or _UNNAMED, note)
    refuse(drawer.findings, workbook.name)
    match.findings += drawer.findings
    return case


def obstacles(case: Case) -> list[Finding]:
    """What keeps a case from being computed."""
    errors = (each for each in validate(case) if each.severity == "error")
    return [each for each in errors if each.check not in _NOT_ARITHMETIC]


def require_complete(case: Case, workbook: str) -> None:
    if errors := obstacles(case):
        names = list(dict.fromkeys(each.name or each.check for each in errors))
        more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
        message = (
            f"Its inputs do not make a whole case: to4 has no sound figure for "
            f"{', '.join(names[:_MOST_NAMED])}{more}."
        )
        cure = (
            f"Give {option('case')}, or start one with init and {option('workbook')}, complete its "
            f"map, and give that with {option('map')}."
        )
        raise InputError(problem("incomplete", Source(workbook), message, cure))


def draw_case(match: InputMatch, utility: str = "") -> DrawnCase:
    workbook, case = match.workbook, case_of(match, utility)
    if not case.ledger:
        message = "None of the formula's items was found in it."
        cure = f"Name their cells in a table of id and cell, and give it with {option('map')}."
        raise InputError(problem("workbook", Source(workbook.name), message, cure))
    links, findings = dict(match.links), list(match.findings)
    readings, difference, unmatched = {}, None, match.unmatched_amounts()
    if match.result and not obstacles(case):
        tie = Tie(match, case, case)
        readings = {k: v for k, v in tie.readings.items() if v != READINGS[k].default}
        chosen = {name: Word(value=value, source=Source()) for name, value in readings.items()}
        case = case.model_copy(update={"readings": chosen})
        difference, findings, unmatched = tie.difference, list(tie.findings), tie.unmatched_amounts
    elif match.line_links and (values := trial_values(case)):
        findings += unknown_ids(match.line_links, values)
    links |= match.line_links
    wanted = [
        entry_id(item, project, period if _has_months(case, item) else "")
        for item, period, project in to_supply(case)
        if case.items[item].required
    ]
    content = map_bytes(workbook, links, [id for id in wanted if id not in links])
    return DrawnCase(
        workbook.name, case, links, wanted, [workbook.described(id) for id in unmatched],
        findings, match.is_this_formula, readings, difference, content,
    )  # fmt: skip


def _has_months(case: Case, item: str) -> bool:
    return case.items[item].kind in (Kind.MONTHLY, Kind.TWO_POINT)
