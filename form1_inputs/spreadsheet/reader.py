"""Reading an xlsx or xlsm file. Nothing is fetched, no link is followed and no macro runs."""

import re
from pathlib import Path
from urllib.parse import unquote

from form1_inputs.common import limits
from form1_inputs.common.limits import refusal
from form1_inputs.spreadsheet.addresses import range_of, split_sheet
from form1_inputs.spreadsheet.contents import CellSheet, DefinedName, SheetTable, Spreadsheet, Value
from form1_inputs.spreadsheet.xlsx.package import (
    SAVE_AS_XLSX,
    Element,
    Package,
    is_true,
    relation_id,
    rich_text,
    unescaped,
)
from form1_inputs.spreadsheet.xlsx.sheet_reader import SheetReader
from form1_inputs.spreadsheet.xlsx.styles import read_styles

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_LISTED_AREA = re.compile(r"(?:'(?:[^']|'')+'|[^',!]+)![^,]+")


def read_spreadsheet(path: Path) -> Spreadsheet:
    """Read a workbook's file. Raises InputError."""
    return spreadsheet_of(limits.read_bytes(path, limits.MAX_TABLE_BYTES), path.name)


def spreadsheet_of(content: bytes, name: str) -> Spreadsheet:
    _refuse_unless_zip(content, name)
    package = Package(content, name)
    try:
        return _read(package, workbook_part(package))
    except (ValueError, LookupError, OverflowError):  # an attribute or a value that is not one
        raise package.damaged() from None


def _refuse_unless_zip(content: bytes, name: str) -> None:
    if content.startswith(_COMPOUND_FILE) and _ENCRYPTED in content:
        cure = (
            "Open it in Excel, clear the password under File, Info, Protect Workbook, "
            "Encrypt with Password, and save a copy."
        )
        raise refusal(name, "It is protected by a password, and cannot be read.", cure)
    if content.startswith(_COMPOUND_FILE):
        raise refusal(name, "It is an old Excel file (xls), which cannot be read.", SAVE_AS_XLSX)
    if not content.startswith(b"PK"):
        raise refusal(name, "It is not an Excel workbook.", SAVE_AS_XLSX)


def workbook_part(package: Package) -> str:
    if package.member("xl/workbook.bin"):
        message = "It is a binary Excel file (xlsb), not an xlsx workbook."
    elif package.member("content.xml"):
        message = "It is an OpenDocument file (ods), not an xlsx workbook."
    else:
        for part in ("xl/workbook.xml", *package.related("", "officeDocument")):
            if package.member(part) and part.lower().startswith(("xl/", "workbook")):
                return part
        message = "It is a zip archive or another kind of spreadsheet, not an xlsx workbook."
    raise refusal(package.name, message, SAVE_AS_XLSX)


def _read(package: Package, part: str) -> Spreadsheet:
    root, relations = package.root(part), package.relations(part)
    book = _with_settings(package.name, root)
    strings = [
        rich_text(each)
        for listing in package.related(part, "sharedStrings")[:1]
        for each in package.stream(listing, "si")
    ]
    reader = SheetReader(package, strings, read_styles(package, part), book.day_zero)
    listed = root.findall("{*}sheets/{*}sheet")
    for each in listed:
        relation = relations.get(relation_id(each))
        if relation is None or relation.kind != "worksheet":  # a chart, a dialog or macros
            continue
        is_hidden = each.get("state", "visible") != "visible"
        member = package.member(relation.target) or relation.target
        sheet = CellSheet(unescaped(each.attrib["name"]), member, is_hidden)
        reader.fill(sheet)
        book.sheets.append(sheet)
        for table in package.related(relation.target, "table"):
            _add_table(book, sheet, package.root(table))
    if not book.sheets or len({each.name.lower() for each in book.sheets}) < len(book.sheets):
        raise package.damaged()
    _add_names(book, root, [unescaped(each.attrib["name"]) for each in listed])
    for number, each in enumerate(root.iterfind("{*}externalReferences/*"), 1):
        relation = relations.get(relation_id(each))
        if relation and package.member(relation.target):
            _add_link(book, number, package, relation.target, reader)
    return book


def _with_settings(name: str, root: Element) -> Spreadsheet:
    found = (*root.iterfind("{*}workbookPr"), *root.iterfind("{*}calcPr"))
    settings = {key: value for each in found for key, value in each.items()}
    return Spreadsheet(
        name,
        date1904=is_true(settings.get("date1904")),
        is_manual=settings.get("calcMode") == "manual",
        rounds_as_shown=not is_true(settings.get("fullPrecision", "1")),
        recalculates_on_load=is_true(settings.get("fullCalcOnLoad")),
    )


def _add_table(book: Spreadsheet, sheet: CellSheet, table: Element) -> None:
    name = table.get("displayName") or table.get("name", "")
    columns = tuple(unescaped(each.get("name", "")) for each in table.iterfind("{*}tableColumns/*"))
    headers, totals = int(table.get("headerRowCount", 1)), int(table.get("totalsRowCount", 0))
    if area := range_of(sheet.name, table.get("ref", "")):
        book.tables[name.lower()] = SheetTable(name, area, columns, headers, totals)
    sheet.is_filtered |= table.find(".//{*}filterColumn") is not None


def _add_names(book: Spreadsheet, root: Element, sheets: list[str]) -> None:
    scopes = {None: ""} | {str(index): name for index, name in enumerate(sheets)}
    for each in root.iterfind("{*}definedNames/{*}definedName"):
        name, text = each.get("name", ""), each.text or ""
        scope = scopes.get(each.get("localSheetId"))
        if scope is None:
            continue
        if not name.startswith("_xlnm."):
            book.names[scope, name.lower()] = DefinedName(name, scope, f"={text}")
        elif name == "_xlnm.Print_Area" and (sheet := book.sheet(scope)):
            areas = (range_of(scope, split_sheet(area)[1]) for area in _LISTED_AREA.findall(text))
            sheet.print_areas = [area for area in areas if area]


def _add_link(
    book: Spreadsheet, number: int, package: Package, part: str, reader: SheetReader
) -> None:
    """Keep the values that were stored for a linked workbook."""
    root = package.root(part)
    target = next((each.target for each in package.relations(part).values()), "")
    book.link_targets[number] = re.split(r"[\\/]", unquote(target))[-1]
    names = [each.get("val", "") for each in root.iterfind("*/{*}sheetNames/*")]
    sheets = {str(index): f"[{number}]{name}" for index, name in enumerate(names)}
    for data in root.iterfind("*/{*}sheetDataSet/{*}sheetData"):
        values: dict[tuple[int, int], Value] = {}
        for cell in data.iterfind("{*}row/{*}cell"):
            area, kind = range_of("", cell.get("r", "")), cell.get("t")
            value = reader.value("str" if kind == "s" else kind, cell.findtext("{*}v"))
            if area and value is not None:
                values[area.top, area.left] = value
        if values and data.get("sheetId") in sheets:
            book.linked[sheets[data.get("sheetId")]] = values
    for each in root.iterfind("*/{*}definedNames/*"):
        sheet, cells = split_sheet(each.get("refersTo", "").removeprefix("="))
        scope = sheets.get(each.get("sheetId"), f"[{number}]")
        if sheet:
            name, quoted = each.get("name", ""), sheet.replace("'", "''")
            formula = f"='[{number}]{quoted}'!{cells}"
            book.names[scope, name.lower()] = DefinedName(name, scope, formula)
