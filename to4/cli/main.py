"""The `to4` command. A command's module is imported only when it runs, to start quickly."""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from to4.version import __version__

BAD_INPUT = 2
INTERRUPTED = 130

# Each command's module has `configure(parser)`, which sets `run` as a default.
COMMANDS = {
    "init": ("init", "start a case: empty, from the example, or from a FERC Form 1"),
    "import": ("journal", "turn a general ledger export into ledger rows"),
    "calc": ("calc", "compute a case's revenue requirements"),
    "build": ("build", "write the filing as PDF, workbook, web page, JSON and CSV"),
    "explain": ("explain", "trace a figure down to files and rows"),
    "review": ("review", "check a draft, and rank the findings by dollars"),
    "diff": ("diff", "attribute the change between two cases to their inputs"),
    "sweep": ("sweep", "vary inputs over ranges, or rank those that matter most"),
    "next": ("next_cycle", "start the next cycle's case from this one"),
    "rerun": ("rerun", "carry a correction through later cycles, with interest"),
    "interest": ("interest", "FERC interest on a table of dated amounts"),
    "tac": ("tac", "CAISO's access charge: rates, invoices, refunds and peaks"),
    "reliability": ("reliability", "reliability services: costs, account, rates and bills"),
}
_EXAMPLE = """\
example:
  to4 init my-case --example
  to4 build my-case

Run `to4 COMMAND --help` for a command's options."""


class Parser(argparse.ArgumentParser):
    """Keeps the line breaks of examples, and takes no abbreviated options."""

    def __init__(self, prog: str | None = None, **options: object) -> None:
        options.update(formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False)
        super().__init__(prog, **options)  # type: ignore[arg-type]
        # By itself argparse takes -1,200.50 and -$1200 for options.
        self._negative_number_matcher = re.compile(r"-[$\d.]")

    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message}\nRun `{self.prog} --help` for an example.\n")


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        # Redirected output would otherwise be in a Windows code page, which lacks "−" and "├".
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        return _run(_parser(arguments[0] if arguments else "").parse_args(arguments))
    except SystemExit as stop:
        return int(stop.code or 0)
    except KeyboardInterrupt:
        print("to4: interrupted; no file was left half written.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has all that it wants.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _parser(chosen: str) -> Parser:
    parser = Parser(
        "to4", description="SDG&E's TO4 formula rate and CAISO's access charge.", epilog=_EXAMPLE
    )
    parser.add_argument("--version", action="version", version=f"to4 {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, (module, purpose) in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=f"to4 {name}: {purpose}.")
        if name == chosen:
            import_module(f"to4.cli.{module}").configure(command)
    return parser


def _flag(keyword: str) -> str:
    return "--" + keyword.rstrip("_").replace("_", "-")


def _run(options: argparse.Namespace) -> int:
    from statements import InputError
    from statements.atomic import guarding_inputs
    from statements.options import naming_options

    try:
        with guarding_inputs(), naming_options(_flag):
            status: int | None = options.run(options)
    except InputError as error:
        from reports.terminal import harmless

        print(f"to4: {harmless(str(error))}", file=sys.stderr)
        return BAD_INPUT
    sys.stdout.flush()
    return status or 0
