"""`to4 sweep`."""

import argparse
from pathlib import Path

from to4.cli.cases import CASE_HELP, add_case_options, case_from
from to4.cli.output import add_output_options, emit, wanted_formats
from to4.cli.progress import progress
from to4.sweep.report import sweep_document
from to4.sweep.scenarios import Range, Sweep


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "With no --vary, it only ranks the inputs that matter most.\n\n"
        "example:\n  to4 sweep my-case --vary return_on_equity=9%:11%:5 --figure btrr_eu hv_trr"
    )
    parser.add_argument("case", type=Path, metavar="CASE", help=CASE_HELP)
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
    add_output_options(parser, explains=False)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    ranges = [Range.parse(text) for text in options.vary]
    with progress("Sweeping"):
        figures = options.figure or ["btrr_eu", "btrr_caiso"]
        sweep = Sweep(case_from(options.case, options), ranges, figures)
        document = sweep_document(sweep, with_records="csv" in wanted_formats(options))
    emit(document, options)
