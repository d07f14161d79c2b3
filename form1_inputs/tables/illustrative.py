"""Recognising made-up tables, giving notice of them, and writing the packaged ones."""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from form1_inputs.tables import TEXT, Field, InputTable
from statements import Source, problem, refuse
from statements.atomic import write_files

NOTE = Field("note", TEXT, required=False, aliases=("notes", "comment", "comments", "remarks"))
_WORD = re.compile(r"\b(illustrative|for illustration)\b", re.IGNORECASE)


def row_texts(table: InputTable) -> Iterator[str]:
    """Each row's source and NOTE."""
    return (f"{row.source.text} {row['note'] or ''}" for row in table.rows)


def says_illustrative(texts: Iterable[str]) -> bool:
    return any(map(_WORD.search, texts))


def illustrative_notices(files: Iterable[str]) -> list[str]:
    named = ", ".join(files)
    return [f"ILLUSTRATIVE. These inputs are marked as illustrative: {named}."] if named else []


def write_examples(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write files into a folder, unless that would replace one that differs."""
    contents = {folder / name: content for name, content in files.items()}
    message, cure = "It is there already, and is never overwritten.", "Choose a new folder."
    taken = [path for path, content in contents.items() if _holds_other(path, content)]
    refuse(problem("output", Source(str(path)), message, cure) for path in taken)
    write_files(contents)
    return list(contents)


def _holds_other(path: Path, content: bytes) -> bool:
    try:
        return path.is_file() and path.read_bytes() != content
    except OSError:
        return True
