"""Mending what a shell, or argparse, would make of the arguments."""

import os
import re
import sys
from collections.abc import Sequence

_NEGATIVE = re.compile(r"-[$\d.]")
_BARE_OPTION = re.compile(r"--[\w-]+")
# Windows reads the end of "C:\My Case\" as a quotation mark that is part of the name.
_SWALLOWED_QUOTE = re.compile(r'([^"]+)"( [^"]*)?')


def mended(arguments: Sequence[str]) -> list[str]:
    """The arguments as their user meant them. Raises ValueError, with advice, if it cannot tell."""
    result: list[str] = []
    for argument in map(_from_windows, arguments) if sys.platform == "win32" else arguments:
        # By itself argparse takes -1,200.50 and -$1200 for options.
        if _NEGATIVE.match(argument) and result and _BARE_OPTION.fullmatch(result[-1]):
            result[-1] += f"={argument}"
        else:
            result.append(argument)
    return result


def _from_windows(argument: str) -> str:
    if found := _SWALLOWED_QUOTE.fullmatch(argument):
        name, swallowed = found.groups()
        if not swallowed:
            argument = name
        elif "\\" in name or " --" in swallowed:
            raise ValueError(
                f'Windows took what follows "{name}\\" as part of that name. '
                "Leave out the backslash before the closing quotation mark."
            )
    if argument.startswith(("~\\", "~/")):
        return os.path.expanduser("~") + argument[1:]  # noqa: PTH111
    return argument
