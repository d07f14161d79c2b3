"""Taking a formula's tree apart, changing it, and writing it out again."""

import re
from collections.abc import Callable, Iterator

from form1_inputs.spreadsheet.addresses import CellRange, Key
from form1_inputs.spreadsheet.contents import Value
from form1_inputs.spreadsheet.syntax import ArrayConstant, Call, Infix, Node, Prefix, Ref, Scalar
from statements.places import column_letters

_BINDING = {":": 8, " ": 8, ",": 8, "^": 5, "*": 4, "/": 4, "+": 3, "-": 3, "&": 2}
_PREFIX_BINDING = 6
_ROUNDING = ("ROUND", "ROUNDUP", "ROUNDDOWN", "IFERROR")


def plain(node: Node) -> Node:
    """A node without a leading + or a SUM around one amount, which change nothing."""
    while True:
        if isinstance(node, Prefix) and node.operator in "+@":
            node = node.operand
        elif isinstance(node, Call) and node.name == "SUM" and len(node.arguments) == 1:
            inner = node.arguments[0]
            if isinstance(inner, Ref) or (isinstance(inner, Infix) and inner.operator in ":, "):
                return node
            node = inner
        else:
            return node


def core(node: Node) -> Node:
    """A formula without the rounding or the IFERROR around it."""
    node = plain(node)
    while isinstance(node, Call) and node.name in _ROUNDING and node.arguments:
        node = plain(node.arguments[0])
    return node


def literal(node: Node) -> float | None:
    """The number that a node spells out, with its sign or its %."""
    if isinstance(node, Prefix) and (number := literal(node.operand)) is not None:
        return {"-": -number, "%": number / 100}.get(node.operator, number)
    return node.value if isinstance(node, Scalar) and type(node.value) is float else None


def terms(node: Node) -> Iterator[tuple[int, Node]]:
    """What a formula adds up, each with its sign. A range under SUM is one term."""
    pending = [(1, node)]
    while pending:
        sign, node = pending.pop()
        node = plain(node)
        if isinstance(node, Infix) and node.operator in ("+", "-"):
            pending += [(-sign if node.operator == "-" else sign, node.right), (sign, node.left)]
        elif isinstance(node, Prefix) and node.operator == "-":
            pending.append((-sign, node.operand))
        elif isinstance(node, Call) and node.name == "SUM":
            pending += [(sign, each) for each in reversed(node.arguments)]
        else:
            yield sign, node


def rebuilt(node: Node, change: Callable[[Node], Node | None]) -> Node:
    """A tree with each node replaced for which `change` gives another, in written order."""
    if (changed := change(node)) is not None:
        return changed
    if isinstance(node, Call):
        return Call(node.name, tuple(rebuilt(each, change) for each in node.arguments))
    if isinstance(node, Infix):
        return Infix(node.operator, rebuilt(node.left, change), rebuilt(node.right, change))
    if isinstance(node, Prefix):
        return Prefix(node.operator, rebuilt(node.operand, change))
    return node


def replaced(tree: Node, old: Node, new: Node) -> Node:
    return rebuilt(tree, lambda node: new if node is old else None)


def without(tree: Node, part: Node) -> Node:
    """A formula with one term or one factor taken out."""

    def change(node: Node) -> Node | None:
        if isinstance(node, Call) and any(each is part for each in node.arguments):
            return Call(node.name, tuple(each for each in node.arguments if each is not part))
        if isinstance(node, Infix) and node.right is part:
            return node.left
        if isinstance(node, Infix) and node.left is part:
            return Prefix("-", node.right) if node.operator == "-" else node.right
        return None

    return rebuilt(tree, change)


def ref_to(area: CellRange, at: Key, like: Ref | None = None) -> Ref:
    """A reference to a range from a cell, with the dollar signs of `like`."""
    fixed = like.absolute if like else (False, False, False, False)
    origin = at[1], at[2], at[1], at[2]
    top, left, bottom, right = (area[1:][n] - (0 if fixed[n] else origin[n]) for n in range(4))
    return Ref(area.sheet, top, left, bottom, right, fixed)


def written(tree: Node, at: Key) -> str:
    """The text of a formula in a cell. A name is written as the range that it stands for."""
    return f"={_text(tree, at, 0)}"


def _text(node: Node, at: Key, outer: int) -> str:
    if isinstance(node, Ref):
        return _reference(node, at)
    if isinstance(node, Call):
        return f"{node.name}({','.join(_text(each, at, 0) for each in node.arguments)})"
    if isinstance(node, Infix):
        own = _BINDING.get(node.operator, 1)
        text = _text(node.left, at, own) + node.operator + _text(node.right, at, own + 1)
        return f"({text})" if own < outer or node.operator == "," else text
    if isinstance(node, Prefix):
        operand = _text(node.operand, at, _PREFIX_BINDING)
        return operand + node.operator if node.operator in "%#" else node.operator + operand
    if isinstance(node, ArrayConstant):
        return "{" + ";".join(",".join(map(_constant, row)) for row in node.rows) + "}"
    return _constant(node.value) if isinstance(node, Scalar) else node.text


def _constant(value: Value) -> str:
    if isinstance(value, str):
        return '"{}"'.format(value.replace('"', '""'))
    if type(value) is float:
        return f"{value:.15g}"
    return "" if value is None else str(value).upper()


def _reference(ref: Ref, at: Key) -> str:
    area = ref.at(at[1], at[2])
    ends = [(area.top, area.left, *ref.absolute[:2]), (area.bottom, area.right, *ref.absolute[2:])]
    text = ":".join(
        f"{'$' * fixes_column}{column_letters(column - 1)}{'$' * fixes_row}{row}"
        for row, column, fixes_row, fixes_column in ends[: 1 if area.is_cell else 2]
    )
    if ref.sheet == at[0]:
        return text
    is_bare = re.fullmatch(r"[A-Za-z]{4,}", ref.sheet)
    return (
        f"{ref.sheet}!{text}" if is_bare else "'{}'!{}".format(ref.sheet.replace("'", "''"), text)
    )
