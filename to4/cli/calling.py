"""Running a function of `to4.api` on parsed options that are named as its parameters."""

import argparse
from inspect import signature

from to4 import api
from to4.cli.output import add_output_options, emit


def computes(parser: argparse.ArgumentParser, name: str) -> None:
    """Have a command print, and write, the result of the function `name`."""

    def run(options: argparse.Namespace) -> None:
        function, given = getattr(api, name), vars(options)
        parameters = signature(function).parameters.values()
        keywords = {p.name: given[p.name] for p in parameters if p.kind is p.KEYWORD_ONLY}
        arguments = [given[p.name] for p in parameters if p.name not in keywords]
        emit(function(*arguments, **keywords), options)

    add_output_options(parser)
    parser.set_defaults(run=run)
