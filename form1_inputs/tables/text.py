"""Delimited text: its delimiter and its cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from form1_inputs.common import limits
from form1_inputs.common.limits import over_limit, refusal
from form1_inputs.tables.cells import RawCell, Sheet, csv_cell
from form1_inputs.tables.encodings import decode
from statements import InputError, Source, problem

SAVE_AGAIN = "Save it from Excel as CSV or xlsx."
_DELIMITERS = ",;\t|"
_OTHER_DELIMITER = re.compile("[;\t|]")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_SAMPLE_ROWS = 200
_SAMPLE_CHARACTERS = 100_000


def delimiter_of(text: str) -> tuple[str, int]:
    """The delimiter, and the length of Excel's `sep=;` line if that declares it."""
    if declared := _DECLARED.match(text):
        return declared[1] if declared[1] not in '" ' else ",", declared.end()
    sample = text[:_SAMPLE_CHARACTERS]
    return max(_DELIMITERS, key=lambda delimiter: _regularity(sample, delimiter)), 0


def _regularity(sample: str, delimiter: str) -> tuple[int, int]:
    """How many rows have the width of a row of words, as a header is; and that width."""
    if delimiter not in sample:
        return 0, 0
    try:
        rows = [row for row in islice(split(sample, delimiter), _SAMPLE_ROWS) if len(row) > 1]
    except csv.Error:
        return 0, 0
    # Commas within the amounts of a file of tabs or semicolons leave those within the cells.
    if delimiter == "," and not _is_plain_table(rows, sample):
        rows = [row for row in rows if not _OTHER_DELIMITER.search(row[0])]
    widths = Counter(map(len, rows))
    return max(((count, width) for width, count in widths.items()), default=(0, 0))


def _is_plain_table(rows: list[list[str]], sample: str) -> bool:
    """Whether the first line has only commas, and as many as every row that has any."""
    first = sample.partition("\n")[0]
    is_even = len({len(row) for row in rows}) == 1 and len(rows[0]) > 2
    return is_even and "," in first and not _OTHER_DELIMITER.search(first)


def split(text: str, delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def text_sheet(content: bytes, name: str, *, is_whole: bool = True) -> Sheet:
    """The cells of a file, or of the start of one. Raises InputError."""
    text, encoding = decode(content, name, is_whole=is_whole)
    if text.lstrip()[:14].lower().startswith(("<?xml", "<html", "<!doctype", "<table", '{"', "[{")):
        raise refusal(name, "It is a web page, XML or JSON, not a table.", SAVE_AGAIN)
    delimiter, start = delimiter_of(text)
    if max(text.count("\n"), text.count("\r")) > limits.MAX_ROWS:
        raise over_limit(name, "too many rows", f"{limits.MAX_ROWS:,}")
    if text.count(delimiter) > limits.MAX_CELLS:
        raise over_limit(name, "too many cells", f"{limits.MAX_CELLS:,}")
    records = records_of(text[start:], delimiter, name, is_whole=is_whole)
    rows: list[list[RawCell]] = [[csv_cell(cell) for cell in record] for record in records]
    if any(any(row[limits.MAX_COLUMNS :]) for row in rows):
        raise over_limit(name, "too many columns", f"{limits.MAX_COLUMNS:,}")
    cut = not text.endswith(("\n", "\r"))
    return Sheet("", rows, delimiter=delimiter, encoding=encoding, ends_mid_line=cut)


def records_of(
    text: str, delimiter: str, name: str, *, is_whole: bool = True, first_row: int = 1
) -> list[list[str]]:
    sound: list[list[str]] = []
    try:
        sound.extend(split(text, delimiter, strict=is_whole))
    except csv.Error as error:
        fault = str(error)
    else:
        return sound
    # Text after a closing quote is harmless, unless the quotes enclose whole rows.
    try:
        records = list(split(text, delimiter))
        spans_rows = any(
            "\n" in cell or "\r" in cell for row in records[len(sound) :] for cell in row
        )
        if "expected after" in fault and not spans_rows:
            return records
    except csv.Error:
        pass
    message = "A quotation mark is never closed, or a cell is too long. The file may be truncated."
    cure = "Close the quotation mark, or save the file again."
    raise InputError(problem("file", Source(name, first_row + len(sound)), message, cure))
