"""Writing files all or none. It is here because readers and reports both need it."""

import os
import re
import shutil
import sys
import time
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import replace
from pathlib import Path

from statements.findings import Finding, InputError, problem, refuse
from statements.sources import Source

# A virus scanner or OneDrive holds a new file for a moment. These are the waits, in seconds.
_PAUSES = (0.05, 0.2, 0.5)
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(\..*)?", re.IGNORECASE)

_files_read: ContextVar[set[Path] | None] = ContextVar("files_read", default=None)
# Each file that has been changed, with the copy of what it held, or None if it is new.
_changed: ContextVar[dict[Path, Path | None] | None] = ContextVar("changed", default=None)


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


@contextmanager
def all_or_none() -> Iterator[dict[Path, Path | None]]:
    """Undo every `write_files` within, if anything within fails. Its keys are the files changed."""
    if (outer := _changed.get()) is not None:
        yield outer
        return
    changed: dict[Path, Path | None] = {}
    token = _changed.set(changed)
    try:
        yield changed
    except BaseException as error:
        stranded = _undo(changed)
        if not isinstance(error, InputError):
            if stranded:
                raise InputError(stranded) from error
        elif stranded or changed or any(each.check == "output" for each in error.problems):
            raise _with_state(error, stranded) from None
        raise
    else:
        _remove(filter(None, changed.values()))
    finally:
        _changed.reset(token)


def write_files(
    contents: Mapping[Path, bytes], *, updates: Collection[Path] = (), removes: Iterable[Path] = ()
) -> None:
    """Write every file beside its place, move them all into place, and delete `removes`.

    A file that the command read is refused, unless the command's very purpose is to update it.
    """
    refuse(filter(None, (_objection(path, path in updates) for path in contents)))
    staged = {path: _beside(path, "part") for path in contents}
    path = Path()
    with all_or_none() as changed:
        try:
            for path, part in staged.items():
                _stage(path, part, contents[path])
            for path in (*staged, *removes):
                _change(path, staged.get(path), changed)
        except OSError as error:
            raise InputError(_failure(path, error)) from None
        finally:
            _remove(staged.values())


def _objection(path: Path, is_update: bool) -> Finding | None:
    if sys.platform == "win32" and any(map(_WINDOWS_DEVICE.fullmatch, path.parts)):
        message = "Windows keeps this name for a device."
    elif not is_update and _was_read(path):
        message = "An output would be written over this input."
    else:
        return None
    cure = "Choose another folder or name for the output."
    return problem("output", Source(str(path)), message, cure)


def _was_read(path: Path) -> bool:
    """Whether it is one of the inputs under any name, such as a link or other capitals."""
    for read in _files_read.get() or ():
        with suppress(OSError, ValueError):
            if path.samefile(read):
                return True
    return False


def _beside(path: Path, ending: str) -> Path:
    return path.parent / f".{path.name}.{os.getpid()}.{ending}"


def _stage(path: Path, part: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    # This finds a file that is read-only, or open in Excel, before any is replaced.
    if path.exists():
        path.open("ab").close()
    with part.open("wb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())


def _change(path: Path, part: Path | None, changed: dict[Path, Path | None]) -> None:
    """Replace a file, or with no `part` delete it. It is copied first, and so is never absent."""
    if path in changed:
        _put(part, path)
        return
    copy = _beside(path, "old") if os.path.lexists(path) else None
    try:
        if copy:
            shutil.copy2(path, copy, follow_symlinks=False)
        changed[path] = copy
        _put(part, path)
    except OSError:
        changed.pop(path, None)
        _remove(filter(None, [copy]))
        raise


def _put(source: Path | None, path: Path) -> None:
    """Move `source` to `path`. With no source, nothing is left there."""
    for pause in (*_PAUSES, None):
        try:
            if source:
                source.replace(path)
            else:
                path.unlink(missing_ok=True)
            return
        except PermissionError:
            if pause is None:
                raise
            time.sleep(pause)


def _undo(changed: Mapping[Path, Path | None]) -> list[Finding]:
    """Put back what the files held, and report any that keep their new contents."""
    stranded = []
    for path, copy in reversed(list(changed.items())):
        try:
            _put(copy, path)
        except OSError:
            message = "It was changed by this run, and could not be put back."
            cure = f"What it held is in {copy.name}, beside it." if copy else "Delete it."
            stranded.append(problem("output", Source(str(path)), message, cure))
    return stranded


def _with_state(error: InputError, stranded: list[Finding]) -> InputError:
    *others, last = *error.problems, *stranded
    state = "Every other file is as it was." if stranded else "No file was changed."
    return InputError([*others, replace(last, cure=f"{last.cure} {state}".strip())], error.origin)


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


def _failure(path: Path, error: OSError) -> Finding:
    # Unlike Path.is_file, this does not raise for a folder that may not be entered.
    if obstacle := next(filter(os.path.isfile, path.parents), None):
        message, cure = "It is a file, not a folder.", "Choose another folder."
        return problem("output", Source(str(obstacle)), message, cure)
    message = f"It cannot be written: {error.strerror or error}."
    cure = "Close it if it is open in another program, or choose another folder."
    return problem("output", Source(str(path)), message, cure)
