"""A tie as a document: the two results, the readings, the differences and the matched lines."""

from decimal import Decimal

from reports.document import Document
from statements import Amount, Book, Column, Finding, Line, Statement, warning
from statements.units import COUNT, dollars, round_half_up
from to4.audit.tie.cell_map import MAP_FILE
from to4.audit.tie.tying import LineDifference, Tie
from to4.cases.filing import notices_of
from to4.cases.ties import AGREES_WITHIN
from to4.formula.readings import READINGS
from to4.review.figures import told_apart
from to4.workbooks.documents import WorkbookDocumentBuilder

_METHOD = (
    "The workbook's cells were matched to the lines of Appendix VIII by Form 1 citation, label and "
    "value. Each line was then worked again from the workbook's own operands, so a difference is "
    "listed where it arises and not at the lines that inherit it."
)
_LIMIT = (
    "The tariff says that the utility's spreadsheet controls, so a formula that differs may show "
    "an error in the workbook or in to4's reading of the text. Agreement is on this cycle's "
    "figures alone: a rule for an amount that is zero is not tested."
)
_EFFECTS = (
    "An effect is positive where the workbook is higher. The inputs are put in first and then the "
    "lines, each on top of those before it, so that the effects add up."
)
_EVIDENCE = {
    "settled": "The workbook's figures fit this option, and not the other.",
    "alike": "The figures cannot tell: both options give the same on every matched line.",
    "unsettled": "Neither option fits, since the line that it bears on differs.",
}
_KINDS = {"input": "Inputs that differ", "formula": "Formulas that differ", "rounding": "Rounding"}
_VERDICTS = {"agrees": "agrees", "departs": "differs here", "inherits": "inherits"}
_MOST_UNMATCHED = 60
_LONGEST_FORMULA = 120


def tie_document(tie: Tie, case_name: str | None, recorded: str = "") -> Document:
    """`case_name` is None where the case was drawn from the workbook itself."""
    workbook = tie.workbook
    listed = [each for each in tie.differences if each.kind != "rounding"]
    findings = [*(_finding(tie, each) for each in listed), *tie.findings, *_doubts(tie)]
    builder = WorkbookDocumentBuilder("tie", workbook, findings=findings)
    builder.basis = [_METHOD, _LIMIT]
    builder.notices += notices_of(tie.case) if case_name else []
    builder.particulars += [
        ("Case", case_name or "taken from the workbook's own inputs"),
        ("Cycle", f"{tie.case.cycle}, base year {tie.case.base_year}"),
    ]
    book = builder.book
    _summary(book.statement("Summary", "Summary"), tie, case_name, recorded)
    readings = _readings(book.statement("Readings", "Readings"), tie)
    if tie.differences:
        _differences(book.statement("Differences", "Where the Differences Arise"), tie)
    _matched_lines(book, tie)
    if unmatched := tie.unmatched_amounts:
        _unmatched(book.statement("Unmatched", "Amounts Not Matched"), tie, unmatched)
    return builder.document(
        "Tie to the TO4 Formula",
        headline=["difference"],
        on_terminal=[readings],
        data={
            "readings": tie.readings,
            "reading_evidence": tie.evidence,
            "map": {id: link.cell for id, link in tie.links.items() if link.cell},
            "differences": [_record(each) for each in tie.differences],
            "unmatched": unmatched,
        },
    )


def _summary(sheet: Statement, tie: Tie, case_name: str | None, recorded: str) -> None:
    cell, own = tie.links["btrr_eu"].cell, tie.own_values["btrr_eu"]
    theirs = sheet.fixed("workbook_btrr_eu", "BTRR_EU in the workbook", tie.theirs["btrr_eu"], cell)
    label = f"to4's BTRR_EU, under {'the case’s own' if case_name else 'the default'} readings"
    start = sheet.fixed("case_btrr_eu", label, own, case_name or "the workbook's inputs")
    change = tie.values["btrr_eu"] - own
    moved = sheet.fixed("readings_effect", "Change to the workbook's readings", change, "Readings")
    ours = sheet.line("tied_btrr_eu", "to4's BTRR_EU, under those readings", start + moved)
    difference = sheet.line(
        "difference", "Difference: workbook less to4", theirs - ours, total=True
    )
    sheet.heading("Of which")
    parts = []
    for kind, label in _KINDS.items():
        effects = [each.effect for each in tie.differences if each.kind == kind]
        reason = f"{len(effects)} under Differences" if effects else "none"
        parts.append(sheet.fixed(f"{kind}_effect", label, sum(effects, Decimal(0)), reason))
    remainder = difference - parts[0] - parts[1] - parts[2]
    sheet.line("unexplained", "Unexplained", remainder)
    computed = sum(id not in tie.inputs for id in tie.theirs)
    sheet.heading("Matched")
    sheet.fixed("inputs_matched", "Inputs", len(tie.inputs), "counted", unit=COUNT)
    sheet.fixed("lines_matched", "Computed lines", computed, "counted", unit=COUNT)
    sheet.note(_conclusion(tie))
    if case_name is None:
        sheet.note("With no case, the inputs are the workbook's own, and only formulas are tied.")
    if recorded:
        sheet.note(recorded)


def _conclusion(tie: Tie) -> str:
    count = sum(each.kind != "rounding" for each in tie.differences)
    others = [f"{k} = {v}" for k, v in tie.readings.items() if v != READINGS[k].default]
    under = " and ".join(others) or "the default readings"
    if count:
        places = "one place" if count == 1 else f"{count} places"
        return f"Under {under}, the two still differ in {places}."
    if abs(tie.difference) < AGREES_WITHIN:
        return f"Under {under}, the two agree."
    return f"Under {under}, the two differ by {dollars(tie.difference)}, on no one line."


def _readings(sheet: Statement, tie: Tie) -> Statement:
    columns = [Column("option", "Option", None), Column("evidence", "Evidence", None)]
    columns.append(Column("meaning", "Meaning", None))
    table = sheet.table("", "Reading", columns)
    for name, option in tie.readings.items():
        reading, evidence = READINGS[name], tie.evidence[name]
        shown = option if evidence == "settled" else f"{option} (kept)"
        meaning = f"{reading.label}: {reading.options[option]} ({reading.citation})"
        table.row(name).put(option=shown, evidence=evidence, meaning=meaning)
    for word, text in _EVIDENCE.items():
        if word in tie.evidence.values():
            sheet.note(f"{word.capitalize()}. {text}")
    return sheet


def _differences(sheet: Statement, tie: Tie) -> None:
    columns = [
        Column("cell", "Cell", None),
        Column("theirs", "Workbook"),
        Column("ours", "to4"),
        Column("effect", "Effect on BTRR_EU"),
        Column("caiso", "Effect on BTRR_CAISO"),
    ]
    for kind, title in _KINDS.items():
        differences = [each for each in tie.differences if each.kind == kind]
        if not differences:
            continue
        table = sheet.table(title, "Description", columns, named=False)
        for each in differences:
            unit = each.line.unit
            table.row(_name(each.line)).put(
                cell=each.cell or "none",
                theirs=Amount(each.theirs, unit),
                ours=Amount(each.ours, unit),
                effect=Amount(each.effect),
                caiso=Amount(each.caiso_effect),
            )
    sheet.note(f"to4's figure for a formula is worked from the workbook's operands. {_EFFECTS}")


def _matched_lines(book: Book, tie: Tie) -> None:
    lines = [each.line for each in tie.compared]
    main = [line for line in lines if line.id not in tie.inputs and "." not in line.id]
    sheet = book.statement("Lines", "Lines Matched")
    _matches(sheet, tie, main)
    sheet.note(
        "to4's figures are the case's, under the workbook's readings. The inputs and the rows of "
        "schedules are under “Detail” in the workbook and the web page, and are not printed."
    )
    detail = book.statement("Detail", "Inputs and Schedules Matched", printed=False)
    _matches(detail, tie, [line for line in lines if line not in main])


def _matches(sheet: Statement, tie: Tie, lines: list[Line]) -> None:
    verdicts = {each.line: _VERDICTS[each.verdict] for each in tie.compared}
    columns = [
        Column("cell", "Cell", None),
        Column("by", "Matched by", None),
        Column("theirs", "Workbook"),
        Column("ours", "to4"),
        Column("verdict", "Verdict", None),
    ]
    table = sheet.table("", "Description", columns, named=False)
    for line in lines:
        link, unit = tie.links.get(line.id) or tie.links.get(f"{line.id}.1"), line.unit
        cells = tie.inputs[line.id].cells if line.id in tie.inputs else [tie.links[line.id].cell]
        table.row(_name(line)).put(
            cell=", ".join(cells) or "none",
            by=link.matched_by if link else "",
            theirs=Amount(tie.theirs[line.id], unit),
            ours=Amount(tie.values.of(line), unit),
            verdict=verdicts[line],
        )


def _unmatched(sheet: Statement, tie: Tie, cells: list[str]) -> None:
    workbook, figures = tie.workbook, tie.match.figures
    table = sheet.table("", "Label", [Column("cell", "Cell", None), Column("amount", "Amount")])
    for id in cells[:_MOST_UNMATCHED]:
        amount = Amount(figures.amount(id) * figures.scale(id))
        table.row(workbook.labels.of(id).name or id).put(cell=id, amount=amount)
    sheet.note(
        f"{len(cells):,} typed amounts reach the result, and were matched to no input of the "
        f"formula. If one is an input, name it in a map, such as the {MAP_FILE} that init writes."
    )


def _finding(tie: Tie, difference: LineDifference) -> Finding:
    line, workbook = difference.line, tie.workbook
    found, expected = told_apart(line, difference.theirs, difference.ours)
    place = ", ".join(difference.cells)
    if difference.kind == "input":
        has = f"is {found} at {place}" if place else "is not in the workbook"
        message = f"{_name(line)} {has}, and the case has {expected}."
    else:
        message = (
            f"{_name(line)} is {found} at {place}, where the formula gives {expected} from the "
            "workbook's own figures."
        )
    if culprit := difference.culprit:
        is_other = culprit.cell not in difference.cells
        cause = f" The cause is {workbook.described(culprit.cell)}." if is_other else ""
        message += f"{cause} {culprit.reason}"
    if difference.kind == "formula":
        formula = workbook.model.formula(difference.cell)
        if formula and len(formula) <= _LONGEST_FORMULA:
            message += f" Its formula is {formula}."
    effect = round_half_up(difference.effect, 2)
    if not effect and round_half_up(difference.caiso_effect, 0):
        message += f" It moves BTRR_CAISO by {dollars(difference.caiso_effect)}."
    return Finding(
        f"{difference.kind}_differs", "warning", message, workbook.source(difference.cell),
        line.id, citation=line.citation, effect=effect, cell=difference.cell,
    )  # fmt: skip


def _doubts(tie: Tie) -> list[Finding]:
    if tie.match.is_this_formula or abs(tie.difference) < AGREES_WITHIN:
        return []
    message = "Few of its lines are named as those of TO4 are, so it may follow another formula."
    cure = "If it does follow TO4, name its cells in a map."
    return [warning("other_formula", tie.workbook.source(""), message, cure)]


def _record(difference: LineDifference) -> dict[str, object]:
    return {
        "id": difference.line.id,
        "kind": difference.kind,
        "cell": difference.cell,
        "line_cells": list(difference.cells),
        "workbook": difference.theirs,
        "to4": difference.ours,
        "effect": round_half_up(difference.effect, 2),
        "caiso_effect": round_half_up(difference.caiso_effect, 2),
    }


def _name(line: Line) -> str:
    return line.label.removeprefix("Less: ")
