"""A copy of a workbook with some values replaced, and every other byte of its parts as it was."""

import io
import re
import zipfile
from collections.abc import Mapping
from xml.sax.saxutils import escape

from form1_inputs.common.limits import refusal
from form1_inputs.spreadsheet.addresses import CellAddress, a1, column_number
from form1_inputs.spreadsheet.contents import CellError, Spreadsheet, Value
from form1_inputs.spreadsheet.reader import workbook_part
from form1_inputs.spreadsheet.xlsx.package import SAVE_AS_XLSX, Package

_ATTRIBUTES = rb"""((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*"""


def _element(name: str) -> re.Pattern[bytes]:
    """A pattern for an element, whose groups are its prefix, its attributes and its content."""
    tag = name.encode()
    closed = rb"(?:/>|>(.*?)</\1" + tag + rb"\s*>)"
    return re.compile(rb"<((?:[\w.-]+:)?)" + tag + _ATTRIBUTES + closed, re.DOTALL)


_ROW, _CELL, _FORMULA, _CALCULATION = map(_element, ("row", "c", "f", "calcPr"))
_VALUES = _element("v"), _element("is")
_ROW_NUMBER = re.compile(rb"""\sr\s*=\s*["'](\d+)""")
_COLUMN_LETTERS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)""")
_TYPE = re.compile(rb"""\s+t\s*=\s*["']\w*["']""")
_ON_LOAD = re.compile(rb"""\s+fullCalcOnLoad\s*=\s*["']\w*["']""")
# The schema puts calcPr after the last of these.
_BEFORE_CALCULATION = re.compile(
    rb"</((?:[\w.-]+:)?)(?:sheets|functionGroups|externalReferences|definedNames)\s*>"
    rb"|<((?:[\w.-]+:)?)(?:functionGroups|externalReferences|definedNames)\b[^<>]*/>"
)
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")


def patched(content: bytes, spreadsheet: Spreadsheet, values: Mapping[str, Value]) -> bytes:
    """The workbook with these values saved, by id, and set to recalculate when it is opened.

    A formula is kept, and the value is saved as its result. None saves no value.
    """
    package = Package(content, spreadsheet.name)
    by_part: dict[str, dict[int, dict[int, Value]]] = {}
    for id, value in values.items():
        name, row, column = CellAddress.of(id)
        if sheet := spreadsheet.sheet(name):
            by_part.setdefault(sheet.part, {}).setdefault(row, {})[column] = value
    settings = package.member(workbook_part(package))
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as target, zipfile.ZipFile(io.BytesIO(content)) as source:
        target.comment = source.comment
        for entry in source.infolist():
            data = b"" if entry.is_dir() else package.raw(entry.filename)
            if entry.filename in by_part:
                data = _with_values(data, by_part[entry.filename])
            elif entry.filename == settings:
                data = _recalculating(data)
            target.writestr(entry, data)
    if any(by_part.values()):
        message = "Its sheets are stored in a form in which to4 cannot replace a value."
        raise refusal(spreadsheet.name, message, SAVE_AS_XLSX)
    return copy.getvalue()


def _with_values(xml: bytes, rows: dict[int, dict[int, Value]]) -> bytes:
    """Each row that is written is taken out of `rows`."""
    number = 0

    def patch_row(row: re.Match[bytes]) -> bytes:
        nonlocal number
        stated = _ROW_NUMBER.search(row[2])
        number = int(stated[1]) if stated else number + 1
        if number not in rows:
            return row[0]
        cells = _with_cells(row[3] or b"", row[1], number, rows.pop(number))
        return b"<%srow%s>%s</%srow>" % (row[1], row[2], cells, row[1])

    return _ROW.sub(patch_row, xml)


def _with_cells(xml: bytes, prefix: bytes, row: int, values: dict[int, Value]) -> bytes:
    def added(before: float) -> bytes:
        columns = sorted(each for each in values if each < before)
        return b"".join(
            _cell(prefix, f' r="{a1(row, at)}"'.encode(), b"", values.pop(at)) for at in columns
        )

    parts, column, end = [], 0, 0
    for cell in _CELL.finditer(xml):
        stated = _COLUMN_LETTERS.search(cell[2])
        column = column_number(stated[1].decode().upper()) if stated else column + 1
        parts += [xml[end : cell.start()], added(column)]
        if column in values:
            parts.append(_cell(cell[1], cell[2], cell[3] or b"", values.pop(column)))
        else:
            parts.append(cell[0])
        end = cell.end()
    return b"".join((*parts, added(float("inf")), xml[end:]))


def _cell(prefix: bytes, attributes: bytes, content: bytes, value: Value) -> bytes:
    for pattern in _VALUES:
        content = pattern.sub(b"", content)
    kind, text = _stored(value)
    formula = _FORMULA.search(content)
    split = formula.end() if formula else 0
    saved = b"" if value is None else b"<%sv>%s</%sv>" % (prefix, text.encode(), prefix)
    if kind or b't="n"' not in attributes:
        attributes = _TYPE.sub(b"", attributes) + (f' t="{kind}"'.encode() if kind else b"")
    inner = content[:split] + saved + content[split:]
    return b"<%sc%s>%s</%sc>" % (prefix, attributes, inner, prefix)


def _stored(value: Value) -> tuple[str, str]:
    """A value's type and text, as a cell saves them."""
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, CellError):
        return "e", escape(value.text)
    if isinstance(value, str):
        return "str", _UNPRINTABLE.sub(lambda char: f"_x{ord(char[0]):04X}_", escape(value))
    return "", repr(value).removesuffix(".0")


def _recalculating(xml: bytes) -> bytes:
    def flagged(prefix: bytes, attributes: bytes) -> bytes:
        return b'<%scalcPr%s fullCalcOnLoad="1"/>' % (prefix, _ON_LOAD.sub(b"", attributes))

    if found := _CALCULATION.search(xml):
        return xml[: found.start()] + flagged(found[1], found[2]) + xml[found.end() :]
    for last in list(_BEFORE_CALCULATION.finditer(xml))[-1:]:
        return xml[: last.end()] + flagged(last[1] or last[2] or b"", b"") + xml[last.end() :]
    return xml
