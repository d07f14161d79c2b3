"""Formulas and fixed rates that are not as they were in the prior workbook."""

import re
from collections.abc import Iterator, Sequence

from form1_inputs.spreadsheet.addresses import CellAddress, Key
from form1_inputs.spreadsheet.syntax import Node, Scalar
from statements import Severity
from to4.audit.patterns.survey import ACROSS, DOWN, WorkbookSurvey
from to4.audit.patterns.trees import literal, rebuilt
from to4.audit.suspects import Suspect
from to4.diff.cell_changes import CellChange
from to4.diff.cell_matching import CellMatching

_FIXED_RATE = re.compile(
    r"\broe\b|return on (?:common )?equity|(?:cost of|allowed) (?:common|equity)|\badder"
    r"|common (?:stock |equity )?cost|equity (?:cost|return|cap)|basis points?|\bcap(?:ped)?\b"
    r"|ceiling|\bmaximum|\blimit\b|(?:depr\w*|amort\w*|accrual)\.? rates?|1/8|eighth"
    r"|working capital|working cash|hypothetical",
    re.IGNORECASE,
)
_COMMON_EQUITY = re.compile(r"common (?:stock|equity)\b.*\bcost\b", re.IGNORECASE | re.DOTALL)
_FIXED_AMOUNT = re.compile(
    r"\b(?:stated|fixed|authorized|approved|allowed|base)\b.*\bpbop|\bpbops?\b.*\b(?:stated|fixed"
    r"|authorized|approved|allowed|allowance)\b|\bcap\b(?!\.)|amortization period|service life",
    re.IGNORECASE,
)
_SAID_FIXED = re.compile(
    r"^\W*(?:fixed|stated)\b(?! (?:assets?|charges?|costs?))|\bsettlement\b|section 205"
    r"|shall be zero|^\W*(?:per )?(?:the )?tariff\b|^appendix [ivx]+$"
    r"|\b(?:stated|fixed) (?:value|amount|rate|by|in)\b",
    re.IGNORECASE,
)
_TAX_RATE = re.compile(r"income tax rate|\b[fs]it\b", re.IGNORECASE)
_ASK = "It should be as it was, unless FERC has accepted the change."


def changed_cells(
    matching: CellMatching,
    old: WorkbookSurvey,
    new: WorkbookSurvey,
    changes: Sequence[CellChange],
    is_same_year: bool,
) -> Iterator[Suspect]:
    for change in changes:
        if change.new is None:
            continue
        key = CellAddress.of(change.new)
        earlier = CellAddress.of(change.old) if change.old else None
        was_worked = earlier is not None and earlier in old.formulas and not old.is_input(earlier)
        is_worked = key in new.formulas and not new.is_input(key)
        if change.kind == "range":
            found = None
        elif earlier is None:
            found = _new_line(new, key, change.new)
        elif was_worked or is_worked:
            found = _formula(matching, old, new, change, is_same_year)
        else:
            found = _input(old, new, earlier, key, is_same_year)
        if found:
            yield found
    yield from _lost_lines(old, new, changes)


def _formula(
    matching: CellMatching,
    old: WorkbookSurvey,
    new: WorkbookSurvey,
    change: CellChange,
    is_same_year: bool,
) -> Suspect | None:
    assert change.old is not None
    assert change.new is not None
    earlier, key = CellAddress.of(change.old), CellAddress.of(change.new)
    if not any(x.reaches_result(at) or x.is_figure(at) for x, at in ((new, key), (old, earlier))):
        return None
    if earlier in old.trees and key in new.trees and not is_same_year:
        before, after = old.trees[earlier], new.trees[key]
        if before != after and _undated(before) == _undated(after):
            return None
    right: str | float | None
    if earlier in old.formulas and not old.is_input(earlier):
        right = matching.carried_formula(change.old)
        was = right or f"{old.formula(earlier)}, which reads a line that is gone"
    else:
        # Last year's input is no guide to this year's.
        is_kept = is_same_year or _is_fixed(old, earlier)
        right = (old.number(earlier) or 0.0) if is_kept else None
        was = f"typed as {old.shown(earlier)}" if earlier in old.values else "empty"
    is_typed = new.is_input(key)
    now = f"typed as {new.shown(key)}" if is_typed else new.formula(key) or new.shown(key)
    message = f"{new.name(key)} is {now}. In the prior workbook it was {was}. {_ASK}"
    severity = (
        new.severity(key, isinstance(right, str))
        if new.matters(key) or old.matters(earlier)
        else "note"
    )
    return Suspect(
        "typed_over" if is_typed else "changed_formula", severity, change.new, message, right
    )


def _undated(tree: Node) -> Node:
    """A formula without the years, and the days in a year, that are spelled out in it."""

    def change(node: Node) -> Node | None:
        number = literal(node) or 0.0
        is_dated = number in (365, 366, 8760, 8784) or (
            number.is_integer() and 1990 < number < 2100
        )
        return Scalar(None) if is_dated else None

    return rebuilt(tree, change)


def _input(
    old: WorkbookSurvey, new: WorkbookSurvey, earlier: Key, key: Key, is_same_year: bool
) -> Suspect | None:
    before, after = old.number(earlier), new.number(key)
    if (before or 0) == (after or 0) or not (old.is_figure(earlier) or new.is_figure(key)):
        return None
    told = (
        f"{new.name(key)} is {new.shown(key)}. In the prior workbook it was {old.shown(earlier)}."
    )
    id = CellAddress(*key).id
    severity: Severity = "warning" if new.matters(key) else "note"
    is_unfilled = not before and not any("zero" in each.lower() for each in old.asides(earlier))
    if not is_unfilled and _is_fixed(old, earlier):
        message = f"{told} It is not a yearly input. {_ASK}"
        return Suspect("changed_rate", severity, id, message, before or 0.0)
    if is_same_year:
        turned = "Its sign is turned. " if before and after == -before else ""
        message = (
            f"{told} {turned}Both are for one year, so it should be as it was, or be explained."
        )
        return Suspect("changed_input", severity, id, message, before or 0.0)
    if before and abs(before) < 1 and _TAX_RATE.search(old.title(earlier)):
        return Suspect("changed_rate", "note", id, f"{told} It should be the rate in law.", before)
    return None


def _is_fixed(survey: WorkbookSurvey, key: Key) -> bool:
    """Whether a tariff states an input, going by what is written beside it and above it."""
    if survey.is_cited(key) and abs(survey.number(key) or 0) >= 1:
        return False
    label, heading = survey.title(key, DOWN), survey.title(key, ACROSS)
    layout = survey.workbook.labels.sheet(key[0])
    is_rate = abs(survey.number(key) or 0) < 1 or "%" in heading or "rate" in heading.lower()
    is_only_input = (
        sum(survey.is_input((key[0], key[1], each)) for each in layout.figures(key[1])) == 1
    )
    if any(map(_SAID_FIXED.search, survey.asides(key))) and (is_rate or is_only_input):
        return True
    if _FIXED_AMOUNT.search(label) or _FIXED_AMOUNT.search(heading):
        return True
    if not is_rate or survey.period(key, DOWN):
        return False
    if _FIXED_RATE.search(f"{label} | {heading}") or _COMMON_EQUITY.search(f"{label} {heading}"):
        return True
    titles = (key[0], layout.section(key[1]), *layout.page(key[1]).titles[:6])
    return any(
        re.search(r"depr\w*\.?(?: and amortization| accrual)? rates", each, re.IGNORECASE)
        for each in titles
    )


def _new_line(new: WorkbookSurvey, key: Key, id: str) -> Suspect | None:
    """An amount that a total takes up from a line that the prior workbook does not have."""
    if not (new.number(key) and new.reaches_result(key) and new.totals_of(key)):
        return None
    if new.period(key, DOWN) or new.period(key, ACROSS):
        return None
    message = (
        f"{new.name(key)} is {new.shown(key)}, on a line that the prior workbook does not have. "
        "It should be an item that the formula allows."
    )
    return Suspect("new_line", "note" if new.is_input(key) else "warning", id, message, 0.0)


def _lost_lines(
    old: WorkbookSurvey, new: WorkbookSurvey, changes: Sequence[CellChange]
) -> Iterator[Suspect]:
    """A total whose range has lost a worked line, such as a credit, with the line's row."""
    gone = {CellAddress.of(each.old) for each in changes if each.old and not each.new}
    for change in changes:
        if change.kind != "range" or not change.old or not change.new:
            continue
        key, sources = CellAddress.of(change.new), old.sources(CellAddress.of(change.old))
        lost = [at for at in sources if at in gone and old.number(at) and not old.is_input(at)]
        if lost and new.matters(key):
            named = " and ".join(f"{old.name(each)} ({old.shown(each)})" for each in lost[:3])
            message = f"{new.name(key)} no longer takes in {named}, whose line is gone. {_ASK}"
            yield Suspect("changed_formula", "warning", change.new, message)
