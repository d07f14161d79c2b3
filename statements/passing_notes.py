"""Notes on a table that is read only for its values, kept for the command's document."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from statements.findings import Finding

_notes: ContextVar[list[Finding] | None] = ContextVar("passing_notes", default=None)


@contextmanager
def keeping_notes() -> Iterator[None]:
    """Keep the notes of one command. A command within it shares them."""
    outer = _notes.get()
    token = _notes.set([] if outer is None else outer)
    try:
        yield
    finally:
        _notes.reset(token)


def keep_notes(notes: Iterable[Finding]) -> None:
    if (kept := _notes.get()) is not None:
        kept += notes


def kept_notes() -> list[Finding]:
    return list(_notes.get() or ())
