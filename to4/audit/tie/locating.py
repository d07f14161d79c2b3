"""The cell behind a line that departs: the one that, put right, would bring the line back."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations

from form1_inputs.spreadsheet.addresses import CellAddress
from statements import Expr, Line, Operation, Values
from to4.audit.tie.cell_map import Link
from to4.audit.tie.figures import WorkbookFigures
from to4.audit.tie.vocabulary import words_of
from to4.workbooks.changes import NewValue

_MOST_CELLS = 250
_MOST_PAIRED = 40
_MOST_LEFT_OUT = 3
_SIGN = "It has the opposite sign to the formula's."
_SOLVER_STEPS = 6
_CLOSE = Decimal("1e-7")


@dataclass(frozen=True, slots=True)
class Culprit:
    """A cell, and a sentence on what is wrong with it."""

    cell: str
    reason: str


class Locator:
    """Searches the cells between a departing line and the matched lines that it is worked from.

    `values` are the formula's, with the workbook's figure on each line that was matched.
    """

    def __init__(self, figures: WorkbookFigures, values: Values, cells: Mapping[str, str]) -> None:
        self._figures, self._workbook = figures, figures.workbook
        self._values, self._cells = values, cells

    def culprit(self, line: Line, link: Link, right: Decimal) -> Culprit | None:
        """`right` is what the rule makes of the workbook's own operands."""
        target = right.scaleb(-(link.shift or 0)) * link.sign
        region = self._region(link.cell)
        behind = self._lines_behind(line)
        known = self._known_values(line, behind)
        used = {self._cells[each.id] for each in behind if each.id in self._cells}
        found = {
            id: reason
            for id in region
            if (
                reason := self._stored_as_text(id, link.cell, target)
                or self._unlike_neighbours(id, link.cell, target)
                or self._another_figure(id, link.cell, target, known, used)
            )
        }
        if id := self._likeliest(found):
            return Culprit(id, found[id])
        upstream = self._workbook.model.upstream([link.cell])
        cells = {each: self._cells[each.id] for each in behind if each.id in self._cells}
        gap = abs((link.value(self._workbook) or 0) - right)
        # A computed line may be reached by another route, unless it is just what is lacking.
        unused = [
            each
            for each, cell in cells.items()
            if cell not in upstream and (amount := abs(self._values.of(each)))
            if each.expr is None or _is_close(amount, gap)
        ]
        if 0 < len(unused) <= _MOST_LEFT_OUT:
            named = " or ".join(f"{_label(each)} ({cells[each]})" for each in unused)
            return Culprit(link.cell, f"It does not use {named}.")
        lacking = [e for e in behind if e not in cells and _is_close(abs(self._values.of(e)), gap)]
        if lacking and lacking[0].unit == line.unit:
            return Culprit(link.cell, f"The difference is the amount of {_label(lacking[0])}.")
        return None

    def _likeliest(self, found: Mapping[str, str]) -> str | None:
        """A wrong figure is wrong where it starts, and a wrong sign where it is put to use."""
        model = self._workbook.model

        def is_end(id: str) -> bool:
            beyond = model.downstream([id]) if found[id] == _SIGN else model.upstream([id])
            return len(beyond & found.keys()) == 1

        def fit(id: str) -> int:
            return len(words_of(found[id]).meanings & self._figures.own_words(id).meanings)

        # Where two cells hold one figure, the label tells which should hold another.
        ranked = sorted(filter(is_end, found), key=fit, reverse=True)
        is_clear = len(ranked) == 1 or (ranked and fit(ranked[0]) > fit(ranked[1]))
        return ranked[0] if is_clear else None

    def _region(self, cell: str) -> list[str]:
        model, matched = self._workbook.model, set(self._cells.values())
        found, seen = [cell], {cell}
        for id in found:
            texts = [each for each in model.precedents(id) if each not in self._figures.operands]
            for each in (
                *self._figures.operands.get(id, ()),
                *filter(self._figures.is_figure, texts),
            ):
                if each not in seen and (each not in matched or each in texts):
                    seen.add(each)
                    found.append(each)
        return [id for id in found[1:] if self._figures.is_figure(id)][:_MOST_CELLS]

    def _lines_behind(self, line: Line) -> list[Line]:
        """Our lines, back as far as those that were matched."""
        found, seen = [line], {line}
        for each in found:
            if each is line or each.id not in self._cells:
                fresh = [operand for operand in each.operands if operand not in seen]
                seen.update(fresh)
                found += fresh
        return [each for each in found[1:] if each.listed and each.unit.is_numeric]

    def _known_values(self, line: Line, behind: list[Line]) -> list[tuple[Decimal, str]]:
        """What a cell on the way might rightly hold, with its name if it has one."""
        values = self._values
        known = [(values.of(each), _label(each)) for each in behind]
        workings = [line, *(each for each in behind if each.id not in self._cells)]
        steps = (step for each in workings[:_MOST_PAIRED] for step in _steps(each.expr))
        known += [(values.of(step), "") for step in steps if not values.fails(step)]
        pairs = combinations(behind[:_MOST_PAIRED], 2)
        known += [
            (values.of(one) * values.of(other), f"{_label(one)} × {_label(other)}")
            for one, other in pairs
            if (one.unit.kind == "dollars") != (other.unit.kind == "dollars")
        ]
        return [each for each in known if each[0]]

    def _closes(self, id: str, content: NewValue, cell: str, target: Decimal) -> bool:
        value = self._workbook.values.changed({id: content}).number(cell)
        return value is not None and _is_close(value, target)

    def _stored_as_text(self, id: str, cell: str, target: Decimal) -> str:
        is_text = self._workbook.values.number(id) is None
        if is_text and self._closes(id, self._figures.amount(id), cell, target):
            return "It is a number stored as text, which the formula above it passes over."
        return ""

    def _unlike_neighbours(self, id: str, cell: str, target: Decimal) -> str:
        model = self._workbook.model
        sheet, row, column = CellAddress.of(id)
        for down, across in ((1, 0), (-1, 0), (0, 1), (0, -1)):
            near, far = (
                CellAddress(sheet, max(row + n * down, 1), max(column + n * across, 1)).id
                for n in (1, 2)
            )
            pattern = model.relative(near)
            if pattern and pattern == model.relative(far) != model.relative(id):
                formula = model.translated(near, id)
                if id not in model.upstream([near]) and self._closes(id, formula, cell, target):
                    return f"It is unlike its neighbours, by whose pattern it would be {formula}."
        return ""

    def _another_figure(
        self, id: str, cell: str, target: Decimal, known: list[tuple[Decimal, str]], used: set[str]
    ) -> str:
        workbook, amount = self._workbook, self._figures.amount(id)
        needed = self._solve(id, cell, target)
        if needed is None:
            return ""
        if amount and _is_close(needed, -amount):
            return _SIGN
        # Any cell of zero could be said to lack a term that the workbook has no line for.
        if self._figures.original(id) in used or not amount:
            return ""
        has = f"It is {workbook.shown(id)}"
        if abs(needed) <= abs(amount) * _CLOSE:
            return f"{has}, and the formula has no such term."
        size = abs(needed) * self._figures.scale(id)
        for value, name in known:
            if _is_close(abs(value), size):
                right = f"the formula has {workbook.shown_as(id, needed)}"
                return f"{has}, where {right}{f': {name}' if name else ''}."
        return ""

    def _solve(self, id: str, cell: str, target: Decimal) -> Decimal | None:
        """The value of `id` that brings `cell` to the target, by the secant method."""
        values, before = self._workbook.values, self._workbook.values.number(id)
        if before is None or (start := values.number(cell)) is None:
            return None
        missed, guess = start - target, before * Decimal("1.01") or Decimal(1)
        for _ in range(_SOLVER_STEPS):
            if (reached := values.changed({id: guess}).number(cell)) is None:
                break
            misses = reached - target
            if abs(misses) <= abs(target) * Decimal("1e-12"):
                return guess
            if misses == missed:
                break
            before, missed, guess = (
                guess,
                misses,
                guess - misses * (guess - before) / (misses - missed),
            )
        return None


def _steps(expr: Expr | None) -> Iterator[Expr]:
    if isinstance(expr, Operation):
        yield expr
        for operand in expr.operands:
            yield from _steps(operand)


def _label(line: Line) -> str:
    return line.label.removeprefix("Less: ")


def _is_close(one: Decimal, other: Decimal) -> bool:
    return abs(one - other) <= abs(other) * _CLOSE
