"""SDG&E's TO4 formula rate. `__all__` and `to4.api` name the whole Python API.

>>> filing = to4.calculate(to4.load("my-case"))
>>> filing["btrr_eu"]
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from to4.version import __version__

if TYPE_CHECKING:
    from form1_inputs.case import Case
    from statements import Finding, InputError
    from statements.trace import Explanation
    from to4 import api
    from to4.api.filings import Filing, calculate, load
    from to4.results.result import Result

__all__ = [
    "Case",
    "Explanation",
    "Filing",
    "Finding",
    "InputError",
    "Result",
    "__version__",
    "api",
    "calculate",
    "load",
]

# Imported on first use, so that each command loads only what it needs.
_HOMES = {
    "Case": "form1_inputs.case",
    "Explanation": "statements.trace",
    "Filing": "to4.api",
    "Finding": "statements",
    "InputError": "statements",
    "Result": "to4.api",
    "calculate": "to4.api",
    "load": "to4.api",
}


def __getattr__(name: str) -> Any:
    if name == "api":
        return import_module("to4.api")
    if name not in _HOMES:
        raise AttributeError(f"module 'to4' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
