"""`to4 sweep`."""

import argparse
from pathlib import Path

from to4.cli.calling import call
from to4.cli.cases import CASE_OR_BOOK_HELP, add_case_options, add_workbook_options
from to4.cli.output import add_output_options, emit
from to4.cli.progress import progress


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "With no --vary, it only ranks the inputs that matter most.\n\n"
        "example:\n  to4 sweep my-case --vary return_on_equity=9%:11%:5 --figure btrr_eu hv_trr\n"
        "  to4 sweep statements.xlsx --vary Allowed_ROE=9%:11%:5"
    )
    parser.add_argument("case", type=Path, metavar="CASE", help=CASE_OR_BOOK_HELP)
    parser.add_argument(
        "--vary",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME=LOW:HIGH:COUNT",
        help="an input and its range; with several, every combination is a scenario",
    )
    parser.add_argument(
        "--figure",
        "--id",
        nargs="+",
        action="extend",
        metavar="ID",
        help="the figures to show (default: btrr_eu btrr_caiso); the first is charted and ranked",
    )
    add_case_options(parser)
    add_workbook_options(parser)
    add_output_options(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    with progress("Sweeping"):
        result = call("sweep", options)
    emit(result, options)
