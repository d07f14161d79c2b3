"""`to4 calc`."""

import argparse
from pathlib import Path

from to4.cli.calling import call
from to4.cli.cases import CASE_OR_BOOK_HELP, add_case_options, add_workbook_options
from to4.cli.output import add_output_options, emit


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "example:\n  to4 calc my-case --set return_on_equity=9.5%\n"
        '  to4 calc statements.xlsx --set Allowed_ROE=9.5% --set "Stmt AH!E11=90000"'
    )
    add_arguments(parser)
    parser.set_defaults(run=run)


def add_arguments(parser: argparse.ArgumentParser, *, explains: bool = True) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help=CASE_OR_BOOK_HELP)
    add_case_options(parser)
    add_workbook_options(parser)
    add_output_options(parser, explains=explains)


def run(options: argparse.Namespace) -> None:
    emit(call("calc", options), options)
