"""A journal as blocks of columns, so that memory does not grow with the file."""

import csv
import io
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from form1_inputs.common import limits
from form1_inputs.journal.layout.model import JournalLayout
from form1_inputs.tables import RawCell
from form1_inputs.tables.body import BodyRow
from form1_inputs.tables.cells import ShownScaled, cell_text, csv_cell
from form1_inputs.tables.encodings import error_handling, not_text
from form1_inputs.tables.numbers import shifted
from form1_inputs.tables.text import delimiter_of, records_of

BLOCK_CHARACTERS = 4_000_000
BLOCK_LINES = 200_000
FIELD_BYTES = 48
_SHORT_FIELD_BYTES = 16
_ACCOUNT_BYTES = 256
SAMPLE_BYTES = 250_000
_LONGEST_LINE = 1_000_000
_LINES_IN_A_CELL = 1_000


@dataclass
class Block:
    """Some lines, by column. Dates, accounts and amounts are fixed-width bytes, to save memory."""

    layout: JournalLayout
    text: str
    first_row: int
    columns: list[NDArray[Any]]
    # The places of lines that have more cells than the header.
    too_long: list[int]

    def __len__(self) -> int:
        return len(self.columns[0])

    def row(self, place: int) -> BodyRow:
        return BodyRow(self.first_row + place, [csv_cell(cell) for cell in self._records[place]])

    @cached_property
    def _records(self) -> list[list[str]]:
        return records_of(
            self.text, self.layout.delimiter, self.layout.file, first_row=self.first_row
        )


class _ColumnParser:
    """Splits text into columns, which start narrow for speed and widen once a cell fills one."""

    def __init__(self, layout: JournalLayout) -> None:
        roles = layout.columns
        self._delimiter = layout.delimiter
        texts = [roles.get(role) for role in ("year", "period", "side")]
        texts += [layout.text_column, *layout.others.values(), *(e.index for e in layout.kinds)]
        texts += layout.breakdowns
        fixed = [roles.get("date"), layout.running_balance, *layout.amounts]
        # The widths that each column of fixed width may yet take.
        self._widths = {n: [_SHORT_FIELD_BYTES, FIELD_BYTES] for n in fixed if n is not None}
        if "account" in roles:
            self._widths[roles["account"]] = [_SHORT_FIELD_BYTES, FIELD_BYTES, _ACCOUNT_BYTES]
        self._dtypes = dict.fromkeys(range(layout.width), "S1")
        self._dtypes |= {index: "object" for index in texts if index is not None}

    def columns(self, content: bytes) -> list[NDArray[Any]]:
        # pandas takes the width from the first line, so one of the right width goes first.
        self._dtypes |= {index: f"S{widths[0]}" for index, widths in self._widths.items()}
        first = f"{self._delimiter * (len(self._dtypes) - 1)}\n".encode()
        frame = pd.read_csv(
            io.BytesIO(first + content),
            sep=self._delimiter,
            header=None,
            dtype=self._dtypes,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        )
        columns = [np.ascontiguousarray(frame[n], dtype)[1:] for n, dtype in self._dtypes.items()]
        full = [
            widths
            for index, widths in self._widths.items()
            if widths[1:] and columns[index].view(np.uint8)[widths[0] - 1 :: widths[0]].any()
        ]
        for widths in full:
            del widths[0]
        return self.columns(content) if full else columns


def read_blocks(
    path: Path, layout: JournalLayout, progress: Callable[[float], None]
) -> Iterator[Block]:
    """The lines under the header. `progress` is told the share of the file that has been read."""
    if not layout.sheet.delimiter:
        rows = ([_text(c, layout) for c in row[: layout.width]] for row in layout.sheet.rows)
        text = _csv_text(islice(rows, layout.header.row, None), layout)
        yield from _blocks(io.StringIO(text, newline=""), layout)
        return
    encoding = layout.sheet.encoding
    with limits.open_file(path, limits.MAX_JOURNAL_BYTES) as raw:
        size = path.stat().st_size
        with io.TextIOWrapper(raw, encoding, error_handling(encoding), newline="") as stream:
            try:
                _skip_header(stream, layout)
                blocks = _blocks(stream, layout)
                # pandas splits the next block on another core while this one is added up.
                with ThreadPoolExecutor(1) as reader:
                    coming = reader.submit(next, blocks, None)
                    while (block := coming.result()) is not None:
                        progress(raw.tell() / size)
                        coming = reader.submit(next, blocks, None)
                        yield block
            except (UnicodeError, csv.Error):
                raise not_text(path.name) from None
            except OSError as error:
                message = f"It cannot be read to its end: {error.strerror or error}."
                raise limits.refusal(path.name, message, "Try a copy on this computer.") from None


def _text(cell: RawCell, layout: JournalLayout) -> str:
    return cell_text(shifted(cell, -layout.shift) if isinstance(cell, ShownScaled) else cell)


def _skip_header(stream: IO[str], layout: JournalLayout) -> None:
    if not delimiter_of(stream.readline())[1]:
        stream.seek(0)
    records = csv.reader(
        iter(stream.readline, ""), delimiter=layout.delimiter, skipinitialspace=True
    )
    for _ in islice(records, layout.header.row):
        pass


def _blocks(stream: IO[str], layout: JournalLayout) -> Iterator[Block]:
    row, parser = layout.header.row + 1, _ColumnParser(layout)
    # A wide export has fewer lines to a block, since each cell costs memory even when blank.
    most_lines = max(BLOCK_LINES * 10 // max(layout.width, 10), 1)
    size = min(BLOCK_CHARACTERS, SAMPLE_BYTES)
    while text := stream.read(size):
        text += _line(stream, layout)
        if "\0" in text:
            raise not_text(layout.file)
        block = _parse(text, parser, stream, layout, row)
        yield block
        row += len(block)
        size = min(BLOCK_CHARACTERS, len(text) * most_lines // len(block) + 1)


def _line(stream: IO[str], layout: JournalLayout) -> str:
    line = stream.readline(_LONGEST_LINE)
    if len(line) == _LONGEST_LINE:
        raise limits.over_limit(layout.file, "too long a line", f"{_LONGEST_LINE:,} characters")
    return line


def _parse(
    text: str, parser: _ColumnParser, stream: IO[str], layout: JournalLayout, row: int
) -> Block:
    """Parse a block with pandas; if it is not plain, check it with the stricter table reader."""
    try:
        content = text.encode()
        block = Block(layout, text, row, parser.columns(content), [])
        if '"' in text and len(block) != _line_count(content):
            records_of(text, layout.delimiter, layout.file, first_row=row)
        return block
    except pd.errors.ParserError:
        text += _rest_of_cell(text, stream, layout)
    records = records_of(text, layout.delimiter, layout.file, first_row=row)
    too_long = [place for place, record in enumerate(records) if len(record) > layout.width]
    trimmed = _csv_text((record[: layout.width] for record in records), layout)
    return Block(layout, text, row, parser.columns(trimmed.encode()), too_long)


def _line_count(content: bytes) -> int:
    end = b"\n" if b"\n" in content else b"\r"
    ends = np.count_nonzero(np.frombuffer(content, np.uint8) == ord(end))
    return int(ends) + (not content.endswith(end))


def _rest_of_cell(text: str, stream: IO[str], layout: JournalLayout) -> str:
    """The lines that finish a quoted cell, if the block ends within one."""
    more: list[str] = []

    def lines() -> Iterator[str]:
        yield from io.StringIO(text, newline="")
        while len(more) < _LINES_IN_A_CELL and (line := _line(stream, layout)):
            more.append(line)
            yield line

    own = sum(1 for _ in io.StringIO(text, newline=""))
    records = csv.reader(lines(), delimiter=layout.delimiter, skipinitialspace=True)
    with suppress(csv.Error):
        next(_ for _ in records if records.line_num >= own)
    return "".join(more)


def _csv_text(records: Iterator[list[str]], layout: JournalLayout) -> str:
    stream = io.StringIO(newline="")
    csv.writer(stream, delimiter=layout.delimiter).writerows(records)
    return stream.getvalue()
