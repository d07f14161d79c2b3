"""From a formula's text to its tree, with its names, tables and sheets resolved."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, reduce
from typing import Any

import formualizer

from form1_inputs.spreadsheet.addresses import (
    LAST_COLUMN,
    LAST_ROW,
    Corner,
    Key,
    corners,
    split_sheet,
)
from form1_inputs.spreadsheet.contents import CellError, SheetTable, Spreadsheet, Value
from form1_inputs.spreadsheet.syntax import (
    ArrayConstant,
    Call,
    Infix,
    Node,
    Prefix,
    Ref,
    Scalar,
    Unresolved,
)

_LONGEST = 16_384  # twice Excel's limit, since a file spells some functions at greater length
_MOST_NODES = 20_000  # once names are replaced by what they stand for
_BROKEN = Scalar(CellError("#REF!"))
_TEXT_OR_DELETED = re.compile(
    r'(?P<text>"(?:[^"]|"")*")'
    r"|(?:'(?:[^']|'')+'!|(?<![\w.])[\w.\[\]]+!)?(?:#REF!)+[$\w]*(?::\$?[A-Z]+\$?[0-9]+\b)?"
    r"|(?P<sheet>'(?:[^']|'')*')"
)
_FUTURE_PREFIX = re.compile(r"^(_XLFN\.|_XLWS\.)+")
_STRUCTURED = re.compile(r"([^\[\]!]*)\[(.*)\]", re.DOTALL)
_TABLE_PART = re.compile(r"\[((?:'.|[^\]'])*)\]", re.DOTALL)


class _UnparsedFormulaError(Exception):
    pass


def parse(formula: str, at: Key, book: Spreadsheet) -> Node:
    """The tree of a formula that stands in a cell. It is Unresolved if it cannot be read."""
    try:
        return _Resolver(book, at).node(_syntax(formula))
    except (_UnparsedFormulaError, RecursionError):
        return Unresolved(formula, "its formula cannot be read")


@lru_cache(maxsize=256)
def _syntax(formula: str) -> dict[str, Any]:
    if len(formula) > _LONGEST:
        raise _UnparsedFormulaError
    if "#" in formula:
        formula = _TEXT_OR_DELETED.sub(_for_parser, formula)
    try:
        tree: dict[str, Any] = formualizer.parse(formula).to_dict()
    except (formualizer.ParserError, formualizer.TokenizerError, UnicodeError):
        raise _UnparsedFormulaError from None
    return tree


def _for_parser(match: re.Match[str]) -> str:
    """The parser refuses the remains of a deleted reference, and gives errors as if texts.

    So the first is cut to #REF!, and a text that starts with # gets another, to tell it apart.
    """
    if text := match["text"]:
        return f'"#{text[1:]}' if text.startswith('"#') else text
    return match["sheet"] or "#REF!"


class _Resolver:
    def __init__(self, book: Spreadsheet, at: Key) -> None:
        self._book = book
        self._sheet, self._row, self._column = self._at = at
        self._name = ""
        self._variables: dict[str, tuple[Node, int]] = {}
        self._count = 0

    def node(self, part: dict[str, Any]) -> Node:
        self._count += 1
        if self._count > _MOST_NODES:
            raise _UnparsedFormulaError
        kind = part["node_type"]
        if kind == "Reference":
            return self._reference(part["reference"])
        if kind == "BinaryOp":
            return Infix(part["operator"], self.node(part["left"]), self.node(part["right"]))
        if kind == "Function":
            name = _FUTURE_PREFIX.sub("", part["name"].upper())
            if name == "LET":
                return self._let(part["args"])
            if ":" in name or self._is_lambda(name):
                return Unresolved(name, f"to4 does not work the function {name}")
            return Call(name, tuple(map(self.node, part["args"])))
        if kind == "UnaryOp":
            return Prefix(part["operator"], self.node(part["operand"]))
        if kind == "Array":
            return ArrayConstant(tuple(tuple(map(_literal, row)) for row in part["rows"]))
        return Scalar(_literal(part))

    def _is_lambda(self, name: str) -> bool:
        """Whether the workbook defines a function of that name, which may read other cells."""
        defined = self._book.defined(name, self._sheet)
        return defined is not None and "LAMBDA(" in defined.formula.upper()

    def _let(self, parts: list[dict[str, Any]]) -> Node:
        """LET's result, with what each variable stands for in its place."""
        outer = dict(self._variables)
        if len(parts) % 2 == 0:
            raise _UnparsedFormulaError
        for name, meaning in zip(parts[:-1:2], parts[1::2], strict=True):
            before, node = self._count, self.node(meaning)
            self._variables[name.get("reference", "").lower()] = node, self._count - before
        result, self._variables = self.node(parts[-1]), outer
        return result

    def _reference(self, text: str) -> Node:
        if variable := self._variables.get(text.lower()):
            self._count += variable[1]
            return variable[0]
        sheet, rest = split_sheet(text)
        sheet = sheet.removeprefix("[0]")
        if ends := corners(rest):
            return self._on_sheets(sheet or self._sheet, ends)
        if (structured := _STRUCTURED.fullmatch(rest)) and not sheet.startswith("["):
            return self._table(text, structured[1], structured[2])
        if rest.lower() in self._book.tables:
            return self._table(text, rest, "")
        return self._defined(text, sheet, rest)

    def _on_sheets(self, name: str, ends: Sequence[Corner]) -> Node:
        if name.startswith("["):
            stored = (each for each in self._book.linked if each.lower() == name.lower())
            return self._ref(next(stored, name), ends)
        if sheet := self._book.sheet(name):
            return self._ref(sheet.name, ends)
        first, _, last = name.partition(":")
        span = self._book.sheet(first), self._book.sheet(last)
        if span[0] is None or span[1] is None:
            return _BROKEN
        low, high = sorted(map(self._book.sheets.index, (span[0], span[1])))
        refs: list[Node] = [self._ref(s.name, ends) for s in self._book.sheets[low : high + 1]]
        return reduce(lambda left, right: Infix(",", left, right), refs)

    def _ref(self, sheet: str, ends: Sequence[Corner]) -> Ref:
        # A name's references are written as if for cell A1.
        row, column = (1, 1) if self._name else (self._row, self._column)
        first, last = ends[0], ends[-1]
        top, fixed_top = _edge(first.row, first.is_row_absolute, row, 1)
        left, fixed_left = _edge(first.column, first.is_column_absolute, column, 1)
        bottom, fixed_bottom = _edge(last.row, last.is_row_absolute, row, LAST_ROW)
        right, fixed_right = _edge(last.column, last.is_column_absolute, column, LAST_COLUMN)
        absolute = fixed_top, fixed_left, fixed_bottom, fixed_right
        return Ref(sheet, top, left, bottom, right, absolute, self._name)

    def _defined(self, text: str, sheet: str, name: str) -> Node:
        if sheet.startswith("["):
            link, names = sheet[: sheet.find("]") + 1], self._book.names
            defined = names.get((sheet, name.lower())) or names.get((link, name.lower()))
            if defined is None:  # No values are stored under a link with no sheet, so it is held.
                return Ref(link, 1, 1, 1, 1, (True, True, True, True), name)
        else:
            scope = self._book.sheet(sheet or self._sheet)
            defined = self._book.defined(name, scope.name if scope else "")
        if defined is None:
            if re.fullmatch(r"[\w.\\?]+", name):
                return Scalar(CellError("#NAME?"))
            return Unresolved(text, f"its reference {text} cannot be read")
        outer, self._name = self._name, self._name or defined.name
        node = self.node(_syntax(defined.formula))
        self._name = outer
        return node

    def _table(self, text: str, name: str, inside: str) -> Node:
        holding = (each for each in self._book.tables.values() if each.range.holds(self._at))
        table = self._book.tables.get(name.lower()) if name else next(holding, None)
        if table is None:
            return Unresolved(text, f"the table of {text} is not in the workbook")
        parts = ["#this row"] if inside.startswith("@") else []
        inside = inside.removeprefix("@")
        parts += _TABLE_PART.findall(inside) if inside.lstrip().startswith("[") else [inside]
        items = {each.lower() for each in parts if each.startswith("#")}
        named = [re.sub("'(.)", r"\1", each).lower() for each in parts if each[:1] not in "#"]
        columns = [each.lower() for each in table.columns]
        if not set(named) <= set(columns):
            return Unresolved(text, f"the column of {text} is not in its table")
        indexes = [columns.index(each) for each in named] or [0, table.range.width - 1]
        left, right = table.range.left + min(indexes), table.range.left + max(indexes)
        ref = Ref(table.range.sheet, 0, left, 0, right, (False, True, False, True), table.name)
        if "#this row" in items:
            return ref
        top, bottom = _table_rows(table, items)
        whole = replace(ref, top=top, bottom=bottom, absolute=(True, True, True, True))
        return whole if top <= bottom else _BROKEN


def _edge(number: int | None, is_absolute: bool, own: int, whole: int) -> tuple[int, bool]:
    if number is None:
        return whole, True
    return (number, True) if is_absolute else (number - own, False)


def _table_rows(table: SheetTable, items: set[str]) -> tuple[int, int]:
    top, bottom = table.range.top, table.range.bottom
    first, last = top + table.header_rows, bottom - table.total_rows
    spans = {"#all": (top, bottom), "#headers": (top, first - 1), "#totals": (last + 1, bottom)}
    chosen = [spans.get(item, (first, last)) for item in items or ["#data"]]
    return min(span[0] for span in chosen), max(span[1] for span in chosen)


def _literal(part: dict[str, Any]) -> Value:
    kind, value = part["node_type"], part.get("value")
    if kind == "Omitted":
        return None
    if kind == "UnaryOp" and part["operator"] == "-":
        number = _literal(part["operand"])
        if isinstance(number, float):
            return -number
    if kind != "Literal":
        raise _UnparsedFormulaError
    if isinstance(value, str) and value.startswith("#"):
        return value[1:] if value.startswith("##") else CellError(value.upper())
    return value if isinstance(value, str | bool | None) else float(value)
