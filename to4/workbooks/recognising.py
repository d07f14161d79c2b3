"""Telling a utility's own workbook from a case, and from a workbook that to4 wrote."""

import re
from os import PathLike
from pathlib import Path

from form1_inputs.common import limits
from statements import InputError

# The older forms are among them, so that the reader can say how to save one.
_SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xltm", ".xls", ".xlsb", ".ods")
_MARK = b">Statements manifest."
_PRODUCER = re.compile(rb">to4 \d+\.\d+[^<]{0,20}<")
_START_OF_SHEET = 8_000


def is_utility_workbook(given: object) -> bool:
    """Whether it is the path of a spreadsheet that to4 did not write. No cell is parsed."""
    if not isinstance(given, str | PathLike):
        return False
    path = Path(given)
    if path.suffix.lower() not in _SUFFIXES or path.is_dir():
        return False
    try:
        with limits.open_file(path, limits.MAX_TABLE_BYTES) as stream:
            return not _has_manifest(
                limits.Archive(stream, path.name, limits.MAX_WORKBOOK_UNPACKED_BYTES)
            )
    except InputError:
        # Reading it will say what is wrong.
        return True


def _has_manifest(archive: limits.Archive) -> bool:
    """Whether it has the hidden sheet of to4's workbooks, whole or damaged."""
    texts, is_named = [], False
    for member in archive.names:
        if member.endswith("sharedStrings.xml"):
            texts.append(archive.read(member))
        elif member.endswith("/workbook.xml"):
            is_named = b'name="Manifest"' in archive.read(member)
        elif re.search(r"worksheets/[^/]+\.xml$", member):
            texts.append(archive.head(member, _START_OF_SHEET))
    return any(_MARK in text or (is_named and _PRODUCER.search(text)) for text in texts)


def workbook_output_folder(path: Path) -> Path:
    """Where a workbook's files go by default. A case's own files may be in out itself."""
    return path.parent / "out" / path.stem
