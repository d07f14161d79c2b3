"""A Python function for each command, named as the command is.

>>> from to4 import api
>>> api.rerun("filed", "corrected", through="2020-12")["adjustment"]
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from to4.api.filings import *  # noqa: F403

# Each module's public names. They are imported on first use, so that a command starts quickly.
_NAMES = {
    "filings": ["Changes", "Filing", "calculate", "load"],
    "running": ["Result"],
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'to4.api' has no attribute {name!r}")
    return getattr(import_module(f"to4.api.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
