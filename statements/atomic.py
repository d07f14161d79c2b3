"""Writing files whole or not at all. It is here because readers and reports both need it."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from statements.findings import Finding, InputError, problem, refuse
from statements.sources import Source

_files_read: ContextVar[set[Path] | None] = ContextVar("files_read", default=None)


@contextmanager
def guarding_inputs(earlier: Iterable[Path] = ()) -> Iterator[set[Path]]:
    """Record the files that a command reads, which `write_files` then refuses to replace."""
    outer = _files_read.get()
    files = set() if outer is None else outer
    files.update(earlier)
    token = _files_read.set(files)
    try:
        yield files
    finally:
        _files_read.reset(token)


def note_read(path: Path) -> None:
    if (files := _files_read.get()) is not None:
        files.add(path.absolute())


def write_files(contents: Mapping[Path, bytes], *, updates: Collection[Path] = ()) -> None:
    """Write every file beside its place, and only then move them all into place.

    A file that the command read is refused, unless the command's very purpose is to update it.
    """
    message = "An output would be written over this input."
    cure = "Choose another folder or name for the output."
    inputs = [path for path in contents if path not in updates and _was_read(path)]
    refuse(problem("output", Source(str(path)), message, cure) for path in inputs)
    staged = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in contents}
    path = Path()
    try:
        for path, part in staged.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            # Windows locks a file that is open in Excel. Finding that out before any file is
            # replaced keeps a set of outputs from one run.
            if path.exists():
                path.open("ab").close()
            with part.open("wb") as stream:
                stream.write(contents[path])
                stream.flush()
                os.fsync(stream.fileno())
        for path, part in staged.items():
            part.replace(path)
    except OSError as error:
        raise InputError(_failure(path, error)) from None
    finally:
        for part in staged.values():
            with suppress(OSError):
                part.unlink()


def _was_read(path: Path) -> bool:
    """Whether it is one of the inputs under any name, such as a link or other capitals."""
    for read in _files_read.get() or ():
        with suppress(OSError, ValueError):
            if path.samefile(read):
                return True
    return False


def _failure(path: Path, error: OSError) -> Finding:
    # Unlike Path.is_file, this does not raise for a folder that may not be entered.
    if obstacle := next(filter(os.path.isfile, path.parents), None):
        message, cure = "It is a file, not a folder.", "Choose another folder."
        return problem("output", Source(str(obstacle)), message, cure)
    message = f"It cannot be written: {error.strerror or error}."
    cure = "Close it if it is open in another program, or choose another folder."
    return problem("output", Source(str(path)), message, cure)
