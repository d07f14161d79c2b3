"""A case's numbered footnotes: a mark after each line's label, and the text under its statement."""

import re
from dataclasses import dataclass
from typing import Any, cast

from form1_inputs.case import Footnote
from form1_inputs.common.names import fold, nearest, quoted
from statements import CurableError, Findings, Line, Row, Statement, refuse
from to4.formula.work import Work

_LINE = re.compile(r"(.+?),?\s+line\s+([0-9]{1,6})", re.IGNORECASE)
_HOW = 'Name a statement as "AF", a line as "AF line 3", or a figure by its id, as "rate_base".'


@dataclass(frozen=True, slots=True)
class _Anchor:
    """A statement, or one of its numbered lines. `column` marks one cell of a table's row."""

    statement: Statement
    line: Line | Row | None = None
    column: str = ""

    @property
    def number(self) -> int:
        return 0 if self.line is None else self.line.number


def without_marks(label: str) -> str:
    return re.sub(r"( \[\d+\])+$", "", label)


def statement_of(line: Line) -> Statement:
    return cast(Statement, line.statement)


def on_statement(line: Line) -> Line:
    """Where a reader meets a figure: on the first statement that takes it from its work paper."""
    if line.statement.kind != "Work Paper":
        return line
    repeats = [
        each
        for each in line.statement.book.lines.values()
        if each.original is line and each.statement.kind == "Statement"
    ]
    return cast(Line, repeats[0]) if repeats else line


def add_footnotes(work: Work) -> list[dict[str, Any]]:
    """Number the footnotes in the order of the pages. Raises InputError if one is on no line."""
    order = {statement: index for index, statement in enumerate(work.book.statements)}

    def position(anchor: _Anchor) -> tuple[int, int]:
        return order[anchor.statement], anchor.number

    problems = Findings()
    placed = [(each, _anchors(work, each, problems)) for each in work.case.footnotes]
    refuse(problems)
    placed.sort(key=lambda pair: min(map(position, pair[1])))
    records = []
    for number, (footnote, anchors) in enumerate(placed, 1):
        anchors.sort(key=position)
        _show(f"[{number}]", footnote.text, anchors)
        on = [{"statement": each.statement.key, "line": each.number or None} for each in anchors]
        records.append({"number": number, "text": footnote.text, "on": on})
    return records


def misplaced_footnotes(work: Work) -> Findings:
    """The errors of `add_footnotes`, for work that lacks the readings' effects."""
    problems = Findings()
    for footnote in work.case.footnotes:
        on = tuple(name for name in footnote.on if not fold(name).startswith("readings"))
        _anchors(work, footnote.model_copy(update={"on": on}), problems)
    return problems


def _show(mark: str, text: str, anchors: list[_Anchor]) -> None:
    for line in dict.fromkeys(each.line for each in anchors if each.line is not None):
        line.label += f" {mark}"
    for statement in dict.fromkeys(each.statement for each in anchors):
        lines = [
            f"{each.number}{each.column}"
            for each in anchors
            if each.statement is statement and each.number
        ]
        where = f"Line{'s' * (len(lines) > 1)} {', '.join(lines)}: " if lines else ""
        statement.note(f"{mark} {where}{text}")


def _anchors(work: Work, footnote: Footnote, problems: Findings) -> list[_Anchor]:
    anchors = []
    for name in footnote.on:
        try:
            anchors.append(_anchor(work, name))
        except CurableError as error:
            message = f"This footnote is on no line: {error.reason}"
            problems.error("footnote", footnote.source, message, error.cure, "footnotes")
    return list(dict.fromkeys(anchors))


def _anchor(work: Work, name: str) -> _Anchor:
    statements = {
        fold(each): statement
        for statement in work.book.statements
        if statement.printed and statement.used
        for each in (statement.key, f"{statement.kind} {statement.key}", statement.caption)
    }
    lines = {id: line for id, line in work.book.lines.items() if line.statement.printed}
    if name in lines:
        line = on_statement(lines[name])
        if isinstance(line.row, Row) and line.column:
            return _Anchor(statement_of(line), line.row, line.row.table.marks[line.column.key])
        return _Anchor(statement_of(line), line)
    if fold(name) in statements:
        return _Anchor(statements[fold(name)])
    if (match := _LINE.fullmatch(name)) and (statement := statements.get(fold(match[1]))):
        for each, number in statement.numbers.items():
            if number == int(match[2]):
                return _Anchor(statement, each)
        count = len(statement.numbers)
        raise CurableError(f"{statement.key} has no line {match[2]}.", f"It has {count} in all.")
    meant = nearest(name, (id for id, line in lines.items() if line.listed), cutoff=0.8)
    cure = f"Did you mean {meant}? {_HOW}" if meant else _HOW
    raise CurableError(f"the filing shows nothing named {quoted(name)}.", cure)
