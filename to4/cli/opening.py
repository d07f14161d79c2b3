"""`--open`, which every command that writes takes."""

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path


def add_open_option(parser: argparse.ArgumentParser, what: str = "what it writes") -> None:
    parser.add_argument("--open", action="store_true", help=f"open {what}")


def open_written(paths: Sequence[Path], formats: Sequence[str] | None) -> None:
    """Open the files of the formats named; or else the PDF, the only file, or the folder."""
    chosen = [path for path in paths if path.suffix[1:] in (formats or ["pdf"])]
    if not chosen and paths:
        chosen = [Path(os.path.commonpath([path.absolute() for path in paths]))]
    for path in chosen:
        try:
            _launch(path.absolute())
        except OSError:
            print(f"to4: {path} was written, but no program here opens it.", file=sys.stderr)


def _launch(path: Path) -> None:
    if sys.platform == "win32":
        os.startfile(path)
        return
    command = ["open" if sys.platform == "darwin" else "xdg-open", str(path)]
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(
        command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True
    )
    # Some openers last as long as the viewer does, so only a quick failure can be seen.
    with suppress(subprocess.TimeoutExpired):
        if process.wait(timeout=1):
            raise OSError
