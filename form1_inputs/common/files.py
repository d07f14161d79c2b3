"""Listing the files that an argument or a folder stands for."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

from statements.options import bad_option


def is_stray(path: Path) -> bool:
    """Whether a program left it beside a user's file, as Excel does its lock file ~$name.xlsx."""
    return path.name.startswith(("~$", ".~lock.", "._"))


def expand(
    given: str | os.PathLike[str] | Iterable[str | os.PathLike[str]], keyword: str
) -> list[Path]:
    """The files named by the option `keyword`, with patterns expanded and lock files passed over.

    Windows' shells leave a pattern such as *.xlsx to the program.
    """
    names = [given] if isinstance(given, str | os.PathLike) else given
    found = [path for name in names for path in _matches(os.fspath(name), keyword)]
    wanted = [path for path in found if not is_stray(path)]
    if found and not wanted:
        message = f"{found[0]} is only the lock file of a document that is open."
        raise bad_option(keyword, message, "Name the document itself.")
    return wanted


def _matches(name: str, keyword: str) -> list[Path]:
    # A file of that very name wins, and a missing one is for its reader to report.
    if os.path.lexists(name) or not any(mark in name for mark in "*?["):
        return [Path(name)]
    # In "Load [final]/*.csv" the brackets are more likely a name than a choice of letters.
    for pattern in (name.replace("[", "[[]"), name):
        paths = sorted(map(Path, glob.glob(pattern, recursive=True)))  # noqa: PTH207
        if paths := [path for path in paths if not is_stray(path)]:
            return [path for path in paths if path.is_file()] or paths
    raise bad_option(keyword, f"No file matches {name}.", "Check the folder and the name.")
