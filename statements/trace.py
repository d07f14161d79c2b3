"""Explaining a figure: its rule and operands, down to files and rows."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field, fields
from decimal import Decimal
from difflib import get_close_matches
from typing import TypeVar

from statements.book import Book
from statements.evaluation import Values
from statements.expressions import Expr, Operation
from statements.findings import InputError, problem
from statements.lines import Line
from statements.options import option
from statements.references import Wording, place
from statements.sources import Source

_Figure = TypeVar("_Figure", bound=Hashable)
# Past this indent a branch starts again at the margin, so that a long chain prints in linear space.
_WIDEST_INDENT = 450


@dataclass(slots=True)
class Explanation:
    """One figure with its `formula` and `operands`, or with its `source` if it is an input.

    A figure that feeds several others is opened once; elsewhere it is `explained_above`.
    """

    id: str
    label: str
    value: Decimal | None  # None for a workbook's cell of words
    shown: str
    place: str
    citation: str
    formula: str
    source: Source | None
    explained_above: bool = False
    operands: list[Explanation] = field(default_factory=list, repr=False)

    def __str__(self) -> str:
        rows = []
        pending = [(self, "", "")]
        while pending:
            node, branch, indent = pending.pop()
            cited = f"; {node.citation}" if node.citation else ""
            rows.append(f"{branch}{node.id} = {node.shown}  {node.label} [{node.place}{cited}]")
            rows.append(f"{indent}{'│' if node.operands else ' '}  {node._detail()}")
            if node.operands and len(indent) >= _WIDEST_INDENT:
                rows.append(f"… under {node.id}, moved to the left:")
                indent = "…  "
            for index, operand in enumerate(reversed(node.operands)):
                fork, continuation = ("├─ ", "│  ") if index else ("└─ ", "   ")
                pending.append((operand, indent + fork, indent + continuation))
        return "\n".join(rows)

    def steps(self) -> Iterator[dict[str, object]]:
        """Each figure once, with its operands by id. A tree may be too deep to nest as JSON."""
        pending = [self]
        while pending:
            node = pending.pop()
            if not node.explained_above:
                step = {each.name: getattr(node, each.name) for each in fields(node)}
                del step["explained_above"]
                yield step | {"operands": [operand.id for operand in node.operands]}
                pending.extend(reversed(node.operands))

    def _detail(self) -> str:
        if self.source is not None:
            return f"from {self.source}" if self.source.file else str(self.source)
        return "explained above" if self.explained_above else f"= {self.formula}"


def find_line(book: Book, id: str) -> Line:
    """The line that a user named, or an error that suggests the nearest ids."""
    if id in book.lines:
        return book.lines[id]
    listed = [each.id for each in book.lines.values() if each.listed]
    nearest = get_close_matches(id.lower(), listed)
    hint = f"Use {option('json')} to list the ids."
    cure = f"Did you mean {' or '.join(nearest)}?" if nearest else hint
    raise InputError(problem("unknown_id", Source(), f"No figure has the id {id!r}.", cure))


def explain(values: Values, id: str, depth: int | None = None) -> Explanation:
    """The tree under a figure, `depth` levels deep or whole."""
    # People write abbreviations in capitals, and ids have them in lower case.
    if id not in values and id.lower() in values:
        id = id.lower()
    wording = Wording(values, lambda line: line.original.id, _span)

    def node(line: Line) -> Explanation:
        formula = "" if line.expr is None else wording(line.expr)
        shown = values.show(line, cents=True)
        return Explanation(
            line.id, line.label, values[line.id], shown, place(line), line.citation, formula,
            line.source,
        )  # fmt: skip

    def operands(line: Line) -> Iterable[Line]:
        return () if line.expr is None else (x.original for x in in_force(line.expr, values))

    return unfold(find_line(values.book, id).original, node, operands, depth)


def unfold(
    root: _Figure,
    node: Callable[[_Figure], Explanation],
    operands: Callable[[_Figure], Iterable[_Figure]],
    depth: int | None,
) -> Explanation:
    """Build the tree under `root`, in which a figure is opened only where it first appears."""
    opened: set[_Figure] = set()
    roots: list[Explanation] = []
    # A stack rather than recursion: a balance carried month by month makes a very deep tree.
    pending = [(root, 0, roots)]
    while pending:
        figure, level, siblings = pending.pop()
        siblings.append(explanation := node(figure))
        explanation.explained_above = figure in opened
        if figure not in opened and (depth is None or level < depth):
            below = dict.fromkeys(operands(figure))
            if below or explanation.source is None:
                opened.add(figure)
            pending.extend((each, level + 1, explanation.operands) for each in reversed(below))
    return roots[0]


def in_force(expr: Expr, values: Values) -> Iterator[Line]:
    """The lines of an expression, without those on the branches that a `choose` passes over."""
    if isinstance(expr, Line):
        yield expr
    elif isinstance(expr, Operation):
        chosen = expr.operator == "choose"
        for operand in (values.branch(expr), expr.operands[0]) if chosen else expr.operands:
            yield from in_force(operand, values)


def _span(first: Line, last: Line) -> str:
    return f"{first.original.id} … {last.original.id}"
