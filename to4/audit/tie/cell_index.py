"""Finding the cells of a workbook that hold a value, or that are named as one of our lines."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import cached_property

from statements import Line, Values
from to4.audit.tie.cell_map import PERCENT, Link, shift_of
from to4.audit.tie.figures import WorkbookFigures
from to4.audit.tie.vocabulary import LINE_WORDINGS

# A workbook keeps 15 digits, and loses a few of them along the way.
_SAME = Decimal("2e-10")
# Figures that agree to six digits differ by a rounding somewhere behind them.
NEARLY = Decimal("1e-6")
# A rounded number with fewer digits could be equal to anything.
_FEWEST_DIGITS = 4
_MOST_CANDIDATES = 4
_MUCH_ALIKE = 0.8


class CellIndex:
    """`inputs` has the cells of each input, by which a line and a cell are seen to be alike."""

    def __init__(
        self,
        figures: WorkbookFigures,
        values: Values,
        inputs: Mapping[str, Iterable[str]],
        result: str,
    ) -> None:
        self._figures, self._workbook = figures, figures.workbook
        self.is_pasted = figures.is_pasted
        bits = {id: 1 << position for position, id in enumerate(inputs)}
        seeds: dict[str, int] = defaultdict(int)
        for id, cells in inputs.items():
            for part in (part for cell in cells for part in figures.parts(cell) or [cell]):
                seeds[part] |= bits[id]
        self._input_cells = set(seeds)
        self._used = self.behind([result])
        self._behind_cell = _inputs_behind(figures.operands, seeds)
        lines = values.book.lines.items()
        operands = {id: [each.id for each in line.operands] for id, line in lines}
        self._behind_line = _inputs_behind(operands, bits)
        self._depth: dict[str, int] = {}
        for id, each in figures.operands.items():
            self._depth[id] = 1 + max((self._depth[operand] for operand in each), default=0)
        amounts = {id: abs(figures.amount(id)) for id in figures.ids}
        self._sizes = {id: float(size) for id, size in amounts.items() if size}
        originals = [id for id in self._sizes if figures.original(id) == id or self.rounding(id)]
        self._sorted = sorted((self._sizes[id], id) for id in originals)

    def behind(self, cells: Iterable[str]) -> set[str]:
        """The cells that these are worked from, which without formulas may be any."""
        figures = self._figures
        return set(figures.ids) if figures.is_pasted else self._workbook.model.upstream(cells)

    def rounding(self, id: str) -> Decimal:
        """Half its last digit, if it is a computed figure that was rounded or pasted. Else zero."""
        formula = self._workbook.model.formula(id)
        if id in self._input_cells or (formula and "ROUND(" not in formula.upper()):
            return Decimal(0)
        _, digits, exponent = self._figures.amount(id).normalize().as_tuple()
        place = min(int(exponent), 0)
        is_long = len(digits) + int(exponent) - place >= _FEWEST_DIGITS
        return Decimal(5).scaleb(place - 1) if is_long or formula else Decimal(0)

    def holds(self, link: Link, value: Decimal, within: Decimal = _SAME) -> bool:
        """Whether a linked cell has this value, to within its rounding."""
        theirs = link.value(self._workbook)
        if theirs is None:
            return False
        margin = self.rounding(link.cell).scaleb(link.shift or 0)
        return abs(theirs - value) <= max(margin, abs(value) * within, Decimal("1e-12"))

    def with_value(self, line: Line, value: Decimal, within: Decimal = _SAME) -> Link | None:
        """The likeliest of the cells that hold a line's value, in any unit and with either sign."""
        links = [
            link
            for shift in ((0, 3, 6) if line.unit.kind == "dollars" else (0, PERCENT))
            for id in self._near(abs(float(value)) / 10.0**shift)
            if self.holds(link := self._link(id, value, "value", shift), value, within)
            and self._may_be(line, id)
            # Among hundreds of lines, some will round to any short number.
            and (
                self._gap(link, value) <= abs(value) * within
                or self.is_pasted
                or self.likeness(line, id) > _MUCH_ALIKE
            )
        ]
        if len(links) > 1 and line.expr is None:
            return None
        exact = [link for link in links if not differ(value, link.value(self._workbook) or value)]
        return max(exact or links, key=lambda link: self._rank(line, link.cell), default=None)

    def result(self, line: Line, value: Decimal) -> Link | None:
        """The cell that is labelled as one of the results, unless it is far from its value."""
        id = None if self._figures.is_pasted else self._figures.final(LINE_WORDINGS[line.id])
        link = self._link(id, value, "label") if id else None
        return link if link and self._gap(link, value) <= abs(value) / 2 else None

    def named(self, line: Line, value: Decimal) -> Link | None:
        """The one cell that is labelled as a line is, and is near its value or alike in inputs."""
        links = [
            link
            for id in self._named.get(line.id, ())
            if self._gap(link := self._link(id, value, "label"), value) <= abs(value) / 2
            or self.likeness(line, id) > _MUCH_ALIKE
        ]
        best = min(links, key=lambda link: self._gap(link, value), default=None)
        # A true-up may have either sign, and so its cell's sign says nothing.
        return replace(best, sign=1) if best and line.id.endswith("true_up") else best

    def alike(self, line: Line, value: Decimal) -> Iterator[Link]:
        """The cells that a line might be: those so labelled, or of its inputs and its size."""
        size, is_money = abs(float(value)), line.unit.kind == "dollars"
        scored = []
        for raw, id in self._sorted:
            if (likeness := self.likeness(line, id)) > 0.5:
                ratio = raw * (self._workbook.scale(id) if is_money else 1) / (size or 1)
                if 0.2 < ratio < 5:
                    scored.append((round(abs(ratio - 1) + 1 - likeness, 6), self._depth[id], id))
        nearest = [id for *_, id in sorted(scored)[:_MOST_CANDIDATES]]
        named = self._named.get(line.id, [])[:_MOST_CANDIDATES]
        for id in sorted({*named, *nearest}, key=lambda id: (self._depth.get(id, 0), id)):
            yield self._link(id, value, "the lines after it")

    def _gap(self, link: Link, value: Decimal) -> Decimal:
        return abs((link.value(self._workbook) or 0) - value)

    def likeness(self, line: Line, id: str) -> float:
        """The share of the inputs behind either that are behind both."""
        ours, theirs = self._behind_line[line.id], self._behind_cell.get(id, 0)
        return (ours & theirs).bit_count() / ((ours | theirs).bit_count() or 1)

    def _near(self, size: float) -> Iterator[str]:
        margin = size / 10 ** (_FEWEST_DIGITS - 1)
        first = bisect_left(self._sorted, (size - margin,))
        last = bisect_right(self._sorted, (size + margin,))
        return (id for _, id in self._sorted[first:last])

    def _may_be(self, line: Line, id: str) -> bool:
        """Equal values are no proof where they are round numbers, unless their inputs are alike."""
        if self.likeness(line, id):
            return True
        digits = len(self._figures.amount(id).normalize().as_tuple().digits)
        is_free = id not in self._input_cells
        if line.expr is None:
            return is_free and digits > 1 and self._figures.is_typed(id)
        return is_free and digits >= _FEWEST_DIGITS

    def _rank(self, line: Line, id: str) -> tuple[object, ...]:
        is_named, is_computed = id in self._named.get(line.id, ()), id not in self._input_cells
        depth = self._depth.get(id, 0)
        return is_named, self.likeness(line, id), is_computed, -depth, id in self._used

    def _link(self, id: str, value: Decimal, matched_by: str, shift: int | None = None) -> Link:
        shift = shift_of(self._workbook.scale(id)) if shift is None else shift
        sign = -1 if self._figures.amount(id) * value < 0 else 1
        return Link(id, shift, sign, matched_by)

    @cached_property
    def _named(self) -> dict[str, list[str]]:
        figures = self._figures
        named: dict[str, list[str]] = defaultdict(list)
        for id in figures.ids:
            original, words = figures.original(id), figures.own_words(id)
            if words.meanings and original not in self._input_cells:
                for name, wording in LINE_WORDINGS.items():
                    is_new = figures.is_figure(original) and original not in named[name]
                    if is_new and wording.is_named(words):
                        named[name].append(original)
        return named


def differ(one: Decimal, other: Decimal) -> bool:
    return abs(one - other) > max(abs(one) * _SAME, Decimal("1e-12"))


def _inputs_behind(operands: Mapping[str, list[str]], seeds: Mapping[str, int]) -> dict[str, int]:
    """The inputs behind each figure, as the bits of a number."""
    behind: dict[str, int] = {}
    for id, each in operands.items():
        behind[id] = seeds.get(id, 0)
        for operand in each:
            behind[id] |= behind[operand]
    return behind
