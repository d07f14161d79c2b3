"""Runs of cells, down or across, that hold copies of one formula."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from form1_inputs.spreadsheet.addresses import CellRange, Key
from form1_inputs.spreadsheet.meaning.phrases import is_wordy
from form1_inputs.spreadsheet.syntax import Call, Infix, Node, Prefix, Ref, children
from to4.audit.patterns.survey import ACROSS, DOWN, Direction, WorkbookSurvey, end_of, moved
from to4.audit.patterns.trees import literal, plain, rebuilt, ref_to

# Cells further apart than this, in rows or columns, are not neighbours.
_WIDEST_STEP = 3
_MOST_COUNTED = 12


class FormulaShape(NamedTuple):
    """A formula's `outline`, which leaves its references out, and those references in order."""

    outline: tuple[object, ...]
    refs: tuple[Ref, ...]


@dataclass(frozen=True, slots=True)
class CopiedFormula:
    """The formula of the cell `model`, as it is copied along a run.

    `moves` says whether the start and the end of each reference move with the cell. It is read
    from two cells, since a reference may stand still with no dollar sign.
    """

    model: Key
    direction: Direction
    outline: tuple[object, ...]
    areas: tuple[CellRange, ...]
    moves: tuple[tuple[bool, bool], ...]

    def areas_at(self, key: Key) -> tuple[CellRange, ...]:
        steps = key[self.direction] - self.model[self.direction]
        found = []
        for (sheet, top, left, bottom, right), (start, end) in zip(
            self.areas, self.moves, strict=True
        ):
            if self.direction == DOWN:
                found.append(
                    CellRange(sheet, top + steps * start, left, bottom + steps * end, right)
                )
            else:
                found.append(
                    CellRange(sheet, top, left + steps * start, bottom, right + steps * end)
                )
        return tuple(found)

    def moving_at(self, key: Key) -> list[CellRange]:
        return [
            area for area, moves in zip(self.areas_at(key), self.moves, strict=True) if any(moves)
        ]

    @property
    def looks_back(self) -> bool:
        """Whether each copy reads a row or a column before its own, so that none can be first."""
        model, way = self.model, self.direction
        areas = self.moving_at(model)
        return any(
            a.sheet == model[0] and 0 < model[way] - end_of(a, way) <= _WIDEST_STEP for a in areas
        )

    @property
    def is_link(self) -> bool:
        """Whether it only repeats one cell."""
        is_bare = set(self.outline) <= {Ref, (Prefix, "-")}
        return is_bare and len(self.areas) == 1


class FormulaRuns:
    """`strips` has each stretch of neighbouring numbers and formulas, with its direction."""

    def __init__(self, survey: WorkbookSurvey) -> None:
        self.survey = survey
        self._shapes: dict[int, FormulaShape] = {}
        self.strips = [(way, strip) for way in (DOWN, ACROSS) for strip in self._strips(way)]

    def shape(self, key: Key) -> FormulaShape:
        tree = self.survey.trees[key]
        if id(tree) not in self._shapes:
            self._shapes[id(tree)] = _shape(tree)
        return self._shapes[id(tree)]

    def areas(self, key: Key) -> tuple[CellRange, ...]:
        return tuple(ref.at(key[1], key[2]) for ref in self.shape(key).refs)

    def shared(self, first: Key, second: Key, direction: Direction) -> CopiedFormula | None:
        """The formula of which two cells are copies, if they are."""
        if first not in self.survey.trees or second not in self.survey.trees:
            return None
        outline, refs = self.shape(first)
        if not refs or outline != self.shape(second).outline:
            return None
        areas, others = self.areas(first), self.areas(second)
        moves = tuple(
            (a[direction] != b[direction], end_of(a, direction) != end_of(b, direction))
            for a, b in zip(areas, others, strict=True)
        )
        copied = CopiedFormula(first, direction, outline, areas, moves)
        return copied if copied.areas_at(second) == others else None

    def as_copied(self, key: Key, direction: Direction) -> CopiedFormula:
        """One cell's formula, as Excel would copy it."""
        outline, refs = self.shape(key)
        moves = tuple((not r.absolute[direction - 1], not r.absolute[direction + 1]) for r in refs)
        return CopiedFormula(key, direction, outline, self.areas(key), moves)

    def fits(self, copied: CopiedFormula, key: Key) -> bool:
        if key not in self.survey.trees or self.shape(key).outline != copied.outline:
            return False
        return self.areas(key) == copied.areas_at(key)

    def copies(self, copied: CopiedFormula, strip: Sequence[Key], at: int, step: int) -> list[Key]:
        """The copies that follow one another on one side of a place in a strip, nearest first."""
        found: list[Key] = []
        while 0 <= (at := at + step) < len(strip) and len(found) < _MOST_COUNTED:
            if not self.fits(copied, strip[at]):
                break
            found.append(strip[at])
        return found

    def beside(self, key: Key, direction: Direction) -> Iterator[Key]:
        """The nearest filled cell on each side."""
        for step in (-1, 1):
            near = (moved(key, direction, step * n) for n in range(1, _WIDEST_STEP + 1))
            if found := next((each for each in near if each in self.survey.values), None):
                yield found

    def has_copy(self, key: Key, direction: Direction) -> bool:
        return any(self.shared(key, each, direction) for each in self.beside(key, direction))

    def tree_at(self, copied: CopiedFormula, key: Key) -> Node | None:
        """The formula as it would be in another cell, unless it would run off the sheet."""
        areas = copied.areas_at(key)
        if any(not 0 < a.top <= a.bottom or not 0 < a.left <= a.right for a in areas):
            return None
        each = iter(areas)
        return rebuilt(
            self.survey.trees[copied.model],
            lambda node: ref_to(next(each), key, node) if isinstance(node, Ref) else None,
        )

    def inputs(self, copied: CopiedFormula, key: Key) -> set[Key]:
        """The filled cells that the formula would read in another cell."""
        return {each for area in copied.areas_at(key) for each in self.survey.cells(area)}

    def has_inputs(self, copied: CopiedFormula, key: Key) -> bool:
        """Whether the formula would find in a cell what it works from, and not be circular."""
        survey = self.survey
        circle = key, *survey.readers(key)
        if any(area.holds(each) for area in copied.areas_at(key) for each in circle):
            return False
        there = missing = 0
        for area, usual in zip(copied.moving_at(key), copied.moving_at(copied.model), strict=True):
            value, like = survey.values.get(area.first), survey.values.get(usual.first)
            if not area.is_cell:
                is_there = any(survey.number(each) is not None for each in survey.cells(area))
            elif value is None or like is None:
                is_there = value is not None
            elif type(value) is not type(like):
                return False
            else:
                is_there = True
            there += is_there
            missing += not is_there and (like is not None or not area.is_cell)
        return there > missing or not copied.moving_at(key)

    def _strips(self, direction: Direction) -> Iterator[list[Key]]:
        formulas = self.survey.formulas
        for name, sheet in self.survey.sheets.items():
            lines: dict[int, list[Key]] = {}
            for place in sheet.cells:
                lines.setdefault(place[2 - direction], []).append((name, *place))
            for line in lines.values():
                if any(key in formulas for key in line):
                    yield from self._parted(sorted(line), direction)

    def _parted(self, line: list[Key], direction: Direction) -> Iterator[list[Key]]:
        strip: list[Key] = []
        for key in line:
            value = self.survey.values.get(key)
            is_text = isinstance(value, str) and key not in self.survey.formulas
            is_heading = is_text and direction == DOWN and is_wordy(str(value))
            if strip and (is_heading or key[direction] - strip[-1][direction] > _WIDEST_STEP):
                yield strip
                strip = []
            if not is_text:
                strip.append(key)
        yield strip


def _shape(tree: Node) -> FormulaShape:
    outline: list[object] = []
    refs, pending = [], [tree]
    while pending:
        node = plain(pending.pop())
        if isinstance(node, Ref):
            refs.append(node)
            outline.append(Ref)
        elif (number := literal(node)) is not None:
            outline.append(number)
        elif isinstance(node, Call | Infix | Prefix):
            name = (node.name, len(node.arguments)) if isinstance(node, Call) else node.operator
            outline.append((type(node), name))
            pending += reversed(children(node))
        else:
            outline.append(node)
    return FormulaShape(tuple(outline), tuple(refs))
