"""Running a function of `to4.api` on parsed options that are named as its parameters."""

import argparse
from inspect import signature
from typing import Any

from to4 import api
from to4.cli.output import add_output_options, emit


def call(name: str, options: argparse.Namespace, **others: object) -> Any:
    """Call the function `name`. `others` are keywords that are not options of the command."""
    function, given = getattr(api, name), vars(options) | others
    parameters = signature(function).parameters.values()
    keywords = {p.name: given[p.name] for p in parameters if p.kind is p.KEYWORD_ONLY}
    return function(*(given[p.name] for p in parameters if p.name not in keywords), **keywords)


def computes(parser: argparse.ArgumentParser, name: str) -> None:
    """Have a command print, and write, the result of the function `name`."""
    add_output_options(parser)
    parser.set_defaults(run=lambda options: emit(call(name, options), options))
