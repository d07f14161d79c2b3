"""The `to4` command. A command's module is imported only when it runs, to start quickly."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from importlib import import_module
from typing import NoReturn, TextIO

from to4.cli.arguments import mended
from to4.version import __version__

BAD_INPUT = 2
INTERRUPTED = 130

# Each command's module has `configure(parser)`, which sets `run` as a default.
COMMANDS = {
    "init": ("init", "start a case: empty, or from the example, a Form 1 or a workbook"),
    "example": ("example", "write a sample Form 1 and company tables, to start a case from"),
    "import": ("journal", "turn a general ledger export into ledger rows"),
    "calc": ("calc", "compute a case's revenue requirements"),
    "build": ("build", "write the filing as PDF, workbook, web page, JSON and CSV"),
    "explain": ("explain", "trace a figure down to files and rows"),
    "review": ("review", "check a draft, and rank the findings by dollars"),
    "diff": ("diff", "attribute the change between two cases to their inputs"),
    "sweep": ("sweep", "vary inputs over ranges, or rank those that matter most"),
    "next": ("next_cycle", "start the next cycle's case from this one"),
    "tie": ("tie", "set a utility's workbook against the formula, line by line"),
    "fill": ("fill", "copy a utility's workbook, with its cited inputs from a Form 1"),
    "rerun": ("rerun", "carry a correction through later cycles, with interest"),
    "workbook": ("workbook", "write a made-up utility's workbook, to try the commands on"),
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

    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message}\nRun `{self.prog} --help` for an example.\n")


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        # Redirected output would otherwise be in a Windows code page, which lacks "−" and "├".
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    # What a command prints is held back, since a later failure would undo what it says it wrote.
    printed = io.StringIO()
    try:
        with redirect_stdout(printed):
            status = _run(_parse(arguments), printed)
    except SystemExit as stop:
        status = int(stop.code or 0)
    except KeyboardInterrupt:
        _show("to4: interrupted; no file was left half written.\n", sys.stderr)
        return INTERRUPTED
    _show(printed.getvalue(), sys.stdout)
    return status


def _show(text: str, stream: TextIO) -> None:
    try:
        print(text, end="", file=stream, flush=True)
    except OSError as error:
        # The reader, such as `head`, has all that it wants. Windows says so with EINVAL.
        if not isinstance(error, BrokenPipeError) and error.errno != errno.EINVAL:
            raise
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _parser(arguments[0] if arguments else "")
    try:
        arguments = mended(arguments)
    except ValueError as error:
        parser.error(str(error))
    return parser.parse_args(arguments)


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
    if keyword == "files":  # The one keyword that errors name and that is not an option.
        return "FILE"
    return "--" + keyword.rstrip("_").replace("_", "-")


def _run(options: argparse.Namespace, printed: io.StringIO) -> int:
    from statements import InputError
    from statements.atomic import all_or_none, guarding_inputs
    from statements.options import naming_options

    try:
        with guarding_inputs(), naming_options(_flag), all_or_none() as changed:
            status: int | None = options.run(options)
    except InputError as error:
        from reports.terminal import harmless

        printed.truncate(0)
        _show(f"to4: {harmless(str(error))}\n", sys.stderr)
        return BAD_INPUT
    if getattr(options, "open", False):
        from to4.cli.opening import open_written

        open_written([path for path in changed if path.exists()], getattr(options, "format", None))
    return status or 0
