"""Declaring a function with the kinds of its arguments.

A signature has a letter for each argument. Those after | are optional, and ... repeats them.

    n  a number            i  a whole number     t  a text     b  a truth
    v  any value but an error                    e  any value
    r  a reference, an array or a value          a  the same, worked as an array formula is
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

_Run = TypeVar("_Run", bound=Callable[..., Any])


class SheetFunction(NamedTuple):
    """`run` takes the Scope, and then the arguments."""

    signature: str
    run: Callable[..., Any]

    def kinds(self, count: int) -> str | None:
        """The kinds of so many arguments, if it takes so many."""
        required, _, optional = self.signature.partition("|")
        if optional.endswith("..."):
            optional = optional.removesuffix("...") * count
        kinds = required + optional
        return kinds[:count] if len(required) <= count <= len(kinds) else None


FUNCTIONS: dict[str, SheetFunction] = {}


def function(names: str, signature: str) -> Callable[[_Run], _Run]:
    """Declare a function under each of some names, which are separated by spaces."""

    def declare(run: _Run) -> _Run:
        FUNCTIONS.update(dict.fromkeys(names.split(), SheetFunction(signature, run)))
        return run

    return declare
