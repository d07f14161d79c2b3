"""The formulas and the inputs that differ between two workbooks, once their cells are matched."""

from collections.abc import Iterator
from decimal import Decimal
from enum import IntEnum
from math import isclose
from typing import Literal, NamedTuple

from form1_inputs.spreadsheet.addresses import CellAddress, CellRange, cell_id
from form1_inputs.spreadsheet.contents import Value
from form1_inputs.spreadsheet.syntax import Call, Infix, Node, Prefix, Ref, Scalar
from to4.diff.cell_matching import CellMatching
from to4.workbooks.opening import OpenedWorkbook

# "range" is a formula whose range only followed a row or a column that was added or removed.
ChangeKind = Literal["formula", "range", "input", "indirect"]
# Programs save 15 to 17 digits of the same number.
_SAME_NUMBER = 1e-14
_TRUTHS = {"TRUE": True, "FALSE": False}


class CellChange(NamedTuple):
    """`old` and `new` are its ids, where it has them; `before` and `after` a value or a formula."""

    kind: ChangeKind
    old: str | None
    new: str | None
    before: Value
    after: Value
    what: str

    @property
    def id(self) -> str:
        return self.new or self.old or ""


class _Likeness(IntEnum):
    SAME = 0
    RESIZED = 1
    DIFFERENT = 2


def cell_changes(matching: CellMatching) -> list[CellChange]:
    """Every change to a figure, or to a cell that a figure is worked from. Labels are left out."""
    old, new = matching.old, matching.new
    pairs: list[tuple[str | None, str | None]] = [(matching.earlier(id), id) for id in _filled(new)]
    seen = {id for id, _ in pairs}
    filled = {id for _, id in pairs}
    for id in _filled(old):
        if id not in seen:
            later = matching.later(id)
            pairs.append((id, None if later in filled else later))
    changes = (_change(matching, *pair) for pair in pairs)
    return [each for each in changes if each and (_counts(old, each.old) or _counts(new, each.new))]


def formula_of(workbook: OpenedWorkbook, id: str | None) -> str | None:
    if id in workbook.changes:
        change = workbook.changes[id]
        return change if isinstance(change, str) and change.startswith("=") else None
    return workbook.model.formula(id) if id else None


def _filled(workbook: OpenedWorkbook) -> Iterator[str]:
    for sheet in workbook.model.spreadsheet.sheets:
        yield from (cell_id((sheet.name, *place)) for place in sheet.cells)
    yield from (id for id in workbook.changes if workbook.model.spreadsheet.cell(id) is None)


def _counts(workbook: OpenedWorkbook, id: str | None) -> bool:
    """Whether a cell is a figure or feeds one, as a code or a date that is looked up does."""
    if id is None:
        return False
    return id in workbook.changes or _is_figure(workbook, id) or _feeds_a_figure(workbook, id)


def _feeds_a_figure(workbook: OpenedWorkbook, id: str) -> bool:
    seen, pending = {id}, [id]
    while pending:
        for each in workbook.model.dependents(pending.pop()):
            if _is_figure(workbook, each):
                return True
            sheet, row, column = CellAddress.of(each)
            if each not in seen and not workbook.labels.sheet(sheet).is_line_number(row, column):
                seen.add(each)
                pending.append(each)
    return False


def _is_figure(workbook: OpenedWorkbook, id: str) -> bool:
    sheet, row, column = CellAddress.of(id)
    return workbook.labels.sheet(sheet).is_figure(row, column)


def _change(matching: CellMatching, old: str | None, new: str | None) -> CellChange | None:
    first, second = formula_of(matching.old, old), formula_of(matching.new, new)
    before = first or (matching.old.values.value(old) if old else None)
    after = second or (matching.new.values.value(new) if new else None)
    if first and second:
        assert old is not None
        assert new is not None
        likeness = _FormulaComparer(matching, old, new).compare(first, second)
        if likeness is _Likeness.SAME:
            return None
        if likeness is _Likeness.RESIZED:
            what = "its range follows added or removed lines"
            return CellChange("range", old, new, before, after, what)
        what = "same text, other cells" if first == second else "formula changed"
        return CellChange("formula", old, new, before, after, what)
    if _is_same_value(before, after):
        return None
    if before is None or after is None:
        what = "formula " if first or second else "input "
        what += "added" if before is None else "removed"
    elif first or second:
        what = "formula typed over" if first else "input turned into a formula"
    elif isinstance(after, str) and not isinstance(before, str):
        what = "number replaced by text"
    else:
        what = "input changed"
    return CellChange("formula" if first or second else "input", old, new, before, after, what)


def _is_same_value(before: Value | Decimal, after: Value | Decimal) -> bool:
    if type(before) is float and type(after) is float:
        return isclose(before, after, rel_tol=_SAME_NUMBER)
    return type(before) is type(after) and before == after


class _FormulaComparer:
    """Compares two cells' formulas, taking references to matched cells as the same."""

    def __init__(self, matching: CellMatching, old: str, new: str) -> None:
        self._matching = matching
        self._old, self._new = CellAddress.of(old), CellAddress.of(new)

    def compare(self, first: str, second: str) -> _Likeness:
        old, new, id = self._matching.old, self._matching.new, self._new.id
        before = old.model.tree(self._old.id)
        after = new.model.parse(second, id) if id in new.changes else new.model.tree(id)
        if before is None or after is None:
            is_same = second in (first, self._matching.carried_formula(self._old.id))
            return _Likeness.SAME if is_same else _Likeness.DIFFERENT
        worst, pending = _Likeness.SAME, [(before, after)]
        while pending and worst is not _Likeness.DIFFERENT:
            left, right = map(_plain, pending.pop())
            if isinstance(left, Ref) and isinstance(right, Ref):
                ranges = left.at(*self._old[1:]), right.at(*self._new[1:])
                worst = max(worst, self._compare_ranges(*ranges))
                continue
            (head, parts), (other_head, other_parts) = _opened(left), _opened(right)
            if head != other_head or len(parts) != len(other_parts):
                return _Likeness.DIFFERENT
            pending += zip(parts, other_parts, strict=True)
        return worst

    def _compare_ranges(self, old: CellRange, new: CellRange) -> _Likeness:
        matching = self._matching
        there, back = matching.forward.get(old.sheet), matching.backward.get(new.sheet)
        if there is None or back is None or there.name != new.sheet:
            return _Likeness.SAME if old == new and there is back else _Likeness.DIFFERENT
        if old.is_cell and new.is_cell:
            is_same = matching.later(old.id) == new.id or matching.earlier(new.id) == old.id
            return _Likeness.SAME if is_same else _Likeness.DIFFERENT
        likeness = _Likeness.SAME
        for forward, backward, own, other in (
            (there.rows, back.rows, (old.top, old.bottom), (new.top, new.bottom)),
            (there.columns, back.columns, (old.left, old.right), (new.left, new.right)),
        ):
            if not forward.spans_the_same(own, other, backward):
                return _Likeness.DIFFERENT
            is_resized = own[1] - own[0] != other[1] - other[0]
            if is_resized and (forward.has_unmatched(*own) or backward.has_unmatched(*other)):
                likeness = _Likeness.RESIZED
        return likeness


def _plain(node: Node) -> Node:
    """A node without the differences that come only from the program that saved it."""
    while isinstance(node, Prefix) and node.operator in "+@":
        node = node.operand
    if isinstance(node, Call) and node.name in _TRUTHS:
        return Scalar(_TRUTHS[node.name])
    return node


def _opened(node: Node) -> tuple[object, tuple[Node, ...]]:
    if isinstance(node, Call):
        return (Call, node.name), tuple(node.arguments)
    if isinstance(node, Infix):
        return (Infix, node.operator), (node.left, node.right)
    if isinstance(node, Prefix):
        return (Prefix, node.operator), (node.operand,)
    return node, ()
