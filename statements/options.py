"""Naming an option in a message as its user wrote it: a flag, or a function's keyword."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from statements.findings import InputError, problem
from statements.sources import Source

# What only the command line has a flag for is a method of the result in Python.
_METHODS = {"json": "to_frame()"}
_spelling: ContextVar[Callable[[str], str]] = ContextVar(
    "spelling", default=lambda word: _METHODS.get(word, f"{word}=")
)


@contextmanager
def naming_options(spell: Callable[[str], str]) -> Iterator[None]:
    """Have messages spell options in the caller's way, as the command line does with flags."""
    token = _spelling.set(spell)
    try:
        yield
    finally:
        _spelling.reset(token)


def option(keyword: str) -> str:
    """The user's name for the option that `to4.api` takes as `keyword`."""
    return _spelling.get()(keyword)


def bad_option(keyword: str, message: str, cure: str) -> InputError:
    return InputError(problem("usage", Source(option(keyword)), message, cure))
