"""A workbook's figures as a matcher sees them: which are typed, and which repeat or add others."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property

from form1_inputs.spreadsheet.addresses import CellAddress
from form1_inputs.spreadsheet.meaning import phrases
from statements import Constant, Expr, Line, Operation, Values
from to4.audit.tie.vocabulary import INHERITED, FigureWording, Words, words_of
from to4.audit.written import amount_in
from to4.workbooks.opening import OpenedWorkbook

# The multiple of each operand in a formula that is only their sum.
_Terms = dict[str, float]
_UNIT_CHANGES = (1e-6, 1e-3, 1.0, 1e3, 1e6)
_MEANS = (2, 12, 13)
_TITLES_READ = 6
_MOST_TYPED = 0.95


class WorkbookFigures:
    """`ids` has each figure after those that it is worked from. Lookups are settled."""

    def __init__(self, workbook: OpenedWorkbook) -> None:
        self.workbook = workbook
        lines = workbook.values.lines()
        self.operands: dict[str, list[str]] = {}
        self._terms: dict[str, _Terms] = {}
        self._copies: dict[str, list[str]] = defaultdict(list)
        self._means: dict[str, list[str]] = defaultdict(list)
        self._copied: dict[str, str] = {}
        self._effects: dict[tuple[str, str | None], Decimal] = {}
        self.ids = [id for id in self._numbers_as_text() if workbook.model.dependents(id)]
        for id, line in lines.book.lines.items():
            self.operands[id] = [each.id for each in line.operands]
            if line.listed and workbook.is_amount(id):
                self.ids.append(id)
            if line.expr is not None and (terms := _terms_of(line.expr, lines.values)):
                self._note(id, terms)
        # With its formulas replaced by values, nothing tells an input from a total or a repeat.
        self.is_pasted = sum(map(self.is_typed, self.ids)) > _MOST_TYPED * len(self.ids)

    def amount(self, id: str) -> Decimal:
        return amount_in(self.workbook, id) or Decimal(0)

    def is_typed(self, id: str) -> bool:
        """Whether it refers to no other figure, as a number or =1/8 does not."""
        return not self.operands.get(id)

    def original(self, id: str) -> str:
        """The cell that a chain of repeats starts from."""
        while id in self._copied:
            id = self._copied[id]
        return id

    def repeats(self, id: str) -> list[str]:
        """A cell and all that repeat it, perhaps negated or in another unit."""
        found = [id]
        for each in found:
            found += self._copies.get(each, ())
        return found

    def means(self, id: str) -> list[str]:
        """The averages that a balance enters."""
        return [mean for each in self.repeats(id) for mean in self._means.get(each, ())]

    def carriers(self, id: str) -> list[str]:
        """The cells whose labels describe this one: itself, its repeats and its averages."""
        return [each for start in (id, *self.means(id)) for each in self.repeats(start)]

    def parts(self, id: str) -> _Terms | None:
        """The typed cells that it is the plain sum of, each with its multiple, or else None."""
        if self.is_typed(id):
            return {id: 1.0}
        parts: _Terms = {}
        for operand, multiple in self._terms.get(id, {}).items():
            inner = self.parts(operand) if _is_unit_change(multiple) else None
            if inner is None:
                return None
            for each, factor in inner.items():
                parts[each] = parts.get(each, 0) + multiple * factor
        return parts or None

    def scale(self, id: str) -> int:
        """The dollars in a stored 1. A cell that states no unit has that of a repeat that does."""
        workbook, amount = self.workbook, self.amount(id)
        if amount and not workbook.labels.unit(id).is_stated:
            for other in self.repeats(id)[1:]:
                if other in self._listed and workbook.labels.unit(other).is_stated:
                    return max(1, round(abs(self.amount(other) / amount)) * workbook.scale(other))
        return workbook.scale(id)

    def effect(self, id: str, result: str | None) -> Decimal:
        """What the result gains, in dollars, for each 1 more in a cell."""
        if result is not None and (id, result) not in self._effects:
            base, amount = self.workbook.values, self.amount(id)
            step = abs(amount) / 100 or Decimal(1000)
            # From the amount itself, since a number stored as text may count for nothing.
            start = base if base.number(id) is not None else base.changed({id: amount})
            before, after = start.number(result), start.changed({id: amount + step}).number(result)
            gain = Decimal(0) if before is None or after is None else after - before
            self._effects[id, result] = gain * self.scale(result) / step
        return self._effects.get((id, result), Decimal(0))

    def final(self, wording: FigureWording) -> str | None:
        """The first in the workbook of the cells so named, leaving out any that feeds another."""
        named = {id: w for id in self.ids if wording.is_named(w := self.own_words(id))}
        clear = [id for id, words in named.items() if not words.unknown] or list(named)
        cells = {self.original(id) for id in clear if self.amount(id)}
        model = self.workbook.model
        sheets = [sheet.name for sheet in model.spreadsheet.sheets]
        last = [CellAddress.of(id) for id in cells if model.downstream([id]) & cells == {id}]
        first = min(last, key=lambda each: (sheets.index(each.sheet), each), default=None)
        return first.id if first else None

    def own_words(self, id: str) -> Words:
        """What its label and heading say, or its section where they give only a date."""
        label = self.workbook.labels.of(id)
        words = words_of(label.label) | words_of(label.heading).known()
        if not words_of(label.label).meanings:
            words = words_of(label.label) | words_of(label.heading)
        return words if words.meanings or words.unknown else words_of(label.section)

    def readings(self, id: str) -> Iterator[Words]:
        """Its words with what its section and title may add to them, the likeliest first."""
        own = self.own_words(id)
        section = words_of(self.workbook.labels.of(id).section)
        title = self.title_words(id)
        for context in (section.known(INHERITED), title.known(INHERITED)):
            if not context.meanings <= own.meanings:
                yield own | context
        yield own
        yield own | section.known()
        if not own.meanings:
            yield own | title.known()

    def title_words(self, id: str) -> Words:
        sheet, row, _ = CellAddress.of(id)
        layout = self.workbook.labels.sheet(sheet)
        headings = {
            each.text for column in layout.figures(row) for each in layout.column_texts(row, column)
        }
        words = words_of(sheet)
        for title in layout.page(row).titles[:_TITLES_READ]:
            is_period = any(character.isdigit() for character in title.rpartition(":")[2])
            if title not in headings and not (is_period or phrases.has_reference(title[-20:])):
                words |= words_of(title)
        return words

    @cached_property
    def _listed(self) -> set[str]:
        return set(self.ids)

    def is_figure(self, id: str) -> bool:
        return id in self._listed

    def _numbers_as_text(self) -> Iterator[str]:
        for sheet in self.workbook.model.spreadsheet.sheets:
            for (row, column), cell in sheet.cells.items():
                if isinstance(cell.value, str) and cell.value.strip()[-1:] in "0123456789)":
                    id = CellAddress(sheet.name, row, column).id
                    if amount_in(self.workbook, id):
                        yield id

    def _note(self, id: str, terms: _Terms) -> None:
        self._terms[id] = terms
        multiples = [abs(each) for each in terms.values()]
        if len(terms) == 1 and _is_unit_change(multiples[0]):
            self._copied[id] = next(iter(terms))
            self._copies[self._copied[id]].append(id)
        elif len(terms) in _MEANS and all(_is_unit_change(m * len(terms)) for m in multiples):
            for operand in terms:
                self._means[operand].append(id)


def _is_unit_change(multiple: float) -> bool:
    return any(abs(abs(multiple) / each - 1) < 1e-9 for each in _UNIT_CHANGES)


def _terms_of(expr: Expr, values: Values) -> _Terms | None:
    """An expression as multiples of lines, if it is no more than that."""
    if isinstance(expr, Line):
        return {expr.id: 1.0}
    if not isinstance(expr, Operation):
        return None if values.of(expr) else {}
    operator, operands, count = expr.operator, expr.operands, len(expr.operands)
    if operator in ("if", "choose"):
        return _terms_of(values.branch(expr), values)
    constants = [float(each.value) for each in operands if isinstance(each, Constant)]
    factors: list[float]
    if operator in ("add", "sum", "mean"):
        factors = [1 / count if operator == "mean" else 1] * count
    elif operator in ("sub", "neg", "round", "digits"):
        factors = {"sub": [1.0, -1.0], "neg": [-1.0]}.get(operator, [1.0])
    elif operator == "mul" and len(constants) == 1:
        operands, factors = tuple(e for e in operands if not isinstance(e, Constant)), constants
    elif operator == "div" and isinstance(operands[1], Constant) and operands[1].value:
        factors = [1 / float(operands[1].value)]
    else:
        return None
    terms: _Terms = {}
    for operand, factor in zip(operands, factors, strict=False):
        if (inner := _terms_of(operand, values)) is None:
            return None
        for id, multiple in inner.items():
            terms[id] = terms.get(id, 0) + factor * multiple
    return terms
